"""Where the lexicon stops short of an analysis, and which other continuation would mend it."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cache, cached_property
from math import log
from typing import NamedTuple

from twolc.inspection.explain.chains.account import Finding, at
from twolc.inspection.explain.chains.differences import likeness, shared_beginning
from twolc.inspection.explain.chains.entries import plain
from twolc.inspection.explain.chains.languages import Guide, Language, text_of
from twolc.inspection.explain.chains.repairs import Repair
from twolc.inspection.explain.chains.routes import ANYTHING, Leg, Move, Place, Route, Start, Walk
from twolc.inspection.explain.model import Citation, legible, series
from twolc.lexicon.model import END, Entry, Lexicon

_FIRST_TAG = re.compile(r"(?m)^(?:[^\w\n]+\w*|(?=\w))")
"""Matches nothing at the beginning of a stem."""
_LAST_TAG = re.compile(r"[+<][^+<]*$|$")
_ENTRIES_SAMPLED = 30
_BY_CHANCE = 5
_ENTRIES_SHOWN = 3

_AT_A_DEAD_END, _IN_A_WORD = 3.8, 4.9
"""The doubt of a continuation that is as usual as the one that it should replace."""
_WEIGHT_OF_USAGE, _WEIGHT_OF_OPENINGS = 0.2, 0.1
_WEIGHT_OF_NAMES = 1.0
_AFTER_OTHER_TAGS = 1.3
"""For a sublexicon that all other entries lead to after other tags than this entry's."""
_THE_ONLY_WAY = 1.5
"""Added if no other entry leads where this one does, since something must."""
_GOES_ROUND = 2.0
"""Taken off for an entry that spells nothing, and leads back."""
_LEADS_NOWHERE, _LOOKS_MISSPELT = 3.0, 0.85
"""Taken off for the only sublexicon with no entries, or one whose name is this like the new one."""
_WRITTEN_BESIDE, _BESIDE = 0.7, 2
"""Sublexicons that belong together tend to be written within so many of each other."""
_IS_REPEATED = 2.5
_ORPHAN = 0.7
"""Taken off if no entry leads to the sublexicon that is needed."""
_NEVER_SEEN = 0.5
"""Added to each count of entries, so that a few of them prove little."""
_FEW_REFERRERS = 2
"""What so many other entries do is half as telling as what a great many do."""
_EACH_STEP_ASIDE, _MOST_STEPS = 0.4, 3
"""For each entry before this one, if the word has not yet begun: nothing says it goes that way."""
_INTO_A_STRANGE_FILE = 1.5
_LEAVES_THE_WRONG_FORM = 1.2
"""Added for an entry that the analysis does not pass on the way to the form that it does get."""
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
        self, upper: Language, lower: Guide, routes: Sequence[Route]
    ) -> Iterator[tuple[Finding, Route]]:
        """The entries that would give both sides with another continuation.

        `routes` have the analysis as the lexicon stands.
        """
        passed = {leg.entry for route in routes for leg in self._start.legs(route)}
        goal = "the word" if lower is not ANYTHING else "the analysis"
        by_entry: dict[Entry, list[tuple[float, Detour]]] = {}
        for detour in self._detours(upper, lower):
            assert detour.leg.entry
            doubt = _IN_A_WORD if routes else _AT_A_DEAD_END
            if routes and detour.leg.entry not in passed:
                doubt += _LEAVES_THE_WRONG_FORM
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
            message = f"this entry {goes_on}; {series(targets, 'or', most=3)} would give {goal}"
            related = [] if now == END or self._is_empty(now) else [self._heading(now)]
            if twin := self._twin(leg):
                doubt -= _IS_REPEATED
                message += f" (it is repeated at {at(twin.span)})"
                related.append(Citation(leg.name, twin.span))
            finding = Finding(doubt, "continuation", message, leg.span, related=related)
            yield finding._replace(repair=Repair(leg, continuation=targets[0])), route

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
        ways_in = cache(lambda place: list(_ways_in(there, place)))
        for place, landing in jumps:
            for route in ways_in(place) if landing in live else ():
                yield Detour(route, start.legs(route)[-1], start.roots[landing.state])

    def _strangeness(self, detour: Detour) -> float:
        """How much less usual the new continuation is than the old, among entries like this one."""
        leg, entry = detour.leg, detour.leg.entry
        assert entry
        old, new = self._start.roots[detour.route.moves[-1].target], detour.target
        strangeness = self._by_usage(leg, old, new) + self._by_position(detour)
        strangeness += _WEIGHT_OF_NAMES * (self._kinship(leg, old) - self._kinship(leg, new) / 2)
        strangeness += _WRITTEN_BESIDE * (self._is_beside(leg, old) - self._is_beside(leg, new))
        if not self._referrers.get(new) and new != self._lexicon.root:
            strangeness -= _ORPHAN
        elif not self._follows_such_tags(new, leg):
            strangeness += _AFTER_OTHER_TAGS / 2
        if self._is_empty(old):
            # A lexicon that is built without some of its files has several such, and means to.
            if self._empty_count == 1 or self._likeness(old, new) >= _LOOKS_MISSPELT:
                strangeness -= _LEADS_NOWHERE
            else:
                strangeness += _THE_ONLY_WAY
        elif not self._has_another_way(old, entry, new):
            strangeness += _THE_ONLY_WAY
        elif not self._follows_such_tags(old, leg):
            others = len(self._referrers[old]) - 1
            strangeness -= _AFTER_OTHER_TAGS * others / (others + _FEW_REFERRERS)
        if old in (leg.name, self._lexicon.root) and not leg.upper and not leg.lower:
            strangeness -= _GOES_ROUND
        return strangeness

    def _by_usage(self, leg: Leg, old: str, new: str) -> float:
        """By where other entries like this one go on to, and by how those sublexicons begin."""
        assert leg.entry

        def odds(with_old: int, with_new: int) -> float:
            return log((with_old - 1 + _NEVER_SEEN) / (with_new + _NEVER_SEEN))

        fellows, alike = (self._usage(each) for each in _kinds(leg.name, leg.entry))
        usage = odds(fellows[old], fellows[new])
        if leg.upper or leg.lower:
            usage += odds(alike[old], alike[new])
        openings: Counter[str] = Counter()
        for name, count in fellows.items():
            openings[self._opening(name)] += count
        old_opening, new_opening = self._opening(old), self._opening(new)
        opening = odds(openings[old_opening], openings[new_opening] - (old_opening == new_opening))
        return _WEIGHT_OF_USAGE * usage + _WEIGHT_OF_OPENINGS * opening

    def _by_position(self, detour: Detour) -> float:
        """Whether the entry belongs to quite another part of the lexicon than its new target."""
        doubt, leg = 0.0, detour.leg
        if not text_of(detour.route.upper):
            steps = len(self._start.legs(detour.route)) - 1
            doubt += _EACH_STEP_ASIDE * min(steps, _MOST_STEPS)
        if detour.target != END and leg.name != self._lexicon.root:
            files = leg.span.source.name, self._file_of(detour.target)
            if len(set(files)) > 1 and files not in self._linked_files:
                doubt += _INTO_A_STRANGE_FILE
        return doubt

    def _twin(self, leg: Leg) -> Entry | None:
        """Another entry of its sublexicon that is just the same, so that one is of no use."""
        own = leg.entry
        assert own
        for each in self._by_kind[_kinds(leg.name, own)[-1]]:
            is_same = (each.upper, each.lower) == (own.upper, own.lower)
            if each is not own and is_same and each.continuations == own.continuations:
                fellows = self._lexicon.sublexicons[leg.name].entries
                if not each.pattern and any(each is fellow for fellow in fellows):
                    return each
        return None

    def _has_another_way(self, target: str, entry: Entry, new: str) -> bool:
        """Whether a word could still get to a sublexicon, if this entry went on to `new`."""
        names, pending, sources = {target}, [target], {self._lexicon.root, new}
        while pending and sources.isdisjoint(names):
            for before, each in self._referrers.get(pending.pop(), []):
                if each is not entry and before not in names:
                    names.add(before)
                    pending.append(before)
        return not sources.isdisjoint(names)

    def _is_beside(self, leg: Leg, target: str) -> bool:
        """Whether it is written soon after an entry's sublexicon, or by its fellows' targets."""
        if target == END or self._is_empty(target):
            return False
        order, usage = self._order, self._usage((leg.name,))
        if usage[target] > 1 or 0 < order[target] - order[leg.name] <= _BESIDE:
            return True
        assert leg.entry
        fellows = usage.keys() - {target, *leg.entry.continuations}
        return any(abs(order[target] - order[each]) == 1 for each in fellows)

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
        others = (each for each in self._referrers.get(target, []) if each[1] is not leg.entry)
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

    @cached_property
    def _linked_files(self) -> set[tuple[str, str]]:
        """Each file with those that its entries go on to."""
        return {
            (entry.source.name, self._file_of(target))
            for target, referrers in self._referrers.items()
            if target != END
            for _, entry in referrers
        }

    def _file_of(self, name: str) -> str:
        return self._lexicon.sublexicons[name].span.source.name

    @cached_property
    def _order(self) -> dict[str, int]:
        return {name: number for number, name in enumerate(self._start.roots)}

    @cached_property
    def _empty_count(self) -> int:
        return sum(map(self._is_empty, self._lexicon.sublexicons))

    def _is_empty(self, name: str) -> bool:
        return name != END and not self._lexicon.sublexicons[name].entries

    def _heading(self, name: str) -> Citation:
        return Citation(name, self._lexicon.sublexicons[name].span)

    def _named(self, name: str) -> str:
        return f"LEXICON {name} ({at(self._lexicon.sublexicons[name].span)})"


def _ways_in(walk: Walk, place: Place) -> Iterator[Route]:
    """The shortest route through each entry that ends in a place."""
    states = set()
    for before, label in walk.ways_into[place]:
        if before.state not in states:
            states.add(before.state)
            for _, route in walk.routes_to([before], 1):
                yield Route([*route.moves, Move(label, place.state)])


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
