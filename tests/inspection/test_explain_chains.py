"""`twolc explain` on a project, or on a chain of any stages."""

import json
import shlex
import shutil
from pathlib import Path

import pytest
from support import FINNISH_1983, twolc

from twolc.inspection.explain.chains import near_words

FILES = {
    "twolc.toml": """\
tests = ["forms.yaml"]
[transducers.analyser]
lexicon = ["words.lexc"]
rules = ["rules.twol", "sounds.xfscript", "borders.regex"]
tag-rules = ["tags.regex", "errors.regex"]
""",
    "words.lexc": """\
Multichar_Symbols +N +V +Sg +Pl +Ine +Inf +Sem/Ani +Sem/Food +Err {A}
@P.Num.Pl@ @R.Num.Pl@
LEXICON Root
Nouns ;
Verbs ;
LEXICON Nouns
kala+Sem/Food:kala Noun ;
kana+Sem/Ani:kana Noun ;
kylä Noun ;
mati Noun ;
talo Noun ;
talo+Err:tallo Noun ;
LEXICON Verbs
sano Verb ;
LEXICON Noun
+N: Number ;
LEXICON Number
+Sg: Case ;
+Pl@P.Num.Pl@:>i@P.Num.Pl@ Case ;
LEXICON Case
# ;
+Ine:>ss{A} # ;
LEXICON Verb
+V+Inf:>{A} # ;
""",
    "rules.twol": """\
Alphabet a i k l m n o s t y ä %> %{A%}:a %{A%}:ä ;
Sets Front = y ä ;
Rules
"harmony"
%{A%}:ä <=> Front ?* _ ;
""",
    "sounds.xfscript": """\
define Vowel [ a | i | o | y | ä ] ;
define Rounding a -> o || _ %> i ,,
                ä -> 0 || _ %> i ;
define Softening t -> s || Vowel _ i ;
regex Rounding .o. Softening ;
""",
    "borders.regex": "%< -> 0,\n%> -> 0 ;\n",
    "tags.regex": '0 <- "+Sem/Ani",\n0 <- "+Sem/Food" ;\n',
    "errors.regex": '~$[ "+Old" |\n"+Err" ] ;\n',
    "forms.yaml": "Tests:\n  nouns:\n    kala+N+Pl+Ine: kaloissa\n",
}


@pytest.fixture
def project(write):
    def with_edit(name=None, old="", new=""):
        for each, text in FILES.items():
            assert each != name or old in text
            write(each, text.replace(old, new, 1) if each == name else text)

    with_edit()
    return with_edit


def explain(*arguments):
    return twolc("explain", *arguments).stdout


def answer(*arguments):
    return explain(*arguments).splitlines()[:2]


