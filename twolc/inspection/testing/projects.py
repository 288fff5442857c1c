"""The tests of a project."""

import copy
from collections import Counter
from collections.abc import Sequence
from functools import cache

from twolc.diagnostics import Source, counted
from twolc.inspection.testing.form_tests import Direction, FormOutcome, Subject
from twolc.inspection.testing.results import TestOutcome
from twolc.inspection.testing.suites import Suite, with_comments
from twolc.project.chains import Chains
from twolc.project.config import Config, Recipe, StageFile
from twolc.project.parts import full_link
from twolc.rules.grammar import Grammar
from twolc.runtime.analyser import Analyser

_ROLES = {Direction.GENERATION: "generator", Direction.ANALYSIS: "analyser"}
_PLAIN_FLAVOURS = ("", "gt-norm")
"""Tests of these flavours mean the project's analyser and generator."""


def project_suite(chains: Chains, only: Recipe | None = None) -> Suite:
    """With `only`, every form test is tried on that transducer."""
    config, loader = chains.config, chains.loader
    recipes = list(config.transducers.values())

    def transducer(direction: Direction, flavour: str) -> Analyser:
        if only:
            return chains.lookup_in(only)
        usual = config.generator if direction is Direction.GENERATION else config.analyser
        return chains.lookup_in(of_flavour(config, direction, flavour) or usual)

    @cache
    def two_level_stages() -> dict[str, StageFile]:
        chains.read_parts(recipes)
        stages = [stage for recipe in recipes for stage in recipe.rules]
        stages += [stage for recipe in recipes for stage in recipe.tag_rules]
        return {
            str(stage.path): stage
            for stage in stages
            if isinstance(chains.parts.link(stage), Grammar)
        }

    @cache
    def grammar(name: str) -> Grammar:
        """Compiled afresh, since a failure points to rules, and the cache has only automata."""
        quiet = copy.copy(loader)
        quiet.warn = lambda _warnings: None  # `read_parts` has told them
        link = full_link(quiet, two_level_stages()[name])
        assert isinstance(link, Grammar)
        return link

    def commented_files() -> list[Source]:
        lexicons = [path for recipe in recipes for path in recipe.lexicon]
        return with_comments(loader, [*two_level_stages(), *lexicons])

    def remarks(outcomes: Sequence[TestOutcome]) -> list[str]:
        return [] if only else _lacking_flavours(config, outcomes)

    return Suite(
        rule_files=lambda: list(two_level_stages()),
        grammar=grammar,
        subject=Subject(transducer, ["-t", only.name] if only else []),
        commented_files=commented_files,
        test_files=lambda: [loader.source(path) for path in config.tests],
        remarks=remarks,
    )


def of_flavour(config: Config, direction: Direction, flavour: str) -> Recipe | None:
    """The transducer that has GiellaLT's name for a flavour, such as analyser-gt-desc."""
    return config.transducers.get(f"{_ROLES[direction]}-{flavour}")


def _lacking_flavours(config: Config, outcomes: Sequence[TestOutcome]) -> list[str]:
    tests = [outcome.test for outcome in outcomes if isinstance(outcome, FormOutcome)]
    lacking = Counter(
        (test.flavour, _ROLES[test.direction])
        for test in tests
        if test.flavour not in _PLAIN_FLAVOURS
        and not of_flavour(config, test.direction, test.flavour)
    )
    return [
        f"there is no transducer {role}-{flavour}, "
        f"so the ordinary {role} was used for {counted(number, 'test')} of that flavour"
        for (flavour, role), number in lacking.items()
    ]
