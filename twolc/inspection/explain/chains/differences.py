"""Where two strings of symbols differ, and how much."""

from collections.abc import Sequence
from difflib import SequenceMatcher
from typing import NamedTuple
from unicodedata import category

from twolc.inspection.explain.chains.languages import String, text_of
from twolc.inspection.explain.model import legible

_SAME_CATEGORY, _ANOTHER_CATEGORY = 0.8, 0.2


class Change(NamedTuple):
    """`old` stands at `start` in the first string, and `new` at `new_start` in the second."""

    start: int
    old: String
    new_start: int
    new: String

    @property
    def end(self) -> int:
        return self.start + len(self.old)

    @property
    def new_end(self) -> int:
        return self.new_start + len(self.new)

    def undone_in(self, second: String) -> String:
        return second[: self.new_start] + self.old + second[self.new_end :]

    @property
    def done(self) -> str:
        """To follow the name of what made it."""
        if not self.old:
            return f"inserts {written(self.new)}"
        if not self.new:
            return f"deletes {written(self.old)}"
        return f"changes {written(self.old)} to {written(self.new)}"

    @property
    def to_do(self) -> str:
        """To follow "does not"."""
        verb, _, rest = self.done.partition(" ")
        return f"{verb.removesuffix('s')} {rest}"


def changes(first: String, second: String) -> list[Change]:
    """The stretches in which they differ, by an alignment with the fewest edits."""
    table = _distances(first, second)
    found: list[Change] = []
    i, j = len(first), len(second)
    while i or j:
        end, new_end = i, j
        while (i or j) and not (i and j and first[i - 1] == second[j - 1]):
            if i and table[i][j] == table[i - 1][j] + 1:
                i -= 1
            elif j and table[i][j] == table[i][j - 1] + 1:
                j -= 1
            else:
                i, j = i - 1, j - 1
        if (i, j) == (end, new_end):
            i, j = i - 1, j - 1
        else:
            found.append(Change(i, first[i:end], j, second[j:new_end]))
    return found[::-1]


def distance(first: Sequence[str], second: Sequence[str]) -> int:
    """The fewest symbols to put in, take out or change."""
    return _distances(first, second)[-1][-1]


def likeness(first: str, second: str) -> float:
    """From 0 for texts with nothing in common, to 1."""
    return SequenceMatcher(None, first, second).ratio()


def kinship(first: str, second: str) -> float:
    """The `likeness` of two symbols, in which two brackets or two signs are alike too."""
    if len(first) == len(second) == 1:
        return _SAME_CATEGORY if category(first) == category(second) else _ANOTHER_CATEGORY
    return likeness(first, second)


def shared_beginning(first: Sequence[str], second: Sequence[str]) -> int:
    pairs = enumerate(zip(first, second, strict=False))
    return next((at for at, (a, b) in pairs if a != b), min(len(first), len(second)))


def written(symbols: String) -> str:
    """For a sentence. Flags are shown only if there is nothing else."""
    return legible(text_of(symbols) or "".join(symbols))


def _distances(first: Sequence[str], second: Sequence[str]) -> list[list[int]]:
    """Between each beginning of the one and each beginning of the other."""
    table = [list(range(len(second) + 1))]
    for i, symbol in enumerate(first, 1):
        above, row = table[-1], [i]
        for j, other in enumerate(second, 1):
            row.append(min(above[j] + 1, row[-1] + 1, above[j - 1] + (symbol != other)))
        table.append(row)
    return table
