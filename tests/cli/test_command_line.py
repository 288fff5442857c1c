import subprocess
import sys
from pathlib import Path

import pytest
from support import DATA, ENGLISH, ENVIRONMENT, FINNISH_1983, command_line, twolc

from twolc.automata.store import COMPILED

COMMANDS = command_line.list_commands(None)


@pytest.mark.parametrize("command", COMMANDS)
def test_help_has_an_example(command):
    assert f"twolc {command} " in twolc(command, "--help").stdout.split("Example")[1]


def test_the_version_names_the_kernel():
    assert ("compiled" if COMPILED else "interpreted") in twolc("--version").stdout


@pytest.mark.parametrize(
    "arguments",
    [
        "analyze -r r",
        "generate",
        "analyze -a a -r r",
        "build -o a",
        "compile a -i b",
        "compile -f xfsm r",
    ],
)
def test_a_wrong_call_exits_2(arguments):
    assert "Error: " in twolc(*arguments.split(), status=2).stderr


@pytest.mark.parametrize(
    ("typed", "offered"),
    [
        ("twolc an", "plain,analyze"),
        ("twolc compile --int", "plain,--intersect"),
        ("twolc build -l x", "file,x"),
    ],
)
def test_shell_completion(typed, offered):
    asking = {
        "_TWOLC_COMPLETE": "bash_complete",
        "COMP_WORDS": typed,
        "COMP_CWORD": str(typed.count(" ")),
    }
    assert subprocess.check_output(["twolc"], env=ENVIRONMENT | asking, text=True).split() == [
        offered
    ]


def test_an_input_is_never_written_over(write):
    write("r", "Alphabet a ; Rules")
    assert "this is an input" in twolc("compile", "r", "-o", "./r", status=1).stderr
    assert Path("r").read_text() == "Alphabet a ; Rules"


def test_an_example_is_copied_but_never_over_changes(write):
    assert "english" in twolc("example").stdout.split()
    twolc("example", "english")
    assert Path("english/rules.twol").read_bytes() == (ENGLISH / "rules.twol").read_bytes()
    write("english/rules.twol", "mine")
    assert "already here" in twolc("example", "english", status=1).stderr
    assert Path("english/rules.twol").read_text() == "mine"


def test_an_example_is_copied_with_its_subfolders(write, monkeypatch):
    Path("shipped/small/filters/deep").mkdir(parents=True)
    write("shipped/small/rules.twol", "rules")
    write("shipped/small/filters/deep/a.regex", "filter")
    monkeypatch.setattr("twolc.cli.examples.files", lambda _: Path("shipped"))
    listed = twolc("example", "small", "copy").stdout.split()
    assert listed == ["copy/filters/deep/a.regex", "copy/rules.twol"]
    assert [Path(name).read_text() for name in listed] == ["filter", "rules"]
    write("copy/filters/deep/a.regex", "mine")
    Path("copy/rules.twol").unlink()
    assert "already here" in twolc("example", "small", "copy", status=1).stderr
    assert not Path("copy/rules.twol").exists()


@pytest.mark.parametrize(
    ("arguments", "unneeded"),
    [
        (["compile", ENGLISH / "rules.twol"], {"lark", "networkx", "pyformlang", "yaml"}),
        (["compile", FINNISH_1983 / "appendix-a.tables"], {"lark", "networkx", "pyformlang"}),
        (["explain", "--help"], {"lark", "twolc.inspection"}),
        (
            ["analyze", "-a", DATA / "formats/analyser-1.fst", "ad"],
            {"lark", "networkx", "pyformlang"},
        ),
    ],
)
def test_heavy_libraries_load_only_where_they_are_used(arguments, unneeded):
    command = [sys.executable, "-P", "-X", "importtime", "-m", "twolc", *arguments]
    lines = subprocess.run(command, capture_output=True, text=True, check=True).stderr.split("\n")
    loaded = {line.split("|")[-1].strip() for line in lines}
    assert "click" in loaded
    assert not loaded & unneeded
