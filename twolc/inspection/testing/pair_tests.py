"""Pair tests: words with their alignment, which the rules should accept or reject.

!!€ lexical      two lines aligned by position; !!$ for one to reject
!!€ surface
!€ p a:e r s     one line of pairs; !$ for one to reject; Apertium writes !@
p a:e r s        the same, in a file of tests
"""

import re
from collections.abc import Iterator
from itertools import zip_longest
from typing import NamedTuple

from twolc.automata.splitter import Spellings
from twolc.diagnostics import Diagnostic, Source, Span
from twolc.inspection.verdicts.alignment import aligned
from twolc.inspection.verdicts.objections import Judge, Objection
from twolc.rules.alphabet import Alphabet, Pair
from twolc.transducers.symbols import NULL, OTHER

_MARKED = re.compile(r"^[^\S\n]*(?:;[^\S\n]*)?(!!?)([€$])(.*)|!(@)[^\S\n](.*)", re.MULTILINE)
_NEWER_MARK = re.compile(r"\s*!![€$]")
"""An old mark just above one of these is what is left of a test that was rewritten."""
_PLAIN = re.compile(r"^[^\S\n]*([^\s!].*)", re.MULTILINE)
_PAIR = re.compile(r"((?:\\.|[^\s:])+|:)(?::((?:\\.|\S)*))?")


class PairTest(NamedTuple):
    """`problem` says what is wrong with a test that is malformed."""

    span: Span
    pairs: tuple[Pair, ...]
    should_accept: bool
    problem: str = ""


class Outcome(NamedTuple):
    """`numbers` is None if a pair is not feasible. `failure` is None if the test passed."""

    test: PairTest
    numbers: list[int] | None
    objections: list[Objection]
    failure: Diagnostic | None


def marked_tests(source: Source, alphabet: Alphabet) -> list[PairTest]:
    """The tests in a grammar's comments."""
    spellings = Spellings(alphabet.symbols)
    tests = []
    waiting: dict[str, Span] = {}
    for match in _MARKED.finditer(source.text):
        place = _stripped(source.span(*match.span(5 if match[4] else 3)))
        sign, accept = f"{match[1]}{match[2]}", match[2] != "$"
        spaced = match[1] == "!" and match[3][:1].isspace() and len(place.text.split()) > 1
        if match[4] or spaced:
            tests.append(
                _one_line(place._replace(end=place.start + len(_uncommented(place))), accept)
            )
        elif sign in waiting:
            tests.append(_two_lines(waiting.pop(sign), place, accept, spellings, alphabet))
        elif match[1] == "!!" or not _NEWER_MARK.match(source.text, match.end()):
            waiting[sign] = place
    tests += [
        PairTest(place, (), True, "this test has no second line") for place in waiting.values()
    ]
    return sorted(tests, key=lambda test: test.span.start)


def tests_in_file(source: Source, alphabet: Alphabet, negative: bool = False) -> list[PairTest]:
    """Its marked tests and, unless it is a grammar, its plain lines: to reject if `negative`."""
    plain = [_stripped(source.span(*match.span(1))) for match in _PLAIN.finditer(source.text)]
    if plain and plain[0].text.split()[0] in ("Alphabet", "Surface"):
        plain = []
    return marked_tests(source, alphabet) + [_one_line(place, not negative) for place in plain]


def run_tests(judge: Judge, tests: list[PairTest]) -> Iterator[Outcome]:
    for test in tests:
        found = [judge.grammar.alphabet.number_of(pair) for pair in test.pairs]
        numbers = None if None in found else [n for n in found if n is not None]
        objections = [] if numbers is None or test.problem else judge.objections(numbers)
        related: list[tuple[Span, str]] = []
        if test.problem:
            message = test.problem
        elif test.should_accept == (numbers is not None and not objections):
            message = ""
        elif not test.should_accept:
            message = f"this should be rejected, but every rule accepts it\n{aligned(test.pairs)}"
        elif numbers is None:
            at = found.index(None)
            message = f"{test.pairs[at]} is not a feasible pair\n{aligned(test.pairs, [at])}"
        else:
            positions = [objection.start for objection in objections]
            message = f"this should be accepted, but is rejected\n{aligned(test.pairs, positions)}"
            related = [
                (span, f'at pair {each.start + 1}, "{name}" {judge.reason(each, numbers)}')
                for each in objections
                for name, span in each.rules
                if span
            ]
        headline, _, detail = message.partition("\n")
        failure = Diagnostic("error", "test", headline, test.span, "", tuple(related), detail)
        yield Outcome(test, numbers, objections, failure if message else None)


def _one_line(place: Span, accept: bool) -> PairTest:
    for match in _PAIR.finditer(place.text):
        if match[2] == "":
            return PairTest(place, (), accept, f"{match[0]} has no surface side")
    pairs = [
        Pair(_plain_symbol(match[1]), _plain_symbol(match[2] or match[1]))
        for match in _PAIR.finditer(place.text)
    ]
    return PairTest(place, tuple(pair for pair in pairs if any(pair)), accept)


def _plain_symbol(written: str) -> str:
    return NULL if written in ("0", "@0@") else re.sub(r"\\(.)", r"\1", written)


def _two_lines(
    first: Span, second: Span, accept: bool, spellings: Spellings, alphabet: Alphabet
) -> PairTest:
    escapes = "%" not in alphabet.symbols or bool(alphabet.with_lexical([OTHER]))

    def symbols(place: Span) -> list[str]:
        # In a thesis grammar % may be a symbol like any other; it escapes only in the dialect.
        text = place.text.replace("%0", "\0") if "0" in alphabet.symbols else place.text
        text = re.sub("%(.)", r"\1", text) if escapes else text
        return [{"0": NULL, "\0": "0"}.get(symbol, symbol) for symbol in spellings.split(text)]

    lexical, surface = symbols(first), symbols(second)
    if len(lexical) != len(surface):
        problem = f"the two sides of this test have {len(lexical)} and {len(surface)} symbols"
        lines = aligned([Pair(*sides) for sides in zip_longest(lexical, surface, fillvalue="…")])
        return PairTest(first, (), accept, f"{problem}; write 0 where a side has nothing\n{lines}")
    return PairTest(first, tuple(filter(any, map(Pair, lexical, surface))), accept)


def _uncommented(place: Span) -> str:
    return re.split(r"\s+!(?=\s+\S|!)", place.text)[0]


def _stripped(place: Span) -> Span:
    text = place.text
    start = place.end - len(text.lstrip())
    escaped_space = text.rstrip().endswith(("%", "\\")) and text != text.rstrip()
    return Span(place.source, start, start + len(text.strip()) + escaped_space)
