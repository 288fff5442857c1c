"""The analyses whose forms differ, as one automaton: counted, and grouped by lemma.

The automaton is deterministic, so its paths are the analyses, each once. An analysis ends in a
state that has an arc marked LOST if it lost a form, and one marked GAINED if it gained one.
"""

from collections import Counter
from collections.abc import Iterable, Iterator
from functools import cache, cached_property
from heapq import heappop, heappush
from itertools import islice
from typing import NamedTuple

from twolc.automata.graph import incoming
from twolc.inspection.changes.counts import INFINITE, Count, Counts, added, sum_of, times
from twolc.inspection.changes.paths import distances, path_counts, sources_of
from twolc.inspection.changes.shapes import Role, role_of
from twolc.transducers import calculus
from twolc.transducers.symbols import WILDCARDS
from twolc.transducers.transducer import Label, Transducer
from twolc.transducers.whole import expanded, whole

Symbols = tuple[str, ...]

# Surrogates, which no text can hold.
ANY = "\ud800"
"""In an analysis, any symbol that neither transducer knows."""
_LOST, _GAINED = "\ud801", "\ud802"

# A state lies in a pattern, such as that of numbers, if many strings of letters lead to it and many
# go on from it, so that very many lemmas pass through. In a list of words, one of the two is small.
_PATTERN_WAYS = 20
_PATTERN_LEMMAS = 10_000
_MOST_FROM_PATTERNS = 100
_MOST_BRANCHES = 300_000
"""Enough for some 60,000 lemmas. There are more only where they are made up of parts."""


class _Place(NamedTuple):
    """A state that a lemma leads to, after so many strings of tags, and the shortest of those."""

    state: int
    ways: Count
    tags: Symbols


_Places = tuple[_Place, ...]


class Lemma(NamedTuple):
    symbols: Symbols
    counts: Counts
    is_from_pattern: bool
    places: _Places

    @property
    def text(self) -> str:
        return text_of(self.symbols)


class Grouping(NamedTuple):
    """`unlisted` are the analyses of all further lemmas, which are too many to list."""

    lemmas: list[Lemma]
    unlisted: Counts


class _Branch(NamedTuple):
    """The beginning of some lemmas. Listed words are taken first, and then short analyses."""

    is_from_pattern: bool
    least_length: int
    symbols: Symbols
    places: _Places


class _Step(NamedTuple):
    """Where a letter leads from some places, and how far the nearest end is from there."""

    letter: str
    places: _Places
    enters_pattern: bool
    distance: int


def text_of(symbols: Iterable[str]) -> str:
    return "".join(symbols).replace(ANY, "?")


