"""Compiled two-level rules, read back as a grammar."""

import itertools

import pytest
from machines import from_att
from peer import hfst
from random_dialect import random_grammar
from support import ENGLISH, grammar, needs

from twolc import TwolcError
from twolc.formats.binary import Named
from twolc.formats.reading import as_rules, read_compiled
from twolc.formats.writing import grammar_bytes
from twolc.runtime import building
from twolc.runtime.analyser import Analyser
from twolc.transducers.symbols import OTHER

RULES = """
Alphabet a b k t t:d 0:e %>:0 x:y ;
Diacritics %^D ;
Rules
"voicing" t:d <=> a _ a ;
"epenthesis" 0:e <=> k _ k ;
"at the end" x:y <=> _ .#. ;
"only b" b => .#. _ ;
"""
FORMS = {
    "ata": ["ada"],
    "at^Da": ["ada"],
    "at>a": ["ata"],
    "kk": ["kek"],
    "x": ["y"],
    "xa": [],
    "bq": ["bq"],
    "ab": [],
    "d": [],
}


def read_rules(data):
    return as_rules(read_compiled(data, "rules"), "rules")


def forms(rules, words):
    analyser = Analyser(building.driver(building.lexicon_transducer(None, [rules]), [rules]))
    return {word: analyser.generate(word) for word in words}


@pytest.mark.parametrize("form", ["hfst", "openfst-log", "foma", "att", "att.gz"])
def test_rules_that_twolc_wrote(form):
    assert forms(read_rules(b"".join(grammar_bytes(grammar(RULES), form))), FORMS) == FORMS


@needs("hfst-twolc")
@pytest.mark.parametrize("form", ["openfst-tropical", "foma"])
def test_rules_that_hfst_twolc_wrote(form):
    rules = read_rules(hfst(f"hfst-twolc -q -f {form}", RULES.encode()).stdout)
    assert forms(rules, FORMS) == FORMS
    assert [each.title.name for each in rules.automata][:2] == ["at the end", "epenthesis"]
    assert set(rules.alphabet.symbols) == {*"abdektxy>", "^D"}


def test_rules_keep_their_titles_and_can_be_written_as_tables():
    original = grammar((ENGLISH / "rules.twol").read_text())
    copy = read_rules(b"".join(grammar_bytes(original, "hfst")))
    assert {each.title for each in copy.automata} == {each.title for each in original.automata}
    tables = grammar(b"".join(grammar_bytes(copy, "tables")).decode())
    assert forms(tables, ["spy+s"]) == forms(original, ["spy+s"])


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(10))
def test_random_rules_accept_the_same_strings_when_read_back(seed):
    original = grammar(random_grammar(seed)[0])
    copy = read_rules(b"".join(grammar_bytes(original, "hfst")))
    numbers = [copy.alphabet.numbers.get(pair) for pair in original.alphabet.pairs]
    for string in itertools.product(range(len(numbers)), repeat=2):
        same = [numbers[pair] for pair in string]
        assert original.accepts(string) == (None not in same and copy.accepts(same))


def test_a_symbol_that_one_rule_does_not_know_is_any_other_symbol_to_it():
    knows_a = from_att(f"0 0 @#@ @0@; 0 0 {OTHER} {OTHER}; 0 1 @0@ @0@; 1 0 a a; 1")
    knows_b = from_att(f"0 0 @#@ @0@; 0 0 {OTHER} {OTHER}; 0 0 b c; 0")
    rules = as_rules([Named("", knows_a), Named("", knows_b)], "rules")
    assert forms(rules, ["aq", "b"]) == {"aq": ["aq"], "b": []}


def test_a_transducer_without_the_boundary_is_no_grammar():
    assert as_rules([Named("", from_att("0 0 a b; 0"))], "rules") is None


def test_a_rule_with_weights_is_refused():
    with pytest.raises(TwolcError, match='the two-level rule "r" has weights'):
        as_rules([Named('"r"', from_att("0 0 @#@ @0@; 0 0 a b 1; 0"))], "rules")
