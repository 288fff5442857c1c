"""The slow search is the twin of the kernel's walk."""

import pytest
from random_lexicon import RULES, WORDS, random_lexicon

from twolc import Analyzer, Lexicon, Rules
from twolc.runtime.direction import Direction
from twolc.runtime.search import search
from twolc.runtime.view import surface_to_upper


@pytest.mark.parametrize("seed", range(12))
def test_both_find_the_same_results_and_weights(seed):
    analyzer = Analyzer(Rules.parse(RULES), Lexicon.parse(random_lexicon(seed)))
    direction = Direction(analyzer._analyser.transducer, surface_to_upper)
    for text in WORDS[:200]:
        word = direction.lookup.splitter.numbers(text)
        walked = {text: weight for text, weight, _ in direction.lookup.follow(word, 10_000)}
        searched = {path.text: path.weight for path in search(direction.view, word)}
        assert walked == pytest.approx(searched)
