"""The names in one file of a lexicon: lexc, or the format of 1983."""

import re
from bisect import bisect_right
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property, lru_cache
from itertools import pairwise

from twolc.diagnostics import Diagnostic, Report, Source, Span
from twolc.inspection.navigation.expressions import expression_offers, mentions_in
from twolc.inspection.navigation.index import (
    Declaration,
    Index,
    Kind,
    Mention,
    Mistakes,
    Name,
    Offer,
    errors_of,
    line_before,
    name_offers,
    symbol_offers,
    tags_among,
    word_before,
)
from twolc.lexicon.appendix import class_span, items_in
from twolc.lexicon.lexc import LexcReader
from twolc.lexicon.lexc_entries import written_entry
from twolc.lexicon.lexc_keywords import KEYWORDS, Section
from twolc.lexicon.lexc_spaces import with_plain_spaces
from twolc.lexicon.lexc_text import bare_signs, next_word, spelling, sublexicon_name
from twolc.lexicon.model import DIGIT_ZERO, END, Entry
from twolc.lexicon.reading import scan_lexicon
from twolc.notation.xfst.lexc import parse_entry

_EXPRESSIONS_REMEMBERED = 10_000
_NEEDS_ESCAPE = re.compile(r'[ %!;:<>"]')
_BEFORE_ENTRY = re.compile(r"(?:(?:%.|[^%;])*;)*\s*")
"""The entries that are finished, on a line."""
_CLASS = re.compile(r"(?<!\S)\(\s*(?P<name>\S+)\s+=(?P<members>(?:\s+\S+?)*?)\s*\)(?!\S)")


class LexcIndex(Index):
    """A file that opens with no keyword goes on in the `section` in which the one before ended."""

    def __init__(self, source: Source, section: Section = Section.NONE) -> None:
        super().__init__(source)
        mistakes = Mistakes()
        reader = LexcReader(mistakes)
        reader.section = section
        before_first_heading = reader.entries
        reader.read(with_plain_spaces(source, mistakes))
        self.last_section = reader.section
        self._entries = [before_first_heading, *(s.entries for s in reader.sublexicons.values())]
        outline = reader.outline
        self._expressions = [body for _, body in outline.definitions]
        self._expressions += [place for _, _, place in reader.expressions]
        faults = [fault for place in self._expressions for fault in _faults_in(place)]
        self.errors = [*mistakes.errors, *faults]
        self.declarations = [
            *(Declaration(_symbol(word), word, word) for word in outline.symbols),
            *(
                Declaration(Name(Kind.DEFINITION, name.text), name, name._replace(end=body.end))
                for name, body in outline.definitions
            ),
            *(
                Declaration(Name(Kind.SUBLEXICON, sublexicon_name(name.text)), name, extent)
                for name, extent in _with_extents(outline.headings)
            ),
        ]

    def mentions(self) -> Iterator[Mention]:
        return self._mentions_in(self._in_order, self._expressions)

    def mentions_near(self, offset: int) -> Iterator[Mention]:
        following = bisect_right(self._in_order, offset, key=lambda entry: entry.start)
        expressions = [each for each in self._expressions if each.start <= offset <= each.end]
        return self._mentions_in(self._in_order[max(following - 1, 0) : following], expressions)

    def uses(self, name: Name) -> Iterator[Span]:
        if name.kind is Kind.SUBLEXICON:
            entries = [entry for entry in self._in_order if name.text in entry.continuations]
            mentions = self._mentions_in(entries, ())
        else:
            mentions = self._mentions_in((), self._expressions)
        return (mention.span for mention in mentions if mention.name == name)

    def offers(self, offset: int, known: Sequence[Declaration]) -> list[Offer]:
        line = line_before(self.source, offset).text
        if bare_signs(line, "!"):
            return []
        finished = _BEFORE_ENTRY.match(line)
        entry = line[finished.end() :] if finished else line
        in_brackets = entry.startswith("<") and not bare_signs(entry, ">")
        if in_brackets or re.match(r"[^\s:]+\s*=\s", entry):
            return expression_offers(self.source, offset, known)
        word = word_before(self.source, offset)
        sublexicons = name_offers(word, known, Kind.SUBLEXICON)
        if entry != word.text:
            return sublexicons
        return [*sublexicons, *symbol_offers(word, (tag.span.text for tag in tags_among(known)))]

    def spelling(self, text: str) -> str:
        return _NEEDS_ESCAPE.sub(r"%\g<0>", text)

    @cached_property
    def _in_order(self) -> list[Entry]:
        entries = (entry for group in self._entries for entry in group)
        return sorted(entries, key=lambda entry: entry.start)

    def _mentions_in(
        self, entries: Iterable[Entry], expressions: Iterable[Span]
    ) -> Iterator[Mention]:
        for entry in entries:
            (following,) = entry.continuations
            if following != END and (written := written_entry(entry.source, entry.start)):
                yield Mention(Name(Kind.SUBLEXICON, following), written.ending.continuation)
        for expression in expressions:
            yield from mentions_in(expression)


