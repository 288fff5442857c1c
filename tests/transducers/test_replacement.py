"""Replace rules against a direct reading of their definitions, on all short strings.

The reading knows nothing of tapes or automata. It cuts a word into pieces in every way, and keeps
the cuts that the definitions allow.
"""

import random
from itertools import product
from typing import NamedTuple

import pytest
from relations import compiled, relation

WORDS = ["".join(letters) for length in range(5) for letters in product("abx", repeat=length)]
LONGEST = 6
"""Results longer than this are left out on both sides."""


class Rule(NamedTuple):
    """Sets of strings; in a context, # is an end of the word."""

    matches: tuple[str, ...]
    results: tuple[str, ...]
    contexts: tuple[tuple[str, str], ...]
    sign: str


class Piece(NamedTuple):
    """`rule` is None for a letter that is copied."""

    read: str
    written: str
    rule: Rule | None


def cuts(word, rules, may_be_empty=True):
    """An empty match never stands next to another."""
    if not word:
        yield []
    first = [Piece(word[0], word[0], None)] if word else []
    for rule in rules:
        for match, result in product(rule.matches, rule.results):
            if word.startswith(match) and (match or may_be_empty):
                first.append(Piece(match, result, rule))
    for piece in first:
        for rest in cuts(word[len(piece.read) :], rules, may_be_empty=bool(piece.read)):
            yield [piece, *rest]


def has_context(rule, before, after):
    left = "#" + "".join(p.written if rule.sign in ("//", "\\/") else p.read for p in before)
    right = "".join(p.written if rule.sign in ("\\\\", "\\/") else p.read for p in after) + "#"
    return any(left.endswith(a) and right.startswith(b) for a, b in rule.contexts)


def is_allowed(cut, rules, is_obligatory):
    for at, piece in enumerate(cut):
        if piece.rule and not has_context(piece.rule, cut[:at], cut[at + 1 :]):
            return False
    for start, end in product(range(len(cut) + 1), repeat=2):
        stretch = cut[start:end]
        if not is_obligatory or start > end or any(piece.rule for piece in stretch):
            continue
        if start == end and any(not piece.read for piece in cut[max(start - 1, 0) : end + 1]):
            continue
        text = "".join(piece.read for piece in stretch)
        if any(text in r.matches and has_context(r, cut[:start], cut[end:]) for r in rules):
            return False
    return True


def by_definition(word, rules, is_obligatory):
    allowed = (cut for cut in cuts(word, rules) if is_allowed(cut, rules, is_obligatory))
    return {"".join(piece.written for piece in cut) for cut in allowed}


def by_scanning(word, rules, pick, at=0):
    """From the left, take the longest or the shortest match at the first place that has one."""
    if at == len(word):
        return {""}
    found = [
        (match, rule)
        for rule in rules
        for match in rule.matches
        if word.startswith(match, at)
        and has_context(
            rule, [Piece(word[:at], "", None)], [Piece(word[at + len(match) :], "", None)]
        )
    ]
    if not found:
        return {word[at] + rest for rest in by_scanning(word, rules, pick, at + 1)}
    length = pick(len(match) for match, _ in found)
    results = {each for match, rule in found if len(match) == length for each in rule.results}
    return {each + rest for each in results for rest in by_scanning(word, rules, pick, at + length)}


def mirrored(rule):
    contexts = tuple((right[::-1], left[::-1]) for left, right in rule.contexts)
    backwards = [tuple(text[::-1] for text in each) for each in (rule.matches, rule.results)]
    return Rule(*backwards, contexts, rule.sign)


def random_rules(rng, is_directed):
    matches = ["a", "b", "ab", "aa", "ba", "aba"] + ([] if is_directed else [""])
    lefts, rights = ["", "", "a", "b", "#", "#a", "ab"], ["", "", "a", "b", "#", "b#", "ba"]
    return [
        Rule(
            tuple(rng.sample(matches, rng.randint(1, 3))),
            tuple(rng.sample(["", "a", "b", "ab"], rng.randint(1, 2))),
            tuple((rng.choice(lefts), rng.choice(rights)) for _ in range(rng.randint(1, 2))),
            "||" if is_directed else rng.choice(["||", "//", "\\\\", "\\/"]),
        )
        for _ in range(rng.randint(1, 2))
    ]


def written(rules, arrow):
    def spelt(text):
        return " ".join(".#." if letter == "#" else letter for letter in text)

    def one_of(texts):
        return " | ".join(f"[{spelt(text)}]" for text in texts)

    def rule(each):
        sides = [one_of(each.matches), one_of(each.results)]
        if "<" in arrow:
            sides.reverse()
        contexts = " , ".join(f"{spelt(left)} _ {spelt(right)}" for left, right in each.contexts)
        return f"{sides[0]} {arrow} {sides[1]} {each.sign} {contexts}"

    return " ,, ".join(map(rule, rules))


def results_of(expression):
    found = {word: set() for word in WORDS}
    for upper, lower in relation(compiled(f"?^<5 .o. [{expression}]"), LONGEST, "abx"):
        found[upper].add(lower)
    return found


def short(results):
    return {result for result in results if len(result) <= LONGEST}


@pytest.mark.parametrize("arrow", ["->", "(->)", "<-", "(<-)"])
@pytest.mark.parametrize("seed", range(8))
def test_undirected(arrow, seed):
    rules = random_rules(random.Random(f"{arrow} {seed}"), is_directed=False)
    expression = f"[{written(rules, arrow)}].i" if "<" in arrow else written(rules, arrow)
    for word, results in results_of(expression).items():
        if len(word) < 4:  # the cuts of longer words run into the millions
            assert results == short(by_definition(word, rules, "(" not in arrow)), (
                expression,
                word,
            )


@pytest.mark.parametrize(("arrow", "pick"), [("@->", max), ("@>", min), ("->@", max), (">@", min)])
@pytest.mark.parametrize("seed", range(10))
def test_directed(arrow, pick, seed):
    rules = random_rules(random.Random(f"{arrow} {seed}"), is_directed=True)
    expression = written(rules, arrow)
    for word, results in results_of(expression).items():
        if arrow.endswith("@"):
            backwards = by_scanning(word[::-1], list(map(mirrored, rules)), pick)
            expected = {result[::-1] for result in backwards}
        else:
            expected = by_scanning(word, rules, pick)
        assert results == short(expected), (expression, word)


@pytest.mark.parametrize(
    ("expression", "word", "results"),
    [
        ("a+ @-> b ... b", "xaax", {"xbaabx"}),
        ("a -> ... b", "aa", {"abab"}),
        ("[..] -> b", "ax", {"babxb"}),
        ("0 -> b", "ax", {"babxb"}),
        ("a <-> b", "ax", {"bx"}),
        ("a <-> b", "b", set()),
        ("a -> b , b -> a", "abx", {"bax"}),
        ("a -> b || ? _", "aa", {"ab"}),
        ("a -> b , x (->) b", "ax", {"bx", "bb"}),
        ("a => b _ , _ .#.", "baxa", {"baxa"}),
        ("a => b _ , _ .#.", "axa", set()),
    ],
)
def test_examples(expression, word, results):
    assert results_of(expression)[word] == results
