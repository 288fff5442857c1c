"""What a label means when its machine meets one that knows other symbols.

A wildcard stands for the symbols that its own machine does not know. So before two machines are
combined, each wildcard must be spelt out for the symbols that only the other one knows. All of
that happens here, on labels: no graph is ever rewritten for it.
"""

from collections.abc import Collection, Iterable, Set

from twolc.transducers.symbols import BOUNDARY, NULL, OTHER, UNKNOWN, WILDCARDS
from twolc.transducers.transducer import EMPTY_MOVE, Label


class LabelTable(dict[Label, int]):
    """Numbers labels as they are looked up. The empty move is 0."""

    def __init__(self) -> None:
        super().__init__({EMPTY_MOVE: 0})

    def __missing__(self, label: Label) -> int:
        number = self[label] = len(self)
        return number


def is_empty(label: Label) -> bool:
    """Whether it has no symbol on either side. It may still have a weight."""
    return label.upper == label.lower == NULL


def has_wildcard(label: Label) -> bool:
    return label.upper in WILDCARDS or label.lower in WILDCARDS


def is_copy(label: Label) -> bool:
    """Whether it has the same on both sides, as every label of a language does."""
    return label.upper == label.lower and label.upper != UNKNOWN


def symbols_of(labels: Iterable[Label]) -> frozenset[str]:
    sides = {side for label in labels for side in (label.upper, label.lower)}
    return frozenset(sides - WILDCARDS - {NULL})


def news(symbols: Set[str], known: Set[str]) -> list[str]:
    """Those of `symbols` that the wildcards stand for in a machine that knows only `known`."""
    return sorted(symbols - known - {BOUNDARY})


def widened(label: Label, new: Collection[str]) -> list[Label]:
    """The labels that together mean the same as `label`, once its machine knows `new` too."""
    upper, lower, weight = label.upper, label.lower, label.weight
    if upper == OTHER:
        return [label, *(Label(symbol, symbol, weight) for symbol in new)]
    if upper != UNKNOWN and lower != UNKNOWN:
        return [label]
    uppers = [upper, *new] if upper == UNKNOWN else [upper]
    lowers = [lower, *new] if lower == UNKNOWN else [lower]
    return [
        Label(above, below, weight)
        for above in uppers
        for below in lowers
        if above != below or above == UNKNOWN
    ]


def narrowed(label: Label, known: Set[str]) -> tuple[str, str]:
    """The two sides of `label`, as a machine that knows only `known` would have them."""
    upper, lower = (side if knows(known, side) else UNKNOWN for side in (label.upper, label.lower))
    if upper == UNKNOWN and is_copy(label):
        return OTHER, OTHER
    return upper, lower


def knows(known: Set[str], symbol: str) -> bool:
    """Whether a machine that knows `known` reads `symbol` as itself, not as a wildcard."""
    return symbol in known or symbol in (NULL, BOUNDARY)


def chained(first: Label, second: Label, new: Collection[str]) -> list[Label]:
    """What `second` makes of the lower side of `first`, under the upper side of `first`.

    `second` must be able to read that symbol. `new` are the symbols that only the machine of
    `first` knows, and `first` has been widened already.
    """
    weight = first.weight + second.weight
    if second.upper == OTHER:
        return [Label(first.upper, first.lower, weight) if second.weight else first]
    upper = UNKNOWN if first.upper == OTHER else first.upper
    if second.lower != UNKNOWN:
        return [Label(upper, second.lower, weight)]
    lowers = [symbol for symbol in (UNKNOWN, *new) if symbol != first.lower or symbol == UNKNOWN]
    found = [Label(upper, lower, weight) for lower in lowers]
    if first.upper == UNKNOWN:  # changed twice, it may end as it began
        found.append(Label(OTHER, OTHER, weight))
    return found