@pytest.mark.parametrize(
    ("edit", "question", "cause"),
    [
        (
            ("rules.twol", "Front ?* _", "Front _"),
            "kylä+N+Sg+Ine kylässä",
            'rules.twol:4: "harmony" allows {A}:ä only elsewhere (=>)',
        ),
        (
            ("rules.twol", "<=>", "=>"),
            "kylä+N+Sg+Ine kylässa",
            'rules.twol:4: "harmony" allows {A}:ä here (=>), so {A} may be',
        ),
        (
            ("sounds.xfscript", "0 || _ %> i", "0 || _ %> y"),
            "kylä+N+Pl kyli",
            "sounds.xfscript:3: Rounding does not delete ä in kylä>i: the context _ %> y does not",
        ),
        (
            ("sounds.xfscript", "Vowel _ i", "_"),
            "talo+N+Sg talo",
            "sounds.xfscript:4: Softening changes t to s in talo, and should not",
        ),
        (
            ("sounds.xfscript", "a -> o", "a -> y"),
            "kala+N+Pl kaloi",
            "sounds.xfscript:2: Rounding changes a to y, and gives kaly>i for kalo>i",
        ),
        (
            ("sounds.xfscript", "t -> s", "t (->) s"),
            "mati+N+Sg mati",
            "sounds.xfscript:4: Softening is optional, so it gives mati as well as masi",
        ),
        (
            ("borders.regex", ",\n%> -> 0", ""),
            "talo+N+Sg+Ine talossa",
            "borders.regex:1: this rule does not delete > in talo>ssa: it looks for %<",
        ),
        (
            ("twolc.toml", ', "borders.regex"', ""),
            "talossa",
            "it would be talo+N+Sg+Ine, but no stage removes >, so it comes out as talo>ssa",
        ),
        (
            ("tags.regex", "Food", "Fod"),
            "kala+N+Sg kala",
            "tags.regex:2: this filter does not delete +Sem/Food in kala+Sem/Food+N+Sg",
        ),
        (
            ("errors.regex", '"+Err"', '"+Ine"'),
            "talo+N+Sg+Ine talossa",
            "errors.regex:2: this filter lets nothing of talo+N+Sg+Ine through",
        ),
        ((), "tallo", "errors.regex:2: this filter lets nothing of talo+Err+N+Sg through"),
        ((), "talo+Err+N+Sg", "errors.regex:2: this filter lets nothing of talo+Err+N+Sg through"),
        (
            ("words.lexc", "Ani:kana", "Ani:kona"),
            "kana+N+Sg kana",
            "words.lexc:8: this entry gives kona, and the form needs kana",
        ),
        (
            ("words.lexc", "+Ine:", "+Inne:"),
            "talo+N+Sg+Ine talossa",
            "words.lexc:22: this entry has +Inne, and the analysis needs +Ine",
        ),
        (
            ("words.lexc", "talo Noun", "tailo Noun"),
            "talo+N+Sg+Ine talossa",
            "words.lexc:11: no entry has talo; the nearest is this one of Nouns",
        ),
        (
            ("words.lexc", "talo Noun", "talo Verb"),
            "talo+N+Sg talo",
            "words.lexc:11: this entry goes on to Verb; Noun would give the word",
        ),
        (
            ("words.lexc", "+Ine:>ss{A}", "@R.Num.Pl@+Ine:@R.Num.Pl@>ss{A}"),
            "talo+N+Sg+Ine talossa",
            "words.lexc:22: the flag @R.Num.Pl@ fails: nothing before it sets Num",
        ),
        (
            ("twolc.toml", "rules =", 'drop-lines = ["sano"]\nrules ='),
            "sanoa",
            "words.lexc:14: drop-lines leaves this entry out, since its line has sano",
        ),
        (
            ("words.lexc", "+Pl@P.Num.Pl@:>i@P.Num.Pl@", "@P.Num.Pl@+Pl:@P.Num.Pl@>i"),
            "kala+N+Pl kaloi",
            "sounds.xfscript:2: Rounding does not change a to o in kala>i: "
            "the context _ %> i does not fit, since a flag is in the way",
        ),
        (
            ("words.lexc", "+N: Number", "+N: Numbr"),
            "talo+N+Sg talo",
            "words.lexc:16: this entry goes on to Numbr, which has no entries; Number would give",
        ),
        ((), "Talo", "its capitals are in the way: with --fold-case it is talo+N+Sg"),
    ],
)
def test_the_second_line_has_the_cause(project, edit, question, cause):
    project(*edit)
    printed = explain(*question.split())
    assert printed.splitlines()[1].startswith(cause)
    assert len(printed.splitlines()) <= 24


def test_each_stage_that_changes_the_word_is_shown(project):
    assert explain("kala+N+Pl+Ine").split("\n\n")[2:] == [
        "Analysis:\n  lexicon     kala+Sem/Food+N+Pl+Ine\n  tags.regex  kala+N+Pl+Ine",
        "Form:\n"
        "  lexicon                     kala>i>ss{A}\n"
        "  rules.twol                  kala>i>ssa\n"
        "  sounds.xfscript:2 Rounding  kalo>i>ssa\n"
        "  borders.regex               kaloissa\n",
    ]


