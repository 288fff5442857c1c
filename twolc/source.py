"""The one place where bytes become text."""

import codecs
import sys
from collections.abc import Callable, Iterator
from contextlib import nullcontext
from io import BufferedIOBase
from os import PathLike
from pathlib import Path
from typing import NamedTuple

from twolc import limits
from twolc.diagnostics import Diagnostic, Source, TwolcError, error

StrPath = str | PathLike[str]

STANDARD_INPUT = "<stdin>"
_BLOCK = 1 << 16
_FILE_BLOCK = 1 << 24
"""A file is read in blocks, so that an endless one meets the limit on size."""
_LONGEST_MARK = 4
_SNIFFED = 4096
"""So many bytes are looked at to tell UTF-16 that has no byte order mark."""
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
    most = limits.current().file_size
    blocks, size = [], 0
    try:
        with nullcontext(sys.stdin.buffer) if path == "-" else Path(path).open("rb") as file:
            while size <= most and (block := file.read(_FILE_BLOCK)):
                blocks.append(block)
                size += len(block)
    except OSError as problem:
        raise error("file", f"cannot read it: {problem.strerror}", str(path)) from None
    if size > most:
        raise limits.refusal("file_size", "the file has", str(path))
    return b"".join(blocks)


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


class BadLine(NamedTuple):
    """A line that cannot be decoded or is too long. `text` is as much of it as can be shown."""

    text: str
    problem: Diagnostic


def read_blocks(
    stream: BufferedIOBase,
    encoding: str | None = None,
    name: str = STANDARD_INPUT,
    longest: int | None = None,
) -> Iterator[bytes | BadLine]:
    """A stream as blocks of whole lines in UTF-8, each line with its line feed, and bad lines.

    A block never waits for more input, so a terminal or a pipe gets its answer line by line.
    A line may have `longest` characters, by default the limit on words.
    """
    longest = longest or limits.current().word_length
    lines_before, unfinished = 0, ""
    for text, is_last in _decoded_blocks(stream):
        text = unfinished + text
        if is_last and text:
            text += "\n"
        end = text.rfind("\n") + 1
        text, unfinished = text[:end], text[end : end + longest + 1]
        block = _as_utf8(text)
        if block is None or _has_long_line(text, longest):
            for number, line in enumerate(text.split("\n")[:-1], lines_before + 1):
                yield _checked(line, encoding, longest, f"{name}:{number}")
        elif block:
            yield block
        lines_before += text.count("\n")


def lines_of(block: bytes) -> list[str]:
    return block[:-1].decode().split("\n")


def read_lines(
    stream: BufferedIOBase,
    on_bad_line: Callable[[Diagnostic], None],
    encoding: str | None = None,
    name: str = STANDARD_INPUT,
    longest: int | None = None,
) -> Iterator[list[str]]:
    """`read_blocks` as batches of lines, stripped and not blank."""
    for block in read_blocks(stream, encoding, name, longest):
        if isinstance(block, BadLine):
            on_bad_line(block.problem)
        elif batch := list(filter(None, map(str.strip, lines_of(block)))):
            yield batch


def _decoded_blocks(stream: BufferedIOBase) -> Iterator[tuple[str, bool]]:
    """Text as it arrives, and whether it is the last. Bytes that are not UTF-8 stay escaped."""
    block = stream.read1(_BLOCK)
    while 0 < len(block) < _LONGEST_MARK and b"\n" not in block and (more := stream.read1(_BLOCK)):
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


def _has_long_line(text: str, longest: int) -> bool:
    """Hops to the last line feed within reach, which takes far fewer steps than there are lines."""
    start = 0
    while start < len(text):
        line_feed = text.rfind("\n", start, start + longest + 1)
        if line_feed < 0:
            return True
        start = line_feed + 1
    return False


def _checked(line: str, encoding: str | None, longest: int, place: str) -> bytes | BadLine:
    data = line.encode(errors="surrogateescape")
    try:
        if len(line) > longest:
            raise limits.refusal("word_length", "the line has", place)
        if _as_utf8(line) is None:
            line = decode(data, place, encoding).text
    except TwolcError as problem:
        shown = data.decode(errors="replace")[:longest]
        return BadLine(shown, problem.diagnostics[0]._replace(place=place))
    return f"{line}\n".encode()


def _as_utf8(text: str) -> bytes | None:
    """None if it is no text: it has a zero, or a byte that was not UTF-8."""
    try:
        data = text.encode()
    except UnicodeEncodeError:
        return None
    return None if b"\0" in data else data


def _unicode_form(data: bytes) -> str | None:
    """The codec that a byte order mark names, or that the zero bytes of UTF-16 betray."""
    for mark, codec in _MARKS:
        if data.startswith(mark):
            return codec
    even, odd = data[0:_SNIFFED:2], data[1:_SNIFFED:2]
    if _are_utf_16(high=odd, low=even):
        return "utf-16-le"
    if _are_utf_16(high=even, low=odd):
        return "utf-16-be"
    return None


def _are_utf_16(high: bytes, low: bytes) -> bool:
    """The high bytes of real text are often zero, and vary far less than the low ones."""
    return high.count(0) > 8 * low.count(0) and len(set(high)) * 2 <= len(set(low)) + 1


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
