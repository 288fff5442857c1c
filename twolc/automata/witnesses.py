"""Many questions about one large, lazy graph, for the price of one.

Each question, or *case*, asks for a shortest path to a final state. Some labels are owned by one
case, and closed to all others. Searching for each case in turn would cross the common part of the
graph once for each. Here one breadth-first search carries a set of cases along, as a bit mask,
and crosses a state again only for cases that had not reached it. A case that has found its path
is dropped, so the search often ends long before the graph is whole.
"""

from __future__ import annotations

from array import array
from collections.abc import Sequence

import cython

from twolc import limits
from twolc.automata.graph import Arcs, Graph
from twolc.automata.splitter import Splitter
from twolc.automata.store import Ints, Pairs, ints_of

NOBODY = -1
"""The owner of a label that every case may take."""

_BATCH = 30
"""The cases that are searched for together: the bits of a mask."""

_NONE = cython.declare(cython.int, -1)


@cython.final
@cython.cclass
class Remembered(Arcs):
    """A lazy graph, each state of which is expanded once at most.

    The arcs of a known state s are `arcs[starts[s]:ends[s]]`, as label, target, label...
    """

    source: Arcs
    starts: Ints
    ends: Ints
    finals: Ints
    arcs: Ints

    def __init__(self, source: Arcs) -> None:
        self.source, self.count = source, source.count
        self.starts, self.ends, self.finals, self.arcs = Ints(), Ints(), Ints(), Ints()

    @cython.cfunc
    @cython.exceptval(-1, check=False)
    def expand(self, state: cython.int, found: Ints) -> cython.int:
        self.learn(state)
        for index in range(self.starts.at[state], self.ends.at[state]):
            found.push(self.arcs.at[index])
        return self.finals.at[state]

    @cython.cfunc
    def learn(self, state: cython.int) -> cython.int:
        if state >= self.starts.size:
            self.starts.pad(self.count, _NONE)
            self.ends.pad(self.count, _NONE)
            self.finals.pad(self.count, 0)
        if self.ends.at[state] == _NONE:
            self.starts.at[state] = self.arcs.size
            self.finals.at[state] = self.source.expand(state, self.arcs)
            self.ends.at[state] = self.arcs.size
            self.count = self.source.count
        return 0

    @cython.cfunc
    def step(self, state: cython.int, label: cython.int) -> cython.int:
        """The target of the first arc with this label, or _NONE."""
        self.learn(state)
        for index in range(self.starts.at[state], self.ends.at[state], 2):
            if self.arcs.at[index] == label:
                return self.arcs.at[index + 1]
        return _NONE


@cython.final
@cython.cclass
class Within(Arcs):
    """The paths of a lazy graph that spell one of `strings`, a graph as for `Prefixes`.

    Label n spells `meanings[n]`, or nothing for 0.
    """

    graph: Arcs
    meanings: Ints
    strings: Remembered
    states: Pairs  # of the two graphs
    arcs: Ints

    def __init__(self, graph: Arcs, meanings: array[int], strings: Arcs) -> None:
        self.graph, self.meanings, self.strings = graph, ints_of(meanings), Remembered(strings)
        self.states, self.arcs = Pairs("build_states"), Ints()
        self.count = self.states.number(0, 0) + 1

    @cython.cfunc
    @cython.exceptval(-1, check=False)
    def expand(self, state: cython.int, found: Ints) -> cython.int:
        spelt = self.states.right(state)
        self.arcs.size = 0
        final = self.graph.expand(self.states.left(state), self.arcs)
        for index in range(0, self.arcs.size, 2):
            label = self.arcs.at[index]
            symbol = self.meanings.at[label]
            after = self.strings.step(spelt, symbol) if symbol else spelt
            if after != _NONE:
                found.push(label)
                found.push(self.states.number(self.arcs.at[index + 1], after))
        self.count = self.states.count
        self.strings.learn(spelt)
        return 1 if final and self.strings.finals.at[spelt] else 0


@cython.final
@cython.cclass
class Prefixes:
    """The beginnings of the paths of a deterministic graph that has no empty moves.

    `splitter` cuts text into its labels, where 0 stands for nothing.
    """

    graph: Remembered
    splitter: Splitter
    labels: Ints

    def __init__(self, graph: Arcs, splitter: Splitter) -> None:
        self.graph, self.splitter, self.labels = Remembered(graph), splitter, Ints()

    def has(self, first: cython.int, text: str, lasts: Sequence[int]) -> bool:
        """Whether a path begins with the label `first`, then the text, and one of `lasts`."""
        self.splitter.split(text, self.labels)
        state: cython.int = self.graph.step(0, first)
        for index in range(self.labels.size):
            if state != _NONE and self.labels.at[index] != 0:
                state = self.graph.step(state, self.labels.at[index])
        if state != _NONE:
            for last in lasts:
                if self.graph.step(state, last) != _NONE:
                    return True
        return False


