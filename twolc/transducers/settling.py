"""Settles a transducer into the shape that other tools expect of one.

A built transducer keeps empty moves, some with weights, and may have several paths for one
string of pairs. Other tools print a result for each path, loop on a cycle of empty moves, and
may drop the weight of one. A settled transducer has no empty move. Wherever that is possible, it
has one path for each string of pairs, which weighs what the lightest did. It is made in four steps:

1. The weighted subset construction (Mohri's), which also follows the empty moves.
2. Weights are pushed towards the start, so that words of different weights can share an ending.
3. The result is minimised, with a pair and its weight as one label.
4. Until here a word has ended with a move into the one final state, so that a final weight was
   a weight like any other. Those moves become final weights.
"""

from __future__ import annotations

from array import array

import cython

from twolc.automata.graph import Arcs, Graph, collect, postorder
from twolc.automata.refinement import minimal
from twolc.automata.store import Ints, Pairs, Sequences
from twolc.diagnostics import TwolcError, error
from twolc.transducers.symbols import NULL
from twolc.transducers.transducer import Label, Transducer
from twolc.transducers.whole import expanded

_NONE = cython.declare(cython.int, -1)
_EMPTY = cython.declare(cython.int, 0)  # the pair of an empty move
_END = cython.declare(cython.int, 1)  # the pair of a move into the one final state
_FINAL_STATE = cython.declare(cython.int, 1)  # its number among the subsets
_ZERO = cython.declare(cython.int, 0)  # the number of the weight 0 among `_Weights`

_UNITS = 1_000_000
"""Weights are counted in millionths, which is all that HFST prints, so that sums are exact."""

_HALF_BITS = cython.declare(cython.int, 30)
_HALF_MASK = cython.declare(cython.int, 0x3FFFFFFF)
_HEAVIEST = cython.declare(cython.longlong, 0x7FFFFFFFFFFFFFF)  # 59 bits, and a sign makes 60

_UNEVEN_PER_STATE = cython.declare(cython.longlong, 2)
_SPARE_UNEVEN = cython.declare(cython.int, 10_000)
"""Two cycles with the same pairs and different weights make the subset construction endless.
So only so many subsets may have a surplus (see `_Subsets`): some for each state, and some spare.
Past that the construction is begun again, and leaves such paths apart."""

_SWEEPS = cython.declare(cython.int, 12)
"""Each sweep carries distances once more round the cycles. Stopping early costs only size."""


def settled(transducer: Transducer) -> tuple[Transducer, Ints]:
    """The same relation settled, and for each state the label whose weight is its final weight."""
    graph: Graph = expanded(transducer)
    has_weights = any(label.weight for label in transducer.labels)
    numbers = {(NULL, NULL): _EMPTY}
    pairs = [(NULL, NULL), (NULL, NULL)]  # _EMPTY and _END
    pair_of: Ints = Ints()
    weight_of: Ints = Ints()
    weights: _Weights = _Weights()
    for label in transducer.labels:
        pair = label.upper, label.lower
        if pair not in numbers:
            numbers[pair] = len(pairs)
            pairs.append(pair)
        pair_of.push(numbers[pair])
        weight_of.push(weights.number(_in_units(label.weight)))
    if not has_weights and _is_deterministic(graph, pair_of, len(pairs)):
        return transducer._replace(graph=graph), Ints(graph.count)

    subsets: _Subsets = _Subsets(graph, pair_of, weight_of, weights, merges=True)
    try:
        result: Graph = collect(subsets)
    except _Endless:
        subsets = _Subsets(graph, pair_of, weight_of, weights, merges=False)
        result = collect(subsets)
    moves: Pairs = subsets.labels
    if has_weights:
        result = _pushed(result, moves, weights)
    result, labels, final_labels = _finished(minimal(result), moves, pairs, weights)
    return transducer._replace(graph=result, labels=labels), final_labels


@cython.cfunc
def _finished(
    graph: Graph, moves: Pairs, pairs: list[tuple[str, str]], weights: _Weights
) -> tuple[Graph, list[Label], Ints]:
    """Give `Label`s to the `moves` that are in use, and take step 4."""
    used = [0, *graph.labels()]  # The empty move stays label 0, though no arc has it.
    renumbered = array("i", [0]) * moves.count
    labels: list[Label] = []
    ends: Ints = Ints()
    for move in used:
        renumbered[move] = len(labels)
        upper, lower = pairs[moves.left(move)]
        labels.append(Label(upper, lower, weights.value(moves.right(move)) / float(_UNITS)))
        ends.push(moves.left(move) == _END)
    graph.relabel(renumbered)
    final_labels: Ints = Ints()
    return _with_final_weights(graph, ends, final_labels), labels, final_labels


