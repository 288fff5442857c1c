"""Before Python 3.11.5, `re` mismatches possessive and atomic groups. Debian 12 has 3.11.2."""

import ast
import re

import pytest
from support import ROOT

FRAGMENT = "(...)"
"""Stands for whatever an f-string puts into a pattern, which may be a group."""
UNSOUND = re.compile(r"\)(?:[*+?]|\{\d*,?\d*\})\+|\(\?>")
ESCAPE_OR_CLASS = re.compile(r"\\.|\[\^?\]?(?:\\.|[^\]\\])*\]")


def strings(code):
    """Every string, since patterns are put together from pieces far from any call of `re`."""
    for node in ast.walk(ast.parse(code)):
        if isinstance(node, ast.JoinedStr):
            yield "".join(p.value if isinstance(p, ast.Constant) else FRAGMENT for p in node.values)
        elif isinstance(node, ast.Constant) and isinstance(node.value, str):
            yield node.value
        elif isinstance(node, ast.Constant) and isinstance(node.value, bytes):
            yield node.value.decode("latin-1")


def unsound(texts):
    return [text for text in texts if UNSOUND.search(ESCAPE_OR_CLASS.sub("x", text))]


@pytest.mark.parametrize(
    ("code", "found"),
    [
        ('r"(?:ab)*+"', True),
        ('rb"(a|b){2,}+"', True),
        ('r"(?>a)"', True),
        ('rf"{WORD}?+"', True),
        (r'r"[ab]*+\)++[)*+](a)+"', False),
    ],
)
def test_such_groups_are_recognised(code, found):
    assert bool(unsound(strings(code))) == found


def test_the_package_has_none():
    found = {}
    for path in (ROOT / "twolc").rglob("*.py"):
        found[path] = unsound(strings(path.read_text("utf-8")))
    for path in (ROOT / "twolc").rglob("*.lark"):
        found[path] = unsound(path.read_text("utf-8").splitlines())
    assert {str(path): texts for path, texts in found.items() if texts} == {}
