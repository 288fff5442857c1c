"""The fast way through a transducer: depth first, for the ordinary word.

A state is indexed when a word first comes to it, so opening costs nothing and a lazy transducer
works like a built one. Its record has a mask of the symbols that can be read next, through any
moves that read nothing. That spares trying each of a noun's dozens of tags to find its ending.

A word that takes too many steps or has too many results is handed to `search`, which is slow
but copes with cycles and with any ambiguity.
"""

from __future__ import annotations

from array import array
from typing import Any

import cython

from twolc.automata.graph import Arcs
from twolc.automata.splitter import Splitter
from twolc.automata.store import Ints, ints_of
from twolc.runtime.view import READS_UNKNOWN, View
from twolc.transducers.symbols import OTHER

# A record: two words of mask, the end of the arcs that read nothing, the end of all arcs, whether
# it has a table, and each arc as (read, label, target), in order of what it reads. After the arcs
# come the final mark and, for a state with many, the table of each symbol's first arc.
# Bit 0 of a mask is the end of the word.
_UNKNOWN = cython.declare(cython.int, READS_UNKNOWN)
_ARCS = cython.declare(cython.int, 5)
_STEPS = cython.declare(cython.int, 200_000)
_DEPTH = cython.declare(cython.int, 400)


@cython.ccall
@cython.exceptval(check=False)
def flag_result(operation: cython.int, value: cython.int, old: cython.int) -> cython.int:
    """A feature's value after a flag (its letter's code and value), or 1 << 30 if it fails."""
    if operation == ord("P"):
        return value
    if operation == ord("N"):
        return -value
    if operation == ord("C"):
        return 0
    if operation == ord("U"):
        return value if old == 0 or old == value or (old < 0 and old != -value) else 1 << 30
    is_set: cython.bint = old == value if value else old != 0
    return old if is_set == (operation == ord("R")) else 1 << 30


