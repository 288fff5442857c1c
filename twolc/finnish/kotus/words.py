"""Reads the list into plain records.

A line has a word, a homonym number, parts of speech and inflection classes. Most
compounds have no class, and nothing shows where their parts meet, so that is worked out here.
"""

import re
from collections import defaultdict
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from twolc.diagnostics import Report, Source, Span
from twolc.finnish.kotus.inflection import (
    NOMINAL,
    UNINFLECTED,
    VERBAL,
    Inflection,
    plural_of,
    singular_of,
)
from twolc.finnish.kotus.table import HEADER, Line, lines_of

_NEGATION = "kieltoverbi"
_PARTS_OF_SPEECH = {
    "substantiivi": "N", "adjektiivi": "A", "verbi": "V", "adverbi": "Adv", "pronomini": "Pron",
    "numeraali": "Num", "järjestysluku": "Num", "postpositio": "Adp", "prepositio": "Adp",
    "konjunktio": "SConj", "interjektio": "Interj", "alistuskonjunktio": "SConj",
    "rinnastuskonjunktio": "CConj",
}  # fmt: skip
_COORDINATING = {
    "eli", "elikkä", "ja", "joko", "mut", "mutta", "saati", "saatikka", "sekä", "sillä", "sun",
    "tahi", "tahikka", "tai", "taikka", "vaan", "vai", "ynnä",
}  # fmt: skip
_CLASS = re.compile(r"\(?(?:MON\. ?)?([0-9]{1,3})(?:\.0)?(?:\*(?:([A-M])|\(([A-M])\)))?\)?")
_COMPOUND, _AGREEING_COMPOUND = 50, 51
_SUFFIX = re.compile(".?(ismi|isti|etti|elli|[aäe]inen)|teis(mi|ti)")
"""Suffixes that look like words: kitaristi has no risti in it."""
_NEUTRAL_NOUN = re.compile("[hjlmnprsv][ei]+[dkt]e")
"""A last part that decides the harmony, and is not listed alone: toimenpide."""
_PLAIN_SIGNS = str.maketrans("‑’", "-'")


class Word(NamedTuple):
    """One line of the list."""

    text: str
    """With a hyphen at one end if it occurs only in compounds: epä-, -kielinen."""
    parts_of_speech: tuple[str, ...]
    """As tags without the plus: N, A, V. The list gives none to phrases and prefixes."""
    inflections: tuple[Inflection, ...]
    """Its alternatives, a compound's being those of its last part. Empty if none is known."""
    span: Span
    classed: bool
    """Whether the list gives it a class."""
    agrees: bool = False
    """Whether its first part inflects too: nuoripari, nuorenparin."""
    always_agrees: bool = False
    """Whether it must."""
    last_part: int = 0
    """For a compound, where its last part begins in `text`."""
    singular: str = ""
    """For a word that is listed in the plural, the form that its class describes: housu."""
    negation: bool = False
    """Whether it is the negation verb, alone or fused with another word."""
    unknown_part_of_speech: str = ""
    """A name in that column which is not understood."""


def read_words(source: Source) -> list[Word]:
    """Every line of the list, in order."""
    words = list(_words(source))
    compounds = _Compounds(words)
    words = [word if word.inflections else compounds.resolved(word) for word in words]
    compounds.first_parts.update(word.text[: word.last_part] for word in words)
    return list(map(compounds.divided, words))


def list_of_one(text: str, part_of_speech: str, inflection: str) -> Source:
    """A list that has just this word. The part of speech is as in `Word`."""
    names = {part: name for name, part in _PARTS_OF_SPEECH.items()}
    return Source(text, f"{HEADER}\n{text}\t\t{names.get(part_of_speech, '')}\t{inflection}\n")


def _words(source: Source) -> Iterator[Word]:
    report = Report()
    for line in lines_of(source, report):
        try:
            yield _word(line)
        except ValueError as problem:
            report.error("kotus", str(problem), line.span)
    report.raise_errors()


def _word(line: Line) -> Word:
    text = line.word.translate(_PLAIN_SIGNS)
    parts, unknown = _parts_of_speech(line.parts_of_speech)
    if text in _COORDINATING:
        parts = tuple("CConj" if part == "SConj" else part for part in parts)
    listed = classes_in(line.classes)
    own = tuple(each for each in listed if each.number not in (_COMPOUND, _AGREEING_COMPOUND))
    agrees = Inflection(_AGREEING_COMPOUND) in listed
    word = Word(
        text,
        parts,
        own,
        line.span,
        classed=bool(listed),
        agrees=agrees,
        always_agrees=agrees and Inflection(_COMPOUND) not in listed,
        negation=_NEGATION in line.parts_of_speech.casefold(),
        unknown_part_of_speech=unknown,
    )
    return word._replace(singular=_singular(word)) if text.endswith("t") and own else word


