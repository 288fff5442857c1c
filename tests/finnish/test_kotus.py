"""Reading and converting the Kotus word list."""

import csv
import io
import unicodedata

import pytest
from support import twolc

from twolc.finnish.kotus.inflection import Inflection
from twolc.finnish.kotus.words import read_words
from twolc.finnish.names import name_entries, read_names
from twolc.source import from_text

HEADER = "Hakusana\tHomonymia\tSanaluokka\tTaivutustiedot\n"


def listed(*entries):
    """Each entry is a word, perhaps with a colon and its classes, and is taken for a noun."""
    parts = (entry.partition(":") for entry in entries)
    return HEADER + "".join(f"{word}\t\tsubstantiivi\t{classes}\n" for word, _, classes in parts)


def last_word(*entries):
    return read_words(from_text(listed(*entries)))[-1]


def test_rare_classes_and_optional_gradation_are_alternatives():
    found = last_word("seipi:7*E, (5*(E))").inflections
    assert found == (Inflection(7, "E"), Inflection(5, "E"), Inflection(5))


@pytest.mark.parametrize(
    ("entries", "last_part", "number"),
    [
        (["ala:9", "sala:10", "rakennus:39", "rakennusala"], "ala", 9),
        (["lasi:5", "aurinkolasit"], "lasit", 5),
        (["‑kielinen:38", "monikielinen"], "kielinen", 38),
        (["viini:5", "marja:9", "marjaviini:5"], "viini", 5),
        (["viini:5", "marja:9", "marjaviini:5", "kotimarjaviini"], "viini", 5),
        (["toimi:25", "toimenpide:48*F"], "pide", 48),
        (["risti:5", "kita:9*F", "kitaristi:5"], "kitaristi", 5),
    ],
)
def test_last_parts(entries, last_part, number):
    word = last_word(*entries)
    assert (word.text[word.last_part :], word.inflections[0].number) == (last_part, number)


@pytest.mark.parametrize(
    ("entry", "singular"),
    [("urut:1*D", "urku"), ("rattaat:41*C", "ratas"), ("olut:43", ""), ("internet:5", "")],
)
def test_words_listed_in_the_plural(entry, singular):
    assert last_word(entry).singular == singular


def test_entries_have_morphophonemes_and_continuations(write):
    lexc = twolc("import", "kotus", write("list", listed("ranta:9*J", "top 10:5"))).stdout
    assert "\nranta+N:ran{T}{Å} N1 ;\n" in lexc
    assert "\nrannan:rannan Joint " in lexc
    assert "\ntop% 1%0+N:top% 1%0 N5C ;\n" in lexc


@pytest.mark.parametrize(
    ("entry", "warning"),
    [
        ("talo:38", "talo does not fit class 38 [kotus-shape]"),
        ("talo:1*C", "talo does not fit class 1*C [kotus-shape]"),
        ("talo:52", "talo does not fit class 52 [kotus-shape]"),
        ("talo:200", "talo does not fit class 200 [kotus-shape]"),
        ("talo", "talo has no class, and ends in no word that has one [kotus-no-class]"),
        ("mitalli:100", "the list has mitalli as a misspelling [kotus-misspelt]"),
        ("C++:18", "C++ has a sign that the rules reserve [kotus-sign]"),
    ],
)
def test_what_is_left_out_is_reported(write, entry, warning):
    done = twolc("import", "kotus", write("list", listed("kala:9", entry)))
    assert f"list:3:1: warning: {warning}" in done.stderr
    assert "1 word converted, 1 not" in done.stderr
    assert entry.split(":")[0] not in done.stdout


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("talo,,substantiivi,1\n", "list: error: this is not the Kotus word list"),
        (listed("talo:1*Z"), "list:2:1: error: 1*Z is not a class"),
        (HEADER + "talo substantiivi 1\n", "list:2:1: error: a line has a word and the"),
    ],
)
def test_a_faulty_list_writes_nothing(write, tmp_path, content, message):
    assert message in twolc("import", "kotus", write("list", content), "-o", "out", status=1).stderr
    assert not (tmp_path / "out").exists()


def test_a_long_list_keeps_rare_short_words_out_of_compounds(write):
    compounds = [f"{number}-työ" for number in range(1, 15_001)]
    lexc = twolc("import", "kotus", write("list", listed("työ:19", "vyö:19", *compounds))).stdout
    last_parts = lexc.split("LEXICON Nominals")[1].split("LEXICON")[0]
    assert "\ntyö+N:" in last_parts
    assert "\nvyö+N:" not in last_parts
    assert "\nvyö+N:" in lexc


ROWS = [
    ["Hakusana", "Homonymia", "Sanaluokka", "Taivutustiedot"],
    ["pöytä", "", "substantiivi", "10*F"],
    ["kylmä", "", "adjektiivi, substantiivi", "10"],
    ["sanoa", "", "verbi", "52"],
    ["ruokapöytä", "", "substantiivi", ""],
]


def saved(rows, delimiter="\t", **style):
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter, **style).writerows(rows)
    return text.getvalue()


@pytest.mark.parametrize(
    "content",
    [
        saved(ROWS, ";"),
        saved(ROWS, ","),
        saved(ROWS, quoting=csv.QUOTE_ALL),
        unicodedata.normalize("NFD", saved(ROWS)),
        saved(row[::-1] for row in ROWS),
        saved(["x", *row, "y"] for row in ROWS),
        saved([["Omat sanat"], [], *ROWS, ["", "", "", ""], ROWS[0]], ";"),
        saved([word, number, f" {part.upper()} ", c.lower()] for word, number, part, c in ROWS),
        "\n".join("\t".join(row).rstrip() for row in ROWS),
    ],
)
def test_a_list_that_a_spreadsheet_saved(content):
    words = read_words(from_text(content))
    assert [(w.text, w.parts_of_speech, str(*w.inflections)) for w in words] == [
        ("pöytä", ("N",), "10*F"),
        ("kylmä", ("A", "N"), "10"),
        ("sanoa", ("V",), "52"),
        ("ruokapöytä", ("N",), "10*F"),
    ]


def test_an_unknown_part_of_speech_is_not_taken_for_another(write, tmp_path):
    done = twolc("import", "kotus", write("list", HEADER + "kiva\t\tadj.\t9\n"), "-d", "words")
    assert "list:2:1: warning: adj. is not a part of speech" in done.stderr
    assert "kiva" not in done.stdout + (tmp_path / "words").read_text("utf-8")


@pytest.mark.parametrize("options", ["-o out -d ./out", "-d -", "-o out -d list"])
def test_outputs_that_would_overwrite_each_other_are_refused(write, tmp_path, options):
    twolc("import", "kotus", write("list", listed("talo:1")), *options.split(), status=2)
    assert not (tmp_path / "out").exists()


@pytest.mark.parametrize(
    "content",
    ["Puutti\t5*C\n", "Puutti;5*c\n", "My list\n\nNote;Class;NAME\nchecked;5*C;Puutti\n"],
)
def test_a_list_of_names_that_a_spreadsheet_saved(content):
    entries = name_entries(read_names(from_text(content)))
    assert entries.words == ["Puutti+N+Prop:Puut{T}i N5 ;"]
