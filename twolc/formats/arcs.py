"""Writes the arcs of a transducer as OpenFst, foma and AT&T text spell them; `scanning.py` reads
them. A transducer may have millions, so these loops are compiled, and yield chunks.

`Arcs.expand` lists the arcs of a state as label, target, label, target...
"""

from __future__ import annotations

from array import array
from collections.abc import Iterator

import cython

from twolc.automata.dfa import DEAD, START, Dfa
from twolc.automata.graph import Arcs
from twolc.automata.store import Ints, ints_of
from twolc.formats.binary import NumberedLabel, word_bytes

_CHUNK = cython.declare(cython.int, 1 << 16)
"""Words or pieces of text to a chunk: few enough to stay in the processor's cache."""

_DEAD = cython.declare(cython.int, DEAD)
_START = cython.declare(cython.int, START)
_BEFORE_THE_WORD = cython.declare(cython.int, 0)

# `binary.label_words` gives each label three words.
_LABEL_WORDS = cython.declare(cython.int, 3)
_INPUT = cython.declare(cython.int, 0)
_OUTPUT = cython.declare(cython.int, 1)
_WEIGHT = cython.declare(cython.int, 2)

_NOT_FINAL = cython.declare(cython.int, 0x7F800000)
"""The bits of infinity, which is OpenFst's final weight for a state that is not final."""


@cython.final
@cython.cclass
class Framed(Arcs):
    """A rule's automaton as HFST runs it, with a boundary pair before and after the word.

    Pair n has label n + 1, and the boundary the label after the last. Either boundary may be
    left out. The automaton's states keep their numbers; the state before the first boundary takes
    the place of the dead one, and the state after the second comes last.
    """

    table: Ints
    finals: Ints
    columns: Ints
    width: cython.int
    boundary: cython.int
    after_the_word: cython.int

    def __init__(self, dfa: Dfa) -> None:
        self.table, self.finals = ints_of(dfa.table), ints_of(dfa.finals)
        self.columns, self.width = ints_of(dfa.columns), dfa.width
        self.boundary = self.columns.size + 1
        self.after_the_word = self.finals.size
        self.count = self.after_the_word + 1

    @cython.cfunc
    @cython.exceptval(-1, check=False)
    def expand(self, state: cython.int, found: Ints) -> cython.int:
        if state == self.after_the_word:
            return 1
        row = _START if state == _BEFORE_THE_WORD else state
        found.reserve(found.size + 2 * self.columns.size)  # spares two calls for each arc
        cells, columns, items = self.table.at, self.columns.at, found.at
        row_start, size = row * self.width, found.size
        for pair in range(self.columns.size):
            target = cells[row_start + columns[pair]]
            if target != _DEAD:
                items[size] = pair + 1
                items[size + 1] = target
                size += 2
        found.size = size
        if state == _BEFORE_THE_WORD:
            found.push(self.boundary)
            found.push(_START)
        elif self.finals.at[row]:
            found.push(self.boundary)
            found.push(self.after_the_word)
        return self.finals.at[row]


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
        if arcs.size == 0:
            bare += 1
    return count, finals, bare


def used_labels(graph: Arcs) -> list[int]:
    """The labels that some arc has."""
    arcs: Ints = Ints()
    is_used: Ints = Ints()
    for state in range(graph.count):
        arcs.size = 0
        graph.expand(state, arcs)
        for arc in range(0, arcs.size, 2):
            is_used.pad(arcs.at[arc] + 1, 0)
            is_used.at[arcs.at[arc]] = 1
    return [label for label in range(is_used.size) if is_used.at[label]]


