"""Finds ways through a lexicon that fit a guide on either side, and the entries that they pass."""

from __future__ import annotations

import copy
from collections import deque
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence, Set
from functools import cache, cached_property
from typing import NamedTuple

from twolc.diagnostics import Span
from twolc.inspection.explain.chains.languages import Anything, Guide, String, is_flag, text_of
from twolc.inspection.explain.chains.lexd_lines import LexdLines
from twolc.inspection.explain.model import Citation
from twolc.lexicon.model import DIGIT_ZERO, Entry, Lexicon
from twolc.lexicon.trees import tree_roots
from twolc.runtime.flag_operations import UNSET, Flag
from twolc.transducers.flags import FLAG
from twolc.transducers.symbols import NULL, OTHER, WILDCARDS
from twolc.transducers.transducer import Label, Transducer

ANYTHING = Anything()

_EFFORT = 60_000
"""Places that one walk may visit."""
_WAYS = 30
"""Routes to find, and ways into one place that are followed."""


class Move(NamedTuple):
    """An arc of the lexicon as it was taken, with any wildcard filled in."""

    label: Label
    target: int


class Leg(NamedTuple):
    """The part of a route that one entry of the sublexicon `name` spells.

    `offset` counts the symbols on the two sides of the route before it. A lexd file has no
    `entry`, and only the lower side is known of its legs. `last_arc` has the state where the entry
    ends in its letter tree, and the one where its continuation begins.
    """

    name: str
    span: Span
    entry: Entry | None
    upper: String
    lower: String
    upper_offset: int
    lower_offset: int
    last_arc: tuple[int, int] | None = None

    @property
    def citation(self) -> Citation:
        return Citation(self.name, self.span)


class Route(NamedTuple):
    moves: Sequence[Move]

    @property
    def upper(self) -> String:
        return tuple(move.label.upper for move in self.moves if move.label.upper != NULL)

    @property
    def lower(self) -> String:
        return tuple(move.label.lower for move in self.moves if move.label.lower != NULL)

    @property
    def flags(self) -> String:
        """Those of either side, as both count."""
        return tuple(flag for move in self.moves for flag in flags_of(move.label))


ArcsOf = Callable[[int], tuple[bool, list[tuple[int, int]]]]
"""Whether a state is final, and the label number and the target of each of its arcs."""


class Start:
    """What a track begins with: a lexicon's letter trees, or a transducer with no entries."""

    def __init__(
        self,
        name: str,
        transducer: Transducer,
        lexicon: Lexicon | None = None,
        lexd: LexdLines | None = None,
    ) -> None:
        self.name = name
        self.transducer = transducer
        self.lexicon = lexicon
        self.lexd = lexd
        self.roots = tree_roots(lexicon) if lexicon else []
        """The sublexicon that begins in each of the first states."""
        self.arcs_of: ArcsOf = cache(transducer.graph.arcs_of)
        self.changed_states: Set[int] = frozenset()
        self.flags = Flags()
        self._entries_by_form = cache(self._index)

    @property
    def is_any_string(self) -> bool:
        return not self.name

    @cached_property
    def label_flags(self) -> list[list[str]]:
        return [flags_of(label) for label in self.transducer.labels]

    def with_arcs(self, states: Set[int], arcs_of: ArcsOf, more_labels: Sequence[Label]) -> Start:
        """A copy, in which only these states have other arcs."""
        changed = copy.copy(self)
        changed.changed_states, changed.arcs_of = states, arcs_of
        labels = [*self.transducer.labels, *more_labels]
        changed.transducer = self.transducer._replace(labels=labels)
        changed.label_flags = [*self.label_flags, *map(flags_of, more_labels)]
        return changed

    def legs(self, route: Route, first: int = 0) -> list[Leg]:
        """The entries that a route has finished, if it set out from the state `first`."""
        if self.lexd:
            return self._lexd_legs(route, self.lexd)
        legs: list[Leg] = []
        begin = 0
        for end, move in enumerate(route.moves, 1):
            if move.target < len(self.roots):
                before, own = Route(route.moves[:begin]), Route(route.moves[begin:end])
                name = self.roots[first]
                entry = self._entry(name, own, self.roots[move.target])
                offsets = len(before.upper), len(before.lower)
                last_arc = own.moves[-2].target if len(own.moves) > 1 else first, move.target
                legs.append(Leg(name, entry.span, entry, own.upper, own.lower, *offsets, last_arc))
                first, begin = move.target, end
        return legs

    def _entry(self, name: str, route: Route, following: str) -> Entry:
        by_form = self._entries_by_form(name)
        form = _bare("".join(route.upper)), _bare("".join(route.lower))
        spelt = [] if route.moves[0].label.apart else by_form.get(form, [])
        patterns = [entry for entry in by_form.get(("", ""), []) if entry.pattern]
        candidates = [entry for entry in spelt if not entry.pattern] + patterns
        return next(entry for entry in candidates if following in entry.continuations)

    def _index(self, name: str) -> dict[tuple[str, str], list[Entry]]:
        assert self.lexicon, "only a lexicon has roots"
        index: dict[tuple[str, str], list[Entry]] = {}
        for entry in self.lexicon.sublexicons[name].entries:
            index.setdefault((_bare(entry.upper), _bare(entry.lower)), []).append(entry)
        return index

    def _lexd_legs(self, route: Route, lexd: LexdLines) -> list[Leg]:
        lower, legs = route.lower, []
        offsets = [len(text_of(lower[:count])) for count in range(len(lower) + 1)]
        for segment, at in lexd.spelling(text_of(route.upper), text_of(lower)):
            if at in offsets and at + len(segment.lower) in offsets:
                begin, end = offsets.index(at), offsets.index(at + len(segment.lower))
                upper = tuple(segment.upper)
                legs.append(
                    Leg(segment.name, segment.span, None, upper, lower[begin:end], 0, begin)
                )
        return legs