def _in_units(weight: float) -> int:
    if not abs(weight) * _UNITS < _HEAVIEST:
        raise _too_heavy()
    return round(weight * _UNITS)


def _too_heavy() -> TwolcError:
    return error("format", "a weight is too large to be written", None, "keep weights below 1e11")


@cython.cfunc
def _is_deterministic(graph: Graph, pair_of: Ints, pairs: cython.int) -> cython.bint:
    """Whether there is no empty move, and no state with two arcs of one pair."""
    last_state: Ints = Ints(pairs, _NONE)
    for state in range(graph.count):
        for arc in range(graph.starts.at[state], graph.starts.at[state + 1], 2):
            pair = pair_of.at[graph.arcs.at[arc]]
            if pair == _EMPTY or last_state.at[pair] == state:
                return False
            last_state.at[pair] = state
    return True


class _Endless(Exception):
    """The subset construction shows no sign of ending."""


@cython.final
@cython.cclass
class _Weights:
    """Numbers weights, so that they fit the kernel's vectors. The key is a weight's two halves."""

    halves: Pairs

    def __init__(self) -> None:
        self.halves = Pairs()
        self.number(0)

    @cython.cfunc
    def number(self, value: cython.longlong) -> cython.int:
        if not -_HEAVIEST < value < _HEAVIEST:
            raise _too_heavy()
        value += _HEAVIEST  # `Pairs` takes no negative number.
        return self.halves.number(value >> _HALF_BITS, value & _HALF_MASK)

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def value(self, number: cython.int) -> cython.longlong:
        high: cython.longlong = self.halves.left(number)
        return (high << _HALF_BITS) + self.halves.right(number) - _HEAVIEST

    @cython.cfunc
    @cython.inline
    def plus(self, a: cython.int, b: cython.int) -> cython.int:
        if b == _ZERO:
            return a
        return b if a == _ZERO else self.number(self.value(a) + self.value(b))

    @cython.cfunc
    @cython.inline
    def minus(self, a: cython.int, b: cython.int) -> cython.int:
        return a if b == _ZERO else self.number(self.value(a) - self.value(b))

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def is_lighter(self, a: cython.int, b: cython.int) -> cython.bint:
        """Any weight is lighter than _NONE."""
        return b == _NONE or (a != b and self.value(a) < self.value(b))


