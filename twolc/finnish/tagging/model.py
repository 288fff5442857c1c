"""Chooses one reading for each word: a linear model over a chain, searched by Viterbi's method.

A reading scores the sum of the weights of its features. Each preference of the grammar is a
feature, and starts with the weight written there. The other features start at nothing, and gain
a weight only from a treebank. So one search serves with a treebank and without.
"""

import math
from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple, TypeVar

from twolc.finnish.tagging import context, ud
from twolc.finnish.tagging.context import Names, Signs, Word
from twolc.finnish.tagging.preferences import Preference, Preferences, fits
from twolc.finnish.tagging.readings import REMEMBERED, Kind, Kinds, Reading

_T = TypeVar("_T")
_PASSAGE = 1_500
"""Words that are tagged together, so that each name is seen in its other forms."""
_MOST_KEPT = 60_000
"""Words whose readings are kept. Past that the store starts afresh, which bounds the memory."""


class Memory(NamedTuple):
    """What lists and a treebank tell of single words. A key is a lemma, a blank and its UPOS."""

    families: dict[str, int]
    """How many listed compounds have the lemma as a part, which tells how common it is."""
    counts: dict[str, int]
    """How often the treebank has each key."""
    readings: dict[str, list[list[str]]]
    """For a form, the LEMMA, UPOS and FEATS that the treebank has and the grammar lacks."""


class Vocabulary:
    """The words met so far, each with its readings."""

    def __init__(
        self, readings_of: Callable[[str, bool], list[Reading]], kinds: Kinds, memory: Memory
    ) -> None:
        self.memory = memory
        self._readings_of = readings_of
        self._kinds = kinds
        self._signs = Signs()
        self._inside: dict[str, Word] = {}
        self._initial: dict[str, Word] = {}

    def words(self, forms: list[str], initial: list[bool]) -> list[Word]:
        words = list(map(self._inside.get, forms))
        for index, form in enumerate(forms):
            if initial[index] and not form.islower():
                words[index] = self._initial.get(form) or self._add(self._initial, form, True)
            elif words[index] is None:
                words[index] = self._inside.get(form) or self._add(self._inside, form, False)
        return words  # type: ignore[return-value]

    def _add(self, store: dict[str, Word], form: str, initial: bool) -> Word:
        readings = self._readings_of(form, initial)
        remembered = self.memory.readings
        for lemma, upos, features in remembered.get(form.lower() if initial else form, ()):
            kind = self._kinds.of(lemma, ud.Annotation(upos, features), REMEMBERED)
            readings = [*readings, Reading(lemma, kind, 0.0)]
        if len(store) >= _MOST_KEPT:
            store.clear()
        word = store[form] = Word(form, readings, self._signs)
        return word


class Lattice(NamedTuple):
    """A sentence. For each word that has several readings, `cues` has the cues of each."""

    words: list[Word]
    cues: list[list[int]]


def passages(
    sentences: Iterable[_T], size: Callable[[_T], int], opens_document: Callable[[_T], bool]
) -> Iterator[list[_T]]:
    passage: list[_T] = []
    words = 0
    for sentence in sentences:
        if passage and (words >= _PASSAGE or opens_document(sentence)):
            yield passage
            passage, words = [], 0
        passage.append(sentence)
        words += size(sentence)
    if passage:
        yield passage


def lattices(vocabulary: Vocabulary, passage: list[list[str]]) -> Iterator[Lattice]:
    initials = [context.initials(forms) for forms in passage]
    sentences = list(map(vocabulary.words, passage, initials))
    names = Names(
        word
        for words, initial in zip(sentences, initials, strict=True)
        for word, is_initial in zip(words, initial, strict=True)
        if word.names and not is_initial
    )
    for words, initial in zip(sentences, initials, strict=True):
        shared = context.clause_cues(words, initial)
        cues = [
            _cues(words, index, shared[index], names) if len(word.readings) > 1 else []
            for index, word in enumerate(words)
        ]
        yield Lattice(words, cues)


