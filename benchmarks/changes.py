"""Breaks projects by one edit, and holds `twolc diff --since` to look-up before and after.

    python -m benchmarks.changes PROJECT... [--edits N] [--seed N] [--kind KIND]

A PROJECT is a folder with a twolc.toml. Its words are those of its words.txt and its tests, and an
edit counts if it changes the results of one. The look-up that judges is lazy and has a cache of its
own, so it shares no built transducer with the command. For each edit:

1. The command lists exactly the words whose analyses differ, with those analyses.
2. Its automata, which have seen no word, hold exactly what each word and each analysis lost and
   gained, and it lists the lemma of every such analysis. Where it owns to a lower bound, they
   hold nothing false.
3. Every example that it gives is borne out.

Its time, with nothing in the cache, is held against a first `twolc build`.
"""

import argparse
import json
import os
import resource
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from contextlib import chdir
from pathlib import Path
from random import Random
from typing import Any, NamedTuple

from benchmarks.edits import KINDS, Edit, Editor
from benchmarks.measure import Targets
from twolc.cache import Cache
from twolc.diagnostics import TwolcError
from twolc.inspection.changes.relations import Difference, compare
from twolc.inspection.testing.form_tests import Direction, FormTest
from twolc.inspection.testing.reading import form_tests_in
from twolc.project.chains import Chains
from twolc.project.config import read_config
from twolc.project.loading import Loader
from twolc.runtime.analyser import Analyser, Cut
from twolc.source import read_source
from twolc.transducers.transducer import Transducer

_TRIES = 8
"""Edits to try for each breakage wanted: most edits change none of the words."""
_EXAMPLES_CHECKED = 200
_MOST_BUILDS = 5
"""Two of them go on building the two sides."""

_Results = dict[str, set[str]]
_Changes = dict[str, tuple[set[str], set[str]]]
"""What each word or analysis lost, and what it gained."""


class State(NamedTuple):
    """A project at one time, with the results of its words and of its analyses."""

    analyser: Analyser
    generator: Analyser
    analyses: _Results
    forms: _Results


class Outcome(NamedTuple):
    faults: list[str]
    words_changed: int
    is_complete: bool
    seconds: float


class Trial:
    """A copy of a project in a repository of its own. It must be the current folder."""

    def __init__(self, scratch: Path) -> None:
        self._scratch = scratch
        identity = "-c", "user.name=benchmark", "-c", "user.email=benchmark@example.org"
        for arguments in ["init", "-q"], ["add", "."], [*identity, "commit", "-qm", "Start"]:
            subprocess.run(["git", *arguments], check=True)
        config = self._chains("lazy").config
        self.editor = Editor(config)
        cases = [case for path in config.tests for case in form_tests_in(read_source(path))]
        tests = [case for case in cases if isinstance(case, FormTest)]
        words = {test.given for test in tests if test.direction is Direction.ANALYSIS}
        if Path("words.txt").exists():
            words.update(read_source("words.txt").text.split())
        self._words = sorted(words - {""})
        self._word_list = scratch / "words"
        self._word_list.write_text("\n".join(self._words), "utf-8")
        self._analyses = {test.given for test in tests if test.direction is Direction.GENERATION}
        self._before = self._state()
        self._known = sorted(set().union(*self._before.analyses.values()))
        self._built = self._built_transducers()
        self.build_seconds = self._run("build")[1]

    def breakages(self, kind: str, chance: Random, wanted: int) -> Iterator[tuple[Edit, Outcome]]:
        for _ in range(wanted * _TRIES):
            edit = self.editor.edit(kind, chance, self._known)
            original = edit.path.read_bytes()
            edit.path.write_text(edit.edited_text, "utf-8")
            try:
                outcome = self._judged()
            finally:
                edit.path.write_bytes(original)
            if outcome:
                yield edit, outcome
                if not (wanted := wanted - 1):
                    return

    def _judged(self) -> Outcome | None:
        try:
            before, after = self._before, self._state()
        except TwolcError:
            return None
        of_words = _changes(before.analyses, after.analyses)
        of_analyses = _changes(before.forms, after.forms)
        if not of_words and not of_analyses:
            return None
        arguments = "--since", "HEAD", "--json", "--words", str(self._word_list)
        done, seconds = self._run("diff", *arguments)
        if done.returncode != 1:
            return Outcome([f"status {done.returncode}: {done.stderr}"], 0, False, seconds)
        answer = json.loads(done.stdout)
        listed = {
            each["word"]: (set(each["lost"]), set(each["gained"]))
            for each in answer["words"]["changes"]
        }
        faults = _disagreements("listed", listed, of_words)
        by_name = {name: each for each in answer["transducers"] for name in each["names"]}
        analyser, generator = map(compare, self._built, self._built_transducers())
        faults += _not_held(analyser, Analyser.analyze, before.analyses, after.analyses)
        faults += _not_held(generator, Analyser.generate, before.forms, after.forms)
        affected = {each for lost, gained in of_words.values() for each in lost | gained}
        faults += _without_lemma(by_name["analyser"], affected)
        faults += _without_lemma(by_name["generator"], set(of_analyses))
        faults += _false_examples(by_name["analyser"], before.analyser, after.analyser)
        faults += _false_examples(by_name["generator"], before.generator, after.generator)
        is_complete = all(part["complete"] for each in by_name.values() for part in _parts(each))
        return Outcome(faults, len(of_words), is_complete, seconds)

    def _chains(self, cache: str) -> Chains:
        config = read_config(read_source("twolc.toml"), Path())
        return Chains(config, Loader(lambda _warnings: None), Cache(self._scratch / cache))

    def _state(self) -> State:
        chains = self._chains("lazy")
        analyser, generator = chains.analyser(), chains.generator()
        analyses = _whole_results(analyser.analyze, self._words)
        forms = _whole_results(generator.generate, sorted(self._analyses))
        return State(analyser, generator, analyses, forms)

    def _built_transducers(self) -> list[Transducer]:
        chains = self._chains("built")
        return [chains.built(chains.config.analyser), chains.built(chains.config.generator)]

    def _run(self, *arguments: str) -> tuple["subprocess.CompletedProcess[str]", float]:
        """With an empty cache. The time is that of the processor, over all processes."""
        with tempfile.TemporaryDirectory() as cache:
            start = resource.getrusage(resource.RUSAGE_CHILDREN).ru_utime
            done = subprocess.run(
                [sys.executable, "-m", "twolc", *arguments, "-q"],
                env=os.environ | {"XDG_CACHE_HOME": cache},
                capture_output=True,
                encoding="utf-8",
            )
            return done, resource.getrusage(resource.RUSAGE_CHILDREN).ru_utime - start


