"""The two tables of HFST's optimized look-up format, read and written.

The arc table has, for each state but the start, a marker and then the state's arcs, which are
grouped by slot. An arc's slot is its input symbol, or 0 if that is empty or a flag.

    row:     input (16 bits)  output (16)  target (32)  weight (32, only in a weighted file)
    marker:  NO_SYMBOL        NO_SYMBOL    1 if final   final weight

A state whose arcs have one slot is known by the row of its marker, plus 2**31. Any other state,
and the start, has a base in the index table, and is known by that.

    entry:            symbol (16 bits)  target (32)
    at the base:      NO_SYMBOL         if final, the final weight, or 1 in an unweighted file
    at base + 1 + s:  s                 2**31 plus the first row with slot s

An entry tells by its symbol which base it belongs to, so the entries of different states are
interleaved, each filling the gaps of others. Everything unused has all its bits set.

The kernel sees both tables as little-endian words of 32 bits.
"""

from __future__ import annotations

from array import array

import cython

from twolc.automata.graph import Graph
from twolc.automata.store import Ints, ints_of
from twolc.formats.binary import Damaged, NumberedLabel, word_bytes

if not cython.compiled:
    from twolc.formats.scanning import Labels

_NONE = cython.declare(cython.int, -1)
_NO_SYMBOL = cython.declare(cython.int, 0xFFFF)
_UNUSED = cython.declare(cython.int, -1)  # a word with all its bits set
_FINAL = cython.declare(cython.int, 1)

_HALF_BITS = cython.declare(cython.int, 16)
_HALF_MASK = cython.declare(cython.int, 0xFFFF)
_HALF_SIGN = cython.declare(cython.int, 0x8000)
_ENTRY_HALVES = cython.declare(cython.int, 3)
"""An entry is three halves of words: its symbol, and the low and the high half of its target."""

_ROW_MASK = cython.declare(cython.int, 0x7FFFFFFF)
"""As a signed word, a target in the arc table is negative, and its other bits are the row."""

# The words of a row.
_SYMBOLS = cython.declare(cython.int, 0)
_TARGET = cython.declare(cython.int, 1)
_WEIGHT = cython.declare(cython.int, 2)
_UNWEIGHTED_ROW_WORDS = cython.declare(cython.int, 2)
_WEIGHTED_ROW_WORDS = cython.declare(cython.int, 3)

# The words that `binary.label_words` gives each label.
_LABEL_INPUT = cython.declare(cython.int, 0)
_LABEL_OUTPUT = cython.declare(cython.int, 1)
_LABEL_WEIGHT = cython.declare(cython.int, 2)
_LABEL_WORDS = cython.declare(cython.int, 3)

_LOOK_BACK = cython.declare(cython.int, 1024)
"""How far behind the last base to look for room. Further saves little space, and costs time."""


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _word(low: cython.int, high: cython.int) -> cython.int:
    """The signed word that has these two halves."""
    signed_high = (high ^ _HALF_SIGN) - _HALF_SIGN
    return signed_high * (_HALF_MASK + 1) + low


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _row_target(row: cython.int) -> cython.int:
    """2**31 plus the row, as a signed word."""
    return row - _ROW_MASK - 1


def read_tables(
    index: array[int], entries: int, rows: array[int], is_weighted: bool, slots: array[int]
) -> tuple[Graph, list[NumberedLabel]]:
    """`slots` has the slot of each symbol. A final weight becomes an empty move."""
    reader: _Reader = _Reader(ints_of(index), entries, ints_of(rows), is_weighted, ints_of(slots))
    return reader.graph(), reader.labels.as_list()


