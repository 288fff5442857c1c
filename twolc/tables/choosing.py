"""Chooses few labels for a set of pairs, or for the columns of a table.

The fewest labels would be a set cover, which is hard; a greedy choice comes near to what a
person writes. The grammar's own sets are tried first. A new set is made up only where it saves
several columns.
"""

from collections.abc import Iterator
from heapq import heapify, heappop, heappush
from itertools import count
from typing import NamedTuple

from twolc.automata.algebra import members
from twolc.rules.alphabet import Alphabet
from twolc.tables.labels import ANY, DEFAULT, RANKS, Label, Matcher, Side
from twolc.tables.narrowing import narrowed
from twolc.transducers.symbols import NULL, OTHER

_PRICE_OF_A_SET = 3
"""The columns that a made-up set must save."""

_MOST_PAIRED = 60
"""So many of the grammar's sets are tried over one another."""

_DEFAULTS_TRIED = 3
"""The largest classes that are each tried for the column `=:=`."""


class Labeller:
    """`sets` holds the grammar's sets and those made up so far."""

    def __init__(self, alphabet: Alphabet) -> None:
        self.alphabet = alphabet
        usable = {
            name: tuple(s for s in dict.fromkeys(symbols) if s == NULL or s in alphabet.symbols)
            for name, symbols in alphabet.sets.items()
            if name not in alphabet.symbols and name not in ("=", "0", "?")
        }
        self._matcher = Matcher(alphabet, usable)
        self.sets = self._matcher.sets
        self._candidates: dict[tuple[int, int], Label] = {}
        symbols = [Side(symbol) for symbol in (NULL, *alphabet.symbols)]
        for symbol in symbols:
            self._offer(Label(symbol, ANY), Label(ANY, symbol))
        for name in list(usable):
            self._offer_set(Side(name, True))
        named = [Side(name, True) for name in usable]
        self._offer(*(Label(a, b) for a in named[:_MOST_PAIRED] for b in named[:_MOST_PAIRED]))

    def describe(self, mask: int) -> list[Label]:
        """Labels that together match exactly the pairs in `mask`."""
        if mask == self.alphabet.all:
            return [DEFAULT]
        inside = {
            pairs: label
            for (pairs, _), label in reversed(self._candidates.items())
            if not pairs & ~mask
        }
        labels = []
        while inside:
            best = max(reversed(inside), key=lambda pairs: (pairs & mask).bit_count())
            if (best & mask).bit_count() < 2:
                break
            labels.append(inside.pop(best))
            mask &= ~best
        return labels + [self.concrete(pair) for pair in members(mask)]

    def columns(self, classes: list[int]) -> list[tuple[Label, int]]:
        """Labels, `=:=` last, each with a class, such that aligning gives every pair its class.

        Beginning with `=:=` alone, add the label that mends the most pairs, ahead of the others
        of its rank, until concrete pairs do as well. The likeliest classes are each tried for
        `=:=`, and the shortest table is kept.
        """
        other = self.alphabet.with_lexical([OTHER])
        likeliest = sorted(range(len(classes)), key=lambda c: -classes[c].bit_count())
        defaults = [c for c in likeliest if classes[c] & other] or likeliest[:_DEFAULTS_TRIED]
        best = min((self._table(classes, default) for default in defaults), key=_Table.cost)
        labels = narrowed(best.without_idle_labels(), Matcher(self.alphabet, self.sets | best.sets))
        for name, symbols in best.sets.items():
            if any(Side(name, True) in label for label, _ in labels):
                self.sets[name] = symbols
                self._offer_set(Side(name, True))
        return [*labels, (DEFAULT, best.default)]

    def _table(self, classes: list[int], default: int) -> "_Table":
        table = _Table(classes, default)
        table.mend(self._candidates, least=_PRICE_OF_A_SET + 1)
        for number in range(len(classes)):
            while self._make_up(table, number):
                pass
        table.mend(self._candidates, least=2)
        for number, pairs in enumerate(classes):
            for pair in members(pairs & table.wrong):
                table.add(self.concrete(pair), 1 << pair, number)
        return table

    def concrete(self, pair: int) -> Label:
        return Label(*map(Side, self.alphabet.pairs[pair]))

    def _offer(self, *labels: Label) -> None:
        for label in labels:
            if (pairs := self._matcher.pairs(label)).bit_count() > 1:
                self._candidates.setdefault((pairs, label.rank), label)

    def _offer_set(self, side: Side) -> None:
        self._offer(Label(ANY, side), Label(side, ANY), Label(side, side))
        lexical, surface = self._matcher.side(side)
        changed = [(n, p) for n, p in enumerate(self.alphabet.pairs) if p.lexical != p.surface]
        self._offer(*(Label(side, Side(p.surface)) for n, p in changed if lexical >> n & 1))
        self._offer(*(Label(Side(p.lexical), side) for n, p in changed if surface >> n & 1))

    def _make_up(self, table: "_Table", number: int) -> bool:
        """Add a label with a new set, if one mends enough of the pairs of this class."""
        wrong, alphabet = table.wrong & table.classes[number], self.alphabet
        if wrong.bit_count() <= _PRICE_OF_A_SET:
            return False
        taken = (self.sets, table.sets, alphabet.symbols)
        name = next(name for name in _set_names() if not any(name in each for each in taken))
        side = Side(name, True)
        pairs = [alphabet.pairs[pair] for pair in members(wrong)]

        def matched(label: Label, symbols: list[str]) -> int:
            """The pairs of a label, if the new set has these symbols."""
            if label.lexical == side:
                above = alphabet.with_lexical(symbols)
            else:
                above = self._matcher.pairs(Label(label.lexical, ANY))
            if label.surface == side:
                return above & alphabet.with_surface(symbols)
            return above & self._matcher.pairs(Label(ANY, label.surface))

        options = []
        for label, symbols in [
            (Label(side, Side(NULL)), [pair.lexical for pair in pairs if pair.surface == NULL]),
            (Label(ANY, side), [pair.surface for pair in pairs]),
            (Label(side, ANY), [pair.lexical for pair in pairs]),
            (Label(side, side), [pair.lexical for pair in pairs if pair.lexical == pair.surface]),
        ]:
            helpful = [
                symbol
                for symbol in dict.fromkeys(symbols)
                if table.gain(matched(label, [symbol]), label.rank, number) > 0
            ]
            options.append(
                (table.gain(matched(label, helpful), label.rank, number), label, helpful)
            )
        gain, label, symbols = max(options, key=lambda option: option[0])
        if gain > _PRICE_OF_A_SET:
            table.sets[name] = tuple(symbols)
            table.add(label, matched(label, symbols), number)
        return gain > _PRICE_OF_A_SET