Values = frozenset[tuple[str, int]]
"""The features that are set, each with its value."""


class Flags:
    """Obeys flag diacritics that are given by their spelling."""

    def __init__(self) -> None:
        self._numbers: dict[str, int] = {}
        self.after = cache(self._after)

    def first_failure(self, symbols: Iterable[str]) -> int | None:
        """The position of the first flag that fails."""
        values: Values | None = frozenset()
        for position, symbol in enumerate(symbols):
            if is_flag(symbol) and (values := self.after(values, symbol)) is None:
                return position
        return None

    def _after(self, values: Values, flag: str) -> Values | None:
        operation, feature, value = parts_of(flag)
        number = self._numbers.setdefault(value, len(self._numbers) + 1) if value else UNSET
        settings = dict(values)
        new = Flag(operation, 0, number).obeyed((settings.get(feature, UNSET),))
        if new is None:
            return None
        (settings[feature],) = new
        return frozenset(each for each in settings.items() if each != (feature, UNSET))


class Place(NamedTuple):
    """A state of the lexicon and of the two guides. `faults` counts the flags that have failed."""

    state: int
    upper: Hashable
    lower: Hashable
    values: Values = frozenset()
    faults: int = 0


_Arc = tuple[Label, list[str], int, Hashable]
"""A label with its flags, its target, and the next state of the upper guide."""


