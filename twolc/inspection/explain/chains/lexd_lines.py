"""Finds the lines of a lexd file that a path through its transducer comes from.

The `lexd` program keeps no record of them, so they are recognised by what they spell.
"""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from twolc.diagnostics import Source, Span

_LINE = re.compile(r"(?m)^[^\S\n]*((?:\\.|[^#\n])*)")
_SEGMENT = re.compile(r"(?:\\.|\S)+")
_SIDES = re.compile(r"((?:\\.|[^:])*)(:?)(.*)")
_TAG_LIST = re.compile(r"(?<!\\)\[[^\]]*\]")


class Segment(NamedTuple):
    """One column of an entry of the LEXICON `name`."""

    name: str
    span: Span
    upper: str
    lower: str


class LexdLines:
    def __init__(self, source: Source, drop_lines: Sequence[str]) -> None:
        self.segments = [
            segment
            for segment in _segments(source)
            if not any(mark in segment.span.line_text for mark in drop_lines)
        ]

    def spelling(self, upper: str, lower: str) -> list[tuple[Segment, int]]:
        """The entries that the two sides of a path hold, each with where it is in `lower`.

        Longer ones have the first pick, and none takes what another has.
        """
        present = [each for each in self.segments if each.lower and each.lower in lower]
        uppers_held = {each.span.line for each in self.segments if _holds(upper, each.upper)}

        def preference(segment: Segment) -> tuple[int, bool, int]:
            return -len(segment.lower), segment.upper not in upper, -len(segment.upper)

        found = []
        for segment in sorted(present, key=preference):
            at = lower.find(segment.lower)
            if at >= 0 and (segment.span.line in uppers_held or not segment.upper):
                found.append((segment, at))
                lower = lower.replace(segment.lower, "\n" * len(segment.lower), 1)
        return sorted(found, key=lambda each: each[1])


def _holds(text: str, part: str) -> bool:
    return bool(part) and part in text


def _segments(source: Source) -> Iterator[Segment]:
    name = ""
    for line in _LINE.finditer(source.text):
        words = list(_SEGMENT.finditer(source.text, *line.span(1)))
        if words and words[0][0] in ("LEXICON", "PATTERN", "PATTERNS", "ALIAS"):
            is_lexicon = words[0][0] == "LEXICON" and len(words) > 1
            name = re.split(r"[(\[:]", words[1][0])[0] if is_lexicon else ""
        elif name:
            span = source.span(words[0].start(), words[-1].end()) if words else None
            for word in words:
                sides = _SIDES.fullmatch(_TAG_LIST.sub("", word[0]))
                assert span and sides, "the pattern matches any word"
                upper, colon, lower = (re.sub(r"\\(.)", r"\1", each) for each in sides.groups())
                yield Segment(name, span, upper, lower if colon else upper)
