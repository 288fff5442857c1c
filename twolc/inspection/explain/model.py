"""An explanation as a value, and as text or JSON."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from twolc.diagnostics import Span, display_width, printable
from twolc.inspection.verdicts.alignment import aligned
from twolc.rules.alphabet import Pair

_SCREEN = 24
"""Lines."""
_CODE = re.compile(r"\s*(\S.*)")


class Citation(NamedTuple):
    """A rule, a table or a sublexicon, by name, with its place or that of one of its entries."""

    name: str
    span: Span | None

    def __str__(self) -> str:
        return f'"{self.name}"' + (f" (line {self.span.line})" if self.span else "")

    def as_json(self) -> dict[str, object]:
        file, line = (self.span.source.name, self.span.line) if self.span else (None, None)
        return {"name": self.name, "file": file, "line": line}


class Remark(NamedTuple):
    """One thing to say about the pair at `position`, which may be the end of the word.

    `excerpt` is the text of the grammar that it rests on, and `note` says how that fits the word.
    """

    position: int
    message: str
    rules: Sequence[Citation] = ()
    arrow: str | None = None
    excerpt: Span | None = None
    note: str = ""

    def lines(self) -> Iterator[str]:
        yield f"{self.position + 1}: {self.message}"
        if self.excerpt:
            yield from _quoted(self.excerpt)
        yield from (f"   {line}" for line in self.note.splitlines())

    def as_json(self) -> dict[str, object]:
        place = self.excerpt
        return {
            "position": self.position + 1,
            "message": self.message,
            "rules": [rule.as_json() for rule in self.rules],
            "arrow": self.arrow,
            "context": place and {"line": place.line, "column": place.column, "text": place.text},
            "note": self.note,
        }


class Case(NamedTuple):
    """A string of pairs, or a way through the lexicon, or both, and what there is to say of it."""

    title: str = ""
    entries: Sequence[Citation] = ()
    pairs: Sequence[Pair] = ()
    remarks: Sequence[Remark] = ()

    def paragraphs(self) -> Iterator[str]:
        yield self.title
        rows = [
            (f"{span.source.name}:{span.line}", name, printable(" ".join(span.text.split())))
            for name, span in self.entries
            if span
        ]
        places = max((len(at) for at, _, _ in rows), default=0)
        names = max((len(name) for _, name, _ in rows), default=0)
        yield "\n".join(f"  {at:{places}}  {name:{names}}  {text}" for at, name, text in rows)
        if self.pairs:
            yield aligned(self.pairs, [remark.position for remark in self.remarks], numbered=True)
        yield "\n".join(line for remark in self.remarks for line in remark.lines())

    def as_json(self) -> dict[str, object]:
        return {
            "title": self.title,
            "entries": [entry.as_json() for entry in self.entries],
            "pairs": self.pairs,
            "remarks": [remark.as_json() for remark in self.remarks],
        }


class Explanation(NamedTuple):
    """`results` are what does come out: the surface forms, or the analyses of a word.

    `far_fetched` cases are shown only on request.
    """

    succeeds: bool
    summary: str
    results: Sequence[str] = ()
    cases: Sequence[Case] = ()
    far_fetched: Sequence[Case] = ()

    def __str__(self) -> str:
        return self.text(verbose=True)

    def text(self, verbose: bool = False) -> str:
        """By default, the cases that fit on a screen, and at least one with remarks."""
        text, has_remarks = self.summary, False
        cases = [*self.cases, *self.far_fetched]
        for number, case in enumerate(cases):
            longer = "\n\n".join(filter(None, [text, *case.paragraphs()]))
            is_needed = not has_remarks and (case.remarks or not number)
            fits = number < len(self.cases) and (is_needed or longer.count("\n") < _SCREEN)
            if not (verbose or fits):
                text += f"\n\n-v shows {len(cases) - number} more."
                break
            text, has_remarks = longer, has_remarks or bool(case.remarks)
        return text.replace("\t", " ")

    def as_json(self) -> dict[str, object]:
        return {
            "succeeds": self.succeeds,
            "summary": self.summary,
            "results": self.results,
            "cases": [case.as_json() for case in (*self.cases, *self.far_fetched)],
        }


def legible(text: str) -> str:
    """A text as it can stand in a sentence, even if it is empty or has a space at an end."""
    if not text:
        return "the empty string"
    return text if text == text.strip(" ") else f'"{text}"'


def series(items: Sequence[object], word: str = "and", most: int = 8) -> str:
    """`a, b and c`, or `a, b and 5 more`."""
    texts = list(map(str, items))
    if len(texts) > most:
        texts[most - 1 :] = [f"{len(texts) - most + 1} more"]
    return f" {word} ".join(filter(None, [", ".join(texts[:-1]), *texts[-1:]]))


def _quoted(span: Span) -> Iterator[str]:
    """Each line of a span after its number, less its indentation, with carets under the span."""
    for match in _CODE.finditer(span.source.text, span.start, span.end):
        part = span.source.span(*match.span(1))
        if not part.text.startswith("!"):
            line, column = printable(part.line_text), part.column - 1
            lead = f"   {part.line} | {line[:column].lstrip()}"
            yield lead + line[column:].rstrip()
            yield " " * display_width(lead) + "^" * display_width(printable(part.text).rstrip())
