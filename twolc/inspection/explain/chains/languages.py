"""Sets of strings that are asked about one symbol at a time, and how far a string is from one."""

from array import array
from collections import deque
from collections.abc import Callable, Hashable, Iterable, Sequence
from functools import cache
from typing import Any, NamedTuple, Protocol

from twolc.automata.graph import Graph, Subsets, from_arrays
from twolc.transducers import calculus
from twolc.transducers.flags import FLAG
from twolc.transducers.symbols import BOUNDARY, NULL, OTHER
from twolc.transducers.transducer import EMPTY_MOVE, Label, Transducer
from twolc.transducers.whole import distinct_labels, whole

String = tuple[str, ...]
"""A string of symbols."""

_EFFORT = 20_000
"""Steps of one search."""


class Guide(Protocol):
    """A deterministic automaton. `step` gives None where it has no move."""

    @property
    def start(self) -> Hashable: ...

    def step(self, state: Any, symbol: str) -> Any: ...

    def is_final(self, state: Any) -> bool: ...

    def symbols_at(self, state: Any) -> Iterable[str]: ...


class Correction(NamedTuple):
    """A string of a language, which is so many `edits` from the one that was asked about."""

    edits: int
    string: String


class Language:
    """The lower side of a transducer. Only the states that a question reaches are worked out."""

    start = 0

    def __init__(self, transducer: Transducer) -> None:
        self.transducer = calculus.unweighted(calculus.lower_side(transducer))
        self._labels, meanings = distinct_labels(self.transducer.labels, keep_empty_moves=False)
        self._graph = Subsets(self.transducer.graph, meanings, keep_empty_moves=False)
        self._row = cache(self._expanded)
        self.exits = cache(self._exits)

    def step(self, state: int, symbol: str) -> int | None:
        _, moves = self._row(state)
        is_known = symbol in self.transducer.symbols or symbol == BOUNDARY
        return moves.get(symbol if is_known else OTHER)

    def is_final(self, state: int) -> bool:
        is_final, _ = self._row(state)
        return is_final

    def symbols_at(self, state: int) -> Iterable[str]:
        _, moves = self._row(state)
        return moves

    def run(self, symbols: Iterable[str], state: int | None = start) -> int | None:
        for symbol in symbols:
            if state is None:
                break
            state = self.step(state, symbol)
        return state

    def accepts(self, symbols: Iterable[str], state: int | None = start) -> bool:
        end = self.run(symbols, state)
        return end is not None and self.is_final(end)

    def strings(self, most: int) -> list[String]:
        """The shortest ones. The transducer must be trimmed."""
        found: list[String] = []
        visits: dict[int, int] = {}
        pending: deque[tuple[int, String]] = deque([(self.start, ())])
        while pending and len(found) < most:
            state, string = pending.popleft()
            visits[state] = visits.get(state, 0) + 1
            if visits[state] <= most:
                is_final, moves = self._row(state)
                if is_final:
                    found.append(string)
                pending += [(target, (*string, symbol)) for symbol, target in moves.items()]
        return found

    def nearest(self, string: String, most: int, or_prefix: bool = False) -> Correction | None:
        """Within `most` edits. With `or_prefix`, the end of `string` may be left over."""
        pending: deque[tuple[int, int, int, String]] = deque([(0, 0, self.start, ())])
        seen: set[tuple[int, int]] = set()
        while pending and len(seen) < _EFFORT:
            edits, read, state, made = pending.popleft()
            if (read, state) in seen:
                continue
            seen.add((read, state))
            has_more = read < len(string)
            if (or_prefix or not has_more) and self.is_final(state):
                return Correction(edits, made)
            if has_more and (target := self.step(state, string[read])) is not None:
                pending.appendleft((edits, read + 1, target, (*made, string[read])))
            if edits == most:
                continue
            if has_more:
                pending.append((edits + 1, read + 1, state, made))
            for target, symbol in self.exits(state).items():
                if has_more:
                    pending.append((edits + 1, read + 1, target, (*made, symbol)))
                pending.append((edits + 1, read, target, (*made, symbol)))
        return None

    def corrections(self, string: String, most: int) -> list[Correction]:
        """All that one edit makes of a string or, if there is none, the nearest."""
        if self.accepts(string):
            return []
        accepts_rest = cache(lambda state, read: self.accepts(string[read:], state))
        found: list[String] = []
        state: int | None = self.start
        for at in range(len(string) + 1):
            if state is None:
                break
            has_more = at < len(string)
            if has_more and accepts_rest(state, at + 1):
                found.append(string[:at] + string[at + 1 :])
            _, moves = self._row(state)
            for symbol, target in moves.items():
                for after in (at + 1, at) if has_more else (at,):
                    if accepts_rest(target, after):
                        found.append((*string[:at], symbol, *string[after:]))
            state = self.run(string[at : at + 1], state)
        if found:
            return [Correction(1, each) for each in dict.fromkeys(found)]
        nearest = self.nearest(string, most)
        return [nearest] if nearest else []

    def _expanded(self, state: int) -> tuple[bool, dict[str, int]]:
        is_final, arcs = self._graph.arcs_of(state)
        return is_final, {self._labels[label].lower: target for label, target in arcs}

    def _exits(self, state: int) -> dict[int, str]:
        """Each state that can come next, with the plainest symbol that leads there."""
        _, moves = self._row(state)
        by_plainness = sorted(moves, key=lambda symbol: (not symbol.isalpha(), len(symbol)))
        return {moves[symbol]: symbol for symbol in reversed(by_plainness)}


