"""A file in the thesis notation whose rules speak of the word's edge, but that declares none."""

from collections.abc import Collection, Iterator

from twolc.diagnostics import Diagnostic, Span
from twolc.inspection.checks.findings import finding
from twolc.inspection.checks.names import first_mention
from twolc.inspection.verdicts.edges import edge_advice, edge_symbols, lacks_boundary_line
from twolc.rules.grammar import Grammar


def findings(grammar: Grammar, in_lexicon: Collection[str] = ()) -> Iterator[Diagnostic]:
    """A symbol that the lexicon writes into its words needs no Boundary line."""
    if not lacks_boundary_line(grammar):
        return
    for symbol in edge_symbols(grammar):
        declaration = first_mention(grammar, symbol)
        if symbol in in_lexicon or not isinstance(declaration, Span):
            continue
        use = first_mention(grammar, symbol, declaration.end)
        if isinstance(use, Span):
            message = f"{symbol} does not match an edge of the word: there is no Boundary line"
            yield finding("no-boundary", message, use, edge_advice(grammar, symbol))
