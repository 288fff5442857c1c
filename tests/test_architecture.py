"""Imports point one way: down this list, and without cycles inside a part."""

import ast
from graphlib import TopologicalSorter

from support import ROOT

LAYERS = [
    "__main__",
    "cli",
    "editor",
    "api",
    "finnish",
    "inspection associative",
    "project",
    "formats",
    "runtime",
    "lexicon",
    "tables notation",
    "rules",
    "transducers",
    "automata",
    "cache",
    "parallel",
    "output",
    "source",
    "limits",
    "diagnostics",
    "version",
]
"""Parts on one line do not import each other."""
LEVELS = {part: level for level, line in enumerate(LAYERS) for part in line.split()}
MODULES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): path
    for path in (ROOT / "twolc").rglob("*.py")
    if path != ROOT / "twolc" / "__init__.py"
}


def imports(module):
    found = set()
    for node in ast.walk(ast.parse(MODULES[module].read_text("utf-8"))):
        if isinstance(node, ast.Import):
            found.update(alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert not node.level, f"{module} has a relative import"
            names = [f"{node.module}.{alias.name}" for alias in node.names]
            found.update(name if name in MODULES else node.module for name in names)
    assert "twolc" not in found, f"{module} imports the public interface"
    return (found & MODULES.keys()) - {module}


def test_a_part_imports_only_from_below():
    def is_allowed(importer, imported):
        above, below = importer.split(".")[1], imported.split(".")[1]
        return above == below or LEVELS[above] < LEVELS[below]

    assert [(a, b) for a in MODULES for b in imports(a) if not is_allowed(a, b)] == []


def test_there_is_no_cycle():
    order = TopologicalSorter({module: imports(module) for module in MODULES}).static_order()
    assert len(list(order)) == len(MODULES)
