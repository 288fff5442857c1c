"""The fast way through a transducer: depth first, for the ordinary word.

From the start, the walk tries every arc that reads nothing and every arc that reads the word's
next symbol. A path that ends in a final state with the word used up gives a result. A word that
takes too many steps or has too many results is left to `search`, which is slow but copes with
cycles and with any ambiguity.

The walk does not read the graph itself but an index of it, to which a state is added when a word
first comes there. So opening costs nothing, and a lazy transducer works like a built one. The
index shares this module with the walk so that the C compiler can inline its accessors.

`view.py` says what each label *reads*: a symbol, nothing, or a flag diacritic. An arc of the last
two kinds is *silent*. `automata/store.py` explains `.at`, and why functions return 0.
"""

from __future__ import annotations

from array import array
from typing import Any

import cython

from twolc.automata.splitter import Splitter
from twolc.automata.store import Ints, ints_of
from twolc.runtime.flag_operations import FAILS, UNSET
from twolc.runtime.results import Results
from twolc.runtime.view import READS_NOTHING, READS_UNKNOWN, View

# Other modules' constants, as C integers.
_FAILS = cython.declare(cython.int, FAILS)
_UNSET = cython.declare(cython.int, UNSET)
_READS_NOTHING = cython.declare(cython.int, READS_NOTHING)
_READS_UNKNOWN = cython.declare(cython.int, READS_UNKNOWN)

_MOST_STEPS = cython.declare(cython.int, 200_000)
"""About a millisecond's work. A word that needs more is probably going round in circles."""
_LONGEST_PATH = cython.declare(cython.int, 400)
"""The walk recurses, and interpreted it must stay within Python's stack."""
_GIVEN_UP = cython.declare(cython.int, -1)
"""In place of the number of steps that are left."""
_LAST_ASCII = cython.declare(cython.int, 127)
_NOT_YET = cython.declare(cython.int, -1)
"""In place of a record or a row that is written when it is first needed."""
_START = cython.declare(cython.int, 0)


class Lookup:
    """Looks up one word at a time, and so is not safe to share between threads.

    word          the word in hand as the splitter cut it; an unknown character is negative
    symbols       for each of its positions, and for its end, what an arc must read there
    halves, bits  for each of `symbols`, its place in a state's mask (see "The index" below)
    path          the labels taken so far
    reach         the furthest position that any path came to
    steps, most   how many steps the walk has left, and how many results it may find
    live          for each symbol, whether it is known to be read on a path to a final state;
                  `direction.py` says why that decides how a word is cut
    """

    def __init__(self, view: View) -> None:
        self.splitter = Splitter(view.spellings)
        self.results = Results(view)
        self.index = _Index(view)
        self.flags = _Flags(view)
        self.word, self.symbols, self.halves, self.bits = Ints(), Ints(), Ints(), Ints()
        self.path = Ints(_LONGEST_PATH + 1)
        self.steps = self.most = self.reach = 0
        self.live = Ints(max(view.spellings.values(), default=READS_UNKNOWN) + 1)

    def answer(self, codes: Ints, most: cython.int) -> cython.bint:
        """Put the results of a word in `results`, and say whether they can be relied on.

        `codes` are its code points. The results cannot be relied on if the walk gave up, or if
        the word may have to be normalised or cut in another way. `Direction` sees to those words.
        """
        unknown_characters = self.splitter.split_codes(codes, self.word)
        if unknown_characters and not _is_ascii(codes):
            return False  # Another Unicode form of the word may be known.
        if not _run(self, most, keeps_symbols=False):
            return False
        return self.results.order.size > 0 or _is_all_live(self)

    def find(self, text: str, most: cython.int) -> list[str] | None:
        """`answer`, for Python code: the texts of the results, or None."""
        codes: Ints = self.splitter.codes
        codes.size = 0
        for character in text:
            codes.push(ord(character))
        return self.results.as_texts() if self.answer(codes, most) else None

    def find_all(self, words: list[str], most: cython.int, longest: cython.int) -> list[Any]:
        """`find` for each word, with None also where it is too long."""
        return [self.find(text, most) if len(text) <= longest else None for text in words]

    def follow(
        self, word: list[int], most: cython.int
    ) -> list[tuple[str, float, tuple[str, ...]]] | None:
        """The results in full of a word that is already cut, or None if the walk gives up."""
        self.word.size = 0
        for symbol in word:
            self.word.push(symbol)
        return self.results.in_full() if _run(self, most, keeps_symbols=True) else None

    def is_live(self, symbol: cython.int) -> bool:
        return self.live.at[symbol] != 0

    def mark_live(self, symbol: cython.int) -> None:
        self.live.at[symbol] = True


