"""The calculus against operations on sets of weighted pairs of short strings."""

import random
from collections import defaultdict

import pytest
from relations import compiled, random_transducer, relation

from twolc.transducers import calculus
from twolc.transducers.whole import whole

SEEDS = range(25)


def lightest(weighted_pairs):
    found = {}
    for pair, weight in weighted_pairs:
        if max(map(len, pair)) <= 2:
            found[pair] = min(weight, found.get(pair, weight))
    return found


def operands(seed):
    """Two transducers whose strings are all short, so that `relation` has the whole of each."""
    rng = random.Random(seed)
    labels = ["a", "b:c", "?", "?:?", "a:?", "?:b", "0:a", "c:0", "0:?", "?:0", "0"]

    def alternative():
        return " ".join(f"{rng.choice(labels)}::{rng.randint(0, 3)}" for _ in range(2))

    return [compiled(" | ".join(alternative() for _ in range(3))) for _ in range(2)]


def short(transducer):
    """Three unknown letters let a symbol be changed twice and still differ from both."""
    return relation(transducer, 2, "abcxyz")


@pytest.mark.parametrize("seed", SEEDS)
def test_union_concatenation_and_composition(seed):
    first, second = operands(seed)
    ones, others = short(first), short(second)
    reading = defaultdict(list)
    for (upper, lower), weight in others.items():
        reading[upper].append((lower, weight))
    assert short(calculus.union([first, second])) == lightest([*ones.items(), *others.items()])
    assert short(calculus.composition(first, second)) == lightest(
        ((a, c), v + w) for (a, b), v in ones.items() for c, w in reading[b]
    )
    heads, tails = relation(first, 2, "abx"), relation(second, 2, "abx")
    assert relation(calculus.concatenation([first, second]), 2, "abx") == lightest(
        ((a[0] + b[0], a[1] + b[1]), v + w) for a, v in heads.items() for b, w in tails.items()
    )


@pytest.mark.parametrize("seed", SEEDS)
def test_languages(seed):
    first, second = operands(seed)
    upper, lower = calculus.upper_side(first), calculus.lower_side(second)
    above = lightest(((a, a), weight) for (a, _), weight in short(first).items())
    below = lightest(((b, b), weight) for (_, b), weight in short(second).items())
    assert (short(upper), short(lower)) == (above, below)
    assert short(calculus.intersection(upper, lower)) == {
        pair: weight + below[pair] for pair, weight in above.items() if pair in below
    }
    assert short(calculus.difference(upper, lower)) == {
        pair: weight for pair, weight in above.items() if pair not in below
    }
    assert short(calculus.cross_product(upper, lower)) == {
        (a, b): v + w for (a, _), v in above.items() for (b, _), w in below.items()
    }


@pytest.mark.parametrize("seed", SEEDS)
def test_turning_and_priority(seed):
    first, second = operands(seed)
    ones, others = short(first), short(second)
    assert short(calculus.inverse(first)) == {(b, a): w for (a, b), w in ones.items()}
    assert short(calculus.reversal(first)) == {(a[::-1], b[::-1]): w for (a, b), w in ones.items()}
    uppers, lowers = {a for a, _ in ones}, {b for _, b in ones}
    assert short(calculus.upper_priority_union(first, second)) == ones | {
        pair: weight for pair, weight in others.items() if pair[0] not in uppers
    }
    assert short(calculus.lower_priority_union(first, second)) == ones | {
        pair: weight for pair, weight in others.items() if pair[1] not in lowers
    }


@pytest.mark.parametrize("seed", SEEDS)
def test_lazy_and_whole_agree(seed):
    rng = random.Random(seed)
    first, second, third = (compiled(random_transducer(rng, 1)) for _ in range(3))
    lazy = calculus.composition(calculus.union([first, second]), calculus.star(third))
    expected = relation(whole(lazy), 2)
    assert relation(lazy, 2) == expected
    assert relation(whole(lazy, keep_empty_moves=True), 2) == expected


def test_a_flag_on_one_side_gets_an_arc_of_its_own():
    two_sided = whole(calculus.with_two_sided_flags(compiled('"@P.a.b@":x::2 y:"@R.a@"')))
    assert {label[:3] for label in two_sided.labels[1:]} == {
        ("@P.a.b@", "@P.a.b@", 0),
        ("", "x", 2),
        ("@R.a@", "@R.a@", 0),
        ("y", "", 0),
    }
