"""Numbers of analyses, which may be infinite."""

import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple

Count = int | float
"""A whole number of any size, or INFINITE."""
INFINITE = math.inf


class Counts(NamedTuple):
    """Analyses that only lost forms, that only gained some, and that did both."""

    lost: Count = 0
    gained: Count = 0
    changed: Count = 0

    @property
    def total(self) -> Count:
        return sum_of(self)


def sum_of(counts: Sequence[Count]) -> Count:
    """An integer may be too large to add to a float."""
    return INFINITE if INFINITE in counts else sum(counts)


def added(many: Iterable[Counts]) -> Counts:
    return Counts(*map(sum_of, zip(*many, strict=True)))


def times(ways: Count, counts: Counts) -> Counts:
    def product(count: Count) -> Count:
        if not count:
            return 0
        return INFINITE if INFINITE in (ways, count) else ways * count

    return counts if ways == 1 else Counts(*map(product, counts))
