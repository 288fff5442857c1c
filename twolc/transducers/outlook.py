"""What each rule can still hope for at each place in a lexicon.

Composing a lexicon with rules goes from left to right, so a rule with a right context makes it
guess. With `k:0 <=> _ V C`, it tries both k:k and k:0 at every k, and learns only later which was
wrong. The guesses of different rules multiply. So we first find, for each rule and each *place*,
which here is a state of the lexicon's graph, the rule's *hopes* there: those of its states from
which some way on through the lexicon is accepted. A guess that puts a rule in any other state is
then never made (`Parallel.may_finish` in `product.py`). For Inari Sámi this leaves an eighth of
the states.

A label of the lexicon has several *pairs*, one for each way in which the rules may realise its
lower symbol. An *insertion* is a pair such as 0:e, which takes no arc of the lexicon.

Hopes are found backwards from the ends of words, for one rule at a time:

    at a final place:         the rule's final states
    before an arc to place p: the states from which a pair of the arc's label leads to a hope of p

A place has the hopes of all its arcs, and also the states from which insertions lead to those.
Lexicons have cycles, so the places are swept again until no hopes grow.

Composing in reverse would prune as well, but would guess at left contexts instead, and reversing
a vowel harmony rule can take millions of states.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import cython

from twolc import limits
from twolc.automata.dfa import START, Dfa
from twolc.automata.graph import Graph, incoming, postorder
from twolc.automata.store import Ints, Pairs, Sequences, ints_of

_UNSEEN_MOVE = -1
"""In place of a pair or a column: the rules stay where they are, as for `product.UNSEEN`."""
_START = cython.declare(cython.int, START)
_EMPTY_SET = cython.declare(cython.int, 0)
_NOT_YET_KNOWN = cython.declare(cython.int, -1)
_MOST_WORK = cython.declare(cython.int, 30_000_000)
"""Table cells to read for one rule. Past that all its states are hopes, which only prunes less."""


# A set of states is a run of integers, called words. Each uses only 16 bits, so none is negative.
# State s is bit s % 16 of word s // 16, worked out by a shift and a mask.
_WORD_SHIFT = cython.declare(cython.int, 4)
_BIT_MASK = cython.declare(cython.int, 0b1111)


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _word_of(state: cython.int) -> cython.int:
    return state >> _WORD_SHIFT


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _bit_of(state: cython.int) -> cython.int:
    return 1 << (state & _BIT_MASK)


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _holds(words: cython.p_int, start: cython.int, state: cython.int) -> cython.bint:
    """Whether the state is in the set that begins at `words[start]`."""
    return (words[start + _word_of(state)] & _bit_of(state)) != 0


class Outlook:
    """The hopes of all `automata` at all places of `graph`.

    `pairs[label]` are the pairs of a label of `graph`, or just `_UNSEEN_MOVE` for one that the
    rules do not see, such as a flag. One more item, the last, has the insertions.

        rules   the positions in `automata` of those that are watched; one whose states are all
                final makes no guesses, and is left out
        bits    the words of all their sets of states, end to end
        sets    a table with a column for each of `rules`: where in `bits` its hopes begin
        row_of  for each place, its row in `sets`

    Places with the same hopes for every rule share a row, so the table stays small however large
    the lexicon is.
    """

    def __init__(self, graph: Any, automata: Sequence[Dfa], pairs: list[list[int]]) -> None:
        self.rules = Ints()
        for position, dfa in enumerate(automata):
            if not all(dfa.finals[START:]):
                self.rules.push(position)
        self.bits = Ints()
        self.row_of = Ints(graph.count)

        # Each rule splits the rows: a new row is a pair of an old row and that rule's hopes.
        # All places begin in row 0.
        splits = []
        rows: Pairs = Pairs()
        backward, order = incoming(graph), postorder(graph)
        for rule in range(self.rules.size):
            finder: _HopeFinder = _HopeFinder(automata[self.rules.at[rule]], pairs)
            hopes: Ints = finder.hopes_at_each_place(backward, order)
            rows = Pairs()
            for place in range(hopes.size):
                start = self.bits.size + finder.sets.starts.at[hopes.at[place]]
                self.row_of.at[place] = rows.number(self.row_of.at[place], start)
            splits.append(rows)
            for word in range(finder.sets.items.size):
                self.bits.push(finder.sets.items.at[word])
        self.sets = _table_of(splits, rows.count)

    def allows(self, place: cython.int, states: Ints, start: cython.int) -> cython.bint:
        """Whether every automaton, in `states[start:]`, can accept some way on from `place`."""
        row = self.row_of.at[place] * self.rules.size
        for rule in range(self.rules.size):
            state = states.at[start + self.rules.at[rule]]
            if not _holds(self.bits.at, self.sets.at[row + rule], state):
                return False
        return True


@cython.cfunc
def _table_of(splits: list[Pairs], rows: cython.int) -> Ints:
    """Write out each of the last split's rows, by following it back through the earlier splits."""
    width: cython.int = len(splits)
    table: Ints = Ints(cython.cast(cython.longlong, rows) * width)
    for row in range(rows):
        ancestor = row
        for rule in range(width - 1, -1, -1):
            split: Pairs = splits[rule]
            table.at[row * width + rule] = split.right(ancestor)
            ancestor = split.left(ancestor)
    return table


