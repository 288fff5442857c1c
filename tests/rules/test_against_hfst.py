"""twolc beside HFST. Set TWOLC_CORPUS to a folder of folders with a rules.twol to add those."""

import os
import re
from pathlib import Path

import pytest
from peer import differences, hfst
from random_dialect import random_grammar
from random_lexicon import RULES, WORDS, random_lexicon
from support import needs, results, twolc

pytestmark = [needs("hfst-twolc"), pytest.mark.slow]

QUICK = 10_000
"""Grammars of fewer bytes take hfst-twolc a few seconds at most."""
CORPUS = [
    path
    for path in sorted(Path(os.environ.get("TWOLC_CORPUS", "")).resolve().glob("*/rules.twol"))
    if os.environ.get("TWOLC_CORPUS") and path.stat().st_size < QUICK
]


def looked_up(command, words):
    output = hfst(command, "\n".join([*words, ""]).encode()).stdout.decode()
    found = {word: set() for word in words}
    for word, *fields in (line.split("\t") for line in output.split("\n") if line):
        if not any(field.endswith("+?") for field in fields):
            found[word].add(re.sub(r"@[PNRDCU]\.[^@]*@", "", fields[0]))
    return found


@pytest.mark.parametrize("seed", range(120))
def test_random_grammars(seed, write):
    text, flags = random_grammar(seed)
    write("r.twol", text)
    twolc("compile", *flags, "r.twol", "-o", "ours.hfst")
    theirs = hfst(f"hfst-twolc -q {' '.join(flags)} -i r.twol -o theirs.hfst", check=False)
    if b"Unknown pair: D" in theirs.stderr:
        pytest.skip("hfst-twolc crashes on this use of a diacritic")
    assert theirs.returncode == 0, theirs.stderr
    assert differences("ours.hfst", "theirs.hfst") == {}, text


def test_the_comparison_can_fail(write):
    twolc("compile", write("r.twol", RULES.replace("a _ %+:", "c _ %+:")), "-o", "ours.hfst")
    hfst("hfst-twolc -q -o theirs.hfst", RULES.encode())
    assert list(differences("ours.hfst", "theirs.hfst")) == ["loss"]


@pytest.mark.parametrize("path", CORPUS, ids=lambda path: path.parent.name)
def test_corpus(path, write):
    flags = path.with_name("flags").read_text().split() if path.with_name("flags").exists() else []
    plain_spaces = re.sub(rb"(?<!%)\xc2\xa0", b" ", path.read_bytes())
    hfst(f"hfst-twolc -q {' '.join(flags)} -o theirs.hfst", plain_spaces)
    twolc("compile", *flags, path, "-o", "ours.hfst")
    assert differences("ours.hfst", "theirs.hfst") == {}


@pytest.mark.parametrize("form", ["openfst-tropical", "foma"])
def test_hfst_tools_take_our_rules(form, write):
    twolc("compile", "-f", form, write("r.twol", RULES), "-o", "r.hfst")
    write("l.lexc", "Multichar_Symbols {A}\nLEXICON Root\nab+{A} # ;\nb+bq # ;\n")
    hfst(f"hfst-lexc -q -f {form} l.lexc -o l.hfst")
    expected = [b"ab+{A}:aa", b"b+bq:bcbq"]
    forwards = "hfst-compose-intersect -q -1 l.hfst -2 r.hfst"
    backwards = "hfst-reverse l.hfst | hfst-compose-intersect -q -2 mirror | hfst-reverse"
    hfst("hfst-reverse r.hfst > mirror")
    for command in forwards, backwards:
        assert sorted(set(hfst(f"{command} | hfst-fst2strings -c 1").stdout.split())) == expected
    hfst("hfst-pair-test -i r.hfst", b"a b:0 +:0 q\n")
    hfst("hfst-pair-test -N -i r.hfst", b"a b +:0\n")
    hfst("hfst-split -p part r.hfst")
    assert len(list(Path().glob("part*"))) == 3


def test_att_text_and_names(write):
    write("r.twol", RULES + '"list" a | c => _ ; "z" X => _ ; where X in (%0) ;')
    twolc("compile", "r.twol", "-o", "ours.hfst")
    twolc("compile", "r.twol", "-o", "ours.att")
    assert (
        hfst("hfst-fst2txt ours.hfst").stdout == hfst("hfst-txt2fst ours.att | hfst-fst2txt").stdout
    )
    assert (
        hfst("hfst-name -p ours.hfst").stderr == hfst("hfst-twolc -q r.twol | hfst-name -p").stderr
    )


@pytest.mark.parametrize("seed", range(25))
def test_random_lexicons(seed, write):
    write("r.twol", RULES)
    write("l.lexc", random_lexicon(seed))
    hfst("""hfst-lexc -q l.lexc -o l.hfst && hfst-twolc -q r.twol -o r.hfst &&
        hfst-compose-intersect -q -1 l.hfst -2 r.hfst | hfst-invert | hfst-fst2fst -w -o theirs""")
    expected = looked_up("hfst-optimized-lookup theirs", WORDS)
    for name in "a.fst", "a.hfst", "a.att":
        twolc("build", "-r", "r.twol", "-l", "l.lexc", "-o", name)
    ours = results(twolc("analyze", "-a", "a.fst", input="\n".join(WORDS)).stdout)
    assert {word: set(found) for word, found in ours.items()} == expected
    hfst("hfst-fst2fst -w -i a.hfst -o binary && hfst-txt2fst a.att | hfst-fst2fst -w -o text")
    assert looked_up("hfst-optimized-lookup binary", WORDS) == expected
    assert looked_up("hfst-optimized-lookup text", WORDS) == expected


@needs("lt-comp")
def test_lttoolbox_takes_our_analyser(write):
    write("l.lexc", "Multichar_Symbols <n> {A}\nLEXICON Root\nab<n>:ab+{A} # ;\n")
    twolc("build", "-r", write("r.twol", RULES), "-l", "l.lexc", "-o", "a.att")
    assert (
        hfst("lt-comp lr a.att a.bin >&2 && lt-proc a.bin", b"aa\n").stdout.strip() == b"^aa/ab<n>$"
    )
