"""Names each column of a table by what it holds.

A label may match pairs that other columns take. If `=:Vowel` is left with nothing but `ä` on the
surface, it misleads, and `=:ä` does not.
"""

from collections.abc import Iterator
from itertools import product

from twolc.automata.algebra import members
from twolc.tables.labels import ANY, Label, Matcher, Side
from twolc.transducers.symbols import OTHER

_Column = tuple[Label, int]
"""A label, and the class of pairs that it stands for."""


def narrowed(columns: list[_Column], matcher: Matcher) -> list[_Column]:
    """The columns, in order of precedence, with the narrowest labels that give each its pairs."""
    holdings = _holdings(columns, matcher)
    pending = [column for column in columns if _rank(column) > 0]
    while pending:
        before = len(pending)
        for column in pending.copy():
            label, number = column
            for narrower in _narrower(label, holdings[columns.index(column)], matcher):
                tried = [(narrower, number) if each == column else each for each in columns]
                tried.sort(key=_rank)
                if sorted(after := _holdings(tried, matcher)) == sorted(holdings):
                    columns, holdings = tried, after
                    pending.remove(column)
                    break
        # One that would take a neighbour's pairs may fit once the neighbour has been narrowed.
        if len(pending) == before:
            break
    return columns


def _rank(column: _Column) -> int:
    label, _ = column
    return label.rank


def _holdings(columns: list[_Column], matcher: Matcher) -> list[int]:
    """The pairs that each column gets."""
    left, found = matcher.alphabet.all, []
    for label, _ in columns:
        found.append(matcher.pairs(label) & left)
        left &= ~found[-1]
    return found


def _narrower(label: Label, held: int, matcher: Matcher) -> Iterator[Label]:
    """Other labels that match all the pairs in `held`, the narrowest first."""
    pairs = [matcher.alphabet.pairs[number] for number in members(held)]
    above = _sides(label.lexical, {pair.lexical for pair in pairs}, matcher)
    below = _sides(label.surface, {pair.surface for pair in pairs}, matcher)
    for lexical, surface in product(above, below):
        if Label(lexical, surface) != label:
            yield Label(lexical, surface)


def _sides(side: Side, symbols: set[str], matcher: Matcher) -> list[Side]:
    """The narrowest name for the symbols on one side of a column, and the name that it has."""
    if len(symbols) == 1 and side.is_set and OTHER not in symbols:
        return [Side(min(symbols)), side]
    if side.is_set and side != ANY:
        wide = set(matcher.sets[side.name])
        within = [name for name, each in matcher.sets.items() if symbols <= set(each) < wide]
        if within:
            return [Side(min(within, key=lambda name: len(matcher.sets[name])), True), side]
    return [side]
