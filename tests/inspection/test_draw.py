"""`twolc draw`."""

import json
import subprocess
from itertools import combinations
from pathlib import Path

import pytest
from support import ENGLISH, FINNISH_1983, grammar, needs, twolc

from twolc.inspection.describe.drawing import rules_dot

RULES, LEXICON = ENGLISH / "rules.twol", ENGLISH / "lexicon.lexc"
GAP, LINE_HEIGHT = 2, 11
"""In points: the least space between two texts side by side, and one above the other."""

VOICING = 'Alphabet a i k t t:d ; Sets V = a i ; Rules "voice" t:d <=> V _ ;'


def arcs(dot):
    return [line.strip().split(", color")[0] for line in dot.splitlines() if " -> " in line]


def test_an_automaton_has_set_labels_and_shows_what_it_rejects(write):
    assert sorted(arcs(twolc("draw", "-r", write("r.twol", VOICING)).stdout)) == [
        "a0 -> a0s1;",
        'a0s1 -> a0s1 [label="other"',
        'a0s1 -> a0s1x [label="t:d"',
        'a0s1 -> a0s2 [label="=:V"];',
        'a0s2 -> a0s1 [label="other"',
        'a0s2 -> a0s2 [label="=:V"];',
        'a0s2 -> a0s2x [label="t"',
    ]


def test_a_rule_is_chosen_by_part_of_its_name():
    dot = twolc("draw", "-r", RULES, "Silent").stdout
    assert dot.count("subgraph") == 1 and 'label="silent e drops"' in dot
    assert twolc("draw", "-r", RULES).stdout.count("subgraph") == 4
    assert "several rules have come" in twolc("draw", "-r", RULES, "come", status=1).stderr
    assert "mean y becomes i?" in twolc("draw", "-r", RULES, "y becoms i", status=1).stderr


def test_a_pooled_rule_is_drawn_in_the_automaton_that_holds_it(write):
    write("r.twol", 'Alphabet a i t t:d ; Rules "first" t:d => a _ ; "second" t:d => i _ ;')
    assert 'label="first"' in twolc("draw", "-r", "r.twol", "second").stdout


def test_tables_are_drawn_too(write):
    twolc("compile", write("r.twol", VOICING), "-o", "r.tables")
    assert len(arcs(twolc("draw", "-r", "r.tables", "voice").stdout)) == 7


def test_a_lexicon_from_its_root_or_from_a_sublexicon():
    assert len(arcs(twolc("draw", "-l", LEXICON).stdout)) == 6
    dot = twolc("draw", "-l", LEXICON, "Nouns").stdout
    assert arcs(dot) == ['n1 -> n3 [label="5"];', 'n3 -> n5 [label="2"];']
    assert "Verb" not in dot
    assert "there is no LEXICON Adverbs" in twolc("draw", "-l", LEXICON, "Adverbs", status=1).stderr


def test_it_takes_rules_or_a_lexicon():
    twolc("draw", status=2)
    twolc("draw", "-r", RULES, "-l", LEXICON, status=2)


@needs("dot")
@pytest.mark.parametrize(("name", "mark"), [("out.svg", b"<svg"), ("out.png", b"\x89PNG")])
def test_pictures(write, name, mark):
    twolc("draw", "-r", RULES, "y becomes", "-o", name)
    assert mark in Path(name).read_bytes()


@needs("dot")
def test_text_stays_text(write):
    write("r.twol", r'Alphabet a %" %\N %&lt%; ; Rules "\G &amp; <b>" %" => %\N %&lt%; _ ;')
    dot = twolc("draw", "-r", "r.twol").stdout
    drawn = json.loads(subprocess.check_output(["dot", "-Tjson"], input=dot.encode()))
    parts = drawn["objects"] + drawn["edges"]
    texts = {step.get("text") for part in parts for step in part.get("_ldraw_", [])}
    assert texts >= {r"\G &amp; <b>", '"', r"\N", "&lt;"}


def test_a_picture_without_graphviz_is_an_error(write, monkeypatch):
    monkeypatch.setenv("PATH", "")
    assert "Graphviz" in twolc("draw", "-r", RULES, "-o", "out.svg", status=1).stderr
    assert not Path("out.svg").exists()


@needs("dot")
@pytest.mark.slow
def test_too_large_a_picture_is_refused(write):
    write("r.twol", 'Alphabet a t t:d ; Rules "far" t:d => a ?^10 _ ;')
    assert "too many" in twolc("draw", "-r", "r.twol", "-f", "svg", status=1).stderr


def overprinted(dot):
    """Each two texts of a drawing whose boxes overlap, as Graphviz lays it out."""
    drawn = json.loads(subprocess.check_output(["dot", "-Tjson"], input=dot.encode()))
    texts = [
        (part["_gvid"] if "tail" in part else part["name"], step)
        for part in [*drawn["objects"], *drawn.get("edges", [])]
        for step in part.get("_ldraw_", [])
        if step["op"] == "T"
    ]
    return [
        (a["text"], b["text"])
        for (one, a), (other, b) in combinations(texts, 2)
        if one != other
        and abs(a["pt"][0] - b["pt"][0]) < (a["width"] + b["width"]) / 2 + GAP
        and abs(a["pt"][1] - b["pt"][1]) < LINE_HEIGHT
    ]


@needs("dot")
def test_no_label_is_printed_over_another():
    finnish = grammar((FINNISH_1983 / "rules.twol").read_text("utf-8"))
    for name in "(2a) a does not stay", "(2b, c)", "(8a)", "(4b, c)":
        assert overprinted(rules_dot(finnish, name)) == []
