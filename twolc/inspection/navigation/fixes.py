"""Turns advice that suggests a name into an edit."""

import re
from collections.abc import Callable
from difflib import SequenceMatcher
from typing import NamedTuple

from twolc.diagnostics import Diagnostic, Span
from twolc.inspection.navigation.expressions import ExpressionIndex, escaped
from twolc.inspection.navigation.index import Index
from twolc.inspection.navigation.projects import ProjectIndex
from twolc.inspection.navigation.rules import DialectIndex, ThesisIndex

_SUGGESTION = re.compile(r"did you mean (.+)\?")
_KEYWORD = re.compile(r"write (\S+)")
_SIDE_OF_PAIR = re.compile(r"(?:%.|[^%:])+")
_GAP = re.compile(r"(?<!%)\s")
_TABLE = re.compile(r"\[(transducers\..*)\]")


class Fix(NamedTuple):
    replaces: Span
    text: str


def fix_for(diagnostic: Diagnostic, indexed: Callable[[], Index]) -> Fix | None:
    """`indexed` gives the index of the diagnostic's file, which is seldom needed."""
    place = diagnostic.place
    if not isinstance(place, Span):
        return None
    keyword = _KEYWORD.fullmatch(diagnostic.advice)
    if keyword and keyword[1].casefold() == place.text.casefold():
        return Fix(place, keyword[1])
    suggestion = _SUGGESTION.fullmatch(diagnostic.advice)
    if not suggestion:
        return None
    name, index = suggestion[1], indexed()
    if isinstance(index, ProjectIndex):
        table = _TABLE.fullmatch(name)
        return Fix(_within_quotes(place), table[1] if table else name)
    if isinstance(index, DialectIndex):
        place = _side_like(name, place)
    if _GAP.search(place.text) and " " not in name:
        return None  # The place is a whole entry or statement, of which the name is only a part.
    if diagnostic.code == "syntax":  # A command or a keyword, and not a symbol.
        return Fix(place, name)
    return _spelt(name, place, index)


def _spelt(name: str, place: Span, index: Index) -> Fix:
    """In the manner of what it replaces: in quotes, with escapes, or as the notation needs."""
    if isinstance(index, ThesisIndex | DialectIndex):
        return Fix(place, index.spelling(name))
    place = _within_quotes(place)
    if place.source.text.endswith('"', 0, place.start):
        return Fix(place, name)
    if "%" in place.text or isinstance(index, ExpressionIndex):
        is_written_already = "%" in name  # As the name of a definition is.
        return Fix(place, name if is_written_already else escaped(name))
    return Fix(place, index.spelling(name))


def _within_quotes(place: Span) -> Span:
    if len(place.text) > 1 and place.text[0] == place.text[-1] and place.text[0] in "'\"":
        return place.source.span(place.start + 1, place.end - 1)
    return place


def _side_like(name: str, pair: Span) -> Span:
    """A warning underlines a whole pair, though only one of its sides is misspelt."""

    def likeness(side: Span) -> float:
        return SequenceMatcher(None, name.casefold(), side.text.casefold()).ratio()

    matches = _SIDE_OF_PAIR.finditer(pair.source.text, pair.start, pair.end)
    sides = [pair.source.span(*match.span()) for match in matches]
    return max((side for side in sides if side.text != name), key=likeness, default=pair)
