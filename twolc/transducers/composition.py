"""Composition: a transducer with a stage applied to its lower side, lazily.

A stage is another transducer or a whole grammar of two-level rules. Both are a `Partner` with a
list of labels, so both go through the same table of moves.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence, Set
from functools import partial
from typing import NamedTuple

from twolc.automata.dfa import Dfa
from twolc.automata.graph import Graph, Subsets
from twolc.transducers.flags import FLAG
from twolc.transducers.labels import LabelTable, chained, has_wildcard, knows, news, widened
from twolc.transducers.outlook import Outlook
from twolc.transducers.product import UNSEEN, Complement, Move, Parallel, Partner, Product, Single
from twolc.transducers.symbols import NULL, UNKNOWN, WILDCARDS
from twolc.transducers.transducer import EMPTY_MOVE, Label, Transducer
from twolc.transducers.whole import distinct_labels

# Studying a lexicon for its `Outlook` does not pay for a few words, but may for thousands: for the
# tests of Livonian it leaves a seventh of the states. To study one place costs about as much as
# `_STEPS_PER_PLACE` steps of all the rules. So a lazy composition goes without until its steps have
# cost as much as the study would, and never spends more than twice what the better choice takes.
_LEAST_PATIENCE = 5_000
_STEPS_PER_PLACE = 4


class Stage(NamedTuple):
    """Label n of the `machine` is `labels[n]`. Flags in `seen_flags` are ordinary symbols to it,
    and all others pass by it unseen; None stands for all flags.
    """

    machine: Single | Sequence[Dfa]
    labels: Sequence[Label]
    symbols: frozenset[str]
    seen_flags: Set[str] | None


def pair_stage(
    pairs: Iterable[tuple[str, str]], symbols: Iterable[str], automata: Sequence[Dfa]
) -> Stage:
    """Automata over `pairs` that must all accept. They see only the flags that they declare."""
    known = frozenset(symbols)
    return Stage(automata, [Label(upper, lower) for upper, lower in pairs], known, known)


def transducer_stage(transducer: Transducer, skip_flags: bool = False) -> Stage:
    """`skip_flags` is xfst's flag-is-epsilon."""
    labels, meanings = distinct_labels(transducer.labels, keep_empty_moves=False)
    if isinstance(transducer.graph, Complement) and labels == transducer.labels:
        machine = transducer.graph.partner
    else:
        machine = Single(Subsets(transducer.graph, meanings, keep_empty_moves=False))
    return Stage(machine, labels, transducer.symbols, frozenset() if skip_flags else None)


def compose(
    source: Transducer, stage: Stage, look_ahead: bool = False, insertions_first: bool = True
) -> Transducer:
    """The upper side of `source` over what `stage` makes of its lower side.

    `look_ahead` says that all of the result is wanted, so the dead ends of rules are best left out
    from the start. That takes a source that is a `Graph`.
    `insertions_first` puts what the stage inserts before what only the source has there.
    """
    matcher = _Matcher(source, stage)
    moves = [matcher.moves(label) for label in source.labels]
    insertions = matcher.insertions()
    partner: Partner
    if isinstance(stage.machine, Single):
        partner = stage.machine
    else:
        seen = [[own for own, _ in each] for each in (*moves, insertions)]
        is_whole = isinstance(source.graph, Graph)
        study = partial(Outlook, source.graph, stage.machine, seen) if is_whole else None
        patience = 0 if look_ahead else _LEAST_PATIENCE + source.graph.count * _STEPS_PER_PLACE
        partner = Parallel(stage.machine, len(stage.labels), study, patience)
    graph = Product(source.graph, partner, moves, insertions, insertions_first)
    return Transducer(graph, list(matcher.table), source.symbols | stage.symbols, source.has_notes)


class _Matcher:
    """Finds the moves that go with each label of the source, and numbers the labels they give."""

    def __init__(self, source: Transducer, stage: Stage) -> None:
        self.table = LabelTable()
        self._stage = stage
        self._new_to_source = news(stage.symbols, source.symbols)
        self._new_to_stage: Collection[str] = ()
        if any(label.lower == UNKNOWN for label in stage.labels):
            self._new_to_stage = news(source.symbols, stage.symbols)
        # The stage's labels with their numbers, by the symbol that they read.
        self._reading: dict[str, list[tuple[int, Label]]] = defaultdict(list)
        for number, label in enumerate(stage.labels):
            if label != EMPTY_MOVE:
                read = UNKNOWN if label.upper in WILDCARDS else label.upper
                self._reading[read].append((number, label))

    def moves(self, label: Label) -> list[Move]:
        if not has_wildcard(label):
            return self._moves(label)
        return [move for each in widened(label, self._new_to_source) for move in self._moves(each)]

    def insertions(self) -> list[Move]:
        """The moves that read nothing, or only a flag that is skipped."""
        return [
            (number, self.table[result])
            for read, labels in self._reading.items()
            if self._is_unseen(read)
            for number, label in labels
            for result in widened(label, self._new_to_stage)
        ]

    def _moves(self, label: Label) -> list[Move]:
        if self._is_unseen(label.lower):
            return [(UNSEEN, self.table[label])]
        read = label.lower if knows(self._stage.symbols, label.lower) else UNKNOWN
        return [
            (number, self.table[result])
            for number, second in self._reading.get(read, ())
            for result in chained(label, second, self._new_to_stage)
        ]

    def _is_unseen(self, symbol: str) -> bool:
        seen = self._stage.seen_flags
        if symbol == NULL:
            return True
        return seen is not None and symbol not in seen and FLAG.fullmatch(symbol) is not None
