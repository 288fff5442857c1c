"""Where results go: open streams, closed ones, and files that must not be written."""

import subprocess
from pathlib import Path

import pytest
from support import ENVIRONMENT, twolc

from twolc import Rules

RULES = 'Alphabet a t t:d ;\nRules\n"voicing" t:d <=> a _ ;\n'


@pytest.fixture(autouse=True)
def rules(write):
    write("r", RULES)


def shell(script):
    return subprocess.run(["bash", "-c", script], env=ENVIRONMENT, capture_output=True, text=True)


@pytest.mark.parametrize("output", ["/dev/stdout", "/dev/fd/3 3>&1", "link"])
def test_an_open_stream_is_written_to_and_not_replaced(output):
    Path("link").symlink_to("/dev/stdout")
    shell(f"{{ echo before; twolc compile r -f tables -o {output}; echo after; }} > log")
    assert Path("log").read_text() == f"before\n{twolc('compile', 'r').stdout}after\n"


def test_the_library_writes_to_an_open_stream_too():
    with Path("log").open("w") as log:
        print("before", file=log, flush=True)
        Rules.parse(RULES).save(f"/dev/fd/{log.fileno()}", format="tables")
    assert Path("log").read_text() == f"before\n{twolc('compile', 'r').stdout}"


def test_closed_streams_do_no_harm_while_they_are_not_needed():
    assert shell("twolc compile -v r -o a.tables <&- >&- 2>&-").returncode == 0
    assert Path("a.tables").read_text() == twolc("compile", "r").stdout


def test_messages_for_a_closed_stream_stay_out_of_the_results():
    assert shell("twolc compile -v r 2>&-").stdout == twolc("compile", "r").stdout


@pytest.mark.parametrize("call", ["compile r >&-", "generate -r r <&-", "--version >&-"])
def test_a_closed_stream_that_is_needed_is_an_error(call):
    done = shell(f"twolc {call}")
    assert done.returncode == 1
    assert done.stderr.startswith("twolc: error: ")
    assert done.stderr.count("\n") == 1


@pytest.mark.parametrize(
    "call",
    [
        "compile -o r < r",
        "compile r -o hard",
        "compile r -o soft",
        "compile -o hard < soft",
        "compile r >> hard",
        "compile r -o /dev/stdout >> r",
    ],
)
def test_an_input_is_kept_under_any_name(call):
    Path("hard").hardlink_to("r")
    Path("soft").symlink_to("r")
    done = shell(f"twolc {call}")
    assert (done.returncode, "another file" in done.stderr) == (1, True)
    assert Path("r").read_text() == Path("hard").read_text() == RULES


@pytest.mark.parametrize("output", ["new/", "new/.", "old", "old/"])
def test_a_folder_is_no_output(output):
    Path("old").mkdir()
    assert "names a folder" in twolc("compile", "r", "-o", output, status=1).stderr
    assert sorted(path.name for path in Path().rglob("*")) == ["old", "r"]


def test_a_read_only_file_is_kept(write):
    Path(write("out", "old")).chmod(0o444)
    assert "the file is read-only" in twolc("compile", "r", "-o", "out", status=1).stderr
    assert Path("out").read_text() == "old"


def test_a_circle_of_links_is_kept():
    Path("out").symlink_to("out")
    assert "cannot write it" in twolc("compile", "r", "-o", "out", status=1).stderr
    assert Path("out").is_symlink()


def test_the_longest_name_can_be_written():
    name = "語" * 85
    twolc("compile", "r", "-o", name)
    assert Path(name).read_bytes().startswith(b"HFST")
