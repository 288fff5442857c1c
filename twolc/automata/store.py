"""The kernel's containers: a growing vector, and hash tables that number their keys.

Compiled code indexes a vector through a C pointer, and interpreted code indexes a Python array,
so `vector.at[i]` reads the same in both. Only the array checks its bounds.

Throughout the kernel, a method that gives nothing returns the integer 0 all the same. That lets
it pass an exception on cheaply, as -1. A busy method says so with `exceptval(-1, check=False)`,
or with `exceptval(check=False)` if it cannot fail; otherwise Python is asked after every call.
"""

from __future__ import annotations

from array import array
from typing import Any

import cython

from twolc import limits

if cython.compiled:
    from cython.cimports.cpython.mem import (  # type: ignore[import-untyped]
        PyMem_Calloc,
        PyMem_Free,
        PyMem_Realloc,
    )
    from cython.cimports.libc.string import memcpy  # type: ignore[import-untyped]

COMPILED: bool = cython.compiled

_ZERO = array("i", [0])
_ITEM_BYTES = cython.declare(cython.size_t, _ZERO.itemsize)
_LEAST_CAPACITY = cython.declare(cython.int, 16)
_MOST_ITEMS = cython.declare(cython.int, 0x7FFFFFFF)
"""An index must fit a C integer."""

_EMPTY = cython.declare(cython.int, -1)
"""Fills both halves of a slot that holds no key."""
_FIRST_SLOTS = cython.declare(cython.int, 64)
_MOST_KEYS = cython.declare(cython.int, 1 << 30)
"""A hash code has thirty bits, so more slots would not be used."""
_CHECKPOINT_MASK = cython.declare(cython.int, 0xFFF)
"""Ctrl-C is let in at every 4,096th key."""

# A few long sequences fill memory as surely as many short ones, so their items have a limit too:
# so many for each key that the limit allows, and fewer once that passes the allowance.
_ITEMS_PER_KEY = cython.declare(cython.int, 64)
_ITEMS_PER_KEY_PAST_ALLOWANCE = cython.declare(cython.int, 8)
_ITEM_ALLOWANCE = cython.declare(cython.int, 1 << 25)


def pointer(numbers: array[int]) -> cython.p_int:
    """Fast access to an `array("i")`, valid until the array grows or dies."""
    if cython.compiled:
        address: cython.size_t = numbers.buffer_info()[0]
        return cython.cast(cython.p_int, address)
    else:  # noqa: RET505 (Cython drops only an explicit else)
        return numbers


class Ints:
    """A vector of C integers: `at[0]` to `at[size - 1]`. Growing moves `at`.

    The items lie in the Python array `store`, unless the vector is compiled and `owns_memory`.
    Such memory grows without being copied or cleared, so spare capacity costs neither time nor
    resident pages.
    """

    store: Any

    def __init__(self, size: cython.longlong = 0, value: cython.int = 0) -> None:
        if size > _MOST_ITEMS:
            raise MemoryError
        self.size = size
        self.capacity = max(size, _LEAST_CAPACITY)
        if cython.compiled:
            self.at = cython.cast(cython.p_int, PyMem_Calloc(self.capacity, _ITEM_BYTES))
            if not self.at:
                raise MemoryError
            self.owns_memory = True
            if value:
                for index in range(size):
                    self.at[index] = value
        else:
            self.at = self.store = array("i", [value]) * self.capacity

    def __dealloc__(self) -> None:
        if self.owns_memory:
            PyMem_Free(self.at)

    def reserve(self, capacity: cython.longlong) -> cython.int:
        """Make room for `capacity` items. What the new room holds is not defined."""
        if capacity <= self.capacity:
            return 0
        if capacity > _MOST_ITEMS:
            raise MemoryError
        half_again = cython.cast(cython.longlong, self.capacity) * 3 // 2
        capacity = max(capacity, min(half_again, _MOST_ITEMS))
        if cython.compiled:
            own: cython.p_int = self.at if self.owns_memory else cython.cast(cython.p_int, 0)
            grown: cython.p_int = cython.cast(
                cython.p_int, PyMem_Realloc(own, capacity * _ITEM_BYTES)
            )
            if not grown:
                raise MemoryError
            if not self.owns_memory:
                memcpy(grown, self.at, self.capacity * _ITEM_BYTES)
                self.owns_memory = True
            self.at = grown
        else:
            self.at = self.store = self.store + _ZERO * (capacity - self.capacity)
        self.capacity = capacity
        return 0

    def push(self, value: cython.int) -> cython.int:
        if self.size == self.capacity:
            self.reserve(cython.cast(cython.longlong, self.size) + 1)
        self.at[self.size] = value
        self.size += 1
        return 0

    def pop(self) -> cython.int:
        """Take off the last item. There must be one."""
        self.size -= 1
        return self.at[self.size]

    def pad(self, size: cython.longlong, value: cython.int) -> cython.int:
        """Append `value` until there are at least `size` items."""
        if size > self.size:
            self.reserve(size)
            for index in range(self.size, size):
                self.at[index] = value
            self.size = size
        return 0

    def sort(self, start: cython.int) -> None:
        """Shell sort from `start` on, with Knuth's gaps 1, 4, 13, 40...

        The largest gap is about a ninth of the length, so the few items that are usual get a
        plain insertion sort.
        """
        at = self.at
        size = self.size
        gap: cython.int = 1
        while gap < (size - start) // 9:
            gap = gap * 3 + 1
        while gap:
            for index in range(start + gap, size):
                value = at[index]
                hole = index
                while hole >= start + gap and at[hole - gap] > value:
                    at[hole] = at[hole - gap]
                    hole -= gap
                at[hole] = value
            gap //= 3

    def to_array(self) -> array[int]:
        """A copy of the items."""
        if cython.compiled:
            numbers = _ZERO * self.size
            memcpy(pointer(numbers), self.at, self.size * _ITEM_BYTES)
            return numbers
        else:  # noqa: RET505 (Cython drops only an explicit else)
            return array("i", self.store[: self.size])


