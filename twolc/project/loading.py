"""Loads the files of one run, for the command line, the public classes and the editor alike."""

from __future__ import annotations

import os
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING

from twolc.diagnostics import Diagnostic, Source
from twolc.source import StrPath, read_source

if TYPE_CHECKING:
    from twolc.lexicon.model import Lexicon
    from twolc.rules.grammar import Grammar

Warn = Callable[[Sequence[Diagnostic]], None]


class Loader:
    """Reads files with one set of options, and tells `warn` what it finds in them.

    Each reader is imported when it is first needed, which keeps a command quick to start.
    """

    def __init__(
        self, warn: Warn, encoding: str | None = None, resolve: bool = False, pool: bool = True
    ) -> None:
        self.warn = warn
        self.encoding = encoding
        self.resolve = resolve
        self.pool = pool
        self._read: set[str] = set()

    def has_read(self, path: StrPath) -> bool:
        return os.path.realpath(path) in self._read

    def source(self, path: StrPath) -> Source:
        self._read.add(os.path.realpath(path))
        return read_source(path, self.encoding)

    def grammar(self, path: StrPath, warn: bool = True) -> Grammar:
        from twolc.project.inputs import read_grammar

        grammar = read_grammar(self.source(path), resolve=self.resolve, pool=self.pool)
        if warn:
            self.warn(grammar.warnings)
        return grammar

    def lexicon(self, paths: Sequence[StrPath], warn: bool = True) -> Lexicon:
        from twolc.lexicon.reading import read_lexicon

        lexicon = read_lexicon([self.source(path) for path in paths])
        if warn:
            self.warn(lexicon.warnings)
        return lexicon
