"""Form tests: analyses with their forms, tried on the transducers that a project ships.

A case such as `spy+N+Pl: spies` makes one test of generation, and a test of analysis for each form.
"""

import shlex
import unicodedata
from collections.abc import Callable, Iterable, Sequence
from enum import StrEnum
from functools import cache
from typing import NamedTuple

from twolc import parallel
from twolc.diagnostics import Diagnostic, Span, TwolcError, counted, listed, printable
from twolc.runtime.analyser import Analyser, Cut


class Direction(StrEnum):
    GENERATION = "generation"
    ANALYSIS = "analysis"


BOTH_WAYS = (Direction.GENERATION, Direction.ANALYSIS)
ONE_WAY = {"gen": (Direction.GENERATION,), "ana": (Direction.ANALYSIS,)}
"""By the ending that marks the name of a file or of a heading."""
FORBIDDEN = "~"
_HIDDEN = ("Zs", "Cf")
"""Unicode's categories of spaces and of invisible signs."""
_ENOUGH_TO_SHARE_OUT = 2_000
"""With so many tests, it pays to give each direction a core of its own."""


class FormTest(NamedTuple):
    """`given` is looked up, and must give all of `expected` and none of `forbidden`."""

    span: Span
    direction: Direction
    given: str
    expected: tuple[str, ...]
    forbidden: tuple[str, ...] = ()
    is_exact: bool = False
    """Whether a result that is not expected fails the test."""
    flavour: str = ""
    """The variety of transducer that the test names, such as gt-desc."""
    advice: str = ""
    """What the reader of the file has to say, should the test fail."""

    @property
    def wanted(self) -> list[str]:
        """What is expected and what is forbidden, as a YAML file writes them."""
        return [*self.expected, *(FORBIDDEN + each for each in self.forbidden)]


class FormOutcome(NamedTuple):
    """`failure` is None if the test passed."""

    test: FormTest
    got: list[str]
    failure: Diagnostic | None

    @property
    def span(self) -> Span:
        return self.test.span

    @property
    def title(self) -> str:
        return f"{self.test.direction} {self.test.given}: {', '.join(self.test.wanted)}"

    def as_json(self) -> dict[str, object]:
        return {
            "kind": self.test.direction,
            "input": self.test.given,
            "expected": self.test.expected,
            "forbidden": self.test.forbidden,
            "got": self.got,
        }


class Malformed(NamedTuple):
    """What stands where a case should. It is its own outcome: a failure."""

    span: Span
    message: str
    advice: str = ""

    @property
    def failure(self) -> Diagnostic:
        return Diagnostic("error", "test", self.message, self.span, self.advice)

    @property
    def title(self) -> str:
        return f"malformed {self.span.line_text.strip()}"

    def as_json(self) -> dict[str, object]:
        return {"kind": "malformed"}


class Subject(NamedTuple):
    """What form tests are tried on."""

    transducer: Callable[[Direction, str], Analyser]
    """The transducer for a direction and a flavour. Only those that a test needs are asked for."""
    explain_options: Sequence[str] | None = ()
    """What `twolc explain` must be given to speak of these transducers. None if it cannot."""


class Case(NamedTuple):
    """An analysis, with forms that it must have and forms that it must not."""

    span: Span
    analysis: str
    forms: tuple[str, ...]
    forbidden: tuple[str, ...] = ()
    flavour: str = ""

    def generation_test(self, is_exact: bool = True, advice: str = "") -> FormTest:
        """A case that only forbids says nothing of what else may come out."""
        only_forbids = bool(self.forbidden) and not self.forms
        return FormTest(
            self.span,
            Direction.GENERATION,
            self.analysis,
            expected=self.forms,
            forbidden=self.forbidden,
            is_exact=is_exact and not only_forbids,
            flavour=self.flavour,
            advice=advice,
        )

    def analysis_tests(self) -> list[FormTest]:
        span, direction, analyses = self.span, Direction.ANALYSIS, (self.analysis,)
        return [
            *(FormTest(span, direction, f, analyses, flavour=self.flavour) for f in self.forms),
            *(
                FormTest(span, direction, f, (), analyses, flavour=self.flavour)
                for f in self.forbidden
            ),
        ]


class _LookUp(NamedTuple):
    analyser: Analyser
    direction: Direction


_Answers = dict[str, list[str] | TwolcError]
"""The results of each word, or else the refusal to look it up."""


