"""A graph without the paths on which a flag diacritic fails, made lazily.

A state is one of the graph with the values of all features. Values would multiply the states for
nothing, so a feature is forgotten wherever no path goes on to test it before setting it anew.
"""

from __future__ import annotations

from collections.abc import Sequence

import cython

from twolc.automata.graph import Arcs, Graph, incoming
from twolc.automata.store import Ints, Pairs
from twolc.runtime.flag_operations import UNSET, Flag

_FAILED = cython.declare(cython.int, -2)
"""In place of the number of some values. To compiled code, -1 would mean an exception."""
_NO_FEATURES = cython.declare(cython.int, 0)

# What a label does to one feature.
_IGNORES = cython.declare(cython.int, 0)
_TESTS = cython.declare(cython.int, 1)
_SETS = cython.declare(cython.int, 2)


@cython.final
@cython.cclass
class Obeying(Arcs):
    """Label n is the flag `flags[n]`, if that is not None. The arcs keep their labels.

    Tuples of values are numbered, and so are the sets of features that matter in some state.
    What a flag or a forgetting makes of a tuple is worked out once, and then kept.
    """

    graph: Graph
    flags: Sequence[Flag | None]
    is_flag: Ints
    mattering: Ints  # for each state of the graph, a number in `feature_sets`
    feature_sets: list[frozenset[int]]
    tuples: list[tuple[int, ...]]
    tuple_numbers: dict[tuple[int, ...], int]
    flag_steps: Pairs  # of a tuple and a label
    after_flag: Ints
    forgettings: Pairs  # of a tuple and a set of features
    after_forgetting: Ints
    states: Pairs
    origins = cython.declare(Ints, visibility="readonly")  # the graph's state within each state

    def __init__(self, graph: Graph, flags: Sequence[Flag | None]) -> None:
        self.graph, self.flags = graph, flags
        self.is_flag = Ints()
        features = 0
        for flag in flags:
            self.is_flag.push(flag is not None)
            if flag is not None:
                features = max(features, flag.feature + 1)
        self.mattering = Ints(graph.count, _NO_FEATURES)
        self.feature_sets = [frozenset()]
        if features:
            backward = incoming(graph)
            for feature in range(features):
                self._mark(feature, _states_that_test(backward, flags, feature))
        self.tuples, self.tuple_numbers = [], {}
        self.flag_steps, self.after_flag = Pairs("build_states"), Ints()
        self.forgettings, self.after_forgetting = Pairs("build_states"), Ints()
        self.states, self.origins = Pairs("build_states"), Ints()
        self._state(0, self._number((UNSET,) * features))

    @cython.cfunc
    @cython.exceptval(-1, check=False)
    def expand(self, state: cython.int, found: Ints) -> cython.int:
        graph: Graph = self.graph
        own, values = self.states.left(state), self.states.right(state)
        for arc in range(graph.starts.at[own], graph.starts.at[own + 1], 2):
            label, target = graph.arcs.at[arc], graph.arcs.at[arc + 1]
            after: cython.int = self._obeyed(values, label) if self.is_flag.at[label] else values
            if after == _FAILED:
                continue
            if self.is_flag.at[label] or self.mattering.at[target] != self.mattering.at[own]:
                after = self._with_only(after, self.mattering.at[target])
            found.push(label)
            found.push(self._state(target, after))
        return graph.finals.at[own]

    @cython.cfunc
    @cython.exceptval(-1, check=False)
    def _state(self, own: cython.int, values: cython.int) -> cython.int:
        state = self.states.number(own, values)
        if state == self.origins.size:
            self.origins.push(own)
            self.count = self.states.count
        return state

    @cython.cfunc
    @cython.exceptval(-1, check=False)
    def _obeyed(self, values: cython.int, label: cython.int) -> cython.int:
        step = self.flag_steps.number(values, label)
        if step == self.after_flag.size:
            flag = self.flags[label]
            assert flag is not None
            after = flag.obeyed(self.tuples[values])
            self.after_flag.push(_FAILED if after is None else self._number(after))
        return self.after_flag.at[step]

    @cython.cfunc
    @cython.exceptval(-1, check=False)
    def _with_only(self, values: cython.int, features: cython.int) -> cython.int:
        step = self.forgettings.number(values, features)
        if step == self.after_forgetting.size:
            kept, old = self.feature_sets[features], self.tuples[values]
            new = [old[feature] if feature in kept else UNSET for feature in range(len(old))]
            self.after_forgetting.push(self._number(tuple(new)))
        return self.after_forgetting.at[step]

    @cython.cfunc
    @cython.exceptval(-1, check=False)
    def _number(self, values: tuple[int, ...]) -> cython.int:
        if values not in self.tuple_numbers:
            self.tuple_numbers[values] = len(self.tuples)
            self.tuples.append(values)
        return self.tuple_numbers[values]

    @cython.cfunc
    def _mark(self, feature: cython.int, matters: Ints) -> cython.int:
        """Add a feature to the set of each state where it matters."""
        enlarged: Ints = Ints(len(self.feature_sets), _NO_FEATURES)
        for state in range(matters.size):
            if not matters.at[state]:
                continue
            old = self.mattering.at[state]
            if enlarged.at[old] == _NO_FEATURES:
                enlarged.at[old] = len(self.feature_sets)
                self.feature_sets.append(self.feature_sets[old] | {feature})
            self.mattering.at[state] = enlarged.at[old]
        return 0


@cython.cfunc
def _states_that_test(backward: Graph, flags: Sequence[Flag | None], feature: int) -> Ints:
    """For each state, whether some path from it tests the feature before setting it."""
    effects: Ints = Ints()
    for flag in flags:
        if flag is None or flag.feature != feature:
            effects.push(_IGNORES)
        else:
            effects.push(_TESTS if flag.can_fail else _SETS)
    pending: Ints = Ints()
    for arc in range(0, backward.arcs.size, 2):
        if effects.at[backward.arcs.at[arc]] == _TESTS:
            pending.push(backward.arcs.at[arc + 1])
    tests: Ints = Ints(backward.count)
    while pending.size:
        state = pending.pop()
        if tests.at[state]:
            continue
        tests.at[state] = True
        for arc in range(backward.starts.at[state], backward.starts.at[state + 1], 2):
            if effects.at[backward.arcs.at[arc]] != _SETS:
                pending.push(backward.arcs.at[arc + 1])
    return tests
