"""The associative model of Finnish: the papers' examples, and the two-level grammar's forms."""

import re
from functools import cache
from pathlib import Path

import pytest
from support import ROOT, twolc

from twolc import Analyzer, Guesser, Lexicon, Rules

FINNISH = ROOT / "grammars" / "finnish"
MODEL = FINNISH / "finnish.assoc"
WORDS = {
    "N": "kala alusta alku alunen alus voima käsi takki katu perjantai jumala taivas maa pimeys "
    "syvyys pää",
    "A": "pitkä autio tyhjä",
    "V": "alustaa voida jakaa katua luoda",
    "Adv": "päällä",
    "Adp": "päällä",
}


@cache
def guesser():
    lines = [f"{word} {part}" for part, words in WORDS.items() for word in words.split()]
    return Guesser.parse(MODEL.read_text(encoding="utf-8"), "\n".join(lines))


def lemmas(analyses):
    return list(dict.fromkeys(analysis.split("+")[0] for analysis in analyses))


def test_the_model_has_no_warnings():
    assert guesser().warnings == []


@pytest.mark.parametrize(
    ("word", "analyses"),
    {
        "kalamme": "kala+N+Sg+Nom+PxPl1 kala+N+Sg+Gen+PxPl1 kala+N+Pl+Nom+PxPl1",
        "alusta": "alusta+N+Sg+Nom alku+N+Sg+Ela alunen+N+Sg+Par alus+N+Sg+Par "
        "alustaa+V+Act+Imp+Sg2 alustaa+V+Act+Imp+ConNeg alustaa+V+Act+Ind+Prs+ConNeg",
        "alustan": "alusta+N+Sg+Gen alustaa+V+Act+Ind+Prs+Sg1",
        "voimina": "voima+N+Pl+Ess voida+V+Act+AgPrc+Pl+Ess",
        "käsissämmekö": "käsi+N+Pl+Ine+PxPl1+Ko",
        "takkeinensakohan": "takki+N+Pl+Com+Px3+Ko+Han",
        "jaettaisiinkohan": "jakaa+V+Pass+Cond+Ko+Han",
        "katua": "katu+N+Sg+Par katua+V+Act+InfA",
        "kadun": "katu+N+Sg+Gen katua+V+Act+Ind+Prs+Sg1",
        "katuvimmillaan": "katua+V+Act+PrsPrc+Sup+Pl+Ade+Px3 katuva+A+Sup+Pl+Ade+Px3",
        "katukaamme": "katua+V+Act+Imp+Pl1",
        "katumisessansa": "katua+V+Act+InfMinen+Sg+Ine+Px3 katuminen+N+Sg+Ine+Px3",
        "pitkäperjantai": "pitkä#perjantai+N+Sg+Nom",
        "pitkänäperjantaina": "pitkä#perjantai+N+Sg+Ess",
        "pitkäksiperjantaiksi": "pitkä#perjantai+N+Sg+Tra",
        "pitkänäperjantaiksi": "",
        "takkin": "",
        "kalassä": "",
    }.items(),
)
def test_the_examples_of_the_papers(word, analyses):
    assert sorted(guesser().guess(word)) == sorted(analyses.split())


def test_the_opening_of_genesis():
    text = (
        "Alussa loi Jumala taivaan ja maan Ja maa oli autio ja tyhjä ja pimeys oli syvyyden päällä"
    )
    assert [" ".join(each) for each in guesser().guess_many(text.split(), fold_case=True)] == [
        "alku+N+Sg+Ine", "luoda+V+Act+Ind+Past+Sg3", "jumala+N+Sg+Nom", "taivas+N+Sg+Gen",
        "ja+CConj", "maa+N+Sg+Gen", "ja+CConj", "maa+N+Sg+Nom", "olla+V+Act+Ind+Past+Sg3",
        "autio+A+Sg+Nom", "ja+CConj", "tyhjä+A+Sg+Nom", "ja+CConj", "pimeys+N+Sg+Nom",
        "olla+V+Act+Ind+Past+Sg3", "syvyys+N+Sg+Gen", "päällä+Adv päällä+Adp pää+N+Sg+Ade",
    ]  # fmt: skip


