"""Lark's parse tables, kept in the cache as JSON.

To make the tables of a notation takes longer than to compile most grammars. Lark can keep them
itself, but as a pickle, and to load a pickle is to run it.
"""

import json
from typing import Any

import lark
from lark import Lark
from lark.grammar import Rule
from lark.lexer import TerminalDef

from twolc.cache import Cache


def stored_parser(grammar: str, tree_class: type, **options: str | bool) -> Lark:
    """`Lark(grammar, ...)`, for an LALR parser."""
    cache = Cache()
    key = cache.key("parse tables", lark.__version__, grammar, json.dumps(options))
    if stored := cache.get(key):
        return _from_json(stored, tree_class)
    parser = Lark(grammar, tree_class=tree_class, **options)
    cache.put(key, [_as_json(parser)])
    return parser


def _as_json(parser: Lark) -> bytes:
    data, memo = parser.memo_serialize([TerminalDef, Rule])
    data["options"] = {**data["options"], "tree_class": None}
    return json.dumps([data, memo], separators=(",", ":"), default=sorted).encode()


def _from_json(stored: bytes, tree_class: type) -> Lark:
    data, memo = json.loads(stored)
    table = data["parser"]["parser"]
    table["tokens"] = _numbered(table["tokens"])
    table["states"] = {
        state: _numbered(actions) for state, actions in _numbered(table["states"]).items()
    }
    load: Any = Lark._load_from_dict
    parser: Lark = load(data, _numbered(memo), tree_class=tree_class)
    return parser


def _numbered(mapping: dict[str, Any]) -> dict[int, Any]:
    """JSON writes the numbers that are keys as strings."""
    return {int(key): value for key, value in mapping.items()}
