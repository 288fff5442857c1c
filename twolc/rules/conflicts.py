"""Conflicts between `<=` rules: two of them claim one lexical symbol in the same place."""

from collections.abc import Iterator, Sequence
from functools import cache
from itertools import combinations
from typing import NamedTuple

from twolc import limits
from twolc.automata import algebra
from twolc.automata.dense import AND_NOT
from twolc.automata.dfa import Dfa
from twolc.diagnostics import Diagnostic
from twolc.rules.alphabet import shown
from twolc.rules.elementary import Arrow, Elementary
from twolc.rules.grammar import Constraint, Grammar
from twolc.rules.languages import Languages


class Conflict(NamedTuple):
    """The two constraints leave their symbol no realisation between `before` and `after`."""

    first: Constraint
    second: Constraint
    before: list[int]
    after: list[int]

    def diagnostic(self, grammar: Grammar) -> Diagnostic:
        alphabet = grammar.alphabet
        first, second = self.first.parts[0], self.second.parts[0]
        symbol = shown(first.lexical or "")
        example = f"{alphabet.spell(self.before)} _ {alphabet.spell(self.after)}".strip()
        wants = [alphabet.spell(algebra.members(part.centre.mask)) for part in (first, second)]
        if first.rule == second.rule:
            claim = f'rule "{first.rule.name}" claims {symbol} twice in {example}'
        else:
            names = f'"{first.rule.name}" and "{second.rule.name}"'
            claim = f"rules {names} both claim {symbol} in {example}"
        return Diagnostic(
            "warning",
            "conflict",
            f"{claim}, as {wants[0]} and as {wants[1]}",
            second.rule.span,
            f"such a word has no surface form; {remedy(grammar, first, second)}",
            () if first.rule == second.rule else ((first.rule.span, "the other rule is here"),),
        )


def remedy(grammar: Grammar, first: Elementary, second: Elementary) -> str:
    """What to do about two coercions that claim one symbol."""
    if first.rule != second.rule or first.environment != second.environment:
        return "narrow a context, or add an except clause"
    if not first.title.has_variables:
        return (
            "<= requires each pair of a centre, so give each a rule of its own, "
            "or pair them off with variables and where ... matched"
        )
    realisations: dict[object, set[int]] = {}
    for part in grammar.rules.elementary if grammar.rules else ():
        if part.rule == first.rule and part.arrow is Arrow.COERCE:
            realisations.setdefault((part.lexical, part.environment), set()).add(part.centre.mask)
    if len(realisations) > 1 and all(len(each) > 1 for each in realisations.values()):
        return (
            "the variables take every combination of their values; to take them in step, "
            "end the where clause with matched, and leave out any `and` between them"
        )
    return "give each realisation a context of its own, or use => to allow them all"


def rivals(grammar: Grammar) -> Iterator[tuple[Constraint, Constraint]]:
    """The pairs of coercions that allow a symbol no common realisation, in source order."""
    constraints = [each for automaton in grammar.automata for each in automaton.constraints]
    constraints.sort(key=lambda constraint: constraint.parts[0].rule.span.start)
    for indexes in _coercions(constraints).values():
        for first, second in combinations([constraints[index] for index in indexes], 2):
            a, b = first.parts[0].centre.mask, second.parts[0].centre.mask
            if a and b and not a & b:
                yield first, second


def conflicts(grammar: Grammar) -> list[Conflict]:
    """One conflict, with a shortest example, for each two rules that have any."""
    languages = Languages(grammar.alphabet)
    inside = languages.in_words
    shared = cache(lambda a, b: algebra.shortest(inside(a), inside(b)))
    found: dict[object, Conflict] = {}
    for first, second in rivals(grammar):
        rules = first.parts[0].rule, second.parts[0].rule
        if rules not in found:
            with limits.working_on(f'the conflicts of "{rules[1].name}"', rules[1].span):
                place = shared(first.places, second.places)
            if place:
                at = place.index(languages.marker)
                found[rules] = Conflict(first, second, place[1:at], place[at + 1 : -1])
    return list(found.values())


def conflict_warnings(grammar: Grammar) -> list[Diagnostic]:
    found = (conflict.diagnostic(grammar) for conflict in conflicts(grammar))
    return [warning for warning in found if not warning.silenced]


def resolved(constraints: Sequence[Constraint], languages: Languages) -> list[Constraint]:
    """Where one coercion's places lie within another's, take them out of the wider one.

    Each is compared with the earlier ones in turn, as narrowed so far, and of two with equal
    places the later wins. This is hfst-twolc's procedure, which grammars rely on.
    """
    inside = languages.in_words

    def within(a: Dfa, b: Dfa) -> bool:
        return not inside(a).is_empty and algebra.shortest(inside(a), b, AND_NOT) is None

    result = list(constraints)
    for indexes in _coercions(result).values():
        for position, new in enumerate(indexes):
            rule = result[new].parts[0].rule
            with limits.working_on(f'the conflicts of "{rule.name}"', rule.span):
                for old in indexes[:position]:
                    if within(result[new].places, result[old].places):
                        result[old] = _narrowed(result[old], result[new])
                    elif within(result[old].places, result[new].places):
                        result[new] = _narrowed(result[new], result[old])
    return result


def _narrowed(wide: Constraint, narrow: Constraint) -> Constraint:
    places = algebra.difference(wide.places, narrow.places)
    return Constraint(wide.parts, places, (*wide.overridden, narrow))


def _coercions(constraints: Sequence[Constraint]) -> dict[str, list[int]]:
    """The positions of the `<=` constraints on each lexical symbol."""
    found: dict[str, list[int]] = {}
    for index, constraint in enumerate(constraints):
        rule: Elementary = constraint.parts[0]
        if rule.arrow is Arrow.COERCE and rule.lexical is not None:
            found.setdefault(rule.lexical, []).append(index)
    return found
