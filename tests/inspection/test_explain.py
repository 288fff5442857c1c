"""`twolc explain`."""

import itertools
import json
import random
import sys
import unicodedata

import pytest
from support import DATA, ENGLISH, FINNISH_1983, ROOT, grammar, twolc

from twolc import Rules
from twolc.inspection.explain.remarks import fewest_rules
from twolc.inspection.explain.strings import Explainer
from twolc.inspection.verdicts.objections import Judge
from twolc.rules.alphabet import Pair
from twolc.source import read_source

sys.path.append(str(ROOT))
from benchmarks.breakages import breakages

RULES, LEXICON = ENGLISH / "rules.twol", ENGLISH / "lexicon.lexc"


def explain(*arguments, rules=RULES):
    return twolc("explain", "-r", rules, *arguments).stdout


def record(*arguments, rules=RULES):
    return json.loads(explain("--json", *arguments, rules=rules))


def dialect(rules, lexical, surface=None, alphabet="a i k t t:d %>:0"):
    found = Explainer(grammar(f"Alphabet {alphabet} ;\nRules\n{rules}")).explain(lexical, surface)
    return str(found)


def test_a_word_without_output_has_the_rule_that_blocks_each_candidate():
    found = record("ih", rules=DATA / "reports" / "no-output-no-reason.twol")
    assert found["summary"].startswith("ih has no surface form")
    glide, loss = "glide when the next sound is lost", "lose h after surface i"
    assert {
        case["title"]: [(each["rules"][0]["name"], each["arrow"]) for each in case["remarks"]]
        for case in found["cases"]
    } == {
        "Not ih:": [(loss, "<=")],
        "Not i:": [(glide, "<=")],
        "Not jh:": [(glide, "=>")],
        "Not j:": [(loss, "=>")],
    }


def test_json_has_the_rule_the_place_the_half_and_the_context():
    assert record("fox+s", "foxs") == {
        "succeeds": False,
        "summary": "fox+s does not give foxs: 1 rule blocks it. It gives foxes.",
        "results": ["foxes"],
        "cases": [
            {
                "title": "",
                "entries": [],
                "pairs": [["f", "f"], ["o", "o"], ["x", "x"], ["+", ""], ["s", "s"]],
                "remarks": [
                    {
                        "position": 5,
                        "message": '"e comes before s" (line 21) requires 0:e before s (<=)',
                        "rules": [{"name": "e comes before s", "file": str(RULES), "line": 21}],
                        "arrow": "<=",
                        "context": {
                            "line": 22,
                            "column": 13,
                            "text": '[s | x | z | c h | s h | y:i] "+" _ s ;',
                        },
                        "note": "This context matches: x +:0 _ s",
                    }
                ],
            }
        ],
    }


