"""Which format a grammar's text is in, and which a file's name asks for."""

import re
from collections.abc import Iterable
from pathlib import PurePath

from twolc.diagnostics import Source, error, visible
from twolc.formats import hfst
from twolc.lexicon.transducer import Transducer
from twolc.rules.compiler import compile_rules
from twolc.rules.elementary import RuleSet
from twolc.rules.grammar import Grammar
from twolc.source import StrPath

_FIRST_WORD = re.compile(r"(?:\s++|[!;].*)*+([^\s;!]*)")
_THESIS_OPENERS = ("surface", "morphophonemes", "features")


def notation_of(source: Source) -> str:
    """One of thesis, xerox, tables and kimmo."""
    first = _FIRST_WORD.match(source.text)[1]  # type: ignore[index]
    if first.lower() in _THESIS_OPENERS:
        return "thesis"
    if first == "COMMENT" or (
        first == "ALPHABET" and not re.search(r"(?m)^[^\S\n]*Rules\b", source.text)
    ):
        return "kimmo" if re.search(r"(?m)^[^\S\n]*(RULE|BOUNDARY)\s", source.text) else "tables"
    if first.lower() not in (
        "alphabet",
        "diacritics",
        "rule-variables",
        "sets",
        "definitions",
        "rules",
    ):
        at = _FIRST_WORD.match(source.text).start(1)  # type: ignore[union-attr]
        advice = "rules open with Surface or Alphabet, and tables with ALPHABET"
        message = f"unexpected {visible(first)}" if first else "there is no grammar in this file"
        raise error("syntax", message, source.span(at, at + len(first)), advice)
    return "xerox"


def read_rules(source: Source, pool: bool = True) -> RuleSet:
    """The elementary rules of a rule file. Each notation is imported only when it is met."""
    notation = notation_of(source)
    if notation == "thesis":
        from twolc.notation.thesis import lower_thesis

        return lower_thesis(source)
    if notation == "xerox":
        from twolc.notation.xerox import lower_xerox

        return lower_xerox(source, pool)
    raise error("format", "this needs rules, and the file holds tables", source.name)


def read_grammar(source: Source, *, resolve: bool = False, pool: bool = True) -> Grammar:
    """Rules compiled, or tables read."""
    notation = notation_of(source)
    if notation == "tables":
        from twolc.tables.reading import read_tables

        return read_tables(source)
    if notation == "kimmo":
        from twolc.formats.kimmo import read_kimmo

        return read_kimmo(source)
    return compile_rules(read_rules(source, pool), resolve=resolve, pool=pool)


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
