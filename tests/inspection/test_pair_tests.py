import json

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
