"""The sizes of a grammar and a lexicon as Appendix C counts them, and the alignment of columns."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from twolc.automata.splitter import Spellings
from twolc.diagnostics import display_width
from twolc.lexicon.model import DIGIT_ZERO, Lexicon
from twolc.rules.alphabet import shown
from twolc.rules.grammar import Grammar
from twolc.tables.choosing import Labeller
from twolc.tables.labels import Matcher
from twolc.tables.writing import lay_out
from twolc.transducers.labels import is_copy
from twolc.transducers.symbols import OTHER, UNKNOWN
from twolc.transducers.transducer import Label, Transducer
from twolc.transducers.whole import expanded


class Layout(NamedTuple):
    """An automaton as a table. `alignment` has the column of each feasible pair, from 1."""

    title: str
    rows: int
    columns: int
    alignment: list[int]


def layouts(grammar: Grammar) -> list[Layout]:
    """A table as it was read, and a rule as `twolc compile` writes it."""
    labeller, found = Labeller(grammar.alphabet), []
    for automaton in grammar.automata:
        title, dfa = str(automaton.title), automaton.dfa
        if automaton.labels:
            width, columns = len(automaton.labels), list(dfa.columns)
        else:
            labels = lay_out(title, dfa, labeller).labels
            aligned = Matcher(grammar.alphabet, labeller.sets).align(
                labels, [x.rank for x in labels]
            )
            width, columns = len(labels), [column or 0 for column in aligned]
        # A pair that no column takes has column 0.
        found.append(
            Layout(title, len(dfa.states), width, [(c + 1) % (width + 1) for c in columns])
        )
    return found


def grammar_totals(grammar: Grammar, tables: Sequence[Layout]) -> dict[str, int]:
    return {
        "symbols": len(grammar.alphabet.symbols),
        "sets": len(grammar.alphabet.sets),
        "automata": len(tables),
        "rows": sum(table.rows for table in tables),
        "columns": sum(table.columns for table in tables),
        "cells": sum(table.rows * table.columns for table in tables),
        "pairs": len(grammar.alphabet),
    }


def transducer_totals(transducer: Transducer) -> dict[str, int]:
    graph = expanded(transducer)
    _, arcs, finals = graph.to_arrays()
    return {
        "states": graph.count,
        "final states": sum(finals),
        "arcs": len(arcs) // 2,
        "symbols": len(transducer.symbols),
    }


def written(label: Label) -> str:
    """As an expression has it. `?` is any other symbol, and `?:?` one that becomes another."""
    upper, lower = (
        shown(OTHER if side == UNKNOWN else side) for side in (label.upper, label.lower)
    )
    pair = upper if is_copy(label) else f"{upper}:{lower}"
    return f"{pair}::{label.weight:g}" if label.weight else pair


def lexicon_totals(lexicon: Lexicon, rule_symbols: Iterable[str]) -> dict[str, int]:
    """Nodes and branches are those of the letter trees of the lexical side (section 4.3)."""
    spellings = Spellings([*lexicon.symbols, *(rule_symbols if lexicon.has_notes else ())])
    branches = 0
    for sublexicon in lexicon.sublexicons.values():
        tree: dict[tuple[int, str], int] = {}
        for entry in sublexicon.entries:
            node = 0
            for symbol in spellings.split(entry.lower):
                if symbol != "0":
                    node = tree.setdefault((node, symbol.replace(DIGIT_ZERO, "0")), len(tree) + 1)
        branches += len(tree)
    totals = {
        "lexicons": len(lexicon.sublexicons),
        "entries": sum(1 for _ in lexicon.entries()),
        "nodes": len(lexicon.sublexicons) + branches,
        "branches": branches,
    }
    if lexicon.classes is not None:
        totals["classes"] = len(lexicon.classes)
        totals["members"] = sum(map(len, lexicon.classes.values()))
    return totals


def alignment_lines(grammar: Grammar, tables: Sequence[Layout]) -> Iterator[str]:
    """The automata by number, and then a line for each pair with its column in each."""
    for number, table in enumerate(tables, 1):
        yield f'{number:3} "{table.title}" {table.rows} {table.columns}'
    yield ""
    names = ["pair", *map(str, grammar.alphabet.pairs)]
    margin = max(map(display_width, names))
    width = len(str(max([len(tables), *(table.columns for table in tables)]))) + 1
    columns = [[number, *table.alignment] for number, table in enumerate(tables, 1)]
    for name, *row in zip(names, *columns, strict=True):
        padding = " " * (margin - display_width(name))
        yield name + padding + "".join(f"{cell:{width}}" for cell in row)
