"""What an editor is told of files, without the protocol. A ‸ marks the cursor."""

import random
from pathlib import Path

import pytest
from support import ENGLISH, FINNISH_1983

from twolc.diagnostics import Diagnostic
from twolc.inspection.navigation.files import Role, real
from twolc.inspection.navigation.fixes import fix_for
from twolc.inspection.navigation.hovers import Cursor, hover
from twolc.inspection.navigation.workbench import REVIEW, Workbench
from twolc.inspection.navigation.workspace import Workspace

FILES = {
    "twolc.toml": """\
tests = ["cases.yaml", "rows.tsv"]

[transducers.plain]
lexicon = ["root.lexc", "stems.lexc", "more.lexc"]
rules = ["rules.twol", "tidy.xfscript"]

[transducers.analyser]
from = "plain"
tag-rules = ["tags.regex"]
""",
    "root.lexc": """\
Multichar_Symbols +N +Sg +Pl +Poss +Rare %<n%> @P.Un.on@ @R.Un.on@ @D.Un@
Definitions
Digit = [ 1 | 2 ] ;
LEXICON Root
Stems ;
@P.Un.on@un Stems ;
< Digit+ > # ;
LEXICON Noun
+N+Sg:0 # ;
+N+Pl:%>s # ;
!!€ spies: spy+N+Pl
!!€ spys: spy+N+Pl
""",
    "stems.lexc": "LEXICON Stems\n@D.Un@spy Noun ;\n@D.Un@cat+Rare:@D.Un@cat Noun ; ! Noun\n",
    "more.lexc": "@R.Un.on@tie Noun ;\n",
    "rules.twol": """\
Alphabet a c e i n p s t u y 1 2 %> y:i %>:e %{A%}:a ;
Sets
Cons = c n p s t ;
Definitions
Plural = %>: s ;
Rules
"y to i"
y:i <=> Cons _ Plural ;
"e comes"
%>:e <=> y:i _ ;
!!€ spy>s
!!€ spies
!!€ cat>s
!!€ cates
""",
    "tidy.xfscript": "source common.xfscript\ndefine Tidy Border -> 0 ;\nregex Tidy ;\n",
    "common.xfscript": "define Border %> ;\n",
    "tags.regex": '0 <- "+Rare" ;\n',
    "cases.yaml": "Tests:\n  Nouns:\n    cat+N+Pl: cats\n    cat+N+Sg: kat\n",
    "rows.tsv": "_\tspy+N+Pl\tspies\n<\tspy+N+Sg\tspi\n",
}
THESIS = (ENGLISH / "rules.twol").read_text("utf-8")
APPENDIX = """\
; (Old = Root)
CONTINUATIONS (/N = Number #) (/V = Number) END
LEXICON Root  cat /N "Cat" ;  dog /N "Dog" ;
LEXICON Number  s # "PL" ;
END
"""


@pytest.fixture
def project(write, monkeypatch, tmp_path):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    write("small.twol", 'Surface a b ;\nSet Cons = {b} ;\nRule "r" a:b => Cons _ ;\n')
    for name, text in {**FILES, "thesis.twol": THESIS, "old.lex": APPENDIX}.items():
        write(name, text)
    return Workspace()


def cursor(workspace, name, marked, instead_of=None):
    """Find a marked text in a file, or type it in place of another."""
    text, plain = Path(name).read_text("utf-8"), marked.replace("‸", "")
    start = text.index(plain if instead_of is None else instead_of)
    if instead_of is not None:
        workspace.edit(real(name), text.replace(instead_of, plain, 1))
    return real(name), start + marked.index("‸")


def places(spans):
    return [f"{Path(span.source.name).name}:{span.line} {span.text}" for span in spans]


def bench_for(workspace, name):
    home = workspace.home(real(name))
    return Workbench(home, workspace.role(home), workspace.unsaved)


def review(workspace, name):
    bench = bench_for(workspace, name)
    return [finding for step in REVIEW for finding in step(bench)]


def hovered(workspace, name, marked, instead_of=None):
    path, offset = cursor(workspace, name, marked, instead_of)
    place = workspace.source(path).span(offset, offset)
    at = Cursor(path, place.line, place.column)
    return hover(bench_for(workspace, name), at, workspace.role(path))