class Walk:
    """All the places that the guides let a walk reach, and how it reaches them.

    It goes on past `faults` flags that fail. If that is None, it takes no notice of flags.
    """

    def __init__(
        self,
        start: Start,
        upper: Guide = ANYTHING,
        lower: Guide = ANYTHING,
        faults: int | None = 0,
        origins: Sequence[Place] | None = None,
    ) -> None:
        self._start, self._upper, self._lower, self._faults = start, upper, lower, faults
        self.origins = [Place(0, upper.start, lower.start)] if origins is None else origins
        self.ways_into: dict[Place, list[tuple[Place, Label]]] = {each: [] for each in self.origins}
        self._arcs: Callable[[int, Hashable], list[_Arc]] = cache(self._arcs_for_upper)

    @cached_property
    def ends(self) -> list[Place]:
        """The places where a word is complete. Finding them makes the walk."""
        ends, pending = [], deque(self.ways_into)
        while pending and len(self.ways_into) < _EFFORT + len(self.origins):
            place = pending.popleft()
            if self.is_end(place) and self._lower.is_final(place.lower):
                ends.append(place)
            for label, after in self.moves(place):
                if after not in self.ways_into:
                    self.ways_into[after] = []
                    pending.append(after)
                self.ways_into[after].append((place, label))
        return ends

    def again_in(self, changed: Start) -> Walk:
        """In a copy from `with_arcs`. What is known of the other states is not worked out anew."""
        walk = Walk(changed, self._upper, self._lower, self._faults)
        afresh = walk._arcs

        def arcs(state: int, upper: Hashable) -> list[_Arc]:
            return (afresh if state in changed.changed_states else self._arcs)(state, upper)

        walk._arcs = arcs
        return walk

    def is_end(self, place: Place) -> bool:
        is_final, _ = self._start.arcs_of(place.state)
        return is_final and self._upper.is_final(place.upper)

    def routes(self, most: int = _WAYS) -> list[Route]:
        """The shortest of those that spell a word."""
        return [route for _, route in self.routes_to(self.ends, most)]

    def routes_to(self, places: Iterable[Place], most: int) -> list[tuple[Place, Route]]:
        """The shortest routes that end in one of these places, each with where it begins."""
        origins = set(self.origins)
        found: list[tuple[Place, Route]] = []
        visits: dict[Place, int] = {}
        pending: deque[tuple[Place, tuple[Move, ...]]] = deque((each, ()) for each in places)
        while pending and len(found) < most:
            place, moves = pending.popleft()
            visits[place] = visits.get(place, 0) + 1
            if visits[place] > most:
                continue
            if place in origins:
                found.append((place, Route(moves)))
                continue
            for before, label in self.ways_into[place]:
                pending.append((before, (Move(label, place.state), *moves)))
        return found

    def live_places(self) -> set[Place]:
        """Those from which a word can be finished."""
        live, pending = set(self.ends), list(self.ends)
        while pending:
            for before, _ in self.ways_into[pending.pop()]:
                if before not in live:
                    live.add(before)
                    pending.append(before)
        return live

    def arrivals(self) -> list[Place]:
        """The places where a sublexicon is entered, or the lexicon is left."""
        _ = self.ends
        return [place for place in self.ways_into if place.state < len(self._start.roots)]

    def moves(self, place: Place) -> Iterator[tuple[Label, Place]]:
        for written, flags, target, upper in self._arcs(place.state, place.upper):
            values, faults = place.values, place.faults
            if flags and self._faults is not None:
                for flag in flags:
                    after = self._start.flags.after(values, flag)
                    values, faults = (values, faults + 1) if after is None else (after, faults)
                if faults > self._faults:
                    continue
            for label in (
                self._filled_below(written, place) if written.lower == OTHER else [written]
            ):
                lower = place.lower
                if label.lower != NULL:
                    lower = self._lower.step(lower, label.lower)
                if lower is not None:
                    yield label, Place(target, upper, lower, values, faults)

    def _arcs_for_upper(self, state: int, upper: Hashable) -> list[_Arc]:
        """Those that the upper guide allows."""
        _, arcs = self._start.arcs_of(state)
        found = []
        for number, target in arcs:
            labels = [self._start.transducer.labels[number]]
            if labels[0].upper in WILDCARDS and self._upper is not ANYTHING:
                unknown = self._unknown(self._upper.symbols_at(upper))
                is_copy = labels[0].upper == OTHER
                labels = [Label(each, each if is_copy else labels[0].lower) for each in unknown]
            for label in labels:
                after = upper if label.upper == NULL else self._upper.step(upper, label.upper)
                if after is not None:
                    found.append((label, self._start.label_flags[number], target, after))
        return found

    def _filled_below(self, _label: Label, place: Place) -> list[Label]:
        return [Label(each, each) for each in self._unknown(self._lower.symbols_at(place.lower))]

    def _unknown(self, symbols: Iterable[str]) -> list[str]:
        """Those that the lexicon's wildcards stand for."""
        known = self._start.transducer.symbols
        return [
            each for each in symbols if each not in known and each != OTHER and not is_flag(each)
        ]


def flags_of(label: Label) -> list[str]:
    return [side for side in dict.fromkeys([label.upper, label.lower]) if is_flag(side)]


def parts_of(flag: str) -> tuple[str, str, str]:
    """The operation, the feature, and the value or ""."""
    match = FLAG.fullmatch(flag)
    assert match, "this is only asked of flags"
    return match[1], match[2], match[3] or ""


def _bare(side: str) -> str:
    """Without the zeros, which an entry and its labels spell differently."""
    for null in "@_EPSILON_SYMBOL_@", "@0@", "0", DIGIT_ZERO:
        side = side.replace(null, "")
    return side
