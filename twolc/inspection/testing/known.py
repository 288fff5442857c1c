"""The record of tests that are known to fail, which lets only new failures fail a run.

A line of the file is the name of a test file, a tab, and what the test says. It has no line
number, so cases may move. File names lead from the folder of the record.
"""

import os
from collections.abc import Iterable, Sequence
from functools import cache
from pathlib import Path
from typing import NamedTuple

from twolc.diagnostics import error
from twolc.inspection.testing.results import Result, Status, TestOutcome
from twolc.source import STANDARD_INPUT, read_source

_HEADER = "# Tests that are known to fail. twolc test --record writes this file."


class _Entry(NamedTuple):
    file: str
    title: str


class KnownFailures:
    """The record in the file at `path`. If there is no such file, no failure is known."""

    def __init__(self, path: Path | None = None) -> None:
        self._folder = path.absolute().parent.resolve() if path else Path()
        self._entries = _read(path) if path and path.exists() else set()
        self._file_name = cache(self._from_the_folder)

    def judge(self, outcomes: Iterable[TestOutcome]) -> list[Result]:
        outcomes = list(outcomes)
        if not self._entries:
            return [Result(o, Status.FAILED if o.failure else Status.PASSED) for o in outcomes]
        # One case may be written twice in a file, and fail in only one of its groups.
        not_failing = self._entries - self._failing(outcomes)
        results = []
        for outcome in outcomes:
            entry = self._entry(outcome)
            if outcome.failure:
                status = Status.KNOWN if entry in self._entries else Status.FAILED
            else:
                status = Status.MENDED if entry in not_failing else Status.PASSED
            results.append(Result(outcome, status))
        return results

    def updated(self, outcomes: Sequence[TestOutcome], files: Iterable[str]) -> str:
        """The text of the record after a run of `files`. What it says of other files is kept."""
        tried = set(map(self._file_name, files))
        kept = {
            entry
            for entry in self._entries
            if entry.file not in tried and (self._folder / entry.file).exists()
        }
        lines = ["\t".join(entry) for entry in sorted(kept | self._failing(outcomes))]
        return "\n".join([_HEADER, *lines, ""])

    def _failing(self, outcomes: Iterable[TestOutcome]) -> set[_Entry]:
        return {self._entry(outcome) for outcome in outcomes if outcome.failure}

    def _entry(self, outcome: TestOutcome) -> _Entry:
        return _Entry(self._file_name(outcome.span.source.name), " ".join(outcome.title.split()))

    def _from_the_folder(self, name: str) -> str:
        if name == STANDARD_INPUT:
            return name
        path = Path(name).absolute()
        return Path(os.path.relpath(path.parent.resolve() / path.name, self._folder)).as_posix()


def _read(path: Path) -> set[_Entry]:
    source = read_source(path)
    entries = set()
    for start, line in zip(source.line_starts, source.text.split("\n"), strict=True):
        if line.startswith("#") or not line.strip():
            continue
        cells = line.strip().split("\t")
        if len(cells) != len(_Entry._fields):
            advice = "a line is the name of a file, a tab, and a test, as --record writes them"
            place = source.span(start, start + len(line))
            raise error("format", "this is not a known failure", place, advice)
        entries.add(_Entry(*cells))
    return entries
