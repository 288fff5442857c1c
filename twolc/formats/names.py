"""Which format a file's name asks for. No file gets one format under the name of another."""

from collections.abc import Sequence
from pathlib import PurePath
from typing import NamedTuple

from twolc.diagnostics import error
from twolc.source import StrPath


class Format(NamedTuple):
    """`endings` are those of the file names that ask for the format, the usual one first.

    One that holds neither two-level rules nor analysers is a drawing or a report.
    """

    endings: tuple[str, ...]
    holds_rules: bool = False
    holds_analysers: bool = False
    holds_weights: bool = True


FORMATS = {
    "tables": Format((".tables",), holds_rules=True),
    "rul": Format((".rul",), holds_rules=True),
    "hfst": Format((".hfst",), holds_rules=True, holds_analysers=True),
    "hfstol": Format((".hfstol", ".ol", ".ohfst"), holds_analysers=True),
    "openfst-tropical": Format((".openfst-tropical",), holds_rules=True, holds_analysers=True),
    "openfst-log": Format((".openfst-log",), holds_rules=True, holds_analysers=True),
    "att": Format((".att",), holds_rules=True, holds_analysers=True),
    "att.gz": Format((".att.gz",), holds_rules=True, holds_analysers=True),
    # These two are written in HFST's container, so they are not what their own endings promise.
    "foma": Format((), holds_rules=True, holds_analysers=True, holds_weights=False),
    "sfst": Format((), holds_rules=True),
    "dot": Format((".dot", ".gv")),
    "svg": Format((".svg",)),
    "png": Format((".png",)),
    "html": Format((".html", ".htm")),
}
GRAMMAR_FORMATS = tuple(name for name, form in FORMATS.items() if form.holds_rules)
TRANSDUCER_FORMATS = tuple(name for name, form in FORMATS.items() if form.holds_analysers)

_OTHER_TRANSDUCERS = {
    (".sfst",): "write NAME.hfst, and convert it with hfst-fst2fst -S",
    (".bin",): "write NAME.att, and compile it with lt-comp",
    (".foma", ".fomabin"): "write NAME.hfst, and convert it with hfst-fst2fst -b -F",
    (".xfst", ".fsm", ".ofst", ".openfst", ".far", ".prolog"): "write NAME.att, and convert that",
    (".pmhfst", ".pmatch"): "write NAME.hfst, and use it in a script for hfst-pmatch2fst",
    (".zhfst", ".bhfst", ".thfst", ".zcheck"): "write NAME.hfstol, and make the speller from that",
}
"""The endings of formats that twolc does not write, with how to get each."""

# These promise something that no command writes, so they are refused with no particular advice.
_OTHER_ENDINGS = (
    *(".gz", ".bz2", ".xz", ".zst", ".zip"),
    *(".svgz", ".pdf", ".ps", ".eps", ".jpg", ".jpeg", ".gif", ".bmp", ".tif", ".tiff", ".webp"),
    *(".md", ".tex", ".rtf", ".doc", ".docx", ".odt", ".epub"),
    *(".json", ".xml", ".yaml", ".yml", ".csv", ".tsv", ".xlsx"),
)
_ALL_ENDINGS = (
    *(ending for form in FORMATS.values() for ending in form.endings),
    *(ending for endings in _OTHER_TRANSDUCERS for ending in endings),
    *_OTHER_ENDINGS,
)


def format_named_by(path: StrPath, formats: Sequence[str]) -> str | None:
    """The one of `formats` that a file's name asks for, or None if it names no format at all.

    A name that asks for any other format is refused.
    """
    name = PurePath(path).name.lower()
    for form in formats:
        if name.endswith(FORMATS[form].endings):
            return form
    if not name.endswith(_ALL_ENDINGS):
        return None
    usual = [ending for form in formats for ending in FORMATS[form].endings[:1]]
    advice = f"it writes {', '.join(usual) or 'plain text'}"
    for endings, how in _OTHER_TRANSDUCERS.items():
        if name.endswith(endings) and "hfst" in formats:
            advice = how
    raise error("format", f"twolc does not write {_ending(name)} for this", str(path), advice)


def _ending(name: str) -> str:
    """With what is inside, for a gzipped file."""
    parts = name.split(".")
    is_gzipped = parts[-1] == "gz" and len(parts) > 2
    return "." + ".".join(parts[-2:] if is_gzipped else parts[-1:])
