"""The subset construction, on automata that are joined by empty moves.

Concatenation, iteration and insertion all lay some DFAs side by side, link a few of their
states, and determinise. Two things keep the subsets few: a state that only passes on through
links is left out of them, and a subset that holds an accept-everything state is that state alone.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import cython

from twolc import limits
from twolc.automata.dense import joint_columns
from twolc.automata.dfa import Dfa
from twolc.automata.store import Ints, Sequences

if not cython.compiled:
    from twolc.automata.store import pointer

_IDLE = cython.declare(cython.int, 0)
_ACTIVE = cython.declare(cython.int, 1)
_UNIVERSAL = cython.declare(cython.int, 2)


@cython.final
@cython.cclass
class Nfa:
    """Copies of `parts` over their first `symbols` symbols, with no link or final state yet.

    The states of all parts are numbered in one run, each part's dead state included.
    """

    offsets: list[int]
    classes: Any
    width: cython.int
    table: Ints
    finals: Ints
    kinds: Ints
    last_link: Ints
    links: Ints  # target, and the same state's link before this one
    seen: Ints
    stamp: cython.int
    pending: Ints
    subset: Ints

    def __init__(self, parts: Sequence[Dfa], symbols: int) -> None:
        self.classes, firsts = joint_columns(list({id(p): p for p in parts}.values()), symbols)
        self.width = len(firsts)
        self.offsets = []
        self.table = Ints()
        self.finals = Ints()
        if sum([len(part.finals) for part in parts]) > 4 * limits.current().rule_states:
            raise limits.TooLarge("rule_states")
        wanted: cython.p_int = pointer(firsts)
        for part in parts:
            offset = self.finals.size
            self.offsets.append(offset)
            self.finals.pad(offset + len(part.finals), 0)
            table: cython.p_int = pointer(part.table)
            columns: cython.p_int = pointer(part.columns)
            width: cython.int = part.width
            for state in range(self.finals.size - offset):
                for column in range(self.width):
                    target = table[state * width + columns[wanted[column]]]
                    self.table.push(target + offset if target else 0)
        self.last_link = Ints(self.finals.size, -1)
        self.links = Ints()
        self.seen = Ints(self.finals.size)
        self.stamp = 0
        self.pending = Ints()
        self.subset = Ints()

    def state(self, part: int, state: int) -> int:
        """The number here of a state of a part."""
        return self.offsets[part] + state

    def link(self, source: cython.int, target: cython.int) -> None:
        self.links.push(target)
        self.links.push(self.last_link.at[source])
        self.last_link.at[source] = self.links.size - 2

    def accept(self, state: cython.int) -> None:
        self.finals.at[state] = 1

    def determinize(self, starts: Sequence[int]) -> Dfa:
        """The automaton of subsets. Not minimised."""
        self._classify_states()
        width = self.width
        subsets: Sequences = Sequences("rule_states", width // 64 + 1)
        subsets.number(self.subset)
        for start in starts:
            self.pending.push(start)
        self._close()
        if subsets.number(self.subset) == 0:
            return Dfa.from_rows(self.classes, [[0] * width], [0])
        table: Ints = Ints(width)
        finals: Ints = Ints(1)
        while finals.size < subsets.count:
            begin = subsets.starts.at[finals.size]
            end = subsets.starts.at[finals.size + 1]
            final: cython.int = 0
            for index in range(begin, end):
                final |= self.finals.at[subsets.items.at[index]]
            finals.push(final)
            if (end - begin) * width > 10_000:
                limits.checkpoint()
            for column in range(width):
                for index in range(begin, end):
                    target = self.table.at[subsets.items.at[index] * width + column]
                    if target:
                        self.pending.push(target)
                self._close()
                table.push(subsets.number(self.subset))
        return Dfa(self.classes, table.to_array(), finals.to_array())

    @cython.cfunc
    def _classify_states(self) -> cython.int:
        self.kinds = Ints(self.finals.size)
        for state in range(self.finals.size):
            moves: cython.int = 0
            loops: cython.int = 0
            for column in range(self.width):
                target = self.table.at[state * self.width + column]
                moves += target != 0
                loops += target == state
            if self.finals.at[state] and loops == self.width:
                self.kinds.at[state] = _UNIVERSAL
            else:
                self.kinds.at[state] = _ACTIVE if moves or self.finals.at[state] else _IDLE
        return 0

    @cython.cfunc
    def _close(self) -> cython.int:
        """Move the `pending` states, and all that links reach from them, into `subset`."""
        self.stamp += 1
        self.subset.size = 0
        while self.pending.size:
            self.pending.size -= 1
            state = self.pending.at[self.pending.size]
            if self.seen.at[state] == self.stamp:
                continue
            self.seen.at[state] = self.stamp
            if self.kinds.at[state] == _UNIVERSAL:
                self.subset.size = self.pending.size = 0
                return self.subset.push(state)
            if self.kinds.at[state] == _ACTIVE:
                self.subset.push(state)
            link = self.last_link.at[state]
            while link >= 0:
                self.pending.push(self.links.at[link])
                link = self.links.at[link + 1]
        self.subset.sort(0)
        return 0
