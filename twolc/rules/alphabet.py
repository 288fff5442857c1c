"""The feasible pairs of a grammar. A set of pairs is a bit mask over their numbers."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

from twolc.transducers.symbols import NULL, OTHER

_SHOWN = {NULL: "0", OTHER: "?", "0": "%0", "?": "%?"}


class Pair(NamedTuple):
    lexical: str
    surface: str

    def __str__(self) -> str:
        lexical, surface = shown(self.lexical), shown(self.surface)
        return lexical if lexical == surface else f"{lexical}:{surface}"


def shown(symbol: str) -> str:
    """A symbol as messages print it."""
    return _SHOWN.get(symbol, symbol.replace(" ", "% "))


class Alphabet:
    """Pairs are numbered from 0. The number after the last stands for an edge of the word.

    The edge occurs in expressions only: compiled automata read bare words. `symbols` holds
    every symbol that the grammar knows, with a pair or without, and `sets` its named sets.
    """

    def __init__(
        self,
        pairs: Iterable[Pair],
        symbols: Iterable[str] = (),
        sets: Mapping[str, tuple[str, ...]] | None = None,
    ) -> None:
        self.pairs = list(dict.fromkeys(pairs))
        self.numbers = {pair: number for number, pair in enumerate(self.pairs)}
        written = [*symbols, *(side for pair in self.pairs for side in pair)]
        known = dict.fromkeys(symbol for symbol in written if symbol not in (NULL, OTHER))
        self.symbols = known.keys()  # a set that keeps its order
        self.sets = dict(sets or {})
        self.edge = 1 << len(self.pairs)
        self.all = self.edge - 1
        self._lexical: dict[str, int] = {}
        self._surface: dict[str, int] = {}
        for number, (lexical, surface) in enumerate(self.pairs):
            self._lexical[lexical] = self._lexical.get(lexical, 0) | (1 << number)
            self._surface[surface] = self._surface.get(surface, 0) | (1 << number)

    def __len__(self) -> int:
        return len(self.pairs)

    def __reduce__(self) -> tuple[type["Alphabet"], tuple[object, ...]]:
        return Alphabet, (self.pairs, list(self.symbols), self.sets)

    def with_lexical(self, symbols: Iterable[str]) -> int:
        """The pairs that have one of `symbols` on the lexical side."""
        return sum(self._lexical.get(symbol, 0) for symbol in set(symbols))

    def with_surface(self, symbols: Iterable[str]) -> int:
        return sum(self._surface.get(symbol, 0) for symbol in set(symbols))

    def by_lexical(self) -> Mapping[str, int]:
        """The realisations of each lexical symbol."""
        return self._lexical

    def number_of(self, pair: Pair) -> int | None:
        """The pair that rules take `pair` for: itself, the pair of unknown symbols, or none."""
        if pair.lexical == pair.surface and pair.lexical not in self.symbols:
            return self.numbers.get(Pair(OTHER, OTHER))
        return self.numbers.get(pair)

    def spell(self, numbers: Iterable[int]) -> str:
        """A string of pairs as messages print it."""
        return " ".join(str(self.pairs[n]) if n < len(self) else ".#." for n in numbers)
