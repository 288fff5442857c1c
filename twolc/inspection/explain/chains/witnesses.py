"""What a project's other form tests say of an entry.

A repair of an entry is tried on them: the right one mends those that fail, and breaks none. With no
repair to try, an entry that a passing test goes through is hardly the one at fault, and one that
only failing tests go through, and all of them, is a suspect. Only the tests that share the lemma
or the tags of the analysis in question are heard.
"""

import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import cache, cached_property
from typing import NamedTuple, TypeVar

from twolc.diagnostics import Source, Span, TwolcError
from twolc.inspection.explain.chains.languages import Language, as_shown, spelling, without_tags
from twolc.inspection.explain.chains.repairs import Repair, repaired
from twolc.inspection.explain.chains.routes import Leg, Start, Walk
from twolc.inspection.explain.chains.stages import Side, Stage
from twolc.inspection.testing.form_tests import Direction, FormTest
from twolc.runtime.analyser import Analyser

_T = TypeVar("_T")
_LEMMA = re.compile(r"(?:\w+/[^+]*\+)*(?P<lemma>.[^+<\[]*)")
"""It may follow prefixed tags, as in PV/e+."""
_FILES_OF_A_KIND, _WITH_THE_LEMMA, _WITH_THE_TAGS, _ROUTES = 3, 12, 5, 4

_VOUCHED_FOR = 1.6
_IN_EVERY_FAILURE = -1.3
_LEAST_FAILURES = 2
_BREAKS_A_TEST, _MENDS_NO_TEST, _EACH_TEST_MENDED, _MOST_MENDED = 3.0, 0.5, -0.7, 3


class Testimony(NamedTuple):
    """The files and lines of the entries that a test may go through, and of those that it must."""

    passes: bool
    lines: set[tuple[str, int]]
    needed_lines: set[tuple[str, int]]


class Trial:
    """A test as what it wants of the two sides of a lexicon."""

    def __init__(self, start: Start, upper: Language, lower: Language) -> None:
        self._walk = Walk(start, upper, lower)
        self.passes = bool(self._walk.ends)
        self._states = {place.state for place in self._walk.ways_into}
        self._arcs_used = {
            (before.state, place.state)
            for place in self._walk.live_places()
            for before, _ in self._walk.ways_into[place]
        }

    def passes_in(self, changed: Start, leg: Leg) -> bool:
        """In a lexicon that differs only in the entry of this leg."""
        if self.passes and leg.last_arc not in self._arcs_used:
            return True
        if changed.roots.index(leg.name) not in self._states:
            return False
        return bool(self._walk.again_in(changed).ends)


