"""What the tests share."""

import os
import shutil
import sys
from pathlib import Path

import pytest
from click.testing import CliRunner

from twolc.cli import twolc as command_line
from twolc.project.inputs import read_grammar
from twolc.source import from_text

ROOT = Path(__file__).parent.parent
DATA = ROOT / "tests" / "data"
ENGLISH = ROOT / "grammars" / "english"
FINNISH_1983 = ROOT / "grammars" / "finnish-1983"

ENVIRONMENT = {
    **os.environ,
    "PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}",
}
"""For a subprocess that is to find the `twolc` under test."""


def twolc(*arguments, input=None, status=0):
    """Run the command in this process. The result has `stdout` and `stderr`."""
    result = CliRunner().invoke(
        command_line, list(map(str, arguments)), input, catch_exceptions=False
    )
    assert result.exit_code == status, result.output
    return result


def results(output):
    """The output of look-up, as each word's list of results."""
    found = {}
    for line in filter(None, output.split("\n")):
        word, result = line.split("\t", 1)
        found.setdefault(word, []).extend([] if result == f"{word}+?" else [result])
    return found


def grammar(text, **options):
    return read_grammar(from_text(text, "rules.twol"), **options)


def needs(program):
    """Skip, and say so, where a program that twolc itself does not need is missing."""
    return pytest.mark.skipif(not shutil.which(program), reason=f"{program} is not installed")
