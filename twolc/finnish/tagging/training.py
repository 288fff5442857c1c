"""Learns from a treebank: the weights of a conditional random field, and what to remember.

A treebank's memory of itself would always be right, and the weights would learn to trust nothing
else. So the treebank is cut into parts, and each is read with the memory of the others.
"""

import math
import random
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from functools import cache
from typing import NamedTuple

from twolc.finnish.tagging import context
from twolc.finnish.tagging.candidates import Candidates
from twolc.finnish.tagging.conllu import FEATS, FORM, LEMMA, UPOS, Block
from twolc.finnish.tagging.context import Lattice
from twolc.finnish.tagging.features import (
    Features,
    Memory,
    bare,
    link_features,
    memory_key,
    word_features,
)
from twolc.finnish.tagging.readings import Kind, Kinds, Reading
from twolc.finnish.tagging.ud import inflection_of
from twolc.finnish.tagging.vocabulary import Vocabulary, passages

_PARTS = 8
_ROUNDS = 5
_MOST_STEPS = 80_000
"""A large treebank is gone through fewer times, as it needs no more."""
_RATE, _DAMPING = 0.15, 1.0
"""Of AdaGrad: a feature's step is the rate over the root of its squared gradients so far."""
_NEGLIGIBLE = 0.01
"""A gradient below this is not followed, and a weight below it is not kept."""
_LEMMA_POINTS, _UPOS_POINTS, _INFLECTION_POINTS, _FEATURES_POINTS = 4, 3, 2, 1
_ENOUGH_POINTS = _LEMMA_POINTS + _UPOS_POINTS + _INFLECTION_POINTS

_Row = list[str]
_Vector = list[int]
"""The numbers of some features."""


class _Choice(NamedTuple):
    """A reading's features: those that count once, those with an amount, and for each reading of
    the word before, those of the link to it."""

    plain: _Vector
    amounts: list[tuple[int, float]]
    links: list[_Vector]


class _Step(NamedTuple):
    choices: list[_Choice]
    right: int


class Learnt(NamedTuple):
    weights: dict[str, float]
    memory: Memory
    marks_hyphens: bool
    """Whether the treebank writes # for the hyphen of a compound: EU#maa."""


def learn(
    treebank: list[Block],
    candidates: Candidates,
    kinds: Kinds,
    features: Features,
    weights: dict[str, float],
    families: dict[str, int],
) -> Learnt:
    """`weights` are those of the preferences, from which learning starts."""
    readings_of = cache(candidates.of)
    size = math.ceil(len(treebank) / _PARTS)
    parts = [treebank[start : start + size] for start in range(0, len(treebank), size)]
    notes = [_Notes(part, readings_of) for part in parts]
    examples = _Examples(features)
    for part, own in zip(parts, notes, strict=True):
        memory = _memory([each for each in notes if each is not own], families)
        vocabulary = Vocabulary(readings_of, kinds, memory)
        for passage in passages(part, lambda b: len(b.words), lambda b: b.opens_document):
            forms = [[row[FORM] for row in block.words] for block in passage]
            for block, lattice in zip(passage, vocabulary.lattices(forms), strict=True):
                examples.add(lattice, block.words, memory)
    start = [weights.get(name, 0.0) for name in examples.numbers]
    found = zip(examples.numbers, _descend(examples.runs, start), strict=True)
    learnt = {name: round(weight, 3) for name, weight in found if abs(weight) > _NEGLIGIBLE}
    unused = {name: weight for name, weight in weights.items() if name not in examples.numbers}
    return Learnt(learnt | unused, _memory(notes, families), _marks_hyphens(treebank))


def _marks_hyphens(treebank: list[Block]) -> bool:
    rows = (row for block in treebank for row in block.words if row[UPOS] == "NOUN")
    lemmas = [row[LEMMA] for row in rows if "-" in row[FORM].strip("-")]
    return sum("-" not in lemma for lemma in lemmas) > sum("-" in lemma for lemma in lemmas)


def _points(reading: Reading, row: _Row) -> int:
    """How well a reading matches the treebank's."""
    kind = reading.kind
    agreements = (
        (_LEMMA_POINTS, bare(reading.lemma) == bare(row[LEMMA])),
        (_UPOS_POINTS, kind.upos == row[UPOS]),
        (_INFLECTION_POINTS, inflection_of(kind.features) == inflection_of(row[FEATS])),
        (_FEATURES_POINTS, kind.features == row[FEATS]),
    )
    return sum(points for points, agrees in agreements if agrees)


class _Notes:
    """The lemmas of a part of the treebank, and the readings that the grammar lacks."""

    def __init__(
        self, part: list[Block], readings_of: Callable[[str, bool], list[Reading]]
    ) -> None:
        self.counts: Counter[str] = Counter()
        self.lacking: set[tuple[str, str, str, str]] = set()
        for block in part:
            initials = context.initials([row[FORM] for row in block.words])
            for row, initial in zip(block.words, initials, strict=True):
                self.counts[memory_key(row[LEMMA], row[UPOS])] += 1
                readings = readings_of(row[FORM], initial and not row[FORM].islower())
                is_sound = "Typo=Yes" not in row[FEATS] and "_" not in (row[LEMMA], row[UPOS])
                if is_sound and max(_points(each, row) for each in readings) < _ENOUGH_POINTS:
                    form = row[FORM].lower() if initial and row[LEMMA].islower() else row[FORM]
                    self.lacking.add((form, row[LEMMA], row[UPOS], row[FEATS]))


