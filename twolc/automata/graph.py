"""Sparse automata: many states, few arcs each. State 0 starts, and label 0 is the empty move.

A list of arcs is one vector of integers, two for each arc: its label, and then its target. So a
loop over arcs steps by two, `arcs.at[arc]` is a label and `arcs.at[arc + 1]` is a target.
"""

from __future__ import annotations

import sys
from array import array

import cython

from twolc import limits
from twolc.automata.store import Ints, Sequences, ints_of

_START = cython.declare(cython.int, 0)
_EMPTY_MOVE = cython.declare(cython.int, 0)
_NONE = cython.declare(cython.int, -1)
"""In place of a state, a subset or an arc."""

# A few states with thousands of arcs fill memory as surely as many states do, so arcs have a limit
# too: an allowance, and so many more for each state that the limit on states permits.
_ARC_ALLOWANCE = 40_000_000
_ARCS_PER_STATE = 4

# What the subset construction has learnt of a state, as bits.
_STUDIED = cython.declare(cython.int, 1)
_STAYS = cython.declare(cython.int, 2)  # it is a member of each subset that reaches it
_PASSES_ON = cython.declare(cython.int, 4)  # so are the targets of its empty moves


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
        start = self.starts.at[state]
        size = self.starts.at[state + 1] - start
        found.reserve(found.size + size)
        for offset in range(size):
            found.at[found.size + offset] = self.arcs.at[start + offset]
        found.size += size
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
    sizes: Ints = Ints(finals.size)
    for triple in range(0, triples.size, 3):
        sizes.at[triples.at[triple]] += 2
    starts: Ints = _running_totals(sizes)
    free: Ints = _running_totals(sizes)  # where the next arc of each state goes
    arcs: Ints = Ints(starts.at[finals.size])
    for triple in range(0, triples.size, 3):
        source, label, target = triples.at[triple], triples.at[triple + 1], triples.at[triple + 2]
        arc = free.at[source]
        free.at[source] += 2
        arcs.at[arc], arcs.at[arc + 1] = label, target
    return Graph(starts, arcs, finals)


@cython.cfunc
def _running_totals(sizes: Ints) -> Ints:
    """Where each of some runs starts when they lie end to end, and where the last one ends."""
    totals: Ints = Ints(sizes.size + 1)
    for index in range(sizes.size):
        totals.at[index + 1] = totals.at[index] + sizes.at[index]
    return totals


def collect(source: Arcs) -> Graph:
    """Expand every state."""
    starts: Ints = Ints(1)
    arcs: Ints = Ints()
    finals: Ints = Ints()
    most_arcs: cython.longlong = min(
        _ARC_ALLOWANCE + _ARCS_PER_STATE * limits.current().build_states, sys.maxsize
    )
    while finals.size < source.count:
        finals.push(source.expand(finals.size, arcs))
        if arcs.size // 2 > most_arcs:
            raise limits.TooLarge("build_states")
        starts.push(arcs.size)
    return Graph(starts, arcs, finals)


def incoming(graph: Graph) -> Graph:
    """The same states, each with the arcs that lead into it: label, source, label..."""
    sizes: Ints = Ints(graph.count)
    for arc in range(0, graph.arcs.size, 2):
        sizes.at[graph.arcs.at[arc + 1]] += 2
    starts: Ints = _running_totals(sizes)
    free: Ints = _running_totals(sizes)  # where the next arc into each state goes
    arcs: Ints = Ints(graph.arcs.size)
    for state in range(graph.count):
        for arc in range(graph.starts.at[state], graph.starts.at[state + 1], 2):
            target = graph.arcs.at[arc + 1]
            turned = free.at[target]
            free.at[target] += 2
            arcs.at[turned], arcs.at[turned + 1] = graph.arcs.at[arc], state
    return Graph(starts, arcs, graph.finals)


def reverse(graph: Graph) -> Graph:
    """The same strings, backwards. A new start leads by empty moves to each state that was final,
    so every other state's number is one higher.
    """
    triples: Ints = Ints()
    for state in range(graph.count):
        if graph.finals.at[state]:
            triples.push(_START)
            triples.push(_EMPTY_MOVE)
            triples.push(state + 1)
        for arc in range(graph.starts.at[state], graph.starts.at[state + 1], 2):
            triples.push(graph.arcs.at[arc + 1] + 1)
            triples.push(graph.arcs.at[arc])
            triples.push(state + 1)
    finals: Ints = Ints(graph.count + 1)
    finals.at[_START + 1] = True
    return from_triples(triples, finals)


