"""Writes rules as `hfst-twolc -f sfst` does: HFST's container with SFST transducers inside.

A transducer is the letter `a`, its number of states, the states, and then its alphabet. A state
is whether it is final, its number of arcs, and the arcs. The states stand in depth-first order,
each straight after the first arc that leads to it. Numbers are little-endian.
"""

import struct
from collections.abc import Iterator

from twolc.automata.graph import Arcs
from twolc.diagnostics import error
from twolc.formats import hfst
from twolc.formats.binary import symbol_table
from twolc.formats.rule_files import rule_exports
from twolc.rules.grammar import Grammar
from twolc.transducers.symbols import NULL

_STATE = struct.Struct("<?H")
_PAIR = struct.Struct("<HH")
_SHORT = struct.Struct("<H")
_LONG = struct.Struct("<I")
_MOST = 0xFFFF
"""Symbols, pairs and the arcs of a state are each counted in two bytes."""
_EMPTY_STRING = "<>"


def write_sfst(grammar: Grammar) -> Iterator[bytes]:
    for name, transducer, _ in rule_exports(grammar):
        pairs = [(label.upper, label.lower) for label in transducer.labels]
        symbols = symbol_table(transducer)
        if max(len(symbols), len(pairs)) > _MOST:
            raise error("format", f"SFST takes {_MOST:,} symbols or pairs", grammar.source.name)
        if _EMPTY_STRING in symbols:
            raise error("format", f"SFST has no symbol {_EMPTY_STRING}", grammar.source.name)
        codes = {symbol: code for code, symbol in enumerate(symbols)}
        labels = [_PAIR.pack(codes[upper], codes[lower]) for upper, lower in pairs]
        yield hfst.header("SFST", name)
        yield b"a" + _LONG.pack(transducer.graph.count)
        yield b"".join(_states(transducer.graph, labels))
        yield _alphabet(symbols, labels)


def _states(graph: Arcs, labels: list[bytes]) -> Iterator[bytes]:
    seen: set[int] = set()
    unwritten: list[tuple[int, int]] = []  # a stack of arcs, as label and target

    def enter(state: int) -> bytes:
        seen.add(state)
        is_final, arcs = graph.arcs_of(state)
        unwritten.extend(reversed(arcs))
        return _STATE.pack(is_final, len(arcs))

    yield enter(0)
    while unwritten:
        label, target = unwritten.pop()
        yield labels[label] + _LONG.pack(target)
        if target not in seen:
            yield enter(target)


def _alphabet(symbols: list[str], labels: list[bytes]) -> bytes:
    """A flag that HFST leaves unset, the symbols by code, and the pairs but for the empty move."""
    names = [_EMPTY_STRING if symbol == NULL else symbol for symbol in symbols]
    entries = [_SHORT.pack(code) + f"{name}\0".encode() for code, name in enumerate(names)]
    _empty_move, *pairs = labels
    return b"".join([b"\0", _SHORT.pack(len(entries)), *entries, _SHORT.pack(len(pairs)), *pairs])
