"""Writes transducers for HFST: its container with OpenFst or foma inside, and AT&T text."""

import struct
from collections.abc import Iterable, Iterator
from functools import lru_cache

from twolc.formats.arcs import Framed, att_states, foma_states, openfst_states, totals
from twolc.rules.elementary import Title
from twolc.rules.grammar import Grammar
from twolc.transducers.symbols import NULL, OTHER
from twolc.transducers.transducer import EMPTY_MOVE, Label, Transducer

Named = tuple[str, Transducer]

_RESERVED = {NULL: "@_EPSILON_SYMBOL_@", "@_UNKNOWN_SYMBOL_@": "@_UNKNOWN_SYMBOL_@", OTHER: OTHER}
_BOUNDARY = Label("@#@", NULL)
_ATT_SPELLINGS = {NULL: "@0@", " ": "@_SPACE_@", "\t": "@_TAB_@"}


def rule_transducers(grammar: Grammar) -> list[Named]:
    """One for each automaton, named and ordered as hfst-twolc does."""
    alphabet = grammar.alphabet
    labels = [EMPTY_MOVE, *(Label(*pair) for pair in alphabet.pairs), _BOUNDARY]
    symbols = frozenset(alphabet.symbols)
    named = [(_name(a.title), Transducer(Framed(a.dfa), labels, symbols)) for a in grammar.automata]
    return sorted(named, key=lambda each: each[0].replace(" ", "_").encode())


def openfst(transducers: Iterable[Named], log: bool = False) -> Iterator[bytes]:
    """With tropical weights, or `log` ones."""
    for name, transducer in transducers:
        symbols, labels = _numbered(tuple(transducer.labels), transducer.symbols)
        yield _header("LOG_OPENFST" if log else "TROPICAL_OPENFST", name)
        yield (
            struct.pack("<i", 2125659606)
            + _counted("vector")
            + _counted("log" if log else "standard")
        )
        # Version 2, with an input symbol table; mutable and expanded; start 0.
        yield struct.pack("<iiQqqq", 2, 1, 3, 0, transducer.graph.count, 0)
        yield _symbol_table(symbols)
        yield from openfst_states(transducer.graph, labels)


def foma(transducers: Iterable[Named]) -> Iterator[bytes]:
    """foma has no weights."""
    for name, transducer in transducers:
        symbols, labels = _numbered(tuple(transducer.labels), transducer.symbols)
        arcs, finals, bare = totals(transducer.graph)
        states = transducer.graph.count
        # Arity, arcs, states, lines, finals, paths, then properties: 0 for no and 2 for unknown.
        properties = f"2 {arcs} {states} {arcs + bare + 1} {finals} -3 0 0 0 0 2 2 "
        sigma = "".join(f"{number} {symbol}\n" for number, symbol in enumerate(symbols))
        yield _header("FOMA", name)
        yield f"##foma-net 1.0##\n##props##\n{properties}\n##sigma##\n{sigma}##states##\n".encode()
        yield from foma_states(transducer.graph, labels)
        yield b"-1 -1 -1 -1 -1\n##end##\n"


def att(transducers: Iterable[Named]) -> Iterator[bytes]:
    for index, (_, transducer) in enumerate(transducers):
        if index:
            yield b"--\n"
        labels = [
            f"{_att_symbol(label.upper)}\t{_att_symbol(label.lower)}\t{label.weight:f}\n".encode()
            for label in transducer.labels
        ]
        yield from att_states(transducer.graph, labels)


def _name(title: Title) -> str:
    if title.has_variables:
        return f'"{title.name} '
    if title.centre is None:
        return f'"{title.name}"'
    return f'"{title.name}" CENTER=' + ":".join(side or "__HFST_TWOLC_0" for side in title.centre)


@lru_cache(maxsize=1)
def _numbered(
    labels: tuple[Label, ...], known: frozenset[str]
) -> tuple[tuple[str, ...], list[tuple[int, int, float]]]:
    """The symbol table, and the labels by number. All the rules of a grammar share them."""
    used = {side for label in labels for side in (label.upper, label.lower)}
    symbols = [*_RESERVED, *sorted((known | used) - _RESERVED.keys())]
    number = {symbol: index for index, symbol in enumerate(symbols)}
    numbered = [(number[label.upper], number[label.lower], label.weight) for label in labels]
    return tuple(_RESERVED.get(symbol, symbol) for symbol in symbols), numbered


@lru_cache(maxsize=1)
def _symbol_table(symbols: tuple[str, ...]) -> bytes:
    head = struct.pack("<iiqq", 2125658996, 0, len(symbols), len(symbols))
    return head + b"".join(_counted(s) + struct.pack("<q", n) for n, s in enumerate(symbols))


def _header(kind: str, name: str) -> bytes:
    fields = f"version\x003.3\0type\0{kind}\0name\0{name[:10_000]}\0".encode()
    return b"HFST\0" + struct.pack("<Hx", len(fields)) + fields


def _counted(text: str) -> bytes:
    return struct.pack("<i", len(text.encode())) + text.encode()


def _att_symbol(symbol: str) -> str:
    return "".join(_ATT_SPELLINGS.get(letter, letter) for letter in symbol or [NULL])