# ---- The walk


@cython.cfunc
def _run(lookup: Lookup, most: cython.int, keeps_symbols: cython.bint) -> cython.bint:
    """Find the results of `word`. False means that the walk gave up before it had them all."""
    _prepare(lookup)
    lookup.results.clear(keeps_symbols)
    lookup.steps, lookup.most, lookup.reach = _MOST_STEPS, most, 0
    _walk(lookup, _record(lookup.index, _START, depth=0), position=0, depth=0)
    if lookup.steps < 0:
        lookup.reach = lookup.word.size
        return False
    if lookup.results.order.size:
        lookup.results.put_lighter_first()
        for position in range(lookup.word.size):
            lookup.live.at[lookup.symbols.at[position]] = True
    return True


@cython.cfunc
@cython.inline
def _prepare(lookup: Lookup) -> cython.int:
    """Work out once for each position what the walk would otherwise need at every step."""
    length = lookup.word.size
    lookup.symbols.pad(length + 1, 0)
    lookup.halves.pad(length + 1, 0)
    lookup.bits.pad(length + 1, 0)
    for position in range(length + 1):
        symbol = _END if position == length else max(lookup.word.at[position], _READS_UNKNOWN)
        lookup.symbols.at[position] = symbol
        lookup.halves.at[position] = _half_of(symbol)
        lookup.bits.at[position] = _bit_of(symbol)
    for feature in range(lookup.flags.values.size):
        lookup.flags.values.at[feature] = _UNSET
    return 0


@cython.cfunc
def _walk(
    lookup: Lookup, record: cython.int, position: cython.int, depth: cython.int
) -> cython.int:
    """Try every way on from a state, which `depth` labels of `path` have led to.

    Of the arcs that read the next symbol, the last is taken by the loop and not by a call. Most
    states have only one, so that spares most calls. `records.at` is read afresh each time, since
    `_target` may add a record and so move it.
    """
    index: _Index = lookup.index
    while True:
        half, bit = lookup.halves.at[position], lookup.bits.at[position]
        if not index.records.at[record + half] & bit:
            break  # The mask rules the next symbol out.
        lookup.steps = _GIVEN_UP if depth == _LONGEST_PATH else lookup.steps - 1
        if lookup.steps < 0:
            break

        arc = record + _ARCS
        while arc < index.records.at[record + _SILENT_END]:
            target = _target(index, arc)
            if index.records.at[target + half] & bit:
                _take_silent(lookup, arc, target, position, depth)
            arc += _ARC_SIZE

        symbol = lookup.symbols.at[position]
        if symbol == _END:
            if index.records.at[record + _TRAITS] & _IS_FINAL:
                _finish(lookup, depth)
            break
        end = index.records.at[record + _ARCS_END]
        arc = _first_reading(index, record, symbol)
        if arc == end or index.records.at[arc + _READ] != symbol:
            break
        while arc + _ARC_SIZE < end and index.records.at[arc + _ARC_SIZE + _READ] == symbol:
            lookup.path.at[depth] = index.records.at[arc + _LABEL]
            _walk(lookup, _target(index, arc), position + 1, depth + 1)
            arc += _ARC_SIZE
        lookup.path.at[depth] = index.records.at[arc + _LABEL]
        record = _target(index, arc)
        position += 1
        depth += 1
    lookup.reach = max(lookup.reach, position)
    return 0