@cython.final
@cython.cclass
class _Subsets(Arcs):
    """Step 1. A subset is state, surplus, state, surplus... in order of state, where a surplus is
    how much more than the arcs into the subset a path to that state weighs.

    Unless it `merges`, each arc leads to a subset of its own, so only empty moves are removed.
    """

    graph: Graph
    pair_of: Ints  # for each label of `graph`
    weight_of: Ints
    weights: _Weights
    merges: cython.bint
    uneven_left: cython.longlong  # how many more subsets may have a surplus
    labels: Pairs  # of the result: pair and weight
    subsets: Sequences
    key: Ints

    # The arcs of the subset in hand, in a linked list for each pair.
    pairs: Ints
    last_move: Ints  # for each pair
    move_targets: Ints
    move_weights: Ints
    earlier_moves: Ints

    # The search along empty moves.
    distance: Ints  # for each state; _NONE outside a search
    hops: Ints  # the moves on the path that has that distance
    waiting: Ints  # whether a state is in the queue
    queue: Ints
    reached: Ints
    least: cython.int  # the weight that `_close` took out of its subset

    # Nearly every arc is alone with its pair, so what a search from one state finds is kept.
    subset_from: Ints
    least_from: Ints

    def __init__(
        self, graph: Graph, pair_of: Ints, weight_of: Ints, weights: _Weights, merges: cython.bint
    ) -> None:
        self.graph, self.pair_of, self.weight_of = graph, pair_of, weight_of
        self.weights, self.merges = weights, merges
        self.uneven_left = _UNEVEN_PER_STATE * graph.count + _SPARE_UNEVEN
        self.labels = Pairs()
        self.labels.number(_EMPTY, _ZERO)
        self.subsets, self.key = Sequences("build_states"), Ints()
        self.pairs, self.last_move = Ints(), Ints(pair_of.size + _END + 1, _NONE)
        self.move_targets, self.move_weights, self.earlier_moves = Ints(), Ints(), Ints()
        self.distance = Ints(graph.count, _NONE)
        self.hops, self.waiting = Ints(graph.count), Ints(graph.count)
        self.queue, self.reached = Ints(), Ints()
        self.subset_from, self.least_from = Ints(graph.count, _NONE), Ints(graph.count)
        self._reach(0, _ZERO, 0)
        self._close(is_start=True)
        self.subsets.number(Ints(1))  # `_FINAL_STATE`. No real subset has a key of odd length.
        self.count = self.subsets.count

    @cython.cfunc
    @cython.exceptval(-1, check=False)
    def expand(self, state: cython.int, found: Ints) -> cython.int:
        if state == _FINAL_STATE:
            return 1
        ending = self._gather(state)
        if ending != _NONE:
            found.push(self.labels.number(_END, ending))
            found.push(_FINAL_STATE)
        for index in range(self.pairs.size):
            pair = self.pairs.at[index]
            move = self.last_move.at[pair]
            self.last_move.at[pair] = _NONE
            if self.merges and self.earlier_moves.at[move] != _NONE:
                self._add_merged(pair, move, found)
                continue
            while move != _NONE:
                self._add_alone(pair, move, found)
                move = self.earlier_moves.at[move]
        self.count = self.subsets.count
        return 0

    @cython.cfunc
    def _gather(self, subset: cython.int) -> cython.int:
        """List the arcs of a subset's states by pair. Gives its final weight, or _NONE."""
        graph: Graph = self.graph
        ending = _NONE
        self.pairs.size = 0
        self.move_targets.size = self.move_weights.size = self.earlier_moves.size = 0
        for item in range(self.subsets.starts.at[subset], self.subsets.starts.at[subset + 1], 2):
            member, surplus = self.subsets.items.at[item], self.subsets.items.at[item + 1]
            if graph.finals.at[member] and self.weights.is_lighter(surplus, ending):
                ending = surplus
            for arc in range(graph.starts.at[member], graph.starts.at[member + 1], 2):
                label = graph.arcs.at[arc]
                pair = self.pair_of.at[label]
                if pair == _EMPTY:
                    continue
                if self.last_move.at[pair] == _NONE:
                    self.pairs.push(pair)
                self.earlier_moves.push(self.last_move.at[pair])
                self.last_move.at[pair] = self.move_targets.size
                self.move_targets.push(graph.arcs.at[arc + 1])
                self.move_weights.push(self.weights.plus(surplus, self.weight_of.at[label]))
        return ending

    @cython.cfunc
    def _add_alone(self, pair: cython.int, move: cython.int, found: Ints) -> cython.int:
        target = self.move_targets.at[move]
        if self.subset_from.at[target] == _NONE:
            self._reach(target, _ZERO, 0)
            self.subset_from.at[target] = self._close(is_start=False)
            self.least_from.at[target] = self.least
        weight = self.weights.plus(self.move_weights.at[move], self.least_from.at[target])
        found.push(self.labels.number(pair, weight))
        found.push(self.subset_from.at[target])
        return 0

    @cython.cfunc
    def _add_merged(self, pair: cython.int, move: cython.int, found: Ints) -> cython.int:
        while move != _NONE:
            self._reach(self.move_targets.at[move], self.move_weights.at[move], 0)
            move = self.earlier_moves.at[move]
        subset = self._close(is_start=False)
        found.push(self.labels.number(pair, self.least))
        found.push(subset)
        return 0

    @cython.cfunc
    def _reach(self, state: cython.int, weight: cython.int, hops: cython.int) -> cython.int:
        """Note a path to a state, and queue the state if no path so far was as light."""
        if not self.weights.is_lighter(weight, self.distance.at[state]):
            return 0
        if self.distance.at[state] == _NONE:
            self.reached.push(state)
        if hops > self.reached.size:  # The path has gone round a cycle, and got lighter by it.
            message = "a cycle that reads and writes nothing has a negative weight"
            raise error("format", message, None, "no path through it is the lightest")
        self.distance.at[state], self.hops.at[state] = weight, hops
        if not self.waiting.at[state]:
            self.waiting.at[state] = 1
            self.queue.push(state)
        return 0

    @cython.cfunc
    def _close(self, is_start: cython.bint) -> cython.int:
        """Follow empty moves from the queue (Bellman and Ford), and number the subset reached.

        The least distance is taken out as `least`, except at the start, which no arc leads to.
        """
        graph: Graph = self.graph
        head: cython.int = 0
        while head < self.queue.size:
            state = self.queue.at[head]
            head += 1
            self.waiting.at[state] = 0
            for arc in range(graph.starts.at[state], graph.starts.at[state + 1], 2):
                label = graph.arcs.at[arc]
                if self.pair_of.at[label] == _EMPTY:
                    weight = self.weights.plus(self.distance.at[state], self.weight_of.at[label])
                    self._reach(graph.arcs.at[arc + 1], weight, self.hops.at[state] + 1)
        self.reached.sort(0)
        self.key.size = 0
        least = _NONE
        for index in range(self.reached.size):
            state = self.reached.at[index]
            if self._does_more_than_pass(state):
                self.key.push(state)
                self.key.push(self.distance.at[state])
                if self.weights.is_lighter(self.distance.at[state], least):
                    least = self.distance.at[state]
            self.distance.at[state] = _NONE
        self.queue.size = self.reached.size = 0
        self.least = _ZERO if is_start or least == _NONE else least
        return self._number_key()

    @cython.cfunc
    def _number_key(self) -> cython.int:
        """Turn the distances in `key` into surpluses, and number it."""
        is_uneven: cython.bint = False
        for index in range(1, self.key.size, 2):
            self.key.at[index] = self.weights.minus(self.key.at[index], self.least)
            is_uneven = is_uneven or self.key.at[index] != _ZERO
        known = self.subsets.count
        subset = self.subsets.number(self.key)
        if is_uneven and subset == known:
            self.uneven_left -= 1
            if self.uneven_left < 0:
                raise _Endless
        return subset

    @cython.cfunc
    def _does_more_than_pass(self, state: cython.int) -> cython.bint:
        """Whether a state is final, or has an arc that is not an empty move."""
        graph: Graph = self.graph
        for arc in range(graph.starts.at[state], graph.starts.at[state + 1], 2):
            if self.pair_of.at[graph.arcs.at[arc]] != _EMPTY:
                return True
        return graph.finals.at[state] != 0


