"""The yardstick: what the compiler makes, held against what Koskenniemi coded by hand."""

import json
import random
import re
from functools import cache

import pytest
from pyformlang.finite_automaton import DeterministicFiniteAutomaton
from support import DATA, FINNISH_1983, ROOT, grammar, twolc

from twolc.automata.algebra import relabelled
from twolc.inspection.describe.totals import layouts
from twolc.inspection.diff.comparing import compare
from twolc.rules.alphabet import Alphabet
from twolc.rules.compiler import intersected

RULES, TABLES = FINNISH_1983 / "rules.twol", FINNISH_1983 / "appendix-a.tables"
LEXICON = FINNISH_1983 / "lexicon.lex"
SURVIVING = range(4, 23)


@cache
def read(path):
    return grammar(path.read_text(encoding="utf-8"))


def groups_by_table(comparison):
    """The groups that hold one hand-coded table and no other, by its number."""
    numbers = {
        tuple(int(re.match(r"\((\d+)\)", name)[1]) for name in group.names(1)): group
        for group in comparison.groups
    }
    return {n: numbers[n,] for n in SURVIVING if (n,) in numbers}


def test_no_word_of_the_lexicon_tells_the_rules_from_the_tables():
    assert "no difference" in twolc("diff", "--strict", RULES, TABLES, "-l", LEXICON).stdout


def test_each_surviving_table_equals_its_rules_on_all_strings():
    groups = groups_by_table(compare(read(RULES), read(TABLES)))
    assert [n for n, group in groups.items() if not group.differences] == list(SURVIVING)


def test_what_differs_is_in_the_stand_ins():
    comparison = compare(read(RULES), read(TABLES))
    assert [[str(pair) for pair in own] for own in comparison.own_pairs] == [["å", "'"], []]
    (group,) = (group for group in comparison.groups if group.differences)
    assert group.names(1) == ["(2) STAND-IN Vowel doubling: Rules 1a, 1e"]
    assert [" ".join(map(str, each.example.pairs)) for each in group.differences] == [
        "a h +:0 A:a ::a",
        "a +:0 A:a +:0 A:a ::a",
    ]


def test_the_docs_give_the_sizes_by_hand_and_compiled():
    page = (ROOT / "docs" / "appendix-a.md").read_text(encoding="utf-8")
    given = re.findall(
        r"^\| \((\d+)\) .*\| (\d+) \| (\d+) × (\d+) \| (\d+) × (\d+) \|$", page, re.M
    )
    rules, hand, sizes = read(RULES), layouts(read(TABLES)), []
    shared = Alphabet(read(TABLES).alphabet.pairs, rules.alphabet.symbols, rules.alphabet.sets)
    meanings = list(map(rules.alphabet.number_of, shared.pairs))
    for n, group in groups_by_table(compare(rules, read(TABLES))).items():
        automata = [each._replace(dfa=relabelled(each.dfa, meanings)) for each in group.sides[0]]
        (joint,) = layouts(intersected(rules._replace(alphabet=shared, automata=automata)))
        sizes.append((n, len(automata), *hand[n - 1][1:3], joint.rows, joint.columns))
    assert [tuple(map(int, row)) for row in given] == sizes


@pytest.mark.slow
@pytest.mark.parametrize(("name", "options"), [("", []), ("-words", ["-l", "lexicon.lex"])])
def test_the_kept_diffs_of_the_printed_rules_are_fresh(name, options, monkeypatch):
    monkeypatch.chdir(FINNISH_1983)
    kept = (ROOT / "compiled" / f"finnish-1983-printed{name}.diff").read_text(encoding="utf-8")
    done = twolc("diff", "printed.twol", "appendix-a.tables", *options, status=1)
    assert done.stdout == kept, "run make compiled"


def changed(table, row, column, target):
    """The tables, with one cell of the text changed."""
    lines = TABLES.read_text(encoding="utf-8").split("\n")
    line = next(n for n, text in enumerate(lines) if text.startswith(f'"({table}) ')) + 2 + row
    cells = lines[line].split()
    assert cells[column] != str(target)
    lines[line] = " ".join([*cells[:column], str(target), *cells[column + 1 :]])
    return grammar("\n".join(lines))


