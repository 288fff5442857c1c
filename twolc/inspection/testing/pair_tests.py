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

_MARKED = re.compile(
    r"""
      ^ [^\S\n]* (?: ; [^\S\n]* )? (?P<mark> !!?[€$] ) (?P<marked> .* )
    | !@ [^\S\n] (?P<apertium> .* )
    """,
    re.MULTILINE | re.VERBOSE,
)
_NEWER_MARK = re.compile(r"\s*!![€$]")
"""An old mark just above one of these is what is left of a test that was rewritten."""
_PLAIN = re.compile(r"^[^\S\n]*([^\s!].*)", re.MULTILINE)
_PAIR = re.compile(r"(?P<lexical>(?:\\.|[^\s:])+|:)(?::(?P<surface>(?:\\.|\S)*))?")
_FIRST_WORD = re.compile(r"^[^\S\n]*([^\s;!]+)", re.MULTILINE)
_GRAMMAR_OPENERS = (
    "Alphabet", "Diacritics", "Rule-variables", "Sets", "Definitions", "Rules",
    "Surface", "Morphophonemes", "Features", "ALPHABET", "COMMENT",
)  # fmt: skip
_DIGIT_ZERO = "\0"
"""Stands for an escaped 0, the digit, while a line is cut into symbols."""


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

    @property
    def span(self) -> Span:
        return self.test.span

    @property
    def title(self) -> str:
        written = " ".join(map(str, self.test.pairs)) or self.span.text
        return f"{self._expected} {written}"

    def as_json(self) -> dict[str, object]:
        return {"pairs": self.test.pairs, "expected": self._expected}

    @property
    def _expected(self) -> str:
        return "accept" if self.test.should_accept else "reject"


def marked_tests(source: Source, alphabet: Alphabet) -> list[PairTest]:
    """The tests in a grammar's comments."""
    spellings = Spellings(alphabet.symbols)
    tests = []
    first_lines: dict[str, Span] = {}
    for match in _MARKED.finditer(source.text):
        mark = match["mark"] or "!@"
        place = _stripped(source.span(*match.span("marked" if match["mark"] else "apertium")))
        accept, is_old_mark = not mark.endswith("$"), not mark.startswith("!!")
        if mark == "!@" or (is_old_mark and _is_line_of_pairs(match["marked"])):
            tests.append(_one_line(_uncommented(place), accept, alphabet))
        elif mark in first_lines:
            tests.append(_two_lines(first_lines.pop(mark), place, accept, spellings, alphabet))
        elif not (is_old_mark and _NEWER_MARK.match(source.text, match.end())):
            first_lines[mark] = place
    for place in first_lines.values():
        tests.append(PairTest(place, (), True, "this test has no second line"))
    return sorted(tests, key=lambda test: test.span.start)


def tests_in_file(source: Source, alphabet: Alphabet, negative: bool = False) -> list[PairTest]:
    """Its marked tests and, unless it is a grammar, its plain lines: to reject if `negative`."""
    tests = marked_tests(source, alphabet)
    if not is_grammar(source):
        for match in _PLAIN.finditer(source.text):
            tests.append(_one_line(_stripped(source.span(*match.span(1))), not negative, alphabet))
    return tests


def has_marks(source: Source) -> bool:
    """Whether `marked_tests` may find any, which can be told without compiling the grammar."""
    return _MARKED.search(source.text) is not None


def is_grammar(source: Source) -> bool:
    first = _FIRST_WORD.search(source.text)
    return first is not None and first[1] in _GRAMMAR_OPENERS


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


def _is_line_of_pairs(text: str) -> bool:
    """Whether what follows !€ is a whole test, and not one of two lines."""
    return text[:1].isspace() and len(text.split()) > 1


def _one_line(place: Span, accept: bool, alphabet: Alphabet) -> PairTest:
    pairs = []
    for match in _PAIR.finditer(place.text):
        if match["surface"] == "":
            return PairTest(place, (), accept, f"{match[0]} has no surface side")
        lexical, surface = match["lexical"], match["surface"] or match["lexical"]
        pairs.append(Pair(_plain_symbol(lexical), _plain_symbol(surface)))
    if not pairs:
        return PairTest(place, (), accept, "this test is empty")
    if word := _word_for_a_symbol(pairs, alphabet):
        problem = f"{word} is not a symbol of the grammar; put a space between pairs"
        return PairTest(place, (), accept, problem)
    return PairTest(place, tuple(filter(any, pairs)), accept)


def _word_for_a_symbol(pairs: list[Pair], alphabet: Alphabet) -> str:
    """A word written without spaces, which as one unknown symbol would escape every rule.

    A tag that the grammar does not know is in order, among symbols that it does know.
    """
    symbols = [symbol for pair in pairs for symbol in pair]
    if any(symbol in alphabet.symbols for symbol in symbols):
        return ""
    return next((symbol for symbol in symbols if len(symbol) > 1), "")


def _plain_symbol(written: str) -> str:
    return NULL if written in ("0", "@0@") else re.sub(r"\\(.)", r"\1", written)


def _two_lines(
    first: Span, second: Span, accept: bool, spellings: Spellings, alphabet: Alphabet
) -> PairTest:
    lexical = _symbols(first.text, spellings, alphabet)
    surface = _symbols(second.text, spellings, alphabet)
    if len(lexical) != len(surface):
        problem = f"the two sides of this test have {len(lexical)} and {len(surface)} symbols"
        lines = aligned([Pair(*sides) for sides in zip_longest(lexical, surface, fillvalue="…")])
        return PairTest(first, (), accept, f"{problem}; write 0 where a side has nothing\n{lines}")
    if not lexical:
        return PairTest(first, (), accept, "this test is empty")
    return PairTest(first, tuple(filter(any, map(Pair, lexical, surface))), accept)


def _symbols(line: str, spellings: Spellings, alphabet: Alphabet) -> list[str]:
    if "0" in alphabet.symbols:
        line = line.replace("%0", _DIGIT_ZERO)
    # In a thesis grammar % may be a symbol like any other; it escapes only in the dialect.
    if "%" not in alphabet.symbols or alphabet.with_lexical([OTHER]):
        line = re.sub("%(.)", r"\1", line)
    meanings = {"0": NULL, _DIGIT_ZERO: "0"}
    return [meanings.get(symbol, symbol) for symbol in spellings.split(line)]


def _uncommented(place: Span) -> Span:
    text = re.split(r"\s+!(?=\s+\S|!)", place.text)[0]
    return place._replace(end=place.start + len(text))


def _stripped(place: Span) -> Span:
    """Without the spaces around it, but for a last one that is escaped."""
    start = place.end - len(place.text.lstrip())
    end = start + len(place.text.strip())
    if end < place.end and place.text.rstrip().endswith(("%", "\\")):
        end += 1
    return Span(place.source, start, end)
