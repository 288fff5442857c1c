"""HFST's container. A file is transducers end to end, each in its own format after a header:

HFST, NUL, the length of the properties (16 bits), NUL, then name, NUL, value, NUL...
"""

import struct

from twolc.formats.binary import Cursor, Damaged

MAGIC = b"HFST\0"
_LENGTH = struct.Struct("<Hx")
_LONGEST_NAME = 10_000
"""Characters, so that the properties' length fits its 16 bits."""


def header(kind: str, name: str) -> bytes:
    properties = {"version": "3.3", "type": kind, "name": name[:_LONGEST_NAME]}
    fields = "".join(f"{key}\0{value}\0" for key, value in properties.items()).encode()
    return MAGIC + _LENGTH.pack(len(fields)) + fields


def read_header(cursor: Cursor) -> dict[str, str]:
    cursor.take(len(MAGIC))
    (length,) = cursor.unpack(_LENGTH)
    fields = str(cursor.take(length), "utf-8", "replace").split("\0")
    properties = dict(zip(fields[0::2], fields[1::2], strict=False))
    if "type" not in properties:
        raise Damaged("its header names no type")
    return properties
