"""Form tests: the three formats, their verdicts, and the ways of telling the results."""

import json
import shlex
from pathlib import Path
from xml.etree import ElementTree

import pytest
import yaml
from support import twolc

from twolc.inspection.testing import form_tests, yaml_cases

RULES = 'Alphabet a k t t:d ;\nRules\n"voice"\nt:d <=> a _ a ;\n'
LEXICON = """Multichar_Symbols +N +Pl +Sg
LEXICON Root
kat Noun ; no # ; %01%0 # ; %-a # ; é+N:é # ;
LEXICON Noun
+N+Sg:0 # ; +N+Pl:a # ; +N+Pl:ka # ;
"""
SOURCES = ["-r", "r.twol", "-l", "l.lexc"]
GENERATION, ANALYSIS = "generation", "analysis"


@pytest.fixture(autouse=True)
def grammar(write):
    write("r.twol", RULES)
    write("l.lexc", LEXICON)


@pytest.fixture(params=["CBaseLoader", "BaseLoader"])
def each_loader(request, monkeypatch):
    monkeypatch.setattr(yaml_cases, "_LOADER", getattr(yaml, request.param, yaml.BaseLoader))


def records(name, text, *options, status=1):
    Path(name).write_bytes(text.encode() if isinstance(text, str) else text)
    output = twolc("test", "--json", *SOURCES, *options, name, status=status).stdout
    return [json.loads(line) for line in output.splitlines()]


def verdicts(name, text, status=1):
    return [(r["line"], r["kind"], r["passed"]) for r in records(name, text, status=status)]


def group(*cases):
    return "Tests:\n  nouns:\n" + "".join(f"    {case}\n" for case in cases)


@pytest.mark.parametrize(
    ("case", "generation", "analyses"),
    [
        ("kat+N+Sg: kat", True, [True]),
        ("kat+N+Sg : kad # why", False, [False]),
        ("kat+N+Pl: [katka, kada]", True, [True, True]),
        ("kat+N+Pl: [[katka, kada], [kada]]", True, [True, True]),
        ("kat+N+Pl: kada", False, [True]),
        ("kat+N+Pl: [kada, katka, kata]", False, [True, True, False]),
        ("kat+N+Pl: [kada, katka, ~kata]", True, [True, True, True]),
        ("kat+N+Pl: [kada, ~katka]", False, [True, False]),
        ("kat+N+Pl: ~kata", True, [True]),
        ("~kat+N+Sg: kat", False, [False]),
        ("kat+N+Pl: []", False, []),
        ("kat+N: []", True, []),
        ("no: no", True, [True]),
        ("010: 010", True, [True]),
    ],
)
def test_yaml_verdicts(case, generation, analyses):
    status = 0 if generation and all(analyses) else 1
    expected = [(3, GENERATION, generation), *((3, ANALYSIS, each) for each in analyses)]
    assert verdicts("t.yaml", group(case), status) == expected


def test_a_name_may_ask_for_one_direction():
    assert verdicts("t.gen.yaml", group("kat+N+Pl: kada")) == [(3, GENERATION, False)]
    assert verdicts("t.ana.yaml", group("kat+N+Pl: kada"), 0) == [(3, ANALYSIS, True)]
    assert verdicts("t.ana.yaml", group("kat+N+Pl: []")) == [(3, "malformed", False)]


@pytest.mark.usefixtures("each_loader")
def test_no_case_is_lost_to_a_repeated_name():
    text = "# ääää\nConfig: {a: b}\n" + group("kat+N+Pl: kada", "kat+N+Pl: katka")
    text += "  empty:\n  nouns:\n    kat+N+Sg: &form kat\n---\nTests:\n  kat+N+Sg: *form\n"
    found = records("t.gen.yaml", text)
    assert [(r["line"], r["passed"]) for r in found] == [
        (5, False), (6, False), (9, True), (12, True),
    ]  # fmt: skip
    assert "line 5 has this analysis too" in found[1]["failure"]["detail"]