@lru_cache(maxsize=1_000)
def _parts_of_speech(cell: str) -> tuple[tuple[str, ...], str]:
    """Those that a cell names, and the first name that is not understood, or ""."""
    names = [name.strip() for name in re.split("[,;]", cell.casefold())]
    names = [name for name in names if name and _NEGATION not in name]
    known = [_PARTS_OF_SPEECH[name] for name in names if name in _PARTS_OF_SPEECH]
    unknown = next((name for name in names if name not in _PARTS_OF_SPEECH), "")
    return tuple(dict.fromkeys(known)), unknown


@lru_cache(maxsize=1_000)
def classes_in(cell: str) -> tuple[Inflection, ...]:
    items = [item for item in re.split("[,;]", cell) if item.strip()]
    return tuple(each for item in items for each in _inflections(item))


def _inflections(item: str) -> list[Inflection]:
    """A class in brackets is rare, and a gradation in brackets optional."""
    if not (match := _CLASS.fullmatch(item.strip().upper())):
        raise ValueError(f"{item.strip()} is not a class, such as 38 or 1*C")
    letters = [match[3], ""] if match[3] else [match[2] or ""]
    return [Inflection(int(match[1]), letter) for letter in letters]


def _singular(word: Word) -> str:
    """Some singulars end in t too: olut, and loans such as internet and nougat."""
    inflection = word.inflections[0]
    if inflection.number in (5, 6) and not word.text.endswith("it"):
        return ""
    if inflection.number not in NOMINAL or inflection.number in (22, 43, 44, 46):
        return ""
    return singular_of(word.text, inflection) or ""


class _Compounds:
    """Finds the last parts of compounds among the words that have classes of their own."""

    def __init__(self, words: list[Word]) -> None:
        self.last_parts: dict[str, list[Word]] = defaultdict(list)
        self.first_parts = {word.text.strip("-") for word in words}
        self.genitives: set[str] = set()
        plurals: dict[str, list[Word]] = defaultdict(list)
        for word in words:
            text = word.text.lstrip("-")
            text = text.lower() if text.istitle() else text
            for each in word.inflections:
                part = word._replace(text=text, inflections=(each,))
                self.last_parts[text].append(part._replace(singular=word.singular.lstrip("-")))
                if each.number in NOMINAL and (plural := plural_of(text, each)):
                    plurals[plural].append(part._replace(text=plural, singular=text))
                    self.genitives.add(f"{plural[:-1]}n")
            if text.endswith("nen"):
                self.first_parts.add(f"{text[:-3]}s")
        self.first_parts |= self.genitives
        self.last_parts = {**plurals, **self.last_parts}

    def divided(self, word: Word) -> Word:
        """What has a class of its own is a compound too if it ends in a word of that class."""
        text = word.text
        for at in range(word.last_part + 4, len(text) - 3):
            first, last = text[word.last_part : at], text[at:]
            if first in self.genitives and _NEUTRAL_NOUN.fullmatch(last):
                return word._replace(last_part=at)
            if last in self.last_parts and not _SUFFIX.fullmatch(last):
                classes = {part.inflections[0] for part in self._fitting(word, at)}
                if classes.intersection(word.inflections) and self._is_first_part(first):
                    return word._replace(last_part=at)
        return word

    def resolved(self, word: Word) -> Word:
        """The longest last part that fits, and better still one after a known first part."""
        text = word.text
        if text.endswith("-"):
            return word
        cuts = [(at, parts) for at in range(1, len(text) - 1) if (parts := self._fitting(word, at))]
        if not cuts:
            is_particle = not {"Adv", "Adp", "Interj"}.isdisjoint(word.parts_of_speech)
            return word._replace(inflections=(Inflection(UNINFLECTED),)) if is_particle else word
        at, parts = next((cut for cut in cuts if self._is_first_part(text[: cut[0]])), cuts[0])
        parts = [part for part in parts if part.singular == parts[0].singular]
        return word._replace(
            inflections=tuple(dict.fromkeys(part.inflections[0] for part in parts)),
            last_part=at,
            singular=parts[0].singular and text[:at] + parts[0].singular,
        )

    def _fitting(self, word: Word, at: int) -> list[Word]:
        parts = self.last_parts.get(word.text[at:])
        if not parts or re.match(r"([aeiouyäö])\1", word.text[at - 1 :]):
            return []
        wanted = set(word.parts_of_speech) or {"N", "A"}
        if wanted.isdisjoint({"N", "A", "V", "Num", "Pron"}):
            return []
        classes = VERBAL if "V" in wanted else NOMINAL
        parts = [part for part in parts if part.inflections[0].number in classes]
        return [part for part in parts if wanted.intersection(part.parts_of_speech)] or parts

    def _is_first_part(self, text: str) -> bool:
        known = self.first_parts
        return (
            text.endswith(("-", " "))
            or (len(text) > 2 and text in known)
            or any(text[:at] in known and text[at:] in known for at in range(3, len(text) - 2))
        )
