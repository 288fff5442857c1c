"""lexc, as hfst-lexc reads it: its sections, and the lexicon that they make.

A lexicon may have megabytes of entries, so it is scanned by hand and not with a Lark grammar.
The steps are in `lexc_keywords`, `lexc_entries` and `lexc_text`; all the state is here.
"""

import re
from collections.abc import Iterable, Sequence
from functools import cache
from typing import NamedTuple

from twolc.diagnostics import Diagnostic, Report, Source, Span, did_you_mean, visible
from twolc.lexicon.lexc_entries import ORDINARY_ENTRY, entry_refusals, gloss_weight, written_entry
from twolc.lexicon.lexc_keywords import (
    KEYWORDS,
    Section,
    heading_name,
    next_line_with_keyword,
    placing_refusals,
    section_opened_by,
)
from twolc.lexicon.lexc_spaces import with_plain_spaces
from twolc.lexicon.lexc_text import (
    Refusal,
    expression_refusals,
    next_word,
    spelling,
    sublexicon_name,
    word_refusals,
    written_definition,
)
from twolc.lexicon.model import END, Entry, Lexicon, Outline, Sublexicon

_REST_OF_ENTRY = re.compile(r'(?:%.|"[^"\n]*"|[^;!\n])*;?')
_WRITTEN_BY_TWOLC = re.compile(
    r"^! (?:Written by twolc |\S+ [A-Z]\w*/\S.*\nLEXICON )", re.MULTILINE
)
"""The comment that opens what `twolc import` writes, or a word that `twolc learn` adds."""

_MOST_GUESSES = 50
"""So many undefined names mean a missing file, not slips of the pen, and each guess is slow."""


def read_lexc(sources: Sequence[Source]) -> Lexicon:
    """Several files are read as if they were one, except that END closes only its own file."""
    report = Report()
    lexicon, _ = scan_lexc(sources, report)
    report.raise_errors()
    return lexicon


def scan_lexc(sources: Sequence[Source], report: Report) -> tuple[Lexicon, Outline]:
    """All that can be read. The mistakes go to `report`."""
    reader = LexcReader(report)
    for source in sources:
        reader.read(with_plain_spaces(source, report))
    return reader.finish(sources[0].name), reader.outline


class _Expression(NamedTuple):
    """The `< >` of `entries[position]`, which is compiled once all definitions are known."""

    entries: list[Entry]
    position: int
    body: Span


