"""An analyser as the tagger asks it: lemmas, tags and weights, for words in any script."""

from twolc.finnish.spelling import in_alphabet
from twolc.runtime.analyser import Analyser
from twolc.runtime.locks import fork_safe_lock
from twolc.runtime.view import surface_to_upper
from twolc.transducers.transducer import Transducer

JOINT = 10
"""The weight of a joint in the grammar. A lighter analysis is of a listed or derived word."""
LONGEST_WORD = 100
_MOST_ANALYSES = 1_000

Analysis = tuple[str, str, float]
"""A lemma, its tags and their weight: talo, N+Sg+Nom, 0."""


class Lexicon:
    """It goes straight to the kernel, which takes less than half the time of `Analyser`."""

    def __init__(self, transducer: Transducer) -> None:
        lookup = Analyser(transducer).kernel(surface_to_upper)
        assert lookup is not None, "only a lexicon in the format of 1983 has no kernel"
        self._lookup = lookup
        self._lock = fork_safe_lock()

    def analyses(self, word: str) -> list[Analysis]:
        """Lightest first. A letter that the grammar lacks is looked up as the nearest it has."""
        if len(word) > LONGEST_WORD:
            return []
        found = self._exactly(word)
        if found or (spelt := in_alphabet(word)) == word:
            return found
        for lemma, tags, weight in self._exactly(spelt):
            shared = shared_length(lemma, spelt)
            found.append((word[:shared] + lemma[shared:], tags, weight))
        return found

    def _exactly(self, word: str) -> list[Analysis]:
        with self._lock:
            results = self._lookup.follow(self._lookup.splitter.numbers(word), _MOST_ANALYSES)
        found = []
        for text, weight, _ in results or ():  # None for a string with too many ways to be cut
            lemma, _sign, tags = text.partition("+")
            if tags != "V":  # a verb that the list does not inflect
                found.append((lemma, tags, weight))
        return found


def shared_length(one: str, other: str) -> int:
    """How many letters they begin with alike."""
    length = 0
    while length < len(one) and length < len(other) and one[length] == other[length]:
        length += 1
    return length
