"""foma's format, which is text. foma itself gzips it, and HFST puts its header in front.

    ##foma-net 1.0##, ##props## and a line of them, ##sigma## and a line for each symbol,
    ##states## and a line for each arc (see `arcs.py`), ##end##

It has no weights.
"""

from collections.abc import Iterable, Iterator

from twolc.formats import hfst
from twolc.formats.arcs import foma_states, totals
from twolc.formats.binary import (
    EPSILON,
    RESERVED,
    Cursor,
    Damaged,
    Export,
    assembled,
    numbered_labels,
    refuse_symbols_with,
    spelt_labels,
    symbol_table,
    symbol_text,
)
from twolc.formats.scanning import scan_foma
from twolc.transducers.transducer import Transducer

MAGIC = b"##foma-net 1.0##\n"
_PROPERTIES = b"##props##\n"
_SIGMA = b"##sigma##\n"
_STATES = b"##states##\n"
_NO_MORE_STATES = b"-1 -1 -1 -1 -1\n"
_END = b"##end##\n"

_ARITY = 2
_UNKNOWN_PATHS = -3
_FEATURES = "0 0 0 0 2 2"
"""Deterministic, pruned, minimal, free of empty moves, free of loops, complete. 2 is unknown."""

_LONGEST_NUMBER = 9


def write(exports: Iterable[Export]) -> Iterator[bytes]:
    labels = None
    for name, transducer, _ in exports:
        if transducer.labels is not labels:  # the hundreds of rules of a grammar share theirs
            labels, symbols = transducer.labels, symbol_table(transducer)
            refuse_symbols_with("\n", symbols, "foma's format")
            numbered = numbered_labels(labels, symbols)
            sigma = "".join(f"{n} {symbol or EPSILON}\n" for n, symbol in enumerate(symbols))
        arcs, finals, bare_states = totals(transducer.graph)
        states, lines = transducer.graph.count, arcs + bare_states + 1
        properties = f"{_ARITY} {arcs} {states} {lines} {finals} {_UNKNOWN_PATHS} {_FEATURES} \n"
        yield hfst.header("FOMA", name)
        yield MAGIC + _PROPERTIES + properties.encode() + _SIGMA + sigma.encode() + _STATES
        yield from foma_states(transducer.graph, numbered)
        yield _NO_MORE_STATES + _END


def read(cursor: Cursor) -> Transducer:
    if not cursor.sees(MAGIC):
        raise Damaged("foma's mark is missing")
    cursor.until(b"\n" + _SIGMA)
    symbols = {}
    while not cursor.sees(_STATES):
        number, space, symbol = cursor.until(b"\n").partition(b" ")
        if not (space and number.isdigit() and len(number) <= _LONGEST_NUMBER):
            raise Damaged("a symbol has no number")
        if not symbol and cursor.sees(b"\n"):
            symbol = bytes(cursor.take(1))
        symbols[int(number)] = symbol_text(symbol)
    symbols.update(enumerate(RESERVED))
    cursor.take(len(_STATES))
    graph, labels = scan_foma(cursor.until(_NO_MORE_STATES))
    cursor.until(_END)
    return assembled(graph, spelt_labels(labels, symbols, symbols), symbols.values())
