"""The notation of associative models, their dictionaries, and `twolc guess`."""

import json
import pickle
import random
import re

import pytest
from support import ENGLISH, results, twolc

from twolc import Guesser, TruncatedWarning, TwolcError, limited

MODEL = """
Final [Clitic] ;
Define V = a | e | i | o | u | ä ;
Archiphoneme A = <[a | o | u] [? - ä]*> a, <# [? - a - o - u]*> ä ;
Gradation T <V> t ~ d unchanged cost 5 ;
Gradation K <V> kk ~ k ;

Endings [Clitic]  0 after [Case Alone] ;   pA +Pa after [Case Alone] ;
Endings [Case]
    0   +Nom after [Full] cost 2 ;
    n   +Gen after [Closed] ;
    ssA +Ine after [Closed Short] ;
    <V> t +Pl after [Closed] ;
Endings [Suffix]  llA after [Closed] ;

Category N [Full Closed] derived [Suffix] ;
Category P [Alone] listed ;
Paradigm a A strong <V ..> ;   A [Full] strong ;   A [Closed] weak ;
Paradigm s si <# ? ?> cost 1, listed ;   si [Full] ;   de [Closed] ;
Paradigm p 0 ;   0 [Alone] ;
Word se N ;   se [Full] ;   sii [Short] ;
Word kapa N +Pa ;   ka [Full Closed] ;
Words P [Alone] ja "after" ;

Compound [N] ending [Full] before [N] cost 1 ;
Compound [N] agreeing [Case] before [N] cost 2 ;
Compound "-" before [N] ;
"""
WORDS = "rata N track\nmokka N\nkäsi N hand\nkesä N\nnyt P\n"


@pytest.mark.parametrize(
    ("word", "analyses"),
    [
        ("radan", ["rada+N+Gen", "rata+N+Gen"]),
        ("ratan", ["rata+N+Gen"]),
        ("mokkan", []),
        ("kesässäpä", ["kesä+N+Ine+Pa", "kesässäpä+N+Nom", "kesässä+N+Nom+Pa"]),
        ("radassä", ["radassä+N+Nom"]),
        ("käden", ["käsi+N+Gen"]),
        ("lähden", []),
        ("siissä", ["se+N+Ine", "siissä+N+Nom"]),
        ("kanpa", ["kapa+N+Gen", "kanpa+N+Nom"]),
        ("kan", []),
        ("after", ["after+P"]),
        ("Radat", ["Rada+N+Pl", "Rata+N+Pl"]),
        ("ka\u0308den", ["käsi+N+Gen"]),
        ("", []),
    ],
)
def test_guesses_come_likeliest_first(word, analyses):
    assert Guesser.parse(MODEL).guess(word) == analyses


def test_the_beam_drops_dear_guesses():
    assert Guesser.parse(MODEL + "Beam 1 ;").guess("siissä") == ["se+N+Ine"]


@pytest.mark.parametrize(
    ("word", "analyses"),
    [
        ("radan", ["rata+N+Gen"]),
        ("mokassa", ["mokka+N+Ine"]),
        ("padan", []),
        ("nytpä", ["nyt+P+Pa"]),
        ("nytin", []),
        ("ja", ["ja+P"]),
        ("radallan", ["radalla+N+Gen"]),
        ("mokkaradan", ["mokka#rata+N+Gen"]),
        ("käsimokkaradan", ["käsi#mokka#rata+N+Gen"]),
        ("kädessäradassa", ["käsi#rata+N+Ine"]),
        ("radassamokassapa", ["rata#mokka+N+Ine+Pa"]),
        ("radassamokan", []),
        ("TV-radan", ["TV#rata+N+Gen"]),
        ("-radan", ["rata+N+Gen"]),
        ("mokkanyt", []),
    ],
)
def test_a_dictionary_confirms_words_derivatives_and_compounds(word, analyses):
    assert Guesser.parse(MODEL, WORDS).guess(word) == analyses


def test_a_listed_word_is_not_taken_apart():
    assert Guesser.parse(MODEL, WORDS + "mokkarata N").guess("mokkaradan") == ["mokkarata+N+Gen"]


