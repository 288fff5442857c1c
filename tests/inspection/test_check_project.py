"""`twolc check` and `twolc report` on projects, expressions and scripts."""

import json
import re
import sys
from pathlib import Path

import pexpect
import pytest
from support import ENVIRONMENT, needs, twolc

from twolc.inspection.checks.tags import Tags, is_slip

LEXICON = """\
Multichar_Symbols +Noun +Sing +Plur +Rare +Spare %{A%} @P.F.on@ @R.F.on@
LEXICON Root
kat Noun ;
tik+Rare:tik Noun ;
LEXICON Noun
+Noun+Sing:0 # ;
+Noun+Plur:%>t%{A%} # ;
"""
RULES = """\
Alphabet a e i k t %{A%}:a %{A%}:e ;
Rules
"harmony"
%{A%}:e <=> i [ k | t | ? - [ a | %{A%}: ] ]* _ ;
"""
BORDERS = "%> -> 0 ;"


@pytest.fixture
def project(write):
    """Writes a project with one transducer, whose stages are given as name and text."""

    def make(lexicon=LEXICON, rules=None, tag_rules=None, tests="", more=""):
        rules = {"rules.twol": RULES, "borders.regex": BORDERS} if rules is None else rules
        for name, text in {"words.lexc": lexicon, **rules, **(tag_rules or {})}.items():
            write(name, text)
        head = f'tests = ["{write("forms.yaml", tests)}"]' if tests else ""
        write(
            "twolc.toml",
            f'{head}\n[transducers.analyser]\nlexicon = ["words.lexc"]\n'
            f"rules = {[*rules]}\ntag-rules = {[*(tag_rules or ())]}\n{more}",
        )

    return make


def found(*arguments):
    return [json.loads(line) for line in twolc("check", "--json", *arguments).stdout.splitlines()]


def told(*arguments, code=None):
    return [
        f"{each['file']}:{each['line']} {each['message']}"
        for each in found(*arguments)
        if code in (None, each["code"])
    ]


def test_a_sound_project_has_no_findings(project):
    project(tag_rules={"rare.regex": '0 <- "+Rare" ;'})
    assert twolc("check", "--strict").stdout == "no findings\n"


def test_the_example_project_is_sound(write):
    twolc("example", "turkish", ".")
    assert re.fullmatch(r"no findings; tests: \d+ passed, 0 failed\n", twolc("check").stdout)


def test_faulty_calls(write):
    assert "twolc init" in twolc("check", status=2).stderr
    assert "-l needs RULES" in twolc("check", "-l", write("a.lexc", LEXICON), status=2).stderr
    assert "need RULES" in twolc("report", "-l", "a.lexc", status=2).stderr


def test_the_warnings_of_a_build_keep_their_places(project):
    project(LEXICON + "# ; ! dir/lr\n", more='drop-lines = ["Dir/LR"]')
    assert told() == ["words.lexc:8 this line is kept, since drop-lines has Dir/LR and not dir/lr"]


def test_an_error_in_a_stage_is_told(project):
    project(rules={"broken.regex": "a -> ;"})
    assert "broken.regex:1" in twolc("check", status=1).stderr


# The surface


def test_a_boundary_that_no_stage_removes(project):
    project(rules={"rules.twol": RULES})
    assert told() == ["words.lexc:7 > reaches the surface: kat+Noun+Plur gives kat>ta"]


def test_a_morphophoneme_that_a_replace_rule_misses(project):
    project(rules={"sounds.regex": '%> -> 0 .o.\n"{A}" -> a || a ?* _ ;'})
    assert told() == ["sounds.regex:2 {A} reaches the surface: tik+Rare+Noun+Plur gives tikt{A}"]


def test_a_tag_in_a_form_is_traced_to_its_entry(project):
    project(LEXICON + "+Spare # ;\n")
    (leak,) = found()
    assert (leak["line"], leak["code"]) == (8, "reaches-surface")
    assert leak["advice"].startswith("rules.twol does not know it")


