"""Compiles grammars with twolc and with hfst-twolc, and prints time and peak memory for each.

    python -m benchmarks.compiling CORPUS

CORPUS holds a folder for each grammar, with rules.twol and perhaps `flags`. Where there is a
reference.twol, mended to avoid hfst-twolc's defects, hfst-twolc is given that.
"""

import re
import sys
from pathlib import Path
from shlex import quote
from tempfile import TemporaryDirectory

from benchmarks.measure import Targets, Usage, measure

TINY = 'Alphabet a t t:d ; Rules "voice" t:d <=> a _ ;'


def copy_rules(folder: Path, scratch: Path) -> str:
    """Write ours.twol and theirs.twol, and give the flags for both."""
    rules, mended, flags = (folder / name for name in ("rules.twol", "reference.twol", "flags"))
    theirs = (mended if mended.exists() else rules).read_bytes()
    (scratch / "ours.twol").write_bytes(rules.read_bytes())
    (scratch / "theirs.twol").write_bytes(re.sub(rb"(?<!%)\xc2\xa0", b" ", theirs))
    return " ".join(map(quote, flags.read_text().split())) if flags.exists() else ""


def main(corpus: Path, scratch: Path) -> None:
    (scratch / "tiny.twol").write_text(TINY)
    tiny = measure("twolc compile tiny.twol -o out.hfst", scratch, runs=5)
    rows: list[tuple[Usage, Usage]] = []
    print(f"{'':20}{'hfst-twolc':>18}{'twolc':>18}{'ratio':>8}")
    for folder in sorted(path.parent for path in corpus.glob("*/rules.twol")):
        flags = copy_rules(folder, scratch)
        theirs = measure(f"hfst-twolc -q {flags} -i theirs.twol -o theirs.hfst", scratch)
        ours = measure(f"twolc compile {flags} -i ours.twol -o ours.hfst", scratch)
        measure("rm ours.hfst theirs.hfst", scratch)
        rows.append((theirs, ours))
        print(f"{folder.name:20}{theirs}{ours}{theirs.seconds / ours.seconds:8.1f}", flush=True)
    totals = [sum(row[side].seconds for row in rows) for side in (0, 1)]
    print(f"{'total':20}{totals[0]:8.2f} s{totals[1]:16.2f} s")
    targets = Targets()
    targets.at_least("total time ratio", totals[0] / totals[1], 40)
    if slow := [(theirs, ours) for theirs, ours in rows if theirs.seconds > 5]:
        targets.at_least(
            "least ratio where HFST takes over 5 s", min(t.seconds / o.seconds for t, o in slow), 10
        )
        targets.at_most(
            "most memory there, as a share of HFST's",
            max(o.megabytes / t.megabytes for t, o in slow),
            1,
        )
    targets.at_most("slowest grammar, seconds", max(ours.seconds for _, ours in rows), 3)
    targets.at_most("tiny grammar, seconds", tiny.seconds, 0.25)
    targets.finish()


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    with TemporaryDirectory() as temporary:
        main(Path(sys.argv[1]), Path(temporary))