class LexcReader:
    """Each `_read` method takes in one thing, and gives the offset at which to go on."""

    def __init__(self, report: Report) -> None:
        self.report = report
        self.outline = Outline(headings=[], symbols=[], definitions=[])
        self.sublexicons: dict[str, Sublexicon] = {}
        self.entries: list[Entry] = []  # of the sublexicon that is open
        self.expressions: list[_Expression] = []
        self.continuations: dict[str, tuple[str]] = {}  # by their names as written
        self.first_uses: dict[str, Span] = {}
        self.section = Section.NONE
        self.keyword: Span | None = None  # the one that opened the section
        self.refused: set[tuple[Source, str]] = set()
        self.is_lexc = True  # until text before any section shows otherwise
        self.written_by_twolc_from = cache(_written_by_twolc_from)

    def read(self, source: Source) -> None:
        word = next_word(source, 0)
        opens_file = True
        while word.text:
            section = section_opened_by(word, self.section, opens_file)
            if section is Section.ENDED:
                self._check_end(word)
                break
            at = self._read_item(word) if section is None else self._read_keyword(word, section)
            if self.section is Section.LEXICON:
                at = self._read_ordinary_entries(source, at)
            word = next_word(source, at)
            opens_file = False

    # Keywords

    def _read_keyword(self, keyword: Span, section: Section) -> int:
        if section is Section.LEXICON:
            return self._read_heading(keyword)
        self._refuse(placing_refusals(keyword))
        same_file = self.keyword is not None and self.keyword.source is keyword.source
        repeats_definitions = section is Section.DEFINITIONS and section is self.section
        if same_file and (section < self.section or repeats_definitions):
            advice = "the order is NOFLAGS, Multichar_Symbols, Definitions, LEXICON"
            self._refuse([Refusal(f"{keyword.text} so late in a file", keyword, advice)])
        if next_word(keyword.source, keyword.end).text in KEYWORDS:
            self._refuse([Refusal("an empty section", keyword, "leave it out")])
        self.section, self.keyword = section, keyword
        return keyword.end

    def _read_heading(self, keyword: Span) -> int:
        name = heading_name(keyword)
        if not name:
            self.report.error("syntax", "this LEXICON has no name", keyword)
            self.section, self.entries = Section.LEXICON, []
            return keyword.end
        if keyword.text == "Lexicon" and self.section is Section.LEXICON:
            self._refuse(placing_refusals(keyword))
        self._refuse(word_refusals(name))
        key = sublexicon_name(name.text)
        if key == END:
            self._refuse([Refusal(f"a LEXICON named {END}", name, f"{END} is the end of a word")])
        if key in self.sublexicons:
            self._warn_defined_twice(name, self.sublexicons[key].span)
        else:
            self.sublexicons[key] = Sublexicon(key, name, [])
        self.outline.headings.append(name)
        self.section, self.keyword = Section.LEXICON, keyword
        self.entries = self.sublexicons[key].entries
        return name.end

    def _check_end(self, keyword: Span) -> None:
        self._refuse(placing_refusals(keyword))
        if next_word(keyword.source, keyword.end).text and _rest_of_entry(keyword).text[-1] == ";":
            message = "this END closes the file, and nothing after it is read"
            self.report.warn("early-end", message, keyword, "for the word END, write %END")

    def _warn_defined_twice(self, name: Span, first: Span) -> None:
        if self._is_written_by_twolc(name) or self._is_written_by_twolc(first):
            return
        message = f"there is already a LEXICON {name.text}, so the two are read as one"
        advice = "hfst-lexc refuses this; rename one, or put their entries together"
        related = ((first, "the first is here"),)
        self.report.add(Diagnostic("warning", "duplicate-lexicon", message, name, advice, related))

    def _is_written_by_twolc(self, heading: Span) -> bool:
        """Imported and learnt entries open sublexicons again by design."""
        return heading.start >= self.written_by_twolc_from(heading.source)

    # What the sections hold

    def _read_item(self, word: Span) -> int:
        if self.section is Section.LEXICON:
            return self._read_entry(word)
        if self.section is Section.DEFINITIONS:
            return self._read_definition(word)
        if self.section is Section.SYMBOLS:
            self._refuse(word_refusals(word))
            self.outline.symbols.append(word)
            return word.end
        if self.section is Section.NO_FLAGS:
            return self._read_no_flags(word)
        return self._skip_mistake(word)

    def _read_no_flags(self, word: Span) -> int:
        """These names matter only to the flags that `hfst-lexc -F` adds."""
        after = next_word(word.source, word.end)
        is_last = word.text.endswith(";")
        if is_last and after.text not in KEYWORDS:
            self._refuse([Refusal("text after the names of NOFLAGS", after, "it is not read")])
        self._refuse(word_refusals(word._replace(end=word.end - len(";")) if is_last else word))
        return word.end

    def _read_definition(self, word: Span) -> int:
        definition = written_definition(word.source, word.start)
        if not definition:
            return self._skip_mistake(word)
        name, body = definition
        if "\n" in word.source.text[name.end : body.start]:
            self._refuse([Refusal("a line break before =", name, "put the = on this line")])
        self._refuse([*word_refusals(name), *expression_refusals(body)])
        self.outline.definitions.append(definition)
        return body.end + len(";")

    def _read_ordinary_entries(self, source: Source, at: int) -> int:
        """The fast path: what `_read_entry` would make, with no span and few calls for each."""
        text, entries, continuations = source.text, self.entries, self.continuations
        while match := ORDINARY_ENTRY.match(text, at):
            _, upper, lower, name, gloss = match.groups()
            start, at = match.span("entry")
            upper = spelling(upper) if upper else ""
            lower = upper if lower is None else spelling(lower)
            following = continuations.get(name) or self._following(
                Span(source, *match.span("name"))
            )
            weight = 0.0
            if gloss and "weight:" in gloss:
                weight = gloss_weight(Span(source, *match.span("gloss")), self.report)
            # This takes half the time of Entry(...), whose constructor is written in Python.
            fields = upper, lower, following, source, start, at, weight, None
            entries.append(tuple.__new__(Entry, fields))
        return at

    def _read_entry(self, word: Span) -> int:
        written = written_entry(word.source, word.start)
        if not written:
            return self._skip_mistake(word)
        self._refuse(entry_refusals(written))
        continuation, gloss, end = written.ending
        upper = spelling(written.upper.text) if written.upper else ""
        lower = spelling(written.lower.text) if written.lower else upper
        weight = gloss_weight(gloss, self.report) if gloss else 0.0
        if written.expression:
            self.expressions.append(
                _Expression(self.entries, len(self.entries), written.expression)
            )
        following = self._following(continuation)
        self.entries.append(Entry(upper, lower, following, word.source, word.start, end, weight))
        return end

    def _following(self, continuation: Span) -> tuple[str]:
        name = sublexicon_name(continuation.text)
        self.first_uses.setdefault(name, continuation)
        return self.continuations.setdefault(continuation.text, (name,))

    # Mistakes

    def _refuse(self, refusals: Iterable[Refusal]) -> None:
        """Warn once in a file of each kind, as a habit may show in thousands of entries."""
        for what, place, advice in refusals:
            if (place.source, what) not in self.refused:
                self.refused.add((place.source, what))
                self.report.warn("not-portable", f"hfst-lexc refuses {what}", place, advice)

    def _skip_mistake(self, word: Span) -> int:
        if keyword := _keyword_meant_by(word):
            message = f"{word.text} is not a keyword, as case matters"
            self.report.error("syntax", message, word, f"write {keyword}")
            section = KEYWORDS[keyword]
            return word.end if section is Section.ENDED else self._read_keyword(word, section)
        if self.section is Section.NONE:
            advice = "a lexicon opens with Multichar_Symbols, Definitions, LEXICON or CONTINUATIONS"
            self.report.error("syntax", f"unexpected {visible(word.text)}", word, advice)
            self.is_lexc = False
            return next_line_with_keyword(word.source, word.end)
        place = _rest_of_entry(word)
        if self.section is Section.DEFINITIONS:
            self.report.error("syntax", "a definition reads NAME = EXPRESSION ;", place)
        else:
            message, advice = _fault_in_entry(place.text)
            self.report.error("syntax", message, place, advice)
        return place.end

    # The whole

    def finish(self, first_file: str) -> Lexicon:
        if self.is_lexc and not self.sublexicons:
            self.report.error("syntax", "there is no LEXICON in this file", first_file)
        self._warn_of_undefined_sublexicons()
        root = "Root" if "Root" in self.sublexicons else next(iter(self.sublexicons), "")
        symbols = dict.fromkeys(spelling(symbol.text) for symbol in self.outline.symbols)
        if self.expressions:
            self._compile_expressions()
        return Lexicon(self.sublexicons, root, list(symbols), self.report.warnings)

    def _warn_of_undefined_sublexicons(self) -> None:
        undefined = [n for n in self.first_uses if n != END and n not in self.sublexicons]
        candidates = self.sublexicons if len(undefined) < _MOST_GUESSES else ()
        for name in undefined:
            advice = did_you_mean(name, candidates) or "its entries give no words"
            message = f"there is no LEXICON {name}"
            self.report.warn("undefined-continuation", message, self.first_uses[name], advice)

    def _compile_expressions(self) -> None:
        from twolc.lexicon.expressions import patterns

        places = [expression.body for expression in self.expressions]
        compiled = patterns(places, self.outline.definitions, self.report)
        for expression, pattern in zip(self.expressions, compiled, strict=True):
            entries, position = expression.entries, expression.position
            entries[position] = entries[position]._replace(pattern=pattern)


