"""Random rules against a direct reading of section 2.3.8, on all short strings.

The reading shares nothing with the compiler. Each pair is one letter, and each expression is
written twice: in the notation, and as the set of the strings of letters that it matches.
"""

import random
from itertools import product

import pytest
from support import grammar

from twolc.rules.alphabet import Pair
from twolc.rules.verify import verify

HEADER = """
Surface a b ; Features "+" "#" ; Boundary "#" ; Set V = {a, b} ;
Rule "more pairs" a:b, a:0 /<= {} _ ;
"""
PAIRS = {
    "a": ("a", "a"),
    "b": ("b", "b"),
    "x": ("a", "b"),
    "o": ("a", ""),
    "+": ("+", ""),
    "#": ("#", ""),
}
TERMS = {
    "a": "a", "b": "b", "a:b": "x", "a:0": "o", "a:=": "axo", "=:b": "bx", "V": "abx", "=:0": "o+#",
    "a:-a": "xo", '"+"': "+", '"#"': "#", "-b": "axo+#", "=": "abxo+#",
}  # fmt: skip
CENTRES = {"a:b": "x", "a:0": "o", "a:-a": "xo", "a": "a", "a:{}": "", '"+"': "+"}
WORDS = ["".join(word) for length in range(5) for word in product(PAIRS, repeat=length)]


def expression(rng, depth):
    """Its text, and a function from (string, start) to the positions where a match can end."""
    if depth == 0:
        text = rng.choice(list(TERMS))
        return text, lambda s, i: {i + 1} if i < len(s) and s[i] in TERMS[text] else set()
    (a, f), (b, g) = expression(rng, rng.randrange(depth)), expression(rng, rng.randrange(depth))

    def star(s, i):
        return {i}.union(*(star(s, j) for j in f(s, i) if j > i))

    return rng.choice(
        [
            (f"{a} {b}", lambda s, i: {k for j in f(s, i) for k in g(s, j)}),
            (f"[{a} | {b}]", lambda s, i: f(s, i) | g(s, i)),
            (f"[{a} - {b}]", lambda s, i: f(s, i) - g(s, i)),
            (f"({a})", lambda s, i: f(s, i) | {i}),
            (f"[{a}]*", star),
            (
                f"{a} .. {b}",
                lambda s, i: {k for j in f(s, i) for m in range(j, len(s) + 1) for k in g(s, m)},
            ),
        ]
    )


def context(rng):
    sides = [expression(rng, 2) if rng.random() < 0.75 else ("", lambda s, i: {i}) for _ in "lr"]
    (left, ends), (right, begins) = sides
    negated = right and rng.random() < 0.2

    def fits(before, after):
        on_the_left = any(len(before) in ends(before, i) for i in range(len(before) + 1))
        return on_the_left and bool(begins(after, 0)) != bool(negated)

    return f"{left} _ {f'-[{right} ({{}})]' if negated else right} ;", fits


def rule(rng, name):
    centre, arrow = rng.choice(list(CENTRES)), rng.choice(["=>", "<=", "<=>"])
    contexts = [context(rng) for _ in range(rng.randint(1, 2))]
    exceptions = [context(rng) for _ in range(rng.random() < 0.25)]
    body = " ".join(text for text, _ in contexts) + "".join(f" except {t}" for t, _ in exceptions)
    text = f'Rule "{name}" {centre} {arrow} {body}'
    erase = str.maketrans("", "", "".join(f for f in "+#" if f'"{f}"' not in text))

    def holds(word, at):
        before, after = f"#{word[:at]}".translate(erase), f"{word[at + 1 :]}#".translate(erase)
        fitting = [any(fits(before, after) for _, fits in each) for each in (contexts, exceptions)]
        return fitting == [True, False]

    return text, (CENTRES[centre], "+" if "+" in centre else "axo", arrow, holds)


def allowed(word, rules):
    for at, pair in enumerate(word):
        restrictions = [
            holds for centre, _, arrow, holds in rules if ">" in arrow and pair in centre
        ]
        if restrictions and not any(holds(word, at) for holds in restrictions):
            return False
        for centre, same_lexical, arrow, holds in rules:
            if "<" in arrow and pair in same_lexical and pair not in centre and holds(word, at):
                return False
    return True


@pytest.mark.parametrize("seed", range(80))
def test_random_rules(seed):
    rng = random.Random(seed)
    texts, rules = zip(*(rule(rng, name) for name in range(rng.randint(1, 3))), strict=True)
    compiled = grammar(HEADER + "\n".join(texts))
    number = {letter: compiled.alphabet.numbers[Pair(*pair)] for letter, pair in PAIRS.items()}
    for word in WORDS:
        assert compiled.accepts([number[letter] for letter in word]) == allowed(word, rules), (
            word,
            texts,
        )
    if seed < 10:
        assert verify(compiled) == len(compiled.automata)
