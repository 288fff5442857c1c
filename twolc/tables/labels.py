"""Column labels: which pairs one matches, and which column a pair goes to (section 4.2.2)."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from twolc.automata.algebra import members
from twolc.rules.alphabet import Alphabet, shown


class Side(NamedTuple):
    """A symbol, or the name of a set."""

    name: str
    is_set: bool = False

    def __str__(self) -> str:
        return self.name if self.is_set else shown(self.name)


ANY = Side("=", True)

RANKS = 4
"""How many values `Label.rank` has."""


class Label(NamedTuple):
    lexical: Side
    surface: Side

    @property
    def rank(self) -> int:
        """Lower wins: a concrete pair, symbol over set, set over symbol, set over set."""
        return 2 * self.lexical.is_set + self.surface.is_set

    def __str__(self) -> str:
        alike = self.lexical == self.surface != ANY
        return str(self.lexical) if alike else f"{self.lexical}:{self.surface}"


DEFAULT = Label(ANY, ANY)


class Matcher:
    """Finds the pairs of labels. `sets` may be added to."""

    def __init__(self, alphabet: Alphabet, sets: Mapping[str, Sequence[str]]) -> None:
        self.alphabet = alphabet
        self.sets = dict(sets)
        self._sides: dict[Side, tuple[int, int]] = {ANY: (alphabet.all, alphabet.all)}

    def pairs(self, label: Label) -> int:
        above, _ = self.side(label.lexical)
        _, below = self.side(label.surface)
        return above & below

    def side(self, side: Side) -> tuple[int, int]:
        """The pairs that have this as their lexical side, and as their surface side."""
        if side not in self._sides:
            symbols = self.sets[side.name] if side.is_set else [side.name]
            self._sides[side] = (
                self.alphabet.with_lexical(symbols),
                self.alphabet.with_surface(symbols),
            )
        return self._sides[side]

    def align(self, labels: Sequence[Label], ranks: Sequence[int]) -> list[int | None]:
        """Each pair's column: of those that match it, the leftmost of the lowest rank."""
        columns: list[int | None] = [None] * len(self.alphabet)
        left = self.alphabet.all
        for column in sorted(range(len(labels)), key=ranks.__getitem__):
            taken = self.pairs(labels[column]) & left
            left &= ~taken
            for pair in members(taken):
                columns[pair] = column
        return columns
