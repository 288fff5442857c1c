"""Whole projects beside HFST: python -m benchmarks.projects FOLDER...

Each folder holds a twolc.toml. Timed are HFST's build of it, a first `twolc build`, and `twolc
test` after an edit to a rule and after one to an entry. A folder whose name begins with gt- is
built as GiellaLT's Makefiles do, which is HFST's fastest way for it: in foma's form, and with the
two-level rules applied in reverse.
"""

import re
import shlex
import shutil
import sys
import tempfile
from itertools import groupby
from pathlib import Path

from benchmarks.measure import Targets, Usage, measure
from twolc.project.config import Config, Recipe, StageFile, read_config
from twolc.project.inputs import is_lexd, stage_kind
from twolc.project.origins import alias_of, dependencies
from twolc.source import read_source

_NO_BREAK_SPACE = re.compile("(?<!%)\xa0")
"""hfst-twolc takes one for a letter."""
_RUNS = 3


class _HfstBuild:
    """Writes the shell script with which HFST builds a project, and the files that it reads."""

    def __init__(self, config: Config, work: Path, is_giellalt: bool) -> None:
        self._config = config
        self._work = work
        self._is_giellalt = is_giellalt
        self._format = "--format=foma" if is_giellalt else "--format=openfst-tropical"
        self._lines: list[str] = []
        self._compiled: dict[Path, str] = {}
        self._inputs = 0

    def script(self) -> str:
        for name, needs in dependencies(self._config).items():
            recipe = self._config.transducers[name]
            self._start(recipe, needs)
            self._stages(recipe.rules, on_tags=False)
            self._stages(recipe.tag_rules, on_tags=True)
            if self._is_giellalt:
                self._xfst('regex @"now";\ntwosided flag-diacritics')
            self._lines.append(f"cp now {name}.hfst")
            if recipe.outputs:
                turn = "cat" if recipe.output_reads_analyses else "hfst-invert"
                self._lines.append(f"{turn} now | hfst-fst2fst -w -o {name}.hfstol")
        return "\n".join(self._lines)

    def _start(self, recipe: Recipe, needs: list[str]) -> None:
        if alias := alias_of(recipe, self._config):
            self._lines.append(f"cp {alias}.hfst now")
        elif recipe.expression:
            definitions = "".join(f'define {name} @"{name}.hfst";\n' for name in needs)
            self._xfst(f"{definitions}regex {recipe.expression.text};")
        else:
            sources = [read_source(path) for path in recipe.lexicon]
            lines = "\n".join(source.text for source in sources).split("\n")
            kept = [line for line in lines if not any(mark in line for mark in recipe.drop_lines)]
            file = self._input("\n".join(kept) + "\n")
            if is_lexd(sources[0]):
                self._lines.append(
                    f"lexd {shlex.join(recipe.lexd_options)} {file} | hfst-txt2fst -o now"
                )
            else:
                self._lines.append(f"hfst-lexc -q {self._format} {file} -o now")

    def _stages(self, stages: tuple[StageFile, ...], on_tags: bool) -> None:
        def kind(stage: StageFile) -> tuple[bool, bool]:
            return stage_kind(read_source(stage.path)) == "two-level", stage.skip_flags

        for (is_two_level, skip_flags), run in groupby(stages, kind):
            files = [self._stage(stage) for stage in run]
            if is_two_level:
                for file in files:
                    self._intersect(file, on_tags)
                continue
            operands = [f'@"{file}"' for file in ("now", *files)]
            if on_tags:
                operands.reverse()
            setting = "set flag-is-epsilon ON\n" if skip_flags else ""
            self._xfst(f"{setting}regex {' .o. '.join(operands)};")

    def _stage(self, stage: StageFile) -> str:
        if stage.path not in self._compiled:
            name = self._compiled[stage.path] = f"stage{len(self._compiled)}"
            source = read_source(stage.path)
            text, kind = source.text, stage_kind(source)
            if kind == "two-level":
                text = _NO_BREAK_SPACE.sub(" ", text)
                command = f"hfst-twolc -q {'-R' if stage.resolve else ''} -o {name}"
            elif kind == "script":
                text, command = f"{text}\nsave stack {name}\nquit\n", "hfst-xfst -p -q"
            else:
                command = f"hfst-regexp2fst -S --xerox-composition=ON -o {name}"
            self._lines.append(f"{command} {self._format} < {self._input(text)}")
        return self._compiled[stage.path]

    def _intersect(self, rules: str, on_tags: bool) -> None:
        turn = "hfst-invert" if on_tags else "cat"
        back = "hfst-reverse | hfst-minimize" if self._is_giellalt else "cat"
        steps = f"{turn} | {back} | hfst-compose-intersect -2 rules | {back} | {turn}"
        self._lines.append(f"cat {rules} | {back} > rules")
        self._lines.append(f"cat now | {steps} | hfst-minimize > next; mv next now")

    def _xfst(self, script: str) -> None:
        file = self._input(f"{script}\nsave stack next\nquit\n")
        self._lines.append(f"hfst-xfst -p -q {self._format} < {file}; mv next now")

    def _input(self, text: str) -> str:
        self._inputs += 1
        (self._work / f"input{self._inputs}").write_text(text, encoding="utf-8")
        return f"input{self._inputs}"


