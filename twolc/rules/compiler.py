"""Elementary rules to minimal automata.

Every rule is a prohibition: something may not stand in some places. `<=` bans the centre's
rivals in its environment, and `=>` bans the centre everywhere else. An automaton accepts the
words that break none of the prohibitions under its title.
"""

from collections.abc import Callable, Iterable, Sequence
from functools import cache

from twolc import limits
from twolc.automata import algebra
from twolc.automata.dfa import Dfa
from twolc.rules import conflicts
from twolc.rules.elementary import Arrow, Elementary, RuleSet, Title
from twolc.rules.grammar import Automaton, Constraint, Grammar
from twolc.rules.languages import Languages


def compile_rules(rules: RuleSet, *, resolve: bool = False, pool: bool = True) -> Grammar:
    """`resolve` lets the narrower of two `<=` rules win; `pool` unites `=>` rules on a pair."""
    languages = Languages(rules.alphabet)
    constraints = [_constraint(parts, languages) for parts in _pooled(rules.elementary, pool)]
    if resolve and rules.skips_late:
        constraints = _resolved_before_skipping(constraints, languages)
    elif resolve:
        constraints = conflicts.resolved(constraints, languages)

    titled: dict[Title, list[Constraint]] = {}
    for constraint in constraints:
        titled.setdefault(constraint.parts[0].title, []).append(constraint)
    make, automata = automaton_maker(languages), []
    for title, group in titled.items():
        span = group[0].parts[0].rule.span
        with limits.working_on(f'rule "{title.name}"', span):
            automata.append(Automaton(title, make(group), span, tuple(group)))
    return Grammar(rules.source, rules.alphabet, automata, rules, rules.warnings)


def automaton_maker(languages: Languages) -> Callable[[Sequence[Constraint]], Dfa]:
    """Makes the automaton of some constraints, and shares work between its calls."""
    avoiding, intersection = cache(algebra.avoiding), cache(algebra.intersection)

    def make(group: Sequence[Constraint]) -> Dfa:
        restrictions = [each for each in group if each.parts[0].arrow is Arrow.RESTRICT]
        others = [each for each in group if each.parts[0].arrow is not Arrow.RESTRICT]
        halves = [
            algebra.balanced(intersection, [avoiding(*ban) for ban in _bans(kind, languages)])
            for kind in (restrictions, others)
            if kind
        ]
        return algebra.balanced(intersection, halves)

    return make


def intersected(grammar: Grammar) -> Grammar:
    """The same grammar as a single automaton."""
    everything = algebra.everything(len(grammar.alphabet))
    with limits.working_on("the intersection of all rules", grammar.source.name):
        parts = [everything, *(automaton.dfa for automaton in grammar.automata)]
        dfa = algebra.balanced(algebra.intersection, parts)
    return grammar._replace(automata=[Automaton(Title("all rules"), dfa)])


def _pooled(elementary: Iterable[Elementary], pool: bool) -> Iterable[list[Elementary]]:
    """Each rule alone, except that later `=>` rules on a pair join the first."""
    groups: dict[object, list[Elementary]] = {}
    for index, rule in enumerate(elementary):
        pooled = pool and rule.arrow is Arrow.RESTRICT and rule.lexical is not None
        groups.setdefault(rule.centre if pooled else index, []).append(rule)
    return groups.values()


def _constraint(parts: list[Elementary], languages: Languages) -> Constraint:
    environments = []
    for part in parts:
        with limits.working_on(f'rule "{part.rule.name}"', part.rule.span):
            environments.append(languages.environment(part.environment))
    if parts[0].arrow is not Arrow.RESTRICT:
        return Constraint(tuple(parts), environments[0])
    with limits.working_on(f'rule "{parts[0].rule.name}"', parts[0].rule.span):
        allowed = algebra.balanced(languages.union, list(dict.fromkeys(environments)))
        return Constraint(tuple(parts), algebra.difference(languages.everywhere, allowed))


def _resolved_before_skipping(
    constraints: list[Constraint], languages: Languages
) -> list[Constraint]:
    def bare(rule: Elementary) -> Elementary:
        return rule._replace(environment=rule.environment._replace(skipped=0))

    plain = [_constraint([*map(bare, each.parts)], languages) for each in constraints]
    return [
        Constraint(parts, algebra.skipping(places, parts[0].environment.skipped), overridden)
        for (parts, _, _), (_, places, overridden) in zip(
            constraints, conflicts.resolved(plain, languages), strict=True
        )
    ]


def _bans(group: Sequence[Constraint], languages: Languages) -> list[tuple[Dfa, Dfa]]:
    """Places with what is banned there; all that is banned in the same places goes together."""
    banned: dict[Dfa, list[Dfa]] = {}
    for constraint in group:
        banned.setdefault(constraint.places, []).append(languages.banned(constraint.parts[0]))
    return [(places, algebra.balanced(languages.union, each)) for places, each in banned.items()]
