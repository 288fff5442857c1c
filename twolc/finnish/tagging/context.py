"""Cues: what a word's clause and passage show, before any reading has been chosen.

A set of cues is a number with one bit for each name in `CUES`.
"""

from collections import defaultdict
from collections.abc import Iterable

from twolc.finnish.tagging.readings import NAMED, VERBATIM, Kind, Reading

CUES: list[str] = []


def _cue(name: str) -> int:
    CUES.append(name)
    return 1 << (len(CUES) - 1)


INITIAL = _cue("initial")
INSIDE = _cue("inside")
NEGATED = _cue("negated")
VERB_BEFORE = _cue("verb-before")
VERB_AFTER = _cue("verb-after")
NO_OTHER_VERB = _cue("no-other-verb")
OLLA_BEFORE = _cue("olla-before")
INFINITIVE_AFTER = _cue("infinitive-after")
MODAL_BEFORE = _cue("modal-before")
NO_SUBJECT = _cue("no-subject")
PLURAL_BEFORE = _cue("plural-before")
QUESTION = _cue("question")
BESIDE_CAPITAL = _cue("beside-capital")
CAPITAL_ELSEWHERE = _cue("capital-elsewhere")
ATTESTED = _cue("attested")
COORDINATED = _cue("coordinated")
_RIVALS = {
    role: _cue(f"rival-{role}")
    for role in ["NOUN", "PROPN", "ADJ", "ADV", "ADP", "PRON", "NUM", "Fin", "Part", "Inf"]
}
_CLOSE_RIVAL = 4
"""How much heavier than the lightest reading another may be, and still count as a rival."""

# What a word may be, or surely is, as bits of `Word.signs`.
_BREAK, _COORDINATOR, _NEGATION, _OLLA, _MAY_BE_FINITE, _FINITE = 1, 2, 4, 8, 16, 32
_INFINITIVE, _NOMINATIVE, _PLURAL, _CAPITAL, _ANSWERS_NEGATION = 64, 128, 256, 512, 1024
_MODAL = 2048
_SURE_SIGNS = _FINITE | _ANSWERS_NEGATION
"""A word has these only if all its likely readings do."""


class Word:
    """A form and its readings. `scores` are theirs out of context, for the model to fill in."""

    __slots__ = ("form", "names", "readings", "rivals", "scores", "signs")

    def __init__(self, form: str, readings: list[Reading], signs: "Signs") -> None:
        self.form = form
        self.readings = readings
        self.scores: list[float] = []
        self.names: list[str] = []
        self.rivals = 0
        some, every = 0, _SURE_SIGNS
        likely = min(reading.weight for reading in readings) + _CLOSE_RIVAL
        for reading in readings:
            kind = reading.kind
            if kind.upos == "PROPN":
                self.names.append(reading.lemma)
            if reading.weight <= likely and kind.origin not in (VERBATIM, NAMED):
                self.rivals |= _RIVALS.get(kind.role, 0)
                some |= signs[kind]
                every &= signs[kind]
        self.signs = some & (~_SURE_SIGNS | every)
        if form[0].isupper():
            self.signs |= _CAPITAL

    def rivals_of(self, kind: Kind) -> int:
        return self.rivals & ~_RIVALS.get(kind.role, 0)


class Signs(dict[Kind, int]):
    """What each kind of reading tells the rest of its clause."""

    def __missing__(self, kind: Kind) -> int:
        facts = kind.facts
        is_negation = "Polarity=Neg" in facts
        is_finite = kind.role == "Fin" and "Mood=Imp" not in facts
        is_nominative = kind.case == "Nom" and kind.role != "Part"
        tests = {
            _BREAK: kind.upos == "SCONJ" or "clause-break" in facts,
            _COORDINATOR: kind.upos == "CCONJ",
            _NEGATION: is_negation,
            _OLLA: kind.lemma == "olla",
            _MAY_BE_FINITE: is_finite,
            _FINITE: is_finite or (kind.role in ("Fin", "Conneg") and kind.lemma != ""),
            _MODAL: "modal" in facts,
            _INFINITIVE: kind.label == "Inf1",
            _NOMINATIVE: is_nominative,
            _PLURAL: is_nominative and kind.number == "Plur",
            _ANSWERS_NEGATION: kind.role in ("Fin", "Conneg", "Part") and not is_negation,
        }
        signs = self[kind] = sum(sign for sign, holds in tests.items() if holds)
        return signs


