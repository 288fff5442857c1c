"""The slips that a project's maintainer makes, and what is said of each."""

from pathlib import Path

import pytest
from support import twolc

PROJECT = '[transducers.analyser]\nlexicon = "words.lexc"\n'
SECOND_GENERATOR = '[transducers.{}]\nfrom = "analyser"\noutput = "second.att"\n'


@pytest.fixture(autouse=True)
def project(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("tests/nouns").mkdir(parents=True)
    write("words.lexc", "LEXICON Root\na+N:b # ;\nc+N:d+e%:f # ;\n")
    write("twolc.toml", PROJECT)
    write("tests/rows.tsv", "_\ta+N\tb\n")


def write(name, text):
    Path(name).write_text(text, "utf-8")


def report(yaml, status=1):
    write("cases.yaml", yaml)
    return twolc("test", "cases.yaml", status=status).stdout


@pytest.mark.parametrize("name", ["generator-gt-desc", "generater", "Generator"])
def test_a_second_generator(name):
    write("words.lexc", "LEXICON Root\na:b # ;\n")
    project = PROJECT + SECOND_GENERATOR.format(name)
    write("twolc.toml", project)
    assert "[output-direction]" in twolc("build").stderr
    assert "\tb\ta" in Path("second.att").read_text()
    for side, move in ("analyses", "\ta\tb"), ("forms", "\tb\ta"):
        write("twolc.toml", f'{project}output-reads = "{side}"\n')
        assert "warning" not in twolc("build").stderr
        assert move in Path("second.att").read_text()


@pytest.mark.parametrize(
    ("line", "advice"),
    [
        ('output-reads = "analysis"', "did you mean analyses?"),
        ("rules = 'tests\\rows.tsv'", "write tests/rows.tsv"),
        ('rules = "filters\\a.regex"', "write / in a path"),
        ('rules = ["a" "b"]', "put a comma between"),
        ('output = "build/"', "add the name of a file"),
        ('output = "~/a.hfstol"', "home folder"),
        ("output = 'build\\a.hfstol'", "write /, which"),
        ("rules = “a”", "straight"),
    ],
)
def test_advice_on_twolc_toml(line, advice):
    write("twolc.toml", f"{PROJECT}{line}\n")
    assert advice in twolc("test", status=1).stderr


def test_the_record_of_failures_gets_its_folder():
    write("twolc.toml", f'known-failures = "new/known.txt"\n{PROJECT}')
    write("cases.tsv", ">\ta+N\tx\n")
    twolc("test", "cases.tsv", "--record")
    assert "analysis x: a+N" in Path("new/known.txt").read_text()


def test_a_folder_stands_for_its_tests():
    assert "no YAML or TSV files" in twolc("test", "tests/nouns", status=1).stderr
    write("tests/nouns/a.yaml", "Tests:\n  nouns:\n    a+N: b\n")
    write("tests/README", "a b c")
    assert twolc("test", "tests").stdout.endswith("4 passed, 0 failed\n")


@pytest.mark.parametrize("cases", [["a+N:b", "a+N: b"], ["a+N: b", "a+N:b"]])
def test_a_colon_without_a_space_spoils_only_its_own_case(cases):
    said = report("Tests:\n  nouns:\n" + "".join(f"    {case}\n" for case in cases))
    assert "there is no space after this colon" in said
    assert said.endswith("2 passed, 1 failed\n")


@pytest.mark.parametrize("case", ["c+N: [ # one\n      d+e:f\n    ]", "c+N:\n      d+e:f"])
def test_a_form_on_its_own_line_may_hold_a_colon(case):
    said = report(f"Tests:\n  nouns:\n    {case}\n", status=0)
    assert said.endswith("2 passed, 0 failed\n")


@pytest.mark.parametrize(
    ("yaml", "advice"),
    [
        ("tests:\n  nouns:\n    a+N: b\n", "write Tests: in place of tests:"),
        ("Tests:\n  nouns:\n    a+N: b\n   c+N: d\n", "indent it exactly as far"),
        ("Tests:\n  nouns:\n    a+N: [b\n    c+N: d\n", "close the list with ]"),
        ("Tests:\n  nouns:\n    a+N: b\u00a0\n", "U+00A0 (no-break space)"),
    ],
)
def test_advice_on_yaml(yaml, advice):
    assert advice in report(yaml)


def test_the_transducer_that_a_flavour_lacks_is_named():
    write("twolc.toml", PROJECT + '[transducers.analyser-gt-desc]\nfrom = "analyser"\n')
    write("N_gt-desc.yaml", "Tests:\n  nouns:\n    a+N: b\n")
    said = twolc("test", "N_gt-desc.yaml").stderr
    assert "there is no transducer generator-gt-desc" in said
    assert "analyser-gt-desc" not in said
