"""Reads `twolc.toml`, which says how each transducer of a project is made, and names its tests."""

import os
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from twolc.diagnostics import Diagnostic, Report, Source, Span, did_you_mean, error, listed
from twolc.project import paths
from twolc.project.toml_places import Value, read_toml

FILE_NAME = "twolc.toml"
ANALYSER_NAMES = ("analyser", "analyzer")
GENERATOR_NAME = "generator"
KNOWN_FAILURES = "known-failures.txt"
"""Where the failures of tests are recorded, unless the project names another file."""

_PROJECT_KEYS = ("tests", "known-failures", "transducers")
_RECIPE_KEYS = (
    "lexicon",
    "drop-lines",
    "lexd-options",
    "from",
    "rules",
    "tag-rules",
    "output",
    "output-reads",
)
_SIDES = ("analyses", "forms")
_STAGE_KEYS = ("file", "resolve", "skip-flags")
_HOMES = {
    "at the top of the file, before the first [heading]": _PROJECT_KEYS,
    "under a heading such as [transducers.analyser]": _RECIPE_KEYS,
    'in a stage, as in rules = [{ file = "rules.twol", resolve = true }]': _STAGE_KEYS,
}

_TWO_LEVEL_SUFFIXES = (".twol", ".twolc", ".twoc")
_XEROX_SUFFIXES = (".regex", ".xfscript", ".xfst")
_COMPILED_SUFFIXES = (".att", ".gz", ".hfst", ".hfstol", ".fst")


class StageFile(NamedTuple):
    """A member of `rules` or `tag-rules`. `span` is where the file is named."""

    path: Path
    span: Span
    resolve: bool = False
    skip_flags: bool = False


class Output(NamedTuple):
    path: Path
    span: Span


class Recipe(NamedTuple):
    """How one transducer is made. It has a `lexicon` or an `expression`, never both."""

    name: str
    span: Span
    """Where the name is given."""
    lexicon: tuple[Path, ...]
    drop_lines: tuple[str, ...]
    lexd_options: tuple[str, ...]
    expression: Span | None
    """The value of `from`, without its quotation marks."""
    rules: tuple[StageFile, ...]
    tag_rules: tuple[StageFile, ...]
    outputs: tuple[Output, ...]
    output_reads: str = ""
    """Which of the two sides, if the project says so."""

    @property
    def output_reads_analyses(self) -> bool:
        if self.output_reads:
            return self.output_reads == "analyses"
        return self.name == GENERATOR_NAME


class Config(NamedTuple):
    """A project. Its paths lead from the folder that was current when it was read."""

    source: Source
    folder: Path
    tests: tuple[Path, ...]
    known_failures: Path
    """This file need not exist."""
    transducers: dict[str, Recipe]

    @property
    def analyser(self) -> Recipe:
        return self._first_of(ANALYSER_NAMES)

    @property
    def generator(self) -> Recipe:
        return self._first_of((GENERATOR_NAME, *ANALYSER_NAMES))

    def _first_of(self, names: Sequence[str]) -> Recipe:
        for name in names:
            if name in self.transducers:
                return self.transducers[name]
        if len(self.transducers) == 1:
            return next(iter(self.transducers.values()))
        message = f"no transducer is named {names[0]}"
        for recipe in self.transducers.values():
            if advice := did_you_mean(recipe.name, names):
                raise error("project", message, recipe.span, advice)
        advice = f"give that name to one of {listed(list(self.transducers))}"
        raise error("project", message, self.source.name, advice)


def doubtful_outputs(config: Config) -> list[Diagnostic]:
    """Warnings of transducers that are named like generators, but are written as analysers."""
    warnings = []
    for recipe in config.transducers.values():
        name = recipe.name
        seems_a_generator = GENERATOR_NAME in name.lower() or did_you_mean(name, [GENERATOR_NAME])
        is_settled = recipe.output_reads or recipe.output_reads_analyses
        if recipe.outputs and seems_a_generator and not is_settled:
            message = f"the output of {name} reads forms, as an analyser does"
            advice = (
                'add output-reads = "analyses" to make it a generator, or "forms" to keep it so'
            )
            warnings.append(Diagnostic("warning", "output-direction", message, recipe.span, advice))
    return warnings


def find_config(folder: Path) -> Path | None:
    """The `twolc.toml` in this folder, or else in the nearest one above it."""
    start = folder.resolve()
    for each in start, *start.parents:
        if paths.is_file(each / FILE_NAME):
            return paths.short(each / FILE_NAME)
    return None


def read_config(source: Source, folder: Path) -> Config:
    """The project that `source` describes, with its files in `folder`. Raises all its mistakes."""
    return _Reader(source, folder.resolve()).config()


