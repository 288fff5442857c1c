# cython: boundscheck=False, wraparound=False, initializedcheck=False
"""The dictionary: a base form a line, with its part of speech and perhaps a gloss.

    katu  N      street
    auto  N/1    car        the paradigm may be named, and then its gradation too, as in N/1*F

The paper stores a weak and a strong stem for each word that alternates. Here the other grade is
derived from the word form instead, so loading is one pass that hashes each base form where it
stands in the text. A hypothesis is tested by its hash code too, before its string is made.
"""

from __future__ import annotations

import re
import unicodedata
from typing import Any, NamedTuple

import cython

from twolc.associative.model import CODE_BITS, Category, Model
from twolc.automata.store import Ints
from twolc.diagnostics import Report, Source, Span, did_you_mean, error
from twolc.formats.spreadsheets import with_tabs

if not cython.compiled:
    from twolc.associative.model import bit_of, code_of

COMMENT = "!#"
"""A line that begins with one of these says nothing."""

_NO_ENTRY = cython.declare(cython.int, -1)
_MOST_BUCKET_BITS = 28
_CODE_MASK = cython.declare(cython.ulonglong, (1 << CODE_BITS) - 1)
_SCRAMBLER = cython.declare(cython.ulonglong, 0x61C88647)
"""From the golden ratio: multiplying by it spreads like codes over the buckets."""


class Kind(NamedTuple):
    """How a word inflects. With no `paradigm`, in any way that fits its shape."""

    category: Category
    paradigm: str = ""
    gradation: str = ""

    def __str__(self) -> str:
        if not self.paradigm and not self.gradation:
            return self.category.name
        return f"{self.category.name}/{inflection_name(self.paradigm, self.gradation)}"


def inflection_name(paradigm: str, gradation: str) -> str:
    """Such as 38, or 1*F."""
    return f"{paradigm}*{gradation}" if gradation else paradigm


class Dictionary:
    """A hash table with chains, over the text itself.

    Entries are numbered as they are read. Entry n has its kind in `kinds[n]`, the code of its base
    form in `codes[n]`, and the place of that form in `text` in `starts[n]`. A bucket's chain
    begins with its `latest` entry, and goes on to each entry's `earlier` one. The bucket's `sieve`
    has the `bit_of` each code in the chain, so most absent words are refused without walking it.
    """

    def __init__(self, model: Model, source: Source) -> None:
        self.model = model
        self.text = unicodedata.normalize("NFC", with_tabs(source).text) + "\n"
        self.first_parts: dict[str, Any] = {}
        """What `compounds` has found out about strings, since many words begin alike."""
        self.kinds: list[Kind] = []
        self.codes, self.starts, self.earlier = Ints(), Ints(), Ints()
        bits = min(self.text.count("\n").bit_length(), _MOST_BUCKET_BITS)
        self.latest = Ints(1 << bits, _NO_ENTRY)
        self.sieve = Ints(1 << bits)
        self.shift = CODE_BITS - bits
        self._read(Source(source.name, self.text))

    def _read(self, source: Source) -> None:
        report = Report()
        kinds: dict[str, Kind | None] = {}
        text: str = self.text
        at: cython.Py_ssize_t = 0
        while at < len(text):
            base_start = _after_blanks(text, at)
            base_end = _after_field(text, base_start)
            kind_start = _after_blanks(text, base_end)
            at = _after_field(text, kind_start)
            if base_start < base_end and text[base_start] not in COMMENT:
                field = text[kind_start:at]
                kind = kinds.get(field)
                # A faulty kind is told once, but a missing one on every line.
                if kind is None and (not field or field not in kinds):
                    kinds[field] = None
                    with report:
                        base = source.span(base_start, base_end)
                        kind = read_kind(self.model, base, source.span(kind_start, at))
                        kinds[field] = kind
                self.add(base_start, base_end, kind)
            while text[at] != "\n":
                at += 1
            at += 1
        report.raise_errors()

    def add(self, start: cython.int, end: cython.int, kind: Any) -> cython.int:
        code = code_of(self.text, start, end)
        bucket = self.bucket(code)
        self.earlier.push(self.latest.at[bucket])
        self.latest.at[bucket] = self.codes.size
        self.sieve.at[bucket] |= bit_of(code)
        self.kinds.append(kind)
        self.starts.push(start)
        return self.codes.push(code)

    def bucket(self, code: cython.ulonglong) -> cython.int:
        return (code * _SCRAMBLER & _CODE_MASK) >> self.shift

    def may_have(self, code: cython.ulonglong) -> cython.bint:
        """Whether some base form has this code."""
        bucket = self.bucket(code)
        if not self.sieve.at[bucket] & bit_of(code):
            return False
        entry = self.latest.at[bucket]
        while entry != _NO_ENTRY and self.codes.at[entry] != cython.cast(cython.int, code):
            entry = self.earlier.at[entry]
        return entry != _NO_ENTRY

    def entries(self, base: str) -> list[Any]:
        """The kind of each entry for a base form, and where its line begins."""
        found = []
        code: cython.int = code_of(base, 0, len(base))
        entry = self.latest.at[self.bucket(code)] if self.may_have(code) else _NO_ENTRY
        while entry != _NO_ENTRY:
            if self.codes.at[entry] == code:
                start = self.starts.at[entry]
                if self.text[start : _after_field(self.text, start)] == base:
                    found.append((self.kinds[entry], start))
            entry = self.earlier.at[entry]
        found.reverse()
        return found

    def gloss(self, base: str, category: Category) -> str:
        starts = [start for kind, start in self.entries(base) if kind.category is category]
        lines = [self.text[start : self.text.index("\n", start)] for start in starts]
        glosses = []
        for line in lines:
            _base, _kind, *gloss = line.split(None, 2)
            glosses += [each.strip() for each in gloss]
        return ", ".join(glosses)


