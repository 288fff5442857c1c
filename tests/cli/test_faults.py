"""Interruptions, full disks, closed pipes and terminals, with the command in its own process."""

import signal
import subprocess
from pathlib import Path

import pexpect
import pytest
from support import ENGLISH, ENVIRONMENT

ENDLESS = 'Alphabet a b a:b ; Rules "endless" a:b => a' + " ?" * 40 + " _ ;"
ANALYZE = [
    "twolc",
    "analyze",
    "-r",
    str(ENGLISH / "rules.twol"),
    "-l",
    str(ENGLISH / "lexicon.lexc"),
]


def shell(script):
    return subprocess.run(["bash", "-c", script], env=ENVIRONMENT, capture_output=True, text=True)


@pytest.mark.parametrize(
    ("number", "status"), [(signal.SIGINT, 130), (signal.SIGTERM, 143), (signal.SIGKILL, -9)]
)
def test_a_signal_stops_the_kernel_and_leaves_the_old_output(number, status, write):
    write("r", ENDLESS)
    write("out", "old")
    command = "twolc compile r -o out --limit rule-states=999999999"
    child = pexpect.spawn(command, env=ENVIRONMENT, encoding="utf-8", timeout=60)
    child.expect(
        r's: rule "endless"'
    )  # the progress line: by now it is deep in one subset construction
    child.kill(number)
    assert "Traceback" not in child.read()
    child.close()
    assert (child.exitstatus or -child.signalstatus) == status
    assert sorted(path.name for path in Path().iterdir()) == ["out", "r"]
    assert Path("out").read_text() == "old"


def test_a_full_disk_leaves_the_old_output(write):
    write("out.hfst", "old")
    done = shell(f"ulimit -f 1; twolc compile {ENGLISH}/rules.twol -o out.hfst")
    assert (done.returncode, done.stderr) == (
        1,
        "out.hfst: error: cannot write it: File too large\n",
    )
    assert [(path.name, path.read_text()) for path in Path().iterdir()] == [("out.hfst", "old")]


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="there is no /dev/full")
def test_a_full_standard_output():
    done = shell(f"{' '.join(ANALYZE)} cats > /dev/full")
    assert (done.returncode, done.stderr) == (1, "twolc: error: No space left on device\n")


def test_a_closed_pipe_ends_quietly():
    done = shell(f"yes cats | {' '.join(ANALYZE)} | head -n 1")
    assert (done.stdout, done.stderr) == ("cats\tcat+N+Pl\n", "")


def test_a_pipe_is_answered_line_by_line():
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "bufsize": 0}
    with subprocess.Popen(["timeout", "60", *ANALYZE], env=ENVIRONMENT, **pipes) as child:
        for word, answer in (b"a", b"a+?"), (b"cats", b"cat+N+Pl"):
            child.stdin.write(word + b"\n")
            assert child.stdout.readline() + child.stdout.readline() == b"%s\t%s\n\n" % (
                word,
                answer,
            )


def test_output_through_a_link_keeps_the_link_and_the_mode(write):
    Path(write("real", "old")).chmod(0o640)
    Path("link").symlink_to("real")
    assert shell(f"twolc compile {ENGLISH}/rules.twol -o link").returncode == 0
    assert Path("link").is_symlink()
    assert Path("real").read_text().startswith("ALPHABET")
    assert Path("real").stat().st_mode & 0o777 == 0o640