class _Choice(NamedTuple):
    """A label, the pairs that it matches, and the number of the class that it stands for."""

    label: Label
    pairs: int
    number: int


class _Bid(NamedTuple):
    """A label in a heap, where the greatest gain comes first, and then the most general label."""

    minus_gain: int
    minus_rank: int
    order: int
    pairs: int
    label: Label


class _Table:
    """Labels chosen so far, and the pairs that they still send to a `wrong` class."""

    def __init__(self, classes: list[int], default: int) -> None:
        self.classes = classes
        self.default = default
        self.wrong = sum(classes) & ~classes[default]
        self.above = [0] * RANKS  # for each rank, the pairs that lower ranks have taken
        self.chosen: list[_Choice] = []
        self.sets: dict[str, tuple[str, ...]] = {}

    def cost(self) -> int:
        return len(self.chosen) + (_PRICE_OF_A_SET - 1) * len(self.sets)

    def gain(self, pairs: int, rank: int, number: int) -> int:
        pairs &= ~self.above[rank]
        return (pairs & self.classes[number]).bit_count() - (pairs & ~self.wrong).bit_count()

    def add(self, label: Label, pairs: int, number: int) -> None:
        taken = pairs & ~self.above[label.rank]
        self.wrong = (self.wrong & ~taken) | (taken & ~self.classes[number])
        for rank in range(label.rank + 1, RANKS):
            self.above[rank] |= pairs
        self.chosen.append(_Choice(label, pairs, number))

    def mend(self, candidates: dict[tuple[int, int], Label], least: int) -> None:
        """Add labels that gain at least so much. A label's last gain is the guess at its next."""
        while True:
            before = self.wrong
            queue = [
                _Bid(-bound, -rank, order, pairs, label)
                for order, ((pairs, rank), label) in enumerate(candidates.items())
                if (bound := (pairs & before).bit_count()) >= least
            ]
            heapify(queue)
            while queue:
                bid = heappop(queue)
                free = bid.pairs & ~self.above[bid.label.rank]
                if (free & self.wrong).bit_count() < least:
                    continue
                sizes = [(free & each).bit_count() for each in self.classes]
                gain = max(sizes) - (free & ~self.wrong).bit_count()
                if gain < least:
                    continue
                bid = bid._replace(minus_gain=-gain)
                if queue and bid > queue[0]:
                    heappush(queue, bid)
                else:
                    self.add(bid.label, bid.pairs, sizes.index(max(sizes)))
            if self.wrong == before:
                return

    def without_idle_labels(self) -> list[tuple[Label, int]]:
        """In order of precedence, less each label whose pairs are served as well without it."""
        concrete = [each for each in self.chosen if each.label.rank == 0]
        general = [each for each in reversed(self.chosen) if each.label.rank > 0]
        general.sort(key=lambda each: each.label.rank)
        ordered = concrete + general
        for each in general:
            rest = [other for other in ordered if other is not each]
            left = each.pairs
            for _, pairs, number in [*rest, (DEFAULT, -1, self.default)]:
                if pairs & left & ~self.classes[number]:
                    break
                left &= ~pairs
            else:
                ordered = rest
        return [(label, number) for label, _, number in ordered]


def _set_names() -> Iterator[str]:
    return (f"S{number}" for number in count(1))
