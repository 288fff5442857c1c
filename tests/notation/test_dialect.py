"""The Xerox dialect, and the places where hfst-twolc is wrong. These tests need no HFST."""

from pathlib import Path

import pytest
from random_dialect import random_grammar
from support import DATA, grammar, results, twolc

from twolc import Rules, TwolcError
from twolc.rules.verify import verify

REPORTS = DATA / "reports"
HEADER = "Alphabet a b c d a:b ; Sets S = a c ; Rules\n"


@pytest.mark.parametrize(
    ("text", "forms"),
    [
        (HEADER + '"r" a:b <=> .#. _ ;', {"aa": "ba", "qa": "qa"}),
        (HEADER + '"r" a:b <=> _ # ;', {"aa#a": "ab#b"}),
        (HEADER + '"r" a:b <=> c/d _ ;', {"cdda": "cddb"}),
        (HEADER + '"r" a:b <=> .#. c^2,3 _ ;', {"ca": "ca", "cca": "ccb", "cccca": "cccca"}),
        (HEADER + '"r" X:Y <=> _ d ; where X in S Y in (b d) matched ;', {"adcd": "bddd"}),
        (HEADER + '"r" <[ a:b c:d ]> <==> d _ ;', {"dac": "dbd", "aa": "aa ab ba bb"}),
        (HEADER + '"r" 0:d <=> c _ c ;', {"cc": "cdc"}),
        ('Alphabet a a:b ; Diacritics D ; Rules "r" a:b <=> a _ ;', {"aDa": "ab"}),
        ('Alphabet a a:b ; Diacritics D ; Rules "r" a:b <=> a _ ; _ D D ;', {"aDa": "aa"}),
        ('Alphabet %0 %0:1 %in ; Rules "r" %0:1 <=> %in _ ;', {"0in0": "0in1"}),
    ],
)
def test_meaning(text, forms):
    compiled = Rules.parse(text)
    assert {word: " ".join(compiled.generate(word)) for word in forms} == forms


@pytest.mark.parametrize(
    ("text", "code", "forms"),
    [
        (HEADER + '"r" #:d <=> a _ ; "s" a:b /<= _ ;', "bare-hash", {"a#": "ad"}),
        ('Alphabet a %# a:b ; Sets S = # ; Rules "r" a:b <=> S _ ;', "bare-hash", {"a#a": "a#b"}),
        (
            'Alphabet a c a:b c:0 d:0 ; Rules "r" a:b | :0 => a _ ;',
            "centre-list",
            {"d": "", "c": "c"},
        ),
        ("Alphabet a D:b ; Diacritics D ; Rules", "diacritic-pair", {"aD": "a ab"}),
        (HEADER + '"r" a:b <=> c _ ;\nEND\n', "stray-text", {"ca": "cb"}),
        (HEADER + '"r" a:b <=> c _ ; "\n', "stray-text", {"ca": "cb"}),
        (HEADER + '"r" a:b /<= V _ ; where V in () ;', "empty-where", {"a": "a b"}),
        (
            HEADER + '"r" a:b /<= V W _ ; where V in (a) W in (c) mixed ;',
            "empty-where",
            {"a": "a b"},
        ),
        (HEADER + '"r" a:b <=> .#.: _ ;', "boundary-pair", {"aa": "ab"}),
        (HEADER + '"r" c:∅ <=> _ d ;', "typeset-sign", {"cd": "∅d"}),
    ],
)
def test_where_hfst_reads_it_otherwise(text, code, forms):
    compiled = Rules.parse(text)
    assert [warning.code for warning in compiled.warnings] == [code]
    assert {word: " ".join(compiled.generate(word)) for word in forms} == forms


@pytest.mark.parametrize(
    ("rules", "message"),
    [
        ('"r" a:b => c _ \n d _ ;', "3:4: error: this context has a second _"),
        ('"r" a:b ⇒ c _ ;', "write =>"),
        ("“r” a:b => c _ ;", 'write "'),
        ('"r" a:b => c _ ; Where V in S ;', "write where"),
        ('"r\nest" a:b => c _ ;', "2:1: error: this quotation mark is never closed"),
        ('"r" a:b => c%\n _ ;', "put % before it"),
        ('"r" a:b => c^2,1 _ ;', "at least 2 but at most 1"),
        ('"r" a:b ==> c _ ;', "unexpected ==>"),
        ('"r" V:W => _ ; where V in S W in (b) matched ;', "V has 2 values, W has 1 value"),
        ('"r" a:b => V _ ; where V in (a:b) ;', "single symbols or sets"),
        ("Sets T = a ;", "Sets is out of place"),
    ],
)
def test_mistakes(rules, message):
    with pytest.raises(TwolcError) as raised:
        grammar(HEADER + rules)
    assert message in str(raised.value)