def unowned(graph: Arcs, owners: Sequence[int]) -> Graph:
    """The part of a lazy graph that is reached by labels that nobody owns, made whole."""
    is_open: Ints = ints_of(array("i", [owner == NOBODY for owner in owners]))
    order: Ints = Ints(1)  # the states of `graph` as they are met
    numbers: Ints = Ints(1)  # for each of those, its place in `order`
    starts: Ints = Ints(1)
    arcs: Ints = Ints()
    finals: Ints = Ints()
    found: Ints = Ints()
    while finals.size < order.size:
        found.size = 0
        finals.push(graph.expand(order.at[finals.size], found))
        numbers.pad(graph.count, _NONE)
        for index in range(0, found.size, 2):
            label, target = found.at[index], found.at[index + 1]
            if is_open.at[label]:
                if numbers.at[target] == _NONE:
                    numbers.at[target] = order.size
                    order.push(target)
                arcs.push(label)
                arcs.push(numbers.at[target])
        starts.push(arcs.size)
    return Graph(starts, arcs, finals)


def shortest_paths(
    graph: Arcs, owners: Sequence[int], cases: Sequence[int]
) -> dict[int, list[int]]:
    """For each case that has one, the labels of a path with the fewest arcs.

    `owners` has the case that owns each label, or NOBODY. A lazy graph should be `Remembered`.
    """
    found = {}
    for start in range(0, len(cases), _BATCH):
        bits = {case: 1 << place for place, case in enumerate(cases[start : start + _BATCH])}
        everybody = sum(bits.values())
        masks = [everybody if owner == NOBODY else bits.get(owner, 0) for owner in owners]
        search: _Search = _Search(graph, array("i", masks), everybody)
        search.run()
        for case, bit in bits.items():
            if bit in search.goals:
                found[case] = search.path(bit)
    return found


@cython.final
@cython.cclass
class _Search:
    """An *arrival* notes that some cases first reached a state, and by which arc.

    Arrivals are numbered, and each has an item in the four `arrival_` vectors.
    """

    graph: Arcs
    masks: Ints  # for each label, the cases that may take it
    searching: cython.int  # the cases that have no path yet
    goals: dict[int, int]  # for the bit of each of the others, its final state
    reached: Ints  # for each state, the cases that have come there
    fresh: Ints  # and those that came in the last round
    frontier: Ints  # the states that have fresh cases
    latest: Ints  # for each state, its last arrival
    arrival_cases: Ints
    arrival_source: Ints
    arrival_label: Ints
    arrival_before: Ints  # the arrival before it at the same state
    arcs: Ints

    def __init__(self, graph: Arcs, masks: array[int], cases: cython.int) -> None:
        self.graph, self.masks, self.searching, self.goals = graph, ints_of(masks), cases, {}
        self.reached, self.fresh, self.latest = Ints(1, cases), Ints(1, cases), Ints(1, _NONE)
        self.frontier, self.arcs = Ints(1), Ints()
        self.arrival_cases, self.arrival_source = Ints(), Ints()
        self.arrival_label, self.arrival_before = Ints(), Ints()

    def run(self) -> None:
        """Each round goes one arc further."""
        while self.frontier.size and self.searching:
            limits.checkpoint()
            states: Ints = self.frontier
            cases: Ints = Ints(states.size)
            self.frontier = Ints()
            for index in range(states.size):
                cases.at[index] = self.fresh.at[states.at[index]]
                self.fresh.at[states.at[index]] = 0
            for index in range(states.size):
                if cases.at[index] & self.searching:
                    self.leave(states.at[index], cases.at[index] & self.searching)

    @cython.cfunc
    def leave(self, state: cython.int, cases: cython.int) -> cython.int:
        self.arcs.size = 0
        if self.graph.expand(state, self.arcs):
            self.searching &= ~cases
            for place in range(_BATCH):
                if cases >> place & 1:
                    self.goals[1 << place] = state
            return 0
        self.reached.pad(self.graph.count, 0)
        self.fresh.pad(self.graph.count, 0)
        self.latest.pad(self.graph.count, _NONE)
        for index in range(0, self.arcs.size, 2):
            label, target = self.arcs.at[index], self.arcs.at[index + 1]
            arriving = cases & self.masks.at[label] & ~self.reached.at[target]
            if arriving:
                if not self.fresh.at[target]:
                    self.frontier.push(target)
                self.fresh.at[target] |= arriving
                self.reached.at[target] |= arriving
                self.arrival_cases.push(arriving)
                self.arrival_source.push(state)
                self.arrival_label.push(label)
                self.arrival_before.push(self.latest.at[target])
                self.latest.at[target] = self.arrival_cases.size - 1
        return 0

    def path(self, bit: cython.int) -> list[int]:
        labels = []
        state: cython.int = self.goals[bit]
        while state != 0:
            arrival = self.latest.at[state]
            while not self.arrival_cases.at[arrival] & bit:
                arrival = self.arrival_before.at[arrival]
            labels.append(self.arrival_label.at[arrival])
            state = self.arrival_source.at[arrival]
        labels.reverse()
        return labels
