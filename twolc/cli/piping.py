"""Finds out whether something was piped to a command that can also do without."""

import select
import sys
from enum import Enum, auto
from io import UnsupportedOperation

_PATIENCE = 0.05
"""Seconds for the program at the other end of a pipe to begin, beyond twolc's own start."""


class Input(Enum):
    NONE = auto()
    """A terminal, or a stream that is closed or has ended."""
    READY = auto()
    SILENT = auto()
    """A pipe that is open and has sent nothing yet. It may never do so."""


def standard_input() -> Input:
    if sys.stdin.isatty():
        return Input.NONE
    try:
        is_ready = bool(select.select([sys.stdin], [], [], _PATIENCE)[0])
    except UnsupportedOperation:  # A stream in memory has no descriptor, and never waits.
        return Input.READY
    except OSError:  # Windows can ask only a socket. A file, at least, never waits.
        is_ready = sys.stdin.seekable()
    if not is_ready:
        return Input.SILENT
    try:
        return Input.READY if sys.stdin.buffer.peek(1) else Input.NONE  # type: ignore[union-attr]
    except OSError:
        return Input.NONE
