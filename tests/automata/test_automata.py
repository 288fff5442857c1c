"""The kernel against sets of short strings."""

import random
from array import array
from itertools import product

import pytest

from twolc.automata import algebra
from twolc.automata.dense import AND_NOT, minimize
from twolc.automata.dfa import Dfa
from twolc.automata.graph import from_arrays
from twolc.automata.refinement import minimal
from twolc.automata.splitter import Spellings

SYMBOLS, LONGEST = 3, 4
STRINGS = {s for length in range(LONGEST + 1) for s in product(range(SYMBOLS), repeat=length)}


def random_dfa(rng):
    states = rng.randint(1, 5)
    rows = [[rng.randint(0, states) for _ in range(SYMBOLS)] for _ in range(states)]
    return Dfa.from_rows(range(SYMBOLS), rows, [rng.random() < 0.5 for _ in rows])


def language(dfa):
    return set(filter(dfa.accepts, STRINGS))


def joined(a, b):
    return {x + y for x in a for y in b if len(x + y) <= LONGEST}


def repeated(a):
    found = {()}
    for _ in range(LONGEST):
        found |= joined(found, a)
    return found


def with_noise(a, noise):
    gaps, found = repeated(noise), set()
    for string in a:
        grown = gaps
        for symbol in string:
            grown = joined(joined(grown, {(symbol,)}), gaps)
        found |= grown
    return found


@pytest.mark.parametrize("seed", range(40))
def test_operations(seed):
    rng = random.Random(seed)
    a, b = minimize(random_dfa(rng)), minimize(random_dfa(rng))
    x, y = language(a), language(b)
    assert language(algebra.union(a, b)) == x | y
    assert language(algebra.intersection(a, b)) == x & y
    assert language(algebra.difference(a, b)) == x - y
    assert language(algebra.complement(a)) == STRINGS - x
    assert language(algebra.concatenation(a, b)) == joined(x, y)
    assert language(algebra.star(a)) == repeated(x)
    assert language(algebra.ignoring(a, b)) == with_noise(x, y)
    assert language(algebra.skipping(a, 1)) == {s for s in STRINGS if tuple(filter(None, s)) in x}
    if x - y:
        found = tuple(algebra.shortest(a, b, AND_NOT))
        assert found in x - y
        assert len(found) == min(map(len, x - y))


@pytest.mark.parametrize("seed", range(40))
def test_minimal_automata_are_canonical(seed):
    rng = random.Random(seed)
    raw, b = random_dfa(rng), minimize(random_dfa(rng))
    a = minimize(raw)
    assert language(a) == language(raw)
    assert algebra.union(algebra.difference(a, b), algebra.intersection(b, a)) == a
    futures = {frozenset(s for s in STRINGS if a.finals[a.run(s, state)]) for state in a.states}
    assert len(futures) == len(a.states)


@pytest.mark.parametrize("seed", range(40))
def test_sparse_and_dense_minimisation_agree(seed):
    rng = random.Random(seed)
    arcs = [
        [(rng.randrange(SYMBOLS), rng.randrange(6)) for _ in range(rng.randint(0, 4))]
        for _ in range(6)
    ]
    finals = [int(rng.random() < 0.4) for _ in arcs]
    starts = [2 * sum(map(len, arcs[:state])) for state in range(7)]
    flat = [number for each in arcs for symbol, target in each for number in (symbol + 1, target)]
    graph = minimal(from_arrays(array("i", starts), array("i", flat), array("i", finals), 4))
    masks = [(s + 1, 1 << symbol, t + 1) for s, each in enumerate(arcs) for symbol, t in each]
    dense = algebra.from_arcs(7, masks, [1], [s + 1 for s in range(6) if finals[s]], SYMBOLS)
    assert [graph.arcs_of(state) for state in range(graph.count)] == [
        (
            dense.finals[s],
            [(x + 1, dense.step(s, x) - 1) for x in range(SYMBOLS) if dense.step(s, x)],
        )
        for s in dense.states
    ]


def test_text_is_cut_by_longest_match():
    assert Spellings(["ab", "abcd", "c"]).split("abcabcdé") == ["ab", "c", "abcd", "é"]
