"""Shortest words that obey their flag diacritics.

Each feature of the flags is an automaton, which is run like a rule. All of them together would
multiply the states, so one is taken in only when a word that was found breaks it.
"""

from collections.abc import Iterable, Sequence

from twolc.automata.dfa import Dfa
from twolc.automata.witnesses import NOBODY, Remembered, shortest_paths
from twolc.rules.alphabet import Alphabet, Pair
from twolc.runtime.building import rule_stage
from twolc.runtime.flags import flag_automata
from twolc.runtime.view import View, upper_to_surface
from twolc.transducers.composition import compose
from twolc.transducers.flags import FLAG
from twolc.transducers.symbols import NULL
from twolc.transducers.transducer import Label, Transducer

_ONLY_CASE = 0


def shortest_word(words: Transducer) -> list[Pair] | None:
    remembered = words._replace(graph=Remembered(words.graph))
    return shortest_words(remembered, [NOBODY] * len(words.labels), [_ONLY_CASE]).get(_ONLY_CASE)


def shortest_words(
    words: Transducer, owners: Sequence[int], cases: Sequence[int]
) -> dict[int, list[Pair]]:
    """A word for each case that has one. `owners` and `cases` are as for `shortest_paths`."""
    view = View(words, upper_to_surface)
    features = flag_automata(view)
    heeded: list[Dfa] = []
    # Each label is spelt as its number, so that it can be told again after composing.
    numbers = range(len(words.labels))
    numbered = [Label(f"{n}", f"{n}" if view.flag_of(n) else NULL) for n in numbers]
    alphabet = Alphabet(Pair(label.upper, label.upper) for label in numbered)
    graph, origins = words.graph, list(numbers)
    found: dict[int, list[Pair]] = {}
    while True:
        tried = shortest_paths(graph, [owners[origin] for origin in origins], cases)
        broken: dict[int, Dfa] = {}
        for case, path in tried.items():
            labels = [origins[label] for label in path]
            if feature := next((each for each in features if not each.accepts(labels)), None):
                broken[case] = feature
            else:
                found[case] = _pairs(words.labels[label] for label in labels)
        if not broken:
            return found
        cases = list(broken)
        heeded += dict.fromkeys(broken.values())
        obeying = compose(words._replace(labels=numbered), rule_stage(alphabet, heeded))
        graph = Remembered(obeying.graph)
        origins = [int(label.upper or 0) for label in obeying.labels]


def _pairs(labels: Iterable[Label]) -> list[Pair]:
    pairs = (Pair(label.upper, label.lower) for label in labels)
    return [pair for pair in pairs if any(pair) and not FLAG.fullmatch(pair.lexical)]