def test_verbose_has_the_idle_stages_the_flags_and_every_entry(project):
    short, long = explain("kala+N+Pl"), explain("-v", "kala+N+Pl")
    for part in "Softening", "errors.regex", "kaloi@P.Num.Pl@", "words.lexc:4 ":
        assert part in long
        assert part not in short


def test_one_word_is_a_form_or_an_analysis(project):
    assert answer("kaloissa")[0] == "kaloissa is kala+N+Pl+Ine."
    assert answer("kala+N+Pl+Ine")[0] == "kala+N+Pl+Ine gives kaloissa."
    assert answer("--fold-case", "KALOISSA")[0] == "KALOISSA is kala+N+Pl+Ine."


@pytest.mark.parametrize("text", ["kanttiinissa", "kanttiini+N+Sg"])
def test_a_word_with_no_entry_gets_the_nearest(project, text):
    project("words.lexc", "kylä", "kantti")
    printed = explain(text)
    assert f"the lexicon has no entry for {text}; the nearest is at words.lexc:9" in printed
    assert "kantti Noun ;" in printed
    assert len(printed.splitlines()) < 8


def test_a_missing_ending_names_its_sublexicon(project):
    assert answer("sano+V+Pl", "sanot")[1].startswith(
        "words.lexc:14: after sano comes LEXICON Verb"
    )


def test_a_failed_test_prints_a_call_that_explains_it(project):
    project("sounds.xfscript", "a -> o", "a -> y")
    failed = twolc("test", status=1)
    call = (failed.stdout + failed.stderr).partition("twolc explain ")[2].splitlines()[0]
    assert answer(*shlex.split(call))[1].startswith("sounds.xfscript:2: Rounding")


def test_json(project):
    project("words.lexc", "Ani:kana", "Ani:kona")
    found = json.loads(explain("--json", "kana+N+Sg", "kana"))
    assert (found["succeeds"], found["results"]) == (False, ["kona"])
    first = found["findings"][0]
    assert (first["kind"], first["file"], first["line"]) == ("entry", "words.lexc", 8)
    assert first["derivation"]["form"][-1]["string"] == "kona"


def test_files_in_place_of_a_project(project):
    project("sounds.xfscript", "a -> o", "a -> y")
    Path("twolc.toml").unlink()
    rules = ["-rrules.twol", "-rsounds.xfscript", "-rborders.regex"]
    cause = "sounds.xfscript:2: Rounding changes a to y"
    assert answer(*rules, "kala>i", "kaloi")[1].startswith(cause)
    chain = [*rules, "-lwords.lexc", "--tag-rules", "tags.regex"]
    assert answer(*chain, "kala+N+Pl", "kaloi")[1].startswith(cause)
    twolc("build", "-lwords.lexc", "-rrules.twol", "-o", "half.fst")
    assert answer(*rules[1:], "-lhalf.fst", "kala+Sem/Food+N+Pl", "kaloi")[1].startswith(cause)
    assert answer("-ahalf.fst", "talo") == ["talo is talo+N+Sg.", ""]


FROM = """\
[transducers.plain]
lexicon = ["words.lexc"]
rules = ["rules.twol", "sounds.xfscript", "borders.regex"]
[transducers.analyser]
from = '''plain | [plain .o. [s s -> z] .o. $z] "+Short":0'''
[transducers.generator]
from = "plain .-l. {talo}"
"""


def test_an_expression_is_followed_into_the_transducers_that_it_names(project, write):
    project("rules.twol", "Front ?* _", "Front _")
    write("twolc.toml", FROM)
    assert "twolc.toml:5 [s s -> z]" in explain("taloza")
    cause = answer("-t", "analyser", "kylä+N+Sg+Ine+Short", "kyläzä")[1]
    assert cause.startswith('rules.twol:4: "harmony"')
    assert "though the analyser takes it" in answer("talo+N+Sg", "talo")[0]


