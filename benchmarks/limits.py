"""How soon the impossible is refused, how soon Ctrl-C is obeyed, and how cost grows with the job.

python -m benchmarks.limits
"""

import random
import signal
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.measure import Targets, measure

LETTERS = "abdeghijklmnoprstuvy"
RULE = 'Alphabet a b a:b ; Rules "big" a:b => {} ;'
IMPOSSIBLE = {
    "50,000 nested brackets": RULE.format("[" * 50_000 + "a" + "]" * 50_000 + " _"),
    "a and forty ?": RULE.format("a" + " ?" * 40 + " _"),
    "powers of powers": RULE.format("[[a^999]^999]^999 _"),
    "a context of 99,000 pairs": RULE.format("[a^999]^99 _"),
    "forty variables": RULE.format("_ ; where " + " ".join(f"V{n} in (a b)" for n in range(40))),
}


def grammar(rules: int, pairs: int) -> str:
    """Rules like real ones: each realises a morphophoneme before a trigger, across a vowel."""
    rng = random.Random(0)
    extra = " ".join(f"x{n}" for n in range(pairs - 30 - 2 * rules))
    lines = [
        f"Alphabet {' '.join(LETTERS)} T:0 {extra} {' '.join(f'M{n}:t' for n in range(rules))} ;"
    ]
    lines.append(f"Sets V = a e i o u y ; C = b d g h j k l m n p r s t v {extra} ; Rules")
    for n in range(rules):
        a, b = rng.choices(LETTERS, k=2)
        lines.append(f'"{n}" M{n}:d <=> :V ({a}) _ :V :C* T: ; except {b} :V _ ;')
    return "\n".join(lines)


def stems(count: int) -> list[str]:
    rng = random.Random(0)
    return ["".join(rng.choices(LETTERS, k=rng.randint(3, 9))) for _ in range(count)]


def lexicon(entries: int) -> str:
    roots = "".join(f"{stem}ta:{stem}M{n % 10}a N ;\n" for n, stem in enumerate(stems(entries)))
    symbols = " ".join(f"M{n}" for n in range(10))
    return f"Multichar_Symbols {symbols}\nLEXICON Root\n{roots}LEXICON N\n# ;\n+G:Tn # ;\n"


def interruption(scratch: Path, arguments: str, after: float) -> float:
    command = [sys.executable, "-m", "twolc", *arguments.split()]
    with subprocess.Popen(command, cwd=scratch, stderr=subprocess.DEVNULL) as child:
        time.sleep(after)
        child.send_signal(signal.SIGINT)
        start = time.perf_counter()
        if child.wait() != 130:
            sys.exit(f"twolc {arguments} was not interrupted")
    return time.perf_counter() - start


def main(scratch: Path) -> None:
    targets = Targets()
    for name, text in IMPOSSIBLE.items():
        (scratch / "r").write_text(text)
        refusal = measure(
            "ulimit -v 3000000; ! twolc compile r 2>told; grep 'more than' told", scratch
        )
        targets.at_most(f"seconds to refuse {name}", refusal.seconds, 5)

    def growth(name: str, command: str, make: Callable[[int], str], usual: int) -> None:
        costs = []
        for size in usual, 10 * usual:
            (scratch / "input").write_text(make(size))
            costs.append(measure(command, scratch, runs=2))
        # Hash tables that outgrow the processor's cache cost somewhat more for each item.
        targets.at_most(
            f"time at ten times {usual:,} {name}", costs[1].seconds / costs[0].seconds, 13
        )
        targets.at_most(
            f"memory at ten times {usual:,} {name}", costs[1].megabytes / costs[0].megabytes, 10
        )

    (scratch / "rules").write_text(grammar(10, 60))
    compiling = "twolc compile input -o out.tables"
    growth("rules", compiling, lambda rules: grammar(rules, 2100), 100)
    growth("pairs", compiling, lambda pairs: grammar(100, pairs), 400)
    building = "build -q -r rules -l input -o out.fst"
    growth("entries", f"twolc {building}", lexicon, 50_000)
    delays = [interruption(scratch, building, after) for after in (1, 2, 3)]
    growth("words", "twolc analyze -a out.fst < input", lambda n: "dan\n".join(stems(n)), 200_000)
    (scratch / "r").write_text(IMPOSSIBLE["a and forty ?"])
    delays += [
        interruption(scratch, "compile r --limit rule-states=999999999", after) for after in (1, 4)
    ]
    targets.at_most("seconds to stop after Ctrl-C", max(delays), 1)
    targets.finish()


if __name__ == "__main__":
    with TemporaryDirectory() as temporary:
        main(Path(temporary))