@cython.cfunc
@cython.inline
def _take_silent(
    lookup: Lookup, arc: cython.int, target: cython.int, position: cython.int, depth: cython.int
) -> cython.int:
    """Go along an arc that reads nothing, unless it is a flag that fails."""
    lookup.path.at[depth] = lookup.index.records.at[arc + _LABEL]
    read = lookup.index.records.at[arc + _READ]
    if read == _READS_NOTHING:
        return _walk(lookup, target, position, depth + 1)
    flags: _Flags = lookup.flags
    flag = -1 - read  # as in `View`
    feature = flags.features.at[flag]
    old = flags.values.at[feature]
    new = _outcome(flags, flag, old)
    if new != _FAILS:
        flags.values.at[feature] = new
        _walk(lookup, target, position, depth + 1)
        flags.values.at[feature] = old
    return 0


@cython.cfunc
def _finish(lookup: Lookup, depth: cython.int) -> cython.int:
    if lookup.steps >= 0:
        lookup.results.add(lookup.path, depth, lookup.word)
        lookup.steps -= depth  # Writing a result takes a step for each label.
    if lookup.results.order.size > lookup.most:
        lookup.steps = _GIVEN_UP
    return 0


@cython.cfunc
@cython.exceptval(check=False)
def _is_all_live(lookup: Lookup) -> cython.bint:
    """Whether the word is sure to be rightly cut, though it has no result."""
    if lookup.live.at[_READS_UNKNOWN]:
        return True  # Where unknown symbols are read, every known one counts as live.
    for position in range(lookup.word.size):
        symbol = lookup.word.at[position]
        if symbol >= 0 and not lookup.live.at[symbol]:
            return False
    return True


@cython.cfunc
@cython.exceptval(check=False)
def _is_ascii(codes: Ints) -> cython.bint:
    for position in range(codes.size):  # noqa: SIM110 (a generator would be a Python object)
        if codes.at[position] > _LAST_ASCII:
            return False
    return True


# ---- Flags


class _Flags:
    """The present `values` of the features, and what each flag makes of each value.

    `features` has the feature of each flag. A flag's outcomes are worked out when it is first
    met, which spares the walk a call of Python code. That for the old value v is
    `outcomes[rows[flag] + v]`. v may be negative, so `rows` points at the middle of a row.
    """

    def __init__(self, view: View) -> None:
        self.view = view
        self.values = Ints(view.features)
        self.features = ints_of(array("i", [flag.feature for flag in view.flags]))
        self.rows = Ints(len(view.flags), _NOT_YET)
        self.outcomes = Ints()


@cython.cfunc
@cython.inline
def _outcome(flags: _Flags, flag: cython.int, old: cython.int) -> cython.int:
    if flags.rows.at[flag] == _NOT_YET:
        _add_row(flags, flag)
    return flags.outcomes.at[flags.rows.at[flag] + old]


@cython.cfunc
def _add_row(flags: _Flags, number: cython.int) -> cython.int:
    flag = flags.view.flags[number]
    count: cython.int = flags.view.value_counts[flag.feature]
    middle = flags.outcomes.size + count
    for old in range(-count, count + 1):
        flags.outcomes.push(flag.applied_to(old))
    flags.rows.at[number] = middle
    return 0


# ---- The index
#
# A state's record is a stretch of `records`, and is known by the place where that begins:
#
#     low half of mask | high half | silent end | arcs end | traits | arcs... | table...
#
# The arcs are in order of what they read, so flags and empty moves, the silent ones, come first.
# The two ends are places in `records`. The traits are bits, and say whether there is a table.
_LOW_HALF = cython.declare(cython.int, 0)
_HIGH_HALF = cython.declare(cython.int, 1)
_SILENT_END = cython.declare(cython.int, 2)
_ARCS_END = cython.declare(cython.int, 3)
_TRAITS = cython.declare(cython.int, 4)
_ARCS = cython.declare(cython.int, 5)
_IS_FINAL = cython.declare(cython.int, 1)
_HAS_TABLE = cython.declare(cython.int, 2)

