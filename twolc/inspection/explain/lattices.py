"""The ways of pairing a lexical string with a surface form, and of walking through a lexicon."""

import unicodedata
from collections.abc import Callable, Iterator, Sequence

from twolc.automata.algebra import members
from twolc.automata.splitter import Spellings
from twolc.inspection.explain.search import Move
from twolc.rules.alphabet import Alphabet, Pair
from twolc.runtime.view import View, surface_to_upper
from twolc.transducers.flags import FLAG
from twolc.transducers.symbols import NULL, OTHER
from twolc.transducers.transducer import Label, Transducer

NO_LABEL = -1
"""Of a move that the rules insert, and that is no arc of the lexicon."""

_Place = tuple[int, int, tuple[int, ...]]
"""The characters read, a state of the lexicon, and the value of each flag's feature."""


def realisations(alphabet: Alphabet, symbol: str) -> list[Pair]:
    """The feasible pairs of a lexical symbol. One that the rules do not know may be itself."""
    if symbol != NULL and symbol not in alphabet.symbols:
        return [Pair(symbol, symbol)] if alphabet.with_lexical([OTHER]) else []
    return [alphabet.pairs[pair] for pair in members(alphabet.with_lexical([symbol]))]


class Realisations:
    """Every string of feasible pairs with a given lexical side."""

    def __init__(self, alphabet: Alphabet, lexical: Sequence[str]) -> None:
        self.start, self.length = (0,), len(lexical)
        self._choices = [*(realisations(alphabet, symbol) for symbol in lexical), []]
        self._insertions = realisations(alphabet, NULL)

    def moves(self, node: tuple[int]) -> Iterator[Move]:
        (read,) = node
        yield from (Move((read + 1,), pair) for pair in self._choices[read])
        yield from (Move(node, pair) for pair in self._insertions)

    def is_end(self, node: tuple[int]) -> bool:
        return node == (self.length,)


class Alignments:
    """Every string of feasible pairs, or of `any_pairs`, with two given sides.

    A node is the sum of the lexical symbols and surface characters read, and the former alone.
    """

    def __init__(
        self, alphabet: Alphabet, lexical: Sequence[str], surface: str, any_pairs: bool = False
    ) -> None:
        self.start, self.length = (0, 0), len(lexical) + len(surface)
        self._alphabet, self._lexical, self._surface = alphabet, lexical, surface
        self._spellings = Spellings(alphabet.symbols) if any_pairs else None

    def moves(self, node: tuple[int, int]) -> Iterator[Move]:
        read, index = node
        rest = self._surface[read - index :]
        for symbol in *self._lexical[index : index + 1], NULL:
            pairs = realisations(self._alphabet, symbol)
            if self._spellings:
                pairs += [Pair(symbol, each) for each in (*self._spellings.split(rest)[:1], NULL)]
            for pair in dict.fromkeys(pairs):
                if any(pair) and rest.startswith(pair.surface):
                    step = 0 if symbol == NULL else 1
                    yield Move((read + step + len(pair.surface), index + step), pair)

    def is_end(self, node: tuple[int, int]) -> bool:
        read, _ = node
        return read == self.length


class _Walk:
    """The paths through a lexicon that fit a text. A flag diacritic that fails is a fault."""

    def __init__(self, lexicon: Transducer, view: View, text: str) -> None:
        self.start, self.length = (0, 0, (0,) * view.features), len(text)
        self._lexicon, self._view, self._text = lexicon, view, text

    def moves(self, node: _Place) -> Iterator[Move]:
        read, state, values = node
        _, arcs = self._lexicon.graph.arcs_of(state)
        for label, target in arcs:
            after, fault = values, None
            if flag := self._view.flag_of(label):
                if (obeyed := flag.obeyed(values)) is None:
                    fault = self._lexicon.labels[label]
                else:
                    after = obeyed
            for text, pair in self._readings(label, self._text[read : read + 1]):
                if self._text.startswith(text, read):
                    yield Move((read + len(text), target, after), pair, fault, label)

    def is_end(self, node: _Place) -> bool:
        read, state, _ = node
        if read < self.length:
            return False
        is_final, _ = self._lexicon.graph.arcs_of(state)
        return is_final

    def _readings(self, label: int, letter: str) -> list[tuple[str, Pair | None]]:
        """The texts that a label can stand for where `letter` is next, each with its pair."""
        raise NotImplementedError

    def _spelt(self, symbol: str, letter: str) -> str:
        if symbol == OTHER and letter and letter not in self._lexicon.symbols:
            return letter
        return NULL if FLAG.fullmatch(symbol) else symbol


class AnalysisWalk(_Walk):
    """Reads an analysis. The rules see nothing of it."""

    def __init__(
        self, lexicon: Transducer, sides: Callable[[Label], tuple[str, str]], analysis: str
    ) -> None:
        super().__init__(lexicon, View(lexicon, sides), analysis)
        self._sides = sides

    def _readings(self, label: int, letter: str) -> list[tuple[str, Pair | None]]:
        return [(self._spelt(self._sides(self._lexicon.labels[label])[0], letter), None)]


class WordWalk(_Walk):
    """Reads a surface form, through the feasible pairs."""

    def __init__(self, lexicon: Transducer, alphabet: Alphabet, word: str) -> None:
        super().__init__(lexicon, View(lexicon, surface_to_upper), word)
        self._alphabet = alphabet
        self._insertions = realisations(alphabet, NULL)
        self._known: dict[tuple[int, str], list[tuple[str, Pair | None]]] = {}

    def moves(self, node: _Place) -> Iterator[Move]:
        yield from super().moves(node)
        read, state, values = node
        for pair in self._insertions:
            if self._text.startswith(pair.surface, read):
                yield Move((read + len(pair.surface), state, values), pair, label=NO_LABEL)

    def _readings(self, label: int, letter: str) -> list[tuple[str, Pair | None]]:
        if (label, letter) not in self._known:
            symbol = self._spelt(self._lexicon.labels[label].lower, letter)
            pairs = realisations(self._alphabet, symbol)
            self._known[label, letter] = [(p.surface, p) for p in pairs] if symbol else [("", None)]
        return self._known[label, letter]


class MarkedWordWalk(WordWalk):
    """Also reads a form that has marks, such as a boundary, where the word does not.

    A mark stands for nothing in the word. One with a long name may stand for a letter instead.
    """

    def _readings(self, label: int, letter: str) -> list[tuple[str, Pair | None]]:
        found = list(super()._readings(label, letter))
        for text, pair in super()._readings(label, letter):
            if pair and is_mark(text):
                found.append(("", pair))
                if letter.isalpha() and len(text) > 1:
                    found.append((letter, pair))
        return found


def is_mark(symbol: str) -> bool:
    """Whether a symbol has anything but letters, digits and accents."""
    return any(unicodedata.category(character)[0] not in "LMN" for character in symbol)
