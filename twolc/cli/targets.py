"""What a call of `twolc test` is to try: rules alone, what -r, -l and -a give, or a project."""

import copy
import os
from collections.abc import Sequence
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import NamedTuple

import click

from twolc.cli.session import Session
from twolc.cli.sources import Sources, nearest_project
from twolc.diagnostics import Source, TwolcError, error
from twolc.formats.reading import is_compiled
from twolc.inspection.testing.form_tests import Subject
from twolc.inspection.testing.reading import format_of
from twolc.inspection.testing.suites import Suite, with_comments
from twolc.project.loading import Loader
from twolc.project.paths import TEST_SUFFIXES, matching
from twolc.rules.grammar import Grammar
from twolc.runtime import building
from twolc.runtime.analyser import Analyser
from twolc.source import StrPath, read_source


class Target(NamedTuple):
    suite: Suite
    files: list[Source]
    """The files of tests that the call names."""
    known_failures: Path | None = None
    """Where a project records the failures of its analyser and generator, if those are tried."""


class Targets:
    """Reads the files of a call, afresh each time that it is asked."""

    def __init__(self, session: Session, sources: Sources, paths: Sequence[str]) -> None:
        if sources.tag_rules and not sources.lexicons:
            raise click.UsageError("--tag-rules needs a lexicon, given with -l")
        self._session = session
        self._sources = sources
        self._paths = paths
        self._in_a_project = False
        self.named = [*sources.rules, *sources.lexicons, *sources.tag_rules, *paths]
        if sources.built:
            self.named.append(sources.built)
        if self.named.count("-") > 1:
            raise click.UsageError("standard input can be read only once")

    def watched(self) -> list[StrPath]:
        """The files that a run has read, and those that a project's patterns match by now."""
        files: list[StrPath] = [*self.named, *set(self._session.loader.paths_read)]
        if self._in_a_project:
            files += files_of_the_project()
        return files

    def load(self) -> Target:
        loader = copy.copy(self._session.loader)
        loader.read = cache(loader.read)  # A file is wanted twice, and a pipe can be read but once.
        sources, paths = self._sources, _with_folders_opened(self._paths)
        if sources.is_project and paths and _is_for_pair_tests(loader, paths[0]):
            if sources.transducer:
                raise click.UsageError("-t is for the form tests of a project, and not for RULES")
            sources, paths = sources._replace(rules=paths[:1]), paths[1:]
        files = [loader.source(path) for path in paths]
        if not sources.is_project:
            return Target(_given_suite(loader, sources), files)
        from twolc.inspection.testing.projects import project_suite

        self._in_a_project = True
        chains = nearest_project(self._session, "RULES, or -r and -l, or -a")
        if sources.transducer:
            return Target(project_suite(chains, sources.recipe(chains, generating=False)), files)
        return Target(project_suite(chains), files, chains.config.known_failures)


def _with_folders_opened(paths: Sequence[str]) -> list[str]:
    """A folder stands for the files of form tests in it and below it."""
    names = []
    for path in paths:
        if path == "-" or not os.path.isdir(path):  # noqa: PTH112
            names.append(path)
            continue
        files = [file for file in matching(Path(path), "**/*") if file.suffix in TEST_SUFFIXES]
        if not files:
            raise error("file", "this folder has no YAML or TSV files of tests", path)
        names += map(str, files)
    return names


def _is_for_pair_tests(loader: Loader, path: str) -> bool:
    """Whether a first argument is to be taken for RULES: anything is, but form tests."""
    return is_compiled(loader.data(path)) or format_of(loader.source(path)) == "pairs"


def _given_suite(loader: Loader, sources: Sources) -> Suite:
    grammars: dict[str, Grammar] = {}
    subject = None
    if sources.built:
        analyser = Analyser(loader.analyser(sources.built))
        subject = Subject(lambda _direction, _flavour: analyser, explain_options=None)
    elif sources.lexicons:
        chain = loader.chain(sources.lexicons, sources.rules, sources.tag_rules)
        links = zip(
            [*sources.rules, *sources.tag_rules], [*chain.rules, *chain.tag_rules], strict=True
        )
        grammars = {path: link for path, link in links if isinstance(link, Grammar)}
        analyser = Analyser(building.driver(*chain))
        subject = Subject(lambda _direction, _flavour: analyser, _explain_options(loader, sources))
    else:
        grammars = {path: loader.grammar(path) for path in sources.rules}
    return Suite(
        rule_files=lambda: list(grammars),
        grammar=lambda name: grammars[name],
        commented_files=lambda: with_comments(loader, [*grammars, *sources.lexicons]),
        subject=subject,
    )


def _explain_options(loader: Loader, sources: Sources) -> list[str]:
    options = [word for path in sources.rules for word in ("-r", path)]
    options += [word for path in sources.lexicons for word in ("-l", path)]
    options += [word for path in sources.tag_rules for word in ("--tag-rules", path)]
    if loader.resolve:
        options.append("-R")
    if not loader.pool:
        options.append("-D")
    if loader.encoding:
        options += ["--encoding", loader.encoding]
    return options


def files_of_the_project() -> list[Path]:
    from twolc.project.config import find_config, read_config

    with suppress(TwolcError, OSError):  # The next run tells what is wrong.
        if path := find_config(Path.cwd()):
            config = read_config(read_source(path), path.parent)
            lexicons = [file for recipe in config.transducers.values() for file in recipe.lexicon]
            return [config.known_failures, *config.tests, *lexicons]
    return []
