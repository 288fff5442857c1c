"""Reads the arcs of OpenFst's, foma's and AT&T files, whose layouts `arcs.py` describes.

The files come from outside and compiled code checks no bounds, so every state number is checked
here. Symbol numbers and weights are only told apart; the callers check those, once for each label.
A final weight becomes an empty move of that weight into a final state that is added last.
"""

from __future__ import annotations

import struct
from collections.abc import Callable, Iterator
from typing import Any

import cython

from twolc.automata.graph import Graph, from_triples
from twolc.automata.store import Ints, Pairs, ints_of
from twolc.formats.binary import Cursor, Damaged, NumberedLabel
from twolc.transducers.transducer import EMPTY_MOVE, Label

_NONE = cython.declare(cython.int, -1)
_EMPTY_MOVE = cython.declare(cython.int, 0)
_LARGEST_NUMBER = cython.declare(cython.longlong, 0x7FFFFFFF)
_HALF_BITS = cython.declare(cython.int, 16)
_HALF_MASK = cython.declare(cython.int, 0xFFFF)

# OpenFst, in words of 32 bits.
_WORD_BYTES = cython.declare(cython.int, 4)
_STATE_WORDS = cython.declare(cython.int, 3)
_ARC_WORDS = cython.declare(cython.int, 4)
_NOT_FINAL = cython.declare(cython.int, 0x7F800000)  # the bits of infinity

_TAB = cython.declare(cython.int, ord("\t"))
_LINE_FEED = cython.declare(cython.int, ord("\n"))
_RETURN = cython.declare(cython.int, ord("\r"))
_SPACE = cython.declare(cython.int, ord(" "))
_MINUS = cython.declare(cython.int, ord("-"))
_DIGIT_0 = cython.declare(cython.int, ord("0"))
_DIGIT_9 = cython.declare(cython.int, ord("9"))


class Labels:
    """Numbers labels as they are met: an input, an output and the bits of a weight.

    Label 0 is the empty move. A label without a weight, as most are, costs one look-up.
    """

    def __init__(self) -> None:
        self.pairs, self.weights, self.weighted = Pairs(), Pairs(), Pairs()
        self.plain = Ints()  # for each of `pairs`, its label without a weight
        self.words = Ints()  # input, output and weight of each label
        self.number(0, 0, 0)

    def number(self, read: cython.int, written: cython.int, weight: cython.int) -> cython.int:
        if read < 0 or written < 0:
            raise Damaged("an arc has a negative symbol number")
        pair = self.pairs.number(read, written)
        if pair == self.plain.size:
            self.plain.push(_NONE)
        if weight != 0:
            halves = self.weights.number(weight >> _HALF_BITS & _HALF_MASK, weight & _HALF_MASK)
            return self._add(self.weighted.number(pair, halves + 1), pair, weight)
        if self.plain.at[pair] == _NONE:
            self.plain.at[pair] = self._add(self.weighted.number(pair, 0), pair, weight)
        return self.plain.at[pair]

    def _add(self, label: cython.int, pair: cython.int, weight: cython.int) -> cython.int:
        """Note what a label stands for, if it is new."""
        if 3 * label == self.words.size:
            self.words.push(self.pairs.left(pair))
            self.words.push(self.pairs.right(pair))
            self.words.push(weight)
        return label

    def as_list(self) -> list[Any]:
        return list(struct.iter_unpack("=iif", self.words.to_array().tobytes()))


@cython.final
@cython.cclass
class _Assembly:
    """Takes arcs and final states in any order. The caller has checked their numbers."""

    triples: Ints
    finals: Ints
    weighted_ends: Ints  # where `triples` lacks the number of the added final state

    def __init__(self) -> None:
        self.triples, self.finals, self.weighted_ends = Ints(), Ints(1), Ints()

    @cython.cfunc
    def add_arc(self, source: cython.int, label: cython.int, target: cython.int) -> cython.int:
        if max(source, target) >= self.finals.size:
            self.finals.pad(max(source, target) + 1, 0)
        self.triples.push(source)
        self.triples.push(label)
        self.triples.push(target)
        return 0

    @cython.cfunc
    def add_final(self, state: cython.int, label: cython.int) -> cython.int:
        """`label` is the empty move that has the state's final weight."""
        if label == _EMPTY_MOVE:
            self.finals.pad(state + 1, 0)
            self.finals.at[state] = 1
        else:
            self.add_arc(state, label, state)
            self.weighted_ends.push(self.triples.size - 1)
        return 0

    @cython.cfunc
    def graph(self) -> Graph:
        if self.weighted_ends.size:
            for index in range(self.weighted_ends.size):
                self.triples.at[self.weighted_ends.at[index]] = self.finals.size
            self.finals.push(1)
        return from_triples(self.triples, self.finals)


