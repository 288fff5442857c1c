"""Cues: what a word's clause and passage show, before any reading has been chosen.

A set of cues is a number, in which bit n stands for `CUES[n]`. They come from the *signs* of the
other words, which are bits too: what each word may be, or surely is.
"""

from __future__ import annotations

from typing import Any

import cython

from twolc.finnish.tagging.readings import NAMED, VERBATIM, Kind, Reading

CUES: list[str] = []


def _cue(name: str) -> int:
    CUES.append(name)
    return 1 << (len(CUES) - 1)


_INITIAL = cython.declare(cython.int, _cue("initial"))
_INSIDE = cython.declare(cython.int, _cue("inside"))
_NEGATED = cython.declare(cython.int, _cue("negated"))
_VERB_BEFORE = cython.declare(cython.int, _cue("verb-before"))
_VERB_AFTER = cython.declare(cython.int, _cue("verb-after"))
_NO_OTHER_VERB = cython.declare(cython.int, _cue("no-other-verb"))
_OLLA_BEFORE = cython.declare(cython.int, _cue("olla-before"))
_MODAL_BEFORE = cython.declare(cython.int, _cue("modal-before"))
_INFINITIVE_AFTER = cython.declare(cython.int, _cue("infinitive-after"))
_NO_SUBJECT = cython.declare(cython.int, _cue("no-subject"))
_PLURAL_BEFORE = cython.declare(cython.int, _cue("plural-before"))
_QUESTION = cython.declare(cython.int, _cue("question"))
_BESIDE_CAPITAL = cython.declare(cython.int, _cue("beside-capital"))
_CAPITAL_ELSEWHERE = cython.declare(cython.int, _cue("capital-elsewhere"))
_ATTESTED = cython.declare(cython.int, _cue("attested"))
_COORDINATED = cython.declare(cython.int, _cue("coordinated"))
_RIVALS = {
    role: _cue(f"rival-{role}")
    for role in ["NOUN", "PROPN", "ADJ", "ADV", "ADP", "PRON", "NUM", "Fin", "Part", "Inf"]
}
_CLOSE_RIVAL = 4
"""How much heavier than the lightest reading another may be, and still count as likely."""

_BREAK = cython.declare(cython.int, 1 << 0)
_COORDINATOR = cython.declare(cython.int, 1 << 1)
_NEGATION = cython.declare(cython.int, 1 << 2)
_OLLA = cython.declare(cython.int, 1 << 3)
_MODAL = cython.declare(cython.int, 1 << 4)
_MAY_BE_FINITE = cython.declare(cython.int, 1 << 5)
_INFINITIVE = cython.declare(cython.int, 1 << 6)
_NOMINATIVE = cython.declare(cython.int, 1 << 7)
_PLURAL = cython.declare(cython.int, 1 << 8)
_CAPITAL = cython.declare(cython.int, 1 << 9)
_FINITE = cython.declare(cython.int, 1 << 10)
_ANSWERS_NEGATION = cython.declare(cython.int, 1 << 11)
_SURE_SIGNS = cython.declare(cython.int, _FINITE | _ANSWERS_NEGATION)
"""A word has these only if all its likely readings do, and the others if any does."""


class Signs:
    """What each kind of reading tells the rest of its clause."""

    def __init__(self) -> None:
        self.known: dict[Kind, int] = {}

    def of(self, kind: Any) -> cython.int:
        if kind not in self.known:
            self.known[kind] = _signs(kind)
        return self.known[kind]


def _signs(kind: Kind) -> int:
    facts = kind.facts
    is_negation = "Polarity=Neg" in facts
    is_finite = kind.role == "Fin" and "Mood=Imp" not in facts
    is_nominative = kind.case == "Nom" and kind.role != "Part"
    tests = {
        _BREAK: kind.upos == "SCONJ" or "clause-break" in facts,
        _COORDINATOR: kind.upos == "CCONJ",
        _NEGATION: is_negation,
        _OLLA: kind.lemma == "olla",
        _MODAL: "modal" in facts,
        _MAY_BE_FINITE: is_finite,
        _INFINITIVE: kind.label == "Inf1",
        _NOMINATIVE: is_nominative,
        _PLURAL: is_nominative and kind.number == "Plur",
        _FINITE: is_finite or (kind.role in ("Fin", "Conneg") and kind.lemma != ""),
        _ANSWERS_NEGATION: kind.role in ("Fin", "Conneg", "Part") and not is_negation,
    }
    return sum([sign for sign, holds in tests.items() if holds])


