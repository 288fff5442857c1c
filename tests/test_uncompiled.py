"""The stand-in for Cython has all that the kernel uses, and means by it what Cython does."""

import ast

import pytest
from support import ROOT

from twolc import uncompiled

KERNEL = [header.with_suffix(".py") for header in sorted((ROOT / "twolc").rglob("*.pxd"))]


def test_it_has_every_name_that_the_kernel_uses():
    used = {
        node.attr
        for path in KERNEL
        for node in ast.walk(ast.parse(path.read_bytes()))
        if isinstance(node, ast.Attribute) and ast.unparse(node.value) == "cython"
    }
    assert "compiled" in used
    assert used - set(dir(uncompiled)) == set()


def test_only_the_kernel_imports_cython():
    """setup.py points only the kernel's imports at the stand-in."""
    modules = (ROOT / "twolc").rglob("*.py")
    importers = {path for path in modules if "import cython" in path.read_text("utf-8").split("\n")}
    assert importers - set(KERNEL) == set()


@pytest.mark.parametrize(
    ("kind", "value"), [("int", 7), ("longlong", 1 << 40), ("int", -2.5), ("double", 3)]
)
def test_numbers_are_converted_as_cython_converts_them(kind, value):
    cython = pytest.importorskip("cython")
    for function in ("cast", "declare"):
        ours = getattr(uncompiled, function)(getattr(uncompiled, kind), value)
        theirs = getattr(cython, function)(getattr(cython, kind), value)
        assert repr(ours) == repr(theirs)


def test_an_object_is_cast_to_itself():
    words = ["talo"]
    assert uncompiled.cast(list, words) is words
