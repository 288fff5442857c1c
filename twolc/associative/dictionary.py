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

from twolc.associative.model import Category, Model
from twolc.automata.store import Ints
from twolc.diagnostics import Report, Source, Span, did_you_mean, error
from twolc.formats.spreadsheets import with_tabs

if not cython.compiled:
    from twolc.associative.model import code_of

COMMENT = "!#"
"""A line that begins with one of these says nothing."""


class Kind(NamedTuple):
    """How a word inflects. With no `paradigm`, in any way that fits its shape."""

    category: Category
    paradigm: str = ""
    gradation: str = ""

    def __str__(self) -> str:
        marks = f"/{self.paradigm}*{self.gradation}".rstrip("/*")
        return self.category.name + marks


class Dictionary:
    """A hash table with chains. Each bucket's `sieve` has a bit for each code in its chain."""

    def __init__(self, model: Model, source: Source) -> None:
        self.model = model
        self.text = unicodedata.normalize("NFC", with_tabs(source).text) + "\n"
        self.first_parts: dict[str, Any] = {}
        """What `compounds` has found out about strings, since many words begin alike."""
        self.kinds: list[Kind] = []
        self.codes, self.starts, self.earlier = Ints(), Ints(), Ints()
        bits = min(self.text.count("\n").bit_length(), 28)
        self.latest, self.sieve, self.shift = Ints(1 << bits, -1), Ints(1 << bits), 31 - bits
        self._read(Source(source.name, self.text))

    def _read(self, source: Source) -> None:
        report = Report()
        kinds: dict[str, Kind | None] = {}
        text: str = self.text
        at: cython.Py_ssize_t = 0
        while at < len(text):
            start = _skip(text, at, True)
            end = _skip(text, start, False)
            second = _skip(text, end, True)
            at = _skip(text, second, False)
            if start < end and text[start] not in COMMENT:
                field = text[second:at]
                if (kind := kinds.get(field)) is None and (not field or field not in kinds):
                    kinds[field] = None  # so that one mistake is told once
                    with report:
                        spans = source.span(start, end), source.span(second, at)
                        kind = kinds[field] = read_kind(self.model, *spans)
                self.add(start, end, kind)
            while text[at] != "\n":
                at += 1
            at += 1
        report.raise_errors()

    def add(self, start: cython.int, end: cython.int, kind: Any) -> cython.int:
        code = code_of(self.text, start, end)
        bucket = self.bucket(code)
        self.earlier.push(self.latest.at[bucket])
        self.latest.at[bucket] = self.codes.size
        self.sieve.at[bucket] |= 1 << code % 31
        self.kinds.append(kind)
        self.starts.push(start)
        return self.codes.push(code)

    def bucket(self, code: cython.ulonglong) -> cython.int:
        return (code * 0x61C88647 & 0x7FFFFFFF) >> self.shift

    def may_have(self, code: cython.ulonglong) -> cython.bint:
        """Whether some base form has this code."""
        bucket = self.bucket(code)
        entry = self.latest.at[bucket] if self.sieve.at[bucket] >> code % 31 & 1 else -1
        while entry >= 0 and self.codes.at[entry] != cython.cast(cython.int, code):
            entry = self.earlier.at[entry]
        return entry >= 0

    def entries(self, base: str) -> list[Any]:
        """The kind of each entry for a base form, and where its line begins."""
        found = []
        code: cython.int = code_of(base, 0, len(base))
        entry = self.latest.at[self.bucket(code)] if self.may_have(code) else -1
        while entry >= 0:
            if self.codes.at[entry] == code:
                start = self.starts.at[entry]
                if self.text[start : _skip(self.text, start, False)] == base:
                    found.append((self.kinds[entry], start))
            entry = self.earlier.at[entry]
        found.reverse()
        return found

    def gloss(self, base: str, category: Category) -> str:
        starts = [start for kind, start in self.entries(base) if kind.category is category]
        lines = [self.text[start : self.text.index("\n", start)] for start in starts]
        return ", ".join([gloss.strip() for line in lines for gloss in line.split(None, 2)[2:]])


@cython.cfunc
def _skip(text: str, at: cython.Py_ssize_t, blanks: cython.bint) -> cython.Py_ssize_t:
    """Go past the blanks of a line, or past what is not blank."""
    while True:
        letter: cython.Py_UCS4 = text[at]
        blank: cython.bint = letter.isspace()
        if letter == "\n" or blank != blanks:
            return at
        at += 1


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
