"""`twolc diff` on small grammars, and against a look at every short string."""

import json
import random
from itertools import product

import pytest
from support import ENGLISH, grammar, twolc

from twolc.inspection.diff.comparing import compare
from twolc.rules.alphabet import Pair

HEAD = "Alphabet a b c a:b b:c ;\nRules\n"
AFTER_C = HEAD + '"raise" a:b <=> c _ ;\n"keep" b:c => _ c ;\n'
AFTER_B_OR_C = HEAD + '"raise" a:b <=> [ b | c ] _ ;\n"keep" b:c => _ c ;\n'


@pytest.fixture
def diff(write):
    """Compare two texts, and give the JSON record."""

    def run(a, b, *options, lexicon=None, status):
        if lexicon:
            options = (*options, "-l", write("lexicon.lexc", lexicon))
        done = twolc("diff", write("a", a), write("b", b), "--json", *options, status=status)
        return json.loads(done.stdout)

    return run


def words(record):
    """For each difference that shows, the side that accepts and the string."""
    differences = [d for each in (record["pairs"], *record["groups"]) for d in each["differences"]]
    return [
        (each["accepted_by"], " ".join(str(Pair(*pair)) for pair in each["word"]["pairs"]))
        for each in differences
        if each["word"]
    ]


def test_an_edit_is_shown_with_both_sides_examples(write):
    done = twolc("diff", write("old", AFTER_C), write("new", AFTER_B_OR_C), status=1)
    assert done.stdout == (
        "A: old\nB: new\n\n"
        'unequal:\n  A "raise"\n  B "raise"\n\n'
        "  A accepts\n"
        "    lexical  b a\n"
        "    surface  b a\n"
        "               ^\n"
        '  B rejects: "raise" (line 3) requires a:b here, not a (<=)\n\n'
        "  B accepts\n"
        "    lexical  b a\n"
        "    surface  b b\n"
        "               ^\n"
        '  A rejects: "raise" (line 3) allows a:b only in other contexts (=>)\n\n'
        "rule by rule, on all strings: 1 of 2 groups equal\n"
        "different: A and B do not agree on every string of pairs\n"
    )


@pytest.mark.parametrize("options", [[], ["--intersect"]])
def test_rules_equal_their_tables(diff, options):
    rules = (ENGLISH / "rules.twol").read_text(encoding="utf-8")
    record = diff(rules, twolc("compile", *options, ENGLISH / "rules.twol").stdout, status=0)
    assert record["groups"]
    assert not any(group["differences"] for group in record["groups"])


TABLE = 'ALPHABET a b\nNULL 0\nANY =\n"t" {} 3\n{}\nEND\n'


def test_state_numbers_and_column_order_do_not_count(diff):
    one = TABLE.format(3, "a b a\na b b\n1: 1 2 0\n2: 1 2 3\n3. 0 2 0")
    other = TABLE.format(4, "a a b\nb a b\n1: 0 4 3\n2. 0 0 3\n3: 2 1 3\n4: 0 1 3")
    assert diff(one, other, status=0)["verdict"] == "same"


def test_a_table_rejects_with_its_state_and_column(diff):
    loose = TABLE.format(1, "a b a\na b b\n1: 1 1 1")
    by_move = TABLE.format(2, "a b a\na b b\n1: 1 2 1\n2: 1 2 0")
    at_end = TABLE.format(2, "a b a\na b b\n1: 1 2 1\n2. 1 2 1")
    for strict, place in (by_move, (1, 2, 3)), (at_end, (1, 2, None)):
        (group,) = diff(loose, strict, status=1)["groups"]
        (word,) = (each["word"] for each in group["differences"])
        assert (word["position"], word["state"], word["column"]) == place
        assert word["rules"] == [{"name": "t", "line": 4}]


def test_rules_that_are_cut_up_otherwise_make_one_equal_group(diff):
    one = HEAD + '"p" a:b /<= a _ ; b _ ;\n"q" a:b /<= c _ ;\n'
    other = HEAD + '"r" a:b /<= a _ ;\n"s" a:b /<= b _ ; c _ ;\n'
    (group,) = diff(one, other, status=0)["groups"]
    assert (len(group["a"]), len(group["b"]), group["differences"]) == (2, 2, [])


def test_a_difference_that_other_rules_hide_is_told_and_does_not_count(write):
    both = HEAD + '"never" a:b /<= c _ ;\n'
    one, other = both + '"x" a:b => [ b | c ] _ ;', both + '"x" a:b => b _ ;'
    done = twolc("diff", write("a", one), write("b", other))
    assert "here A accepts (but its other rules reject all such strings)" in done.stdout
    assert done.stdout.endswith("no difference: A and B agree on every string of pairs\n")


def test_a_new_pair_leaves_the_other_rules_equal(diff):
    record = diff(AFTER_C, AFTER_C.replace("b:c ;", "b:c c:a ;", 1), status=1)
    assert (record["pairs"]["a"], record["pairs"]["b"]) == ([], [["c", "a"]])
    assert words(record) == [("b", "c:a")]


def test_a_new_pair_that_cannot_be_used_is_no_difference(diff):
    assert words(diff(AFTER_C, AFTER_C + '"none" c:a /<= _ ;', status=0)) == []


