"""The names in Xerox expressions, and in scripts of them."""

import re
from collections.abc import Container, Iterator, Sequence

from twolc.diagnostics import Source, Span, TwolcError
from twolc.inspection.navigation.index import (
    Declaration,
    Index,
    Kind,
    Mention,
    Mistakes,
    Name,
    Offer,
    name_offers,
    symbol_offers,
    tags_among,
    word_before,
)
from twolc.notation.trees import span_of
from twolc.notation.xfst.commands import SIGN, Command, Cursor
from twolc.notation.xfst.scripts import FUNCTION_HEAD
from twolc.notation.xfst.syntax import named_file, parse, tokens_of

_SIGN = re.compile(SIGN)
_SYMBOL = re.compile(f"(?:%.|(?!{SIGN}).)+")
_QUOTED = re.compile(r'%.|"[^"]*"?')
_READING_A_FILE = ("source", "lexc", "txt", "stxt", "att", "load")


class ExpressionIndex(Index):
    """A file of one expression."""

    def __init__(self, source: Source) -> None:
        super().__init__(source)
        self.expressions: list[Span] = []
        self.sourced: list[str] = []
        """The scripts whose definitions this file takes in, as it names them."""
        self._in_commands: list[Mention] = []
        self._functions: set[str] = set()
        self._mistakes = Mistakes()
        try:
            self._read(Cursor(source))
            self.errors = self._mistakes.errors
        except TwolcError as refusal:
            self.errors = refusal.diagnostics

    def mentions(self) -> Iterator[Mention]:
        yield from self._in_commands
        for expression in self.expressions:
            yield from mentions_in(expression)

    def offers(self, offset: int, known: Sequence[Declaration]) -> list[Offer]:
        return expression_offers(self.source, offset, known)

    def _read(self, cursor: Cursor) -> None:
        self._take(cursor.expression(needs_semicolon=False))

    def _take(self, expression: Span) -> None:
        self.expressions.append(expression)
        with self._mistakes:
            parse(expression, _Functions(self._functions, bool(self.sourced)))


class ScriptIndex(ExpressionIndex):
    def _read(self, cursor: Cursor) -> None:
        while True:
            try:
                if not (command := cursor.command()):
                    return
                self._read_command(command, cursor)
            except TwolcError as problem:
                for each in problem.diagnostics:
                    self._mistakes.add(each)
                cursor.line()

    def _read_command(self, command: Command, cursor: Cursor) -> None:
        if command.name == "define":
            self._read_definition(command, cursor)
        elif command.name == "regex":
            self._take(cursor.expression())
        elif command.name in _READING_A_FILE:
            file = cursor.argument(command)
            self._in_commands.append(Mention(Name(Kind.FILE, file.text), file))
            if command.name == "source":
                self.sourced.append(file.text)
        elif command.name == "apply":
            cursor.skip_words_to_apply()
        elif command.name == "pass":
            cursor.line()
        else:
            words = cursor.words()
            self._in_commands += [Mention(Name(Kind.DEFINITION, w.text), w) for w in words]

    def _read_definition(self, command: Command, cursor: Cursor) -> None:
        if head := cursor.take(FUNCTION_HEAD):
            name = self.source.span(*head.span(1))
            self._functions.add(name.text)
        else:
            name = cursor.name(command)
        try:
            if head or not cursor.is_at_end_of_definition():
                self._take(cursor.expression())
        finally:
            extent = command.span._replace(end=cursor.rest().start)
            self.declarations.append(Declaration(Name(Kind.DEFINITION, name.text), name, extent))


class _Functions(Container[str]):
    """The names that a bracket calls. A script that is taken in may have defined any."""

    def __init__(self, defined: set[str], may_be_others: bool) -> None:
        self._defined = defined
        self._may_be_others = may_be_others

    def __contains__(self, name: object) -> bool:
        return self._may_be_others or name in self._defined


def mentions_in(expression: Span, kind: Kind = Kind.DEFINITION) -> Iterator[Mention]:
    """The files that an expression reads, and each bare word, which may be a name of `kind`."""
    for token in tokens_of(expression):
        if token.type == "SYMBOL":
            yield Mention(Name(kind, token.value), span_of(expression.source, token))
        elif token.type == "FILE":
            _, name, place = named_file(expression.source, token)
            yield Mention(Name(Kind.FILE, name), place)


def expression_offers(source: Source, offset: int, known: Sequence[Declaration]) -> list[Offer]:
    """Definitions, and tags: in quotes if one is open, and otherwise with escapes."""
    tags = [each.name.text for each in tags_among(known)]
    quoted = word_before(source, offset, _QUOTED)
    if quoted.text.startswith('"') and quoted.text.count('"') == 1:
        spellings = [f'"{tag}"' for tag in tags if tag.startswith(quoted.text.removeprefix('"'))]
        if source.text.startswith('"', offset):  # Editors put in the closing mark by themselves.
            quoted = quoted._replace(end=offset + len('"'))
        return [Offer(each, Kind.SYMBOL, quoted) for each in dict.fromkeys(spellings)]
    word = word_before(source, offset, _SYMBOL)
    symbols = symbol_offers(word, map(escaped, tags))
    whole_symbols = [offer for offer in symbols if not offer.lead]
    return [*name_offers(word, known, Kind.DEFINITION), *whole_symbols]


def escaped(symbol: str) -> str:
    return _SIGN.sub(r"%\g<0>", symbol)