@pytest.mark.skipif(not shutil.which("lexd"), reason="needs lexd")
def test_the_lines_of_a_lexd_file(write):
    write("w.lexd", "PATTERNS\nStem End\nLEXICON Stem\nkala:kola\ntalo\nLEXICON End\n<pl>:>t\n")
    write("b.regex", "%> -> 0")
    cause = answer("-lw.lexd", "-rb.regex", "kala<pl>", "kalat")[1]
    assert cause == "w.lexd:4: this entry gives kola, and the form needs kala"


@pytest.mark.slow
def test_a_lexicon_of_1983_in_a_chain(write):
    write("loud.regex", "k -> K")
    chain = ["-l", FINNISH_1983 / "lexicon.lex", "-r", FINNISH_1983 / "rules.twol", "-rloud.regex"]
    assert answer(*chain, "Katon")[0].startswith("Katon is katTo$+n Roof S GEN SG")
    assert answer(*chain, "Roof S GEN SG", "katon")[1].startswith("loud.regex:1: this rule changes")


def test_an_unknown_word_gets_no_far_fetched_near_misses_from_one_file_of_rules(project, write):
    project("words.lexc", "kylä", "kantti")
    write("rules.twol", FILES["rules.twol"].replace("%> ", "%>:0 "))
    printed = explain("-rrules.twol", "-lwords.lexc", "kanttiini")
    assert printed.splitlines()[2] == "The lexicon has no entry for it. The nearest:"
    assert "kantti Noun" in printed.splitlines()[4]
    assert answer("-rrules.twol", "-lwords.lexc", "--fold-case", "Talo")[0] == "Talo is talo+N+Sg."


def lexc_cause(write, lexicon, *question, tests="", settings=""):
    """The second line, in a project that has this lexicon and no rules."""
    write("w.lexc", f"Multichar_Symbols +N +V +Sg +Pl @P.K.a@ @R.K.a@ @R.K.b@\n{lexicon}")
    write("t.yaml", f"Tests:\n  n:\n{tests}")
    listed = 'tests = ["t.yaml"]\n' if tests else ""
    write("twolc.toml", f'{listed}[transducers.analyser]\nlexicon = ["w.lexc"]\n{settings}')
    return answer(*question)[1]


STEM_OR_ENDING = """\
LEXICON Root
kala+N:kalo Number ;
talo+N:talo Number ;
LEXICON Number
+Sg: # ;
+Pl:t # ;
"""


def test_a_repair_that_breaks_a_passing_test_is_not_proposed_first(write):
    lexicon, question = STEM_OR_ENDING.replace(":kalo", ":kal"), ["kala+N+Pl", "kalat"]
    assert lexc_cause(write, lexicon, *question).startswith("w.lexc:3: this entry gives kal,")
    cause = lexc_cause(write, lexicon, *question, tests="    kala+N+Sg: kal\n")
    assert cause.startswith("w.lexc:7: this entry gives t, and the form needs at")


@pytest.mark.parametrize(
    ("tests", "line"),
    [
        ("    talo+N+Sg: taloi\n    kala+N+Pl: kalot\n", 4),
        ("    talo+N+Sg: talo\n    kala+N+Pl: kaloit\n", 7),
    ],
)
def test_the_repair_that_mends_other_tests_comes_first(write, tests, line):
    cause = lexc_cause(write, STEM_OR_ENDING, "talo+N+Pl", "taloit", tests=tests)
    assert cause.startswith(f"w.lexc:{line}: ")
    assert "as likely" not in cause


CLASSES = """\
LEXICON Root
Nouns ;
Verbs ;
LEXICON Nouns
talo+N:talo # ;
LEXICON Verbs
sano+V:sano # ;
"""


def test_a_continuation_back_to_the_root(write):
    cause = lexc_cause(write, CLASSES.replace("Verbs ;", "Root ;"), "sano+V", "sano")
    assert cause == "w.lexc:4: this entry goes on to Root; Verbs would give the word"


