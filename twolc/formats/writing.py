"""The bytes of each format that twolc writes.

To add a format, write a module beside this one whose `write` turns `binary.Export`s into chunks of
bytes. Then give the format a line in `names.FORMATS`, and a case in `_transducer_bytes`. A format
that is only for rules may take the `Grammar` instead, in `grammar_bytes`.

A writer can begin as plain Python, as `sfst.py` is, with `graph.arcs_of(state)` for each state.
The loops in `arcs.py` are compiled because an analyser may have millions of arcs.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import TYPE_CHECKING

from twolc.diagnostics import Diagnostic, TwolcError
from twolc.formats.names import FORMATS, GRAMMAR_FORMATS, TRANSDUCER_FORMATS

if TYPE_CHECKING:
    from twolc.formats.binary import Export
    from twolc.rules.grammar import Grammar
    from twolc.transducers.transducer import Transducer


def grammar_bytes(grammar: Grammar, form: str) -> Iterable[bytes]:
    if form not in GRAMMAR_FORMATS:
        raise ValueError(f"there is no format called {form!r} for rules")
    if form == "tables":
        from twolc.tables.writing import write_tables

        return map(str.encode, write_tables(grammar))
    if form == "rul":
        from twolc.formats.kimmo import write_kimmo

        return map(str.encode, write_kimmo(grammar))
    if form == "sfst":
        from twolc.formats.sfst import write_sfst

        return write_sfst(grammar)
    from twolc.formats.rule_files import rule_exports

    return _transducer_bytes(rule_exports(grammar), form)


def analyser_bytes(
    transducer: Transducer,
    form: str | None,
    generator: bool = False,
    warn: Callable[[Sequence[Diagnostic]], None] | None = None,
) -> Iterable[bytes]:
    """With no `form`, twolc's own file, which serves both ways. Other tools' files serve one.

    They read word forms, or analyses if they are a `generator`. If the format has no place for the
    transducer's weights, `warn` is told; with nobody to tell, that is an error.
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
    if not FORMATS[form].holds_weights and any(label.weight for label in transducer.labels):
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
    is_note = has_notes and symbol[:1].isspace()  # as `lexicon.model.NOTE` and `ROOT_NOTE` are
    return f"<{symbol.strip()}>" if is_note else symbol


def _transducer_bytes(exports: list[Export], form: str) -> Iterable[bytes]:
    """Only the writer that is needed is imported."""
    match form:
        case "hfstol":
            from twolc.formats import hfstol

            return hfstol.write(exports)
        case "att" | "att.gz":
            from twolc.formats import att, gzipped

            name = exports[0].name if len(exports) == 1 else ""
            text = att.write(exports)
            return text if form == "att" else gzipped.compressed(text, name)
        case "foma":
            from twolc.formats import foma

            return foma.write(exports)
        case "hfst" | "openfst-tropical" | "openfst-log":
            from twolc.formats import openfst

            return openfst.write(exports, log=form == "openfst-log")
    raise ValueError(f"the format {form!r} has no writer")
