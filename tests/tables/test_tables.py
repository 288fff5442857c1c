"""State tables and PC-KIMMO tables, read and written."""

import pytest
from random_dialect import random_grammar
from support import ENGLISH, FINNISH_1983, grammar

from twolc import Rules, TwolcError
from twolc.automata import algebra
from twolc.automata.dense import minimize
from twolc.formats.writing import grammar_bytes
from twolc.rules.alphabet import shown
from twolc.transducers.symbols import OTHER

AWKWARD = r"""Alphabet %0 %= %? %; %" % N %\ END 1. 2 S1 %0:%= %?:0 0:%; END:1. ;
Rules "a \ name" %0:%= <=> [ %" | 1. | 2 ] % N _ END: ;"""
HEADER = "ALPHABET a b c\nNULL 0\nANY =\nSUBSET S a b\n"
PAIRS = '"pairs" 1 5\n a b c a =\n a b c b =\n1: 1 1 1 1 1\n'


def written(compiled, form):
    return b"".join(grammar_bytes(compiled, form)).decode()


def over(pairs, compiled):
    numbers = [compiled.alphabet.numbers[pair] for pair in pairs]
    return {
        str(each.title): minimize(algebra.relabelled(each.dfa, numbers))
        for each in compiled.automata
        if each.title.name != "Feasible pairs"
    }


TEXTS = [(ENGLISH / "rules.twol").read_text("utf-8"), *(random_grammar(n)[0] for n in range(25))]


@pytest.mark.parametrize("text", [*TEXTS, AWKWARD, "Alphabet ; Rules", "Surface ;"], ids=range(29))
def test_tables_read_back_to_the_same_automata(text):
    compiled = grammar(text)
    back, pairs = grammar(written(compiled, "tables")), compiled.alphabet.pairs
    assert set(back.alphabet.pairs) == set(pairs)
    assert over(pairs, back) == over(pairs, compiled)
    assert all(each.labels[-1] == ("=", "=") for each in back.automata)


@pytest.mark.parametrize("text", TEXTS, ids=range(26))
def test_kimmo_tables_read_back_to_the_same_automata(text):
    compiled = grammar(text)
    back = grammar(written(compiled, "rul"))
    pairs = [pair for pair in compiled.alphabet.pairs if pair.lexical != OTHER]
    assert set(back.alphabet.pairs) == set(pairs)
    assert over(pairs, back) == over(pairs, compiled)


@pytest.mark.parametrize(
    ("lexical", "surface", "column"),
    [("S = a a", "S b = b", 3), ("S = a", "S b =", 2), ("S =", "S b", 1), ("= S", "S S", 0)],
)
def test_the_precedence_of_section_4_2_2(lexical, surface, column):
    width = len(lexical.split())
    table = f'"t" 1 {width + 1}\n{lexical} =\n{surface} =\n1: {"1 " * (width + 1)}\n'
    compiled = grammar(HEADER + PAIRS + table)
    assert compiled.automata[1].dfa.columns[compiled.alphabet.numbers["a", "b"]] == column


def test_kimmo_prefers_the_narrowest_column_and_feeds_boundaries():
    rules = Rules.parse("""COMMENT %
        ALPHABET a b c NULL 0 ANY @ BOUNDARY # SUBSET B b c  % a comment
        RULE /pairs/ 1 6   a b a a a @
                           a b b c 0 @   1: 1 1 1 1 1 1
        RULE "a is b or c, at the end alone" 3 4
             a @ # @
             @ B # @
          1: 1 2 1 1
          2. 0 0 3 0
          3: 0 0 0 0
        END""")
    # a:b goes to @:B, which matches three pairs, rather than to a:@, which matches four.
    assert rules.accepts([("a", "a"), ("a", "b")])
    assert not rules.accepts([("a", "b"), ("a", "a")])


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ('"t" 1 2\na =\na =\n1: 1 2\n', "8:6: error: 2 is not a state from 0 to 1"),
        ('"t" 1 2\na =\na =\n1: 1\n', "row 1 has 1 cell, not 2"),
        ('"t" 2 2\na =\na =\n1: 1 1\n', "the table has 1 row, not 2"),
        ('"t" 1 2\na =\na\n1: 1 1\n', "two lines of 2 labels, not 3"),
        ('"t" 1 2\nx =\na =\n1: 1 1\n', "6:1: error: x is neither a symbol nor a set"),
        ('"t" 1 2\na =\na =\n2: 1 1\n', "this should be row 1"),
    ],
)
def test_mistakes(table, message):
    with pytest.raises(TwolcError) as raised:
        grammar(HEADER + table)
    assert message in str(raised.value)


def test_a_column_is_labelled_by_what_it_holds():
    tables = grammar(written(grammar((FINNISH_1983 / "rules.twol").read_text("utf-8")), "tables"))
    (doubling,) = (each for each in tables.automata if each.title.name == "(1a) Doubling")
    assert {surface for lexical, surface in doubling.labels if lexical == "="} == set("aeiouyäö=")
    for table in tables.automata:
        for label, held in zip(table.labels[:-1], table.dfa.classes(), strict=False):
            if held.bit_count() == 1:
                (pair,) = (tables.alphabet.pairs[n] for n in algebra.members(held))
                assert label == tuple(map(shown, pair))
