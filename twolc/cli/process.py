"""Sets up the process in which a command runs: its streams, its signals and its memory."""

import gc
import os
import signal
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from io import TextIOWrapper
from typing import TextIO

STANDARD_INPUT, STANDARD_OUTPUT, STANDARD_ERROR = range(3)
"""The descriptors of the three streams."""
_KILLED_BY_SIGNAL = 128
"""A shell adds the signal's number to this to make the exit status."""
INTERRUPTED = _KILLED_BY_SIGNAL + signal.SIGINT
_OBJECTS_BETWEEN_COLLECTIONS = 1_000_000
"""Syntax trees and entries come by the hundred thousand, and make no cycles to collect."""


@contextmanager
def as_a_program() -> Iterator[None]:
    """For a `main` function to run in."""
    _stand_in_for_closed_streams()
    for stream in sys.stdout, sys.stderr:
        if isinstance(stream, TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    if hasattr(signal, "SIGPIPE"):
        signal.signal(signal.SIGPIPE, signal.SIG_DFL)
    # Leaving by an exception removes a half-written draft.
    signal.signal(signal.SIGTERM, lambda number, _frame: sys.exit(_KILLED_BY_SIGNAL + number))
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    try:
        yield
    except OSError as problem:  # help and the version are printed before a command takes charge
        discard_output()
        sys.exit(f"twolc: error: {problem.strerror or problem}")
    finally:
        gc.freeze()  # spares a last collection as Python ends


def discard_output() -> None:
    """After a failed write, what is still buffered would fail again, with a traceback, at exit."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), STANDARD_OUTPUT)


def _stand_in_for_closed_streams() -> None:
    """Put the null device in the place of each stream that the caller has closed.

    Input and output get it opened the wrong way round, so that a command fails only if it uses
    them. Messages are simply lost. Each takes the lowest free descriptor, which is its own.
    """
    if sys.stdin is None:
        sys.stdin = _null_device(os.O_WRONLY, "r")
    if sys.stdout is None:
        sys.stdout = _null_device(os.O_RDONLY, "w")
    if sys.stderr is None:
        sys.stderr = _null_device(os.O_WRONLY, "w")


def _null_device(access: int, mode: str) -> TextIO:
    descriptor = os.open(os.devnull, access)
    os.set_inheritable(descriptor, True)
    return TextIOWrapper(os.fdopen(descriptor, f"{mode}b"), encoding="utf-8")
