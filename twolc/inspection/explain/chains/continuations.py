"""Where the lexicon stops short of an analysis, and which other continuation would mend it."""

from collections import Counter
from collections.abc import Iterator
from functools import cache, cached_property
from math import log
from typing import NamedTuple

from twolc.inspection.explain.chains.account import Finding, at
from twolc.inspection.explain.chains.differences import likeness, shared_beginning
from twolc.inspection.explain.chains.entries import plain
from twolc.inspection.explain.chains.languages import Guide, Language
from twolc.inspection.explain.chains.routes import Leg, Place, Route, Start, Walk
from twolc.inspection.explain.model import Citation, legible, series
from twolc.lexicon.model import END, Entry, Lexicon

_WAYS_IN = 4
_ENTRIES_SHOWN = 3

_AT_A_DEAD_END, _IN_A_WORD = 3.6, 5.0
"""The doubt of a continuation that is as usual as the one that it should replace."""
_WEIGHT_OF_USAGE = 0.3
_LEAST_DOUBT = 1.9
_ORPHAN = 1.5
"""Taken off if no entry leads to the sublexicon that is needed."""
_NEVER_SEEN = 0.001
_ENDING = 2
"""Stems that end in so many like characters tend to inflect alike."""
_NOTHING_GOES_ON = 5.0


class Detour(NamedTuple):
    """A route would fit if its last entry, `leg`, went on to the sublexicon `target`."""

    route: Route
    leg: Leg
    target: str


