"""Building and look-up beside an earlier release, which must not be more than 5% faster.

    python -m benchmarks.releases CORPUS PROGRAM

CORPUS is as for benchmarks.analysers, and PROGRAM is the `twolc` of the earlier release.
benchmarks.compiling does the same for compiling.
"""

import sys
import tempfile
from itertools import cycle, islice
from pathlib import Path
from shlex import quote

from benchmarks.measure import Targets, measure

_RUNS = 5
"""Of each release, in turns, so that a busy moment of the machine favours neither."""
_WORDS_OF_TEXT = 200_000
_WORDS_WITHOUT_BUILDING = 5_000
_MOST_SLOWDOWN = 1.05


def _jobs(folder: Path, scratch: Path) -> dict[str, str]:
    """The arguments of each job. A release builds and reads its own file, $ANALYSER."""
    flags = (folder / "flags").read_text().strip() if (folder / "flags").exists() else ""
    rules, lexicon = (quote(str(folder / name)) for name in ("rules.twol", "lexicon.lexc"))
    sources = f"-q {flags} -r {rules} -l {lexicon}"
    jobs = {"building": f"build {sources} -o $ANALYSER"}
    if (folder / "words.txt").exists():
        words = (folder / "words.txt").read_text(encoding="utf-8").split()
        for name, count in ("text", _WORDS_OF_TEXT), ("few", _WORDS_WITHOUT_BUILDING):
            (scratch / name).write_text("\n".join(islice(cycle(words), count)), encoding="utf-8")
        jobs["look-up"] = "analyze -q -a $ANALYSER < text"
        jobs["look-up with no build"] = f"analyze {sources} < few"
    return jobs


def main(corpus: Path, earlier: Path, scratch: Path) -> None:
    programs = {"ours": "twolc", "earlier": quote(str(earlier))}
    ratios: dict[str, list[float]] = {}
    for lexicon in sorted(corpus.glob("*/lexicon.lexc")):
        for job, arguments in _jobs(lexicon.parent, scratch).items():
            times: dict[str, list[float]] = {release: [] for release in programs}
            for release, program in [*programs.items()] * _RUNS:
                setting = f"rm -rf cache; export XDG_CACHE_HOME=$PWD/cache ANALYSER={release}.fst"
                times[release].append(measure(f"{setting}; {program} {arguments}", scratch).seconds)
            ours, theirs = min(times["ours"]), min(times["earlier"])
            ratios.setdefault(job, []).append(ours / theirs)
            print(
                f"{lexicon.parent.name:14}{job:24}{ours:6.2f} s, earlier {theirs:6.2f} s",
                flush=True,
            )
    targets = Targets()
    for job, each in ratios.items():
        targets.at_most(f"{job}, most time against the earlier release", max(each), _MOST_SLOWDOWN)
    targets.finish()


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    with tempfile.TemporaryDirectory() as temporary:
        main(Path(sys.argv[1]).resolve(), Path(sys.argv[2]).absolute(), Path(temporary))