# An arc is: read | label | target. The target is the `_flipped` number of a state until the arc is
# first taken, and from then on that state's record, which saves a look in `record_of` at each step.
_READ = cython.declare(cython.int, 0)
_LABEL = cython.declare(cython.int, 1)
_TARGET = cython.declare(cython.int, 2)
_ARC_SIZE = cython.declare(cython.int, 3)

# The mask has a bit for each symbol that can be read next, through any silent arcs, and for the
# end of the word. That spares trying each of a noun's dozens of tags to find its ending. Symbols
# may share a bit, so a mask can only rule out. It takes two items, without their sign bits.
_END = cython.declare(cython.int, 0)
"""In place of a symbol: the end of the word. No arc past the silent ones reads this."""
_BITS_A_HALF = cython.declare(cython.uint, 31)
_ALL_BITS = cython.declare(cython.int, 0x7FFFFFFF)
_DEEPEST_MASK = cython.declare(cython.int, 50)
"""A longer run of silent arcs is not followed, which bounds the recursion. The mask stays full."""

# The table has the place of the first arc that reads each symbol, or else the arcs' end. A state
# gets one if it has enough arcs to make a search slow, and the table would not be nearly empty.
_LEAST_ARCS_FOR_TABLE = cython.declare(cython.int, 6)
_MOST_SYMBOLS_AN_ARC = cython.declare(cython.int, 24)
_FEW_ARCS = cython.declare(cython.int, 4)
"""So many are scanned faster than they are halved."""


class _Index:
    """The `records`, the `record_of` each state, and what each label `reads`.

    `arcs`, `kinds` and `places` are the scratch space of `_add_arcs`.
    """

    def __init__(self, view: View) -> None:
        self.graph = view.graph
        self.reads = ints_of(array("i", view.reads))
        self.flag_count, self.symbols_read = len(view.flags), view.symbols_read
        self.record_of = Ints(view.graph.count, _NOT_YET)
        self.records, self.arcs, self.kinds = Ints(), Ints(), Ints()
        self.places = Ints(self.flag_count + self.symbols_read)


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _half_of(symbol: cython.uint) -> cython.int:
    return _HIGH_HALF if symbol // _BITS_A_HALF % 2 else _LOW_HALF


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _bit_of(symbol: cython.uint) -> cython.int:
    return 1 << (symbol % _BITS_A_HALF)


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _flipped(number: cython.int) -> cython.int:
    """A state as a negative number, which no record is; or the state of such a number."""
    return -1 - number


@cython.cfunc
@cython.inline
@cython.exceptval(-1, check=False)
def _target(index: _Index, arc: cython.int) -> cython.int:
    """The record that an arc leads to."""
    target = index.records.at[arc + _TARGET]
    if target < 0:
        target = _record(index, _flipped(target), depth=0)
        index.records.at[arc + _TARGET] = target
    return target


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _first_reading(index: _Index, record: cython.int, symbol: cython.int) -> cython.int:
    """The place of a record's first arc that reads `symbol`; else of a later arc, or their end."""
    records = index.records.at
    begin, end = records[record + _SILENT_END], records[record + _ARCS_END]
    if records[record + _TRAITS] & _HAS_TABLE:
        return records[end + symbol] if symbol < index.symbols_read else end
    while end - begin > _FEW_ARCS * _ARC_SIZE:
        middle = begin + (end - begin) // _ARC_SIZE // 2 * _ARC_SIZE  # half way, in whole arcs
        if records[middle + _READ] < symbol:
            begin = middle + _ARC_SIZE
        else:
            end = middle
    while begin < end and records[begin + _READ] < symbol:
        begin += _ARC_SIZE
    return begin


