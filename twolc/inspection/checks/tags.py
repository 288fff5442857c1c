"""Tags that no lexicon declares, in entries and in form tests.

A lexicon cuts such a tag into letters without a word. What a tag looks like is learnt from those
that it does declare, so `+Pl` is suspect in one project, and `<pl>` in another.
"""

import re
from collections import Counter
from collections.abc import Container, Iterable, Sequence
from functools import cache
from itertools import accumulate

from twolc.automata.splitter import Spellings
from twolc.diagnostics import Diagnostic, Span, did_you_mean
from twolc.inspection.checks.findings import finding, together
from twolc.inspection.checks.names import mention_in
from twolc.inspection.testing.form_tests import Direction, FormOutcome
from twolc.inspection.testing.results import Result, Status
from twolc.lexicon.model import DIGIT_ZERO, Entry, Lexicon
from twolc.transducers.flags import FLAG

_BRACKETS = (("<", ">"), ("[", "]"), ("{", "}"))
_SIGNS = "+^"
_TELLING_SHARE = 0.05
"""A sign opens or closes tags if it does so in this share of the long symbols."""

_FEWEST_LETTERS = 3
"""With fewer, any two tags are near. Only a change of case or order then counts as a slip."""
_MOST_SLIPS = 1
"""A tag that more entries have is taken as meant, and only lacks its declaration."""

_NAME = r"[\w/-]*[^\W\d_][\w/-]*"
_ANY_FLAG = r"@[A-Z]\.[^@\s]+@"
_DECLARE_IT = "declare it under Multichar_Symbols"
_CODE = "undeclared-tag"

Uses = dict[str, dict[str, Diagnostic]]
"""For each tag, a finding for each of its places."""


class Tags:
    """The long symbols of a project, and the shapes that they have."""

    def __init__(self, declared: Iterable[str]) -> None:
        symbols = {each.replace(DIGIT_ZERO, "0") for each in declared}
        self.declared = {each for each in symbols if len(each) > 1}
        self._spellings = Spellings(self.declared)
        tags = [each for each in self.declared if not FLAG.fullmatch(each)]
        ends = {(tag[0], tag[-1]) for tag in tags}
        brackets = [pair for pair in _BRACKETS if pair in ends]
        openers = _usual_signs([tag[0] for tag in tags])
        shapes = [_ANY_FLAG, *(_in_brackets(*pair) for pair in brackets)]
        shapes += [re.escape(sign) + _NAME for sign in openers]
        self._shape = re.compile("|".join(shapes))
        self._closers = _usual_signs([tag[-1] for tag in tags])
        initials = "".join(["@", *openers, *(left for left, _ in brackets)])
        self._initial = re.compile(f"[{re.escape(initials)}]")
        self._undeclared = cache(self._find_undeclared)
        self.advice = cache(self._advice)

    def undeclared_in(self, text: str) -> list[str]:
        """What looks like a tag in a text, but is cut into pieces."""
        text = text.replace(DIGIT_ZERO, "0")
        if self._closers:
            has_sign = self._initial.search(text) or any(sign in text for sign in self._closers)
            return self._undeclared(text) if has_sign else []
        # Stems differ but what follows them seldom does, so this is mostly answered from memory.
        first = self._initial.search(text)
        return self._undeclared(text[first.start() :]) if first else []

    def _find_undeclared(self, text: str) -> list[str]:
        pieces = self._spellings.split(text)
        found, letters, done = [], "", 0
        for start, piece in zip(accumulate(map(len, pieces), initial=0), pieces, strict=False):
            if start < done:
                continue
            readings = []
            opened = self._opened_at(text, start, piece)
            if opened:
                readings.append(opened)
                done = start + len(opened)
            if piece in self._closers and letters and (opened or start + 1 == len(text)):
                readings.append(letters + piece)
            if readings:
                found.append(max(readings, key=lambda each: bool(self.advice(each))))
            letters = letters + piece if len(piece) == 1 and not readings else ""
        return found

    def _opened_at(self, text: str, start: int, piece: str) -> str:
        """The undeclared tag that begins with a piece of the text, or ""."""
        match = self._shape.match(text, start)
        tag = match[0].rstrip("0") if match else ""  # Nulls line up the sides of an entry.
        if len(tag) <= len(piece):
            return ""
        rest = self._spellings.split(tag[len(piece) :])
        # Letters may well follow a trigger such as ^WG, but after +Pl they make another tag.
        goes_on = piece.startswith("+") and all(len(each) == 1 for each in rest)
        return tag if len(piece) == 1 or goes_on else ""

    def _advice(self, tag: str) -> str:
        """Names the declared tag that was probably meant, if there is one."""
        slips = sorted(each for each in self.declared if is_slip(tag, each))
        return did_you_mean(tag, slips) or (f"did you mean {slips[0]}?" if slips else "")


