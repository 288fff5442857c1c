"""Files are written whole or not at all."""

import errno
import os
import stat
import sys
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from twolc.diagnostics import error
from twolc.source import StrPath

_MOST_LINKS = 40
"""Symbolic links that are followed in a row, as in Linux."""
_STEM_OF_DRAFT = 50
"""Characters of a file's name that its draft keeps. At four bytes each they still fit a name."""
_WRITE_PERMISSIONS = stat.S_IWUSR | stat.S_IWGRP | stat.S_IWOTH


def make_folder_for(path: Path) -> None:
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
    except OSError as problem:
        raise error("file", f"cannot make its folder: {problem.strerror}", str(path)) from None


def write_whole(path: StrPath, content: str | Iterable[bytes]) -> None:
    """Write text as UTF-8, or chunks of bytes, beside `path`, then move the result into place.

    What cannot be replaced (a pipe, a device, an open stream such as /dev/stdout) is written to.
    """
    chunks = [content.encode()] if isinstance(content, str) else content
    name = os.fspath(path)
    if os.path.basename(name) in ("", ".", "..") or os.path.isdir(name):  # noqa: PTH112, PTH119
        raise error("file", "cannot write it: this names a folder", name, "name a file in it")
    try:
        descriptor = descriptor_named_by(name)
        if descriptor is not None:
            _write_to_descriptor(descriptor, chunks)
        elif Path(name).exists() and not Path(name).is_file():
            with Path(name).open("wb") as device:
                device.writelines(chunks)
        else:
            _replace(Path(name), chunks)
    except BrokenPipeError:
        raise
    except OSError as problem:
        raise error("file", f"cannot write it: {problem.strerror}", name) from None


def descriptor_named_by(path: StrPath) -> int | None:
    """The number of the open stream that a name such as /dev/stdout or /dev/fd/3 stands for.

    Links are followed one at a time, since the last of them leads on to the file behind the
    stream, and to replace that file would cut it off from whoever else writes to the stream.
    """
    folders_of_streams = "/dev/fd", f"/proc/{os.getpid()}/fd"
    step = Path(path)
    for _ in range(_MOST_LINKS):
        if step.name.isdecimal() and os.path.realpath(step.parent) in folders_of_streams:
            return int(step.name) if os.path.lexists(step) else None
        if not os.path.islink(step):  # noqa: PTH114 (Path.is_symlink may raise)
            break
        step = step.parent / step.readlink()
    return None


def _write_to_descriptor(descriptor: int, chunks: Iterable[bytes]) -> None:
    if sys.stdout is not None:
        sys.stdout.flush()  # so that what was printed earlier comes first
    with open(descriptor, "wb", closefd=False) as stream:
        stream.writelines(chunks)


def _replace(path: Path, chunks: Iterable[bytes]) -> None:
    try:
        old = path.stat()
    except FileNotFoundError:
        old = None
    # A move needs no leave from the file that it replaces, so that is asked for here.
    if old and not (old.st_mode & _WRITE_PERMISSIONS and os.access(path, os.W_OK)):
        raise PermissionError(errno.EACCES, "the file is read-only")
    target = Path(os.path.realpath(path))
    if target.parent.is_dir() and not os.access(target.parent, os.W_OK):
        raise PermissionError(errno.EACCES, "its folder is read-only")
    draft = target.with_name(f".{target.name[:_STEM_OF_DRAFT]}.{os.urandom(4).hex()}.part")
    try:
        with draft.open("xb") as file:
            if old:
                _inherit(draft, old)
            file.writelines(chunks)
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)


def _inherit(draft: Path, old: os.stat_result) -> None:
    """The draft takes the permissions of the file that it replaces, and its owner if it may."""
    if hasattr(os, "chown"):
        with suppress(OSError):
            os.chown(draft, old.st_uid, old.st_gid)
    draft.chmod(stat.S_IMODE(old.st_mode))
