"""OpenFst's vector format, which is what an .hfst file usually holds.

A header and one or two symbol tables come first, and then the states (see `arcs.py`).
A string is its length in 32 bits, and then UTF-8.
"""

import struct
from collections.abc import Iterable, Iterator

from twolc.formats import hfst
from twolc.formats.arcs import openfst_states
from twolc.formats.binary import (
    EPSILON,
    Cursor,
    Damaged,
    Export,
    Unreadable,
    assembled,
    label_words,
    numbered_labels,
    spelt_labels,
    symbol_table,
    symbol_text,
)
from twolc.formats.scanning import scan_openfst
from twolc.transducers.symbols import NULL
from twolc.transducers.transducer import Transducer

MAGIC = struct.pack("<i", 2125659606)
_TABLE_MAGIC = struct.pack("<i", 2125658996)
_LENGTH = struct.Struct("<i")
_HEADER = struct.Struct("<iiQqqq")  # version, tables, properties, start, states, arcs
_TABLE_SIZES = struct.Struct("<qq")  # the first free number, and how many symbols there are
_NUMBER = struct.Struct("<q")

_VERSION = 2
_INPUT_TABLE, _OUTPUT_TABLE = 1, 2
_EXPANDED_AND_MUTABLE = 3


def write(exports: Iterable[Export], log: bool = False) -> Iterator[bytes]:
    """With tropical weights, or `log` ones."""
    labels = None
    for name, transducer, final_labels in exports:
        if transducer.labels is not labels:  # the hundreds of rules of a grammar share theirs
            labels, symbols = transducer.labels, symbol_table(transducer)
            table, words = _table(symbols), label_words(numbered_labels(labels, symbols))
        yield hfst.header("LOG_OPENFST" if log else "TROPICAL_OPENFST", name)
        yield MAGIC + _string("vector") + _string("log" if log else "standard")
        states = transducer.graph.count
        yield _HEADER.pack(_VERSION, _INPUT_TABLE, _EXPANDED_AND_MUTABLE, 0, states, 0)
        yield table
        yield from openfst_states(transducer.graph, words, final_labels)


def read(cursor: Cursor) -> Transducer:
    if cursor.take(len(MAGIC)) != MAGIC:
        raise Damaged("OpenFst's mark is missing")
    layout, arc_type = _read_string(cursor), _read_string(cursor)
    if layout != "vector" or arc_type not in ("standard", "log"):
        what = f"an OpenFst transducer of type {layout[:20]!r} with {arc_type[:20]!r} arcs"
        raise Unreadable(what, "convert it to a vector of standard arcs, or to AT&T text")
    _, tables, _, start, states, _ = cursor.unpack(_HEADER)
    if not tables & _INPUT_TABLE:
        raise Unreadable("an OpenFst transducer without symbols", "print it as AT&T text")
    inputs = _read_table(cursor)
    outputs = _read_table(cursor) if tables & _OUTPUT_TABLE else inputs
    graph, labels = scan_openfst(cursor, states, start)
    symbols = [*inputs.values(), *outputs.values()]
    return assembled(graph, spelt_labels(labels, inputs, outputs), symbols)


def _table(symbols: list[str]) -> bytes:
    head = _TABLE_MAGIC + _string("") + _TABLE_SIZES.pack(len(symbols), len(symbols))
    entries = [_string(symbol or EPSILON) + _NUMBER.pack(n) for n, symbol in enumerate(symbols)]
    return head + b"".join(entries)


def _read_table(cursor: Cursor) -> dict[int, str]:
    if cursor.take(len(_TABLE_MAGIC)) != _TABLE_MAGIC:
        raise Damaged("a symbol table is missing")
    _read_string(cursor)
    _, count = cursor.unpack(_TABLE_SIZES)
    symbols = {}
    for _ in range(count):
        symbol = _read_string(cursor)
        (number,) = cursor.unpack(_NUMBER)
        symbols[number] = symbol
    return symbols | {0: NULL}


def _string(text: str) -> bytes:
    spelling = text.encode()
    return _LENGTH.pack(len(spelling)) + spelling


def _read_string(cursor: Cursor) -> str:
    (length,) = cursor.unpack(_LENGTH)
    return symbol_text(cursor.take(length))
