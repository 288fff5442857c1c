"""Guesses which way through the lexicon a word with no analysis was meant to take.

Each search raises `TooLarge` if it grows far beyond the usual. That happens where an entry takes
any string for a stem, and there a near miss would say nothing about the word.
"""

from collections.abc import Iterator
from functools import cache

from twolc import limits
from twolc.inspection.explain import search
from twolc.inspection.explain.chains.blame import Blame
from twolc.inspection.explain.chains.languages import Guide, Language, text_of
from twolc.inspection.explain.chains.pairs import surfaces
from twolc.inspection.explain.chains.routes import Move, Place, Route, Start, Walk
from twolc.inspection.explain.chains.stages import Realised, Side
from twolc.rules.alphabet import Alphabet
from twolc.rules.grammar import Grammar
from twolc.transducers.symbols import NULL
from twolc.transducers.transducer import Transducer

_ROUTES_KEPT, _ROUTES_SIFTED, _EFFORT = 6, 200, 12_000
_MOST_SOUND_STEPS = 6_000
"""Of paths that break no rule. A word of Kven, with its compounds, takes up to 3,000."""
_MOST_STATES = 200_000
"""Of the composition that finds the misspellings which the lexicon gives."""

_Node = tuple[int, Place, int]
"""How many symbols the rules have given, a place in the lexicon, and a state of what is wanted."""


class _ThroughRules:
    """The paths through a lexicon, with every string of feasible pairs that leads to the word."""

    def __init__(self, walk: Walk, alphabet: Alphabet, wanted: Language, length: int) -> None:
        self.start, self.length = (0, walk.origins[0], wanted.start), length
        self.moves_made: list[Move] = []
        """The `label` of a move of the search is an index here, or -1 for an insertion."""
        self._walk, self._wanted = walk, wanted
        self._surfaces = cache(
            lambda symbol, state: list(surfaces(alphabet, symbol, wanted, state))
        )

    def moves(self, node: _Node) -> Iterator[search.Move]:
        read, place, state = node
        for label, after in self._walk.moves(place):
            options = [(None, state)] if label.lower == NULL else self._surfaces(label.lower, state)
            for pair, target in options:
                self.moves_made.append(Move(label, after.state))
                further = read + bool(pair and pair.surface.isalnum())
                node = min(further, self.length), after, target
                yield search.Move(node, pair, label=len(self.moves_made) - 1)
        for pair, target in self._surfaces(NULL, state):
            yield search.Move((read, place, target), pair, label=-1)

    def is_end(self, node: _Node) -> bool:
        _, place, state = node
        return self._walk.is_end(place) and self._wanted.is_final(state)


def blocked_by_one_rule(
    start: Start, upper: Guide, below: Side, blame: Blame, word: str
) -> list[Route]:
    """Those that one rule keeps from the word, if two-level rules come first."""
    if not below.stages or not isinstance(below.stages[0].link, Grammar):
        return []
    rules, wanted = blame.two_level(below.stages[0]), below.wanted_after(1)
    lattice = _ThroughRules(Walk(start, upper), rules.alphabet, wanted, len(word))
    found = rules.searcher.search(lattice, 1, effort=_EFFORT, most_sound_steps=_MOST_SOUND_STEPS)
    routes = [
        Route([lattice.moves_made[move.label] for move in path.moves if move.label >= 0])
        for path in found.paths
    ]
    return _plainest(start, routes)


def one_letter_off(
    start: Start, upper: Guide, realised: Realised, misspellings: Transducer
) -> list[Route]:
    """Those that give one of the word's misspellings."""
    with limits.limited(build_states=min(_MOST_STATES, limits.current().build_states)):
        lower = realised.giving(misspellings)
    return _plainest(start, Walk(start, upper, lower).routes(_ROUTES_SIFTED))


def _plainest(start: Start, routes: list[Route]) -> list[Route]:
    """Those with the fewest stems: a long enough compound of short ones comes near any word."""

    def stems(route: Route) -> int:
        return sum(text_of(leg.upper)[:1].isalpha() for leg in start.legs(route))

    distinct = list({route.lower: route for route in reversed(routes)}.values())[::-1]
    return [route for route in sorted(distinct, key=stems) if stems(route) <= 2][:_ROUTES_KEPT]
