"""Lexicons that the lexd program compiles."""

import pytest
from support import needs

from twolc import TwolcError
from twolc.formats.lexd import run_lexd
from twolc.runtime.analyser import Analyser
from twolc.source import from_text


def lexd(text, *options, **more):
    return run_lexd(from_text(text, "words.lexd"), options, **more)


@needs("lexd")
@pytest.mark.parametrize("options", [[], ["-c"], ["--flags", "-U"]])
def test_the_analyses_are_above(options):
    analyser = Analyser(lexd("PATTERNS\nNoun\nLEXICON Noun\nkä\\ tε<n>:kä\\ dε", *options))
    assert analyser.analyze("kä dε") == ["kä tε<n>"]


@needs("lexd")
def test_a_mistake_has_its_line():
    with pytest.raises(TwolcError) as raised:
        lexd("PATTERNS\nNoun Case\nLEXICON Noun\na\n")
    assert str(raised.value).startswith(
        "words.lexd:2:1: error: Lexicon or pattern 'Case' is not defined.\n  Noun Case"
    )


@needs("lexd")
def test_warnings_are_passed_on():
    warnings = []
    lexd("PATTERNS\nA\nLEXICON A[x]:[y]\na\n", warn=warnings.extend)
    lexd("LEXICON A\na\n", warn=warnings.extend)
    assert [warning.headline for warning in warnings] == [
        "words.lexd:3:1: warning: One-sided tags are deprecated and will soon be removed [lexd]",
        "words.lexd: warning: no pattern of this lexicon gives a word [lexd]",
    ]


@pytest.mark.parametrize("option", ["-b", "other.lexd", "-a; ls"])
def test_only_options_that_shape_the_transducer_are_taken(option):
    with pytest.raises(TwolcError, match="does not pass"):
        lexd("PATTERNS\n", option)


def test_a_missing_program_comes_with_advice(monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(TwolcError, match="apt install lexd"):
        lexd("PATTERNS\n")
