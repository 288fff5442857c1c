"""The Finnish grammar, with the roots of its sample list."""

import re

import pytest
from support import DATA, ROOT, twolc

from twolc import Analyzer
from twolc.finnish.kotus.inflection import NOMINAL, plural_of
from twolc.finnish.kotus.words import read_words
from twolc.source import read_source

pytestmark = pytest.mark.slow

FINNISH = ROOT / "grammars" / "finnish"
RULES = FINNISH / "rules.twol"
WORDS = read_words(read_source(FINNISH / "sample.tsv"))


def paradigms():
    for line in (DATA / "finnish-forms.txt").read_text(encoding="utf-8").splitlines():
        first, *rest = line.split() or "!"
        if first == "=":
            tags = rest
        elif first != "!":
            forms = [[] if each == "-" else each.split("/") for each in rest]
            yield pytest.param(first, dict(zip(tags, forms, strict=True)), id=first)


@pytest.fixture(scope="module")
def lexicons(tmp_path_factory):
    roots = tmp_path_factory.mktemp("finnish") / "roots.lexc"
    twolc("import", "kotus", "--strict", FINNISH / "sample.tsv", "-o", roots)
    return ["-l", FINNISH / "lexicon.lexc", "-l", FINNISH / "closed.lexc", "-l", roots]


@pytest.fixture(scope="module")
def finnish(lexicons):
    built = lexicons[-1].with_name("finnish.fst")
    twolc("build", "--strict", "-r", RULES, *lexicons, "-o", built)
    return Analyzer.load(built)


def test_the_pair_tests_pass():
    assert "!!€" in RULES.read_text(encoding="utf-8")
    twolc("test", RULES)


def test_check_finds_nothing(lexicons):
    twolc("check", "--strict", RULES)
    twolc("check", "--strict", RULES, *lexicons)


@pytest.mark.parametrize(("lemma", "forms"), list(paradigms()))
def test_forms(finnish, lemma, forms):
    assert {tags: sorted(finnish.generate(f"{lemma}+{tags}")) for tags in forms} == forms


@pytest.mark.parametrize(
    ("word", "analysis"),
    [
        ("tietokone", "tietokone+N+Sg+Nom"),
        ("konetieto", "kone#tieto+N+Sg+Nom"),
        ("hevosmiehellä", "hevos#mies+N+Sg+Ade"),
        ("pojankielinen", "pojan#kielinen+A+Sg+Nom"),
        ("lastenlaukku", "lasten#laukku+N+Sg+Nom"),
        ("kauppa-auto", "kauppa-auto+N+Sg+Nom"),
        ("Oulu-kirjassa", "Oulu-kirja+N+Sg+Ine"),
        ("20-vuotiaana", "20-vuotias+A+Sg+Ess"),
        ("-kirjan", "-kirja+N+Sg+Gen"),
        ("kivi-", "kivi+N+Sg+Nom+Hyph"),
        ("ylilukea", "yli#lukea+V+Act+InfA"),
        ("hakkaamisen", "hakkaaminen+N+Sg+Gen"),
        ("tekijöitä", "tekijä+N+Pl+Par"),
        ("viejiä", "viejä+N+Pl+Par"),
        ("otus", "otus+N+Sg+Nom"),
        ("ajattelu", "ajattelu+N+Sg+Nom"),
        ("tupakoinnin", "tupakointi+N+Sg+Gen"),
        ("korkeus", "korkeus+N+Sg+Nom"),
        ("onnettomuus", "onnettomuus+N+Sg+Nom"),
        ("kädettömän", "kädetön+A+Sg+Gen"),
        ("lämpimästi", "lämpimästi+Adv"),
        ("helpommin", "helposti+Adv+Cmp"),
        ("oululaisia", "oululainen+A+Pl+Par"),
        ("bloggaan", "blogata+V+Act+Ind+Prs+Sg1"),
        ("takkeinensakohan", "takki+N+Pl+Com+Px3+Ko+Han"),
        ("taloaan", "talo+N+Sg+Par+Px3"),
        ("eteensä", "eteen+Adp+Px3"),
        ("mielelläni", "mielellään+Adv+PxSg1"),
        ("nytkin", "nyt+Adv+Kin"),
        ("emmekä", "ei+V+Neg+Act+Pl1+Ka"),
        ("etteivät", "että+SConj+Neg+Act+Pl3"),
        ("lienee", "olla+V+Act+Pot+Sg3"),
        ("5:ssä", "5+Num+Sg+Ine"),
        ("100:aan", "100+Num+Sg+Ill"),
        ("3:nnen", "3+A+Ord+Sg+Gen"),
        ("%:n", "%+N+Sg+Gen"),
        ("%:lla", "%+N+Sg+Ade"),
        ("%:a", "%+N+Sg+Par"),
        ("km:llä", "km+N+Abbr+Sg+Ade"),
        ("Uudellamaalla", "Uusimaa+N+Prop+Sg+Ade"),
        ("mulla", "minä+Pron+Sg+Ade+Coll"),
        ("jommallekummalle", "jompikumpi+Pron+Sg+All"),
    ],
)
def test_likeliest_analysis(finnish, word, analysis):
    assert finnish.analyze(word)[0] == analysis


NOT_FINNISH = """kieleä hevosea pahoimman käyy hakeessa kivten katonni kattonen talossä maantiella
    talompi isompimpi isosti- talosti hyvempi kalaaan taloonen taloksini talokse housu minunni
    kauppaauto kauppa-talo kahdenkymmentä kaksikymmentäkolmesataa kahdentoistani
    kielinen aian poian olee ollee"""


@pytest.mark.parametrize("word", NOT_FINNISH.split())
def test_what_is_not_finnish(finnish, word):
    assert finnish.analyze(word) == []


def test_the_sample_has_every_open_class():
    used = {each.number for word in WORDS for each in word.inflections}
    assert {*range(1, 50), *range(52, 79)} - used == {45, 46}  # numerals


def test_the_importer_and_the_grammar_agree_on_plurals(finnish):
    for word in WORDS:
        for each in word.inflections:
            if each.number in NOMINAL and word.text.isalpha() and not word.agrees:
                plural = plural_of(word.singular or word.text, each)
                forms = finnish.generate(f"{word.text}+{word.parts_of_speech[0]}+Pl+Nom")
                assert plural in forms or ":" in forms[0]


def test_every_tag_is_documented():
    declared = (FINNISH / "lexicon.lexc").read_text(encoding="utf-8").split("Definitions")[0]
    table = (ROOT / "docs" / "finnish.md").read_text(encoding="utf-8")
    assert set(re.findall(r"\+\w+", declared)) == set(re.findall(r"`(\+\w+)`", table))


def test_the_parts_of_a_listed_compound_agree(finnish):
    assert finnish.analyze("nuorelleparille") == ["nuoripari+N+Sg+All"]
    assert finnish.analyze("nuorellepariin") == finnish.analyze("nuorellevuodelle") == []