def _cues(words: list[Word], index: int, shared: int, names: Names) -> list[int]:
    word = words[index]
    attested = names.attested(word) if word.names else None
    labels = context.coordinated_labels(words, index)
    if word.names and shared & context.INITIAL and names.has(word):
        shared |= context.CAPITAL_ELSEWHERE
    cues = [shared] * len(word.readings)
    if attested or labels:
        for number, reading in enumerate(word.readings):
            if attested and reading.lemma in attested:
                cues[number] |= context.ATTESTED
            if reading.kind.label in labels:
                cues[number] |= context.COORDINATED
    return cues


class Features:
    """Names the features of readings. The names are keys of stored models, so they are fixed."""

    def __init__(self, preferences: Preferences) -> None:
        self._rules = preferences.rules
        self._fitting: dict[Kind, list[Preference]] = {}

    def of_kind(self, kind: Kind) -> list[str]:
        found = [rule.text for rule in self._rules_for(kind) if not rule.relation]
        found += [f"tag {kind.upos} {kind.features}", f"label {kind.label} {kind.number}"]
        found += [f"origin {kind.origin} {kind.upos}", f"role {kind.upos} {kind.role}"]
        found += [f"feature {each} {kind.role}" for each in kind.features.split("|")]
        return found + [f"class {each} {kind.role}" for each in kind.classes]

    def of_cue(self, kind: Kind, cue: str) -> list[str]:
        found = [
            rule.text
            for rule in self._rules_for(kind)
            if rule.relation == "when" and cue in rule.other[0]
        ]
        found += [f"{cue} {kind.role}", f"{cue} {kind.label} {kind.number} {kind.person}"]
        found.append(f"{cue} {kind.origin} {kind.upos}")
        if kind.lemma:
            found.append(f'{cue} "{kind.lemma}" {kind.upos}')
        return found

    def of_link(self, left: Kind, right: Kind) -> list[str]:
        same_case, same_number = left.case == right.case, left.number == right.number
        agree = same_case and same_number
        found = [
            rule.text
            for rule in self._rules_for(right)
            if rule.relation == "after" or (agree and rule.relation == "agreeing with")
            if fits(rule.other, left.facts)
        ]
        found += [f"{left.upos} > {right.upos}", f"{left.label} >> {right.label}"]
        found += [f"{left.label} >. {right.role}", f"{left.role} .> {right.label}"]
        if left.lemma:
            found.append(f'"{left.lemma}" {left.upos} > {right.label}')
        if right.lemma:
            found.append(f'{left.label} > "{right.lemma}" {right.upos}')
        if left.case and right.case:
            found.append(f"{left.role} = {right.role} {same_case} {same_number}")
        if left.case == "Nom" and right.role == "Fin":
            found.append(f"subject {left.person} {right.person} {same_number}")
        return found

    def of_word(self, word: Word, reading: Reading, memory: Memory) -> list[tuple[str, float]]:
        """Those that depend on more than the kind, each with its amount."""
        kind = reading.kind
        key = memory_key(reading.lemma, kind.upos)
        found = [
            ("per weight", reading.weight),
            (f"lemma {key}", 1.0),
            (f"form {word.form.lower()} {kind.upos} {kind.label} {kind.number}", 1.0),
        ]
        if reading.spelling:
            found.append(("per spelling", reading.spelling))
        if kind.upos == "NOUN" and reading.lemma in memory.families:
            found.append(("per family", math.log1p(memory.families[reading.lemma])))
        if key in memory.counts:
            found.append(("per sighting", math.log1p(memory.counts[key])))
        return found

    def _rules_for(self, kind: Kind) -> list[Preference]:
        rules = self._fitting.get(kind)
        if rules is None:
            rules = self._fitting[kind] = [r for r in self._rules if fits(r.pattern, kind.facts)]
        return rules


def memory_key(lemma: str, upos: str) -> str:
    return f"{bare(lemma)} {upos}"


