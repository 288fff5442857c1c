"""Shortest strings of an intersection that is too large to make.

Of a grammar's hundreds of automata, only a few bear on any one question. So the search begins
with none of them, and takes one in only when it rejects the string that was found. A string that
passes them all is a shortest one; and if those taken in leave no string, neither do all.
"""

from __future__ import annotations

from array import array
from collections.abc import Sequence

import cython

from twolc.automata.dense import joint_columns
from twolc.automata.dfa import START, Dfa
from twolc.automata.store import Ints, Sequences, ints_of

if not cython.compiled:
    from twolc.automata.graph import Graph


def shortest_common(
    wanted: Dfa, conditions: Sequence[Dfa], graph: Graph | None = None, free: int = 0
) -> list[int] | None:
    """A shortest string of `wanted` that all `conditions` accept, and that is a path of `graph`.

    The labels of `graph` are the automata's symbols. Those in the mask `free` have no length.
    """
    active = [wanted]
    by_size = sorted(conditions, key=_size)
    while True:
        if graph is None:
            search = _Search(_any_string(active), active, free, "rule_states")
        else:
            search = _Search(graph, active, free, "build_states")
        found = search.run()
        if found is None:
            return None
        for dfa in by_size:
            if not dfa.accepts(found):
                active.append(dfa)
                break
        else:
            return found


def _size(dfa: Dfa) -> int:
    return len(dfa.finals)


def _any_string(automata: Sequence[Dfa]) -> Graph:
    """One state, with a loop for one of each class of symbols that the automata tell apart."""
    _, firsts = joint_columns(automata, automata[0].symbols)
    loops: Ints = Ints(2 * len(firsts))
    for index, symbol in enumerate(firsts):
        loops.at[2 * index] = symbol
    return Graph(ints_of(array("i", [0, loops.size])), loops, Ints(1, 1))


@cython.final
@cython.cclass
class _Search:
    """Breadth first. A node is the state of each automaton, and then that of the graph."""

    graph: Graph
    size: cython.int
    free: Ints
    table: Ints  # the automata's tables, end to end
    widths: Ints
    cells: Ints  # for each symbol and automaton, the offset in `table` of its column
    finals: Ints  # their final marks, end to end
    offsets: Ints  # in `finals`
    nodes: Sequences
    origins: Ints  # for each node, its parent and the symbol that led to it
    moved: Ints

    def __init__(self, graph: Graph, automata: Sequence[Dfa], free: int, limit: str) -> None:
        symbols: cython.int = automata[0].symbols
        self.graph, self.size = graph, len(automata)
        self.free = ints_of(
            array("i", [free >> symbol & 1 for symbol in range(automata[0].symbols)])
        )
        self.widths, self.offsets, self.cells = Ints(), Ints(), Ints(symbols * self.size)
        table, finals = array("i"), array("i")
        for index, dfa in enumerate(automata):
            for symbol in range(symbols):
                self.cells.at[symbol * self.size + index] = len(table) + dfa.columns[symbol]
            self.widths.push(dfa.width)
            self.offsets.push(len(finals))
            table += dfa.table
            finals += dfa.finals
        self.table, self.finals = ints_of(table), ints_of(finals)
        self.nodes, self.origins = Sequences(limit), Ints(2)
        self.moved = Ints(self.size, START)
        self.moved.push(0)
        self.nodes.number(self.moved)

    def run(self) -> list[int] | None:
        begin: cython.int = 0
        while begin < self.nodes.count:
            end: cython.int = begin
            while end < self.nodes.count:
                if self.is_final(end):
                    return self.path(end)
                self.expand(end, 1)
                end += 1
            for node in range(begin, end):
                self.expand(node, 0)
            begin = end
        return None

    @cython.cfunc
    def expand(self, node: cython.int, free: cython.int) -> cython.int:
        graph: Graph = self.graph
        start = self.nodes.starts.at[node]
        state = self.nodes.items.at[start + self.size]
        for arc in range(graph.starts.at[state], graph.starts.at[state + 1], 2):
            symbol = graph.arcs.at[arc]
            if self.free.at[symbol] == free and self.step(start, symbol):
                self.moved.at[self.size] = graph.arcs.at[arc + 1]
                if 2 * self.nodes.number(self.moved) == self.origins.size:
                    self.origins.push(node)
                    self.origins.push(symbol)
        return 0

    @cython.cfunc
    def step(self, start: cython.int, symbol: cython.int) -> cython.bint:
        for index in range(self.size):
            row = self.nodes.items.at[start + index] * self.widths.at[index]
            self.moved.at[index] = self.table.at[row + self.cells.at[symbol * self.size + index]]
            if self.moved.at[index] == 0:
                return False
        return True

    @cython.cfunc
    def is_final(self, node: cython.int) -> cython.bint:
        start = self.nodes.starts.at[node]
        for index in range(self.size):
            if not self.finals.at[self.offsets.at[index] + self.nodes.items.at[start + index]]:
                return False
        return self.graph.finals.at[self.nodes.items.at[start + self.size]] != 0

    @cython.cfunc
    def path(self, node: cython.int) -> list[int]:
        symbols = []
        while node:
            symbols.append(self.origins.at[2 * node + 1])
            node = self.origins.at[2 * node]
        return symbols[::-1]
