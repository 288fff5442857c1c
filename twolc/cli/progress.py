"""A line on the terminal that names the work in hand, once it has taken more than a second."""

import shutil
import sys
import threading
import time

from twolc.parallel import Bystander

_PATIENCE = 1.0
"""Seconds before the line first appears."""
_REFRESH = 0.1
"""Seconds between drawings of it."""
_ERASE = "\r\x1b[K"


class ProgressLine:
    """Drawn by a thread, since one step of the work may itself take seconds."""

    def __init__(self) -> None:
        self._task = ""
        self._began = time.monotonic()
        self._drawn = False
        self._lock = threading.Lock()
        self._done = threading.Event()

    def __enter__(self) -> "ProgressLine":
        Bystander(target=self._draw, daemon=True).start()
        return self

    def __exit__(self, *_: object) -> None:
        self._done.set()
        self.clear()

    def show(self, task: str) -> None:
        self._task = task

    def clear(self) -> None:
        """Make way for other output, until the next task."""
        self._task = ""
        with self._lock:
            if self._drawn:
                print(_ERASE, end="", file=sys.stderr, flush=True)
            self._drawn = False

    def _draw(self) -> None:
        while not self._done.wait(_REFRESH):
            with self._lock:
                seconds = time.monotonic() - self._began
                if self._task and seconds > _PATIENCE:
                    width = shutil.get_terminal_size().columns - 1  # a full line would wrap
                    line = f"{seconds:.1f} s: {self._task}"[:width]
                    print(_ERASE + line, end="", file=sys.stderr, flush=True)
                    self._drawn = True
