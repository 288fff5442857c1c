"""Both lexicon formats, the driver and the built analyser."""

import pytest
from random_lexicon import RULES, WORDS, random_lexicon
from support import ENGLISH, results, twolc

import twolc as library
from twolc import Analyzer, Lexicon, Rules, TruncatedWarning, TwolcError

THESIS = 'Surface a b t d ; Features "+" "#" ; Rule "r" t:d <=> _ "+" a ;'
APPENDIX = """; A comment
CONTINUATIONS (N = Case) (R = Root) ((x) = #) END
LEXICON Case 0 (x) "NOM"; +a # "GEN"; # R "NOM"
LEXICON Root bat N "Bat S";
  ab N "Other S"
END"""


def both(lexc, rules=()):
    driver = Analyzer([Rules.parse(each) for each in rules], Lexicon.parse(lexc))
    return driver, driver.build()


@pytest.mark.parametrize(
    ("lexc", "analyses"),
    [
        ("LEXICON Root\nab:c # ;\nd: # ;\n:e # ;", {"c": ["ab"], "": ["d"], "e": [""]}),
        ("LEXICON Root\na%:%!%;% %%%0:x0y # ;", {"xy": ["a:!; %0"]}),
        ("Multichar_Symbols +P10 ch\nLEXICON Root\n+P10:cha0 # ;", {"cha": ["+P10"]}),
        (
            "LEXICON First\na Next ;\nLEXICON Next\n# ;\nLEXICON Next\nb #;",
            {"a": ["a"], "ab": ["ab"]},
        ),
        ("LEXICON Root\na\n ! comment\n #\n ;b # ; END\nc # ;", {"a": ["a"], "b": ["b"], "c": []}),
        (
            'LEXICON Root\na:x # "weight: 2" ;\nb:x # ;\nc:x # "weight: 1" ;\na:x # "weight: 3" ;',
            {"x": ["b", "c", "a"]},
        ),
        ("LEXICON Root\n< a:x::2 | b:x::1 > # ;", {"x": ["b", "a"]}),
        ("LEXICON Root\n< ?+ - [?* a] > # ;", {"ñz": ["ñz"], "za": []}),
        ("LEXICON Root\n1\xa0000:1\xa0%0 # ;\nx\xa0#\xa0;", {"1\xa00": ["1\xa0"], "x": ["x"]}),
        (
            'LEXICON Root\na:N"weight: 1";\nb : c N ;\nLEXICON N\nd:@0@d #;',
            {"d": ["ad"], "cd": ["bd"]},
        ),
        ('LEXICON Root\n< [a:b c].i.r "\\u00e4"^>1 > # ;', {"caää": ["cbää"], "caä": []}),
        ("LEXICON Root\nRoot ;\na # ;", {"a": ["a"], "b": []}),
        (
            "Multichar_Symbols @P.F.x@ @R.F.x@\nLEXICON Root\n@P.F.x@a E ;\nb E ;\n"
            "LEXICON E\n@R.F.x@c # ;",
            {"ac": ["ac"], "bc": []},
        ),
    ],
)
def test_lexc(lexc, analyses):
    for analyzer in both(lexc):
        assert {word: analyzer.analyze(word) for word in analyses} == analyses


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("LEXICON Root\na #\nb # ;", "2:1: error: this entry lacks its semicolon"),
        ("LEXICON Root\na b c # ;", "2:1: error: this entry has too many parts"),
        ("LEXICON Root\n< [a > # ;", "2:3: error: this [ is never closed"),
        ('LEXICON Root\na # "weight: x" ;', "x is not a weight"),
        ('LEXICON Root\na # "' + "%" * 200, "this entry lacks its semicolon"),
        ("lexicon Root\na # ;", "write LEXICON"),
        ("! nothing", "there is no LEXICON in this file"),
        (APPENDIX.replace("bat N", "bat M"), "4:18: error: there is no continuation class M"),
        (APPENDIX.replace("= Case", "= Cas"), "did you mean Case?"),
        (APPENDIX.replace('"GEN";', '"GEN"'), "this entry lacks its semicolon"),
    ],
)
def test_mistakes(text, message):
    with pytest.raises(TwolcError) as raised:
        Lexicon.parse(text)
    assert message in str(raised.value)