@pytest.mark.parametrize(
    ("name", "marked", "declared", "used"),
    [
        (
            "more.lexc",
            "No‸un",
            ["root.lexc:8 Noun"],
            ["stems.lexc:2 Noun", "stems.lexc:3 Noun", "more.lexc:1 Noun"],
        ),
        (
            "stems.lexc",
            "Stems‸",
            ["stems.lexc:1 Stems"],
            ["root.lexc:5 Stems", "root.lexc:6 Stems"],
        ),
        ("stems.lexc", "! No‸un", [], []),
        ("root.lexc", "< ‸Digit", ["root.lexc:3 Digit"], ["root.lexc:7 Digit"]),
        ("rules.twol", "Co‸ns _", ["rules.twol:3 Cons"], ["rules.twol:8 Cons"]),
        ("rules.twol", "_ ‸Plural", ["rules.twol:5 Plural"], ["rules.twol:8 Plural"]),
        (
            "thesis.twol",
            ":<Doub‸ling>",
            ["thesis.twol:9 Doubling"],
            ["thesis.twol:39 Doubling"] * 2,
        ),
        ("tidy.xfscript", "Bor‸der", ["common.xfscript:1 Border"], ["tidy.xfscript:2 Border"]),
        ("tidy.xfscript", "com‸mon", ["common.xfscript:1 "], ["tidy.xfscript:1 common.xfscript"]),
        ("twolc.toml", '"pl‸ain"', ["twolc.toml:3 plain"], ["twolc.toml:8 plain"]),
        ("twolc.toml", "ste‸ms", ["stems.lexc:1 "], ['twolc.toml:4 "stems.lexc"']),
        ("old.lex", "dog /‸N", ["old.lex:2 /N"], ["old.lex:3 /N"] * 2),
        ("old.lex", "= Num‸ber #", ["old.lex:4 Number"], ["old.lex:2 Number"] * 2),
    ],
)
def test_definitions_and_references(project, name, marked, declared, used):
    at = cursor(project, name, marked)
    assert places(each.span for each in project.declarations(*at)) == declared
    assert places(project.uses(*at)) == used


@pytest.mark.parametrize(
    ("name", "old", "typed", "replaced", "offered"),
    [
        ("more.lexc", "Noun ;", "‸", "", ["Root", "Noun", "Stems"]),
        ("more.lexc", "Noun ;", "no‸", "no", ["Noun"]),
        ("more.lexc", "tie Noun ;", "tie+N+P‸", "+P", ["+Pl", "+Poss"]),
        ("more.lexc", "tie Noun ;", "tie%<‸", "%<", ["%<n%>"]),
        ("more.lexc", "Noun ;", "Noun ; ! No‸", None, []),
        ("root.lexc", "Digit+ > # ;", "Di‸", "Di", ["Digit"]),
        ("root.lexc", "Digit+ > # ;", '"+S‸"', '"+S"', ['"+Sg"']),
        ("rules.twol", "Cons _ Plural ;", "[ :Co‸", "Co", ["Cons"]),
        ("rules.twol", "Cons _ Plural ;", "%{‸", "%{", ["%{A%}"]),
        ("thesis.twol", 'C _ "+" -i ;', "Do‸", "Do", ["Doubling"]),
        ("tidy.xfscript", "Tidy ;", "[B‸", "B", ["Border"]),
        ("tags.regex", '"+Rare" ;', "%+R‸", "%+R", ["%+Rare"]),
        ("cases.yaml", "+Sg: kat", "+S‸", "+S", ["+Sg"]),
        ("twolc.toml", '"plain"', '"pl‸', "pl", ["plain"]),
        ("old.lex", '/N "Dog" ;', "/‸", "/", ["/N", "/V"]),
    ],
)
def test_completion_in_half_typed_text(project, name, old, typed, replaced, offered):
    offers = project.offers(*cursor(project, name, typed, old))
    assert [offer.text for offer in offers] == offered
    assert all(offer.replaces.text == offer.lead + replaced for offer in offers)


