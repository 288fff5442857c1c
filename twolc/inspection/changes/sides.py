"""The two things that are compared: which transducers each has, and which of them go together."""

from pathlib import Path
from typing import NamedTuple

from twolc.diagnostics import did_you_mean, error, listed
from twolc.formats import reading
from twolc.project.chains import Chains
from twolc.project.config import ANALYSER_NAMES, FILE_NAME, GENERATOR_NAME, Config, Recipe
from twolc.project.loading import Loader
from twolc.rules.grammar import Grammar
from twolc.runtime import storage
from twolc.source import STANDARD_INPUT, decode
from twolc.transducers.transducer import Transducer
from twolc.transducers.whole import whole

ANALYSER = ANALYSER_NAMES[0]


class Side(NamedTuple):
    """A project's transducers by name, or the one of a file, which counts as an analyser."""

    title: str
    transducers: dict[str, Transducer]
    is_project: bool = True


def config_at(path: str) -> Path | None:
    """The project's file, if a path names a project."""
    if path != "-" and Path(path).is_dir():
        if not Path(path, FILE_NAME).exists():
            raise error("file", f"this folder has no {FILE_NAME}", path, "twolc init writes one")
        return Path(path, FILE_NAME)
    return Path(path) if path.endswith(".toml") else None


def read_file(data: bytes, path: str, loader: Loader) -> Grammar | Transducer:
    """Two-level rules or tables, or else an analyser."""
    name = STANDARD_INPUT if path == "-" else path
    if data.startswith(storage.MAGIC):
        return storage.load(data, name)
    if reading.is_compiled(data):
        named = reading.read_compiled(data, name)
        return reading.as_rules(named, name) or reading.as_analyser(named)
    link = loader.link_in(decode(data, name, loader.encoding))
    return link if isinstance(link, Grammar) else whole(link.transducer, keep_empty_moves=True)


def file_side(title: str, analyser: Transducer) -> Side:
    return Side(title, {ANALYSER: analyser}, is_project=False)


def project_side(title: str, chains: Chains, only: str | None) -> Side:
    """With the transducer named `only`, or else with all that the project is there to make."""
    recipes = _products(chains.config)
    if only is not None:
        known = recipes | chains.config.transducers
        if only not in known:
            advice = did_you_mean(only, known) or f"it has {listed(list(known))}"
            raise error("project", f"there is no transducer {only}", title, advice)
        recipes = {only: known[only]}
    chains.prepare(list(recipes.values()))
    built = {recipe.name: chains.built(recipe) for recipe in recipes.values()}
    return Side(title, {name: built[recipe.name] for name, recipe in recipes.items()})


def _products(config: Config) -> dict[str, Recipe]:
    """The generator comes first, since it has no misspellings to crowd the examples."""
    recipes = config.transducers
    if len(recipes) == 1 or not recipes.keys().isdisjoint(ANALYSER_NAMES):
        usual = {GENERATOR_NAME: config.generator, ANALYSER: config.analyser}
        names = {recipe.name for recipe in usual.values()}
        others = (each for each in recipes.values() if each.outputs and each.name not in names)
        return usual | {recipe.name: recipe for recipe in others}
    return {name: recipe for name, recipe in recipes.items() if recipe.outputs} or dict(recipes)
