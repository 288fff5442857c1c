"""Sets and definitions that nothing uses, and members of sets that match nothing."""

import re
from collections.abc import Iterator

from twolc.diagnostics import Diagnostic, Span, did_you_mean
from twolc.inspection.checks.findings import finding, together
from twolc.rules.alphabet import shown
from twolc.rules.elementary import Name
from twolc.rules.grammar import Grammar
from twolc.transducers.symbols import NULL

_COMMENT_IN_RULES = r'%.|Rule\s+"[^"\n]*"|"!"|!.*'
"""A comment, or one of the escapes that keep a ! from opening one."""

_COMMENT_IN_TABLES = r"(?m:^[^\S\n]*;.*)"


def findings(grammar: Grammar) -> list[Diagnostic]:
    names = grammar.rules.names if grammar.rules else _subsets(grammar)
    unused = [
        (name, finding("unused-name", f"the {kind} {name} is never used", span))
        for kind, name, span, used in names
        if not used
    ]
    return [
        *together(unused, "sets or definitions are never used"),
        *together(_undeclared(grammar, names), "members of sets are in no pair"),
    ]


def first_mention(grammar: Grammar, symbol: str, start: int = 0) -> Span | str:
    """Where a symbol or a name first stands outside comments, bare, quoted or with escapes."""
    spelling = _spelling(symbol)
    sought = rf'(?<![^\s:=(\[{{,|"])(?P<it>{spelling})(?![^\s:;=)\]}},|"!])'
    comment = _COMMENT_IN_RULES if grammar.rules else _COMMENT_IN_TABLES
    pattern = re.compile(f"{sought}|{comment}")
    for match in pattern.finditer(grammar.source.text, start):
        if match["it"]:
            return grammar.source.span(*match.span())
    return grammar.source.name


def mention_in(place: Span, symbol: str) -> Span:
    """Where a symbol is first spelt within a span, with or without escapes; or else the span."""
    match = re.compile(_spelling(symbol)).search(place.source.text, place.start, place.end)
    return place.source.span(*match.span()) if match else place


def _spelling(symbol: str) -> str:
    return "".join(f"%?{re.escape(character)}" for character in symbol)


def _subsets(grammar: Grammar) -> list[Name]:
    """The sets of a table file. One that is part of another counts as used."""
    sides = {side for table in grammar.automata for label in table.labels for side in label}
    found = []
    for name in grammar.alphabet.sets:
        if isinstance(span := first_mention(grammar, name), Span):
            again = name in sides or isinstance(first_mention(grammar, name, span.end), Span)
            found.append(Name("set", name, span, again))
    return found


def _undeclared(grammar: Grammar, names: list[Name]) -> Iterator[tuple[str, Diagnostic]]:
    alphabet = grammar.alphabet
    seen = {NULL, "#", "@#@", *alphabet.symbols}
    for kind, name, span, used in names:
        for symbol in alphabet.sets.get(name, ()) if used and kind == "set" else ():
            if symbol not in seen:
                seen.add(symbol)
                message = f"{shown(symbol)} in the set {name} is in no pair, so it matches nothing"
                if any(each.name == symbol for each in names):
                    advice = f"only a set that is defined before {name} can be part of it"
                else:
                    near = did_you_mean(symbol, [*alphabet.sets, *alphabet.symbols])
                    advice = near if near and len(symbol) > 1 else "add it to the Alphabet"
                place = first_mention(grammar, symbol, span.end)
                yield shown(symbol), finding("undeclared-member", message, place, advice)
