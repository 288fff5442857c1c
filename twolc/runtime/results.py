"""The results of one word, gathered path by path.

They are kept as UTF-8, which sorts as code points do and is what the commands print. So a word
can go from input to output without becoming a Python object.
"""

from __future__ import annotations

from typing import Any

import cython

from twolc.automata.splitter import unknown_character
from twolc.automata.store import Ints
from twolc.runtime.view import READS_NOTHING, READS_UNKNOWN, View
from twolc.transducers.symbols import OTHER

if cython.compiled:
    from cython.cimports.libc.string import memcmp, memcpy  # type: ignore[import-untyped]

# The traits of a label, as bits.
_READS = cython.declare(cython.int, 1)
_COPIES = cython.declare(cython.int, 2)
_WEIGHS = cython.declare(cython.int, 4)

_LONGEST_CHARACTER = cython.declare(cython.int, 4)
"""In bytes of UTF-8."""
_SAME_WEIGHT = cython.declare(cython.double, 5e-7)
"""Weights are printed to six decimals, and a smaller difference is an error of rounding."""


class Bytes:
    """A vector of bytes, `at[0]` to `at[size - 1]`, as `Ints` is of integers."""

    def __init__(self, data: bytes = b"") -> None:
        self.store = bytearray(data)
        self.at = self.store
        self.size = self.capacity = len(data)

    def reserve(self, capacity: cython.Py_ssize_t) -> cython.int:
        if capacity > self.capacity:
            self.store.extend(bytes(2 * capacity - self.capacity))
            self.capacity = 2 * capacity
            self.at = self.store
        return 0

    def extend(self, source: Bytes, start: cython.Py_ssize_t, end: cython.Py_ssize_t) -> cython.int:
        """Append a stretch of another vector."""
        size = self.size + end - start
        self.reserve(size)
        if cython.compiled:
            memcpy(self.at + self.size, source.at + start, end - start)  # type: ignore[operator]
        else:
            self.at[self.size : size] = source.at[start:end]
        self.size = size
        return 0

    def between(self, start: cython.Py_ssize_t, end: cython.Py_ssize_t) -> bytes:
        return bytes(self.at[start:end])

    def text(self, start: cython.Py_ssize_t, end: cython.Py_ssize_t) -> str:
        return self.at[start:end].decode("utf-8", "surrogatepass")


class Results:
    """The distinct texts that paths have written, each with the weight of its lightest path.

    Results are numbered as they are found. The text of result n is `texts` from `starts[n]` up
    to `starts[n + 1]`, and `order` lists the numbers by text. In the same way, what each label
    writes is in `spellings`, from its item of `spelling_starts` up to the next.
    """

    weights: list[float]
    symbols: list[tuple[str, ...]]

    def __init__(self, view: View) -> None:
        self.view = view
        self.label_weights = view.weights
        self.traits = Ints()
        self.spelling_starts = Ints(1)
        spellings = bytearray()
        self.longest_spelling = _LONGEST_CHARACTER
        for read, written, weight in zip(view.reads, view.writes, view.weights, strict=True):
            traits: cython.int = 0
            if read > READS_NOTHING:
                traits |= _READS
            if weight:
                traits |= _WEIGHS
            if written != OTHER:
                spelling = _utf8(written)
                spellings += spelling
                self.longest_spelling = max(self.longest_spelling, len(spelling))
            elif read == READS_UNKNOWN:
                traits |= _COPIES
            self.traits.push(traits)
            self.spelling_starts.push(len(spellings))
        self.spellings = Bytes(bytes(spellings))
        self.is_weighted = any(view.weights)
        self.texts, self.starts, self.order = Bytes(), Ints(1), Ints()
        self.weights, self.symbols = [], []

    def clear(self, keeps_symbols: cython.bint) -> cython.int:
        """Begin a word. Symbols are Python objects, so they are kept only on request."""
        self.texts.size = self.order.size = 0
        self.starts.size = 1
        self.keeps_symbols = keeps_symbols
        return 0

    def add(self, path: Ints, length: cython.int, word: Ints) -> cython.int:
        """Take in the first `length` labels of `path`, which read `word`."""
        weight: cython.double = _write(self, path, length, word)
        new: cython.int = self.order.size
        self.starts.push(self.texts.size)
        number: cython.int = _file(self, new)
        if number != new:
            self.starts.pop()
            self.texts.size = self.starts.at[new]
            if not (self.is_weighted and _is_lighter(weight, self.weights[number])):
                return 0
        if self.is_weighted:
            _put(self.weights, number, weight)
        if self.keeps_symbols:
            _put(self.symbols, number, _symbols(self, path, length, word))
        return 0

    def put_lighter_first(self) -> cython.int:
        """End a word. This is an insertion sort, so equally heavy results stay in order of text."""
        if not self.is_weighted:
            return 0
        order = self.order.at
        for index in range(1, self.order.size):
            number = order[index]
            weight: cython.double = self.weights[number]
            hole = index
            while hole > 0 and _is_lighter(weight, self.weights[order[hole - 1]]):
                order[hole] = order[hole - 1]
                hole -= 1
            order[hole] = number
        return 0

    def as_texts(self) -> list[str]:
        texts = []
        for index in range(self.order.size):
            number = self.order.at[index]
            texts.append(self.texts.text(self.starts.at[number], self.starts.at[number + 1]))
        return texts

    def in_full(self) -> list[tuple[str, float, tuple[str, ...]]]:
        """Each result's text, weight and symbols."""
        found = []
        index: cython.int
        for index, text in enumerate(self.as_texts()):
            number = self.order.at[index]
            weight = self.weights[number] if self.is_weighted else 0.0
            found.append((text, weight, self.symbols[number]))
        return found


