"""Finds the mistakes of a whole project, and runs its tests.

The transducers that it ships are built first, into the cache, so a build afterwards is free.
"""

import copy
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence, Set
from functools import partial
from pathlib import Path
from typing import NamedTuple

from twolc import parallel
from twolc.automata import paths
from twolc.diagnostics import Diagnostic, Span, TwolcError, in_order
from twolc.inspection import checks
from twolc.inspection.checks import continuations, expressions, real_words, routes, surface, tags
from twolc.inspection.checks.filters import Survey
from twolc.inspection.checks.findings import each_once, finding, lines_of
from twolc.inspection.checks.flow import Flow, lower_symbols
from twolc.inspection.checks.lexicons import Lexicons, of_one_entry
from twolc.inspection.checks.places import Places
from twolc.inspection.checks.setting import Setting
from twolc.inspection.checks.stages import Stages
from twolc.inspection.checks.words import Words
from twolc.inspection.testing.known import KnownFailures
from twolc.inspection.testing.projects import project_suite
from twolc.inspection.testing.results import Result
from twolc.lexicon.model import Lexicon
from twolc.project.chains import Chains
from twolc.project.config import Recipe, StageFile, doubtful_outputs
from twolc.project.origins import alias_of
from twolc.rules.conflicts import conflict_warnings
from twolc.rules.grammar import Grammar
from twolc.runtime import building
from twolc.transducers import calculus
from twolc.transducers.cascade import Cascade
from twolc.transducers.symbols import OTHER
from twolc.transducers.transducer import Transducer


def check_project(chains: Chains) -> list[Diagnostic]:
    """Every finding that is not silenced, by file and place. Failing tests are not among them."""
    return Review(chains).findings


class _Use(NamedTuple):
    """Two-level rules at one position among the `rules` of a recipe."""

    recipe: Recipe
    position: int


class _Half(NamedTuple):
    """What one core finds. Each of the `runs` may repeat findings of those before it."""

    runs: list[list[Diagnostic]]
    results: Sequence[Result] = ()
    idle_files: Set[str] = frozenset()


