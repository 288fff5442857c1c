"""What an inflection class and a gradation letter say about the shape of a word."""

import re
from typing import NamedTuple

NOMINAL, VERBAL = range(1, 50), range(52, 79)
UNINFLECTED, MISSPELT = 99, 100

GRADES = {
    "A": ("kk", "k"), "B": ("pp", "p"), "C": ("tt", "t"), "D": ("k", ""), "E": ("p", "v"),
    "F": ("t", "d"), "G": ("nk", "ng"), "H": ("mp", "mm"), "I": ("lt", "ll"), "J": ("nt", "nn"),
    "K": ("rt", "rr"), "L": ("k", "j"), "M": ("k", "v"),
}  # fmt: skip
"""The strong and the weak grade for each letter."""

_PLURALS = {
    **dict.fromkeys([5, 6], ("i it", " it")),
    **dict.fromkeys([23, 24, 25, 26, 29, 30], ("i et",)),
    **dict.fromkeys([34, 35], ("n mAt",)),
    **dict.fromkeys([36, 37], ("n mmAt",)),
    7: ("veli veljet", "i et"), 16: ("i At",), 22: (" 't",), 27: ("si det",),
    28: ("nsi nnet", "rsi rret", "lsi llet"), 31: ("ksi hdet",), 32: (" et",), 33: ("n met",),
    38: ("nen set",), 39: ("s kset",), 40: ("s det",), 42: ("s het",), 43: ("t et",),
    44: ("t At",), 45: ("s nnet",), 46: ("t nnet",), 47: ("Ut eet",), 49: ("e eet", " et"),
    41: tuple(f"{vowel}s {vowel}{vowel}t" for vowel in "aeiouyäö"),
    48: tuple(f"{vowel} {vowel}{vowel}t" for vowel in "eiu"),
}  # fmt: skip
"""How a class's nominatives end, singular and plural, if the plural is not the singular and t."""
_BACK_WORD = re.compile("[aou][^aouäöy]*$")
_BACK, _FRONT = str.maketrans("AOU", "aou"), str.maketrans("AOU", "äöy")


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
    return bool(_BACK_WORD.search(text))


def harmonised(ending: str, word: str) -> str:
    """With each A, O and U as it is after `word`."""
    return ending.translate(_BACK if is_back(word) else _FRONT)


def without_infinitive(verb: str) -> str:
    """sanoa gives sano, tulla tul and hakata haka."""
    return re.sub("[dtlnr]?[aä]$", "", verb)


def plural_of(singular: str, inflection: Inflection) -> str | None:
    """The nominative plural: katto gives katot."""
    stem = regraded(singular, inflection)
    if stem and inflection.gradation == "D" and not inflection.listed_weak:
        stem = re.sub(r"(?<=[aeiouyäö]([aeiouyäö]))(?=\1$)", "'", stem)
        stem = re.sub("(?<=po)ia$|(?<=a)(?<!^ta)ia$", "ja", stem)
    return _with_other_ending(stem, inflection, to_plural=True) if stem else None


def singular_of(plural: str, inflection: Inflection) -> str | None:
    """The singular that a word would have, if it is a plural: farkut gives farkku."""
    stem = _with_other_ending(plural, inflection, to_plural=False)
    return regraded(stem, inflection, listed=False) if stem else None


def _with_other_ending(word: str, inflection: Inflection, to_plural: bool) -> str | None:
    for pair in _PLURALS.get(inflection.number, [" t"]):
        singular, plural = (pair if pair.islower() else harmonised(pair, word)).split(" ")
        old, new = (singular, plural) if to_plural else (plural, singular)
        if word.endswith(old):
            return word.removesuffix(old) + new
    return None


def regraded(word: str, inflection: Inflection, listed: bool = True) -> str | None:
    """In the other grade. `listed` says whether `word` has that of the dictionary form."""
    if not inflection.gradation or inflection.number == 28:
        return word
    strong, weak = GRADES[inflection.gradation]
    is_weak = inflection.listed_weak if listed else not inflection.listed_weak
    old, new = (weak, strong) if is_weak else (strong, weak)
    around = around_grade(word, old)
    return new.join(around) if around else None
