"""Every reading that a token may have, from the analyser or, failing that, by guessing."""

import re
import unicodedata

from twolc.finnish.spelling import written_forms
from twolc.finnish.tagging import readings as origins
from twolc.finnish.tagging.guesses import NAME, Guesser
from twolc.finnish.tagging.lexicon import JOINT, LONGEST_WORD, Analysis, Lexicon
from twolc.finnish.tagging.readings import Kinds, Reading
from twolc.finnish.tagging.tokens import ADDRESS_OR_EMOTICON

_PLAIN_SIGNS = str.maketrans("’´‐‑\u00a0\u202f", "''--  ", "\u00ad\u200b\ufeff")
_SYMBOLS = frozenset("%‰&§#@*\\")
"""Unicode has these as punctuation."""
_LAST_HYPHEN = re.compile(r"(.*[-–/])([^\W\d_][^-–/]*-?)")
_COLON_AND_ENDING = re.compile(r"(.+)([:'][a-zäö]{1,10})")
_LAST_LETTERS = re.compile(r"(.*[\W\d_])([^\W\d_]{3,})")
_ACRONYM, _ABBREVIATION = "N+Prop+Abbr+Sg+Nom", "N+Abbr+Sg+Nom"

_BEAM = 14
"""An analysis this much heavier than the lightest is dropped: more than a joint of a compound."""
_DOUBTFUL = 25
"""From this weight on, an analysis may be a chance string of parts, so guesses compete with it."""
_WEIGHT_A_LETTER = 1.6
"""A long word may weigh more than that, and still be sound."""
_LONGEST_ACRONYM = 4
_NO_CHANCE_STRING = 12
"""A capitalised word so long that has a sound analysis is that word, and no foreign name."""


