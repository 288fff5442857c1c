"""The lexicons and stages of a project, each read once and then kept in the cache.

An entry is keyed by the contents of its files. Its *note* holds the warnings that reading them
gave, and the digests of any further files that a script took in, so that using it changes no
outcome. In the cache an entry is:

    the length of the note (4 bytes), the note as JSON, and then the transducer or the automata
"""

from __future__ import annotations

import copy
import functools
import hashlib
import json
import struct
from array import array
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from twolc import limits
from twolc.automata.dfa import Dfa
from twolc.cache import Cache
from twolc.diagnostics import Diagnostic, Source, Span, TwolcError
from twolc.project.config import Recipe, StageFile
from twolc.project.loading import Loader, NamedFiles
from twolc.rules.alphabet import Alphabet, Pair
from twolc.rules.elementary import Title
from twolc.rules.grammar import Automaton, Grammar
from twolc.runtime import building, storage
from twolc.runtime.building import Link
from twolc.transducers.cascade import Cascade
from twolc.transducers.transducer import Transducer
from twolc.transducers.whole import whole

_NOTE_LENGTH = struct.Struct("<I")


class Entry(NamedTuple):
    """`identity` tells this entry from any that was made of other contents."""

    identity: str
    note: dict[str, Any]
    body: bytes

    @property
    def warnings(self) -> list[Diagnostic]:
        return [Diagnostic("warning", *fields) for fields in self.note["warnings"]]

    @property
    def holds_rules(self) -> bool:
        """Whether the body is the automata of two-level rules, and not a transducer."""
        return "automata" in self.note

    def transducer(self) -> Transducer:
        return storage.load(self.body, "the cache")


Make = Callable[[Loader], tuple[dict[str, Any], Iterable[bytes]]]
"""Reads files with the loader, and gives what it adds to the note, and the body."""


class Parts:
    def __init__(self, loader: Loader, cache: Cache) -> None:
        self._loader = copy.copy(loader)
        self._loader.read = functools.cache(loader.read)  # so that a key and its entry see one text
        self._cache = cache
        self._digests: dict[str, str] = {}
        self.entries: dict[str, Entry] = {}
        """Those that this run has used, by key."""

    def key(self, kind: str, *details: object, files: Sequence[Path] = ()) -> str:
        """Limits count too, so that a refusal does not depend on what an earlier run allowed."""
        bounds = limits.current()
        sizes = bounds.repetition, bounds.expansions, bounds.rule_states, bounds.build_states
        options = self._loader.encoding, self._loader.resolve, self._loader.pool, sizes
        contents = [(str(path), self._digest(str(path))) for path in files]
        return self._cache.key(kind, repr((options, details, contents)))

    def stored(self, key: str) -> Entry | None:
        if key not in self.entries and (data := self._cache.get(key)):
            (length,) = _NOTE_LENGTH.unpack_from(data)
            end = _NOTE_LENGTH.size + length
            note = json.loads(data[_NOTE_LENGTH.size : end])
            if self._is_current(note["files"]):
                self.entries[key] = Entry(f"{key} {note['files']}", note, data[end:])
        return self.entries.get(key)

    def entry(self, key: str, make: Make) -> Entry:
        """The one that is stored, or else a new one."""
        if stored := self.stored(key):
            return stored
        warnings: list[Diagnostic] = []
        loader = copy.copy(self._loader)
        loader.warn = warnings.extend
        already_read = len(loader.paths_read)
        note, chunks = make(loader)
        note["files"] = {path: self._digest(path) for path in loader.paths_read[already_read:]}
        note["warnings"] = [_as_fields(warning) for warning in warnings]
        text, body = json.dumps(note).encode(), b"".join(chunks)
        self._cache.put(key, [_NOTE_LENGTH.pack(len(text)), text, body])
        self.entries[key] = Entry(f"{key} {note['files']}", note, body)
        return self.entries[key]

    def lexicon_key(self, recipe: Recipe) -> str:
        """A lexicon of 1983 is cut into the symbols of its first rules, so those count for it."""
        files = list(recipe.lexicon)
        if recipe.rules and not all(path.suffix in (".lexc", ".lexd") for path in files):
            files.append(recipe.rules[0].path)
        return self.key("lexicon", recipe.drop_lines, recipe.lexd_options, files=files)

    def lexicon_entry(self, recipe: Recipe) -> Entry:
        def make(loader: Loader) -> tuple[dict[str, Any], Iterable[bytes]]:
            lexicon = loader.any_lexicon(
                recipe.lexicon, drop_lines=recipe.drop_lines, lexd_options=recipe.lexd_options
            )
            first = [self.link(recipe.rules[0])] if recipe.rules and lexicon.has_notes else []
            trees = building.lexicon_transducer(lexicon, first)
            return {}, storage.dump(building.finished(trees, "minimising the lexicon"))

        return self.entry(self.lexicon_key(recipe), make)

    def stage_key(self, stage: StageFile) -> str:
        return self.key("stage", stage.resolve, files=[stage.path])

    def stage_entry(self, stage: StageFile) -> Entry:
        def make(loader: Loader) -> tuple[dict[str, Any], Iterable[bytes]]:
            link = full_link(loader, stage)
            if isinstance(link, Grammar):
                return _packed(link)
            return {}, storage.dump(link.transducer)

        return self.entry(self.stage_key(stage), make)

    def file_entry(self, kind: str, name: str, place: Span) -> Entry:
        """The transducer of `@kind"name"` in a `from`."""

        def make(loader: Loader) -> tuple[dict[str, Any], Iterable[bytes]]:
            transducer = NamedFiles(loader).transducer(kind, name, place)
            return {}, storage.dump(whole(transducer, keep_empty_moves=True))

        return self.entry(self.key("file", kind, name, place.source.name, Path.cwd()), make)

    def link(self, stage: StageFile) -> Link:
        """Enough of a stage to run it. `full_link` has its rules and their places too."""
        entry = self.stage_entry(stage)
        if entry.holds_rules:
            return _checked(_unpacked(entry, str(stage.path)), stage)
        return _checked(Cascade(entry.transducer()), stage)

    def _digest(self, path: str) -> str:
        if path not in self._digests:
            self._digests[path] = hashlib.sha256(self._loader.data(path)).hexdigest()
        return self._digests[path]

    def _is_current(self, digests: dict[str, str]) -> bool:
        try:
            return all(self._digest(path) == digest for path, digest in digests.items())
        except TwolcError:
            return False


