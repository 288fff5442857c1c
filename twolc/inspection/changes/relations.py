"""Compares two transducers as relations between analyses and forms.

Where words compound, one edit changes endlessly many analyses of nearly every lemma. So those with
one lemma are compared on their own, and first, and those with several after them.
"""

from collections.abc import Iterator
from functools import cached_property
from itertools import islice
from typing import Literal, NamedTuple

from twolc import limits
from twolc.inspection.changes.analyses import ANY, Analyses, Lemma, Symbols, text_of
from twolc.inspection.changes.losses import (
    Losses,
    Suspects,
    has_flags,
    on_common_terms,
    without_flags,
)
from twolc.runtime import view as views
from twolc.runtime.analyser import Cut
from twolc.runtime.direction import kernel_limits
from twolc.runtime.lookup import Lookup
from twolc.runtime.search import search
from twolc.runtime.view import Sides, View
from twolc.transducers.flags import FLAG
from twolc.transducers.transducer import Transducer
from twolc.transducers.whole import expanded

Verdict = Literal["same", "different", "undecided"]

_SEARCH_SHARE = 10
"""A search may have this part of the limit on states, since each of its states is costly."""
_SIDE_SEARCH_SHARE = 100
"""The same for compounds, once it is known that simpler words differ."""
_FLAGLESS_SHARE = 4
"""The same for a transducer without its flags."""
_TRIAL_SHARE = 400
_RETREAT = 4
"""If what a search found is too much to count, one that is so many times shorter is tried."""
_MOST_FORMS_BY_SEARCH = 50
"""Where the forms of an example are too many for the fast walk, a few are enough."""
_UNKNOWN_CHARACTER = "\ufffd"


class Change(NamedTuple):
    """An analysis, and the forms that it lost and gained. Either list may be a `Cut`."""

    analysis: str
    lost: list[str]
    gained: list[str]


class Changes:
    """The analyses that differ, among those with one lemma or among those with several.

    Unless it `is_complete`, each is still a true difference, but there may be more. Then the counts
    are lower bounds, and an analysis may count as lost or gained though it is both.
    """

    def __init__(self, lost: Losses, gained: Losses, transducers: list[Transducer]) -> None:
        self._transducers = transducers
        self.lost, self.gained = lost, gained
        self.analyses = Analyses(lost.pairs, gained.pairs)
        self.counts = self.analyses.counts
        self.is_complete = lost.is_complete and gained.is_complete

    def shortest(self) -> Change:
        return self._change(self.analyses.shortest(), "")

    def of_lemma(self, lemma: Lemma, most: int) -> list[Change]:
        return [self._change(each, lemma.text) for each in self.analyses.of_lemma(lemma, most)]

    def _change(self, analysis: Symbols, lemma: str) -> Change:
        text = text_of(analysis)
        lost, gained = (forms.of(analysis) for forms in self._found_forms)
        if not self.is_complete:  # Look-up can supply the forms that the search did not reach.
            old, new = (forms.of(analysis) for forms in self._all_forms)
            if not (isinstance(old, Cut) or isinstance(new, Cut)):
                lost, gained = list({*old} - {*new} | {*lost}), list({*new} - {*old} | {*gained})
        for forms in lost, gained:  # Plain spellings come before their variants.
            forms.sort(key=lambda form: (-_shared_length(form, lemma or text), len(form), form))
        shown = views.sort_out_notes(text) if self.lost.pairs.has_notes else text
        return Change(shown, lost, gained)

    @cached_property
    def _found_forms(self) -> list["_Forms"]:
        return [_Forms(self.lost.pairs), _Forms(self.gained.pairs)]

    @cached_property
    def _all_forms(self) -> list["_Forms"]:
        return list(map(_Forms, self._transducers))


class Difference(NamedTuple):
    """`has_weights` says that weights may differ, which is not looked into."""

    simple: Changes
    compound: Changes
    has_weights: bool

    @property
    def verdict(self) -> Verdict:
        if self.simple.counts.total or self.compound.counts.total:
            return "different"
        return "same" if self.simple.is_complete and self.compound.is_complete else "undecided"


