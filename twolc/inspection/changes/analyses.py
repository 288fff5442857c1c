"""The analyses whose forms differ, as one automaton: counted, and grouped by lemma.

The automaton is deterministic, so its paths are the analyses, each once. An analysis ends in a
state that has an arc marked LOST if it lost a form, and one marked GAINED if it gained one.
"""

from collections.abc import Iterable, Iterator, Sequence
from functools import cache, cached_property
from heapq import heappop, heappush
from itertools import islice
from typing import NamedTuple

from twolc.automata.graph import incoming
from twolc.inspection.changes.counting import INFINITE, Count, distances, path_counts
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

_PATTERN_WAYS = 30
"""A state lies in a pattern, such as that of numbers, if so many strings of letters lead to it and
so many go on from it. In a list of words, one of the two is small."""
_MOST_FROM_PATTERNS = 100
_MOST_LEMMAS = 500_000


class Counts(NamedTuple):
    """Analyses that only lost forms, that only gained some, and that did both."""

    lost: Count = 0
    gained: Count = 0
    changed: Count = 0

    @property
    def total(self) -> Count:
        return _sum(self)


class _Place(NamedTuple):
    """A state that a lemma leads to, after so many strings of tags, and the shortest of those."""

    state: int
    ways: Count
    tags: Symbols


class Lemma(NamedTuple):
    symbols: Symbols
    counts: Counts
    is_from_pattern: bool
    places: Sequence[_Place]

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
    places: list[_Place]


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
        while branches and len(patterned) < _MOST_FROM_PATTERNS and len(listed) < _MOST_LEMMAS:
            branch = heappop(branches)
            if lemma := self._lemma(branch):
                (patterned if lemma.is_from_pattern else listed).append(lemma)
            for longer in self._longer(branch):
                heappush(branches, longer)
        listed.sort(key=_rank)
        unlisted = _added(
            _times(place.ways, self._counts_from(place.state))
            for branch in branches
            for place in branch.places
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
        return _added([self._count_ends(state), *after])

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
        return _Branch(False, 0, (), places)

    def _lemma(self, branch: _Branch) -> Lemma | None:
        count = self._ending_counts if branch.symbols else self._count_ends
        places = [place for place in branch.places if any(count(place.state))]
        if not places:
            return None
        counts = _added(_times(place.ways, count(place.state)) for place in places)
        return Lemma(branch.symbols, counts, branch.is_from_pattern, places)

    def _longer(self, branch: _Branch) -> Iterator[_Branch]:
        """The branches with one more letter. A sign such as + may be a lemma's first."""
        after: dict[str, dict[int, _Place]] = {}
        for place in branch.places:
            for label, target in self._arcs(place.state):
                symbol = self._symbols[label]
                if self._is_letter[label] or (not branch.symbols and _is_opener(symbol)):
                    places = after.setdefault(symbol, {})
                    if first := places.get(target):
                        places[target] = first._replace(ways=_sum([first.ways, place.ways]))
                    else:
                        places[target] = _Place(target, place.ways, place.tags)
        for symbol, places in after.items():
            is_pattern = symbol == ANY or not self._pattern_states.isdisjoint(places)
            length = len(branch.symbols) + min(self._distance[state] for state in places)
            symbols = (*branch.symbols, symbol)
            yield _Branch(branch.is_from_pattern or is_pattern, length, symbols, [*places.values()])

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
        everywhere = range(self._graph.count)
        starts = [place.state for place in self._root().places]
        before = path_counts(self._graph, self._is_letter, starts)
        after = path_counts(self._backward, self._is_letter, everywhere)
        # `after` counts the beginnings of strings too, which are several for each whole one.
        return {
            state
            for state in everywhere
            if before[state] >= _PATTERN_WAYS * len(starts) and after[state] >= _PATTERN_WAYS**2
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


def _sum(counts: Sequence[Count]) -> Count:
    """An integer may be too large to add to a float."""
    return INFINITE if INFINITE in counts else sum(counts)


def _added(many: Iterable[Counts]) -> Counts:
    return Counts(*map(_sum, zip(*many, strict=True)))


def _times(ways: Count, counts: Counts) -> Counts:
    def product(count: Count) -> Count:
        if not count:
            return 0
        return INFINITE if INFINITE in (ways, count) else ways * count

    return counts if ways == 1 else Counts(*map(product, counts))
