"""What to write for the slips of those who know another notation, or none."""

from collections.abc import Sequence

from twolc.diagnostics import Source
from twolc.notation.trees import Token

_DECLARATIONS = ("SURFACE", "MORPHOPHONEMES", "FEATURES", "BOUNDARY")
_SYMBOLS = ("NAME", "QUOTED")
_ENDS_OF_A_SIDE = (*_SYMBOLS, "_EQUALS", "_CLOSE_BRACE", "_CLOSE_ANGLE")
_EDGE = 'for the edge of a word write "#", and declare it with Features "#" ; Boundary "#" ;'


def advise(source: Source, read: Sequence[Token]) -> str:
    """Advice on the last of a statement's tokens, which is unexpected, or else ""."""
    keyword, token = read[0], read[-1]
    if len(read) == 1:
        return ""
    previous = read[-2]
    ahead = source.text[token.start_pos :]
    is_in_expression = keyword.type in ("RULE", "DEFINE")
    if keyword.type in _DECLARATIONS and token == ",":
        return "put only spaces between the symbols of a declaration"
    if keyword.type == "SET" and token.type in _SYMBOLS and previous.type in _SYMBOLS:
        return "a set has braces and commas, as in Set V = {a, e, i} ;"
    if previous.type == "RULE" and token.type == "NAME":
        return f'put the name of the rule in double quotes: Rule "{token}"'
    if is_in_expression and ahead.startswith(".#."):
        return _EDGE
    if is_in_expression and token == "#":
        return f"{_EDGE} (a comment begins with !)"
    if is_in_expression and token == "?":
        return 'write = for any pair, or "?" for the question mark'
    if is_in_expression and token == ":" and previous.type not in _ENDS_OF_A_SIDE:
        return 'a pair needs both sides: write =:a for any surface a, or ":" for the colon'
    lacks_arrow = keyword.type == "RULE" and all(each.type != "ARROW" for each in read)
    if lacks_arrow and ahead.startswith(("->", "<->", ">")):
        return "where a becomes b between L and R, write a:b <=> L _ R ;"
    return ""
