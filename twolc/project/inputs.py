"""Tells by its content which notation a file is in, and hands it to the right reader."""

from __future__ import annotations

import re
from pathlib import PurePath
from typing import TYPE_CHECKING, Literal

from twolc.diagnostics import Source, Span, error, visible

if TYPE_CHECKING:
    from twolc.rules.elementary import RuleSet
    from twolc.rules.grammar import Grammar

_FIRST_WORD = re.compile(r"\s*(?:[!;].*\s*)*([^\s;!]*)")
_THESIS_OPENERS = ("surface", "morphophonemes", "features")
_HFST_TWOLC_OPENERS = ("alphabet", "diacritics", "rule-variables", "sets", "definitions", "rules")
_NOT_EXPRESSIONS = (*_THESIS_OPENERS, *_HFST_TWOLC_OPENERS, "lexicon", "multichar_symbols", "")
_HEADING_OF_RULES = re.compile(r"(?m)^[^\S\n]*Rules\b")
_OPENS_WITH_COMMAND = re.compile(
    r"\s*(?:[!#].*\n\s*)*(?:define|def|regex|read|source|set|load|clear|echo|system)\s"
)

_TWO_LEVEL_SUFFIXES = (".twol", ".twolc", ".twoc", ".tables", ".rul")
_SCRIPT_SUFFIXES = (".xfscript", ".xfst", ".foma")


def stage_kind(source: Source) -> Literal["two-level", "script", "expression"]:
    """Nearly any text is some expression, so a file is one only if nothing says otherwise.

    Where the opening is faulty, the file's name says which reader is to find the fault.
    """
    first, suffix = _first_word(source).text, PurePath(source.name).suffix.lower()
    if first.lower() in _NOT_EXPRESSIONS or first == "COMMENT":
        return "two-level"
    if _OPENS_WITH_COMMAND.match(source.text) or suffix in _SCRIPT_SUFFIXES:
        return "script"
    if suffix in _TWO_LEVEL_SUFFIXES or _HEADING_OF_RULES.search(source.text):
        return "two-level"
    return "expression"


def is_lexd(source: Source) -> bool:
    if PurePath(source.name).suffix.lower() == ".lexd":
        return True
    return "PATTERNS" in source.text and bool(re.search(r"(?m)^PATTERNS[ \t]*(#|$)", source.text))


def notation_of(source: Source) -> Literal["thesis", "hfst-twolc", "tables", "kimmo"]:
    """The notation of a file of two-level rules or tables."""
    place = _first_word(source)
    first = place.text
    if first.lower() in _THESIS_OPENERS:
        return "thesis"
    if first == "COMMENT" or (first == "ALPHABET" and not _HEADING_OF_RULES.search(source.text)):
        return "kimmo" if re.search(r"(?m)^[^\S\n]*(RULE|BOUNDARY)\s", source.text) else "tables"
    if first.lower() not in _HFST_TWOLC_OPENERS:
        advice = "two-level rules open with Surface or Alphabet, and tables with ALPHABET"
        message = f"unexpected {visible(first)}" if first else "there is no grammar in this file"
        raise error("syntax", message, place, advice)
    return "hfst-twolc"


def _first_word(source: Source) -> Span:
    match = _FIRST_WORD.match(source.text)
    assert match, "the pattern matches any text"
    return source.span(*match.span(1))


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
    from twolc.rules.compiler import compile_rules

    return compile_rules(read_rules(source, pool), resolve=resolve, pool=pool)
