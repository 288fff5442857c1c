"""Writes the word list as the lexc entries that grammars/finnish lacks."""

import re
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from twolc.diagnostics import Diagnostic, Report, Source
from twolc.finnish.kotus.derivation import derivatives, stem_of
from twolc.finnish.kotus.inflection import MISSPELT, NOMINAL, UNINFLECTED, VERBAL, plural_of
from twolc.finnish.kotus.roots import Root, roots_of
from twolc.finnish.kotus.words import Word, read_words

_SUBLEXICONS = {
    "Words": "words that are no part of a free compound",
    "Nominals": "nouns and adjectives that may end a compound",
    "Verbs": "verbs",
    "FirstParts": "the forms that may begin a compound",
    "BoundParts": "words that occur only at the end of a compound",
    "AgreeingParts": "the last parts of compounds whose first part inflects",
}
_CLOSED_PARTS_OF_SPEECH = {"Pron", "Num", "CConj", "SConj"}
_CLOSED_WORDS = re.compile("olla|lie(nee)?|älä(kä)?|älk[äö]{2}(mme|n|t)?")
_PLAIN = re.compile(r"[^\W_](?:[^\W_]|[-' ])*")
_TAKES_POSSESSOR = re.compile(r".*((ss|st|ll|lt|n|t)[aä]|lle|[kt]se|([aeiouyäö])\3n)")
"""An adposition with a case ending: kanssa, kanssani."""
_HAS_POSSESSOR = re.compile(r"(.*(?:ss|ll|lt)([aä])|.*(?:ll|ks)(e))(?:\2|\3)n")
"""An adverb that is listed in the third person: mielellään, mielelläni."""
_NOT_COMPARED = (16, 36, 37)

_MANNER, _DERIVED, _UNATTESTED = 1, 6, 5
"""Weights: of adverbs in -sti, other unlisted words, and first parts of no listed compound."""
_RAREST = {1: 50, 2: 5_000, 3: 15_000, 4: 25_000}
"""A part of so few letters is free if one listed compound in so many has it in that place."""


class Conversion(NamedTuple):
    """The entries, a warning for each word that has none, and what became of the words."""

    lexc: str
    warnings: list[Diagnostic]
    converted: list[Word]
    closed: list[Word]
    """Words that the grammar describes itself."""
    refused: list[Word]


class _RefusalError(Exception):
    """Its arguments are a code and a message."""


def convert(source: Source) -> Conversion:
    words = read_words(source)
    entries, report = _Entries(words), Report()
    converted: list[Word] = []
    closed: list[Word] = []
    refused: list[Word] = []
    for word in words:
        try:
            (converted if entries.add(word) else closed).append(word)
        except _RefusalError as refusal:
            refused.append(word)
            code, message = refusal.args
            report.warn(code, message, word.span)
    listed = {(word.text, part) for word in words for part in word.parts_of_speech}
    for base in converted:
        for word in derivatives(base):
            if (word.text, word.parts_of_speech[0]) not in listed:
                entries.add_as(word, word.parts_of_speech[0], _DERIVED)
    entries.add_attested_first_parts()
    return Conversion("".join(entries.lines()), report.warnings, converted, closed, refused)


