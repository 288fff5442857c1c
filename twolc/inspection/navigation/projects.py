"""The names in `twolc.toml`, and the tags in a file of tests."""

import re
from collections.abc import Iterator, Sequence

from twolc.diagnostics import Source, Span, TwolcError
from twolc.inspection.navigation.expressions import mentions_in
from twolc.inspection.navigation.index import (
    Declaration,
    Index,
    Kind,
    Mention,
    Name,
    Offer,
    line_before,
    name_offers,
    symbol_offers,
    tags_among,
    word_before,
)
from twolc.project.toml_places import Value, read_toml

_MOST_LINES_SKIPPED = 5
_KEYS_OF_FILES = ("tests", "known-failures", "lexicon", "rules", "tag-rules", "file")
_NAME = re.compile(r"[\w-]+")
_IN_FROM = re.compile(r"""\s*from\s*=\s*['"]""")


class ProjectIndex(Index):
    def __init__(self, source: Source) -> None:
        super().__init__(source)
        self._mentions: list[Mention] = []
        document = self._read()
        if document is None:
            return
        self._mentions += _files_in(document)
        recipes = _table(_table(document).get("transducers"))
        for name, recipe in recipes.items():
            values = _table(recipe)
            end = max([recipe.span.end, *(value.span.end for value in values.values())])
            extent = source.span(line_before(source, recipe.key.start).start, end)
            self.declarations.append(Declaration(Name(Kind.TRANSDUCER, name), recipe.key, extent))
            if "from" in values and isinstance(values["from"].content, str):
                self._mentions += _mentions_in_from(values["from"].string_span(), recipes)

    def mentions(self) -> list[Mention]:
        return self._mentions

    def offers(self, offset: int, known: Sequence[Declaration]) -> list[Offer]:
        if not _IN_FROM.match(line_before(self.source, offset).text):
            return []
        word = word_before(self.source, offset, _NAME)
        return name_offers(word, self.declarations, Kind.TRANSDUCER)

    def _read(self) -> Value | None:
        """TOML is read whole or not at all, so a faulty line is blanked for another try."""
        source = self.source
        for _ in range(_MOST_LINES_SKIPPED):
            try:
                return read_toml(source)
            except TwolcError as problem:
                self.errors = self.errors or problem.diagnostics
                place = problem.diagnostics[0].place
                if not isinstance(place, Span):
                    break
                lines = source.text.split("\n")
                lines[place.line - 1] = " " * len(place.line_text)
                source = Source(source.name, "\n".join(lines))
        return None


class CasesIndex(Index):
    """A file of tests. One that is malformed is found when the tests are run."""

    def offers(self, offset: int, known: Sequence[Declaration]) -> list[Offer]:
        tags = (tag.name.text for tag in tags_among(known))
        return symbol_offers(word_before(self.source, offset), tags)


def _table(value: Value | None) -> dict[str, Value]:
    return value.content if value and isinstance(value.content, dict) else {}


def _files_in(value: Value) -> Iterator[Mention]:
    if isinstance(value.content, str) and value.key.text in _KEYS_OF_FILES:
        yield Mention(Name(Kind.FILE, value.content), value.span)
    for member in value.content if isinstance(value.content, list) else _table(value).values():
        yield from _files_in(member)


def _mentions_in_from(expression: Span, recipes: dict[str, Value]) -> Iterator[Mention]:
    if expression.text in recipes:  # Standing alone, a name may hold signs such as -.
        yield Mention(Name(Kind.TRANSDUCER, expression.text), expression)
        return
    for name, span in mentions_in(expression, Kind.TRANSDUCER):
        yield Mention(name._replace(text=name.text.replace("%", "")), span)
