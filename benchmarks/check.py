"""The cost of `twolc check` and `twolc diff`, beside that of compiling and building.

    python -m benchmarks.check [FOLDER...] [--stems N...]

Without a lexicon, `check` takes at most twice the time of `compile`. With one, `check` and `diff`
take at most three times that of `build`. Each side of the diff has two other rules made optional.
`check` on a whole project, with its tests, takes at most three times its `build`, with no cache.

A FOLDER has a rules.twol and perhaps a lexicon.lexc, or a twolc.toml, or is a folder of such
folders. Each N is the size of a lexicon that `benchmarks.gapped` makes up. With no arguments, the
project's own grammars are measured. With no --stems, two sizes are, unless each FOLDER is a single
grammar.
"""

import argparse
import re
import shlex
import shutil
import tempfile
import tomllib
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from benchmarks import gapped
from benchmarks.measure import Targets, measure

_RUNS = 3
_EDITS = 4
_STEMS = (40_000, 400_000)
"""About as many as a lexicon in real use has, and ten times that."""

_ARROW = re.compile(r'(?m)^(?:"[^"\n]*"|%.|[^!"%\n])*?(<=>)')
"""The first `<=>` of a line, outside comments and names."""


class Morphology(NamedTuple):
    name: str
    rules: Path
    lexicons: list[Path]


def morphologies(folder: Path) -> Iterator[Morphology]:
    if (folder / "rules.twol").exists():
        yield Morphology(folder.name, folder / "rules.twol", list(folder.glob("lexicon.lexc")))
    elif (folder / "twolc.toml").exists():
        yield from _of_project(folder)
    else:
        for each in sorted(filter(Path.is_dir, folder.iterdir())):
            yield from morphologies(each)


def _of_project(folder: Path) -> Iterator[Morphology]:
    """Each file of two-level rules that is the first to follow some lexc files."""
    seen = set()
    for recipe in tomllib.loads((folder / "twolc.toml").read_text("utf-8"))["transducers"].values():
        lexicons = [
            path for each in recipe.get("lexicon", ()) for path in sorted(folder.glob(each))
        ]
        first = next(iter(recipe.get("rules", ())), "")
        rules = first if isinstance(first, str) else first["file"]
        is_lexc = lexicons and all(path.suffix == ".lexc" for path in lexicons)
        if is_lexc and rules.endswith((".twol", ".twolc")) and rules not in seen:
            seen.add(rules)
            yield Morphology(f"{folder.name}/{rules}", folder / rules, lexicons)


def edited(rules: str, side: int) -> str:
    """With `=>` for some `<=>`. The edits are evenly spread, and sides 0 and 1 take turns."""
    arrows = [match.start(1) for match in _ARROW.finditer(rules)]
    turns = range(1 + side, _EDITS + 1, 2) if arrows else ()
    chosen = {arrows[len(arrows) * turn // (_EDITS + 1)] for turn in turns}
    return "".join(" " if at in chosen else character for at, character in enumerate(rules))


def _seconds(*arguments: object, may_differ: bool = False) -> float:
    script = shlex.join(["twolc", *map(str, arguments)])
    return measure(f"{script} || test $? = 1" if may_differ else script, runs=_RUNS).seconds


def _measure(morphology: Morphology, targets: Targets, scratch: Path) -> None:
    name, rules, lexicons = morphology
    compiling = _seconds("compile", rules)
    checking = _seconds("check", rules)
    targets.at_most(f"{name}, check / compile ({compiling:.2f} s)", checking / compiling, 2)
    if not lexicons:
        return
    options = [part for path in lexicons for part in ("-l", path)]
    sides = [scratch / "a.twol", scratch / "b.twol"]
    for side, path in enumerate(sides):
        path.write_text(edited(rules.read_text("utf-8"), side), "utf-8")
    building = _seconds("build", "-r", rules, *options, "-o", scratch / "analyser.fst")
    for command, seconds in [
        ("check", _seconds("check", rules, *options)),
        ("diff", _seconds("diff", *sides, *options, may_differ=True)),
    ]:
        targets.at_most(f"{name}, {command} -l / build ({building:.2f} s)", seconds / building, 3)


def _measure_project(folder: Path, targets: Targets, scratch: Path) -> None:
    """In a copy, since a build writes into the project."""
    with tempfile.TemporaryDirectory(dir=scratch) as name:
        copy, cache = Path(name) / "project", shlex.quote(str(Path(name) / "cache"))
        shutil.copytree(folder, copy, copy_function=shutil.copyfile)
        for each in copy, *filter(Path.is_dir, copy.rglob("*")):
            each.chmod(0o700)
        building, checking = (
            measure(f"rm -rf {cache}; XDG_CACHE_HOME={cache} twolc {command}", copy, _RUNS).seconds
            for command in ("build", "check")
        )
    targets.at_most(f"{folder.name}, check / build ({building:.2f} s)", checking / building, 3)


def main() -> None:
    parser = argparse.ArgumentParser(usage=__doc__)
    parser.add_argument("folders", nargs="*", type=Path)
    parser.add_argument("--stems", nargs="*", type=int)
    arguments = parser.parse_args()
    folders, sizes = arguments.folders, arguments.stems
    if not folders and sizes is None:
        folders = [Path(__file__).parent.parent / "grammars"]
    if sizes is None:
        are_single = all(
            any(each.glob("rules.twol")) or any(each.glob("twolc.toml")) for each in folders
        )
        sizes = () if are_single else _STEMS
    targets = Targets()
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        for stems in sizes:
            folders.append(scratch / f"gapped-{stems}")
            gapped.write(folders[-1], stems)
        for folder in folders:
            for morphology in morphologies(folder):
                _measure(morphology, targets, scratch)
            for config in sorted(folder.rglob("twolc.toml")):
                _measure_project(config.parent, targets, scratch)
    targets.finish()


if __name__ == "__main__":
    main()
