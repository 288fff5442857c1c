"""A graph run beside a deterministic partner, lazily.

This runs a lexicon beside its rules, and makes every other product too. A state of the product is
a state of the *source* graph, called a place, with a state of the partner, and only those that are
reached ever exist. A table of *moves* says, for each label of the source, which labels the partner
may take with it and what label results. One table makes this a composition, another an
intersection, a third a difference.
"""

from __future__ import annotations

from array import array
from collections.abc import Sequence
from typing import Any

import cython

from twolc.automata.dfa import DEAD, START, Dfa
from twolc.automata.graph import Arcs
from twolc.automata.store import Ints, Pairs, Sequences, ints_of
from twolc.transducers.outlook import Outlook

UNSEEN = -1
"""In place of the partner's label in a move: the partner stays where it is."""

Move = tuple[int, int]
"""The partner's label, and the label of the product."""

_UNSEEN = cython.declare(cython.int, UNSEEN)
_DEAD = cython.declare(cython.int, DEAD)
_REJECTED = cython.declare(cython.int, -2)
"""In place of a state of the partner. To compiled code, -1 would mean an exception."""
_UNEXPANDED = cython.declare(cython.int, -1)
_BEYOND = cython.declare(cython.int, 0x3FFFFFFF)
"""The state of a complement once the string has left the automaton. No real state is so high."""
_SINK = cython.declare(cython.int, 1)
"""The number that `Complement` gives to `_BEYOND`, since its states must have no gaps."""


@cython.cclass
class Partner:
    """A deterministic automaton whose start is state 0."""

    @cython.cfunc
    def step(self, state: cython.int, label: cython.int) -> cython.int:
        """The next state, or `_REJECTED`."""
        raise NotImplementedError

    @cython.cfunc
    def is_final(self, state: cython.int) -> cython.bint:
        raise NotImplementedError

    @cython.cfunc
    def may_finish(self, state: cython.int, place: cython.int) -> cython.bint:
        """False only if nothing that can follow `place` in the source is accepted from `state`."""
        return True


@cython.final
@cython.cclass
class Single(Partner):
    """One graph, or its complement. Its arcs must come in order of label, as from `Subsets`.

    The graph may be lazy. Each state is expanded once, when it is first needed.
    """

    graph: Arcs
    complemented: cython.bint
    arcs: Ints
    begins: Ints  # where the `arcs` of each state begin
    ends: Ints
    finals: Ints

    def __init__(self, graph: Arcs, complemented: bool = False) -> None:
        self.graph = graph
        self.complemented = complemented
        self.arcs, self.begins, self.ends, self.finals = Ints(), Ints(), Ints(), Ints()
        self._make_room()

    @cython.cfunc
    def step(self, state: cython.int, label: cython.int) -> cython.int:
        if state == _BEYOND:
            return _BEYOND
        if self.begins.at[state] == _UNEXPANDED:
            self._expand(state)
        low, high = self.begins.at[state], self.ends.at[state]
        while low < high:
            middle = low + (high - low) // 4 * 2  # half way, in whole arcs
            if self.arcs.at[middle] == label:
                return self.arcs.at[middle + 1]
            if self.arcs.at[middle] < label:
                low = middle + 2
            else:
                high = middle
        return _BEYOND if self.complemented else _REJECTED

    @cython.cfunc
    def is_final(self, state: cython.int) -> cython.bint:
        if state == _BEYOND:
            return True
        if self.begins.at[state] == _UNEXPANDED:
            self._expand(state)
        return self.finals.at[state] != self.complemented

    @cython.cfunc
    def _expand(self, state: cython.int) -> cython.int:
        begin = self.arcs.size
        final = self.graph.expand(state, self.arcs)
        self._make_room()
        self.begins.at[state], self.ends.at[state] = begin, self.arcs.size
        self.finals.at[state] = final
        return 0

    @cython.cfunc
    def _make_room(self) -> cython.int:
        self.begins.pad(self.graph.count, _UNEXPANDED)
        self.ends.pad(self.graph.count, 0)
        return self.finals.pad(self.graph.count, 0)


@cython.final
@cython.cclass
class Complement(Arcs):
    """The strings of the labels 1 to `labels` that a graph, as from `Subsets`, rejects.

    Every state has an arc for every label, so a product does better to step through `partner`.
    The graph's own states other than the start are one higher here, to make room for `_SINK`.
    """

    partner = cython.declare(Single, visibility="readonly")
    labels: cython.int

    def __init__(self, graph: Arcs, labels: cython.int) -> None:
        self.partner = Single(graph, complemented=True)
        self.labels = labels
        self.count = graph.count + 1

    @cython.cfunc
    @cython.exceptval(-1, check=False)
    def expand(self, state: cython.int, found: Ints) -> cython.int:
        own: cython.int = _BEYOND
        if state != _SINK:
            own = state - 1 if state > _SINK else state
        for label in range(1, self.labels + 1):
            target = self.partner.step(own, label)
            found.push(label)
            if target == _BEYOND:
                found.push(_SINK)
            else:
                found.push(target + 1 if target >= _SINK else target)
        self.count = self.partner.graph.count + 1
        return 1 if self.partner.is_final(own) else 0


