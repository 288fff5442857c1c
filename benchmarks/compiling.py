"""Compiles grammars with twolc and with its peers, and prints time and peak memory for each.

    python -m benchmarks.compiling CORPUS [--earlier PROGRAM] [--no-hfst] [--only NAME]...

CORPUS holds a folder for each grammar, with rules.twol and perhaps `flags`. Where there is a
reference.twol, mended to avoid hfst-twolc's defects, hfst-twolc is given that.

PROGRAM is the `twolc` of an earlier release, which must write the same bytes. Memory is that of
the largest process, and no run finds anything in twolc's cache.
"""

import argparse
import filecmp
import re
import shutil
from pathlib import Path
from shlex import quote
from tempfile import TemporaryDirectory
from typing import NamedTuple

from benchmarks.measure import Targets, Usage, measure

TINY = 'Alphabet a t t:d ; Rules "voice" t:d <=> a _ ;'
RUNS = 5
"""Of each twolc, in turns, so that a busy moment of the machine favours neither."""
SLOWEST = 3
"""How many of the earlier release's slowest grammars have targets of their own."""
SLOW_FOR_HFST = 5
"""Seconds."""


class Row(NamedTuple):
    name: str
    ours: Usage
    earlier: Usage | None
    hfst: Usage | None
    differs: bool
    """Whether the earlier release wrote other bytes."""

    def __str__(self) -> str:
        peers = [peer for peer in (self.earlier, self.hfst) if peer]
        columns = [f"{peer}{peer.seconds / self.ours.seconds:8.1f}" for peer in peers]
        return f"{self.name:20}{self.ours}{''.join(columns)}"


def copy_rules(folder: Path, scratch: Path) -> str:
    """Write ours.twol and theirs.twol, and give the flags for both."""
    rules, mended, flags = (folder / name for name in ("rules.twol", "reference.twol", "flags"))
    theirs = (mended if mended.exists() else rules).read_bytes()
    (scratch / "ours.twol").write_bytes(rules.read_bytes())
    (scratch / "theirs.twol").write_bytes(re.sub(rb"(?<!%)\xc2\xa0", b" ", theirs))
    return " ".join(map(quote, flags.read_text().split())) if flags.exists() else ""


def compile_afresh(program: str, arguments: str, output: str, scratch: Path) -> Usage:
    (scratch / output).unlink(missing_ok=True)
    shutil.rmtree(scratch / "cache", ignore_errors=True)
    command = f"{quote(program)} compile {arguments} -o {output}"
    return measure(f"XDG_CACHE_HOME=$PWD/cache {command}", scratch)


def row_of(folder: Path, scratch: Path, earlier: str | None, with_hfst: bool) -> Row:
    flags = copy_rules(folder, scratch)
    arguments = f"{flags} -i ours.twol"
    ours, earlier_runs = [], []
    for _ in range(RUNS):
        ours.append(compile_afresh("twolc", arguments, "ours.hfst", scratch))
        if earlier:
            earlier_runs.append(compile_afresh(earlier, arguments, "earlier.hfst", scratch))
    differs = False
    if earlier:
        differs = not filecmp.cmp(scratch / "ours.hfst", scratch / "earlier.hfst", shallow=False)
    hfst = None
    if with_hfst:
        hfst = measure(f"hfst-twolc -q {flags} -i theirs.twol -o theirs.hfst", scratch)
    return Row(folder.name, min(ours), min(earlier_runs, default=None), hfst, differs)


def hold_against_earlier(rows: list[Row], targets: Targets) -> None:
    compared = [(row.earlier, row) for row in rows if row.earlier]
    compared.sort(reverse=True)
    for earlier, row in compared[:SLOWEST]:
        speed = earlier.seconds / row.ours.seconds
        memory = row.ours.megabytes / earlier.megabytes
        targets.at_least(f"{row.name}, times as fast as the earlier release", speed, 2)
        targets.at_most(f"{row.name}, memory as a share of the earlier release's", memory, 1)
        if row.hfst:
            speed = row.hfst.seconds / row.ours.seconds
            targets.at_least(f"{row.name}, times as fast as HFST", speed, 500)
    least = min(earlier.seconds / row.ours.seconds for earlier, row in compared)
    targets.at_least("least ratio to the earlier release", least, 1)
    targets.at_most("grammars that it compiles otherwise", sum(row.differs for row in rows), 0)


def hold_against_hfst(rows: list[Row], targets: Targets) -> None:
    compared = [(row.hfst, row.ours) for row in rows if row.hfst]
    their_total = sum(hfst.seconds for hfst, _ in compared)
    our_total = sum(ours.seconds for _, ours in compared)
    print(f"in all: twolc {our_total:.2f} s, hfst-twolc {their_total:.2f} s")
    targets.at_least("total time ratio to HFST", their_total / our_total, 40)
    slow = [(hfst, ours) for hfst, ours in compared if hfst.seconds > SLOW_FOR_HFST]
    if slow:
        speed = min(hfst.seconds / ours.seconds for hfst, ours in slow)
        memory = max(ours.megabytes / hfst.megabytes for hfst, ours in slow)
        targets.at_least(f"least ratio where HFST takes over {SLOW_FOR_HFST} s", speed, 10)
        targets.at_most("most memory there, as a share of HFST's", memory, 1)


def main(folders: list[Path], scratch: Path, earlier: str | None, with_hfst: bool) -> None:
    heads = f"{'':20}{'twolc':>18}"
    if earlier:
        heads += f"{'earlier release':>18}{'ratio':>8}"
    if with_hfst:
        heads += f"{'hfst-twolc':>18}{'ratio':>8}"
    print(heads)
    rows = []
    for folder in folders:
        rows.append(row_of(folder, scratch, earlier, with_hfst))
        print(rows[-1], flush=True)

    targets = Targets()
    if earlier:
        hold_against_earlier(rows, targets)
    if with_hfst:
        hold_against_hfst(rows, targets)
    (scratch / "tiny.twol").write_text(TINY)
    tiny = min(compile_afresh("twolc", "tiny.twol", "tiny.hfst", scratch) for _ in range(RUNS))
    targets.at_most("slowest grammar, seconds", max(row.ours.seconds for row in rows), 3)
    targets.at_most("tiny grammar, seconds", tiny.seconds, 0.25)
    targets.finish()


if __name__ == "__main__":
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("corpus", type=Path)
    parser.add_argument("--earlier", type=Path, metavar="PROGRAM")
    parser.add_argument("--no-hfst", action="store_true", help="leave out hfst-twolc")
    parser.add_argument("--only", action="append", metavar="NAME", help="a grammar's folder")
    given = parser.parse_args()
    found = {path.parent.name: path.parent for path in sorted(given.corpus.glob("*/rules.twol"))}
    names = given.only or list(found)
    if not names or not found.keys() >= set(names):
        parser.error(f"the grammars in {given.corpus} are: {', '.join(found) or 'none'}")
    with TemporaryDirectory() as temporary:
        program = str(given.earlier.absolute()) if given.earlier else None
        main([found[name] for name in names], Path(temporary), program, not given.no_hfst)