class Review:
    """Raises the errors of a project that cannot be built."""

    def __init__(self, chains: Chains) -> None:
        self.chains = chains
        self.recipes = chains.with_origins(list(chains.config.transducers.values()))
        shipped = routes.shipped(chains)
        chains.prepare(shipped)
        self.built = {recipe.name: chains.built(recipe) for recipe in shipped}
        self._loader = copy.copy(chains.loader)
        self._loader.warn = lambda _warnings: None  # They are among the findings.
        self.stages = Stages(chains, self._loader)
        self._lexicons = Lexicons(chains, self._loader)
        self._survey = Survey()
        self._analyses: dict[str, Flow] = {}
        """Of each recipe that has been followed."""
        # Both halves of the work need these, so they are made before it is shared out.
        self._lexicons.as_written()
        self.stages.grammars()
        halves = [self._of_forms, self._of_filters_and_tests]
        of_forms, of_filters = parallel.results_of(lambda half: half(), halves)
        found = each_once([*of_forms.runs, *of_filters.runs])
        self.findings = in_order(each for each in found if not each.silenced)
        self.results = of_filters.results
        """Of all the tests."""
        self.idle_files = of_filters.idle_files
        """The filters that apply to no word."""

    def _of_forms(self) -> _Half:
        leaks = list(self._leaks())
        leaking = frozenset(symbol for symbols, _ in leaks for symbol in symbols)
        runs = [
            doubtful_outputs(self.chains.config),
            self._lexicons.warnings(),
            self.stages.warnings(),
            continuations.findings(*self._lexicons.as_written()),
            *self._of_two_level_rules(leaking),
            [found for _, found in leaks],
        ]
        return _Half(runs)

    # Two-level rules

    def _of_two_level_rules(self, leaking: frozenset[str]) -> Iterator[list[Diagnostic]]:
        """Where several rule files read one lexicon, what the first finds in it is not repeated."""
        lines_told: set[tuple[str, int]] = set()
        symbols_told: dict[tuple[Path, ...], set[str]] = defaultdict(set)
        for grammar in self.stages.grammars():
            places, uses = Places(grammar), self._uses_of(grammar)
            yield checks.of_rules(places)
            if not uses:
                yield list(conflict_warnings(grammar))
                continue
            readers = [use.recipe for use in uses if self._reads_entries(use)]
            told = leaking.union(*(symbols_told[recipe.lexicon] for recipe in readers))
            setting = self._setting(grammar, uses, told)._replace(lines_told=lines_told)
            for lexicon in self._lexicons.shared_by(readers):
                found = _within_limits(partial(checks.with_lexicon, places, lexicon, setting))
                formless = (each for each in found if each.code == "no-surface-form")
                lines_told.update(line for each in formless for line in lines_of(each))
                yield found
            for recipe in readers:
                symbols_told[recipe.lexicon] |= self._unknown_to(grammar, recipe)
            for use in uses:
                if not self._reads_entries(use):
                    yield _within_limits(partial(self._without_entries, places, use, setting))

    def _unknown_to(self, grammar: Grammar, recipe: Recipe) -> frozenset[str]:
        """The symbols of a recipe's lexicon that the rules do not know."""
        written = lower_symbols(self._lexicons.compiled(recipe).labels)
        return written.difference(grammar.alphabet.symbols)

    def _uses_of(self, grammar: Grammar) -> list[_Use]:
        return [
            _Use(recipe, position)
            for recipe in self.recipes
            for position, stage in enumerate(recipe.rules)
            if self.stages.full(stage).link is grammar
        ]

    def _reads_entries(self, use: _Use) -> bool:
        return use.position == 0 and self._lexicons.has_entries(use.recipe)

    def _setting(self, grammar: Grammar, uses: Sequence[_Use], told: frozenset[str]) -> Setting:
        ways = [routes.route_after(self.chains, *use) for use in uses]
        route = max(ways, key=lambda each: each.generates)
        link = self.chains.parts.link
        later = [link(stage) for stage in route.rules]
        accounted_for: set[str] = set()
        if grammar.alphabet.with_lexical([OTHER]):  # What the rules do not know passes through.
            stages = {stage for way in ways for stage in way.rules}
            accounted_for = {*told}.union(*map(self.stages.rewritten_by, stages))
        return Setting(later, [*map(link, route.tag_rules)], route.generates, accounted_for)

    def _without_entries(self, places: Places, use: _Use, setting: Setting) -> list[Diagnostic]:
        """For rules that read a compiled lexicon, or the results of other stages."""
        suspects = real_words.Suspects(places)
        if not (suspects.pardons or (setting.generates and any(places.morphophonemes()))):
            return []
        earlier = [self.chains.parts.link(stage) for stage in use.recipe.rules[: use.position]]
        source = building.prepared(self._start_of(use.recipe), earlier, [])
        lexicon = of_one_entry(
            building.finished_if_lazy(source, "composing the filters"), use.recipe.span
        )
        words = Words(places.grammar, lexicon, suspects.lenient)
        return real_words.findings(places, suspects, words, setting)

    # Filters and tags

    def _of_filters_and_tests(self) -> _Half:
        found = []
        for recipe in self.recipes:
            found += _within_limits(partial(self._follow, recipe))
        lexicons = self._lexicons.as_written()
        compiled = list(map(self._lexicons.compiled, self._lexicons.recipes))
        if not found:  # Or else some words were not followed, to which a filter may apply.
            used = frozenset(label.upper for each in compiled for label in each.labels)
            found += self._survey.findings(used)
        declared = set[str]().union(*(each.symbols for each in compiled))
        declared.update(symbol for lexicon in lexicons for symbol in lexicon.symbols)
        outcomes = project_suite(self.chains).run_all()
        results = KnownFailures(self.chains.config.known_failures).judge(outcomes)
        found += self._of_tags(lexicons, declared, results)
        return _Half([found], results, self._survey.idle_files())

    def _of_tags(
        self, lexicons: Sequence[Lexicon], declared: Set[str], results: Sequence[Result]
    ) -> Iterator[Diagnostic]:
        of_rules: set[str] = set()
        for grammar in self.stages.grammars():
            if self._uses_of(grammar):
                of_rules.update(grammar.alphabet.symbols)
            else:
                yield from expressions.misspelt_in_tag_rules(grammar, declared, self._survey)
        texts = self.stages.texts()
        yield from expressions.unknown_symbols(texts, declared | of_rules, self._survey)
        uses = tags.uses_in_entries(lexicons, of_rules | self.stages.characters())
        yield from tags.of_entries(uses)
        yield from tags.of_tests(results, tags.Tags(declared | self._survey.symbols), uses)

    def _follow(self, recipe: Recipe) -> list[Diagnostic]:
        """Gives a finding only if there are no words to follow."""
        start = self._start_of(recipe)
        self._survey.follow(Flow.of(start), list(map(self.stages.full, recipe.rules)))
        # The analyses of a plain copy are at hand, and spare composing its forms.
        analyses = self._analyses.get(alias_of(recipe, self.chains.config) or "")
        self._analyses[recipe.name] = self._survey.follow(
            analyses or Flow.of(calculus.inverse(start)),
            list(map(self.stages.full, recipe.tag_rules)),
            on_tags=True,
        )
        words = self.built.get(recipe.name)
        if words and paths.shortest_path(words.graph) is None:
            message = f"the transducer {recipe.name} has no words"
            return [
                finding("no-words", message, recipe.span, "twolc explain says where one is lost")
            ]
        return []

    def _start_of(self, recipe: Recipe) -> Transducer:
        return self.chains.start_of(recipe, self.chains.lazy)

    # The surface

    def _leaks(self) -> Iterator[tuple[list[str], Diagnostic]]:
        told: set[str] = set()
        for name, words in self.built.items():
            made_of = self.chains.with_origins([self.chains.config.transducers[name]])
            stages = [stage for recipe in made_of for stage in recipe.rules]
            rewritten = set[str]().union(*map(self.stages.rewritten_by, stages))
            for _, link, _ in map(self.stages.full, stages):
                if isinstance(link, Cascade):
                    rewritten -= surface.written_by(link)
            for leak in surface.leaks(words, rewritten, told):
                told.update(leak.symbols)
                found = leak.finding(self._place_of(leak.symbol, stages) or made_of[-1].span, name)
                yield leak.symbols, self._blaming_ignorant_rules(found, leak.symbol, made_of)

    def _place_of(self, symbol: str, stages: Sequence[StageFile]) -> Span | None:
        """Where the last stage that could have removed a symbol names it, or else an entry."""
        for stage in reversed(stages):
            if symbol in self.stages.rewritten_by(stage):
                return self.stages.mention(stage, symbol)
        return self._lexicons.entry_with(symbol)

    def _blaming_ignorant_rules(
        self, leak: Diagnostic, symbol: str, recipes: Sequence[Recipe]
    ) -> Diagnostic:
        """Two-level rules let a long symbol through if they do not know it."""
        for recipe in recipes if len(symbol) > 1 else ():
            if recipe.lexicon and recipe.rules:
                name, first, _ = self.stages.full(recipe.rules[0])
                if isinstance(first, Grammar) and symbol in self._unknown_to(first, recipe):
                    place = self._lexicons.entry_with(symbol) or leak.place
                    advice = f"{name} does not know it, and no later stage removes it"
                    return leak._replace(place=place, advice=advice)
        return leak


def _within_limits(task: Callable[[], list[Diagnostic]]) -> list[Diagnostic]:
    """One question that is too large need not cost the answers to the others."""
    try:
        return task()
    except TwolcError as problem:
        if any(each.code != "limit" for each in problem.diagnostics):
            raise
        return [
            finding("unchecked", f"one check was left out: {each.message}", each.place, each.advice)
            for each in problem.diagnostics
        ]
