"""Runs a command, and holds its figures against targets."""

import os
import subprocess
import sys
import time
from pathlib import Path
from typing import NamedTuple


class Usage(NamedTuple):
    """Wall time, and the peak resident memory of the largest process."""

    seconds: float
    megabytes: float

    def __str__(self) -> str:
        return f"{self.seconds:8.2f} s{self.megabytes:5.0f} MB"


def measure(script: str, folder: Path | None = None, runs: int = 1) -> Usage:
    """The best of some runs of a shell script, which must succeed. Its output is discarded."""
    return min(_run(script, folder) for _ in range(runs))


def _run(script: str, folder: Path | None) -> Usage:
    # GNU time forks the script afresh, so that this process's own memory is not counted.
    command = ["time", "--format=%M", "bash", "-eo", "pipefail", "-c", script]
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    start = time.perf_counter()
    done = subprocess.run(
        command,
        cwd=folder,
        env={**os.environ, "PATH": path},
        stdin=subprocess.DEVNULL,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.PIPE,
    )
    seconds = time.perf_counter() - start
    messages = done.stderr.decode(errors="replace")
    if done.returncode:
        sys.exit(f"{messages[-2000:]}\nfailed: {script}")
    return Usage(seconds, int(messages.split()[-1]) / 1024)


class Targets:
    """Prints each figure beside its target. `finish` exits 1 if any was missed."""

    def __init__(self) -> None:
        self._missed = 0

    def at_least(self, name: str, figure: float, target: float) -> None:
        self._note(name, figure, f"at least {target:,}", figure >= target)

    def at_most(self, name: str, figure: float, target: float) -> None:
        self._note(name, figure, f"at most {target:,}", figure <= target)

    def finish(self) -> None:
        sys.exit(1 if self._missed else 0)

    def _note(self, name: str, figure: float, target: str, met: bool) -> None:
        self._missed += not met
        shown = f"{figure:,.0f}" if figure >= 1000 else f"{figure:.2f}"
        print(f"{'ok    ' if met else 'MISSED'} {name}: {shown} ({target})", flush=True)
