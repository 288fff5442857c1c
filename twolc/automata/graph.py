"""Sparse automata: many states, few arcs each. State 0 starts, and label 0 is the empty move."""

from __future__ import annotations

from array import array

import cython

from twolc.automata.store import Ints, Sequences, ints_of


class Arcs:
    """Anything that can give the arcs of a state.

    A lazy one numbers its states as it meets them, so `count` may grow with each `expand`.
    """

    count: cython.int

    def expand(self, state: cython.int, found: Ints) -> cython.int:
        """Append each arc's label and target to `found`, and say whether the state is final."""
        raise NotImplementedError

    def arcs_of(self, state: cython.int) -> tuple[bool, list[tuple[int, int]]]:
        """`expand`, for Python code."""
        found: Ints = Ints()
        final = self.expand(state, found)
        return final != 0, [(found.at[i], found.at[i + 1]) for i in range(0, found.size, 2)]


class Graph(Arcs):
    """The arcs of state s are `arcs[starts[s]:starts[s + 1]]`, as label, target, label..."""

    def __init__(self, starts: Ints, arcs: Ints, finals: Ints) -> None:
        self.starts = starts
        self.arcs = arcs
        self.finals = finals
        self.count = finals.size

    def expand(self, state: cython.int, found: Ints) -> cython.int:
        for index in range(self.starts.at[state], self.starts.at[state + 1]):
            found.push(self.arcs.at[index])
        return self.finals.at[state]

    def to_arrays(self) -> tuple[array[int], array[int], array[int]]:
        return self.starts.to_array(), self.arcs.to_array(), self.finals.to_array()

    def labels(self) -> list[int]:
        """The labels that some arc has, in order."""
        used: Ints = Ints()
        for index in range(0, self.arcs.size, 2):
            used.pad(self.arcs.at[index] + 1, 0)
            used.at[self.arcs.at[index]] = 1
        return [label for label in range(used.size) if used.at[label]]

    def relabel(self, labels: array[int]) -> None:
        new: Ints = ints_of(labels)
        for index in range(0, self.arcs.size, 2):
            self.arcs.at[index] = new.at[self.arcs.at[index]]


def from_arrays(starts: array[int], arcs: array[int], finals: array[int], labels: int) -> Graph:
    """The graph that `to_arrays` described. Raises ValueError if any number is out of range."""
    graph: Graph = Graph(ints_of(starts), ints_of(arcs), ints_of(finals))
    most: cython.int = labels
    sound: cython.bint = 0 < graph.count == graph.starts.size - 1
    if not sound or starts[0] != 0 or starts[graph.count] != graph.arcs.size:
        raise ValueError
    for state in range(graph.count):
        size = cython.cast(cython.longlong, graph.starts.at[state + 1]) - graph.starts.at[state]
        if size < 0 or size % 2 or not 0 <= graph.finals.at[state] <= 1:
            raise ValueError
    for index in range(0, graph.arcs.size, 2):
        if not (0 <= graph.arcs.at[index] < most and 0 <= graph.arcs.at[index + 1] < graph.count):
            raise ValueError
    return graph