def bare(lemma: str) -> str:
    """Without the signs between the parts of a compound, on which treebanks differ."""
    return lemma.replace("#", "").replace("-", "") or lemma


class Model:
    """Keeps the score of each kind under each set of cues, and of each pair of kinds."""

    def __init__(self, features: Features, weights: dict[str, float], memory: Memory) -> None:
        self._features = features
        self._weights = weights
        self._memory = memory
        self._kinds: dict[Kind, float] = {}
        self._single_cues: dict[tuple[Kind, str], float] = {}
        self._cues: dict[tuple[Kind, int], float] = {}
        self._links: dict[tuple[Kind, Kind], float] = {}

    def choose(self, lattice: Lattice) -> list[Reading]:
        """The readings with the best total."""
        words = lattice.words
        chosen = [word.readings[0] for word in words]
        for start, end in ambiguous_runs(lattice):
            totals = [0.0]
            before = words[start - 1].readings if start else []
            ways_back = []
            for index in range(start, min(end + 1, len(words))):
                word = words[index]
                own = self.scores(word, lattice.cues[index]) if index < end else [0.0]
                totals, way_back = self._step(before, totals, word.readings, own)
                ways_back.append(way_back)
                before = word.readings
            best = totals.index(max(totals))
            for index in reversed(range(start, start + len(ways_back))):
                chosen[index] = words[index].readings[best]
                best = ways_back[index - start][best]
        return chosen

    def scores(self, word: Word, cues: list[int]) -> list[float]:
        """Of each reading, with its cues but without its neighbours."""
        if not word.scores:
            word.scores = [self._out_of_context(word, reading) for reading in word.readings]
        return [
            score + self._cued(reading.kind, own)
            for reading, score, own in zip(word.readings, word.scores, cues, strict=True)
        ]

    def _step(
        self, before: list[Reading], totals: list[float], readings: list[Reading], own: list[float]
    ) -> tuple[list[float], list[int]]:
        """The best total that ends in each reading, and the reading before that gives it."""
        if not before:
            return own, [0] * len(own)
        new_totals, way_back = [], []
        for reading, score in zip(readings, own, strict=True):
            best, best_at = -math.inf, 0
            for at, left in enumerate(before):
                total = totals[at] + self._link(left.kind, reading.kind)
                if total > best:
                    best, best_at = total, at
            new_totals.append(best + score)
            way_back.append(best_at)
        return new_totals, way_back

    def _out_of_context(self, word: Word, reading: Reading) -> float:
        kind = reading.kind
        if kind not in self._kinds:
            self._kinds[kind] = self._sum(self._features.of_kind(kind))
        score = self._kinds[kind] + self._cued(kind, word.rivals_of(kind))
        for name, amount in self._features.of_word(word, reading, self._memory):
            score += self._weights.get(name, 0.0) * amount
        return score

    def _cued(self, kind: Kind, cues: int) -> float:
        score = self._cues.get((kind, cues))
        if score is None:
            score = 0.0
            for cue in context.names_of(cues):
                if (kind, cue) not in self._single_cues:
                    self._single_cues[kind, cue] = self._sum(self._features.of_cue(kind, cue))
                score += self._single_cues[kind, cue]
            self._cues[kind, cues] = score
        return score

    def _link(self, left: Kind, right: Kind) -> float:
        score = self._links.get((left, right))
        if score is None:
            score = self._links[left, right] = self._sum(self._features.of_link(left, right))
        return score

    def _sum(self, names: Iterable[str]) -> float:
        return sum(self._weights.get(name, 0.0) for name in names)


def ambiguous_runs(lattice: Lattice) -> Iterator[tuple[int, int]]:
    """Where each stretch of words with several readings begins and ends. They are independent."""
    start = None
    for index, cues in enumerate([*lattice.cues, []]):
        if cues and start is None:
            start = index
        elif not cues and start is not None:
            yield start, index
            start = None
