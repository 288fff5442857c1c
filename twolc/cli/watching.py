"""Waits for files to be saved."""

import time
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path

from twolc.source import StrPath

_POLL = 0.2
"""Seconds between looks at the watched files."""

_Version = tuple[int, int, int] | None


def saves(files: Callable[[], Iterable[StrPath]]) -> Iterator[None]:
    """Yields at once, and then whenever the files have changed and come to rest.

    `files` is asked each time, so that a file which comes or goes is a change too.
    """
    handled = last = _versions(files())
    yield
    while True:
        time.sleep(_POLL)
        now = _versions(files())
        if now == last and now != handled:
            handled = now
            yield
        last = now


def _versions(paths: Iterable[StrPath]) -> dict[StrPath, _Version]:
    return {path: _version(path) for path in paths}


def _version(path: StrPath) -> _Version:
    try:
        status = Path(path).stat()
    except OSError:
        return None
    return status.st_ino, status.st_mtime_ns, status.st_size
