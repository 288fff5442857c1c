"""Measures what it costs that the wheel's kernel keeps to Python's limited API.

    python -m benchmarks.limited_api [--instructions] [--treebank FILE] WHEEL FOLDER...

WHEEL is from `make wheel`, and is compared with the kernel that `make setup` built. Each FOLDER is
one of the corpus of benchmarks.analysers, with rules.twol, lexicon.lexc and words.txt.
The words of a Finnish treebank are given to `guess`.
With --instructions, Valgrind counts instructions, which other work on the machine does not change.
"""

import os
import re
from argparse import ArgumentParser, RawDescriptionHelpFormatter
from pathlib import Path
from shlex import quote
from shutil import copyfile
from tempfile import TemporaryDirectory
from zipfile import ZipFile

from benchmarks.compiling import copy_rules
from benchmarks.finnish import tokens
from benchmarks.guess import MODEL
from benchmarks.measure import Targets, measure

MOST_PERCENT = 10
RUNS = 5
JOBS = {
    "compiling": "twolc compile {flags} ours.twol -o rules.hfst",
    "building": "twolc build {flags} -r ours.twol -l lexicon.lexc -o built.fst",
    "look-up": "twolc analyze -a built.fst < words.txt",
}
COUNT = "valgrind --tool=cachegrind --cache-sim=no --cachegrind-out-file=counts.%p"


def seconds(settings: str, job: str, scratch: Path) -> float:
    return measure(f"{settings} {job}", scratch, RUNS).seconds


def instructions(settings: str, job: str, scratch: Path) -> float:
    """On one core, since a forked worker would count its parent's instructions again."""
    core = min(os.sched_getaffinity(0))
    measure(f"PYTHONHASHSEED=0 {settings} taskset -c {core} {COUNT} {job}", scratch)
    (counts,) = scratch.glob("counts.*")
    (total,) = re.findall(rb"^summary: (\d+)", counts.read_bytes(), re.MULTILINE)
    counts.unlink()
    return int(total)


def main() -> None:
    parser = ArgumentParser(description=__doc__, formatter_class=RawDescriptionHelpFormatter)
    parser.add_argument("--instructions", action="store_true")
    parser.add_argument("--treebank")
    parser.add_argument("wheel", type=Path)
    parser.add_argument("folders", type=Path, nargs="+")
    arguments = parser.parse_args()
    cost = instructions if arguments.instructions else seconds
    targets = Targets()
    with TemporaryDirectory() as name:
        scratch = Path(name)
        with ZipFile(arguments.wheel) as wheel:
            wheel.extractall(scratch / "wheel")
        measure("python -m compileall -q wheel", scratch)
        full_api = "XDG_CACHE_HOME=$(mktemp -d -p $PWD)"  # Each run starts with an empty cache.
        limited_api = f"{full_api} PYTHONPATH={quote(str(scratch / 'wheel'))}"

        def compare(title: str, job: str) -> None:
            ratio = cost(limited_api, job, scratch) / cost(full_api, job, scratch)
            targets.at_most(f"{title}, per cent more", 100 * (ratio - 1), MOST_PERCENT)

        for folder in arguments.folders:
            flags = copy_rules(folder, scratch)
            for file in ("lexicon.lexc", "words.txt"):
                copyfile(folder / file, scratch / file)
            for title, template in JOBS.items():
                compare(f"{folder.name}, {title}", template.format(flags=flags))
        if arguments.treebank:
            words = "".join(f"{token.form}\n" for token in tokens(arguments.treebank))
            (scratch / "finnish").write_text(words, encoding="utf-8")
            compare("guessing", f"twolc guess -m {quote(str(MODEL))} < finnish")
    targets.finish()


if __name__ == "__main__":
    main()
