"""Analysis with a model, and perhaps a dictionary."""

import unicodedata
from collections.abc import Callable
from typing import TypeVar

from twolc import limits
from twolc.associative.compounds import compounds
from twolc.associative.dictionary import Dictionary
from twolc.associative.levels import Search, analyses
from twolc.associative.model import Model
from twolc.runtime.analyser import Cut, lower_cases

_T = TypeVar("_T")
_GUESSED = "+Guess"
_STATES_A_STEP = 20
"""What a step counts for against the limit on states, as it may keep an object alive."""


class Guesser:
    """Safe to share between threads."""

    def __init__(self, model: Model, dictionary: Dictionary | None = None) -> None:
        self.model = model
        self.dictionary = dictionary

    def guess(self, word: str, fold_case: bool = False) -> list[str]:
        """The analyses of a word, likeliest first, and then those of its other `forms`."""
        ranked = self._ranked(word)
        if fold_case:
            _, *others = self.forms(word, fold_case)
            for form in others:
                ranked = list(dict.fromkeys(ranked + self._ranked(form)))
        most = limits.current().results
        return Cut(ranked[:most]) if len(ranked) > most else ranked

    def _ranked(self, word: str) -> list[str]:
        costs = self.searching(word, self._costs)
        return sorted(costs, key=costs.__getitem__)

    def forms(self, word: str, fold_case: bool) -> list[str]:
        """The spellings to try. Only a dictionary can vouch for one such as iPhone, or uSA."""
        if not fold_case or word.islower():
            return [word]
        others = lower_cases(word)
        if self.dictionary is None:
            others = [form for form in others if not (form[:1].islower() and form[1:2].isupper())]
        return [word, *others]

    def unless_found(
        self, analyze: Callable[[str], list[str]], word: str, fold_case: bool
    ) -> list[str]:
        """What `analyze` makes of a word or, if nothing, guesses that are marked as such."""
        if found := analyze(word):
            return found
        guesses = self.guess(word, fold_case)
        return type(guesses)(guess + _GUESSED for guess in guesses)

    def searching(self, word: str, work: Callable[[Search, str], _T]) -> _T:
        """Do some work on a word, within the limits."""
        bounds = limits.current()
        if len(word) > bounds.word_length:
            raise limits.refusal("word_length", f"{word[:20]}... has", None)
        search = Search(self.model, bounds.build_states // _STATES_A_STEP)
        try:
            return work(search, unicodedata.normalize("NFC", word))
        except limits.TooLarge as excess:
            raise limits.refusal(excess.limit, f"{word[:20]} needs", None) from None

    def _costs(self, search: Search, word: str) -> dict[str, int]:
        model = self.model
        if self.dictionary is None:
            hypotheses = search.hypotheses(word, search.segmentations(word, model.final), False)
            return analyses(search.guessed(hypotheses))
        readings = search.known(word, model.final, self.dictionary)
        return analyses(readings) if readings else compounds(search, self.dictionary, word)