def test_an_undefined_continuation_is_a_warning():
    (warning,) = Lexicon.parse("LEXICON Root\na Nuon ;\nLEXICON Noun\n# ;").warnings
    assert str(warning).startswith("<string>:2:3: warning: there is no LEXICON Nuon")


def test_the_format_of_1983():
    for analyzer in both(APPENDIX, [THESIS]):
        assert analyzer.analyze("abbada") == ["ab#bat+a\tOther S NOM Bat S GEN"]
        for analysis in "bat+a", "Bat S GEN", "bat+a\tBat S GEN":
            assert analyzer.generate(analysis) == ["bada"]
        assert analyzer.generate("bat+a\tBat S NOM") == []
        forms = [("bat\tBat S NOM", "bat"), ("bat+a\tBat S GEN", "bada")]
        assert analyzer.paradigm("bat") == analyzer.paradigm("Bat") == forms


@pytest.mark.parametrize("seed", range(20))
def test_the_driver_and_the_built_analyser_agree(seed):
    driver, built = both(random_lexicon(seed), [RULES])
    words = WORDS[:340]
    analyses = built.analyze_many(words)
    assert driver.analyze_many(words) == analyses
    for word, found in zip(words, analyses, strict=True):
        assert all(word in built.generate(each) for each in found[:2])


def test_several_rule_files_apply_in_turn():
    steps = ["Alphabet a:b ; Rules", 'Alphabet b c b:c ; Rules "r" b:c <=> _ .#. ;']
    for analyzer in both("LEXICON Root\naa # ;", steps):
        assert analyzer.generate("aa") == ["bc"]


def test_endless_results_are_cut_lightest_first():
    lexc = 'LEXICON Root\nx:0 Root "weight: 1" ;\nyy:0 Root "weight: 1.5" ;\na # ;'
    for analyzer in both(lexc):
        with library.limited(results=4), pytest.warns(TruncatedWarning):
            assert analyzer.analyze("a") == ["a", "xa", "yya", "xxa"]


def test_endless_insertions_are_cut_with_a_notice(write):
    done = twolc(
        "generate", "-r", write("r.twol", "Alphabet a 0:b ; Rules"), "--limit", "results=3", "a"
    )
    assert sorted(results(done.stdout)["a"]) == ["a", "ab", "ba"]
    assert "a has more than 3 results" in done.stderr


def test_exponentially_many_paths_give_one_result():
    for analyzer in both("LEXICON Root\na Root ;\na0:0a Root ;\nb # ;"):
        assert analyzer.analyze("a" * 60 + "b") == ["a" * 60 + "b"]
        assert analyzer.analyze("a" * 60) == []


ENGLISH_FILES = "-r", ENGLISH / "rules.twol", "-l", ENGLISH / "lexicon.lexc"


def test_the_output_formats():
    assert twolc("analyze", *ENGLISH_FILES, input="spies\nx\n").stdout == (
        "spies\tspy+N+Pl\nspies\tspy+V+Sg3\n\nx\tx+?\n\n"
    )
    assert twolc("generate", *ENGLISH_FILES, "--json", "fox+N+Pl", "x").stdout == (
        '{"input": "fox+N+Pl", "results": ["foxes"]}\n{"input": "x", "results": []}\n'
    )
    assert (
        twolc("paradigm", *ENGLISH_FILES, "cat").stdout
        == "cat\tcat+N+Sg\tcat\ncat\tcat+N+Pl\tcats\n\n"
    )


def test_running_text():
    done = twolc(
        "analyze",
        *ENGLISH_FILES,
        "--text",
        "--fold-case",
        input="The CATS (2) stopped; the fox-cub, the end.",
    )
    assert results(done.stdout)["CATS"] == ["cat+N+Pl"]
    assert done.stderr.split("\n")[:3] == [
        "coverage: 28.57% (2 of 7 words)",
        "commonest unknown words:",
        "      2 the",
    ]


def test_several_lexicon_files(write):
    write("1.lexc", "Multichar_Symbols +N\nLEXICON Root\na N ;\n")
    write("2.lexc", "b N ;\nLEXICON N\n+N:0 # ;\n")
    assert results(twolc("analyze", "-l", "1.lexc", "-l", "2.lexc", "b").stdout) == {"b": ["b+N"]}
