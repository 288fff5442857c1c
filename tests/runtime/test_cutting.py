"""A lazy analyser cuts a word into symbols as the built one does."""

import random
import unicodedata
from itertools import product

import pytest
from support import twolc

from twolc import Analyzer, Lexicon, Rules
from twolc.runtime import liveness

SOFTENING = 'Alphabet a i k s t k:ts ; Rules "soften" k:ts <=> _ i ;'
KATSA = "Multichar_Symbols +N\nLEXICON Root\nkat+N:katsa # ;\n"


def both(lexc, *rules):
    lazy = Analyzer([Rules.parse(each) for each in rules], Lexicon.parse(lexc))
    return lazy, lazy.build()


def test_a_symbol_of_the_rules_that_no_word_has():
    for analyzer in both(KATSA, SOFTENING):
        assert analyzer.analyze_many(["katsa", "katsi"]) == [["kat+N"], []]


def test_a_live_symbol_hides_its_letters_as_in_hfst():
    for analyzer in both(KATSA + "ki # ;", SOFTENING):
        assert analyzer.analyze_many(["katsa", "tsi"]) == [[], ["ki"]]


def test_a_symbol_of_an_unreachable_lexicon(write):
    lexc = "Multichar_Symbols ts\nLEXICON Root\nkat A ;\nLEXICON A\nsa # ;\nLEXICON Old\ntsu # ;"
    done = twolc("analyze", "-l", write("l.lexc", lexc), input="katsa\n")
    assert done.stdout == "katsa\tkatsa\n\n"


def test_generation_paradigms_and_traces_cut_alike(write):
    lexc = "Multichar_Symbols +N ts\nLEXICON Root\nkat A ;\nLEXICON A\nsa+N:sa # ;\n"
    assert both(lexc + "LEXICON Old\ntsu # ;", SOFTENING)[0].generate("katsa+N") == ["katsa"]
    lazy, _ = both(lexc + "LEXICON Old\ntsu # ;", SOFTENING)
    assert lazy.paradigm("katsa") == [("katsa+N", "katsa")]
    files = "-r", write("r", SOFTENING), "-l", write("l", KATSA)
    assert "(5) kat+N" in twolc("analyze", "--trace", *files, "katsa").stdout


def test_a_dead_letter_does_not_keep_a_word_from_its_other_normal_form():
    decomposed = unicodedata.normalize("NFD", "ä")
    for analyzer in both(
        f"LEXICON Root\nx:{decomposed} # ;\nLEXICON Old\nä # ;", "Alphabet x ; Rules"
    ):
        assert analyzer.analyze("ä") == ["x"]


def test_a_forbidden_symbol_does_not_pass_as_its_letters():
    rules = Rules.parse('Alphabet a %{A%}:a ; Rules "never" %{A%}:a /<= _ ;')
    assert (rules.generate("a{A}"), rules.generate("a{B}")) == ([], ["a{B}"])


def test_failing_words_do_not_explore_the_transducer(monkeypatch):
    tags = [f"+T{number}" for number in range(300)]
    entries = "".join(f"{tag}:a # ;\n" for tag in tags)
    lexc = f"Multichar_Symbols {' '.join(tags)}\nLEXICON Root\nki T ;\nLEXICON T\n{entries}"
    lazy, _ = both(lexc, SOFTENING)
    monkeypatch.setattr(liveness, "Exploration", None)
    assert lazy.generate_many([f"ki{tag}{tag}" for tag in tags]) == [[]] * len(tags)


@pytest.mark.parametrize("seed", range(25))
def test_random_symbols(seed):
    """Each letter of a stem is a symbol of its own, or part of one, and some stems are dead."""
    rng = random.Random(seed)
    symbols = ["a", "b", *rng.sample(["ab", "ba", "aa", "aba", "bb", "bab"], 4)]
    lines = [f"Multichar_Symbols {' '.join(symbols[2:])}", "LEXICON Root"]
    for number in range(10):
        stem = "0".join(rng.choices(symbols, [4, 4, 1, 1, 1, 1], k=rng.randint(1, 4)))
        lines.append(f"{number + 1}x:{stem}{rng.choice(['', 'q'])} # ;")
    lazy, built = both("\n".join(lines), 'Alphabet a b q ; Rules "no q" q /<= _ ;')
    words = ["".join(each) for size in range(1, 7) for each in product("ab", repeat=size)]
    rng.shuffle(words)
    assert lazy.analyze_many(words) == built.analyze_many(words)
