"""Which rules and contexts the pair tests exercise.

A test exercises a context where the context matches around something that the rule has a say
on: its centre or, for `<=`, a rival of the centre. It exercises an exception where both the
exception and a context match. A rule or a table that rejects a test is exercised, and so is a
table that a test takes out of its first state.
"""

from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate
from typing import NamedTuple

from twolc.automata.algebra import members
from twolc.automata.dfa import DEAD, START
from twolc.diagnostics import Span
from twolc.inspection.testing.pair_tests import Outcome
from twolc.inspection.verdicts.contexts import Matcher
from twolc.inspection.verdicts.objections import Judge
from twolc.rules.elementary import Arrow, Elementary
from twolc.transducers.symbols import NULL


class Coverage(NamedTuple):
    """The places of the rules or tables, and of the contexts, that some test exercises."""

    rules: set[Span | None]
    contexts: set[Span]


def coverage(judge: Judge, outcomes: Iterable[Outcome]) -> Coverage:
    grammar, found = judge.grammar, Coverage(set(), set())
    edge, words = len(grammar.alphabet), dict[tuple[int, ...], None]()
    for outcome in outcomes:
        found.rules.update(span for each in outcome.objections for _, span in each.rules)
        if outcome.numbers is not None and not outcome.test.problem:
            words[edge, *outcome.numbers, edge] = None
    if grammar.rules is None:
        for automaton in grammar.automata:
            paths = (accumulate(word[1:-1], automaton.dfa.step, initial=START) for word in words)
            if any(state != START for path in paths for state in path):
                found.rules.add(automaton.span)
        return found
    matcher, places = Matcher(judge.languages), _Places(judge, list(words))
    for part in grammar.rules.elementary:
        contexts, exceptions, skipped = part.environment
        unmet = [each for each in (*contexts, *exceptions) if each.span not in found.contexts]
        for place in places.of(part) if unmet else ():
            met = [each for each in unmet if matcher.holds(each, skipped, *place)]
            if met and any(matcher.holds(each, skipped, *place) for each in contexts):
                found.rules.add(part.rule.span)
                found.contexts.update(each.span for each in met)
                if not (unmet := [each for each in unmet if each not in met]):
                    break
    return found


_Place = tuple[Sequence[int], int, int]
"""A word with its edges, and where in it something starts and ends."""


class _Places:
    def __init__(self, judge: Judge, words: list[tuple[int, ...]]) -> None:
        self._languages, self._words = judge.languages, words
        self._of_pair: dict[int, list[_Place]] = {}
        for word in words:
            for at, pair in enumerate(word):
                self._of_pair.setdefault(pair, []).append((word, at, at + 1))

    def of(self, part: Elementary) -> Iterator[_Place]:
        """Wherever the words have the centre of a rule, or what it bans."""
        if part.lexical is not None and (part.lexical, part.arrow) != (NULL, Arrow.COERCE):
            for pair in members(part.centre.mask | part.banned.mask):
                yield from self._of_pair.get(pair, ())
            return
        languages = self._languages
        strings = languages.union(languages.of(part.centre), languages.banned(part))
        for word in self._words:
            for start in range(1, len(word)):
                state = START
                for end in range(start, len(word)):
                    if strings.finals[state]:
                        yield word, start, end
                    if (state := strings.step(state, word[end])) == DEAD:
                        break