@pytest.mark.parametrize(("setter", "leaks"), [("", False), ("@P.F.on@ Noun ;", True)])
def test_a_leak_obeys_flags(project, setter, leaks):
    lexicon = LEXICON.replace("kat Noun ;", f"kat Noun ; {setter}") + "@R.F.on@:@R.F.on@a%# # ;\n"
    project(lexicon)
    assert bool(told(code="reaches-surface")) == leaks


def test_a_boundary_may_be_a_word_or_part_of_a_lemma(project):
    project(LEXICON.replace("kat Noun ;", "kat Noun ; %#+Noun:%# # ; a%^k Noun ;"))
    assert told(code="reaches-surface") == []


def test_the_tags_of_an_entry_with_no_colon_are_told_together(project):
    project(LEXICON + "+Rare+Spare # ;\n")
    (only,) = told()
    assert only.startswith("words.lexc:8 +Rare, +Spare reach the surface")


@pytest.mark.parametrize(("entry", "leaks"), [("+Spare%#:%# Root ;", True), ("# ;", False)])
def test_a_compound_boundary_leaks_but_a_hashtag_does_not(project, entry, leaks):
    lexicon = LEXICON.replace("kat Noun ;", "kat Noun ; ta+Spare:%#ta # ;")
    project(f"{lexicon}{entry}\n")
    assert bool(told(code="reaches-surface")) == leaks


def test_optional_variants_are_no_leak(project):
    lexicon = LEXICON.replace("kat Noun ;", "kat:ka꞉t Noun ;")
    project(lexicon, {"rules.twol": RULES, "borders.regex": BORDERS, "lax.regex": "꞉ (->) 0"})
    assert told(code="reaches-surface") == []


def test_a_capital_that_a_filter_writes_is_no_leak(project):
    filters = {"down.regex": "K -> k", "up.regex": "k (->) K || .#. _"}
    project(rules={"rules.twol": RULES, "borders.regex": BORDERS, **filters})
    assert told(code="reaches-surface") == []


def test_a_capital_may_be_a_morphophoneme(project):
    project(LEXICON.replace("%>t%{A%}", "tA"), {"harmony.regex": "A -> a || a ?* _"})
    assert told() == ["harmony.regex:1 A reaches the surface: tik+Rare+Noun+Plur gives tiktA"]


# Filters and replace rules


def test_a_rule_that_an_earlier_one_starves(project):
    script = """\
define Borders %> -> 0 ;
define Late t -> k || %> _ ;
define Vowels [ "{A}" -> a ] .o. [ "{A}" -> e ] ;
regex Borders .o. Late .o. Vowels ;
"""
    project(rules={"sounds.xfscript": script})
    assert told() == [
        "sounds.xfscript:2 the rule Late never applies",
        "sounds.xfscript:3 this part of Vowels never applies",
    ]


@pytest.mark.parametrize(("context", "applies"), [("k _", True), ("t _", False)])
def test_a_filter_needs_its_context_in_some_word(project, context, applies):
    filters = {"borders.regex": BORDERS, "raise.regex": f"a -> e || .#. {context}"}
    project(rules={"rules.twol": RULES, **filters})
    assert told() == ([] if applies else ["raise.regex:1 raise.regex never applies"])


def test_a_word_that_flags_forbid_does_not_count(project):
    lexicon = LEXICON + "@R.F.on@ee # ;\n"
    project(lexicon, {"rules.twol": RULES, "borders.regex": BORDERS, "long.regex": "e e -> e"})
    assert told() == ["long.regex:1 long.regex never applies"]


@pytest.mark.parametrize("expression", ['~$"+Rare"', '[ ? | "+Rare"::1 ]*', '"+Spare" <- "+Rare"'])
def test_rejecting_and_weighing_are_applying(project, expression):
    project(tag_rules={"filter.regex": expression})
    assert told() == []


