"""Questions about the paths of sparse automata: which are missing, which is shortest, and
whether any goes round in a circle.

A path is read through `meanings`: label n spells the symbol `meanings[n]`, or nothing for 0.
"""

from __future__ import annotations

from array import array
from collections.abc import Container, Sequence

import cython

from twolc.automata.graph import Arcs, Graph, Subsets, collect, trim
from twolc.automata.store import Ints, Pairs, ints_of

_NOTHING = cython.declare(cython.int, 0)
"""The label of an empty move, and the meaning of a label that spells nothing."""
_START = cython.declare(cython.int, 0)
_UNSEEN = cython.declare(cython.int, -1)

# `_Missing` pairs a state with a second one that may be absent. `Pairs` takes no
# negative number, so the second is kept one too high.
_ABSENT = cython.declare(cython.int, -1)


@cython.cfunc
@cython.inline
def _number(states: Pairs, first: cython.int, second: cython.int) -> cython.int:
    return states.number(first, second + 1)


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _second(states: Pairs, state: cython.int) -> cython.int:
    return states.right(state) - 1


def spelling(graph: Graph, meanings: array[int]) -> Graph:
    """The strings that the paths spell, with no empty moves. Not deterministic.

    Each state gets the arcs, and the finality, of all that it reaches without spelling anything.
    """
    meaning: Ints = ints_of(meanings)
    starts: Ints = Ints(1)
    arcs: Ints = Ints()
    finals: Ints = Ints(graph.count)
    last_reached_from: Ints = Ints(graph.count, _UNSEEN)
    pending: Ints = Ints()
    for state in range(graph.count):
        pending.push(state)
        last_reached_from.at[state] = state
        while pending.size:
            member = pending.pop()
            finals.at[state] |= graph.finals.at[member]
            for arc in range(graph.starts.at[member], graph.starts.at[member + 1], 2):
                symbol, target = meaning.at[graph.arcs.at[arc]], graph.arcs.at[arc + 1]
                if symbol != _NOTHING:
                    arcs.push(symbol)
                    arcs.push(target)
                elif last_reached_from.at[target] != state:
                    last_reached_from.at[target] = state
                    pending.push(target)
        starts.push(arcs.size)
    return Graph(starts, arcs, finals)


def pieces(graph: Graph, openers: Container[int]) -> Graph:
    """Every stretch of a path that begins with one of the labels in `openers`.

    A new start has a copy of each such arc. The old states move up by one, and all are final.
    """
    opens: Ints = Ints()  # for each label
    for label in graph.labels():
        opens.pad(label, False)
        opens.push(label in openers)
    arcs: Ints = Ints()
    for arc in range(0, graph.arcs.size, 2):
        if opens.at[graph.arcs.at[arc]]:
            arcs.push(graph.arcs.at[arc])
            arcs.push(graph.arcs.at[arc + 1] + 1)
    starts: Ints = Ints(1)
    for state in range(graph.count + 1):
        starts.push(arcs.size + graph.starts.at[state])
    for arc in range(0, graph.arcs.size, 2):
        arcs.push(graph.arcs.at[arc])
        arcs.push(graph.arcs.at[arc + 1] + 1)
    return Graph(starts, arcs, Ints(graph.count + 1, True))


def missing(graph: Graph, meanings: array[int], strings: Graph) -> Graph:
    """The paths that spell none of `strings`, which has no empty moves."""
    return trim(collect(_Missing(graph, meanings, Subsets(strings))))


def shortest_path(source: Arcs) -> list[int] | None:
    """The labels of a path with the fewest arcs. A lazy source is expanded only so far."""
    queue: Ints = Ints(1, _START)
    parents: Ints = Ints(1, _START)  # for each state, the one that it was first reached from
    labels: Ints = Ints(1)  # for each state, the label that it was reached by
    arcs: Ints = Ints()
    index: cython.int = 0
    while index < queue.size:
        state = queue.at[index]
        arcs.size = 0
        is_final = source.expand(state, arcs)
        if is_final:
            path = []
            while state != _START:
                path.append(labels.at[state])
                state = parents.at[state]
            path.reverse()
            return path
        parents.pad(source.count, _UNSEEN)
        labels.pad(source.count, _NOTHING)
        for arc in range(0, arcs.size, 2):
            label, target = arcs.at[arc], arcs.at[arc + 1]
            if parents.at[target] == _UNSEEN:
                parents.at[target] = state
                labels.at[target] = label
                queue.push(target)
        index += 1
    return None


