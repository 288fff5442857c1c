"""What fuzzing has found, replayed; and a little seeded mutation that needs no fuzzer."""

import random

import pytest
from fuzz import seeds, try_input
from support import DATA


def test_the_seeds_are_sound_input():
    assert all(map(try_input, seeds()))


@pytest.mark.parametrize("path", sorted((DATA / "fuzz").glob("*")), ids=lambda path: path.name)
def test_a_finding(path):
    assert try_input(path.read_bytes()) == path.name.endswith(".accepted")


@pytest.mark.slow
def test_mutations_give_a_result_or_an_error():
    rng, samples, verdicts = random.Random(1), seeds(), set()
    for _ in range(600):
        data, other = rng.choices(samples, k=2)
        at, start = rng.randrange(1, len(data)), rng.randrange(len(other))
        spliced = other[start : start + rng.randrange(6)]
        verdicts.add(try_input(data[:at] + spliced + data[at + rng.randrange(6) :]))
    assert verdicts == {True, False}
