"""What came of a run: the outcomes of all kinds of test, judged against the known failures."""

from collections import Counter
from collections.abc import Iterable, Sequence
from enum import StrEnum
from typing import NamedTuple, Protocol

from twolc.diagnostics import Diagnostic, Span, counted


class TestOutcome(Protocol):
    """What the outcomes of pair tests and of form tests have in common."""

    @property
    def span(self) -> Span: ...

    @property
    def failure(self) -> Diagnostic | None: ...

    @property
    def title(self) -> str:
        """What the test says, in words that stay the same when its line moves."""

    def as_json(self) -> dict[str, object]:
        """The fields that are special to its kind."""


class Status(StrEnum):
    PASSED = "passed"
    FAILED = "failed"
    KNOWN = "known"
    """It failed, as is on record."""
    MENDED = "mended"
    """It passed, though it is on record as failing."""


class Result(NamedTuple):
    outcome: TestOutcome
    status: Status

    def as_json(self) -> dict[str, object]:
        span, failure = self.outcome.span, self.outcome.failure
        record = {
            "file": span.source.name,
            "line": span.line,
            **self.outcome.as_json(),
            "passed": failure is None,
            "failure": failure.as_json() if failure else None,
        }
        if self.status in (Status.KNOWN, Status.MENDED):
            record["known"] = True
        return record


class Totals(NamedTuple):
    passed: int
    failed: int
    known: int

    def __str__(self) -> str:
        known = f", {counted(self.known, 'known failure')}" if self.known else ""
        return f"{self.passed} passed, {self.failed} failed{known}"


def totals(results: Iterable[Result]) -> Totals:
    number = Counter(result.status for result in results)
    passed = number[Status.PASSED] + number[Status.MENDED]
    return Totals(passed, number[Status.FAILED], number[Status.KNOWN])


def by_file(results: Iterable[Result]) -> dict[str, list[Result]]:
    files: dict[str, list[Result]] = {}
    for result in results:
        files.setdefault(result.outcome.span.source.name, []).append(result)
    return files


def totals_by_file(results: Sequence[Result]) -> str:
    """A table. It has a column for known failures only if there are some."""
    columns = Totals._fields if totals(results).known else ("passed", "failed")
    lines = ["  ".join([*(f"{column:>6}" for column in columns), "file"])]
    for name, its_results in by_file(results).items():
        numbers = totals(its_results)._asdict()
        lines.append("  ".join([*(f"{numbers[column]:6}" for column in columns), name]))
    return "\n".join(lines)
