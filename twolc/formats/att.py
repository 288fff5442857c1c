"""AT&T text, as HFST, foma, lexd and lttoolbox write it. Fields are separated by tabs:

    source  target  input  output  weight        an arc
    state  weight                                a final state
    --                                           between two transducers

A weight may be left out, and state 0 is the start.
"""

import re
from collections.abc import Iterable, Iterator

from twolc.diagnostics import error, visible
from twolc.formats.arcs import att_states, used_labels
from twolc.formats.binary import (
    EPSILON,
    HEAVIEST,
    RESERVED,
    Damaged,
    Export,
    assembled,
    known_symbols,
    refuse_symbols_with,
    symbol_text,
)
from twolc.formats.scanning import scan_att
from twolc.transducers.symbols import NULL, OTHER, UNKNOWN
from twolc.transducers.transducer import Label, Transducer

_EMPTY = "@0@"
_ESCAPES = {" ": "@_SPACE_@", "\t": "@_TAB_@"}
_MEANINGS = {"@_SPACE_@": " ", "@_TAB_@": "\t", "@_COLON_@": ":"}
_ESCAPE = re.compile("|".join(_MEANINGS))

_LTTOOLBOX_EMPTY = "ε"
_OTHER_GREEK = "αβγδζηθικλμνξοπρστυφχψω"


def write(exports: Iterable[Export]) -> Iterator[bytes]:
    for index, (_, transducer, final_labels) in enumerate(exports):
        if index:
            yield b"--\n"
        labels = [_arc_fields(label) for label in transducer.labels]
        weights = [b"%f\n" % label.weight for label in transducer.labels]
        yield from att_states(transducer.graph, labels, weights, final_labels)
        yield from _arcs_for_the_alphabet(transducer)


def read(data: bytes, may_be_lttoolbox: bool = True) -> list[Transducer]:
    empty = {_EMPTY, EPSILON}
    if may_be_lttoolbox and _is_from_lttoolbox(data):
        empty.add(_LTTOOLBOX_EMPTY)
    transducers = []
    for graph, labels in scan_att(data, lambda fields: _label(fields, empty), _ending):
        symbols = {side for label in labels for side in (label.upper, label.lower)}
        transducers.append(assembled(graph, labels, symbols))
    return transducers


def _arc_fields(label: Label) -> bytes:
    return f"{_spelling(label.upper)}\t{_spelling(label.lower)}\t{label.weight:f}\n".encode()


def _spelling(symbol: str) -> str:
    refuse_symbols_with("\n", [symbol], "AT&T text")
    if symbol == _EMPTY or _ESCAPE.search(symbol):
        raise error("format", f"AT&T text cannot hold the symbol {visible(symbol)}")
    return "".join(_ESCAPES.get(letter, letter) for letter in symbol) or _EMPTY


def _arcs_for_the_alphabet(transducer: Transducer) -> Iterator[bytes]:
    """AT&T text has no symbol table, so "any other symbol" would match a known symbol that is on
    no arc. Each such symbol gets a loop on a state that no word reaches.
    """
    if {OTHER, UNKNOWN}.isdisjoint(known_symbols(transducer)):
        return
    labels = [transducer.labels[number] for number in used_labels(transducer.graph)]
    written = {side for label in labels for side in (label.upper, label.lower)}
    if not {OTHER, UNKNOWN}.isdisjoint(written):
        spare = transducer.graph.count
        for symbol in sorted(known_symbols(transducer).difference(written, RESERVED)):
            yield b"%d\t%d\t%b" % (spare, spare, _arc_fields(Label(symbol, symbol)))


def _is_from_lttoolbox(data: bytes) -> bool:
    """lt-print ends each arc with a tab, and writes nothing as ε, which in Greek is a letter."""
    return (
        b"\t\n" in data
        and _EMPTY.encode() not in data
        and not any(letter.encode() in data for letter in _OTHER_GREEK)
    )


def _label(line_end: bytes, empty: set[str]) -> Label:
    """The label of an arc, from what follows its two states."""
    text = symbol_text(line_end)
    fields = text.removesuffix("\t").split("\t") if "\t" in text else text.split()
    if len(fields) not in (2, 3) or not all(fields):
        raise Damaged("an arc needs two states, two symbols and at most a weight")
    upper, lower = (
        NULL if field in empty else _ESCAPE.sub(lambda found: _MEANINGS[found[0]], field)
        for field in fields[:2]
    )
    return Label(upper, lower, _weight(fields[2]) if len(fields) == 3 else 0.0)


def _ending(line_end: bytes) -> Label:
    """The empty move that weighs as much as a final state, from what follows its number."""
    return Label(NULL, NULL, _weight(symbol_text(line_end).strip() or "0"))


def _weight(text: str) -> float:
    try:
        weight = float(text)
    except ValueError:
        raise Damaged(f"{visible(text)} is not a weight") from None
    if not abs(weight) < HEAVIEST:
        raise Damaged(f"the weight {visible(text)} is out of range")
    return weight
