"""Reads grammars/finnish/preferences.txt, whose opening comment describes it."""

import re
from collections import defaultdict
from typing import NamedTuple

from twolc.diagnostics import Source, error

Pattern = tuple[frozenset[str], ...]
"""It fits a reading that has some fact of each set."""

_STATEMENT = re.compile(r"^[^\s!].*(?:\n[ \t]+\S.*)*", re.MULTILINE)
_CLASS = re.compile(r"class (\S+) = (.+)")
_PREFERENCE = re.compile(r"([-+][0-9.]+) ?(.*?)(?: ?\b(per|when|after|agreeing with) (.+))?")


class Preference(NamedTuple):
    """`text` is its line without the weight, and names it in a model."""

    text: str
    pattern: Pattern
    relation: str
    other: Pattern
    """The cues after `when`, or else the reading of the word before."""


class Preferences(NamedTuple):
    rules: list[Preference]
    weights: dict[str, float]
    classes: dict[str, frozenset[str]]
    """The classes of each lemma that has any."""
    lemmas: frozenset[str]
    """Those that the rules name."""


def fits(pattern: Pattern, facts: frozenset[str]) -> bool:
    return not any(map(facts.isdisjoint, pattern))


def read_preferences(source: Source) -> Preferences:
    rules = []
    weights = {}
    classes: dict[str, frozenset[str]] = defaultdict(frozenset)
    for statement in _STATEMENT.finditer(source.text):
        line = " ".join(re.sub("!.*", "", statement[0]).split())
        if found := _CLASS.fullmatch(line):
            for lemma in found[2].split():
                classes[lemma] |= {found[1]}
        elif found := _PREFERENCE.fullmatch(line):
            weight, pattern, relation, other = found.groups("")
            text = line.removeprefix(weight).strip()
            weights[text] = float(weight)
            if relation != "per":
                rules.append(Preference(text, _pattern(pattern), relation, _pattern(other)))
        else:
            place = source.span(*statement.span())
            raise error("preferences", "this is neither a class nor a preference", place)
    lemmas = re.findall(r'"([^"]+)"', " ".join(weights))
    return Preferences(rules, weights, dict(classes), frozenset(lemmas))


def _pattern(text: str) -> Pattern:
    return tuple(frozenset(choices.split("/")) for choices in text.split())