@cython.final
@cython.cclass
class Parallel(Partner):
    """Automata over `labels` labels, run side by side. A state is a state of each.

    Each step is worked out once. The intersection of the automata on their own, which is often
    vast, is never made.

    `study` gives the `Outlook` of the source. It is called once `patience` steps have been worked
    out without it.
    """

    size: cython.int
    table: Ints  # the automata's tables, end to end
    finals: Ints  # and their final marks
    widths: Ints  # of each automaton's table
    first_finals: Ints  # where each automaton's marks begin in `finals`
    cells: Ints  # for each label and automaton, the place in `table` of its column in row 0
    study: Any
    patience: cython.longlong
    has_outlook: cython.bint
    outlook: Outlook
    states: Sequences
    steps: Pairs  # of a state and a label
    targets: Ints  # of each step
    moved: Ints  # the state that is being made

    def __init__(
        self,
        automata: Sequence[Dfa],
        labels: cython.int,
        study: Any = None,
        patience: cython.longlong = 0,
    ) -> None:
        self.size = len(automata)
        self.study, self.patience, self.has_outlook = study, patience, False
        self.cells, self.widths, self.first_finals = Ints(labels * self.size), Ints(), Ints()
        table, finals = array("i"), array("i")
        for index, dfa in enumerate(automata):
            for label in range(labels):
                self.cells.at[label * self.size + index] = len(table) + dfa.columns[label]
            self.widths.push(dfa.width)
            self.first_finals.push(len(finals))
            table += dfa.table
            finals += dfa.finals
        self.table, self.finals = ints_of(table), ints_of(finals)
        self.states, self.steps, self.targets = Sequences("build_states"), Pairs(), Ints()
        self.moved = Ints(self.size, START)
        self.states.number(self.moved)

    @cython.cfunc
    def step(self, state: cython.int, label: cython.int) -> cython.int:
        step = self.steps.find(state, label)
        if step >= 0:
            return self.targets.at[step]
        # A limit or Ctrl-C may strike in either numbering, so the step is noted last.
        target = self._step_each(state, label)
        self.targets.push(target)
        self.steps.number(state, label)
        return target

    @cython.cfunc
    @cython.inline
    def _step_each(self, state: cython.int, label: cython.int) -> cython.int:
        for index in range(self.size):
            row = self.states.items.at[state * self.size + index] * self.widths.at[index]
            self.moved.at[index] = self.table.at[row + self.cells.at[label * self.size + index]]
            if self.moved.at[index] == _DEAD:
                return _REJECTED
        return self.states.number(self.moved)

    @cython.cfunc
    def is_final(self, state: cython.int) -> cython.bint:
        for index in range(self.size):
            own = self.states.items.at[state * self.size + index]
            if not self.finals.at[self.first_finals.at[index] + own]:
                return False
        return True

    @cython.cfunc
    def may_finish(self, state: cython.int, place: cython.int) -> cython.bint:
        if not self.has_outlook:
            if self.targets.size < self.patience or self.study is None:
                return True
            self.outlook = self.study()
            self.has_outlook = True
        return self.outlook.allows(place, self.states.items, state * self.size)


@cython.final
@cython.cclass
class Product(Arcs):
    """`moves[n]` go with label n of the source. `insertions` are taken by the partner alone.

    Where an insertion and an unseen move meet, either could come first, and one order must be
    chosen so that no path is made twice. `insertions_first` chooses it. A state is *late* once a
    move of the kind that comes second has been made, and then none of the kind that comes first
    may follow until both machines have moved.

    A state is numbered as the pair (source's state, 2 * partner's state + whether it is late).
    """

    source: Arcs
    partner: Partner
    starts: Ints  # where the `moves` of each label begin; the insertions count as one more label
    moves: Ints  # two integers each, as in `Move`
    insertions: cython.int  # that label
    insertions_first: cython.bint
    can_be_late: cython.bint
    states: Pairs
    arcs: Ints

    def __init__(
        self,
        source: Arcs,
        partner: Partner,
        moves: Sequence[Sequence[Move]],
        insertions: Sequence[Move] = (),
        insertions_first: bool = False,
    ) -> None:
        self.source, self.partner = source, partner
        self.starts, self.moves = Ints(1), Ints()
        for each in *moves, insertions:
            for own, result in each:
                self.moves.push(own)
                self.moves.push(result)
            self.starts.push(self.moves.size)
        self.insertions = len(moves)
        self.insertions_first = insertions_first
        self.can_be_late = len(insertions) > 0
        self.states, self.arcs = Pairs("build_states"), Ints()
        self.count = self.states.number(0, 0) + 1

    @cython.cfunc
    @cython.exceptval(-1, check=False)
    def expand(self, state: cython.int, found: Ints) -> cython.int:
        place = self.states.left(state)
        before = self.states.right(state) // 2
        is_late: cython.bint = self.states.right(state) % 2
        self.arcs.size = 0
        final = self.source.expand(place, self.arcs) and self.partner.is_final(before)
        if self.can_be_late and not (is_late and self.insertions_first):
            self.arcs.push(self.insertions)  # as if the source had a loop with that label
            self.arcs.push(place)
        for arc in range(0, self.arcs.size, 2):
            label, target = self.arcs.at[arc], self.arcs.at[arc + 1]
            for move in range(self.starts.at[label], self.starts.at[label + 1], 2):
                own = self.moves.at[move]
                becomes_late: cython.int = 0
                if own != _UNSEEN:
                    after = self.partner.step(before, own)
                    becomes_late = label == self.insertions and not self.insertions_first
                elif self.insertions_first or not is_late:
                    after = before
                    becomes_late = self.insertions_first and self.can_be_late
                else:
                    after = _REJECTED
                if after != _REJECTED:
                    self._add(found, self.moves.at[move + 1], target, after, becomes_late)
        self.count = self.states.count
        return 1 if final else 0

    @cython.cfunc
    @cython.inline
    def _add(
        self, found: Ints, label: cython.int, place: cython.int, state: cython.int, late: cython.int
    ) -> cython.int:
        target = self.states.find(place, 2 * state + late)
        if target < 0:
            if not self.partner.may_finish(state, place):
                return 0
            target = self.states.number(place, 2 * state + late)
        found.push(label)
        return found.push(target)
