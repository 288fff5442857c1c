"""Imports point one way: down this list, and without cycles inside a part."""

import ast
from graphlib import TopologicalSorter

from support import ROOT

LAYERS = [
    "__main__", "cli", "api", "inspection", "associative", "formats", "runtime", "lexicon",
    "tables", "notation", "rules", "automata", "output", "source", "limits", "diagnostics",
    "version",
]  # fmt: skip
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


def test_no_part_imports_from_above():
    def level(module):
        return LAYERS.index(module.split(".")[1])

    assert [(a, b) for a in MODULES for b in imports(a) if level(b) < level(a)] == []


def test_there_is_no_cycle():
    order = TopologicalSorter({module: imports(module) for module in MODULES}).static_order()
    assert len(list(order)) == len(MODULES)
