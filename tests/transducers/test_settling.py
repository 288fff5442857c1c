"""Settled transducers have no empty move, and one path for each string of pairs."""

import pytest
from machines import from_att, random_transducer, strings, written

from twolc import TwolcError
from twolc.formats.reading import read_compiled
from twolc.transducers.labels import is_empty
from twolc.transducers.settling import settled


def with_final_weights(transducer):
    """Settled, by way of a file, which turns final weights back into moves."""
    return read_compiled(written(transducer, "hfst", generator=True), "file")[0].transducer


@pytest.mark.parametrize("seed", range(30))
def test_an_unweighted_transducer_becomes_deterministic(seed):
    original = random_transducer(seed, weights=(0,))
    result, _ = settled(original)
    assert strings(result) == strings(original)
    for state in range(result.graph.count):
        labels = [result.labels[label] for label, _ in result.graph.arcs_of(state)[1]]
        assert len(set(labels)) == len(labels)
        assert not any(map(is_empty, labels))


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(60))
def test_each_string_keeps_its_lightest_weight(seed):
    original = random_transducer(seed)
    assert strings(with_final_weights(original)) == strings(original)


def test_of_two_paths_the_heavier_goes():
    result, _ = settled(from_att("0 1 a a; 1 4 @0@ @0@ 5; 0 2 @0@ @0@ -1; 2 4 a a 3; 4"))
    ((label, _),) = result.graph.arcs_of(0)[1]
    assert result.labels[label].weight == 2


def test_words_of_different_weights_share_their_ending():
    result, _ = settled(from_att("0 1 a a; 1 2 s s; 2 0.1; 0 3 b b; 3 4 s s; 4 0.7"))
    assert result.graph.count == 3


@pytest.mark.slow
def test_cycles_that_cannot_be_merged_stay_apart():
    original = from_att("0 1 a a; 1 1 a a 1; 1 3 b b; 0 2 a a; 2 2 a a 2; 2 3 c c; 3")
    assert strings(with_final_weights(original), 5) == strings(original, 5)


def test_a_negative_cycle_that_reads_something_is_kept():
    original = from_att("0 0 a a -1; 0 1 b b 2; 1 0.5")
    assert strings(with_final_weights(original)) == strings(original)


@pytest.mark.parametrize(
    ("text", "cause"),
    [("0 1 @0@ @0@ -1; 1 0 @0@ @0@; 1", "negative weight"), ("0 1 a a 1e20; 1", "too large")],
)
def test_weights_that_have_no_right_export_are_refused(text, cause):
    with pytest.raises(TwolcError, match=cause):
        settled(from_att(text))
