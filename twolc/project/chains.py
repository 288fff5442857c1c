"""The transducers of a project: lazy for the edit loop, or built.

A lazy transducer is composed from cached parts as words need it. A built one is cached whole, and
once it is there the lazy one is not made at all.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import Any

from twolc import parallel
from twolc.cache import Cache
from twolc.diagnostics import Diagnostic
from twolc.project import origins
from twolc.project.config import Config, Recipe, StageFile, read_config
from twolc.project.loading import Loader
from twolc.project.parts import Entry, Parts
from twolc.runtime import building, storage
from twolc.runtime.analyser import Analyser
from twolc.source import StrPath
from twolc.transducers.calculus import with_two_sided_flags
from twolc.transducers.transducer import Transducer


def open_project(path: StrPath, loader: Loader) -> Chains:
    """`path` is that of a `twolc.toml`."""
    return Chains(read_config(loader.source(path), Path(path).parent), loader)


class Chains:
    """Each file is read at most once, so make a new one to see later edits.

    A `Recipe` is what `twolc.toml` says of one transducer. Its *origins* are the others that its
    `from` names, and `needs` has their names.
    """

    def __init__(self, config: Config, loader: Loader, cache: Cache | None = None) -> None:
        self.config = config
        self.loader = loader
        self.parts = Parts(loader, cache or Cache())
        self.needs = origins.dependencies(config)
        self._lazy: dict[str, Transducer] = {}
        self._analysers: dict[str, Analyser] = {}
        self._told: set[str] = set()

    def analyser(self) -> Analyser:
        return self.lookup_in(self.config.analyser)

    def generator(self) -> Analyser:
        return self.lookup_in(self.config.generator)

    def lookup_in(self, recipe: Recipe) -> Analyser:
        if recipe.name not in self._analysers:
            self.read_parts([recipe])
            self._analysers[recipe.name] = Analyser(self.lazy(recipe))
        return self._analysers[recipe.name]

    def with_origins(self, recipes: Sequence[Recipe]) -> list[Recipe]:
        """These and all that they are made from, each after all that it needs."""
        wanted = {recipe.name for recipe in recipes}
        for name in reversed(self.needs):
            if name in wanted:
                wanted.update(self.needs[name])
        return [self.config.transducers[name] for name in self.needs if name in wanted]

    def read_parts(self, recipes: Sequence[Recipe]) -> None:
        """Make the lexicons and stages that the cache lacks, on several cores, and tell their
        warnings. Lexicons come first, as they take longest.
        """
        parts, recipes = self.parts, self.with_origins(recipes)
        jobs = {
            parts.lexicon_key(recipe): partial(parts.lexicon_entry, recipe)
            for recipe in recipes
            if recipe.lexicon
        }
        for stage in self._stages(recipes):
            jobs[parts.stage_key(stage)] = partial(parts.stage_entry, stage)
        self._make(jobs)
        self._tell([warning for key in jobs for warning in parts.entries[key].warnings])

    def lazy(self, recipe: Recipe) -> Transducer:
        if recipe.name not in self._lazy:
            built = self.parts.stored(self._built_key(recipe))
            self._lazy[recipe.name] = (
                built.transducer() if built else self._made(recipe, self.lazy, building.driver)
            )
        return self._lazy[recipe.name]

    def start_of(self, recipe: Recipe, origin: Callable[[Recipe], Transducer]) -> Transducer:
        """What the stages of a recipe apply to. `origin` gives the transducers that it names."""
        if recipe.expression is None:
            return self.parts.lexicon_entry(recipe).transducer()
        named = {name: origin(self.config.transducers[name]) for name in self.needs[recipe.name]}
        if alias := origins.alias_of(recipe, self.config):
            return named[alias]
        return origins.evaluated(
            recipe.expression, named, lambda *file: self.parts.file_entry(*file).transducer()
        )

    def built(self, recipe: Recipe) -> Transducer:
        self.prepare([recipe])
        return self._built_entry(recipe).transducer()

    def prepare(self, recipes: Sequence[Recipe]) -> None:
        """Build what these recipes are made from, so that each can then be built on its own."""
        self.read_parts(recipes)
        missing = [each for each in recipes if not self.parts.stored(self._built_key(each))]
        waiting = [each for each in self._origins(missing) if self._is_built_on_its_own(each)]
        while waiting:  # Each round builds, side by side, those that wait for no other.
            ready = [
                recipe
                for recipe in waiting
                if not any(origin in waiting for origin in self._origins([recipe]))
            ]
            self._make({self._built_key(each): partial(self._built_entry, each) for each in ready})
            waiting = [recipe for recipe in waiting if recipe not in ready]

    def _origins(self, recipes: Sequence[Recipe]) -> list[Recipe]:
        """All that any of these is made from, at first hand or not."""
        names = [name for recipe in recipes for name in self.needs[recipe.name]]
        return self.with_origins([self.config.transducers[name] for name in names])

    def _is_built_on_its_own(self, recipe: Recipe) -> bool:
        """One that only leads on to a single other is built as a part of that, and so spares
        minimising it.
        """
        users = [
            name for name, needs in self.needs.items() for need in needs if need == recipe.name
        ]
        if recipe.outputs or len(users) != 1:
            return True
        return origins.alias_of(self.config.transducers[users[0]], self.config) is None

    def _built_entry(self, recipe: Recipe) -> Entry:
        def make(_loader: Loader) -> tuple[dict[str, Any], Iterable[bytes]]:
            made = self._made(recipe, self._for_building, building.prepared)
            place = self.config.source.name
            return {}, storage.dump(
                building.finished_if_lazy(made, f"building {recipe.name}", place)
            )

        return self.parts.entry(self._built_key(recipe), make)

    def _for_building(self, recipe: Recipe) -> Transducer:
        if self._is_built_on_its_own(recipe):
            return self._built_entry(recipe).transducer()
        return self._made(recipe, self._for_building, building.prepared)

    def _made(
        self,
        recipe: Recipe,
        origin: Callable[[Recipe], Transducer],
        apply: Callable[..., Transducer],
    ) -> Transducer:
        """`apply` is `building.driver` or `building.prepared`. `origin` is as for `start_of`."""
        rules = [self.parts.link(stage) for stage in recipe.rules]
        tag_rules = [self.parts.link(stage) for stage in recipe.tag_rules]
        return with_two_sided_flags(apply(self.start_of(recipe, origin), rules, tag_rules))

    def _built_key(self, recipe: Recipe) -> str:
        """It changes with anything that the built transducer depends on."""

        def identities(stages: Sequence[StageFile]) -> list[tuple[str, bool]]:
            return [(self.parts.stage_entry(each).identity, each.skip_flags) for each in stages]

        start = recipe.expression.text if recipe.expression else self.parts.lexicon_key(recipe)
        named = [self._built_key(self.config.transducers[name]) for name in self.needs[recipe.name]]
        stages = identities(recipe.rules), identities(recipe.tag_rules)
        files = [self.parts.file_entry(*file).identity for file in origins.files_in(recipe)]
        return self.parts.key("built", start, named, files, stages)

    def _make(self, jobs: Mapping[str, Callable[[], Entry]]) -> None:
        """Each job gives the entry with its key."""
        keys = [key for key in jobs if not self.parts.stored(key)]
        made = parallel.results_of(lambda key: jobs[key](), keys)
        self.parts.entries.update(zip(keys, made, strict=True))
        for entry in made:  # A worker's loader is a copy, so this one has not seen what it read.
            self.loader.paths_read.extend(entry.note["files"])

    def _stages(self, recipes: Iterable[Recipe]) -> list[StageFile]:
        return [stage for recipe in recipes for stage in (*recipe.rules, *recipe.tag_rules)]

    def _tell(self, warnings: Sequence[Diagnostic]) -> None:
        """Once each, though several transducers may read one file."""
        fresh = {str(each): each for each in warnings if str(each) not in self._told}
        self._told.update(fresh)
        self.loader.warn(list(fresh.values()))
