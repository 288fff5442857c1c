"""Times `make run` on a fresh clone, beside the same for an earlier revision.

    python -m benchmarks.first_run EARLIER_REVISION

Both install from pip's cache or index, so run it twice if that is slow to answer the first time.
"""

from argparse import ArgumentParser, RawDescriptionHelpFormatter
from pathlib import Path
from shlex import quote
from tempfile import TemporaryDirectory

from benchmarks.measure import Targets, measure

ROOT = Path(__file__).parent.parent


def first_run_seconds(revision: str) -> float:
    with TemporaryDirectory() as name:
        clone = Path(name)
        measure(f"git clone -q {quote(str(ROOT))} . && git checkout -q {quote(revision)}", clone)
        usage = measure("CCACHE_DISABLE=1 make run", clone)
    print(f"{revision:12}{usage}", flush=True)
    return usage.seconds


def main() -> None:
    parser = ArgumentParser(description=__doc__, formatter_class=RawDescriptionHelpFormatter)
    parser.add_argument("earlier_revision")
    earlier = first_run_seconds(parser.parse_args().earlier_revision)
    targets = Targets()
    targets.at_most("share of the earlier time", first_run_seconds("HEAD") / earlier, 0.5)
    targets.finish()


if __name__ == "__main__":
    main()
