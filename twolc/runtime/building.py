"""Puts stages and a lexicon together: lazily for the driver, or in full for an analyser."""

from collections.abc import Sequence

from twolc import limits
from twolc.automata.dfa import Dfa
from twolc.lexicon.model import Lexicon
from twolc.lexicon.trees import letter_trees
from twolc.rules.alphabet import Alphabet
from twolc.rules.grammar import Grammar
from twolc.transducers.calculus import ANY_STRING
from twolc.transducers.composition import Stage, compose, pair_stage
from twolc.transducers.transducer import Transducer
from twolc.transducers.whole import whole


def lexicon_transducer(lexicon: Lexicon | None, grammars: Sequence[Grammar]) -> Transducer:
    """The lexicon's letter trees, or for no lexicon any string at all."""
    if lexicon is None:
        return ANY_STRING
    return letter_trees(lexicon, grammars[0].alphabet.symbols if grammars else ())


def rule_stage(alphabet: Alphabet, automata: Sequence[Dfa]) -> Stage:
    return pair_stage(alphabet.pairs, alphabet.symbols, automata)


def grammar_stage(grammar: Grammar) -> Stage:
    return rule_stage(grammar.alphabet, [each.dfa for each in grammar.automata])


def driver(source: Transducer, grammars: Sequence[Grammar]) -> Transducer:
    """Each grammar applied in turn, with no work done until a word needs it."""
    for grammar in grammars:
        source = compose(source, grammar_stage(grammar))
    return source


def build(source: Transducer, grammars: Sequence[Grammar]) -> Transducer:
    """Each grammar applied in turn, to the end, and the result trimmed and minimised."""
    with limits.working_on("minimising the lexicon"):
        source = whole(source, keep_empty_moves=True)
    for grammar in grammars:
        with limits.working_on("composing the lexicon with the rules", grammar.source.name):
            source = compose(source, grammar_stage(grammar), look_ahead=True)
            source = whole(source, keep_empty_moves=True)
    return source