def test_unneeded_filters_share_one_line(project):
    project(tag_rules={f"f{n}.regex": f'0 <- "+Dialect{n}"' for n in range(5)})
    lines = twolc("check").stdout.splitlines()
    assert lines[0].endswith("5 filters apply to no word: f0, f1, f2, f3, f4 [unneeded-filter]")
    assert lines[1:] == ["", "1 finding"]


def test_filters_in_the_wrong_order_or_on_the_wrong_side(project):
    project(tag_rules={"tags.regex": '0 <- "+Rare"', "strings.regex": '~$"+Rare"'})
    assert [each["advice"] for each in found()] == ["an earlier stage leaves no word with +Rare"]
    project(rules={"rules.twol": RULES, "borders.regex": BORDERS, "strings.regex": '~$"+Rare"'})
    assert ["belongs in tag-rules" in each["advice"] for each in found()] == [True]


def test_the_steps_of_a_tag_filter_apply_from_the_last(project):
    project(tag_rules={"f.regex": '0 <- "+Spare" .o. "+Spare" <- "+Rare"'})
    assert told() == []


def test_a_filter_need_apply_in_only_one_transducer(project):
    generator = """drop-lines = ["tik"]
[transducers.generator]
lexicon = ["words.lexc"]
rules = ["rules.twol", "borders.regex"]
tag-rules = ["rare.regex"]"""
    project(tag_rules={"rare.regex": '0 <- "+Rare"'}, more=generator)
    assert told() == []


def test_a_transducer_with_no_words_is_told_alone(project):
    project(tag_rules={"all.regex": '~$"+Noun"', "rare.regex": '0 <- "+Rare"'})
    assert told() == ["twolc.toml:2 the transducer analyser has no words"]


# Tags and names


@pytest.mark.parametrize(
    ("entry", "tag", "meant"),
    [
        ("+Nuon:0 # ;", "+Nuon", "+Noun"),
        ("+Noun+Plurr:0 # ;", "+Plurr", "+Plur"),
        ('< "+Sign":0 > # ;', "+Sign", "+Sing"),
        ("@P.F.no@ # ;", "@P.F.no@", "@P.F.on@"),
    ],
)
def test_a_misspelt_tag_in_an_entry(project, entry, tag, meant):
    project(f"{LEXICON}{entry}\n")
    (only,) = (each for each in found() if each["code"] == "undeclared-tag")
    assert (only["line"], only["column"]) == (8, entry.index(tag) + 1)
    assert (only["message"].split()[0], only["advice"]) == (tag, f"did you mean {meant}?")


@pytest.mark.parametrize(
    ("declared", "text", "undeclared"),
    [
        ("<n> <pl>", "ev<n><lp>+e<cop>", ["<lp>", "<cop>"]),
        ("<n> <pl>", "<", []),
        ("+N +Pl", "C+++N+Pl00", []),
        ("+N +Pl ^WG", "a^WGen", []),
        ("PV/ki+ +V", "PV/kii+nipa+V", ["PV/kii+"]),
    ],
)
def test_tags_are_told_by_the_shape_of_the_declared(declared, text, undeclared):
    assert Tags(declared.split()).undeclared_in(text) == undeclared


def test_tags_of_one_family_are_no_slips():
    assert not any(is_slip(*p) for p in [("+Hom1", "+Hom2"), ("+Ex/TV", "+Ex/IV"), ("+GC", "+-GC")])
    assert all(is_slip(each, "+Use/NG") for each in ["+use/NG", "Use/NG", "+Ues/NG", "+Us/NG"])


def test_a_misspelt_tag_in_a_filter(project):
    project(tag_rules={"f.regex": '0 <- "+Rare",\n0 <- %+Snig,\n0 <- "+Dialect"'})
    assert [(each["line"], each["code"], each["advice"]) for each in found()] == [
        (2, "undeclared-tag", "did you mean +Sing?"),
        (3, "unneeded-tag", ""),
    ]