class Continuations:
    def __init__(self, start: Start, lexicon: Lexicon) -> None:
        self._start = start
        self._lexicon = lexicon
        self._usage = cache(self._count_usage)

    def mistaken(
        self, upper: Language, lower: Guide, has_analysis: bool
    ) -> Iterator[tuple[Finding, Route]]:
        """The entries that would give both sides with another continuation."""
        by_entry: dict[Entry, list[tuple[float, Detour]]] = {}
        for detour in self._detours(upper, lower):
            assert detour.leg.entry
            doubt = _IN_A_WORD if has_analysis else _AT_A_DEAD_END
            doubt = max(doubt + self._strangeness(detour), _LEAST_DOUBT + doubt / 100)
            by_entry.setdefault(detour.leg.entry, []).append((doubt, detour))
        for detours in by_entry.values():
            detours.sort(key=lambda each: each[0])
            doubt, (route, leg, _) = detours[0]
            targets = list(dict.fromkeys(detour.target for _, detour in detours))
            now = self._start.roots[route.moves[-1].target]
            goes_on = "ends the word" if now == END else f"goes on to {now}"
            message = f"this entry {goes_on}; {series(targets, 'or', most=3)} would give the word"
            related = [] if now == END else [self._heading(now)]
            yield Finding(doubt, "continuation", message, leg.span, related=related), route

    def dead_end(self, analysis: str, walk: Walk) -> tuple[Finding, Route] | None:
        """After the last entry that spells a part of the analysis, if any does."""
        ends = [each for place in walk.arrivals() for _, each in walk.routes_to([place], 1)]
        read = {id(route): _read(analysis, route) for route in ends}
        furthest = max(read.values(), default=0)
        ends = [route for route in ends if read[id(route)] == furthest]
        rest = analysis[furthest:]
        if not furthest or (rest[:1].isalpha() and analysis[furthest - 1].isalpha()):
            return None
        names = list(dict.fromkeys(self._start.roots[each.moves[-1].target] for each in ends))
        route = min(ends, key=lambda each: len(each.moves))
        leg, name = self._start.legs(route)[-1], self._start.roots[route.moves[-1].target]
        done = legible(analysis[:furthest])
        if name == END:
            message = f"this entry ends the word after {done}, with {legible(rest)} left over"
        elif rest:
            message = f"after {done} comes {self._named(name)}, which has nothing for {rest}"
        else:
            message = f"after {done} comes {self._named(name)}, where the word cannot end"
        following = [
            (
                likeness(plain(entry.upper), rest) + shared_beginning(plain(entry.upper), rest),
                each,
                entry,
            )
            for each in names
            if each != END
            for entry in self._lexicon.sublexicons[each].entries
            if plain(entry.upper)
        ]
        following.sort(key=lambda each: -each[0])
        near = [Citation(each, entry.span) for _, each, entry in following[:_ENTRIES_SHOWN]]
        return Finding(_NOTHING_GOES_ON, "missing entry", message, leg.span, related=near), route

    def _detours(self, upper: Language, lower: Guide) -> Iterator[Detour]:
        start = self._start
        there = Walk(start, upper, lower)
        arrivals = [place for place in there.arrivals() if there.ways_into[place]]
        # Trying the analysis alone first spares trying every sublexicon with every form.
        roots = range(len(start.roots))
        uppers = dict.fromkeys(place.upper for place in arrivals)
        origins = [Place(root, each, 0) for each in uppers for root in roots]
        fitting = Walk(start, upper, faults=None, origins=origins).live_places()
        jumps = [
            (place, place._replace(state=root))
            for place in arrivals
            for root in roots
            if root != place.state and Place(root, place.upper, 0) in fitting
        ]
        origins = list(dict.fromkeys(landing for _, landing in jumps))
        live = Walk(start, upper, lower, origins=origins).live_places()
        ways_in = cache(lambda place: there.routes_to([place], _WAYS_IN))
        for place, landing in jumps:
            for _, route in ways_in(place) if landing in live else ():
                if route.moves:
                    yield Detour(route, start.legs(route)[-1], start.roots[landing.state])

    def _strangeness(self, detour: Detour) -> float:
        """How much less usual the new continuation is than the old, among entries like this one."""
        leg, entry = detour.leg, detour.leg.entry
        assert entry
        old, new = self._start.roots[detour.route.moves[-1].target], detour.target
        groups = [self._usage(each) for each in _kinds(leg.name, entry)]

        def share(name: str) -> float:
            own = name == old
            shares = [(group[name] - own) / group.total() for group in groups]
            return _NEVER_SEEN + sum(shares) / len(shares)

        strangeness = _WEIGHT_OF_USAGE * log(share(old) / share(new))
        strangeness -= 0.8 * (likeness(leg.name, new) - likeness(leg.name, old))
        if new not in self._referred and new not in (END, self._lexicon.root):
            strangeness -= _ORPHAN
        if self._referred[old] == 1:
            strangeness += _ORPHAN  # It is the only way there, so it is meant.
        return strangeness

    def _count_usage(self, kind: tuple[str, ...]) -> Counter[str]:
        return Counter(name for entry in self._by_kind[kind] for name in entry.continuations)

    @cached_property
    def _by_kind(self) -> dict[tuple[str, ...], list[Entry]]:
        found: dict[tuple[str, ...], list[Entry]] = {}
        for name, sublexicon in self._lexicon.sublexicons.items():
            for entry in sublexicon.entries:
                for kind in _kinds(name, entry):
                    found.setdefault(kind, []).append(entry)
        return found

    @cached_property
    def _referred(self) -> Counter[str]:
        return Counter(name for entry in self._lexicon.entries() for name in entry.continuations)

    def _heading(self, name: str) -> Citation:
        return Citation(name, self._lexicon.sublexicons[name].span)

    def _named(self, name: str) -> str:
        return f"LEXICON {name} ({at(self._lexicon.sublexicons[name].span)})"


def _kinds(name: str, entry: Entry) -> list[tuple[str, ...]]:
    """The groups of entries that tend to have one continuation."""
    is_stem = entry.upper[:1].isalpha()
    alike = (name, entry.lower[-_ENDING:]) if is_stem else ("", entry.upper, entry.lower)
    return [(name,), alike]


def _read(analysis: str, route: Route) -> int:
    """How much of an analysis a route spells. Tags that filters remove count for nothing."""
    read = 0
    for symbol in route.upper:
        if analysis.startswith(symbol, read):
            read += len(symbol)
    return read
