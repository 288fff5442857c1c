"""`twolc learn`."""

import signal
from pathlib import Path

import pexpect
import pytest
from support import ENGLISH, ENVIRONMENT, ROOT, results, twolc

from twolc import Analyzer, Lexicon, Rules

FINNISH = ROOT / "grammars" / "finnish"
MODEL = FINNISH / "finnish.assoc"
SMALL = """
Final [Suffix] ;
Endings [Suffix]  0 +Sg after [Alone] cost 2 ;   s +Pl after [BeforeS] ;
Category N [Alone BeforeS] samples +Pl ;
Category A [Alone] cost 1 ;
Entries [N] Root "$base+N:$base Number" ;
Paradigm cat 0 cost 1 ;   0 [Alone BeforeS] ;
Paradigm spy y ;   y [Alone] ;   ie [BeforeS] ;
"""


@pytest.fixture
def learn(write):
    write("m", SMALL)
    write("text", "Cats, flies and flies; 2 flies! A fly and cats.")
    write("d", "and A\na A\n")
    return lambda *arguments, **options: twolc("learn", "-m", "m", *arguments, **options).stderr


def text_of(name):
    return Path(name).read_text(encoding="utf-8")


def at_a_terminal(write):
    write("text", "Paholaisen kala, paholaisen vimpulat.")
    write("d", "kala N fish\n")
    arguments = ["learn", "-m", str(MODEL), "-d", "d", "text"]
    child = pexpect.spawn("twolc", arguments, env=ENVIRONMENT, encoding="utf-8", timeout=120)
    child.expect(r"paholaisen \(2 times\)\s+1  paholainen +N A +paholaisen, paholaista, paholaisia")
    child.expect("\n> ")
    child.sendline("1 N devil")
    child.expect(r"vimpulat \(1 time\).*\n> ")
    return child


def test_a_word_is_learnt_at_a_real_prompt(write):
    def guess():
        return results(twolc("guess", "-m", MODEL, "-d", "d", "paholaistako").stdout)

    write("d", "kala N fish\n")
    assert guess() == {"paholaistako": []}
    child = at_a_terminal(write)
    child.sendline("q")
    child.expect("learnt 1 word")
    child.expect(pexpect.EOF)
    assert child.wait() == 0
    assert guess() == {"paholaistako": ["paholainen+N+Sg+Par+Ko"]}


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGKILL])
def test_an_interruption_loses_nothing(write, number):
    child = at_a_terminal(write)
    child.kill(number)
    assert "Traceback" not in child.read()
    child.close()
    assert text_of("d") == "kala N fish\npaholainen\tN/38\tdevil\n"
    assert sorted(path.name for path in Path().iterdir()) == ["d", "text"]


def test_words_come_commonest_first_and_are_not_asked_again(learn):
    told = learn("-d", "d", "text", input="1\ncat N a pet\n")
    assert [line for line in told.split("\n") if "time" in line] == [
        "flies (3 times)",
        "cats (2 times)",
    ]
    assert "  1  fly    N    flies\n  2  flie   N    flies\n  3  flies  N A  fliess\n" in told
    assert text_of("d") == "and A\na A\nfly\tN/spy\ncat\tN\ta pet\n"
    assert "0 unknown words" in learn("-d", "d", "text")


def test_a_bad_answer_is_asked_for_again(learn):
    told = learn("-d", "d", "text", input=b"7\nfli\n1 Q\n1 A\n\xff\n\n1\n")
    for message in (
        "there is no choice 7; the last is 3",
        "flies is not a form of fli\n  help: did you mean flie?",
        "no part of speech called 'Q'",
        "flies is not a form of fly A/spy",
        "byte 0xFF is not UTF-8",
    ):
        assert message in told
    assert text_of("d") == "and A\na A\ncat\tN/cat\n"


def test_choices_from_a_file(learn, write):
    write("choices", "! mine\nflies 1\n\nCats cat N a pet\ndogs dog\n")
    assert "learnt 2 words" in learn("-d", "d", "--choices", "choices", "text")
    assert text_of("d") == "and A\na A\nfly\tN/spy\ncat\tN\ta pet\n"
    learn("-d", "d", "--choices", "choices")
    assert text_of("d") == "and A\na A\nfly\tN/spy\ncat\tN\ta pet\ndog\tN\n"


