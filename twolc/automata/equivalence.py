"""Which states of a dense automaton are equivalent: Moore's algorithm, and failing that Hopcroft's.

States begin in two blocks, final and not. A round splits every block by where its states' rows
lead, and rounds go on until the states of each block lead to the same blocks. Two shortcuts make
that two to five times as fast on real rules as Hopcroft's algorithm, with no list of arcs to build:

- A state that is alone in its block is never read again.
- A round compares hash codes of rows. Rows with different codes do differ, so no split is
  wrong. A split may be missed, so the test that ends the rounds compares the rows themselves.

A chain of n states needs n rounds, though. When rounds have cost about what Hopcroft's algorithm
would, the job is handed to it.
"""

from __future__ import annotations

import cython

from twolc import limits
from twolc.automata.dfa import DEAD, START, Dfa
from twolc.automata.graph import Graph
from twolc.automata.partition import equivalent_states
from twolc.automata.store import Ints, Pairs, ints_of

if not cython.compiled:
    from twolc.automata.store import pointer

_DEAD = cython.declare(cython.int, DEAD)
_START = cython.declare(cython.int, START)
_MOST_READINGS = cython.declare(cython.int, 24)
"""How many times over the rounds may read the table. Real rules take about five."""
_LARGE = cython.declare(cython.int, 1000)
"""With this many states to read, a round is long enough to let Ctrl-C in before it."""


def blocks_of(dfa: Dfa, columns: Ints) -> Ints:
    """The block of each state, a number below that of the states. Only `columns` count."""
    blocks: _Blocks = _Blocks(dfa, columns)
    rows_left: cython.longlong = len(dfa.finals) * _MOST_READINGS
    while not blocks.are_stable():
        rows_left -= blocks.unsettled.size
        if rows_left < 0:
            return equivalent_states(_incoming(dfa, columns))
        if blocks.unsettled.size > _LARGE:
            limits.checkpoint()
        blocks.split()
    return blocks.leaders


@cython.final
@cython.cclass
class _Blocks:
    """A block is named by its leader, which is its lowest state."""

    table: Ints
    width: cython.int
    columns: Ints
    weights: Ints  # for each of `columns`, its factor in the hash code of a row
    leaders: Ints  # for each state
    unsettled: Ints  # the states that may share their block with another, in order

    def __init__(self, dfa: Dfa, columns: Ints) -> None:
        self.table = ints_of(dfa.table)
        self.width = dfa.width
        self.columns = columns
        self.weights = _weights(columns.size)
        finals: cython.p_int = pointer(dfa.finals)
        self.leaders = Ints(len(dfa.finals), _DEAD)
        self.unsettled = Ints(len(dfa.finals))
        first_final: cython.int = _DEAD
        for state in range(self.leaders.size):
            self.unsettled.at[state] = state
            if finals[state]:
                if first_final == _DEAD:
                    first_final = state
                self.leaders.at[state] = first_final

    @cython.cfunc
    @cython.exceptval(check=False)
    def are_stable(self) -> cython.bint:
        """Whether every state's row leads to the same blocks as its leader's.

        The states found last tend to be told apart last, so beginning there fails soonest.
        """
        table, columns, leaders = self.table.at, self.columns.at, self.leaders.at
        for index in range(self.unsettled.size - 1, -1, -1):
            state = self.unsettled.at[index]
            row = state * self.width
            leaders_row = leaders[state] * self.width
            if row != leaders_row:
                for place in range(self.columns.size):
                    column = columns[place]
                    if leaders[table[row + column]] != leaders[table[leaders_row + column]]:
                        return False
        return True

    @cython.cfunc
    def split(self) -> cython.int:
        """One round. The states with one leader and one hash code are a group: a new block."""
        groups: Pairs = Pairs()
        group_of: Ints = Ints(self.unsettled.size)  # in the order of `unsettled`
        firsts: Ints = Ints(self.unsettled.size)  # for each group
        sizes: Ints = Ints(self.unsettled.size)  # for each group
        for index in range(self.unsettled.size):
            state = self.unsettled.at[index]
            group = groups.number(self.leaders.at[state], self.row_code(state))
            group_of.at[index] = group
            if sizes.at[group] == 0:
                firsts.at[group] = state
            sizes.at[group] += 1

        kept: cython.int = 0
        for index in range(self.unsettled.size):
            state = self.unsettled.at[index]
            group = group_of.at[index]
            self.leaders.at[state] = firsts.at[group]
            if sizes.at[group] > 1:
                self.unsettled.at[kept] = state
                kept += 1
        self.unsettled.size = kept
        return 0

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def row_code(self, state: cython.int) -> cython.int:
        """A weighted sum of the blocks that the row leads to: no term waits for the one before."""
        table, columns, leaders = self.table.at, self.columns.at, self.leaders.at
        row = state * self.width
        total: cython.uint = 0
        for place in range(self.columns.size):
            leader: cython.uint = leaders[table[row + columns[place]]]
            total += leader * self.weights.at[place]
        low_31_bits: cython.uint = 0x7FFFFFFF
        return total & low_31_bits


@cython.cfunc
def _weights(count: cython.int) -> Ints:
    """Odd numbers that look random, from Lehmer's generator."""
    multiplier: cython.longlong = 48271
    modulus: cython.longlong = 0x7FFFFFFF
    weights: Ints = Ints(count)
    random: cython.longlong = multiplier
    for place in range(count):
        random = random * multiplier % modulus
        weights.at[place] = random | 1
    return weights


@cython.cfunc
def _incoming(dfa: Dfa, columns: Ints) -> Graph:
    """The arcs into each state but the dead one, labelled by their column (a counting sort)."""
    table: cython.p_int = pointer(dfa.table)
    width: cython.int = dfa.width
    states: cython.int = len(dfa.finals)
    arc_size: cython.int = 2  # a label and a source

    room: Ints = Ints(states)
    for state in range(_START, states):
        for place in range(columns.size):
            target = table[state * width + columns.at[place]]
            if target != _DEAD:
                room.at[target] += arc_size
    starts: Ints = Ints(states + 1)
    for state in range(states):
        starts.at[state + 1] = starts.at[state] + room.at[state]

    arcs: Ints = Ints(starts.at[states])
    for state in range(_START, states):
        for place in range(columns.size):
            target = table[state * width + columns.at[place]]
            if target != _DEAD:
                room.at[target] -= arc_size
                arc = starts.at[target] + room.at[target]
                arcs.at[arc] = columns.at[place]
                arcs.at[arc + 1] = state
    return Graph(starts, arcs, ints_of(dfa.finals))
