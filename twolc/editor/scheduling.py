"""Decides what is worked out when.

An edit is answered at once with that file's syntax errors. It also ends all slow work that rests
on the file. When typing has paused and the syntax is sound, a worker reviews the project, and
each step's findings are shown as they come. Hovers have a worker of their own, so that they do
not wait for a review.
"""

import asyncio
from collections.abc import Callable, Sequence
from pathlib import Path

from twolc.editor.problems import Problems
from twolc.editor.worker import Worker, WorkerError
from twolc.inspection.navigation.files import Role
from twolc.inspection.navigation.hovers import Cursor, hover
from twolc.inspection.navigation.workbench import REVIEW, Workbench
from twolc.inspection.navigation.workspace import Workspace

_GATHERING = 0.005
"""Seconds. Keystrokes that came while the server was busy are taken in before it reads a file."""
_PAUSE = 0.3
"""Seconds without an edit, after which a review begins."""


class _Home:
    """The slow work on one project, or on one file that stands alone."""

    def __init__(self) -> None:
        self.review: asyncio.Task[None] | None = None
        self.hovering: Worker | None = None
        self.files_read: set[Path] = set()

    def abandon(self) -> None:
        if self.review:
            self.review.cancel()
        if self.hovering:
            self.hovering.stop()


class Scheduler:
    def __init__(
        self, workspace: Workspace, problems: Problems, tell_fault: Callable[[str], None]
    ) -> None:
        self._workspace = workspace
        self._problems = problems
        self._tell_fault = tell_fault
        self._homes: dict[Path, _Home] = {}
        self._home_of: dict[Path, Path] = {}
        """For each open file."""
        self._unread: set[Path] = set()

    def edited(self, path: Path) -> None:
        self._read_soon(path)
        self._begin_again_with([path])
        if self._home_of[path] == path:  # Its text decides what it is, and what belongs to it.
            self._settle_homes()

    def opened_or_closed(self, path: Path, is_edited: bool) -> None:
        """`is_edited` says whether the editor's text differs from the disk's."""
        self._read_soon(path)
        if is_edited:
            self._begin_again_with([path])
        self._settle_homes()

    def written(self, paths: Sequence[Path]) -> None:
        """For files that some program has saved, made or removed."""
        self._workspace.reread_projects()
        self._begin_again_with(paths)
        self._settle_homes()

    async def hover(self, path: Path, line: int, column: int) -> str:
        home = self._home_of.get(path, path)
        work = self._homes.get(home)
        if work is None:
            return ""
        if work.hovering is None or work.hovering.is_stopped:
            work.hovering = self._new_worker(home)
        # Editors cancel a hover whenever the mouse moves, and the next needs what this compiles.
        return await asyncio.shield(self._hover(work.hovering, Cursor(path, line, column)))

    async def _hover(self, worker: Worker, cursor: Cursor) -> str:
        try:
            return await worker.call(hover, cursor, self._workspace.role(cursor.path))
        except WorkerError as fault:
            if not worker.is_stopped:
                self._tell_fault(str(fault))
            return ""

    def stop(self) -> None:
        for work in self._homes.values():
            work.abandon()

    def _settle_homes(self) -> None:
        """There is work on a home for just as long as one of its files is open."""
        workspace = self._workspace
        before, self._home_of = self._home_of, {p: workspace.home(p) for p in workspace.unsaved}
        for path, home in self._home_of.items():
            if before.get(path, home) != home:
                self._read_soon(path)
        wanted = {h for h in self._home_of.values() if workspace.role(h) is not Role.OTHER}
        for home in self._homes.keys() - wanted:
            self._homes.pop(home).abandon()
            for step in REVIEW:
                self._problems.show_findings((home, step), home, [])
        for home in wanted - self._homes.keys():
            self._homes[home] = _Home()
            self._begin_again(home)

    def _read_soon(self, path: Path) -> None:
        if not self._unread:
            asyncio.get_running_loop().call_later(_GATHERING, self._read)
        self._unread.add(path)

    def _read(self) -> None:
        paths, self._unread = self._unread, set()
        for path in paths:
            is_open = path in self._workspace.unsaved
            if is_open or self._problems.has_syntax_errors(path):
                errors = self._workspace.index(path).errors if is_open else ()
                self._problems.show_syntax(path, errors)

    def _begin_again_with(self, paths: Sequence[Path]) -> None:
        for home, work in self._homes.items():
            files = {home, *work.files_read, *self._workspace.files_of(home)}
            if not files.isdisjoint(paths):
                self._begin_again(home)

    def _begin_again(self, home: Path) -> None:
        work = self._homes[home]
        work.abandon()
        work.review = asyncio.create_task(self._review(home, work))

    async def _review(self, home: Path, work: _Home) -> None:
        await asyncio.sleep(_PAUSE)
        own_files = [path for path, its_home in self._home_of.items() if its_home == home]
        if any(map(self._problems.has_syntax_errors, own_files)):
            return  # A review would find those alone, and the earlier findings would be lost.
        worker = self._new_worker(home)
        try:
            for step in REVIEW:
                findings = await worker.call(step)
                work.files_read |= await worker.call(Workbench.files_read)
                self._problems.show_findings((home, step), home, findings)
        except WorkerError as fault:
            self._tell_fault(str(fault))
        finally:
            worker.stop()

    def _new_worker(self, home: Path) -> Worker:
        return Worker(home, self._workspace.role(home), self._workspace.unsaved)