def test_a_symbol_that_one_side_does_not_know_passes_through_it(diff):
    declared = AFTER_C.replace("a b c", "a b c d", 1)
    assert diff(AFTER_C, declared, status=0)["pairs"]["b"] == []
    assert words(diff(AFTER_C, declared + '"d" d /<= a _ ;', status=1)) == [("a", "a d")]
    assert ("a", "d") in words(diff(AFTER_C, declared.replace(" d ", " d:a "), status=1))


def test_only_the_dialect_accepts_unknown_symbols(diff):
    thesis = 'Surface a b ;\nRule "r" a:b => b _ ;'
    assert words(diff(thesis, 'Alphabet a b a:b ; Rules "r" a:b => b _ ;', status=1)) == [
        ("b", "?")
    ]


def test_a_lexicon_narrows_the_question(diff):
    assert (
        words(diff(AFTER_C, AFTER_B_OR_C, lexicon="LEXICON Root\nca # ;\nab # ;", status=0)) == []
    )


def test_a_difference_in_compounds_alone_is_found_with_its_entries(diff):
    lexicon = "LEXICON Root\none:cxb Next ;\ntwo:ac Next ;\nLEXICON Next\n# ;\n%+:0 Root ;"
    record = diff(AFTER_C, AFTER_B_OR_C, lexicon=lexicon, status=1)
    assert words(record) == [("a", "c x b a c"), ("b", "c x b a:b c")]
    assert record["groups"][0]["differences"][0]["word"]["analyses"] == ["one+two"]


@pytest.mark.parametrize(
    ("flag", "shortest"), [("@R.F.on@", "b a"), ("@D.F@", "c c b a"), ("@R.F.off@", None)]
)
def test_flag_diacritics_are_obeyed_and_have_no_length(diff, flag, shortest):
    lexicon = (
        f"Multichar_Symbols @P.F.on@ {flag}\n"
        f"LEXICON Root\n{'@P.F.on@' * 3}b End ;\nccb End ;\nLEXICON End\n{flag}a # ;"
    )
    record = diff(AFTER_C, AFTER_B_OR_C, lexicon=lexicon, status=1 if shortest else 0)
    assert dict(words(record)).get("a") == shortest


def counting(name, modulus):
    """A rule that lets a:b stand only after a multiple of `modulus` pairs."""
    return f'"{name}" a:b /<= _ ; except .#. [ [ a | b | c | a:b ]^{modulus} ]* _ ;\n'


def test_a_limit_leaves_the_whole_undecided_and_says_so(write):
    shared = HEAD + "".join(counting(f"every {n}", n) for n in (5, 7, 9))
    files = write("a", shared), write("b", shared + '"new" a:b /<= c _ ;')
    done = twolc("diff", *files, "--limit", "rule-states=200", status=2)
    assert "whether its other rules ever do is undecided" in done.stdout
    assert "a limit stopped 1 search; --limit rule-states=N goes further\nundecided:" in done.stdout
    record = json.loads(twolc("diff", *files, "--json", status=1).stdout)
    assert len(words(record)[0][1].split()) == 5 * 7 * 9 + 1


def test_rules_that_do_not_bear_on_an_edit_are_never_intersected(diff):
    primes = (2, 3, 5, 7, 11, 13, 17, 19, 23)
    shared = HEAD + "".join(counting(f"every {n}", n) for n in primes)
    record = diff(shared + '"r" b:c => c _ ;', shared + '"r" b:c => c c _ ;', status=1)
    assert words(record) == [("a", "c b:c")]


def test_trouble_exits_2(write):
    assert "missing" in twolc("diff", write("a", AFTER_C), "missing", status=2).stderr
    assert "b:3" in twolc("diff", "a", write("b", HEAD + '"r" a:b => ;'), status=2).stderr


def random_rule(choose, name):
    def side():
        return choose.choice(["a", "b", ":b", "a:", "b:", "0", ".#."])

    centre, arrow = choose.choice(["a:b", "b:0", "a", "0:b"]), choose.choice(["=>", "<=", "/<="])
    return f'"{name}" {centre} {arrow} {side()} _ {side()} ;\n'


@pytest.mark.parametrize("seed", range(40))
def test_the_verdict_and_the_shortest_word_match_all_short_strings(seed):
    choose = random.Random(seed)
    rules = [random_rule(choose, f"r{choose.randrange(4)}") for _ in range(5)]
    head = "Alphabet a b a:b b:0 ;\nRules\n"
    sides = [grammar(head + "".join(each)) for each in (rules[:4], rules[:3] + rules[4:])]

    def accepted(side, pairs):
        numbers = [sides[side].alphabet.number_of(pair) for pair in pairs]
        return None not in numbers and sides[side].accepts(numbers)

    pairs = {*sides[0].alphabet.pairs, *sides[1].alphabet.pairs}
    strings = (string for length in range(5) for string in product(pairs, repeat=length))
    first = next((len(each) for each in strings if accepted(0, each) != accepted(1, each)), 5)
    shown = [each for each in compare(*sides).differences if each.word]
    assert min([5, *(len(each.word.pairs) for each in shown)]) == first
    for each in shown:
        assert accepted(each.accepted_by, each.word.pairs)
        assert not accepted(1 - each.accepted_by, each.word.pairs)
