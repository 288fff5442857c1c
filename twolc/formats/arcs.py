"""The arcs of a transducer as other tools spell them. A rule may have millions, so these loops
are compiled, and yield their output in chunks.
"""

from __future__ import annotations

import struct
import sys
from array import array
from collections.abc import Iterator
from typing import Any

import cython

from twolc.automata.dfa import START, Dfa
from twolc.automata.graph import Arcs
from twolc.automata.store import Ints, ints_of

_CHUNK = cython.declare(cython.int, 1 << 16)


@cython.final
@cython.cclass
class Framed(Arcs):
    """A rule's automaton as HFST runs it, with a boundary pair before and after the word.

    Pair n has label n + 1, and the boundary the label after the last. Either boundary may be
    left out. State 0 comes before the first, and the last state after the second.
    """

    table: Ints
    finals: Ints
    columns: Ints
    width: cython.int

    def __init__(self, dfa: Dfa) -> None:
        self.table, self.finals = ints_of(dfa.table), ints_of(dfa.finals)
        self.columns, self.width = ints_of(dfa.columns), dfa.width
        self.count = self.finals.size + 1

    @cython.cfunc
    @cython.exceptval(-1, check=False)
    def expand(self, state: cython.int, found: Ints) -> cython.int:
        if state == self.finals.size:
            return 1
        own = state if state else cython.cast(cython.int, START)
        for pair in range(self.columns.size):
            target = self.table.at[own * self.width + self.columns.at[pair]]
            if target:
                found.push(pair + 1)
                found.push(target)
        if state == 0 or self.finals.at[own]:
            found.push(self.columns.size + 1)
            found.push(self.finals.size if state else own)
        return self.finals.at[own]


def totals(graph: Arcs) -> tuple[int, int, int]:
    """The numbers of arcs, of final states, and of states without arcs."""
    arcs: Ints = Ints()
    count: cython.longlong = 0
    finals: cython.int = 0
    bare: cython.int = 0
    for state in range(graph.count):
        arcs.size = 0
        finals += graph.expand(state, arcs)
        count += arcs.size // 2
        bare += arcs.size == 0
    return count, finals, bare


def openfst_states(graph: Arcs, labels: list[tuple[int, int, float]]) -> Iterator[bytes]:
    """Each state's final weight and arc count, then each arc's input, output, weight and target."""
    fields: Ints = ints_of(array("i", b"".join([struct.pack("=iif", *each) for each in labels])))
    infinity: cython.int = 0x7F800000
    arcs: Ints = Ints()
    chunk: Ints = Ints()
    for state in range(graph.count):
        arcs.size = 0
        chunk.push(0 if graph.expand(state, arcs) else infinity)
        chunk.push(arcs.size // 2)
        chunk.push(0)
        chunk.reserve(chunk.size + 2 * arcs.size)
        for arc in range(0, arcs.size, 2):
            for field in range(3):
                chunk.at[chunk.size + field] = fields.at[3 * arcs.at[arc] + field]
            chunk.at[chunk.size + 3] = arcs.at[arc + 1]
            chunk.size += 4
        if chunk.size > _CHUNK or state == graph.count - 1:
            numbers: Any = chunk.to_array()
            if sys.byteorder == "big":
                numbers.byteswap()
            yield numbers.tobytes()
            chunk.size = 0


def foma_states(graph: Arcs, labels: list[tuple[int, int, float]]) -> Iterator[bytes]:
    """A state's first line reads `state in [out] target final`, its others `in [out] target`."""
    spelt = [
        b"%d " % upper if upper == lower else b"%d %d " % (upper, lower)
        for upper, lower, _ in labels
    ]
    targets = [b"%d\n" % state for state in range(graph.count)]
    arcs: Ints = Ints()
    pieces: list[bytes] = []
    for state in range(graph.count):
        arcs.size = 0
        final = graph.expand(state, arcs)
        if arcs.size:
            pieces.append(b"%d %b%d %d\n" % (state, spelt[arcs.at[0]], arcs.at[1], final))
        else:
            pieces.append(b"%d -1 -1 %d\n" % (state, final))
        for arc in range(2, arcs.size, 2):
            pieces.append(spelt[arcs.at[arc]])
            pieces.append(targets[arcs.at[arc + 1]])
        if len(pieces) > _CHUNK or state == graph.count - 1:
            yield b"".join(pieces)
            pieces.clear()


def att_states(graph: Arcs, labels: list[bytes]) -> Iterator[bytes]:
    """A line `source target label` for each arc, and a line for each final state."""
    states = [b"%d\t" % state for state in range(graph.count)]
    arcs: Ints = Ints()
    pieces: list[bytes] = []
    for state in range(graph.count):
        arcs.size = 0
        final = graph.expand(state, arcs)
        for arc in range(0, arcs.size, 2):
            pieces.append(states[state])
            pieces.append(states[arcs.at[arc + 1]])
            pieces.append(labels[arcs.at[arc]])
        if final:
            pieces.append(b"%d\t0.000000\n" % state)
        if len(pieces) > _CHUNK or state == graph.count - 1:
            yield b"".join(pieces)
            pieces.clear()
