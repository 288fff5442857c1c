"""`twolc explain` takes at most twice the time of `twolc compile`.

    python -m benchmarks.explain [CORPUS]

CORPUS has a folder for each grammar, with a rules.twol in it; the default is the project's own.
Each grammar is asked about one word three ways: alone, with its form, and with a wrong form.
"""

import random
import shlex
import sys
from pathlib import Path

from benchmarks.measure import Targets, measure
from twolc.inspection.testing.pair_tests import marked_tests
from twolc.project.inputs import read_grammar
from twolc.rules.alphabet import Pair
from twolc.rules.grammar import Grammar
from twolc.source import read_source
from twolc.transducers.symbols import OTHER

_LENGTH, _RUNS = 12, 3


def _word(grammar: Grammar) -> list[Pair]:
    """The longest pair test or, if there is none, seeded pairs, which many rules will block."""
    tests = marked_tests(grammar.source, grammar.alphabet)
    if accepted := [list(test.pairs) for test in tests if test.should_accept and test.pairs]:
        return max(accepted, key=len)
    pairs = [pair for pair in grammar.alphabet.pairs if OTHER not in pair]
    return random.Random(1).choices(pairs, k=_LENGTH)


def main(corpus: str = str(Path(__file__).parent.parent / "grammars")) -> None:
    targets = Targets()
    for path in sorted(Path(corpus).glob("*/rules.twol")):
        lexical, surface = map("".join, zip(*_word(read_grammar(read_source(path))), strict=True))
        wrong = surface[: len(surface) // 2] + surface[len(surface) // 2 + 1 :]
        command = ["twolc", "explain", "-r", str(path), "--", lexical]
        calls = [command, [*command, surface], [*command, wrong]]
        compiling = measure(shlex.join(["twolc", "compile", str(path)]), runs=_RUNS).seconds
        slowest = max(measure(shlex.join(call), runs=_RUNS).seconds for call in calls)
        name = f"{path.parent.name}, slowest explain / compile ({compiling:.2f} s)"
        targets.at_most(name, slowest / compiling, 2)
    targets.finish()


if __name__ == "__main__":
    main(*sys.argv[1:])
