"""Advice for a reserved character that was meant as a symbol, and lacks the % before it."""

import re
from collections.abc import Sequence

from twolc.diagnostics import Source
from twolc.notation.trees import Token

ADVICE = "to use a reserved character as a symbol, put % before it"

_LISTS = ("ALPHABET", "DIACRITICS", "VARIABLES")
"""The statements that have symbols only, and no operators."""

_RESERVED = re.compile(r'%.|([*+/\\="$?|&^\-{}\[\]()_~])')
_WORD = re.compile(r"(?:%.|[^\s%;!])+")
_BRACKETS_AROUND = re.compile(r"^[(\[]+|(?<!%)[)\]]+$")
_SIDE = re.compile(r"(?:%.|[^%:])+")
_USUAL_SYMBOL = re.compile(r"[-+*=^$~&/]\w*|\{\w+\}")
"""How boundaries, triggers and morphophonemes are commonly spelt."""


def escaped(text: str) -> str:
    return _RESERVED.sub(lambda match: f"%{match[1]}" if match[1] else match[0], text)


def advice_for(source: Source, read: Sequence[Token]) -> str:
    """How to write the word around the last token of a statement, if it looks like a symbol."""
    word = word_at(source, read[-1].start_pos)
    in_list = read[0].type in _LISTS
    if not in_list:
        word = _BRACKETS_AROUND.sub("", word)
    is_pair = ":" in word
    if not in_list and "=" in _SIDE.findall(word) and not _is_escaped_elsewhere(source, "="):
        return "write ? for any symbol, or %= for the symbol ="
    meant = in_list or any(
        _is_escaped_elsewhere(source, side) or (is_pair and _USUAL_SYMBOL.fullmatch(side))
        for side in _SIDE.findall(word)
    )
    return f"{ADVICE}: {escaped(word)}" if meant and escaped(word) != word else ""


def word_at(source: Source, position: int) -> str:
    """The text between the spaces on either side of a position."""
    line_start = source.text.rfind("\n", 0, position) + 1
    for match in _WORD.finditer(source.text, line_start):
        if match.end() > position:
            return match[0] if match.start() <= position else ""
    return ""


def _is_escaped_elsewhere(source: Source, side: str) -> bool:
    spelling = escaped(side)
    alone = rf"(?<![^\s:]){re.escape(spelling)}(?![^\s:;])"
    return spelling != side and re.search(alone, source.text) is not None
