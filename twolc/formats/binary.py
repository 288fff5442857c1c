"""What the readers and writers of transducer files share."""

import struct
import sys
from array import array
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from twolc.automata.graph import Graph
from twolc.automata.store import Ints
from twolc.diagnostics import error, visible
from twolc.transducers.symbols import NULL, OTHER, UNKNOWN
from twolc.transducers.transducer import EMPTY_MOVE, Label, Transducer

EPSILON = "@_EPSILON_SYMBOL_@"
"""What HFST and foma call NULL."""

RESERVED = (NULL, UNKNOWN, OTHER)
"""The symbols that have the numbers 0, 1 and 2 in OpenFst's and foma's tables."""

HEAVIEST = 3.4e38
"""The files hold weights as 32-bit floats."""

_DEFAULT = "@_DEFAULT_SYMBOL_@"

NumberedLabel = tuple[int, int, float]
"""A label as a file has it: the numbers of its input and output symbols, and its weight."""


class Named(NamedTuple):
    """A transducer as it stands in a file: its input side is `upper`."""

    name: str
    transducer: Transducer


class Export(NamedTuple):
    """A transducer to be written: an analyser, or one rule. A file may hold several.

    `upper` is the side that it reads, and `transducers/symbols.py` has the special symbols. State 0
    is the start, and `graph.count` is the number of all states. No arc is an empty move:
    `transducers/settling.py` has seen to that.

    `final_labels` has a number for each state, and a final state weighs as much as the label with
    that number. Python code reads it with `to_array`.
    """

    name: str
    transducer: Transducer
    final_labels: Ints


class Damaged(Exception):
    """A file breaks its format. In text, `offset` is the byte at which the line at fault begins."""

    def __init__(self, cause: str, offset: int | None = None) -> None:
        super().__init__(cause)
        self.offset = offset


class Unreadable(Exception):
    """A file is sound, but holds something that twolc does not read."""

    def __init__(self, what: str, advice: str) -> None:
        super().__init__(what)
        self.advice = advice


class Cursor:
    """Reads through bytes, and never past their end. All the formats are little-endian."""

    def __init__(self, data: bytes) -> None:
        self.data = data
        self.at = 0

    @property
    def left(self) -> int:
        return len(self.data) - self.at

    def sees(self, magic: bytes) -> bool:
        return self.data.startswith(magic, self.at)

    def take(self, size: int) -> memoryview:
        if not 0 <= size <= self.left:
            raise Damaged("it is cut short")
        self.at += size
        return memoryview(self.data)[self.at - size : self.at]

    def unpack(self, layout: struct.Struct) -> tuple[Any, ...]:
        return layout.unpack(self.take(layout.size))

    def until(self, end: bytes) -> bytes:
        """The bytes before the next `end`, which is passed over."""
        found = bytes(self.take(self.data.find(end, self.at) - self.at))
        self.at += len(end)
        return found

    def words(self, size: int) -> "array[int]":
        """The next `size` bytes as 32-bit integers, the last filled up with zeros."""
        chunk, words = self.take(size), array("i")
        whole = size - size % words.itemsize
        words.frombytes(chunk[:whole])
        if whole < size:
            words.frombytes(bytes(chunk[whole:]).ljust(words.itemsize, b"\0"))
        if sys.byteorder == "big":
            words.byteswap()
        return words


def word_bytes(words: Ints) -> bytes:
    """The reverse of `Cursor.words`."""
    numbers = words.to_array()
    if sys.byteorder == "big":
        numbers.byteswap()
    return numbers.tobytes()


def label_words(labels: Iterable[NumberedLabel]) -> "array[int]":
    """For the kernel: each label's input, its output and the bits of its weight."""
    return array("i", b"".join([struct.pack("=iif", *label) for label in labels]))


def symbol_text(spelling: bytes | memoryview) -> str:
    try:
        return str(spelling, "utf-8")
    except UnicodeDecodeError:
        raise Damaged("a symbol is not UTF-8") from None


def symbol_table(transducer: Transducer) -> list[str]:
    """Every symbol that a transducer knows, in the order of OpenFst's and foma's tables."""
    return [*RESERVED, *sorted(known_symbols(transducer).difference(RESERVED))]


def known_symbols(transducer: Transducer) -> set[str]:
    uppers = {label.upper for label in transducer.labels}
    return uppers | {label.lower for label in transducer.labels} | transducer.symbols


def refuse_symbols_with(character: str, symbols: Iterable[str], form: str) -> None:
    """For a format in which `character` ends a symbol."""
    for symbol in symbols:
        if character in symbol:
            raise error("format", f"{form} cannot hold the symbol {visible(symbol)}")


def numbered_labels(labels: Iterable[Label], symbols: Sequence[str]) -> list[NumberedLabel]:
    numbers = {symbol: number for number, symbol in enumerate(symbols)}
    return [(numbers[label.upper], numbers[label.lower], label.weight) for label in labels]


def spelt_labels(
    labels: Iterable[NumberedLabel], inputs: Mapping[int, str], outputs: Mapping[int, str]
) -> list[Label]:
    try:
        return [Label(inputs[read], outputs[written], weight) for read, written, weight in labels]
    except KeyError as missing:
        raise Damaged(f"an arc has symbol {missing}, which is not in the table") from None


def assembled(graph: Graph, labels: Iterable[Label], symbols: Iterable[str]) -> Transducer:
    """The transducer whose graph a scanner has given. Labels that mean the same become one."""
    numbers = {EMPTY_MOVE: 0}
    renumbered = [numbers.setdefault(_checked(label), len(numbers)) for label in labels]
    if renumbered != list(range(len(renumbered))):
        graph.relabel(array("i", renumbered))
    return Transducer(graph, list(numbers), frozenset(symbols).difference(RESERVED, [EPSILON]))


def _checked(label: Label) -> Label:
    """With HFST's special symbols, which begin with @_, in twolc's terms."""
    upper, lower, weight = label.upper, label.lower, label.weight
    if not abs(weight) < HEAVIEST:
        raise Damaged(f"it has the weight {weight}")
    if not (upper.startswith("@_") or lower.startswith("@_")):
        return label
    if _DEFAULT in (upper, lower):
        raise Unreadable(f"a transducer with {_DEFAULT}", "build it with unknown symbols instead")
    if upper == lower == OTHER:
        return label
    meanings = {EPSILON: NULL, OTHER: UNKNOWN}  # nothing is copied unless both sides say so
    return Label(meanings.get(upper, upper), meanings.get(lower, lower), weight)