def _memory(notes: list[_Notes], families: dict[str, int]) -> Memory:
    counts: Counter[str] = Counter()
    readings = defaultdict(list)
    for each in notes:
        counts.update(each.counts)
    for form, *columns in sorted({reading for each in notes for reading in each.lacking}):
        readings[form].append(columns)
    return Memory(families, dict(counts), dict(readings))


class _Examples:
    """Each run of ambiguous words as a list of steps, with its features numbered."""

    def __init__(self, features: Features) -> None:
        self.numbers: dict[str, int] = {}
        self.runs: list[list[_Step]] = []
        self._features = features
        self._plain = cache(self._plain_vector)
        self._cue = cache(lambda kind, cue: self._vector(features.of_cue(kind, cue)))
        self._link = cache(lambda left, right: self._vector(link_features(left, right)))
        self._face = cache(features.face)

    def add(self, lattice: Lattice, rows: list[_Row], memory: Memory) -> None:
        for start, end in lattice.ambiguous_runs():
            indices = range(start, min(end + 1, len(rows)))
            self.runs.append([self._step(lattice, at, rows[at], memory) for at in indices])

    def _step(self, lattice: Lattice, index: int, row: _Row, memory: Memory) -> _Step:
        word = lattice.words[index]
        before = lattice.words[index - 1].readings if index else []
        choices = []
        for number, reading in enumerate(word.readings):
            kind = reading.kind
            links = [self._link(self._face(left.kind), self._face(kind)) for left in before] or [[]]
            if not lattice.cues[index]:
                return _Step([_Choice([], [], links)], 0)
            plain = self._plain(kind, lattice.cues[index][number] | word.rivals_of(kind))
            named = word_features(word.form, reading, memory)
            amounts = [(self._number(name), amount) for name, amount in named if amount]
            choices.append(_Choice(plain, amounts, links))
        points = [_points(reading, row) for reading in word.readings]
        return _Step(choices, points.index(max(points)))

    def _plain_vector(self, kind: Kind, cues: int) -> _Vector:
        vector = self._vector(self._features.of_kind(kind))
        for cue in context.names_of(cues):
            vector += self._cue(kind, cue)
        return vector

    def _vector(self, names: list[str]) -> _Vector:
        return list(map(self._number, names))

    def _number(self, name: str) -> int:
        return self.numbers.setdefault(name, len(self.numbers))


def _descend(runs: list[list[_Step]], weights: list[float]) -> list[float]:
    squares = [_DAMPING] * len(weights)
    shuffler = random.Random(0)
    for _ in range(min(_ROUNDS, math.ceil(_MOST_STEPS / max(len(runs), 1)))):
        shuffler.shuffle(runs)
        for run in runs:
            gradient: dict[int, float] = defaultdict(float)
            for number, amount in _gradient(run, weights):
                gradient[number] += amount
            for number, amount in gradient.items():
                squares[number] += amount * amount
                weights[number] += _RATE * amount / math.sqrt(squares[number])
    return weights


def _gradient(run: list[_Step], weights: list[float]) -> Iterator[tuple[int, float]]:
    """Each feature's amount on the right path, less its expected amount (forward-backward)."""
    factors = [_factors(step, weights) for step in run]
    forward = [[1.0]]
    for matrix in factors:
        sums = [sum(map(float.__mul__, forward[-1], column)) for column in matrix]
        total = sum(sums)
        forward.append([each / total for each in sums])
    backward = [1.0] * len(run[-1].choices)
    for index in reversed(range(len(run))):
        step, before = run[index], forward[index]
        right_before = run[index - 1].right if index else 0
        onward = [
            [factor * after for factor in column]
            for column, after in zip(factors[index], backward, strict=True)
        ]
        backward = list(map(sum, zip(*onward, strict=True)))
        total = sum(map(float.__mul__, before, backward))
        backward = [each / total for each in backward]
        for number, choice in enumerate(step.choices):
            excess = 0.0
            for left, link in enumerate(choice.links):
                is_right = number == step.right and left == right_before
                share = float(is_right) - before[left] * onward[number][left] / total
                excess += share
                if abs(share) > _NEGLIGIBLE:
                    yield from ((feature, share) for feature in link)
            if abs(excess) > _NEGLIGIBLE:
                yield from ((feature, excess) for feature in choice.plain)
                yield from ((feature, excess * amount) for feature, amount in choice.amounts)


def _factors(step: _Step, weights: list[float]) -> list[list[float]]:
    """For each reading and each reading before it, the exponential of their score."""
    weight_of = weights.__getitem__
    scores = []
    for plain, amounts, links in step.choices:
        own = sum(map(weight_of, plain)) + sum(weights[n] * amount for n, amount in amounts)
        scores.append([own + sum(map(weight_of, link)) for link in links])
    most = max(map(max, scores))
    return [[math.exp(score - most) for score in column] for column in scores]
