"""`twolc diff` of analysers: held to the meaning of transducers, and as it is printed."""

import json
import random
from array import array

import pytest
from relations import compiled, random_transducer, relation
from support import twolc

from twolc.automata.graph import from_arrays
from twolc.inspection.changes.counts import INFINITE
from twolc.inspection.changes.relations import compare
from twolc.limits import limited
from twolc.runtime.analyser import Analyser
from twolc.transducers.transducer import EMPTY_MOVE, Label, Transducer
from twolc.transducers.whole import whole

NOUNS = """Multichar_Symbols +N +Sg +Pl +Cmp
LEXICON Root
cat Noun ;
dog Noun ;
fox Noun ;
LEXICON Noun
+N+Sg:0 # ;
+N+Pl:s # ;
"""


def difference(first, second):
    return compare(whole(compiled(first)), whole(compiled(second)))


def verdict(first, second):
    found = difference(first, second)
    return found.verdict if found else "same"


@pytest.fixture
def diff(write):
    """Builds two lexicons, and gives what the command prints of them."""

    def run(first, second, *options, status=1):
        for name, text in ("a", first), ("b", second):
            twolc("build", "-l", write(f"{name}.lexc", text), "-o", f"{name}.fst")
        return twolc("diff", "a.fst", "b.fst", *options, status=status).stdout

    return run


def as_json(output, part="simple"):
    return json.loads(output)["transducers"][0][part]


@pytest.mark.parametrize(
    ("first", "second"),
    [
        ("a:0 0:b", "a:b"),
        ("[a:0 0:b]*", "[0:b a:0]*"),
        ("0:x a* x:0", "0:x x:0 | a:x a* x:a"),
        ('a "+N":0', "a %+:0 N:0"),
        ('"@P.F.x@" a "@R.F.x@"', "a"),
        ('"@P.F.x@" [a | b "@D.F@"]', '"@U.G.y@" a'),
        ('["@U.F.x@" a | "@U.F.y@" b]*', "a* | b*"),
        ("?* a:0 0:b", "[?|c]* a:b"),
        ("a::2", "a::3"),
    ],
)
def test_equal_relations_are_the_same_however_they_are_written(first, second):
    assert verdict(first, second) == verdict(second, first) == "same"


@pytest.mark.parametrize(
    ("first", "second"),
    [
        ("a:0 0:b", "a:c"),
        ('"@P.F.x@" a "@R.F.x@"', '"@P.F.y@" a "@R.F.x@"'),
        ('["@U.F.x@" a | "@U.F.y@" b]*', "[a | b]*"),
        ("?", "\\a"),
        ("?", "a | b"),
        ("a*", "a* - a^70"),
        ("0", "a & b"),
        ('"@R.F@":0 a', "a"),
    ],
)
def test_unequal_relations_differ(first, second):
    assert verdict(first, second) == verdict(second, first) == "different"


def test_what_cannot_be_decided_is_not_called_the_same(write):
    first, second = "[a:0]* [0:b]*", "[0:b]* [a:0]*"
    with limited(build_states=5_000):
        assert verdict(first, second) == "undecided"
    files = write("a.regex", first), write("b.regex", second)
    assert "undecided" in twolc("diff", *files, "--limit", "build-states=5000", status=2).stdout


def test_a_search_that_is_cut_off_gives_a_lower_bound(write):
    files = write("a.regex", "[a:0]* [0:b]* | c"), write("b.regex", "[0:b]* [a:0]*")
    printed = twolc("diff", *files, "--limit", "build-states=5000", status=1).stdout
    assert "at least 1 analysis of at least 1 lemma" in printed
    assert "c  1+  c  lost c" in printed


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(60))
def test_random_expressions_lose_what_their_meanings_say(seed):
    chance = random.Random(seed)
    shared, a, b = (random_transducer(chance, 2) for _ in range(3))
    first, second = (whole(compiled(f"[{shared}] | [{own}]")) for own in (a, b))
    with limited(build_states=3_000):
        found = compare(first, second)
    old, new = set(relation(first, 2)), set(relation(second, 2))
    if found is None:
        assert old == new
        return
    parts = found.simple, found.compound
    lost = {pair for part in parts for pair in relation(part.lost.pairs, 2)}
    gained = {pair for part in parts for pair in relation(part.gained.pairs, 2)}
    assert lost <= old - new
    assert gained <= new - old
    if all(part.is_complete for part in parts):
        assert (lost, gained) == (old - new, new - old)


