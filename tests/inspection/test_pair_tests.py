import json
import sys
import time
from pathlib import Path
from subprocess import PIPE, Popen

import pytest
from support import DATA, twolc

RULES = """Alphabet a k t t:d %>:0 %: ;
Rules
"voice"
t:d <=> a _ ;
"boundary"
%>:0 => k _ ;
"""


def test_every_kind_of_mark(write):
    tests = (
        "!!€ k%>at\n!!€ k0ad\n!!$ at\n!!$ at\n!€ a t:d\n!$ t:d q\n!€ at\n!€ ad\n!@ q a t:d ! why\n"
    )
    assert twolc("test", write("r.twol", RULES + tests)).stdout == "6 passed, 0 failed\n"


def test_a_failure_names_its_line_the_rules_and_the_place(write):
    assert twolc("test", write("r.twol", RULES + "!!€ k>at\n!!€ k0at\n"), status=1).stdout == (
        "r.twol:7:5: error: this should be accepted, but is rejected\n"
        "  lexical  k > a t\n"
        "  surface  k 0 a t\n"
        "                 ^\n"
        'r.twol:3:1: note: at pair 4, "voice" requires t:d here, not t (<=)\n'
        '  "voice"\n'
        "  ^^^^^^^\n"
        "\n0 passed, 1 failed\n"
    )


def test_plain_files(write):
    write("r.twol", RULES)
    write("good", "! a comment\n\na t:d\n\\: k >:0\n")
    write("bad", "a t\na:k\n")
    assert twolc("test", "r.twol", "good").stdout == "2 passed, 0 failed\n"
    assert twolc("test", "-N", "r.twol", "bad").stdout == "2 passed, 0 failed\n"
    assert "every rule accepts it" in twolc("test", "-N", "r.twol", "good", status=1).stdout
    records = twolc("test", "--json", "r.twol", "bad", status=1).stdout.splitlines()
    assert json.loads(records[1])["failure"]["message"] == "a:k is not a feasible pair"


def test_tables_are_tested_with_the_comments_of_their_rules(write):
    twolc("compile", write("r.twol", RULES + "!€ a t\n"), "-o", "r.tables")
    assert "has no move from state 2 for t" in twolc("test", "r.tables", "r.twol", status=1).stdout


def test_malformed_tests_fail(write):
    report = twolc("test", DATA / "reports" / "test-lengths-differ.twol", status=1).stdout
    assert "have 3 and 2 symbols" in report
    assert "voice" not in report
    assert "no second line" in twolc("test", write("r.twol", RULES + "!!$ at\n"), status=1).stdout


def test_piped_tests_are_run_beside_the_grammars_own(write):
    write("r.twol", RULES)
    assert "<stdin>:1:1: error" in twolc("test", "r.twol", input="a t\n", status=1).stdout
    assert twolc("test", "-N", "r.twol", input="a t\n").stdout == "1 passed, 0 failed\n"
    write("r.twol", RULES + "!€ a t:d\n")
    assert twolc("test", "r.twol", input="a t\n", status=1).stdout.endswith("1 passed, 1 failed\n")
    assert twolc("test", "-", input=RULES + "!€ a t:d\n").stdout == "1 passed, 0 failed\n"


def test_only_a_grammar_without_tests_waits_for_a_silent_pipe(write):
    def started(rules):
        command = [sys.executable, "-m", "twolc", "test", "-v", write("r.twol", rules)]
        return Popen(command, stdin=PIPE, stdout=PIPE, stderr=PIPE, text=True)

    with started(RULES + "!€ a t:d\n") as process:
        assert process.wait(timeout=60) == 0
    with started(RULES) as process:
        assert "voice" in process.stderr.readline()
        time.sleep(0.3)
        assert process.communicate("a t\n", timeout=60)[0].endswith("0 passed, 1 failed\n")


@pytest.mark.parametrize("line", ["kata", "kat:da", "kata<n>\tWRONG", "!@ ", "!!€\n!!€"])
@pytest.mark.parametrize("options", [[], ["-N"]])
def test_no_test_passes_by_saying_nothing(write, line, options):
    write("tests", f"{line}\n")
    report = twolc("test", *options, write("r.twol", RULES), "tests", status=1).stdout
    assert "put a space between pairs" in report or "this test is empty" in report


def test_an_unknown_tag_and_tabs_between_pairs_are_in_order(write):
    write("tests", "k a <n>\n>:0\tk\ta\nk\ta\tt:d\n_\tk\ta\n")
    report = twolc("test", write("r.twol", RULES), "tests", status=1).stdout
    assert report.startswith("tests:2:1: error")
    assert report.endswith("3 passed, 1 failed\n")


@pytest.mark.parametrize("name", ["wrong.tsv", "wrong.txt"])
def test_form_tests_are_not_taken_for_pair_tests(write, name):
    write(name, "_\tkata<n>\tWRONG\n")
    assert "need a lexicon" in twolc("test", write("r.twol", RULES), name, status=1).stderr


def test_a_file_without_tests_is_pointed_out(write):
    write("r.twol", RULES)
    assert "empty: warning" in twolc("test", "r.twol", write("empty", "! none\n")).stderr
    assert "no tests" in twolc("test", "--strict", "r.twol", status=1).stderr
    assert "-N has no effect" in twolc("test", "-N", "r.twol").stderr


def test_the_options_of_hfst_pair_test(write):
    write("r.twol", RULES)
    write("bad", "a t\n")
    twolc("test", "-i", "r.twol", "-I", "bad", "--negative-test", "-o", "log")
    assert Path("log").read_text() == "1 passed, 0 failed\n"
    twolc("test", "--input=r.twol", "--input-strings=bad", "--output=log", status=1)
    harvested = twolc("test", "-X", "r.twol", input="prose\n!!€ at\n!!€ ad\n")
    assert harvested.stdout == "1 passed, 0 failed\n"
    assert twolc("test", "-V").stdout.startswith("twolc ")
    twolc("test", "-N", "--xerox-mode", "r.twol", status=2)


def test_compiled_rules_are_tested_as_hfst_pair_test_takes_them(write):
    twolc("compile", write("r.twol", RULES + "!€ a t\n"), "-o", "r.hfst")
    assert twolc("test", "r.hfst", input="a t:d\n").stdout == "1 passed, 0 failed\n"
    report = twolc("test", "-X", "-i", "r.hfst", "-I", "r.twol", status=1).stdout
    assert report.endswith("0 passed, 1 failed\n")
