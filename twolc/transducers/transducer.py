"""A transducer: a graph whose labels each pair an upper symbol with a lower one."""

from typing import NamedTuple

from twolc.automata.graph import Arcs
from twolc.transducers.symbols import NULL


class Label(NamedTuple):
    upper: str
    lower: str
    weight: float = 0.0
    apart: bool = False


EMPTY_MOVE = Label(NULL, NULL)

APART = Label(NULL, NULL, apart=True)
"""An empty move that determinising keeps. It leads into regular-expression entries: merged with
a letter tree, `[a-z]+` would give every node of the tree an arc for every letter."""


class Transducer(NamedTuple):
    """`labels[0]` is the empty move. OTHER stands for any symbol that is not in `symbols`.

    `has_notes` is set where the upper side is that of a 1983 lexicon.
    """

    graph: Arcs
    labels: list[Label]
    symbols: frozenset[str]
    has_notes: bool = False