@cython.cfunc
@cython.exceptval(-1, check=False)
def _record(index: _Index, state: cython.int, depth: cython.int) -> cython.int:
    """A state's record, written if need be. `depth` silent arcs were followed to ask for it."""
    if index.record_of.at[state] != _NOT_YET:
        return index.record_of.at[state]
    index.arcs.size = 0
    is_final = index.graph.expand(state, index.arcs)
    index.record_of.pad(index.graph.count, _NOT_YET)
    records: Ints = index.records
    record = records.size
    records.pad(record + _ARCS, _ALL_BITS)  # A cycle may meet the mask before it is worked out.
    records.at[record + _TRAITS] = _IS_FINAL if is_final else 0
    _add_arcs(index, record)
    _add_table(index, record)
    index.record_of.at[state] = record
    if depth < _DEEPEST_MASK:
        _set_mask(index, record, depth)
    return record


@cython.cfunc
def _add_arcs(index: _Index, record: cython.int) -> cython.int:
    """Append the graph's `arcs` to the record, by a counting sort on what they read.

    An arc's kind is its read plus the number of flags, which is never negative. `places` first
    has the room that each kind needs, then where its next arc goes, and at the end zeros again.
    """
    records: Ints = index.records
    arcs: Ints = index.arcs
    kinds: Ints = index.kinds
    count: cython.longlong = arcs.size // 2  # The graph gives a label and a target for each.
    records.pad(records.size + count * _ARC_SIZE, 0)
    kinds.reserve(arcs.size)
    kinds.size = 0
    places = index.places.at
    for item in range(0, arcs.size, 2):
        kind = index.flag_count + index.reads.at[arcs.at[item]]
        if places[kind] == 0:
            kinds.push(kind)
        places[kind] += _ARC_SIZE
    kinds.sort(0)

    place = silent_end = record + _ARCS
    for item in range(kinds.size):
        kind = kinds.at[item]
        size = places[kind]
        places[kind] = place
        place += size
        if kind - index.flag_count <= _READS_NOTHING:
            silent_end = place
    records.at[record + _SILENT_END] = silent_end
    records.at[record + _ARCS_END] = place

    for item in range(0, arcs.size, 2):
        label, state = arcs.at[item], arcs.at[item + 1]
        read = index.reads.at[label]
        arc = places[index.flag_count + read]
        places[index.flag_count + read] += _ARC_SIZE
        records.at[arc + _READ] = read
        records.at[arc + _LABEL] = label
        records.at[arc + _TARGET] = _flipped(state)
    for item in range(kinds.size):
        places[kinds.at[item]] = 0
    return 0


@cython.cfunc
def _add_table(index: _Index, record: cython.int) -> cython.int:
    records: Ints = index.records
    begin, end = records.at[record + _SILENT_END], records.at[record + _ARCS_END]
    count = (end - begin) // _ARC_SIZE
    if count >= max(_LEAST_ARCS_FOR_TABLE, index.symbols_read // _MOST_SYMBOLS_AN_ARC):
        records.at[record + _TRAITS] |= _HAS_TABLE
        records.pad(end + index.symbols_read, end)
        arc = end
        while arc > begin:  # backwards, so that the first arc of each symbol is written last
            arc -= _ARC_SIZE
            records.at[end + records.at[arc + _READ]] = arc
    return 0


@cython.cfunc
def _set_mask(index: _Index, record: cython.int, depth: cython.int) -> cython.int:
    records: Ints = index.records
    low: cython.int = _bit_of(_END) if records.at[record + _TRAITS] & _IS_FINAL else 0
    high: cython.int = 0
    arc = record + _ARCS
    while arc < records.at[record + _ARCS_END]:
        read = records.at[arc + _READ]
        if read <= _READS_NOTHING:
            after = _record(index, _flipped(records.at[arc + _TARGET]), depth + 1)
            low |= records.at[after + _LOW_HALF]
            high |= records.at[after + _HIGH_HALF]
        elif _half_of(read) == _HIGH_HALF:
            high |= _bit_of(read)
        else:
            low |= _bit_of(read)
        arc += _ARC_SIZE
    records.at[record + _LOW_HALF] = low
    records.at[record + _HIGH_HALF] = high
    return 0
