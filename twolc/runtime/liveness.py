"""Finds the live labels of a graph that may be lazy: those on a path from the start to an end."""

from __future__ import annotations

import cython

from twolc.automata.graph import Arcs, from_triples, trim
from twolc.automata.store import Ints

_FIRST_ROUND = cython.declare(cython.int, 4096)


@cython.final
@cython.cclass
class Exploration:
    """Expands the graph in rounds, and each round doubles the part that is known.

    A label that is live in a part is live in the whole, so the caller can stop when it has seen
    the one that it wants. Only to show that a label is dead takes the whole graph. The order is
    depth first, which comes to final states soonest.
    """

    graph: Arcs
    triples: Ints  # source, label and target of each arc so far
    finals: Ints
    met: Ints
    pending: Ints
    expanded: cython.int

    def __init__(self, graph: Arcs) -> None:
        self.graph = graph
        self.triples, self.finals = Ints(), Ints()
        self.met, self.pending = Ints(1, True), Ints(1, 0)
        self.expanded = 0

    def is_complete(self) -> bool:
        return self.pending.size == 0

    def go_on(self) -> list[int]:
        """Do a round, and give all the labels that are known to be live."""
        arcs: Ints = Ints()
        goal: cython.int = max(2 * self.expanded, _FIRST_ROUND)
        while self.pending.size and self.expanded < goal:
            # The state stays pending until it is expanded, since that may go past a limit.
            state = self.pending.at[self.pending.size - 1]
            arcs.size = 0
            is_final = self.graph.expand(state, arcs)
            self.pending.pop()
            self.expanded += 1
            self.met.pad(self.graph.count, False)
            self.finals.pad(self.graph.count, False)
            self.finals.at[state] = is_final
            for item in range(0, arcs.size, 2):
                label, target = arcs.at[item], arcs.at[item + 1]
                self.triples.push(state)
                self.triples.push(label)
                self.triples.push(target)
                if not self.met.at[target]:
                    self.met.at[target] = True
                    self.pending.push(target)
        return trim(from_triples(self.triples, self.finals)).labels()
