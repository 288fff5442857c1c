"""What one file declares and mentions, as far as its text can be read."""

import re
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from enum import StrEnum
from functools import cached_property
from typing import NamedTuple

from twolc.diagnostics import Diagnostic, Report, Source, Span, TwolcError

_WORD = re.compile(r"(?:%.|[^\s;])+")


class Kind(StrEnum):
    SUBLEXICON = "sublexicon"
    CLASS = "continuation class"
    SET = "set"
    DEFINITION = "definition"
    SYMBOL = "symbol"
    RULE = "rule"
    TRANSDUCER = "transducer"
    FILE = "file"


class Name(NamedTuple):
    """`text` is the same however the name is written, with escapes or without."""

    kind: Kind
    text: str


class Mention(NamedTuple):
    name: Name
    span: Span


class Declaration(NamedTuple):
    """`span` is the name as written, and `extent` is that with all that it names."""

    name: Name
    span: Span
    extent: Span


class Offer(NamedTuple):
    """A completion. `lead` is the part of the word that stays before `text`.

    It is replaced too, since some editors show only what begins with the whole word.
    """

    text: str
    kind: Kind
    replaces: Span
    lead: str = ""


class Index:
    """This one is of a file that has no names. Each notation has a subclass.

    Making one never raises: what is faulty goes to `errors`, and the rest is still read.
    """

    def __init__(self, source: Source) -> None:
        self.source = source
        self.errors: Sequence[Diagnostic] = ()
        """The mistakes of syntax, which show without any other file."""

    @cached_property
    def declarations(self) -> list[Declaration]:
        """Where they take work of their own it is put off, so that errors are told sooner."""
        return []

    def mentions(self) -> Iterable[Mention]:
        """Every use of a name, apart from its declarations."""
        return ()

    def mentions_near(self, offset: int) -> Iterable[Mention]:
        """At least those at this offset. A large file can spare reading the others."""
        return self.mentions()

    def uses(self, name: Name) -> Iterator[Span]:
        return (mention.span for mention in self.mentions() if mention.name == name)

    def offers(self, offset: int, known: Sequence[Declaration]) -> list[Offer]:
        """What may be typed at an offset. `known` is what this file and its fellows declare."""
        return []

    def spelling(self, text: str) -> str:
        """How this notation writes a name that a message shows."""
        return text

    def mention_at(self, offset: int) -> Mention | None:
        """The name under a cursor, or else the one that ends just before it."""
        declared = (Mention(each.name, each.span) for each in self.declarations)
        touched = [
            mention
            for mention in (*declared, *self.mentions_near(offset))
            if touches(mention.span, offset)
        ]
        return max(touched, key=lambda mention: mention.span.start, default=None)

    def outline(self) -> list[Declaration]:
        listed = [each for each in self.declarations if each.name.kind is not Kind.SYMBOL]
        return sorted(listed, key=lambda each: each.span.start)


class Mistakes(Report):
    """A report that never stops the reading, however many errors it is given."""

    MOST_ERRORS = sys.maxsize

    @property
    def errors(self) -> Sequence[Diagnostic]:
        try:
            self.raise_errors()
        except TwolcError as found:
            return found.diagnostics
        return ()


def errors_of(read: Callable[[], object]) -> Sequence[Diagnostic]:
    try:
        read()
    except TwolcError as found:
        return found.diagnostics
    return ()


def touches(span: Span, offset: int) -> bool:
    return span.start <= offset <= span.end


def line_before(source: Source, offset: int) -> Span:
    return source.span(source.text.rfind("\n", 0, offset) + 1, offset)


def word_before(source: Source, offset: int, word: re.Pattern[str] = _WORD) -> Span:
    """As much of a word as stands before an offset, which may be none of it."""
    for match in word.finditer(source.text, line_before(source, offset).start, offset):
        if match.end() == offset:
            return source.span(*match.span())
    return source.span(offset, offset)


def name_offers(word: Span, known: Iterable[Declaration], *kinds: Kind) -> list[Offer]:
    """The names of these kinds that begin with a word, in whatever case."""
    typed = word.text.casefold()
    names = {each.span.text: each.name.kind for each in known if each.name.kind in kinds}
    return [
        Offer(text, kind, word) for text, kind in names.items() if text.casefold().startswith(typed)
    ]


def symbol_offers(word: Span, spellings: Iterable[str]) -> list[Offer]:
    """The symbols that go on from the end of a word, as `+Pl` does from `cat+N+P`."""
    spellings = list(dict.fromkeys(spellings))
    for start in range(word.start, word.end) or [word.end]:
        lead, typed = word._replace(end=start).text, word._replace(start=start).text
        if fitting := [each for each in spellings if each.startswith(typed)]:
            return [Offer(each, Kind.SYMBOL, word, lead) for each in fitting]
    return []


def tags_among(known: Iterable[Declaration]) -> list[Declaration]:
    """The symbols of several characters."""
    return [each for each in known if each.name.kind is Kind.SYMBOL and len(each.name.text) > 1]
