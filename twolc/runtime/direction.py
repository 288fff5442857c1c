"""Look-up in one direction, and how a word is cut into symbols for it.

A word is cut by longest match over the live symbols: those that are read on some path from the
start to an end. It is taken as written, unless a Unicode normal form of it leaves fewer
characters unknown.

In a built transducer every symbol is live. A lazy one may have dead ones too, such as the `ts`
of a rule that no word meets, and to be sure of that takes all the work of building. So each
symbol is presumed live until it matters:

1. If the cut has a result, all its symbols are live, and it is the right cut.
2. If it has none, and no cut without some of the symbols in doubt has one either, then there is
   no result whichever cut is right. This takes a short walk for each such symbol.
3. Only otherwise is the transducer explored, until those symbols are found or cannot be. The
   dead ones are forgotten for good.
"""

import unicodedata
from collections.abc import Callable, Iterable
from functools import partial
from itertools import islice
from typing import TYPE_CHECKING, Any, Literal, NamedTuple, TypeVar

from twolc import limits
from twolc.automata.graph import Graph
from twolc.automata.splitter import unknown_character
from twolc.runtime.lookup import Lookup
from twolc.runtime.view import READS_NOTHING, READS_UNKNOWN, Sides, View
from twolc.transducers.transducer import Transducer

if TYPE_CHECKING:
    from twolc.runtime.liveness import Exploration
    from twolc.runtime.search import Extension, Path

_T = TypeVar("_T")
_Attempt = Callable[[list[int]], list[_T]]
"""Gives the results of a word that is cut."""

_NORMAL_FORMS: tuple[Literal["NFC", "NFD"], ...] = ("NFC", "NFD")
_LARGEST_IN_KERNEL = 1 << 30
_MOST_OTHER_CUTS = 200
"""Their number may double with each symbol in doubt. Past this, exploring is the lesser work."""
_DOUBTS_WORTH_EXPLORING = 1000
"""A graph that is whole in memory is explored in about the time that so many doubts take."""


class Result(NamedTuple):
    """An analysis or a form, the weight of its lightest path, and the symbols that spell it."""

    text: str
    weight: float
    symbols: tuple[str, ...]


class Cut(list[Any]):
    """Results that stop at the limit on results, though there are more."""


def kernel_limits() -> tuple[int, int]:
    """The limits on results and on the length of a word, small enough for C integers."""
    bounds = limits.current()
    return min(bounds.results, _LARGEST_IN_KERNEL), min(bounds.word_length, _LARGEST_IN_KERNEL)


