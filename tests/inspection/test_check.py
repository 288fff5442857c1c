"""`twolc check` without a lexicon, and its options."""

import json
import re
import sys
from itertools import product
from pathlib import Path

import pexpect
import pytest
from random_dialect import random_grammar
from support import DATA, ENGLISH, ENVIRONMENT, ROOT, grammar, twolc

from twolc.diagnostics import TwolcError
from twolc.inspection.checks import check

REPORTS = DATA / "reports"
PLAIN = "Alphabet a e i k t t:d ;"
HARMONY = "Alphabet a e i k %{A%}:a %{A%}:e ;"
THESIS = 'Surface a e k t d ; Morphophonemes A ; Features "#" ; Boundary "#" ;'
TABLES = 'ALPHABET a t d\nNULL 0\nANY =\n{}\n"pairs" 1 3\n a t t\n a t d\n1: 1 1 1\n{}\nEND\n'


def found(text, **options):
    return [(each.code, each.message) for each in check(grammar(text, **options))]


def reported(name):
    lines = twolc("check", "--json", "--strict", REPORTS / name, status=1).stdout.splitlines()
    return {each["code"]: each for each in map(json.loads, lines)}


def test_a_misspelt_set():
    typo = reported("misspelt-set.twol")["unknown-name"]
    assert (typo["line"], typo["column"], typo["advice"]) == (11, 9, "did you mean Vowel?")
    assert typo["message"] == "Vowl is neither a set nor a declared symbol"


def test_an_implicit_pair():
    assert reported("implicit-pair.twol")["undeclared-pair"]["message"].startswith("t:s is missing")


def test_an_empty_centre():
    (only,) = reported("found-empty-centre.twol").values()
    assert "Hard:0 matches no feasible pair" in only["message"]


def test_a_conflict_is_fatal_only_on_request():
    conflict = reported("conflict-exit-status.twol")["conflict"]
    assert "both claim t in a _ i" in conflict["message"]
    assert (conflict["line"], conflict["related"][0]["line"]) == (10, 8)
    assert twolc("check", REPORTS / "conflict-exit-status.twol").stdout.endswith("\n1 finding\n")


MISTAKES = [
    (f'{PLAIN} Sets V = a ; Rules "r" t:d <=> a _ ;', "unused-name", "the set V is never"),
    (f'{THESIS} Define D = a ; Rule "r" A:a => _ ;', "unused-name", "the definition D is"),
    (f'{PLAIN} Sets V = a o ; Rules "r" t:d <=> V _ ;', "undeclared-member", "o in the set V"),
    (
        'Alphabet a e t t:d a:i e:i ; Rules "r" t:d <=> X:t _ ; where X in (a e) ;',
        "undeclared-pair",
        "a:t, e:t are missing",
    ),
    ('Alphabet а д т т:д ; Rules "r" т:д <=> a _ ;', "look-alike", "Latin a (U+0061) stands"),
    (
        'Alphabet б %{A%}:б %{А%}:б ; Rules "r" б /<= б _ ;',
        "look-alike",
        "this {А} has Cyrillic А (U+0410), and another has Latin A",
    ),
    (f'{PLAIN} Rules "r" t:d <=> a _ ; a .#. e _ ;', "dead-context", "can never match"),
    (f'{PLAIN} Rules "r" t:d <=> a _ ; _ [a & e] ;', "dead-context", "can never match"),
    (f'{PLAIN} Rules "r" t:d <=> e _ ; k a _ ; except a _ ;', "dead-context", "cover all"),
    (f'{THESIS} Rule "r" A:a => _ ; [a - a] _ ;', "dead-context", "can never match"),
    (f'{PLAIN} Rules "r" k <= a _ ;', "idle-rule", "no other realisation than k"),
    (f'{PLAIN} Rules "r" t:d => (a) _ ;', "idle-rule", "its contexts allow t:d everywhere"),
    (f'{PLAIN} Rules "r" t:d => a _ ; "s" t:d => _ ;', "idle-rule", '"r" forbids nothing: pooled'),
    (f'{PLAIN} Rules "r" t:d => k a _ ; "s" t <= a _ ;', "impossible-pair", '"r", "s" together'),
    (f'{PLAIN} Rules "r" t:d => t:d _ ;', "impossible-pair", 't:d can never occur: "r" leaves'),
    (f'{THESIS} Rule "r" t:d => a _ ;', "no-realisation", "A is in no pair"),
    (
        f'{HARMONY} Sets V = a e i ; Rules "b" %{{A%}}:a <=> a k* _ ; "f" %{{A%}}:e <=> e k* _ ;'
        ' "v" k => V _ ; _ V ;',
        "no-realisation",
        "{A} has no realisation in i{A}",
    ),
    (f'{HARMONY} Rules "r" %{{A%}}:e => e _ ;', "several-realisations", "e{A} gives ea, ee"),
    (f'{HARMONY} Rules "r" %{{A%}}:e <= e _ ;', "several-realisations", "a{A} gives aa, ae"),
    (
        f'{HARMONY} Rules "r" %{{A%}}:e <= _ .#. \\.#.* ; except .#. _ ;',
        "several-realisations",
        "{A}",
    ),
    (TABLES.format("SUBSET V a", ""), "unused-name", "the set V"),
    (TABLES.format("", '"r" 2 2\n a =\n a =\n1: 2 1\n2: 2 1'), "idle-rule", 'table "r"'),
    (TABLES.format("", '"r" 2 2\n t =\n d =\n1: 2 1\n2. 2 2'), "impossible-pair", "t:d can"),
    (TABLES.format("", '"r" 3 2\n a =\n a =\n1: 2 1\n2: 0 1\n3: 1 1'), "unreachable-state", "3"),
    (TABLES.format("", '"r" 2 3\n a d =\n a = =\n1: 2 1 1\n2: 0 1 1'), "unused-column", "2 (d:=)"),
]


