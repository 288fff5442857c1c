"""What users stored with release 1 opens, and what they wrote against it runs."""

import json
import pickle
import re
import shlex
import subprocess
import sys

import click
import pytest
from support import DATA, ROOT, command_line, results, twolc

RELEASE_1 = DATA / "release-1"
FINNISH = ROOT / "grammars" / "finnish"


@pytest.fixture(autouse=True)
def among_the_files(monkeypatch):
    monkeypatch.chdir(RELEASE_1)


def text(name):
    return (RELEASE_1 / name).read_text(encoding="utf-8")


def rows(name):
    return [line.split("\t") for line in text(name).splitlines()]


def transcript():
    sessions = re.split(r"^\$ twolc ", text("outputs.txt"), flags=re.MULTILINE)[1:]
    return dict(session.split("\n", 1) for session in sessions)


@pytest.mark.parametrize(("name", "options"), rows("options.tsv"), ids=lambda text: text[:20])
def test_commands_keep_their_options(name, options):
    command = command_line
    for word in name.split()[1:]:
        command = command.get_command(click.Context(command), word)
    offered = {
        spelling if option.is_flag else f"{spelling}="
        for option in command.params
        if isinstance(option, click.Option)
        for spelling in option.opts + option.secondary_opts
    }
    assert set(options.split()) <= offered


@pytest.mark.parametrize("command", transcript())
def test_commands_print_the_same(command):
    assert twolc(*shlex.split(command)).stdout == transcript()[command]


@pytest.mark.parametrize(("command", "status", "keys"), rows("json-keys.tsv"))
def test_json_keeps_its_keys(command, status, keys):
    lines = twolc(*command.split(), status=int(status)).stdout.splitlines()
    assert set(keys.split()) <= {key for line in lines for key in json.loads(line)}


@pytest.mark.parametrize(
    ("command", "formats"),
    [
        ("compile dialect.twol", "tables rul hfst openfst-tropical openfst-log foma att"),
        ("build -r rules.twol -l lexicon.lex", "hfst openfst-tropical openfst-log foma att"),
        ("draw -r rules.twol", "dot"),
    ],
)
def test_formats_keep_their_names(command, formats, tmp_path):
    for name in formats.split():
        twolc(*command.split(), "-f", name, "-o", tmp_path / name)
        assert (tmp_path / name).stat().st_size


def test_a_program_on_the_api_prints_the_same(tmp_path):
    output = subprocess.check_output([sys.executable, "program.py", tmp_path], text=True)
    assert output == text("program.txt")


def test_pickles_open():
    def opened(name):
        return pickle.loads((RELEASE_1 / f"{name}.pickle").read_bytes())

    assert opened("rules").generate("spy+s") == ["spies"]
    assert opened("guesser").guess("spies") == ["spy+N+Pl"]
    assert opened("analyzer").analyze_many(["spies", "xiv", "unspied", "unfox"]) == [
        ["spy+V+Sg3", "spy+N+Pl"],
        ["xiv+Num"],
        ["unspy+V+Past"],
        [],
    ]


@pytest.mark.parametrize(
    ("dictionary", "word", "analysis"),
    [
        ("imported.dict", "käsissä", "käsi+N+Pl+Ine"),
        ("imported.dict", "hakkasin", "hakata+V+Act+Ind+Past+Sg1"),
        ("learnt.dict", "paholaista", "paholainen+N+Sg+Par"),
        ("learnt.dict", "ventukoissa", "ventukka+N+Pl+Ine"),
    ],
)
def test_dictionaries_open_with_the_finnish_model(dictionary, word, analysis):
    output = twolc("guess", "-m", FINNISH / "finnish.assoc", "-d", dictionary, word).stdout
    assert analysis in results(output)[word]


@pytest.mark.slow
def test_imported_and_learnt_entries_build_with_the_finnish_grammar(tmp_path):
    """The grammar may gain analyses, but stored entries lose none."""
    lexicons = [FINNISH / "lexicon.lexc", FINNISH / "closed.lexc", "imported.lexc", "learnt.lexc"]
    options = [argument for path in lexicons for argument in ("-l", path)]
    analyser = tmp_path / "finnish.fst"
    built = twolc("build", "-r", FINNISH / "rules.twol", *options, "-o", analyser)
    assert "undefined-continuation" not in built.stderr
    expected = results(text("finnish-analyses.tsv"))
    found = results(twolc("analyze", "-a", analyser, *expected).stdout)
    for word, analyses in expected.items():
        assert analyses
        assert set(analyses) <= set(found[word])