def scan_openfst(cursor: Cursor, states: Any, start: Any) -> tuple[Graph, list[NumberedLabel]]:
    """The start changes numbers with state 0. A transducer with no start accepts nothing."""
    if not 0 <= states <= min(cursor.left // (_STATE_WORDS * _WORD_BYTES), _LARGEST_NUMBER):
        raise Damaged("it is cut short")
    if not _NONE <= start < states:
        raise Damaged("its start is not one of its states")
    count: cython.int = states
    first: cython.int = max(start, 0)
    words: Ints = ints_of(cursor.words(_openfst_size(cursor.data, cursor.at, count)))
    labels: Labels = Labels()
    assembly: _Assembly = _Assembly()
    assembly.triples.reserve(words.size // _ARC_WORDS * 3)
    at: cython.int = 0
    for state in range(0 if start == _NONE else count):
        source = _swapped(state, first)
        final_weight, arcs = words.at[at], words.at[at + 1]
        at += _STATE_WORDS
        if final_weight != _NOT_FINAL:
            assembly.add_final(source, labels.number(0, 0, final_weight))
        for _ in range(arcs):
            read, written = words.at[at], words.at[at + 1]
            weight, target = words.at[at + 2], words.at[at + 3]
            at += _ARC_WORDS
            if not 0 <= target < count:
                raise Damaged("an arc leads to no state")
            assembly.add_arc(source, labels.number(read, written, weight), _swapped(target, first))
    return assembly.graph(), labels.as_list()


@cython.cfunc
def _openfst_size(data: bytes, begin: cython.Py_ssize_t, states: cython.int) -> cython.Py_ssize_t:
    """The bytes that so many states take, which only their numbers of arcs tell."""
    at: cython.Py_ssize_t = begin
    for _ in range(states):
        if at + _STATE_WORDS * _WORD_BYTES > len(data):
            raise Damaged("it is cut short")
        arcs: cython.longlong = 0
        for place in range(at + _STATE_WORDS * _WORD_BYTES - 1, at + _WORD_BYTES - 1, -1):
            byte: cython.int = data[place]
            arcs = arcs << 8 | byte
            if arcs > _LARGEST_NUMBER:
                raise Damaged("a state has too many arcs")
        at += (_STATE_WORDS + arcs * _ARC_WORDS) * _WORD_BYTES
    return at - begin


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _swapped(state: cython.int, start: cython.int) -> cython.int:
    if state == start:
        return 0
    return start if state == 0 else state


@cython.final
@cython.cclass
class _Line:
    """A line of text, and a place `at` in it. A return before the line feed is not part of it."""

    data: bytes
    begin: cython.Py_ssize_t
    at: cython.Py_ssize_t
    end: cython.Py_ssize_t
    following: cython.Py_ssize_t

    def __init__(self, data: bytes) -> None:
        self.data = data
        self.following = 0

    @cython.cfunc
    def advance(self) -> cython.bint:
        """Go to the next line, if there is one."""
        data: bytes = self.data
        size: cython.Py_ssize_t = len(data)
        self.begin = self.at = self.end = self.following
        while self.end < size and self._byte(self.end) != _LINE_FEED:
            self.end += 1
        self.following = self.end + 1
        if self.end > self.begin and self._byte(self.end - 1) == _RETURN:
            self.end -= 1
        return self.begin < size

    @cython.cfunc
    @cython.inline
    def _byte(self, place: cython.Py_ssize_t) -> cython.int:
        byte: cython.int = self.data[place]
        return byte

    @cython.cfunc
    @cython.inline
    def peek(self) -> cython.int:
        return self._byte(self.at) if self.at < self.end else _LINE_FEED

    @cython.cfunc
    def number(self) -> cython.int:
        """Take a field of digits with its separator. For any other field, stay and give _NONE."""
        start: cython.Py_ssize_t = self.at
        value: cython.longlong = 0
        byte: cython.int = self.peek()
        while _DIGIT_0 <= byte <= _DIGIT_9 and value <= _LARGEST_NUMBER:
            value = 10 * value + byte - _DIGIT_0
            self.at += 1
            byte = self.peek()
        is_whole_field: cython.bint = byte in (_TAB, _SPACE, _LINE_FEED)
        if self.at == start or value > _LARGEST_NUMBER or not is_whole_field:
            self.at = start
            return _NONE
        if byte != _LINE_FEED:
            self.at += 1
        while byte == _SPACE and self.peek() == _SPACE:
            self.at += 1
        return value

    @cython.cfunc
    def rest(self) -> bytes:
        return self.data[self.at : self.end]


def scan_foma(text: bytes) -> tuple[Graph, list[NumberedLabel]]:
    line: _Line = _Line(text)
    labels: Labels = Labels()
    assembly: _Assembly = _Assembly()
    fields: Ints = Ints()
    most_states: cython.Py_ssize_t = len(text)  # each has a line, so there cannot be as many
    state: cython.int = _NONE
    while line.advance():
        _read_foma_fields(line, fields)
        first: cython.int = 0
        if fields.size >= 4:  # a state's first line, with the state before and its mark after
            state, first = fields.at[0], 1
            fields.size -= 1
            is_final: cython.bint = fields.at[fields.size] == 1
        else:
            is_final = False
        read, written = fields.at[first], fields.at[fields.size - 2]
        target = fields.at[fields.size - 1]
        if not (0 <= state < most_states and target < most_states):
            raise Damaged("an arc has no such state")
        if is_final:
            assembly.add_final(state, _EMPTY_MOVE)
        if target != _NONE:
            assembly.add_arc(state, labels.number(read, written, 0), target)
    return assembly.graph(), labels.as_list()


@cython.cfunc
def _read_foma_fields(line: _Line, fields: Ints) -> cython.int:
    """Two to five numbers, of which none is negative but -1."""
    fields.size = 0
    while line.at < line.end:
        is_negative: cython.bint = line.peek() == _MINUS
        if is_negative:
            line.at += 1
        number = line.number()
        if number == _NONE or (is_negative and number != 1):
            raise Damaged("an arc has something other than numbers")
        fields.push(_NONE if is_negative else number)
    if not 2 <= fields.size <= 5:
        raise Damaged("an arc has too few numbers, or too many")
    return 0


def scan_att(
    data: bytes, read_label: Callable[[bytes], Label], read_ending: Callable[[bytes], Label]
) -> Iterator[tuple[Graph, list[Label]]]:
    """Each transducer of AT&T text. The two functions read what follows the states of a line."""
    line: _Line = _Line(data)
    section: _Section = _Section(read_label, read_ending)
    try:
        while line.advance():
            if line.peek() == _MINUS and not line.rest().strip(b"- \t"):
                yield section.finish()
                section = _Section(read_label, read_ending)
            elif line.begin < line.end:
                section.add(line)
        yield section.finish()
    except Damaged as damage:
        if damage.offset is None:
            damage.offset = line.begin
        raise


@cython.final
@cython.cclass
class _Section:
    """One transducer of AT&T text. Its states are numbered afresh, so theirs may have gaps.

    Millions of lines end in a few thousand ways, so Python code reads each way only once.
    """

    assembly: _Assembly
    states: Pairs
    first_line: cython.Py_ssize_t
    has_start: cython.bint
    labels: dict[Label, int]
    arc_labels: dict[bytes, int]
    final_labels: dict[bytes, int]
    read_label: Any
    read_ending: Any

    def __init__(self, read_label: Any, read_ending: Any) -> None:
        self.assembly, self.states = _Assembly(), Pairs("build_states")
        self.states.number(0, 0)
        self.first_line, self.has_start = _NONE, False
        self.labels = {EMPTY_MOVE: _EMPTY_MOVE}
        self.arc_labels, self.final_labels = {}, {}
        self.read_label, self.read_ending = read_label, read_ending

    @cython.cfunc
    def add(self, line: _Line) -> cython.int:
        source = line.number()
        if source == _NONE:
            if line.rest().isspace():
                return 0
            raise Damaged("this line does not begin with the number of a state")
        if self.first_line == _NONE:
            self.first_line = line.begin
        self.has_start = self.has_start or source == 0
        source = self.states.number(source, 0)
        after_source: cython.Py_ssize_t = line.at
        target = line.number()
        if target != _NONE and line.at < line.end:
            label = self._label(line.rest(), self.arc_labels, self.read_label)
            return self.assembly.add_arc(source, label, self.states.number(target, 0))
        line.at = after_source
        label = self._label(line.rest(), self.final_labels, self.read_ending)
        return self.assembly.add_final(source, label)

    @cython.cfunc
    def _label(self, text: bytes, known: dict[bytes, int], read: Any) -> cython.int:
        number = known.get(text)
        if number is None:
            number = known[text] = self.labels.setdefault(read(text), len(self.labels))
        return number

    @cython.cfunc
    def finish(self) -> tuple[Graph, list[Label]]:
        if self.first_line != _NONE and not self.has_start:
            raise Damaged("there is no line for state 0, which is the start", self.first_line)
        return self.assembly.graph(), list(self.labels)