FLAGS = ["@P.F.x@", "@N.F.x@", "@U.F.y@", "@R.F.x@", "@D.F@", "@C.F@", "@U.G.x@", "@R.G@"]
LABELS = [
    EMPTY_MOVE,
    *(
        Label(upper, lower)
        for upper in ("a", "+T", "")
        for lower in ("a", "b", "")
        if upper or lower
    ),
    *(Label(flag, flag) for flag in FLAGS),
]
STATES = 6


def random_arcs(chance, state):
    """Only an arc that reads a letter may lead back, so that a word has few analyses."""
    arcs = []
    for label in chance.sample(range(len(LABELS)), 5):
        least = 0 if LABELS[label].lower in ("a", "b") and LABELS[label].upper else state + 1
        if least < STATES:
            arcs += [label, chance.randrange(least, STATES)]
    return arcs


def machine(rows):
    starts = array("i", [sum(map(len, rows[:state])) for state in range(STATES + 1)])
    arcs = array("i", [number for row in rows for number in row])
    finals = array("i", [state % 2 for state in range(STATES)])
    symbols = frozenset(["a", "b", "+T", *FLAGS])
    return Transducer(from_arrays(starts, arcs, finals, len(LABELS)), LABELS, symbols)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(60))
def test_random_machines_with_flags_lose_what_look_up_shows(seed):
    chance = random.Random(seed)
    rows = [random_arcs(chance, state) for state in range(STATES)]
    first = machine(rows)
    state = chance.randrange(STATES - 1)
    rows[state] = random_arcs(chance, state)
    second = machine(rows)
    with limited(build_states=3_000):
        found = compare(first, second)
    before, after = Analyser(first), Analyser(second)
    parts = found.simple, found.compound
    losses = [Analyser(part.lost.pairs) for part in parts]
    gains = [Analyser(part.gained.pairs) for part in parts]
    for word in "", "a", "b", "aa", "ab", "ba", "bb", "aab", "bab":
        old, new = set(before.analyze(word)), set(after.analyze(word))
        for machines, expected in (losses, old - new), (gains, new - old):
            held = {each for machine in machines for each in machine.analyze(word)}
            assert held <= expected
            assert held == expected or not all(part.is_complete for part in parts)


def test_analyses_are_grouped_by_lemma(diff):
    edited = NOUNS.replace("fox Noun", "owl Noun").replace("dog Noun", "dog:hound Noun")
    assert diff(NOUNS, edited).splitlines()[3:] == [
        "analyser: 6 analyses of 3 lemmas differ: 2 lost, 2 gained, 2 changed a form",
        "  dog  2  dog+N+Pl  dogs -> hounds",
        "  fox  2  fox+N+Pl  lost foxs",
        "  owl  2  owl+N+Pl  gained owls",
    ]
    assert diff(NOUNS, edited, "--lemma", "dog", "--lemma", "cat").splitlines()[4:] == [
        "  dog: 2",
        "    dog+N+Pl  dogs -> hounds",
        "    dog+N+Sg  dog -> hound",
        "  cat: none differs",
    ]


def test_compounds_do_not_bury_the_lemma_that_was_edited(diff):
    compounding = NOUNS + "+Cmp:0 Root ;\n"
    edited = compounding.replace("dog Noun", "dog:hound Noun")
    assert diff(compounding, edited).splitlines()[3:] == [
        "analyser: 2 analyses of 1 lemma changed a form",
        "  dog  2  dog+N+Pl  dogs -> hounds",
        "  with a further lemma, as in compounds: infinitely many more, such as",
        "      cat+Cmpdog+N+Pl  catdogs -> cathounds",
    ]
    compounds = as_json(diff(compounding, edited, "--json"), "compound")
    assert [each["lemma"] for each in compounds["lemmas"]] == ["cat", "dog", "fox"]
    assert compounds["analyses"] == {"lost": 0, "gained": 0, "changed": "infinite"}


