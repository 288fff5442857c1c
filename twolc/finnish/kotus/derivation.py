"""The productive derivations. A derived word is its own lemma, so it needs an entry of its own."""

import re
from collections.abc import Iterator

from twolc.finnish.kotus.inflection import (
    NOMINAL,
    UNINFLECTED,
    Inflection,
    harmonised,
    plural_of,
    regraded,
    without_infinitive,
)
from twolc.finnish.kotus.words import Word

_Derived = tuple[str, str, Inflection]
"""A word whose last A, O and U are still to be harmonised, its part of speech and its class."""

_TO_VOWEL_STEM = {66: "e", 67: "e", 69: "tse", 72: "ne", 73: "A", 74: "A", 75: "A"}
_DEFECTIVE = re.compile("^seistä$|nee$")
_SHORT_WORD = "^([^aeiouyäö]*[aeiouyäö]{1,2}[^aeiouyäö]+)[aä]$"


def derivatives(word: Word) -> Iterator[Word]:
    """Those of a compound noun or adjective are left to compounding."""
    if word.singular or not (word.text.isalpha() and word.text.islower()):
        return
    first, last = word.text[: word.last_part], word.text[word.last_part :]
    for inflection in word.inflections:
        found: list[_Derived] = []
        if inflection.number in range(52, 77) and not _DEFECTIVE.search(last):
            found += _from_verb(last, inflection)
        elif inflection.number in NOMINAL and not first and (stem := stem_of(last, inflection)):
            if "A" in word.parts_of_speech:
                found += _from_adjective(last, stem, inflection)
            if "N" in word.parts_of_speech:
                found += _from_noun(last, stem, inflection)
        for text, part, own in found:
            text = first + harmonised(text, last)
            yield Word(text, (part,), (own,), word.span, False, last_part=word.last_part)


def stem_of(nominal: str, inflection: Inflection) -> str | None:
    """The stem of the genitive: katto gives kato."""
    plural = plural_of(nominal, inflection) or ""
    return plural[:-1] if re.search("[aeiouyäö]t$", plural) else None


def _from_verb(verb: str, inflection: Inflection) -> Iterator[_Derived]:
    number, stem = inflection.number, without_infinitive(verb)
    if inflection.listed_weak:
        stem = regraded(stem, inflection) or stem
    if number in (70, 71):
        stem = stem[:-1] + ("kse" if number == 70 else "ke")
    stem += _TO_VOWEL_STEM.get(number, "")
    yield f"{stem}minen", "N", Inflection(38)
    yield f"{stem}vUUs", "N", Inflection(40)
    yield f"{stem}mAttOmUUs", "N", Inflection(40)
    yield f"{stem}mAtOn", "A", Inflection(34, "C")
    yield f"{stem}vAsti", "Adv", Inflection(UNINFLECTED)
    agent = re.sub("(?<!i)e$", "i", stem)
    yield f"{agent}jA", "N", Inflection(12 if re.search("[^aeiouyäö]i$", agent) else 10)
    if number in (53, 73):
        grade = regraded(stem, inflection) if number == 53 else stem
        yield f"{(grade or stem)[:-1]}Us", "N", Inflection(39)
    elif number in (62, 68):
        yield f"{stem}nti", "N", Inflection(5, "J")
    elif number == 67 and len(stem) > 5:
        yield f"{stem[:-1]}U", "N", Inflection(2)


def _from_adjective(adjective: str, stem: str, inflection: Inflection) -> Iterator[_Derived]:
    if inflection.number == 47:
        yield f"{stem[:-1]}isUUs", "N", Inflection(40)
    elif inflection.number == 15:
        yield f"{adjective[:-1]}Us", "N", Inflection(40)
    else:
        strong = stem if inflection.listed_weak else adjective
        yield f"{strong.rstrip('aeiouyäö')}UUs", "N", Inflection(40)
    if inflection.number not in (16, 34, 36, 38):
        yield re.sub(_SHORT_WORD, r"\1e", stem) + "hkO", "A", Inflection(1)


def _from_noun(noun: str, stem: str, inflection: Inflection) -> Iterator[_Derived]:
    if inflection.number == 38:
        yield f"{stem[:-1]}UUs", "N", Inflection(40)
    elif inflection.number != 40:
        yield f"{stem}tOn", "A", Inflection(34, "C")
        yield f"{stem}llinen", "A", Inflection(38)
        if inflection.listed_weak or not inflection.gradation:
            yield f"{stem}mAinen", "A", Inflection(38)
        elif inflection.number not in (7, 28):
            yield f"{noun}mAinen", "A", Inflection(38)
