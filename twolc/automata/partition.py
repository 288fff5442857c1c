"""Which states of a deterministic automaton are equivalent: Hopcroft's algorithm.

The states are kept in blocks, and two states are put in different blocks only when some string
tells them apart. They begin in two: final and not. Then a block B takes a turn as a splitter.
For each label a, every block is split into the states whose a-arc leads into B, and the rest:

    before:  {1 2 3 4}     1 -a-> B    2 -a-> B    3 -a-> elsewhere    4 has no a-arc
    after:   {1 2} {3 4}

When no block is waiting for a turn, the states of each block are equivalent.

Once a whole block has been a splitter, splitting by one of its halves has the same effect as
splitting by the other. So only the smaller half of a split gets a new number and a turn, and the
larger keeps the old number, with the turn that it may be waiting for. A state is then in at most
log n splitters, which makes the time m log n for m arcs.

For the same reason one of the first two blocks needs no turn. That is block 0, which begins with
the states that are not final, and ends with the *dead* ones, from which nothing is accepted. A
missing arc counts as leading there. Block 0 keeps its number at every split and is never a
splitter, so no arc into a dead state is ever needed.
"""

from __future__ import annotations

import cython

from twolc import limits
from twolc.automata.graph import Graph
from twolc.automata.store import Ints

_DEAD_BLOCK = cython.declare(cython.int, 0)
_NONE = cython.declare(cython.int, -1)
_WORK_BETWEEN_CHECKPOINTS = cython.declare(cython.int, 100_000)
"""Ctrl-C is let in after about this many arcs and turns."""


def equivalent_states(into: Graph) -> Ints:
    """The block of each state. `into` has each state's incoming arcs, as label and source.

    Block 0 may be empty, so there can be one block more than there are states.
    """
    blocks: _Partition = _Partition(into.count)
    for state in range(into.count):
        if into.finals.at[state]:
            blocks.mark(state)
    blocks.split()

    arrivals: _Arrivals = _Arrivals(into)
    work: cython.longlong = 0
    while blocks.waiting.size:
        splitter = blocks.waiting.pop()
        arrivals.gather(blocks.states, blocks.begin.at[splitter], blocks.end.at[splitter])
        for index in range(arrivals.labels.size):
            arc = arrivals.newest.at[arrivals.labels.at[index]]
            while arc != _NONE:
                blocks.mark(arrivals.sources.at[arc])
                arc = arrivals.older.at[arc]
            blocks.split()

        work += arrivals.sources.size + 1
        if work > _WORK_BETWEEN_CHECKPOINTS:
            limits.checkpoint()
            work = 0
    return blocks.block_of


@cython.final
@cython.cclass
class _Partition:
    """The blocks, as stretches of one list of states. Marking a state swaps it to the front:

        states:  ... | marked | not marked | ...
                     begin    middle       end

    So a split costs only as much as its marks did, however large the block is.
    """

    states: Ints
    place_of: Ints  # for each state, its index in `states`
    block_of: Ints  # for each state
    begin: Ints  # for each block
    middle: Ints  # for each block
    end: Ints  # for each block
    touched: Ints  # the blocks with a marked state
    waiting: Ints  # the blocks that are yet to have their turn, a stack

    def __init__(self, count: cython.int) -> None:
        self.states = Ints(count)
        self.place_of = Ints(count)
        for state in range(count):
            self.states.at[state] = state
            self.place_of.at[state] = state
        self.block_of = Ints(count, _DEAD_BLOCK)
        self.begin = Ints(1, 0)
        self.middle = Ints(1, 0)
        self.end = Ints(1, count)
        self.touched = Ints()
        self.waiting = Ints()

    @cython.cfunc
    @cython.inline
    @cython.exceptval(-1, check=False)
    def mark(self, state: cython.int) -> cython.int:
        """Note that a state goes with the marked part of its block at the next `split`.

        No state is marked twice between splits, since it has one arc for a label at most.
        """
        block = self.block_of.at[state]
        middle = self.middle.at[block]
        if middle == self.begin.at[block]:  # It is the block's first mark.
            # A state that is alone cannot be split off, except from the missing states of block 0.
            if middle + 1 == self.end.at[block] and block != _DEAD_BLOCK:
                return 0
            self.touched.push(block)
        place = self.place_of.at[state]
        displaced = self.states.at[middle]
        self.states.at[place] = displaced
        self.place_of.at[displaced] = place
        self.states.at[middle] = state
        self.place_of.at[state] = middle
        self.middle.at[block] = middle + 1
        return 0

    @cython.cfunc
    @cython.exceptval(-1, check=False)
    def split(self) -> cython.int:
        """Part the marked states from the rest of their blocks, and clear the marks."""
        for index in range(self.touched.size):
            block = self.touched.at[index]
            begin, middle, end = self.begin.at[block], self.middle.at[block], self.end.at[block]
            # A marked state is not dead, so it leaves block 0 even if it is with the larger half.
            if block == _DEAD_BLOCK or middle - begin <= end - middle:
                self.begin.at[block] = middle
                self.add_block(begin, middle)
            elif middle < end:  # Otherwise all are marked, and the block stays whole.
                self.end.at[block] = middle
                self.add_block(middle, end)
            self.middle.at[block] = self.begin.at[block]
        self.touched.size = 0
        return 0

    @cython.cfunc
    @cython.exceptval(-1, check=False)
    def add_block(self, begin: cython.int, end: cython.int) -> cython.int:
        """Make `states[begin:end]` a new block, which waits for its turn."""
        block = self.begin.size
        for place in range(begin, end):
            self.block_of.at[self.states.at[place]] = block
        self.begin.push(begin)
        self.middle.push(begin)
        self.end.push(end)
        return self.waiting.push(block)


@cython.final
@cython.cclass
class _Arrivals:
    """The arcs into one splitter, by label.

    Those of a label form a list, from its `newest` arc through `older` ones to `_NONE`. Threading
    lists takes one pass over the arcs, where sorting them would take several.
    """

    into: Graph
    labels: Ints  # those that some arc has
    newest: Ints  # for each label
    older: Ints  # for each arc
    sources: Ints  # for each arc

    def __init__(self, into: Graph) -> None:
        self.into = into
        self.labels = Ints()
        self.newest = Ints()
        self.older = Ints()
        self.sources = Ints()

    @cython.cfunc
    @cython.exceptval(-1, check=False)
    def gather(self, states: Ints, begin: cython.int, end: cython.int) -> cython.int:
        """Forget the last splitter's arcs, and list those into `states[begin:end]`."""
        for index in range(self.labels.size):
            self.newest.at[self.labels.at[index]] = _NONE
        self.labels.size = 0
        starts, arcs = self.into.starts.at, self.into.arcs.at
        count: cython.int = 0
        for place in range(begin, end):
            state = states.at[place]
            needed = count + (starts[state + 1] - starts[state]) // 2
            if needed > self.sources.capacity:  # Tested here, it spares two calls for each arc.
                self.sources.reserve(needed)
                self.older.reserve(self.sources.capacity)
            for index in range(starts[state], starts[state + 1], 2):
                label, source = arcs[index], arcs[index + 1]
                if label >= self.newest.size:
                    self.newest.pad(label + 1, _NONE)
                if self.newest.at[label] == _NONE:
                    self.labels.push(label)
                self.sources.at[count] = source
                self.older.at[count] = self.newest.at[label]
                self.newest.at[label] = count
                count += 1
        self.sources.size = self.older.size = count
        return 0
