"""`< >` entries among the other entries of a lexicon. The values are hfst-lexc's or foma's."""

import pickle

import pytest

from twolc import Analyzer, Lexicon, Rules


@pytest.mark.parametrize(
    ("entries", "analyses"),
    [
        ("< [a|b]+ %-> # ;", {"ab-": ["ab-"]}),
        ("< {a%b} > # ; < {5%} > # ;", {"a%b": ["a%b"], "ab": [], "5%": ["5%"]}),
        ("< a^2,3 > # ;", {"a": [], "aa": ["aa"], "aaa": ["aaa"], "aaaa": []}),
        ("< $?a & [a|b]^2 > # ;", {"ab": ["ab"], "bb": ["bb"], "aa": []}),
        ("< $.[c c] & [c|d]^3 > # ;", {"ccd": ["ccd"], "ccc": []}),
        ("< [a|b]::1 - a > # ; < [c::1|d] & c > # ;", {"a": [], "b": ["b"], "c": ["c"], "d": []}),
        ('< a:x::+2 > # ; b:x # "weight: 1" ;', {"x": ["b", "a"]}),
        ('< [a::2]:x > # ; b:x # "weight: 1" ;', {"x": ["b", "a"]}),
        ('< a:x > # "weight: 2" ; < b:x > # "weight: 1" ;', {"x": ["b", "a"]}),
        ("< {ab} .o. a -> b > # ;", {"bb": ["ab"], "ab": []}),
        ("< a - a > # ; b # ;", {"a": [], "": [], "b": ["b"]}),
        # ? stands for what only other entries have, whether they come before or after.
        (r"< \k a > # ;", {"ma": ["ma"], "ka": []}),
        (r"m # ; < \k a > # ; < \m b > # ; n # ;", {"ma": ["ma"], "na": ["na"], "ka": []}),
        (r"< \k a > # ; < \m b > # ;", {"kb": ["kb"], "ba": ["ba"], "mb": []}),
        ("< x:? > # ; b:c # ;", {"q": ["x"], "b": ["x"], "x": ["x"]}),
        ("< ? a > # ; +N:0 # ;", {"+Na": ["+Na"], "0a": ["0a"]}),
        # It stands for no flag, though an expression may name one.
        ("< ? a > # ; @P.F.x@b # ;", {"a": [], "b": ["b"]}),
        ('< "@P.F.x@" a | b > Last ; LEXICON Last @R.F.x@ # ;', {"a": ["a"], "b": []}),
    ],
)
def test_analyses(entries, analyses):
    text = f"Multichar_Symbols +N @P.F.x@ @R.F.x@\nLEXICON Root\n{entries}"
    analyzer = Analyzer([], Lexicon.parse(text))
    for each in analyzer, analyzer.build():
        assert {word: each.analyze(word) for word in analyses} == analyses


def test_rules_apply_to_what_a_wildcard_stands_for():
    rules = Rules.parse('Alphabet a b c a:b ; Rules "r" a:b <=> _ c ;')
    analyzer = Analyzer(rules, Lexicon.parse("LEXICON Root\n< ? c > # ;\n< x:? x > # ;"))
    assert sorted(analyzer.analyze("bc")) == ["ac", "bc"]
    assert analyzer.analyze("bx") == ["xx"]
    assert [warning.message.split(", as in")[0] for warning in analyzer.warnings] == [
        "the rules do not know 1 character"
    ]


def test_a_lexicon_with_expressions_can_be_pickled():
    lexicon = pickle.loads(pickle.dumps(Lexicon.parse("LEXICON Root\n< a+ > # ;")))
    assert Analyzer([], lexicon).analyze("aa") == ["aa"]


MANY = "".join(f"< V x^{count}::1.5 ? > # ;\n" for count in range(1, 70))


def test_expressions_are_compiled_again_only_when_they_change(tmp_path, monkeypatch):
    def analyses(vowel, more=""):
        lexicon = Lexicon.parse(f"Definitions V = {vowel} ;\nLEXICON Root\n{more}\n{MANY}")
        return Analyzer([], lexicon).analyze_many(["axxb", "exxb", "b"])

    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    assert analyses("a") == [["axxb"], [], []]
    assert analyses("e") == [[], ["exxb"], []]
    monkeypatch.delattr("twolc.notation.xfst.lexc.compile_entries")
    assert analyses("a", more="b # ;") == [["axxb"], [], ["b"]]


def test_a_warning_in_an_expression_comes_every_time(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    text = f"LEXICON Root\n{MANY}< [a | ] > # ;"
    assert Lexicon.parse(f"{text} ! twolc: ignore[not-portable]").warnings == []
    for _ in range(2):
        assert [warning.code for warning in Lexicon.parse(text).warnings] == ["not-portable"]
