"""gzip files. The comment in the header holds a transducer's name, for which AT&T has no place."""

import struct
import zlib
from collections.abc import Iterable, Iterator

from twolc import limits
from twolc.formats.binary import Damaged

MAGIC = b"\x1f\x8b"

_HEADER = MAGIC + b"\x08\x10\0\0\0\0\0\xff"
"""Deflated, with a comment and no time, so that equal transducers make equal files."""

_TRAILER = struct.Struct("<II")  # CRC-32, and the low bits of the length

# zlib is told by its `wbits` whether a stream has no header, or gzip's.
_BARE = -zlib.MAX_WBITS
_GZIP = zlib.MAX_WBITS + 16

_LEVEL = 4
"""On AT&T text, zlib's usual level takes three times as long to save a tenth."""


def compressed(chunks: Iterable[bytes], comment: str) -> Iterator[bytes]:
    yield _HEADER + comment.encode() + b"\0"
    packer, checksum, length = zlib.compressobj(_LEVEL, wbits=_BARE), 0, 0
    for chunk in chunks:
        checksum, length = zlib.crc32(chunk, checksum), length + len(chunk)
        yield packer.compress(chunk)
    yield packer.flush() + _TRAILER.pack(checksum, length % 2**32)


def comment_of(data: bytes) -> str:
    """The comment of a file that `compressed` made, and otherwise none."""
    if not data.startswith(_HEADER):
        return ""
    return data[len(_HEADER) : data.find(b"\0", len(_HEADER))].decode(errors="replace")


def expanded(data: bytes, name: str) -> bytes:
    """The contents of every member, which together must keep to the limit on files."""
    room, members = limits.current().file_size, []
    while data:
        unpacker = zlib.decompressobj(_GZIP)
        try:
            members.append(unpacker.decompress(data, room + 1))
        except zlib.error:
            raise Damaged("gzip cannot expand it") from None
        room -= len(members[-1])
        if room < 0:
            raise limits.refusal("file_size", "expanded, the file has", name)
        if not unpacker.eof:
            raise Damaged("it is cut short")
        data = unpacker.unused_data.lstrip(b"\0")
    return b"".join(members)
