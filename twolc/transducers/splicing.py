"""A graph with other graphs spliced in for some of its arcs, lazily.

Every operation that is not a product is a case of this. A union is two states with an arc for
each operand, a concatenation is a row of states, an iteration is a loop, and a substitution is
the transducer itself.
"""

from __future__ import annotations

from collections.abc import Sequence

import cython

from twolc.automata.graph import Arcs
from twolc.automata.store import Ints, Pairs

_FRAME = cython.declare(cython.int, 0)
"""The number of the frame among the parts, and of the call that is no call: being in the frame."""


@cython.final
@cython.cclass
class Chain(Arcs):
    """One path, with the labels 1 to `length` in turn."""

    def __init__(self, length: cython.int) -> None:
        self.count = length + 1

    @cython.cfunc
    @cython.exceptval(-1, check=False)
    def expand(self, state: cython.int, found: Ints) -> cython.int:
        if state == self.count - 1:
            return 1
        found.push(state + 1)
        found.push(state + 1)
        return 0


def call_of(part: int) -> int:
    """In a list of choices: the whole of this part, rather than one label."""
    return -part


@cython.final
@cython.cclass
class Spliced(Arcs):
    """`parts[0]` is the frame. In part p, an arc with label n becomes one for each of
    `choices[p][n]`, which is a label of the result or, in the frame, the `call_of` another part.

    A *call* is a part, with the state of the frame to which it returns. A state of the result is a
    call, with a state of its part.
    """

    parts: list[Arcs]
    first_labels: Ints  # for each part, where its labels begin in `starts`
    starts: Ints  # for each label, where its `choices` begin
    choices: Ints
    calls: Pairs
    states: Pairs
    arcs: Ints

    def __init__(self, parts: list[Arcs], choices: Sequence[Sequence[Sequence[int]]]) -> None:
        self.parts = parts
        self.first_labels, self.starts, self.choices = Ints(), Ints(1), Ints()
        for of_part in choices:
            self.first_labels.push(self.starts.size - 1)
            for of_label in of_part:
                for choice in of_label:
                    self.choices.push(choice)
                self.starts.push(self.choices.size)
        self.calls, self.states, self.arcs = Pairs(), Pairs("build_states"), Ints()
        self.calls.number(_FRAME, 0)
        self.count = self.states.number(_FRAME, 0) + 1

    @cython.cfunc
    @cython.exceptval(-1, check=False)
    def expand(self, state: cython.int, found: Ints) -> cython.int:
        call = self.states.left(state)
        number = self.calls.left(call)
        part: Arcs = self.parts[number]
        self.arcs.size = 0
        final = part.expand(self.states.right(state), self.arcs)
        for arc in range(0, self.arcs.size, 2):
            label = self.first_labels.at[number] + self.arcs.at[arc]
            target = self.arcs.at[arc + 1]
            for index in range(self.starts.at[label], self.starts.at[label + 1]):
                choice = self.choices.at[index]
                if choice >= 0:
                    found.push(choice)
                    found.push(self.states.number(call, target))
                else:
                    found.push(0)
                    found.push(self.states.number(self.calls.number(-choice, target), 0))
        if final and call != _FRAME:
            found.push(0)
            found.push(self.states.number(_FRAME, self.calls.right(call)))
        self.count = self.states.count
        return final if call == _FRAME else 0