def has_cycle(graph: Graph, counts: Sequence[bool]) -> bool:
    """Whether there is a cycle of labels for which `counts` is true.

    States that no such arc leads to are peeled off, with their arcs, until none is left.
    """
    counted: Ints = ints_of(array("i", counts))
    arcs_into: Ints = Ints(graph.count)
    for arc in range(0, graph.arcs.size, 2):
        arcs_into.at[graph.arcs.at[arc + 1]] += counted.at[graph.arcs.at[arc]]
    peeled: Ints = Ints()
    for state in range(graph.count):
        if arcs_into.at[state] == 0:
            peeled.push(state)
    done: cython.int = 0
    while done < peeled.size:
        state = peeled.at[done]
        done += 1
        for arc in range(graph.starts.at[state], graph.starts.at[state + 1], 2):
            if counted.at[graph.arcs.at[arc]]:
                target = graph.arcs.at[arc + 1]
                arcs_into.at[target] -= 1
                if arcs_into.at[target] == 0:
                    peeled.push(target)
    return peeled.size < graph.count


@cython.final
@cython.cclass
class _Missing(Arcs):
    """The graph, with the deterministic `strings` reading what each path spells.

    A state is one of each; that of `strings` is absent once it has rejected. A state of `strings`
    is costly to expand and is met many times, so its arcs are kept in `kept_arcs`.
    """

    graph: Graph
    meanings: Ints
    strings: Arcs
    kept_arcs: Ints
    kept_begin: Ints  # for each state of `strings`, where its arcs begin, or `_UNSEEN`
    kept_end: Ints
    kept_finals: Ints
    states: Pairs

    def __init__(self, graph: Graph, meanings: array[int], strings: Arcs) -> None:
        self.graph = graph
        self.meanings = ints_of(meanings)
        self.strings = strings
        self.kept_arcs = Ints()
        self.kept_begin = Ints()
        self.kept_end = Ints()
        self.kept_finals = Ints()
        self.states = Pairs("build_states")
        _number(self.states, _START, _START)
        self.count = self.states.count

    @cython.cfunc
    @cython.exceptval(-1, check=False)
    def expand(self, state: cython.int, found: Ints) -> cython.int:
        graph: Graph = self.graph
        own, reader = self.states.left(state), _second(self.states, state)
        if reader != _ABSENT:
            self._keep(reader)
        for arc in range(graph.starts.at[own], graph.starts.at[own + 1], 2):
            label, target = graph.arcs.at[arc], graph.arcs.at[arc + 1]
            found.push(label)
            found.push(_number(self.states, target, self._read(reader, self.meanings.at[label])))
        self.count = self.states.count
        if reader != _ABSENT and self.kept_finals.at[reader]:
            return False
        return graph.finals.at[own]

    @cython.cfunc
    @cython.exceptval(-1, check=False)
    def _keep(self, reader: cython.int) -> cython.int:
        if reader >= self.kept_begin.size:
            self.kept_begin.pad(reader + 1, _UNSEEN)
            self.kept_end.pad(reader + 1, _UNSEEN)
            self.kept_finals.pad(reader + 1, False)
        if self.kept_begin.at[reader] == _UNSEEN:
            self.kept_begin.at[reader] = self.kept_arcs.size
            self.kept_finals.at[reader] = self.strings.expand(reader, self.kept_arcs)
            self.kept_end.at[reader] = self.kept_arcs.size
        return 0

    @cython.cfunc
    @cython.exceptval(check=False)
    def _read(self, reader: cython.int, symbol: cython.int) -> cython.int:
        """Where `strings` is after the symbol."""
        if reader == _ABSENT or symbol == _NOTHING:
            return reader
        for arc in range(self.kept_begin.at[reader], self.kept_end.at[reader], 2):
            if self.kept_arcs.at[arc] == symbol:
                return self.kept_arcs.at[arc + 1]
        return _ABSENT