class _Entries:
    def __init__(self, words: list[Word]) -> None:
        self.entries: dict[str, dict[str, int]] = {name: {} for name in _SUBLEXICONS}
        self.flags: dict[str, None] = {}
        self.first_parts: set[str] = set()
        compounds = [word for word in words if word.last_part and "Num" not in word.parts_of_speech]
        self.first_uses = Counter(word.text[: word.last_part].strip("-") for word in compounds)
        self.last_uses = Counter((w.singular or w.text)[w.last_part :] for w in compounds)
        self.uses_needed = {size: len(compounds) // share for size, share in _RAREST.items()}
        self.adjectives = {
            form: word
            for word in words
            if word.inflections and ("A" in word.parts_of_speech or word.text == "puoli")
            for form in (word.text, plural_of(word.text, word.inflections[0]))
        }

    def add(self, word: Word) -> bool:
        """Write a word's entries, or say that it belongs to a closed class."""
        numbers = {each.number for each in word.inflections}
        if not _PLAIN.fullmatch(word.text.removeprefix("-")):
            raise _RefusalError("kotus-sign", f"{word.text} has a sign that the rules reserve")
        if word.unknown_part_of_speech:
            message = f"{word.unknown_part_of_speech} is not a part of speech that the list uses"
            raise _RefusalError("kotus-part-of-speech", message)
        if MISSPELT in numbers:
            raise _RefusalError("kotus-misspelt", f"the list has {word.text} as a misspelling")
        if word.text.endswith("-"):
            self._first_part(word.text[:-1], 0)
            return True
        if _CLOSED_WORDS.fullmatch(word.text) or word.negation:
            return False
        parts = word.parts_of_speech or (("Adv",) if UNINFLECTED in numbers else ("N",))
        if "Num" not in parts or UNINFLECTED not in numbers:  # but kymmenisen is a plain word
            parts = tuple(part for part in parts if part not in _CLOSED_PARTS_OF_SPEECH)
        if parts and not numbers:
            message = f"{word.text} has no class, and ends in no word that has one"
            raise _RefusalError("kotus-no-class", message)
        written = [self.add_as(word, part) for part in parts]
        if parts and not any(written):
            classes = ", ".join(map(str, word.inflections))
            raise _RefusalError("kotus-shape", f"{word.text} does not fit class {classes}")
        return bool(parts)

    def add_as(self, word: Word, part: str, weight: int = 0) -> bool:
        inflected = word.inflections[0].number != UNINFLECTED
        if part == "V" and inflected:
            classes = [each for each in word.inflections if each.number in VERBAL]
            roots = [root for each in classes for root in roots_of(_form(word), each)]
            return self._write("Verbs", _lemma(word) + "+V", roots)
        if part in ("N", "A") and inflected:
            return self._add_nominal(word, part, weight)
        lemma, form = f"{_lemma(word)}+{part}", _form(word)
        takes_possessor = part == "Adp" and _TAKES_POSSESSOR.fullmatch(form)
        roots = [Root(form, "#" if part == "Interj" else "Owned" if takes_possessor else "Clitic")]
        if part == "Adv" and (owned := _HAS_POSSESSOR.fullmatch(form)):
            roots.append(Root(owned[1], "Possessive"))
        return self._write("BoundParts" if word.text[0] == "-" else "Words", lemma, roots, weight)

    def _add_nominal(self, word: Word, part: str, weight: int) -> bool:
        if word.text[0] == "-":
            name = "BoundParts"
        elif word.last_part or not self._is_free(word.text, self.last_uses):
            name = "Words"
        else:
            name = "Nominals"
        written = word.agrees and self._add_agreeing(word, part)
        for each in () if word.always_agrees else word.inflections:
            compared = part == "A" and each.number not in _NOT_COMPARED
            selector = "{plural}" if word.singular else "{adj}" if compared else ""
            roots = roots_of(_form(word), each, selector) if each.number in NOMINAL else []
            written |= self._write(name, f"{_lemma(word)}+{part}", roots, weight)
            stem = stem_of(word.text, each) if roots and not word.singular else None
            if stem and compared and not weight:
                adverb = _lemma(word._replace(text=f"{stem}sti"))
                self._write(name, f"{adverb}+Adv", roots_of(_form(word), each, "{adv}"), _MANNER)
            if stem and not word.last_part and word.text.lstrip("-").isalpha():
                self._own_first_parts(word.text.lstrip("-"), stem.lstrip("-"), part, weight)
        return written

    def _add_agreeing(self, word: Word, part: str) -> bool:
        """The first part sets a flag, inflects, and is followed by a part that asks for it."""
        beginnings = (word.text[:at] for at in range(word.last_part or len(word.text), 2, -1))
        first = next((each for each in beginnings if each in self.adjectives), None)
        if not first:
            return False
        rest = (word.singular or word.text)[len(first) :].lstrip("-")
        sets, asks = f"@P.Next.{first}@", f"@R.Next.{first}@@C.Next@"
        self.flags.update(dict.fromkeys([sets, f"@R.Next.{first}@"]))
        base = self.adjectives[first]
        for string, following in roots_of(base.text, base.inflections[0]):
            # A flag before the first letter would be tried on every word.
            upper, lower = (text[0] + sets + text[1:] for text in (first, string))
            self._write("Words", upper, [Root(lower, following)])
        lemma = word.text[len(first) :]
        selector = "{plural}" if word.singular else ""
        roots = [root for each in word.inflections for root in roots_of(rest, each, selector)]
        roots = [Root(f"{asks}#{string}", following) for string, following in roots]
        return self._write("AgreeingParts", f"{asks}{lemma}+{part}", roots)

    def _own_first_parts(self, text: str, stem: str, part: str, weight: int) -> None:
        """A noun has its nominative and genitive, and a word in -nen its form in -s."""
        forms = [text, f"{stem}n"] if part == "N" else []
        if text.endswith("nen") and stem.endswith("se"):
            forms[:1] = [stem[:-1], f"{stem[:-1]}ten"]
        for form in forms:
            if self._is_free(form, self.first_uses):
                self._first_part(form, weight if form in self.first_uses else weight + _UNATTESTED)

    def add_attested_first_parts(self) -> None:
        """What else begins a listed compound, such as pien and lasten, unless it is one itself."""
        known = self.first_parts
        for form in sorted(self.first_uses, key=len):
            if form.isalpha() and self._is_free(form, self.first_uses) and not _joins(form, known):
                self._first_part(form, 0)

    def _is_free(self, part: str, uses: Counter[str]) -> bool:
        return uses[part] >= self.uses_needed.get(len(part), 0)

    def _first_part(self, form: str, weight: int) -> None:
        self.first_parts.add(form)
        self._write("FirstParts", escaped(form), [Root(form, "Joint")], weight)

    def _write(self, name: str, upper: str, roots: list[Root], weight: int = 0) -> bool:
        entries = self.entries[name]
        for string, continuation in roots:
            entry = f"{upper}:{escaped(string) or 0} {continuation}"
            entries[entry] = min(weight, entries.get(entry, weight))
        return bool(roots)

    def lines(self) -> Iterator[str]:
        yield "! Written by twolc import kotus, to be read after lexicon.lexc and closed.lexc.\n"
        yield f"\nMultichar_Symbols\n{' '.join(self.flags)}\n"
        for name, purpose in _SUBLEXICONS.items():
            yield f"\nLEXICON {name}  ! {purpose}\n"
            for entry, weight in self.entries[name].items():
                yield f'{entry} "weight: {weight}" ;\n' if weight else f"{entry} ;\n"


def _joins(form: str, parts: set[str]) -> bool:
    """Whether this is two or more of the parts."""
    return any(
        form[:at] in parts and (form[at:] in parts or _joins(form[at:], parts))
        for at in range(2, len(form) - 1)
    )


def _form(word: Word) -> str:
    """What the rules are to see: the singular, with # before the last part."""
    text, at = word.singular or word.text, word.last_part
    return (f"{text[:at]}#{text[at:]}" if at else text).lstrip("-")


def _lemma(word: Word) -> str:
    """The null stands against the # of the form, and keeps the two sides of an entry in step."""
    first, last = word.text[: word.last_part].lstrip("-"), word.text[word.last_part :].lstrip("-")
    return f"{escaped(first)}0{escaped(last)}" if first else escaped(last)


def escaped(text: str) -> str:
    return text.replace(" ", "% ").replace(":", "%:").replace("0", "%0")
