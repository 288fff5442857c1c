"""What an inflection class and a gradation letter say about the shape of a word."""

import re
from typing import NamedTuple

NOMINAL, VERBAL = range(1, 50), range(52, 79)
UNINFLECTED, MISSPELT, PRONOUN = 99, 100, 101

GRADES = {
    "A": ("kk", "k"), "B": ("pp", "p"), "C": ("tt", "t"), "D": ("k", ""), "E": ("p", "v"),
    "F": ("t", "d"), "G": ("nk", "ng"), "H": ("mp", "mm"), "I": ("lt", "ll"), "J": ("nt", "nn"),
    "K": ("rt", "rr"), "L": ("k", "j"), "M": ("k", "v"),
}  # fmt: skip
"""The strong and the weak grade for each letter."""

_PLURALS = {
    7: ["i et"], 16: ["i at", "i ät"], 23: ["i et"], 24: ["i et"], 25: ["i et"], 26: ["i et"],
    27: ["si det"], 28: ["nsi nnet", "rsi rret", "lsi llet"], 29: ["i et"], 30: ["i et"],
    32: [" et"], 33: ["n met"], 34: ["n mat", "n mät"], 38: ["nen set"], 39: ["s kset"],
    40: ["s det"], 41: [f"{v}s {v}{v}t" for v in "aeiouyäö"], 42: ["s het"], 43: ["t et"],
    47: ["ut eet", "yt eet"], 48: ["e eet"], 49: ["e eet", " et"], 5: ["i it", " it"],
    6: ["i it", " it"],
}  # fmt: skip
"""How a class's nominatives end, singular and plural, if the plural is not the singular and t."""


class Inflection(NamedTuple):
    """A class of the list, and a key of GRADES or "" for no gradation."""

    number: int
    gradation: str = ""

    @property
    def listed_weak(self) -> bool:
        """Whether the dictionary form has the weak grade, as hanke and hakata have."""
        return 32 <= self.number <= 49 or 66 <= self.number <= 75

    def __str__(self) -> str:
        return f"{self.number}*{self.gradation}".rstrip("*")


def around_grade(stem: str, grade: str) -> tuple[str, str] | None:
    """What stands before and after `grade`, if that opens the last syllable of `stem`."""
    syllable = "[aeiouyäö]i?" if grade else "[aeiouyäö]"
    match = re.fullmatch(f"(.+?)'?{grade}({syllable}[^aeiouyäö]*)", stem)
    return (match[1], match[2]) if match else None


def is_back(text: str) -> bool:
    """Whether endings take a, o and u after this."""
    return bool(re.search("[aouàáâôû][^äöy#]*$", text))


def without_infinitive(verb: str) -> str:
    """sanoa gives sano, tulla tul and hakata haka."""
    return re.sub("[dtlnr]?[aä]$", "", verb)


def plural_of(singular: str, inflection: Inflection) -> str | None:
    """The nominative plural: katto gives katot."""
    stem = regraded(singular, inflection)
    return _with_other_ending(stem, inflection, 0) if stem else None


def singular_of(plural: str, inflection: Inflection) -> str | None:
    """The singular that a word would have, if it is a plural: farkut gives farkku."""
    stem = _with_other_ending(plural, inflection, 1)
    return regraded(stem, inflection, listed=False) if stem else None


def _with_other_ending(word: str, inflection: Inflection, side: int) -> str | None:
    for pair in _PLURALS.get(inflection.number, [" t"]):
        endings = pair.split(" ")
        if word.endswith(endings[side]):
            return word.removesuffix(endings[side]) + endings[1 - side]
    return None


def regraded(word: str, inflection: Inflection, listed: bool = True) -> str | None:
    """In the other grade. `listed` says whether `word` has that of the dictionary form."""
    if not inflection.gradation or inflection.number == 28:
        return word
    old, new = GRADES[inflection.gradation][:: -1 if listed == inflection.listed_weak else 1]
    around = around_grade(word, old)
    return new.join(around) if around else None
