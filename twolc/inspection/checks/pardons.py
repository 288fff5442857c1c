"""A grammar in which many rules can be lifted, each on its own, in one set of automata.

To ask which words a rule costs their form, one could take it out and compose the lexicon again,
and so for each rule. Here the grammar gets *pardoned* copies of pairs instead. A context takes a
copy for the pair itself, but the lifted constraints do not ban it. A word then has a form without
those constraints exactly if it has one with the copies, and one composition serves for all.
"""

from collections.abc import Mapping
from functools import cache
from typing import NamedTuple

from twolc.automata import algebra
from twolc.automata.dense import minimize
from twolc.automata.dfa import Dfa
from twolc.rules.alphabet import Alphabet, Pair
from twolc.rules.elementary import Arrow
from twolc.rules.grammar import Automaton, Constraint, Grammar
from twolc.rules.languages import Languages


class Pardon(NamedTuple):
    """Lifts the constraints with one arrow on some symbols, in the places given or everywhere."""

    arrow: Arrow
    places: dict[str, Dfa | None]


class Copy(NamedTuple):
    """A copy of the pair with the number `original`, for the pardon with the number `pardon`."""

    original: int
    pardon: int


class Lenient:
    """`alphabet` has the grammar's pairs and then the `copies`, and `automata` read them all."""

    def __init__(
        self, grammar: Grammar, languages: Languages, pardons: Mapping[int, Pardon]
    ) -> None:
        self._languages = languages
        pairs = grammar.alphabet.pairs
        self.copies: dict[Pair, Copy] = {}
        self._exempt: dict[tuple[Arrow, str | None], set[int]] = {}
        confined: list[dict[Dfa, int]] = []
        for number, pardon in pardons.items():
            confined.append({})
            for symbol, places in pardon.places.items():
                for original in algebra.members(grammar.alphabet.with_lexical([symbol])):
                    own = len(pairs) + len(self.copies)
                    # No file can spell a symbol with a line feed, so this surface is a new one.
                    self.copies[Pair(symbol, f"\n{own}")] = Copy(original, number)
                    self._exempt.setdefault((pardon.arrow, symbol), set()).add(own)
                    if places is not None:
                        confined[-1][places] = confined[-1].get(places, 0) | 1 << own
        self.alphabet = Alphabet([*pairs, *self.copies], grammar.alphabet.symbols)
        self._originals = [*range(len(pairs)), *(each.original for each in self.copies.values())]
        self._edge = len(pairs)
        self._widened = cache(self._widen)
        self._avoiding = cache(algebra.avoiding)
        # These reject most copies, and a step is given up at the first automaton that rejects it.
        self.automata = [self._confining(each) for each in confined if each]
        self.automata += map(self._lenient, grammar.automata)

    def _confining(self, copies: dict[Dfa, int]) -> Dfa:
        """Keeps each set of copies to its places."""
        parts = []
        for places, mask in copies.items():
            elsewhere = algebra.difference(self._languages.everywhere, places)
            banned = algebra.one_of(mask, len(self.alphabet) + 1)
            parts.append(self._avoiding(self._widened(elsewhere), banned))
        return algebra.balanced(algebra.intersection, parts)

    def _lenient(self, automaton: Automaton) -> Dfa:
        if not any(map(self._exempt_from, automaton.constraints)):
            return algebra.relabelled(automaton.dfa, self._originals)
        bans: dict[Dfa, list[Dfa]] = {}
        for constraint in automaton.constraints:
            exempt = self._exempt_from(constraint)
            meanings = [None if n in exempt else each for n, each in enumerate(self._originals)]
            banned = self._languages.banned(constraint.parts[0])
            banned = minimize(algebra.relabelled(banned, [*meanings, self._edge]))
            bans.setdefault(constraint.places, []).append(banned)
        parts = [
            self._avoiding(self._widened(places), algebra.balanced(algebra.union, banned))
            for places, banned in bans.items()
        ]
        return algebra.balanced(algebra.intersection, parts)

    def _exempt_from(self, constraint: Constraint) -> set[int]:
        rule = constraint.parts[0]
        return self._exempt.get((rule.arrow, rule.lexical), set())

    def _widen(self, places: Dfa) -> Dfa:
        """The same places, with a copy wherever its original may stand."""
        meanings = [*self._originals, self._edge, self._languages.marker]
        return minimize(algebra.relabelled(places, meanings))