class Word:
    """A form and its readings. `names` are its lemmas as a name.

    The search fills in `profiles`, and `scores` for the readings out of context.
    """

    def __init__(self, form: str, readings: list[Reading], signs: Signs) -> None:
        self.form = form
        self.readings = readings
        self.profiles: list[Any] = []
        self.scores: list[float] = []
        self.names: list[str] = []
        self.rivals = 0
        some: cython.int = 0
        every: cython.int = _SURE_SIGNS
        likely: cython.double = min([reading.weight for reading in readings]) + _CLOSE_RIVAL
        for reading in readings:
            kind = reading.kind
            if kind.upos == "PROPN":
                self.names.append(reading.lemma)
            if reading.weight <= likely and kind.origin not in (VERBATIM, NAMED):
                self.rivals |= _RIVALS.get(kind.role, 0)
                some |= signs.of(kind)
                every &= signs.of(kind)
        self.signs = some & (~_SURE_SIGNS | every)
        if form[0].isupper():
            self.signs |= _CAPITAL

    def rivals_of(self, kind: Any) -> cython.int:
        """The cues that the word's other readings give to one of them."""
        own: cython.int = _RIVALS.get(kind.role, 0)
        return self.rivals & ~own


class Names:
    """What a passage shows of its names: Theronille beside Theronin suggests one lemma for both."""

    def __init__(self) -> None:
        self.forms: dict[str, set[str]] = {}

    def add(self, words: list[Word], initial: list[bool]) -> None:
        """Take in the words of a sentence, but for those that any word would capitalise."""
        word: Word
        for index, word in enumerate(words):
            if word.names and not initial[index]:
                for lemma in word.names:
                    self.forms.setdefault(lemma, set()).add(word.form)

    def has(self, word: Word) -> cython.bint:
        return not self.forms.keys().isdisjoint(word.names)

    def attested(self, word: Word) -> list[str]:
        """Of the word's lemmas as a name, those that most other forms share, if any do."""
        best: list[str] = []
        most: cython.Py_ssize_t = 1
        for lemma in word.names:
            forms = self.forms.get(lemma, ())
            others: cython.Py_ssize_t = len(forms) - 1 if word.form in forms else len(forms)
            if others > most:
                best, most = [], others
            if others == most:
                best.append(lemma)
        return best


class Lattice:
    """A sentence. For each word, `cues` has those of each reading, or is empty if there is one."""

    def __init__(self, words: list[Word], initial: list[bool], names: Names) -> None:
        self.words = words
        self.cues: list[list[int]] = []
        before, after = _from_the_left(words, initial), _from_the_right(words, initial)
        word: Word
        index: cython.Py_ssize_t
        for index, word in enumerate(words):
            if len(word.readings) == 1:
                self.cues.append([])
                continue
            left: cython.int = before[index]
            right: cython.int = after[index]
            shared: cython.int = (left | right) & ~_NO_OTHER_VERB | (left & right & _NO_OTHER_VERB)
            self.cues.append(_of_each_reading(words, index, shared, names))

    def ambiguous_runs(self) -> list[tuple[int, int]]:
        """Where each stretch of words with several readings begins and ends."""
        runs = []
        start: cython.Py_ssize_t = 0
        for index in range(len(self.cues) + 1):
            if index == len(self.cues) or not self.cues[index]:
                if start < index:
                    runs.append((start, index))
                start = index + 1
        return runs


def names_of(cues: int) -> list[str]:
    return [name for index, name in enumerate(CUES) if cues >> index & 1]


