"""Times look-up in the .hfstol files that HFST wrote, and holds twolc's own against them.

    python -m benchmarks.formats FILE.hfstol...

Beside each FILE.hfstol stands FILE.in, with a word on each line. The words are repeated to half
a million. twolc writes each transducer again, so its file and HFST's hold the same analyser.
"""

import shlex
import sys
import time
from itertools import cycle, islice
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.measure import Targets, measure
from twolc.formats import reading, writing

WORDS = 500_000
RUNS = 2
LARGEST_SIZE = 1.3
NOISE = 1.1
"""Two files in one program differ by less than the timing of one does from run to run."""


def compare(theirs: Path, scratch: Path, targets: Targets) -> None:
    words = theirs.with_suffix(".in").read_bytes().splitlines()
    (scratch / "words").write_bytes(b"\n".join([*islice(cycle(words), WORDS), b""]))
    analyser = reading.as_analyser(reading.read_compiled(theirs.read_bytes(), str(theirs)))
    start = time.perf_counter()
    size = (scratch / "ours.hfstol").write_bytes(
        b"".join(writing.analyser_bytes(analyser, "hfstol"))
    )
    print(f"{theirs}: written again in {time.perf_counter() - start:.2f} s")

    def seconds(command: str) -> float:
        usage = measure(f"{command} < words", scratch, RUNS)
        print(f"{usage}  {command}", flush=True)
        return usage.seconds

    their_file = shlex.quote(str(theirs.resolve()))
    peer = seconds(f"hfst-optimized-lookup {their_file}")
    twolc = seconds(f"twolc analyze -q -a {their_file}")
    peer_on_ours = seconds("hfst-optimized-lookup ours.hfstol")
    targets.at_most("twolc's time over HFST's, on HFST's file", twolc / peer, 1)
    targets.at_most("HFST's time on twolc's file over its own", peer_on_ours / peer, NOISE)
    targets.at_most("size of twolc's file over HFST's", size / theirs.stat().st_size, LARGEST_SIZE)


def main(paths: list[str]) -> None:
    if not paths:
        sys.exit(__doc__)
    targets = Targets()
    for path in paths:
        with TemporaryDirectory() as scratch:
            compare(Path(path), Path(scratch), targets)
    targets.finish()


if __name__ == "__main__":
    main(sys.argv[1:])
