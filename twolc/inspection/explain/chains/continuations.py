"""Where the lexicon stops short of an analysis, and which other continuation would mend it."""

import re
from collections import Counter
from collections.abc import Iterator
from functools import cache, cached_property
from math import log
from statistics import fmean
from typing import NamedTuple

from twolc.inspection.explain.chains.account import Finding, at
from twolc.inspection.explain.chains.differences import likeness, shared_beginning
from twolc.inspection.explain.chains.entries import plain
from twolc.inspection.explain.chains.languages import Guide, Language
from twolc.inspection.explain.chains.routes import Leg, Place, Route, Start, Walk
from twolc.inspection.explain.model import Citation, legible, series
from twolc.lexicon.model import END, Entry, Lexicon

_FIRST_TAG = re.compile(r"(?m)^(?:[^\w\n]+\w*|(?=\w))")
"""Matches nothing at the beginning of a stem."""
_LAST_TAG = re.compile(r"[+<][^+<]*$|$")
_ENTRIES_SAMPLED = 30
_WAYS_IN = 4
_BY_CHANCE = 5
_ENTRIES_SHOWN = 3

_AT_A_DEAD_END, _IN_A_WORD = 3.8, 4.9
"""The doubt of a continuation that is as usual as the one that it should replace."""
_WEIGHT_OF_USAGE = 0.3
_WEIGHT_OF_NAMES = 1.0
_AFTER_OTHER_TAGS = 1.3
"""For a sublexicon that all other entries lead to after other tags than this entry's."""
_THE_ONLY_WAY = 1.5
"""Added if no other entry leads where this one does, since something must."""
_GOES_ROUND = 2.0
"""Taken off for an entry that spells nothing, and leads back."""
_LEADS_NOWHERE = 3.0
_ORPHAN = 0.7
"""Taken off if no entry leads to the sublexicon that is needed."""
_NEVER_SEEN = 0.001
_SAME_OPENING = 0.3
"""What it counts for that entries go on to sublexicons which begin like one, if not to it."""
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
        self._likeness = cache(likeness)
        self._tags_before = cache(self._find_tags_before)
        self._opening = cache(self._find_opening)

    def mistaken(
        self, upper: Language, lower: Guide, has_analysis: bool
    ) -> Iterator[tuple[Finding, Route]]:
        """The entries that would give both sides with another continuation."""
        by_entry: dict[Entry, list[tuple[float, Detour]]] = {}
        for detour in self._detours(upper, lower):
            assert detour.leg.entry
            doubt = _IN_A_WORD if has_analysis else _AT_A_DEAD_END
            doubt = doubt + self._strangeness(detour)
            by_entry.setdefault(detour.leg.entry, []).append((doubt, detour))
        for detours in by_entry.values():
            detours.sort(key=lambda each: each[0])
            doubt, (route, leg, _) = detours[0]
            targets = list(dict.fromkeys(detour.target for _, detour in detours))
            # Among many that would do, one is bound to look right by chance.
            doubt = (doubt + detours[min(len(detours) // 2, _BY_CHANCE)][0]) / 2
            now = self._start.roots[route.moves[-1].target]
            goes_on = "ends the word" if now == END else f"goes on to {now}"
            if self._is_empty(now):
                goes_on += ", which has no entries"
            message = f"this entry {goes_on}; {series(targets, 'or', most=3)} would give the word"
            related = [] if now == END or self._is_empty(now) else [self._heading(now)]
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
            opening = self._opening(name)
            alike = sum(n for other, n in groups[0].items() if self._opening(other) == opening)
            return _NEVER_SEEN + fmean([*shares, _SAME_OPENING * (alike - own) / groups[0].total()])

        strangeness = _WEIGHT_OF_USAGE * log(share(old) / share(new))
        strangeness += _WEIGHT_OF_NAMES * (self._kinship(leg, old) - self._kinship(leg, new) / 2)
        if not self._referrers.get(new) and new != self._lexicon.root:
            strangeness -= _ORPHAN
        elif not self._follows_such_tags(new, leg):
            strangeness += _AFTER_OTHER_TAGS / 2
        if self._is_empty(old):
            strangeness -= _LEADS_NOWHERE
        elif len(self._referrers[old]) == 1:
            strangeness += _THE_ONLY_WAY
        elif not self._follows_such_tags(old, leg):
            strangeness -= _AFTER_OTHER_TAGS
        if old in (leg.name, self._lexicon.root) and not leg.upper and not leg.lower:
            strangeness -= _GOES_ROUND
        return strangeness

    def _kinship(self, leg: Leg, target: str) -> float:
        """How like a name is to those of an entry's own sublexicon and of its fellows' targets."""
        usage = self._usage((leg.name,))
        names = [name for name, _ in usage.most_common(_ENTRIES_SAMPLED) if name != target]
        if usage[target] > 1:
            return 1
        return max(self._likeness(name, target) for name in (leg.name, *names))

    def _follows_such_tags(self, target: str, leg: Leg) -> bool:
        """Whether another entry leads to a sublexicon after a tag that this one may end with."""
        assert leg.entry
        own = self._last_tags(leg.name, leg.entry)
        others = (each for each in self._referrers[target] if each[1] is not leg.entry)
        return any(not own.isdisjoint(self._last_tags(*each)) for each in others)

    def _last_tags(self, name: str, entry: Entry) -> frozenset[str]:
        if upper := plain(entry.upper):
            return frozenset(_LAST_TAG.findall(upper)[:1])
        return self._tags_before(name)

    def _find_tags_before(self, name: str) -> frozenset[str]:
        """Those after which a sublexicon may come, with "" for a stem and END for the start."""
        tags, names = set(), [name]
        for each in names:
            if each == self._lexicon.root:
                tags.add(END)
            for before, entry in self._referrers.get(each, []):
                if upper := plain(entry.upper):
                    tags.update(_LAST_TAG.findall(upper)[:1])
                elif before not in names:
                    names.append(before)
        return frozenset(tags)

    def _find_opening(self, name: str) -> str:
        """How analyses mostly go on in a sublexicon: with a stem, or with a certain tag."""
        passed = []
        while name in self._lexicon.sublexicons and name not in passed:
            passed.append(name)
            entries = self._lexicon.sublexicons[name].entries[:_ENTRIES_SAMPLED]
            uppers = filter(None, (plain(entry.upper) for entry in entries))
            if tags := Counter[str](_FIRST_TAG.findall("\n".join(uppers))):
                return max(tags, key=lambda tag: tags[tag])
            name = next((each for entry in entries for each in entry.continuations), END)
        return END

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
    def _referrers(self) -> dict[str, list[tuple[str, Entry]]]:
        """The entries that lead to each sublexicon, with the names of their own."""
        found: dict[str, list[tuple[str, Entry]]] = {}
        for name, sublexicon in self._lexicon.sublexicons.items():
            for entry in sublexicon.entries:
                for target in entry.continuations:
                    found.setdefault(target, []).append((name, entry))
        return found

    def _is_empty(self, name: str) -> bool:
        return name != END and not self._lexicon.sublexicons[name].entries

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
