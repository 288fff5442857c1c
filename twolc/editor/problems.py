"""The diagnostics that the editor shows, and their quick fixes.

A file shows its own syntax errors, and what each step of each review has found in it. A review
takes a while, so its findings move with their lines as the user types, until new ones come.
"""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

import attrs
from lsprotocol import types

from twolc.diagnostics import Diagnostic, Span, counted
from twolc.editor.documents import Documents, LineShift
from twolc.inspection.navigation.files import real
from twolc.inspection.navigation.fixes import fix_for
from twolc.inspection.navigation.workbench import Finding
from twolc.inspection.navigation.workspace import Workspace

MOST_SHOWN = 200
"""In one file. They are all sent again at each keystroke."""
_MOST_RELATED = 20
_SEVERITIES = {"error": types.DiagnosticSeverity.Error, "warning": types.DiagnosticSeverity.Warning}
_TOP = types.Range(types.Position(0, 0), types.Position(0, 0))

Publish = Callable[[types.PublishDiagnosticsParams], None]


class Problem(NamedTuple):
    diagnostic: types.Diagnostic
    fix: types.TextEdit | None = None


class Problems:
    def __init__(self, documents: Documents, workspace: Workspace, publish: Publish) -> None:
        self._documents = documents
        self._workspace = workspace
        self._publish = publish
        self._syntax: dict[Path, list[Problem]] = {}
        self._reviewed: dict[Path, dict[Hashable, list[Problem]]] = defaultdict(dict)
        """For each file, by who found them."""

    def show_syntax(self, path: Path, errors: Sequence[Diagnostic]) -> None:
        self._syntax[path] = [self._problem(path, Finding(each), path.parent) for each in errors]
        self._send(path)

    def has_syntax_errors(self, path: Path) -> bool:
        return bool(self._syntax.get(path))

    def show_findings(self, finder: Hashable, home: Path, findings: Iterable[Finding]) -> None:
        """In place of all that this finder had found. Its file names lead from home's folder."""
        by_name: dict[str, list[Finding]] = defaultdict(list)
        for finding in findings:
            place = finding.diagnostic.place
            name = place.source.name if isinstance(place, Span) else place
            by_name[name or home.name].append(finding)
        found: dict[Path, list[Problem]] = defaultdict(list)
        for name, its_findings in by_name.items():
            path = real(home.parent / name)
            if path not in self._documents and not path.is_file():
                path = home
            found[path] += [self._problem(path, each, home.parent) for each in its_findings]
        for path in [*found, *(path for path in self._reviewed if path not in found)]:
            if self._reviewed[path].get(finder, []) != found.get(path, []):
                self._reviewed[path][finder] = found.get(path, [])
                self._send(path)

    def follow(self, path: Path, old: str, new: str) -> None:
        """Move the findings with their lines, and drop those on lines that have changed."""
        by_finder = self._reviewed[path]
        if any(by_finder.values()):
            shift = LineShift(old, new)
            for finder, problems in by_finder.items():
                by_finder[finder] = list(_moved(problems, shift))

    def fixes(self, path: Path, selection: types.Range) -> list[Problem]:
        """The problems with a fix on the lines of a selection."""
        first, last = selection.start.line, selection.end.line
        return [
            each
            for each in self._of(path)
            if each.fix and each.fix.range.start.line <= last and first <= each.fix.range.end.line
        ]

    def _of(self, path: Path) -> list[Problem]:
        """Each once, though several steps may meet it. The gravest come first."""
        distinct: dict[object, Problem] = {}
        for problems in self._syntax.get(path, []), *self._reviewed[path].values():
            for problem in problems:
                start, headline = problem.diagnostic.range.start, _headline(problem.diagnostic)
                distinct.setdefault((start.line, start.character, headline), problem)
        return sorted(distinct.values(), key=lambda each: each.diagnostic.severity or 0)

    def _send(self, path: Path) -> None:
        diagnostics = [problem.diagnostic for problem in self._of(path)]
        if len(diagnostics) > MOST_SHOWN:
            more = counted(len(diagnostics) - MOST_SHOWN, "more problem")
            message = f"this file has {more}; twolc test and twolc check -v list them all"
            note = types.Diagnostic(_TOP, message, types.DiagnosticSeverity.Information)
            diagnostics[MOST_SHOWN:] = [note]
        uri, version = self._documents.uri(path), self._documents.version(path)
        self._publish(types.PublishDiagnosticsParams(uri, diagnostics, version))

    def _problem(self, path: Path, finding: Finding, folder: Path) -> Problem:
        found, is_known = finding
        place = found.place
        lines = [found.message, found.detail, f"help: {found.advice}" if found.advice else ""]
        related = [
            types.DiagnosticRelatedInformation(self._location(span, folder), note)
            for span, note in found.related[:_MOST_RELATED]
        ]
        diagnostic = types.Diagnostic(
            range=self._documents.range(path, place) if isinstance(place, Span) else _TOP,
            message="\n".join(filter(None, lines)),
            severity=types.DiagnosticSeverity.Hint if is_known else _SEVERITIES[found.severity],
            code=found.code,
            source="twolc",
            related_information=related or None,
        )
        if fix := fix_for(found, lambda: self._workspace.index(path)):
            edit = types.TextEdit(self._documents.range(path, fix.replaces), fix.text)
            return Problem(diagnostic, edit)
        return Problem(diagnostic)

    def _location(self, span: Span, folder: Path) -> types.Location:
        path = real(folder / span.source.name)
        return types.Location(self._documents.uri(path), self._documents.range(path, span))


def _headline(diagnostic: types.Diagnostic) -> str:
    return diagnostic.message.partition("\n")[0]


def _moved(problems: Iterable[Problem], shift: LineShift) -> Iterator[Problem]:
    for diagnostic, fix in problems:
        if place := shift.moved(diagnostic.range):
            fix_place = shift.moved(fix.range) if fix else None
            moved_fix = types.TextEdit(fix_place, fix.new_text) if fix and fix_place else None
            yield Problem(attrs.evolve(diagnostic, range=place), moved_fix)
