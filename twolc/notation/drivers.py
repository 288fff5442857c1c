"""Lark's scanner and parse tables, run by loops of our own.

Lark's loops are general: they count lines, and call back for each of the half a dozen reductions
that lift a symbol to an expression. Without that, a large grammar is read in half the time.
Lark's own parser still describes every mistake, and the tests hold these loops to its trees.
"""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from lark import Lark, Token
from lark.parsers.lalr_analysis import Shift

END = "$END"


class _Reduction(NamedTuple):
    size: int
    result: str
    build: Callable[[list[Any]], Any] | None
    """None where the rule only passes its one child on."""


class Driver:
    """Some terminal of the grammar must match every character."""

    def __init__(self, lark: Lark) -> None:
        configuration: Any = lark.parse_interactive("").parser_state.parse_conf
        lexer: Any = lark.parser.lexer
        (self._pattern,) = lexer.scanner._mres
        self._ignored = lexer.ignore_types
        self._keyword_finders = lexer.callback
        self._start = configuration.start_state
        self._end = configuration.end_state
        reductions = {
            rule: _Reduction(len(rule.expansion), rule.origin.name, None if _passes_on(rule) else f)
            for rule, f in configuration.callbacks.items()
        }
        # For each state and symbol, the state to shift to, or a reduction.
        self._actions: dict[Any, dict[str, Any]] = {
            state: {
                symbol: target if action is Shift else reductions[target]
                for symbol, (action, target) in actions.items()
            }
            for state, actions in configuration.states.items()
        }

    def tokens(self, text: str, offset: int) -> list[Token]:
        """Their positions count from `offset`. They have no lines or columns."""
        found = []
        for match in self._pattern.finditer(text):
            kind = match.lastgroup
            if kind in self._ignored:
                continue
            start, end = match.span()
            token = Token(kind, match[0], offset + start, None, None, None, None, offset + end)
            if kind in self._keyword_finders:
                token = self._keyword_finders[kind](token)
            found.append(token)
        return found

    def tree(self, tokens: Sequence[Token]) -> Any:
        """None if the tokens are not a statement."""
        actions = self._actions
        states = [self._start]
        values: list[Any] = []
        for token in *tokens, Token(END, ""):
            kind = token.type
            action = actions[states[-1]].get(kind)
            while type(action) is _Reduction:
                size, result, build = action
                if build is None:
                    state = states[-1] = actions[states[-2]][result]
                else:
                    kept = len(values) - size
                    values[kept:] = [build(values[kept:])]
                    del states[kept + 1 :]
                    state = actions[states[-1]][result]
                    states.append(state)
                if kind == END and state == self._end:
                    return values[-1]
                action = actions[state].get(kind)
            if action is None:
                return None
            states.append(action)
            values.append(token)
        return None


def _passes_on(rule: Any) -> bool:
    """Whether it is `?rule: child`. A child whose name begins with _ may stand for several."""
    is_single = len(rule.expansion) == 1 and not rule.expansion[0].name.startswith("_")
    return is_single and rule.options.expand1 and not rule.alias
