"""Tells by its content which notation a file is in, and hands it to the right reader."""

import re

from twolc.diagnostics import Source, error, visible
from twolc.rules.compiler import compile_rules
from twolc.rules.elementary import RuleSet
from twolc.rules.grammar import Grammar

_FIRST_WORD = re.compile(r"\s*(?:[!;].*\s*)*([^\s;!]*)")
_THESIS_OPENERS = ("surface", "morphophonemes", "features")


def notation_of(source: Source) -> str:
    """One of thesis, hfst-twolc, tables and kimmo."""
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
    return "hfst-twolc"


def read_rules(source: Source, pool: bool = True) -> RuleSet:
    """The elementary rules of a rule file. Each notation is imported only when it is met."""
    notation = notation_of(source)
    if notation == "thesis":
        from twolc.notation.thesis.lowering import lower_thesis

        return lower_thesis(source)
    if notation == "hfst-twolc":
        from twolc.notation.hfst_twolc.lowering import lower_hfst_twolc

        return lower_hfst_twolc(source, pool)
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