def names_of(cues: int) -> list[str]:
    return [name for index, name in enumerate(CUES) if cues >> index & 1]


def initials(forms: list[str]) -> list[bool]:
    """Whether each token stands where any word would have a capital."""
    found = []
    initial = True
    for index, form in enumerate(forms):
        found.append(initial)
        if form[-1].isalnum():
            initial = False
        elif form in (":", ".", "!", "?") or (index == 1 and form == ")"):
            initial = True
        elif index and form[0].isalpha():
            initial = False
    return found


def clause_cues(words: list[Word], initial: list[bool]) -> list[int]:
    """The cues of each word of a sentence: one pass from the left, and one from the right."""
    cues = []
    always = QUESTION if words and words[-1].form == "?" else 0
    seen = 0
    after_capital = False
    for index, word in enumerate(words):
        signs = word.signs
        own = always | (INITIAL if initial[index] else INSIDE) | NO_OTHER_VERB
        if seen & _NEGATION:
            own |= NEGATED
        if seen & _FINITE:
            own |= VERB_BEFORE
        if seen & _MAY_BE_FINITE:
            own &= ~NO_OTHER_VERB
        if seen & _OLLA:
            own |= OLLA_BEFORE
        if seen & _MODAL:
            own |= MODAL_BEFORE
        if not seen & _NOMINATIVE:
            own |= NO_SUBJECT
        if seen & _PLURAL:
            own |= PLURAL_BEFORE
        if after_capital:
            own |= BESIDE_CAPITAL
        cues.append(own)
        after_capital = bool(signs & _CAPITAL) and not initial[index]
        if signs & _BREAK:
            seen = 0
        elif signs & _COORDINATOR:
            seen &= _NOMINATIVE | _PLURAL | _MODAL
        elif signs & _ANSWERS_NEGATION:
            seen &= ~_NEGATION
        seen |= signs
    seen = 0
    before_capital = False
    for index in reversed(range(len(words))):
        signs = words[index].signs
        if seen & _FINITE:
            cues[index] |= VERB_AFTER
        if seen & _MAY_BE_FINITE:
            cues[index] &= ~NO_OTHER_VERB
        if seen & _INFINITIVE:
            cues[index] |= INFINITIVE_AFTER
        if before_capital:
            cues[index] |= BESIDE_CAPITAL
        before_capital = bool(signs & _CAPITAL) and not initial[index]
        seen = 0 if signs & (_BREAK | _COORDINATOR) else seen | signs
    return cues


def coordinated_labels(words: list[Word], index: int) -> set[str]:
    """The labels that the word on the other side of a conjunction may have: talon ja auton."""
    labels: set[str] = set()
    if index >= 2 and words[index - 1].signs & _COORDINATOR:
        labels.update(reading.kind.label for reading in words[index - 2].readings)
    if index + 2 < len(words) and words[index + 1].signs & _COORDINATOR:
        labels.update(reading.kind.label for reading in words[index + 2].readings)
    return labels


class Names:
    """What a passage shows of its names: Theronille beside Theronin suggests one lemma for both."""

    def __init__(self, words: Iterable[Word]) -> None:
        """`words` have a capital where no other word would."""
        self._forms: dict[str, set[str]] = defaultdict(set)
        for word in words:
            for lemma in word.names:
                self._forms[lemma].add(word.form)

    def has(self, word: Word) -> bool:
        return any(lemma in self._forms for lemma in word.names)

    def attested(self, word: Word) -> set[str]:
        """Of the word's lemmas as a name, those that most other forms share, if any do."""
        shared = {lemma: len(self._forms.get(lemma, set()) - {word.form}) for lemma in word.names}
        most = max(shared.values())
        return {lemma for lemma, count in shared.items() if count == most > 0}