@cython.cfunc
@cython.inline
def _write(results: Results, path: Ints, length: cython.int, word: Ints) -> cython.double:
    """Append what a path writes to `texts`, and give its weight."""
    texts: Bytes = results.texts
    texts.reserve(texts.size + cython.cast(cython.Py_ssize_t, length) * results.longest_spelling)
    # As locals these stay in registers. A field would be read again after each byte stored.
    target, size = texts.at, texts.size
    spellings, starts = results.spellings.at, results.spelling_starts.at
    weight: cython.double = 0.0
    position: cython.int = 0
    for index in range(length):
        label = path.at[index]
        traits = results.traits.at[label]
        for byte in range(starts[label], starts[label + 1]):
            target[size] = spellings[byte]
            size += 1
        if traits & _COPIES:
            for value in _utf8(unknown_character(word.at[position])):
                target[size] = value
                size += 1
        if traits & _WEIGHS:
            weight += cython.cast(cython.double, results.label_weights[label])
        if traits & _READS:
            position += 1
    texts.size = size
    return weight


@cython.cfunc
def _symbols(results: Results, path: Ints, length: cython.int, word: Ints) -> tuple[str, ...]:
    symbols = []
    writes = results.view.writes
    position: cython.int = 0
    for index in range(length):
        label = path.at[index]
        if results.traits.at[label] & _COPIES:
            symbols.append(unknown_character(word.at[position]))
        elif results.spelling_starts.at[label] < results.spelling_starts.at[label + 1]:
            symbols.append(writes[label])
        if results.traits.at[label] & _READS:
            position += 1
    return tuple(symbols)


@cython.cfunc
@cython.inline
def _file(results: Results, new: cython.int) -> cython.int:
    """Put a result in `order`, unless one with its text is there. Give the one that stays."""
    order: Ints = results.order
    low: cython.int = 0
    high: cython.int = order.size
    while low < high:
        middle = (low + high) // 2
        difference = _compare(results, new, order.at[middle])
        if difference == 0:
            return order.at[middle]
        if difference < 0:
            high = middle
        else:
            low = middle + 1
    order.push(new)
    for index in range(order.size - 1, low, -1):
        order.at[index] = order.at[index - 1]
    order.at[low] = new
    return new


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _compare(results: Results, first: cython.int, second: cython.int) -> cython.int:
    """Negative, zero or positive, as the first text sorts before, with or after the second."""
    texts, starts = results.texts.at, results.starts.at
    first_size = starts[first + 1] - starts[first]
    second_size = starts[second + 1] - starts[second]
    common = min(first_size, second_size)
    difference: cython.int
    if cython.compiled:
        difference = memcmp(texts + starts[first], texts + starts[second], common)  # type: ignore[operator]
    else:
        one = texts[starts[first] : starts[first] + common]
        other = texts[starts[second] : starts[second] + common]
        difference = (one > other) - (one < other)
    return difference or first_size - second_size


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _is_lighter(weight: cython.double, other: cython.double) -> cython.bint:
    return weight < other - _SAME_WEIGHT


@cython.cfunc
def _put(items: list[Any], index: cython.int, item: Any) -> cython.int:
    """Set an item of a list that is used again for each word, and may have to grow by one."""
    if index == len(items):
        items.append(item)
    else:
        items[index] = item
    return 0


@cython.cfunc
def _utf8(text: str) -> bytes:
    return text.encode("utf-8", "surrogatepass")
