"""A transducer: a graph whose labels each pair an upper symbol with a lower one."""

from typing import NamedTuple

from twolc.automata.graph import Arcs
from twolc.transducers.symbols import NULL


class Label(NamedTuple):
    """In a lexicon or an analyser, `upper` is on the side of analyses and `lower` on that of word
    forms. Either may be one of the special symbols of `symbols.py`. `apart` is only for `APART`.
    """

    upper: str
    lower: str
    weight: float = 0.0
    apart: bool = False


EMPTY_MOVE = Label(NULL, NULL)

APART = Label(NULL, NULL, apart=True)
"""An empty move that determinising keeps. It leads into regular-expression entries: merged with
a letter tree, `[a-z]+` would give every node of the tree an arc for every letter."""


class Transducer(NamedTuple):
    """An arc of `graph` with the number n stands for `labels[n]`. `labels[0]` is the empty move.

    `symbols` are those that the transducer knows. The wildcards stand for any that is not there.
    `has_notes` is set where the upper side is that of a lexicon in the format of 1983, whose
    entries have words of information, or *notes*, in place of tags.
    """

    graph: Arcs
    labels: list[Label]
    symbols: frozenset[str]
    has_notes: bool = False
