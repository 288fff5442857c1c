"""The lexicons of a project, as the checks read them.

Several transducers often read the same files and drop different lines. The checks read those files
once, with every line that any of the transducers keeps, so that each mistake is met once.
"""

import copy
from collections.abc import Sequence
from pathlib import Path

from twolc.diagnostics import Diagnostic, Span, TwolcError
from twolc.inspection.checks.surface import entry_with
from twolc.lexicon.model import END, Entry, Lexicon, Sublexicon
from twolc.project.chains import Chains
from twolc.project.config import Recipe
from twolc.project.inputs import is_lexd
from twolc.project.loading import Loader
from twolc.transducers.transducer import Transducer

_Key = tuple[tuple[Path, ...], frozenset[str]]


class Lexicons:
    """A lexd or compiled lexicon has no entries, and is not among these."""

    def __init__(self, chains: Chains, loader: Loader) -> None:
        self._chains = chains
        self._warnings: dict[str, Diagnostic] = {}
        """Of every reading so far, by headline."""
        self._loader = copy.copy(loader)
        self._loader.warn = lambda found: self._warnings.update((d.headline, d) for d in found)
        self._read: dict[_Key, Lexicon | None] = {}
        self.recipes = [each for each in chains.config.transducers.values() if each.lexicon]

    def shared_by(self, recipes: Sequence[Recipe]) -> list[Lexicon]:
        """One for each list of files, without the lines that all its recipes drop."""
        found = []
        for files, readers in _by_files(recipes).items():
            dropped = frozenset.intersection(*(frozenset(each.drop_lines) for each in readers))
            found += self._with_all_but(dropped, files, readers)
        return found

    def as_written(self) -> list[Lexicon]:
        """With no line dropped: one that no transducer keeps may serve some other build."""
        by_files = _by_files(self.recipes).items()
        return [each for item in by_files for each in self._with_all_but(frozenset(), *item)]

    def has_entries(self, recipe: Recipe) -> bool:
        if not recipe.lexicon:
            return False
        return bool(self._with_all_but(frozenset(), recipe.lexicon, [recipe]))

    def compiled(self, recipe: Recipe) -> Transducer:
        return self._chains.parts.lexicon_entry(recipe).transducer()

    def entry_with(self, symbol: str) -> Span | None:
        places = (entry_with(lexicon, symbol) for lexicon in self.shared_by(self.recipes))
        return next(filter(None, places), None)

    def warnings(self) -> list[Diagnostic]:
        """Those that a build gives. The cache has their places only as text, so a recipe's own
        lines are read for any that no reading has given yet.
        """
        found = {}
        for recipe in self.recipes:
            for cached in self._chains.parts.lexicon_entry(recipe).warnings:
                if cached.headline not in self._warnings:
                    self.shared_by([recipe])
                found[cached.headline] = self._warnings.get(cached.headline, cached)
        return list(found.values())

    def _with_all_but(
        self, dropped: frozenset[str], files: tuple[Path, ...], readers: Sequence[Recipe]
    ) -> list[Lexicon]:
        """Lines that are never kept together need not make sense together."""
        try:
            found = [self._lexicon(files, dropped)]
        except TwolcError:
            variants = dict.fromkeys(frozenset(each.drop_lines) for each in readers)
            found = [self._lexicon(files, each) for each in variants]
        return [each for each in found if each]

    def _lexicon(self, files: tuple[Path, ...], dropped: frozenset[str]) -> Lexicon | None:
        if (files, dropped) not in self._read:
            found = None
            if not self._is_lexd(files[0]):
                found = self._loader.any_lexicon(files, True, sorted(dropped))
            self._read[files, dropped] = found if isinstance(found, Lexicon) else None
        return self._read[files, dropped]

    def _is_lexd(self, path: Path) -> bool:
        try:
            return is_lexd(self._loader.source(path))
        except TwolcError:  # It is no text.
            return False


def of_one_entry(words: Transducer, place: Span) -> Lexicon:
    """Lets the checks on words run on a whole transducer, as if it were a `< >` entry."""
    entry = Entry("", "", (END,), *place, pattern=words)
    return Lexicon({"Root": Sublexicon("Root", place, [entry])}, "Root", [], [])


def _by_files(recipes: Sequence[Recipe]) -> dict[tuple[Path, ...], list[Recipe]]:
    found: dict[tuple[Path, ...], list[Recipe]] = {}
    for recipe in recipes:
        found.setdefault(recipe.lexicon, []).append(recipe)
    return found
