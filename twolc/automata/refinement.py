"""Minimisation of sparse automata."""

from __future__ import annotations

import cython

from twolc.automata.graph import Graph, Subsets, collect, incoming, trim
from twolc.automata.partition import equivalent_states
from twolc.automata.store import Ints


def minimal(graph: Graph) -> Graph:
    """The minimal deterministic graph, its states in breadth-first order."""
    graph = collect(Subsets(trim(graph)))
    return _quotient(graph, equivalent_states(incoming(graph)))


@cython.cfunc
def _quotient(graph: Graph, block: Ints) -> Graph:
    renumbered: Ints = Ints(graph.count + 1, -1)
    renumbered.at[block.at[0]] = 0
    order: Ints = Ints(1)
    starts: Ints = Ints(1)
    arcs: Ints = Ints()
    finals: Ints = Ints()
    while finals.size < order.size:
        state = order.at[finals.size]
        finals.push(graph.finals.at[state])
        for index in range(graph.starts.at[state], graph.starts.at[state + 1], 2):
            target = graph.arcs.at[index + 1]
            if renumbered.at[block.at[target]] < 0:
                renumbered.at[block.at[target]] = order.size
                order.push(target)
            arcs.push(graph.arcs.at[index])
            arcs.push(renumbered.at[block.at[target]])
        starts.push(arcs.size)
    return Graph(starts, arcs, finals)
