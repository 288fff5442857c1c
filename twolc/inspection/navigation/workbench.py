"""The slow questions about a project or a lone file: its mistakes, failing tests and findings."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cache, cached_property, partial
from pathlib import Path
from typing import NamedTuple

from twolc.diagnostics import Diagnostic, Report, Span, TwolcError
from twolc.inspection.navigation.files import Role, read_unsaved_first, real
from twolc.inspection.testing.known import KnownFailures
from twolc.inspection.testing.projects import project_suite
from twolc.inspection.testing.results import Status, TestOutcome
from twolc.inspection.testing.suites import Suite
from twolc.lexicon.model import Lexicon
from twolc.project import paths
from twolc.project.chains import Chains, open_project
from twolc.project.config import Recipe
from twolc.project.loading import Loader
from twolc.project.parts import full_link
from twolc.rules.grammar import Grammar
from twolc.runtime.building import Link
from twolc.transducers.cascade import Cascade
from twolc.transducers.transducer import Transducer

_PLACE_AS_TEXT = re.compile(r"(?P<file>.+):(?P<line>\d+):(?P<column>\d+)")
_WORD = re.compile(r"(?:%.|[^\s;\[\]()|*+])*")


class Finding(NamedTuple):
    diagnostic: Diagnostic
    is_known: bool = False
    """Whether it is the failure of a test that is on record as failing."""


class Workbench:
    """One state of the files. What is compiled is kept, so make a new one after an edit.

    `home` is a `twolc.toml` or a file that stands alone. Sources are named from the current folder.
    """

    def __init__(self, home: Path, role: Role, unsaved: Mapping[Path, str]) -> None:
        self.home = paths.short(home)
        self.role = role
        self._warnings: list[Diagnostic] = []
        read = cache(partial(read_unsaved_first, unsaved))
        self.loader = Loader(self._warnings.extend, read=read)
        self._lexicons: dict[object, Lexicon | Transducer] = {}

    def files_read(self) -> set[Path]:
        """An edit of any of these may change an answer."""
        return set(map(real, set(self.loader.paths_read)))

    # What is compiled

    @cached_property
    def chains(self) -> Chains:
        return open_project(self.home, self.loader)

    @cached_property
    def suite(self) -> Suite:
        if self.role is Role.PROJECT:
            return project_suite(self.chains)
        link = self.lone_stage
        grammars = {link.source.name: link} if isinstance(link, Grammar) else {}
        return Suite(
            rule_files=lambda: list(grammars),
            grammar=grammars.__getitem__,
            commented_files=lambda: [grammar.source for grammar in grammars.values()],
        )

    @cached_property
    def lone_stage(self) -> Link | None:
        return self.loader.link(self.home) if self.role is Role.STAGE else None

    @cached_property
    def lone_lexicon(self) -> Lexicon:
        return self.loader.lexicon([self.home])

    def lexicon_of(self, recipe: Recipe) -> Lexicon | Transducer:
        key = recipe.lexicon, recipe.drop_lines, recipe.lexd_options
        if key not in self._lexicons:
            self._lexicons[key] = self.loader.any_lexicon(
                recipe.lexicon, True, recipe.drop_lines, recipe.lexd_options
            )
        return self._lexicons[key]

    def outcomes_in(self, path: Path) -> list[TestOutcome]:
        files = [*self.suite.commented_files(), *self.suite.test_files()]
        return self.suite.run([source for source in files if real(source.name) == path])

    # The steps of a review, the quickest first

    def mistakes(self) -> list[Finding]:
        """What reading and compiling the files finds."""
        return self._found(self._read_everything)

    def failing_tests(self) -> list[Finding]:
        try:
            record = self.chains.config.known_failures if self.role is Role.PROJECT else None
            results = KnownFailures(record).judge(self.suite.run_all())
        except TwolcError as problem:
            return self._placed(problem.diagnostics)
        return [
            Finding(outcome.failure, status is Status.KNOWN)
            for outcome, status in results
            if outcome.failure
        ]

    def findings(self) -> list[Finding]:
        """What `twolc check` finds."""
        return self._found(self._check)

    def _read_everything(self) -> list[Diagnostic]:
        if self.role is Role.LEXICON:
            return self.lone_lexicon.warnings
        if self.role is not Role.PROJECT:
            self.suite.rule_files()
            return self._warnings
        # Part by part, so that a mistake in one file does not hide those in another.
        report, parts = Report(), self.chains.parts
        recipes = self.chains.config.transducers.values()
        for recipe in recipes:
            if recipe.lexicon:
                with report:
                    self.lexicon_of(recipe)
        stages = [stage for recipe in recipes for stage in (*recipe.rules, *recipe.tag_rules)]
        for stage in {(each.path, each.resolve, each.skip_flags): each for each in stages}.values():
            with report:
                parts.link(stage)
                if parts.stage_entry(stage).warnings:  # The cache lacks their exact places.
                    full_link(self.loader, stage)
        try:
            report.raise_errors()
        except TwolcError as problem:
            return [*problem.diagnostics, *self._warnings]
        return self._warnings

    def _check(self) -> list[Diagnostic]:
        from twolc.inspection.checks import check

        if self.role is Role.LEXICON:
            from twolc.inspection.checks import continuations

            return continuations.findings(self.lone_lexicon)
        if self.role is Role.PROJECT:
            from twolc.inspection.checks.project import check_project

            return check_project(self.chains)
        if isinstance(self.lone_stage, Cascade):
            from twolc.inspection.checks.cascades import check_cascade

            return check_cascade(self.lone_stage, self.loader.source(self.home))
        return [
            each for name in self.suite.rule_files() for each in check(self.suite.grammar(name))
        ]

    def _found(self, find: Callable[[], Sequence[Diagnostic]]) -> list[Finding]:
        try:
            return self._placed(find())
        except TwolcError as problem:
            return self._placed(problem.diagnostics)

    def _placed(self, diagnostics: Iterable[Diagnostic]) -> list[Finding]:
        placed = [self._with_span(each) for each in diagnostics if not each.silenced]
        return [Finding(member) for each in placed for member in _members(each)]

    def _with_span(self, diagnostic: Diagnostic) -> Diagnostic:
        """A warning from the cache has its place as text, and its excerpt as its detail."""
        place = diagnostic.place
        if not isinstance(place, str) or not (found := _PLACE_AS_TEXT.fullmatch(place)):
            return diagnostic
        source = self.loader.source(found["file"])
        start = source.line_starts[int(found["line"]) - 1] + int(found["column"]) - 1
        word = _WORD.match(source.text, start)
        span = Span(source, start, word.end() if word else start)
        return diagnostic._replace(place=span, detail="")


def _members(diagnostic: Diagnostic) -> list[Diagnostic]:
    """`check` tells findings of one cause together, but an editor underlines each in its place.

    Such a group has a note for every member, and the place and advice of the first.
    """
    if len(diagnostic.related) < 2 or diagnostic.related[0][0] != diagnostic.place:
        return [diagnostic]
    first, *others = (
        diagnostic._replace(message=note, place=span, related=())
        for span, note in diagnostic.related
    )
    return [first, *(each._replace(advice="") for each in others)]


REVIEW = (Workbench.mistakes, Workbench.failing_tests, Workbench.findings)
