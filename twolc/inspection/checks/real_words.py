"""What goes wrong in the words of a lexicon.

A word with no surface form is no mistake in itself, since rules may be there to filter. It is
laid at the door of a conflict or a gap only if it gets a form once that alone is mended. And a
gap that only chooses between two strings for one analysis is a filter too.
"""

from collections.abc import Callable, Iterator
from functools import reduce

from twolc import limits
from twolc.automata import algebra
from twolc.automata.dfa import Dfa
from twolc.diagnostics import Diagnostic
from twolc.inspection.checks import realisations
from twolc.inspection.checks.places import Place, Places, lexical_side
from twolc.inspection.checks.words import Words
from twolc.rules.alphabet import Pair, shown
from twolc.rules.compiler import automaton_maker
from twolc.rules.conflicts import Conflict, conflicts, remedy, rivals
from twolc.rules.elementary import Arrow, Rule
from twolc.rules.grammar import Constraint


def findings(places: Places, words: Words) -> list[Diagnostic]:
    morphophonemes = dict(places.morphophonemes())
    several = [
        (symbol, realisations.has_several(places, symbol, example))
        for symbol, word in words.ambiguous(morphophonemes)
        if (example := realisations.example_of_choice(places, word))
    ]
    mender = _Mender(places, words)
    gaps = [
        (symbol, realisations.has_none(places, symbol, lexical_side(mended)))
        for symbol, pairs in morphophonemes.items()
        if (mended := mender.in_gap(symbol, pairs)) and not words.has_stand_in(lexical_side(mended))
    ]
    return [*mender.conflicts(), *realisations.summed_up(gaps, several)]


class _Mender:
    def __init__(self, places: Places, words: Words) -> None:
        self._places, self._words = places, words
        self._make = automaton_maker(places.languages)

    def conflicts(self) -> Iterator[Diagnostic]:
        grammar = self._places.grammar
        by_rules: dict[tuple[Rule, Rule], list[tuple[Constraint, Constraint]]] = {}
        for first, second in rivals(grammar):
            rules = first.parts[0].rule, second.parts[0].rule
            by_rules.setdefault(rules, []).append((first, second))
        for conflict in conflicts(grammar):
            if conflict.diagnostic(grammar).silenced or not self._words.has_formless:
                continue
            rules = conflict.first.parts[0].rule, conflict.second.parts[0].rule
            with limits.working_on(f'the words in conflict at "{rules[1].name}"', rules[1].span):
                word = self._in_conflict(by_rules[rules])
            if word and (met := self._located(by_rules[rules], word)):
                found = met.diagnostic(grammar)
                yield found._replace(
                    message=f"{found.message}, so {lexical_side(word)} has no surface form",
                    advice=remedy(grammar, met.first.parts[0], met.second.parts[0]),
                )

    def in_gap(self, symbol: str, pairs: list[int]) -> list[Pair] | None:
        """A word that meets a morphophoneme where none of its `=>` rules allows a pair."""

        def restricts(constraint: Constraint) -> bool:
            rule = constraint.parts[0]
            return rule.arrow is Arrow.RESTRICT and rule.lexical == symbol

        if not all(any(map(restricts, self._places.bans[pair])) for pair in pairs):
            return None
        with limits.working_on(f"the words with no realisation of {shown(symbol)}"):
            return self._rescued(lambda each: None if restricts(each) else each)

    def _in_conflict(self, rivalries: list[tuple[Constraint, Constraint]]) -> list[Pair] | None:
        overlaps: dict[str | None, list[Dfa]] = {}
        for first, second in rivalries:
            overlap = algebra.intersection(first.places, second.places)
            if self._places.has_any(overlap):
                overlaps.setdefault(first.parts[0].lexical, []).append(overlap)

        def excepting(constraint: Constraint) -> Constraint:
            rule = constraint.parts[0]
            own = overlaps.get(rule.lexical, []) if rule.arrow is Arrow.COERCE else []
            return constraint._replace(places=reduce(algebra.difference, own, constraint.places))

        return self._rescued(excepting)

    def _rescued(self, mend: Callable[[Constraint], Constraint | None]) -> list[Pair] | None:
        if not self._words.has_formless:
            return None
        automata = []
        for automaton in self._places.grammar.automata:
            mended = tuple(filter(None, map(mend, automaton.constraints)))
            if mended == automaton.constraints:
                automata.append(automaton.dfa)
            elif mended:
                automata.append(self._make(mended))
        return self._words.rescued_by(automata)

    def _located(
        self, rivalries: list[tuple[Constraint, Constraint]], word: list[Pair]
    ) -> Conflict | None:
        """Where in a word two constraints clash: at a pair, or for an insertion at a gap too."""
        places = self._places
        numbers = [places.alphabet.number_of(pair) or 0 for pair in word]
        for first, second in rivalries:
            symbol = first.parts[0].lexical
            spots = [(at, at + 1) for at, pair in enumerate(word) if pair.lexical == symbol]
            for start, end in spots + [(at, at) for at in range(len(word) + 1) if not symbol]:
                place = Place(tuple(numbers[:start]), tuple(numbers[end:]))
                if places.holds(first.places, place) and places.holds(second.places, place):
                    return Conflict(first, second, numbers[:start], numbers[end:])
        return None
