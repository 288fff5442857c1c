"""Runs the tests in a set of files, whatever their formats."""

from collections.abc import Callable, Iterable, Sequence
from enum import Enum, auto
from pathlib import Path
from typing import NamedTuple

from twolc.diagnostics import Diagnostic, Source, error
from twolc.formats.reading import is_compiled
from twolc.inspection.testing.form_tests import FormTest, Malformed, Subject, run_form_tests
from twolc.inspection.testing.pair_tests import (
    Outcome,
    has_marks,
    is_grammar,
    marked_tests,
    run_tests,
    tests_in_file,
)
from twolc.inspection.testing.reading import form_tests_in, format_of
from twolc.inspection.testing.results import TestOutcome
from twolc.inspection.verdicts.objections import Judge
from twolc.project.loading import Loader
from twolc.rules.grammar import Grammar
from twolc.runtime.storage import MAGIC
from twolc.source import StrPath


class Plain(Enum):
    """What the lines without a mark are, in a file of pair tests."""

    TO_ACCEPT = auto()
    TO_REJECT = auto()
    NO_TESTS = auto()


class Suite(NamedTuple):
    """What is under test, and the files that belong to it. Each part is made on demand."""

    rule_files: Callable[[], Sequence[str]]
    """The names of its two-level rules. Pair tests are tried on the first, or on their own file."""
    grammar: Callable[[str], Grammar]
    """The grammar in one of those files."""
    commented_files: Callable[[], Sequence[Source]]
    """The rules and lexicons whose comments may hold tests."""
    subject: Subject | None = None
    """None for rules without a lexicon, on which no form test can run."""
    test_files: Callable[[], Sequence[Source]] = tuple
    remarks: Callable[[Sequence[TestOutcome]], Sequence[str]] = lambda _outcomes: ()
    """What there is to say of how these outcomes were reached."""

    def run_all(self) -> list[TestOutcome]:
        """Every test that belongs to it."""
        return self.run([*self.commented_files(), *self.test_files()])

    def run(self, files: Sequence[Source], plain: Plain = Plain.TO_ACCEPT) -> list[TestOutcome]:
        """The outcomes, file by file. A file that is given twice is run once."""
        by_name = {source.name: source for source in files}
        outcomes: dict[str, list[TestOutcome]] = {name: [] for name in by_name}
        form_tests: list[FormTest | Malformed] = []
        for name, source in by_name.items():
            if format_of(source) == "pairs":
                outcomes[name] += self._pair_outcomes(source, plain)
            elif self.subject:
                form_tests += form_tests_in(source)
            else:
                message = "this holds form tests, which need a lexicon as well as rules"
                advice = "give -r RULES and -l LEXICON, or in a project name this file alone"
                raise error("format", message, name, advice)
        if self.subject:
            for outcome in run_form_tests(self.subject, form_tests):
                outcomes[outcome.span.source.name].append(outcome)
        return [outcome for of_a_file in outcomes.values() for outcome in of_a_file]

    def _pair_outcomes(self, source: Source, plain: Plain) -> list[Outcome]:
        if is_grammar(source) and not has_marks(source):
            return []
        grammar = self.grammar(self._rules_for(source))
        if plain is Plain.NO_TESTS:
            tests = marked_tests(source, grammar.alphabet)
        else:
            tests = tests_in_file(source, grammar.alphabet, negative=plain is Plain.TO_REJECT)
        return list(run_tests(Judge(grammar), tests))

    def _rules_for(self, source: Source) -> str:
        names = self.rule_files()
        if not names:
            message = "this is taken for pair tests, which need two-level rules"
            raise error("format", message, source.name, "form tests go in a .yaml or a .tsv file")
        itself = Path(source.name).resolve()
        return next((name for name in names if Path(name).resolve() == itself), names[0])


def with_comments(loader: Loader, paths: Iterable[StrPath]) -> list[Source]:
    """Those of these rule files and lexicons that are text of a kind which can hold tests."""
    sources = []
    for path in dict.fromkeys(paths):
        data = loader.data(path)
        if not data.startswith(MAGIC) and not is_compiled(data):
            sources.append(loader.source(path))
    return [source for source in sources if is_grammar(source) or format_of(source) == "lexc"]


def without_tests(files: Sequence[Source], outcomes: Sequence[TestOutcome]) -> list[Diagnostic]:
    """A warning for each of these files in which no test was found."""
    tried = {outcome.span.source.name for outcome in outcomes}
    return [
        Diagnostic("warning", "no-tests", "there are no tests in this file", source.name)
        for source in files
        if source.name not in tried
    ]
