"""Two grammars over one alphabet, and the strings that each accepts, with a lexicon or without."""

from collections.abc import Callable
from functools import cached_property

from twolc.automata import algebra
from twolc.automata.common import shortest_common
from twolc.automata.dense import minimize, reroute
from twolc.automata.dfa import Dfa
from twolc.automata.graph import Graph
from twolc.rules.alphabet import Alphabet, Pair
from twolc.rules.elementary import Title
from twolc.rules.grammar import Automaton, Grammar
from twolc.runtime.building import build
from twolc.runtime.flags import flag_automata
from twolc.runtime.view import View, upper_to_surface
from twolc.transducers.flags import FLAG
from twolc.transducers.symbols import OTHER
from twolc.transducers.transducer import Transducer


def joint_alphabet(a: Alphabet, b: Alphabet) -> Alphabet:
    """The pairs of both. Plain letters come first, since examples are spelt with the first."""
    symbols = [*a.symbols, *b.symbols]
    unknown = [Pair(symbol, symbol) for symbol in symbols]
    pairs = [
        pair
        for pair in (*a.pairs, *b.pairs, *unknown)
        if a.number_of(pair) is not None or b.number_of(pair) is not None
    ]
    pairs.sort(key=lambda p: (p.lexical != p.surface, not p.lexical.islower(), p.lexical == OTHER))
    return Alphabet(pairs, symbols)


class Side:
    """One grammar, with its automata put over the joint alphabet.

    `lexicon` gives the lexical strings of the words. It is called only if they are needed.
    """

    def __init__(
        self, grammar: Grammar, joint: Alphabet, lexicon: Callable[[], Transducer] | None
    ) -> None:
        self.grammar = grammar
        self.joint = joint
        self.lexicon = lexicon
        self.meanings = [grammar.alphabet.number_of(pair) for pair in joint.pairs]
        self.feasible = sum(1 << n for n, own in enumerate(self.meanings) if own is not None)

    def restricted(self, pairs: int) -> list[Dfa]:
        """Each automaton over the pairs in a mask alone, in canonical form."""
        meanings = [own if pairs >> n & 1 else None for n, own in enumerate(self.meanings)]
        return [minimize(algebra.relabelled(each.dfa, meanings)) for each in self.grammar.automata]

    def shortest(self, wanted: Dfa) -> list[Pair] | None:
        """A shortest string of `wanted` that the whole grammar accepts, and the lexicon allows."""
        if self.lexicon is not None:
            return self._words.shortest(wanted)
        found = shortest_common(wanted, self._automata)
        return None if found is None else [self.joint.pairs[number] for number in found]

    @cached_property
    def _automata(self) -> list[Dfa]:
        lifted = [algebra.relabelled(each.dfa, self.meanings) for each in self.grammar.automata]
        return [algebra.any_string(self.feasible, len(self.joint)), *lifted]

    @cached_property
    def _words(self) -> "_Words":
        assert self.lexicon is not None
        automata = [Automaton(Title(""), dfa) for dfa in self._automata]
        grammar = Grammar(self.grammar.source, self.joint, automata)
        return _Words(build(self.lexicon(), [grammar]), self.joint)


def _is_unseen_flag(symbol: str, alphabet: Alphabet) -> bool:
    return symbol not in alphabet.symbols and FLAG.fullmatch(symbol) is not None


class _Words:
    """The words of a transducer whose labels are pairs, flag diacritics and empty moves."""

    def __init__(self, words: Transducer, alphabet: Alphabet) -> None:
        assert isinstance(words.graph, Graph)
        self.graph = words.graph
        self.pairs = [Pair(label.upper, label.lower) for label in words.labels]
        self.meanings = [alphabet.number_of(pair) for pair in self.pairs]
        self.unseen = sum(
            1 << label
            for label, pair in enumerate(self.pairs)
            if not any(pair) or _is_unseen_flag(pair.lexical, alphabet)
        )
        self.flags = flag_automata(View(words, upper_to_surface))

    def shortest(self, wanted: Dfa) -> list[Pair] | None:
        wanted = algebra.relabelled(wanted, self.meanings)
        wanted = reroute(wanted, self.unseen, len(self.pairs), True)
        found = shortest_common(wanted, self.flags, self.graph, self.unseen)
        if found is None:
            return None
        return [self.pairs[label] for label in found if not self.unseen >> label & 1]