@pytest.mark.parametrize(("text", "code", "words"), MISTAKES)
def test_a_mistake_gives_one_finding_that_can_be_silenced(text, code, words):
    ((given, message),) = found(text)
    assert given == code
    assert words in message
    comment = ";" if text.startswith("ALPHABET") else "!"
    assert found(f"{comment} twolc: ignore-file[{code}]\n{text}") == []


SOUND = [
    f'{PLAIN} Rules "declares" t:d => _ ;',
    f'{PLAIN} Rules "filters" t:d /<= _ ;',
    'Alphabet a %+ %+:0 ; Rules "drops" %+:0 <=> _ ;',
    f'{PLAIN} Rules "one value is dead" t:d <=> [X - a] _ ; where X in (a e) ;',
    'Alphabet а a д т т:д ; Rules "both scripts" т:д <=> [а | a] _ ;',
    'Alphabet о:ʌ о б ; Rules "one script to another" о:ʌ <=> _ б ;',
    f'{HARMONY} Rules "a default" %{{A%}}:e <=> e k* _ ;',
    f'{HARMONY} Sets V = a e i ; Rules "every vowel" %{{A%}}:a <=> a k* _ ;'
    ' "decides" %{A%}:e <=> [V - a] k* _ ;',
    TABLES.format("", ""),
    (ENGLISH / "rules.twol").read_text("utf-8"),
]


@pytest.mark.parametrize("text", SOUND)
def test_what_is_meant_is_no_finding(text):
    assert found(text) == []


def test_a_rule_that_resolving_leaves_nothing():
    text = 'Alphabet a t t:d t:s ; Rules "old" t:d <= a _ ; "new" t:s <= a _ ;'
    idle = 'rule "old" forbids nothing: narrower rules override all of it'
    assert found(text, resolve=True) == [("idle-rule", idle)]


def test_a_comment_silences_only_its_own_member_of_a_group():
    text = f"{PLAIN} Sets\nA = a ; ! twolc: ignore[unused-name]\nB = a ;\nC = a ;\nRules"
    assert found(text) == [("unused-name", "2 sets or definitions are never used: B, C")]


@pytest.mark.slow
def test_what_is_called_impossible_is_in_no_short_word():
    claims = 0
    for seed in range(150):
        try:
            compiled = grammar(random_grammar(seed)[0])
        except TwolcError:
            continue
        messages = [each.message for each in check(compiled) if each.code == "impossible-pair"]
        named = {name for each in messages for name in each.partition(" can")[0].split(", ")}
        pairs = compiled.alphabet.pairs
        impossible = {number for number, pair in enumerate(pairs) if str(pair) in named}
        claims += len(impossible)
        for length in (1, 2, 3) if impossible else ():
            for word in product(range(len(pairs)), repeat=length):
                assert impossible.isdisjoint(word) or not compiled.accepts(word), seed
    assert claims > 10


def test_many_findings_of_a_code_are_cut_short(write):
    contexts = "".join(f"\n[a - a] {'k ' * n}_ ;" for n in range(12))
    rules = write("rules.twol", f'{PLAIN} Rules "r" t:d <=> a _ ;{contexts}')
    brief, whole = twolc("check", rules).stdout, twolc("check", "-v", rules).stdout
    assert (brief.count("warning:"), brief.count("help:")) == (10, 2)
    assert brief.endswith("2 more [dead-context] findings; -v shows them all\n\n12 findings\n")
    assert whole.count("help:") == 12
    assert twolc("check", "-q", "--strict", rules, status=1).stdout == "12 findings\n"


def test_a_faulty_file(write):
    rules = write("rules.twol", f'{PLAIN} Rules "r" t:d <=> a _')
    assert "error" in twolc("check", rules, status=1).stderr
    assert json.loads(twolc("check", "--json", rules, status=1).stdout)["severity"] == "error"
    twolc("check", "--watch", "-", status=2)


@pytest.mark.slow
def test_watching_outlives_a_faulty_save(write):
    text = f'{PLAIN} Rules "r" t:d <=> a _ ;\n!!€ at\n!!€ ad\n'
    arguments = ["check", "--watch", write("rules.twol", text)]
    program = str(Path(sys.executable).with_name("twolc"))
    with pexpect.spawn(program, arguments, env=ENVIRONMENT, timeout=60) as watcher:
        watcher.expect("no findings; tests: 1 passed, 0 failed")
        Path("rules.twol").unlink()
        watcher.expect("cannot read it")
        write("rules.twol", text.replace("a _", "aa _"))
        watcher.expect("1 finding; tests: 0 passed, 1 failed")
        watcher.sendintr()
        watcher.expect(pexpect.EOF)
    assert watcher.exitstatus == 130


def test_every_code_is_in_the_manual():
    sources = "".join(path.read_text("utf-8") for path in (ROOT / "twolc").rglob("*.py"))
    codes = set(re.findall(r'(?:\bwarn\(|\bfinding\(|"warning",)\s*"([a-z-]+)",', sources))
    listed = re.findall(r"(?m)^\| `([a-z-]+)` \|", (ROOT / "docs" / "check.md").read_text("utf-8"))
    assert len(codes) > 25
    assert codes - set(listed) == set()
