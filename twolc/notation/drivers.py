"""Lark's scanner and parse tables, run by loops of our own.

Lark's loops are general: they count lines, and call back for each of the half a dozen reductions
that lift a symbol to an expression. Without that, a large grammar is read in a third of the time.
Lark's own parser still describes every mistake, and the tests hold these loops to its trees.

As in Lark, a rule whose name begins with an underscore has no node: its parts become parts of the
rule that uses it. Lark spells out `x*` and `x+` with such rules. On the stack they are lists.
"""

import re
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from twolc.notation.parse_tables import END, FIRST_STATE, Production, Tables
from twolc.notation.trees import Node, Token

_Builder = Callable[[list[Any]], Any]


class _Reduction(NamedTuple):
    size: int
    rule: str
    build: _Builder | None
    """None where the production only passes its one child on."""


class Driver:
    """Some terminal of the grammar must match every character."""

    def __init__(self, tables: Tables) -> None:
        self._scanner = re.compile(tables.scanner)
        self._ignored = frozenset(tables.ignored)
        self._keywords = tables.keywords
        self._last_state = tables.last_state
        reductions = [
            _Reduction(len(each.parts), each.rule, _builder(each)) for each in tables.productions
        ]
        # For each state and symbol, the state to move to, or a reduction.
        self._actions: list[dict[str, Any]] = []
        for state in tables.states:
            actions: dict[str, Any] = dict(state.moves)
            for production, terminals in state.reductions.items():
                actions.update(dict.fromkeys(terminals, reductions[int(production)]))
            self._actions.append(actions)

    def tokens(self, text: str, offset: int) -> list[Token]:
        """Their positions count from `offset`."""
        ignored, keywords, token_of = self._ignored, self._keywords, Token.of
        found = []
        for match in self._scanner.finditer(text):
            terminal: Any = match.lastgroup
            if terminal in ignored:
                continue
            written = match[0]
            if terminal in keywords:
                terminal = keywords[terminal].get(written, terminal)
            start, end = match.span()
            found.append(token_of(terminal, written, offset + start, offset + end))
        return found

    def tree(self, tokens: Sequence[Token]) -> Any:
        """None if the tokens are not a statement."""
        actions = self._actions
        states = [FIRST_STATE]
        values: list[Any] = []
        for token in *tokens, Token.of(END, ""):
            terminal = token.type
            action = actions[states[-1]].get(terminal)
            while type(action) is _Reduction:
                size, rule, build = action
                if build is None:
                    state = states[-1] = actions[states[-2]][rule]
                else:
                    kept = len(values) - size
                    values[kept:] = [build(values[kept:])]
                    del states[kept + 1 :]
                    state = actions[states[-1]][rule]
                    states.append(state)
                if state == self._last_state and terminal == END:
                    return values[-1]
                action = actions[state].get(terminal)
            if action is None:
                return None
            states.append(action)
            values.append(token)
        return None


def _builder(production: Production) -> _Builder | None:
    """What makes the value of a production from those of its parts."""
    name, gives_way = production.node, production.gives_way
    has_lists = any(map(_is_list, production.parts))
    if gives_way and len(production.parts) == 1 and not has_lists:
        return None
    if _is_list(name):
        return _spliced if has_lists else list

    def build(values: list[Any]) -> Any:
        parts = _spliced(values) if has_lists else values
        return parts[0] if gives_way and len(parts) == 1 else Node(name, parts)

    return build


def _is_list(symbol: str) -> bool:
    """Terminals have their names in capitals."""
    return symbol.startswith("_") and not symbol.isupper()


def _spliced(values: list[Any]) -> list[Any]:
    """A list that comes first is extended and not copied, so that `x*` takes linear time."""
    parts: list[Any] = []
    for value in values:
        if type(value) is not list:
            parts.append(value)
        elif parts:
            parts += value
        else:
            parts = value
    return parts
