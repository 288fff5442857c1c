"""Times reading lexc files and growing their letter trees, beside hfst-lexc and another twolc.

python -m benchmarks.lexicons [--other PATH/TO/twolc] LEXC...
"""

import argparse
import shlex
import tempfile

from benchmarks.measure import Targets, measure

RUNS = 5
MOST_SLOWDOWN = 1.05


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="+", help="the files of one lexicon, in order")
    parser.add_argument("--other", help="the twolc of another release")
    arguments = parser.parse_args()
    options = shlex.join(word for path in arguments.files for word in ("-l", path))
    look_up = f"analyze -q {options} word"

    with tempfile.TemporaryDirectory() as cache:
        script = f"XDG_CACHE_HOME={shlex.quote(cache)} twolc {look_up}"
        first = measure(script)
        later = measure(script, runs=RUNS)
    peer = measure(f"hfst-lexc -q {shlex.join(arguments.files)}")
    print(f"twolc, empty cache {first}\ntwolc, later runs  {later}\nhfst-lexc          {peer}")

    targets = Targets()
    if arguments.other:
        other = measure(f"{shlex.quote(arguments.other)} {look_up}", runs=RUNS)
        print(f"the other twolc    {other}")
        targets.at_most(
            "time against the other twolc", later.seconds / other.seconds, MOST_SLOWDOWN
        )
    targets.finish()


if __name__ == "__main__":
    main()
