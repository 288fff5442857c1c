"""Text to syntax trees with Lark, one statement at a time.

The tokens of a file are cut into statements before they are parsed. A mistake then spoils only
its own statement, and a missing semicolon is seen where it is missing.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping, Sequence
from functools import cached_property
from itertools import pairwise
from pathlib import Path
from typing import TYPE_CHECKING, Any

from twolc import limits
from twolc.diagnostics import Report, Source, error, visible
from twolc.notation.drivers import Driver
from twolc.notation.parse_tables import END, lark_parser, tables_of
from twolc.notation.trees import Node, Token, span_of

if TYPE_CHECKING:
    from lark import Lark

TYPESET = {
    "⇔": "<=>", "↔": "<=>", "⟺": "<=>", "⇒": "=>", "→": "=>", "⟹": "=>", "⇐": "<=", "←": "<=",
    "⟸": "<=", "≤": "<=", "“": '"', "”": '"', "„": '"', "–": "-", "—": "-", "−": "-", "∅": "0",
    "…": "..",
}  # fmt: skip
"""What word processors and PDFs make of the notations' signs."""

STRAY = "STRAY"
"""The terminal that each grammar gives, at the lowest priority, to any other character."""

_MOST_EXPECTED = 6
"""A longer list of what could have come next helps nobody."""

_LOOK_BACK = 40
"""How many tokens before an unexpected one are searched for its cause."""


class Notation:
    """A Lark grammar whose start symbol is one statement.

    `names` says what messages call the terminals that are not fixed strings. `advise` is given
    the tokens of a statement up to an unexpected one, and may say how to write what was meant.
    `subject` is what messages call every statement, and `typeset` has the signs that it lacks.
    """

    def __init__(
        self,
        grammar: Path,
        names: Mapping[str, str],
        advise: Callable[[Source, Sequence[Token]], str] | None = None,
        subject: str = "",
        typeset: Mapping[str, str] = TYPESET,
    ) -> None:
        self._subject = subject
        self._typeset = typeset
        self._advise = advise
        self._grammar = grammar
        self._names = names

    @cached_property
    def _lark(self) -> Lark:
        return lark_parser(self._grammar)

    @cached_property
    def _driver(self) -> Driver:
        return Driver(tables_of(self._grammar))

    def tokens(self, source: Source, start: int = 0, end: int | None = None) -> list[Token]:
        return self._driver.tokens(source.text[start:end], start)

    def statements(
        self,
        source: Source,
        tokens: Sequence[Token],
        opens: Callable[[Token, Token], bool],
        report: Report,
    ) -> list[Node]:
        """Parse each statement. `opens(token, next token)` says where one begins."""
        following = [*tokens[1:], *tokens[-1:]]
        starts = [n for n, token in enumerate(tokens) if n == 0 or opens(token, following[n])]
        found = []
        for start, end in pairwise([*starts, len(tokens)]):
            with report:
                found.append(self.parse(source, tokens[start:end]))
        return found

    def parse(self, source: Source, tokens: Sequence[Token]) -> Node:
        tree: Node | None = self._driver.tree(tokens)
        if tree is None:
            raise self._mistake(source, tokens)
        if tree.depth > limits.NESTING:
            raise limits.too_deep(span_of(source, tree))
        return tree

    def _mistake(self, source: Source, tokens: Sequence[Token]) -> Exception:
        """Parse again with Lark, which can say what it expected."""
        import lark

        parser: Any = self._lark.parse_interactive("")
        for token in *tokens, Token.of(END, ""):
            try:
                parser.feed_token(lark.Token(token.type, token.value))
            except lark.UnexpectedToken:
                # The exception's `expected` also has what only other statements take here.
                return self._syntax_error(source, tokens, token, parser.accepts())
        raise AssertionError("Lark reads what the driver does not")

    def _syntax_error(
        self, source: Source, tokens: Sequence[Token], token: Token, expected: set[str]
    ) -> Exception:
        at_end = token.type == END
        read = tokens if at_end else tokens[: [*map(id, tokens)].index(id(token)) + 1]
        if remedy := self._remedy(source, read, tokens[len(read) :]):
            return remedy
        if self._advise and not at_end and (advice := self._advise(source, read)):
            return error("syntax", f"unexpected {visible(token)}", span_of(source, token), advice)
        if token.type == STRAY and token == '"':
            return error("syntax", "this quotation mark is never closed", span_of(source, token))
        unclosed = _unclosed(read if at_end else read[:-1])
        if unclosed and (at_end or token in (";", "_", "]", ")", "}")):
            return error("syntax", f"this {unclosed} is never closed", span_of(source, unclosed))
        subject = self._subject or _subject(tokens[0])
        if at_end and "_SEMICOLON" in expected:
            place = span_of(source, tokens[-1])
            return error("syntax", f"{subject} lacks its semicolon", place, "put ; after this")
        advice = ""
        if "_PLACE" in expected and (at_end or token == ";"):
            message, advice = "this context has no _", "a context reads LEFT _ RIGHT ;"
        elif "_SEMICOLON" in expected and token == "_":
            message, advice = "this context has a second _", "end the context before it with ;"
        else:
            message = f"{subject} stops short" if at_end else f"unexpected {visible(token)}"
            if len(wanted := sorted({*map(self._shown, expected)})) <= _MOST_EXPECTED:
                message += f"; expected {' or '.join(wanted)}"
            advice = self._names.get(STRAY, "") if token.type == STRAY else ""
        return error("syntax", message, span_of(source, read[-1]), advice)

    def _remedy(
        self, source: Source, read: Sequence[Token], rest: Sequence[Token]
    ) -> Exception | None:
        """The error for a typeset sign, or a keyword in the wrong case, that led here."""
        keywords = {
            terminal.pattern.value.casefold(): terminal.pattern.value
            for terminal in self._lark.terminals
            if terminal.pattern.type == "str" and terminal.pattern.value.isalpha()
        }
        for token in [*reversed(read[-_LOOK_BACK:]), *rest[:1], read[0]]:
            place = span_of(source, token)
            if token.startswith(('"', "%")):
                continue
            if sign := re.search(f"[{''.join(self._typeset)}]", token):
                message = f"{sign[0]} is a typeset sign, not part of the notation"
                return error("syntax", message, place, f"write {self._typeset[sign[0]]}")
            if len(token) > 2 and keywords.get(token.casefold(), token) != token:
                message = f"{token} is not a keyword, as case matters"
                return error("syntax", message, place, f"write {keywords[token.casefold()]}")
        return None

    def _shown(self, terminal: str) -> str:
        if terminal == END:
            return self._names.get(terminal, "a new statement")
        return self._names.get(terminal) or self._lark.get_terminal(terminal).pattern.value


def _subject(first: Token) -> str:
    return f"rule {first}" if first.startswith('"') else f"the {first} statement"


def _unclosed(tokens: Sequence[Token]) -> Token | None:
    stack = []
    for token in tokens:
        if token in ("[", "(", "{", "<["):
            stack.append(token)
        elif token in ("]", ")", "}", "]>") and stack:
            stack.pop()
    return stack[-1] if stack else None
