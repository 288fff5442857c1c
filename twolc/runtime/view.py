"""A direction through a transducer: what each label reads, and what it writes."""

import re
from collections.abc import Callable
from typing import NamedTuple

from twolc.lexicon.model import NOTE, ROOT_NOTE
from twolc.transducers.flags import FLAG
from twolc.transducers.symbols import NULL, OTHER, UNKNOWN
from twolc.transducers.transducer import Label, Transducer

_NOTE = re.compile(f"[{NOTE}{ROOT_NOTE}]([^ ]*) ")

READS_NOTHING = 0
READS_UNKNOWN = 1
"""What a label reads if it takes any symbol that the transducer does not know."""


class Flag(NamedTuple):
    """A flag diacritic, its feature and value numbered. Value 0 is none; -v is "all but v"."""

    operation: str
    feature: int
    value: int


class View:
    """Label n reads `reads[n]`, or if that is negative obeys `flags[-1 - reads[n]]`.

    As in HFST, flags are obeyed on the side that is read, and hidden on the other.
    `spellings` has the number of each symbol that a word may be cut into.
    """

    def __init__(self, transducer: Transducer, sides: Callable[[Label], tuple[str, str]]) -> None:
        self.graph = transducer.graph
        self.labels = transducer.labels
        self.weights = [label.weight for label in self.labels]
        self.reads: list[int] = []
        self.writes: list[str] = []
        self.flags: list[Flag] = []
        self.spellings: dict[str, int] = {}
        numbers = {NULL: READS_NOTHING, OTHER: READS_UNKNOWN, UNKNOWN: READS_UNKNOWN}
        features: dict[str, int] = {}
        values: dict[str | None, int] = {None: 0, "": 0}
        for read, written in map(sides, self.labels):
            if read not in numbers and (flag := FLAG.fullmatch(read)):
                feature = features.setdefault(flag[2], len(features))
                self.flags.append(Flag(flag[1], feature, values.setdefault(flag[3], len(values))))
                numbers[read] = -len(self.flags)
            elif read not in numbers:
                numbers[read] = self.spellings[read] = len(self.spellings) + 2
            self.reads.append(numbers[read])
            self.writes.append(NULL if FLAG.fullmatch(written) else written)
        self.features = len(features)
        if READS_UNKNOWN in self.reads:
            unread = len(self.spellings) + 2
            self.spellings = dict.fromkeys(transducer.symbols, unread) | self.spellings


def surface_to_upper(label: Label) -> tuple[str, str]:
    return label.lower, label.upper


def upper_to_surface(label: Label) -> tuple[str, str]:
    return label.upper, label.lower


def string_to_surface(label: Label) -> tuple[str, str]:
    """From the lexical string of a 1983 analysis."""
    return NULL if is_note(label.upper) else label.upper, label.lower


def notes_to_surface(label: Label) -> tuple[str, str]:
    """From the information of a 1983 analysis, spelt as `spell_notes` does."""
    return spell_notes(label.upper) if is_note(label.upper) else NULL, label.lower


def is_note(symbol: str) -> bool:
    return symbol.startswith((NOTE, ROOT_NOTE))


def spell_notes(information: str) -> str:
    return "".join(f"{word} " for word in information.split())


def sort_out_notes(upper: str) -> str:
    """The upper side of a 1983 lexicon as `lexical string<TAB>information`."""
    parts = _NOTE.split(upper)
    return f"{''.join(parts[::2])}\t{' '.join(parts[1::2])}"
