"""Small transducers for tests: written as AT&T text or drawn at random, and their plain meaning."""

import random
from array import array

from twolc.automata.graph import from_arrays
from twolc.formats import reading, writing
from twolc.transducers.symbols import NULL
from twolc.transducers.transducer import EMPTY_MOVE, Label, Transducer


def from_att(text):
    """Spaces stand for tabs, and semicolons for line feeds."""
    lines = ["\t".join(line.split()) for line in text.split(";")]
    return reading.as_transducer(reading.read_compiled("\n".join(lines).encode(), "test.att"))


def written(transducer, form, **options):
    return b"".join(writing.analyser_bytes(transducer, form, **options))


def random_transducer(seed, weights=(0, 0, 0.5, 2), inputs=("a", "b", "ch", NULL)):
    """With empty moves, cycles of them, and many equal paths. Only empty moves lead back without
    reading, so a word has finitely many results.
    """
    rng, count = random.Random(seed), 6
    numbers = {EMPTY_MOVE: 0}
    starts, arcs = array("i", [0]), array("i")
    for _ in range(count):
        for _ in range(rng.randrange(1, 5)):
            upper = rng.choice(inputs)
            lower = rng.choice(["a", "<n>", " ", NULL]) if upper else NULL
            label = Label(upper, lower, rng.choice(weights))
            arcs.extend((numbers.setdefault(label, len(numbers)), rng.randrange(count)))
        starts.append(len(arcs))
    finals = array("i", [rng.random() < 0.4 for _ in range(count)])
    symbols = frozenset(side for label in numbers for side in label[:2]) - {NULL}
    return Transducer(from_arrays(starts, arcs, finals, len(numbers)), list(numbers), symbols)


def strings(transducer, longest=3):
    """Each string of at most so many pairs, with the weight of its lightest path."""
    lightest, found, pending = {}, {}, [(0, (), 0.0)]
    while pending:
        state, pairs, weight = pending.pop()
        if len(pairs) > longest or lightest.get((state, pairs), weight + 1) <= weight:
            continue
        lightest[state, pairs] = weight
        is_final, arcs = transducer.graph.arcs_of(state)
        if is_final:
            found[pairs] = min(found.get(pairs, weight), weight)
        for number, target in arcs:
            label = transducer.labels[number]
            step = () if label.upper == label.lower == NULL else ((label.upper, label.lower),)
            pending.append((target, pairs + step, weight + label.weight))
    return {pairs: round(weight, 4) for pairs, weight in found.items()}
