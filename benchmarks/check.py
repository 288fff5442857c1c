"""`twolc check` without a lexicon takes at most twice the time of `twolc compile`.

    python -m benchmarks.check [CORPUS]

CORPUS has a folder for each grammar, with a rules.twol in it; the default is the project's own.
"""

import shlex
import sys
from pathlib import Path

from benchmarks.measure import Targets, measure

_RUNS = 3


def main(corpus: str = str(Path(__file__).parent.parent / "grammars")) -> None:
    targets = Targets()
    for path in sorted(Path(corpus).glob("*/rules.twol")):
        compiling, checking = (
            measure(shlex.join(["twolc", command, str(path)]), runs=_RUNS).seconds
            for command in ("compile", "check")
        )
        name = f"{path.parent.name}, check / compile ({compiling:.2f} s)"
        targets.at_most(name, checking / compiling, 2)
    targets.finish()


if __name__ == "__main__":
    main(*sys.argv[1:])