@cython.final
@cython.cclass
class _HopeFinder:
    """Finds the hopes of one automaton.

    A million places have only a few distinct sets of hopes. So sets are numbered, and each step
    back and each union is worked out once and then looked up. Labels that stand for the same
    columns of the automaton are of one kind, and share their steps.
    """

    table: Ints  # this and the next two are those of the `Dfa`
    finals: Ints
    width: cython.int
    kinds: Ints  # for each label
    kind_count: cython.int
    columns: list[tuple[int, ...]]  # for each kind
    insertions: tuple[int, ...]  # the columns of the pairs that read no label
    sets: Sequences
    draft: Ints  # the words of the set that is being made
    steps_back: Ints  # a row for each set and a column for each kind: the set before
    united: Pairs  # the pairs of sets whose union is known
    unions: Ints  # for each of `united`
    work: cython.longlong  # to be held against `_MOST_WORK`

    def __init__(self, dfa: Dfa, pairs: list[list[int]]) -> None:
        self.table = ints_of(dfa.table)
        self.finals = ints_of(dfa.finals)
        self.width = dfa.width
        kinds: dict[tuple[int, ...], int] = {}
        self.kinds = Ints()
        for own_pairs in pairs:
            self.kinds.push(kinds.setdefault(_columns_of(dfa, own_pairs), len(kinds)))
        self.kind_count = len(kinds)
        self.columns = list(kinds)
        self.insertions = _columns_of(dfa, pairs[-1])
        self.draft = Ints(_word_of(self.finals.size) + 1)
        self.sets = Sequences()
        self.sets.number(self.draft)  # It is empty, and becomes `_EMPTY_SET`.
        self.steps_back = Ints()
        self.united = Pairs()
        self.unions = Ints()
        self.work = 0

    @cython.cfunc
    def hopes_at_each_place(self, backward: Graph, order: Ints) -> Ints:
        """The number of each place's set. `backward` has the arcs into each place.

        `order` has each place after those that it leads to, so only cycles need more sweeps.
        """
        hopes: Ints = Ints(backward.count, _EMPTY_SET)
        has_grown: Ints = Ints(backward.count)  # since the place's hopes were last passed back
        at_end = self._final_states()
        for place in range(backward.count):
            if backward.finals.at[place]:
                hopes.at[place] = at_end
                has_grown.at[place] = True

        any_has_grown: cython.bint = True
        while any_has_grown:
            limits.checkpoint()
            any_has_grown = False
            for index in range(order.size):
                place = order.at[index]
                if not has_grown.at[place]:
                    continue
                has_grown.at[place] = False
                for arc in range(backward.starts.at[place], backward.starts.at[place + 1], 2):
                    label, source = backward.arcs.at[arc], backward.arcs.at[arc + 1]
                    before = self._step_back(hopes.at[place], self.kinds.at[label])
                    wider = self._union(hopes.at[source], before)
                    if wider != hopes.at[source]:
                        hopes.at[source] = wider
                        has_grown.at[source] = True
                        any_has_grown = True
                if self.work > _MOST_WORK:
                    return Ints(backward.count, self._all_states())
        return hopes

    @cython.cfunc
    def _final_states(self) -> cython.int:
        self._clear_draft()
        for state in range(self.finals.size):
            if self.finals.at[state]:
                self.draft.at[_word_of(state)] |= _bit_of(state)
        return self._number_with_insertions()

    @cython.cfunc
    def _all_states(self) -> cython.int:
        for state in range(self.finals.size):
            self.draft.at[_word_of(state)] |= _bit_of(state)
        return self.sets.number(self.draft)

    @cython.cfunc
    @cython.inline
    @cython.exceptval(-1, check=False)
    def _step_back(self, after: cython.int, kind: cython.int) -> cython.int:
        """`_sources` for a kind of label, remembered."""
        cell = after * self.kind_count + kind
        if cell >= self.steps_back.size:
            self.steps_back.pad(cell + 1, _NOT_YET_KNOWN)
        if self.steps_back.at[cell] == _NOT_YET_KNOWN:
            self.steps_back.at[cell] = self._sources(after, self.columns[kind])
        return self.steps_back.at[cell]

    @cython.cfunc
    def _sources(self, after: cython.int, columns: tuple[int, ...]) -> cython.int:
        """The set of the states from which one of the columns leads into the set `after`."""
        if columns == (_UNSEEN_MOVE,):
            return after
        self._clear_draft()
        for column in columns:
            self._add_sources(column, self.sets.items, self.sets.starts.at[after])
        return self._number_with_insertions()

    @cython.cfunc
    @cython.inline
    @cython.exceptval(-1, check=False)
    def _union(self, a: cython.int, b: cython.int) -> cython.int:
        if a == _EMPTY_SET:
            return b
        if b in (_EMPTY_SET, a):
            return a
        both = self.united.number(a, b)
        is_new = both == self.unions.size
        if is_new:
            words = self.sets.items.at
            a_start, b_start = self.sets.starts.at[a], self.sets.starts.at[b]
            for word in range(self.draft.size):
                self.draft.at[word] = words[a_start + word] | words[b_start + word]
            self.unions.push(self.sets.number(self.draft))
            self.work += self.draft.size
        return self.unions.at[both]

    @cython.cfunc
    def _clear_draft(self) -> cython.int:
        for word in range(self.draft.size):
            self.draft.at[word] = 0
        return 0

    @cython.cfunc
    def _number_with_insertions(self) -> cython.int:
        """Add to the draft the states from which insertions lead into it, and number it."""
        has_grown: cython.bint = True
        while has_grown:
            has_grown = False
            for column in self.insertions:
                if self._add_sources(column, self.draft, 0):
                    has_grown = True
        return self.sets.number(self.draft)

    @cython.cfunc
    def _add_sources(self, column: cython.int, words: Ints, start: cython.int) -> cython.bint:
        """Add to the draft each state from which the column leads into the set at `words[start]`.

        Says whether any of them was new.
        """
        has_grown: cython.bint = False
        for state in range(_START, self.finals.size):
            target = self.table.at[state * self.width + column]
            if _holds(words.at, start, target) and not _holds(self.draft.at, 0, state):
                self.draft.at[_word_of(state)] |= _bit_of(state)
                has_grown = True
        self.work += self.finals.size
        return has_grown


@cython.cfunc
def _columns_of(dfa: Dfa, pairs: list[int]) -> tuple[int, ...]:
    """The distinct columns of some pairs, in order."""
    columns = dfa.columns
    return tuple(sorted({pair if pair == _UNSEEN_MOVE else columns[pair] for pair in pairs}))
