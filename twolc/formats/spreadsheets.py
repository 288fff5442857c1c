"""Tables as spreadsheets save them: cells between tabs, semicolons or commas, perhaps quoted."""

import csv
import re
from collections.abc import Callable, Iterator
from itertools import islice
from typing import NamedTuple

from twolc.diagnostics import Source, Span, error

SEPARATORS = "\t;,|"
_MOST_TITLE_LINES = 30
_LONGEST_HEADER = 2_000
_SAVED_ROW = re.compile(r'"[^"\n]+"|(?:[^\W\d][^\s,;]*)?[,;]')
"""How a spreadsheet's row begins, and a line of words between blanks does not."""
_FIRST_ENTRY = re.compile(r"^[^\s!#].*", re.MULTILINE)


class Row(NamedTuple):
    """The cells have no quotes, and no blanks around them."""

    cells: list[str]
    span: Span


class Header(NamedTuple):
    names: list[str]
    separator: str
    span: Span


def cells_of(line: str, separator: str) -> list[str]:
    """A row is one line, so a stray quote cannot swallow the rows below it."""
    if '"' not in line:
        return [cell.strip() for cell in line.split(separator)]
    reader = csv.reader([line], delimiter=separator, skipinitialspace=True)
    return [cell.strip() for cell in next(reader)]


def rows_of(source: Source, separator: str, start: int = 0) -> Iterator[Row]:
    """The rows that are not empty, from the offset `start` on."""
    for line in re.compile(".+").finditer(source.text, start):
        span = source.span(*line.span())
        try:
            cells = cells_of(line[0], separator)
        except csv.Error as problem:
            raise error("table", f"cannot read this row: {problem}", span) from None
        if any(cells):
            yield Row(cells, span)


def find_header(source: Source, is_header: Callable[[list[str]], bool]) -> Header | None:
    """The first of the opening lines whose cells, in lower case, are those of a header."""
    for line in islice(re.finditer(".+", source.text), _MOST_TITLE_LINES):
        for separator in SEPARATORS:
            names = cells_of(line[0][:_LONGEST_HEADER].casefold(), separator)
            if is_header(names):
                return Header(names, separator, source.span(*line.span()))
    return None


def with_tabs(source: Source) -> Source:
    """A file of words between blanks, which a spreadsheet may have saved in its own way.

    The first entry tells. Lines keep their numbers, and those that were added later with blanks
    stay as they are.
    """
    first = _FIRST_ENTRY.search(source.text)
    if not first or not _SAVED_ROW.match(first[0]):
        return source
    lines = source.text.split("\n")
    for index, line in enumerate(lines):
        beginning = _SAVED_ROW.match(line)
        if beginning and len(line) < csv.field_size_limit():
            separator = re.compile(r"[\t;,]").search(line, beginning.end() - 1)
            lines[index] = "\t".join(cells_of(line, separator[0] if separator else "\t"))
    return Source(source.name, "\n".join(lines))
