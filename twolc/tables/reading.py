"""Reads state tables in the layout of the thesis's Appendix A.

A title has a line to itself. Other line ends do not count, so a wide table may be folded.
PC-KIMMO's files have the same body under other keywords, and `TableReader` serves both.
"""

import json
import re
from collections.abc import Callable, Iterator
from typing import NamedTuple

from twolc.automata.dfa import Dfa
from twolc.diagnostics import Report, Source, Span, counted, did_you_mean, error, visible
from twolc.rules.alphabet import Alphabet, Pair
from twolc.rules.elementary import Title
from twolc.rules.grammar import Automaton, Grammar
from twolc.tables.labels import ANY, Label, Matcher, Side
from twolc.transducers.symbols import NULL, OTHER

_QUOTED = r'"(?:[^"\\\n]|\\.)+"(?!\S)|""|[“„][^“”\n]+[“”]'
_CELLS = r"(?<=[0-9][:.] )[0-9 ]*[0-9]$"
_ITEM = re.compile(rf"^[^\S\n]*;.*|({_QUOTED}|{_CELLS}|\S+)", re.MULTILINE)
KEYWORDS = ("ALPHABET", "NULL", "ANY", "OTHER", "SUBSET", "END")
_TITLE = re.compile(r'\s*["“„].*["“”]\s+[0-9]+\s+[0-9]+\s*')
_ROW = re.compile(r"[0-9]{1,9}[:.]")
_NUMBER = re.compile("[0-9]{1,9}")


class WrittenTable(NamedTuple):
    title: str
    span: Span
    labels: list[Label]
    rows: list[list[int]]
    finals: list[bool]


def read_tables(source: Source) -> Grammar:
    items = [source.span(*match.span()) for match in _ITEM.finditer(source.text) if match[1]]

    def opens(index: int) -> bool:
        item = items[index]
        return item.text in KEYWORDS or (_quoted(item) and bool(_TITLE.fullmatch(item.line_text)))

    reader = TableReader(source, _unquoted)
    for first, *rest in sections(items, opens):
        with reader.report:
            if first.text == "END":
                break
            if _quoted(first):
                reader.read_table(_unquoted(first), first, rest)
            else:
                reader.read_header(first, rest)
    return reader.grammar(lambda labels, _: [label.rank for label in labels])


def sections(items: list[Span], opens: Callable[[int], bool]) -> Iterator[list[Span]]:
    """The items, cut before each that `opens` a section."""
    starts = [index for index in range(len(items)) if index == 0 or opens(index)]
    return (items[start:end] for start, end in zip(starts, [*starts[1:], len(items)], strict=True))


