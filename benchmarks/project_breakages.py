"""Breaks projects by one edit, and counts how often `explain` names the edited place first.

    python -m benchmarks.project_breakages PROJECTS [BREAKAGES [SEED]]

PROJECTS is a project, or a folder of them; BREAKAGES is how many to make of each kind in each. No
file is written but the cache. An edit counts as a breakage if the project still compiles, and a
form test that passed now fails, or a word of its words.txt has lost all its analyses. `explain` is
given the analysis and the form, as a failed test says to. Of a lost word it is also asked alone.
"""

import os
import sys
from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path
from random import Random
from typing import NamedTuple, TypeVar

from benchmarks.edits import Edit, Editor
from benchmarks.measure import Targets
from twolc.diagnostics import Span, TwolcError
from twolc.inspection.explain.chains.account import Account
from twolc.inspection.explain.chains.questions import explain_in_project
from twolc.inspection.testing.form_tests import Direction, FormTest
from twolc.inspection.testing.reading import form_tests_in
from twolc.limits import limited
from twolc.project.chains import Chains, open_project
from twolc.project.loading import Loader
from twolc.source import read_bytes, read_source

_T = TypeVar("_T")
_TRIES = 12
"""Edits to try for each breakage wanted: most edits fail no test."""
_TESTS_RUN = 250
_MOST_STATES = 200_000


class Question(NamedTuple):
    """`is_of_word` if it comes from the list of words, and not from a test."""

    analysis: str
    form: str
    is_of_word: bool = False


def project_with(folder: Path, edit: Edit | None) -> Chains:
    def read(path: str) -> bytes:
        is_edited = edit is not None and Path(path) == edit.path
        return edit.edited_text.encode() if edit and is_edited else read_bytes(path)

    return open_project(folder / "twolc.toml", Loader(lambda _warnings: None, read=read))


class Breaker:
    def __init__(self, folder: Path, chance: Random) -> None:
        self._folder, self._chance = folder, chance
        sound = project_with(folder, None)
        self.editor = Editor(sound.config)
        found = [test for path in sound.config.tests for test in form_tests_in(read_source(path))]
        tests = self._some([test for test in found if isinstance(test, FormTest)])
        self._tests = [test for test in tests if test.expected and not _failure(sound, test)]
        path = folder / "words.txt"
        words = self._some(sorted(set(path.read_text("utf-8").split()))) if path.exists() else []
        self._words = [
            Question(chance.choice(analyses), word, is_of_word=True)
            for word in words
            if (analyses := sorted(sound.analyser().analyze(word)))
        ]

    def breakages(self, kind: str, wanted: int) -> Iterator[tuple[Edit, Question]]:
        for _ in range(wanted * _TRIES):
            tests, words = self._tests, self._words
            analyses = [*map(_analysis_of, tests), *(word.analysis for word in words)]
            if kind in ("entry", "continuation"):
                analyses = [self._chance.choice(analyses)]
                tests = [test for test in tests if _analysis_of(test) in analyses]
                words = [word for word in words if word.analysis in analyses]
            edit = self.editor.edit(kind, self._chance, analyses)
            try:
                with limited(rule_states=_MOST_STATES):
                    question = self._first_failure(project_with(self._folder, edit), tests, words)
            except TwolcError:
                continue
            if question:
                yield edit, question
                if not (wanted := wanted - 1):
                    return

    def _first_failure(
        self, broken: Chains, tests: Sequence[FormTest], words: Sequence[Question]
    ) -> Question | None:
        for test in self._some(tests):
            if question := _failure(broken, test):
                return question
        lost = (word for word in self._some(words) if not broken.analyser().analyze(word.form))
        return next(lost, None)

    def _some(self, items: Sequence[_T]) -> list[_T]:
        return self._chance.sample(items, min(len(items), _TESTS_RUN))


def _analysis_of(test: FormTest) -> str:
    return test.given if test.direction is Direction.GENERATION else test.expected[0]


def _failure(project: Chains, test: FormTest) -> Question | None:
    is_generation = test.direction is Direction.GENERATION
    find = project.generator().generate if is_generation else project.analyser().analyze
    got = find(test.given)
    missing = [each for each in test.expected if each not in got]
    unwanted = [each for each in got if test.is_exact and each not in test.expected]
    for at_fault in missing or unwanted:
        return Question(test.given, at_fault) if is_generation else Question(at_fault, test.given)
    return None


def verdict(account: Account, edit: Edit) -> str:
    """Whether the edited place heads the first finding, is cited in it, or comes later."""

    def is_edited(place: Span | None) -> bool:
        if place is None or Path(place.source.name) != edit.path:
            return False
        return any(place.line + more in edit.lines for more in range(place.text.count("\n") + 1))

    for rank, finding in enumerate(account.findings):
        if is_edited(finding.place):
            return "later" if rank else "first"
        if any(is_edited(each.span) for each in finding.related):
            return "later" if rank else "cited"
    return "missed"


def main(projects: str, wanted: str = "5", seed: str = "1") -> None:
    counts: Counter[str] = Counter()
    alone: Counter[str] = Counter()
    for config in sorted(Path(projects).resolve().glob("**/twolc.toml")):
        os.chdir(config.parent)
        breaker = Breaker(Path(), Random(f"{seed} {config.parent.name}"))
        for kind in breaker.editor.kinds:
            own: Counter[str] = Counter()
            for edit, question in breaker.breakages(kind, int(wanted)):
                broken = project_with(Path(), edit)
                account = explain_in_project(broken, question.analysis, question.form)
                own[verdict(account, edit)] += 1
                if verdict(account, edit) not in ("first", "cited"):
                    print(edit, *str(account).splitlines()[:2], sep="\n    ")
                if question.is_of_word:
                    alone[verdict(explain_in_project(broken, question.form), edit)] += 1
            print(config.parent.name, kind, dict(own), flush=True)
            counts += own
    print(f"with the analysis: {dict(counts)}\nof the word alone: {dict(alone)}")
    targets = Targets()
    share = 100 * (counts["first"] + counts["cited"]) / max(counts.total(), 1)
    targets.at_least(f"per cent of {counts.total()} breakages named first", share, 90)
    targets.finish()


if __name__ == "__main__":
    main(*sys.argv[1:])