class Direction:
    """Analysis or generation, as `sides` says. Not safe to share between threads."""

    def __init__(self, transducer: Transducer, sides: Sides) -> None:
        self.view = View(transducer, sides)
        self.lookup = Lookup(self.view)
        self._spelling = {number: spelling for spelling, number in self.view.spellings.items()}
        self._exploration: Exploration | None = None
        self._doubts = 0

    def texts(self, text: str) -> list[str]:
        """The `results` as bare strings, which is faster."""
        most, _ = kernel_limits()
        found = self.lookup.find(text, most)
        if found is not None:
            return found
        results = self.results(text)
        texts = [result.text for result in results]
        return Cut(texts) if isinstance(results, Cut) else texts

    def results(self, text: str) -> list[Result]:
        """The distinct results, lighter first."""
        return _within_limit(self._rightly_cut(text, self._results))

    def extended(self, text: str, extension: "Extension") -> "list[Path]":
        """The paths that read a text, and then whatever `extension` allows."""
        return _within_limit(self._rightly_cut(text, partial(self._paths, extension=extension)))

    def symbols(self, text: str) -> list[str]:
        """The symbols that a text is read as."""
        self.results(text)  # This settles any doubt that matters.
        return [self._spelling.get(each) or unknown_character(each) for each in self._cut(text)]

    def _cut(self, text: str) -> list[int]:
        """A text as the splitter numbers it, as far as the live symbols are known."""
        return min(map(self.lookup.splitter.numbers, _normal_forms(text)), key=_count_unknown)

    def _results(self, word: list[int]) -> list[Result]:
        most, _ = kernel_limits()
        found = self.lookup.follow(word, most)
        if found is None:
            return [Result(path.text, path.weight, path.symbols) for path in self._paths(word)]
        return list(map(Result._make, found))

    def _paths(self, word: list[int], extension: "Extension | None" = None) -> "list[Path]":
        """One more than the limit on results, if there are so many."""
        from twolc.runtime.search import WEIGHT_DECIMALS, search

        paths = islice(search(self.view, word, extension), limits.current().results + 1)
        return sorted(paths, key=lambda path: round(path.weight, WEIGHT_DECIMALS))

    def _rightly_cut(self, text: str, attempt: _Attempt[_T]) -> list[_T]:
        while True:
            word = self._cut(text)
            found = attempt(word)
            if found or not (obstacles := self._obstacles(text, word, attempt)):
                return found
            self._settle(obstacles)

    def _obstacles(self, text: str, word: list[int], attempt: _Attempt[_T]) -> set[int]:
        """Symbols in doubt such that, if they are dead, the text may have a result after all."""
        in_doubt = self._in_doubt(word)
        if not in_doubt:
            return set()
        self._doubts += 1
        if self._doubts > _DOUBTS_WORTH_EXPLORING and isinstance(self.view.graph, Graph):
            return self._in_doubt(self._spelling)
        for form in _normal_forms(text):
            omitted = self._omissions_for_a_result(form, word, attempt)
            if omitted is not None:
                is_in_use = self.lookup.splitter.numbers(form) == word
                return omitted if is_in_use else omitted | in_doubt
        return set()

    def _omissions_for_a_result(
        self, form: str, failed: list[int], attempt: _Attempt[_T]
    ) -> set[int] | None:
        """Some symbols in doubt without which a form is cut so that it has a result."""
        trials: list[set[int]] = [set()]
        for omitted in trials:  # The list grows as the loop goes.
            word = self._cut_without(form, omitted)
            if word != failed and attempt(word):
                return omitted
            if len(trials) > _MOST_OTHER_CUTS:
                return set().union(*trials)
            # What follows the symbol at which every path stopped cannot be to blame.
            self.lookup.follow(word, most=1)  # only to set `reach`
            for symbol in self._in_doubt(word[: self.lookup.reach + 1]):
                if len(self._spelling[symbol]) > 1 and omitted | {symbol} not in trials:
                    trials.append(omitted | {symbol})
        return None

    def _cut_without(self, form: str, omitted: set[int]) -> list[int]:
        splitter = self.lookup.splitter
        try:
            for symbol in omitted:
                splitter.remove(self._spelling[symbol])
            return splitter.numbers(form)
        finally:
            for symbol in omitted:
                splitter.add(self._spelling[symbol], symbol)

    def _in_doubt(self, symbols: Iterable[int]) -> set[int]:
        if self.lookup.is_live(READS_UNKNOWN):
            return set()  # Then no symbol may be forgotten, or it would pass for unknown.
        return {symbol for symbol in symbols if symbol >= 0 and not self.lookup.is_live(symbol)}

    def _settle(self, symbols: set[int]) -> None:
        """Find out whether these symbols are live."""
        from twolc.runtime.liveness import Exploration

        exploration = self._exploration = self._exploration or Exploration(self.view.graph)
        while self._in_doubt(symbols):
            for label in exploration.go_on():
                if self.view.reads[label] > READS_NOTHING:
                    self.lookup.mark_live(self.view.reads[label])
            if exploration.is_complete():
                for dead in self._in_doubt(self._spelling):
                    self.lookup.splitter.remove(self._spelling.pop(dead))
                self._exploration = None
                return


def _normal_forms(text: str) -> list[str]:
    """The text as written, and then in each normal form that differs."""
    if text.isascii():
        return [text]
    normal = (unicodedata.normalize(form, text) for form in _NORMAL_FORMS)
    return list(dict.fromkeys([text, *normal]))


def _count_unknown(word: list[int]) -> int:
    return sum(symbol < 0 for symbol in word)


def _within_limit(results: list[_T]) -> list[_T]:
    most = limits.current().results
    return Cut(results[:most]) if len(results) > most else results
