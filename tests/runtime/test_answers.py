"""What the look-up commands make of lines, capitals, running text, weights and paradigms."""

import json
import os
import signal
import subprocess
import threading

import pytest
from support import ENVIRONMENT, needs, results, twolc

from twolc import Analyzer, Lexicon, Result, Rules, TwolcError, limited
from twolc.runtime.analyser import lower_cases
from twolc.runtime.locks import fork_safe_lock

WEIGHTED = """Multichar_Symbols +N +V +Pl +Px1 +Px2 +Q @P.F.x@
LEXICON Root
@P.F.x@kä+N:@P.F.x@kä Number "weight: 2.5" ;
kä+V:kä # "weight: -1" ;
kä+V:kä # "weight: 7" ;
LEXICON Number
Owner ;
+Pl:t Owner "weight: 0.25" ;
LEXICON Owner
Clitic ; +Px1:ni Clitic ; +Px2:si Clitic ;
LEXICON Clitic
# ; +Q:kö # ;
"""


def analyzer(lexc):
    return Analyzer([], Lexicon.parse(lexc))


@pytest.fixture
def analyze(write):
    def run(entries, *options, input=None, status=0):
        lexicon = write("l.lexc", f"LEXICON Root\n{entries}")
        return twolc("analyze", "-l", lexicon, *options, input=input, status=status)

    return run


def test_every_line_gets_an_answer(analyze):
    done = analyze("a # ;", input="a\n\n \na")
    assert done.stdout == "a\ta\n\n\t+?\n\n\t+?\n\na\ta\n\n"
    records = analyze("a # ;", "--json", input="\na\n").stdout.splitlines()
    assert [json.loads(record)["results"] for record in records] == [[], ["a"]]


def test_a_refused_line_keeps_its_place(analyze):
    lines, limit = b"a\n\xe4\naaaa\na\n", ("--limit", "word-length=3")
    assert analyze("a # ;", *limit, input=lines, status=1).stdout == "a\ta\n\n\n\na\ta\n\n"
    records = analyze("a # ;", *limit, "--json", input=lines, status=1).stdout.splitlines()
    assert ["refused" in json.loads(record) for record in records] == [False, True, True, False]


@pytest.mark.parametrize("options", [[], ["--fold-case"]])
def test_a_line_is_tried_as_written_and_then_trimmed(analyze, options):
    entries = "S:%  # ; N:%\xa0 # ; b:a%  # ; a # ;"
    done = analyze(entries, *options, input=" \n\xa0\na \n a\n\u3000a\t\n x \n")
    assert done.stdout == " \tS\n\n\xa0\tN\n\na \tb\n\na\ta\n\na\ta\n\nx\tx+?\n\n"


def test_a_stream_has_the_answers_of_the_arguments(analyze):
    entries = "< [a | é:ä | ᚠ | 𐌰:𐌱 | a:b]* > # ;"
    words = [f"{a}{b}{c}" for a in "abäᚠ𐌱" for b in "abäᚠ𐌱é" for c in ("", "b", "a\u0308")] * 2
    streamed = analyze(entries, input="\n".join(words)).stdout
    assert streamed == analyze(entries, *words).stdout
    assert "𐌱ä\t𐌰é\n" in streamed


@pytest.mark.slow
def test_a_long_list_and_then_long_text(analyze):
    """Remembering pauses during the list, and starts afresh when its memory is full."""
    words = [
        *map(str, range(6_000)),
        *["7", "x"] * 60_000,
        *(f"{n // 2:0300}" for n in range(30_000)),
    ]
    done = analyze("< [%0|1|2|3|4|5|6|7|8|9]+ > # ;", input="\n".join(words))
    assert done.stdout == "".join(f"{w}\t{w}{'+?' if w == 'x' else ''}\n\n" for w in words)


def test_each_line_is_answered_before_the_next_is_read(write):
    command = ["twolc", "analyze", "-l", write("l.lexc", "LEXICON Root\na # ;")]
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen(command, env=ENVIRONMENT, bufsize=0, **pipes) as process:
        for line, answer in (b"\n", b"\t+?\n\n"), (b"a\n", b"a\ta\n\n"):
            process.stdin.write(line)
            assert process.stdout.read(100) == answer


@pytest.mark.parametrize(
    ("word", "forms"),
    [
        ("Talo", ["talo"]),
        ("OULU", ["oulu", "Oulu"]),
        ("USA:ssa", ["usa:ssa", "Usa:ssa"]),
        ("Keski-Suomi", ["keski-Suomi", "keski-suomi", "Keski-suomi"]),
        ("IPhone", ["iPhone", "iphone", "Iphone"]),
        ("İki", ["iki"]),
        ("I\u0307ki", ["iki"]),
        ("ISO", ["iso", "Iso"]),
        ("ΩΣ", ["ως", "Ως"]),
        ("", []),
    ],
)
def test_lower_cases(word, forms):
    assert lower_cases(word) == forms


def test_folding_finds_turkish_words_and_puts_the_written_form_first():
    words = "iki", "kapı", "ırmak", "İzmir", "Aydın", "pH", "Ali", "ali", "ALİ"
    turkish = analyzer("LEXICON Root\n" + "".join(f"{word} # ;\n" for word in words))
    found = turkish.analyze_many(["İki", "KAPI", "Irmak", "İZMİR", "AYDIN", "PH"], fold_case=True)
    assert found == [[word] for word in words[:6]]
    assert turkish.analyze("ALİ", fold_case=True) == ["ALİ", "ali", "Ali"]


