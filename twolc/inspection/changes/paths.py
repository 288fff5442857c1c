"""How many paths a graph has, and how short they are."""

from __future__ import annotations

from collections.abc import Sequence

import cython

from twolc.automata.graph import Graph, incoming
from twolc.automata.store import Ints
from twolc.inspection.changes.counts import INFINITE, Count

_UNSEEN = cython.declare(cython.int, -1)


def distances(graph: Graph) -> Ints:
    """For each state, the fewest arcs that lead to a final one, or -1 if none do."""
    backward: Graph = incoming(graph)
    distance: Ints = Ints(graph.count, _UNSEEN)
    order: Ints = Ints()
    for state in range(graph.count):
        if graph.finals.at[state]:
            distance.at[state] = 0
            order.push(state)
    index: cython.int = 0
    while index < order.size:
        state = order.at[index]
        index += 1
        for arc in range(backward.starts.at[state], backward.starts.at[state + 1], 2):
            source = backward.arcs.at[arc + 1]
            if distance.at[source] == _UNSEEN:
                distance.at[source] = distance.at[state] + 1
                order.push(source)
    return distance


def path_counts(backward: Graph, followed: Sequence[bool], ends: Sequence[int]) -> list[Count]:
    """For each state, the paths from it to one of `ends` whose labels are all `followed`.

    `backward` has the arcs that lead into each state. A state is counted once all the states after
    it are (Kahn's order), and one that never is must lead through a cycle.
    """
    is_followed: Ints = Ints()
    for each in followed:
        is_followed.push(each)
    counts: list[Count] = [0] * backward.count
    leads_to_end: Ints = Ints(backward.count)
    uncounted: Ints = Ints(backward.count)  # of the arcs from each state that lead to an end
    pending: Ints = Ints()
    for end in ends:
        counts[end] = leads_to_end.at[end] = 1
        pending.push(end)
    while pending.size:
        state = pending.pop()
        for arc in range(backward.starts.at[state], backward.starts.at[state + 1], 2):
            source = backward.arcs.at[arc + 1]
            if is_followed.at[backward.arcs.at[arc]]:
                uncounted.at[source] += 1
                if not leads_to_end.at[source]:
                    leads_to_end.at[source] = True
                    pending.push(source)
    for end in ends:
        if not uncounted.at[end]:
            pending.push(end)
    while pending.size:
        state = pending.pop()
        for arc in range(backward.starts.at[state], backward.starts.at[state + 1], 2):
            source = backward.arcs.at[arc + 1]
            if is_followed.at[backward.arcs.at[arc]]:
                counts[source] += counts[state]
                uncounted.at[source] -= 1
                if not uncounted.at[source]:
                    pending.push(source)
    for state in range(backward.count):
        if uncounted.at[state]:
            counts[state] = INFINITE
    return counts


def sources_of(graph: Graph, wanted: Sequence[bool]) -> list[int]:
    """The states that have an arc with a `wanted` label."""
    states = []
    for state in range(graph.count):
        for arc in range(graph.starts.at[state], graph.starts.at[state + 1], 2):
            if wanted[graph.arcs.at[arc]]:
                states.append(state)
                break
    return states
