"""Xerox regular expressions from text to syntax trees, and the symbols that their tokens spell."""

import re
from collections.abc import Container, Sequence
from itertools import pairwise
from pathlib import Path

from twolc.diagnostics import Source, Span, error
from twolc.notation.parsing import STRAY, TYPESET, Notation
from twolc.notation.trees import Node, Token, span_of
from twolc.transducers.symbols import NULL, OTHER, UNKNOWN

_ESCAPE_IT = "to mean the character itself, put % before it"
_TAG = re.compile(r"<[^\s<>]+>|\+[^\W\d][\w/-]*")


def _advice(source: Source, read: Sequence[Token]) -> str:
    """For an unexpected sign, which is the last that was `read`."""
    token = read[-1]
    if tag := _TAG.match(source.text, token.start_pos):
        return f'a tag goes in quotes, as in "{tag[0]}"'
    return _ESCAPE_IT if token in ("<", ">", "+", "*", "-", "/", "&", "|", ":") else ""


NOTATION = Notation(
    Path(__file__).with_name("xfst.lark"),
    {
        **dict.fromkeys(["SYMBOL", "QUOTED", "STRING", "FILE", "FUNCTION", "_NEVER"], "a symbol"),
        "ARROW": "->",
        "WHERE": "||",
        "PRIORITY": ".P.",
        "SIDE_MINUS": ".-u.",
        "CONTAINS": "$",
        "POWER": "^",
        "TURN": ".i",
        "WEIGHT": "::",
        "_OPEN_DOTTED": "[.",
        STRAY: _ESCAPE_IT,
        "$END": "the end of the expression",
    },
    advise=_advice,
    subject="the expression",
    typeset=TYPESET | {"→": "->", "←": "<-", "↔": "<->", "…": "..."},
)

_SPECIAL_NAMES = {"@_EPSILON_SYMBOL_@": NULL, "@0@": NULL, UNKNOWN: OTHER}
_BACKSLASHED = re.compile(r"\\(u[0-9a-fA-F]{4}|x[0-9a-fA-F]{2}|.)")
_CONTROLS = {"a": "\a", "b": "\b", "f": "\f", "n": "\n", "r": "\r", "t": "\t", "v": "\v"}
_SURROGATES = range(0xD800, 0xE000)


def tokens_of(place: Span) -> list[Token]:
    """Without comments."""
    return [token for token in NOTATION.tokens(*place) if token.type != "HASH_COMMENT"]


def parse(place: Span, functions: Container[str] = ()) -> Node:
    """The expression that fills `place`."""
    return parse_tokens(place, tokens_of(place), functions)


def parse_tokens(place: Span, tokens: Sequence[Token], functions: Container[str] = ()) -> Node:
    source = place.source
    if not tokens:
        raise error("syntax", "there is no expression here", place)
    for token in tokens:
        if token.type == "UNSUPPORTED":
            message = f"twolc does not have the operator {token}"
            raise error("syntax", message, span_of(source, token), _ESCAPE_IT)
    for token, following in pairwise(tokens):
        if following == "(" and token.type == "SYMBOL" and token.value in functions:
            token.type = "FUNCTION"
    return NOTATION.parse(source, tokens)


def named_file(source: Source, token: Token) -> tuple[str, str, Span]:
    """The kind, the name and the place of a FILE token, `@kind"name"`."""
    kind, name, _ = token.removeprefix("@").split('"')
    return kind, name, span_of(source, token)


def symbols_in(source: Source, token: Token) -> list[str]:
    """What a SYMBOL, QUOTED or STRING token spells. In braces every character is itself."""
    if token.type == "STRING":
        return list(token[1:-1])
    if token.type == "QUOTED":
        symbol = _BACKSLASHED.sub(lambda match: _unescaped(match, source, token), token[1:-1])
    else:
        symbol = NULL if token == "0" else re.sub("%(.)", r"\1", token.value, flags=re.DOTALL)
    symbol = _SPECIAL_NAMES.get(symbol, symbol)
    return [symbol] if symbol != NULL else []


def _unescaped(match: re.Match[str], source: Source, token: Token) -> str:
    letter, digits = match[1][0], match[1][1:]
    if digits and (code := int(digits, 16)) and code not in _SURROGATES:
        return chr(code)
    if letter in "ux" or letter.isdigit():
        advice = r"write the character itself, or its number as in \u00e4"
        raise error("syntax", f"{match[0]} is no character", span_of(source, token), advice)
    return _CONTROLS.get(letter, letter)
