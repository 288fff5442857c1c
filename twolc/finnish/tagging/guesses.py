"""Readings for a word that the analyser lacks, from its shape and from the words that it ends in.

guesses.lexc gives every base form that could lie behind the word. Each is then judged as a
speaker would make the word: how likely is such a lemma, and how likely are those endings?
"""

from typing import NamedTuple

from twolc.finnish.spelling import Letters
from twolc.finnish.tagging.lexicon import JOINT, Analysis, Lexicon, shared_length
from twolc.finnish.tagging.readings import FOREIGN, GUESSED, JOINED, VERBATIM, Kinds, Reading

NAME = "N+Prop+Sg+Nom"

_MOST_GUESSES = 5
_BEAM = 6.0
"""A guess that costs so much more than the best is dropped."""
_WEIGHT_AS_COST = 0.4
_ENDING_COSTS = {
    "Gen": 0.3, "Par": 2.0, "Ine": 1.7, "Ela": 2.0, "Ill": 2.0, "Ade": 2.2, "All": 2.2, "Abl": 3.0,
    "Ess": 3.5, "Tra": 3.5, "Abe": 9.0, "Ins": 9.0, "Com": 9.0, "Imp": 4.0, "Pot": 5.0, "V": 1.5,
    "Pl": 1.0, "Kin": 4.0, "Kaan": 5.0, "Ko": 7.0, "Han": 7.0, "Pa": 7.0, "S": 7.0,
    "PxSg1": 3.0, "PxSg2": 4.0, "PxPl1": 4.0, "PxPl2": 4.0, "Px3": 3.0,
}  # fmt: skip
"""Roughly the negative logarithm of how common each is, beside the nominative singular."""
_PLURAL_NAME = 2.0

_SHORTEST_PART, _SHORTEST_END, _LONG_END = 3, 4, 7
_SMALLEST_FAMILY = 3
"""A short noun ends an unknown word only if so many listed compounds have it."""
_KNOWN_LETTER = 0.5
"""What a guess gains for each letter of a last part that is a listed word."""
_WARY_JOINT = 15
_NAME_OR_WORD = 0.4
"""How far the spelling of a whole word is trusted to tell a name from a common word."""


class _Guess(NamedTuple):
    cost: float
    lemma: str
    tags: str
    origin: str


