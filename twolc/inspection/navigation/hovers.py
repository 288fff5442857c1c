"""What there is to say of the thing under the cursor: a failing test, a rule or an entry."""

from collections.abc import Iterator, Sequence
from functools import partial
from pathlib import Path
from typing import NamedTuple

from twolc.diagnostics import Span, TwolcError, counted, display_width
from twolc.inspection.describe.totals import layouts
from twolc.inspection.explain.strings import Explainer
from twolc.inspection.navigation.files import Role, real
from twolc.inspection.navigation.forms import Word, first_words
from twolc.inspection.navigation.workbench import Workbench
from twolc.inspection.testing.coverage import coverage
from twolc.inspection.testing.form_tests import Direction, FormOutcome
from twolc.inspection.testing.pair_tests import Outcome, marked_tests, run_tests
from twolc.inspection.testing.projects import of_flavour
from twolc.inspection.testing.results import TestOutcome
from twolc.inspection.verdicts.objections import Judge
from twolc.lexicon.model import Entry, Lexicon
from twolc.project.config import ANALYSER_NAMES, GENERATOR_NAME, Recipe
from twolc.rules.grammar import Automaton, Grammar
from twolc.runtime import building
from twolc.transducers import calculus
from twolc.transducers.transducer import Transducer

_MOST_LINES = 12
"""Of tables, and of tests, in what is said of a rule."""
_MOST_FAILURES = 3
_MARKS_OF_TESTS = ("!€", "!$", "!@")


class Cursor(NamedTuple):
    """Counted from 1, as in a span. An offset would not do, as `drop-lines` shortens a text."""

    path: Path
    line: int
    column: int

    def is_in(self, span: Span) -> bool:
        end = span._replace(start=span.end)
        return (span.line, span.column) <= (self.line, self.column) <= (end.line, end.column)


def hover(bench: Workbench, cursor: Cursor, role: Role) -> str:
    """Plain text for a font of fixed width, or "" if there is nothing to say."""
    try:
        lines = bench.loader.source(cursor.path).text.split("\n")
        line = "".join(lines[cursor.line - 1 : cursor.line])
        may_be_test = role is Role.TESTS or any(mark in line for mark in _MARKS_OF_TESTS)
        if may_be_test and (of_tests := _of_tests(bench, cursor, line)):
            return of_tests
        if role is Role.LEXICON:
            return _of_entry(bench, cursor)
        return _of_rule(bench, cursor) if role is Role.STAGE else ""
    except TwolcError as problem:
        return f"This mistake must be mended first:\n{problem.diagnostics[0].headline}"


# Tests


def _of_tests(bench: Workbench, cursor: Cursor, line: str) -> str:
    outcomes = bench.outcomes_in(cursor.path)
    here = [each for each in outcomes if each.span.line == cursor.line]
    if not here and line.strip():
        here = _begun_above(outcomes, cursor)
    failing = [each for each in here if each.failure]
    if here and not failing:
        return "\n".join(f"passes: {each.title}" for each in here)
    # A case that fails both ways has one cause, which is told once.
    by_cause: dict[object, TestOutcome] = {}
    for outcome in failing:
        by_cause.setdefault(_cause(outcome), outcome)
    firsts = list(by_cause.values())
    return "\n\n".join(_explanation(bench, each) for each in firsts[:_MOST_FAILURES])


def _cause(outcome: TestOutcome) -> object:
    return _pair_at_fault(outcome) if isinstance(outcome, FormOutcome) else outcome.title


def _begun_above(outcomes: Sequence[TestOutcome], cursor: Cursor) -> list[TestOutcome]:
    """A pair test of two lines has its place on the first."""
    return [
        each
        for each in outcomes
        if isinstance(each, Outcome)
        and each.span.line == cursor.line - 1
        and each.span.line_text.lstrip("; \t").startswith("!!")
    ]


def _explanation(bench: Workbench, outcome: TestOutcome) -> str:
    failure = outcome.failure
    assert failure
    if isinstance(outcome, Outcome) and not outcome.test.problem and outcome.numbers is not None:
        grammar = _grammar_in(bench, real(outcome.span.source.name))
        grammar = grammar or bench.suite.grammar(bench.suite.rule_files()[0])
        return str(Explainer(grammar).explain_pairs(list(outcome.test.pairs)))
    if isinstance(outcome, FormOutcome) and (pair := _pair_at_fault(outcome)):
        from twolc.inspection.explain.chains.questions import explain_in_project

        test, chains = outcome.test, bench.chains
        recipe = of_flavour(chains.config, test.direction, test.flavour)
        account = explain_in_project(chains, pair.analysis, pair.form, recipe)
        return account.text()
    return "\n".join(filter(None, [failure.message, failure.detail, failure.advice]))


def _pair_at_fault(outcome: FormOutcome) -> Word | None:
    """The first result that is missing, or else the first that is not wanted."""
    test, got = outcome.test, outcome.got
    missing = [each for each in test.expected if each not in got]
    forbidden = [each for each in got if each in test.forbidden]
    surplus = [each for each in got if test.is_exact and each not in test.expected]
    at_fault = missing or forbidden or surplus
    if not at_fault:
        return None
    if test.direction is Direction.GENERATION:
        return Word(test.given, at_fault[0])
    return Word(at_fault[0], test.given)


# Rules


