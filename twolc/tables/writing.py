"""Writes state tables in the layout of the thesis's Appendix A."""

import json
import re
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from twolc.automata.algebra import members
from twolc.automata.dfa import Dfa
from twolc.diagnostics import display_width
from twolc.rules.grammar import Grammar
from twolc.tables.choosing import Labeller
from twolc.tables.labels import ANY, DEFAULT, Label, Side
from twolc.tables.reading import KEYWORDS
from twolc.transducers.symbols import NULL, OTHER

PAIR_LIST = "Feasible pairs"
"""The title of the one-state table that lists them: a pair must head some column to be feasible."""

_BARE = re.compile(r'(?![0-9]+[:.]$|[“„])[^\s";\x00-\x1f]+')


class Table(NamedTuple):
    """An automaton laid out for people: `columns` are those of `dfa`, one for each label."""

    title: str
    dfa: Dfa
    labels: list[Label]
    columns: list[int]


def lay_out(title: str, dfa: Dfa, labeller: Labeller) -> Table:
    classes = dfa.classes() if len(labeller.alphabet) else [0]
    labels, columns = zip(*labeller.columns(classes), strict=True)
    return Table(title, dfa, list(labels), list(columns))


def write_tables(grammar: Grammar) -> Iterator[str]:
    alphabet, labeller = grammar.alphabet, Labeller(grammar.alphabet)
    tables = [
        lay_out(str(each.title), each.dfa, labeller)
        for each in grammar.automata
        if not (each.title.name == PAIR_LIST and each.dfa.is_universal)
    ]
    labels = {label for table in tables for label in table.labels}
    feasible = [labeller.concrete(pair) for pair in members(alphabet.all)]
    if not labels.issuperset(feasible):
        accepting = Dfa.from_rows([0] * len(alphabet), [[1]], [1])
        tables.insert(
            0, Table(PAIR_LIST, accepting, [*feasible, DEFAULT], [0] * (len(feasible) + 1))
        )
    used = {side.name for label in labels for side in label if side.is_set}

    yield f"ALPHABET {_spelt(alphabet.symbols)}\nNULL 0\nANY =\n"
    if alphabet.with_lexical([OTHER]):
        yield "OTHER ?\n"
    for name, symbols in labeller.sets.items():
        if name in used:
            yield f"SUBSET {_spelt([name, *symbols])}\n"
    for table in tables:
        yield f"\n{json.dumps(table.title, ensure_ascii=False)} "
        yield f"{len(table.dfa.states)} {len(table.labels)}\n"
        yield from rows(
            table.dfa, table.columns, [[_side(side) for side in label] for label in table.labels]
        )
    yield "\nEND\n"


def rows(dfa: Dfa, columns: Sequence[int], heads: Sequence[Sequence[str]]) -> Iterator[str]:
    """The two lines of labels, as spelt in `heads`, and a line for each state."""
    digits = len(str(len(dfa.states)))
    widths = [max(digits, *map(display_width, head)) for head in heads]
    for level in 0, 1:
        cells = (
            " " * (w - display_width(h[level])) + h[level]
            for h, w in zip(heads, widths, strict=True)
        )
        yield f"{' ' * (digits + 3)}{' '.join(cells)}\n"
    layout = " ".join(f"{{{column}:{w}}}" for column, w in zip(columns, widths, strict=True))
    for state in dfa.states:
        mark = ":" if dfa.finals[state] else "."
        yield f"{state:{digits + 1}}{mark} {layout.format(*dfa.row(state))}\n"


def _side(side: Side) -> str:
    return "=" if side == ANY else _spelt([side.name])


def _spelt(symbols: Iterable[str]) -> str:
    """A symbol that could be taken for anything else is quoted, as a JSON string."""
    special = {NULL: "0", OTHER: "?"}
    return " ".join(
        special.get(symbol)
        or (
            symbol
            if _BARE.fullmatch(symbol) and symbol not in ("0", "=", "?", *KEYWORDS)
            else json.dumps(symbol, ensure_ascii=False)
        )
        for symbol in symbols
    )
