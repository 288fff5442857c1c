"""Waits for files to be saved."""

import time
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from twolc.source import StrPath

_POLL = 0.2
"""Seconds between looks at the watched files."""


class _Version(NamedTuple):
    inode: int
    modified: int
    size: int


def saves(files: Callable[[], Iterable[StrPath]]) -> Iterator[None]:
    """Yields at once, and then whenever the files have changed and come to rest.

    `files` is asked each time, so that a file which comes or goes is a change too.
    """
    while True:
        started, before = time.time_ns(), _versions(files())
        yield
        last, now = None, _versions(files())
        # The work may have shown that it depends on more files. It saw those that are older.
        seen = {path: each for path, each in now.items() if not each or each.modified < started}
        handled = seen | before
        while now == handled or now != last:
            time.sleep(_POLL)
            last, now = now, _versions(files())


def _versions(paths: Iterable[StrPath]) -> dict[str, _Version | None]:
    return {str(path): _version(path) for path in paths}


def _version(path: StrPath) -> _Version | None:
    try:
        status = Path(path).stat()
    except OSError:
        return None
    return _Version(status.st_ino, status.st_mtime_ns, status.st_size)
