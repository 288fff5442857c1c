"""Which format a file's name asks for, and the bytes of each format.

To add a format, write a module beside this one whose `write` turns `Export`s into chunks of bytes.
Then give the format a line in `_FORMATS`, and a case in `_transducer_bytes`.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from pathlib import PurePath
from typing import TYPE_CHECKING, NamedTuple

from twolc.diagnostics import Diagnostic, TwolcError, error
from twolc.source import StrPath

if TYPE_CHECKING:
    from twolc.formats.binary import Export
    from twolc.rules.grammar import Grammar
    from twolc.transducers.transducer import Transducer


class _Format(NamedTuple):
    """`endings` are those of the file names that ask for the format."""

    endings: tuple[str, ...]
    holds_rules: bool = True
    holds_analysers: bool = True
    holds_weights: bool = True


_FORMATS = {
    "tables": _Format((".tables",), holds_analysers=False),
    "rul": _Format((".rul",), holds_analysers=False),
    "hfst": _Format((".hfst",)),
    "hfstol": _Format((".hfstol", ".ol", ".ohfst"), holds_rules=False),
    "openfst-tropical": _Format((".openfst-tropical",)),
    "openfst-log": _Format((".openfst-log",)),
    "foma": _Format((), holds_weights=False),  # in HFST's container, so not what foma saves
    "att": _Format((".att",)),
    "att.gz": _Format((".att.gz",)),
}
GRAMMAR_FORMATS = tuple(name for name, form in _FORMATS.items() if form.holds_rules)
TRANSDUCER_FORMATS = tuple(name for name, form in _FORMATS.items() if form.holds_analysers)

_NOT_WRITTEN = {
    (".sfst",): "write NAME.hfst, and convert it with hfst-fst2fst -S",
    (".bin",): "write NAME.att, and compile it with lt-comp",
    (".foma", ".fomabin"): "write NAME.hfst, and convert it with hfst-fst2fst -b -F",
    (".xfst", ".fsm", ".ofst", ".openfst", ".far", ".prolog"): "write NAME.att, and convert that",
    (".pmhfst", ".pmatch"): "write NAME.hfst, and use it in a script for hfst-pmatch2fst",
    (".zhfst", ".bhfst", ".thfst", ".zcheck"): "write NAME.hfstol, and make the speller from that",
    (".gz", ".bz2", ".xz", ".zst", ".zip"): "write the file without that ending, and compress it",
    (".dot", ".svg", ".png", ".pdf", ".jpg", ".jpeg", ".gif", ".eps"): "",
    (".json", ".xml", ".html", ".yaml", ".csv", ".tsv"): "",
}
"""Endings that name a format which is not one of `_FORMATS`, with how to get that format."""


def format_named_by(path: StrPath, formats: Sequence[str]) -> str | None:
    """The one of `formats` that a file's name asks for, or None if it names no format at all.

    A name that asks for any other format is refused.
    """
    name = PurePath(path).name.lower()
    for form in formats:
        if name.endswith(_FORMATS[form].endings):
            return form
    others = {form.endings: "" for form in _FORMATS.values()} | _NOT_WRITTEN
    for endings, advice in others.items():
        if name.endswith(endings):
            usual = [ending for form in formats for ending in _FORMATS[form].endings[:1]]
            advice = advice or f"end the name in one of {', '.join(usual)}"
            message = f"twolc does not write {_ending(name)} for this"
            raise error("format", message, str(path), advice)
    return None


def _ending(name: str) -> str:
    """With what is inside, for a gzipped file."""
    parts = name.split(".")
    is_gzipped = parts[-1] == "gz" and len(parts) > 2
    return "." + ".".join(parts[-2:] if is_gzipped else parts[-1:])


def grammar_bytes(grammar: Grammar, form: str) -> Iterable[bytes]:
    if form not in GRAMMAR_FORMATS:
        raise ValueError(f"there is no format called {form!r} for rules")
    if form == "tables":
        from twolc.tables.writing import write_tables

        return map(str.encode, write_tables(grammar))
    if form == "rul":
        from twolc.formats.kimmo import write_kimmo

        return map(str.encode, write_kimmo(grammar))
    from twolc.formats.rule_files import rule_exports

    return _transducer_bytes(rule_exports(grammar), form)


def analyser_bytes(
    transducer: Transducer,
    form: str | None,
    generator: bool = False,
    warn: Callable[[Sequence[Diagnostic]], None] | None = None,
) -> Iterable[bytes]:
    """twolc's own file, which serves both ways, or for other tools a transducer that reads forms.

    A `generator` reads analyses instead. If the format has no place for the transducer's weights,
    `warn` is told; with nobody to tell, that is an error.
    """
    if form is None:
        from twolc.runtime.storage import dump

        return dump(transducer)
    if form not in TRANSDUCER_FORMATS:
        raise ValueError(f"there is no format called {form!r} for analysers")
    from twolc import limits
    from twolc.formats.binary import Export
    from twolc.formats.reading import ANALYSER, GENERATOR
    from twolc.transducers.settling import settled

    with limits.working_on("removing empty moves"):
        transducer, final_labels = settled(_facing(transducer, generator))
    if not _FORMATS[form].holds_weights and any(label.weight for label in transducer.labels):
        message = f"the {form} format has no weights, so those of this analyser are lost"
        loss = Diagnostic("warning", "weights-lost", message, advice="write .hfst to keep them")
        if warn is None:
            raise TwolcError(loss._replace(severity="error"))
        warn([loss])
    name = GENERATOR if generator else ANALYSER
    return _transducer_bytes([Export(name, transducer, final_labels)], form)


def _facing(transducer: Transducer, generator: bool) -> Transducer:
    """With the side that is to be read as `upper`."""
    from twolc.transducers.transducer import Label

    labels = []
    for label in transducer.labels:
        analysis, form = _as_tag(label.upper, transducer.has_notes), label.lower
        read, written = (analysis, form) if generator else (form, analysis)
        labels.append(Label(read, written, label.weight))
    symbols = frozenset(_as_tag(symbol, transducer.has_notes) for symbol in transducer.symbols)
    return transducer._replace(labels=labels, symbols=symbols, has_notes=False)


def _as_tag(symbol: str, has_notes: bool) -> str:
    """Other tools have no notes, so a word of 1983 information becomes <word>."""
    return f"<{symbol.strip()}>" if has_notes and symbol != symbol.lstrip() else symbol


def _transducer_bytes(exports: list[Export], form: str) -> Iterable[bytes]:
    from twolc.formats import att, foma, gzipped, hfstol, openfst

    match form:
        case "hfstol":
            return hfstol.write(exports)
        case "att":
            return att.write(exports)
        case "att.gz":
            name = exports[0].name if len(exports) == 1 else ""
            return gzipped.compressed(att.write(exports), name)
        case "foma":
            return foma.write(exports)
        case _:
            return openfst.write(exports, log=form == "openfst-log")
