"""Generated lexc files that vary in layout, read by twolc and by hfst-lexc."""

import random
import subprocess

import pytest
from support import needs

from twolc.diagnostics import Source, TwolcError
from twolc.lexicon.model import DIGIT_ZERO, END
from twolc.lexicon.reading import read_lexicon

NAMES = ["N", "END", "Definitions", "a=b", "N%:x", "N% x", "0", "Lexicon2", "@N"]
SIDES = ["a", "ab", "END", "Definitions", "NOFLAGS", "%0", "0", "a% b", "%;%!", "%<%>", "%%", "#"]
GLOSSES = ["", "a; b!", "50%", "weight: 2", "weight:1.5, rare", "(weight: +3)", "< a > # ;"]
EXPRESSIONS = {
    "a b": "ab",
    "a %-": "a-",
    "%>": ">",
    "%@": "@",
    '">" "!"': ">!",
    "{ab}\n%;": "ab;",
    "a^>1 & a^<3": "aa",
    "V": "x",
}
"""Each with its one string."""

SLIPS = ["\n", " ", ";", ":", "<", '"', "\nEND\n", " END ", "\nLEXICON N\n", " Definitions "]


def random_files(rng):
    """The texts of one file or two."""

    def gap():
        return rng.choice([" ", " ", "\t", "  ", "\n", ' ! a "comment" ;\n', "!\n "])

    def maybe(text):
        return rng.choice(["", text])

    def form():
        upper, lower = rng.choices(SIDES, k=2)
        expression = f"<{maybe(' ')}{rng.choice(list(EXPRESSIONS))}{maybe(' ')}>"
        if upper == "END":
            upper = "ENDS"
        pair = f"{maybe(upper)}{maybe(gap())}:{maybe(gap())}{maybe(lower.replace('END', 'x'))}"
        return rng.choice(["", upper + gap(), pair + gap(), expression + maybe(gap())])

    def entry(following):
        text, name = form(), rng.choice([END, *following])
        gloss = f'"{rng.choice(GLOSSES)}"{maybe(gap())}'
        if text.startswith("<"):  # hfst-lexc mixes up the weights of such entries
            gloss = gloss.replace("weight", "height")
        if name == "END":  # and stops at an indented END
            text += "\n"
        return f"{text}{name}{maybe(' ')}{maybe(gloss)};{maybe(gap())}"

    def sublexicon(index):
        keyword = rng.choice(["LEXICON", "\nLEXICON", "\n  Lexicon"])
        entries = "".join(entry(names[index + 1 :]) for _ in range(rng.randint(1, 4)))
        return f"{keyword} {names[index]}{gap()}{entries}"

    names = ["Root", *rng.sample(NAMES, 2)]
    header = maybe(f"{rng.choice(['NOFLAGS', 'NoFlags'])} Root ;\n")
    header += f"{rng.choice(['Multichar_Symbols', 'MULTICHAR_SYMBOLS'])} +N{maybe(' END')}{gap()}\n"
    header += rng.choice(["Definitions", "DEFINITIONS", "Declarations", "DECLARATIONS"])
    header += f"\nV{maybe(' ')}= x{maybe(' ')};{gap()}"
    first, second, third = map(sublexicon, range(len(names)))
    end = maybe(f"\nEND {maybe('! a comment')}\nnot read # ;\n")
    if rng.random() < 0.3:
        return [header + second + first + end, third]
    return [header + first + second + third + end]


def our_words(lexicon, name):
    """Each (upper, lower, weight) that goes from a sublexicon to the end of the word."""
    if name == END:
        yield "", "", 0
        return
    for entry in lexicon.sublexicons[name].entries if name in lexicon.sublexicons else ():
        upper, lower = (side.replace("0", "").replace(DIGIT_ZERO, "0") for side in entry[:2])
        if entry.pattern:
            body = entry.span.text.removeprefix("<").lstrip()
            upper = lower = next(v for k, v in EXPRESSIONS.items() if body.startswith(k))
        for uppers, lowers, weight in our_words(lexicon, entry.continuations[0]):
            yield upper + uppers, lower + lowers, entry.weight + weight


def their_words(texts, folder):
    """None if hfst-lexc refuses the files."""
    paths = [folder / f"{number}.lexc" for number in range(len(texts))]
    for path, text in zip(paths, texts, strict=True):
        path.write_text(text, encoding="utf-8")
    compiled = subprocess.run(["hfst-lexc", "-q", *paths], capture_output=True, timeout=60)
    if compiled.returncode:
        return None
    command = ["hfst-fst2strings", "--print-weights", "--cycles=0"]
    listing = subprocess.check_output(command, input=compiled.stdout, timeout=60)
    words = []
    for line in listing.decode().splitlines():
        pair, weight = line.rsplit("\t", 1)
        upper, colon, lower = pair.partition(":")
        words.append((upper, lower if colon else upper, float(weight)))
    return words


def lightest(words):
    return {(upper, lower): weight for upper, lower, weight in sorted(words, reverse=True)}


def read(texts):
    return read_lexicon([Source(str(number), text) for number, text in enumerate(texts)])


@needs("hfst-lexc")
@pytest.mark.parametrize("seed", range(20))
def test_the_same_words_with_the_same_weights(seed, tmp_path):
    texts = random_files(random.Random(seed))
    lexicon = read(texts)
    assert lightest(our_words(lexicon, lexicon.root)) == lightest(their_words(texts, tmp_path))
    assert lexicon.warnings == []


@needs("hfst-lexc")
@pytest.mark.parametrize("seed", range(20))
def test_a_slip_that_hfst_lexc_refuses_is_not_passed_in_silence(seed, tmp_path):
    rng = random.Random(seed)
    text = "\n".join(random_files(rng))
    while their_words([text], tmp_path) is not None:
        at = rng.choice([index for index, character in enumerate(text) if character in " \n;"])
        text = text[:at] + rng.choice(SLIPS) + text[at:]
    try:
        lexicon = read([text])
    except TwolcError:
        return
    is_left_to_check = any(not each.entries for each in lexicon.sublexicons.values())
    assert lexicon.warnings or is_left_to_check, text
