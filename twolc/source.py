"""The one place where bytes become text."""

import codecs
import sys
from collections.abc import Callable, Iterator
from contextlib import nullcontext
from io import BufferedIOBase
from os import PathLike
from pathlib import Path

from twolc import limits
from twolc.diagnostics import Diagnostic, Source, TwolcError, error

StrPath = str | PathLike[str]

STANDARD_INPUT = "<stdin>"
_BLOCK = 1 << 16
_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
]
_NAME_THE_ENCODING = "save it as UTF-8, or name its code page, as in --encoding cp1252"


def read_bytes(path: StrPath) -> bytes:
    """The contents of a file, or of standard input for "-"."""
    most, data = limits.current().file_size, bytearray()
    try:
        with nullcontext(sys.stdin.buffer) if path == "-" else Path(path).open("rb") as file:
            while len(data) <= most and (block := file.read(1 << 24)):
                data += block
    except OSError as problem:
        raise error("file", f"cannot read it: {problem.strerror}", str(path)) from None
    if len(data) > most:
        raise limits.refusal("file_size", "the file has", str(path))
    return bytes(data)


def read_source(path: StrPath, encoding: str | None = None) -> Source:
    return decode(read_bytes(path), STANDARD_INPUT if path == "-" else str(path), encoding)


def decode(data: bytes, name: str, encoding: str | None = None) -> Source:
    """Bytes as text. `encoding` is for files that are not Unicode, so a run may mix the two."""
    codec = _unicode_form(data) or "utf-8"
    try:
        try:
            source = from_text(data.decode(codec), name)
        except UnicodeDecodeError:
            if encoding is None:
                raise
            codec = encoding
            source = from_text(data.decode(codec), name)
    except UnicodeDecodeError as problem:
        readable = from_text(data.decode(codec, "replace"), name)
        at = len(from_text(problem.object[: problem.start].decode(codec, "replace")).text)
        place = readable.span(at, at + 1)
        if "\0" in readable.text:
            raise _not_text(data, name) from None
        message = f"byte 0x{problem.object[problem.start]:02X} is not {_shown(codec)}"
        raise error("encoding", message, place, _NAME_THE_ENCODING) from None
    except LookupError:
        raise error("encoding", f"there is no encoding called {encoding}", name) from None
    if "\0" in source.text:
        raise _not_text(data, name)
    return source


def from_text(text: str, name: str = "<string>") -> Source:
    return Source(name, _line_feeds(text.removeprefix("\ufeff")))


def read_lines(
    stream: BufferedIOBase,
    on_bad_line: Callable[[Diagnostic], None],
    encoding: str | None = None,
    name: str = STANDARD_INPUT,
    longest: int | None = None,
) -> Iterator[list[str]]:
    """The lines of a stream, stripped and not blank, in batches as they arrive.

    A batch never waits for more input, so a terminal or a pipe gets its answer line by line.
    A line that cannot be decoded, or has more than `longest` characters (by default the limit
    on words), goes to `on_bad_line`.
    """
    longest = longest or limits.current().word_length
    number, unfinished = 0, ""
    for text, last in _decoded_blocks(stream):
        text = unfinished + text
        lines = text.split("\n")
        unfinished = "" if last else lines.pop()[: longest + 1]
        if max(map(len, lines), default=0) > longest or not _is_text(text):
            for index, line in enumerate(lines):
                try:
                    lines[index] = _checked(line, encoding, longest, f"{name}:{number + index + 1}")
                except TwolcError as problem:
                    lines[index] = ""
                    on_bad_line(problem.diagnostics[0])
        number += len(lines)
        if batch := list(filter(None, map(str.strip, lines))):
            yield batch


def _decoded_blocks(stream: BufferedIOBase) -> Iterator[tuple[str, bool]]:
    """Text as it arrives, and whether it is the last. Bytes that are not UTF-8 stay escaped."""
    block = stream.read1(_BLOCK)
    while 0 < len(block) < 4 and b"\n" not in block and (more := stream.read1(_BLOCK)):
        block += more
    codec = _unicode_form(block) or "utf-8"
    errors = "surrogateescape" if codec.startswith("utf-8") else "replace"
    decoder = codecs.getincrementaldecoder(codec)(errors)
    after_return = False
    while block:
        text = decoder.decode(block)
        yield _line_feeds(text.removeprefix("\n") if after_return else text), False
        after_return = text.endswith("\r")
        block = stream.read1(_BLOCK)
    yield decoder.decode(b"", final=True), True


def _checked(line: str, encoding: str | None, longest: int, place: str) -> str:
    if len(line) > longest:
        raise limits.refusal("word_length", "the line has", place)
    if _is_text(line):
        return line
    try:
        return decode(line.encode(errors="surrogateescape"), place, encoding).text
    except TwolcError as problem:
        raise TwolcError(problem.diagnostics[0]._replace(place=place)) from None


def _is_text(text: str) -> bool:
    try:
        return b"\0" not in text.encode()
    except UnicodeEncodeError:
        return False


def _unicode_form(data: bytes) -> str | None:
    """The codec that a byte order mark names, or that the zero bytes of UTF-16 betray."""
    for mark, codec in _MARKS:
        if data.startswith(mark):
            return codec
    even, odd = data[:4096:2], data[1:4096:2]
    if 0 in even or 0 in odd:
        for codec, high, low in ("utf-16-le", odd, even), ("utf-16-be", even, odd):
            if high.count(0) > 8 * low.count(0) and len(set(high)) * 2 <= len(set(low)) + 1:
                return codec
    return None


def _line_feeds(text: str) -> str:
    return text.replace("\r\n", "\n").replace("\r", "\n") if "\r" in text else text


def _shown(codec: str) -> str:
    return codec.removesuffix("-sig").upper()


def _not_text(data: bytes, name: str) -> TwolcError:
    advice = ""
    if data.startswith(b"HFST"):
        advice = "twolc reads rules and lexicons as written, not as compiled for HFST"
    elif data[1:6] == b"twolc":
        advice = "a built analyser goes with -a"
    return error("encoding", "this is binary data, not text", name, advice)
