"""A grammar is the same on any number of cores."""

import os
import threading

import pytest

from twolc.diagnostics import Source, TwolcError
from twolc.limits import limited
from twolc.notation.hfst_twolc.lowering import lower_hfst_twolc
from twolc.parallel import using_cores
from twolc.rules import compiler

pytestmark = [
    pytest.mark.skipif(not hasattr(os, "fork"), reason="there is no fork"),
    pytest.mark.filterwarnings("ignore:.*use of fork:DeprecationWarning"),
]

RULES = """Alphabet a b c a:b a:c ; Rules
"wide" a:b <=> c _ ;
"narrow" a:c <=> c c _ ;
"pooled" a:b => _ b ;
"far" b => c ?^8 _ ;
"""


@pytest.fixture
def forks(monkeypatch):
    """A list that gets an item for each fork, when workers are called in at once."""
    made, fork = [], os.fork
    monkeypatch.setattr(compiler, "_PATIENCE", 0)
    monkeypatch.setattr(threading, "enumerate", list)  # The test runner may have threads.
    monkeypatch.setattr(os, "fork", lambda: made.append(None) or fork())
    return made


@pytest.mark.parametrize("resolve", [False, True])
def test_the_automata_and_their_constraints_are_the_same(forks, resolve):
    rules = lower_hfst_twolc(Source("rules", RULES))
    alone = compiler.compile_rules(rules, resolve=resolve)
    assert not forks
    with using_cores(2):
        assert compiler.compile_rules(rules, resolve=resolve) == alone
    assert len(forks) == 1


def test_a_refusal_names_its_rule(forks):
    rules = lower_hfst_twolc(Source("rules", RULES))
    with using_cores(2), limited(rule_states=100), pytest.raises(TwolcError) as refusal:
        compiler.compile_rules(rules)
    assert str(refusal.value).startswith('rules:5:1: error: rule "far" needs more than 100 states')
    assert len(forks) == 1
