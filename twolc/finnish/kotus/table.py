"""The cells of the word list, as Kotus publishes it or as a spreadsheet has saved it."""

import unicodedata
from collections.abc import Iterator
from typing import NamedTuple

from twolc.diagnostics import Report, Source, Span, error
from twolc.formats.spreadsheets import Header, find_header, rows_of

HEADER = "Hakusana\tHomonymia\tSanaluokka\tTaivutustiedot"
_COLUMNS = "hakusana", "sanaluokka", "taivutustiedot"


class Line(NamedTuple):
    """The cells that matter, in the order of `_COLUMNS`."""

    word: str
    parts_of_speech: str
    classes: str
    span: Span


def lines_of(source: Source, report: Report) -> Iterator[Line]:
    """The rows under the header. One that does not fit the header is an error in `report`."""
    source = Source(source.name, unicodedata.normalize("NFC", source.text))
    header = _find_header(source)
    word, parts, classes = (header.names.index(name) for name in _COLUMNS)
    width = len(header.names)
    for cells, span in rows_of(source, header.separator, header.span.end):
        if len(cells) <= max(word, parts) or not cells[word] or any(cells[width:]):
            between = "tabs" if header.separator == "\t" else f"'{header.separator}' signs"
            message = f"a line has a word and the header's other fields, between {between}"
            report.error("kotus", message, span)
            continue
        cells += [""] * (width - len(cells))  # editors trim the empty cells at the end of a line
        if cells[word].casefold() != "hakusana" or cells[parts].casefold() != "sanaluokka":
            yield Line(cells[word], cells[parts], cells[classes], span)


def _find_header(source: Source) -> Header:
    header = find_header(source, set(_COLUMNS).issubset)
    if header is None:
        advice = "its header names the columns Hakusana, Sanaluokka and Taivutustiedot"
        raise error("kotus", "this is not the Kotus word list", source.name, advice)
    for name in _COLUMNS:
        if header.names.count(name) > 1:
            raise error("kotus", f"two columns are called {name.capitalize()}", header.span)
    return header