class Anything:
    """The guide that rules nothing out."""

    start = 0

    def step(self, state: int, _symbol: str) -> int:
        return state

    def is_final(self, _state: int) -> bool:
        return True

    def symbols_at(self, _state: int) -> Iterable[str]:
        return ()


def with_one_letter_edited(language: Transducer, letters: Iterable[str]) -> Transducer:
    """The strings that lack one of these letters, have one more, or have one for another."""
    drop = calculus.one_of([Label(letter, NULL) for letter in letters])
    add = calculus.inverse(drop)
    slip = calculus.union([drop, add, calculus.concatenation([drop, add])])
    return calculus.lower_side(calculus.composition(language, whole(calculus.containing(slip))))


def spelling(text: str, symbols: Iterable[str], spelt: Callable[[str], str]) -> Transducer:
    """Every way to spell a text with symbols, each of which stands for itself or for how it is
    `spelt`. One that is spelt as "" may so stand anywhere.
    """
    symbols = sorted({*symbols, *text})
    readings = {(symbol, own) for symbol in symbols for own in (symbol, spelt(symbol))}
    fitting = sorted((symbol, own) for symbol, own in readings if own in text)
    arcs = [
        [
            (number, at + len(own))
            for number, (_, own) in enumerate(fitting, 1)
            if text.startswith(own, at)
        ]
        for at in range(len(text) + 1)
    ]
    labels = [EMPTY_MOVE, *(Label(symbol, symbol) for symbol, _ in fitting)]
    return Transducer(_graph_of(arcs), labels, frozenset(symbol for symbol, _ in fitting))


def _graph_of(arcs: Sequence[Sequence[tuple[int, int]]]) -> Graph:
    """Each state has these labels and targets, and the last one is final."""
    starts, flat = array("i", [0]), array("i")
    for each in arcs:
        flat.extend(number for arc in each for number in arc)
        starts.append(len(flat))
    finals = array("i", [0] * (len(arcs) - 1) + [1])
    return from_arrays(starts, flat, finals, max(flat, default=0) + 1)


def strings_of(transducer: Transducer, most: int) -> list[String]:
    """The shortest strings of its lower side."""
    if calculus.is_literal(transducer):
        return [tuple(label.lower for label in transducer.labels if label.lower != NULL)]
    return Language(whole(calculus.unweighted(calculus.lower_side(transducer)))).strings(most)


def is_flag(symbol: str) -> bool:
    return symbol.startswith("@") and FLAG.fullmatch(symbol) is not None


def as_shown(symbol: str) -> str:
    return "" if is_flag(symbol) else symbol


def without_tags(symbol: str) -> str:
    return "" if len(symbol) > 1 else symbol


def without_flags(symbols: Iterable[str]) -> String:
    return tuple(symbol for symbol in symbols if not is_flag(symbol))


def text_of(symbols: Iterable[str]) -> str:
    """As look-up shows a string, with ? for a symbol that may be any."""
    return "".join("?" if symbol == OTHER else symbol for symbol in without_flags(symbols))