def ints_of(numbers: Any) -> Ints:
    """A vector that shares the memory of an `array("i")`, until the vector grows."""
    vector: Ints = Ints()
    if len(numbers):
        items: cython.p_int = pointer(numbers)
        if cython.compiled:
            PyMem_Free(vector.at)
            vector.owns_memory = False
        vector.store = numbers
        vector.at = items
        vector.size = vector.capacity = len(numbers)
    return vector


class Numbering:
    """Numbers keys 0, 1, 2... as they are first met, in a hash table with linear probing.

    Every construction that can explode numbers its states here, so this is where a state
    limit is enforced and where Ctrl-C is let in. `limit` names a field of `Limits`, and
    `weight` is how many ordinary states one key should count as.

    A slot is two items of `slots`: a key's hash code, and its number. With the code at hand,
    a probe reads the key itself only when it is all but sure to match, and growing the table
    reads no key. There are `mask + 1` slots, a power of two.
    """

    def __init__(self, limit: str = "", weight: cython.int = 1) -> None:
        self.count = 0
        self.limit = limit or "build_states"
        self.most = _MOST_KEYS
        if limit:
            self.most = min(getattr(limits.current(), limit) // weight, _MOST_KEYS)
        self.mask = _FIRST_SLOTS - 1
        self.slots = Ints(2 * _FIRST_SLOTS, _EMPTY)

    def claim(self, slot: cython.uint, code: cython.uint) -> cython.int:
        """Give the next number to the empty `slot`."""
        if self.count >= self.most:
            raise limits.TooLarge(self.limit)
        number = self.count
        _fill(self.slots.at, slot, code, number)
        self.count += 1
        if self.count & _CHECKPOINT_MASK == 0:
            limits.checkpoint()
        slots: cython.int = self.mask + 1
        if self.count > slots // 8 * 5:  # Past five eighths full, runs of probes get long.
            _double(self)
        return number


class Sequences(Numbering):
    """Numbers sequences. Sequence n is `items` from `starts[n]` up to `starts[n + 1]`."""

    def __init__(self, limit: str = "", weight: cython.int = 1) -> None:
        super().__init__(limit, weight)
        self.items = Ints()
        self.starts = Ints(1)

    def number(self, key: Ints) -> cython.int:
        """The number of the sequence in `key`, which is copied if it is new."""
        code = _sequence_code(key)
        slots = self.slots.at
        slot: cython.uint = code & self.mask
        while _code_in(slots, slot) != _EMPTY:
            if _code_in(slots, slot) == code and _is_sequence(self, _number_in(slots, slot), key):
                return _number_in(slots, slot)
            slot = (slot + 1) & self.mask

        start = self.items.size
        if (
            start > self.most * _ITEMS_PER_KEY
            or start > self.most * _ITEMS_PER_KEY_PAST_ALLOWANCE + _ITEM_ALLOWANCE
        ):
            raise limits.TooLarge(self.limit)
        self.items.reserve(cython.cast(cython.longlong, start) + key.size)
        for index in range(key.size):
            self.items.at[start + index] = key.at[index]
        self.items.size += key.size
        self.starts.push(self.items.size)
        return self.claim(slot, code)


class Pairs(Numbering):
    """Numbers pairs of integers that are not negative. `items` has left, right, left, right..."""

    def __init__(self, limit: str = "", weight: cython.int = 1) -> None:
        super().__init__(limit, weight)
        self.items = Ints()

    def number(self, left: cython.int, right: cython.int) -> cython.int:
        code = _pair_code(left, right)
        slot = self.slot(left, right, code)
        number = _number_in(self.slots.at, slot)
        if number != _EMPTY:
            return number
        self.items.push(left)
        self.items.push(right)
        return self.claim(slot, code)

    def find(self, left: cython.int, right: cython.int) -> cython.int:
        """The pair's number, or -1 if it has none yet."""
        return _number_in(self.slots.at, self.slot(left, right, _pair_code(left, right)))

    def slot(self, left: cython.int, right: cython.int, code: cython.int) -> cython.uint:
        """The slot that holds the pair, or else the empty one where it belongs."""
        slots = self.slots.at
        slot: cython.uint = code & self.mask
        while _code_in(slots, slot) != _EMPTY:
            if _code_in(slots, slot) == code:
                number = _number_in(slots, slot)
                if self.left(number) == left and self.right(number) == right:
                    break
            slot = (slot + 1) & self.mask
        return slot

    def left(self, number: cython.int) -> cython.int:
        return self.items.at[2 * number]

    def right(self, number: cython.int) -> cython.int:
        return self.items.at[2 * number + 1]


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _code_in(slots: cython.p_int, slot: cython.uint) -> cython.int:
    return slots[2 * slot]


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _number_in(slots: cython.p_int, slot: cython.uint) -> cython.int:
    return slots[2 * slot + 1]


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _fill(
    slots: cython.p_int, slot: cython.uint, code: cython.int, number: cython.int
) -> cython.int:
    slots[2 * slot] = code
    slots[2 * slot + 1] = number
    return 0


@cython.cfunc
def _double(table: Numbering) -> cython.int:
    """Move every key into a table with twice the slots."""
    old: Ints = table.slots
    new: Ints = Ints(2 * cython.cast(cython.longlong, old.size), _EMPTY)
    mask: cython.uint = table.mask * 2 + 1
    for old_slot in range(table.mask + 1):
        code = _code_in(old.at, old_slot)
        if code != _EMPTY:
            slot: cython.uint = code & mask
            while _code_in(new.at, slot) != _EMPTY:
                slot = (slot + 1) & mask
            _fill(new.at, slot, code, _number_in(old.at, old_slot))
    table.slots = new
    table.mask = mask
    return 0


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _is_sequence(table: Sequences, number: cython.int, key: Ints) -> cython.bint:
    """Whether the sequence with this number is the one in `key`."""
    start = table.starts.at[number]
    if table.starts.at[number + 1] - start != key.size:
        return False
    index: cython.int = 0
    while index < key.size and table.items.at[start + index] == key.at[index]:
        index += 1
    return index == key.size


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _sequence_code(key: Ints) -> cython.int:
    """A polynomial in the items, cut to 48 bits so that Python's integers stay small too."""
    multiplier: cython.ulonglong = 0x01000193
    low_48_bits: cython.ulonglong = 0xFFFFFFFFFFFF
    mixed: cython.ulonglong = key.size
    for index in range(key.size):
        mixed = (mixed * multiplier + key.at[index]) & low_48_bits
    return _scramble(mixed)


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _pair_code(left: cython.int, right: cython.int) -> cython.int:
    multiplier: cython.ulonglong = 0x3C6EF35F
    return _scramble(left * multiplier + right)


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _scramble(mixed: cython.ulonglong) -> cython.int:
    """A hash code: the top thirty bits of a 64-bit product (Fibonacci hashing)."""
    golden_ratio: cython.ulonglong = 0x9E3779B97F4A7C15
    thirty_bits: cython.ulonglong = 0x3FFFFFFF
    folded: cython.ulonglong = mixed ^ (mixed >> 29)
    return ((folded * golden_ratio) >> 34) & thirty_bits