@pytest.mark.parametrize("seed", range(12))
def test_random_grammars_agree_with_pyformlang(seed):
    text, flags = random_grammar(seed)
    compiled = grammar(text, resolve="-R" in flags, pool="-D" not in flags)
    assert verify(compiled) == len(compiled.automata)


@pytest.mark.parametrize(
    "path",
    [
        p
        for p in sorted(REPORTS.iterdir())
        if "!!€" in p.read_text("utf-8") and "lengths" not in p.name
    ],
    ids=lambda path: path.stem,
)
def test_the_tests_in_a_report_pass(path):
    tests = sum(line.startswith("!!") for line in path.read_text("utf-8").split("\n")) // 2
    assert twolc("test", path).stdout == f"{tests} passed, 0 failed\n"


@pytest.mark.parametrize(
    ("name", "status", "told"),
    [
        ("conflict-exit-status", 0, ["10:1: warning", "both claim t in a _ i", "8:1: note"]),
        ("empty-pair-set", 1, ["11:9: error: :Round matches no feasible pair"]),
        ("found-bare-zero", 0, ["0 alone is the empty string"]),
        ("found-empty-centre", 0, ["Hard:0 matches no feasible pair"]),
        ("implicit-pair", 0, ["t:s is missing from the Alphabet"]),
        ("missing-semicolon", 1, ["the Alphabet statement lacks its semicolon"]),
        ("misspelt-set", 0, ["Vowl is neither a set nor a declared symbol", "did you mean Vowel?"]),
        ("no-break-space", 0, ["8:6: warning: U+00A0"]),
    ],
)
def test_what_compiling_a_report_tells(name, status, told):
    path = REPORTS / f"{name}.twol"
    messages = twolc("compile", path, status=status).stderr
    assert [each for each in told if each not in messages] == []
    assert twolc("compile", "--strict", path, status=1).stdout == ""


@pytest.mark.parametrize(
    ("name", "flags", "forms"),
    [
        ("conflict-exit-status", [], {"ati": []}),
        ("found-insertion-outside-word", [], {"a": ["a", "ae"]}),
        ("library-default", [], {"ati": []}),
        ("library-default", ["-R"], {"ati": ["asi"]}),
        ("lookup-on-rule-file", [], {"atik": ["adig"]}),
        ("space-in-symbol-centre", [], {"t Nk": ["tk"], "k Nt": ["k Nt"]}),
        ("space-in-symbol-context", [], {"t Nt": ["t Nd"]}),
    ],
)
def test_the_forms_of_a_report_by_command_and_by_library(name, flags, forms):
    path = REPORTS / f"{name}.twol"
    assert results(twolc("generate", *flags, "-r", path, *forms).stdout) == forms
    rules = Rules.load(path, resolve=True) if flags else Rules.load(path)
    assert {word: rules.generate(word) for word in forms} == forms


def test_the_whole_grammar_as_one_automaton(write):
    twolc("compile", "--intersect", REPORTS / "intersect-without-lexicon.twol", "-o", "one.tables")
    whole = Rules.load("one.tables")
    assert whole.names == ["Feasible pairs", "all rules"]
    assert whole.generate("atik") == ["adig"]


def test_a_lexicon_symbol_that_the_rules_lack(write):
    write("l.lexc", "Multichar_Symbols {E}\nLEXICON Root\nk{E} # ;\n")
    command = (
        "build",
        "-r",
        REPORTS / "lexicon-symbol-undeclared.twol",
        "-l",
        "l.lexc",
        "-o",
        "a.fst",
    )
    assert "l.lexc:3:1: error" in twolc(*command, "--strict", status=1).stderr
    assert not Path("a.fst").exists()
    assert "the rules do not know {E}, as in k{E}" in twolc(*command).stderr


@pytest.mark.parametrize(
    ("arguments", "beginning"),
    [
        (["r.twol"], b"ALPHABET"),
        (["-i", "r.twol"], b"HFST"),
        ([], b"HFST"),
        (["-s", "-f", "att", "r.twol"], b"0\t"),
        (["--input=r.twol", "--format=tables"], b"ALPHABET"),
    ],
)
def test_the_format_on_standard_output(arguments, beginning, write):
    text = HEADER + '"r" a:b <=> c _ ;'
    write("r.twol", text)
    assert twolc("compile", *arguments, input=text).stdout_bytes.startswith(beginning)


def test_a_warning_can_be_silenced_where_it_stands():
    rule = '"r" a:b <=> q _ ;'
    assert [warning.code for warning in Rules.parse(HEADER + rule).warnings] == ["unknown-name"]
    assert Rules.parse(f"{HEADER}{rule} ! twolc: ignore[unknown-name]").warnings == []
    assert Rules.parse(f"{HEADER}! twolc: ignore[unknown-name]\n{rule}").warnings == []
    assert Rules.parse(f"! twolc: ignore-file[unknown-name]\n{HEADER}{rule}").warnings == []
