"""Cuts text into symbols by longest match."""

from __future__ import annotations

from collections.abc import Iterable, Mapping

import cython

from twolc.automata.store import Ints, Pairs


class Splitter:
    """A letter tree of spellings. A character c that begins none comes out as `-1 - ord(c)`."""

    def __init__(self, numbers: Mapping[str, int]) -> None:
        self.branches = Pairs()
        self.ends = Ints()
        self.forks = Ints()  # for each node, whether it has branches
        self.firsts = Ints()  # the root's branches again, by character: nearly all that are taken
        for spelling, number in numbers.items():
            self.add(spelling, number)

    def add(self, spelling: str, number: cython.int) -> None:
        node: cython.int = -1
        for character in spelling:
            parent, node = node, self.branches.number(node + 1, ord(character))
            self.ends.pad(node + 1, -1)
            self.forks.pad(node + 1, 0)
            if parent >= 0:
                self.forks.at[parent] = 1
            else:
                self.firsts.pad(ord(character) + 1, -1)
                self.firsts.at[ord(character)] = node
        if node >= 0:
            self.ends.at[node] = number

    def split(self, text: str, found: Ints) -> cython.int:
        """Put the symbols of `text` in `found`, and say how many are unknown."""
        length: cython.int = len(text)
        start: cython.int = 0
        unknown: cython.int = 0
        count: cython.int = 0
        position: cython.int
        found.reserve(length)
        while start < length:
            code: cython.int = ord(text[start])
            node: cython.int = self.firsts.at[code] if code < self.firsts.size else -1
            symbol: cython.int = -1 - code
            start = position = start + 1
            while node >= 0:
                if self.ends.at[node] >= 0:
                    symbol, start = self.ends.at[node], position
                if position == length or not self.forks.at[node]:
                    break
                node = self.branches.find(node + 1, ord(text[position]))
                position += 1
            found.at[count] = symbol
            count += 1
            unknown += symbol < 0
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
        return [self._symbols[n] if n >= 0 else chr(-1 - n) for n in self._splitter.numbers(text)]
