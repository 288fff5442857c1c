"""HFST's optimized look-up format: a header, the symbols, and two tables (`hfstol_tables.py`).

Each symbol ends with a NUL. Symbol 0 is empty, and a word is cut into the symbols that come
first: the header says how many those are.
"""

import re
import struct
from array import array
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from twolc.automata.graph import Graph
from twolc.automata.paths import has_cycle
from twolc.diagnostics import error
from twolc.formats import hfst
from twolc.formats.binary import (
    EPSILON,
    Cursor,
    Damaged,
    Export,
    Unreadable,
    assembled,
    label_words,
    numbered_labels,
    refuse_symbols_with,
    spelt_labels,
    symbol_text,
)
from twolc.formats.hfstol_tables import Writer, read_tables
from twolc.transducers.symbols import NULL, OTHER, UNKNOWN
from twolc.transducers.transducer import Label, Transducer


class _Header(NamedTuple):
    input_symbols: int
    symbols: int
    index_entries: int
    arc_rows: int
    states: int
    arcs: int
    weighted: bool
    deterministic: bool
    input_deterministic: bool
    minimized: bool
    cyclic: bool
    has_empty_moves: bool
    has_empty_inputs: bool
    has_empty_input_cycles: bool
    has_unweighted_empty_input_cycles: bool


_HEADER = struct.Struct("<2H13I")
_ENTRY_BYTES = 6
_ROW_BYTES = {False: 8, True: 12}  # by whether the file is weighted
_FLAG = re.compile(r"@(?:[RDC]\..+|[PNU]\..*\..*)@", re.DOTALL)
"""The symbols that HFST files under slot 0. The layout depends on this, whatever they mean."""

_MOST_SYMBOLS = 0xFFFF
_MOST_TABLE_BYTES = 1 << 31
"""The kernel counts the halves of a table's words in 31 bits."""


def write(exports: Iterable[Export]) -> Iterator[bytes]:
    """For settled transducers. The form is always the weighted one: the other is smaller, but
    look-up tools lay its results out differently, and some refuse it.
    """
    for name, transducer, final_labels in exports:
        graph, labels = transducer.graph, transducer.labels
        assert isinstance(graph, Graph)
        used = [labels[number] for number in graph.labels()]
        inputs, others = _symbols(transducer, used)
        symbols = [*inputs, *others]
        refuse_symbols_with("\0", symbols, "an .hfstol file")
        if len(symbols) > _MOST_SYMBOLS:
            raise error("format", f"an .hfstol file holds at most {_MOST_SYMBOLS:,} symbols")
        numbered = numbered_labels(labels, symbols)
        slot_of_symbol = _slots(symbols)
        slots = array("i", [slot_of_symbol[read] for read, _, _ in numbered])
        order = array("i", sorted(range(len(labels)), key=lambda n: (slots[n], numbered[n])))
        words = label_words(numbered)
        tables = Writer(graph, words, final_labels, order, slots, len(symbols))

        cyclic = has_cycle(graph, [True] * len(labels))
        loops = cyclic and has_cycle(graph, [label.upper == NULL for label in labels])
        is_free = [label.upper == NULL and not label.weight for label in labels]
        header = _Header(
            input_symbols=len(inputs),
            symbols=len(symbols),
            index_entries=tables.entries,
            arc_rows=tables.rows,
            states=graph.count,
            arcs=graph.arcs.size // 2,
            weighted=True,
            deterministic=True,
            input_deterministic=bool(tables.is_input_deterministic),
            minimized=False,  # it may well be, but that is not checked
            cyclic=cyclic,
            has_empty_moves=False,
            has_empty_inputs=any(label.upper == NULL for label in used),
            has_empty_input_cycles=loops,
            has_unweighted_empty_input_cycles=loops and has_cycle(graph, is_free),
        )
        yield hfst.header("HFST_OLW", name)
        yield _HEADER.pack(*header)
        yield "".join(f"{symbol or EPSILON}\0" for symbol in symbols).encode()
        yield from tables.tables()


def read(cursor: Cursor) -> Transducer:
    header = _Header._make(cursor.unpack(_HEADER))
    if header.weighted not in _ROW_BYTES or not header.symbols:
        raise Damaged("its header is not that of an .hfstol file")
    symbols = [symbol_text(cursor.until(b"\0")) for _ in range(header.symbols)]
    symbols[0] = NULL
    if any(symbol.startswith("@PMATCH_") for symbol in symbols):
        raise Unreadable("a pmatch archive", "give the analyser that it was made from")
    sizes = header.index_entries * _ENTRY_BYTES, header.arc_rows * _ROW_BYTES[header.weighted]
    index, rows = map(cursor.words, sizes)
    if max(sizes) >= _MOST_TABLE_BYTES:
        raise Unreadable("a transducer of 2 GB or more", "")
    graph, labels = read_tables(index, header.index_entries, rows, header.weighted, _slots(symbols))
    spellings = dict(enumerate(symbols))
    return assembled(graph, spelt_labels(labels, spellings, spellings), symbols)


def _symbols(transducer: Transducer, used: list[Label]) -> tuple[list[str], list[str]]:
    """The symbols that words are cut into, and the rest, each in HFST's own order.

    Where "any other symbol" is read, words must be cut into all the known ones. Where it is not,
    only into those that are read, or a tag such as `Sg` would swallow a word's letters. hfst-proc
    cuts by the whole table, so a symbol that is on no arc is left out unless it has to be known.
    """
    known = {side for label in transducer.labels for side in (label.upper, label.lower)}
    if OTHER in known or UNKNOWN in known:
        known |= transducer.symbols
    flags = {symbol for symbol in known if _FLAG.fullmatch(symbol)}
    read = {label.upper for label in used}
    if OTHER in read or UNKNOWN in read:
        read = known
    inputs = read - flags - {NULL}
    return [NULL, *sorted(inputs)], [*sorted(flags), *sorted(known - flags - inputs - {NULL})]


def _slots(symbols: list[str]) -> "array[int]":
    """The slot of each symbol, as `hfstol_tables.py` defines it."""
    return array("i", [0 if _FLAG.fullmatch(symbol) else n for n, symbol in enumerate(symbols)])
