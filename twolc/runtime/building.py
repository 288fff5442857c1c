"""Puts grammars and a lexicon together: lazily for the driver, or in full for an analyser."""

from array import array
from collections.abc import Sequence

from twolc import limits
from twolc.automata.graph import Graph, collect, from_arrays
from twolc.automata.refinement import minimal
from twolc.lexicon.model import Lexicon
from twolc.lexicon.trees import letter_trees
from twolc.rules.grammar import Grammar
from twolc.transducers.composition import compose
from twolc.transducers.symbols import OTHER
from twolc.transducers.transducer import EMPTY_MOVE, Label, Transducer


def lexicon_transducer(lexicon: Lexicon | None, grammars: Sequence[Grammar]) -> Transducer:
    """The lexicon's letter trees, or for no lexicon any string at all."""
    if lexicon is not None:
        return letter_trees(lexicon, grammars[0].alphabet.symbols if grammars else ())
    graph = from_arrays(array("i", [0, 2]), array("i", [1, 0]), array("i", [1]), 2)
    return Transducer(graph, [EMPTY_MOVE, Label(OTHER, OTHER)], frozenset())


def driver(source: Transducer, grammars: Sequence[Grammar]) -> Transducer:
    """Each grammar applied in turn, with no work done until a word needs it."""
    for grammar in grammars:
        source = compose(source, grammar.alphabet, [each.dfa for each in grammar.automata])
    return source


def build(source: Transducer, grammars: Sequence[Grammar]) -> Transducer:
    """Each grammar applied in turn, to the end, and the result trimmed and minimised."""
    with limits.working_on("minimising the lexicon"):
        source = _minimal(source)
    for grammar in grammars:
        with limits.working_on("composing the lexicon with the rules", grammar.source.name):
            automata = [each.dfa for each in grammar.automata]
            source = compose(source, grammar.alphabet, automata, look_ahead=True)
            source = source._replace(graph=collect(source.graph))
            source = _minimal(source)
    return source


def _minimal(transducer: Transducer) -> Transducer:
    """Minimal, and with only the labels that are still in use."""
    whole = transducer.graph if isinstance(transducer.graph, Graph) else collect(transducer.graph)
    graph = minimal(whole)
    used = list(dict.fromkeys([0, *graph.labels()]))
    numbers = array("i", bytes(4 * len(transducer.labels)))
    for new, old in enumerate(used):
        numbers[old] = new
    graph.relabel(numbers)
    return transducer._replace(graph=graph, labels=[transducer.labels[old] for old in used])
