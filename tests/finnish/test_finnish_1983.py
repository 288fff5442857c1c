"""The Finnish description of the thesis, run on its rules and on its hand-coded tables."""

import csv

import pytest
from support import DATA, ENGLISH, FINNISH_1983, ROOT, results, twolc

RULES, TABLES = FINNISH_1983 / "rules.twol", FINNISH_1983 / "appendix-a.tables"
LEXICON = FINNISH_1983 / "lexicon.lex"

either_grammar = pytest.mark.parametrize("rules", [RULES, TABLES], ids=["rules", "hand tables"])


def rows(name):
    with (DATA / "finnish-1983" / name).open(encoding="utf-8") as lines:
        return list(csv.DictReader(lines, delimiter="\t", quoting=csv.QUOTE_NONE))


def generated(rules, strings):
    return results(twolc("generate", "-r", rules, input="\n".join(strings)).stdout)


def analysed(rules, words):
    done = twolc("analyze", "--strict", "-r", rules, "-l", LEXICON, input="\n".join(words))
    return results(done.stdout)


@pytest.mark.slow
@either_grammar
def test_paradigms_go_both_ways(rules):
    paradigms = rows("paradigms.tsv")
    forms = generated(rules, {row["lexical"] for row in paradigms})
    analyses = analysed(rules, {row["surface"] for row in paradigms})
    assert len(paradigms) == 4961
    for row in paradigms:
        assert row["surface"] in forms[row["lexical"]]
        assert f"{row['lexical']}\t{row['info']}" in analyses[row["surface"]]


@either_grammar
@pytest.mark.parametrize(
    "words",
    [
        pytest.param(
            {
                "katto": "katTo\tRoof S NOM SG",
                "katolla": "katTo$+llA\tRoof S ADE SG",
                "kattoamme": "katTo!+A/mme\tRoof S PTV SG PL1",
                "kato": "kaTo\tFailure of Crops S NOM SG",
                "kadon": "kaTo$+n\tFailure of Crops S GEN SG",
                "katon": "katTo$+n\tRoof S GEN SG",
                "katos": "katos\tShed S NOM SG",
            },
            id="Appendix C",
        ),
        pytest.param(
            {
                "hakatuimmissa": "hakKa$t*$ZTU$+imPA$+issA\tHit V PCP2 PSS SUP INE PL",
                "hevosmies": "hevos#mies\tHorse S NOM SG Man S NOM SG",
                "kalakivellä": "kalÅ#kivE$+llA\tFish S NOM SG Stone S ADE SG",
                "koiranpuvussanikin": (
                    "koira$+n#puKu$+ssA/ni_kin\tDog S GEN SG Dress S INE SG SG1 kin"
                ),
            },
            id="compounds and clitics",
        ),
    ],
)
def test_words_have_just_their_analysis(rules, words):
    assert analysed(rules, words) == {word: [analysis] for word, analysis in words.items()}
    strings = {analysis.split("\t")[0]: [word] for word, analysis in words.items()}
    assert generated(rules, strings) == strings


@either_grammar
def test_forms_that_the_thesis_cites(rules):
    cited = rows("thesis-forms.tsv")
    forms = generated(rules, {row["lexical"] for row in cited})
    for row in cited:
        assert sorted(forms[row["lexical"]]) == row["tables_give"].strip("-").split()
    wrong = [
        row for row in cited if (row["status"] == "ok") != (row["surface"] in forms[row["lexical"]])
    ]
    # Table (7) rejects the first string; the lexicon makes that word from rakkauks2+iin.
    assert [row["lexical"] for row in wrong if "rules accept" not in row["basis"]] == [
        "rakkauksE2+iin"
    ]


def test_pair_tests_of_the_rules_pass():
    assert twolc("test", "--strict", RULES).stdout == "32 passed, 0 failed\n"


@pytest.mark.slow
def test_pyformlang_agrees_on_the_rules():
    assert "pyformlang agrees on" in twolc("compile", "--verify", RULES).stderr


@pytest.mark.parametrize("folder", [ENGLISH, FINNISH_1983], ids=lambda folder: folder.name)
def test_compiled_tables_are_fresh(folder):
    kept = (ROOT / "compiled" / f"{folder.name}.tables").read_text(encoding="utf-8")
    assert twolc("compile", "--strict", folder / "rules.twol").stdout == kept, "run make compiled"