def test_a_misspelt_tag_in_two_level_tag_rules(project):
    project(tag_rules={"f.twoc": 'Alphabet %+Raer %+Plur ; Rules "r" %+Plur /<= %+Raer ?* _ ;'})
    assert told() == ["f.twoc:1 no lexicon has +Raer, so it matches nothing"]


def test_tests_and_their_tags(project):
    project(tests="Tests:\n  a:\n    kat+Noun+Sing: kat\n    kat+Noun+Pulr: katta\n")
    assert told(code="undeclared-tag") == [
        "forms.yaml:4 this test has the tag +Pulr, which no lexicon or filter has"
    ]
    assert len(told(code="test")) == 2
    assert twolc("check", "-q", "--strict", status=1).stdout.endswith("2 passed, 2 failed\n")
    twolc("test", "--record")
    summary = "no findings; tests: 2 passed, 0 failed, 2 known failures\n"
    assert twolc("check", "--strict").stdout == summary


def test_a_test_that_forbids_passes_in_vain(project):
    project(tests="Tests:\n  a:\n    kat+Noun+Pulr: ~katte\n")
    assert [each["code"] for each in found()] == ["undeclared-tag"]


def test_names_in_a_script_alone(write):
    script = """\
define Vowel a | e ;
define Unused i ;
define Twice(Xs) Xs Xs ;
define Rule t -> d || Vowle _ Later, Twice(Vowel) _ "Vowels" ;
define Later k ;
regex Rule .o. Later -> 0 ;
"""
    assert told(write("s.xfscript", script)) == [
        "s.xfscript:2 the definition Unused is never used",
        "s.xfscript:4 Vowle is not defined, so it is taken for a symbol",
        "s.xfscript:4 Later is not defined yet, so here it is a symbol",
    ]


def test_an_expression_alone_and_with_a_lexicon(write):
    assert told(write("f.regex", "a -> b .o.\na -> c")) == ["f.regex:2 this rule never applies"]
    assert twolc("check", "-", input=BORDERS).stdout == "no findings\n"
    assert told(write("f.regex", BORDERS), "-l", write("w.lexc", LEXICON)) == [
        "w.lexc:7 {A} reaches the surface: kat+Noun+Plur gives katt{A}"
    ]


# Two-level rules within a project


def test_shared_files_give_each_finding_once(project, write):
    clash = RULES + '"no kk" k:k /<= k _ ;\n'
    lexicon = LEXICON.replace("kat Noun ;", "kat Noun ;\nakka Noun ;\nta Extra ; ! LR\nta Gone ;")
    generator = """drop-lines = ["LR"]
[transducers.generator]
lexicon = ["words.lexc"]
rules = ["other.twol", "borders.regex"]"""
    write("other.twol", clash)
    rules = {"rules.twol": clash, "borders.regex": BORDERS}
    project(lexicon + "LEXICON Extra\n# ;\n", rules, more=generator)
    assert [(each["line"], each["code"]) for each in found()] == [
        (4, "no-surface-form"),
        (6, "undefined-continuation"),
    ]


def test_lines_that_are_never_kept_together(project):
    lexicon = LEXICON.replace("kat Noun ;", "kat ! LR\ntak ! RL\nNoun ;\nak Gone ;")
    generator = """drop-lines = ["LR"]
[transducers.generator]
lexicon = ["words.lexc"]
drop-lines = ["RL"]
rules = ["rules.twol", "borders.regex"]"""
    project(lexicon, more=generator)
    assert told() == ["words.lexc:6 there is no LEXICON Gone"]


@pytest.mark.parametrize(("later", "varies"), [(BORDERS, True), (f"e -> a .o. {BORDERS}", False)])
def test_variation_that_a_later_filter_undoes(project, later, varies):
    project(rules={"rules.twol": RULES.replace("<=>", "=>"), "later.regex": later})
    assert [each["code"] for each in found()] == (["several-realisations"] if varies else [])