@cython.cfunc
def _after_blanks(text: str, at: cython.Py_ssize_t) -> cython.Py_ssize_t:
    """This stops at the end of the line, and the text ends in one."""
    letter: cython.Py_UCS4 = text[at]
    while letter != "\n" and letter.isspace():
        at += 1
        letter = text[at]
    return at


@cython.cfunc
def _after_field(text: str, at: cython.Py_ssize_t) -> cython.Py_ssize_t:
    letter: cython.Py_UCS4 = text[at]
    while not letter.isspace():
        at += 1
        letter = text[at]
    return at


def fields_of(source: Source, number: int) -> list[Span]:
    """The fields of a line, by its number from 0."""
    start = source.line_starts[number]
    fields = re.finditer(r"\S+", source.span(start, start).line_text)
    return [source.span(start + field.start(), start + field.end()) for field in fields]


def read_kind(model: Model, base: Span, field: Span) -> Kind:
    """The part of speech that follows a base form, with any paradigm and gradation."""
    if not field.text:
        advice = f"after it write one of {', '.join(model.categories)}"
        raise error("entry", f"{base.text} lacks its part of speech", base, advice)
    category, _, marks = field.text.partition("/")
    if category not in model.categories and _has_category_elsewhere(model, field):
        advice = "the columns are the base form, the part of speech and the gloss, in that order"
        raise error("entry", f"the model has no part of speech called {category!r}", field, advice)
    paradigm, _, gradation = marks.partition("*")
    gradations = {each.name for each in model.by_strong.every_rule()}
    for name, known, what in (
        (category, model.categories, "part of speech"),
        (paradigm, model.paradigms if marks else [""], "paradigm"),
        (gradation, gradations if gradation else [""], "gradation"),
    ):
        if name not in known:
            advice = did_you_mean(name, known) or f"it has {', '.join(sorted(known)) or 'none'}"
            raise error("entry", f"the model has no {what} called {name!r}", field, advice)
    return Kind(model.categories[category], paradigm, gradation)


def _has_category_elsewhere(model: Model, field: Span) -> bool:
    """Whether some word on the line of this field is a part of speech."""
    return any(word.partition("/")[0] in model.categories for word in field.line_text.split())