@cython.final
@cython.cclass
class _Reader:
    """Numbers the states as it comes to them, and checks each target before it is followed."""

    index: Ints
    entries: cython.int
    table: Ints
    rows: cython.int
    row_words: cython.int
    is_weighted: cython.bint
    slots: Ints
    first_entry: Ints  # for each base; with `next_entry`, a linked list of the base's entries
    next_entry: Ints
    state_at_base: Ints
    state_at_row: Ints
    targets: Ints  # for each state, what the file calls it
    end_state: cython.int  # the state that final weights lead to, once there is one
    labels: Labels
    arcs: Ints

    def __init__(
        self, index: Ints, entries: cython.int, table: Ints, is_weighted: cython.bint, slots: Ints
    ) -> None:
        self.index, self.entries, self.table, self.slots = index, entries, table, slots
        self.is_weighted = is_weighted
        self.row_words = _WEIGHTED_ROW_WORDS if is_weighted else _UNWEIGHTED_ROW_WORDS
        self.rows = table.size // self.row_words
        self.state_at_base, self.state_at_row = Ints(entries, _NONE), Ints(self.rows, _NONE)
        self.targets, self.end_state = Ints(), _NONE
        self.labels, self.arcs = Labels(), Ints()
        self.arcs.reserve(2 * self.rows)
        # One pass finds the entries of all states, which spares trying every slot of each.
        self.first_entry, self.next_entry = Ints(entries, _NONE), Ints(entries)
        for entry in range(entries - 1, 0, -1):
            slot = self._half(_ENTRY_HALVES * entry)
            if slot < entry and slot < slots.size and slots.at[slot] == slot:
                base = entry - 1 - slot
                self.next_entry.at[entry] = self.first_entry.at[base]
                self.first_entry.at[base] = entry

    @cython.cfunc
    def graph(self) -> Graph:
        starts: Ints = Ints(1)
        finals: Ints = Ints()
        self._state(0)
        while finals.size < self.targets.size:
            target = self.targets.at[finals.size]
            if finals.size == self.end_state:
                finals.push(1)
            elif target < 0:
                finals.push(self._read_from_row(target & _ROW_MASK))
            else:
                finals.push(self._read_from_base(target))
            starts.push(self.arcs.size)
            if self.arcs.size // 2 > self.rows + self.entries:
                raise Damaged("its states share their arcs")
        return Graph(starts, self.arcs, finals)

    @cython.cfunc
    def _read_from_row(self, marker: cython.int) -> cython.int:
        """Add the arcs of a state, and say whether it is final."""
        row = marker + 1
        while row < self.rows and self._input(row) != _NO_SYMBOL:
            self._add_arc(row)
            row += 1
        at = marker * self.row_words
        if self.table.at[at + _SYMBOLS] != _UNUSED or self.table.at[at + _TARGET] != _FINAL:
            return 0
        return self._end_with(self.table.at[at + _WEIGHT] if self.is_weighted else 0)

    @cython.cfunc
    def _read_from_base(self, base: cython.int) -> cython.int:
        entry = self.first_entry.at[base]
        while entry != _NONE:
            slot = entry - 1 - base
            row = self._entry_target(entry) & _ROW_MASK
            if row >= self.rows:
                raise Damaged("its index leads to no arc")
            while row < self.rows and self._has_slot(row, slot):
                self._add_arc(row)
                row += 1
            entry = self.next_entry.at[entry]
        ending = self._entry_target(base)
        if self._half(_ENTRY_HALVES * base) != _NO_SYMBOL or ending == _UNUSED:
            return 0
        return self._end_with(ending if self.is_weighted else 0)

    @cython.cfunc
    def _end_with(self, weight: cython.int) -> cython.int:
        """Let a word end in the state in hand, and say whether the state itself is then final."""
        if weight == 0:
            return 1
        if self.end_state == _NONE:
            self.end_state = self.targets.size
            self.targets.push(_UNUSED)
        self.arcs.push(self.labels.number(0, 0, weight))
        self.arcs.push(self.end_state)
        return 0

    @cython.cfunc
    @cython.inline
    def _add_arc(self, row: cython.int) -> cython.int:
        at = row * self.row_words
        written = self.table.at[at + _SYMBOLS] >> _HALF_BITS & _HALF_MASK
        weight = self.table.at[at + _WEIGHT] if self.is_weighted else 0
        self.arcs.push(self.labels.number(self._input(row), written, weight))
        self.arcs.push(self._state(self.table.at[at + _TARGET]))
        return 0

    @cython.cfunc
    @cython.inline
    def _state(self, target: cython.int) -> cython.int:
        states: cython.p_int = self.state_at_row.at if target < 0 else self.state_at_base.at
        place = target & _ROW_MASK
        if place >= (self.rows if target < 0 else self.entries):
            raise Damaged("an arc leads to no state")
        if states[place] == _NONE:
            states[place] = self.targets.size
            self.targets.push(target)
        return states[place]

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def _input(self, row: cython.int) -> cython.int:
        return self.table.at[row * self.row_words + _SYMBOLS] & _HALF_MASK

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def _has_slot(self, row: cython.int, slot: cython.int) -> cython.bint:
        symbol = self._input(row)
        return symbol < self.slots.size and self.slots.at[symbol] == slot

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def _half(self, half: cython.int) -> cython.int:
        """A half of a word of the index, counting the low half of each first."""
        word, shift = half >> 1, (half & 1) * _HALF_BITS
        return (self.index.at[word] >> shift) & _HALF_MASK

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def _entry_target(self, entry: cython.int) -> cython.int:
        half = _ENTRY_HALVES * entry
        return _word(self._half(half + 1), self._half(half + 2))


