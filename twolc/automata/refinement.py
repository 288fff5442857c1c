"""Minimisation of sparse automata, after Valmari (2012), in time m log n for m arcs.

States are kept in blocks and arcs in cords, at first by finality and by label. Each cord splits
the blocks of its arcs' sources, and each new block splits the cords that lead into it.
"""

from __future__ import annotations

import cython

from twolc import limits
from twolc.automata.graph import Graph, Subsets, collect, incoming, trim
from twolc.automata.store import Ints


def minimal(graph: Graph) -> Graph:
    """The minimal deterministic graph, its states in breadth-first order."""
    return _minimize(collect(Subsets(trim(graph))))


@cython.final
@cython.cclass
class _Partition:
    """Set s is `items[begin[s]:end[s]]`, with its `marked[s]` marked items first."""

    items: Ints
    place: Ints
    set_of: Ints
    begin: Ints
    end: Ints
    marked: Ints
    touched: Ints

    def __init__(self, keys: Ints) -> None:
        """Items with equal keys start together."""
        sizes: Ints = Ints()
        for item in range(keys.size):
            sizes.pad(keys.at[item] + 1, 0)
            sizes.at[keys.at[item]] += 1
        self.begin, self.end, self.touched = Ints(), Ints(), Ints()
        total: cython.int = 0
        for key in range(sizes.size):
            if sizes.at[key]:
                self.begin.push(total)
                self.end.push(total)
                total += sizes.at[key]
                sizes.at[key] = self.begin.size - 1
        self.marked = Ints(self.begin.size)
        self.items, self.place, self.set_of = Ints(keys.size), Ints(keys.size), keys
        for item in range(keys.size):
            number = keys.at[item] = sizes.at[keys.at[item]]
            self.place.at[item] = self.end.at[number]
            self.items.at[self.end.at[number]] = item
            self.end.at[number] += 1

    @cython.cfunc
    def mark(self, item: cython.int) -> cython.int:
        number = self.set_of.at[item]
        old = self.place.at[item]
        new = self.begin.at[number] + self.marked.at[number]
        self.items.at[old] = self.items.at[new]
        self.place.at[self.items.at[old]] = old
        self.items.at[new] = item
        self.place.at[item] = new
        self.marked.at[number] += 1
        return self.touched.push(number) if self.marked.at[number] == 1 else 0

    @cython.cfunc
    def split(self) -> cython.int:
        """Part the marked items from the rest. The smaller half is the new set."""
        for index in range(self.touched.size):
            number = self.touched.at[index]
            begin, end = self.begin.at[number], self.end.at[number]
            middle = begin + self.marked.at[number]
            self.marked.at[number] = 0
            if middle == end:
                continue
            if middle - begin <= end - middle:
                self.begin.at[number] = end = middle
            else:
                self.end.at[number] = begin = middle
            for place in range(begin, end):
                self.set_of.at[self.items.at[place]] = self.begin.size
            self.begin.push(begin)
            self.end.push(end)
            self.marked.push(0)
        self.touched.size = 0
        return 0


@cython.cfunc
def _minimize(graph: Graph) -> Graph:
    into: Graph = incoming(graph)
    labels: Ints = Ints(into.arcs.size // 2)
    for arc in range(labels.size):
        labels.at[arc] = into.arcs.at[2 * arc]
    finals: Ints = Ints(graph.count)
    for state in range(graph.count):
        finals.at[state] = graph.finals.at[state]
    blocks: _Partition = _Partition(finals)
    cords: _Partition = _Partition(labels)
    block: cython.int = 1
    cord: cython.int = 0
    while cord < cords.begin.size:
        for place in range(cords.begin.at[cord], cords.end.at[cord]):
            blocks.mark(into.arcs.at[2 * cords.items.at[place] + 1])
        blocks.split()
        cord += 1
        if cord & 0xFFF == 0:
            limits.checkpoint()
        while block < blocks.begin.size:
            for place in range(blocks.begin.at[block], blocks.end.at[block]):
                state = blocks.items.at[place]
                for arc in range(into.starts.at[state] // 2, into.starts.at[state + 1] // 2):
                    cords.mark(arc)
            cords.split()
            block += 1
    return _quotient(graph, blocks.set_of)


@cython.cfunc
def _quotient(graph: Graph, block: Ints) -> Graph:
    renumbered: Ints = Ints(graph.count, -1)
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