@pytest.mark.parametrize(
    ("rules", "lexical", "surface", "expected"),
    [
        ('"v" t:d <=> a _ ;', "a>t", "ad", "it needs a but finds >:0 at 2, which is in the way"),
        ('"v" t:d <=> a _ ;', "t", "d", "on the left, it needs a but the word begins"),
        ('"v" t:d <=> _ [a | i] ;', "tk", "dk", "on the right, it needs a or i but finds k at 2"),
        ('"v" t:d <=> _ .#. ;', "ta", "da", "it needs the edge of the word but finds a at 2"),
        ('"v" t:d <=> k _ ;\n a i _ a k ;', "aitai", "aidai", "it needs k but finds i at 5"),
        ('"v" t:d <=> a _ ; except _ k ;', "atk", "adk", "but so does this exception: _ k"),
        ('"v" t:d /<= a _ ;', "at", "ad", '"v" (line 3) forbids t:d here (/<=)'),
        ('"v" t:d => a _ ;\n"w" t:d => i _ k ;', "it", "id", 'pooled with "v" (line 3)'),
        ('"v" t:d => a _ ;\n"w" t:d <= i _ ;', "it", "id", "requires t:d here, but has no => half"),
        ('"v" t:d <=> a _ ;', "ak", "ag", "has a context for this place, but for t:d"),
        ('"v" X:Y <=> a _ ; where X in (t k) Y in (d g) matched ;', "ak", "ak", "requires k:g"),
        ('"v" <[ t:d a ]> ==> k _ ;', "ta", "da", "allows t:d a only elsewhere"),
        ('"v" t:d <= a _ ;', "t", None, "t may be t or d: no => rule restricts t:d"),
        ('"v" t:d => a _ ;', "at", None, "t may be t or d: no <= rule decides"),
        ('"v" t:d <= a _ ;', "at", None, '"v" (line 3) requires t:d here (<=)'),
        ('"v" 0:i <= k _ t ;', "a", None, "0:i may be inserted before a or left out"),
        ('"v" t:d <=> a _ ;\n"w" t:k <=> _ i ;', "ati", None, "conflict: both claim t."),
        ('"v" t:d <=> a _ ;', "xat", "xat", '3: "v" (line 3) requires t:d here, not t (<=)'),
        ('"v" t:d <=> _ :0 ;\n"w" a:0 <=> :d _ ;', "ta", None, "1: other forms have t:d, which"),
        ('"v" t:0 => k _ ;\n"w" t:0 /<= t _ ;', "att", "at", '3: "w" (line 4) forbids t:0 here'),
        ('"v" t:d <=> a _ ;', "", None, "gives the empty string"),
    ],
)
def test_wording(rules, lexical, surface, expected):
    assert expected in dialect(rules, lexical, surface)


def test_a_context_on_several_lines_is_underlined_on_each():
    assert dialect('"v" t:d <=> a\n\t! why\n\t_ k ; ! so', "atk", "atk").split("\n")[-5:-1] == [
        '   3 | "v" t:d <=> a',
        "                   ^",
        "   5 | _ k ; ! so",
        "       ^^^^^",
    ]


def test_a_side_that_must_not_match():
    rules = grammar('Surface a t d ; Rule "v" t:d <=> _ -[a a] ;')
    assert "the right side is what it must not be" in str(Explainer(rules).explain("taa", "daa"))


def test_zeros_fix_the_alignment():
    rules = '"v" a:0 => _ a ;'
    assert dialect(rules, "aa", "a").startswith("aa gives a,")
    assert dialect(rules, "aa", "a0").startswith("aa does not give a aligned so: 1 rule")


def test_a_zero_is_a_digit_where_only_that_is_feasible():
    assert dialect('"v" a:%0 <=> t _ ;', "ta", "t0", "a t a:%0").startswith("ta gives t0.")


def test_what_no_rule_is_to_blame_for():
    assert "2: a:o is not a feasible pair" in explain("cat+s", "cots")
    assert "The grammar has no pair for a lexical T." in explain("caT")


def test_either_normal_form_will_do():
    decomposed = unicodedata.normalize("NFD", "ät")
    assert dialect('"v" t:d <=> ä _ ;', decomposed, alphabet="ä t t:d").startswith("ät gives äd.")


def test_tables_give_the_state_and_the_column(write):
    twolc("compile", RULES, "-o", "rules.tables")
    (case,) = record("spy+ed", "spyed", rules="rules.tables")["cases"]
    (remark,) = case["remarks"]
    assert remark["rules"][0]["name"] == "y becomes i"
    assert "has no move from state" in remark["message"]
    assert 'y is ruled out by "y becomes i"' in explain("spy+ed", rules="rules.tables")


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        (["spy+N+Pl"], ["has spy+N+Pl as spy+s", "Nouns  spy Noun ;", "spy+s gives spies."]),
        (["spy+N+Pl", "spys"], ["spy+s does not give spys: 1 rule blocks it"]),
        (["spy+N+Du"], ["gets as far as spy+N:", "Nothing goes on with +Du", "+N+Pl:+s # ;"]),
        (["spies"], ["spies is spy+N+Pl or spy+V+Sg3."]),
        (["foxs"], ["It would be fox+N+Pl, but 1 rule blocks it", "requires 0:e before s"]),
        (["churk"], ["get as far as chur:", "Nouns  church Noun ;"]),
        (["dog"], ["No path through the lexicon begins with d."]),
    ],
)
def test_with_a_lexicon(arguments, expected):
    printed = explain("-l", LEXICON, *arguments)
    assert [each for each in expected if each not in printed] == []