class Guesser:
    """`shapes` is built from guesses.lexc. `names` and `words` know how base forms are spelt."""

    def __init__(
        self,
        listed: Lexicon,
        shapes: Lexicon,
        names: Letters,
        words: Letters,
        families: dict[str, int],
        kinds: Kinds,
    ) -> None:
        self._listed = listed.analyses
        self._shapes = shapes.analyses
        self._names = names
        self._words = words
        self._families = families
        self._kinds = kinds
        self._ending_costs: dict[tuple[str, bool], float] = {}

    def readings(self, word: str) -> list[Reading]:
        """As a name if it has a capital, and otherwise as a common or a foreign word."""
        return self._as_readings(self._guesses(word), 0.0)

    def either_readings(self, word: str) -> list[Reading]:
        """For a word whose capital may be only that of its sentence."""
        names = self._guesses(word)
        words = [each for each in self._guesses(word.lower()) if each.origin != FOREIGN]
        if not words:
            return self._as_readings(names, 0.0)
        as_name = self._names.cost(min(names).lemma, 0)
        as_word = self._words.cost(min(words).lemma.replace("#", ""), 0)
        lead = _NAME_OR_WORD * (as_word - as_name)
        return self._as_readings(names, max(-lead, 0.0)) + self._as_readings(words, max(lead, 0.0))

    def after_colon(self, ending: str) -> list[Analysis]:
        """The tags that an ending such as :ssä gives to a noun, whose lemma is left out."""
        found = self._shapes(f"x{ending}")
        return [
            ("", tags.removeprefix("N+Guess"), weight)
            for lemma, tags, weight in found
            if lemma == "x" and "+Guess" in tags
        ]

    def as_two_words(self, word: str) -> list[Analysis]:
        """A compound that the grammar is too wary for: its last part is short, or a compound."""
        for at in range(_SHORTEST_END, len(word) - _SHORTEST_PART + 1):
            found = [
                (f"{word[:at]}#{lemma}", tags, weight + _WARY_JOINT)
                for lemma, tags, weight in self._listed(word[at:])
                if weight < JOINT and len(lemma) >= _SHORTEST_PART
                if tags.startswith(("N+Sg", "N+Pl", "A+"))
            ]
            if found and self._listed(f"{word[:at]}-"):
                return found
        return []

    def _guesses(self, word: str) -> list[_Guess]:
        is_name = not word.islower()
        groups = {
            JOINED: self._by_last_part(word, is_name),
            GUESSED: [
                (lemma, tags, weight)
                for lemma, tags, weight in self._shapes(word)
                if "+Guess" in tags and len(lemma) >= _SHORTEST_PART
            ],
        }
        letters = self._names if is_name else self._words
        plain = {each[0]: each[0].replace("#", "") for group in groups.values() for each in group}
        plain[word] = word
        start = shared_length(min(plain.values()), max(plain.values()))
        costs = {lemma: letters.cost(spelt, start) for lemma, spelt in plain.items()}
        guesses = []
        for origin, group in groups.items():
            for lemma, tags, weight in group:
                cost = costs[lemma] + self._ending_cost(tags, is_name) + _WEIGHT_AS_COST * weight
                if origin == JOINED:
                    cost -= _KNOWN_LETTER * len(lemma.partition("#")[2])
                if is_name:
                    guesses.append(_Guess(cost, plain[lemma], f"N+Prop{tags[1:]}", origin))
                else:
                    guesses.append(_Guess(cost, lemma, tags, origin))
        guesses.sort()
        kept = [each for each in guesses[:_MOST_GUESSES] if each.cost <= guesses[0].cost + _BEAM]
        if is_name:
            return [*kept, _Guess(costs[word], word, NAME, VERBATIM)]
        return kept + [_Guess(costs[word], word, t, FOREIGN) for t in ("X+Foreign", NAME)]

    def _as_readings(self, guesses: list[_Guess], handicap: float) -> list[Reading]:
        least = min(guesses).cost - handicap
        return [
            Reading(each.lemma, kind, 0.0, each.cost - least)
            for each in guesses
            for kind in self._kinds.of_analysis("", each.tags, each.origin)
        ]

    def _ending_cost(self, tags: str, is_name: bool) -> float:
        cost = self._ending_costs.get((tags, is_name))
        if cost is None:
            cost = sum(_ENDING_COSTS.get(tag, 0.0) for tag in tags.split("+"))
            if is_name and "+Pl+" in tags:
                cost += _PLURAL_NAME
            self._ending_costs[tags, is_name] = cost
        return cost

    def _by_last_part(self, word: str, is_name: bool) -> list[Analysis]:
        """As a compound, with the longest end that is a listed word."""
        parts = ("N+Sg", "N+Pl") if is_name else ("N+Sg", "N+Pl", "A+", "V+", "Adv")
        for at in range(_SHORTEST_PART, len(word) - _SHORTEST_END + 1):
            found = [
                (f"{word[:at]}#{lemma}", tags, weight)
                for lemma, tags, weight in self._listed(word[at:])
                if weight < JOINT and tags.startswith(parts) and self._may_end_a_word(lemma, tags)
            ]
            if found:
                return found
        return []

    def _may_end_a_word(self, lemma: str, tags: str) -> bool:
        if len(lemma) < _SHORTEST_END:
            return False
        is_common = self._families.get(lemma, 0) >= _SMALLEST_FAMILY
        return is_common or len(lemma) >= _LONG_END or not tags.startswith("N+")
