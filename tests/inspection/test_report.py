"""`twolc report`, and what a browser makes of it."""

import json
import os
import re
import subprocess
from html import unescape
from pathlib import Path

import pytest
from support import ENGLISH, FINNISH_1983, grammar, needs, twolc

from twolc.inspection.testing.coverage import coverage
from twolc.inspection.testing.pair_tests import marked_tests, run_tests
from twolc.inspection.verdicts.objections import Judge

RULES = """\
Alphabet a i k t t:d k:g ;
Sets Unused = a ;
Rules
"voice t"
t:d <=> a _ ;
        i _ ;
"voice k"
k:g <=> a _ ;
!€ a t:d
!€ t:d a
"""

HOSTILE = """\
Alphabet a %<img%/src%=x%> %<%/svg%>%<img%> t t:d ;
Sets %<img%> = a t ;
Rules
"</title></pre><script>document.title='run'</script> &lt; -->"
t:d <=> %<img%/src%=x%> _ %<%/svg%>%<img%> ; ! <img src=y>
!€ t:d <img/src=x>
"""

FLAGS = (
    "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking "
    "--disable-component-update --disable-sync --allow-file-access-from-files --dump-dom"
)

PROBE = """\
<iframe src="report.html" width="1200" height="800"></iframe><pre id="found"></pre>
<script>
onload = () => {
  const page = frames[0].document, all = query => [...page.querySelectorAll(query)];
  all("details").forEach(each => each.open = true);
  found.textContent = JSON.stringify({
    title: page.title,
    rules: all("article[id] h3").map(each => each.firstChild.textContent),
    drawn: all("svg").filter(each => each.getBoundingClientRect().height > 20).length,
    labels: all("svg text").map(each => each.textContent),
    foreign: all("script, img, link, iframe, object").length,
    dangling: all("a[href]").filter(a => !page.getElementById(a.hash.slice(1))).length,
    ids: all("[id]").map(each => each.id),
    overflow: page.documentElement.scrollWidth - page.documentElement.clientWidth,
    sidebar: frames[0].getComputedStyle(page.querySelector("nav")).position,
  });
};
</script>
"""


def text_of(*arguments):
    page = twolc("report", *arguments).stdout
    return unescape(re.sub(r"<style>.*?</style>|<[^>]*>", "", page, flags=re.DOTALL))


def in_chromium(*arguments):
    """What a script in another local page finds in the report."""
    twolc("report", *arguments, "-o", "report.html")
    Path("probe.html").write_text(PROBE)
    flags = FLAGS.split() + ["--no-sandbox"] * (hasattr(os, "geteuid") and os.geteuid() == 0)
    command = ["chromium", *flags, f"--user-data-dir={Path('profile').resolve()}"]
    done = subprocess.run(
        [*command, Path("probe.html").resolve().as_uri()], capture_output=True, timeout=120
    )
    found = json.loads(unescape(re.search('id="found">(.*?)</pre>', done.stdout.decode())[1]))
    assert (found["foreign"], found["dangling"], found["overflow"]) == (0, 0, 0)
    assert found["sidebar"] == "fixed"
    assert len(set(found["ids"])) == len(found["ids"])
    return found


def exercised(rules, tests):
    compiled = grammar(f"Alphabet a i k t t:d 0:i ;\nRules\n{rules}\n{tests}")
    judge = Judge(compiled)
    found = coverage(judge, run_tests(judge, marked_tests(compiled.source, compiled.alphabet)))
    return len(found.rules), sorted(span.text for span in found.contexts)


@pytest.mark.parametrize(
    ("rules", "tests", "expected"),
    [
        ('"v" t:d => a _ ; i _ ;', "!€ a t:d", (1, ["a _ ;"])),
        ('"v" t:d => a _ ;', "!€ a t", (0, [])),
        ('"v" t:d => a _ ;', "!$ k t:d", (1, [])),
        ('"v" t:d <= a _ ;', "!$ a t", (1, ["a _ ;"])),
        ('"v" t:d <=> a _ ; except _ k ;', "!€ i t k", (0, [])),
        ('"v" t:d <=> a _ ; except _ k ;', "!€ a t k", (1, ["_ k ;", "a _ ;"])),
        ('"v" 0:i <= k _ t ; a _ ;', "!$ k t", (1, ["k _ t ;"])),
        ('"v" <[ t:d a ]> ==> k _ ; i _ ;', "!€ k t:d a", (1, ["k _ ;"])),
    ],
)
def test_what_a_test_exercises(rules, tests, expected):
    assert exercised(rules, tests) == expected


def test_the_page_has_rules_findings_tests_and_what_is_untested(write):
    text = text_of(write("r.twol", RULES))
    for expected in [
        "1 of 2tests pass",
        "1 of 2exercised",
        "the set Unused is never used",
        '1: "voice t" (line 4) allows t:d only elsewhere (=>)',
        "What no test exercises1 rulevoice k1 context of rules that are exercised",
        "voice t, line 6: i _ ;",
        "voice trejects 1 test1 context untested",
        '"voice k"\nk:g <=> a _ ;',
    ]:
        assert expected in text


def test_tests_from_a_file_exercise_tables(write):
    twolc("compile", write("r.twol", RULES), "-o", "r.tables")
    text = text_of("r.tables", "-t", write("tests.txt", "i t:d\n"))
    assert "1 of 1tests pass" in text
    assert "voice kuntested" in text and "voice tuntested" not in text


def test_a_diff(write):
    text = text_of(write("a.twol", RULES), write("b.twol", RULES.replace("i _ ;", "")))
    assert "different: A and B do not agree" in text
    assert 'B rejects: "voice t" (line 4) allows t:d only in other contexts' in text
    assert "Groups that agree: 1" in text


def test_without_graphviz_there_are_tables_still(monkeypatch):
    monkeypatch.setenv("PATH", "")
    page = twolc("report", ENGLISH / "rules.twol").stdout
    assert "<svg" not in page and "Graphviz is not installed" in page
    assert page.count('<pre class="table">') == 4


@pytest.mark.slow
def test_a_rule_of_thousands_of_states_is_cut_short(write):
    write("r.twol", 'Alphabet a t t:d ; Rules "far" t:d => a ?^11 _ ;')
    page = twolc("report", "r.twol").stdout
    assert "and 4,056 more rows" in page and len(page) < 20_000


@needs("chromium")
@needs("dot")
class TestInChromium:
    def test_text_stays_text(self, write):
        found = in_chromium(write("<img>.twol", HOSTILE))
        assert found["title"] == "<img>.twol"
        assert found["rules"] == ["</title></pre><script>document.title='run'</script> &lt; -->"]
        assert "</svg><img>" in found["labels"]

    @pytest.mark.slow
    def test_the_finnish_rules_against_their_tables(self, write):
        found = in_chromium(FINNISH_1983 / "rules.twol", FINNISH_1983 / "appendix-a.tables")
        assert "(1a) Doubling" in found["rules"] and len(found["rules"]) > 80
        assert found["drawn"] > 40
