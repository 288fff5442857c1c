"""Minimisation of sparse automata."""

from __future__ import annotations

from array import array

import cython

from twolc.automata.graph import Graph, Subsets, collect, incoming, trim
from twolc.automata.partition import equivalent_states
from twolc.automata.store import Ints

_UNNUMBERED = cython.declare(cython.int, -1)


def minimal(
    graph: Graph, meanings: array[int] | None = None, keep_empty_moves: bool = True
) -> Graph:
    """The minimal deterministic graph, its states in breadth-first order.

    `Subsets` says what the other arguments mean.
    """
    graph = collect(Subsets(trim(graph), meanings, keep_empty_moves))
    return _quotient(graph, equivalent_states(incoming(graph)))


@cython.cfunc
def _quotient(graph: Graph, block: Ints) -> Graph:
    """One state for each block of equivalent states, with the arcs of the first that is met."""
    renumbered: Ints = Ints(graph.count + 1, _UNNUMBERED)
    renumbered.at[block.at[0]] = 0
    order: Ints = Ints(1)
    starts: Ints = Ints(1)
    arcs: Ints = Ints()
    finals: Ints = Ints()
    while finals.size < order.size:
        state = order.at[finals.size]
        finals.push(graph.finals.at[state])
        for arc in range(graph.starts.at[state], graph.starts.at[state + 1], 2):
            target = graph.arcs.at[arc + 1]
            if renumbered.at[block.at[target]] == _UNNUMBERED:
                renumbered.at[block.at[target]] = order.size
                order.push(target)
            arcs.push(graph.arcs.at[arc])
            arcs.push(renumbered.at[block.at[target]])
        starts.push(arcs.size)
    return Graph(starts, arcs, finals)
