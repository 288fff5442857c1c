"""Finds mistakes that still compile. docs/check.md lists the codes."""

from twolc.diagnostics import Diagnostic, Span, in_order
from twolc.inspection.checks import (
    boundaries,
    look_alikes,
    names,
    realisations,
    rules,
    tables,
    variables,
)
from twolc.inspection.checks.findings import together
from twolc.inspection.checks.places import Places
from twolc.inspection.checks.setting import Setting
from twolc.lexicon.model import Lexicon
from twolc.rules.conflicts import conflict_warnings
from twolc.rules.grammar import Grammar


def check(grammar: Grammar, lexicon: Lexicon | None = None) -> list[Diagnostic]:
    """Every finding that is not silenced, those of compiling included, by file and place.

    A lexicon is checked too, and its words take the place of made-up examples.
    """
    places = Places(grammar)
    found = of_rules(places)
    if lexicon is None:
        found += [*conflict_warnings(grammar), *realisations.in_samples(places)]
        found += boundaries.findings(grammar)
    else:
        from twolc.inspection.checks import continuations

        found += [*lexicon.warnings, *continuations.findings(lexicon)]
        found += with_lexicon(places, lexicon, Setting())
    return in_order(finding for finding in found if not finding.silenced)


def of_rules(places: Places) -> list[Diagnostic]:
    """What is wrong whatever the words are."""
    grammar = places.grammar
    found = [*_of_reading(grammar), *names.findings(grammar), *realisations.never(places)]
    found += rules.findings(places) if grammar.rules else tables.findings(grammar)
    found += variables.findings(grammar)
    return look_alikes.with_findings(found, grammar)


def with_lexicon(places: Places, lexicon: Lexicon, setting: Setting) -> list[Diagnostic]:
    """What goes wrong where the rules meet the entries."""
    from twolc.inspection.checks import entries, real_words
    from twolc.inspection.checks.words import Words
    from twolc.runtime.foreign import foreign_symbols

    suspects = real_words.Suspects(places)
    words = Words(places.grammar, lexicon, suspects.lenient)
    labels = [label for label in words.trees.labels if label.lower not in setting.accounted_for]
    foreign = foreign_symbols(lexicon, words.trees._replace(labels=labels), [places.grammar])
    return [
        *boundaries.findings(places.grammar, {label.lower for label in words.trees.labels}),
        *(each for each in foreign if each.code != "split-symbol"),  # all of them come below
        *entries.mixing_scripts(lexicon, words.trees),
        *entries.splitting_symbols(words),
        *entries.without_form(words, setting),
        *real_words.findings(places, suspects, words, setting),
    ]


def _of_reading(grammar: Grammar) -> list[Diagnostic]:
    spaces = [each for each in grammar.warnings if each.code == "no-break-space"]
    lines = [(str(each.place.line), each) for each in spaces if isinstance(each.place, Span)]
    others = [each for each in grammar.warnings if each.code != "no-break-space"]
    return others + together(lines, "lines have U+00A0, which is read as a space")
