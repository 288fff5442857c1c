"""Loads the files of one run, for the command line, the public classes and the editor alike."""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from twolc import limits
from twolc.diagnostics import Diagnostic, Source, Span, error
from twolc.formats import reading
from twolc.project import inputs
from twolc.source import STANDARD_INPUT, StrPath, decode, read_bytes

if TYPE_CHECKING:
    from twolc.lexicon.model import Lexicon
    from twolc.rules.grammar import Grammar
    from twolc.runtime.building import Chain, Link
    from twolc.transducers.transducer import Transducer

Warn = Callable[[Sequence[Diagnostic]], None]
Read = Callable[[str], bytes]

_DEEPEST_FILE = 10
"""Of files that take in other files. Only a circle goes deeper."""


class Loader:
    """Reads files with one set of options, and tells `warn` what it finds in them.

    `resolve` and `pool` are the options of two-level rules that `rules/compiler.py` takes.
    `read` gives the contents of a file; an editor can put unsaved text in its place. Each reader
    is imported when it is first needed, which keeps a command quick to start.
    """

    def __init__(
        self,
        warn: Warn,
        encoding: str | None = None,
        resolve: bool = False,
        pool: bool = True,
        read: Read = read_bytes,
    ) -> None:
        self.warn = warn
        self.encoding = encoding
        self.resolve = resolve
        self.pool = pool
        self.paths_read: list[str] = []
        self.read = read
        self.files_open = 0
        """How deep the file in hand is, among files that take in other files."""

    def has_read(self, path: StrPath) -> bool:
        """Under this name or, for a file that exists, any other."""
        name = os.fspath(path)
        if name == "-" or not Path(name).exists():
            return name in self.paths_read
        others = (Path(each) for each in set(self.paths_read) - {"-"})
        return any(other.exists() and other.samefile(name) for other in others)

    def data(self, path: StrPath) -> bytes:
        self.paths_read.append(os.fspath(path))
        return self.read(os.fspath(path))

    def source(self, path: StrPath) -> Source:
        return self._decoded(self.data(path), path)

    def grammar(self, path: StrPath, warn: bool = True) -> Grammar:
        """Two-level rules or tables, for the commands that work on nothing else."""
        from twolc.rules.grammar import Grammar

        link = self.link(path, warn)
        if not isinstance(link, Grammar):
            advice = "this is a Xerox expression, a script or a compiled transducer"
            raise error("format", "two-level rules are needed here", _name(path), advice)
        return link

    def link(self, path: StrPath, warn: bool = True) -> Link:
        """Anything that can be a stage: rules, tables, an expression, a script or a transducer."""
        from twolc.transducers.cascade import Cascade

        data = self.data(path)
        if _is_own_file(data):
            return Cascade(self._compiled(data, path))
        if reading.is_compiled(data):
            named = reading.read_compiled(data, _name(path))
            return reading.as_rules(named, _name(path)) or Cascade(reading.as_transducer(named))
        return self.link_in(self._decoded(data, path), warn)

    def link_in(self, source: Source, warn: bool = True) -> Link:
        kind = inputs.stage_kind(source)
        if kind == "two-level":
            grammar = inputs.read_grammar(source, resolve=self.resolve, pool=self.pool)
            if warn:
                self.warn(grammar.warnings)
            return grammar
        from twolc.notation.xfst import scripts

        read = scripts.run_script if kind == "script" else scripts.read_expression_file
        with limits.working_on(f"compiling {source.name}", source.name):
            return read(source, NamedFiles(self))

    def lexicon(self, paths: Sequence[StrPath], warn: bool = True) -> Lexicon:
        """A lexicon with its entries, for the commands that work on nothing else."""
        from twolc.lexicon.model import Lexicon

        lexicon = self.any_lexicon(paths, warn)
        if not isinstance(lexicon, Lexicon):
            advice = "lexd and compiled files have no entries; give lexc or the format of 1983"
            raise error("format", "the entries of a lexicon are needed", _name(paths[0]), advice)
        return lexicon

    def any_lexicon(
        self,
        paths: Sequence[StrPath],
        warn: bool = True,
        drop_lines: Sequence[str] = (),
        lexd_options: Sequence[str] = (),
    ) -> Lexicon | Transducer:
        """Several files are read in order, as one. A lexd or a compiled file stands alone."""
        sources = []
        for path in paths:
            data = self.data(path)
            if _is_own_file(data) or reading.is_compiled(data):
                _check_alone(paths, path)
                if drop_lines:
                    raise error("format", "a compiled lexicon has no lines to drop", _name(path))
                return self._compiled(data, path)
            source = self._decoded(data, path)
            if warn:
                self.warn(_nearly_dropped(source, drop_lines))
            sources.append(_without_lines(source, drop_lines))
            if inputs.is_lexd(sources[-1]):
                from twolc.formats.lexd import run_lexd

                _check_alone(paths, path)
                return run_lexd(sources[0], lexd_options, self.warn)
        from twolc.lexicon.reading import read_lexicon

        lexicon = read_lexicon(sources)
        if warn:
            self.warn(lexicon.warnings)
        return lexicon

    def analyser(self, path: StrPath) -> Transducer:
        """A built analyser: twolc's own, or another tool's that reads forms."""
        from twolc.runtime import storage

        data = self.data(path)
        if not _is_own_file(data) and reading.is_compiled(data):
            return reading.as_analyser(reading.read_compiled(data, _name(path)))
        return storage.load(data, _name(path))

    def chain(
        self,
        lexicons: Sequence[StrPath],
        rules: Sequence[StrPath],
        tag_rules: Sequence[StrPath] = (),
        check_symbols: bool = True,
    ) -> Chain:
        """With no lexicon, the rules apply to any string."""
        from twolc.runtime import building

        links = [self.link(path) for path in rules]
        tag_links = [self.link(path) for path in tag_rules]
        lexicon = self.any_lexicon(lexicons) if lexicons else None
        source = building.lexicon_transducer(lexicon, links)
        if check_symbols:
            self.warn(unknown_to_rules(lexicon, source, links))
        return building.Chain(source, links, tag_links)

    def _compiled(self, data: bytes, path: StrPath) -> Transducer:
        """As it stands in the file. Of another tool's, the side that it reads is the upper one."""
        if _is_own_file(data):
            from twolc.runtime import storage

            return storage.load(data, _name(path))
        return reading.as_transducer(reading.read_compiled(data, _name(path)))

    def _decoded(self, data: bytes, path: StrPath) -> Source:
        return decode(data, _name(path), self.encoding)


