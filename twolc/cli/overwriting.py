"""Keeps a command from writing over, or onto the end of, a file that it reads.

Files are told apart by device and inode, which sees through links of both kinds and through
a redirection by the shell.
"""

import os
import stat
from collections.abc import Sequence

from twolc.cli.process import STANDARD_INPUT, STANDARD_OUTPUT
from twolc.diagnostics import error
from twolc.output import descriptor_named_by
from twolc.project.loading import Loader


class InputGuard:
    """`named` has every file among the arguments. `loader` also knows those that they lead to."""

    def __init__(self, named: Sequence[str], loader: Loader) -> None:
        self._named = [
            name for name in named if name != "-" and descriptor_named_by(name) != STANDARD_OUTPUT
        ]
        self._loader = loader
        self._standard_output_is_safe = False

    def check_file(self, path: str) -> None:
        target = _identity(path)
        if target is None:
            return
        others = list(self._named)
        if path in others:
            others.remove(path)  # the argument that names it as the output
        if self._loader.has_read(path) or target == _identity(STANDARD_INPUT):
            raise error("file", "this is an input, and would be lost", path, "name another file")
        if target in map(_identity, others):
            message = "this is an input or another output, and would be lost"
            raise error("file", message, path, "name another file")

    def check_standard_output(self) -> None:
        if self._standard_output_is_safe:
            return
        target = _identity(STANDARD_OUTPUT)
        used = [_identity(STANDARD_INPUT), *map(_identity, self._named)]
        if target and target in used:
            message = "standard output goes to a file that the command also uses"
            raise error("file", message, None, "send it to another file")
        self._standard_output_is_safe = True


def _identity(file: str | int) -> tuple[int, int] | None:
    """The device and inode of a path or a descriptor. None unless it is an ordinary file."""
    try:
        status = os.stat(file)  # noqa: PTH116 (a Path cannot hold a descriptor)
    except OSError:
        return None
    return (status.st_dev, status.st_ino) if stat.S_ISREG(status.st_mode) else None