@cython.final
@cython.cclass
class _Index:
    """The index table being written. A state takes the first base at which all its entries fit.

    `taken` has a bit for each entry, 16 to a word, so that 16 bases are tried at once.
    """

    halves: Ints
    taken: Ints
    symbols: cython.int
    earliest: cython.int  # the first base that is still tried
    last_base: cython.int

    def __init__(self, symbols: cython.int) -> None:
        self.halves, self.taken, self.symbols = Ints(), Ints(), symbols
        self.earliest = self.last_base = 0
        self._make_room()

    @cython.cfunc
    def base_for(self, slots: Ints) -> cython.int:
        """Bit n of `clashes` says that `base + n` will not do, so a full half rules out all 16."""
        base = self.earliest
        while True:
            clashes = self._taken_from(base)
            index: cython.int = 0
            while index < slots.size and clashes != _HALF_MASK:
                clashes |= self._taken_from(base + 1 + slots.at[index])
                index += 1
            if clashes != _HALF_MASK:
                break
            base += _HALF_BITS
        while clashes & 1:
            clashes >>= 1
            base += 1
        if base > self.last_base:
            self.last_base = base
            self.earliest = max(self.earliest, base - _LOOK_BACK)
            self._make_room()
        return base

    @cython.cfunc
    def put(self, entry: cython.int, symbol: cython.int, target: cython.int) -> cython.int:
        half = _ENTRY_HALVES * entry
        self.halves.at[half] = symbol
        self.halves.at[half + 1] = target & _HALF_MASK
        self.halves.at[half + 2] = target >> _HALF_BITS & _HALF_MASK
        self.taken.at[entry // _HALF_BITS] |= 1 << entry % _HALF_BITS
        return 0

    @cython.cfunc
    def entries(self) -> cython.int:
        """Look-up checks no bounds, so every base has room for every symbol. The count is even."""
        return (self.last_base + 1 + self.symbols + 1) // 2 * 2

    @cython.cfunc
    def words(self) -> Ints:
        words: Ints = Ints(self.entries() * _ENTRY_HALVES // 2)
        for word in range(words.size):
            words.at[word] = _word(self.halves.at[2 * word], self.halves.at[2 * word + 1])
        return words

    @cython.cfunc
    def _make_room(self) -> cython.int:
        """The next search ends at the latest just past all that is taken, and looks on from it."""
        reach = self.last_base + 2 * (self.symbols + 1) + 3 * _HALF_BITS
        self.taken.pad(reach // _HALF_BITS + 1, 0)
        return self.halves.pad(_ENTRY_HALVES * cython.cast(cython.longlong, reach), _HALF_MASK)

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def _taken_from(self, entry: cython.uint) -> cython.int:
        """The bits of 16 entries, this one's lowest. They may lie across two words."""
        word = entry // _HALF_BITS
        following: cython.longlong = self.taken.at[word + 1]
        both = (following << _HALF_BITS) | self.taken.at[word]
        return (both >> (entry % _HALF_BITS)) & _HALF_MASK


@cython.final
@cython.cclass
class Writer:
    """Makes both tables, weighted, for a graph in which no state has two arcs with one label.

    `order` lists the labels by slot and input, and `slots` has the slot of each label.
    """

    entries = cython.declare(cython.int, visibility="readonly")
    rows = cython.declare(cython.int, visibility="readonly")
    is_input_deterministic = cython.declare(cython.int, visibility="readonly")

    graph: Graph
    labels: Ints
    final_labels: Ints
    order: Ints
    rank: Ints  # of each label in `order`
    slots: Ints
    index: _Index
    table: Ints
    targets: Ints  # for each state, what the file calls it
    ranks: Ints  # of the arcs of the state in hand
    target_by_rank: Ints
    own_slots: Ints  # of the state in hand
    first_rows: Ints  # for each of `own_slots`

    def __init__(
        self,
        graph: Graph,
        label_words: array[int],
        final_labels: Ints,
        order: array[int],
        slots: array[int],
        symbols: cython.int,
    ) -> None:
        self.graph, self.labels, self.final_labels = graph, ints_of(label_words), final_labels
        self.is_input_deterministic = True
        self.order, self.slots = ints_of(order), ints_of(slots)
        self.rank, self.target_by_rank = Ints(self.order.size), Ints(self.order.size)
        for rank in range(self.order.size):
            self.rank.at[self.order.at[rank]] = rank
        self.ranks, self.own_slots, self.first_rows = Ints(), Ints(), Ints()
        self.index, self.table, self.targets = _Index(symbols), Ints(), Ints()
        most_rows: cython.longlong = graph.arcs.size // 2 + graph.count
        self.table.reserve(most_rows * _WEIGHTED_ROW_WORDS)
        self.rows = 0
        for state in range(graph.count):
            self._add_state(state)
        self._add_row(_UNUSED, _UNUSED, 0)  # a marker, to end the arcs of the last state
        for at in range(0, self.table.size, _WEIGHTED_ROW_WORDS):
            if self.table.at[at + _SYMBOLS] != _UNUSED:
                self.table.at[at + _TARGET] = self.targets.at[self.table.at[at + _TARGET]]
        self.entries = self.index.entries()

    def tables(self) -> list[bytes]:
        return [word_bytes(self.index.words()), word_bytes(self.table)]

    @cython.cfunc
    def _add_state(self, state: cython.int) -> cython.int:
        is_final = self.graph.finals.at[state]
        weight = self.labels.at[_LABEL_WORDS * self.final_labels.at[state] + _LABEL_WEIGHT]
        marker = self.rows
        if state != 0:
            self._add_row(_UNUSED, _FINAL if is_final else _UNUSED, weight)
        self._add_arcs(state)
        if state != 0 and self.own_slots.size <= 1:
            return self.targets.push(_row_target(marker))
        base = self.index.base_for(self.own_slots)
        self.index.put(base, _NO_SYMBOL, weight if is_final else _UNUSED)
        for index in range(self.own_slots.size):
            slot = self.own_slots.at[index]
            self.index.put(base + 1 + slot, slot, _row_target(self.first_rows.at[index]))
        return self.targets.push(base)

    @cython.cfunc
    def _add_arcs(self, state: cython.int) -> cython.int:
        """Their targets are state numbers until every state has been placed."""
        graph: Graph = self.graph
        self.ranks.size = self.own_slots.size = self.first_rows.size = 0
        for arc in range(graph.starts.at[state], graph.starts.at[state + 1], 2):
            rank = self.rank.at[graph.arcs.at[arc]]
            self.ranks.push(rank)
            self.target_by_rank.at[rank] = graph.arcs.at[arc + 1]
        self.ranks.sort(0)
        last_slot = last_input = _NONE
        for index in range(self.ranks.size):
            rank = self.ranks.at[index]
            label = self.order.at[rank]
            if self.slots.at[label] != last_slot:
                last_slot = self.slots.at[label]
                self.own_slots.push(last_slot)
                self.first_rows.push(self.rows)
            at = _LABEL_WORDS * label
            read, written = self.labels.at[at + _LABEL_INPUT], self.labels.at[at + _LABEL_OUTPUT]
            if read == last_input or read == 0:
                self.is_input_deterministic = False
            last_input = read
            weight = self.labels.at[at + _LABEL_WEIGHT]
            self._add_row(_word(read, written), self.target_by_rank.at[rank], weight)
        return 0

    @cython.cfunc
    @cython.inline
    def _add_row(self, symbols: cython.int, target: cython.int, weight: cython.int) -> cython.int:
        self.table.push(symbols)
        self.table.push(target)
        self.table.push(weight)
        self.rows += 1
        return 0
