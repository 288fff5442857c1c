"""A text of any length, as it arrives. Its line ends stay as they are, so that nothing is lost."""

import codecs
from collections.abc import Iterator
from io import BufferedIOBase

from twolc.diagnostics import error

_BLOCK = 1 << 16
_LONGEST_MARK = 4
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}


def read_text(stream: BufferedIOBase, name: str, encoding: str | None) -> Iterator[str]:
    """As UTF-8, or as a byte order mark says. Text that is neither is taken to be in `encoding`."""
    block = stream.read(_LONGEST_MARK)
    codec = next((each for mark, each in _MARKS.items() if block.startswith(mark)), "utf-8-sig")
    decoder = codecs.getincrementaldecoder(codec)()
    line = 1
    while True:
        waiting, _ = decoder.getstate()
        try:
            text = decoder.decode(block, final=not block)
        except UnicodeDecodeError as problem:
            if encoding is None or codec == encoding:
                line += problem.object.count(b"\n", 0, problem.start)
                shown = codec.removesuffix("-sig").upper()
                message = f"byte 0x{problem.object[problem.start]:02X} is not {shown}"
                advice = "save it as UTF-8, or name its code page, as in --encoding cp1252"
                raise error("encoding", message, f"{name}:{line}", advice) from None
            codec, block = encoding, waiting + block
            decoder = codecs.getincrementaldecoder(codec)()
            continue
        if "\0" in text:
            raise error("encoding", "this is binary data, not text", name, "save it as UTF-8")
        yield text
        if not block:
            return
        line += text.count("\n")
        block = stream.read1(_BLOCK)
