"""Reads a lexicon in either format, told apart by content."""

import re
import sys
from collections.abc import Sequence
from typing import NamedTuple

from twolc.diagnostics import Diagnostic, Report, Source, TwolcError, in_order
from twolc.lexicon.appendix import scan_appendix_lexicon
from twolc.lexicon.lexc import scan_lexc
from twolc.lexicon.model import Lexicon, Outline

OPENS_WITH_CLASSES = re.compile(r"\s*+(?:;.*+\s*+)*CONTINUATIONS\b", re.IGNORECASE)


class Scan(NamedTuple):
    """What could be read of a lexicon, with all its errors and warnings."""

    lexicon: Lexicon
    outline: Outline
    diagnostics: list[Diagnostic]


class _FullReport(Report):
    MOST_ERRORS = sys.maxsize


def read_lexicon(sources: Sequence[Source]) -> Lexicon:
    report = Report()
    lexicon, _ = _scan(sources, report)
    report.raise_errors()
    return lexicon


def scan_lexicon(sources: Sequence[Source]) -> Scan:
    """Reads half-written text, leaving out what is faulty. Only a limit makes it raise."""
    report = _FullReport()
    lexicon, outline = _scan(sources, report)
    diagnostics = report.warnings
    try:
        report.raise_errors()
    except TwolcError as mistakes:
        diagnostics += mistakes.diagnostics
    return Scan(lexicon, outline, in_order(diagnostics))


def _scan(sources: Sequence[Source], report: Report) -> tuple[Lexicon, Outline]:
    if OPENS_WITH_CLASSES.match(sources[0].text):
        return scan_appendix_lexicon(sources, report)
    return scan_lexc(sources, report)