def compare(first: Transducer, second: Transducer) -> Difference | None:
    """What `second` has lost and gained. None if the two are one and the same machine."""
    if are_identical(first, second):
        return None
    has_weights = any(label.weight for label in (*first.labels, *second.labels))
    with limits.working_on("comparing"):
        first, second = on_common_terms(first, second)
        most = limits.current().build_states
        for sides in _directions(first, second):
            suspects = _suspects(first, second, sides)
            simple = _changes(suspects, False, sides, most // _SEARCH_SHARE)
            share = _SIDE_SEARCH_SHARE if simple.counts.total else _SEARCH_SHARE
            compound = _changes(suspects, True, sides, most // share)
            difference = Difference(simple, compound, has_weights)
            if difference.verdict != "same":
                break
    return difference


def are_identical(first: Transducer, second: Transducer) -> bool:
    return (
        first.labels == second.labels
        and first.symbols == second.symbols
        and expanded(first).to_arrays() == expanded(second).to_arrays()
    )


def _directions(first: Transducer, second: Transducer) -> Iterator[Sides]:
    """A flag on one side alone is obeyed only when that side is read, so then both are tried."""
    yield views.surface_to_upper
    unlike = (label for label in (*first.labels, *second.labels) if label.upper != label.lower)
    if any(FLAG.fullmatch(label.upper) or FLAG.fullmatch(label.lower) for label in unlike):
        yield views.upper_to_surface


def _suspects(first: Transducer, second: Transducer, sides: Sides) -> tuple[Suspects, Suspects]:
    """To obey flags during the search is slow for each state, and to be rid of them beforehand is
    slow once. So that is done only where a short trial shows that the search will be long.
    """
    suspects = Suspects(first, second), Suspects(second, first)
    if not (has_flags(first) or has_flags(second)):
        return suspects
    trial_states = limits.current().build_states // _TRIAL_SHARE
    if all(each.losses(False, sides, trial_states).is_complete for each in suspects):
        return suspects
    try:
        with limits.limited(build_states=limits.current().build_states // _FLAGLESS_SHARE):
            first, second = without_flags(first, sides), without_flags(second, sides)
            return Suspects(first, second), Suspects(second, first)
    except limits.TooLarge:
        return suspects


def _changes(
    suspects: tuple[Suspects, Suspects], several_lemmas: bool, sides: Sides, most_states: int
) -> Changes:
    limit = max(most_states, limits.current().build_states // _SEARCH_SHARE)
    while True:
        lost, gained = (each.losses(several_lemmas, sides, most_states) for each in suspects)
        try:
            with limits.limited(build_states=limit):
                return Changes(lost, gained, [each.own for each in suspects])
        except limits.TooLarge:
            if not most_states:
                raise
            most_states //= _RETREAT


class _Forms:
    """Generates from symbols, since cutting a text into them anew could give others."""

    def __init__(self, pairs: Transducer) -> None:
        self._view = View(pairs, views.upper_to_surface)
        self._lookup = Lookup(self._view)

    def of(self, analysis: Symbols) -> list[str]:
        numbers = self._view.spellings
        if any(symbol not in numbers and symbol != ANY for symbol in analysis):
            return []
        (unknown,) = self._lookup.splitter.numbers(_UNKNOWN_CHARACTER)
        word = [numbers.get(symbol, unknown) for symbol in analysis]
        most, _ = kernel_limits()
        results = self._lookup.follow(word, most)
        if results is None:
            most = min(most, _MOST_FORMS_BY_SEARCH)
            forms = [path.text for path in islice(search(self._view, word), most + 1)]
        else:
            forms = [text for text, _weight, _symbols in results]
        forms = [form.replace(_UNKNOWN_CHARACTER, "?") for form in forms]
        return Cut(forms[:most]) if len(forms) > most else forms


def _shared_length(first: str, second: str) -> int:
    pairs = enumerate(zip(first, second, strict=False))
    return next((index for index, (a, b) in pairs if a != b), min(len(first), len(second)))
