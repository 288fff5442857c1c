"""The strings that reach each stage on one side of a lexicon, and whether a filter touches any.

A filter *touches* a string if it changes it, weighs it or rejects it. Most filters that touch
nothing name only symbols that no string has, and the symbols alone show that. For the others the
strings are searched until one is found. Only one side of the words is kept, since that alone
is far smaller than the transducer.
"""

from __future__ import annotations

from array import array
from collections.abc import Callable, Iterable, Set
from functools import cache, cached_property
from typing import NamedTuple

from twolc.automata import paths
from twolc.automata.witnesses import NOBODY, Within, unowned
from twolc.inspection.checks.shortest import shortest_word
from twolc.rules.grammar import Grammar
from twolc.runtime import building
from twolc.transducers import calculus
from twolc.transducers.flags import FLAG
from twolc.transducers.labels import is_copy
from twolc.transducers.symbols import NULL, OTHER, UNKNOWN, WILDCARDS
from twolc.transducers.transducer import Label, Transducer
from twolc.transducers.whole import whole

_KEEPS, _CHANGES = 0, 1
_SOME_CHANGE = whole(calculus.repetition(calculus.string(["change"]), 1, None)).graph
"""Accepts the label `_CHANGES` once or more."""


def lower_symbols(labels: Iterable[Label]) -> frozenset[str]:
    """OTHER among them says that there may be any symbol at all."""
    return frozenset(OTHER if each.lower == UNKNOWN else each.lower for each in labels) - {NULL}


class Filter:
    """A transducer as it acts on the strings of some symbols. It reads its upper side."""

    def __init__(self, transducer: Transducer, skip_flags: bool, symbols: Set[str]) -> None:
        self.transducer, self.skip_flags = transducer, skip_flags
        own = transducer.symbols
        seen = {each for each in symbols if not (skip_flags and FLAG.fullmatch(each))}
        read = seen | own if OTHER in seen else seen
        copies = sorted({each if each in own else OTHER for each in read})
        letters = calculus.one_of([Label(each, each) for each in copies])._replace(symbols=own)
        self._strings = whole(calculus.star(letters))
        self._acting = whole(calculus.composition(self._strings, transducer, skip_flags))
        self.written = lower_symbols(self._acting.labels) - WILDCARDS | (symbols - (seen & own))
        """The symbols that its results may have."""
        if any(label.lower == UNKNOWN for label in self._acting.labels):
            self.written |= {OTHER}

    @cached_property
    def touched(self) -> Transducer | None:
        """The language of the strings that it touches, unless there are none."""
        acting = self._acting
        effects = [
            _KEEPS if is_copy(each) and not each.weight else _CHANGES for each in acting.labels
        ]
        changing = acting._replace(graph=Within(acting.graph, array("i", effects), _SOME_CHANGE))
        changed, accepted = (
            calculus.unweighted(calculus.upper_side(each)) for each in (changing, acting)
        )
        found = whole(calculus.union([changed, calculus.difference(self._strings, accepted)]))
        return None if paths.shortest_path(found.graph) is None else found


class Flow(NamedTuple):
    """A language, which is worked out only if it is asked for, and the symbols that it may have."""

    strings: Callable[[], Transducer]
    symbols: frozenset[str]

    @classmethod
    def of(cls, words: Transducer) -> Flow:
        """The lower side of a transducer."""
        return cls(cache(lambda: _lower_language(words)), lower_symbols(words.labels))

    def is_touched_by(self, step: Filter) -> bool:
        """Only a string that obeys its flag diacritics counts."""
        if step.touched is None:
            return False
        found = calculus.composition(self.strings(), step.touched, step.skip_flags)
        return shortest_word(found) is not None

    def after_filter(self, step: Filter) -> Flow:
        if step.touched is None:
            return self

        def strings() -> Transducer:
            results = calculus.composition(self.strings(), step.transducer, step.skip_flags)
            return _lower_language(results)

        return Flow(cache(strings), step.written)

    def after_rules(self, grammar: Grammar) -> Flow:
        def strings() -> Transducer:
            return _lower_language(building.prepared(self.strings(), [grammar], []))

        pairs = [
            Label(pair.lexical, pair.surface)
            for pair in grammar.alphabet.pairs
            if pair.lexical in self.symbols or pair.lexical == NULL or OTHER in self.symbols
        ]
        passing = self.symbols.difference(grammar.alphabet.symbols)
        return Flow(cache(strings), lower_symbols(pairs) | passing)


def is_optional(transducer: Transducer) -> bool:
    """Whether it may leave any string as it is."""
    owners = [NOBODY if is_copy(label) else _CHANGES for label in transducer.labels]
    kept = transducer._replace(graph=unowned(transducer.graph, owners))
    return paths.shortest_path(calculus.complement(kept).graph) is None


def _lower_language(words: Transducer) -> Transducer:
    language = calculus.unweighted(calculus.lower_side(words))
    return whole(language, keep_empty_moves=True)
