"""The keywords of lexc.

They are not reserved: `END` and `Definitions` may be words, symbols or names. Where one stands
decides what it is.
"""

import re
from collections.abc import Iterator
from enum import IntEnum

from twolc.diagnostics import Source, Span
from twolc.lexicon.lexc_entries import written_entry
from twolc.lexicon.lexc_text import (
    Refusal,
    begins_line,
    next_word,
    word_without,
    written_definition,
)


class Section(IntEnum):
    """In the order in which hfst-lexc wants them."""

    NONE = 0
    NO_FLAGS = 1
    SYMBOLS = 2
    DEFINITIONS = 3
    LEXICON = 4
    ENDED = 5


KEYWORDS = {
    "NOFLAGS": Section.NO_FLAGS,
    "NoFlags": Section.NO_FLAGS,
    "Multichar_Symbols": Section.SYMBOLS,
    "MULTICHAR_SYMBOLS": Section.SYMBOLS,
    "Definitions": Section.DEFINITIONS,
    "DEFINITIONS": Section.DEFINITIONS,
    "Declarations": Section.DEFINITIONS,
    "DECLARATIONS": Section.DEFINITIONS,
    "LEXICON": Section.LEXICON,
    "Lexicon": Section.LEXICON,
    "END": Section.ENDED,
}
_NAME_IN_HEADING = re.compile(rf'[ \t]++(?=[^\n!;:"])(?P<name>{word_without("")}%?)')
_LINE_WITH_KEYWORD = re.compile(rf"^[ \t]*+(?:{'|'.join(KEYWORDS)})\b", re.MULTILINE)


def section_opened_by(word: Span, current: Section, opens_file: bool) -> Section | None:
    """None unless the word is a keyword where it stands."""
    section = KEYWORDS.get(word.text)
    if section is None:
        return None
    if current is Section.LEXICON:
        is_keyword = _is_keyword_among_entries(word, section, opens_file)
    elif current is Section.SYMBOLS:
        is_keyword = _is_keyword_among_symbols(word, section)
    elif current is Section.DEFINITIONS:
        is_keyword = written_definition(word.source, word.start) is None
    else:
        is_keyword = True
    return section if is_keyword else None


def _is_keyword_among_entries(word: Span, section: Section, opens_file: bool) -> bool:
    """A word that begins a sound entry is no keyword, but for these three cases."""
    if section is Section.LEXICON:
        if heading_name(word) and (word.text == "LEXICON" or begins_line(word)):
            return True
    elif section is Section.ENDED:
        if begins_line(word) and not _is_bare_continuation(word):
            return True
    elif opens_file:
        return True
    return written_entry(word.source, word.start) is None


def _is_bare_continuation(word: Span) -> bool:
    """Whether a word, with a semicolon or a gloss after it on its line, is all of an entry."""
    entry = written_entry(word.source, word.start)
    if not entry or entry.ending.continuation != word:
        return False
    return next_word(word.source, word.end).line == word.line


def _is_keyword_among_symbols(word: Span, section: Section) -> bool:
    if begins_line(word):
        return True
    if section is Section.LEXICON:
        return heading_name(word) is not None
    return section is Section.DEFINITIONS and written_definition(word.source, word.end) is not None


def heading_name(keyword: Span) -> Span | None:
    """The name after LEXICON, which must be on the same line."""
    match = _NAME_IN_HEADING.match(keyword.source.text, keyword.end)
    return keyword.source.span(*match.span("name")) if match else None


def next_line_with_keyword(source: Source, at: int) -> int:
    """Where the next line that begins with a keyword starts, or else the end of the text."""
    line = _LINE_WITH_KEYWORD.search(source.text, at)
    return line.start() if line else len(source.text)


def placing_refusals(keyword: Span) -> Iterator[Refusal]:
    if not begins_line(keyword):
        yield Refusal(f"{keyword.text} in the middle of a line", keyword, "begin a line with it")
    elif not keyword.source.text.startswith((" ", "\t", "\n"), keyword.end):
        advice = "put a space or a line break after it"
        yield Refusal(f"{keyword.text} with no white space after it", keyword, advice)
