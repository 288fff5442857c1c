"""The kernel's containers: a growing vector, and hash tables that number their keys.

All memory belongs to Python arrays. Compiled code indexes them through a C pointer and
interpreted code indexes the array itself, so `vector.at[i]` reads the same in both.
"""

from __future__ import annotations

from array import array
from typing import Any

import cython

from twolc import limits

COMPILED: bool = cython.compiled
_ZERO = array("i", [0])


def pointer(numbers: array[int]) -> cython.p_int:
    """Fast access to an `array("i")`, valid until the array grows or dies."""
    if cython.compiled:
        address: cython.size_t = numbers.buffer_info()[0]
        return cython.cast(cython.p_int, address)
    else:  # noqa: RET505 (Cython drops only an explicit else)
        return numbers


class Ints:
    """A vector of C integers: `at[0]` to `at[size - 1]`. Growing moves `at`."""

    def __init__(self, size: cython.longlong = 0, value: cython.int = 0) -> None:
        if size > 0x7FFFFFFF:
            raise MemoryError
        self.size = size
        self.capacity = max(size, 16)
        self.store = (array("i", [value]) if value else _ZERO) * self.capacity
        self.at = pointer(self.store)

    def reserve(self, capacity: cython.longlong) -> cython.int:
        if capacity > self.capacity:
            capacity = max(capacity, self.capacity + self.capacity // 2)
            if capacity > 0x7FFFFFFF:
                raise MemoryError
            self.store.frombytes(bytes(4 * (capacity - self.capacity)))
            self.capacity = capacity
            self.at = pointer(self.store)
        return 0

    def push(self, value: cython.int) -> cython.int:
        if self.size == self.capacity:
            self.reserve(self.size + 1)
        self.at[self.size] = value
        self.size += 1
        return 0

    def pad(self, size: cython.longlong, value: cython.int) -> cython.int:
        """Append `value` until there are at least `size` items."""
        if size > self.size:
            self.reserve(size)
            for index in range(self.size, size):
                self.at[index] = value
            self.size = size
        return 0

    def sort(self, start: cython.int) -> None:
        """Shell sort from `start` on: plain insertion for the few items that are usual."""
        at = self.at
        gap: cython.int = 1
        while gap * 9 < self.size - start:
            gap = gap * 3 + 1
        while gap:
            for index in range(start + gap, self.size):
                value = at[index]
                hole = index
                while hole >= start + gap and at[hole - gap] > value:
                    at[hole] = at[hole - gap]
                    hole -= gap
                at[hole] = value
            gap //= 3

    def to_array(self) -> array[int]:
        return self.store[: self.size]


def ints_of(numbers: Any) -> Ints:
    """A vector that takes over an `array("i")`."""
    vector: Ints = Ints()
    if len(numbers):
        vector.store = numbers
        vector.size = vector.capacity = len(numbers)
        vector.at = pointer(numbers)
    return vector


class Numbering:
    """Numbers keys 0, 1, 2... as they are first met. Open addressing; a slot is (hash, number).

    Every construction that can explode numbers its states here, so this is where a state
    limit is enforced and where Ctrl-C is let in. `limit` names a field of `Limits`, and
    `weight` is how many ordinary states one key should count as.
    """

    def __init__(self, limit: str = "", weight: cython.int = 1) -> None:
        self.count = 0
        self.limit = limit
        self.most = min(getattr(limits.current(), limit) // weight if limit else 1 << 30, 1 << 30)
        self.mask = 63
        self.slots = Ints(128, -1)

    def claim(self, slot: cython.uint, code: cython.uint) -> cython.int:
        """Give the next number to the empty `slot`."""
        if self.count >= self.most:
            raise limits.TooLarge(self.limit or "build_states")
        self.slots.at[2 * slot] = code
        self.slots.at[2 * slot + 1] = self.count
        self.count += 1
        if self.count & 0xFFF == 0:
            limits.checkpoint()
        if self.count > self.slots.size // 16 * 5:
            old: Ints = self.slots
            self.mask = self.mask * 2 + 1
            self.slots = Ints(2 * cython.cast(cython.longlong, old.size), -1)
            at = self.slots.at
            for index in range(0, old.size, 2):
                if old.at[index] >= 0:
                    slot = old.at[index] & self.mask
                    while at[2 * slot] >= 0:
                        slot = (slot + 1) & self.mask
                    at[2 * slot] = old.at[index]
                    at[2 * slot + 1] = old.at[index + 1]
        return self.count - 1


class Sequences(Numbering):
    """Numbers sequences. Sequence n is `items` from `starts[n]` up to `starts[n + 1]`."""

    def __init__(self, limit: str = "", weight: cython.int = 1) -> None:
        super().__init__(limit, weight)
        self.items = Ints()
        self.starts = Ints(1)

    def number(self, key: Ints) -> cython.int:
        size = key.size
        mixed: cython.ulonglong = size
        bits: cython.ulonglong = 0xFFFFFFFFFFFF  # as a literal it would be a Python integer
        for index in range(size):
            mixed = (mixed * 0x01000193 + key.at[index]) & bits
        code = _scramble(mixed)
        slot = code & self.mask
        while self.slots.at[2 * slot] >= 0:
            if self.slots.at[2 * slot] == code:
                found = self.slots.at[2 * slot + 1]
                start = self.starts.at[found]
                if self.starts.at[found + 1] - start == size:
                    index = 0
                    while index < size and self.items.at[start + index] == key.at[index]:
                        index += 1
                    if index == size:
                        return found
            slot = (slot + 1) & self.mask
        if self.items.size > min(64 * self.most, 8 * self.most + (1 << 25)):
            raise limits.TooLarge(self.limit or "build_states")
        for index in range(size):
            self.items.push(key.at[index])
        self.starts.push(self.items.size)
        return self.claim(slot, code)


class Pairs(Numbering):
    """Numbers pairs of integers that are not negative."""

    def __init__(self, limit: str = "", weight: cython.int = 1) -> None:
        super().__init__(limit, weight)
        self.items = Ints()

    def number(self, left: cython.int, right: cython.int) -> cython.int:
        code = _scramble(cython.cast(cython.ulonglong, left) * 0x3C6EF35F + right)
        slot = self.slot(left, right, code)
        if self.slots.at[2 * slot + 1] >= 0:
            return self.slots.at[2 * slot + 1]
        self.items.push(left)
        self.items.push(right)
        return self.claim(slot, code)

    def find(self, left: cython.int, right: cython.int) -> cython.int:
        """The pair's number, or -1 if it has none yet."""
        code = _scramble(cython.cast(cython.ulonglong, left) * 0x3C6EF35F + right)
        return self.slots.at[2 * self.slot(left, right, code) + 1]

    def slot(self, left: cython.int, right: cython.int, code: cython.int) -> cython.uint:
        slot: cython.uint = code & self.mask
        while self.slots.at[2 * slot] >= 0:
            if self.slots.at[2 * slot] == code:
                found = self.slots.at[2 * slot + 1]
                if self.left(found) == left and self.right(found) == right:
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
def _scramble(mixed: cython.ulonglong) -> cython.int:
    """Thirty well-mixed bits (Fibonacci hashing)."""
    golden: cython.ulonglong = 0x9E3779B97F4A7C15
    return ((mixed ^ mixed >> 29) * golden) >> 34 & 0x3FFFFFFF
