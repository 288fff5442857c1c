"""The paths of one transducer whose pair of strings another lacks, however it pairs the symbols.

The second transducer follows each path of the first along all its own paths at once, as in the
subset construction. Each such *follower* lags behind. It has a queue for either side, with the
characters that the path has given and it has not yet matched, and it takes an arc once both
symbols of that arc head their queues. So `a:0 0:b` matches `a:b`, and the one symbol `+N` matches
the two characters. A path is unmatched if no follower is final with both queues empty.

No method can decide this for all transducers (Griffiths 1968). Here that shows as a queue which
grows without end. Such a follower is dropped, and the path is *in doubt* from there on.
"""

from __future__ import annotations

from collections.abc import Sequence

import cython

from twolc import limits
from twolc.automata.graph import Arcs, Graph, from_triples, trim
from twolc.automata.store import Ints, Pairs, Sequences

Texts = Sequence[tuple[str, str]]
"""For each label, the characters of its upper and of its lower side."""

# The characters that stand for unknown symbols. They are surrogates, which no text can hold.
COPIED, CHANGED, FREE = "\ud800", "\ud801", "\ud802"
_FIRST_WILDCARD = cython.declare(cython.int, ord(COPIED))
_LAST_WILDCARD = cython.declare(cython.int, ord(FREE))

_LONGEST_QUEUE = cython.declare(cython.int, 200)
"""Characters: more than a long name and all its tags."""

_EMPTY = cython.declare(cython.int, 0)
"""The number of the empty string."""
# In place of the number of a string. To compiled code, -1 would mean an exception.
_MISMATCH = cython.declare(cython.int, -2)
_TOO_SOON = cython.declare(cython.int, -3)  # the queue holds only a beginning of the symbol
_UNSURE = cython.declare(cython.int, -4)

_UNSEEN = cython.declare(cython.int, -1)
_MET = cython.declare(cython.int, -2)
_NO_STATE = cython.declare(cython.int, 0x7FFFFFFF)
_DOUBT = cython.declare(cython.int, 0)
"""A set of followers has this among them if it has lost one that might have matched."""


@cython.final
@cython.cclass
class _Strings:
    """Numbers symbols and queues alike, and keeps the result of each operation on two of them."""

    texts: list[str]
    numbers: dict[str, int]
    characters: Ints  # of all the strings, end to end; all wildcards count as one
    starts: Ints  # where the characters of each begin, and where the last ones end
    joins: Pairs
    joined_as: Ints
    removals: Pairs
    removed_as: Ints

    def __init__(self) -> None:
        self.texts, self.numbers = [""], {"": _EMPTY}
        self.characters, self.starts = Ints(), Ints(2)
        self.joins, self.joined_as = Pairs("build_states"), Ints()
        self.removals, self.removed_as = Pairs("build_states"), Ints()

    @cython.cfunc
    @cython.exceptval(-1, check=False)
    def number(self, text: str) -> cython.int:
        if text not in self.numbers:
            self.numbers[text] = len(self.texts)
            self.texts.append(text)
            for character in text:
                code: cython.int = ord(character)
                self.characters.push(_FIRST_WILDCARD if _is_wildcard(code) else code)
            self.starts.push(self.characters.size)
        return self.numbers[text]

    @cython.cfunc
    @cython.exceptval(-1, check=False)
    def joined(self, queue: cython.int, symbol: cython.int) -> cython.int:
        """The queue with the symbol at its end, or `_UNSURE` if it is full."""
        if symbol == _EMPTY:
            return queue
        if queue == _EMPTY:
            return symbol
        join = self.joins.number(queue, symbol)
        if join == self.joined_as.size:
            text = self.texts[queue] + self.texts[symbol]
            self.joined_as.push(self.number(text) if len(text) <= _LONGEST_QUEUE else _UNSURE)
        return self.joined_as.at[join]

    @cython.cfunc
    @cython.inline
    @cython.exceptval(-1, check=False)
    def rest(self, queue: cython.int, symbol: cython.int) -> cython.int:
        """The queue without the symbol at its head, or why that cannot be."""
        if symbol == _EMPTY:
            return queue
        if queue == symbol:
            return _EMPTY
        if queue == _EMPTY:
            return _TOO_SOON
        if self._part_ways(queue, symbol):
            return _MISMATCH
        removal = self.removals.number(queue, symbol)
        if removal == self.removed_as.size:
            self.removed_as.push(self._rest(self.texts[queue], self.texts[symbol]))
        return self.removed_as.at[removal]

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def _part_ways(self, first: cython.int, second: cython.int) -> cython.bint:
        """Whether neither begins the other. Most do not, and this spares keeping those."""
        here, there = self.starts.at[first], self.starts.at[second]
        while here < self.starts.at[first + 1] and there < self.starts.at[second + 1]:
            if self.characters.at[here] != self.characters.at[there]:
                return True
            here += 1
            there += 1
        return False

    @cython.cfunc
    @cython.exceptval(-1, check=False)
    def _rest(self, queue: str, symbol: str) -> cython.int:
        if queue.startswith(symbol):
            return self.number(queue[len(symbol) :])
        if symbol.startswith(queue):
            return _TOO_SOON
        # Wildcards of two kinds overlap in part: ?:0 0:? has all of ?, but not the other way.
        return _UNSURE


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _is_wildcard(character: cython.int) -> cython.bint:
    return _FIRST_WILDCARD <= character <= _LAST_WILDCARD