def _written_by_twolc_from(source: Source) -> int:
    comment = _WRITTEN_BY_TWOLC.search(source.text)
    return comment.start() if comment else len(source.text)


def _keyword_meant_by(word: Span) -> str | None:
    """The keyword that a word differs from only in case."""
    begins_entry = word.text.upper() == "END" and _rest_of_entry(word) != word
    if word.text in KEYWORDS or begins_entry:
        return None
    return next((each for each in KEYWORDS if each.casefold() == word.text.casefold()), None)


def _rest_of_entry(word: Span) -> Span:
    """From a word through the next semicolon, or else up to a comment or the end of the line."""
    rest = _REST_OF_ENTRY.match(word.source.text, word.start)
    return word._replace(end=word.start + len(rest[0].rstrip() or word.text)) if rest else word


def _fault_in_entry(written: str) -> tuple[str, str]:
    """The likeliest reason why a text is no entry, and what to do."""
    if re.search("[“”„]", written):
        return "this gloss has typeset quotes", 'write "'
    if written == ";":
        return "this semicolon ends no entry", "leave it out"
    if written.startswith("<") and ">" not in written:
        return "this < is never closed", "put > after the expression, or write %< for the sign"
    if written.endswith(";"):
        advice = "an entry reads upper:lower Continuation ; and a space in it is written '% '"
        return "this entry has too many parts", advice
    return "this entry lacks its semicolon", "put ; after it"