def postorder(graph: Graph) -> Ints:
    """The reachable states, each after those that it leads to, except on a cycle."""
    order: Ints = Ints()
    cursor: Ints = Ints(graph.count, _NONE)  # the next arc to follow from each state
    path: Ints = Ints(1, _START)
    cursor.at[_START] = graph.starts.at[_START]
    while path.size:
        state = path.at[path.size - 1]
        if cursor.at[state] == graph.starts.at[state + 1]:
            order.push(state)
            path.size -= 1
            continue
        target = graph.arcs.at[cursor.at[state] + 1]
        cursor.at[state] += 2
        if cursor.at[target] == _NONE:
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
        state = pending.pop()
        for arc in range(backward.starts.at[state], backward.starts.at[state + 1], 2):
            source = backward.arcs.at[arc + 1]
            if not alive.at[source]:
                alive.at[source] = 1
                pending.push(source)
    renumbered: Ints = Ints(graph.count, _NONE)
    finals: Ints = Ints()
    for state in range(graph.count):
        if alive.at[state] or state == _START:
            renumbered.at[state] = finals.size
            finals.push(graph.finals.at[state])
    starts: Ints = Ints(1)
    arcs: Ints = Ints()
    for state in range(graph.count):
        if renumbered.at[state] != _NONE:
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

    Label n of `source` counts as `meanings[n]`, if those are given.

    With `keep_empty_moves`, only a state with nothing but empty moves is replaced by their targets.
    Other empty moves stay, as a label like any other: to remove them would copy the first arcs of
    a root lexicon to the end of every word that can begin a compound, which makes five times the
    arcs in Faroese.
    """

    source: Arcs
    meanings: Ints
    keep_empty_moves: cython.bint
    subsets: Sequences
    traits: Ints  # of each state of the source
    alone: Ints  # for each state of the source, the subset that it makes on its own
    seen: Ints  # for each state of the source, the `stamp` of the last subset that reached it
    stamp: cython.int
    pending: Ints  # the states of the source that the subset in the making is yet to take in
    subset: Ints  # the one in the making
    passed: Ints  # the arcs of a state that is being studied or passed through
    arcs: Ints  # the arcs of the members of the subset that is being expanded
    labels: Ints  # their distinct labels
    last_arc: Ints  # for each label, the last of `arcs` that has it

    def __init__(
        self, source: Arcs, meanings: array[int] | None = None, keep_empty_moves: bool = True
    ) -> None:
        self.source = source
        self.meanings = Ints() if meanings is None else ints_of(meanings)
        self.keep_empty_moves = keep_empty_moves
        self.subsets = Sequences("build_states")
        self.traits, self.alone, self.seen = Ints(), Ints(), Ints()
        self.stamp = 0
        self.subset, self.passed, self.arcs = Ints(), Ints(), Ints()
        self.labels, self.last_arc = Ints(), Ints()
        self._make_room()
        self.pending = Ints(1, _START)
        self._close()

    @cython.cfunc
    @cython.exceptval(-1, check=False)
    def expand(self, state: cython.int, found: Ints) -> cython.int:
        arcs: Ints = self.arcs
        final: cython.int = 0
        # The last call may have been cut short by a limit, so it is tidied up after only here.
        for index in range(self.labels.size):
            self.last_arc.at[self.labels.at[index]] = _NONE
        self.labels.size = self.pending.size = arcs.size = 0
        for item in range(self.subsets.starts.at[state], self.subsets.starts.at[state + 1]):
            final |= self._read(self.subsets.items.at[item], arcs)

        # Chain the arcs of each label together: in place of its label, an arc gets the arc before.
        for arc in range(0, arcs.size, 2):
            label = arcs.at[arc]
            if label == _EMPTY_MOVE and not self.keep_empty_moves:
                continue
            if label >= self.last_arc.size:
                self.last_arc.pad(label + 1, _NONE)
            if self.last_arc.at[label] == _NONE:
                self.labels.push(label)
            arcs.at[arc] = self.last_arc.at[label]
            self.last_arc.at[label] = arc
        self.labels.sort(0)

        for index in range(self.labels.size):
            label = self.labels.at[index]
            arc = self.last_arc.at[label]
            found.push(label)
            if arcs.at[arc] == _NONE:
                found.push(self._subset_of_one(arcs.at[arc + 1]))
                continue
            while arc != _NONE:
                self.pending.push(arcs.at[arc + 1])
                arc = arcs.at[arc]
            found.push(self._close())
        return final

    @cython.cfunc
    def _read(self, state: cython.int, arcs: Ints) -> cython.int:
        """Expand a state of the source, and give its labels their meanings."""
        start = arcs.size
        final = self.source.expand(state, arcs)
        if self.meanings.size:
            for arc in range(start, arcs.size, 2):
                arcs.at[arc] = self.meanings.at[arcs.at[arc]]
        if self.source.count > self.traits.size:
            self._make_room()
        return final

    @cython.cfunc
    def _make_room(self) -> cython.int:
        self.traits.pad(self.source.count, 0)
        self.alone.pad(self.source.count, _NONE)
        return self.seen.pad(self.source.count, 0)

    @cython.cfunc
    @cython.inline
    def _subset_of_one(self, state: cython.int) -> cython.int:
        """Most labels lead to one state. Remembering its subset spares hashing it for each arc."""
        if self.alone.at[state] == _NONE:
            self.pending.push(state)
            number = self._close()
            self.alone.at[state] = number
        return self.alone.at[state]

    @cython.cfunc
    def _close(self) -> cython.int:
        """Number the subset that the `pending` states make."""
        self.stamp += 1
        self.subset.size = 0
        while self.pending.size:
            state = self.pending.pop()
            if self.seen.at[state] == self.stamp:
                continue
            self.seen.at[state] = self.stamp
            traits = self.traits.at[state] or self._study(state)
            if traits & _STAYS:
                self.subset.push(state)
            if traits & _PASSES_ON:
                self.passed.size = 0
                self._read(state, self.passed)
                for arc in range(0, self.passed.size, 2):
                    if self.passed.at[arc] == _EMPTY_MOVE:
                        self.pending.push(self.passed.at[arc + 1])
        self.subset.sort(0)
        number = self.subsets.number(self.subset)
        self.count = self.subsets.count
        return number

    @cython.cfunc
    def _study(self, state: cython.int) -> cython.int:
        """Find the traits of a state of the source. One that is final stays."""
        self.passed.size = 0
        stays: cython.bint = self._read(state, self.passed)
        has_empty_move: cython.bint = False
        for arc in range(0, self.passed.size, 2):
            if self.passed.at[arc] == _EMPTY_MOVE:
                has_empty_move = True
            else:
                stays = True
        traits = _STUDIED
        if stays:
            traits |= _STAYS
        if has_empty_move and not (stays and self.keep_empty_moves):
            traits |= _PASSES_ON
        self.traits.at[state] = traits
        return traits