def from_triples(triples: Ints, finals: Ints) -> Graph:
    """The graph with the arcs source, label, target, source... in any order (a counting sort)."""
    starts: Ints = Ints(finals.size + 2)
    for index in range(0, triples.size, 3):
        starts.at[triples.at[index] + 2] += 2
    for state in range(2, starts.size):
        starts.at[state] += starts.at[state - 1]
    arcs: Ints = Ints(triples.size // 3 * 2)
    for index in range(0, triples.size, 3):
        place = starts.at[triples.at[index] + 1]
        starts.at[triples.at[index] + 1] += 2
        arcs.at[place] = triples.at[index + 1]
        arcs.at[place + 1] = triples.at[index + 2]
    starts.size -= 1
    return Graph(starts, arcs, finals)


def collect(source: Arcs) -> Graph:
    """Expand every state."""
    starts: Ints = Ints(1)
    arcs: Ints = Ints()
    finals: Ints = Ints()
    while finals.size < source.count:
        finals.push(source.expand(finals.size, arcs))
        starts.push(arcs.size)
    return Graph(starts, arcs, finals)


def incoming(graph: Graph) -> Graph:
    """The same states, each with the arcs that lead into it: label, source, label..."""
    triples: Ints = Ints()
    triples.reserve(graph.arcs.size // 2 * 3)
    for state in range(graph.count):
        for index in range(graph.starts.at[state], graph.starts.at[state + 1], 2):
            triples.push(graph.arcs.at[index + 1])
            triples.push(graph.arcs.at[index])
            triples.push(state)
    return from_triples(triples, graph.finals)


def postorder(graph: Graph) -> Ints:
    """The reachable states, each after those that it leads to, except on a cycle."""
    order: Ints = Ints()
    cursor: Ints = Ints(graph.count, -1)
    path: Ints = Ints(1)
    cursor.at[0] = 0
    while path.size:
        state = path.at[path.size - 1]
        if cursor.at[state] == graph.starts.at[state + 1]:
            order.push(state)
            path.size -= 1
            continue
        target = graph.arcs.at[cursor.at[state] + 1]
        cursor.at[state] += 2
        if cursor.at[target] < 0:
            cursor.at[target] = graph.starts.at[target]
            path.push(target)
    return order


def trim(graph: Graph) -> Graph:
    """Without the states that lead to no final state. The start always stays."""
    backward: Graph = incoming(graph)
    alive: Ints = Ints(graph.count)
    pending: Ints = Ints()
    for state in range(graph.count):
        if graph.finals.at[state]:
            alive.at[state] = 1
            pending.push(state)
    while pending.size:
        pending.size -= 1
        state = pending.at[pending.size]
        for index in range(backward.starts.at[state] + 1, backward.starts.at[state + 1], 2):
            if not alive.at[backward.arcs.at[index]]:
                alive.at[backward.arcs.at[index]] = 1
                pending.push(backward.arcs.at[index])
    renumbered: Ints = Ints(graph.count, -1)
    finals: Ints = Ints()
    for state in range(graph.count):
        if alive.at[state] or state == 0:
            renumbered.at[state] = finals.size
            finals.push(graph.finals.at[state])
    starts: Ints = Ints(1)
    arcs: Ints = Ints()
    for state in range(graph.count):
        if renumbered.at[state] >= 0:
            for index in range(graph.starts.at[state], graph.starts.at[state + 1], 2):
                if alive.at[graph.arcs.at[index + 1]]:
                    arcs.push(graph.arcs.at[index])
                    arcs.push(renumbered.at[graph.arcs.at[index + 1]])
            starts.push(arcs.size)
    return Graph(starts, arcs, finals)


@cython.final
@cython.cclass
class Subsets(Arcs):
    """The subset construction, lazily. The arcs of each state come in order of label.

    A state with nothing but empty moves is replaced by their targets. Other empty moves stay,
    as a label like any other: to remove them would copy the first arcs of a root lexicon to the
    end of every word that can begin a compound, which makes five times the arcs in Faroese.
    """

    graph: Graph
    subsets: Sequences
    stays: Ints  # whether a state is final or has a labelled arc
    seen: Ints
    stamp: cython.int
    pending: Ints
    subset: Ints
    labels: Ints
    last_arc: Ints  # for each label, the last of its `arcs`
    arcs: Ints  # target, and the same label's arc before this one

    def __init__(self, graph: Graph) -> None:
        self.graph = graph
        self.subsets = Sequences("build_states")
        self.stays = Ints(graph.count)
        self.last_arc = Ints()
        for state in range(graph.count):
            self.stays.at[state] = graph.finals.at[state]
            for index in range(graph.starts.at[state], graph.starts.at[state + 1], 2):
                self.stays.at[state] |= graph.arcs.at[index] != 0
                self.last_arc.pad(graph.arcs.at[index] + 1, -1)
        self.seen = Ints(graph.count)
        self.stamp = 0
        self.subset, self.labels, self.arcs = Ints(), Ints(), Ints()
        self.pending = Ints(1)
        self._close()

    @cython.cfunc
    @cython.exceptval(-1, check=False)
    def expand(self, state: cython.int, found: Ints) -> cython.int:
        graph: Graph = self.graph
        final: cython.int = 0
        self.labels.size = self.arcs.size = 0
        for item in range(self.subsets.starts.at[state], self.subsets.starts.at[state + 1]):
            member = self.subsets.items.at[item]
            final |= graph.finals.at[member]
            for index in range(graph.starts.at[member], graph.starts.at[member + 1], 2):
                label = graph.arcs.at[index]
                if self.last_arc.at[label] < 0:
                    self.labels.push(label)
                self.arcs.push(graph.arcs.at[index + 1])
                self.arcs.push(self.last_arc.at[label])
                self.last_arc.at[label] = self.arcs.size - 2
        self.labels.sort(0)
        for index in range(self.labels.size):
            label = self.labels.at[index]
            while self.last_arc.at[label] >= 0:
                self.pending.push(self.arcs.at[self.last_arc.at[label]])
                self.last_arc.at[label] = self.arcs.at[self.last_arc.at[label] + 1]
            found.push(label)
            found.push(self._close())
        return final

    @cython.cfunc
    def _close(self) -> cython.int:
        """Number the set of the `pending` states, passing through those that do not stay."""
        graph: Graph = self.graph
        self.stamp += 1
        self.subset.size = 0
        while self.pending.size:
            self.pending.size -= 1
            state = self.pending.at[self.pending.size]
            if self.seen.at[state] != self.stamp:
                self.seen.at[state] = self.stamp
                if self.stays.at[state]:
                    self.subset.push(state)
                else:
                    for index in range(graph.starts.at[state], graph.starts.at[state + 1], 2):
                        self.pending.push(graph.arcs.at[index + 1])
        self.subset.sort(0)
        number = self.subsets.number(self.subset)
        self.count = self.subsets.count
        return number