def is_slip(written: str, meant: str) -> bool:
    """Whether two names differ as by a slip of the hand, and not as the tags of one family do.

    Those differ in a digit, a capital or a sign: +Hom1 and +Hom2, +TV and +IV, +GC and +-GC.
    """
    if written.casefold() == meant.casefold() or written.lstrip(_SIGNS) == meant.lstrip(_SIGNS):
        return written != meant
    if max(sum(map(str.isalnum, each)) for each in (written, meant)) < _FEWEST_LETTERS:
        return sorted(written) == sorted(meant) and written != meant
    while written and meant and written[0] == meant[0]:
        written, meant = written[1:], meant[1:]
    while written and meant and written[-1] == meant[-1]:
        written, meant = written[:-1], meant[:-1]
    if len(written) > 1 or len(meant) > 1:
        return len(written) == 2 and written == meant[::-1]
    return (written + meant).isalpha() and not (written.isupper() and meant.isupper())


def uses_in_entries(lexicons: Sequence[Lexicon], of_stages: Container[str]) -> Uses:
    """`of_stages` are the symbols of two-level rules, and the characters that any stage names."""
    uses: Uses = {}
    for lexicon in lexicons:
        tags = Tags(lexicon.symbols)
        for entry in () if lexicon.has_notes else lexicon.entries():
            for tag in _undeclared_of(entry, tags, of_stages):
                effect = "" if entry.pattern else ", so it is read as several symbols"
                message, place = f"{tag} is not declared{effect}", mention_in(entry.span, tag)
                advice = tags.advice(tag) or _DECLARE_IT
                uses.setdefault(tag, {})[str(place)] = finding(_CODE, message, place, advice)
    for tag, by_place in uses.items():
        if len(by_place) > _MOST_SLIPS:
            uses[tag] = {key: each._replace(advice=_DECLARE_IT) for key, each in by_place.items()}
    return uses


def of_entries(uses: Uses) -> list[Diagnostic]:
    return _summed_up(uses, "entries", "tags are not declared")


def of_tests(results: Iterable[Result], tags: Tags, in_entries: Container[str]) -> list[Diagnostic]:
    """A test that forbids something passes all too well with a misspelt tag."""
    uses: Uses = {}
    for outcome, status in results:
        if not isinstance(outcome, FormOutcome):
            continue
        test, analyses = outcome.test, list[str]()
        if test.direction is Direction.ANALYSIS:
            analyses += test.forbidden
            analyses += test.expected if status is Status.FAILED else ()
        elif not outcome.got and status is not Status.KNOWN:
            analyses.append(test.given)
        for tag in (tag for analysis in analyses for tag in tags.undeclared_in(analysis)):
            if tag in in_entries:  # The fault is the lexicon's, and is told there.
                continue
            message = f"this test has the tag {tag}, which no lexicon or filter has"
            place = mention_in(test.span, tag)
            uses.setdefault(tag, {})[str(place)] = finding(_CODE, message, place, tags.advice(tag))
    return _summed_up(uses, "tests", "tags of tests are in no lexicon or filter")


def _in_brackets(left: str, right: str) -> str:
    inside = rf"[^\s\{left}\{right}]*"
    return rf"\{left}{inside}\w{inside}\{right}"


def _usual_signs(characters: Sequence[str]) -> list[str]:
    number = Counter(characters)
    return [sign for sign in _SIGNS if number[sign] > _TELLING_SHARE * len(characters)]


def _undeclared_of(entry: Entry, tags: Tags, of_stages: Container[str]) -> list[str]:
    if entry.pattern:
        unknown = sorted(entry.pattern.symbols - tags.declared)
        return [each for each in unknown if len(each) > 1 and each not in of_stages]
    found = list(tags.undeclared_in(entry.upper))
    for tag in tags.undeclared_in(entry.lower):
        # In a form, a sign before letters may be a boundary. Only a capital makes it look a slip.
        is_boundary = tag[0] in of_stages and (tag.islower() or not tags.advice(tag))
        if not is_boundary and tag not in of_stages:  # That would be a `split-symbol`.
            found.append(tag)
    return found


def _summed_up(uses: Uses, noun: str, are: str) -> list[Diagnostic]:
    """A finding for each tag that seems misspelt, and one for all the others."""
    misspelt, others = [], []
    for tag, by_place in uses.items():
        kept = [each for each in by_place.values() if not each.silenced]
        if not kept:
            continue
        first, *later = kept
        if later:
            notes = tuple((e.place, "it is here too") for e in later if isinstance(e.place, Span))
            message = f"{first.message} (in {len(kept):,} {noun})"
            first = first._replace(message=message, related=notes)
        if first.advice in ("", _DECLARE_IT):
            others.append((tag, first))
        else:
            misspelt.append(first)
    return misspelt + together(others, are)