def test_a_mistake_among_the_choices_saves_none(learn, write):
    told = learn("-d", "d", "--choices", write("c", "flies 1\ncats\ndogs cat N\n"), status=1)
    assert "c:2:1: error: nothing is chosen for cats" in told
    assert "c:3:6: error: by this model, dogs is not a form of cat N" in told
    assert text_of("d") == "and A\na A\n"


@pytest.mark.parametrize(
    ("before", "after"),
    [
        (b"a A", b"a A\nfly\tN\n"),
        (b"\xef\xbb\xbfa A\r\n", b"\xef\xbb\xbfa A\r\nfly\tN\r\n"),
        ("ä A\n".encode("utf-16"), "ä A\nfly\tN\n".encode()),
        ("ä A\n".encode("cp1252"), "ä A\nfly\tN\n".encode()),
    ],
)
def test_a_file_stays_readable_whatever_it_was_written_with(learn, write, before, after):
    learn("-d", write("d", before), "--choices", write("c", "flies fly"), "--encoding", "cp1252")
    assert Path("d").read_bytes() == after


@pytest.mark.parametrize("arguments", ["text", "-d d", "-d d -", "-d - text"])
def test_a_wrong_call_exits_2(learn, arguments):
    learn(*arguments.split(), status=2)


def test_an_entry_from_a_template_works_in_the_lexicon(learn, write):
    write("l", "Multichar_Symbols +N +Pl\nLEXICON Root\ncat+N:cat Number ;\n"
               "LEXICON Number\n+Pl:+s # ;\n0 # ;\n")  # fmt: skip
    rules = ENGLISH / "rules.twol"
    twolc("build", "-r", rules, "-l", "l", "-o", "a.fst")
    assert "cats (" not in learn("-a", "a.fst", "-l", "l", "text", input="1\n")
    assert Analyzer(Rules.load(rules), Lexicon.load("l")).analyze("flies") == ["fly+N+Pl"]


def test_what_a_lexicon_could_not_take_is_refused(learn, write):
    told = learn("-l", "l", "--choices", write("c", "red red A"), status=1)
    assert "A words cannot go in a lexicon" in told
    told = learn("-l", write("l", "LEXICON Root\n# ;\nEND\n"), "text", status=1)
    assert "l:3:1: error: nothing after END is read" in told
    assert "a lexicon opens with" in learn("-l", write("l", "Alphabet a ;"), "text", status=1)


@pytest.mark.slow
def test_finnish_entries_work_in_the_two_level_grammar(write):
    wanted = {
        "paholaisen paholainen N": ("paholaisia", "paholainen+N+Pl+Par"),
        "ventukoissa 1": ("ventukkaan", "ventukka+N+Sg+Ill"),
        "tweetin tweetti N": ("tweettejä", "tweetti+N+Pl+Par"),
        "zumppasin zumpata V": ("zumpannut", "zumpata+V+Act+PrfPrc+Sg+Nom"),
        "vinkeän vinkeä A": ("vinkeämpi", "vinkeä+A+Cmp+Sg+Nom"),
        "Vimpelissä Vimpeli N": ("Vimpelin", "Vimpeli+N+Sg+Gen"),
        "golfia golf N": ("golfissa", "golf+N+Sg+Ine"),
        "lökärit lökärit N": ("lökäreissä", "lökärit+N+Pl+Ine"),
        "tosi tosi Adv": ("tosikin", "tosi+Adv+Kin"),
    }
    twolc("learn", "-m", MODEL, "-l", "mine.lexc", "--choices", write("c", "\n".join(wanted)))
    twolc("import", "kotus", FINNISH / "sample.tsv", "-o", "roots.lexc")
    files = FINNISH / "lexicon.lexc", FINNISH / "closed.lexc", "roots.lexc", "mine.lexc"
    analyser = Analyzer(Rules.load(FINNISH / "rules.twol"), Lexicon.load(*files))
    assert analyser.warnings == []
    assert [pair for pair in wanted.values() if pair[1] not in analyser.analyze(pair[0])] == []