def test_the_empty_word_has_no_analysis():
    assert Guesser.load(MODEL).guess("") == []


def test_made_up_words_need_no_dictionary():
    found = Guesser.load(MODEL).guess_many(["vimpuloissa", "ventukoissa"])
    assert [each[0] for each in found] == ["vimpula+N+Pl+Ine", "ventukka+N+Pl+Ine"]


@pytest.mark.slow
def test_the_model_reads_what_the_two_level_grammar_writes(write):
    twolc("import", "kotus", FINNISH / "sample.tsv", "-o", "roots.lexc", "-d", "sample.dict")
    lexicon = Lexicon.load(FINNISH / "lexicon.lexc", FINNISH / "closed.lexc", "roots.lexc")
    analyser = Analyzer(Rules.load(FINNISH / "rules.twol"), lexicon)
    confirming, alone = Guesser.load(MODEL, "sample.dict"), Guesser.load(MODEL)
    nominal = "Sg+Nom Sg+Gen Sg+Par Sg+Ill Sg+Ess+PxSg1 Pl+Nom Pl+Gen Pl+Par Pl+Ill Pl+Ade+Kin"
    tags = {
        "N": nominal,
        "A": f"{nominal} Cmp+Sg+Gen Sup+Pl+Ela",
        "V": "Act+InfA Act+Ind+Prs+Sg1 Act+Ind+Prs+Sg3 Act+Ind+Past+Sg1 Act+Ind+Past+Pl3 "
        "Act+Cond+Pl2 Act+Pot+Sg3 Act+Imp+Pl2 Act+InfE+Ine Act+PrfPrc+Pl+Nom Pass+Ind+Prs "
        "Pass+PrfPrc+Sg+Gen",
    }
    entries = re.findall(r"\n([a-zäö]+)\t([NAV])/", Path("sample.dict").read_text("utf-8"))
    pairs = [
        (analysis, form)
        for base, part in entries
        for analysis in (f"{base}+{part}+{each}" for each in tags[part].split())
        for form in analyser.generate(analysis)
    ]
    assert len(pairs) > 1500
    found = {(each.replace("#", ""), form) for _, form in pairs for each in confirming.guess(form)}
    assert set(pairs) - found == set()
    guessed = [lemmas([analysis])[0] in lemmas(alone.guess(form)) for analysis, form in pairs]
    assert sum(guessed) > 0.9 * len(guessed)


def test_folding_case_puts_the_written_form_first():
    found = Guesser.load(MODEL).guess("USA:ssa", fold_case=True)
    assert found[0] == "USA+N+Sg+Ine"
    assert "uSA" not in lemmas(found)


@pytest.mark.parametrize(
    "text",
    [
        "katu;N;street, road\n;;\nauto;N/1;\n",
        '"! mine, all"\nkatu,N,"street, road"\nauto\tN/1\n',
        '"katu"\t"N"\t"street"\n"auto"\t"N/1"\t""\n',
    ],
)
def test_a_dictionary_that_a_spreadsheet_saved(text):
    found = Guesser.parse(MODEL.read_text(encoding="utf-8"), text).guess_many(["kadun", "auton"])
    assert found == [["katu+N+Sg+Gen"], ["auto+N+Sg+Gen"]]


def test_choices_that_a_spreadsheet_saved(write):
    choices = write("choices", "po\u0308ydän;pöytä;N;a table\nkadun;katu;N;\n")
    done = twolc("learn", "-m", MODEL, "-d", "words", "--choices", choices, write("text", "pöydän"))
    assert Path("words").read_text("utf-8") == "pöytä\tN\ta table\n"
    assert "so not learnt: kadun [unused-choice]" in done.stderr


@pytest.mark.parametrize(
    "options",
    ["-d words -l ./words text", "-d text text", "-d words --choices - -", "-l c --choices c"],
)
def test_learning_refuses_files_that_conflict(write, options):
    write("text", "kadun katu N")
    twolc("learn", "-m", MODEL, *options.split(), status=2)


def test_words_cannot_follow_a_dictionary_on_standard_input():
    twolc("guess", "-m", MODEL, "-d", "-", input="katu N\n", status=2)