def test_running_text_keeps_what_the_lexicon_has(analyze):
    entries = "at # ; at- # ; -it # ; po' # ; mi\u200cra # ; an\u200d # ;"
    text = "at- ja (-it), ot- at-- 'at' po' mi\u200cra ki\u200cra an\u200d."
    words = [line.split("\t")[0] for line in analyze(entries, "--text", text).stdout.split("\n\n")]
    assert " ".join(words) == "at- ja -it ot at at po' mi\u200cra ki\u200cra an\u200d "
    assert list(results(analyze("mi # ;", "--text", "mi\u200cra").stdout)) == ["mi", "ra"]


def test_weights_are_a_third_column(write):
    files = "-l", write("l.lexc", WEIGHTED), "--weights"
    assert twolc("analyze", *files, input="kä\nx\n").stdout == (
        "kä\tkä+V\t-1.000000\nkä\tkä+N\t2.500000\n\nx\tx+?\tinf\n\n"
    )
    assert json.loads(twolc("generate", *files, "--json", "kä+N+Pl").stdout) == {
        "input": "kä+N+Pl", "results": ["kät"], "weights": [2.75]
    }  # fmt: skip
    assert twolc("paradigm", *files, "kä+V").stdout == "kä+V\tkä+V\tkä\t-1.000000\n\n"
    assert "no weight" in twolc("analyze", *files, "--guess", "m", "x", status=2).stderr


@needs("hfst-lookup")
def test_weights_are_printed_as_by_hfst_lookup(write):
    lexicon, words = write("l.lexc", WEIGHTED), "kät\nkätnikö\n\nx\n"
    subprocess.run(["hfst-lexc", "-q", lexicon, "-o", "g.hfst"], check=True)
    script = "hfst-invert g.hfst -o a.hfst < /dev/null && hfst-lookup -q a.hfst"
    theirs = subprocess.check_output(script, shell=True, input=words.encode()).decode()
    assert twolc("analyze", "-l", lexicon, "--weights", input=words).stdout == theirs


def test_lookup_gives_weights_and_symbols():
    lazy = analyzer(WEIGHTED)
    assert lazy.lookup("Kä", fold_case=True) == [
        Result("kä+V", -1.0, ("k", "ä", "+V")),
        Result("kä+N", 2.5, ("k", "ä", "+N")),
    ]
    assert lazy.lookup("kä+N+Pl", generate=True) == [Result("kät", 2.75, ("k", "ä", "t"))]
    assert analyzer("LEXICON Root\n< ? > # ;").lookup("ö") == [Result("ö", 0.0, ("ö",))]
    old = analyzer('CONTINUATIONS (E = #) END\nLEXICON Root\nab E "Ab S"\nEND')
    assert old.lookup("ab") == [Result("ab\tAb S", 0.0, ("a", "b", "Ab", "S"))]
    with pytest.raises(ValueError, match="fold_case"):
        lazy.lookup("kä", generate=True, fold_case=True)


@pytest.mark.filterwarnings("ignore::twolc.TruncatedWarning")
def test_the_slow_search_minds_negative_weights():
    lexc = """LEXICON Root\nx:0 Root "weight: 1" ;\na A "weight: 5" ;\na # "weight: 0.5" ;
LEXICON A\n# "weight: -7" ;"""
    with limited(results=2):
        assert [each[:2] for each in analyzer(lexc).lookup("a")] == [("a", -2), ("xa", -1)]
        assert len(analyzer('LEXICON Root\nx:0 Root "weight: -1" ;\na # ;').analyze("a")) == 2


def test_a_paradigm_leaves_out_tags_before_the_limit(write):
    plain = [("kä+N", "kä"), ("kä+N+Pl", "kät")]
    with limited(results=2):
        assert analyzer(WEIGHTED).paradigm("kä+N", without=["+Px*", "+Q"]) == plain
    lexicon = write("l.lexc", WEIGHTED)
    for options in ["-x", "+Px1,+Px2", "-x", "+Q"], ["--without", "+Px* +Q"]:
        done = twolc("paradigm", "-l", lexicon, *options, "kä+N")
        assert results(done.stdout) == {"kä+N": list(map("\t".join, plain))}
    with pytest.raises(TwolcError, match=r"no tag Px1(.|\n)*did you mean \+Px1"):
        analyzer(WEIGHTED).paradigm("kä", without=["Px1"])


@pytest.mark.parametrize(
    ("symbols", "endings", "warns"),
    [
        ("", "+Pl:i # ;", True),
        ("+Sg", "+Sg:0 # ; +Pl:i # ;", True),
        ("%<n%>", "%<n%>:0 # ; %<n%>+e:i # ;", False),
    ],
)
def test_a_paradigm_points_to_undeclared_tags(write, symbols, endings, warns):
    lexc = f"Multichar_Symbols xx {symbols}\nLEXICON Root\nan N ;\nLEXICON N\n{endings}"
    done = twolc("paradigm", "-l", write("l.lexc", lexc), "an")
    assert ("Multichar_Symbols" in done.stderr) == warns


@pytest.mark.skipif(not hasattr(os, "fork"), reason="there is no fork here")
@pytest.mark.filterwarnings("ignore::DeprecationWarning")
def test_a_fork_waits_for_the_thread_that_is_analysing():
    rules = Rules.parse("Alphabet a a:b ; Rules")
    lock, is_held, done = rules._generator._analyser._lock, threading.Event(), []

    def work():
        with lock:
            is_held.set()
            threading.Event().wait(0.1)
            done.append(True)

    thread = threading.Thread(target=work)
    thread.start()
    is_held.wait()
    if not (child := os.fork()):
        signal.signal(signal.SIGALRM, signal.SIG_DFL)
        signal.alarm(20)
        os._exit(0 if done and rules.generate("a") == ["a", "b"] and fork_safe_lock() else 1)
    thread.join()
    assert os.waitpid(child, 0)[1] == 0
