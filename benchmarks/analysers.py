"""Builds analysers with twolc and with HFST, compares their answers, and times look-up.

    python -m benchmarks.analysers [--look-up] [--only NAME] [--keep FOLDER] CORPUS [REVERSED...]

CORPUS is as for benchmarks.compiling; the folders with a lexicon.lexc count, and words.txt is
running text, a word a line. HFST composes the REVERSED ones in reverse, as their maintainers do,
since forwards it needs many gigabytes. With --look-up, HFST's slow build is left out, and its
analyser is converted from the one that twolc exports.

Running text is words.txt repeated to half a million words. The words that never repeat are up
to as many forms of HFST's analyser, with misspellings of them to make up the number. --keep leaves
them in FOLDER with that analyser, as benchmarks.formats takes them.
"""

import random
import re
import subprocess
from argparse import ArgumentParser, RawDescriptionHelpFormatter
from itertools import cycle, islice
from pathlib import Path
from shutil import copyfile
from tempfile import TemporaryDirectory
from typing import NamedTuple

from benchmarks.compiling import copy_rules
from benchmarks.measure import Targets, Usage, measure

WORDS = 500_000
FORMS_COMPARED = 20_000
FORMS_AS_TEXT = 5_000
LONGEST_PATH, LONGEST_FORM = 80, 30
FLAG = re.compile(r"@[PNRDCU]\.[^@]*@")
FORWARDS = "hfst-compose-intersect -q -1 lexicon.hfst -2 rules.hfst"
BACKWARDS = """hfst-reverse rules.hfst -o mirror.hfst
hfst-reverse lexicon.hfst | hfst-determinize | hfst-minimize |
hfst-compose-intersect -q -2 mirror.hfst | hfst-reverse"""
CHAIN = """hfst-lexc -q lexicon.lexc -o lexicon.hfst
hfst-twolc -q {flags} -i theirs.twol -o rules.hfst
{composition} | hfst-invert | hfst-minimize -o inverse.hfst"""
CONVERSION = "hfst-fst2fst -w -i inverse.hfst -o theirs.hfstol"
BUILD = "twolc build {flags} -r ours.twol -l lexicon.lexc -o {output}"
OURS, THEIRS = "twolc analyze -a ours.fst", "hfst-optimized-lookup theirs.hfstol"


class Builds(NamedTuple):
    theirs: Usage
    ours: Usage

    @property
    def ratio(self) -> float:
        return self.theirs.seconds / self.ours.seconds


class LookUp(NamedTuple):
    """Speed in times that of HFST, and the number of words whose analyses differ."""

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


def surface_moves(scratch: Path) -> dict[int, list[tuple[int | None, str]]]:
    """For each state of HFST's analyser, each arc's target and letter. None is the word's end."""
    script = "hfst-project -p input inverse.hfst | hfst-fst2txt"
    text = subprocess.check_output(script, shell=True, cwd=scratch, encoding="utf-8")
    moves: dict[int, list[tuple[int | None, str]]] = {}
    for line in filter(None, text.split("\n")):
        match line.split("\t"):
            case [state, target, symbol, _, *_]:
                letter = "" if symbol.startswith("@") else symbol
                moves.setdefault(int(state), []).append((int(target), letter))
            case [state, *_]:
                moves.setdefault(int(state), []).append((None, ""))
    return moves


def forms(scratch: Path) -> list[str]:
    """Distinct surface forms, from random walks through HFST's analyser."""
    moves = surface_moves(scratch)
    rng, found = random.Random(0), dict[str, None]()
    for _ in range(WORDS):
        state: int | None = 0
        word = ""
        for _ in range(LONGEST_PATH):
            if state is None or state not in moves:
                break
            state, letter = rng.choice(moves[state])
            word += letter
        if state is None and word.isalpha() and len(word) <= LONGEST_FORM:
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


def copy_sources(folder: Path, scratch: Path) -> str:
    """Give the flags for compiling the rules."""
    (scratch / "lexicon.lexc").write_bytes((folder / "lexicon.lexc").read_bytes())
    return copy_rules(folder, scratch)


