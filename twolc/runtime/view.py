"""A direction through a transducer: what each label reads, and what it writes."""

import re
from collections.abc import Callable

from twolc.lexicon.model import NOTE, ROOT_NOTE
from twolc.runtime.flag_operations import UNSET, Flag
from twolc.transducers.flags import FLAG
from twolc.transducers.symbols import NULL, OTHER, UNKNOWN
from twolc.transducers.transducer import Label, Transducer

_NOTE = re.compile(f"[{NOTE}{ROOT_NOTE}]([^ ]*) ")

Sides = Callable[[Label], tuple[str, str]]
"""Gives the symbol that a label reads, and the one that it writes."""

READS_NOTHING = 0
READS_UNKNOWN = 1
"""What a label reads if it takes any symbol that the transducer does not know."""
FIRST_SYMBOL = 2


class View:
    """Label n reads `reads[n]` and writes `writes[n]`, where OTHER copies what was read.

    A negative number in `reads` is the flag `flags[-1 - number]`. As in HFST, flags are obeyed
    on the side that is read, and hidden on the other. `value_counts` says how many values the
    flags of each feature name.

    `spellings` numbers the symbols that a word may be cut into: first those that some label
    reads, which stay below `symbols_read`. If a label reads unknown symbols, all the
    transducer's other symbols follow, so that they do not pass for unknown.
    """

    def __init__(self, transducer: Transducer, sides: Sides) -> None:
        self.graph = transducer.graph
        self.labels = transducer.labels
        self.weights = [label.weight for label in self.labels]
        self.reads: list[int] = []
        self.writes: list[str] = []
        self.flags: list[Flag] = []
        self.spellings: dict[str, int] = {}
        self._features: dict[str, int] = {}
        self._values: dict[str, dict[str, int]] = {}
        numbers = {NULL: READS_NOTHING, OTHER: READS_UNKNOWN, UNKNOWN: READS_UNKNOWN}
        for read, written in map(sides, self.labels):
            if read not in numbers:
                flag = FLAG.fullmatch(read)
                numbers[read] = self._add_flag(*flag.groups()) if flag else self._add_symbol(read)
            self.reads.append(numbers[read])
            self.writes.append(NULL if FLAG.fullmatch(written) else written)
        self.features = len(self._features)
        self.value_counts = [len(values) for values in self._values.values()]
        self.symbols_read = FIRST_SYMBOL + len(self.spellings)
        if READS_UNKNOWN in self.reads:
            for symbol in sorted(transducer.symbols - numbers.keys()):
                self._add_symbol(symbol)

    def flag_of(self, label: int) -> Flag | None:
        read = self.reads[label]
        return self.flags[-1 - read] if read < READS_NOTHING else None

    def _add_symbol(self, symbol: str) -> int:
        return self.spellings.setdefault(symbol, FIRST_SYMBOL + len(self.spellings))

    def _add_flag(self, operation: str, feature: str, value: str | None) -> int:
        values = self._values.setdefault(feature, {})
        number = values.setdefault(value, len(values) + 1) if value else UNSET
        feature_number = self._features.setdefault(feature, len(self._features))
        self.flags.append(Flag(operation, feature_number, number))
        return -len(self.flags)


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
    lexical = _NOTE.sub("", upper)
    information = " ".join(_NOTE.findall(upper))
    return f"{lexical}\t{information}"
