"""`twolc check -l`."""

import json
import random
from itertools import product

import pytest
from random_lexicon import RULES, random_lexicon
from support import DATA, ENGLISH, grammar, twolc

from twolc import Rules
from twolc.inspection.checks import check
from twolc.lexicon.reading import read_lexicon
from twolc.source import from_text

REPORTS = DATA / "reports"
CONFLICT = (REPORTS / "conflict-absent-from-lexicon.twol").read_text("utf-8")
HARMONY = 'Alphabet a e i k %{A%}:a %{A%}:e ; Rules "b" %{A%}:a <=> a k* _ ; "f" %{A%}:e '
GAP, CHOICE = f"{HARMONY}<=> e k* _ ;", f"{HARMONY}<= e k* _ ;".replace("<=>", "<=")


def findings(rules, entries):
    head = "Multichar_Symbols %{A%} @P.F.x@ @R.F.x@ @D.F@ LEXICON Root "
    text = entries if entries.startswith(("CONTINUATIONS", "Multichar")) else head + entries
    return check(grammar(rules), read_lexicon([from_text(text, "words.lexc")]))


def found(rules, entries):
    return {each.code: each.message for each in findings(rules, entries)}


def test_a_conflict_that_no_word_meets(write):
    rules = REPORTS / "conflict-absent-from-lexicon.twol"
    lexicon = write("words.lexc", "LEXICON Root\nat # ;\nti # ;\n")
    assert twolc("check", "--strict", rules, "-l", lexicon).stdout == "no findings\n"
    twolc("check", "--strict", rules, status=1)


def test_a_symbol_that_the_rules_lack(write):
    lexicon = write("words.lexc", "Multichar_Symbols {E} {O}\nLEXICON Root\nk{E}{O} # ;\n")
    rules = REPORTS / "lexicon-symbol-undeclared.twol"
    only = json.loads(twolc("check", "--json", "--strict", rules, "-l", lexicon, status=1).stdout)
    assert only["message"].startswith("the rules do not know {E}, {O}, as in k{E}{O}")


def test_the_example_is_sound():
    twolc("check", "--strict", ENGLISH / "rules.twol", "-l", ENGLISH / "lexicon.lexc")


@pytest.mark.parametrize(
    ("entries", "word"),
    [
        ("at Root ; i Root ; a # ;", "atia"),
        ("@P.F.x@aaat E ; at E ; LEXICON E # ; @R.F.x@i # ;", "aaati"),
        ("@P.F.x@at E ; t E ; LEXICON E # ; @D.F@i # ;", None),
        ("< a+ t i* > # ;", "ati"),
        ("< ? t i > # ;", "ati"),
        ("< x:? t i > # ;", "ati"),
    ],
)
def test_a_conflict_comes_with_a_word_that_meets_it(entries, word):
    message = found(CONFLICT, entries).get("conflict")
    assert message.endswith(f"so {word} has no surface form") if word else message is None


def test_a_conflict_in_a_word_that_is_filtered_out_anyway():
    rules = CONFLICT.replace("t:s ;", "t:s %$:0 ;") + '"selector" %$:0 => i _ ;'
    assert found(rules, "at E ; a E ; LEXICON E # ; i F ; LEXICON F %$ # ;").keys() == {"conflict"}
    assert found(rules, "at E ; i E ; LEXICON E # ; ia%$ # ;").keys() == {"no-surface-form"}


def test_a_conflict_whose_surface_context_no_word_has():
    rules = (
        'Alphabet a i t i:a t:d t:s ; Rules "r" t:d <= :a _ ; "s" t:s <= _ t: ; "u" i:a => t _ ;'
    )
    assert found(rules, "itt # ;") == {}
    assert "conflict" in found(rules, "itt # ; att # ;")


def test_a_conflict_of_insertions():
    rules = 'Alphabet k t 0:a 0:e ; Rules "r" 0:a <=> k _ t ; "s" 0:e <=> [k | t] _ t .#. ;'
    assert found(rules, "ktk # ;") == {}
    assert "so kt has no surface form" in found(rules, "kt # ;")["conflict"]


def test_gaps_and_choices_that_words_meet():
    sound, neutral = "ka E ; ke E ; LEXICON E # ; k%{A%} # ;", "ki E ; "
    assert found(GAP, sound) == found(CHOICE, sound) == {}
    assert found(GAP, neutral + sound) == {"no-realisation": "{A} has no realisation in kik{A}"}
    assert found(CHOICE, neutral + sound) == {
        "several-realisations": "{A} has several realisations: kik{A} gives kika, kike"
    }


def test_a_gap_that_chooses_between_two_endings():
    assert found(GAP, "ka E ; ki E ; LEXICON E +X:%{A%} # ; +X:k # ;") == {}


def test_only_the_first_entry_that_fails_is_listed():
    assert found(CONFLICT, "N ; a # ; LEXICON N ati E ; LEXICON E a # ; t # ;")[
        "no-surface-form"
    ].endswith("such as atia")


def test_a_lexicon_of_1983_with_tables():
    lexicon = 'CONTINUATIONS (/E = E #) END LEXICON Root at /E "A"; ati /E "B"; LEXICON E a # "C";'
    (only,) = findings(Rules.parse(CONFLICT).tables(), lexicon)
    assert (only.code, only.place.text) == ("no-surface-form", 'ati /E "B"')


def test_sublexicons_that_no_word_passes_through():
    entries = "a # ; a A ; a B ; LEXICON A t A ; LEXICON B LEXICON C a # ;"
    assert found(CONFLICT, entries) == {
        "dead-end": "2 sublexicons are dead ends: A, B",
        "unreachable-lexicon": "no way leads from Root to LEXICON C",
    }


