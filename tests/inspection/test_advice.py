"""Advice names the real cause of the mistakes that beginners make."""

import unicodedata

import pytest
from support import grammar, twolc

from twolc.diagnostics import TwolcError
from twolc.inspection.checks import check
from twolc.lexicon.reading import read_lexicon
from twolc.source import from_text


def findings(rules, entries=None):
    lexicon = entries and read_lexicon([from_text(f"LEXICON Root\n{entries}", "words.lexc")])
    return {each.code: each for each in check(grammar(rules), lexicon)}


@pytest.fixture
def explain(write):
    def run(rules, lexicon, *words):
        options = ["-l", write("words.lexc", lexicon)] if lexicon else []
        return twolc("explain", "-r", write("rules.twol", rules), *options, *words).stdout

    return run


@pytest.mark.parametrize(
    ("text", "spelling"),
    [
        ("Alphabet a +:0 ; Rules", "%+:0"),
        ("Alphabet a {A}:a ; Rules", "%{A%}:a"),
        ("Alphabet a a:- ; Rules", "a:%-"),
        ("Alphabet a _ ; Rules", "%_"),
        ("Alphabet a ^1:0; Rules", "%^1:0"),
        ("Alphabet a =:0 ; Rules", "%=:0"),
        ("Alphabet a ? ; Rules", "%?"),
        ("Alphabet a ( ) ; Rules", "%("),
        ("Alphabet a ; Diacritics * ; Rules", "%*"),
        ("Alphabet a %+ ; Sets B = + a ; Rules", "%+"),
        ("Alphabet a ; Sets V = a {A} ; Rules", "%{A%}"),
        ('Alphabet a ; Rules "r" {A}:a => a _ ;', "%{A%}:a"),
        ('Alphabet a b ; Rules "r" a:b => _ +:0 ;', "%+:0"),
        ('Alphabet a %+ ; Rules "r" a:X => _ a ; where X in (+ a) ;', "%+"),
    ],
)
def test_a_reserved_character_as_a_symbol(text, spelling):
    with pytest.raises(TwolcError) as raised:
        grammar(text)
    advice = raised.value.diagnostics[0].advice
    assert "put % before it" in advice
    assert advice.split()[-1].startswith(spelling)


def test_the_wildcard_of_the_other_notation():
    with pytest.raises(TwolcError, match=r"write \? for any symbol"):
        grammar('Alphabet a b ; Rules "r" a:b => =:a _ ;')


def test_a_misplaced_operator_is_not_taken_for_a_symbol():
    with pytest.raises(TwolcError) as raised:
        grammar('Alphabet a b ; Rules "r" a:b => _ * a ;')
    assert "%" not in raised.value.diagnostics[0].advice


@pytest.mark.parametrize(
    ("context", "code", "spelling"),
    [("a +:0 _", "unescaped-symbol", "%+:0"), ("{A}:a _", "unknown-name", "%{A%}")],
)
def test_a_reserved_character_that_still_parses(context, code, spelling):
    found = findings(f'Alphabet a b %+:0 %{{A%}}:a ; Rules "r" a:b => {context} ;')
    assert found[code].advice.endswith(spelling)


@pytest.mark.parametrize(
    ("rules", "message"),
    [
        ('Surface a s t ; Morphophonemes D ; Rule "D" D:t <=> s _ ;', "D has no realisation in aD"),
        ('Surface a s ; Morphophonemes D ; Rule "D" D:0 => s _ ;', "D has no realisation in aD"),
        ('Alphabet a t D:t ; Rules "D" D:t <=> _ .#. ;', "D has no realisation in Da"),
        ('Alphabet a s D:0 ; Rules "D" D:0 <=> s _ ;', "D has no realisation in aD"),
        ('Alphabet a s %$:0 ; Rules "selector" %$:0 => s _ ;', None),
        ('Surface a s ; Features "$" ; Rule "selector" "$" => s _ ;', None),
        ("Alphabet a t D:t ; Rules", None),
    ],
)
def test_a_morphophoneme_with_one_pair(rules, message):
    found = findings(rules).get("no-realisation")
    assert (found and found.message) == message


def test_a_morphophoneme_with_one_pair_in_a_lexicon():
    rules = 'Alphabet a s t D:t ; Rules "D" D:t <=> s _ ;'
    assert "no-realisation" not in findings(rules, "as E ; LEXICON E # ; D # ;")
    found = findings(rules, "as E ; ta E ; LEXICON E # ; D # ;")
    assert found["no-realisation"].message == "D has no realisation in taD"


@pytest.mark.parametrize(
    ("alphabet", "entry", "form", "pair"),
    [("%>", "an%>i", "an>i", ">:0"), ("", "an+i", "an+i", "+:0"), ("", "an{I}", "an{I}", "{I}:i")],
)
def test_a_mark_that_stays_on_the_surface(explain, alphabet, entry, form, pair):
    lexicon = f"Multichar_Symbols {{I}} LEXICON Root\nX:{entry} # ;"
    said = explain(f"Alphabet a n i {alphabet} ; Rules", lexicon, "ani")
    assert f"It would be X, but that comes out as {form}:" in said
    assert f"the word needs {pair}" in said


