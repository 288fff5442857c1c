"""The names in two-level rules, of either notation.

They are found among the tokens and not in syntax trees, since a half-typed statement has no tree.
"""

import re
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import pairwise

from twolc.diagnostics import Report, Source, Span
from twolc.inspection.navigation.index import (
    Declaration,
    Index,
    Kind,
    Mention,
    Name,
    Offer,
    errors_of,
    line_before,
    name_offers,
    tags_among,
    word_before,
)
from twolc.notation.hfst_twolc import escapes, syntax
from twolc.notation.thesis import lowering
from twolc.notation.thesis.symbols import text_of
from twolc.notation.trees import Token, span_of

_KIND_BY_KEYWORD = {"SET": Kind.SET, "DEFINE": Kind.DEFINITION, "RULE": Kind.RULE}


class _RulesIndex(Index):
    _WORD: re.Pattern[str]
    """A name or a symbol, finished or not."""
    _BEFORE_COMMENT: re.Pattern[str]

    def mentions(self) -> Iterator[Mention]:
        declared = {each.span for each in self.declarations}
        for text, span in self._words():
            if text in self._names and span not in declared:
                yield Mention(self._names[text], span)

    def offers(self, offset: int, known: Sequence[Declaration]) -> list[Offer]:
        if not self._BEFORE_COMMENT.fullmatch(line_before(self.source, offset).text):
            return []
        word = word_before(self.source, offset, self._WORD)
        return [
            *name_offers(word, self.declarations, Kind.SET, Kind.DEFINITION),
            *name_offers(word, tags_among(self.declarations), Kind.SYMBOL),
        ]

    def _words(self) -> Iterator[tuple[str, Span]]:
        """Every name and symbol, with what it spells."""
        raise NotImplementedError

    @cached_property
    def _names(self) -> dict[str, Name]:
        """A set or a definition hides a symbol that is spelt alike, as it is declared later."""
        names = (each.name for each in self.declarations)
        return {name.text: name for name in names if name.kind is not Kind.RULE}

    def _declaration(self, name: Name, token: Token, statement: Sequence[Token]) -> Declaration:
        extent = self.source.span(statement[0].start_pos, statement[-1].end_pos)
        return Declaration(name, span_of(self.source, token), extent)


class DialectIndex(_RulesIndex):
    """The notation of hfst-twolc."""

    _WORD = re.compile(r'(?:%.|[^\s*+/\\="$?|&^\-{}\[\]():;_!%~])+%?|%')
    _BEFORE_COMMENT = re.compile(r'(?:%.?|"[^"]*"|[^!%"])*')

    def __init__(self, source: Source) -> None:
        super().__init__(source)
        self.errors = errors_of(lambda: syntax.read_sections(source, Report()))

    @cached_property
    def _tokens(self) -> list[Token]:
        return syntax.NOTATION.tokens(self.source)

    @cached_property
    def declarations(self) -> list[Declaration]:
        found = []
        following = [*self._tokens[1:], *self._tokens[-1:]]
        opens = list(map(syntax.opens_statement, self._tokens, following))
        section = ""
        for statement in _statements(self._tokens, opens):
            first = statement[0]
            if first.type == "NAME":
                found.append(self._declaration(Name(Kind.RULE, first.strip('"')), first, statement))
            elif first.type == "TERM" and section in ("SETS", "DEFINITIONS"):
                kind = Kind.SET if section == "SETS" else Kind.DEFINITION
                name = Name(kind, syntax.unescaped(first.value))
                found.append(self._declaration(name, first, statement))
            elif first.type in syntax.SECTIONS:
                section = first.type
                if section in ("ALPHABET", "DIACRITICS"):
                    found += self._symbols_in(statement)
        return found

    def spelling(self, text: str) -> str:
        return escapes.escaped(text)

    def _words(self) -> Iterator[tuple[str, Span]]:
        return self._sides(self._tokens)

    def _symbols_in(self, statement: Sequence[Token]) -> Iterator[Declaration]:
        first_places: dict[str, Span] = {}
        for text, span in self._sides(statement):
            first_places.setdefault(text, span)
        for text, span in first_places.items():
            yield Declaration(Name(Kind.SYMBOL, text), span, span)

    def _sides(self, tokens: Sequence[Token]) -> Iterator[tuple[str, Span]]:
        for token in tokens:
            if token.type == "TERM":
                lexical, _, surface = syntax.sides(token.value)
                term = span_of(self.source, token)
                if lexical:
                    yield syntax.unescaped(lexical), term._replace(end=term.start + len(lexical))
                if surface:
                    yield syntax.unescaped(surface), term._replace(start=term.end - len(surface))


class ThesisIndex(_RulesIndex):
    _WORD = re.compile(r'"[^"]*"?|[^\W_]+')
    _BEFORE_COMMENT = re.compile(r'(?:"[^"]*(?:"|$)|[^!"])*')

    def __init__(self, source: Source) -> None:
        super().__init__(source)
        self.errors = errors_of(lambda: lowering.lower_thesis(source))

    @cached_property
    def _tokens(self) -> list[Token]:
        return lowering.NOTATION.tokens(self.source)

    @cached_property
    def declarations(self) -> list[Declaration]:
        found = []
        opens = [token.type in lowering.OPENERS for token in self._tokens]
        for statement in _statements(self._tokens, opens):
            keyword = statement[0].type
            words = [token for token in statement[1:] if _is_word(token)]
            if keyword in ("SURFACE", "MORPHOPHONEMES", "FEATURES"):
                for word in words:
                    found.append(self._declaration(Name(Kind.SYMBOL, text_of(word)), word, [word]))
            elif (kind := _KIND_BY_KEYWORD.get(keyword)) and words:
                found.append(self._declaration(Name(kind, text_of(words[0])), words[0], statement))
        return found

    def spelling(self, text: str) -> str:
        return text if text.isalnum() else f'"{text}"'

    def _words(self) -> Iterator[tuple[str, Span]]:
        for token in filter(_is_word, self._tokens):
            yield text_of(token), span_of(self.source, token)


def _is_word(token: Token) -> bool:
    return token.type in ("NAME", "QUOTED")


def _statements(tokens: Sequence[Token], opens: Sequence[bool]) -> Iterator[Sequence[Token]]:
    starts = [index for index, is_first in enumerate(opens) if is_first]
    for start, end in pairwise([*starts, len(tokens)]):
        yield tokens[start:end]
