"""Bytes kept between runs, under a key made from all that they were made of.

The cache only ever saves time. An entry that is missing, cut short or damaged is a miss, and one
that cannot be written is not kept. Entries are moved into place whole and never changed, so runs
can share the folder without locks. What is stored must be plain data: never a pickle, which would
run whatever the file says.
"""

import hashlib
import os
import struct
import sys
import zlib
from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import NamedTuple

from twolc.diagnostics import TwolcError
from twolc.output import write_whole
from twolc.version import VERSION

CAPACITY = 500_000_000
"""Bytes. Past this, the entries that have gone unused for longest are removed."""
_LEAST_CHARGE = 100_000
"""A smaller entry counts as this many bytes, which keeps the folder quick to list."""
_KEPT_SHARE = 0.8
"""How much of the capacity a clearing leaves in use, so that the next is some way off."""

_HEADER = struct.Struct("<QI")
"""An entry's file opens with the length of the value, and the CRC-32 of the key and the value."""


class _Entry(NamedTuple):
    last_used: int
    charge: int
    path: str


class Cache:
    """The entries in a folder, which by default is the user's."""

    def __init__(self, folder: Path | None = None, capacity: int = CAPACITY) -> None:
        self._folder = folder or _users_folder()
        self._capacity = capacity
        self._in_use: int | None = None

    def key(self, *parts: str | bytes) -> str:
        """A name for what this twolc makes of these parts."""
        digest = hashlib.sha256(_installation())
        for part in parts:
            data = part.encode(errors="surrogatepass") if isinstance(part, str) else part
            digest.update(f"{type(part).__name__} {len(data)}:".encode())
            digest.update(data)
        return digest.hexdigest()

    def get(self, key: str) -> bytes | None:
        if self._folder is None:
            return None
        path = self._folder / key
        try:
            # A buffer would cost a second copy of the value.
            with path.open("rb", buffering=0) as file:
                length, checksum = _HEADER.unpack(file.read(_HEADER.size))
                value = file.readall()
        except (OSError, struct.error):
            return None
        if len(value) != length or _checksum(key, [value]) != checksum:
            return None
        with suppress(OSError):
            os.utime(path)
        return value

    def put(self, key: str, chunks: Iterable[bytes]) -> None:
        value = list(chunks)
        length = sum(map(len, value))
        if self._folder is None or length > self._capacity:
            return
        with suppress(OSError, TwolcError):
            self._folder.mkdir(mode=0o700, parents=True, exist_ok=True)
            self._make_room(self._folder, max(length, _LEAST_CHARGE))
            header = _HEADER.pack(length, _checksum(key, value))
            write_whole(self._folder / key, [header, *value])

    def _make_room(self, folder: Path, charge: int) -> None:
        """The folder is listed for a run's first entry, and again only when it seems full."""
        if self._in_use is None or self._in_use + charge > self._capacity:
            entries = sorted(_entries(folder))
            self._in_use = sum(entry.charge for entry in entries)
            if self._in_use + charge > self._capacity:
                for entry in entries:
                    if self._in_use + charge <= self._capacity * _KEPT_SHARE:
                        break
                    Path(entry.path).unlink(missing_ok=True)
                    self._in_use -= entry.charge
        self._in_use += charge


def _users_folder() -> Path | None:
    """None for a user who has no home."""
    named = Path(os.environ.get("XDG_CACHE_HOME", ""))
    if named.is_absolute():
        return named / "twolc" / "entries"
    try:
        if sys.platform == "linux":
            # The answer is known, and to import platformdirs takes a tenth of a short run.
            return Path.home() / ".cache" / "twolc" / "entries"
        from platformdirs import user_cache_path

        return user_cache_path("twolc", appauthor=False) / "entries"
    except RuntimeError:
        return None


def _entries(folder: Path) -> Iterator[_Entry]:
    """Drafts left by runs that were killed count too, and so are removed in their turn."""
    with os.scandir(folder) as files:
        for file in files:
            with suppress(FileNotFoundError):
                if file.is_file():
                    status = file.stat()
                    yield _Entry(status.st_mtime_ns, max(status.st_size, _LEAST_CHARGE), file.path)


def _checksum(key: str, chunks: Iterable[bytes]) -> int:
    checksum = zlib.crc32(key.encode())
    for chunk in chunks:
        checksum = zlib.crc32(chunk, checksum)
    return checksum


@cache
def _installation() -> bytes:
    """The version, and the state of the source, which in a checkout changes within a version."""
    marks = [VERSION, sys.byteorder, *sorted(_source_marks(str(Path(__file__).parent)))]
    return hashlib.sha256("\n".join(marks).encode()).digest()


def _source_marks(folder: str) -> Iterator[str]:
    with suppress(OSError), os.scandir(folder) as files:
        for file in files:
            if file.name.endswith((".py", ".lark")):
                status = file.stat()
                yield f"{file.name} {status.st_size} {status.st_mtime_ns}"
            elif file.name != "__pycache__" and file.is_dir():
                yield from _source_marks(file.path)
