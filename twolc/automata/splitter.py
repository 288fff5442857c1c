"""Cuts text into symbols by longest match."""

from __future__ import annotations

from collections.abc import Iterable, Mapping

import cython

from twolc.automata.store import Ints, Pairs

_NONE = cython.declare(cython.int, -1)
"""No node, or no symbol. The root, which has no number of its own, is this node too."""


def unknown_character(number: int) -> str:
    """The character that a negative number of a `Splitter` stands for."""
    return chr(-1 - number)


class Splitter:
    """A letter tree of spellings. A character c that begins none comes out as `-1 - ord(c)`.

    A node is the number in `branches` of the pair (its parent + 1, its character). `ends` has the
    symbol that each node spells. Two tables spare most characters a search in `branches`:
    `firsts` has the root's branches by character, and `forks` marks the nodes that have any.
    """

    def __init__(self, numbers: Mapping[str, int]) -> None:
        self.branches = Pairs()
        self.ends = Ints()
        self.forks = Ints()
        self.firsts = Ints()
        self.codes = Ints()
        for spelling, number in numbers.items():
            self.add(spelling, number)

    def add(self, spelling: str, number: cython.int) -> None:
        node: cython.int = _NONE
        for character in spelling:
            parent = node
            node = self.branches.number(parent + 1, ord(character))
            self.ends.pad(node + 1, _NONE)
            self.forks.pad(node + 1, False)
            if parent == _NONE:
                self.firsts.pad(ord(character) + 1, _NONE)
                self.firsts.at[ord(character)] = node
            else:
                self.forks.at[parent] = True
        if node != _NONE:
            self.ends.at[node] = number

    def remove(self, spelling: str) -> None:
        self.add(spelling, _NONE)

    def split(self, text: str, found: Ints) -> cython.int:
        """Put the symbols of `text` in `found`, and say how many are unknown."""
        self.codes.size = 0
        for character in text:
            self.codes.push(ord(character))
        return self.split_codes(self.codes, found)

    def split_codes(self, codes: Ints, found: Ints) -> cython.int:
        """`split`, for a text given as code points."""
        length: cython.int = codes.size
        start: cython.int = 0
        unknown: cython.int = 0
        count: cython.int = 0
        found.reserve(length)
        # As locals these stay in registers. A field would be read again after each symbol stored.
        text, symbols, ends, forks = codes.at, found.at, self.ends.at, self.forks.at
        firsts, first_count = self.firsts.at, self.firsts.size
        while start < length:
            code: cython.int = text[start]
            node: cython.int = firsts[code] if code < first_count else _NONE
            symbol: cython.int = -1 - code
            start += 1
            position: cython.int = start
            while node != _NONE:
                if ends[node] != _NONE:
                    symbol = ends[node]
                    start = position
                if not forks[node] or position == length:
                    break
                node = self.branches.find(node + 1, text[position])
                position += 1
            symbols[count] = symbol
            count += 1
            if symbol < 0:
                unknown += 1
        found.size = count
        return unknown

    def numbers(self, text: str) -> list[int]:
        """`split`, for Python code."""
        found: Ints = Ints()
        self.split(text, found)
        return [found.at[index] for index in range(found.size)]


class Spellings:
    """Cuts text into the given symbols, and single characters where none fits."""

    def __init__(self, symbols: Iterable[str]) -> None:
        self._symbols = list(symbols)
        self._splitter = Splitter({symbol: n for n, symbol in enumerate(self._symbols)})

    def split(self, text: str) -> list[str]:
        return [
            self._symbols[number] if number >= 0 else unknown_character(number)
            for number in self._splitter.numbers(text)
        ]
