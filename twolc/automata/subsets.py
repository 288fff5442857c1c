"""The subset construction, on automata that are joined by empty moves, or links.

Concatenation, iteration and insertion all lay some DFAs side by side, link a few of their
states, and determinise. Two things keep the subsets few: a state that only passes on through
links is left out of them, and a subset that holds an accept-everything state is that state alone.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import cython

from twolc import limits
from twolc.automata.dense import joint_columns, state_weight
from twolc.automata.dfa import DEAD, Dfa
from twolc.automata.store import Ints, Sequences, ints_of

if not cython.compiled:
    from twolc.automata.dense import copy_rows

_DEAD = cython.declare(cython.int, DEAD)
_NONE = cython.declare(cython.int, -1)

# The kinds of state.
_IDLE = cython.declare(cython.int, 0)
"""Not final, and with no arc: only its links matter."""
_ACTIVE = cython.declare(cython.int, 1)
_UNIVERSAL = cython.declare(cython.int, 2)
"""Final, and every symbol leads back to it."""

_PARTS_PER_LIMIT = 4
"""The parts together may have this many times the states that one automaton may."""
_LONG_ROW = cython.declare(cython.int, 10_000)
"""Ctrl-C is let in before a subset whose row takes this many cells to work out."""


@cython.final
@cython.cclass
class Nfa:
    """Copies of `parts` over their first `symbols` symbols, with no link or final state yet.

    The states of all parts are numbered in one run, each part's dead state included. The first
    part's states keep their numbers, and every arc to a dead state leads to that part's.
    """

    parts: Any
    offsets: list[int]  # for each part, what is added to its states
    classes: Any  # for each symbol, its column
    width: cython.int
    table: Ints
    finals: Ints
    kinds: Ints

    # The links from one state form a list, which runs from its newest link to `_NONE`.
    newest_link: Ints  # for each state
    older_link: Ints  # for each link
    link_target: Ints  # for each link

    subsets: Sequences  # the states of the result; the empty subset is the dead one
    reached_from: Ints  # for each state, the subset that it gives by itself, or `_NONE`
    pending: Ints  # states to be put in the next subset
    subset: Ints
    seen: Ints  # for each state, the last `stamp` under which it was met
    stamp: cython.int

    def __init__(self, parts: Sequence[Dfa], symbols: int) -> None:
        distinct = {id(part): part for part in parts}
        self.classes, firsts = joint_columns(list(distinct.values()), symbols)
        self.width = len(firsts)
        self.parts = parts
        self.offsets = []
        states = 0
        for part in parts:
            self.offsets.append(states)
            states += len(part.finals)
        if states > _PARTS_PER_LIMIT * limits.current().rule_states:
            raise limits.TooLarge("rule_states")
        self.table = Ints(states * self.width, _DEAD)
        for part, offset in zip(parts, self.offsets, strict=True):
            copy_rows(part, firsts, self.table, self.width, offset)
        self.finals = Ints(states)
        self.newest_link = Ints(states, _NONE)
        self.older_link = Ints()
        self.link_target = Ints()

    def state(self, part: int, state: int) -> int:
        """The number here of a state of a part."""
        return self.offsets[part] + state

    @cython.ccall
    def link(self, source: cython.int, target: cython.int) -> cython.int:
        self.older_link.push(self.newest_link.at[source])
        self.newest_link.at[source] = self.link_target.size
        return self.link_target.push(target)

    def accept(self, state: cython.int) -> None:
        self.finals.at[state] = 1

    def link_finals(self, part: int, target: cython.int) -> None:
        """Link each state that is final in a part's own automaton to `target`."""
        states: Ints = self._finals_of(part)
        for index in range(states.size):
            self.link(states.at[index], target)

    def accept_finals(self, part: int) -> None:
        """Accept each state that is final in a part's own automaton."""
        states: Ints = self._finals_of(part)
        for index in range(states.size):
            self.finals.at[states.at[index]] = 1

    @cython.cfunc
    def _finals_of(self, part: int) -> Ints:
        own: Ints = ints_of(self.parts[part].finals)
        offset: cython.int = self.offsets[part]
        states: Ints = Ints()
        for state in range(own.size):
            if own.at[state]:
                states.push(offset + state)
        return states

    def determinize(self, starts: Sequence[int]) -> Dfa:
        """The automaton of subsets. Not minimised."""
        self._classify_states()
        self.reached_from = Ints(self.finals.size, _NONE)
        self.seen = Ints(self.finals.size)
        self.stamp = 0
        self.pending = Ints()
        self.subset = Ints()
        self.subsets = Sequences("rule_states", state_weight(self.width))
        self.subsets.number(self.subset)
        for start in starts:
            self.pending.push(start)
        if self._number_pending() == _DEAD:
            return Dfa.from_rows(self.classes, [[DEAD] * self.width], [0])

        table: Ints = Ints(self.width, _DEAD)
        finals: Ints = Ints(1)
        while finals.size < self.subsets.count:
            begin = self.subsets.starts.at[finals.size]
            end = self.subsets.starts.at[finals.size + 1]
            is_final: cython.int = 0
            for index in range(begin, end):
                is_final |= self.finals.at[self.subsets.items.at[index]]
            finals.push(is_final)
            if (end - begin) * self.width > _LONG_ROW:
                limits.checkpoint()
            row = table.size
            table.pad(row + self.width, _DEAD)
            for column in range(self.width):
                table.at[row + column] = self._step(begin, end, column)
        return Dfa(self.classes, table.to_array(), finals.to_array())

    @cython.cfunc
    def _classify_states(self) -> cython.int:
        self.kinds = Ints(self.finals.size, _IDLE)
        for state in range(self.finals.size):
            arcs: cython.int = 0
            loops: cython.int = 0
            for column in range(self.width):
                target = self.table.at[state * self.width + column]
                arcs += 1 if target != _DEAD else 0
                loops += 1 if target == state else 0
            if self.finals.at[state] and loops == self.width:
                self.kinds.at[state] = _UNIVERSAL
            elif self.finals.at[state] or arcs:
                self.kinds.at[state] = _ACTIVE
        return 0

    @cython.cfunc
    @cython.inline
    @cython.exceptval(-1, check=False)
    def _step(self, begin: cython.int, end: cython.int, column: cython.int) -> cython.int:
        """Where a column leads from the subset that is `subsets.items[begin:end]`.

        In most cells just one member has an arc. What its target gives is remembered, which
        spares following links, sorting and hashing.
        """
        if self.pending.capacity < end - begin:
            self.pending.reserve(end - begin)
        targets = self.pending.at
        count: cython.int = 0
        for index in range(begin, end):
            target = self.table.at[self.subsets.items.at[index] * self.width + column]
            if target != _DEAD:
                targets[count] = target
                count += 1
        if count == 0:
            return _DEAD
        first = targets[0]
        if count == 1 and self.reached_from.at[first] != _NONE:
            return self.reached_from.at[first]
        self.pending.size = count
        number = self._number_pending()
        if count == 1:
            self.reached_from.at[first] = number
        return number

    @cython.cfunc
    @cython.exceptval(-1, check=False)
    def _number_pending(self) -> cython.int:
        """Empty `pending`, and number the subset of its states and all that their links reach."""
        self.stamp += 1
        self.subset.size = 0
        while self.pending.size:
            state = self.pending.pop()
            if self.seen.at[state] == self.stamp:
                continue
            self.seen.at[state] = self.stamp
            if self.kinds.at[state] == _UNIVERSAL:
                self.pending.size = 0
                self.subset.size = 0
                self.subset.push(state)
                break
            if self.kinds.at[state] == _ACTIVE:
                self.subset.push(state)
            link = self.newest_link.at[state]
            while link != _NONE:
                self.pending.push(self.link_target.at[link])
                link = self.older_link.at[link]
        self.subset.sort(0)
        return self.subsets.number(self.subset)
