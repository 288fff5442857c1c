"""A lazy graph outlives a refusal, so it must not be left half changed by one."""

from array import array

import pytest

from twolc import limits
from twolc.automata.dfa import DEAD, Dfa
from twolc.automata.graph import Subsets, from_arrays
from twolc.diagnostics import TwolcError
from twolc.runtime.analyser import Analyser
from twolc.transducers import calculus
from twolc.transducers.composition import compose, pair_stage
from twolc.transducers.whole import whole


def test_a_word_that_is_refused_once_is_refused_again():
    counting_to_20 = [[state + 1] for state in range(1, 21)] + [[DEAD]]
    rule = Dfa.from_rows([0], counting_to_20, [True] * len(counting_to_20))
    any_word = whole(calculus.star(calculus.string("a")))
    with limits.limited(build_states=10):
        analyser = Analyser(compose(any_word, pair_stage([("a", "a")], "a", [rule])))
    for _ in range(2):
        with pytest.raises(TwolcError, match="needs more than"):
            analyser.analyze("a" * 15)
    assert analyser.analyze("aaa") == ["aaa"]


def test_subsets_lose_no_arc_after_a_refusal():
    start = [1, 1, 2, 2]
    too_much = [1, 3, 2, 0]
    harmless = [1, 0, 2, 0]
    arcs = array("i", [*start, *too_much, *harmless])
    graph = from_arrays(array("i", [0, 4, 8, 12, 12]), arcs, array("i", [True] * 4), 3)
    with limits.limited(build_states=3):
        subsets = Subsets(graph)
    assert subsets.arcs_of(0) == (True, [(1, 1), (2, 2)])
    with pytest.raises(limits.TooLarge):
        subsets.arcs_of(1)
    assert subsets.arcs_of(2) == (True, [(1, 0), (2, 0)])
