"""Which states of a deterministic automaton are equivalent: Hopcroft's algorithm.

States begin in two blocks, final and not. Each block in turn splits the others, label by label,
into the states that have such an arc into it and those that have none. Only the smaller half of
a split needs a turn of its own, which makes the time m log n for m arcs. Block 0 holds the dead
states, real or missing, and never has a turn, so no arc into a dead state is needed.

Moore's algorithm is shorter, but needs a round for each level of depth: thirty on real rules.
"""

from __future__ import annotations

import cython

from twolc import limits
from twolc.automata.graph import Graph
from twolc.automata.store import Ints


def equivalent_states(into: Graph) -> Ints:
    """The block of each state. `into` has each state's incoming arcs, as label and source."""
    blocks: _Partition = _Partition(into.count)
    for state in range(into.count):
        if into.finals.at[state]:
            blocks.mark(state)
    blocks.split()
    starts: cython.p_int = into.starts.at
    arcs: cython.p_int = into.arcs.at
    last: Ints = Ints()  # for each label, the last of its `sources`
    labels: Ints = Ints()
    sources: Ints = Ints()  # a source, and the same label's source before it
    block: cython.int = 1
    while block < blocks.begin.size:
        labels.size = sources.size = 0
        for place in range(blocks.begin.at[block], blocks.end.at[block]):
            state = blocks.states.at[place]
            count = sources.size
            sources.size += starts[state + 1] - starts[state]
            if sources.size > sources.capacity:
                sources.reserve(sources.size)
            for arc in range(starts[state], starts[state + 1], 2):
                label = arcs[arc]
                if label >= last.size:
                    last.pad(label + 1, -1)
                if last.at[label] < 0:
                    labels.push(label)
                sources.at[count], sources.at[count + 1] = arcs[arc + 1], last.at[label]
                last.at[label] = count
                count += 2
        for index in range(labels.size):
            link = last.at[labels.at[index]]
            last.at[labels.at[index]] = -1
            while link >= 0:
                blocks.mark(sources.at[link])
                link = sources.at[link + 1]
            blocks.split()
        block += 1
        if block & 0x3FF == 0 or sources.size > 100_000:
            limits.checkpoint()
    return blocks.block_of


@cython.final
@cython.cclass
class _Partition:
    """Block b is `states[begin[b]:end[b]]`, with its marked states first, up to `middle[b]`."""

    states: Ints
    place: Ints
    block_of: Ints
    begin: Ints
    middle: Ints
    end: Ints
    touched: Ints

    def __init__(self, count: cython.int) -> None:
        self.states, self.place, self.block_of = Ints(count), Ints(count), Ints(count)
        for state in range(count):
            self.states.at[state] = self.place.at[state] = state
        self.begin, self.middle, self.end, self.touched = Ints(1), Ints(1), Ints(1, count), Ints()

    @cython.cfunc
    @cython.inline
    def mark(self, state: cython.int) -> cython.int:
        block = self.block_of.at[state]
        old, new = self.place.at[state], self.middle.at[block]
        other = self.states.at[new]
        self.states.at[old], self.place.at[other] = other, old
        self.states.at[new], self.place.at[state] = state, new
        self.middle.at[block] = new + 1
        return self.touched.push(block) if new == self.begin.at[block] else 0

    @cython.cfunc
    def split(self) -> cython.int:
        """Part the marked states from the rest of their blocks."""
        for index in range(self.touched.size):
            block = self.touched.at[index]
            begin, middle, end = self.begin.at[block], self.middle.at[block], self.end.at[block]
            if block == 0 or middle - begin <= end - middle:
                self.begin.at[block] = end = middle
            else:
                self.end.at[block] = begin = middle
            self.middle.at[block] = self.begin.at[block]
            if begin < end:
                for place in range(begin, end):
                    self.block_of.at[self.states.at[place]] = self.begin.size
                self.begin.push(begin)
                self.middle.push(begin)
                self.end.push(end)
        self.touched.size = 0
        return 0