class TableReader:
    """Takes in header lines and tables, and then aligns the columns."""

    def __init__(self, source: Source, text_of: Callable[[Span], str]) -> None:
        self.source = source
        self.report = Report()
        self.tables: list[WrittenTable] = []
        self.symbols: dict[str, None] = {}
        self.sets: dict[str, tuple[str, ...]] = {}
        self.special: dict[str, Side] = {}
        self._text_of = text_of

    def read_header(self, keyword: Span, items: list[Span]) -> None:
        special = {"NULL": Side(NULL), "ANY": ANY, "OTHER": Side(OTHER)}
        if keyword.text == "ALPHABET":
            self.symbols.update(dict.fromkeys(map(self._text_of, items)))
        elif keyword.text in special and len(items) == 1:
            self.special[items[0].text] = special[keyword.text]
        elif keyword.text in special:
            advice = 'a table opens with its "title" and its numbers of rows and columns'
            raise error("syntax", f"{keyword.text} names one character", keyword, advice)
        elif keyword.text == "SUBSET" and items:
            name = self._text_of(items[0])
            if name in self.symbols:
                raise error("name", f"{name} is a symbol, so it cannot name a set", items[0])
            self.sets[name] = ()
            sides = [self._side(item) for item in items[1:]]
            self.sets[name] = tuple(
                s
                for side in sides
                for s in (self.sets.get(side.name, ()) if side.is_set else [side.name])
            )
        else:
            advice = "tables open with ALPHABET, NULL, ANY and SUBSET lines, in capitals"
            raise error("syntax", f"unexpected {visible(keyword.text)}", keyword, advice)

    def read_table(self, title: str, span: Span, items: list[Span]) -> None:
        if len(items) < 2 or not all(_NUMBER.fullmatch(i.text) and int(i.text) for i in items[:2]):
            raise error("syntax", "a title is followed by the numbers of rows and columns", span)
        height, width = int(items[0].text), int(items[1].text)
        body = items[2:]
        marks = [index for index, item in enumerate(body) if _ROW.fullmatch(item.text)]
        if 2 * width in marks:
            marks = marks[marks.index(2 * width) :]
        if not marks or marks[0] != 2 * width:
            found = counted(marks[0] if marks else len(body), "label")
            message = f"{counted(width, 'column')} need two lines of {width} labels, not {found}"
            raise error("table", message, items[1])
        if len(marks) != height:
            raise error(
                "table", f"the table has {counted(len(marks), 'row')}, not {height}", items[0]
            )
        sides = [self._side(item) for item in body[: 2 * width]]
        labels = [Label(*each) for each in zip(sides[:width], sides[width:], strict=True)]
        rows, finals = [], []
        for number, (start, end) in enumerate(zip(marks, [*marks[1:], len(body)], strict=True), 1):
            with self.report:
                rows.append(_row(number, body[start], body[start + 1 : end], width, height))
                finals.append(body[start].text.endswith(":"))
        self.tables.append(WrittenTable(title, span, labels, rows, finals))

    def grammar(self, ranks: Callable[[list[Label], Matcher], list[int]]) -> Grammar:
        """The feasible pairs are the concrete labels. `ranks` gives the columns' precedence."""
        self.report.raise_errors()
        concrete = [label for table in self.tables for label in table.labels if label.rank == 0]
        pairs = [Pair(label.lexical.name, label.surface.name) for label in concrete]
        alphabet = Alphabet([pair for pair in pairs if any(pair)], self.symbols, self.sets)
        matcher = Matcher(alphabet, self.sets)
        automata = []
        for title, span, labels, rows, finals in self.tables:
            columns = matcher.align(labels, ranks(labels, matcher))
            if None in columns:
                message = (
                    f"no column takes {alphabet.pairs[columns.index(None)]}, so it is rejected"
                )
                self.report.warn(
                    "no-column", message, span, "end the table with a column for any pair"
                )
                rows = [[*row, 0] for row in rows]
            dfa = Dfa.from_rows([len(labels) if c is None else c for c in columns], rows, finals)
            heads = tuple((str(label.lexical), str(label.surface)) for label in labels)
            automata.append(Automaton(Title(title), dfa, span, labels=heads))
        return Grammar(self.source, alphabet, automata, None, self.report.warnings)

    def _side(self, item: Span) -> Side:
        if item.text in self.special:
            return self.special[item.text]
        name = self._text_of(item)
        if name not in self.sets and name not in self.symbols:
            advice = did_you_mean(name, self.sets) or "add it to the ALPHABET"
            self.report.error("unknown-name", f"{name} is neither a symbol nor a set", item, advice)
        return Side(name, name in self.sets)


def _row(number: int, mark: Span, cells: list[Span], width: int, height: int) -> list[int]:
    if int(mark.text[:-1]) != number:
        raise error("table", f"this should be row {number}", mark)
    texts = " ".join(cell.text for cell in cells).split()  # an item may hold a whole line of cells
    sound = all(map(_NUMBER.fullmatch, texts))
    if not sound or max(map(int, texts), default=0) > height:
        for line in cells:
            for cell in re.finditer(r"\S+", line.text):
                if not _NUMBER.fullmatch(cell[0]) or int(cell[0]) > height:
                    place = line.source.span(line.start + cell.start(), line.start + cell.end())
                    raise error(
                        "table", f"{visible(cell[0])} is not a state from 0 to {height}", place
                    )
    if len(texts) != width:
        raise error("table", f"row {number} has {counted(len(texts), 'cell')}, not {width}", mark)
    return list(map(int, texts))


def _quoted(item: Span) -> bool:
    return item.end - item.start > 1 and item.text[0] in '"“„' and item.text[-1] in '"“”'


def _unquoted(item: Span) -> str:
    if not _quoted(item):
        return item.text
    try:
        return str(json.loads(item.text, strict=False)).encode().decode()
    except ValueError:
        return item.text[1:-1]