def test_a_cycle_that_consumes_nothing():
    assert found(CONFLICT, "a A ; LEXICON A # ; x:0 B ; LEXICON B A ;") == {
        "empty-cycle": "the cycle A > B > A consumes nothing, so a word has endless analyses"
    }
    assert found(CONFLICT, "a A ; LEXICON A # ; @D.F@@P.F.x@ A ;") == {}


def test_a_symbol_that_the_lexicon_cuts_up():
    rules = "Alphabet a s h sh ash ; Rules"
    assert found(rules, "Multichar_Symbols ash LEXICON Root ash # ;") == {}
    assert found(rules, "Multichar_Symbols ash LEXICON Root sha # ;") == {
        "split-symbol": "sh is one symbol to the rules, but several in sha"
    }


def test_entries_that_mix_scripts():
    rules = "Alphabet а б д к т a p x z ; Rules"
    assert found(rules, "бaк # ; бак # ; xаz # ; zбz # ;") == {
        "look-alike": "2 entries have a look-alike from another script: бaк, xаz"
    }


@pytest.mark.parametrize("seed", range(40))
def test_entries_without_a_form_against_trying_every_word(seed):
    rng = random.Random(seed)
    text = CONFLICT.replace("t:s ;", "t:s 0:i ;") + '"glide" 0:i <=> i _ a ; "ban" a /<= t: t: _ ;'
    names = ["Root", "B", "C", "#"]
    levels = [["".join(rng.choices("ait", k=rng.randint(1, 3))) for _ in range(3)] for _ in "123"]
    lexicon = "Multichar_Symbols +X\n" + "".join(
        f"LEXICON {names[n]}\n" + "".join(f"{form} {names[n + 1]} ;\n" for form in level)
        for n, level in enumerate(levels)
    )
    generate = Rules.parse(text).generate
    formed = [word for word in product(*levels) if generate("".join(word))]
    expected = {
        f"{form} {names[n + 1]} ;"
        for n, level in enumerate(levels if formed else levels[:1])
        for form in level
        if all(word[n] != form for word in formed)
    }
    listed = [each for each in findings(text, lexicon) if each.code == "no-surface-form"]
    places = [p for each in listed for p in (each.place, *(span for span, _ in each.related))]
    assert {place.text for place in places} == expected


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(30))
def test_rules_that_give_every_string_a_form_leave_no_entry_without(seed):
    lexicon = read_lexicon([from_text(random_lexicon(seed))])
    codes = {each.code for each in check(grammar(RULES), lexicon)}
    assert codes.isdisjoint({"no-surface-form", "no-realisation", "conflict"})


def test_each_of_many_morphophonemes_gets_a_word_of_its_own():
    """More of them than are searched for at once. Only every other one has a word in its gap."""
    names = ["".join(letters) for letters in product("BCDFGH", repeat=2)]
    rules = "Alphabet a e i t d ; Rules " + " ".join(
        f'"{name}t" {name}:t <=> _ a ; "{name}d" {name}:d => _ [a | e] ;' for name in names
    )
    entries = " ".join(f"{name} {'Gap' if n % 2 else 'Sound'} ;" for n, name in enumerate(names))
    lexicon = f"""Multichar_Symbols @P.F.x@ @R.F.x@ {" ".join(names)} LEXICON Root {entries}
        LEXICON Gap Sound ; i # ; LEXICON Sound a # ; e Root ; @R.F.x@i # ;"""
    (gaps,) = (each for each in findings(rules, lexicon) if each.code == "no-realisation")
    expected = {f"{name} has no realisation in {name}i" for name in names[1::2]}
    assert {message for _, message in gaps.related} == expected


def test_each_choice_gets_a_word_of_its_own():
    (choices,) = findings("Alphabet k A:a A:e O:o O:u ; Rules", "kA # ; kkO # ;")
    assert [message for _, message in choices.related] == [
        "A has several realisations: kA gives ka, ke",
        "O has several realisations: kkO gives kko, kku",
    ]


@pytest.mark.parametrize("seed", range(25))
def test_gaps_against_lifting_the_rules_of_one_symbol(seed):
    rng = random.Random(seed)
    sides = ["", "a", "t", ":a", ":t", "A:", "T:", ".#."]
    pairs = {"A": ["A:a", "A:0"], "T": ["T:t", "T:a"]}
    own = {
        symbol: " ".join(f'"{p}" {p} => {rng.choice(sides)} _ {rng.choice(sides)} ;' for p in each)
        for symbol, each in pairs.items()
    }
    head = "Alphabet a t A:a A:0 T:t T:a ; Rules "
    words = {"".join(rng.choices("atAT", k=rng.randint(1, 4))) for _ in range(6)}
    whole = Rules.parse(head + own["A"] + own["T"])
    reported = {
        message.split()[0]: message.split()[-1]
        for each in findings(head + own["A"] + own["T"], " ".join(f"{w} # ;" for w in words))
        if each.code == "no-realisation"
        for message in [note for _, note in each.related] or [each.message]
    }
    for symbol, other in ("A", "T"), ("T", "A"):
        lifted = Rules.parse(head + own[other])
        rescued = [word for word in words if lifted.generate(word) and not whole.generate(word)]
        assert reported.get(symbol) in (rescued or [None])


@pytest.mark.parametrize("entry", ["k0a", "k%0a", "k%{A%}0"])
def test_an_entry_with_a_null_or_a_zero_has_its_form(entry):
    assert "no-surface-form" not in found(CHOICE, f"{entry} # ;")
