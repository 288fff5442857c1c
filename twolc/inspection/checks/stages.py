"""The files of a project's stages, with their rules and places, each compiled once."""

from pathlib import Path

from twolc.diagnostics import Diagnostic, Span
from twolc.formats.reading import is_compiled
from twolc.inspection.checks.expressions import Text
from twolc.inspection.checks.filters import Stage
from twolc.inspection.checks.names import first_mention
from twolc.inspection.checks.surface import BOUNDARIES, rewritten_by
from twolc.project.chains import Chains
from twolc.project.config import StageFile
from twolc.project.loading import Loader
from twolc.project.parts import full_link
from twolc.rules.grammar import Grammar
from twolc.runtime.building import Link, symbols_known_to
from twolc.runtime.storage import MAGIC
from twolc.transducers.cascade import Cascade, Step


class Stages:
    def __init__(self, chains: Chains, loader: Loader) -> None:
        self._chains, self._loader = chains, loader
        recipes = chains.config.transducers.values()
        self._all = [stage for recipe in recipes for stage in (*recipe.rules, *recipe.tag_rules)]
        self._links: dict[tuple[Path, bool], Link] = {}
        self._texts: dict[Path, Text] = {}

    def full(self, stage: StageFile) -> Stage:
        key = stage.path, stage.resolve
        if key not in self._links:
            self._links[key] = self._compiled(stage)
        link = self._links[key]
        if isinstance(link, Cascade):
            link = link._replace(skip_flags=stage.skip_flags)
        return Stage(str(stage.path), link, stage.span)

    def grammars(self) -> list[Grammar]:
        """Those that have a source."""
        links = {id(link): link for _, link, _ in map(self.full, self._all)}
        return [link for link in links.values() if isinstance(link, Grammar) and link.source.text]

    def texts(self) -> list[Text]:
        """The expressions and scripts."""
        for stage in self._all:
            self.full(stage)
        return list(self._texts.values())

    def warnings(self) -> list[Diagnostic]:
        """Those of reading the filters, and the files that they take in."""
        filters = (stage for stage in self._all if isinstance(self.full(stage).link, Cascade))
        entries = map(self._chains.parts.stage_entry, filters)
        return list({each.headline: each for entry in entries for each in entry.warnings}.values())

    def characters(self) -> set[str]:
        """The symbols of one character that some stage names."""
        links = (self.full(stage).link for stage in self._all)
        return {symbol for link in links for symbol in symbols_known_to(link) if len(symbol) == 1}

    def rewritten_by(self, stage: StageFile) -> set[str]:
        """The symbols that a stage changes or deletes, unless it only allows variants."""
        link = self.full(stage).link
        if isinstance(link, Cascade):
            return rewritten_by(link)
        return {
            lexical
            for lexical, surface in link.alphabet.pairs
            if lexical != surface and (len(lexical) > 1 or lexical in BOUNDARIES)
        }

    def mention(self, stage: StageFile, symbol: str) -> Span:
        """Where a stage first names a symbol, or else where the project names the stage."""
        link = self.full(stage).link
        if isinstance(link, Grammar):
            place = first_mention(link, symbol)
            return place if isinstance(place, Span) else stage.span
        text = self._texts.get(stage.path)
        return text.mentions.get(symbol, stage.span) if text else stage.span

    def _compiled(self, stage: StageFile) -> Link:
        """A file with only one step is taken from the cache."""
        cached, data = self._chains.parts.link(stage), self._loader.data(stage.path)
        if data.startswith(MAGIC) or is_compiled(data):
            return _as_one_step(cached, stage.span)
        if isinstance(cached, Grammar):
            return full_link(self._loader, stage)
        text = self._texts[stage.path] = Text(self._loader.source(stage.path))
        if text.script or ".o." in text.source.text:
            return full_link(self._loader, stage)
        return _as_one_step(cached, text.start)


def _as_one_step(link: Link, place: Span) -> Link:
    if isinstance(link, Grammar):
        return link
    return link._replace(steps=(Step("", place, link.transducer),))