@cython.final
@cython.cclass
class Unmatched(Arcs):
    """The paths of `source` that are sure to have no match in `other`.

    A state is one of `source` with a set of followers. A follower is a state of `other` with a
    pair of queues, and is kept only if it can yet go on or end. `has_doubts` is set once a path
    that is in doubt has ended with no match.
    """

    source: Arcs
    other: Arcs
    strings: _Strings
    source_sides: Ints  # for each label, the number of its upper string and then of its lower
    other_sides: Ints
    other_arcs: Ints  # of the states of `other` that have been expanded
    other_begins: Ints  # for each state, where its arcs begin, or `_UNSEEN`
    other_ends: Ints
    other_finals: Ints
    queues: Pairs
    followers: Pairs
    sets: Sequences
    states: Pairs
    arcs: Ints
    # The set in the making.
    kept: Ints
    pending: Ints
    seen: Ints  # for each follower, the `stamp` of the last set that met it
    stamp: cython.int
    is_in_doubt: cython.bint
    has_doubts: cython.bint

    def __init__(self, source: Arcs, texts: Texts, other: Arcs, other_texts: Texts) -> None:
        self.source, self.other = source, other
        self.strings = _Strings()
        self.source_sides, self.other_sides = self._sides(texts), self._sides(other_texts)
        self.other_arcs, self.other_begins = Ints(), Ints()
        self.other_ends, self.other_finals = Ints(), Ints()
        self.queues, self.followers = Pairs("build_states"), Pairs("build_states")
        self.sets, self.states = Sequences("build_states"), Pairs("build_states")
        self.arcs, self.kept, self.pending, self.seen = Ints(), Ints(), Ints(), Ints()
        self.stamp, self.is_in_doubt, self.has_doubts = 1, False, False
        self.queues.number(_EMPTY, _EMPTY)  # so that no queues are the pair `_EMPTY`
        self.followers.number(_NO_STATE, _EMPTY)  # so that no real one is `_DOUBT`
        self._meet(0, _EMPTY, _EMPTY)
        self.states.number(0, self._closed())
        self.count = self.states.count

    @cython.cfunc
    def _sides(self, texts: Texts) -> Ints:
        sides: Ints = Ints()
        for upper, lower in texts:
            sides.push(self.strings.number(upper))
            sides.push(self.strings.number(lower))
        return sides

    @cython.cfunc
    @cython.exceptval(-1, check=False)
    def expand(self, state: cython.int, found: Ints) -> cython.int:
        followers = self.states.right(state)
        self.arcs.size = 0
        is_final = self.source.expand(self.states.left(state), self.arcs)
        for arc in range(0, self.arcs.size, 2):
            label, target = self.arcs.at[arc], self.arcs.at[arc + 1]
            upper, lower = self.source_sides.at[2 * label], self.source_sides.at[2 * label + 1]
            after: cython.int = followers
            if upper != _EMPTY or lower != _EMPTY:
                after = self._after(followers, upper, lower)
            found.push(label)
            found.push(self.states.number(target, after))
        self.count = self.states.count
        return is_final and self._is_unmatched(followers)

    @cython.cfunc
    def _is_unmatched(self, followers: cython.int) -> cython.bint:
        is_in_doubt: cython.bint = False
        for item in range(self.sets.starts.at[followers], self.sets.starts.at[followers + 1]):
            follower = self.sets.items.at[item]
            if follower == _DOUBT:
                is_in_doubt = True
                continue
            has_caught_up = self.followers.right(follower) == _EMPTY
            if has_caught_up and self.other_finals.at[self.followers.left(follower)]:
                return False
        self.has_doubts |= is_in_doubt
        return not is_in_doubt

    @cython.cfunc
    @cython.exceptval(-1, check=False)
    def _after(self, followers: cython.int, upper: cython.int, lower: cython.int) -> cython.int:
        """The set that these followers make when the path gives two more symbols."""
        self.stamp += 1
        self.kept.size = self.pending.size = 0
        self.is_in_doubt = False
        for item in range(self.sets.starts.at[followers], self.sets.starts.at[followers + 1]):
            follower = self.sets.items.at[item]
            if follower == _DOUBT:
                self.is_in_doubt = True
                continue
            state, queues = self.followers.left(follower), self.followers.right(follower)
            above = self.strings.joined(self.queues.left(queues), upper)
            below = self.strings.joined(self.queues.right(queues), lower)
            if above == _UNSURE or below == _UNSURE:
                self.is_in_doubt = True
            elif self._go_on(state, above, below):
                # Most go no further, so a follower is numbered only when it is known to stay.
                follower = self._newcomer(state, above, below)
                if follower != _MET:
                    self.kept.push(follower)
        return self._closed()

    @cython.cfunc
    @cython.exceptval(-1, check=False)
    def _closed(self) -> cython.int:
        """The number of the set that the `pending` followers make, each going as far as it can."""
        while self.pending.size:
            follower = self.pending.pop()
            state, queues = self.followers.left(follower), self.followers.right(follower)
            if self._go_on(state, self.queues.left(queues), self.queues.right(queues)):
                self.kept.push(follower)
        if self.is_in_doubt:
            self.kept.push(_DOUBT)
        self.kept.sort(0)
        return self.sets.number(self.kept)

    @cython.cfunc
    @cython.exceptval(-1, check=False)
    def _go_on(self, state: cython.int, above: cython.int, below: cython.int) -> cython.int:
        """Take every arc that the queues allow, and say whether there is reason to stay too."""
        if state >= self.other_begins.size or self.other_begins.at[state] == _UNSEEN:
            self._expand_other(state)
        stays: cython.bint = self.other_finals.at[state] and above == _EMPTY and below == _EMPTY
        for arc in range(self.other_begins.at[state], self.other_ends.at[state], 2):
            label = self.other_arcs.at[arc]
            rest_above = self.strings.rest(above, self.other_sides.at[2 * label])
            if rest_above == _MISMATCH:
                continue
            rest_below = self.strings.rest(below, self.other_sides.at[2 * label + 1])
            if rest_below == _MISMATCH:
                continue
            if rest_above == _UNSURE or rest_below == _UNSURE:
                self.is_in_doubt = True
            elif rest_above == _TOO_SOON or rest_below == _TOO_SOON:
                stays = True
            else:
                self._meet(self.other_arcs.at[arc + 1], rest_above, rest_below)
        return stays

    @cython.cfunc
    @cython.exceptval(-1, check=False)
    def _meet(self, state: cython.int, above: cython.int, below: cython.int) -> cython.int:
        follower = self._newcomer(state, above, below)
        if follower != _MET:
            self.pending.push(follower)
        return 0

    @cython.cfunc
    @cython.exceptval(-1, check=False)
    def _newcomer(self, state: cython.int, above: cython.int, below: cython.int) -> cython.int:
        """The number of a follower, or `_MET` if the set in the making has met it already."""
        follower = self.followers.number(state, self.queues.number(above, below))
        if follower >= self.seen.size:
            self.seen.pad(follower + 1, 0)
        if self.seen.at[follower] == self.stamp:
            return _MET
        self.seen.at[follower] = self.stamp
        return follower

    @cython.cfunc
    @cython.exceptval(-1, check=False)
    def _expand_other(self, state: cython.int) -> cython.int:
        self.other_begins.pad(state + 1, _UNSEEN)
        self.other_ends.pad(state + 1, _UNSEEN)
        self.other_finals.pad(state + 1, False)
        begin = self.other_arcs.size
        self.other_finals.at[state] = self.other.expand(state, self.other_arcs)
        self.other_begins.at[state], self.other_ends.at[state] = begin, self.other_arcs.size
        return 0


