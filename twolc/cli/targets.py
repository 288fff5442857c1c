"""What a call of `twolc test` is to try: rules alone, what -r, -l and -a give, or a project."""

from collections.abc import Sequence
from functools import cache
from pathlib import Path
from typing import NamedTuple

import click

from twolc.cli.session import Session
from twolc.diagnostics import Source
from twolc.inspection.testing.form_tests import Subject
from twolc.inspection.testing.reading import format_of
from twolc.inspection.testing.suites import Suite
from twolc.project.inputs import read_grammar
from twolc.runtime.analyser import Analyser
from twolc.source import StrPath, read_bytes


class Target(NamedTuple):
    suite: Suite
    files: list[Source]
    """The files of tests that the call names."""
    known_failures: Path | None = None
    """Where a project records its failures. None outside a project."""


class Targets:
    """Reads the files of a call, afresh each time that it is asked."""

    def __init__(
        self,
        session: Session,
        paths: Sequence[str],
        rules: Sequence[str],
        lexicons: Sequence[str],
        built: str | None,
        named_rules: str | None,
    ) -> None:
        if built and (rules or lexicons):
            raise click.UsageError("give either -a, or -r and -l")
        if named_rules and (rules or lexicons or built):
            raise click.UsageError("-i is for pair tests alone, and does not go with -r, -l or -a")
        self._session = session
        self._paths = paths
        self._rules = [named_rules] if named_rules else rules
        self._lexicons = lexicons
        self._built = built
        self._sources = [*self._rules, *lexicons, *filter(None, [built])]
        self.named = [*self._sources, *paths]
        if self.named.count("-") > 1:
            raise click.UsageError("standard input can be read only once")

    def watched(self) -> Sequence[StrPath]:
        return self.named

    def load(self) -> Target:
        loader = self._session.loader
        files = [loader.source(path) for path in self._paths]
        if self._sources:
            return Target(self._given_suite(), _each_once(files))
        if files and format_of(files[0]) == "pairs":
            grammar = read_grammar(files[0], resolve=loader.resolve, pool=loader.pool)
            self._session.warn(grammar.warnings)
            return Target(Suite(lambda: [grammar]), _each_once(files[1:]))
        raise click.UsageError("give RULES, or -r and -l, or -a")

    def _given_suite(self) -> Suite:
        loader = self._session.loader
        grammars = [loader.grammar(path) for path in self._rules]
        if not self._lexicons and not self._built:
            return Suite(lambda: grammars)

        @cache
        def analyser() -> Analyser:
            from twolc.runtime import building, storage

            if self._built:
                return Analyser(storage.load(read_bytes(self._built), self._built))
            source = building.lexicon_transducer(loader.lexicon(self._lexicons), grammars)
            return Analyser(building.driver(source, grammars))

        subject = Subject(lambda _direction, _flavour: analyser(), self._explain_options())
        return Suite(lambda: grammars, subject, lambda: list(map(loader.source, self._lexicons)))

    def _explain_options(self) -> list[str] | None:
        if self._built:
            return None
        loader = self._session.loader
        options = [word for path in self._rules for word in ("-r", path)]
        options += [word for path in self._lexicons for word in ("-l", path)]
        if loader.resolve:
            options.append("-R")
        if not loader.pool:
            options.append("-D")
        if loader.encoding:
            options += ["--encoding", loader.encoding]
        return options


def _each_once(files: Sequence[Source]) -> list[Source]:
    return list({source.name: source for source in files}.values())