@pytest.mark.parametrize(
    ("entry", "forms"),
    [
        ("rata N", ["radan", "ratan"]),
        ("rata N/a", ["ratan"]),
        ("rata N/a*T", ["radan"]),
        ("mokka N/a", ["mokkan"]),
        ("lähsi N", []),
        ("lähsi N/s", ["lähden"]),
    ],
)
def test_an_entry_may_name_its_paradigm_and_gradation(entry, forms):
    guesser = Guesser.parse(MODEL, entry)
    assert list(filter(guesser.guess, ["radan", "ratan", "mokan", "mokkan", "lähden"])) == forms


def test_a_dictionary_is_read_as_people_write_it():
    text = "\ufeff# mine\r\n\r\n  ! so far\r\n\trata\xa0 N  a track; of rails\r\nka\u0308si\tN"
    assert Guesser.parse(MODEL, text).guess_many(["radan", "käden"]) == [
        ["rata+N+Gen"],
        ["käsi+N+Gen"],
    ]


def test_every_entry_of_a_large_dictionary_is_found_and_no_other():
    chance = random.Random(8)
    words = sorted({"".join(chance.choices("aeiklmnou", k=6)) + "asa" for _ in range(600)})
    guesser = Guesser.parse(MODEL, "".join(f"{word} N\n" for word in words[::2]))
    assert [word for word in words if f"{word}+N+Gen" in guesser.guess(word + "n")] == words[::2]


@pytest.mark.parametrize(
    ("addition", "message"),
    [
        ("Endings [Case] x after [Closd] ;", "there is no slot called Closd.*did you mean Closed"),
        ("Endings [Full] x after [Clitic] ;", "go round in a circle: .*Full after Clitic"),
        ("Endings [Case] xO after [Full] ;", "O is not an archiphoneme"),
        ("Endings [Case] <Vowel> x after [Full] ;", "Vowel is not defined"),
        ("Endings [Case] x after [Full]", "lacks its semicolon"),
        ("Endings [Case] x [Full] ;", "unexpected \\["),
        ("Endings [Case] x after [Full] cost 1000 ;", "not a whole number from 0 to 999"),
        ("Endings [Case] ' after [Full] ;", "goes in double quotes"),
        ("Define V = y ;", "V is already defined"),
        ("Define v = y ;", "begins with a capital"),
        ("Archiphoneme Ab = a ;", "a single capital"),
        ("Category N [Full] ;", "N is already a category"),
        ("Slots Two = [Full] ; Slots Two = [Closed] ;", "Two is already in use"),
        ("Word x Q ; x [Full] ;", "there is no category called Q"),
        ('Entries [N] Nouns "$stem N" ;', "there is no \\$stem"),
    ],
)
def test_a_mistake_in_a_model_is_told_with_its_place(addition, message):
    with pytest.raises(TwolcError) as raised:
        Guesser.parse(MODEL + addition)
    assert re.search(message, str(raised.value), re.DOTALL)
    assert re.match(r"<string>:\d+:\d+: error", str(raised.value))


def test_a_model_needs_a_final_statement():
    with pytest.raises(TwolcError, match="no Final statement"):
        Guesser.parse("")


def test_rules_that_can_never_fire_are_warned_of():
    model = MODEL + "Endings [Lost] x after [Full] ;  Paradigm q 0 ; 0 [Short] ;"
    assert [warning.code for warning in Guesser.parse(model).warnings] == [
        "unreachable",
        "no-category",
    ]
    assert Guesser.parse(MODEL).warnings == []


def test_each_mistake_in_a_dictionary_is_told_once(write):
    text = "rata\nkäsi n\nkesä n\nmokka N/z\nrata N/a*X\nnyt\n"
    arguments = "-m", write("m.assoc", MODEL), "-d", write("d", text)
    assert re.findall("d:(.*)", twolc("guess", *arguments, "a", status=1).stderr) == [
        "1:1: error: rata lacks its part of speech",
        "2:6: error: the model has no part of speech called 'n'",
        "4:7: error: the model has no paradigm called 'z'",
        "5:6: error: the model has no gradation called 'X'",
        "6:1: error: nyt lacks its part of speech",
    ]