def test_the_lemmas_of_a_pattern_come_after_the_listed_ones(diff):
    numbers = NOUNS.replace("cat Noun ;", "hippopotamus Noun ;\n< [1|2|3|4|5|6|7|8|9]+ > Noun ;")
    found = as_json(diff(numbers, numbers.replace("+Pl:s", "+Pl:z"), "--json"))
    assert {"dog", "fox", "hippopotamus"} <= {each["lemma"] for each in found["lemmas"][:15]}
    assert found["unlisted"]["changed"] == "infinite"


def test_tags_before_the_lemma_and_undeclared_tags_are_no_part_of_it():
    found = difference('("Pre+") {go} "+V" | {cat+N} | "+Punct"', "a & b").simple
    counts = {lemma.text: lemma.counts.lost for lemma in found.analyses.grouping.lemmas}
    assert counts == {"go": 2, "cat": 1, "": 1}


def test_an_unknown_symbol_is_endlessly_many():
    found = difference("? a:b", "? a:c").simple
    assert found.counts.changed == INFINITE
    guessed = found.analyses.lemma_named("?a")
    assert found.of_lemma(guessed, 1) == [("?a", ["?b"], ["?c"])]


def test_a_long_list_fits_one_screen_unless_all_is_asked_for(diff):
    stems = "".join(f"{a}{b}t Noun ;\n" for a in "bcdfghk" for b in "aeiou")
    many = NOUNS.replace("cat Noun ;\n", stems)
    edited = many.replace("+Pl:s", "+Pl:z")
    assert len(diff(many, edited).splitlines()) <= 24
    assert diff(many, edited, "-v").count(" -> ") == 37


def test_words_give_the_coverage_and_the_commonest_changes(diff, write):
    edited = NOUNS.replace("fox Noun", "owl Noun")
    text = write("text", "Foxs, foxs and foxs; cats, owls.")
    assert diff(NOUNS, edited, "--text", text, "--fold-case").split("\n\n")[-1].splitlines() == [
        "coverage: 66.67% -> 33.33% (4 -> 2 of 6 words)",
        "3 distinct words affected: 2 newly unknown, 1 newly known",
        "  foxs  2  lost fox+N+Pl  (newly unknown)",
        "  Foxs  1  lost fox+N+Pl  (newly unknown)",
        "  owls  1  gained owl+N+Pl  (newly known)",
    ]
    found = json.loads(diff(NOUNS, edited, "--json", "-w", write("list", "cat\nowl\n\nowl\n")))
    assert found["words"]["changes"] == [
        {"word": "owl", "occurrences": 2, "lost": [], "gained": ["owl+N+Sg"], "kept": []}
    ]


@pytest.mark.parametrize("suffix", ["hfstol", "hfst", "att", "att.gz"])
def test_an_analyser_is_the_same_in_every_format(write, suffix):
    lexicon = write("a.lexc", NOUNS + "+Cmp:0 Root ;\n")
    for name in "a.fst", f"a.{suffix}":
        twolc("build", "-l", lexicon, "-o", name)
    assert "every analysis has the same forms" in twolc("diff", "a.fst", f"a.{suffix}").stdout


def test_weights_are_said_not_to_count(write):
    printed = twolc("diff", write("a.regex", "a::1"), write("b.regex", "a::2")).stdout
    assert "weights are not compared" in printed


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["a.regex"], "give two"),
        (["a.regex", "rules.twol"], "only with other rules"),
        (["rules.twol", "rules.twol", "--lemma", "a"], "not rule files"),
        (["a.regex", "a.regex", "-l", "rules.twol"], "-l is for rule files"),
        (["a.regex", "a.regex", "-t", "generator"], "neither side"),
        (["a.regex", "a.regex", "--fold-case"], "needs words"),
        (["a.regex", "a.regex", "--since", "HEAD"], "not two"),
        (["a.regex", "."], "no twolc.toml"),
        (["a.regex", "a.regex", "-w", "missing"], "cannot read"),
    ],
)
def test_a_faulty_call_is_trouble(write, arguments, message):
    write("a.regex", "a")
    write("rules.twol", 'Alphabet a b ;\nRules\n"r" a:b => _ a ;\n')
    assert message in twolc("diff", *arguments, status=2).stderr