class Candidates:
    def __init__(self, listed: Lexicon, guesser: Guesser, kinds: Kinds) -> None:
        self._analyses = listed.analyses
        self._guesser = guesser
        self._kinds = kinds

    def of(self, form: str, initial: bool) -> list[Reading]:
        """At least one reading. `initial` says that any word would have a capital there."""
        word = form
        if len(word) > 1 and not word.isalpha():
            word = unicodedata.normalize("NFC", word.translate(_PLAIN_SIGNS)) or form
        if len(word) > LONGEST_WORD:
            found = self._verbatim(word, "Sym" if ADDRESS_OR_EMOTICON.fullmatch(word) else "X")
        elif not word.isalpha():
            found = self._of_mixed(word, initial)
        elif word.islower():
            found = self._of_lower_case(word)
        elif word.isupper():
            found = self._of_capitals(word)
        else:
            found = self._of_capitalised(word, initial)
        return found if len(found) == 1 else _distinct(found)

    def is_abbreviation(self, word: str) -> bool:
        """Whether a full stop after the word belongs to it."""
        return any("Abbr" in tags for _, tags, _ in self._in_any_case(f"{word}."))

    def is_word(self, word: str) -> bool:
        return any(weight < JOINT for _, _, weight in self._in_any_case(word))

    def fusion(self, word: str) -> tuple[str, int] | None:
        """For a word such as ettei, the first word in it and where the negation verb begins."""
        lower = word.lower()
        for lemma, tags, _ in self._analyses(lower):
            if "+Neg+" in tags and lemma != "ei":
                return lemma, lower.index("e", len("ett"))
        return None

    def _of_lower_case(self, word: str) -> list[Reading]:
        analyses = self._analyses(word) or self._unlisted(word)
        found = self._readings(analyses, origins.PLAIN)
        if _is_sound(word, analyses):
            return found
        names = [each for each in self._analyses(word.capitalize()) if "+Prop" in each[1]]
        found += self._readings(names, origins.RAISED)
        found += self._spoken(word) + self._guesser.readings(word)
        if len(word) < _LONGEST_ACRONYM:
            found += self._readings([(word, "N+Abbr", 0.0)], origins.GUESSED)
        return found

    def _of_capitals(self, word: str) -> list[Reading]:
        found = self._readings(self._analyses(word), origins.PLAIN)
        if len(word) > 1:
            common = self._analyses(word.lower()) or self._unlisted(word.lower())
            found += self._readings(common, origins.SHOUTED)
            found += self._readings(self._analyses(word.capitalize()), origins.SHOUTED)
        if found and len(word) > _LONGEST_ACRONYM:
            return found
        return found + self._verbatim(word, _ACRONYM, _ABBREVIATION)

    def _of_capitalised(self, word: str, initial: bool) -> list[Reading]:
        written = self._analyses(word)
        common = self._analyses(word.lower())
        if not common and not written:
            common = self._unlisted(word.lower())
        is_long = len(word) >= _NO_CHANCE_STRING and _is_sound(word, common)
        if is_long:  # however many joints it has, it should not lose to a guess
            excess = max(common[0][2] - JOINT / 2, 0)
            common = [(lemma, tags, weight - excess) for lemma, tags, weight in common]
        nouns = [
            (word[0] + lemma.replace("#", "")[1:], f"N+Prop{tags[1:]}", weight)
            for lemma, tags, weight in common
            if tags.startswith(("N+Sg", "N+Pl", "A+Sg"))
        ]
        found = self._readings(written, origins.PLAIN) + self._readings(common, origins.LOWERED)
        named = self._readings(nouns, origins.NAMED)
        if is_long:
            return found + named
        is_common = _is_sound(word, common) if initial else bool(nouns) and nouns[0][2] < JOINT / 2
        if written or is_common:
            return found + named + self._verbatim(word, NAME)
        if initial:
            return found + self._spoken(word.lower()) + self._guesser.either_readings(word) + named
        return found + self._guesser.readings(word) + named

    def _of_mixed(self, word: str, initial: bool) -> list[Reading]:
        """A token that has something other than letters."""
        if ADDRESS_OR_EMOTICON.fullmatch(word):
            return self._readings([(word, "Sym", 0.0)], origins.PLAIN)
        if not any(map(str.isalnum, word)):
            is_sign = all(unicodedata.category(c)[0] == "P" or c in "−`´" for c in word)
            tags = "Punct" if is_sign and word not in _SYMBOLS else "Sym"
            return self._readings([(word, tags, 0.0)], origins.PLAIN)
        if word[0] in "-–" and word[1].isalpha():
            return self.of(word[1:], False)
        compound = _LAST_HYPHEN.fullmatch(word)
        heaviest = JOINT if compound else _DOUBTFUL
        written = [each for each in self._analyses(word) if each[2] < heaviest]
        lowered = [each for each in self._analyses(word.lower()) if each[2] < heaviest]
        if written or lowered:
            found = self._readings(written or lowered, origins.PLAIN)
            is_initial = len(word) == len("J.") and word[0].isupper() and word[1] == "."
            return found + self._verbatim(word, _ACRONYM) if is_initial else found
        if compound and not (word[0].isdigit() and compound[1].endswith("/")):
            return self._of_compound(compound[1], compound[2], initial)
        if word[-1] in "-:" and word[:-1].isalpha():
            return self.of(word[:-1], initial)
        return self._of_code(word)

    def _of_compound(self, beginning: str, last: str, initial: bool) -> list[Reading]:
        """The last part decides, and the rest stays as it is written."""
        first = re.split("[-–/]", beginning)[0]
        if initial and first.istitle() and last.islower() and len(first) > 1:
            is_name = any("+Prop" in tags for _, tags, _ in self._analyses(first))
            if not is_name and self._analyses(first.lower()):
                beginning = beginning[0].lower() + beginning[1:]
        found = self.of(last, False)
        if last.islower():  # some words occur only as last parts: 20-vuotias
            bound = [(lemma[1:], tags, w - JOINT) for lemma, tags, w in self._analyses(f"-{last}")]
            found = self._readings([b for b in bound if b[2] < JOINT], origins.PLAIN) + found
        is_name = beginning[0].isupper() and last.istitle()
        wanted = ("PROPN",) if is_name else ("NOUN", "ADJ")
        found = [each for each in found if each.kind.upos in wanted] or found
        joint = "" if beginning[-1] == "/" or last.istitle() or "#" in beginning else "#"
        return [each._replace(lemma=f"{beginning}{joint}{each.lemma}") for each in found]

    def _of_code(self, word: str) -> list[Reading]:
        """Such as 96/93/EY, B12:n and O'Neillin."""
        if inflected := _COLON_AND_ENDING.fullmatch(word):
            stem, ending = inflected.groups()
            part = _part_of_speech_of_code(stem)
            if endings := self._guesser.after_colon(ending):
                analyses = [(stem, part + tags, weight) for _, tags, weight in endings]
                return self._readings(analyses, origins.GUESSED)
        if not word[0].isalpha():
            return self._verbatim(word, "Num" if any(map(str.isnumeric, word)) else "Sym")
        if word[0].islower():
            return self._verbatim(word, "N+Abbr", "Sym")
        if word[-1] == ".":
            return self._verbatim(word, _ACRONYM)
        if name := _LAST_LETTERS.fullmatch(word):
            beginning, last = name.groups()
            guesses = self._guesser.readings(last[0].upper() + last[1:])
            return [each._replace(lemma=beginning + last[0] + each.lemma[1:]) for each in guesses]
        return self._verbatim(word, NAME, _ABBREVIATION, "Sym")

    def _unlisted(self, word: str) -> list[Analysis]:
        """As an abbreviation that lacks its full stop, or as two words."""
        short = [each for each in self._analyses(f"{word}.") if "+Abbr" in each[1]]
        return short or self._guesser.as_two_words(word)

    def _spoken(self, word: str) -> list[Reading]:
        found = []
        for form in written_forms(word):
            analyses = self._analyses(form)
            spoken = [(lemma, f"{tags}+Coll", w) for lemma, tags, w in analyses if w <= JOINT]
            found += self._readings(spoken, origins.RESPELT)
        return found

    def _in_any_case(self, word: str) -> list[Analysis]:
        return self._analyses(word) or self._analyses(word.lower())

    def _readings(self, analyses: list[Analysis], origin: str) -> list[Reading]:
        found = []
        for lemma, tags, weight in analyses:
            if weight <= analyses[0][2] + _BEAM:
                for kind in self._kinds.of_analysis(lemma, tags, origin):
                    found.append(Reading(lemma, kind, weight))
        return found

    def _verbatim(self, word: str, *choices: str) -> list[Reading]:
        return self._readings([(word, tags, 0.0) for tags in choices], origins.VERBATIM)


def _part_of_speech_of_code(stem: str) -> str:
    if stem[0].isdigit():
        return "Num"
    has_capital = stem != stem.lower()
    return "N+Prop" if has_capital else "N"


def _is_sound(word: str, analyses: list[Analysis]) -> bool:
    return bool(analyses) and analyses[0][2] < max(_DOUBTFUL, _WEIGHT_A_LETTER * len(word))


def _distinct(readings: list[Reading]) -> list[Reading]:
    """Of those that would be written alike, the first."""
    first: dict[tuple[str, str], Reading] = {}
    for each in readings:
        first.setdefault((each.lemma.replace("#", ""), each.kind.columns), each)
    return list(first.values())
