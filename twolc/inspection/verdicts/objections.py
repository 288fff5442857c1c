"""Which rules reject a string of pairs, and where in it."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

from twolc.automata import algebra
from twolc.automata.dfa import DEAD, START
from twolc.diagnostics import Span
from twolc.rules.elementary import Arrow, Elementary
from twolc.rules.grammar import Automaton, Constraint, Grammar
from twolc.rules.languages import Languages


class Objection(NamedTuple):
    """The pairs from `start` up to `end` are not allowed; the two are equal for a gap.

    A compiled rule gives the `constraint` that bans them. A table has none: for it, they are
    the pair that `state` has no move for, or the end of the word if `state` is not final.
    """

    automaton: Automaton
    start: int
    end: int
    constraint: Constraint | None = None
    state: int = START

    @property
    def rules(self) -> list[tuple[str, Span | None]]:
        """The name and place of each rule behind it: several where `=>` rules are pooled."""
        if self.constraint is None:
            return [(self.automaton.title.name, self.automaton.span)]
        return list(dict.fromkeys(part.rule for part in self.constraint.parts))


class Judge:
    def __init__(self, grammar: Grammar) -> None:
        self.grammar = grammar

    @cached_property
    def languages(self) -> Languages:
        return Languages(self.grammar.alphabet)

    @cached_property
    def _banning(self) -> dict[int, list[tuple[Automaton, Constraint]]]:
        """For each pair, the constraints that ban it somewhere."""
        found: dict[int, list[tuple[Automaton, Constraint]]] = {}
        for automaton in self.grammar.automata:
            for constraint in automaton.constraints:
                for pair in algebra.members(constraint.parts[0].banned.mask):
                    found.setdefault(pair, []).append((automaton, constraint))
        return found

    def objections(self, pairs: Sequence[int]) -> list[Objection]:
        """All of them, in the order of the word. There is none if the grammar accepts it."""
        found: list[Objection] = []
        for automaton in self.grammar.automata:
            if not automaton.dfa.accepts(pairs):
                found += self._of_rules(automaton, pairs) or [_of_table(automaton, pairs)]
        return sorted(found, key=lambda objection: objection.start)

    def objections_at(self, pairs: Sequence[int], position: int) -> list[Objection]:
        """Those that compiled rules have to one pair. This is far quicker than finding all."""
        place = self._place(pairs, position)
        return [
            Objection(automaton, position, position + 1, constraint)
            for automaton, constraint in self._banning.get(pairs[position], ())
            if constraint.places.accepts(place)
        ]

    def in_force(self, pairs: Sequence[int], position: int) -> Iterator[tuple[Elementary, ...]]:
        """The parts of each constraint whose environment holds around a pair, whatever it is."""
        place = self._place(pairs, position)
        for constraint in (each for a in self.grammar.automata for each in a.constraints):
            if constraint.places.accepts(place) != (constraint.parts[0].arrow is Arrow.RESTRICT):
                yield constraint.parts

    def reason(self, objection: Objection, pairs: Sequence[int]) -> str:
        """What is wrong, to follow the name of the rule."""
        automaton, constraint = objection.automaton, objection.constraint
        start, end, state = objection.start, objection.end, objection.state
        spell = self.grammar.alphabet.spell
        found = spell(pairs[start:end])
        if constraint is None:
            if start == end:
                return f"ends in state {state}, which is not final"
            column = automaton.dfa.columns[pairs[start]]
            label = "".join(
                f" ({':'.join(each)})" for each in automaton.labels[column : column + 1]
            )
            return f"has no move from state {state} for {found}, column {column + 1}{label}"
        rule = constraint.parts[0]
        if rule.arrow is Arrow.RESTRICT:
            return f"allows {found or 'this'} only in other contexts (=>)"
        wanted = spell(algebra.members(rule.centre.mask)).replace(" ", " or ")
        if rule.arrow is Arrow.PROHIBIT or not wanted:
            return f"forbids {found or 'this'} here ({rule.arrow.value})"
        return f"requires {wanted} here{f', not {found}' if found else ''} (<=)"

    def _place(self, pairs: Sequence[int], position: int) -> list[int]:
        edge = len(self.grammar.alphabet)
        return [edge, *pairs[:position], self.languages.marker, *pairs[position + 1 :], edge]

    def _of_rules(self, automaton: Automaton, pairs: Sequence[int]) -> list[Objection]:
        edge = len(self.grammar.alphabet)
        return [
            Objection(automaton, _unframed(start, pairs), _unframed(end, pairs), constraint)
            for constraint in automaton.constraints
            for start, end in self._breaches(constraint, [edge, *pairs, edge])
        ]

    def _breaches(self, constraint: Constraint, word: list[int]) -> Iterator[tuple[int, int]]:
        places, banned = constraint.places, self.languages.banned(constraint.parts[0])
        before = START
        for start in range(len(word) + 1):
            marked, inside = places.step(before, self.languages.marker), START
            for end in range(start, len(word) + 1):
                if banned.finals[inside] and places.finals[places.run(word[end:], marked)]:
                    yield start, end
                    break
                if end == len(word) or (inside := banned.step(inside, word[end])) == DEAD:
                    break
            before = places.run(word[start : start + 1], before)


def _unframed(position: int, pairs: Sequence[int]) -> int:
    return min(max(position - 1, 0), len(pairs))


def _of_table(automaton: Automaton, pairs: Sequence[int]) -> Objection:
    state = START
    for position, pair in enumerate(pairs):
        if (after := automaton.dfa.step(state, pair)) == DEAD:
            return Objection(automaton, position, position + 1, None, state)
        state = after
    return Objection(automaton, len(pairs), len(pairs), None, state)
