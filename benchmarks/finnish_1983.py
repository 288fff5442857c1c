"""The Finnish description of 1983: compiling, analysing with no build step, and the diff.

python -m benchmarks.finnish_1983
"""

from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.measure import Targets, measure

ROOT = Path(__file__).parent.parent
GRAMMAR = ROOT / "grammars" / "finnish-1983"
PARADIGMS = ROOT / "tests" / "data" / "finnish-1983" / "paradigms.tsv"
RUNS = 3


def word_lists() -> list[set[str]]:
    """The forms of the paradigms, and their compounds without comparatives, which (5) rejects."""
    rows = [row.split("\t") for row in PARADIGMS.read_text(encoding="utf-8").splitlines()[1:]]
    plain = [form for string, form, _ in rows if "@" not in string]
    compounds = {first + form for first in ("kala", "koiran", "hevos") for form in plain}
    return [{form for _, form, _ in rows}, compounds]


def main() -> None:
    targets = Targets()
    rules, lexicon = "grammar/rules.twol", "-l grammar/lexicon.lex"
    with TemporaryDirectory() as temporary:
        folder = Path(temporary)
        (folder / "grammar").symlink_to(GRAMMAR)
        usage = measure(f"twolc compile {rules} -o rules.tables", folder, RUNS)
        targets.at_most("compiling the rules, seconds", usage.seconds, 1)
        targets.at_most("compiling the rules, megabytes", usage.megabytes, 100)
        for words in word_lists():
            (folder / "words").write_text("\n".join(sorted(words)) + "\n", encoding="utf-8")
            usage = measure(f"twolc analyze -r {rules} {lexicon} < words > found", folder, RUNS)
            measure("! grep --fixed-strings '+?' found >&2", folder)
            name = f"analysing {len(words):,} distinct words, words a second"
            targets.at_least(name, len(words) / usage.seconds, 5_000)
        usage = measure(f"twolc diff {rules} grammar/appendix-a.tables {lexicon}", folder, RUNS)
        targets.at_most("diff over the whole lexicon, seconds", usage.seconds, 5)
    targets.finish()


if __name__ == "__main__":
    main()
