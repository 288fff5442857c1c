"""How well a context fits a place in a word: what it matched, or what kept it from matching.

Each side is read outwards from the centre. One that fails is given the fewest edits of the word
that would make it match, and among those the ones that leave most of it matching as it is. The
edit nearest to the centre is what the grammar writer is told.
"""

from collections.abc import Iterator, Sequence
from functools import cache, reduce
from operator import or_
from typing import NamedTuple

from twolc.automata.dfa import DEAD, START
from twolc.rules.elementary import Context
from twolc.rules.expressions import Expr, Op
from twolc.rules.languages import Languages

_REACH = 40
"""How many pairs from the centre a near miss is looked for."""

_MOST_EDITS = 8

_Seen = tuple[tuple[int, int], ...]
"""What a side reads: each position, going outwards, with its pair."""


class Fit(NamedTuple):
    """One side of a context, held against the framed word. It matches if there are no `edits`.

    `at` is then the last position that it covers, or None. Otherwise `at` is where it fails:
    for want of one of the pairs in `wanted`, or just because the pair there `is_in_the_way`.
    `is_negated` is for a side that is not to match, and does, up to `at`.
    """

    edits: int
    matched: int
    at: int | None
    wanted: int = 0
    is_in_the_way: bool = False
    is_negated: bool = False


class Match(NamedTuple):
    context: Context
    left: Fit
    right: Fit

    @property
    def holds(self) -> bool:
        return not self.edits

    @property
    def edits(self) -> int:
        return self.left.edits + self.right.edits

    @property
    def matched(self) -> int:
        return self.left.matched + self.right.matched


class _Outward(NamedTuple):
    """A side's automaton in the direction of reading. Arcs are masks of pairs, with targets."""

    starts: list[int]
    arcs: list[list[tuple[int, int]]]
    ends: set[int]


class Matcher:
    """Matches contexts around `word[start:end]`. The word has an edge at either end."""

    def __init__(self, languages: Languages) -> None:
        self._languages = languages
        self._outward = cache(self._turn_outward)
        self._side = cache(self._fit)

    def match(
        self, context: Context, skipped: int, word: Sequence[int], start: int, end: int
    ) -> Match:
        before, after = _around(skipped, word, start, end)
        left, right = (
            self._side(context.left, True, before),
            self._side(context.right, False, after),
        )
        return Match(context, left, right)

    def holds(
        self, context: Context, skipped: int, word: Sequence[int], start: int, end: int
    ) -> bool:
        """Whether it matches, with no time spent on near misses."""
        before, after = _around(skipped, word, start, end)
        sides = (context.left, True, before), (context.right, False, after)
        return not any(self._exact(*side).edits for side in sides)

    def _fit(self, side: Expr, is_left: bool, seen: _Seen) -> Fit:
        fit = self._exact(side, is_left, seen)
        if fit.edits and not fit.is_negated:
            return _nearest(self._outward(side, is_left), seen[:_REACH], is_left)
        return fit

    def _exact(self, side: Expr, is_left: bool, seen: _Seen) -> Fit:
        """The shortest match, or else a bare failure."""
        if side.op is Op.ABSENT:
            fit = self._exact(side.operands[0], is_left, seen)
            return Fit(0, 0, None) if fit.edits else Fit(1, 0, fit.at, is_negated=True)
        automaton = self._outward(side, is_left)
        states, length = set(automaton.starts), 0
        while states and states.isdisjoint(automaton.ends) and length < len(seen):
            pair = seen[length][1]
            states = {to for s in states for mask, to in automaton.arcs[s] if mask >> pair & 1}
            length += 1
        if states.isdisjoint(automaton.ends):
            return Fit(1, 0, None)
        return Fit(0, length, seen[length - 1][0] if length else None)

    def _turn_outward(self, side: Expr, is_left: bool) -> _Outward:
        dfa = self._languages.of(side)
        classes = dfa.classes()
        arcs: list[dict[int, int]] = [{} for _ in dfa.finals]
        for state in dfa.states:
            for mask, target in zip(classes, dfa.row(state), strict=True):
                if target != DEAD:
                    near, far = (target, state) if is_left else (state, target)
                    arcs[near][far] = arcs[near].get(far, 0) | mask
        finals = [state for state in dfa.states if dfa.finals[state]]
        starts, ends = (finals, [START]) if is_left else ([START], finals)
        return _Outward(starts, [[(m, to) for to, m in each.items()] for each in arcs], set(ends))


def _around(skipped: int, word: Sequence[int], start: int, end: int) -> Iterator[_Seen]:
    for positions in range(start - 1, -1, -1), range(end, len(word)):
        yield tuple((at, word[at]) for at in positions if not skipped >> word[at] & 1)


def _nearest(automaton: _Outward, seen: _Seen, is_left: bool) -> Fit:
    @cache
    def best(index: int, state: int, edits: int) -> Fit | None:
        """The best way to finish from here with at most so many edits."""
        if state in automaton.ends:
            return Fit(0, 0, None)
        at, pair = seen[index] if index < len(seen) else (None, None)
        options = []
        for mask, target in automaton.arcs[state]:
            if pair is not None and mask >> pair & 1 and (rest := best(index + 1, target, edits)):
                options.append(rest._replace(matched=rest.matched + (target != state)))
            for step in range(1 + (pair is not None)) if edits and target != state else ():
                if rest := best(index + step, target, edits - 1):
                    options.append(Fit(rest.edits + 1, rest.matched, at, mask))
        if edits and index + 1 < len(seen) and (rest := best(index + 1, state, edits - 1)):
            needed = reduce(or_, (mask for mask, to in automaton.arcs[state] if to != state), 0)
            options.append(Fit(rest.edits + 1, rest.matched, at, needed, True))
        return _merged(options, is_left)

    for edits in range(1, _MOST_EDITS + 1):
        starts = (best(0, state, edits) for state in automaton.starts)
        if fit := _merged([each for each in starts if each], is_left):
            return fit
    return Fit(_MOST_EDITS + 1, 0, None)


def _merged(options: list[Fit], is_left: bool) -> Fit | None:
    """The best, which of equals fails furthest out, with all that would mend it there."""

    def rank(fit: Fit) -> tuple[int, int, float]:
        inwards = -float("inf") if fit.at is None else fit.at if is_left else -fit.at
        return fit.edits, -fit.matched, inwards

    if not options:
        return None
    first, wanted = min(options, key=rank), 0
    for option in options:
        wanted |= option.wanted if (option.edits, option.at) == (first.edits, first.at) else 0
    return first._replace(wanted=wanted)