def full_link(loader: Loader, stage: StageFile) -> Link:
    """A stage compiled afresh, with the options that the project gives it."""
    loader = copy.copy(loader)
    loader.resolve |= stage.resolve
    return _checked(loader.link(stage.path), stage)


def _checked(link: Link, stage: StageFile) -> Link:
    if isinstance(link, Grammar) and stage.skip_flags:
        message = "skip-flags is not for two-level rules, which pass over flags already"
        raise TwolcError(Diagnostic("error", "project", message, stage.span))
    if isinstance(link, Grammar):
        return link
    if stage.resolve:
        message = "resolve is for two-level rules, and this file has none"
        raise TwolcError(Diagnostic("error", "project", message, stage.span))
    return link._replace(skip_flags=stage.skip_flags)


def _as_fields(warning: Diagnostic) -> list[object]:
    """All but the severity, with the places as text, such that it prints the same."""
    place = str(warning.place) if isinstance(warning.place, Span) else warning.place
    _, _, detail = str(warning._replace(advice="", message="")).partition("\n")
    related: list[object] = []  # `detail` has them already, as it has the underlined source.
    return [warning.code, warning.message, place, warning.advice, related, detail]


def _packed(grammar: Grammar) -> tuple[dict[str, Any], list[bytes]]:
    """Each automaton is three runs of integers, whose lengths the note has with its title."""
    automata, chunks = [], []
    for automaton in grammar.automata:
        runs = automaton.dfa.columns, automaton.dfa.table, automaton.dfa.finals
        automata.append([str(automaton.title), *map(len, runs)])
        chunks += [run.tobytes() for run in runs]
    alphabet = grammar.alphabet
    note = {"pairs": alphabet.pairs, "symbols": list(alphabet.symbols), "automata": automata}
    return note, chunks


def _unpacked(entry: Entry, name: str) -> Grammar:
    numbers = array("i", entry.body)
    automata, at = [], 0
    for title, *lengths in entry.note["automata"]:
        runs = []
        for length in lengths:
            runs.append(numbers[at : at + length])
            at += length
        automata.append(Automaton(Title(title), Dfa(*runs)))
    alphabet = Alphabet((Pair(*pair) for pair in entry.note["pairs"]), entry.note["symbols"])
    return Grammar(Source(name, ""), alphabet, automata)
