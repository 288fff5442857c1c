"""Which transducers a project ships, and the stages that lie on the way to them."""

from typing import NamedTuple

from twolc.project.chains import Chains
from twolc.project.config import ANALYSER_NAMES, GENERATOR_NAME, Recipe, StageFile


class Route(NamedTuple):
    """What is still to be applied, on each side."""

    rules: list[StageFile]
    tag_rules: list[StageFile]
    generates: bool


def shipped(chains: Chains) -> list[Recipe]:
    """Those that are written, looked up, or part of no other. The generator comes first."""
    origins = {name for needs in chains.needs.values() for name in needs}
    found = [
        recipe
        for name, recipe in chains.config.transducers.items()
        if name in (GENERATOR_NAME, *ANALYSER_NAMES) or name not in origins
    ]
    return sorted(found, key=lambda recipe: recipe.name != GENERATOR_NAME)


def route_after(chains: Chains, recipe: Recipe, position: int) -> Route:
    """From one of a recipe's `rules` to the first shipped transducer that is made of it."""
    ends = shipped(chains)
    end = next(each for each in ends if recipe in chains.with_origins([each]))
    route = Route([], [], generates=end is ends[0] or ends[0].name != GENERATOR_NAME)
    while end is not recipe:
        route.rules[:0], route.tag_rules[:0] = end.rules, end.tag_rules
        origins = (chains.config.transducers[name] for name in chains.needs[end.name])
        end = next(each for each in origins if recipe in chains.with_origins([each]))
    route.rules[:0], route.tag_rules[:0] = recipe.rules[position + 1 :], recipe.tag_rules
    return route
