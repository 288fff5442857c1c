"""From a dictionary form and its class to the roots that grammars/finnish inflects."""

import re
from typing import NamedTuple

from twolc.finnish.kotus.inflection import (
    GRADES,
    VERBAL,
    Inflection,
    around_grade,
    is_back,
    without_infinitive,
)

_Shapes = dict[int, list[tuple[str, str, str]]]

_VOWEL = "[aeiouyäö]"
_LONG = rf"(?<=({_VOWEL}))\1"
_AFTER_VOWEL = f"(?<={_VOWEL})"

_ROUNDING = [("a", "{Å}"), ("ä", "{Ä}")]
_SHAPES: _Shapes = {
    1: [(f"(?<={_VOWEL}|Y)", "", "N1")],
    2: [(_AFTER_VOWEL, "", "N2")],
    3: [(_AFTER_VOWEL, "", "N3")],
    4: [(_AFTER_VOWEL, "", "N4")],
    5: [("(?<=i)", "", "N5"), ("(?<!i)", "", "N5C")],
    6: [("(?<=i)", "", "N6"), ("(?<!i)", "", "N6C")],
    7: [("i", "{E}", "N10")],
    8: [(_AFTER_VOWEL, "", "N1")],
    9: [(*each, "N1") for each in _ROUNDING],
    10: [("(?<=[aä])", "", "N10")],
    11: [("(?<=[aä])", "", "N10"), *((*each, "N2") for each in _ROUNDING)],
    12: [(*each, "N12") for each in _ROUNDING],
    13: [(*each, "N2") for each in _ROUNDING],
    14: [(*each, "N4") for each in _ROUNDING],
    15: [("(?<=[aä])", "", "N15")],
    16: [("i", "", "N16")],
    17: [(_LONG, "{V}", "N17")],
    18: [(_LONG, "{V}", "N18"), (rf"({_VOWEL})(?<!\1\1)", r"\1", "N18")],
    19: [("(?<=ie|uo|yö)", "~", "N18")],
    20: [(_LONG, "{V}", "N20")],
    21: [(f"(?<={_VOWEL}|é)", "", "N18")],
    23: [("i", "", "N23")],
    24: [("i", "", "N24")],
    25: [("mi", "", "N25")],
    26: [("i", "", "N24")],
    27: [("si", "", "N27")],
    28: [("si", "", "N27")],
    29: [("(?<=s)i", "", "N29"), ("psi", "s", "S3"), ("ksi", "s", "S3")],
    30: [("(?<=s)i", "", "N29"), ("tsi", "s", "S3")],
    31: [("ksi", "", "N31")],
    32: [("(?<=[lnr])", "", "N32")],
    33: [("n", "", "N33")],
    34: [("n", "", "N34")],
    35: [("n", "", "N34")],
    36: [("n", "", "N36")],
    37: [("n", "", "N37")],
    38: [("nen", "", "N38")],
    39: [("s", "", "N39")],
    40: [("s", "", "N40")],
    41: [("s", "", "N41")],
    42: [("s", "", "N42")],
    43: [("t", "", "N43")],
    44: [("t", "", "N44")],
    45: [("s", "", "N45")],
    46: [("t", "", "N46")],
    47: [("[uy]t", "", "N47")],
    48: [(_AFTER_VOWEL, "", "N48")],
    49: [("(?<=e)", "", "N48"), ("(?<=[lnr])", "", "N49")],
    52: [("(?<=[ouyö])", "", "V52")],
    53: [("(?<=[aä])", "", "V52")],
    54: [("{T}[aä]", "", "V54"), ("(?<=s[aä])", "", "V52")],
    55: [("{T}[aä]", "", "V55")],
    56: [(*each, "V52") for each in _ROUNDING],
    57: [("{T}a", "", "V57")],
    58: [("e", "{E}", "V52")],
    59: [("{T}e", "", "V59")],
    60: [("h{T}e", "", "V60")],
    61: [("i", "", "V61")],
    62: [("(?<=i)", "~", "V62")],
    63: [(_LONG, "{V}~", "V62")],
    64: [("(?<=ie|uo|yö)", "~", "V62")],
    65: [("y", "", "V65")],
    66: [("(?<=s)", "", "V66")],
    67: [("(?<=[lnr])", "", "V66")],
    68: [("(?<=i)", "", "V68")],
    69: [("(?<=i)", "", "V69")],
    70: [("s", "", "V70")],
    71: [("h", "", "V71")],
    72: [(f"{_AFTER_VOWEL}(?<!nee)", "", "V72"), ("nee", "n{E}", "V012")],
    73: [
        (rf"(?<=[^aeiouyäö]{_VOWEL})([bg])(.)", r"\1\1\2", "V73Strong"),
        (_AFTER_VOWEL, "", "V73"),
    ],
    74: [(_AFTER_VOWEL, "", "V74")],
    75: [(_AFTER_VOWEL, "", "V75")],
    76: [("{T}[aä]", "", "V76")],
    77: [("(?<=j[aä])", "", "V77"), ("(?<=[^j][aä])", "j{A}", "V77")],
    78: [(_AFTER_VOWEL, "", "V78")],
}
"""For each class: how a word may end, what the root has in that place, and its continuation."""

