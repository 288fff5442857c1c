"""`twolc explain` takes at most twice the time of `twolc compile`, and no longer than `twolc test`.

    python -m benchmarks.explain [CORPUS]
    python -m benchmarks.explain PROJECT

CORPUS has a folder for each grammar, with a rules.twol in it; the default is the project's own.
Each grammar is asked about one word three ways: alone, with its form, and with a wrong form.

PROJECT is a folder with a twolc.toml and form tests. Once the cache is warm, it is asked about a
case that passes, the same with a wrong form, a word that it lacks, and the first failing tests.
"""

import os
import random
import re
import shlex
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.measure import Targets, measure
from twolc.inspection.testing.form_tests import Direction, FormTest
from twolc.inspection.testing.pair_tests import marked_tests
from twolc.inspection.testing.reading import form_tests_in
from twolc.project.config import read_config
from twolc.project.inputs import read_grammar
from twolc.rules.alphabet import Pair
from twolc.rules.grammar import Grammar
from twolc.source import read_source
from twolc.transducers.symbols import OTHER

_LENGTH, _RUNS, _FAILURES = 12, 3, 3


def _word(grammar: Grammar) -> list[Pair]:
    """The longest pair test or, if there is none, seeded pairs, which many rules will block."""
    tests = marked_tests(grammar.source, grammar.alphabet)
    if accepted := [list(test.pairs) for test in tests if test.should_accept and test.pairs]:
        return max(accepted, key=len)
    pairs = [pair for pair in grammar.alphabet.pairs if OTHER not in pair]
    return random.Random(1).choices(pairs, k=_LENGTH)


def _in_project(folder: Path) -> None:
    tested = subprocess.run(
        [sys.executable, "-m", "twolc", "test"], cwd=folder, capture_output=True, text=True
    )
    calls = re.findall(r"twolc explain .*", tested.stdout + tested.stderr)[:_FAILURES]
    config = read_config(read_source(folder / "twolc.toml"), folder)
    analysis, form = next(
        (test.given, test.expected[0])
        for path in config.tests
        for test in form_tests_in(read_source(path))
        if isinstance(test, FormTest) and test.direction is Direction.GENERATION and test.expected
    )
    for words in [analysis, form], [analysis, form[:-1]], [form[::-1]]:
        calls.append(shlex.join(["twolc", "explain", *words]))
    testing = measure("twolc test || true", folder, _RUNS).seconds
    targets = Targets()
    for call in calls:
        seconds = measure(call, folder, _RUNS).seconds
        targets.at_most(f"{call} / twolc test ({testing:.2f} s)", seconds / testing, 1)
    targets.finish()


def main(corpus: str = str(Path(__file__).parent.parent / "grammars")) -> None:
    if (Path(corpus) / "twolc.toml").exists():
        with TemporaryDirectory() as cache:
            os.environ["XDG_CACHE_HOME"] = cache
            _in_project(Path(corpus))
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
