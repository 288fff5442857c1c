"""Impossible jobs are refused, by name, in a process that is held to 3 GB."""

import subprocess

import pytest
from support import ENVIRONMENT, twolc

DIALECT = 'Alphabet a b a:b ;\n{}\nRules\n"big" a:b => {} ;\n'
THESIS = 'Surface a b ;\n{}\n\nRule "big" a:b => {} ;\n'
DOUBLING = "Definitions D0 = a ;" + "".join(f" D{n + 1} = D{n} D{n} ;" for n in range(60))
CHAIN = "Define D0 = a ;" + "".join(f" Define D{n + 1} = (D{n}) b ;" for n in range(2000))
VARIABLES = "_ ; where " + " ".join(f"V{n} in (a b)" for n in range(40))
SPLICED = "Sets S0 = a b ;" + "".join(f" S{n + 1} = S{n} S{n} ;" for n in range(60))

IMPOSSIBLE = {
    "brackets": (
        DIALECT.format("", "[" * 50_000 + "a" + "]" * 50_000 + " _"),
        "r:4:1: error: this is nested",
    ),
    "open brackets": (THESIS.format("", "(" * 50_000 + " _"), "never closed"),
    "prefixes": (THESIS.format("", "-" * 50_000 + "a _"), "nested more than"),
    "definitions": (THESIS.format(CHAIN, "D2000 _"), "nested more than"),
    "look-behind": (
        DIALECT.format("", "a" + " ?" * 40 + " _"),
        'rule "big" needs more than 500,000 states',
    ),
    "doubling": (DIALECT.format(DOUBLING, "_ D60"), "--limit rule-states=N"),
    "powers": (DIALECT.format("", "[[a^999]^999]^999 _"), "--limit rule-states=N"),
    "long look-behind": (DIALECT.format("", "[a^999]^99 _"), "--limit rule-states=N"),
    "repetition": (DIALECT.format("", "a^99999999999999999999 _"), "--limit repetition=N"),
    "variables": (DIALECT.format("", VARIABLES), "--limit expansions=N"),
    "spliced sets": (DIALECT.format(SPLICED, "S60 _"), "--limit expansions=N"),
}


@pytest.mark.slow
@pytest.mark.parametrize(("text", "message"), IMPOSSIBLE.values(), ids=IMPOSSIBLE)
def test_impossible_rules(text, message, write):
    write("r", text)
    command = "ulimit -v 3000000; twolc compile r"
    done = subprocess.run(
        ["bash", "-c", command], env=ENVIRONMENT, capture_output=True, text=True, timeout=300
    )
    assert (done.returncode, done.stdout) == (1, "")
    assert message in done.stderr
    assert len(done.stderr) < 1000


@pytest.mark.parametrize(
    ("limit", "command"),
    [
        ("file-size", "compile thesis"),
        ("repetition", "compile dialect"),
        ("expansions", "compile thesis"),
        ("rule-states", "compile dialect"),
        ("build-states", "build -r thesis -l lexicon -o analyser"),
        ("word-length", "generate -r thesis aaa"),
    ],
)
def test_each_limit_names_the_flag_that_raises_it(limit, command, write):
    write("dialect", DIALECT.format("", "a^3 _"))
    write("thesis", THESIS.format("", "<a, b, a a> _"))
    write("lexicon", "LEXICON Root\naab # ;")
    assert f"--limit {limit}=N" in twolc(*command.split(), "--limit", f"{limit}=2", status=1).stderr
    twolc(*command.split(), "--limit", f"{limit}=999999999999")


def test_a_limit_that_there_is_not():
    assert "rule-states" in twolc("compile", "r", "--limit", "states=1", status=2).stderr
