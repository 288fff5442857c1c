"""Finds which automata of two grammars do the same job.

Equal automata go together, and then those of the same name. Each of the rest joins the automaton
of the other side that is most like it. That is a guess, but it only chooses what is compared
with what: the comparison itself is exact.
"""

from collections import defaultdict
from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

from twolc.automata import algebra
from twolc.automata.dense import AND_NOT
from twolc.automata.dfa import DEAD, START, Dfa
from twolc.rules.grammar import Automaton

_PROBES = 200
"""How many of an automaton's first moves are tried on the others."""


class Member(NamedTuple):
    """`dfa` is the automaton in canonical form, over the pairs that both sides have.

    Members sort by `side`, and then by their `number` in it.
    """

    side: int
    number: int
    automaton: Automaton
    dfa: Dfa


def group(members: Sequence[Member], everything: Dfa) -> list[list[Member]]:
    """`everything` accepts all strings of the shared pairs: groups that do no more are left out."""
    by_language: dict[Dfa, list[Member]] = defaultdict(list)
    for member in members:
        by_language[member.dfa].append(member)
    equal = {dfa: each for dfa, each in by_language.items() if _both(each) and dfa != everything}
    rest = [member for member in members if member.dfa not in equal]

    by_name: dict[str, list[int]] = defaultdict(list)
    for index, member in enumerate(rest):
        for name in {member.automaton.title.name, str(member.automaton.title)}:
            by_name[name].append(index)
    links = [each for each in by_name.values() if _both([rest[index] for index in each])]
    named = {index for each in links for index in each}
    likeness = _Likeness(everything)
    for index, member in enumerate(rest):
        if index not in named:
            scores = {index: (False, 0.0)} | {
                place: likeness.of(member.dfa, other.dfa)
                for place, other in enumerate(rest)
                if other.side != member.side
            }
            links.append([index, max(scores, key=scores.__getitem__)])
    groups = [[rest[index] for index in each] for each in _components(links)]
    return [*equal.values(), *(g for g in groups if any(each.dfa != everything for each in g))]


def _both(members: Sequence[Member]) -> bool:
    return len({member.side for member in members}) == 2


def _components(links: list[list[int]]) -> list[list[int]]:
    joined: dict[int, frozenset[int]] = {}
    for link in links:
        component = frozenset(link).union(*(joined.get(index, ()) for index in link))
        joined.update(dict.fromkeys(component, component))
    return sorted(map(sorted, set(joined.values())))


class _Likeness:
    """Tries the shortest strings that one automaton rejects on another."""

    def __init__(self, everything: Dfa) -> None:
        self.pairs = [pair for pair in range(everything.symbols) if everything.accepts([pair])]
        self.probes = cache(self._probes)

    def of(self, dfa: Dfa, other: Dfa) -> tuple[bool, float]:
        """Whether `other` rejects all that `dfa` does, and how far they fail in the same places."""
        rejects_all, share = self._agreement(dfa, other)
        implies = rejects_all and algebra.shortest(other, dfa, AND_NOT) is None
        return implies, share + self._agreement(other, dfa)[1]

    def _agreement(self, dfa: Dfa, other: Dfa) -> tuple[bool, float]:
        states = {START: START}
        tried = rejected = alike = 0
        for source, pair, target in self.probes(dfa):
            states[target] = after = other.step(states[source], pair)
            if not dfa.finals[target]:
                tried += 1
                rejected += not other.finals[after]
                in_step = states[source] != DEAD and (after == DEAD) == (target == DEAD)
                alike += in_step and not other.finals[after]
        return 0 < tried == rejected, alike / max(tried, 1)

    def _probes(self, dfa: Dfa) -> list[tuple[int, int, int]]:
        """Source, pair and target of the moves that first reach a state, or that fail."""
        pairs = sorted({dfa.columns[pair]: pair for pair in reversed(self.pairs)}.values())
        reached, moves = {START}, []
        for state in dfa.states:
            for pair in pairs:
                if (target := dfa.step(state, pair)) == DEAD or target not in reached:
                    reached.add(target)
                    moves.append((state, pair, target))
            if len(moves) > _PROBES:
                break
        return moves
