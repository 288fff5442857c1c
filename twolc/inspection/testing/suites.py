"""Runs the tests in a set of files, whatever their formats."""

from collections.abc import Callable, Sequence
from enum import Enum, auto
from typing import NamedTuple

from twolc.diagnostics import Diagnostic, Source, error
from twolc.inspection.testing.form_tests import FormTest, Malformed, Subject, run_form_tests
from twolc.inspection.testing.pair_tests import Outcome, marked_tests, run_tests, tests_in_file
from twolc.inspection.testing.reading import form_tests_in, format_of
from twolc.inspection.testing.results import TestOutcome
from twolc.inspection.verdicts.objections import Judge
from twolc.rules.grammar import Grammar


class Plain(Enum):
    """What the lines without a mark are, in a file of pair tests."""

    TO_ACCEPT = auto()
    TO_REJECT = auto()
    NO_TESTS = auto()


class Suite(NamedTuple):
    """What is under test, and the files that belong to it."""

    grammars: Callable[[], Sequence[Grammar]]
    """Its two-level grammars. A file of pair tests is tried on the first, unless it is another."""
    subject: Subject | None = None
    """None for rules without a lexicon, on which no form test can run."""
    lexicons: Callable[[], Sequence[Source]] = tuple
    test_files: Callable[[], Sequence[Source]] = tuple
    remarks: Callable[[Sequence[TestOutcome]], Sequence[Diagnostic]] = lambda _outcomes: ()
    """What there is to say of how these outcomes were reached."""

    def own_files(self) -> list[Source]:
        """Every file that may hold its tests, each once."""
        sources = [grammar.source for grammar in self.grammars()]
        sources += [*self.lexicons(), *self.test_files()]
        return list({source.name: source for source in sources}.values())

    def run(self, files: Sequence[Source], plain: Plain = Plain.TO_ACCEPT) -> list[TestOutcome]:
        """The outcomes, file by file."""
        outcomes: list[TestOutcome] = []
        form_tests: list[FormTest | Malformed] = []
        for source in files:
            if format_of(source) == "pairs":
                outcomes += _pair_outcomes(self._grammar_for(source), source, plain)
            elif self.subject:
                form_tests += form_tests_in(source)
            else:
                message = "this holds form tests, which need a lexicon as well as rules"
                advice = "give -r RULES and -l LEXICON, or in a project name this file alone"
                raise error("format", message, source.name, advice)
        if self.subject:
            outcomes += run_form_tests(self.subject, form_tests)
        order = {source.name: number for number, source in enumerate(files)}
        return sorted(outcomes, key=lambda outcome: order[outcome.span.source.name])

    def _grammar_for(self, source: Source) -> Grammar:
        grammars = self.grammars()
        if not grammars:
            message = "this is taken for pair tests, which need two-level rules"
            raise error("format", message, source.name, "form tests go in a .yaml or a .tsv file")
        return next((each for each in grammars if each.source.text == source.text), grammars[0])


def without_tests(files: Sequence[Source], outcomes: Sequence[TestOutcome]) -> list[Diagnostic]:
    """A warning for each of these files in which no test was found."""
    tried = {outcome.span.source.name for outcome in outcomes}
    return [
        Diagnostic("warning", "no-tests", "there are no tests in this file", source.name)
        for source in files
        if source.name not in tried
    ]


def _pair_outcomes(grammar: Grammar, source: Source, plain: Plain) -> list[Outcome]:
    if plain is Plain.NO_TESTS:
        tests = marked_tests(source, grammar.alphabet)
    else:
        tests = tests_in_file(source, grammar.alphabet, negative=plain is Plain.TO_REJECT)
    return list(run_tests(Judge(grammar), tests)) if tests else []
