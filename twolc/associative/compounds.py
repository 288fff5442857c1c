"""A word that the dictionary lacks, as a chain of words that it has."""

from typing import NamedTuple

from twolc.associative.dictionary import Dictionary
from twolc.associative.levels import Reading, Search
from twolc.associative.model import Compound

_MARK = "#"
_SHORTEST_LAST_PART = 2
_NO_DERIVATION = 0
_MOST_REMEMBERED = 200_000
_LONGEST_REMEMBERED = 10
"""Bounds on the first parts that a dictionary keeps. Longer strings seldom come again."""


class _Beginning(NamedTuple):
    """The first parts of a compound. `agreement` is the tags that the last part must share."""

    text: str
    cost: int
    rule: Compound | None
    agreement: str


_Beginnings = dict[tuple[int, str], _Beginning]
"""The cheapest for each number of a rule, and agreement."""

_NOTHING_YET: _Beginnings = {(0, ""): _Beginning("", 0, None, "")}


def compounds(search: Search, dictionary: Dictionary, word: str) -> dict[str, int]:
    """The analyses with the fewest parts, and their costs.

    The search is breadth first. `frontier` has the places that the last round of parts reached.
    """
    found: dict[str, int] = {}
    frontier: dict[int, _Beginnings] = {0: _NOTHING_YET}
    passed = {0}
    while frontier and not found:
        reached: dict[int, _Beginnings] = {}
        for start, beginnings in frontier.items():
            for end in range(start + 1, len(word) - _SHORTEST_LAST_PART + 1):
                if end not in passed and (parts := _parts(search, dictionary, word[start:end])):
                    search.spend(len(beginnings) * len(parts))
                    _extend(reached.setdefault(end, {}), beginnings, parts)
        for end, beginnings in reached.items():
            for reading in search.known(word[end:], search.model.final, dictionary):
                search.spend(len(beginnings))
                _finish(found, beginnings, reading)
        passed.update(reached)
        frontier = reached
    return found


def _parts(search: Search, dictionary: Dictionary, part: str) -> list[tuple[int, _Beginning]]:
    """The ways in which `part` can come before another, each with the number of its rule."""
    found: list[tuple[int, _Beginning]] | None = dictionary.first_parts.get(part)
    if found is not None:
        return found
    found = []
    for number, rule in enumerate(search.model.compounds):
        search.spend(1)
        if rule.context is not None and not rule.context.holds(part, len(part)):
            continue
        if not rule.slots and part.endswith(rule.joiner):
            found.append((number, _Beginning(part.removesuffix(rule.joiner), rule.cost, rule, "")))
        readings = search.known(part, rule.slots, dictionary, _NO_DERIVATION) if rule.slots else []
        for reading in readings:
            if reading.category in rule.categories:
                text, tags = (reading.base, reading.tags) if rule.agreeing else (part, "")
                found.append((number, _Beginning(text, rule.cost + reading.cost, rule, tags)))
    if len(dictionary.first_parts) > _MOST_REMEMBERED:
        dictionary.first_parts.clear()
    if len(part) <= _LONGEST_REMEMBERED:
        dictionary.first_parts[part] = found
    return found


def _extend(longer: _Beginnings, shorter: _Beginnings, parts: list[tuple[int, _Beginning]]) -> None:
    for before in shorter.values():
        for number, part in parts:
            agreement = before.agreement or part.agreement
            key, cost = (number, agreement), before.cost + part.cost
            if part.agreement in ("", agreement) and (key not in longer or cost < longer[key].cost):
                text = f"{before.text}{part.text}{_MARK}" if part.text else before.text
                longer[key] = _Beginning(text, cost, part.rule, agreement)


def _finish(found: dict[str, int], beginnings: _Beginnings, last: Reading) -> None:
    for text, cost, rule, agreement in beginnings.values():
        if rule and last.category in rule.heads and f"{last.tags}+".startswith(f"{agreement}+"):
            analysis = f"{text}{last.base}{last.category.tag}{last.tags}"
            found[analysis] = min(cost + last.cost, found.get(analysis, cost + last.cost))
