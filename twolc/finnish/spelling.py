"""How words are spelt: letters that the grammar lacks, spoken forms, and likely base forms."""

import math
import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Iterator
from functools import lru_cache
from typing import NamedTuple

_FOREIGN_LETTER = re.compile(r"[^\W0-9_a-zA-ZåäöšžéüÅÄÖŠŽ]")
_LOOK_ALIKES = dict(zip("øæœØÆŒłŁđðþßı", "öäöÖÄÖlLddtsi", strict=True))

_SPOKEN = [
    (r"(?<=..)ki$", "kin"),  # naapuriki
    (r"(?<=([aeiouyäö]))\1$", r"\1n"),  # mennää, taloo
    (r"(?<=[^aeiouyäö][eu])$", "n"),  # sitte, jonku
    (r"(?<=[aä]i)$", "n"),  # jotai
    (r"(?<=[aeiouyäö](?:ss|ll|st|lt))$", "A"),  # sielt
    (r"(?<=[aeiouyäö])([sl])$", r"\1\1A"),  # kaupas, meil
    (r"(?<=[aeiouyäö]ks)$", "i"),  # miks, anteeks
    (r"(?<=[aeiouyäö]s)$", "i"),  # tulis, autos
    (r"(?<=..)ks$", "kO"),  # tuleeks
    (r"(?<=[aouäöy])(?=nen$|s[eit])", "i"),  # punanen
    (r"(?<=[oö])(?=t)", "i"),  # kirjottaa
    (r"(?<=e)e", "A"),  # oikeesti
    (r"(?<=([iouyö]))\1$", "A"),  # puhuu for puhua, taloo for taloa
]
"""How speech departs from writing, and the way back. A and O follow the harmony of the word."""
_RESPELLINGS = [(re.compile(spoken), written) for spoken, written in _SPOKEN]

_ORDER = 4
"""A letter's likelihood depends on the three before it."""
_EDGE = "$"
_UNSEEN_LETTER = 9.0


def in_alphabet(word: str) -> str:
    """With each letter that the rules lack replaced by the nearest one that they have."""
    return word if word.isascii() else _FOREIGN_LETTER.sub(lambda m: _nearest(m[0]), word)


@lru_cache(maxsize=1_000)
def _nearest(letter: str) -> str:
    base = _LOOK_ALIKES.get(letter) or unicodedata.normalize("NFD", letter)[0]
    if not _FOREIGN_LETTER.match(base):
        return base
    return "X" if letter.isupper() else "x"


def written_forms(spoken: str) -> Iterator[str]:
    """The standard spellings that a word would have, if it were a spoken form."""
    back = bool(re.search("[aou]", spoken))
    for pattern, written in _RESPELLINGS:
        if pattern.search(spoken):
            form = pattern.sub(written, spoken, count=1)
            yield form.replace("A", "a" if back else "ä").replace("O", "o" if back else "ö")


class Letters(NamedTuple):
    """How likely a string is as a base form: a letter n-gram model with Witten-Bell smoothing.

    A cost is the negative logarithm of a probability.
    """

    costs: dict[str, float]
    """Of the last letter of each string that was seen, after the rest."""
    escapes: dict[str, float]
    """Of a letter that was never seen after this string, beyond its cost after a shorter one."""

    def cost(self, word: str, start: int) -> float:
        """Of the letters from `start` on, and of ending there."""
        text = f"{_EDGE * (_ORDER - 1)}{word.lower()}{_EDGE}"
        costs = self.costs
        total = 0.0
        for at in range(start, len(text) - _ORDER + 1):
            gram = text[at : at + _ORDER]
            while gram and gram not in costs:
                total += self.escapes.get(gram[:-1], 0.0)
                gram = gram[1:]
            total += costs[gram] if gram else _UNSEEN_LETTER
        return total


def learn_letters(words: Iterable[str]) -> Letters:
    texts = (f"{_EDGE * (_ORDER - 1)}{word.lower()}{_EDGE}" for word in words)
    longest = Counter(t[at : at + _ORDER] for t in texts for at in range(len(t) - _ORDER + 1))
    counts: Counter[str] = Counter()
    for gram, count in longest.items():
        for start in range(_ORDER):
            counts[gram[start:]] += count
    totals: Counter[str] = Counter()
    kinds: Counter[str] = Counter()
    for gram, count in counts.items():
        totals[gram[:-1]] += count
        kinds[gram[:-1]] += 1
    likelihoods = {"": math.exp(-_UNSEEN_LETTER)}
    for gram in sorted(counts, key=len):
        before = gram[:-1]
        share = counts[gram] + kinds[before] * likelihoods[gram[1:]]
        likelihoods[gram] = share / (totals[before] + kinds[before])
    return Letters(
        {gram: round(-math.log(likelihoods[gram]), 2) for gram in counts},
        {before: round(math.log(1 + totals[before] / kinds[before]), 2) for before in totals},
    )