def test_flags_patterns_and_cycles(write):
    write("r.twol", 'Alphabet a t t:d ; Rules "v" t:d <=> a _ ;')
    write(
        "l.lexc",
        "Multichar_Symbols +X +Y @P.F.A@ @R.F.B@\n"
        "LEXICON Root\nRoot ;\n@P.F.A@a End ;\n< k+ a > End ;\n"
        "LEXICON End\n@R.F.B@+X:@R.F.B@t # ;\n+Y:ta # ;\n",
    )
    assert "It has a path, but the flag @R.F.B@ fails" in explain("-ll.lexc", "a+X", rules="r.twol")
    assert "It would be a+X, but the flag @R.F.B@" in explain("-ll.lexc", "ad", rules="r.twol")
    found = record("-ll.lexc", "kkada", rules="r.twol")
    assert found["results"] == ["kka+Y"]
    assert [entry["line"] for entry in found["cases"][0]["entries"]] == [5, 8]


@pytest.mark.slow
@pytest.mark.parametrize("rules", ["rules.twol", "appendix-a.tables"])
def test_a_lexicon_of_1983(rules):
    def found(*texts):
        return record("-l", FINNISH_1983 / "lexicon.lex", *texts, rules=FINNISH_1983 / rules)

    assert found("Roof S GEN SG")["results"] == found("katTo$+n")["results"] == ["katon"]
    assert found("katton")["cases"][0]["title"].startswith("It would be katTo$+n\tRoof S GEN SG")


def test_a_word_past_the_limit_is_refused():
    assert "word-length" in twolc("explain", "-r", RULES, "a" * 1001, status=1).stderr


@pytest.mark.slow
def test_a_long_word_with_everything_wrong_is_explained():
    assert "does not give" in explain("spy+s" * 10, "fox" * 12)


@pytest.mark.parametrize("seed", range(25))
def test_against_trying_every_alignment(seed):
    chance = random.Random(seed)
    centres, terms = ["a:0", "a:b", "b:a", "b:0"], ["a", "b", "a:", ":0", ":a", ".#.", "", ""]
    text = "Alphabet a b a:0 a:b b:a b:0 ; Rules " + " ".join(
        f'"{centre}" {centre} {chance.choice(["=>", "<=", "<=>", "/<="])} '
        f"{chance.choice(terms)} _ {chance.choice(terms)} ;"
        for centre in centres
    )
    rules = grammar(text)
    explainer, judge = Explainer(rules), Judge(rules)
    lexical = "".join(chance.choices("ab", k=3))
    least = {}
    for surface in itertools.product(["a", "b", ""], repeat=3):
        numbers = [
            rules.alphabet.numbers[Pair(*each)] for each in zip(lexical, surface, strict=True)
        ]
        blocking = fewest_rules(judge.objections(numbers))
        least["".join(surface)] = min(blocking, least.get("".join(surface), blocking))
    assert sorted(explainer.explain(lexical).results) == sorted(Rules.parse(text).generate(lexical))
    for surface, blocking in least.items():
        found = explainer.explain(lexical, surface)
        assert found.succeeds == (blocking == 0)
        assert found.succeeds or f": {blocking} rule" in found.summary


@pytest.mark.slow
@pytest.mark.parametrize(("folder", "wanted"), [(ENGLISH, 30), (FINNISH_1983, 4)])
def test_the_edited_rule_is_named(folder, wanted):
    found = list(breakages(read_source(folder / "rules.twol"), seed=1, wanted=wanted))
    assert found
    assert [(each.edit, str(each.explanation)) for each in found if each.rank is None] == []