_IRREGULAR: _Shapes = {
    7: [("veli", "vel", "Veli")],
    9: [("(?<!^t)aika", "a{I}{K}{Å}", "N1")],
    10: [("poika", "po{I}{K}a", "N10")],
    24: [("meri", "mer", "Meri")],
    26: [("veri", "ver", "Meri")],
    27: [("vuosi", "vuo", "Vuosi")],
    33: [("hapan", "hap{P}a", "Hapan")],
    66: [("^seistä", "seis", "V3")],
}
"""Words that depart from their class, in the same form."""
_IRREGULAR_DEGREES = {"hyvä": "Hyvä", "pitkä": "Pitkä", "lyhyt": "Lyhyt"}

_MARKED = {
    "A": "k{K}", "B": "p{P}", "C": "t{T}", "D": "{K}", "E": "{P}", "F": "{T}", "G": "n{K}",
    "H": "m{P}", "I": "l{T}", "J": "n{T}", "K": "r{T}", "L": "{J}", "M": "{K}",
}  # fmt: skip

_FAR_BACK = re.compile("[aou]([^aeiouyäö]+y[^aouäö]*|([^aeiouyäö]+[ei]+){3})$")

_LETTER_NAMES = {
    "a": "az", "e": "bcdegptvw", "i": "ij", "o": "hkoå", "u": "qu", "y": "y", "ä": "flmnrsx",
}  # fmt: skip
"""The letters whose names end in each vowel."""
_SILENT_ENDS = {
    "e": "(ai|e)[rstz]*",
    "o": "(au|o)[dstwx]*",
    "u": "o[uû][stx]*",
    "a": "(a|oi)[st]*",
    "i": "(?<![ao])i[st]*",
}
"""The last vowel that is heard in words of class 22."""


class Root(NamedTuple):
    """A lexical string, and the sublexicon that goes on from it."""

    string: str
    continuation: str


def roots_of(word: str, inflection: Inflection, selector: str = "") -> list[Root]:
    """Empty if the word does not look like its class. A # in it stands before its last part."""
    first, mark, last = word.rpartition("#")
    if last in _IRREGULAR_DEGREES and selector == "{adj}":
        return [Root(first + mark, _IRREGULAR_DEGREES[last])]
    if inflection.number == 22 or (inflection.number in (10, 18) and last[-1] not in "aeiouyäö"):
        roots = _by_ear(last, inflection)
    else:
        roots = _shaped(last, _IRREGULAR, inflection) or _by_shape(last, inflection)
    return [Root(first + mark + string + selector, following) for string, following in roots]


def _by_shape(word: str, inflection: Inflection) -> list[Root]:
    stem = without_infinitive(word) if inflection.number in VERBAL else word
    if inflection.gradation and inflection.number != 28:
        strong, weak = GRADES[inflection.gradation]
        around = around_grade(stem, weak if inflection.listed_weak else strong)
        if not around:
            return []
        stem = _MARKED[inflection.gradation].join(around)
    return [
        Root(string + mark, continuation)
        for string, continuation in _shaped(stem, _SHAPES, inflection)
        for mark in _harmonies(word, string, inflection)
    ]


def _shaped(stem: str, shapes: _Shapes, inflection: Inflection) -> list[Root]:
    roots = []
    for ending, replacement, continuation in shapes.get(inflection.number, ()):
        string, found = re.subn(f"{ending}$", replacement, stem, count=1)
        if found:
            roots.append(Root(string, continuation))
    return roots


def _harmonies(word: str, root: str, inflection: Inflection) -> list[str]:
    """The features that make the rules find the word's harmony from its root.

    A loan may take either where its back vowel lies far back: analyysia, analyysiä.
    """
    seen = is_back(root.replace("{Å}", "a").replace("{Ä}", "ä"))
    wanted = [is_back(word.lower().replace("ay", "ai").replace("oy", "oi"))]
    if inflection.number in (5, 6) and _FAR_BACK.search(word):
        wanted.append(not wanted[0])
    return ["" if back == seen else "{back}" if back else "{front}" for back in wanted]


def _by_ear(word: str, inflection: Inflection) -> list[Root]:
    """An abbreviation that is spelt out, or a loan that ends in silent letters."""
    if inflection.number == 22:
        sign, vowels = "'", [v for v, end in _SILENT_ENDS.items() if re.search(f"{end}$", word)]
    else:
        sign, vowels = ":", [v for v, names in _LETTER_NAMES.items() if word[-1].lower() in names]
    if not vowels:
        return []
    word += "{back}" if is_back(word if sign == "'" else vowels[0]) else "{front}"
    return [Root(word, "S0"), Root(word + sign, f"Heard_{vowels[0]}")]
