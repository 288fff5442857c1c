"""Builds analysers with twolc and with HFST, compares their answers, and times look-up.

    python -m benchmarks.analysers CORPUS [NAME...]

CORPUS is as for benchmarks.compiling; the folders with a lexicon.lexc count, and words.txt is
running text, a word a line. HFST composes the NAMEd ones in reverse, as their maintainers do,
since forwards it needs many gigabytes.

Running text is words.txt repeated to half a million words. The words that never repeat are up
to as many forms of HFST's analyser, with misspellings of them to make up the number.
"""

import random
import re
import subprocess
import sys
from itertools import cycle, islice
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from benchmarks.compiling import copy_rules
from benchmarks.measure import Targets, Usage, measure

WORDS = 500_000
FLAG = re.compile(r"@[PNRDCU]\.[^@]*@")
FORWARDS = "hfst-compose-intersect -q -1 lexicon.hfst -2 rules.hfst"
BACKWARDS = """hfst-reverse rules.hfst -o mirror.hfst
hfst-reverse lexicon.hfst | hfst-determinize | hfst-minimize |
hfst-compose-intersect -q -2 mirror.hfst | hfst-reverse"""
CHAIN = """hfst-lexc -q lexicon.lexc -o lexicon.hfst
hfst-twolc -q {flags} -i theirs.twol -o rules.hfst
{composition} | hfst-invert | hfst-minimize -o inverse.hfst
hfst-fst2fst -w -i inverse.hfst -o theirs.hfstol"""
OURS, THEIRS = "twolc analyze -a ours.fst", "hfst-optimized-lookup theirs.hfstol"


class Row(NamedTuple):
    theirs: Usage
    ours: Usage
    running: float
    distinct: float
    differing: int


def analyses(command: str, words: list[str], scratch: Path) -> set[tuple[str, str]]:
    (scratch / "words").write_text("\n".join([*words, ""]), "utf-8")
    measure(f"{command} < words > answers", scratch)
    lines = (
        line.split("\t") for line in (scratch / "answers").read_text("utf-8").split("\n") if line
    )
    return {(f[0], FLAG.sub("", f[1])) for f in lines if not any(x.endswith("+?") for x in f[1:])}


def forms(scratch: Path) -> list[str]:
    """Distinct random surface forms, which twolc has no part in choosing."""
    script = "hfst-project -p input inverse.hfst | hfst-fst2txt"
    text = subprocess.check_output(script, shell=True, cwd=scratch, encoding="utf-8")
    moves: dict[str, list[tuple[str, str]]] = {}
    for state, *rest in (line.split("\t") for line in text.split("\n") if line):
        silent = len(rest) < 3 or rest[1].startswith("@")
        moves.setdefault(state, []).append((rest[0] if rest[2:] else "", "" if silent else rest[1]))
    rng, found = random.Random(0), dict[str, None]()
    for _ in range(WORDS):
        state, word, steps = "0", "", 0
        while state and steps < 80 and state in moves:
            state, letter = rng.choice(moves[state])
            word, steps = word + letter, steps + 1
        if not state and word.isalpha() and len(word) <= 30:
            found[word] = None
    return list(found)


def never_repeating(words: list[str]) -> list[str]:
    rng, found = random.Random(0), dict.fromkeys(words)
    for word in islice(cycle(words), 10 * WORDS):
        if len(found) == WORDS:
            break
        other, at = rng.choice(words), rng.randrange(len(word))
        found[word[:at] + other[at:]] = None
    return [*filter(None, found)]


def speed_ratio(words: list[str], scratch: Path) -> float:
    (scratch / "words").write_text("\n".join([*words, ""]), "utf-8")
    theirs, ours = (measure(f"{command} < words", scratch, runs=2) for command in (THEIRS, OURS))
    return theirs.seconds / ours.seconds


def compare(folder: Path, backwards: bool, scratch: Path) -> Row:
    flags = copy_rules(folder, scratch)
    (scratch / "lexicon.lexc").write_bytes((folder / "lexicon.lexc").read_bytes())
    theirs = measure(
        CHAIN.format(flags=flags, composition=BACKWARDS if backwards else FORWARDS), scratch
    )
    ours = measure(f"twolc build {flags} -r ours.twol -l lexicon.lexc -o ours.fst", scratch)
    made = forms(scratch)
    text = (
        (folder / "words.txt").read_text("utf-8").split()
        if (folder / "words.txt").exists()
        else made[:5000]
    )
    tried = sorted({*text, *made[:20_000]})
    differing = {
        word for word, _ in analyses(OURS, tried, scratch) ^ analyses(THEIRS, tried, scratch)
    }
    running = speed_ratio(list(islice(cycle(text), WORDS)), scratch)
    return Row(theirs, ours, running, speed_ratio(never_repeating(made), scratch), len(differing))


def main(corpus: Path, backwards: list[str], scratch: Path) -> None:
    rows = []
    print(f"{'':14}{'HFST build':>18}{'twolc build':>18}{'ratio':>7}{'text':>7}{'distinct':>9}")
    for folder in sorted(path.parent for path in corpus.glob("*/lexicon.lexc")):
        rows.append(row := compare(folder, folder.name in backwards, scratch))
        ratios = (
            f"{row.theirs.seconds / row.ours.seconds:7.1f}{row.running:7.1f}{row.distinct:9.1f}"
        )
        print(f"{folder.name:14}{row.theirs}{row.ours}{ratios}", flush=True)
    total = sum(row.theirs.seconds for row in rows) / sum(row.ours.seconds for row in rows)
    memory = [r.ours.megabytes / r.theirs.megabytes for r in rows if r.theirs.megabytes > 100]
    targets = Targets()
    targets.at_most("words whose analyses differ", sum(row.differing for row in rows), 0)
    targets.at_least("total build ratio", total, 5)
    targets.at_least("least build ratio", min(r.theirs.seconds / r.ours.seconds for r in rows), 2)
    targets.at_most(
        "most memory where HFST needs over 100 MB, as a share", max(memory, default=0), 1
    )
    targets.at_least("least look-up ratio on running text", min(row.running for row in rows), 2)
    targets.at_least("least look-up ratio on distinct words", min(row.distinct for row in rows), 1)
    targets.finish()


if __name__ == "__main__":
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    with TemporaryDirectory() as temporary:
        main(Path(sys.argv[1]), sys.argv[2:], Path(temporary))
