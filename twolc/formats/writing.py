"""Which format a file's name asks for, and the bytes of each format."""

from collections.abc import Iterable
from pathlib import PurePath

from twolc.formats import hfst
from twolc.rules.grammar import Grammar
from twolc.source import StrPath
from twolc.transducers.transducer import Transducer

TRANSDUCER_FORMATS = ("hfst", "openfst-tropical", "openfst-log", "foma", "att")
GRAMMAR_FORMATS = ("tables", "rul", *TRANSDUCER_FORMATS)


def format_named_by(path: StrPath, formats: Iterable[str]) -> str | None:
    extension = PurePath(path).suffix[1:].lower()
    return extension if extension in formats and extension != "foma" else None


def grammar_bytes(grammar: Grammar, form: str) -> Iterable[bytes]:
    if form == "tables":
        from twolc.tables.writing import write_tables

        return map(str.encode, write_tables(grammar))
    if form == "rul":
        from twolc.formats.kimmo import write_kimmo

        return map(str.encode, write_kimmo(grammar))
    return _for_hfst(hfst.rule_transducers(grammar), form)


def analyser_bytes(transducer: Transducer, form: str | None) -> Iterable[bytes]:
    """twolc's own file, or for other tools the transducer from surface forms to analyses."""
    if form is None:
        from twolc.runtime.storage import dump

        return dump(transducer)
    labels = [
        label._replace(upper=label.lower, lower=_as_tag(label.upper, transducer.has_notes))
        for label in transducer.labels
    ]
    symbols = frozenset(_as_tag(symbol, transducer.has_notes) for symbol in transducer.symbols)
    return _for_hfst([("analyser", transducer._replace(labels=labels, symbols=symbols))], form)


def _as_tag(symbol: str, has_notes: bool) -> str:
    """Other tools have no notes, so a word of 1983 information becomes <word>."""
    return f"<{symbol.strip()}>" if has_notes and symbol != symbol.lstrip() else symbol


def _for_hfst(transducers: list[hfst.Named], form: str) -> Iterable[bytes]:
    if form == "att":
        return hfst.att(transducers)
    if form == "foma":
        return hfst.foma(transducers)
    if form not in TRANSDUCER_FORMATS:
        raise ValueError(f"there is no format called {form!r}")
    return hfst.openfst(transducers, log=form == "openfst-log")
