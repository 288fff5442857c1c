"""A `=>` rule whose variables were probably meant to take their values in step.

With `<=` the combinations clash, which is told as a conflict. With `=>` they allow too much.
"""

import re
from collections.abc import Iterator

from twolc.diagnostics import Diagnostic, Report, Span
from twolc.inspection.checks.findings import finding
from twolc.inspection.verdicts.edges import is_thesis
from twolc.notation.trees import Node, Token, span_of
from twolc.rules.elementary import Arrow, Rule
from twolc.rules.grammar import Grammar

_MODE = re.compile(r"\b(?:matched|mixed|freely)\s*;")


def findings(grammar: Grammar) -> Iterator[Diagnostic]:
    if not grammar.rules or is_thesis(grammar):
        return
    parts = [each for each in grammar.rules.elementary if each.title.has_variables]
    others = {each.rule for each in parts if each.arrow is not Arrow.RESTRICT}
    suspects = {each.rule for each in parts} - others
    if all(_MODE.search(rule.span.text) for rule in suspects):
        return  # This spares parsing the file again.
    from twolc.notation.hfst_twolc.syntax import read_sections

    nodes = read_sections(grammar.source, Report()).rules
    for rule, node in zip(grammar.rules.rules, nodes, strict=True):
        if rule in suspects:
            for block in (block for where in node.all("where") for block in where.children):
                if names := _parallel_variables(grammar, node, block):
                    yield _finding(rule, names, span_of(grammar.source, block))


def _parallel_variables(grammar: Grammar, rule: Node, block: Node) -> list[str]:
    """Those of a block that names no mode, if their lists are equally long and one is a centre."""
    from twolc.notation.hfst_twolc.syntax import sides, unescaped

    if isinstance(block.children[-1], Token):
        return []
    lengths = {}
    for binding in block.all("binding"):
        name, *values = binding.children
        members = (grammar.alphabet.sets.get(unescaped(each), [each]) for each in values)
        lengths[str(name)] = sum(map(len, members))
    _, centre, *_ = rule.children
    in_centre = {side for token in centre.tokens() for side in sides(token.value)}
    are_parallel = len(lengths) > 1 and min(lengths.values()) == max(lengths.values()) > 1
    return list(lengths) if are_parallel and not in_centre.isdisjoint(lengths) else []


def _finding(rule: Rule, names: list[str], place: Span) -> Diagnostic:
    message = f'in "{rule.name}", {" and ".join(names)} take every combination of their values'
    advice = (
        "to take them in step, end the where clause with matched; if this is meant, with freely"
    )
    return finding("unmatched-variables", message, place, advice)
