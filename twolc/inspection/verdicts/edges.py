"""Symbols that were probably meant for the edge of a word, and do not match it."""

import re

from twolc.project.inputs import notation_of
from twolc.rules.grammar import Grammar

_NAMES = ("wb", "bow", "eow", "end", "edge", "boundary")


def edge_symbols(grammar: Grammar) -> list[str]:
    """The symbols that are named as edges usually are."""
    symbols = grammar.alphabet.symbols
    return [each for each in symbols if "#" in each or each.casefold() in _NAMES]


def is_thesis(grammar: Grammar) -> bool:
    return grammar.rules is not None and notation_of(grammar.source) == "thesis"


def lacks_boundary_line(grammar: Grammar) -> bool:
    """The word counts only outside quotes and comments."""
    code = re.sub(r'"(?:\\.|[^"\\\n])*"|!.*', " ", grammar.source.text)
    return is_thesis(grammar) and re.search(r"\bBoundary\b", code) is None


def edge_advice(grammar: Grammar, symbol: str) -> str:
    if not is_thesis(grammar):
        return "write .#. for an edge of the word"
    line = f'add the line Boundary "{symbol}" ; so that it matches either edge of the word'
    if symbol in grammar.alphabet.sets["Features"]:
        return line
    return f'declare "{symbol}" under Features, and {line}'
