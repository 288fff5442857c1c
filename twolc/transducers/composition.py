"""A transducer composed with all the rules of a grammar at once, lazily.

This is the thesis's driver: the automata run in parallel, and a state of the composition is a
place in the lexicon with the state of every automaton. Only the combinations that words reach
ever exist, so the intersection of the rules on their own, which is often vast, is never made.
"""

from __future__ import annotations

from array import array
from collections.abc import Sequence
from typing import Any

import cython

from twolc.automata.algebra import members
from twolc.automata.dfa import START, Dfa
from twolc.automata.graph import Arcs
from twolc.automata.store import Ints, Pairs, Sequences, ints_of
from twolc.transducers.flags import FLAG
from twolc.transducers.outlook import Outlook
from twolc.transducers.symbols import NULL, OTHER
from twolc.transducers.transducer import EMPTY_MOVE, Label, Transducer

_UNSEEN = cython.declare(cython.int, -1)
"""In place of a pair: the rules do not see this move."""


def compose(
    source: Transducer, alphabet: Any, automata: Sequence[Dfa], look_ahead: bool = False
) -> Transducer:
    """The upper side of `source` over what the automata allow for its lower side.

    `look_ahead` first studies the whole source, a `Graph`, to leave out dead ends.
    """
    choices = [_realisations(label, source, alphabet) for label in source.labels]
    choices.append(_insertions(alphabet))
    numbers = {EMPTY_MOVE: 0}
    starts, moves = array("i", [0]), array("i")
    for each in choices:
        for pair, label in each:
            moves.extend((pair, numbers.setdefault(label, len(numbers))))
        starts.append(len(moves))
    pairs = [[pair for pair, _ in each] for each in choices]
    outlook = Outlook(source.graph, automata, pairs) if look_ahead else None
    graph = _Composition(source.graph, _Parallel(automata, len(alphabet)), starts, moves, outlook)
    symbols = source.symbols | set(alphabet.symbols)
    return Transducer(graph, list(numbers), symbols, source.has_notes)


def _realisations(label: Label, source: Transducer, alphabet: Any) -> list[tuple[int, Label]]:
    """The pairs that the rules may see for a label, each with the label that results."""
    upper, lower, weight, _ = label
    if lower == NULL or (lower not in alphabet.symbols and FLAG.fullmatch(lower)):
        return [(_UNSEEN, label)]
    if lower not in alphabet.symbols:
        found = [(pair, label) for pair in members(alphabet.with_lexical([OTHER]))]
        if lower == OTHER:
            for symbol in alphabet.symbols:
                if symbol not in source.symbols:
                    found += _realisations(Label(symbol, symbol, weight), source, alphabet)
        return found
    pairs = members(alphabet.with_lexical([lower]))
    return [(pair, Label(upper, alphabet.pairs[pair].surface, weight)) for pair in pairs]


def _insertions(alphabet: Any) -> list[tuple[int, Label]]:
    pairs = members(alphabet.with_lexical([NULL]))
    return [(pair, Label(NULL, alphabet.pairs[pair].surface)) for pair in pairs]


@cython.final
@cython.cclass
class _Parallel:
    """Automata run side by side. State 0 is all their starts; each step is worked out once."""

    size: cython.int
    table: Ints  # the automata's tables, end to end
    finals: Ints  # and their final marks
    layout: Ints  # for each automaton, its width and its offset in `finals`
    cells: Ints  # for each pair and automaton, the offset in `table` of its column
    states: Sequences
    steps: Pairs
    targets: Ints
    moved: Ints

    def __init__(self, automata: Sequence[Dfa], pairs: cython.int) -> None:
        self.size = len(automata)
        self.cells, self.layout = Ints(pairs * self.size), Ints()
        table, finals = array("i"), array("i")
        for index, dfa in enumerate(automata):
            for pair in range(pairs):
                self.cells.at[pair * self.size + index] = len(table) + dfa.columns[pair]
            self.layout.push(dfa.width)
            self.layout.push(len(finals))
            table += dfa.table
            finals += dfa.finals
        self.table, self.finals = ints_of(table), ints_of(finals)
        self.states, self.steps, self.targets = Sequences("build_states"), Pairs(), Ints()
        self.moved = Ints(self.size, START)
        self.states.number(self.moved)

    @cython.cfunc
    def step(self, state: cython.int, pair: cython.int) -> cython.int:
        """The next state, or -2 if an automaton rejects the pair."""
        step = self.steps.number(state, pair)
        if step == self.targets.size:
            self.targets.push(-2)
            for index in range(self.size):
                row = self.states.items.at[state * self.size + index] * self.layout.at[2 * index]
                self.moved.at[index] = self.table.at[row + self.cells.at[pair * self.size + index]]
                if self.moved.at[index] == 0:
                    return -2
            self.targets.at[step] = self.states.number(self.moved)
        return self.targets.at[step]

    @cython.cfunc
    def is_final(self, state: cython.int) -> cython.bint:
        for index in range(self.size):
            own = self.states.items.at[state * self.size + index]
            if not self.finals.at[self.layout.at[2 * index + 1] + own]:
                return False
        return True


@cython.final
@cython.cclass
class _Composition(Arcs):
    """An insertion could come before or after a move that the rules do not see. To keep one
    path of the two, it must come before: the lowest bit of a state says that it is too late.
    """

    source: Arcs
    rules: _Parallel
    starts: Ints  # where the `moves` of each label of the source begin; the insertions come last
    moves: Ints  # pair and new label
    outlook: Outlook
    states: Pairs
    arcs: Ints

    def __init__(
        self, source: Arcs, rules: _Parallel, starts: array[int], moves: array[int], outlook: Any
    ) -> None:
        self.source, self.rules, self.outlook = source, rules, outlook
        self.starts, self.moves = ints_of(starts), ints_of(moves)
        self.states, self.arcs = Pairs("build_states"), Ints()
        self.count = self.states.number(0, 0) + 1

    @cython.cfunc
    @cython.exceptval(-1, check=False)
    def expand(self, state: cython.int, found: Ints) -> cython.int:
        place, rules = self.states.left(state), self.states.right(state) >> 1
        insertions = self.starts.size - 2
        can_insert: cython.int = self.starts.at[insertions] < self.moves.size
        self.arcs.size = 0
        final = self.source.expand(place, self.arcs) and self.rules.is_final(rules)
        if not self.states.right(state) & 1:
            self.arcs.push(insertions)
            self.arcs.push(place)
        for arc in range(0, self.arcs.size, 2):
            label, target = self.arcs.at[arc], self.arcs.at[arc + 1]
            for move in range(self.starts.at[label], self.starts.at[label + 1], 2):
                pair = self.moves.at[move]
                after = rules if pair == _UNSEEN else self.rules.step(rules, pair)
                if after >= 0 and self._may_finish(target, after):
                    late = can_insert if pair == _UNSEEN else 0
                    found.push(self.moves.at[move + 1])
                    found.push(self.states.number(target, 2 * after + late))
        self.count = self.states.count
        return 1 if final else 0

    @cython.cfunc
    def _may_finish(self, place: cython.int, rules: cython.int) -> cython.bint:
        return (
            self.outlook is None
            or self.states.find(place, 2 * rules) >= 0
            or self.outlook.allows(place, self.rules.states.items, rules * self.rules.size)
        )
