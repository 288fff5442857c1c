"""What Lark makes of a grammar, as plain data: a scanner and the states of an LALR parser.

To import Lark and have it make these takes longer than to compile most files of rules. So they
are kept as JSON beside each `.lark` file, where `make compiled` writes them. If the grammar has
changed since, Lark makes them afresh for each run.
"""

from __future__ import annotations

import json
import zlib
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

if TYPE_CHECKING:
    from lark import Lark

END = "$END"
"""The terminal that follows the last token."""
FIRST_STATE = 0


class Production(NamedTuple):
    """One alternative of a rule of the grammar."""

    rule: str
    parts: list[str]
    node: str
    """What its node is called: the name after `->`, or else the rule's."""
    gives_way: bool
    """Whether an only child takes the node's place, as in a rule written with `?`."""


class State(NamedTuple):
    moves: dict[str, int]
    """The next state, for each terminal that is shifted and each rule that has been reduced."""
    reductions: dict[str, list[str]]
    """For the number of a production, the terminals before which it is reduced. JSON has the
    number as a string."""


class Tables(NamedTuple):
    checksum: int
    """Of the grammar that they were made from."""
    scanner: str
    """A regular expression with a named group for each terminal."""
    ignored: list[str]
    keywords: dict[str, dict[str, str]]
    """For a terminal, the texts that it matches but that are terminals of their own."""
    productions: list[Production]
    states: list[State]
    last_state: int


def lark_parser(grammar: Path) -> Lark:
    from lark import Lark

    text = grammar.read_text(encoding="utf-8")
    return Lark(text, parser="lalr", lexer="basic", keep_all_tokens=True, maybe_placeholders=False)


def tables_of(grammar: Path) -> Tables:
    stored = stored_tables(grammar)
    return stored if stored and stored.checksum == _checksum(grammar) else made_tables(grammar)


def stored_tables(grammar: Path) -> Tables | None:
    if not _store_of(grammar).exists():
        return None
    tables = Tables(**json.loads(_store_of(grammar).read_bytes()))
    return tables._replace(
        productions=[Production(*each) for each in tables.productions],
        states=[State(*each) for each in tables.states],
    )


def made_tables(grammar: Path) -> Tables:
    parser = lark_parser(grammar)
    lexer: Any = parser.parser.lexer
    (scanner,) = lexer.scanner._mres
    keywords = {
        name: dict(sorted((each.pattern.value, each.name) for each in finder.scanner.terminals))
        for name, finder in sorted(lexer.callback.items())
    }
    rules = sorted(parser.rules, key=_production)
    states, last_state = _states(parser, rules)
    return Tables(
        _checksum(grammar),
        scanner.pattern,
        sorted(lexer.ignore_types),
        keywords,
        [*map(_production, rules)],
        states,
        last_state,
    )


def store_all() -> None:
    """Write the tables of every grammar of the package, with a line for each state."""
    for grammar in Path(__file__).parent.parent.rglob("*.lark"):
        fields = []
        for name, value in made_tables(grammar)._asdict().items():
            if name in ("productions", "states"):
                written = "[\n" + ",\n".join(map(_compact, value)) + "\n]"
            else:
                written = _compact(value)
            fields.append(f'"{name}": {written}')
        _store_of(grammar).write_text("{\n" + ",\n".join(fields) + "\n}\n", encoding="utf-8")


def _production(rule: Any) -> Production:
    name = str(rule.origin.name)
    parts = [str(part.name) for part in rule.expansion]
    return Production(name, parts, str(rule.alias or name), rule.options.expand1 and not rule.alias)


def _states(parser: Lark, rules: list[Any]) -> tuple[list[State], int]:
    """With the last state's number. Lark's own numbers vary from run to run, and these do not."""
    from lark.parsers.lalr_analysis import Shift

    configuration: Any = parser.parse_interactive("").parser_state.parse_conf
    numbers = {configuration.start_state: FIRST_STATE}
    reached = [configuration.start_state]
    states = []
    for state in reached:
        moves: dict[str, int] = {}
        reductions: dict[str, list[str]] = {}
        actions = {str(symbol): action for symbol, action in configuration.states[state].items()}
        for symbol in sorted(actions):
            kind, target = actions[symbol]
            if kind is not Shift:
                reductions.setdefault(str(rules.index(target)), []).append(symbol)
                continue
            if target not in numbers:
                numbers[target] = len(reached)
                reached.append(target)
            moves[symbol] = numbers[target]
        states.append(State(moves, reductions))
    return states, numbers[configuration.end_state]


def _store_of(grammar: Path) -> Path:
    return grammar.with_suffix(".json")


def _checksum(grammar: Path) -> int:
    return zlib.crc32(grammar.read_text(encoding="utf-8").encode())


def _compact(value: object) -> str:
    return json.dumps(value, separators=(",", ":"))


if __name__ == "__main__":
    store_all()