@pytest.mark.parametrize(
    ("name", "outline"),
    [
        ("root.lexc", ["Digit", "Root", "Noun"]),
        ("rules.twol", ["Cons", "Plural", "y to i", "e comes"]),
        ("tidy.xfscript", ["Tidy"]),
        ("twolc.toml", ["plain", "analyser"]),
        ("old.lex", ["/N", "/V", "Root", "Number"]),
    ],
)
def test_outline(project, name, outline):
    index = project.index(real(name))
    assert not index.errors
    assert [each.name.text for each in index.outline()] == outline


@pytest.mark.parametrize(
    ("name", "old", "new", "message"),
    [
        ("more.lexc", ";", "", "this entry lacks its semicolon"),
        ("root.lexc", "Digit+", "[ Digit+", "this [ is never closed"),
        ("rules.twol", "Cons _", "Cons", "this context has no _"),
        ("thesis.twol", '"+" -i ;', '( "+" -i ;', "this ( is never closed"),
        ("tidy.xfscript", "Border", "[ Border", "this [ is never closed"),
        ("tidy.xfscript", "regex", "regx", "twolc does not have the command regx"),
        ("tags.regex", "0 <-", "( 0 <-", "this ( is never closed"),
        ("twolc.toml", '"plain"', "plain", "this is not TOML: invalid value"),
        ("old.lex", '"PL"', "", "this entry does not have its three parts"),
    ],
)
def test_a_syntax_error_is_found_in_the_file_alone(project, name, old, new, message):
    path, _ = cursor(project, name, f"‸{new}", old)
    assert [each.message for each in project.index(path).errors] == [message]


def test_a_half_typed_project_file_keeps_its_lexicon_together(project):
    at = cursor(project, "more.lexc", "No‸un")
    project.index(at[0])
    cursor(project, "twolc.toml", "‸lexicon = [[", "lexicon = [")
    assert places(each.span for each in project.declarations(*at)) == ["root.lexc:8 Noun"]


def test_a_file_that_changes_on_the_disk_is_read_again(project, write):
    at = cursor(project, "more.lexc", "No‸un")
    project.declarations(*at)
    write("root.lexc", "LEXICON Noun\n# ;\n")
    assert places(each.span for each in project.declarations(*at)) == ["root.lexc:1 Noun"]


@pytest.mark.parametrize("name", ["notes.md", "other.yaml", "pyproject.toml", "words.lexd"])
def test_other_files_are_left_alone(project, write, name):
    write(name, "LEXICON [ not ours")
    assert project.role(real(name)) is Role.OTHER
    assert not project.index(real(name)).errors


@pytest.mark.parametrize("name", [*FILES, "thesis.twol", "old.lex"])
def test_no_mangled_text_raises(project, name):
    chance, path, whole = random.Random(name), real(name), Path(name).read_text("utf-8")
    for _ in range(25):
        at = chance.randrange(len(whole))
        typed = chance.choice(["", *'"%<>[(=;:!\n\0', "LEXICON", "define "])
        rest = chance.choice(["", whole[at:], whole[at + 3 :]])
        text = whole[:at] + typed + rest
        project.edit(path, text)
        spans = [each.span for each in project.index(path).outline()]
        spans += [offer.replaces for offer in project.offers(path, at)]
        spans += project.uses(path, at)
        spans += [each.span for each in project.declarations(path, at)]
        assert all(0 <= span.start <= span.end <= len(span.source.text) for span in spans)


@pytest.mark.parametrize(
    ("name", "right", "wrong"),
    [
        ("more.lexc", "Noun", "Nuon"),
        ("stems.lexc", "LEXICON", "lexicon"),
        ("rules.twol", "Cons _", "Conss _"),
        ("rules.twol", "y:i <=> Cons", "y:i <=> Conss:"),
        ("small.twol", "Cons _", "Conss _"),
        ("tidy.xfscript", "regex", "regx"),
        ("twolc.toml", "stems.lexc", "stem.lexc"),
        ("twolc.toml", '"plain"', '"plian"'),
        ("twolc.toml", "tag-rules", "tagrules"),
        ("old.lex", "= Number #", "= Numbr #"),
    ],
)
def test_a_quick_fix_undoes_a_slip(project, name, right, wrong):
    path, _ = cursor(project, name, f"‸{wrong}", right)
    found = [each.diagnostic for each in bench_for(project, name).mistakes()]
    (fix,) = filter(None, (fix_for(each, lambda: project.index(path)) for each in found))
    text = project.unsaved[path]
    mended = text[: fix.replaces.start] + fix.text + text[fix.replaces.end :]
    assert mended.replace("Cons: _", "Cons _") == Path(name).read_text("utf-8")