def initials(forms: list[str]) -> list[bool]:
    """Whether each token stands where any word would have a capital."""
    found: list[bool] = []
    initial = True
    form: str
    for form in forms:
        found.append(initial)
        closes_list_number: cython.bint = len(found) == 2 and form == ")"
        if len(found) == 1 and form[0].isdigit() and form[-1] == ".":  # or is one: 1. Avaa ovi
            continue
        if form in (":", ".", "!", "?") or closes_list_number:
            initial = True
        elif initial and (form[-1].isalnum() or form[0].isalpha()):
            initial = False
    return found


@cython.cfunc
def _from_the_left(words: list[Word], initial: list[bool]) -> list[int]:
    """The cues that each word gets from those before it. `seen` has the signs of its clause."""
    found: list[int] = []
    if not words:
        return found
    word: Word = words[-1]
    always: cython.int = _QUESTION if word.form == "?" else 0
    seen: cython.int = 0
    after_capital: cython.bint = False
    for index, word in enumerate(words):
        is_initial: cython.bint = initial[index]
        cues: cython.int = always | (_INITIAL if is_initial else _INSIDE)
        cues |= _NEGATED if seen & _NEGATION else 0
        cues |= _VERB_BEFORE if seen & _FINITE else 0
        cues |= 0 if seen & _MAY_BE_FINITE else _NO_OTHER_VERB
        cues |= _OLLA_BEFORE if seen & _OLLA else 0
        cues |= _MODAL_BEFORE if seen & _MODAL else 0
        cues |= 0 if seen & _NOMINATIVE else _NO_SUBJECT
        cues |= _PLURAL_BEFORE if seen & _PLURAL else 0
        cues |= _BESIDE_CAPITAL if after_capital else 0
        found.append(cues)
        after_capital = word.signs & _CAPITAL != 0 and not is_initial
        if word.signs & _BREAK:
            seen = 0
        elif word.signs & _COORDINATOR:  # what follows may share the subject or the modal verb
            seen &= _NOMINATIVE | _PLURAL | _MODAL
        elif word.signs & _ANSWERS_NEGATION:
            seen &= ~_NEGATION
        seen |= word.signs
    return found


@cython.cfunc
def _from_the_right(words: list[Word], initial: list[bool]) -> list[int]:
    found = [0] * len(words)
    seen: cython.int = 0
    before_capital: cython.bint = False
    for index in range(len(words) - 1, -1, -1):
        word: Word = words[index]
        cues: cython.int = _BESIDE_CAPITAL if before_capital else 0
        cues |= _VERB_AFTER if seen & _FINITE else 0
        cues |= 0 if seen & _MAY_BE_FINITE else _NO_OTHER_VERB
        cues |= _INFINITIVE_AFTER if seen & _INFINITIVE else 0
        found[index] = cues
        before_capital = word.signs & _CAPITAL != 0 and not initial[index]
        seen = 0 if word.signs & (_BREAK | _COORDINATOR) else seen | word.signs
    return found


@cython.cfunc
def _of_each_reading(
    words: list[Word], index: cython.Py_ssize_t, shared: cython.int, names: Names
) -> list[int]:
    word: Word = words[index]
    attested: list[str] = []
    if word.names:
        attested = names.attested(word)
        if shared & _INITIAL and names.has(word):
            shared |= _CAPITAL_ELSEWHERE
    labels = _coordinated(words, index - 1, index - 2) + _coordinated(words, index + 1, index + 2)
    cues = [shared] * len(word.readings)
    if attested or labels:
        for number, reading in enumerate(word.readings):
            if reading.lemma in attested:
                cues[number] |= _ATTESTED
            if reading.kind.label in labels:
                cues[number] |= _COORDINATED
    return cues


@cython.cfunc
def _coordinated(
    words: list[Word], beside: cython.Py_ssize_t, beyond: cython.Py_ssize_t
) -> list[str]:
    """The labels that a word may have on the other side of a conjunction: talon ja auton."""
    if not 0 <= beyond < len(words):
        return []
    conjunction: Word = words[beside]
    partner: Word = words[beyond]
    if not conjunction.signs & _COORDINATOR:
        return []
    return [reading.kind.label for reading in partner.readings]
