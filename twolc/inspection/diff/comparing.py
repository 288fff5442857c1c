"""Compares two grammars without intersecting either.

Grammar A accepts a string that B rejects exactly when it accepts one that some single automaton
of B rejects. So there is one question for each automaton, and it is asked twice: first of its
counterparts alone, which settles it for every rule that is unchanged, and then of all of A.
"""

from collections.abc import Iterator, Sequence
from contextlib import AbstractContextManager
from functools import cache, cached_property
from itertools import chain

from twolc import limits
from twolc.automata import algebra
from twolc.automata.common import shortest_common
from twolc.automata.dfa import Dfa
from twolc.inspection.diff.grouping import Member, group
from twolc.inspection.diff.model import Comparison, Difference, Example, Group, Rejection
from twolc.inspection.diff.sides import Side, joint_alphabet
from twolc.inspection.verdicts.lexical import lexical_only
from twolc.inspection.verdicts.objections import Judge
from twolc.lexicon.model import Lexicon
from twolc.rules.alphabet import Pair
from twolc.rules.grammar import Automaton, Grammar
from twolc.runtime.analyser import Analyser
from twolc.runtime.building import build, lexicon_transducer
from twolc.transducers.transducer import Transducer


def compare(a: Grammar, b: Grammar, lexicon: Lexicon | None = None) -> Comparison:
    return _Comparer(a, b, lexicon).run()


class _Comparer:
    def __init__(self, a: Grammar, b: Grammar, lexicon: Lexicon | None) -> None:
        self.grammars = a, b
        self.joint = joint = joint_alphabet(a.alphabet, b.alphabet)
        self.lexicon = lexicon
        strings = cache(self._lexical_strings) if lexicon else None
        self.sides = Side(a, joint, strings), Side(b, joint, strings)
        self.judges = Judge(a), Judge(b)
        self.shared = self.sides[0].feasible & self.sides[1].feasible
        self.everything = algebra.any_string(self.shared, len(joint))
        self.rejected_by = cache(self._rejected_by)
        self.escape = cache(self._escape)

    def _trees(self, lexicon: Lexicon) -> Transducer:
        return lexicon_transducer(lexicon, [self.grammars[0]._replace(alphabet=self.joint)])

    def _lexical_strings(self) -> Transducer:
        """Minimal, so that each side has less to compose."""
        assert self.lexicon is not None
        return build(lexical_only(self._trees(self.lexicon)), [])

    @cached_property
    def analyser(self) -> Analyser | None:
        return self.lexicon and Analyser(self._trees(self.lexicon))

    def run(self) -> Comparison:
        members = [
            Member(number, index, side.grammar.automata[index], dfa)
            for number, side in enumerate(self.sides)
            for index, dfa in enumerate(side.restricted(self.shared))
        ]
        groups = sorted(self._merged(group(members, self.everything)))
        first, second = (
            tuple(self.joint.pairs[n] for n in algebra.members(side.feasible & ~self.shared))
            for side in self.sides
        )
        pair_differences = tuple(
            self._difference(side, algebra.complement(self.everything), own[:1], None)
            for side, own in enumerate([first, second])
            if own
        )
        found = tuple(map(self._group, groups))
        return Comparison(
            self.grammars, self.lexicon is not None, (first, second), pair_differences, found
        )

    def _merged(self, groups: list[list[Member]]) -> list[list[Member]]:
        """Groups that differ are joined where together they do not."""
        unequal = [each for each in groups if any(self._escapes(each))]
        for first in unequal.copy():
            if first in unequal and (parts := self._completed(first, unequal)):
                unequal = [each for each in unequal if each not in parts]
                groups = [each for each in groups if each not in parts] + [sorted(chain(*parts))]
        return groups

    def _completed(self, first: list[Member], groups: list[list[Member]]) -> list[list[Member]]:
        """`first` with the groups that reject what it lets through, or nothing if none do."""
        parts = [first]
        while found := next(self._escapes(list(chain(*parts))), None):
            member, string = found
            for each in groups:
                if any(m.side != member.side and not m.dfa.accepts(string) for m in each):
                    parts.append(each)
                    break
            else:
                return []
        return parts

    def _escapes(self, members: Sequence[Member]) -> Iterator[tuple[Member, list[int]]]:
        """Each automaton of a group that rejects what the other side accepts, with an example."""
        for member in members:
            others = tuple(each.dfa for each in members if each.side != member.side)
            if member.dfa not in others:
                with _comparing(member.automaton):
                    if (string := self.escape(member.dfa, others)) is not None:
                        yield member, string

    def _escape(self, dfa: Dfa, others: tuple[Dfa, ...]) -> list[int] | None:
        return shortest_common(self.rejected_by(dfa), others)

    def _rejected_by(self, dfa: Dfa) -> Dfa:
        return algebra.difference(self.everything, dfa)

    def _group(self, members: list[Member]) -> Group:
        first, second = (tuple(m.automaton for m in members if m.side == side) for side in (0, 1))
        differences = [
            self._difference(
                1 - member.side,
                self.rejected_by(member.dfa),
                [self.joint.pairs[number] for number in string],
                member.automaton,
            )
            for member, string in list(self._escapes(members))
        ]
        return Group((first, second), tuple(sorted(differences, key=lambda d: d.accepted_by)))

    def _difference(
        self, side: int, wanted: Dfa, pairs: Sequence[Pair], rejecting: Automaton | None
    ) -> Difference:
        example = Example(tuple(pairs), self._rejection(1 - side, pairs, rejecting))
        with _comparing(rejecting):
            try:
                found = self.sides[side].shortest(wanted)
            except limits.TooLarge:
                return Difference(side, example, None, undecided=True)
        if found is None:
            return Difference(side, example, None)
        lexical = "".join(pair.lexical for pair in found)
        analyses = self.analyser.analyze(lexical) if self.analyser else []
        word = Example(tuple(found), self._rejection(1 - side, found, rejecting), tuple(analyses))
        return Difference(side, example, word)

    def _rejection(
        self, side: int, pairs: Sequence[Pair], automaton: Automaton | None
    ) -> Rejection:
        judge = self.judges[side]
        found = [judge.grammar.alphabet.number_of(pair) for pair in pairs]
        if automaton is None:
            position = found.index(None)
            return Rejection(position, f"has no pair {pairs[position]}")
        numbers = [number for number in found if number is not None]
        objection = next(each for each in judge.objections(numbers) if each.automaton is automaton)
        rejection = Rejection(
            objection.start, judge.reason(objection, numbers), tuple(objection.rules)
        )
        if objection.constraint is not None:
            return rejection
        at_end = objection.start == len(numbers)
        column = None if at_end else automaton.dfa.columns[numbers[objection.start]] + 1
        return rejection._replace(state=objection.state, column=column)


def _comparing(automaton: Automaton | None) -> AbstractContextManager[None]:
    if automaton is None:
        return limits.working_on("comparing the feasible pairs")
    return limits.working_on(f'comparing "{automaton.title}"', automaton.span)