@cython.cfunc
def _distances(graph: Graph, labels: Pairs, weights: _Weights) -> Ints:
    """For each state, the weight of its lightest way to the final state, or else zero."""
    order: Ints = postorder(graph)
    distance: Ints = Ints(graph.count, _NONE)
    distance.at[_FINAL_STATE] = _ZERO
    for _ in range(_SWEEPS):
        has_changed: cython.bint = False
        for index in range(order.size):
            state = order.at[index]
            for arc in range(graph.starts.at[state], graph.starts.at[state + 1], 2):
                rest = distance.at[graph.arcs.at[arc + 1]]
                if rest != _NONE:
                    total = weights.plus(labels.right(graph.arcs.at[arc]), rest)
                    if weights.is_lighter(total, distance.at[state]):
                        distance.at[state] = total
                        has_changed = True
        if not has_changed:
            break
    for state in range(graph.count):
        if distance.at[state] == _NONE:
            distance.at[state] = _ZERO
    return distance


@cython.cfunc
def _pushed(graph: Graph, labels: Pairs, weights: _Weights) -> Graph:
    """Step 2. An arc gains its target's distance and loses its source's, which cancel on a path.

    The start's own distance must stay in, so a copy of the start, in front, loses nothing.
    """
    distance: Ints = _distances(graph, labels, weights)
    starts: Ints = Ints(1)
    arcs: Ints = Ints()
    finals: Ints = Ints()
    for new_state in range(graph.count + 1):
        state = new_state - 1 if new_state else 0
        lost = distance.at[state] if new_state else _ZERO
        for arc in range(graph.starts.at[state], graph.starts.at[state + 1], 2):
            label, target = graph.arcs.at[arc], graph.arcs.at[arc + 1]
            if distance.at[target] != lost:
                weight = weights.minus(weights.plus(labels.right(label), distance.at[target]), lost)
                label = labels.number(labels.left(label), weight)
            arcs.push(label)
            arcs.push(target + 1)
        starts.push(arcs.size)
        finals.push(graph.finals.at[state])
    return Graph(starts, arcs, finals)


@cython.cfunc
def _with_final_weights(graph: Graph, ends: Ints, final_labels: Ints) -> Graph:
    """Step 4. `ends` marks the labels of the moves into the final state, which goes.

    Each state's own such label, or 0, is appended to `final_labels`.
    """
    final_state: cython.int = 0
    while final_state < graph.count and not graph.finals.at[final_state]:
        final_state += 1
    starts: Ints = Ints(1)
    arcs: Ints = Ints()
    finals: Ints = Ints()
    arcs.reserve(graph.arcs.size)
    for state in range(graph.count):
        if state == final_state:
            continue
        final_label: cython.int = 0
        for arc in range(graph.starts.at[state], graph.starts.at[state + 1], 2):
            label, target = graph.arcs.at[arc], graph.arcs.at[arc + 1]
            if ends.at[label]:
                final_label = label
            else:
                arcs.push(label)
                arcs.push(target - 1 if target > final_state else target)
        starts.push(arcs.size)
        finals.push(final_label != 0)
        final_labels.push(final_label)
    return Graph(starts, arcs, finals)
