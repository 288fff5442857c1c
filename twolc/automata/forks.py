"""The paths of a graph that part from another path with the same spelling, as a lazy graph.

Two walkers go together, part at two arcs that spell one symbol, and then keep step symbol by
symbol. If both come to final states, the first has walked such a path.
"""

from __future__ import annotations

from array import array
from collections.abc import Container

import cython

from twolc.automata.graph import Arcs, Graph
from twolc.automata.store import Ints, Pairs, ints_of

_TOGETHER = cython.declare(cython.int, 0)
"""In place of the second walker's state, until they part. After that it is the state plus 1."""


@cython.final
@cython.cclass
class Forks(Arcs):
    """Label n of `graph` spells `meanings[n]`, or nothing for 0. Paths part only at `symbols`.

    The labels are those of the first walker, but the arc at which the two part has the number of
    labels added to its own.
    """

    graph: Graph
    meanings: Ints
    may_part: Ints  # for each label
    states: Pairs  # of the two walkers

    def __init__(self, graph: Arcs, meanings: array[int], symbols: Container[int]) -> None:
        assert isinstance(graph, Graph)
        self.graph, self.meanings = graph, ints_of(meanings)
        self.may_part = ints_of(array("i", [each in symbols for each in meanings]))
        self.states = Pairs("build_states")
        self.count = self.states.number(0, _TOGETHER) + 1

    @cython.cfunc
    @cython.exceptval(-1, check=False)
    def expand(self, state: cython.int, found: Ints) -> cython.int:
        first, second = self.states.left(state), self.states.right(state)
        final: cython.int = 0
        if second == _TOGETHER:
            self._go_together(first, found)
        else:
            self._go_apart(first, second - 1, found)
            final = self.graph.finals.at[first] & self.graph.finals.at[second - 1]
        self.count = self.states.count
        return final

    @cython.cfunc
    def _go_together(self, state: cython.int, found: Ints) -> cython.int:
        starts, arcs = self.graph.starts.at, self.graph.arcs.at
        for arc in range(starts[state], starts[state + 1], 2):
            label, target = arcs[arc], arcs[arc + 1]
            found.push(label)
            found.push(self.states.number(target, _TOGETHER))
            if self.may_part.at[label]:
                for twin in range(starts[state], starts[state + 1], 2):
                    if arcs[twin] > label and self._spell_alike(label, arcs[twin]):
                        self._add(found, label + self.meanings.size, target, arcs[twin + 1])
        return 0

    @cython.cfunc
    def _go_apart(self, first: cython.int, second: cython.int, found: Ints) -> cython.int:
        starts, arcs = self.graph.starts.at, self.graph.arcs.at
        for arc in range(starts[first], starts[first + 1], 2):
            label, target = arcs[arc], arcs[arc + 1]
            if self.meanings.at[label] == 0:
                self._add(found, label, target, second)
                continue
            for twin in range(starts[second], starts[second + 1], 2):
                if self._spell_alike(label, arcs[twin]):
                    self._add(found, label, target, arcs[twin + 1])
        for twin in range(starts[second], starts[second + 1], 2):
            if self.meanings.at[arcs[twin]] == 0:
                self._add(found, 0, first, arcs[twin + 1])
        return 0

    @cython.cfunc
    def _spell_alike(self, label: cython.int, other: cython.int) -> cython.bint:
        return self.meanings.at[label] == self.meanings.at[other]

    @cython.cfunc
    def _add(
        self, found: Ints, label: cython.int, first: cython.int, second: cython.int
    ) -> cython.int:
        found.push(label)
        return found.push(self.states.number(first, second + 1))
