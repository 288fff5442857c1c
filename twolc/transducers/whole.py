"""From a lazy transducer to a whole one: expanded, trimmed and minimal."""

from array import array
from collections.abc import Sequence

from twolc.automata.graph import Graph, collect
from twolc.automata.refinement import minimal
from twolc.transducers.labels import LabelTable
from twolc.transducers.transducer import APART, Label, Transducer


def whole(transducer: Transducer, keep_empty_moves: bool = False) -> Transducer:
    """Minimal as an automaton over its labels, of which only those in use are kept.

    A weight is part of its label here. That never changes a result, and cannot fail to end as
    weighted determinisation can; equal transducers may come out with different graphs.

    A lexicon should `keep_empty_moves`, for the reason that `Subsets` gives.
    """
    labels, meanings = distinct_labels(transducer.labels, keep_empty_moves)
    graph = minimal(expanded(transducer), meanings, keep_empty_moves)
    used = sorted({0, *graph.labels()})  # The empty move stays label 0, in use or not.
    numbers = array("i", [0]) * len(labels)
    for new, old in enumerate(used):
        numbers[old] = new
    graph.relabel(numbers)
    return transducer._replace(graph=graph, labels=[labels[old] for old in used])


def expanded(transducer: Transducer) -> Graph:
    """Its graph with every state worked out, but not trimmed or minimised."""
    graph = transducer.graph
    return graph if isinstance(graph, Graph) else collect(graph)


def distinct_labels(
    labels: Sequence[Label], keep_empty_moves: bool
) -> tuple[list[Label], "array[int]"]:
    """The labels without repeats, and the number among those of each."""
    table = LabelTable()
    numbers = [0 if label == APART and not keep_empty_moves else table[label] for label in labels]
    return list(table), array("i", numbers)