@pytest.mark.parametrize("line", ["N rata", "N,rata", "rata track N"])
def test_columns_in_another_order_are_pointed_out(line):
    with pytest.raises(TwolcError, match="and the gloss, in that order"):
        Guesser.parse(MODEL, line)


def chain(length, rules):
    slots = "".join(f"Endings [S{n}] {rules.format(f'after [S{n + 1}]')}" for n in range(length))
    return f"Final [S0] ; {slots} Category N [S{length}] ; Paradigm p 0 ; 0 [S{length}] ;"


def test_no_model_can_make_endless_work():
    branching = Guesser.parse(chain(60, "0 +A {0} ; 0 +B {0} ;"))
    with limited(build_states=20_000), pytest.raises(TwolcError, match="word needs more than"):
        branching.guess("word")
    with pytest.raises(TwolcError, match="nested more than"):
        Guesser.parse(chain(200, "0 {0} ;"))
    sounds = "".join(f"Archiphoneme {name} = a, e, i, o, u ;" for name in "BCDEFGHIJK")
    with pytest.raises(TwolcError, match="the model has more than 20,000"):
        Guesser.parse(f"{MODEL} {sounds} Endings [Case] BCDEFGHIJK after [Full] ;")
    with limited(rule_states=100), pytest.raises(TwolcError, match="this context needs more"):
        Guesser.parse(f"{MODEL} Endings [Case] <# {'? ' * 12} a ..> x after [Full] ;")


def test_no_word_can_make_endless_work():
    guesser = Guesser.parse(MODEL, WORDS)
    with limited(build_states=100_000), pytest.raises(TwolcError, match="needs more than"):
        guesser.guess("rata" * 200 + "x")
    with pytest.raises(TwolcError, match="more than 1,000 characters"):
        guesser.guess("a" * 1001)
    with limited(results=1), pytest.warns(TruncatedWarning):
        assert Guesser.parse(MODEL).guess("radan") == ["rada+N+Gen"]


def test_a_guesser_can_be_pickled():
    assert pickle.loads(pickle.dumps(Guesser.parse(MODEL, WORDS))).guess("radan") == ["rata+N+Gen"]


def test_the_command_answers_like_analyze(write):
    arguments = "guess", "-m", write("m.assoc", MODEL), "-d", write("d", WORDS)
    assert twolc(*arguments, input="radan\nRADAN\n").stdout == (
        "radan\trata+N+Gen\n\nRADAN\tRADAN+?\n\n"
    )
    assert json.loads(twolc(*arguments, "--json", "--fold-case", "RADAN").stdout) == {
        "input": "RADAN",
        "results": ["rata+N+Gen"],
    }
    twolc(*arguments, "--json", "--trace", "radan", status=2)


def test_the_trace_shows_each_level(write):
    arguments = "guess", "--trace", "-m", write("m.assoc", MODEL), "-d", write("d", WORDS)
    assert twolc(*arguments, "radan").stdout == (
        "word: radan\n"
        "morphotactics:\n"
        "  1  radan\n"
        "  2  radan   +Nom\n"
        "  3  rada=n  +Gen\n"
        "stems:\n"
        "  1  radan  p          from 1  line 20\n"
        "  2  rad a  a    weak  from 3  line 18\n"
        "  3  rat a  a*T  weak  from 3  line 18\n"
        "dictionary:\n"
        "  1  rata+N+Gen  from 3  cost 0  track\n\n"
    )
    assert twolc(*arguments, "mokkaradan").stdout.endswith(
        "dictionary:\n  none\ncompounds:\n  1  mokka#rata+N+Gen\n\n"
    )


def test_analyze_guesses_only_at_unknown_words(write):
    sources = "-r", ENGLISH / "rules.twol", "-l", ENGLISH / "lexicon.lexc"
    output = twolc("analyze", *sources, "--guess", write("m", MODEL), "spies", "käden", "x").stdout
    known = results(twolc("analyze", *sources, "spies").stdout)
    assert results(output) == {**known, "käden": ["käsi+N+Gen+Guess"], "x": []}
