"""Form tests in rows, as Apertium writes them: a direction, an analysis and a form."""

import csv
import re
from collections.abc import Iterator

from twolc.diagnostics import Source, Span, counted, visible
from twolc.inspection.testing.form_tests import BOTH_WAYS, Case, Direction, FormTest, Malformed

_DIRECTIONS = {"_": BOTH_WAYS, ">": (Direction.ANALYSIS,), "<": (Direction.GENERATION,)}
_COLUMNS = ("direction", "analysis", "form")
_COMMENT = "#"
_LINE = re.compile(r"^.+", re.MULTILINE)
SPREADSHEET_ROW = re.compile(r'^ *"?[_<>]"? *([;,])', re.MULTILINE)
_QUOTED = re.compile(r'"((?:[^"]|"")*)"')
_LAYOUT = "write _, > or <, then an analysis, then a form, with a tab between them"


def tsv_tests(source: Source) -> Iterator[FormTest | Malformed]:
    separator = _separator(source.text)
    for line in _LINE.finditer(source.text):
        cells = _cells(line[0], separator)
        is_heading = len(cells) == len(_COLUMNS) and cells[0].casefold() in ("direction", "dir")
        if cells and not cells[0].startswith(_COMMENT) and not is_heading:
            yield from _row_tests(source.span(*line.span()), cells)


def _row_tests(span: Span, cells: list[str]) -> Iterator[FormTest | Malformed]:
    if len(cells) > len(_COLUMNS) and cells[len(_COLUMNS)].startswith(_COMMENT):
        cells = cells[: len(_COLUMNS)]
    if len(cells) != len(_COLUMNS):
        yield Malformed(span, f"this row has {counted(len(cells), 'column')}, not 3", _LAYOUT)
        return
    direction, analysis, form = cells
    if "" in cells:
        yield Malformed(span, f"this row has no {_COLUMNS[cells.index('')]}", _LAYOUT)
    elif direction not in _DIRECTIONS:
        advice = "_ is both ways, > is analysis only, and < is generation only"
        yield Malformed(span, f"{visible(direction)} is not a direction", advice)
    else:
        case = Case(span, analysis, (form,))
        if Direction.GENERATION in _DIRECTIONS[direction]:
            yield case.generation_test(is_exact=False)
        if Direction.ANALYSIS in _DIRECTIONS[direction]:
            yield from case.analysis_tests()


def _separator(text: str) -> str:
    """A tab, unless a spreadsheet has saved the file with semicolons or commas."""
    row = None if "\t" in text else SPREADSHEET_ROW.search(text)
    return row[1] if row else "\t"


def _cells(line: str, separator: str) -> list[str]:
    """Trimmed, and without the empty cells at the end."""
    if separator == "\t" or len(line) > csv.field_size_limit():
        # A quotation mark may be a form, which csv would take for the start of a quoted cell.
        cells = [_unquoted(cell.strip()) for cell in line.split(separator)]
    else:
        cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True))
    cells = [cell.strip() for cell in cells]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _unquoted(cell: str) -> str:
    quoted = _QUOTED.fullmatch(cell)
    return quoted[1].replace('""', '"') if quoted else cell
