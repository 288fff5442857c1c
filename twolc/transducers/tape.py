"""The tape on which replace rules are stated: one aligned string, with brackets on it.

`a b -> x` turns `c a b` into `c x`, and the tape for that is

    c  <  a:x  b:0  >

What is copied stands *outside* the brackets, and what is replaced stands *inside* them. Each rule
has opening brackets of its own. As for two-level rules, a *place* is a whole tape with an edge #
at each end and a marker ◊ in it, and every demand of a rule forbids something in a set of places.
"""

from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import Literal

from twolc.automata import algebra
from twolc.automata.dense import minimize
from twolc.automata.dfa import DEAD, START, Dfa
from twolc.transducers import calculus
from twolc.transducers.labels import knows
from twolc.transducers.product import UNSEEN, Parallel, Product
from twolc.transducers.symbols import BOUNDARY, NULL, OTHER
from twolc.transducers.transducer import EMPTY_MOVE, Label, Transducer
from twolc.transducers.whole import whole

Side = Literal["upper", "lower"]


class Tape:
    """Numbers the symbols of a tape: outside, inside, opening, closing, and then # and ◊.

    `labels` has the pair that each stands for. `outside`, `inside`, `opening`, `closing`, `edge`
    and `marker` are bit masks of those symbols, and `word` has all but the last two.
    `first_inside`, `first_opener` and `closer` are their numbers.
    """

    def __init__(self, symbols: frozenset[str], inside: Sequence[Label], openers: int) -> None:
        self.symbols = symbols - {BOUNDARY}
        outside = [Label(symbol, symbol) for symbol in (OTHER, *sorted(self.symbols))]
        brackets = [EMPTY_MOVE] * (openers + 1)  # All rules share the closer.
        self.labels = [*outside, *inside, *brackets]
        self.size = len(self.labels) + 2  # with the edge and the marker
        self.first_inside = len(outside)
        self.first_opener = self.first_inside + len(inside)
        self.closer = self.first_opener + openers
        self.outside = _mask(range(self.first_inside))
        self.inside = _mask(range(self.first_inside, self.first_opener))
        self.opening = _mask(range(self.first_opener, self.closer))
        self.closing = 1 << self.closer
        self.edge = self.closing << 1
        self.marker = self.edge << 1
        self.word = self.edge - 1

    def one(self, mask: int) -> Dfa:
        return algebra.one_of(mask, self.size)

    def any(self, mask: int) -> Dfa:
        return algebra.any_string(mask, self.size)

    @cached_property
    def anything(self) -> Dfa:
        """Any stretch of a place that does not hold its marker."""
        return self.any(self.word | self.edge)

    @cached_property
    def everywhere(self) -> Dfa:
        edge, word = self.one(self.edge), self.any(self.word)
        return algebra.concatenation(edge, word, self.one(self.marker), word, edge)

    def places(self, left: Dfa | None, right: Dfa | None) -> Dfa:
        """The places that come just after a string of `left`, and just before one of `right`."""
        parts = [self.anything, left, self.one(self.marker), right, self.anything]
        return algebra.concatenation(*filter(None, parts))

    def reading(self, side: Side) -> int:
        """The symbols that have something on this side."""
        return _mask(n for n, label in enumerate(self.labels) if getattr(label, side) != NULL)

    def spelling(self, language: Transducer, side: Side) -> Dfa:
        """The stretches of tape that have a string of `language` on this side.

        It is the language's own automaton, with one more column that keeps its state, for the
        symbols that have nothing on that side, and one that rejects.
        """
        language = whole(calculus.unweighted(language))
        column_of = {label.upper: column for column, label in enumerate(language.labels)}
        staying, rejecting = column_of[NULL], len(language.labels)
        rows, finals = [], []
        for state in range(language.graph.count):
            final, arcs = language.graph.arcs_of(state)
            row = [DEAD] * (rejecting + 1)
            row[staying] = state + START
            for column, target in arcs:
                row[column] = target + START
            rows.append(row)
            finals.append(final)
        read = [*(getattr(label, side) for label in self.labels), BOUNDARY]
        columns = [
            column_of.get(symbol if knows(language.symbols, symbol) else OTHER, rejecting)
            for symbol in read
        ]
        return minimize(Dfa.from_rows([*columns, rejecting], rows, finals))

    def transducer(self, tapes: Transducer, demands: Dfa) -> Transducer:
        """The pairs of those `tapes` that meet the `demands`. `tapes` is a language of `named`."""
        moves = [[(UNSEEN, 0)]]
        for label in tapes.labels[1:]:
            number = int(label.upper)
            moves.append([(number, number + 1)])  # The result has the empty move in front.
        graph = Product(tapes.graph, Parallel([demands], len(self.labels)), moves)
        return whole(Transducer(graph, [EMPTY_MOVE, *self.labels], self.symbols))


def named(number: int) -> Label:
    """A symbol of the tape, as a label that the calculus cannot take for any other."""
    return Label(str(number), str(number))


def _mask(numbers: Iterable[int]) -> int:
    return sum(1 << number for number in numbers)
