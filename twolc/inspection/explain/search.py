"""Finds the strings of pairs that break the fewest rules.

This is the driver made forgiving. The automata run in parallel along the paths of a lattice, but
one that rejects a pair does not end the path: its rule is noted as broken, and it goes on from
its best guess. Dijkstra's algorithm then gives the paths in order of the rules that they break.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Iterable, Iterator, Sequence
from functools import cache
from heapq import heappop, heappush
from itertools import count
from math import inf
from operator import getitem
from typing import Any, NamedTuple, Protocol

from twolc import limits
from twolc.automata.algebra import members
from twolc.automata.dfa import DEAD, START
from twolc.rules.alphabet import Pair
from twolc.rules.grammar import Grammar
from twolc.transducers.symbols import NULL

_EFFORT = 30_000
"""Steps for the paths that break a rule, shared evenly among the positions of the word."""

_LEAST_ROOM = 20
"""Such steps at each position, however long the word."""

_VISIT_SIZE = 50
"""A visit takes about the memory of so many states of the kernel."""

_WAYS = 4
"""Paths kept of those that meet in one place with the same states, having broken the same rules."""

_ENOUGH = 100
"""Whole paths to find."""

_States = tuple[int, ...]


class _Cost(NamedTuple):
    """How many rules a path breaks, and how many times in all."""

    rules: int
    breaches: int


class Move(NamedTuple):
    """`pair` is None where the rules see nothing. A `fault` counts as one broken rule."""

    target: Any
    pair: Pair | None
    fault: Hashable = None
    label: int = 0

    @property
    def read(self) -> int:
        """How much of the input has been read after it."""
        amount: int = self.target[0]
        return amount


class Lattice(Protocol):
    """The ways of reading an input. Its nodes are tuples that begin with how much is read."""

    start: Any
    length: int

    def moves(self, node: Any) -> Iterable[Move]: ...

    def is_end(self, node: Any) -> bool: ...


class Path(NamedTuple):
    """`broken` has a bit for each broken rule or fault."""

    move: Move
    before: Path | None
    broken: int

    @property
    def read(self) -> int:
        return self.move.read

    @property
    def moves(self) -> list[Move]:
        moves, path = [], self
        while path.before:
            moves.append(path.move)
            path = path.before
        moves.reverse()
        return moves

    @property
    def pairs(self) -> list[Pair]:
        return [move.pair for move in self.moves if move.pair]


class Found(NamedTuple):
    """Whole `paths`, best first, and the paths that read the most without breaking anything.

    `is_least` is False if the search was cut short where a better path may have been.
    """

    paths: list[Path]
    furthest: list[Path]
    is_least: bool


class Searcher:
    def __init__(self, grammar: Grammar) -> None:
        self._alphabet = grammar.alphabet
        self._dfas = [automaton.dfa for automaton in grammar.automata]
        self._bits: dict[Hashable, int] = {}
        self._rules = [self._bit(each.span or each.title) for each in grammar.automata]
        self._column = cache(self._cut_column)
        self._columns = cache(self._cut_columns)
        self._step = cache(self._take_step)

    def search(
        self,
        lattice: Lattice,
        most: int | None = None,
        thorough: bool = False,
        effort: int = _EFFORT,
        most_sound_steps: float = inf,
    ) -> Found:
        """The paths that break fewest rules, and `most` at most.

        A `thorough` search adds those that break one more, however often they break them.
        More than `most_sound_steps` along paths that break nothing raise `TooLarge`.
        """
        paths: list[Path] = []
        furthest: list[Path] = []
        kinds: Counter[int] = Counter()
        cuts: list[int] = []
        sound_steps = 0
        best: _Cost | None = None
        dearest: tuple[float, float] = (inf, inf)
        for cost, path, is_whole in self._best_first(lattice, effort, cuts):
            if (most is not None and cost.rules > most) or len(paths) == _ENOUGH or cost > dearest:
                break
            if is_whole:
                if best is None:
                    best = cost
                    if thorough and best.rules:
                        dearest = (best.rules + 1, inf)
                    else:
                        dearest = (best.rules, best.breaches + 1)
                kinds[path.broken] += 1
                if not path.broken or kinds[path.broken] <= 2 * _WAYS:
                    paths.append(path)
            elif not path.broken:
                sound_steps += 1
                if sound_steps > most_sound_steps:
                    raise limits.TooLarge("build_states")
                lead = path.read - furthest[0].read if furthest else 1
                if lead > 0:
                    furthest.clear()
                if lead >= 0:
                    furthest.append(path)
        return Found(paths, furthest, not (cuts and best and cuts[0] < best.rules))

    def _best_first(
        self, lattice: Lattice, effort: int, cuts: list[int]
    ) -> Iterator[tuple[_Cost, Path, bool]]:
        """Each path with its cost, and whether it is whole.

        Among equals, those that change fewer symbols come first. `cuts` gets the number of
        broken rules of each path that there was no room for.
        """
        room = max(effort // (lattice.length + 1), _LEAST_ROOM)
        spent: Counter[int] = Counter()
        visits: Counter[object] = Counter()
        moves, order = cache(lambda node: list(lattice.moves(node))), count(1)
        first = Path(Move(lattice.start, None), None, 0)
        queue: list[tuple[int, int, int, int, Path, _States | None]]
        queue = [(0, 0, 0, 0, first, (START,) * len(self._dfas))]

        def push(path: Path, breaches: int, changes: int, states: _States | None) -> None:
            heappush(queue, (path.broken.bit_count(), breaches, changes, next(order), path, states))

        while queue:
            rules, breaches, changes, _, path, states = heappop(queue)
            node = path.move.target
            if states is None:
                yield _Cost(rules, breaches), path, True
                continue
            if rules and spent[path.read] >= room:
                cuts.append(rules)
                continue
            visits[key := (node, states, path.broken)] += 1
            if visits[key] > (_WAYS if rules else _ENOUGH):
                continue
            if len(visits) > limits.current().build_states // _VISIT_SIZE:
                raise limits.TooLarge("build_states")
            if rules:
                spent[path.read] += 1
            yield _Cost(rules, breaches), path, False
            if lattice.is_end(node):
                broken = self._unfinished(states)
                whole = path._replace(broken=path.broken | broken)
                push(whole, breaches + broken.bit_count(), changes, None)
            for move in moves(node):
                after, broken, change = self._step(states, move.pair)
                broken |= self._bit(move.fault) if move.fault else 0
                longer = Path(move, path, path.broken | broken)
                push(longer, breaches + broken.bit_count(), changes + change, after)

    def _take_step(self, states: _States, pair: Pair | None) -> tuple[_States, int, int]:
        """The next states, the rules that the pair breaks, and how much of a change it is."""
        if pair is None:
            return states, 0, 0
        has_choice = self._alphabet.with_lexical([pair.lexical]).bit_count() != 1
        is_change = pair.lexical == NULL or (has_choice and pair.lexical != pair.surface)
        change = 0
        if is_change:
            change = 2 if NULL in pair else 1
        number = self._alphabet.number_of(pair)
        if number is None:
            guesses = (self._guess(index, state, pair) for index, state in enumerate(states))
            change = (2 if NULL in pair else 0) + (0 if has_choice else 1)
            return tuple(guesses), self._bit(pair), change
        after, broken = list(map(getitem, self._columns(number), states)), 0
        while DEAD in after:
            index = after.index(DEAD)
            after[index] = self._guess(index, states[index], pair)
            broken |= self._rules[index]
        return tuple(after), broken, change

    def _guess(self, index: int, state: int, pair: Pair) -> int:
        """Where an automaton goes on after a pair that it cannot take: as if after a rival."""
        if pair.lexical == NULL:
            return state
        rivals = members(self._alphabet.with_lexical([pair.lexical]))
        return next(filter(None, (self._dfas[index].step(state, each) for each in rivals)), START)

    def _unfinished(self, states: _States) -> int:
        each = zip(self._dfas, states, self._rules, strict=True)
        return sum({rule for dfa, state, rule in each if not dfa.finals[state]})

    def _cut_columns(self, pair: int) -> list[Sequence[int]]:
        return [self._column(index, dfa.columns[pair]) for index, dfa in enumerate(self._dfas)]

    def _cut_column(self, index: int, column: int) -> Sequence[int]:
        return self._dfas[index].table[column :: self._dfas[index].width]

    def _bit(self, culprit: Hashable) -> int:
        return self._bits.setdefault(culprit, 1 << len(self._bits))
