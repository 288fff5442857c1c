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
        for spelling, number in numbers.items():
            self.add(spelling, number)

    def add(self, spelling: str, number: cython.int) -> None:
        node: cython.int = -1
        for character in spelling:
            node = self.branches.number(node + 1, ord(character))
            self.ends.pad(node + 1, -1)
        if node >= 0:
            self.ends.at[node] = number

    def split(self, text: str, found: Ints) -> cython.int:
        """Put the symbols of `text` in `found`, and say how many are unknown."""
        length: cython.int = len(text)
        start: cython.int = 0
        unknown: cython.int = 0
        found.size = 0
        while start < length:
            symbol: cython.int = -1 - ord(text[start])
            node: cython.int = -1
            end: cython.int = start + 1
            for position in range(start, length):
                node = self.branches.find(node + 1, ord(text[position]))
                if node < 0:
                    break
                if self.ends.at[node] >= 0:
                    symbol, end = self.ends.at[node], position + 1
            found.push(symbol)
            unknown += symbol < 0
            start = end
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