def test_a_mark_that_also_keeps_a_rule_from_applying(explain):
    rules = 'Alphabet a n i %> ; Rules "r" a:i <=> n _ ;'
    said = explain(rules, "LEXICON Root\nan%>a # ;", "ani")
    assert "the word needs >:0" in said
    assert '"r" (line 1) allows a:i only elsewhere' in said


def test_no_sentence_has_a_blank_for_a_text(explain):
    rules, lexicon = 'Alphabet a t d ; Rules "voice" t:d <=> _ a ;', "LEXICON Root\nat # ;"
    assert "left over" not in explain(rules, lexicon, "ad")
    assert 'with " " left over' in explain(rules, lexicon, "at ")
    assert explain(rules, lexicon, "").startswith("the empty string has no analysis.")


def test_many_rules_that_are_unfinished_at_the_end(explain):
    rules = "Alphabet a t d ; Rules " + " ".join(f'"{n}" t:d /<= _ .#. ;' for n in "xyz")
    said = explain(rules, "LEXICON Root\nat # ;", "ad")
    assert "as far as ad, but the rules do not let the word end there" in said
    assert '"z" (line 1) forbids t:d here' in said


@pytest.mark.parametrize("context", ['_ "#"', '"#" a _', '_ ["#" | p]'])
@pytest.mark.parametrize("symbols", ['; Features "#"', '"#"'])
def test_a_missing_boundary_line(explain, symbols, context):
    rules = f'Surface a b p {symbols} ; Rule "devoice" b:p <=> {context} ;'
    assert 'Boundary "#" ;' in findings(rules)["no-boundary"].advice
    assert 'Boundary "#" ;' in explain(rules, None, "ab", "ap")


def test_a_boundary_that_is_declared_or_written_out():
    rules = 'Surface a b p ; Features "#" ; {} Rule "devoice" b:p <=> _ "#" ;'
    assert findings(rules.format('Boundary "#" ;')) == {}
    assert findings(rules.format(""), "ab%# # ;") == {}


def test_an_edge_by_another_name(explain):
    rules = 'Surface a b p ; Features "$" ; Rule "devoice" b:p <=> _ "$" ;'
    assert 'Boundary "$" ;' in explain(rules, None, "ab", "ap")


@pytest.mark.parametrize("ending", ["; matched ;", "match ;"])
def test_matched_misplaced_or_misspelt(ending):
    with pytest.raises(TwolcError, match=r"help: .*matched"):
        grammar(f'Alphabet a ; Rules "r" X:Y => _ ; where X in (a o) Y in (o a) {ending}')


def test_an_escaped_hash_is_no_edge(explain):
    rules = 'Alphabet a b p %#:0 ; Rules "devoice" b:p <=> _ %#: ;'
    assert "write .#. for an edge" in explain(rules, None, "ab", "ap")


def decomposed(text):
    return unicodedata.normalize("NFD", text)


@pytest.mark.parametrize(
    ("symbols", "word", "code", "advice"),
    [
        ("t\u0301", "kat\u0301a", "split-symbol", "Multichar_Symbols"),
        ("%{A%}:a", "kat{A}", "split-symbol", "Multichar_Symbols"),
        ("é", "kat\u0301a", "foreign-symbol", "rules' alphabet"),
        ("ä", decomposed("kät"), "normal-form", "NFC"),
        (decomposed("ä"), "kät", "normal-form", "NFC"),
        ("\u0301", "kát", "normal-form", "NFD"),
    ],
)
def test_why_the_rules_do_not_know_a_symbol(write, symbols, word, code, advice):
    rules = write("rules.twol", f"Alphabet a k t {symbols} ; Rules")
    lexicon = write("words.lexc", f"LEXICON Root\n{word} # ;")
    said = twolc("build", "-r", rules, "-l", lexicon, "-o", write("out.fst", "")).stderr
    assert said.count("warning") == 1
    assert f"[{code}]" in said
    assert advice in said


@pytest.mark.parametrize(
    ("rule", "advice"),
    [
        ("X:Y <=> _ e ; where X in (a o) Y in (ä ö) ;", "end the where clause with matched"),
        ("X:Y <= _ e ; where X in B and Y in F matched ;", "leave out any `and`"),
        ("a:Y <=> _ X ; where X in (e o) Y in (ä ö) ;", "end the where clause with matched"),
        ("a:Y <=> _ e ; where Y in (ä ö) ;", "a context of its own"),
        ("B:F <=> _ e ;", "variables and where ... matched"),
        ("a:Y <=> _ X ; where X in (e e) Y in (ä ö) matched ;", "a context of its own"),
    ],
)
def test_a_rule_that_conflicts_with_itself(explain, rule, advice):
    rules = f'Alphabet a o ä ö e a:ä a:ö ; Sets B = a o ; F = ä ö ; Rules "umlaut" {rule}'
    assert advice in findings(rules)["conflict"].advice
    assert advice in findings(rules, "ae # ;")["conflict"].advice
    assert advice in explain(rules, None, "ae")
