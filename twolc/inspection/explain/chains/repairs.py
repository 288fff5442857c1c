"""A change of one entry, and the lexicon as it would be after it, with nothing compiled afresh."""

from itertools import zip_longest
from typing import NamedTuple

from twolc.inspection.explain.chains.languages import String
from twolc.inspection.explain.chains.routes import Leg, Start
from twolc.transducers.symbols import NULL
from twolc.transducers.transducer import EMPTY_MOVE, Label

_FIRST_NEW_STATE = 1 << 31
"""Beyond those of any lexicon."""


class Repair(NamedTuple):
    """What the entry of `leg` should have. What is None stays as it is."""

    leg: Leg
    upper: String | None = None
    lower: String | None = None
    continuation: str | None = None


def repaired(start: Start, repair: Repair) -> Start:
    """The old entry loses its last arc, and the new one is a chain of states of its own.

    The result is for walks only: it cannot tell the entries of a route.
    """
    leg = repair.leg
    assert leg.last_arc, "only an entry of a letter tree can be repaired"
    upper = leg.upper if repair.upper is None else repair.upper
    lower = leg.lower if repair.lower is None else repair.lower
    last_state, old_target = leg.last_arc
    target = start.roots.index(repair.continuation) if repair.continuation else old_target

    labels = [*(Label(*pair) for pair in zip_longest(upper, lower, fillvalue=NULL)), EMPTY_MOVE]
    between = range(_FIRST_NEW_STATE, _FIRST_NEW_STATE + len(labels) - 1)
    sources, targets = [start.roots.index(leg.name), *between], [*between, target]
    numbered = enumerate(targets, len(start.transducer.labels))
    new_arcs = dict(zip(sources, numbered, strict=True))

    def arcs_of(state: int) -> tuple[bool, list[tuple[int, int]]]:
        is_final, arcs = (False, []) if state in between else start.arcs_of(state)
        if state == last_state:
            arcs = [(label, after) for label, after in arcs if after != old_target]
        return is_final, [*arcs, new_arcs[state]] if state in new_arcs else arcs

    return start.with_arcs({last_state, *sources}, arcs_of, labels)