@pytest.mark.parametrize(("filter_", "is_told"), [('0 <- "+Rare"', True), ('~$"+Rare"', False)])
def test_a_gap_in_a_word_that_is_filtered_out(project, filter_, is_told):
    rules = 'Alphabet a i k t %> %{A%}:a ; Rules "back" %{A%}:a <=> a ?* _ ;'
    project(rules={"rules.twol": rules, "b.regex": BORDERS}, tag_rules={"f.regex": filter_})
    assert bool(told(code="no-realisation")) == is_told


def test_rules_after_a_filter_are_checked_on_its_results(project):
    project(rules={"borders.regex": BORDERS, "rules.twol": RULES.replace("<=>", "=>")})
    assert told() == ["rules.twol:1 {A} has several realisations: tikt{A} gives tikta, tikte"]


@needs("lexd")
def test_the_words_of_a_lexd_lexicon(write):
    write("w.lexd", "PATTERNS\nStem\n\nLEXICON Stem\ntik<pl>:tik{A}\n")
    write("r.twol", RULES.replace("<=>", "=>"))
    write("twolc.toml", '[transducers.analyser]\nlexicon = ["w.lexd"]\nrules = ["r.twol"]')
    assert told() == ["r.twol:1 {A} has several realisations: tik{A} gives tika, tike"]


def test_comments_silence_findings_in_every_file(project):
    filters = {
        "a.regex": '0 <- "+Old" ! twolc: ignore[unneeded-filter]',
        "b.regex": '0 <- "+Older"',
    }
    project(LEXICON + "+Nuon:0 # ; ! twolc: ignore[undeclared-tag]\n", tag_rules=filters)
    assert told() == ["twolc.toml:5 b.regex applies to no word"]
    project(tag_rules=filters, more="# twolc: ignore-file[unneeded-filter]")
    assert told() == []


@pytest.mark.parametrize(
    ("ending", "is_told"), [("", True), ("matched", False), ("freely", False), ("Z in (a)", False)]
)
def test_a_restriction_whose_variables_are_not_matched(write, ending, is_told):
    text = f'Alphabet a k t g d ; Rules "r" X:Y => a _ ; where X in (k t) Y in (g d) {ending} ;'
    assert bool(told(write("r.twol", text), code="unmatched-variables")) == is_told


@pytest.mark.slow
def test_watching_a_project(project, write):
    project()
    program = str(Path(sys.executable).with_name("twolc"))
    environment = ENVIRONMENT | {"XDG_CACHE_HOME": str(Path("cache").resolve())}
    with pexpect.spawn(program, ["check", "--watch"], env=environment, timeout=60) as watcher:
        watcher.expect("no findings")
        write("borders.regex", "%> ->")
        watcher.expect("error")
        write("borders.regex", "%> -> 0 .o. %> -> a")
        watcher.expect("1 finding")
        watcher.sendintr()
        watcher.expect(pexpect.EOF)
    assert watcher.exitstatus == 130


def test_the_report_on_a_project(project):
    failing = "".join(f"    kat+Noun+Sing{'a' * n}: <b>\n" for n in range(30))
    project(
        tag_rules={"old.regex": '0 <- "+Old"'},
        tests=f"Tests:\n  a:\n    kat+Noun+Plur: katta\n{failing}",
        more='[transducers.generator]\nfrom = "analyser"',
    )
    page = twolc("report").stdout
    text = " ".join(re.sub("<[^>]*>", " ", page).split())
    chain = "Tag rules old.regex 1 state applies to no word Lexicon words.lexc Rules rules.twol"
    assert chain in text
    assert "From analyser" in text
    assert "2 of 62 tests pass" in text
    assert "And 40 more" in text
    assert "harmony" in text
    assert "&lt;b&gt;" in page
    assert set(re.findall('href="#([^"]*)"', page)) <= set(re.findall(' id="([^"]*)"', page))
