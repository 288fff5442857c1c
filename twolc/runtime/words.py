"""Finds the words of running text."""

import re
import unicodedata
from collections.abc import Callable, Iterable
from functools import lru_cache

_HYPHENS_AND_APOSTROPHES = "-‐‑'’"
_JOINERS = _HYPHENS_AND_APOSTROPHES + ":"
"""Signs that belong to a word when they stand between letters: linja-auto, vaa'an, EU:n."""

_RARER_JOINERS = "·־׳״་"
"""The Catalan dot, the Hebrew maqaf, geresh and gershayim, and the Tibetan tsheg."""
_INVISIBLE = "Cf"
"""The category of U+200C, U+200D and the soft hyphen."""

_WORD = re.compile("[LMN]+(?:j[LMN]+)*")
"""Over the kinds of characters: j for a joiner, and otherwise the class of the category."""
_CHUNKS_REMEMBERED = 10_000


class WordFinder:
    """A word is a run of letters, marks and digits with any joiners inside, but no bare number.

    An invisible sign or a rarer joiner counts only if it is in the lexicon's `symbols`. A joiner
    at the edge of a word, as in `talo- ja autokauppa`, is kept if the lexicon `knows` the word
    with it.
    """

    def __init__(
        self, symbols: Iterable[str] = (), knows: Callable[[str], bool] = lambda _word: False
    ) -> None:
        own = {
            character
            for character in set("".join(symbols))
            if character in _RARER_JOINERS or unicodedata.category(character) == _INVISIBLE
        }
        self._joiners = own.union(_JOINERS)
        self._at_edges = own.union(_HYPHENS_AND_APOSTROPHES)
        self._knows = knows
        self._words_in = lru_cache(_CHUNKS_REMEMBERED)(self._split)

    def words(self, text: str) -> list[str]:
        words = []
        for chunk in text.split():
            if chunk.isalpha():
                words.append(chunk)
            else:
                words += self._words_in(chunk)
        return words

    def _split(self, chunk: str) -> tuple[str, ...]:
        kinds = "".join(
            "j" if character in self._joiners else unicodedata.category(character)[0]
            for character in chunk
        )
        runs = [run for run in _WORD.finditer(kinds) if "L" in run[0]]
        return tuple(self._with_edges(chunk, run.start(), run.end()) for run in runs)

    def _with_edges(self, chunk: str, start: int, end: int) -> str:
        word = chunk[start:end]
        before, after = self._edge(chunk, start - 1, start - 2), self._edge(chunk, end, end + 1)
        longer = dict.fromkeys([before + word + after, word + after, before + word])
        return next((each for each in longer if each != word and self._knows(each)), word)

    def _edge(self, chunk: str, beside: int, beyond: int) -> str:
        """The joiner beside a word, if there is one. Doubled, as in --, it is a dash."""
        if not 0 <= beside < len(chunk) or chunk[beside] not in self._at_edges:
            return ""
        is_doubled = 0 <= beyond < len(chunk) and chunk[beyond] == chunk[beside]
        return "" if is_doubled else chunk[beside]


words_of = WordFinder().words
"""The words of a text, for no lexicon in particular."""