class _Reader:
    """Notes each mistake and goes on, with an empty value in place of the faulty one."""

    def __init__(self, source: Source, folder: Path) -> None:
        self._source = source
        self._folder = folder
        self._report = Report()

    def config(self) -> Config:
        document = read_toml(self._source)
        table = self._table(document, _PROJECT_KEYS)
        tests = self._files(table.get("tests"))
        known_failures = paths.short(self._folder / KNOWN_FAILURES)
        if self._string(table.get("known-failures")):
            known_failures = self._to_write(table["known-failures"])
        recipes = self._recipes(table.get("transducers"))
        self._check_outputs(list(recipes.values()), tests)
        self._report.raise_errors()
        if not recipes:
            advice = 'write [transducers.analyser], and under it lexicon = ["words.lexc"]'
            raise error("project", "the project has no transducer", self._source.name, advice)
        tests = tuple(path for path in tests if path != known_failures)
        return Config(self._source, paths.short(self._folder), tests, known_failures, recipes)

    def _recipes(self, value: Value | None) -> dict[str, Recipe]:
        heading = "a table, under a heading such as [transducers.analyser]"
        if value is None or not self._is(value, dict, heading):
            return {}
        recipes = {
            name: self._recipe(name, each)
            for name, each in value.content.items()
            if self._is(each, dict, heading)
        }
        analysers = [recipe for recipe in recipes.values() if recipe.name in ANALYSER_NAMES]
        if len(analysers) > 1:
            message = "there is both an analyser and an analyzer"
            self._mistake(message, analysers[-1].span, "give one of them another name")
        return recipes

    def _recipe(self, name: str, value: Value) -> Recipe:
        table = self._table(value, _RECIPE_KEYS)
        recipe = Recipe(
            name=name,
            span=value.key,
            lexicon=self._files(table.get("lexicon")),
            drop_lines=tuple(each.content for each in self._strings(table.get("drop-lines"))),
            lexd_options=tuple(each.content for each in self._strings(table.get("lexd-options"))),
            expression=table["from"].string_span() if self._string(table.get("from")) else None,
            rules=self._stages(table.get("rules")),
            tag_rules=self._stages(table.get("tag-rules")),
            outputs=tuple(
                Output(self._to_write(each), each.span)
                for each in self._strings(table.get("output"))
            ),
            output_reads=self._side(table.get("output-reads")),
        )
        if "lexicon" in table and "from" in table:
            advice = "give the lexicon a transducer of its own, and name that in from"
            self._mistake(f"{name} has both lexicon and from", table["from"].key, advice)
        elif "lexicon" in table:
            self._check_lexicon(recipe, table)
        elif "from" in table:
            for key in "drop-lines", "lexd-options":
                if key in table:
                    advice = "move it to the transducer that has the lexicon"
                    self._mistake(f"{key} needs a lexicon to work on", table[key].key, advice)
        elif not _has_misspelt(value, "lexicon", "from"):
            advice = 'add lexicon = ["words.lexc"], or from = "NAME" to start from another one'
            self._mistake(f"{name} has neither lexicon nor from", value.key, advice)
        return recipe

    def _check_lexicon(self, recipe: Recipe, table: dict[str, Value]) -> None:
        if table["lexicon"].content == []:
            self._mistake("the lexicon has no files", table["lexicon"].span)
        if not recipe.lexicon:
            return
        for path in recipe.lexicon:
            if len(recipe.lexicon) > 1 and path.suffix in (".lexd", *_COMPILED_SUFFIXES):
                advice = "give it a transducer of its own, and join them with from = 'a | b'"
                message = f"{path} cannot be read as one with other files"
                self._mistake(message, table["lexicon"].key, advice)
        first = recipe.lexicon[0]
        if recipe.lexd_options and first.suffix != ".lexd":
            message = f"lexd-options needs a .lexd file, which {first} is not"
            self._mistake(message, table["lexd-options"].key)
        if recipe.drop_lines and first.suffix in _COMPILED_SUFFIXES:
            message = f"drop-lines cannot apply to {first}, which is compiled"
            self._mistake(message, table["drop-lines"].key)

    def _stages(self, value: Value | None) -> tuple[StageFile, ...]:
        return tuple(filter(None, map(self._stage, _members(value))))

    def _stage(self, value: Value) -> StageFile | None:
        table = {"file": value}
        if isinstance(value.content, dict):
            table = self._table(value, _STAGE_KEYS)
        resolve = self._truth(table.get("resolve"))
        skip_flags = self._truth(table.get("skip-flags"))
        if "file" not in table and not _has_misspelt(value, "file"):
            self._mistake("this stage names no file", value.span, 'add file = "NAME"')
        name = self._string(table.get("file"))
        if not name:
            return None
        path, span = paths.short(self._folder / name), table["file"].span
        if not paths.is_file(path) and paths.is_pattern(name):
            advice = "name each file, in the order in which they apply"
            self._mistake("a stage cannot be a pattern", span, advice)
        elif not paths.is_file(path):
            self._missing(table["file"])
        if resolve and path.suffix in (*_XEROX_SUFFIXES, *_COMPILED_SUFFIXES):
            message = f"resolve is for two-level rules, which {path.name} does not hold"
            self._mistake(message, table["resolve"].key)
        elif skip_flags and (resolve or path.suffix in _TWO_LEVEL_SUFFIXES):
            message = "skip-flags is not for two-level rules"
            self._mistake(message, table["skip-flags"].key, "leave it out")
        return StageFile(path, span, resolve, skip_flags)

    def _check_outputs(self, recipes: Sequence[Recipe], tests: Sequence[Path]) -> None:
        inputs = [self._folder / FILE_NAME, *tests]
        for recipe in recipes:
            inputs += recipe.lexicon
            inputs += [stage.path for stage in recipe.rules + recipe.tag_rules]
        written: dict[str, Span] = {}
        for path, span in (output for recipe in recipes for output in recipe.outputs):
            first = written.setdefault(os.path.realpath(path), span)
            if first != span:
                message, related = f"{path} is written twice", ((first, "it is also named here"),)
                self._report.add(Diagnostic("error", "project", message, span, related=related))
            elif paths.is_file(path) and any(_is_same_file(path, each) for each in inputs):
                self._mistake(f"{path} is an input, and would be lost", span, "name another file")

    def _to_write(self, value: Value) -> Path:
        name = value.content
        if name.endswith("/"):
            self._mistake(f"{name} names a folder", value.span, "add the name of a file")
        elif name.startswith("~/"):
            advice = "write a path from this file's folder, or from /"
            self._mistake("~ does not stand for your home folder here", value.span, advice)
        elif "\\" in name and os.sep != "\\":
            advice = "write /, which works on every system"
            self._mistake("\\ does not separate folders here", value.span, advice)
        return paths.short(self._folder / name)

    def _files(self, value: Value | None) -> tuple[Path, ...]:
        files = []
        for pattern in self._strings(value):
            found = paths.matching(self._folder, pattern.content)
            if not found:
                self._missing(pattern)
            files += found
        return paths.each_once(files)

    def _missing(self, value: Value) -> None:
        name = value.content
        advice = paths.nearest_name(self._folder, name)
        if paths.is_pattern(name):
            message = f"no file matches {name}"
        elif os.path.isdir(self._folder / name):  # noqa: PTH112
            message = f"{name} is a folder"
            advice = f"name its files, or write a pattern such as {Path(name, '*')}"
        else:
            message = f"there is no file {name}"
        self._report.error("file", message, value.span, advice)

    def _table(self, value: Value, keys: Sequence[str]) -> dict[str, Value]:
        table: dict[str, Value] = value.content
        for key, each in table.items():
            if key not in keys:
                self._mistake(f"there is no key {key} here", each.key, _advice(key, each, keys))
        return table

    def _strings(self, value: Value | None) -> list[Value]:
        return [member for member in _members(value) if self._string(member)]

    def _string(self, value: Value | None) -> str:
        if value is None or not self._is(value, str, "text in quotation marks"):
            return ""
        text: str = value.content
        if not text.strip():
            self._mistake(f"{value.key.text} has an empty string", value.span)
            return ""
        if "\0" in text:
            self._mistake(f"{value.key.text} has a null character", value.span)
            return ""
        return text

    def _side(self, value: Value | None) -> str:
        side = self._string(value)
        if value and side and side not in _SIDES:
            message = f'{value.key.text} takes "analyses" or "forms"'
            self._mistake(message, value.span, did_you_mean(side, _SIDES))
        return side

    def _truth(self, value: Value | None) -> bool:
        return value is not None and self._is(value, bool, "true or false") and value.content

    def _is(self, value: Value, kind: type, wanted: str) -> bool:
        if not isinstance(value.content, kind):
            message = f"{value.key.text} takes {wanted}, not {_described(value.content)}"
            self._mistake(message, value.span)
        return isinstance(value.content, kind)

    def _mistake(self, message: str, place: Span, advice: str = "") -> None:
        self._report.error("project", message, place, advice)


def _members(value: Value | None) -> list[Value]:
    """Where a list is expected, a single value is a list of one."""
    if value is None:
        return []
    return value.content if isinstance(value.content, list) else [value]


def _is_same_file(path: Path, other: Path) -> bool:
    return paths.is_file(other) and path.samefile(other)


def _has_misspelt(table: Value, *keys: str) -> bool:
    """Whether the lack of these keys has been told already, as a misspelling."""
    return any(did_you_mean(written, keys) for written in table.content)


def _advice(key: str, value: Value, keys: Sequence[str]) -> str:
    for home, its_keys in _HOMES.items():
        if key in its_keys:
            return f"it goes {home}"
    if nearest := did_you_mean(key, keys):
        return nearest
    if keys is _PROJECT_KEYS and isinstance(value.content, dict):
        return f"did you mean [transducers.{value.key.text}]?"
    return f"the keys here are {listed(keys)}"


def _described(content: object) -> str:
    kinds: dict[type, str] = {dict: "a table", list: "a list", str: "text"}
    if isinstance(content, bool):
        return str(content).lower()
    if isinstance(content, int | float):
        return "a number"
    return kinds.get(type(content), "a date or a time")