def unknown_to_rules(
    lexicon: Lexicon | Transducer | None, source: Transducer, rules: Sequence[Link]
) -> list[Diagnostic]:
    """Warnings of the symbols of entries that two-level rules, if they come first, do not know."""
    from twolc.lexicon.model import Lexicon
    from twolc.rules.grammar import Grammar
    from twolc.runtime.foreign import foreign_symbols

    if isinstance(lexicon, Lexicon) and rules and isinstance(rules[0], Grammar):
        return foreign_symbols(lexicon, source, [rules[0]])
    return []


class NamedFiles:
    """The files that a script or an expression names: beside it, or else in the current folder."""

    def __init__(self, loader: Loader) -> None:
        self._loader = loader

    def source(self, name: str, place: Span) -> Source:
        return self._loader.source(self._path(name, place))

    def transducer(self, kind: str, name: str, place: Span) -> Transducer:
        loader, path = self._loader, self._path(name, place)
        if loader.files_open >= _DEEPEST_FILE:
            raise error("limit", f"{name} is read from within itself", place)
        loader.files_open += 1
        try:
            return self._read(kind, path, place)
        finally:
            loader.files_open -= 1

    def _read(self, kind: str, path: str, place: Span) -> Transducer:
        from twolc.runtime import building
        from twolc.transducers.cascade import Cascade

        if kind == "lexc":
            trees = building.lexicon_transducer(self._loader.any_lexicon([path]), [])
            return building.finished(trees, "minimising the lexicon", path)
        if kind in ("txt", "stxt"):
            from twolc.notation.xfst.word_lists import read_word_list

            return read_word_list(self._loader.source(path), is_spaced=kind == "stxt")
        link = self._loader.link(path)
        if isinstance(link, Cascade):
            return link.transducer
        message = f"{path} holds two-level rules, which are not one transducer"
        raise error("format", message, place, "give it with -r, or in the rules of twolc.toml")

    def _path(self, name: str, place: Span) -> str:
        beside = os.path.join(os.path.dirname(place.source.name), name)  # noqa: PTH118, PTH120
        for path in beside, name:
            if os.path.isfile(path):  # noqa: PTH113 (Path raises for a name that is too long)
                return os.path.normpath(path)
        advice = 'an expression can name the source of a transducer too, as in @"filter.regex"'
        raise error("file", f"there is no file {name}", place, advice if ".hfst" in name else "")


def _name(path: StrPath) -> str:
    return STANDARD_INPUT if os.fspath(path) == "-" else os.fspath(path)


def _is_own_file(data: bytes) -> bool:
    from twolc.runtime.storage import MAGIC

    return data.startswith(MAGIC)


def _check_alone(paths: Sequence[StrPath], path: StrPath) -> None:
    if len(paths) > 1:
        advice = "join lexicons with from in twolc.toml"
        raise error("format", "this lexicon cannot be read with other files", _name(path), advice)


def _nearly_dropped(source: Source, marks: Sequence[str]) -> list[Diagnostic]:
    """A warning for each mark that the file has only in another case."""
    warnings = []
    for mark in marks:
        if mark not in source.text and (near := re.search(re.escape(mark), source.text, re.I)):
            message = f"this line is kept, since drop-lines has {mark} and not {near[0]}"
            warnings.append(Diagnostic("warning", "drop-lines", message, source.span(*near.span())))
    return warnings


def _without_lines(source: Source, marks: Sequence[str]) -> Source:
    """A line that holds one of the marks is left empty, so that the others keep their numbers."""
    present = [mark for mark in marks if mark in source.text]
    if not present:
        return source
    lines = source.text.split("\n")
    for mark in present:
        lines = ["" if mark in line else line for line in lines]
    return Source(source.name, "\n".join(lines))
