"""Every reading that a token may have, from the analyser or, failing that, by guessing."""

import re
import unicodedata

from twolc.finnish.spelling import Letters, written_forms
from twolc.finnish.tagging import readings as origins
from twolc.finnish.tagging.lexicon import Analysis, Lexicon, shared_length
from twolc.finnish.tagging.readings import Kinds, Reading
from twolc.finnish.tagging.tokens import ADDRESS_OR_EMOTICON

_PLAIN_SIGNS = str.maketrans("’´‐‑", "''--", "\u00ad\u200b\ufeff") | {0xA0: " ", 0x202F: " "}
_SYMBOLS = frozenset("%‰&§#@*\\")
"""Unicode has these as punctuation."""
_LAST_HYPHEN = re.compile(r"(.*[-–/])([^\W\d_][^-–/]*-?)")
_NAME = "N+Prop+Sg+Nom"

_BEAM = 14
"""An analysis this much heavier than the lightest is dropped: more than a joint of a compound."""
_JOINT = 10
"""The weight of a joint in the grammar. A lighter analysis is of a listed or derived word."""
_DOUBTFUL = 25
"""From this weight on, an analysis may be a chance string of parts, so guesses compete with it."""
_WEIGHT_A_LETTER = 1.6
"""A long word may weigh more than that, and still be sound."""
_SHORTEST_PART, _SHORTEST_END = 3, 4
_LONGEST_ACRONYM = 4
_NO_CHANCE_STRING = 12
"""A capitalised word so long that has an analysis is that word, however many parts it has."""
_KNOWN_LETTER = 0.4
"""What a guess gains for each letter of a last part that is a listed word."""
_MOST_GUESSES, _GUESS_BEAM = 5, 7.0
_UNLIKELY_IN_A_GUESS = {
    "+Pl": 2.0,
    "+Ins": 6.0,
    "+Com": 6.0,
    "+Abe": 6.0,
    "+Imp": 4.0,
    "+Pot": 4.0,
    "+Px": 3.0,
    "+Han": 4.0,
    "+Ko": 4.0,
}
_WEIGHT_AS_COST = 0.7
"""What a unit of the grammar's weight counts for beside a cost of spelling."""


