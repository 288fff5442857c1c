"""Finds mistakes that still compile. docs/check.md lists the codes."""

from twolc.diagnostics import Diagnostic, in_order
from twolc.inspection.checks import look_alikes, names, realisations, rules, tables
from twolc.inspection.checks.places import Places
from twolc.lexicon.model import Lexicon
from twolc.rules.conflicts import conflict_warnings
from twolc.rules.grammar import Grammar


def check(grammar: Grammar, lexicon: Lexicon | None = None) -> list[Diagnostic]:
    """Every finding that is not silenced, those of compiling included, by file and place.

    A lexicon is checked too, and its words take the place of made-up examples.
    """
    places = Places(grammar)
    found = [*grammar.warnings, *names.findings(grammar), *realisations.never(places)]
    found += rules.findings(places) if grammar.rules else tables.findings(grammar)
    if lexicon is None:
        found += [*conflict_warnings(grammar), *realisations.in_samples(places)]
    else:
        from twolc.inspection.checks import continuations

        found += [*lexicon.warnings, *continuations.findings(lexicon)]
    found = look_alikes.with_findings(found, grammar)
    return in_order(finding for finding in found if not finding.silenced)