@cython.final
@cython.cclass
class Lookup:
    """Not safe to share between threads."""

    unknown = cython.declare(cython.int, visibility="readonly")
    graph: Arcs
    splitter: Splitter
    symbols_read: cython.int
    reads: Ints
    writes: list[str]
    weights: list[float]
    traits: Ints  # of each label: 1 if it writes, 2 if it copies an unknown symbol, 4 if it weighs
    flags: Ints  # operation, feature, value
    record_of: Ints
    records: Ints
    arcs: Ints
    order: Ints
    word: Ints
    ahead: Ints  # for each position of the word, its bit in the masks
    path: Ints
    values: Ints
    steps: cython.int
    results: list[str]  # of each path
    totals: dict[int, int]  # the weight of each path that has any, in millionths

    def __init__(self, view: View) -> None:
        self.graph, self.writes, self.weights = view.graph, view.writes, view.weights
        self.splitter = Splitter(view.spellings)
        self.symbols_read = max(view.spellings.values(), default=READS_UNKNOWN) + 1
        self.reads = ints_of(array("i", view.reads))
        self.traits, self.flags = Ints(), Ints()
        for written, weight in zip(view.writes, view.weights, strict=True):
            self.traits.push(
                (2 if written == OTHER else 1 if written else 0) | (4 if weight else 0)
            )
        for operation, feature, value in view.flags:
            for number in ord(operation), feature, value:
                self.flags.push(number)
        self.record_of, self.records = Ints(view.graph.count), Ints(2, -1)
        self.arcs, self.order, self.word, self.ahead = Ints(), Ints(), Ints(), Ints()
        self.totals = {}
        self.path, self.values = Ints(_DEPTH + 1), Ints(view.features)

    def symbols(self, text: str) -> list[int]:
        """The word as it is read; an unknown character c is `-1 - ord(c)`."""
        return self.splitter.numbers(text)

    @cython.ccall
    def find(self, text: str, most: cython.int) -> Any:
        """The distinct results, lighter first, or None if this is a word for `search`.

        Afterwards `unknown` is the number of its characters that the transducer does not know.
        """
        self.unknown = self.splitter.split(text, self.word)
        self.ahead.reserve(self.word.size + 1)
        for index in range(self.word.size):
            self.ahead.at[index] = _bit(max(self.word.at[index], _UNKNOWN))
        self.ahead.at[self.word.size] = 0
        for index in range(self.values.size):
            self.values.at[index] = 0
        self.steps, self.results = _STEPS, []
        if self.totals:
            self.totals.clear()
        self._walk(0, 0, 0)
        if self.steps < 0:
            return None
        if len(self.results) < 2:
            return self.results
        if self.totals:
            weighed = [(self.totals.get(path, 0), text) for path, text in enumerate(self.results)]
            found = list(dict.fromkeys([text for _, text in sorted(weighed)]))
        else:
            found = sorted(set(self.results))
        return found if len(found) <= most else None

    def find_all(self, words: list[str], most: cython.int, longest: cython.int) -> list[Any]:
        """`find` for each word, with None also where it is too long or may need normalising."""
        found = []
        for text in words:
            results = self.find(text, most) if len(text) <= longest else None
            found.append(None if self.unknown and not text.isascii() else results)
        return found

    @cython.cfunc
    def _walk(self, state: cython.int, position: cython.int, depth: cython.int) -> cython.int:
        while True:
            record = self.record_of.at[state] or self._index(state, 0)
            bit = self.ahead.at[position]
            if not self._may_read(record, bit):
                return 0
            self.steps = -1 if depth == _DEPTH else self.steps - 1
            if self.steps < 0:
                return 0
            silent_end, end = self.records.at[record + 2], self.records.at[record + 3]
            for arc in range(record + _ARCS, silent_end, 3):
                if self._may_read(self.record_of.at[self.records.at[arc + 2]], bit):
                    self._follow_silent(arc, position, depth)
            if position == self.word.size:
                return self._finish(depth) if self.records.at[end] else 0
            symbol: cython.int = max(self.word.at[position], _UNKNOWN)
            if self.records.at[record + 4]:
                arc = self.records.at[end + 1 + symbol]
            else:
                arc = self._first_reading(symbol, silent_end, end)
            if arc == end or self.records.at[arc] != symbol:
                return 0
            while arc + 3 < end and self.records.at[arc + 3] == symbol:
                self.path.at[depth] = self.records.at[arc + 1]
                self._walk(self.records.at[arc + 2], position + 1, depth + 1)
                arc += 3
            self.path.at[depth] = self.records.at[arc + 1]
            state, position, depth = self.records.at[arc + 2], position + 1, depth + 1

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def _may_read(self, record: cython.int, bit: cython.int) -> cython.int:
        """Record 0, of every state not yet indexed, has a full mask."""
        return self.records.at[record + (bit >> 5)] >> (bit & 31) & 1

    @cython.cfunc
    @cython.inline
    def _follow_silent(
        self, arc: cython.int, position: cython.int, depth: cython.int
    ) -> cython.int:
        self.path.at[depth] = self.records.at[arc + 1]
        flag = -3 * (self.records.at[arc] + 1)
        if flag < 0:
            return self._walk(self.records.at[arc + 2], position, depth + 1)
        feature = self.flags.at[flag + 1]
        old = self.values.at[feature]
        self.values.at[feature] = flag_result(self.flags.at[flag], self.flags.at[flag + 2], old)
        if self.values.at[feature] != 1 << 30:
            self._walk(self.records.at[arc + 2], position, depth + 1)
        self.values.at[feature] = old
        return 0

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def _first_reading(self, symbol: cython.int, begin: cython.int, end: cython.int) -> cython.int:
        while end - begin > 12:
            middle = begin + (end - begin) // 6 * 3
            if self.records.at[middle] < symbol:
                begin = middle + 3
            else:
                end = middle
        while begin < end and self.records.at[begin] < symbol:
            begin += 3
        return begin

    @cython.cfunc
    def _finish(self, depth: cython.int) -> cython.int:
        pieces: list[str] = []
        weight: cython.double = 0.0
        position: cython.int = 0
        for index in range(depth):
            label = self.path.at[index]
            traits = self.traits.at[label]
            if traits & 1:
                pieces.append(self.writes[label])
            elif traits & 2 and self.reads.at[label] == _UNKNOWN:
                pieces.append(chr(-1 - self.word.at[position]))
            if traits & 4:
                weight += cython.cast(cython.double, self.weights[label])
            position += self.reads.at[label] > 0
        if weight:
            self.totals[len(self.results)] = round(weight * 1e6)
        self.results.append("".join(pieces))
        self.steps -= depth
        return 0

    @cython.cfunc
    def _index(self, state: cython.int, depth: cython.int) -> cython.int:
        """Write a state's record. While it is unfinished its mask is full, for cycles' sake."""
        records: Ints = self.records
        self.arcs.size = self.order.size = 0
        final = self.graph.expand(state, self.arcs)
        self.record_of.pad(self.graph.count, 0)
        record = records.size
        records.pad(record + _ARCS, -1)
        self._add_sorted_arcs()
        silent_end, end = record + _ARCS, records.size
        while silent_end < end and records.at[silent_end] <= 0:
            silent_end += 3
        records.at[record + 2], records.at[record + 3] = silent_end, end
        records.push(final)
        records.at[record + 4] = end - silent_end >= max(18, self.symbols_read // 8)
        if records.at[record + 4]:
            records.pad(end + 1 + self.symbols_read, end)
            for arc in range(end - 3, silent_end - 3, -3):
                records.at[end + 1 + records.at[arc]] = arc
        self.record_of.at[state] = record

        mask: cython.longlong = final
        for arc in range(silent_end, end, 3):
            mask |= cython.cast(cython.longlong, 1) << _bit(records.at[arc])
        low: cython.int = mask & 0x7FFFFFFF
        high: cython.int = mask >> 32
        for arc in range(record + _ARCS, silent_end, 3):
            if depth > 50:
                return record
            target = records.at[arc + 2]
            after = self.record_of.at[target] or self._index(target, depth + 1)
            low, high = low | records.at[after], high | records.at[after + 1]
        records.at[record], records.at[record + 1] = low, high
        return record

    @cython.cfunc
    def _add_sorted_arcs(self) -> cython.int:
        """Append `arcs` to `records`, taking what they read from the least up."""
        for arc in range(0, self.arcs.size, 2):
            self.order.push(self.reads.at[self.arcs.at[arc]])
        self.order.sort(0)
        start = self.records.size
        self.records.pad(start + 3 * self.order.size, -1)
        for index in range(self.order.size):
            self.records.at[start + 3 * index] = self.order.at[index]
        for arc in range(0, self.arcs.size, 2):
            place = self._first_reading(self.reads.at[self.arcs.at[arc]], start, self.records.size)
            while self.records.at[place + 1] >= 0:
                place += 3
            self.records.at[place + 1] = self.arcs.at[arc]
            self.records.at[place + 2] = self.arcs.at[arc + 1]
        return 0


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _bit(symbol: cython.int) -> cython.int:
    """A symbol's bit in the masks: 1 to 30, or 32 to 62. Symbols may share one."""
    bit = symbol % 61 + 1
    return bit + (bit > 30)