class Witnesses:
    def __init__(
        self, files: Callable[[], Iterator[Source]], generator: Analyser, analysis: str
    ) -> None:
        self._files, self._generator, self._analysis = files, generator, analysis
        self._testimonies = cache(self._hear)
        self._trials = cache(self._prepare_trials)
        self._tests_in = cache(_form_tests)

    def is_unwanted(self, form: str) -> bool:
        """Whether a test says that the analysis should not have this form."""
        return any(
            form in test.forbidden or (test.is_exact and form not in test.expected)
            for test in self._holding(self._analysis)
            if test.given == self._analysis
        )

    def is_for_analysis_only(self, form: str) -> bool:
        """Whether the tests want the form to be analysed, but not to be generated."""
        tests = self._tests_with(self._analysis)
        pair = {self._analysis, form}
        ways = {test.direction for test in tests if pair <= {test.given, *test.expected}}
        return ways == {Direction.ANALYSIS}

    def doubt(self, start: Start, entry: Span) -> float:
        """What to add to the doubt that an entry is at fault."""
        testimonies, line = self._testimonies(start), (entry.source.name, entry.line)
        if any(each.passes and line in each.needed_lines for each in testimonies):
            return _VOUCHED_FOR
        failures = [each for each in testimonies if not each.passes]
        if len(failures) >= _LEAST_FAILURES and all(line in each.lines for each in failures):
            return _IN_EVERY_FAILURE
        return 0

    def doubt_of_repair(self, start: Start, rules: Sequence[Stage], repair: Repair) -> float:
        """What to add to the doubt that this is the change to make."""
        trials, after = self._trials(start, tuple(rules)), repaired(start, repair)
        if not all(each.passes_in(after, repair.leg) for each in trials if each.passes):
            return _BREAKS_A_TEST
        failing = [each for each in trials if not each.passes]
        mended = sum(each.passes_in(after, repair.leg) for each in failing)
        if not mended:
            return _MENDS_NO_TEST if failing else 0
        return _EACH_TEST_MENDED * min(mended, _MOST_MENDED) * mended / len(failing)

    def _prepare_trials(self, start: Start, rules: Sequence[Stage]) -> list[Trial]:
        """Of the tests whose fate this lexicon and these rules account for."""
        symbols = start.transducer.symbols.union(*(stage.symbols for stage in rules))
        trials = []
        for test in self._tests:
            forms = self._generator.generate(test.given)
            missing = [each for each in test.expected if each not in forms]
            form, *_ = missing or test.expected
            lower = Side(rules, spelling(form, symbols, as_shown)).wanted
            # Filters may remove tags, and running them backwards would take far longer.
            for spelt in (without_tags, as_shown) if missing else (as_shown, without_tags):
                trial = Trial(start, Language(spelling(test.given, symbols, spelt)), lower)
                if trial.passes == (not missing):
                    trials.append(trial)
                    break
        return trials

    def _hear(self, start: Start) -> list[Testimony]:
        symbols = start.transducer.symbols
        testimonies = []
        for test in self._tests:
            forms = self._generator.generate(test.given)
            passes = bool(forms) and set(test.expected) <= set(forms)
            passes &= not test.is_exact or set(forms) <= set(test.expected)
            # Running the filters backwards for each test would take far longer.
            for spelt in as_shown, without_tags:
                wanted = Language(spelling(test.given, symbols, spelt))
                if (routes := Walk(start, wanted).routes(_ROUTES)) or not forms:
                    break
            lines = [
                {(leg.span.source.name, leg.span.line) for leg in start.legs(route)}
                for route in routes
            ]
            if lines:
                testimonies.append(Testimony(passes, set.union(*lines), set.intersection(*lines)))
        return testimonies

    @cached_property
    def _tests(self) -> list[FormTest]:
        match = _LEMMA.match(self._analysis)
        if match is None:
            return []
        lemma, tags = match["lemma"], self._analysis[match.end() :]
        with_lemma = [each for each in self._holding(lemma + tags[:1]) if _lemma(each) == lemma]
        with_tags = [each for each in self._holding(tags) if each.given.endswith(tags)]
        with_tags = [each for each in with_tags if _lemma(each) != lemma]
        chosen = _spread(with_lemma, _WITH_THE_LEMMA) + _spread(with_tags, _WITH_THE_TAGS)
        return [each for each in chosen if each.given != self._analysis]

    def _holding(self, text: str) -> list[FormTest]:
        tests = self._tests_with(text)
        return [each for each in tests if each.direction is Direction.GENERATION and each.expected]

    def _tests_with(self, text: str) -> list[FormTest]:
        """The tests of a few files that have this text."""
        files = _spread([each for each in self._sources if text in each.text], _FILES_OF_A_KIND)
        return [test for source in files for test in self._tests_in(source)]

    @cached_property
    def _sources(self) -> list[Source]:
        return list(self._files())


def _form_tests(source: Source) -> list[FormTest]:
    from twolc.inspection.testing.reading import form_tests_in

    with suppress(TwolcError):  # `twolc test` is the one to complain.
        return [each for each in form_tests_in(source) if isinstance(each, FormTest)]
    return []


def _lemma(test: FormTest) -> str:
    match = _LEMMA.match(test.given)
    return match["lemma"] if match else ""


def _spread(items: list[_T], most: int) -> list[_T]:
    """So many, evenly spaced."""
    count = min(len(items), most)
    return [items[index * len(items) // count] for index in range(count)]
