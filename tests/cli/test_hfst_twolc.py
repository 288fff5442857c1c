"""`twolc-compile`, called as Makefiles call hfst-twolc, and beside the real one."""

import subprocess
import sys
from pathlib import Path

import pytest
from support import ENGLISH, needs, twolc

OURS = [sys.executable, "-P", "-m", "twolc.cli.hfst_twolc"]
PLAIN = 'Alphabet a t t:d ;\nRules\n"voicing" t:d <=> a _ ;\n'
CLASHING = """Alphabet a t t:d t:e ;
Rules
"wide" t:d <=> a _ ;
"narrow" t:e <=> a _ a ;
"also" t:d => _ t ;
"""
CALLS = {
    "": "plain",
    "clashing": "clashing",
    "clashing --verb -o out --format=openfst-tropical": "clashing",
    "--res --inp clashing --out=out": "-R clashing",
    "--resolve-left --do -iclashing": "-R -D clashing",
    "-qRf unweighted -i clashing": "-R -f foma clashing",
    "-f weighted -o first -o out": "plain",
    "-d clashing -i plain": "clashing",
    "--v": None,
    "--strict": None,
    "-o": None,
    "plain clashing": None,
    "-i plain plain": None,
    "-f att": None,
    "missing": None,
    "-s faulty": None,
    "-o no/out": None,
}
"""Arguments, with the plain rules on standard input, and `twolc compile`'s for the same result."""


@pytest.fixture(autouse=True)
def files(write):
    write("plain", PLAIN)
    write("clashing", CLASHING)
    write("faulty", 'Alphabet a ; Rules "x" a')


def run(program, call):
    command = [*program, *call.split()]
    return subprocess.run(command, input=PLAIN.encode(), capture_output=True, check=False)


def result_of(done):
    if not Path("out").exists():
        return done.stdout
    assert done.stdout == b""
    return Path("out").read_bytes()


@pytest.mark.slow
@pytest.mark.parametrize(("call", "equivalent"), CALLS.items())
def test_calls(call, equivalent):
    done = run(OURS, call)
    assert b"Traceback" not in done.stderr
    if equivalent is None:
        assert (done.returncode, done.stdout, b"error: " in done.stderr) == (1, b"", True)
    else:
        twolc("compile", *equivalent.split(), "-o", "expected")
        assert (done.returncode, result_of(done)) == (0, Path("expected").read_bytes())


@needs("hfst-twolc")
@pytest.mark.parametrize(("call", "equivalent"), CALLS.items())
def test_hfst_twolc_takes_and_refuses_the_same_calls(call, equivalent):
    done = run(["hfst-twolc"], call)
    if equivalent is None:
        assert done.returncode == 1
    else:
        run(["hfst-twolc"], f"{equivalent} -o expected")
        assert (done.returncode, result_of(done)) == (0, Path("expected").read_bytes())


def test_the_name_of_the_output_does_not_change_its_format():
    run(OURS, "-o rules.att")
    assert Path("rules.att").read_bytes().startswith(b"HFST")


def test_quiet_is_silent():
    assert b"conflict" in run(OURS, "clashing").stderr
    assert run(OURS, "--sil clashing -o first -o out").stderr == b""


def test_an_overridden_argument_is_named():
    assert b"overrides --output=first" in run(OURS, "-o first -o out").stderr


@pytest.mark.parametrize("call", ["-h", "--us", "-V"])
def test_help_goes_to_standard_error(call):
    done = run(OURS, call)
    assert (done.returncode, done.stdout, b"twolc-compile" in done.stderr) == (0, b"", True)


@needs("hfst-fst2fst")
def test_hfst_reads_sfst_output_as_the_same_transducers():
    twolc("compile", ENGLISH / "rules.twol", "-f", "hfst", "-o", "expected")
    assert run(OURS, f"-f sfst -o sfst {ENGLISH}/rules.twol").returncode == 0
    assert b"type\0SFST\0" in Path("sfst").read_bytes()
    assert run(["hfst-fst2fst"], "-t -i sfst -o converted").returncode == 0
    assert run(["hfst-compare"], "-H converted expected").returncode == 0
