"""A file is not written in one format under a name that promises another."""

from collections.abc import Sequence
from pathlib import PurePath

import click

_KNOWN = frozenset(
    {
        *("dot", "svg", "svgz", "png", "pdf", "ps", "eps", "jpg", "jpeg", "gif", "bmp", "tiff"),
        *("webp", "html", "md", "tex", "rtf", "doc", "docx", "odt", "epub"),
        *("json", "xml", "yaml", "csv", "tsv", "xlsx"),
        *("tables", "rul", "hfst", "hfstol", "ol", "att", "foma", "sfst"),
        *("gz", "bz2", "xz", "zst", "zip"),
    }
)
_OTHER_SPELLINGS = {"gv": "dot", "htm": "html", "tif": "tiff", "yml": "yaml"}


def format_of(output: str | None, formats: Sequence[str]) -> str | None:
    """Which of `formats` the extension names. None if it names no format; another is refused."""
    extension = PurePath(output or "").suffix.removeprefix(".").lower()
    named = _OTHER_SPELLINGS.get(extension, extension)
    if named in formats:
        return named
    if named in _KNOWN:
        choices = ", ".join(f".{each}" for each in formats)
        raise click.UsageError(f"this command does not write .{extension}; it writes {choices}")
    return None
