"""Syntax trees, in which every part knows where it stands in the text."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from twolc.diagnostics import Source, Span


class Token(str):
    """A piece of text. `type` names its terminal, and `value` is the same text as a plain `str`."""

    __slots__ = ("end_pos", "start_pos", "type", "value")

    type: str
    value: str
    start_pos: int
    end_pos: int

    @classmethod
    def of(cls, terminal: str, text: str, start: int = 0, end: int = 0) -> Token:
        token = cls(text)
        token.type = terminal
        token.value = text
        token.start_pos = start
        token.end_pos = end
        return token


class Node:
    """A branch of a syntax tree. Punctuation counts for its extent, but is not among `children`.

    Punctuation is the terminals whose names begin with an underscore. A node without any text
    starts and ends at 0.
    """

    __slots__ = ("children", "data", "depth", "end_pos", "start_pos")

    def __init__(self, data: str, parts: list[Any]) -> None:
        children = []
        start = end = depth = 0
        for part in parts:
            if part.end_pos:
                if not end:
                    start = part.start_pos
                end = part.end_pos
            if type(part) is Node:
                if part.depth >= depth:
                    depth = part.depth + 1
                children.append(part)
            elif part.type[0] != "_":
                children.append(part)
        self.data = data
        self.children: list[Any] = children
        self.start_pos: int = start
        self.end_pos: int = end
        self.depth: int = depth

    def all(self, data: str) -> list[Node]:
        """The children of one kind."""
        return [child for child in self.children if type(child) is Node and child.data == data]

    def tokens(self) -> Iterator[Token]:
        pending = [self]
        while pending:
            if type(item := pending.pop()) is Node:
                pending += reversed(item.children)
            else:
                yield item  # type: ignore[misc]

    def __repr__(self) -> str:
        return f"({' '.join([self.data, *map(str, self.children)])})"


Syntax = Node | Token


def span_of(source: Source, syntax: Syntax) -> Span:
    return Span(source, syntax.start_pos, syntax.end_pos)