def openfst_states(graph: Arcs, label_words: array[int], final_labels: Ints) -> Iterator[bytes]:
    """In words of 32 bits: a state's final weight and its number of arcs, which takes two words;
    then each arc's input, output, weight and target.
    """
    labels: Ints = ints_of(label_words)
    arcs: Ints = Ints()
    chunk: Ints = Ints()
    for state in range(graph.count):
        arcs.size = 0
        if graph.expand(state, arcs):
            chunk.push(labels.at[_LABEL_WORDS * final_labels.at[state] + _WEIGHT])
        else:
            chunk.push(_NOT_FINAL)
        chunk.push(arcs.size // 2)
        chunk.push(0)
        chunk.reserve(chunk.size + 2 * arcs.size)  # spares four calls for each arc
        size = chunk.size
        for arc in range(0, arcs.size, 2):
            label = _LABEL_WORDS * arcs.at[arc]
            chunk.at[size] = labels.at[label + _INPUT]
            chunk.at[size + 1] = labels.at[label + _OUTPUT]
            chunk.at[size + 2] = labels.at[label + _WEIGHT]
            chunk.at[size + 3] = arcs.at[arc + 1]
            size += 4
        chunk.size = size
        if chunk.size > _CHUNK:
            yield word_bytes(chunk)
            chunk.size = 0
    yield word_bytes(chunk)


def foma_states(graph: Arcs, labels: list[NumberedLabel]) -> Iterator[bytes]:
    """A state's first line reads `state input output target final`, and its others
    `input output target`. An output that equals the input is left out. A state without arcs
    has -1 for its input and its target.
    """
    spelt = [
        b"%d " % read if read == written else b"%d %d " % (read, written)
        for read, written, _ in labels
    ]
    targets = [b"%d\n" % state for state in range(graph.count)]  # each is formatted only once
    arcs: Ints = Ints()
    pieces: list[bytes] = []
    for state in range(graph.count):
        arcs.size = 0
        final = graph.expand(state, arcs)
        if arcs.size:
            first_label, first_target = arcs.at[0], arcs.at[1]
            pieces.append(b"%d %b%d %d\n" % (state, spelt[first_label], first_target, final))
        else:
            pieces.append(b"%d -1 -1 %d\n" % (state, final))
        for arc in range(2, arcs.size, 2):
            pieces.append(spelt[arcs.at[arc]])
            pieces.append(targets[arcs.at[arc + 1]])
        if len(pieces) > _CHUNK:
            yield b"".join(pieces)
            pieces.clear()
    yield b"".join(pieces)


def att_states(
    graph: Arcs, labels: list[bytes], weights: list[bytes], final_labels: Ints
) -> Iterator[bytes]:
    """A line for each arc and each final state. `labels` and `weights` are the ends of lines."""
    states = [b"%d\t" % state for state in range(graph.count)]  # each is formatted only once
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
            pieces.append(states[state])
            pieces.append(weights[final_labels.at[state]])
        if len(pieces) > _CHUNK:
            yield b"".join(pieces)
            pieces.clear()
    yield b"".join(pieces)


def unframed(
    graph: Arcs, column_of_label: array[int], columns: array[int], width: cython.int
) -> Dfa:
    """The reverse of `Framed`: the words that a deterministic graph accepts between boundaries.

    The boundary has the last of `width` columns, and `columns` has the column of each pair.
    State s of the graph is row s + 2, after the dead state and the start.
    """
    column_of: Ints = ints_of(column_of_label)
    first_row: cython.int = _START + 1
    boundary: cython.int = width - 1
    rows: cython.int = first_row + graph.count
    table: Ints = Ints(cython.cast(cython.longlong, rows) * width)
    may_end: Ints = Ints(rows)
    arcs: Ints = Ints()
    for state in range(graph.count):
        arcs.size = 0
        row = first_row + state
        may_end.at[row] = graph.expand(state, arcs)
        for arc in range(0, arcs.size, 2):
            table.at[row * width + column_of.at[arcs.at[arc]]] = first_row + arcs.at[arc + 1]
    after_boundary = table.at[first_row * width + boundary]
    for column in range(width):
        table.at[_START * width + column] = table.at[after_boundary * width + column]
    finals: Ints = Ints(rows)
    for row in range(rows):
        finals.at[row] = may_end.at[table.at[row * width + boundary]]
        table.at[row * width + boundary] = _DEAD  # so it can serve pairs that the rule lacks
    return Dfa(columns, table.to_array(), finals.to_array())
