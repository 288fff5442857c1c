"""Elementary rules to minimal automata.

Every rule is a prohibition: something may not stand in some places. `<=` bans the centre's
rivals in its environment, and `=>` bans the centre everywhere else. An automaton accepts the
words that break none of the prohibitions under its title.
"""

from collections.abc import Callable, Iterable, Sequence
from contextlib import AbstractContextManager
from functools import cache

from twolc import limits
from twolc.automata import algebra
from twolc.automata.dfa import Dfa
from twolc.parallel import results_of
from twolc.rules import conflicts
from twolc.rules.elementary import Arrow, Elementary, RuleSet, Title
from twolc.rules.grammar import Automaton, Constraint, Grammar
from twolc.rules.languages import Languages

_Parts = tuple[Elementary, ...]
"""The rules of one constraint: one rule, or `=>` rules that are pooled. The first has the title."""

_PATIENCE = 0.03
"""Seconds of compiling before other cores are called in. Most grammars are done by then."""


def compile_rules(rules: RuleSet, *, resolve: bool = False, pool: bool = True) -> Grammar:
    """`resolve` lets the narrower of two `<=` rules win; `pool` unites `=>` rules on a pair."""
    languages = Languages(rules.alphabet)
    pooled = _pooled(rules.elementary, pool)
    if not resolve:
        automata = _independent_automata(pooled, languages)
    elif rules.skips_late:
        automata = _automata_of(_resolved_before_skipping(pooled, languages), languages)
    else:
        automata = _automata_of(_resolved(pooled, languages), languages)
    return Grammar(rules.source, rules.alphabet, automata, rules, rules.warnings)


def automaton_maker(languages: Languages) -> Callable[[Sequence[Constraint]], Dfa]:
    """Makes the automaton of some constraints, and shares work between its calls."""
    avoiding, intersection = cache(algebra.avoiding), cache(algebra.intersection)
    return lambda group: _obeying(group, languages, avoiding, intersection)


def intersected(grammar: Grammar) -> Grammar:
    """The same grammar as a single automaton."""
    everything = algebra.everything(len(grammar.alphabet))
    with limits.working_on("the intersection of all rules", grammar.source.name):
        parts = [everything, *(automaton.dfa for automaton in grammar.automata)]
        dfa = algebra.balanced(algebra.intersection, parts)
    return grammar._replace(automata=[Automaton(Title("all rules"), dfa)])


def _pooled(elementary: Iterable[Elementary], pool: bool) -> list[_Parts]:
    """Each rule alone, except that later `=>` rules on a pair join the first."""
    groups: dict[object, list[Elementary]] = {}
    for index, rule in enumerate(elementary):
        is_pooled = pool and rule.arrow is Arrow.RESTRICT and rule.lexical is not None
        groups.setdefault(rule.centre if is_pooled else index, []).append(rule)
    return [tuple(group) for group in groups.values()]


def _independent_automata(pooled: list[_Parts], languages: Languages) -> list[Automaton]:
    """Where no conflict is to be resolved, each title is a job of its own, places and all."""
    titled: dict[Title, list[_Parts]] = {}
    for parts in pooled:
        titled.setdefault(parts[0].title, []).append(parts)

    def compile_title(title: Title) -> tuple[Dfa, list[Dfa]]:
        """The automaton, and each constraint's places. Rules are too heavy to send back."""
        group = [_constraint(parts, languages) for parts in titled[title]]
        with _working_on(group[0].parts[0]):
            return _obeying(group, languages), [constraint.places for constraint in group]

    compiled = results_of(compile_title, list(titled), patience=_PATIENCE)
    return [
        _automaton(list(map(Constraint, its_parts, places)), dfa)
        for its_parts, (dfa, places) in zip(titled.values(), compiled, strict=True)
    ]


def _automata_of(constraints: list[Constraint], languages: Languages) -> list[Automaton]:
    titled: dict[Title, list[Constraint]] = {}
    for constraint in constraints:
        titled.setdefault(constraint.parts[0].title, []).append(constraint)

    def compile_group(group: list[Constraint]) -> Dfa:
        with _working_on(group[0].parts[0]):
            return _obeying(group, languages)

    groups = list(titled.values())
    return list(map(_automaton, groups, results_of(compile_group, groups, patience=_PATIENCE)))


def _automaton(group: list[Constraint], dfa: Dfa) -> Automaton:
    first = group[0].parts[0]
    return Automaton(first.title, dfa, first.rule.span, tuple(group))


def _constraint(parts: _Parts, languages: Languages) -> Constraint:
    environments = []
    for part in parts:
        with _working_on(part):
            environments.append(languages.environment(part.environment))
    if parts[0].arrow is not Arrow.RESTRICT:
        return Constraint(parts, environments[0])
    with _working_on(parts[0]):
        allowed = algebra.balanced(languages.union, list(dict.fromkeys(environments)))
        return Constraint(parts, algebra.difference(languages.everywhere, allowed))


def _resolved(pooled: list[_Parts], languages: Languages) -> list[Constraint]:
    return conflicts.resolved([_constraint(parts, languages) for parts in pooled], languages)


def _resolved_before_skipping(pooled: list[_Parts], languages: Languages) -> list[Constraint]:
    def without_skipping(rule: Elementary) -> Elementary:
        return rule._replace(environment=rule.environment._replace(skipped=0))

    resolved = _resolved([tuple(map(without_skipping, parts)) for parts in pooled], languages)
    constraints = []
    for parts, plain in zip(pooled, resolved, strict=True):
        places = algebra.skipping(plain.places, parts[0].environment.skipped)
        constraints.append(Constraint(parts, places, plain.overridden))
    return constraints


def _obeying(
    group: Sequence[Constraint],
    languages: Languages,
    avoiding: Callable[[Dfa, Dfa], Dfa] = algebra.avoiding,
    intersection: Callable[[Dfa, Dfa], Dfa] = algebra.intersection,
) -> Dfa:
    """The words that break none of the constraints.

    The automata of `=>` rules are intersected apart from the others. Mixing the two kinds at
    every level makes products two and a half times as large for Inari Sámi.
    """
    restrictions = [each for each in group if each.parts[0].arrow is Arrow.RESTRICT]
    others = [each for each in group if each.parts[0].arrow is not Arrow.RESTRICT]
    halves = [
        algebra.balanced(intersection, [avoiding(*ban) for ban in _bans(kind, languages)])
        for kind in (restrictions, others)
        if kind
    ]
    return algebra.balanced(intersection, halves)


def _bans(group: Sequence[Constraint], languages: Languages) -> list[tuple[Dfa, Dfa]]:
    """Places with what is banned there; all that is banned in the same places goes together."""
    banned: dict[Dfa, list[Dfa]] = {}
    for constraint in group:
        banned.setdefault(constraint.places, []).append(languages.banned(constraint.parts[0]))
    return [(places, algebra.balanced(languages.union, each)) for places, each in banned.items()]


def _working_on(part: Elementary) -> AbstractContextManager[None]:
    return limits.working_on(f'rule "{part.rule.name}"', part.rule.span)
