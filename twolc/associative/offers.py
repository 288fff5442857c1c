"""The dictionary entries that would account for a word, and sample forms to tell them apart."""

from collections.abc import Iterator
from typing import NamedTuple

from twolc.associative.dictionary import Dictionary, Kind
from twolc.associative.levels import Search
from twolc.associative.model import LISTED, NEUTRAL, Stem
from twolc.source import from_text

_MOST_OPTIONS = 9


class Offer(NamedTuple):
    """`root` is `base` without its basic ending.

    It is `plausible` if an entry that names no paradigm would account for the word in this way.
    """

    base: str
    kind: Kind
    root: str
    cost: int
    plausible: bool


class Option(NamedTuple):
    """A numbered line at the prompt. Its `offers` differ only in their part of speech."""

    offers: list[Offer]
    samples: tuple[str, ...]


def options(search: Search, word: str) -> list[Option]:
    """The likeliest offers. Of those that look the same, only the first is kept."""
    alike: dict[tuple[str, ...], dict[Kind, Offer]] = {}
    for offer in offers(search, word, every=False):
        inflection = offer.base, offer.kind.paradigm, offer.kind.gradation
        alike.setdefault(inflection, {}).setdefault(offer.kind, offer)
    found: dict[tuple[str, ...], Option] = {}
    for group in alike.values():
        first, *others = group.values()
        forms = samples(search, first)
        found.setdefault((first.base, *forms), Option([first, *others], forms))
        if len(found) == _MOST_OPTIONS:
            break
    return list(found.values())


def offers(search: Search, word: str, every: bool = True) -> list[Offer]:
    """Likeliest first. `every` includes those that would not be guessed."""
    hypotheses = search.hypotheses(word, search.segmentations(word, search.model.final), every)
    readings = search.guessed([each for each in hypotheses if each.stem.paradigm.name], every)
    found = []
    for reading in readings:
        base, root, stem = reading.base, reading.hypothesis.root, reading.hypothesis.stem
        paradigm = stem.paradigm
        gradations = [(root.gradation, 0)]
        if not stem.graded and paradigm.grade != NEUTRAL:
            # The word has the grade of the base form, so it does not show the other one.
            others = search.roots(base, len(root.text), paradigm.grade)
            gradations = [(o.gradation, o.cost) for o in others if every or o.cost < LISTED]
        for gradation, cost in gradations:
            kind = Kind(reading.category, paradigm.name, gradation)
            plausible = reading.hypothesis.cost < LISTED
            found.append(Offer(base, kind, root.text, reading.cost + cost, plausible))
    return sorted(found, key=lambda offer: offer.cost)


def samples(search: Search, offer: Offer) -> tuple[str, ...]:
    """The likeliest form for each of the sample tags of the part of speech, where it has one."""
    dictionary = Dictionary(search.model, from_text(f"{offer.base} {offer.kind}"))
    found = []
    for tags in offer.kind.category.samples:
        forms = [
            (reading.cost, form)
            for form in dict.fromkeys(_spellings(search, offer, tags))
            for reading in search.known(form, search.model.final, dictionary)
            if (reading.base, reading.tags) == (offer.base, tags)
        ]
        if forms:
            _, likeliest = min(forms)
            found.append(likeliest)
    return tuple(found)


def _spellings(search: Search, offer: Offer, tags: str) -> Iterator[str]:
    """The rules run backwards, heedless of contexts. Analysis then keeps the true forms."""
    category, paradigm = offer.kind.category, offer.kind.paradigm
    pending = [(slot, tags, "") for slot in search.model.final]
    while pending:
        slot, wanted, suffix = pending.pop()
        endings = slot.endings.every_rule()
        alike = slot.stems.every_rule() if category in slot.categories else []
        stems = [stem for each in alike for stem in each.rules]
        search.spend(1 + len(endings) + len(stems))
        for ending in endings:
            if wanted.endswith(ending.tags):
                rest = wanted.removesuffix(ending.tags)
                pending += [(left, rest, ending.key + suffix) for left in ending.after]
        for stem in stems:
            if stem.paradigm.name == paradigm and stem.tags == wanted:
                yield from (root + stem.alternant + suffix for root in _roots(search, offer, stem))


def _roots(search: Search, offer: Offer, stem: Stem) -> Iterator[str]:
    """The root in the grade of a stem rule, if the base form has that rule's basic ending."""
    for basic in stem.basic:
        if offer.base.endswith(basic.text):
            grade = stem.paradigm.grade if stem.graded else NEUTRAL
            for root in search.roots(offer.base, len(offer.base) - len(basic.text), grade):
                if not stem.graded or root.gradation == offer.kind.gradation:
                    yield root.text
