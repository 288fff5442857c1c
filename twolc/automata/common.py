"""Shortest strings of an intersection that is too large to make.

Of a grammar's hundreds of automata, only a few bear on any one question. So the search begins
with none of them, and takes one in only when it rejects the string that was found. A string that
passes them all is a shortest one; and if those taken in leave no string, neither do all.
"""

from __future__ import annotations

from array import array
from collections.abc import Sequence

import cython

from twolc.automata.dense import columns_of_mask, joint_columns
from twolc.automata.dfa import DEAD, START, Dfa
from twolc.automata.store import Ints, Sequences, ints_of

if not cython.compiled:
    from twolc.automata.graph import Graph

_DEAD = cython.declare(cython.int, DEAD)
_GRAPH_START = cython.declare(cython.int, 0)
_FIRST_NODE = cython.declare(cython.int, 0)


def shortest_common(
    wanted: Dfa, conditions: Sequence[Dfa], graph: Graph | None = None, free: int = 0
) -> list[int] | None:
    """A shortest string of `wanted` that all `conditions` accept, and that is a path of `graph`.

    The labels of `graph` are the automata's symbols. Those in the mask `free` have no length.
    """
    active = [wanted]
    smallest_first = sorted(conditions, key=_size)
    while True:
        if graph is None:
            search = _Search(_any_string(active), active, free, "rule_states")
        else:
            search = _Search(graph, active, free, "build_states")
        found = search.run()
        if found is None:
            return None
        for dfa in smallest_first:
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
    loops: Ints = Ints()
    for symbol in firsts:
        loops.push(symbol)
        loops.push(_GRAPH_START)
    starts: Ints = ints_of(array("i", [0, loops.size]))
    finals: Ints = ints_of(array("i", [True]))
    return Graph(starts, loops, finals)


@cython.final
@cython.cclass
class _Search:
    """Breadth first, through the graph and all the automata at once.

    A node is a sequence: the state of each automaton, and last that of the graph. The automata
    lie end to end in `table` and `finals`, so that a step touches no Python object.
    """

    graph: Graph
    automata: cython.int  # how many there are
    is_free: Ints  # for each symbol
    table: Ints
    widths: Ints  # for each automaton
    column_starts: Ints  # a row for each symbol: where in `table` its column of each one begins
    finals: Ints
    finals_starts: Ints  # for each automaton
    nodes: Sequences
    parents: Ints  # for each node, the one that it was first reached from
    symbols: Ints  # for each node, the symbol that it was reached by
    draft: Ints  # the node that is being made

    def __init__(self, graph: Graph, automata: Sequence[Dfa], free: int, limit: str) -> None:
        symbols: cython.int = automata[0].symbols
        self.graph = graph
        self.automata = len(automata)
        self.is_free = ints_of(columns_of_mask(free, symbols))

        self.widths = Ints()
        self.finals_starts = Ints()
        self.column_starts = Ints(symbols * self.automata)
        table, finals = array("i"), array("i")
        for index, dfa in enumerate(automata):
            for symbol in range(symbols):
                column_start = len(table) + dfa.columns[symbol]
                self.column_starts.at[symbol * self.automata + index] = column_start
            self.widths.push(dfa.width)
            self.finals_starts.push(len(finals))
            table += dfa.table
            finals += dfa.finals
        self.table = ints_of(table)
        self.finals = ints_of(finals)

        self.draft = Ints(self.automata, START)
        self.draft.push(_GRAPH_START)
        self.nodes = Sequences(limit)
        self.nodes.number(self.draft)
        self.parents = Ints(1)
        self.symbols = Ints(1)

    def run(self) -> list[int] | None:
        """The nodes from `begin` to `end` are those of one length. Free symbols add to them."""
        begin: cython.int = _FIRST_NODE
        while begin < self.nodes.count:
            end: cython.int = begin
            while end < self.nodes.count:
                if self.is_final(end):
                    return self.path_to(end)
                self.expand(end, by_free_symbols=True)
                end += 1
            for node in range(begin, end):
                self.expand(node, by_free_symbols=False)
            begin = end
        return None

    @cython.cfunc
    @cython.exceptval(-1, check=False)
    def expand(self, node: cython.int, by_free_symbols: cython.bint) -> cython.int:
        graph: Graph = self.graph
        state = self.graph_state(node)
        for arc in range(graph.starts.at[state], graph.starts.at[state + 1], 2):
            symbol, target = graph.arcs.at[arc], graph.arcs.at[arc + 1]
            if self.is_free.at[symbol] == by_free_symbols and self.step(node, symbol):
                self.draft.at[self.automata] = target
                is_new = self.nodes.number(self.draft) == self.parents.size
                if is_new:
                    self.parents.push(node)
                    self.symbols.push(symbol)
        return 0

    @cython.cfunc
    @cython.exceptval(check=False)
    def step(self, node: cython.int, symbol: cython.int) -> cython.bint:
        """Put each automaton's next state in the draft, and say whether all of them have one."""
        start = self.nodes.starts.at[node]
        for index in range(self.automata):
            row = self.nodes.items.at[start + index] * self.widths.at[index]
            target = self.table.at[self.column_starts.at[symbol * self.automata + index] + row]
            if target == _DEAD:
                return False
            self.draft.at[index] = target
        return True

    @cython.cfunc
    @cython.exceptval(check=False)
    def graph_state(self, node: cython.int) -> cython.int:
        return self.nodes.items.at[self.nodes.starts.at[node] + self.automata]

    @cython.cfunc
    @cython.exceptval(check=False)
    def is_final(self, node: cython.int) -> cython.bint:
        start = self.nodes.starts.at[node]
        for index in range(self.automata):
            state = self.nodes.items.at[start + index]
            if not self.finals.at[self.finals_starts.at[index] + state]:
                return False
        return self.graph.finals.at[self.graph_state(node)] != 0

    @cython.cfunc
    def path_to(self, node: cython.int) -> list[int]:
        path = []
        while node != _FIRST_NODE:
            path.append(self.symbols.at[node])
            node = self.parents.at[node]
        path.reverse()
        return path