@pytest.mark.usefixtures("each_loader")
@pytest.mark.parametrize(
    "line",
    [
        "    kat+N+Pl:",
        "    kat+N+Pl: ~",
        "    kat+N+Pl:kada",
        "    kat+N+Pl: [kada, katka",
        "    kat+N+Pl: [kada: katka]",
        "    kat+N+Pl: kada: katka",
        "    kat+N+Pl: !kada",
        "    kat+N+Pl: *kada",
        "    kat+N+Pl: @kada",
        "    kat+N+Pl: 'kada",
        "    kat+N+Pl: ka\x01da",
        "      kat+N+Pl: kada",
        "   kat+N+Pl: kada",
        "\tkat+N+Pl: kada",
    ],
)
def test_a_faulty_line_fails_and_the_others_are_run(line):
    text = group("é+N: é") + line + "\n    no: no\n"
    assert verdicts("t.gen.yaml", text) == [
        (3, GENERATION, True), (4, "malformed", False), (5, GENERATION, True),
    ]  # fmt: skip


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("", "no Tests:"),
        ("tests:\n  g:\n    no: no\n", "no Tests:"),
        ("Tests:\nnouns:\n  no: no\n", "outside Tests:"),
        ("Tests:\n  - no\n", "no cases"),
        ("Tests:\n" + "\tno: no\n" * 30, "no case in the file is run"),
    ],
)
def test_cases_out_of_reach_are_not_passed_over(text, said):
    (record,) = records("t.yaml", text)
    assert said in record["failure"]["message"]


def test_tsv_verdicts():
    rows = [
        "_\tkat+N+Pl\tkada ", "", "# a comment", ">\tkat+N+Pl\tkata\t# why", "<\tkat+N+Sg\tkat\t\t",
        "_\tkat+N+Sg", "=\tno\tno", "_\t\tno", "_\tno\tno\tno", "_ no no",
    ]  # fmt: skip
    assert verdicts("t.tsv", "\n".join(rows)) == [
        (1, GENERATION, True), (1, ANALYSIS, True), (4, ANALYSIS, False), (5, GENERATION, True),
        *((line, "malformed", False) for line in range(6, 11)),
    ]  # fmt: skip


@pytest.mark.parametrize(
    "text",
    [
        "Direction\tAnalysis\tForm\r\n<\té+N\té\r\n".encode("utf-16"),
        '\n"<"\t"é+N"\t"é"\n',
        ';;\n<;"é+N";é;\n',
        "\ufeff\n<, é+N, é",
    ],
)
def test_rows_as_spreadsheets_save_them(text):
    assert verdicts("t.tsv", text, 0) == [(2, GENERATION, True)]


def test_lexc_comments():
    comments = """!!€ kat: kat+N+Sg ! before any heading
        !!€gt-norm: Plurals # of nouns
        !!€ kada:  kat+N+Pl # one
        !!€katka: kat+N+Pl
        !!$ kata: kat+N+Pl
        !!€gt-desc.gen: N+Pl
        !!€ kada: kat+N+Pl
        !!€ kada: ! to do
    """
    Path("l.lexc").write_text(comments + LEXICON, "utf-8")
    output = twolc("test", "--json", *SOURCES, status=1).stdout
    assert [(r["line"], r["kind"], r["passed"]) for r in map(json.loads, output.splitlines())] == [
        (1, GENERATION, True), (1, ANALYSIS, True),
        (3, GENERATION, True), (3, ANALYSIS, True), (4, ANALYSIS, True),
        (5, ANALYSIS, True), (5, GENERATION, True),
        (7, GENERATION, False), (8, "malformed", False),
    ]  # fmt: skip


def test_a_failure_gives_its_place_both_sides_and_the_call_that_explains_it(write):
    write("a.yaml", group("kat+N+Pl: [kata, katka]"))
    write("b.tsv", "_\tno\tno\n")
    assert twolc("test", *SOURCES, "a.yaml", "b.tsv", status=1).stdout == (
        "a.yaml:3:5: error: kat+N+Pl does not generate kata\n"
        "  expected  kata, katka\n"
        "  got       kada, katka\n"
        "  help: twolc explain -r r.twol -l l.lexc kat+N+Pl kata\n\n"
        "a.yaml:3:5: error: kata is not analysed as kat+N+Pl\n"
        "  expected  kat+N+Pl\n"
        "  got       (nothing)\n"
        "  help: twolc explain -r r.twol -l l.lexc kat+N+Pl kata\n\n"
        "passed  failed  file\n"
        "     1       2  a.yaml\n"
        "     2       0  b.tsv\n"
        "3 passed, 2 failed\n"
    )


