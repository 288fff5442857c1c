"""What a reading is scored by. Its score is the sum of the weights of its features.

Each preference of the grammar is a feature, and starts with the weight written there. The other
features start at nothing, and gain a weight only from a treebank. So one model serves with a
treebank and without. The names of features are keys in stored data, and must not change.
"""

import math
from collections import defaultdict
from typing import NamedTuple

from twolc.finnish.tagging.preferences import Pattern, Preference, Preferences, fits
from twolc.finnish.tagging.readings import Kind, Reading


class Memory(NamedTuple):
    """What the word list and a treebank tell of single words."""

    families: dict[str, int]
    """How many listed compounds have a noun as a part, which tells how common it is."""
    counts: dict[str, int]
    """How often the treebank has each `memory_key`."""
    readings: dict[str, list[list[str]]]
    """For a form, the LEMMA, UPOS and FEATS that the treebank has and the grammar lacks."""


class Face(NamedTuple):
    """What a reading's neighbours see of it. Many kinds share a face.

    The last three hold the preferences that it fits: as the word before, as the word after, and
    as the word after if the two agree.
    """

    upos: str
    role: str
    label: str
    lemma: str
    case: str
    number: str
    person: str
    first: frozenset[str]
    second: frozenset[str]
    agreeing: frozenset[str]


class _Index:
    """Finds the preferences that fit a kind, trying only those whose first fact it has."""

    def __init__(self, patterns: list[tuple[Pattern, Preference]]) -> None:
        self._always = [rule for pattern, rule in patterns if not pattern]
        self._by_fact: dict[str, list[tuple[Pattern, Preference]]] = defaultdict(list)
        for pattern, rule in patterns:
            for fact in pattern[0] if pattern else ():
                self._by_fact[fact].append((pattern[1:], rule))

    def fitting(self, kind: Kind) -> list[Preference]:
        found = {
            rule.text: rule
            for fact in sorted(kind.facts.intersection(self._by_fact))
            for rest, rule in self._by_fact[fact]
            if not rest or fits(rest, kind.facts)
        }
        return [*self._always, *found.values()]


class Features:
    def __init__(self, preferences: Preferences) -> None:
        rules = preferences.rules
        links = [rule for rule in rules if rule.relation in ("after", "agreeing with")]
        self._own = _Index([(rule.pattern, rule) for rule in rules])
        self._before = _Index([(rule.other, rule) for rule in links])
        self._fitting: dict[Kind, dict[str, list[str]]] = {}

    def of_kind(self, kind: Kind) -> list[str]:
        return [
            *self._preferences(kind, ""),
            f"tag {kind.upos} {kind.features}",
            f"label {kind.label} {kind.number}",
            f"origin {kind.origin} {kind.upos}",
            f"role {kind.upos} {kind.role}",
            *[f"feature {each} {kind.role}" for each in kind.features.split("|")],
            *[f"class {each} {kind.role}" for each in kind.classes],
        ]

    def of_cue(self, kind: Kind, cue: str) -> list[str]:
        found = [
            *self._preferences(kind, cue),
            f"{cue} {kind.role}",
            f"{cue} {kind.label} {kind.number} {kind.person}",
            f"{cue} {kind.origin} {kind.upos}",
        ]
        if kind.lemma:
            found.append(f'{cue} "{kind.lemma}" {kind.upos}')
        return found

    def face(self, kind: Kind) -> Face:
        return Face(
            kind.upos,
            kind.role,
            kind.label,
            kind.lemma,
            kind.case,
            kind.number,
            kind.person,
            first=frozenset([rule.text for rule in self._before.fitting(kind)]),
            second=frozenset(self._preferences(kind, "after")),
            agreeing=frozenset(self._preferences(kind, "agreeing with")),
        )

    def _preferences(self, kind: Kind, condition: str) -> list[str]:
        """Those that fit a kind under a cue, in a relation to the word before, or ("") always."""
        by_condition = self._fitting.get(kind)
        if by_condition is None:
            by_condition = {}
            for rule in self._own.fitting(kind):
                for each in rule.other[0] if rule.relation == "when" else [rule.relation]:
                    by_condition.setdefault(each, []).append(rule.text)
            self._fitting[kind] = by_condition
        return by_condition.get(condition, [])


def link_features(left: Face, right: Face) -> list[str]:
    """Of two readings side by side."""
    same_case, same_number = left.case == right.case, left.number == right.number
    preferences = left.first & right.second
    if same_case and same_number:
        preferences |= left.first & right.agreeing
    found = [
        *sorted(preferences),
        f"{left.upos} > {right.upos}",
        f"{left.label} >> {right.label}",
        f"{left.label} >. {right.role}",
        f"{left.role} .> {right.label}",
    ]
    if left.lemma:
        found.append(f'"{left.lemma}" {left.upos} > {right.label}')
    if right.lemma:
        found.append(f'{left.label} > "{right.lemma}" {right.upos}')
    if left.case and right.case:
        found.append(f"{left.role} = {right.role} {same_case} {same_number}")
    if left.case == "Nom" and right.role == "Fin":
        found.append(f"subject {left.person} {right.person} {same_number}")
    return found


def word_features(form: str, reading: Reading, memory: Memory) -> list[tuple[str, float]]:
    """Those that depend on more than the kind, each with its amount."""
    kind = reading.kind
    key = memory_key(reading.lemma, kind.upos)
    found = [
        ("per weight", reading.weight),
        (f"lemma {key}", 1.0),
        (f"form {form.lower()} {kind.upos} {kind.label} {kind.number}", 1.0),
    ]
    if reading.spelling:
        found.append(("per spelling", reading.spelling))
    if kind.upos == "NOUN" and reading.lemma in memory.families:
        found.append(("per family", math.log1p(memory.families[reading.lemma])))
    if key in memory.counts:
        found.append(("per sighting", math.log1p(memory.counts[key])))
    return found


def memory_key(lemma: str, upos: str) -> str:
    return f"{bare(lemma)} {upos}"


def bare(lemma: str) -> str:
    """Without the signs between the parts of a compound, on which treebanks differ."""
    return lemma.replace("#", "").replace("-", "") or lemma
