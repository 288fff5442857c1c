"""Xerox expressions and scripts beside HFST and foma: python -m benchmarks.expressions FOLDER.

Every expression and script under FOLDER is compiled by twolc and by HFST, and the two must give
the same results. Each script is also timed beside foma.
"""

import random
import sys
import tempfile
from pathlib import Path
from shlex import quote

from benchmarks.measure import Targets, measure
from twolc.project.loading import Loader
from twolc.transducers import calculus
from twolc.transducers.cascade import Cascade
from twolc.transducers.symbols import NULL, WILDCARDS
from twolc.transducers.transducer import Transducer
from twolc.transducers.whole import whole

_SUFFIXES = (".regex", ".spellrelax", ".xfscript")
_SAMPLES = 300
_LONGEST_SAMPLE = 12
_SLOW_SECONDS = 0.5
"""A script that foma compiles sooner than this times little but the start of a process."""


def _transducer(path: Path) -> Transducer:
    link = Loader(lambda _warnings: None).link(path)
    assert isinstance(link, Cascade)
    return link.transducer


def _is_empty(transducer: Transducer) -> bool:
    return whole(transducer).graph.arcs_of(0) == (False, [])


def _same_paths(first: Transducer, second: Transducer) -> bool:
    missing, extra = calculus.difference(first, second), calculus.difference(second, first)
    return _is_empty(missing) and _is_empty(extra)


def _random_upper(transducer: Transducer, rng: random.Random) -> list[str]:
    state, symbols = 0, []
    for _ in range(rng.randint(1, _LONGEST_SAMPLE)):
        _, arcs = transducer.graph.arcs_of(state)
        if arcs:
            label, state = rng.choice(arcs)
            symbols.append(transducer.labels[label].upper)
    return ["unknown" if symbol in WILDCARDS else symbol for symbol in symbols if symbol != NULL]


def _compared(ours: Transducer, theirs: Transducer) -> str:
    """Machines that pair their symbols alike are compared exactly, and others on random paths."""
    if _same_paths(ours, theirs):
        return "exactly"
    rng = random.Random(0)
    for _ in range(_SAMPLES):
        word = calculus.string(_random_upper(rng.choice([ours, theirs]), rng))
        results = [calculus.lower_side(calculus.composition(word, each)) for each in (ours, theirs)]
        if not _same_paths(*map(whole, results)):
            print("  on", " ".join(label.upper for label in word.labels[1:]))
            return "different"
    return "on samples"


def main(folder: Path, scratch: Path) -> None:
    targets = Targets()
    verdicts = {"exactly": 0, "on samples": 0, "different": 0}
    distinct = {path.read_bytes(): path for path in folder.rglob("*") if path.suffix in _SUFFIXES}
    for path in sorted(distinct.values()):
        name = quote(str(path))
        if path.suffix == ".xfscript":
            script = f"(cat {name}; echo; echo save stack theirs.hfst) | hfst-xfst -p -q -f foma"
            ours = measure(f"twolc compile {name} -o ours.hfst", scratch, runs=3)
            foma = measure(f"foma -q -e 'source '{name} -e 'save stack x.bin' -s", scratch, runs=3)
            print(f"{path.relative_to(folder)}\n  twolc{ours}\n  foma {foma}")
            if foma.seconds > _SLOW_SECONDS:
                targets.at_most("time against foma", ours.seconds / foma.seconds, 2)
        else:
            script = f"hfst-regexp2fst -S --xerox-composition=ON {name} -o theirs.hfst"
        measure(script, scratch)
        verdict = _compared(_transducer(path), _transducer(scratch / "theirs.hfst"))
        verdicts[verdict] += 1
        if verdict != "exactly":
            print(f"{path.relative_to(folder)}: {verdict}", flush=True)
    print(f"the same as HFST's: {verdicts['exactly']} exactly, {verdicts['on samples']} on samples")
    targets.at_most("files that differ", verdicts["different"], 0)
    targets.finish()


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    with tempfile.TemporaryDirectory() as temporary:
        main(Path(sys.argv[1]).resolve(), Path(temporary))