class Candidates:
    """`guesser` is built from guesses.lexc. `names` and `words` know how base forms are spelt."""

    def __init__(
        self, analyser: Lexicon, guesser: Lexicon, names: Letters, words: Letters, kinds: Kinds
    ) -> None:
        self._analyses = analyser.analyses
        self._guessed = guesser.analyses
        self._names = names
        self._words = words
        self._kinds = kinds
        self._unlikelihoods: dict[str, float] = {}

    def of(self, form: str, initial: bool) -> list[Reading]:
        """At least one reading. `initial` says that a capital would be there for any word."""
        word = form
        if len(word) > 1 and not word.isalpha():
            word = unicodedata.normalize("NFC", word.translate(_PLAIN_SIGNS)) or form
        found = self._of_word(word, initial) if word.isalpha() else self._of_mixed(word, initial)
        return found if len(found) == 1 else _distinct(found)

    def is_abbreviation(self, word: str) -> bool:
        """Whether a full stop after the word belongs to it."""
        return any("Abbr" in tags for _, tags, _ in self._in_any_case(f"{word}."))

    def is_word(self, word: str) -> bool:
        return any(weight < _JOINT for _, _, weight in self._in_any_case(word))

    def fusion(self, word: str) -> tuple[str, int] | None:
        """For a word such as ettei, the first word in it and where the negation verb begins."""
        lower = word.lower()
        for lemma, tags, _ in self._analyses(lower):
            if "+Neg+" in tags and lemma != "ei":
                return lemma, lower.index("e", len("ett"))
        return None

    def _of_word(self, word: str, initial: bool) -> list[Reading]:
        if not word.islower():
            return self._of_capitalised(word, initial)
        analyses = self._analyses(word) or self._as_two_words(word)
        found = self._readings(analyses, origins.PLAIN)
        if _is_sound(word, analyses):
            return found
        if not analyses:
            for form in written_forms(word):
                spoken = [each for each in self._analyses(form) if each[2] <= _JOINT]
                found += self._readings(spoken, origins.RESPELT, "+Coll")
        names = [each for each in self._analyses(word.capitalize()) if "+Prop" in each[1]]
        found += self._readings(names, origins.RAISED)
        return found + self._guesses(word)

    def _of_capitalised(self, word: str, initial: bool) -> list[Reading]:
        shouted = len(word) > 1 and word.isupper()
        written = self._analyses(word)
        common = self._analyses(word.lower())
        if not common and not written:
            common = self._as_two_words(word.lower())
        is_long = len(word) >= _NO_CHANCE_STRING and _is_sound(word, common)
        if is_long:
            excess = max(common[0][2] - _JOINT / 2, 0)
            common = [(lemma, tags, weight - excess) for lemma, tags, weight in common]
        found = self._readings(written, origins.PLAIN)
        found += self._readings(common, origins.SHOUTED if shouted else origins.LOWERED)
        if shouted:
            found += self._readings(self._analyses(word.capitalize()), origins.SHOUTED)
        if shouted and found and len(word) > _LONGEST_ACRONYM:
            return found
        if shouted or len(word) == 1:
            return found + self._verbatim(word, "N+Prop+Abbr+Sg+Nom", "N+Abbr+Sg+Nom")
        nouns = [
            (word[0] + lemma.replace("#", "")[1:], f"N+Prop{tags[1:]}", weight)
            for lemma, tags, weight in common
            if tags.startswith(("N+Sg", "N+Pl", "A+Sg"))
        ]
        found += self._readings(nouns, origins.NAMED)
        is_common = _is_sound(word, common) if initial else bool(nouns) and nouns[0][2] < _JOINT
        if is_long:
            return found
        if written or is_common:
            return found + self._verbatim(word, _NAME)
        found += self._guesses(word)
        if initial and not common:
            found += [each for each in self._of_word(word.lower(), False) if _is_common(each)]
        return found

    def _of_mixed(self, word: str, initial: bool) -> list[Reading]:
        """A token that has something other than letters."""
        if ADDRESS_OR_EMOTICON.fullmatch(word):
            return self._listed(word, "Sym")
        if not any(map(str.isalnum, word)) and not self._analyses(word):
            is_sign = all(unicodedata.category(c)[0] == "P" or c in "−`" for c in word)
            return self._listed(word, "Punct" if is_sign and word not in _SYMBOLS else "Sym")
        if word[0] in "-–" and word[1:2].isalpha():
            return self.of(word.lstrip("-–"), False)
        compound = _LAST_HYPHEN.fullmatch(word)
        heaviest = _JOINT if compound else _DOUBTFUL
        written = [each for each in self._analyses(word) if each[2] < heaviest]
        lowered = [each for each in self._analyses(word.lower()) if each[2] < heaviest]
        if written or lowered:
            return self._readings(written or lowered, origins.PLAIN)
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
            bound = [(lemma[1:], tags, w - _JOINT) for lemma, tags, w in self._analyses(f"-{last}")]
            found = (
                self._readings([each for each in bound if each[2] < _JOINT], origins.PLAIN) + found
            )
        if beginning[0].isupper() and last.istitle():
            found = [each for each in found if each.kind.upos == "PROPN"] or found
        else:
            found = [each for each in found if each.kind.upos in ("NOUN", "ADJ")] or found
        joint = "#" if beginning[-1] != "/" and not last.istitle() else ""
        return [each._replace(lemma=f"{beginning}{joint}{each.lemma}") for each in found]

    def _of_code(self, word: str) -> list[Reading]:
        """Such as 96/93/EY, B12:n and O'Neillin."""
        stem, ending = re.fullmatch(r"(?s)(.+?)([:'][a-zäö]{1,10})?", word).groups("")  # type: ignore[union-attr]
        if ending:
            part = "Num" if stem[0].isdigit() else "N+Prop" if not stem.islower() else "N"
            analyses = [
                (stem, tags.replace("N+Guess", part), weight)
                for lemma, tags, weight in self._guessed(f"x{ending}")
                if lemma == "x" and "+Guess" in tags
            ]
            if analyses:
                return self._readings(analyses, origins.GUESSED)
        if not word[0].isalpha():
            return self._verbatim(word, "Num" if any(map(str.isnumeric, word)) else "Sym")
        if word[-1] == ".":
            is_initial = word[0].isupper()
            return self._verbatim(word, "N+Prop+Abbr+Sg+Nom" if is_initial else "N+Abbr")
        ending_in_letters = re.fullmatch(r"(?s)(.*[\W\d_])([^\W\d_]{3,})", word)
        if ending_in_letters and word[0].isupper():
            beginning, last = ending_in_letters.groups()
            guesses = self._guesses(last[0].upper() + last[1:])
            return [each._replace(lemma=beginning + last[0] + each.lemma[1:]) for each in guesses]
        return self._verbatim(word, _NAME, "N+Abbr+Sg+Nom", "Sym")

    def _guesses(self, word: str) -> list[Reading]:
        """The likeliest, by the weights of guesses.lexc and the spelling of their lemmas.

        The word itself is among them, with the cost of its spelling.
        """
        is_name = not word.islower()
        letters = self._names if is_name else self._words
        shaped = [each for each in self._guessed(word) if "+Guess" in each[1]]
        joined = self._by_last_part(word, is_name)
        plain = {lemma: lemma.replace("#", "") for lemma, _, _ in shaped + joined} | {word: word}
        start = shared_length(min(plain.values()), max(plain.values()))
        costs = {lemma: letters.cost(spelt, start) for lemma, spelt in plain.items()}
        for lemma in {lemma for lemma, _, _ in joined}:
            costs[lemma] -= _KNOWN_LETTER * len(lemma.partition("#")[2])
        ranked = sorted(
            (costs[lemma] + _WEIGHT_AS_COST * weight + self._unlikelihood(tags), index)
            for index, (lemma, tags, weight) in enumerate(shaped)
        )
        kept = [
            shaped[i] for cost, i in ranked[:_MOST_GUESSES] if cost <= ranked[0][0] + _GUESS_BEAM
        ]
        groups = {origins.JOINED: joined, origins.GUESSED: kept}
        if is_name:
            groups[origins.VERBATIM] = [(word, "N+Sg+Nom", 0.0)]
        else:
            groups[origins.FOREIGN] = [(word, "X+Foreign", 0.0), (word, _NAME, 0.0)]
        least = min(costs[lemma] for group in groups.values() for lemma, _, _ in group)
        found = []
        for origin, group in groups.items():
            for lemma, tags, weight in group:
                own_tags = f"N+Prop{tags[1:]}" if is_name else tags
                own_lemma = plain[lemma] if is_name else lemma
                for kind in self._kinds.of_analysis("", own_tags, origin):
                    found.append(Reading(own_lemma, kind, weight, costs[lemma] - least))
        return found

    def _unlikelihood(self, tags: str) -> float:
        cost = self._unlikelihoods.get(tags)
        if cost is None:
            cost = sum(cost for tag, cost in _UNLIKELY_IN_A_GUESS.items() if tag in tags)
            self._unlikelihoods[tags] = cost
        return cost

    def _by_last_part(self, word: str, is_name: bool) -> list[Analysis]:
        """As a compound, with the longest end that is a listed word."""
        parts = ("N+Sg", "N+Pl") if is_name else ("N+Sg", "N+Pl", "A+", "V+", "Adv")
        for at in range(_SHORTEST_PART, len(word) - _SHORTEST_END + 1):
            found = [
                (f"{word[:at]}#{lemma}", tags, weight)
                for lemma, tags, weight in self._analyses(word[at:])
                if weight < _JOINT and len(lemma) >= _SHORTEST_END and tags.startswith(parts)
            ]
            if found:
                return found
        return []

    def _as_two_words(self, word: str) -> list[Analysis]:
        """A compound that the grammar is too wary for: its last part is short, or a compound."""
        for at in range(_SHORTEST_END, len(word) - _SHORTEST_PART + 1):
            found = [
                (f"{word[:at]}#{lemma}", tags, weight + _DOUBTFUL - _JOINT)
                for lemma, tags, weight in self._analyses(word[at:])
                if weight < _JOINT and len(lemma) >= _SHORTEST_PART and tags[:2] in ("N+", "A+")
                if "+Abbr" not in tags
            ]
            if found and self._analyses(f"{word[:at]}-"):
                return found
        return []

    def _in_any_case(self, word: str) -> list[Analysis]:
        return self._analyses(word) or self._analyses(word.lower())

    def _readings(self, analyses: list[Analysis], origin: str, more: str = "") -> list[Reading]:
        of_analysis = self._kinds.of_analysis
        return [
            Reading(lemma, kind, weight)
            for lemma, tags, weight in analyses
            if weight <= analyses[0][2] + _BEAM
            for kind in of_analysis(lemma, tags + more, origin)
        ]

    def _listed(self, word: str, tags: str) -> list[Reading]:
        return self._readings([(word, tags, 0.0)], origins.PLAIN)

    def _verbatim(self, word: str, *choices: str) -> list[Reading]:
        return self._readings([(word, tags, 0.0) for tags in choices], origins.VERBATIM)


def _is_sound(word: str, analyses: list[Analysis]) -> bool:
    return bool(analyses) and analyses[0][2] < max(_DOUBTFUL, _WEIGHT_A_LETTER * len(word))


def _is_common(reading: Reading) -> bool:
    return reading.kind.upos not in ("PROPN", "X")


def _distinct(readings: list[Reading]) -> list[Reading]:
    """Of those that would be written alike, the first."""
    first: dict[tuple[str, str, str], Reading] = {}
    for each in readings:
        first.setdefault((each.lemma.replace("#", ""), each.kind.upos, each.kind.features), each)
    return list(first.values())
