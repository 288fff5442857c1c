"""CoNLL-U, the format of the UD treebanks: a word on each line, and ten columns between tabs."""

import re
from collections.abc import Iterable, Iterator
from functools import lru_cache
from typing import NamedTuple

from twolc.diagnostics import TwolcError, error

ID, FORM, LEMMA, UPOS, XPOS, FEATS = range(6)
_COLUMNS = 10
_OTHER_ID = re.compile(r"[0-9]+[-.][0-9]+")
"""Of a token that has several words, or of an empty node."""
_ESCAPES = {" ": r"\s", "\t": r"\t", "\r": r"\r", "\n": r"\n"}


class Block(NamedTuple):
    """The lines of a sentence, cut into cells. `words` are those of `rows` that are words."""

    rows: list[list[str]]
    words: list[list[str]]

    @property
    def opens_document(self) -> bool:
        return any(row[ID].startswith("# newdoc") for row in self.rows if len(row) == 1)

    def text(self) -> str:
        return "".join("\t".join(row) + "\n" for row in self.rows) + "\n"


def read_blocks(texts: Iterable[str], name: str) -> Iterator[Block]:
    """The sentences of a file, which may come in pieces that are cut anywhere."""
    block = Block([], [])
    for number, line in enumerate(_lines(texts), 1):
        if not line.strip():
            if block.rows:
                yield block
            block = Block([], [])
            continue
        row = [line] if line.startswith("#") else line.split("\t")
        block.rows.append(row)
        if line.startswith("#"):
            continue
        if len(row) != _COLUMNS:
            raise _mistake(f"a line has {_COLUMNS} columns, and this has {len(row)}", name, number)
        if not row[FORM]:
            raise _mistake("this word has no form", name, number)
        if row[ID].isdecimal():
            block.words.append(row)
        elif not _OTHER_ID.fullmatch(row[ID]):
            raise _mistake(f"{row[ID][:20]!r} is not the number of a word", name, number)
    if block.rows:
        yield block


def _mistake(message: str, name: str, line: int) -> TwolcError:
    advice = "CoNLL-U has a word on each line: its number, its form and eight more, between tabs"
    return error("conllu", message, f"{name}:{line}", advice)


def _lines(texts: Iterable[str]) -> Iterator[str]:
    unfinished = ""
    for text in texts:
        *lines, unfinished = (unfinished + text).split("\n")
        yield from (line.removesuffix("\r") for line in lines)
    yield unfinished.removesuffix("\r")


@lru_cache(maxsize=100)
def spacing(after: str, before: str = "") -> str:
    """The column MISC for a token with these blanks around it."""
    notes = []
    if not after:
        notes.append("SpaceAfter=No")
    elif after != " ":
        notes.append(f"SpacesAfter={_escaped(after)}")
    if before:
        notes.append(f"SpacesBefore={_escaped(before)}")
    return "|".join(notes) or "_"


def _escaped(blanks: str) -> str:
    return "".join(_ESCAPES.get(blank) or f"\\u{ord(blank):04X}" for blank in blanks)
