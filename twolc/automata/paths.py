"""Questions about the paths of sparse automata: which are missing, which fork, which is shortest.

A path is read through `meanings`: label n spells the symbol `meanings[n]`, or nothing for 0.
"""

from __future__ import annotations

from array import array
from collections.abc import Container

import cython

from twolc.automata.graph import Arcs, Graph, Subsets, collect, trim
from twolc.automata.store import Ints, Pairs, ints_of


def spelling(graph: Graph, meanings: array[int]) -> Graph:
    """The strings that the paths spell, with no empty moves. Not deterministic."""
    meaning: Ints = ints_of(meanings)
    starts: Ints = Ints(1)
    arcs: Ints = Ints()
    finals: Ints = Ints(graph.count)
    seen: Ints = Ints(graph.count, -1)
    pending: Ints = Ints()
    for state in range(graph.count):
        pending.push(state)
        seen.at[state] = state
        while pending.size:
            pending.size -= 1
            member = pending.at[pending.size]
            finals.at[state] |= graph.finals.at[member]
            for index in range(graph.starts.at[member], graph.starts.at[member + 1], 2):
                symbol, target = meaning.at[graph.arcs.at[index]], graph.arcs.at[index + 1]
                if symbol:
                    arcs.push(symbol)
                    arcs.push(target)
                elif seen.at[target] != state:
                    seen.at[target] = state
                    pending.push(target)
        starts.push(arcs.size)
    return Graph(starts, arcs, finals)


def pieces(graph: Graph, openers: Container[int]) -> Graph:
    """Every stretch of a path that begins with one of the labels in `openers`."""
    opens: Ints = Ints()
    for label in graph.labels():
        opens.pad(label, 0)
        opens.push(label in openers)
    arcs: Ints = Ints()
    for index in range(0, graph.arcs.size, 2):
        if opens.at[graph.arcs.at[index]]:
            arcs.push(graph.arcs.at[index])
            arcs.push(graph.arcs.at[index + 1] + 1)
    starts: Ints = Ints(1)
    for state in range(graph.count + 1):
        starts.push(graph.starts.at[state] + arcs.size)
    for index in range(0, graph.arcs.size, 2):
        arcs.push(graph.arcs.at[index])
        arcs.push(graph.arcs.at[index + 1] + 1)
    return Graph(starts, arcs, Ints(graph.count + 1, 1))


def missing(graph: Graph, meanings: array[int], strings: Graph) -> Graph:
    """The paths that spell none of `strings`, which has no empty moves."""
    return trim(collect(_Missing(graph, meanings, Subsets(strings))))


def forks(graph: Graph, meanings: array[int], symbols: Container[int]) -> tuple[Graph, set[int]]:
    """The paths that part from another with the same spelling at one of `symbols`, and which."""
    count = len(meanings)
    found: Graph = trim(collect(_Forks(graph, meanings, [each in symbols for each in meanings])))
    parted = {meanings[label - count] for label in found.labels() if label >= count}
    found.relabel(array("i", range(count)) * 2)
    return found, parted


def shortest_path(source: Arcs) -> list[int] | None:
    """The labels of a path with the fewest arcs. A lazy source is expanded only so far."""
    order: Ints = Ints(1)
    steps: Ints = Ints(2)  # for each state that was met, the state and the label before it
    arcs: Ints = Ints()
    index: cython.int = 0
    while index < order.size:
        state = order.at[index]
        arcs.size = 0
        if source.expand(state, arcs):
            path = []
            while state:
                path.append(steps.at[2 * state + 1])
                state = steps.at[2 * state]
            return path[::-1]
        steps.pad(2 * source.count, -1)
        for arc in range(0, arcs.size, 2):
            target = arcs.at[arc + 1]
            if steps.at[2 * target] < 0:
                steps.at[2 * target], steps.at[2 * target + 1] = state, arcs.at[arc]
                order.push(target)
        index += 1
    return None


@cython.final
@cython.cclass
class _Missing(Arcs):
    """A state is one of the graph, and one of `other` plus 1: 0 once `other` has rejected."""

    graph: Graph
    meanings: Ints
    other: Arcs
    known: Ints  # for each state of `other`, where its `moves` begin and end, and if it is final
    moves: Ints
    states: Pairs

    def __init__(self, graph: Graph, meanings: array[int], other: Arcs) -> None:
        self.graph, self.meanings, self.other = graph, ints_of(meanings), other
        self.known, self.moves, self.states = Ints(3), Ints(), Pairs("build_states")
        self.count = self.states.number(0, 1) + 1

    @cython.cfunc
    @cython.exceptval(-1, check=False)
    def expand(self, state: cython.int, found: Ints) -> cython.int:
        own, other = self.states.left(state), self.states.right(state)
        self.known.pad(3 * other + 3, -1)
        if self.known.at[3 * other] < 0:
            self.known.at[3 * other] = self.moves.size
            self.known.at[3 * other + 2] = self.other.expand(other - 1, self.moves)
            self.known.at[3 * other + 1] = self.moves.size
        for index in range(self.graph.starts.at[own], self.graph.starts.at[own + 1], 2):
            label = self.graph.arcs.at[index]
            symbol = self.meanings.at[label]
            after = 0 if symbol else other
            for move in range(self.known.at[3 * other], self.known.at[3 * other + 1], 2):
                if self.moves.at[move] == symbol:
                    after = self.moves.at[move + 1] + 1
                    break
            found.push(label)
            found.push(self.states.number(self.graph.arcs.at[index + 1], after))
        self.count = self.states.count
        return 1 if self.graph.finals.at[own] and not self.known.at[3 * other + 2] else 0


@cython.final
@cython.cclass
class _Forks(Arcs):
    """A state is where one path is, and where the other is plus 1: 0 until they have parted.

    The arc at which they part has the number of labels added to its label.
    """

    graph: Graph
    meanings: Ints
    may_part: Ints
    states: Pairs

    def __init__(self, graph: Graph, meanings: array[int], may_part: list[bool]) -> None:
        self.graph, self.meanings = graph, ints_of(meanings)
        self.may_part, self.states = ints_of(array("i", may_part)), Pairs("build_states")
        self.count = self.states.number(0, 0) + 1

    @cython.cfunc
    @cython.exceptval(-1, check=False)
    def expand(self, state: cython.int, found: Ints) -> cython.int:
        starts, arcs = self.graph.starts.at, self.graph.arcs.at
        one, parted = self.states.left(state), self.states.right(state)
        other = parted - 1 if parted else one
        for index in range(starts[one], starts[one + 1], 2):
            label, symbol = arcs[index], self.meanings.at[arcs[index]]
            if not (parted and symbol):
                self._add(found, label, arcs[index + 1], parted)
            if symbol and (parted or self.may_part.at[label]):
                shown = label if parted else label + self.meanings.size
                for twin in range(starts[other], starts[other + 1], 2):
                    if self.meanings.at[arcs[twin]] == symbol and (parted or arcs[twin] > label):
                        self._add(found, shown, arcs[index + 1], arcs[twin + 1] + 1)
        for twin in range(starts[other], starts[other + 1], 2):
            if parted and not self.meanings.at[arcs[twin]]:
                self._add(found, 0, one, arcs[twin + 1] + 1)
        self.count = self.states.count
        return 1 if parted and self.graph.finals.at[one] and self.graph.finals.at[other] else 0

    @cython.cfunc
    def _add(
        self, found: Ints, label: cython.int, one: cython.int, other: cython.int
    ) -> cython.int:
        found.push(label)
        return found.push(self.states.number(one, other))