def seeded_changes():
    choose = random.Random(1983)
    for table in [*SURVIVING] * 2:
        dfa = read(TABLES).automata[table - 1].dfa
        row, column = choose.choice(dfa.states), choose.randrange(dfa.width)
        target = choose.choice([s for s in (0, *dfa.states) if s != dfa.row(row)[column]])
        yield table, row, column + 1, target


HARMLESS = [(16, 10, 10, 11), (16, 11, 14, 10)]
"""Changes to a state that does just as the old one does."""


def pyformlang_tells_apart(one, other):
    """Two tables with the same columns, over the columns that some pair takes."""
    machines = []
    for dfa in one, other:
        machines.append(machine := DeterministicFiniteAutomaton())
        machine.add_start_state(1)
        for state in dfa.states:
            if dfa.finals[state]:
                machine.add_final_state(state)
            for column in set(dfa.columns):
                machine.add_transition(state, column, dfa.row(state)[column])
    a, b = machines
    return not (a.get_difference(b).is_empty() and b.get_difference(a).is_empty())


def accepts(whole, automata, pairs):
    numbers = [whole.alphabet.number_of(pair) for pair in pairs]
    return all(automaton.dfa.accepts(numbers) for automaton in automata)


@pytest.mark.slow
@pytest.mark.parametrize("change", [*seeded_changes(), *HARMLESS], ids=str)
def test_a_changed_cell_is_found_exactly_when_pyformlang_finds_it(change):
    sides, index = (read(RULES), changed(*change)), change[0] - 1
    expected = pyformlang_tells_apart(
        read(TABLES).automata[index].dfa, sides[1].automata[index].dfa
    )
    assert not (expected and change in HARMLESS)
    groups = [g for g in compare(*sides).groups if "STAND-IN" not in "".join(g.names(1))]
    assert any(group.differences for group in groups) == expected
    for group in groups:
        for accepted_by, example, word, undecided in group.differences:
            assert not undecided
            for number, side in enumerate(sides):
                assert accepts(side, group.sides[number], example.pairs) == (number == accepted_by)
                if word:
                    assert accepts(side, side.automata, word.pairs) == (number == accepted_by)


def traced(string):
    lines = twolc("generate", "--trace", "-r", TABLES, string).stdout.split("\n\n")[0]
    return [line.split() for line in lines.split("\n")]


def test_the_trace_rows_of_appendix_c():
    text = (DATA / "finnish-1983" / "appendix-c.txt").read_text(encoding="utf-8")
    exact, misread, miscounted = 0, [], 0
    for string, *rows in map(str.splitlines, text.split("\n\n")):
        steps = traced(string)
        for printed in map(str.split, rows):
            ours = steps[int(printed[0])]
            assert (ours[:2], ours[-2:]) == (printed[:2], printed[-2:])
            exact += ours == printed
            if len(ours) != len(printed):
                miscounted += 1
            else:
                misread += [(ours[0], n - 1) for n in range(len(ours)) if ours[n] != printed[n]]
        assert ours is steps[-1]
    # The OCR has lost or gained numbers in seven rows, and has a 3 for a 1 in one.
    assert (exact, miscounted, misread) == (14, 7, [("11", 19)])


def test_the_notes_on_the_first_trace():
    steps = traced("katTo$+llA")
    assert [int(row[1]) for row in steps[2:]] == [
        1,
        2,
        2,
        4,
        4,
        6,
        6,
        7,
        8,
        9,
        11,
        12,
        13,
        14,
        14,
        14,
    ]
    path = [2, 4, 6, 7, 9, 11, 12, 13, 14, 16]
    assert [int(steps[step][1 + 12]) for step in path] == [1, 2, 7, 1, 2, 2, 2, 4, 1, 2]


def test_the_totals_of_appendix_c():
    totals = json.loads(twolc("info", "--json", TABLES, "-l", LEXICON).stdout)["totals"]
    printed = {"lexicons": 67, "entries": 301, "nodes": 788, "branches": 721, "classes": 90}
    assert {name: totals[name] for name in printed} == printed
    assert totals["symbols"] + totals["sets"] == 70
