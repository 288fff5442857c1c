"""Breaks grammars by one edit, and counts how often `explain` names the edited rule.

    python -m benchmarks.breakages CORPUS [BREAKAGES]

CORPUS has a folder for each grammar, with a rules.twol in it. An edit counts as a breakage if the
grammar still compiles and one of its own pair tests, which passed, now fails. The test's two sides
are given to `explain` as plain text, without their 0s, so it has to find the alignment itself.
"""

import random
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from benchmarks.edits import edit_rule
from benchmarks.measure import Targets
from twolc.diagnostics import Source, TwolcError
from twolc.inspection.explain.model import Explanation
from twolc.inspection.explain.strings import Explainer
from twolc.inspection.testing.pair_tests import PairTest, marked_tests
from twolc.limits import limited
from twolc.project.inputs import read_grammar
from twolc.rules.elementary import Rule
from twolc.rules.grammar import Grammar
from twolc.source import read_source

_TRIES = 6
"""Edits to try for each breakage wanted: most edits fail no test."""

_MOST_STATES = 200_000


class Breakage(NamedTuple):
    edit: str
    rule: Rule
    test: PairTest
    explanation: Explanation

    @property
    def rank(self) -> int | None:
        """The remarks before the first that names the rule or its pool; None if none does."""
        remarks = (each for case in self.explanation.cases for each in case.remarks)
        starts = ([rule.span.start for rule in each.rules if rule.span] for each in remarks)
        return next((n for n, each in enumerate(starts) if self.rule.span.start in each), None)


def breakages(source: Source, seed: int, wanted: int) -> Iterator[Breakage]:
    chance, sound = random.Random(seed), read_grammar(source)
    tests = [test for test in marked_tests(source, sound.alphabet) if _passes(sound, test)]
    for _ in range(wanted * _TRIES if tests else 0):
        assert sound.rules
        rule, place, text = edit_rule(sound.rules, chance)
        edited = source.text[: place.start] + text + source.text[place.end :]
        try:
            with limited(rule_states=_MOST_STATES):
                broken = read_grammar(Source(source.name, edited))
        except TwolcError:
            continue
        if failing := [test for test in tests if not _passes(broken, test)]:
            test = chance.choice(failing)
            lexical, surface = map("".join, zip(*test.pairs, strict=True))
            found = Explainer(broken).explain(lexical, surface)
            if found.succeeds and test.should_accept:
                # The form still comes out, by another alignment, so only the test's own is wrong.
                found = Explainer(broken).explain_pairs(test.pairs)
            yield Breakage(f"{place}: {place.text!r} to {text!r}", rule, test, found)
            if not (wanted := wanted - 1):
                return


def _passes(grammar: Grammar, test: PairTest) -> bool:
    numbers = [grammar.alphabet.number_of(pair) for pair in test.pairs]
    accepted = None not in numbers and grammar.accepts([number or 0 for number in numbers])
    return bool(test.pairs) and accepted == test.should_accept


def main(corpus: str, wanted: str = "10") -> None:
    ranks: list[int | None] = []
    for path in sorted(Path(corpus).glob("*/rules.twol")):
        found = list(breakages(read_source(path), seed=1, wanted=int(wanted)))
        ranks += [each.rank for each in found]
        missed = [each for each in found if each.rank is None]
        if found:
            named = len(found) - len(missed)
            print(f"{path.parent.name}: named in {named} of {len(found)}", flush=True)
        for edit, rule, test, explanation in missed:
            print(f'{edit} in "{rule.name}" fails {test.span}\n{explanation}')
    print(f"named in the first remark: {ranks.count(0)} of {len(ranks)}")
    targets = Targets()
    share = 100 * (len(ranks) - ranks.count(None)) / max(len(ranks), 1)
    targets.at_least(f"per cent of {len(ranks)} breakages named", share, 100)
    targets.finish()


if __name__ == "__main__":
    main(*sys.argv[1:])