def build_both(flags: str, backwards: bool, scratch: Path) -> Builds:
    chain = CHAIN.format(flags=flags, composition=BACKWARDS if backwards else FORWARDS)
    theirs = measure(f"{chain}\n{CONVERSION}", scratch)
    return Builds(theirs, measure(BUILD.format(flags=flags, output="ours.fst"), scratch))


def build_and_export(flags: str, scratch: Path) -> None:
    for output in "ours.fst", "inverse.hfst":
        measure(BUILD.format(flags=flags, output=output), scratch)
    measure(CONVERSION, scratch)


def look_up(folder: Path, scratch: Path) -> LookUp:
    made = forms(scratch)
    text = made[:FORMS_AS_TEXT]
    if (folder / "words.txt").exists():
        text = (folder / "words.txt").read_text("utf-8").split()
    tried = sorted({*text, *made[:FORMS_COMPARED]})
    differing = {
        word for word, _ in analyses(OURS, tried, scratch) ^ analyses(THEIRS, tried, scratch)
    }
    running = speed_ratio(list(islice(cycle(text), WORDS)), scratch)
    return LookUp(running, speed_ratio(never_repeating(made), scratch), len(differing))


def keep(name: str, scratch: Path, kept: Path) -> None:
    """HFST's analyser, and the words of the last race."""
    kept.mkdir(parents=True, exist_ok=True)
    copyfile(scratch / "theirs.hfstol", kept / f"{name}.hfstol")
    copyfile(scratch / "words", kept / f"{name}.in")


def hold_builds(builds: list[Builds], targets: Targets) -> None:
    total = sum(each.theirs.seconds for each in builds) / sum(each.ours.seconds for each in builds)
    large = [each for each in builds if each.theirs.megabytes > 100]
    memory = max((each.ours.megabytes / each.theirs.megabytes for each in large), default=0)
    targets.at_least("total build ratio", total, 5)
    targets.at_least("least build ratio", min(each.ratio for each in builds), 2)
    targets.at_most("most memory where HFST needs over 100 MB, as a share", memory, 1)


def hold_look_up(rows: list[LookUp], targets: Targets) -> None:
    targets.at_most("words whose analyses differ", sum(row.differing for row in rows), 0)
    targets.at_least("least look-up ratio on running text", min(row.running for row in rows), 2)
    targets.at_least("least look-up ratio on distinct words", min(row.distinct for row in rows), 2)


def main(
    folders: list[Path], backwards: list[str], look_up_alone: bool, kept: Path | None, scratch: Path
) -> None:
    builds, rows = [], []
    heading = "" if look_up_alone else f"{'HFST build':>18}{'twolc build':>18}{'ratio':>7}"
    print(f"{'':14}{heading}{'text':>7}{'distinct':>9}")
    for folder in folders:
        flags = copy_sources(folder, scratch)
        cells = ""
        if look_up_alone:
            build_and_export(flags, scratch)
        else:
            builds.append(both := build_both(flags, folder.name in backwards, scratch))
            cells = f"{both.theirs}{both.ours}{both.ratio:7.1f}"
        rows.append(row := look_up(folder, scratch))
        print(f"{folder.name:14}{cells}{row.running:7.1f}{row.distinct:9.1f}", flush=True)
        if kept:
            keep(folder.name, scratch, kept)
    targets = Targets()
    if builds:
        hold_builds(builds, targets)
    hold_look_up(rows, targets)
    targets.finish()


if __name__ == "__main__":
    parser = ArgumentParser(description=__doc__, formatter_class=RawDescriptionHelpFormatter)
    parser.add_argument("--look-up", action="store_true", help="measure look-up alone")
    parser.add_argument("--only", metavar="NAME", default="*", help="measure this folder alone")
    parser.add_argument("--keep", metavar="FOLDER", type=Path)
    parser.add_argument("corpus", type=Path)
    parser.add_argument("reversed", nargs="*")
    given = parser.parse_args()
    lexicons = sorted(given.corpus.glob(f"{given.only}/lexicon.lexc"))
    if not lexicons:
        parser.error(f"there is no {given.only}/lexicon.lexc in {given.corpus}")
    with TemporaryDirectory() as temporary:
        chosen = [path.parent for path in lexicons]
        main(chosen, given.reversed, given.look_up, given.keep, Path(temporary))