def test_the_call_that_explains_can_be_pasted():
    (record,) = records("t.tsv", "<\t-a\t-k' <a>\n", "-R")
    words = shlex.split(record["failure"]["advice"])
    assert words == ["twolc", "explain", *SOURCES, "-R", "--", "-a", "-k' <a>"]
    twolc(*words[1:])


def test_forms_that_only_look_alike_are_pointed_out():
    (record,) = records("t.tsv", "<\té+N\te\u0301\n")
    assert "an accent is a separate character" in record["failure"]["detail"]


def test_results_that_are_cut_short_pass_nothing():
    found = records("t.gen.yaml", group("kat+N+Pl: ~kata"), "--limit", "results=1")
    assert "too many to judge" in found[0]["failure"]["message"]
    long, short = records("t.tsv", "<\tkat+N+Sg\tkat\n<\tno\tno\n", "--limit", "word-length=3")
    assert (long["failure"]["line"], short["passed"]) == (1, True)


def test_many_tests_shared_between_cores_get_the_same_outcomes(monkeypatch):
    text = group("kat+N+Pl: [kada, kata]", "no: no", "kat+N+Sg+N+Sg: k")
    options = ["--limit", "word-length=9"]
    alone = records("t.yaml", text, *options)
    monkeypatch.setattr(form_tests, "_ENOUGH_TO_SHARE_OUT", 0)
    assert records("t.yaml", text, *options) == alone


def test_a_built_analyser_and_piped_cases():
    twolc("build", *SOURCES, "-o", "a.fst")
    report = twolc("test", "-a", "a.fst", input=group("kat+N+Sg: kad"), status=1).stdout
    assert report.endswith("0 passed, 2 failed\n")
    assert "explain" not in report


def test_only_new_failures_fail(write):
    def run(*cases, status=0):
        write("t.gen.yaml", group(*cases))
        return twolc("test", *SOURCES, "--known", "known", "t.gen.yaml", status=status).stdout

    write("t.gen.yaml", group("kat+N+Sg: kad", "ta: ta"))
    write("other.tsv", "<\tka\tka\n")
    twolc("test", *SOURCES, "--known", "known", "--record", "t.gen.yaml", "other.tsv")
    assert run("no: no", "ta: ta", "kat+N+Sg: kad").endswith(
        "1 passed, 0 failed, 2 known failures\n"
    )
    report = run("ta: ta", "kat+N+Sg: kak", status=1)
    assert report.count("error") == 1
    assert report.startswith("t.gen.yaml:4:5: error")
    write("l.lexc", LEXICON.replace("no #", "ta #"))
    assert run("kat+N+Sg: kad", "ta: ta").startswith("t.gen.yaml:4:5: mended: generation ta: ta")
    twolc("test", *SOURCES, "--known", "known", "--record", "t.gen.yaml")
    assert Path("known").read_text().splitlines()[1:] == [
        "other.tsv\tgeneration ka: ka",
        "t.gen.yaml\tgeneration kat+N+Sg: kad",
    ]


def test_a_record_is_never_written_over_another_file(write):
    write("t.tsv", "<\tka\tka\n")
    call = ["test", *SOURCES, "t.tsv", "--record"]
    write("notes", "my notes\n")
    assert "notes:1:1" in twolc(*call, "--known", "notes", status=1).stderr
    assert Path("notes").read_text() == "my notes\n"
    assert "--known FILE" in twolc(*call, status=2).stderr
    assert "--record makes it" in twolc(*call[:-1], "--known", "none", status=1).stderr


def test_junit(write):
    write("t.tsv", "<\tka\tka\n")
    twolc("test", *SOURCES, "t.tsv", "--known", "known", "--record")
    write("t.tsv", "<\tka\tka\n<\tno\tno\n<\tka<n>\t&\x02\n")
    twolc("test", *SOURCES, "t.tsv", "--known", "known", "--junit", "r.xml", status=1)
    (suite,) = ElementTree.parse("r.xml").getroot()
    assert suite.attrib == {
        "name": "t.tsv",
        "tests": "3",
        "failures": "1",
        "errors": "0",
        "skipped": "1",
    }
    assert [[child.tag for child in case] for case in suite] == [["skipped"], [], ["failure"]]
    assert suite[2].get("name") == "generation ka<n>: &\ufffd"
    assert suite[2][0].text.startswith("t.tsv:3:1: error")
