"""`--trace`, whose plain driver is also the twin of the fast one."""

import json

import pytest
from random_lexicon import RULES, WORDS, random_lexicon
from support import FINNISH_1983, grammar, twolc

from twolc.lexicon.reading import read_lexicon
from twolc.runtime.analyser import Analyser
from twolc.runtime.building import driver, lexicon_transducer
from twolc.runtime.trace import Tracer
from twolc.source import from_text

RAISING = 'Alphabet a b a:b ; Rules "raise" a:b <=> _ b ;'


def twins(rules, lexicon=None):
    grammars = [grammar(rules)]
    source = lexicon_transducer(lexicon and read_lexicon([from_text(lexicon)]), grammars)
    return Tracer(source, grammars[0]), Analyser(driver(source, grammars))


def same(trace, results):
    assert not trace.cut
    assert sorted(trace.results) == sorted(results)
    return results


def test_the_steps_come_before_the_answer(write):
    assert twolc("generate", "--trace", "-r", write("rules", RAISING), "ab").stdout == (
        "step parent 1 read result\n"
        "   1      0 1  (0)\n"
        "   2      1 2  (1) a\n"
        "   3      1 3  (1) b\n"
        "   4      3 1  (2) bb\n"
        "\n"
        "ab\tbb\n\n"
    )


def test_json_has_the_steps_beside_the_results(write):
    lexicon = write("lexicon", "LEXICON Root\nx:ab # ;")
    done = twolc(
        "analyze", "--trace", "--json", "-r", write("r", RAISING), "-l", lexicon, "bb", "a"
    )
    found, unknown = map(json.loads, done.stdout.splitlines())
    assert (found["results"], unknown["results"]) == (["x"], [])
    assert found["trace"][-1] == {
        "step": 4, "parent": 3, "states": [1], "position": 2, "result": "x", "complete": True
    }  # fmt: skip
    assert not any(step["complete"] for step in unknown["trace"])


@pytest.mark.parametrize("seed", range(12))
def test_both_drivers_agree_on_random_lexicons(seed):
    tracer, analyser = twins(RULES, random_lexicon(seed))
    words = [word for word in WORDS if len(word) < 4]
    analyses = {
        each for word in words for each in same(tracer.analyze(word), analyser.analyze(word))
    }
    assert analyses
    for analysis in sorted(analyses)[:30]:
        same(tracer.generate(analysis), analyser.generate(analysis))


@pytest.mark.parametrize("string", ["ab+b", "b+b{A}", "a{A}?é", "e\u0301", ""])
def test_both_drivers_agree_without_a_lexicon(string):
    tracer, analyser = twins(RULES.replace("a b c", "a b c é", 1))
    assert same(tracer.generate(string), analyser.generate(string))


def test_both_drivers_agree_on_the_lexicon_of_1983():
    files = (FINNISH_1983 / name for name in ("appendix-a.tables", "lexicon.lex"))
    tracer, analyser = twins(*(path.read_text(encoding="utf-8") for path in files))
    for word in "hakatuimmissa", "katoksi", "hevosmiehellämmekin":
        for analysis in same(tracer.analyze(word), analyser.analyze(word)):
            for form in analysis, *analysis.split("\t"):
                assert word in same(tracer.generate(form), analyser.generate(form))


def test_a_cycle_that_does_nothing_ends():
    tracer, _ = twins(RAISING, "LEXICON Root\nRoot ;\nb # ;")
    assert same(tracer.analyze("b"), ["b"])


def test_an_endless_trace_stops_at_the_limit(write):
    rules = write("rules", 'Alphabet a 0:x ; Rules "any" 0:x => _ ;')
    done = twolc("generate", "--trace", "--json", "--limit", "trace-steps=20", "-r", rules, "a")
    assert len(json.loads(done.stdout)["trace"]) == 20
    assert "the trace of a stops at step 20; --limit trace-steps=N shows more" in done.stderr


@pytest.mark.parametrize(
    "call", ["generate -a built", "generate -r r -r r", "analyze -r r", "analyze -r r -l l --text"]
)
def test_calls_that_cannot_be_traced(call):
    assert "--trace" in twolc(*call.split(), "--trace", "a", status=2).stderr
