"""Files and streams as people save them."""

import subprocess
import unicodedata
from io import BufferedReader, BytesIO

import pytest
from support import ENVIRONMENT, results, twolc

from twolc import Analyzer, Lexicon, Rules
from twolc.source import read_lines

THESIS = 'Surface a ä t d ;\nFeatures "+" ;\n! vöicing\nRule "väli"\n  t:d <=> ä _ "+" ;\n'
DIALECT = 'Alphabet a ä t t:d %+:0 ;\n! vöicing\nRules\n"väli"\n  t:d <=> ä _ %+: ;\n'
TABLES = """ALPHABET a ä t d +
NULL 0
ANY =
; vöicing
"väli" 1 5
    a ä t + =
    a ä d 0 =
 1: 1 1 1 1 1
END
"""
KIMMO = TABLES.replace("ANY =", "ANY =\nBOUNDARY #").replace('"väli"', 'RULE "väli"')
LEXC = "Multichar_Symbols +N\nLEXICON Root\nät Case ; ! ö\nLEXICON Case\n+N:+a # ;\n"
APPENDIX = (
    'CONTINUATIONS\n(C = Case) END\n; ö\nLEXICON Root\nät C "ä S";\nLEXICON Case\n+a # "N"\nEND\n'
)

SAVED = {
    "byte order mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "UTF-16 big-endian": lambda text: ("\ufeff" + text).encode("utf-16-be"),
    "UTF-16 without a mark": lambda text: text.encode("utf-16-le"),
    "CRLF": lambda text: text.replace("\n", "\r\n").encode(),
    "CR": lambda text: text.replace("\n", "\r").encode(),
    "tabs": lambda text: text.replace(" ", "\t").encode(),
    "no-break spaces": lambda text: text.replace(" ", "\xa0").encode(),
    "blank lines": lambda text: ("\n" + text.replace("\n", "\n \n")).encode(),
    "trailing spaces": lambda text: text.replace("\n", " \t\n").encode(),
    "no final newline": lambda text: text.rstrip().encode(),
    "code page": lambda text: text.encode("cp1252"),
}
saved = pytest.mark.parametrize("save", SAVED.values(), ids=SAVED)
LEGACY = "--encoding", "cp1252"


@saved
@pytest.mark.parametrize(
    "text", [THESIS, DIALECT, TABLES, KIMMO], ids=["thesis", "dialect", "tables", "kimmo"]
)
def test_rules(text, save, write):
    path = write("säännöt 1.txt", save(text))
    assert twolc("generate", *LEGACY, "-r", path, "ät+a").stdout == "ät+a\täda\n\n"


@saved
@pytest.mark.parametrize(
    ("text", "analysis"), [(LEXC, "ät+N"), (APPENDIX, "ät+a\tä S N")], ids=["lexc", "1983"]
)
def test_lexicons_and_words(text, analysis, save, write):
    files = "-r", write("r", THESIS), "-l", write("sanasto ä", save(text))
    output = twolc("analyze", *LEGACY, *files, input=save("äda\nat\n")).stdout
    answers = [block for block in output.split("\n\n") if block != "\t+?"]  # for a blank line
    assert answers == [f"äda\t{analysis}", "at\tat+?", ""]


@saved
def test_pair_tests(save, write):
    tests = write("tests", save("!!€ ät+\n!!€ äd0\n!$ ä t +:0\nä t:d +:0\n"))
    assert twolc("test", *LEGACY, write("r", DIALECT), tests).stdout == "3 passed, 0 failed\n"


def test_a_code_page_is_never_guessed(write):
    message = twolc("compile", write("r", DIALECT.encode("cp1252")), status=1).stderr
    assert message.startswith("r:1:12: error: byte 0xE4 is not UTF-8")
    assert "--encoding" in message
    assert "no text encoding" in twolc("compile", "--encoding", "rot13", "r", status=2).stderr


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "no grammar"),
        (b"HFST\0\x1f\0\0version\x003.3\0\xff", "cut short"),
        (b"\x7fELF\2\1\1\0\0\0\0\xff\0\3", "binary data"),
        (b"\xff\xfea", "not UTF-16"),
    ],
)
def test_what_is_no_grammar(content, message, write):
    assert message in twolc("compile", write("r", content), status=1).stderr


def test_missing_files(write):
    assert (
        twolc("compile", "r", status=1).stderr
        == "r: error: cannot read it: No such file or directory\n"
    )
    assert (
        "no/r: error: cannot write it"
        in twolc("compile", write("r", THESIS), "-o", "no/r", status=1).stderr
    )


def test_bad_lines_are_reported_and_the_rest_go_on(write):
    words = b"a\n\xe4t\n" + b"a" * 200_000 + b"\nx\0y\nta\n"
    done = twolc("generate", "-r", write("r", THESIS), input=words, status=1)
    assert results(done.stdout) == {"a": ["a"], "ta": ["ta"]}
    places = [line.split(": error")[0] for line in done.stderr.split("\n") if "error" in line]
    assert places == ["<stdin>:2", "<stdin>:3", "<stdin>:4"]
    assert "--limit word-length=N" in done.stderr


@pytest.mark.parametrize("codec", ["utf-8-sig", "utf-16"])
def test_a_stream_that_comes_byte_by_byte(codec):
    class Trickle(BytesIO):
        def readinto(self, buffer):
            return super().readinto(memoryview(buffer)[:1])

    stream = BufferedReader(Trickle("ä\r\nöö\rx".encode(codec)))
    assert [line for batch in read_lines(stream, pytest.fail) for line in batch] == ["ä", "öö", "x"]


@pytest.mark.parametrize(("ours", "theirs"), [("NFC", "NFD"), ("NFD", "NFC")])
def test_the_other_normal_form(ours, theirs):
    rules = Rules.parse(unicodedata.normalize(ours, DIALECT))
    word = unicodedata.normalize(theirs, "ät+a")
    assert rules.generate(word) == [unicodedata.normalize(ours, "äda")]
    mismatched = Analyzer(rules, Lexicon.parse(unicodedata.normalize(theirs, LEXC)))
    assert [warning.code for warning in mismatched.warnings] == ["normal-form"]


@pytest.mark.parametrize(
    "locale",
    [
        {"LC_ALL": "C", "PYTHONCOERCECLOCALE": "0", "PYTHONUTF8": "0"},
        {"PYTHONIOENCODING": "latin-1"},
    ],
)
def test_output_is_utf_8_under_any_locale(locale, write):
    command = ["twolc", "generate", "-v", "-r", write("ä.twol", THESIS), "ät+a"]
    done = subprocess.run(command, env=ENVIRONMENT | locale, capture_output=True, check=True)
    assert done.stdout.decode() == "ät+a\täda\n\n"
    assert "väli" in done.stderr.decode()
