"""All that differs between two projects or analysers."""

from typing import NamedTuple

from twolc.diagnostics import error
from twolc.inspection.changes.relations import Difference, Verdict, are_identical, compare
from twolc.inspection.changes.sides import ANALYSER, Side
from twolc.inspection.changes.words import Corpus, Effect, effect_on
from twolc.transducers.transducer import Transducer

_Pair = tuple[Transducer, Transducer]


class Compared(NamedTuple):
    """Transducers that are identical on either side share one comparison.

    `difference` is None if they are identical across the sides too.
    """

    names: list[str]
    difference: Difference | None

    @property
    def verdict(self) -> Verdict:
        return self.difference.verdict if self.difference else "same"


class Review(NamedTuple):
    a: str
    b: str
    compared: list[Compared]
    only_in_a: list[str]
    only_in_b: list[str]
    effect: Effect | None

    @property
    def verdict(self) -> Verdict:
        verdicts = {each.verdict for each in self.compared}
        words_differ = self.effect is not None and self.effect.changes
        if "different" in verdicts or self.only_in_a or self.only_in_b or words_differ:
            return "different"
        return "undecided" if "undecided" in verdicts else "same"


def review(a: Side, b: Side, corpus: Corpus | None = None) -> Review:
    pairs = _paired(a, b)
    groups: list[tuple[list[str], _Pair]] = []
    for name, pair in pairs.items():
        twins = (names for names, other in groups if all(map(are_identical, pair, other)))
        if names := next(twins, None):
            names.append(name)
        else:
            groups.append(([name], pair))
    effect = effect_on(corpus, *_analysers(pairs)) if corpus else None
    compared = [Compared(names, compare(*pair)) for names, pair in groups]
    only_in_a, only_in_b = (
        [name for name in side.transducers if name not in pairs and side.is_project]
        for side in (a, b)
    )
    return Review(a.title, b.title, compared, only_in_a, only_in_b, effect)


def _paired(a: Side, b: Side) -> dict[str, _Pair]:
    """Projects go by name. A file stands against the one transducer that was asked of a project."""
    if a.is_project and b.is_project:
        shared = [name for name in b.transducers if name in a.transducers]
        return {name: (a.transducers[name], b.transducers[name]) for name in shared}
    (name,) = a.transducers if a.is_project else b.transducers
    (first,), (second,) = a.transducers.values(), b.transducers.values()
    return {name: (first, second)}


def _analysers(pairs: dict[str, _Pair]) -> _Pair:
    if ANALYSER in pairs:
        return pairs[ANALYSER]
    if len(pairs) != 1:
        advice = "choose a transducer with -t NAME"
        raise error("project", "there is no analyser to look the words up in", None, advice)
    return next(iter(pairs.values()))