def run_form_tests(
    subject: Subject, tests: Sequence[FormTest | Malformed]
) -> list[FormOutcome | Malformed]:
    """The outcomes, in the order of the tests."""
    transducer = cache(subject.transducer)

    def look_up_of(test: FormTest) -> _LookUp:
        return _LookUp(transducer(test.direction, test.flavour), test.direction)

    words: dict[_LookUp, list[str]] = {}
    for test in tests:
        if isinstance(test, FormTest):
            words.setdefault(look_up_of(test), []).append(test.given)

    def job(look_up: _LookUp) -> _Answers:
        return _looked_up(look_up.analyser, look_up.direction, words[look_up])

    in_order = sorted(words, key=lambda look_up: look_up.direction is Direction.GENERATION)
    if len(tests) < _ENOUGH_TO_SHARE_OUT:
        found = list(map(job, in_order))
    else:
        found = parallel.results_of(job, in_order)  # Analysis, which takes longest, is first.
    answers = dict(zip(in_order, found, strict=True))
    return [
        _outcome(test, answers[look_up_of(test)][test.given], subject)
        if isinstance(test, FormTest)
        else test
        for test in tests
    ]


def _looked_up(analyser: Analyser, direction: Direction, words: Iterable[str]) -> _Answers:
    distinct = list(dict.fromkeys(words))
    find: Callable[[str], list[str]]
    if direction is Direction.GENERATION:
        find, plain = analyser.generate, analyser.generate_plain(distinct)
    else:
        find, plain = analyser.analyze, analyser.analyze_plain(distinct)
    answers: _Answers = {}
    for word, found in zip(distinct, plain, strict=True):
        try:
            answers[word] = find(word) if found is None else found
        except TwolcError as refusal:
            answers[word] = refusal
    return answers


def _outcome(test: FormTest, got: list[str] | TwolcError, subject: Subject) -> FormOutcome:
    if isinstance(got, TwolcError):
        return FormOutcome(test, [], got.diagnostics[0]._replace(place=test.span))
    missing = [each for each in test.expected if each not in got]
    unwanted = [
        each
        for each in got
        if each in test.forbidden or (test.is_exact and each not in test.expected)
    ]
    if isinstance(got, Cut) and not unwanted and (missing or test.forbidden or test.is_exact):
        message = f"{test.given} has more than {counted(len(got), 'result')}, too many to judge"
        advice = "raise the limit with --limit results=N"
        return FormOutcome(test, got, Diagnostic("error", "test", message, test.span, advice))
    if not missing and not unwanted:
        return FormOutcome(test, got, None)
    return FormOutcome(test, got, _failure(test, got, missing, unwanted, subject))


def _failure(
    test: FormTest, got: list[str], missing: list[str], unwanted: list[str], subject: Subject
) -> Diagnostic:
    at_fault = (missing or unwanted)[0]
    if test.direction is Direction.GENERATION:
        analysis, form = test.given, at_fault
        verb = "does not generate" if missing else "should not generate"
    else:
        analysis, form = at_fault, test.given
        verb = "is not analysed as" if missing else "should not be analysed as"
    lines = [
        f"expected  {', '.join(test.wanted) or '(nothing)'}",
        f"got       {listed(got) or '(nothing)'}",
    ]
    if _composed(missing) & _composed(got):
        lines.append("note: these look alike, but an accent is a separate character in one of them")
    for sign in _hidden_signs([test.given, *missing], got):
        name = unicodedata.name(sign).lower()
        lines.append(f"note: the test has U+{ord(sign):04X} ({name}), which is hard to see")
    if test.advice:
        lines.append(f"note: {test.advice}")
    advice = ""
    if subject.explain_options is not None:
        end_of_options = ["--"] if analysis.startswith("-") or form.startswith("-") else []
        words = [*subject.explain_options, *end_of_options, analysis, form]
        advice = f"twolc explain {' '.join(map(_quoted, words))}"
    message = printable(f"{test.given} {verb} {listed(missing or unwanted)}")
    detail = "\n".join(f"  {printable(line)}" for line in lines)
    return Diagnostic("error", "test", message, test.span, advice, detail=detail)


def _hidden_signs(written: Iterable[str], got: Iterable[str]) -> list[str]:
    """Odd spaces and invisible characters that a test has, and its results do not."""
    signs = set("".join(written)) - set("".join(got))
    return sorted(sign for sign in signs if unicodedata.category(sign) in _HIDDEN and sign != " ")


def _composed(texts: Iterable[str]) -> set[str]:
    return {unicodedata.normalize("NFC", text) for text in texts}


def _quoted(word: str) -> str:
    """For a shell. `shlex.quote` would quote every word with a letter beyond ASCII."""
    if word and all(character.isalnum() or character in "+-./_" for character in word):
        return word
    return shlex.quote(word)