def explored(
    lazy: Unmatched, origins: Ints, distance: Ints, most: cython.longlong
) -> tuple[Graph, bool]:
    """The paths that are found within `most` states, trimmed, and whether they are all.

    Short paths come first (A*), so that a search which is cut off has still found whole words.
    State s of the source of `lazy` is at least `distance[origins[s]]` arcs from an end.
    """
    triples: Ints = Ints()
    finals: Ints = Ints(1)
    depths: Ints = Ints(1)
    arcs: Ints = Ints()
    by_length: list[Ints] = [Ints(1)]  # the states to expand, by the shortest path through them
    length: cython.int = 0
    try:
        while length < len(by_length) and lazy.count <= most:
            waiting: Ints = by_length[length]
            if not waiting.size:
                length += 1
                continue
            state = waiting.pop()
            arcs.size = 0
            finals.at[state] = lazy.expand(state, arcs)
            finals.pad(lazy.count, False)
            depths.pad(lazy.count, _UNSEEN)
            for arc in range(0, arcs.size, 2):
                target = arcs.at[arc + 1]
                triples.push(state)
                triples.push(arcs.at[arc])
                triples.push(target)
                if depths.at[target] == _UNSEEN:
                    depths.at[target] = depths.at[state] + 1
                    to_go = distance.at[origins.at[lazy.states.left(target)]]
                    through: cython.int = max(length, depths.at[target] + to_go)
                    while len(by_length) <= through:
                        by_length.append(Ints())
                    waiting = by_length[through]
                    waiting.push(target)
    except limits.TooLarge:
        pass
    return trim(from_triples(triples, finals)), length == len(by_length) and not lazy.has_doubts