class AppendixIndex(Index):
    """An entry names a continuation class, and a class names sublexicons."""

    def __init__(self, source: Source) -> None:
        super().__init__(source)
        scan = scan_lexicon([source])
        self._lexicon = scan.lexicon
        self._members: list[Span] = []
        headings = scan.outline.headings
        # The names that this file lacks may be in another.
        self.errors = [
            each
            for each in scan.diagnostics
            if each.code == "syntax" and isinstance(each.place, Span)
        ]
        for name, extent in _with_extents(headings):
            self.declarations.append(Declaration(Name(Kind.SUBLEXICON, name.text), name, extent))
        items = items_in(source.span(0, headings[0].start if headings else len(source.text)))
        outside_comments = {item.start for item in items}
        for match in _CLASS.finditer(source.text, 0, items[-1].end if items else 0):
            if match.start() in outside_comments:
                name, extent = source.span(*match.span("name")), source.span(*match.span())
                self.declarations.append(Declaration(Name(Kind.CLASS, name.text), name, extent))
                self._members += items_in(source.span(*match.span("members")))

    def mentions(self) -> Iterator[Mention]:
        for member in self._members:
            yield Mention(Name(Kind.SUBLEXICON, member.text), member)
        for name in map(class_span, self._lexicon.entries()):
            yield Mention(Name(Kind.CLASS, name.text), name)

    def offers(self, offset: int, known: Sequence[Declaration]) -> list[Offer]:
        headings = (each for each in self.declarations if each.name.kind is Kind.SUBLEXICON)
        is_among_entries = any(heading.span.end < offset for heading in headings)
        kind = Kind.CLASS if is_among_entries else Kind.SUBLEXICON
        return name_offers(word_before(self.source, offset), known, kind)


def opens_section(source: Source) -> bool:
    """Whether a lexc file reads the same whatever comes before it."""
    return next_word(source, 0).text in KEYWORDS


def _symbol(word: Span) -> Name:
    return Name(Kind.SYMBOL, spelling(word.text).replace(DIGIT_ZERO, "0"))


def _with_extents(headings: Sequence[Span]) -> Iterator[tuple[Span, Span]]:
    """Each sublexicon reaches from its keyword up to the white space before the next."""
    if not headings:
        return
    source = headings[0].source
    starts = [line_before(source, name.start).start for name in headings]
    for name, (start, end) in zip(headings, pairwise([*starts, len(source.text)]), strict=True):
        end = start + len(source.text[start:end].rstrip())
        yield name, source.span(start, max(end, name.end))


def _faults_in(expression: Span) -> Sequence[Diagnostic]:
    if _is_well_formed(expression.text):
        return ()
    return errors_of(lambda: parse_entry(expression, Report()))


@lru_cache(_EXPRESSIONS_REMEMBERED)
def _is_well_formed(expression: str) -> bool:
    """Remembered, since hundreds take longer to parse than the rest of a file takes to read."""
    return not errors_of(
        lambda: parse_entry(Source("", expression).span(0, len(expression)), Report())
    )