class Analyses:
    def __init__(self, lost: Transducer, gained: Transducer) -> None:
        marked = whole(calculus.union([_marked(lost, _LOST), _marked(gained, _GAINED)]))
        self._graph = expanded(marked)
        self._backward = incoming(self._graph)
        self._symbols = [label.upper for label in marked.labels]
        self._is_letter = [
            symbol not in (_LOST, _GAINED) and role_of(symbol) is Role.LETTER
            for symbol in self._symbols
        ]
        self._distance = distances(self._graph).to_array()
        self._arcs = cache(self._find_arcs)
        self._ending_counts = cache(self._count_endings)
        self._steps = cache(self._find_steps)
        self._lemma_counts = cache(self._count_lemma)
        self._endings = cache(self._find_endings)
        self._ends = self._find_ends()
        every_label = [True] * len(self._symbols)
        self._path_counts = [path_counts(self._backward, every_label, each) for each in self._ends]
        self._mark_unknown_as_infinite()
        self.counts = self._counts_from(0)

    def shortest(self) -> Symbols:
        return next(self._completions([((), 0)]))

    def of_lemma(self, lemma: Lemma, most: int) -> list[Symbols]:
        """Its shortest analyses, with the shortest tags before it."""
        found = [
            (*place.tags, *lemma.symbols, *ending)
            for place in lemma.places
            for ending in self._endings(place.state, most if lemma.symbols else 0)
        ]
        return sorted(found, key=len)[:most]

    def lemma_named(self, text: str) -> Lemma | None:
        for branch in self._branches_spelling(text, self._root()):
            if lemma := self._lemma(branch):
                return lemma
        return None

    @cached_property
    def grouping(self) -> Grouping:
        """The listed lemmas by rank, and then the shortest ones of patterns."""
        listed: list[Lemma] = []
        patterned: list[Lemma] = []
        branches = [self._root()] if self.counts.total else []
        made = 0
        while branches and len(patterned) < _MOST_FROM_PATTERNS and made < _MOST_BRANCHES:
            branch = heappop(branches)
            if lemma := self._lemma(branch):
                (patterned if lemma.is_from_pattern else listed).append(lemma)
            for longer in self._longer(branch):
                heappush(branches, longer)
                made += 1
        listed.sort(key=_rank)
        left = Counter(place for branch in branches for place in branch.places)
        unlisted = added(
            times(repeats, times(place.ways, self._counts_from(place.state)))
            for place, repeats in left.items()
        )
        return Grouping(listed + patterned, unlisted)

    # ---- Counting

    def _find_ends(self) -> list[list[int]]:
        """For each field of `Counts`, the states where such an analysis ends."""
        marked: dict[str, set[int]] = {_LOST: set(), _GAINED: set()}
        if self._distance[0] > 0:
            _, marks = self._backward.arcs_of(self._distance.index(0))
            for label, source in marks:
                marked[self._symbols[label]].add(source)
        lost, gained = marked[_LOST], marked[_GAINED]
        return [sorted(lost - gained), sorted(gained - lost), sorted(lost & gained)]

    def _mark_unknown_as_infinite(self) -> None:
        """A path with an unknown symbol is endlessly many analyses."""
        if ANY not in self._symbols:
            return
        known_only = [symbol != ANY for symbol in self._symbols]
        for ends, counts in zip(self._ends, self._path_counts, strict=True):
            without = path_counts(self._backward, known_only, ends)
            for state, count in enumerate(counts):
                if count != without[state]:
                    counts[state] = INFINITE

    def _counts_from(self, state: int) -> Counts:
        return Counts(*(counts[state] for counts in self._path_counts))

    def _count_ends(self, state: int) -> Counts:
        marks = {self._symbols[label] for label, _target in self._arcs(state)}
        lost, gained = _LOST in marks, _GAINED in marks
        return Counts(int(lost and not gained), int(gained and not lost), int(lost and gained))

    def _count_endings(self, state: int) -> Counts:
        """The analyses whose lemma ends in this state."""
        after = [self._counts_from(target) for _symbol, target in self._tags_from(state)]
        return added([self._count_ends(state), *after])

    # ---- Lemmas

    def _root(self) -> _Branch:
        """The empty lemma, after any tags."""
        is_tag = [role_of(symbol) in (Role.TAG, Role.ROOT) for symbol in self._symbols]
        ways = path_counts(self._graph, is_tag, [0])
        places, seen = [_Place(0, ways[0], ())], {0}
        for place in places:
            for label, target in self._arcs(place.state):
                if is_tag[label] and target not in seen:
                    seen.add(target)
                    places.append(_Place(target, ways[target], (*place.tags, self._symbols[label])))
        return _Branch(False, 0, (), tuple(places))

    def _lemma(self, branch: _Branch) -> Lemma | None:
        counts = self._lemma_counts(branch.places, bool(branch.symbols))
        if not any(counts):
            return None
        return Lemma(branch.symbols, counts, branch.is_from_pattern, branch.places)

    def _count_lemma(self, places: _Places, has_letters: bool) -> Counts:
        """Without letters, all the tags have come before."""
        count = self._ending_counts if has_letters else self._count_ends
        return added(times(each.ways, count(each.state)) for each in places)

    def _longer(self, branch: _Branch) -> Iterator[_Branch]:
        for step in self._steps(branch.places, bool(branch.symbols)):
            is_from_pattern = branch.is_from_pattern or step.enters_pattern
            length = len(branch.symbols) + step.distance
            yield _Branch(is_from_pattern, length, (*branch.symbols, step.letter), step.places)

    def _find_steps(self, places: _Places, has_letters: bool) -> list[_Step]:
        """A sign such as + may be the first letter of a lemma."""
        after: dict[str, dict[int, _Place]] = {}
        for place in places:
            for label, target in self._arcs(place.state):
                symbol = self._symbols[label]
                if self._is_letter[label] or (not has_letters and _is_opener(symbol)):
                    reached = after.setdefault(symbol, {})
                    if first := reached.get(target):
                        reached[target] = _Place(
                            target, sum_of([first.ways, place.ways]), first.tags
                        )
                    else:
                        reached[target] = _Place(target, place.ways, place.tags)
        return [
            _Step(
                letter,
                tuple(reached.values()),
                enters_pattern=letter == ANY or not self._pattern_states.isdisjoint(reached),
                distance=min(self._distance[state] for state in reached),
            )
            for letter, reached in after.items()
        ]

    def _branches_spelling(self, text: str, root: _Branch) -> Iterator[_Branch]:
        branches = [root]
        for branch in branches:
            spelt = text_of(branch.symbols)
            if spelt == text:
                yield branch
            elif text.startswith(spelt):
                branches += self._longer(branch)

    @cached_property
    def _pattern_states(self) -> set[int]:
        starts = [place.state for place in self._root().places]
        ends = sources_of(self._graph, [not is_letter for is_letter in self._is_letter])
        before = path_counts(self._graph, self._is_letter, starts)
        after = path_counts(self._backward, self._is_letter, ends)
        return {
            state
            for state, (into, onward) in enumerate(zip(before, after, strict=True))
            if into >= _PATTERN_WAYS * len(starts)
            and onward >= _PATTERN_WAYS
            and (INFINITE in (into, onward) or into * onward >= _PATTERN_LEMMAS * len(starts))
        }

    # ---- Examples

    def _find_arcs(self, state: int) -> list[tuple[int, int]]:
        _is_final, arcs = self._graph.arcs_of(state)
        return arcs

    def _tags_from(self, state: int) -> list[tuple[str, int]]:
        return [
            (self._symbols[label], target)
            for label, target in self._arcs(state)
            if not self._is_letter[label] and self._symbols[label] not in (_LOST, _GAINED)
        ]

    def _find_endings(self, state: int, most: int) -> list[Symbols]:
        """What may follow a lemma that ends here: nothing, and the `most` shortest with tags."""
        bare: list[Symbols] = [()] if any(self._count_ends(state)) else []
        tagged = self._completions([((tag,), target) for tag, target in self._tags_from(state)])
        return [*bare, *islice(tagged, most)]

    def _completions(self, beginnings: list[tuple[Symbols, int]]) -> Iterator[Symbols]:
        """The whole strings that go on from some beginnings and their states, shortest first."""
        distance = self._distance
        queue = sorted((len(start) + distance[state], start, state) for start, state in beginnings)
        while queue:
            _length, symbols, state = heappop(queue)
            if any(self._count_ends(state)):
                yield symbols
            for label, target in self._arcs(state):
                if self._symbols[label] not in (_LOST, _GAINED):
                    longer = (*symbols, self._symbols[label])
                    heappush(queue, (len(longer) + distance[target], longer, target))


def _marked(pairs: Transducer, mark: str) -> Transducer:
    def upper(label: Label) -> Label:
        symbol = ANY if label.upper in WILDCARDS else label.upper
        return Label(symbol, symbol)

    return calculus.concatenation([calculus.relabelled(pairs, upper), calculus.string([mark])])


def _rank(lemma: Lemma) -> tuple[bool, Count, int, Symbols]:
    """A loss is likelier to be a mistake than a gain is, so lemmas that only gained come last."""
    only_gained = not (lemma.counts.lost or lemma.counts.changed)
    return only_gained, -lemma.counts.total, len(lemma.symbols), lemma.symbols


def _is_opener(symbol: str) -> bool:
    return role_of(symbol) is Role.OPENER
