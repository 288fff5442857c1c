"""Chooses the readings of a sentence that have the best total score, by Viterbi's method.

Features are named by strings, which are slow to make. But a text has few kinds of reading, and
fewer faces, so each sum of weights is worked out once and kept.
"""

from __future__ import annotations

from typing import Any

import cython

from twolc.finnish.tagging.context import CUES, Lattice, Word
from twolc.finnish.tagging.features import Face, Features, Memory, link_features, word_features
from twolc.finnish.tagging.readings import Kind, Reading

_MOST_LINKS = 1_000
"""Of those kept for one face, which bounds the memory."""


class _Links:
    """A face, and its score after each face that has stood before it."""

    def __init__(self, face: Face) -> None:
        self.face = face
        self.after: dict[_Links, float] = {}


class _Profile:
    """A kind, its own score, and its score under each cue, or None where that is not yet needed."""

    def __init__(self, kind: Kind, score: float, links: _Links) -> None:
        self.kind = kind
        self.score = score
        self.cued: list[float | None] = [None] * len(CUES)
        self.links = links


class Search:
    def __init__(self, features: Features, weights: dict[str, float], memory: Memory) -> None:
        self.features = features
        self.weights = weights
        self.memory = memory
        self.profiles: dict[Kind, _Profile] = {}
        self.faces: dict[Face, _Links] = {}

    def choose(self, lattice: Lattice) -> list[Reading]:
        """A word with one reading parts the sentence into runs that are searched apart."""
        chosen = [cython.cast(Word, word).readings[0] for word in lattice.words]
        for start, end in lattice.ambiguous_runs():
            self.choose_in_run(lattice, start, min(end + 1, len(chosen)), chosen)
        return chosen

    def choose_in_run(
        self, lattice: Lattice, start: cython.int, end: cython.int, chosen: list[Any]
    ) -> cython.int:
        """`totals` has the best score of a path to each reading of the word in hand.

        For each word, `ways_back` has the reading before each of its own on that path.
        """
        word: Word
        before: list[Any] = self.profiles_of(lattice.words[start - 1]) if start else []
        totals: list[float] = [0.0]
        ways_back: list[list[int]] = []
        for index in range(start, end):
            word = lattice.words[index]
            profiles = self.profiles_of(word)
            cues: list[int] = lattice.cues[index]
            new_totals: list[float] = []
            way_back: list[int] = []
            for number in range(len(profiles)):
                total: cython.double = self.extend(before, totals, profiles[number], way_back)
                if cues:
                    total += cython.cast(cython.double, word.scores[number])
                    total += self.under_cues(profiles[number], cues[number])
                new_totals.append(total)
            before, totals = profiles, new_totals
            ways_back.append(way_back)
        best = totals.index(max(totals))
        for index in range(end - 1, start - 1, -1):
            word = lattice.words[index]
            chosen[index] = word.readings[best]
            best = ways_back[index - start][best]
        return 0

    def extend(
        self, before: list[Any], totals: list[Any], right: _Profile, way_back: list[Any]
    ) -> cython.double:
        """The best total up to a reading. Where it comes from is added to `way_back`."""
        best: cython.double = 0.0
        best_at: cython.Py_ssize_t = 0
        for at in range(len(before)):
            left: _Profile = before[at]
            total: cython.double = totals[at]
            total += self.link(left.links, right.links)
            if at == 0 or total > best:
                best, best_at = total, at
        way_back.append(best_at)
        return best

    def profiles_of(self, word: Word) -> list[Any]:
        """A word's scores out of context are worked out along with them."""
        if not word.profiles:
            profiles = [self.profile(reading.kind) for reading in word.readings]
            if len(profiles) > 1:
                word.scores = [self.alone(word, reading) for reading in word.readings]
            word.profiles = profiles
        return word.profiles

    def profile(self, kind: Any) -> _Profile:
        profile: _Profile | None = self.profiles.get(kind)
        if profile is None:
            face = self.features.face(kind)
            links = self.faces.setdefault(face, _Links(face))
            profile = _Profile(kind, self.total(self.features.of_kind(kind)), links)
            self.profiles[kind] = profile
        return profile

    def alone(self, word: Word, reading: Any) -> cython.double:
        profile: _Profile = self.profile(reading.kind)
        score: cython.double = profile.score + self.under_cues(
            profile, word.rivals_of(reading.kind)
        )
        for name, amount in word_features(word.form, reading, self.memory):
            score += self.weights.get(name, 0.0) * amount
        return score

    def under_cues(self, profile: _Profile, cues: cython.int) -> cython.double:
        score: cython.double = 0.0
        index: cython.int = 0
        while cues >> index:
            if cues >> index & 1:
                cued = profile.cued[index]
                if cued is None:
                    cued = self.total(self.features.of_cue(profile.kind, CUES[index]))
                    profile.cued[index] = cued
                score += cython.cast(cython.double, cued)
            index += 1
        return score

    def link(self, left: _Links, right: _Links) -> cython.double:
        score = right.after.get(left)
        if score is None:
            score = self.total(link_features(left.face, right.face))
            if len(right.after) < _MOST_LINKS:
                right.after[left] = score
        return score

    def total(self, names: list[Any]) -> cython.double:
        score: cython.double = 0.0
        for name in names:
            score += cython.cast(cython.double, self.weights.get(name, 0.0))
        return score