def test_a_repeated_entry_is_named_with_its_twin(write):
    cause = lexc_cause(write, CLASSES.replace("Verbs ;", "Nouns ;"), "sano+V", "sano")
    assert cause.startswith("w.lexc:3: this entry goes on to Nouns; Verbs would give the word")
    assert cause.endswith("(it is repeated at w.lexc:4)")


def test_a_continuation_is_found_though_the_form_differs_too(write):
    cause = lexc_cause(write, CLASSES.replace("Verbs ;", "Root ;"), "sano+V", "sannoo")
    assert cause == "w.lexc:4: this entry goes on to Root; Verbs would give the analysis"


def test_a_flag_that_only_chooses_a_branch_is_not_blamed(write):
    lexicon = (
        "LEXICON Root\n@P.K.a@ Kind ;\nLEXICON Kind\n@R.K.a@ Verbs ;\n@R.K.b@ Nouns ;\n"
        "LEXICON Nouns\ntalo+N:talo # ;\nLEXICON Verbs\nsano+V:sano # ;\n"
    )
    assert lexc_cause(write, lexicon, "talo+N", "talo").endswith("; Nouns would give the word")


def test_a_dropped_variant_does_not_hide_a_fault_in_the_kept_entry(write):
    lexicon = (
        "LEXICON Root\ntalo Verb ;\ntalo Noun ; ! Old\nkala Noun ;\nsano Verb ;\n"
        "LEXICON Noun\n+N: # ;\nLEXICON Verb\n+V:da # ;\n"
    )
    cause = lexc_cause(write, lexicon, "talo+N", "talo", settings='drop-lines = ["Old"]\n')
    assert cause.startswith("w.lexc:3: this entry goes on to Verb; Noun would")


def test_two_places_that_nothing_tells_apart_are_both_named(write):
    lexicon = "LEXICON Root\n+N:a Number ;\nLEXICON Number\n+Pl:t # ;\n"
    cause = lexc_cause(write, lexicon, "+N+Pl", "ait")
    assert cause == "w.lexc:3: this entry gives a, and the form needs ai (as likely: w.lexc:5)"


@pytest.mark.parametrize("lower", ["ta@P.K.a@>", "ta>@P.K.a@"])
def test_a_skipped_flag_may_stand_on_either_side_of_a_deleted_symbol(write, lower):
    write("b.xfscript", "set flag-is-epsilon ON\nregex %> -> 0 ;\n")
    lexicon = f"LEXICON Root\n{lower} End ;\nLEXICON End\n+N:t # ;\n"
    cause = lexc_cause(write, lexicon, "ta>+N", "tat", settings='rules = ["b.xfscript"]\n')
    assert cause.startswith("w.lexc:3: it comes from this entry")


def test_a_replacement_is_not_blamed_for_keeping_what_its_fellow_wrote(project):
    project("borders.regex", "%> -> 0", "%> -> %<")
    assert answer("talo+N+Sg+Ine", "talossa")[1].startswith("borders.regex:2: this rule changes >")


@pytest.mark.parametrize("words", [[""], ["", ""], ["talo+N+Sg", ""], ["@"], ["+"], ["0", "\x1b"]])
def test_odd_words_get_an_answer(project, words):
    assert len(answer(*words)) == 2


def test_a_tag_left_out_is_not_laid_to_a_filter_of_other_tags(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    twolc("example", "turkish")
    monkeypatch.chdir("turkish")
    assert answer("kitap+N+Acc", "kitabı")[1].endswith("+Sg, so it comes out as kitap+N+Sg+Acc")
    assert answer("kitap+N+Sg")[1].endswith("Case (lexicon.lexc:34), where the word cannot end")


def test_near_misses_are_given_up_where_they_are_too_many(project, monkeypatch):
    assert "it would be talo+N+Sg+Ine" in answer("talossä")[1]
    monkeypatch.setattr(near_words, "_MOST_SOUND_STEPS", 2)
    assert answer("talossä")[1].startswith("the lexicon has no entry for talossä; the nearest")
