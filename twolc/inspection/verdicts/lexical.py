"""A lexicon as the rules see it: its lexical strings, without their analyses."""

from array import array

from twolc.automata.graph import Graph
from twolc.transducers.symbols import OTHER, UNKNOWN
from twolc.transducers.transducer import Label, Transducer


def lexical_only(trees: Transducer) -> Transducer:
    """With its lower side on both sides, and no weights. This changes the graph of `trees`."""
    assert isinstance(trees.graph, Graph)
    labels = []
    for label in trees.labels:
        symbol = OTHER if label.lower == UNKNOWN else label.lower
        labels.append(Label(symbol, symbol, apart=label.apart))
    numbers = {label: number for number, label in enumerate(dict.fromkeys(labels))}
    trees.graph.relabel(array("i", [numbers[label] for label in labels]))
    return trees._replace(labels=list(numbers))
