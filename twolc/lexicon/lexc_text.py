"""The smallest parts of lexc: gaps, words, escapes, definitions, and where an expression ends.

A step takes a source and an offset, and gives what stands there or None. No step keeps any state,
so one reading can be tried after another.
"""

import re
from collections.abc import Callable, Iterator
from typing import NamedTuple

from twolc.diagnostics import Source, Span
from twolc.lexicon.model import DIGIT_ZERO, END, Definition

GAP = r"[ \t\n]*+(?:![^\n]*+[ \t\n]*+)*"
"""White space and comments."""


def word_without(signs: str) -> str:
    """A pattern for a word, perhaps empty, that has none of `signs` unless % escapes them."""
    letters = rf"[^ \t\n%!{signs}]*+"
    return rf"{letters}(?:%.{letters})*"


_GAP = re.compile(GAP)
_WORD = re.compile(rf"{word_without('')}%?")
_ESCAPE = re.compile("%(.)")
_NAME_AND_EQUALS = re.compile(rf"{GAP}(?![!=])(?P<name>{word_without(';=')}){GAP}=")
_PIECE = re.compile(
    r"""
      (?P<escape>   %. )
    | (?P<quoted>   " (?: [^"\\\n] | \\. )* " )
    | (?P<braced>   \{ [^}\n]* \} )
    | (?P<comment>  ! .* )
    | (?P<power>    \^ [<>] )
    | (?P<arrow>    [-=@] > | > (?=@) )
    | (?P<sign>     [<>;] )
    | (?P<heading>  \n LEXICON [ \t] )
    """,
    re.VERBOSE,
)
"""The pieces of an expression that have a bearing on where it ends."""


class Refusal(NamedTuple):
    """Something that twolc reads and hfst-lexc does not. `what` follows "hfst-lexc refuses"."""

    what: str
    place: Span
    advice: str


def after_gap(source: Source, at: int) -> int:
    gap = _GAP.match(source.text, at)
    return gap.end() if gap else at


def next_word(source: Source, at: int) -> Span:
    """All up to the next white space or comment. It is empty only at the end of the text."""
    start = after_gap(source, at)
    word = _WORD.match(source.text, start)
    return Span(source, start, word.end() if word else start)


def begins_line(place: Span) -> bool:
    text = place.source.text
    at = place.start
    while at > 0 and text[at - 1] in " \t":
        at -= 1
    return at == 0 or text[at - 1] == "\n"


def spelling(written: str) -> str:
    """A symbol or a side of an entry, without its escapes."""
    if "%" not in written:
        return written
    parts = written.split("%%")
    return "%".join([part.replace("%0", DIGIT_ZERO).replace("%", "") for part in parts])


def sublexicon_name(written: str) -> str:
    """Without its escapes, but for the one that keeps `%#` apart from the end of the word."""
    if "%" not in written or written == f"%{END}":
        return written
    return _ESCAPE.sub(r"\1", written)


def bare_signs(written: str, signs: str) -> list[str]:
    """Those of `signs` that stand in a text with no % before them."""
    unescaped = _ESCAPE.sub("", written) if "%" in written else written
    return [sign for sign in signs if sign in unescaped]


def word_refusals(word: Span) -> Iterator[Refusal]:
    for sign in bare_signs(word.text, '<>;:"'):
        yield Refusal(f"a bare {sign} in a word", word, f"write %{sign}")


def written_definition(source: Source, at: int) -> Definition | None:
    opening = _NAME_AND_EQUALS.match(source.text, at)
    if not opening:
        return None
    name = source.span(*opening.span("name"))
    for piece in _PIECE.finditer(source.text, opening.end()):
        if piece[0] == ";":
            return Definition(name, source.span(opening.end(), piece.start()))
        if piece.lastgroup == "heading":
            break
    return None


def bracketed_body(source: Source, start: int, ends_entry: Callable[[int], bool]) -> Span | None:
    """The expression from `start` up to the > that closes it.

    hfst-lexc knows no arrows here, and closes `< a=> # ;` at its only >. foma reads
    `< a -> b > # ;` to the second. So an arrow closes the expression just where `ends_entry`
    finds the rest of an entry after it.
    """
    for piece in _PIECE.finditer(source.text, start):
        if piece[0] == ";" or piece.lastgroup == "heading":
            break
        closes = ends_entry(piece.end()) if piece.lastgroup == "arrow" else piece[0] == ">"
        if closes:
            return Span(source, start, piece.end() - len(">"))
    return None


def expression_refusals(body: Span) -> Iterator[Refusal]:
    for piece in _PIECE.finditer(body.source.text, body.start, body.end):
        kind = piece.lastgroup
        if kind in ("escape", "power"):
            continue
        place = body.source.span(*piece.span())
        if kind == "comment":
            yield Refusal("a comment inside an expression", place, "move it out")
        elif kind == "quoted":
            for sign in ';"':
                if sign in piece[0][1:-1]:
                    yield Refusal(f"a {sign} between quotes", place, f"write %{sign} unquoted")
        elif kind == "braced":
            for sign in bare_signs(piece[0], "<>;!"):
                yield Refusal(f"a {sign} between braces", place, f"write %{sign} outside them")
        else:
            yield Refusal("an operator with < or >", place, "apply it in a file of rules")