def _test_after_edit(copy: Path, edited: Path) -> float:
    """A comment is enough of an edit, since the cache goes by a file's contents."""
    times = []
    for _ in range(_RUNS):
        with edited.open("a", encoding="utf-8") as file:
            file.write("\n# edited\n" if edited.suffix == ".lexd" else "\n! edited\n")
        script = "XDG_CACHE_HOME=$PWD/cache twolc test -q || test $? = 1"
        times.append(measure(script, copy).seconds)
    return min(times)


def _measured(folder: Path, scratch: Path) -> tuple[Usage, Usage, float | None]:
    """HFST's build, ours, and the slower of the two edits if the project has tests."""
    copy, work = scratch / "project", scratch / "hfst"
    shutil.copytree(folder, copy, copy_function=shutil.copyfile)
    measure("chmod -R u+w .", copy)
    work.mkdir()
    config = read_config(read_source(copy / "twolc.toml"), copy)
    theirs = measure(_HfstBuild(config, work, folder.name.startswith("gt-")).script(), work)
    ours = measure("rm -rf cache; XDG_CACHE_HOME=$PWD/cache twolc build -q", copy, runs=_RUNS)
    if not config.tests:
        return theirs, ours, None
    recipe = next(recipe for recipe in config.transducers.values() if recipe.lexicon)
    edits = recipe.rules[0].path, recipe.lexicon[-1]
    return theirs, ours, max(_test_after_edit(copy, path) for path in edits)


def main(folders: list[Path]) -> None:
    targets = Targets()
    their_total = our_total = their_total_with_tests = testing_total = 0.0
    for folder in folders:
        with tempfile.TemporaryDirectory() as scratch:
            theirs, ours, testing = _measured(folder, Path(scratch))
        tested = f"  test after an edit {testing:.2f} s" if testing else ""
        print(f"{folder.name:10} hfst{theirs}  twolc{ours}{tested}")
        if not any(folder.rglob("*.lexd")):  # there, lexd itself takes the time of both
            targets.at_least("  times HFST", theirs.seconds / ours.seconds, 3)
        targets.at_most("  megabytes", ours.megabytes, 1000)
        their_total += theirs.seconds
        our_total += ours.seconds
        if testing:
            their_total_with_tests += theirs.seconds
            testing_total += testing
    targets.at_least("first builds, times HFST", their_total / our_total, 15)
    if testing_total:
        targets.at_least(
            "tests after an edit, times HFST", their_total_with_tests / testing_total, 20
        )
    targets.finish()


if __name__ == "__main__":
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    main([Path(name).resolve() for name in sys.argv[1:]])
