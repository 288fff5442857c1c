"""`twolc test` in a project, on the example that comes with twolc."""

import json
from pathlib import Path

import pytest
from support import twolc

WRONG = "_\tev+N+Pl+Nom\tevlar\n"


@pytest.fixture(autouse=True)
def project(write):
    twolc("example", "turkish", ".")


def append(name, text):
    with Path(name).open("a", encoding="utf-8") as file:
        file.write(text)


def test_rules_lexicons_and_test_files_are_all_run():
    assert twolc("test", "--strict").stdout == (
        "passed  failed  file\n"
        "     5       0  rules.twol\n"
        "     6       0  lexicon.lexc\n"
        "    29       0  tests/nouns.yaml\n"
        "     4       0  tests/capitals.tsv\n"
        "44 passed, 0 failed\n"
    )


def test_each_direction_has_its_own_transducer(write):
    write("t.tsv", "_\tev+N+Sg+Nom\tEv\n")
    records = map(json.loads, twolc("test", "--json", "t.tsv", status=1).stdout.splitlines())
    assert [(each["kind"], each["got"], each["passed"]) for each in records] == [
        ("generation", ["ev"], False),
        ("analysis", ["ev+N+Sg+Nom"], True),
    ]


def test_a_pair_test_names_the_rule_even_from_a_warm_cache():
    append("rules.twol", "!€ k i t a b\n")
    first, second = (twolc("test", status=1).stdout for _ in range(2))
    assert '"A stop loses its voice at the end of a syllable" requires b:p' in first
    assert second == first


def test_a_file_of_pair_tests_is_tried_on_the_first_rules(write):
    write("tests/pairs.txt", "e v > {A}:e\ne v > {A}:a\n")
    config = Path("twolc.toml").read_text("utf-8")
    write("twolc.toml", config.replace("tests = [", 'tests = ["tests/*.txt", '))
    assert "     1       1  tests/pairs.txt" in twolc("test", status=1).stdout


def test_failures_are_known_from_any_folder(monkeypatch):
    append("tests/capitals.tsv", WRONG)
    assert "help: twolc explain ev+N+Pl+Nom evlar" in twolc("test", status=1).stdout
    monkeypatch.chdir("tests")
    twolc("test", "--record", "capitals.tsv")
    monkeypatch.chdir("..")
    assert twolc("test").stdout.endswith("44 passed, 0 failed, 2 known failures\n")
    assert twolc("test", "--no-known", status=1).stdout.endswith("44 passed, 2 failed\n")


def test_a_flavour_has_its_own_transducer_if_the_project_names_one():
    append("lexicon.lexc", "!!€gt-desc.gen: Capitals\n!!€ Ev: ev+N+Sg+Nom\n!!€ ev: ev+N+Sg+Nom\n")
    assert "no transducer generator-gt-desc, so" in twolc("test", status=1).stderr
    append("twolc.toml", '[transducers.generator-gt-desc]\nfrom = "analyser"\n')
    assert twolc("test").stderr == ""


def test_piped_cases_are_run_and_other_piped_text_is_pointed_out():
    assert twolc("test", input=WRONG, status=1).stdout.endswith("44 passed, 2 failed\n")
    assert "is not run" in twolc("test", input="refs/heads/main 67890\n").stderr


def test_one_transducer_may_be_named_for_both_directions(write):
    write("t.tsv", "_\tev+N+Sg+Nom\tEv\n")
    assert twolc("test", "-t", "analyser", "t.tsv").stdout.endswith("2 passed, 0 failed\n")
    twolc("test", "-t", "analyser", "rules.twol", status=2)