def _whole_results(look_up: Callable[[str], list[str]], given: list[str]) -> _Results:
    found = {each: look_up(each) for each in given}
    return {each: set(results) for each, results in found.items() if not isinstance(results, Cut)}


def _changes(before: _Results, after: _Results) -> _Changes:
    return {
        each: (before[each] - after[each], after[each] - before[each])
        for each in before.keys() & after.keys()
        if before[each] != after[each]
    }


def _not_held(
    difference: Difference | None,
    look_up: Callable[[Analyser, str], list[str]],
    before: _Results,
    after: _Results,
) -> list[str]:
    """Where the automata of what was lost and gained are at odds with look-up."""
    parts = [difference.simple, difference.compound] if difference else []
    losses = [Analyser(part.lost.pairs) for part in parts]
    gains = [Analyser(part.gained.pairs) for part in parts]
    is_complete = all(part.is_complete for part in parts)
    faults = []
    for each in sorted(before.keys() & after.keys()):
        sides = (losses, before[each] - after[each]), (gains, after[each] - before[each])
        for machines, expected in sides:
            held = {result for machine in machines for result in look_up(machine, each)}
            if held - expected or (is_complete and held != expected):
                faults.append(f"{each} has {held} in the automata, but {expected} by look-up")
    return faults


def _disagreements(where: str, found: _Changes, expected: _Changes) -> list[str]:
    return [
        f"{each} is {found.get(each)} {where}, but {expected.get(each)} by look-up"
        for each in sorted(found.keys() | expected.keys())
        if found.get(each) != expected.get(each)
    ]


def _parts(transducer: dict[str, Any]) -> list[dict[str, Any]]:
    return [part for part in (transducer["simple"], transducer["compound"]) if part]


def _without_lemma(transducer: dict[str, Any], analyses: set[str]) -> list[str]:
    """An answer that owns to leaving lemmas out is not held to them."""
    parts = _parts(transducer)
    if any(any(part["unlisted"].values()) or not part["complete"] for part in parts):
        return []
    lemmas = {each["lemma"] for part in parts for each in part["lemmas"]}
    return [
        f"no lemma is listed for {analysis}"
        for analysis in sorted(analyses)
        if not any(lemma in analysis for lemma in lemmas)
    ]


def _false_examples(transducer: dict[str, Any], before: Analyser, after: Analyser) -> list[str]:
    examples = [
        example
        for part in _parts(transducer)
        for lemma in part["lemmas"]
        for example in lemma["examples"]
        if not example["cut"]
    ]
    chosen = Random(0).sample(examples, min(len(examples), _EXAMPLES_CHECKED))
    given = [example["analysis"] for example in chosen]
    old, new = _whole_results(before.generate, given), _whole_results(after.generate, given)
    claimed = {
        example["analysis"]: (set(example["lost"]), set(example["gained"]))
        for example in chosen
        if example["analysis"] in old and example["analysis"] in new
    }
    return _disagreements("in an example", claimed, _changes(old, new))


def _outcomes(project: Path, options: argparse.Namespace) -> Iterator[tuple[Outcome, float]]:
    """Each with its time as a number of builds."""
    with tempfile.TemporaryDirectory() as scratch:
        copy = Path(scratch, "project")
        shutil.copytree(project, copy, copy_function=shutil.copyfile)
        for folder in copy, *filter(Path.is_dir, copy.rglob("*")):
            folder.chmod(0o700)
        with chdir(copy):
            trial = Trial(Path(scratch))
            for kind in trial.editor.kinds:
                if options.kind and kind not in options.kind:
                    continue
                chance = Random(f"{options.seed} {project.name} {kind}")
                for edit, outcome in trial.breakages(kind, chance, options.edits):
                    builds = outcome.seconds / trial.build_seconds
                    bound = "" if outcome.is_complete else ", counts are lower bounds"
                    print(f"{project.name} {edit}", flush=True)
                    print(f"    {outcome.words_changed} words, {builds:.1f} builds{bound}")
                    for fault in outcome.faults[:5]:
                        print(f"    WRONG: {fault}")
                    yield outcome, builds


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("projects", nargs="+", type=Path)
    parser.add_argument("--edits", type=int, default=3, help="breakages of each kind")
    parser.add_argument("--seed", default="1")
    parser.add_argument("--kind", action="append", choices=KINDS)
    options = parser.parse_args()
    found = [each for project in options.projects for each in _outcomes(project.resolve(), options)]
    exact = sum(not outcome.faults for outcome, _builds in found)
    targets = Targets()
    targets.at_least(f"per cent of {len(found)} exact", 100 * exact / max(len(found), 1), 100)
    slowest = max((builds for _outcome, builds in found), default=0)
    targets.at_most("the slowest, in builds", slowest, _MOST_BUILDS)
    targets.finish()


if __name__ == "__main__":
    main()
