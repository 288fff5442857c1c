"""Contexts that never match, and rules that forbid nothing."""

from collections.abc import Iterator
from itertools import chain
from typing import NamedTuple

from twolc import limits
from twolc.automata import algebra
from twolc.diagnostics import Diagnostic, Span
from twolc.inspection.checks.findings import finding
from twolc.inspection.checks.places import Places
from twolc.rules.elementary import Arrow, Context, Elementary, Rule
from twolc.rules.expressions import EMPTY
from twolc.rules.grammar import Constraint


class _Use(NamedTuple):
    """A context as written, with the values that one elementary rule gives its variables."""

    constraint: Constraint
    part: Elementary
    context: Context


def findings(places: Places) -> list[Diagnostic]:
    dead = list(_dead_contexts(places))
    explained = {rule for rule, _ in dead}
    return [*(each for _, each in dead), *_idle_rules(places, explained)]


def is_unconditional(rule: Elementary) -> bool:
    """Whether a rule has the context `_` alone, and so says what it does in so many words."""
    environment = rule.environment
    anywhere = any(each.left is each.right is EMPTY for each in environment.contexts)
    return anywhere and not environment.exceptions


def _dead_contexts(places: Places) -> Iterator[tuple[Rule, Diagnostic]]:
    """A context with variables is dead only if it is so for all their values."""
    written: dict[Span, list[_Use]] = {}
    for constraint in places.constraints:
        for part in constraint.parts:
            for context in *part.environment.contexts, *part.environment.exceptions:
                written.setdefault(context.span, []).append(_Use(constraint, part, context))
    for span, uses in written.items():
        rule = uses[0].part.rule
        possible = (use for use in uses if places.sample(use.part, use.context))
        if (first := next(possible, None)) is None:
            message = f'this context of "{rule.name}" can never match'
            advice = "look for a - or & that leaves nothing, or for text beyond an edge of the word"
        elif not any(_escapes(places, *use) for use in chain([first], possible)):
            message = f'the exceptions of "{rule.name}" cover all of this context'
            advice = "narrow an exception, or remove the context"
        else:
            continue
        yield rule, finding("dead-context", message, span, advice)


def _escapes(places: Places, constraint: Constraint, rule: Elementary, context: Context) -> bool:
    """Whether a context matches somewhere that no exception does. Its sample mostly shows so."""
    contexts, exceptions, skipped = rule.environment
    if not exceptions or context not in contexts:
        return True
    sample = places.sample(rule, context)
    alone, restricts = len(constraint.parts) == 1, rule.arrow is Arrow.RESTRICT
    if sample and alone and places.holds(constraint.places, sample) != restricts:
        return True
    with limits.working_on(f'checking "{rule.rule.name}"', context.span):
        left = places.languages.context(context, skipped)
        left = places.languages.in_words(left)
        for exception in exceptions:
            left = algebra.difference(left, places.languages.context(exception, skipped))
    return not left.is_empty


def _idle_rules(places: Places, explained: set[Rule]) -> Iterator[Diagnostic]:
    own: dict[Rule, list[Constraint]] = {}
    for constraint in places.constraints:
        for rule in dict.fromkeys(part.rule for part in constraint.parts):
            own.setdefault(rule, []).append(constraint)
    for rule, constraints in own.items():
        parts = [part for each in constraints for part in each.parts if part.rule == rule]
        permits = all(is_unconditional(part) for part in parts) and any(
            part.arrow is Arrow.RESTRICT for part in parts
        )
        if rule in explained or permits or any(_forbids(places, each) for each in constraints):
            continue
        reason, others = _why_idle(places, rule, constraints[0])
        idle = finding("idle-rule", f'rule "{rule.name}" forbids nothing: {reason}', rule.span)
        yield idle._replace(related=tuple((r.span, "the other rule is here") for r in others[:1]))


def _forbids(places: Places, constraint: Constraint) -> bool:
    rule = constraint.parts[0]
    if places.languages.banned(rule).is_empty:
        return False
    # An expression centre may hold an edge, and then its places are not inside words.
    return (
        places.has_any(constraint.places)
        if rule.lexical is not None
        else not constraint.places.is_empty
    )


def _why_idle(places: Places, rule: Rule, constraint: Constraint) -> tuple[str, list[Rule]]:
    first = constraint.parts[0]
    centre = places.alphabet.spell(algebra.members(first.centre.mask)) or "its centre"
    if places.languages.banned(first).is_empty:
        return f"there is no other realisation than {centre}", []
    if constraint.overridden:
        return "narrower rules override all of it", [constraint.overridden[0].parts[0].rule]
    if others := [part.rule for part in constraint.parts if part.rule != rule]:
        return f"pooled with another => rule, it allows {centre} everywhere", others
    return f"its contexts allow {centre} everywhere", []
