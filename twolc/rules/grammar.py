"""A compiled grammar: automata that a string of pairs must all satisfy."""

from collections.abc import Sequence
from typing import NamedTuple

from twolc.automata.dfa import Dfa
from twolc.diagnostics import Diagnostic, Source, Span
from twolc.rules.alphabet import Alphabet
from twolc.rules.elementary import Elementary, RuleSet, Title


class Constraint(NamedTuple):
    """One prohibition: the `banned` of its first part may not stand in any of `places`.

    It has several parts where `=>` rules were pooled. `overridden` holds the constraints whose
    places were taken out of this one's to resolve a conflict.
    """

    parts: tuple[Elementary, ...]
    places: Dfa
    overridden: tuple["Constraint", ...] = ()


class Automaton(NamedTuple):
    """A `dfa` over the pairs of a word, compiled from `constraints` or read from a table.

    One read from a table keeps its own states and columns, and has the columns' `labels`.
    """

    title: Title
    dfa: Dfa
    span: Span | None = None
    constraints: tuple[Constraint, ...] = ()
    labels: tuple[tuple[str, str], ...] = ()


class Grammar(NamedTuple):
    """`rules` is None for a grammar that was read as tables."""

    source: Source
    alphabet: Alphabet
    automata: list[Automaton]
    rules: RuleSet | None = None
    warnings: Sequence[Diagnostic] = ()

    def accepts(self, pairs: Sequence[int]) -> bool:
        return all(automaton.dfa.accepts(pairs) for automaton in self.automata)
