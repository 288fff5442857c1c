"""What each rule can still hope for at each place in a lexicon.

A rule with a right context makes the composition guess: it tries a weak grade at every stop, and
learns only syllables later that no trigger came. The guesses of different rules multiply. So,
going backwards through the lexicon one rule at a time, we first find the states of the rule from
which some way on is accepted. A guess that leads elsewhere is then never made. For Inari Sámi
this leaves an eighth of the states.

Composing in reverse would also do that, but would guess at left contexts instead, and reversing
a vowel harmony rule can take millions of states.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import cython

from twolc import limits
from twolc.automata.dfa import Dfa
from twolc.automata.graph import Graph, incoming, postorder
from twolc.automata.store import Ints, Pairs, Sequences, ints_of

_MOST_WORK = cython.declare(cython.int, 30_000_000)
"""Table cells to read for one rule. Past that it is left out, which only prunes less."""


class Outlook:
    """`pairs[label]` are the pairs that the rules may see for a label of `graph`, with -1 for
    a move that they do not see. The last item has the insertions.
    """

    def __init__(self, graph: Any, automata: Sequence[Dfa], pairs: list[list[int]]) -> None:
        backward, order = incoming(graph), postorder(graph)
        useful = [(index, dfa) for index, dfa in enumerate(automata) if not all(dfa.finals[1:])]
        self.rules, self.bits = Ints(), Ints()
        self.sets = Ints(graph.count * len(useful))  # for each place and rule, where in `bits`
        count: cython.int = len(useful)
        for index, dfa in useful:
            hopes: _Hopes = _Hopes(dfa, pairs)
            found: Ints = hopes.at_each_place(backward, order)
            for place in range(found.size):
                offset = self.bits.size + hopes.sets.starts.at[found.at[place]]
                self.sets.at[place * count + self.rules.size] = offset
            for word in range(hopes.sets.items.size):
                self.bits.push(hopes.sets.items.at[word])
            self.rules.push(index)

    def allows(self, place: cython.int, states: Ints, start: cython.int) -> cython.bint:
        """Whether every automaton, in `states[start:]`, can accept some way on from `place`."""
        for index in range(self.rules.size):
            state = states.at[start + self.rules.at[index]]
            offset = self.sets.at[place * self.rules.size + index]
            if not self.bits.at[offset + (state >> 4)] >> (state & 15) & 1:
                return False
        return True


@cython.final
@cython.cclass
class _Hopes:
    """Sets of one automaton's states, numbered, as sixteen bits to an integer. Set 0 is empty."""

    table: Ints
    finals: Ints
    width: cython.int
    kinds: Ints  # labels that the automaton cannot tell apart are of one kind
    columns: list[tuple[int, ...]]  # of each kind
    insertions: tuple[int, ...]
    sets: Sequences
    words: Ints
    earlier: Ints  # for each set and kind, the set before it, or -1 if not yet known
    unions: Pairs
    united: Ints
    work: cython.longlong

    def __init__(self, dfa: Dfa, pairs: list[list[int]]) -> None:
        self.table, self.finals, self.width = ints_of(dfa.table), ints_of(dfa.finals), dfa.width
        own = [*dfa.columns, -1]
        kinds: dict[tuple[int, ...], int] = {}
        self.kinds = Ints()
        for each in pairs:
            self.insertions = tuple(sorted({own[pair] for pair in each}))
            self.kinds.push(kinds.setdefault(self.insertions, len(kinds)))
        self.columns = list(kinds)
        self.sets, self.unions = Sequences(), Pairs()
        self.words, self.earlier, self.united = Ints(self.finals.size // 16 + 1), Ints(), Ints()
        self.sets.number(self.words)
        self.work = 0

    @cython.cfunc
    def at_each_place(self, backward: Graph, order: Ints) -> Ints:
        for state in range(self.finals.size):
            self.words.at[state >> 4] |= self.finals.at[state] << (state & 15)
        at_end = self._number()
        found: Ints = Ints(backward.count)
        changed: Ints = Ints(backward.count)
        for place in range(backward.count):
            if backward.finals.at[place]:
                found.at[place], changed.at[place] = at_end, 1
        again: cython.bint = True
        while again:
            limits.checkpoint()
            again = False
            for index in range(order.size):
                place = order.at[index]
                if not changed.at[place]:
                    continue
                changed.at[place] = 0
                for arc in range(backward.starts.at[place], backward.starts.at[place + 1], 2):
                    source = backward.arcs.at[arc + 1]
                    before = self._before(found.at[place], self.kinds.at[backward.arcs.at[arc]])
                    wider = self._union(found.at[source], before)
                    if wider != found.at[source]:
                        found.at[source], changed.at[source] = wider, 1
                        again = True
                if self.work > _MOST_WORK:
                    self.words = Ints(self.words.size, 0xFFFF)
                    return Ints(backward.count, self.sets.number(self.words))
        return found

    @cython.cfunc
    def _before(self, number: cython.int, kind: cython.int) -> cython.int:
        """The states from which a label of this kind can lead into the set."""
        key = number * len(self.columns) + kind
        self.earlier.pad(key + 1, -1)
        if self.earlier.at[key] < 0:
            if self.columns[kind] == (-1,):
                self.earlier.at[key] = number
            else:
                for word in range(self.words.size):
                    self.words.at[word] = 0
                for column in self.columns[kind]:
                    self._add_sources(column, self.sets.items, self.sets.starts.at[number])
                self.earlier.at[key] = self._number()
        return self.earlier.at[key]

    @cython.cfunc
    def _number(self) -> cython.int:
        """Number `words`, together with the states that insertions lead there from."""
        added: cython.int = 1
        while added:
            added = 0
            for column in self.insertions:
                added += self._add_sources(column, self.words, 0)
        return self.sets.number(self.words)

    @cython.cfunc
    def _add_sources(self, column: cython.int, bits: Ints, start: cython.int) -> cython.int:
        added: cython.int = 0
        for state in range(1, self.finals.size):
            target = self.table.at[state * self.width + column]
            bit = (bits.at[start + (target >> 4)] >> (target & 15) & 1) << (state & 15)
            added += (bit & ~self.words.at[state >> 4]) != 0
            self.words.at[state >> 4] |= bit
        self.work += self.finals.size
        return added

    @cython.cfunc
    def _union(self, a: cython.int, b: cython.int) -> cython.int:
        if a == b or a == 0 or b == 0:
            return max(a, b)
        key = self.unions.number(a, b)
        if key == self.united.size:
            for word in range(self.words.size):
                self.words.at[word] = (
                    self.sets.items.at[self.sets.starts.at[a] + word]
                    | self.sets.items.at[self.sets.starts.at[b] + word]
                )
            self.united.push(self.sets.number(self.words))
            self.work += self.words.size
        return self.united.at[key]