def _grammar_in(bench: Workbench, path: Path) -> Grammar | None:
    names = [name for name in bench.suite.rule_files() if real(name) == path]
    return bench.suite.grammar(names[0]) if names else None


def _of_rule(bench: Workbench, cursor: Cursor) -> str:
    grammar = _grammar_in(bench, cursor.path)
    if grammar is None:
        return ""
    if grammar.rules:
        places = [rule.span for rule in grammar.rules.rules]
    else:
        places = [automaton.span for automaton in grammar.automata if automaton.span]
    place = next(filter(cursor.is_in, places), None)
    if place is None:
        return ""
    automata = [each for each in grammar.automata if _comes_from(each, place)]
    tables = [
        f'"{table.title}": {counted(table.rows, "state")}, {counted(table.columns, "column")}'
        for table in layouts(grammar._replace(automata=automata))
    ]
    tests = list(_tests_of_rule(grammar, place))
    heading = "No pair test in this file exercises it."
    if tests:
        heading = f"Exercised by {counted(len(tests), 'pair test')}:"
    return "\n".join([*_first_of(tables or ["It gives no table."]), "", heading, *_first_of(tests)])


def _comes_from(automaton: Automaton, rule: Span) -> bool:
    """A rule with => may be pooled into the automaton of an earlier rule."""
    parts = (part for constraint in automaton.constraints for part in constraint.parts)
    return automaton.span == rule or any(part.rule.span == rule for part in parts)


def _tests_of_rule(grammar: Grammar, rule: Span) -> Iterator[str]:
    outcomes = list(run_tests(Judge(grammar), marked_tests(grammar.source, grammar.alphabet)))
    if grammar.rules:  # The other rules are left out, as each test is measured on its own.
        parts = [part for part in grammar.rules.elementary if part.rule.span == rule]
        grammar = grammar._replace(rules=grammar.rules._replace(elementary=parts))
    judge = Judge(grammar)
    for outcome in sorted(outcomes, key=lambda each: each.failure is None):
        if rule in coverage(judge, [outcome]).rules:
            verdict = "FAILS" if outcome.failure else "passes"
            yield f"line {outcome.span.line} {verdict}: {outcome.title}"


def _first_of(lines: Sequence[str]) -> list[str]:
    more = [f"and {len(lines) - _MOST_LINES:,} more"] if len(lines) > _MOST_LINES else []
    return [*lines[:_MOST_LINES], *more]


# Entries


def _of_entry(bench: Workbench, cursor: Cursor) -> str:
    if bench.role is not Role.PROJECT:
        lexicon = bench.lone_lexicon
        entry = _entry_at(lexicon, cursor)
        if entry is None:
            return ""
        words = first_words(lexicon, entry, lambda one: building.lexicon_transducer(one, []))
        return _listed(words, "before any rules, as no twolc.toml names this file")
    is_entry = False
    for source, target in _routes(bench, cursor.path):
        its_lexicon = bench.lexicon_of(source)
        if isinstance(its_lexicon, Lexicon) and (entry := _entry_at(its_lexicon, cursor)):
            is_entry = True
            if words := first_words(its_lexicon, entry, partial(_through, bench, source, target)):
                return _listed(words, f"in {target.name}")
    return _listed([], "") if is_entry else ""


def _entry_at(lexicon: Lexicon, cursor: Cursor) -> Entry | None:
    sources = {entry.source for entry in lexicon.entries()}
    own = {source for source in sources if real(source.name) == cursor.path}
    entries = (entry for entry in lexicon.entries() if entry.source in own)
    return next((entry for entry in entries if cursor.is_in(entry.span)), None)


def _routes(bench: Workbench, path: Path) -> Iterator[tuple[Recipe, Recipe]]:
    """A recipe that reads the file, and one in which to show its words: the generator first.

    Some entries are only for analysis, or only for a transducer that goes into another.
    """
    chains = bench.chains
    recipes = chains.config.transducers
    readers = [recipe for recipe in recipes.values() if path in map(real, recipe.lexicon)]
    shipped = [recipes[name] for name in (GENERATOR_NAME, *ANALYSER_NAMES) if name in recipes]
    last_first = [recipes[name] for name in reversed(chains.needs)]
    for target in dict.fromkeys([*shipped, *last_first]):
        for source in chains.with_origins([target]):
            if source in readers:
                yield source, target


def _through(bench: Workbench, source: Recipe, target: Recipe, lexicon: Lexicon) -> Transducer:
    """The target, were `lexicon` that of the source and all other lexicons empty."""
    chains = bench.chains

    def made(recipe: Recipe) -> Transducer:
        if source not in chains.with_origins([recipe]):
            return calculus.union([])
        rules = [chains.parts.link(stage) for stage in recipe.rules]
        tag_rules = [chains.parts.link(stage) for stage in recipe.tag_rules]
        if recipe is source:
            start = building.lexicon_transducer(lexicon, rules)
        else:
            start = chains.start_of(recipe, made)
        return calculus.with_two_sided_flags(building.driver(start, rules, tag_rules))

    return made(target)


def _listed(words: Sequence[Word], where: str) -> str:
    if not words:
        return "No form was found for this entry."
    width = max(display_width(word.form) for word in words)
    lines = [
        form + " " * (width - display_width(form)) + "  " + analysis.replace("\t", "  ")
        for analysis, form in words
    ]
    return "\n".join([f"First forms {where}:", *lines])