@pytest.mark.parametrize(
    ("name", "text", "underlined", "tag", "mended"),
    [
        ("a.regex", '0 <- "+Rar"', '"+Rar"', "+Rare", '0 <- "+Rare"'),
        ("a.regex", "0 <- %+Rar", "%+Rar", "+Rare", "0 <- %+Rare"),
        ("a.regex", "0 <- Rare", "Rare", "+Rare", "0 <- %+Rare"),
        ("a.lexc", "cat+Rar # ;", "+Rar", "+Rare", "cat+Rare # ;"),
        ("a.lexc", "cat%<nn%> # ;", "%<nn%>", "<n>", "cat%<n%> # ;"),
        ("a.lexc", '< "<nn>" > # ;', "<nn>", "<n>", '< "<n>" > # ;'),
        ("a.lexc", "< %+Rar > # ;", "%+Rar", "+Rare", "< %+Rare > # ;"),
        ("cases.yaml", "cat<nn>: cat", "<nn>", "<n>", "cat<n>: cat"),
    ],
)
def test_a_suggested_tag_is_spelt_as_its_place_needs(project, name, text, underlined, tag, mended):
    project.edit(real(name), text)
    index, start = project.index(real(name)), text.index(underlined)
    place = index.source.span(start, start + len(underlined))
    finding = Diagnostic("warning", "undeclared-tag", "", place, f"did you mean {tag}?")
    fix = fix_for(finding, lambda: index)
    assert text[: fix.replaces.start] + fix.text + text[fix.replaces.end :] == mended


def test_a_warning_from_the_cache_keeps_its_place(project):
    cursor(project, "rules.twol", "‸[Conss] _", "Cons _")
    for _ in range(2):
        (found,) = bench_for(project, "rules.twol").mistakes()
        assert places([found.diagnostic.place]) == ["rules.twol:8 Conss"]


def test_a_review_finds_the_failing_tests_of_every_format(project, write):
    write("known-failures.txt", "rows.tsv\tgeneration spy+N+Sg: spi\n")
    failing = {
        (each.diagnostic.place.source.name, each.diagnostic.place.line): each.is_known
        for each in review(project, "twolc.toml")
        if each.diagnostic.code == "test"
    }
    assert failing == {
        ("rules.twol", 13): False,
        ("root.lexc", 11): False,
        ("root.lexc", 12): False,
        ("cases.yaml", 4): False,
        ("rows.tsv", 2): True,
    }


@pytest.mark.parametrize(
    ("name", "old", "new", "code"),
    [
        ("lone.lexc", "Nouns ;", "", "unreachable-lexicon"),
        ("rules.twol", "Definitions", "Idle = a ;\nDefinitions", "unused-name"),
        ("thesis.twol", "Set V", "Set Idle = {a} ;\nSet V", "unused-name"),
    ],
)
def test_a_review_has_the_findings_of_check(project, write, name, old, new, code):
    write("lone.lexc", (ENGLISH / "lexicon.lexc").read_text("utf-8"))
    assert code not in [each.diagnostic.code for each in review(project, name)]
    cursor(project, name, f"‸{new}", old)
    assert code in [each.diagnostic.code for each in review(project, name)]


def test_a_script_outside_a_project_is_checked(project, write):
    write("lone.xfscript", "define Vowel a | e ;\nregex t -> d || Vowle _ ;\n")
    advice = [each.diagnostic.advice for each in review(project, "lone.xfscript")]
    assert "did you mean Vowel?" in advice


def test_findings_of_one_cause_are_each_in_their_place(project, write):
    write("lone.lexc", "LEXICON Root\na # ;\nLEXICON B\nb # ;\nLEXICON C\nc # ;\n")
    found = [each.diagnostic for each in review(project, "lone.lexc")]
    assert places(each.place for each in found) == ["lone.lexc:3 B", "lone.lexc:5 C"]
    assert found[1].message == "no way leads from Root to LEXICON C"


