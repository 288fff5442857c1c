"""The kernel's shortcuts against plain readings of what they stand for."""

import random
from array import array
from itertools import product

import pytest

from twolc import limits
from twolc.automata import algebra, paths
from twolc.automata.common import shortest_common
from twolc.automata.dense import minimize
from twolc.automata.dfa import DEAD, START, Dfa
from twolc.automata.graph import from_arrays, incoming
from twolc.automata.partition import equivalent_states
from twolc.automata.store import Ints, ints_of

SYMBOLS = 3


def random_dfa(rng, most=6):
    states = rng.randint(1, most)
    rows = [[rng.randint(0, states) for _ in range(SYMBOLS)] for _ in range(states)]
    return Dfa.from_rows(range(SYMBOLS), rows, [rng.random() < 0.5 for _ in rows])


def with_twins(dfa, rng):
    """The same language, with a second copy of every state."""
    count = len(dfa.states)
    rows = [
        [target + rng.choice([0, count]) if target else DEAD for target in dfa.row(state)]
        for state in [*dfa.states, *dfa.states]
    ]
    return Dfa.from_rows(dfa.columns, rows, dfa.finals[START:] * 2)


def graph_of(arcs, finals):
    starts = [2 * sum(map(len, arcs[:state])) for state in range(len(arcs) + 1)]
    flat = [number for each in arcs for arc in each for number in arc]
    return from_arrays(array("i", starts), array("i", flat), array("i", finals), 9)


def classes_of(keys):
    numbers = {}
    return [numbers.setdefault(key, len(numbers)) for key in keys]


def plain_classes(dfa):
    classes = classes_of(dfa.finals)
    for _ in dfa.finals:
        classes = classes_of(
            (own, *(classes[target] for target in dfa.row(state)))
            for state, own in enumerate(classes)
        )
    return classes


def strings(symbols, longest):
    return [s for length in range(longest + 1) for s in product(symbols, repeat=length)]


@pytest.mark.parametrize("seed", range(30))
def test_both_algorithms_find_the_equivalent_states(seed):
    rng = random.Random(seed)
    dfa = random_dfa(rng, 30)
    doubled = with_twins(dfa, rng)
    arcs = [list(enumerate(doubled.row(state))) for state in range(len(doubled.finals))]
    blocks = equivalent_states(incoming(graph_of(arcs, doubled.finals)))
    assert classes_of(blocks.to_array()) == plain_classes(doubled)
    minimal = minimize(doubled)
    assert minimal == minimize(dfa)
    assert minimal.is_empty or plain_classes(minimal) == list(range(len(minimal.finals)))
    assert all(minimal.accepts(s) == dfa.accepts(s) for s in strings(range(SYMBOLS), 4))


def test_a_chain_too_long_for_rounds_is_minimised():
    length = 300
    rows = [[state + 1, DEAD] for state in range(START, length)] + [[DEAD, START]]
    chain = Dfa.from_rows([0, 1], rows, [0] * (length - 1) + [1])
    assert minimize(with_twins(chain, random.Random(0))) == chain


def test_columns_with_one_weighted_sum_stay_apart():
    rows = [[2, 0], [0, 1]]  # State times target adds up to 2 in both.
    dfa = Dfa.from_rows([0, 1], rows, [0, 1])
    assert minimize(dfa) == dfa


@pytest.mark.parametrize("seed", range(30))
def test_marking_is_concatenation_around_a_new_symbol(seed):
    rng = random.Random(seed)
    left, right = minimize(random_dfa(rng)), minimize(random_dfa(rng))
    marker = algebra.one_of(1 << SYMBOLS, SYMBOLS + 1)
    wanted = algebra.concatenation(algebra.widened(left), marker, algebra.widened(right))
    assert algebra.marked(left, right) == wanted


@pytest.mark.parametrize("seed", range(30))
def test_the_shortest_common_string_is_as_short_as_the_intersection_has(seed):
    rng = random.Random(seed)
    automata = [minimize(random_dfa(rng)) for _ in range(3)]
    found = shortest_common(automata[0], automata[1:])
    wanted = algebra.shortest(algebra.balanced(algebra.intersection, automata))
    assert (found is None) == (wanted is None)
    if found is not None:
        assert len(found) == len(wanted)
        assert all(dfa.accepts(found) for dfa in automata)


MEANINGS = array("i", [0, 1, 1, 2, 0])
"""Labels 1 and 2 spell the same symbol, and label 4 spells nothing."""


def acyclic_graph(rng, labels, states=5):
    arcs = [
        [(label, rng.randrange(state + 1, states)) for label in labels if rng.random() < 0.6]
        for state in range(states - 1)
    ]
    return graph_of([*arcs, []], [rng.random() < 0.3 for _ in arcs] + [1])


def paths_of(graph, state=0):
    is_final, arcs = graph.arcs_of(state)
    found = {(label, *rest) for label, target in arcs for rest in paths_of(graph, target)}
    return found | {()} if is_final else found


def spelt(path):
    return tuple(MEANINGS[label] for label in path if MEANINGS[label])


@pytest.mark.parametrize("seed", range(30))
def test_questions_about_paths(seed):
    rng = random.Random(seed)
    graph, others = acyclic_graph(rng, [1, 2, 3, 4]), acyclic_graph(rng, [1, 2])
    every = paths_of(graph)
    assert paths_of(paths.spelling(graph, MEANINGS)) == set(map(spelt, every))
    assert paths_of(paths.missing(graph, MEANINGS, others)) == {
        path for path in every if spelt(path) not in paths_of(others)
    }
    shortest = paths.shortest_path(graph)
    assert (tuple(shortest) in every) if every else (shortest is None)
    assert all(len(shortest) <= len(path) for path in every)


def test_vectors_give_back_what_they_hold():
    assert Ints(40, 7).to_array() == array("i", [7] * 40)
    assert Ints().to_array() == ints_of(array("i")).to_array() == array("i")
    assert ints_of(array("i", [3, -1])).to_array() == array("i", [3, -1])
    with pytest.raises(MemoryError):
        Ints(1 << 31)


def test_a_product_keeps_to_the_state_limit():
    def cycle(length):
        rows = [[state % length + 1] for state in range(START, length + 1)]
        return Dfa.from_rows([0], rows, [1] + [0] * (length - 1))

    assert len(algebra.intersection(cycle(7), cycle(9)).states) == 63
    with limits.limited(rule_states=60), pytest.raises(limits.TooLarge):
        algebra.intersection(cycle(7), cycle(9))
