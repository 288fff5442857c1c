"""Reads TOML into values that know where they stand, which tomllib does not tell.

tomllib reads the text first. The scanner here then walks a text that is known to be right, and so
needs to tell only where each key and value begins and ends.
"""

import re
import tomllib
from typing import Any, NamedTuple

from twolc.diagnostics import Source, Span, TwolcError, error

_Address = tuple[str | int, ...]
"""The keys and indices that lead from the top of the document to a value."""

_BLANK = re.compile(r"(?:\s+|#.*)*")
_KEY = re.compile(r"""[A-Za-z0-9_-]+|'[^']*'|"(?:[^"\\]|\\.)*\"""")
_SCALAR = re.compile(
    r"""
      "{3} (?: [^\\] | \\. )*? "{3,5}
    | '{3} .*? '{3,5}
    | " (?: [^"\\] | \\. )* "
    | ' [^']* '
    | [^\s,\]}\#]+ (?: [ ] \d [^\s,\]}\#]* )?  # a number, a truth value, or a date and its time
    """,
    re.VERBOSE | re.DOTALL,
)
_PLACE_IN_MESSAGE = re.compile(r" \(at (?:line (\d+), column (\d+)|end of document)\)$")


class Value(NamedTuple):
    """`content` is what tomllib gives, but with a Value for each member of a list or a table."""

    content: Any
    key: Span
    """The key that names it. A member of a list has the key of the list."""
    span: Span
    """The value as written. A table that is not in braces has its key."""

    def string_span(self) -> Span:
        """The characters of a string, within the file itself unless escapes alter them."""
        source, start, end = self.span
        quotes = 3 if source.text.startswith(('"""', "'''"), start) else 1
        start, end = start + quotes, end - quotes
        if source.text.startswith("\n", start):
            start += 1
        if source.text[start:end] != self.content:
            # In this copy of the file the string is still on its own line.
            source = Source(source.name, source.text[:start] + self.content + source.text[end:])
        return source.span(start, start + len(self.content))


def read_toml(source: Source) -> Value:
    try:
        document = tomllib.loads(source.text)
        return _Scanner(source).placed(document, ())
    except tomllib.TOMLDecodeError as problem:
        raise _syntax_error(source, str(problem)) from None
    except (RecursionError, ValueError):
        raise error("limit", "a value is too long or too deeply nested", source.name) from None


class _Scanner:
    def __init__(self, source: Source) -> None:
        self._source = source
        self._at = 0
        self._keys: dict[_Address, Span] = {(): source.span(0, 0)}
        self._values: dict[_Address, Span] = {}
        self._last_table: dict[_Address, int] = {}
        """For each list of [[tables]], the index of the one most lately opened."""
        table: _Address = ()
        while self._next():
            if self._take("["):
                table = self._heading()
            else:
                self._assignment(table)

    def placed(self, content: Any, address: _Address) -> Value:
        if isinstance(content, dict):
            content = {name: self.placed(each, (*address, name)) for name, each in content.items()}
        elif isinstance(content, list):
            content = [self.placed(each, (*address, n)) for n, each in enumerate(content)]
        key = self._keys[address]
        return Value(content, key, self._values.get(address, key))

    def _heading(self) -> _Address:
        is_in_list = self._take("[")
        address, key = self._dotted_key(())
        if is_in_list:
            self._last_table[address] = self._last_table.get(address, -1) + 1
            address = (*address, self._last_table[address])
            self._take("]")
        self._take("]")
        self._keys[address] = key
        return address

    def _assignment(self, table: _Address) -> None:
        address, _ = self._dotted_key(table)
        self._take("=")
        self._value(address)

    def _dotted_key(self, address: _Address) -> tuple[_Address, Span]:
        while True:
            key = self._read(_KEY)
            is_quoted = key.text.startswith(("'", '"'))
            name = tomllib.loads(f"name = {key.text}")["name"] if is_quoted else key.text
            address = (*address, name)
            self._keys.setdefault(address, key)
            if not self._take("."):
                return address, key
            if address in self._last_table:
                address = (*address, self._last_table[address])

    def _value(self, address: _Address) -> None:
        self._next()
        start = self._at
        if self._take("["):
            index = 0
            while not self._take("]"):
                self._keys[(*address, index)] = self._keys[address]
                self._value((*address, index))
                self._take(",")
                index += 1
        elif self._take("{"):
            while not self._take("}"):
                self._assignment(address)
                self._take(",")
        else:
            self._read(_SCALAR)
        self._values[address] = self._source.span(start, self._at)

    def _next(self) -> str:
        """Pass over spaces and comments. The character after them, or "" at the end."""
        self._match(_BLANK)
        return self._source.text[self._at : self._at + 1]

    def _take(self, sign: str) -> bool:
        if self._next() != sign:
            return False
        self._at += 1
        return True

    def _read(self, pattern: re.Pattern[str]) -> Span:
        self._next()
        return self._match(pattern)

    def _match(self, pattern: re.Pattern[str]) -> Span:
        match = pattern.match(self._source.text, self._at)
        assert match, "tomllib has accepted the text"
        self._at = match.end()
        return self._source.span(*match.span())


def _syntax_error(source: Source, message: str) -> TwolcError:
    at = len(source.text.rstrip())
    if place := _PLACE_IN_MESSAGE.search(message):
        message = message[: place.start()]
        if place[1]:
            at = source.line_starts[int(place[1]) - 1] + int(place[2]) - 1
    advice = ""
    if message.startswith(("Unescaped", "Invalid hex")):
        advice = "write / in a path; other text may hold \\ if it is in 'single quotes'"
    elif message.startswith("Unclosed array"):
        advice = "put a comma between the members of a list, and ] after the last"
    elif message.startswith("Invalid value"):
        advice = 'put text in "quotes"; true and false are in small letters'
        if source.text.startswith(("“", "”", "„", "‘", "’"), at):
            advice = 'write straight "quotes" in place of the curly ones'
    elif message.startswith("Cannot overwrite"):
        message = "this key is given twice"
    message = f"this is not TOML: {message[:1].lower()}{message[1:]}"
    return error("syntax", message, source.span(at, at + 1), advice)