@pytest.mark.parametrize(
    ("name", "marked", "lines"),
    [
        ("stems.lexc", "s‸py", ["spy    spy+N+Sg", "spies  spy+N+Pl"]),
        ("stems.lexc", "c‸at", ["cat   cat+N+Sg", "cats  cat+N+Pl"]),
        ("more.lexc", "t‸ie", ["untie   untie+N+Sg", "unties  untie+N+Pl"]),
        ("root.lexc", "+P‸l:", ["spies   spy+N+Pl", "unties  untie+N+Pl"]),
    ],
)
def test_an_entry_shows_its_forms_through_flags_rules_and_filters(project, name, marked, lines):
    assert hovered(project, name, marked).split("\n") == ["First forms in analyser:", *lines]


def test_an_entry_with_endless_forms_shows_the_first(project):
    _, *lines = hovered(project, "root.lexc", "Digit‸+").split("\n")
    assert sorted(lines[:2]) == ["1   1", "2   2"]


def test_an_entry_that_the_generator_drops_is_shown_in_the_analyser(project, write):
    generator = '[transducers.generator]\nlexicon = ["*.lexc"]\ndrop-lines = ["spy Noun"]\n'
    write("twolc.toml", FILES["twolc.toml"] + generator.replace('"*', '"root.lexc", "stems'))
    assert hovered(project, "stems.lexc", "c‸at").startswith("First forms in generator:")
    assert hovered(project, "stems.lexc", "s‸py").startswith("First forms in analyser:")


def test_an_entry_that_flags_bar_has_no_form(project):
    said = hovered(project, "more.lexc", "@D.Un@@R.Un.on@t‸ie", "@R.Un.on@tie")
    assert said == "No form was found for this entry."


def test_an_entry_of_1983_in_a_lone_file(project):
    assert hovered(project, "old.lex", "d‸og").split("\n")[1:] == [
        "dog   dog  Dog",
        "dogs  dogs  Dog PL",
    ]


def test_a_rule_shows_its_table_and_the_tests_that_exercise_it(project):
    assert hovered(project, "thesis.twol", "y:i ‸<=>").split("\n") == [
        '"y becomes i": 6 states, 7 columns',
        "",
        "Exercised by 2 pair tests:",
        "line 14 passes: accept s p y:i +:0 e d",
        "line 18 passes: reject t o y:i +:0 e d",
    ]
    assert "line 13 FAILS: accept c a t >:e s" in hovered(project, "rules.twol", '"e c‸omes')


def test_a_table_shows_its_size(project):
    path = real(FINNISH_1983 / "appendix-a.tables")
    lines = path.read_text("utf-8").split("\n")
    number = max(n for n, line in enumerate(lines, 1) if line.lstrip().startswith('"'))
    *_, rows, columns = lines[number - 1].split()
    bench = Workbench(path, Role.STAGE, {})
    assert f"{rows} states, {columns} columns" in hover(bench, Cursor(path, number, 4), Role.STAGE)


@pytest.mark.parametrize("marked", ["ca‸t>s", "ca‸tes"])
def test_a_failing_pair_test_is_explained_on_both_lines(project, marked):
    assert '"e comes"' in hovered(project, "rules.twol", marked)


@pytest.mark.parametrize(
    ("name", "marked", "summary", "place"),
    [
        ("root.lexc", "sp‸ys:", "spy+N+Pl does not give spys", "rules.twol:7"),
        ("cases.yaml", "k‸at", "cat+N+Sg does not give kat", "stems.lexc:3"),
        ("rows.tsv", "Sg\ts‸pi", "spy+N+Sg does not give spi", "rules.twol:7"),
    ],
)
def test_a_failing_form_test_is_explained_once(project, name, marked, summary, place):
    said = hovered(project, name, marked)
    assert said.count(summary) == 1
    assert place in said


def test_a_passing_test_says_so(project):
    assert hovered(project, "rows.tsv", "spi‸es").startswith("passes: ")


def test_a_hover_names_the_mistake_that_stands_in_its_way(project):
    cursor(project, "rules.twol", "‸Cons", "Cons _")
    assert "rules.twol:8:21: error: this context has no _" in hovered(project, "more.lexc", "t‸ie")
