"""A transducer as tracks, each a lexicon with the stages on its two sides.

A `from` with a union has a track for each alternative. What an expression composes with a
transducer, adds to it or takes from it becomes one more stage. Any other expression stands for
itself, as a lexicon without entries.
"""

from __future__ import annotations

import copy
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import cache, cached_property, partial
from typing import TYPE_CHECKING, NamedTuple

from twolc.diagnostics import Source, Span, TwolcError
from twolc.inspection.explain.chains.lexd_lines import LexdLines
from twolc.inspection.explain.chains.routes import Start
from twolc.inspection.explain.chains.stages import Stage
from twolc.lexicon.model import END, Lexicon, Sublexicon
from twolc.project import origins
from twolc.project.chains import Chains
from twolc.project.config import Recipe, StageFile
from twolc.project.loading import Loader
from twolc.project.parts import full_link
from twolc.runtime import building
from twolc.runtime.analyser import Analyser
from twolc.source import StrPath
from twolc.transducers import calculus
from twolc.transducers.cascade import Cascade
from twolc.transducers.transducer import Transducer

if TYPE_CHECKING:
    from twolc.notation.trees import Node, Syntax


class Track(NamedTuple):
    """`with_all_lines` gives the lexicon as it would be without `drop_lines`."""

    start: Callable[[], Start]
    rules: Sequence[Stage] = ()
    tag_rules: Sequence[Stage] = ()
    drop_lines: Sequence[str] = ()
    with_all_lines: Callable[[], Start] | None = None

    def then(self, rules: Sequence[Stage] = (), tag_rules: Sequence[Stage] = ()) -> Track:
        return self._replace(rules=[*self.rules, *rules], tag_rules=[*self.tag_rules, *tag_rules])


class Subject(NamedTuple):
    """A transducer to explain. Its `analyser` has the last word on what comes out."""

    name: str
    analyser: Callable[[], Analyser]
    tracks: Callable[[], Sequence[Track]]
    is_rules_alone: bool = False
    test_files: Callable[[], Iterator[Source]] = lambda: iter(())


def given_subject(
    loader: Loader,
    lexicons: Sequence[StrPath],
    rules: Sequence[StrPath],
    tag_rules: Sequence[StrPath],
) -> Subject:
    """The chain of these files. With no lexicon, the rules apply to any string."""
    below = [Stage(str(path), loader.link(path), on_tags=False) for path in rules]
    above = [Stage(str(path), loader.link(path), on_tags=True) for path in tag_rules]
    links = [stage.link for stage in below]
    start = _start(loader, lexicons, links)
    tag_links = [stage.link for stage in above]
    analyser = cache(lambda: Analyser(building.driver(start.transducer, links, tag_links)))
    return Subject("", analyser, lambda: [Track(lambda: start, below, above)], not lexicons)


def built_subject(loader: Loader, path: StrPath) -> Subject:
    start = Start(str(path), loader.analyser(path))
    analyser = Analyser(start.transducer)
    return Subject("", lambda: analyser, lambda: [Track(lambda: start)])


def _start(
    loader: Loader,
    paths: Sequence[StrPath],
    rules: Sequence[building.Link],
    drop_lines: Sequence[str] = (),
) -> Start:
    if not paths:
        return Start("", calculus.ANY_STRING)
    lexicon = loader.any_lexicon(paths, drop_lines=drop_lines)
    if not isinstance(lexicon, Lexicon):
        return _compiled_start(loader, paths[0], lexicon, drop_lines)
    lexicon = _with_undefined_sublexicons(lexicon)
    return Start(str(paths[0]), building.lexicon_transducer(lexicon, rules), lexicon)


def _with_undefined_sublexicons(lexicon: Lexicon) -> Lexicon:
    """Each is empty, and has the place of an entry that names it. A walk can then get there."""
    undefined = {
        name: Sublexicon(name, entry.span, [])
        for entry in lexicon.entries()
        for name in entry.continuations
        if name not in lexicon.sublexicons and name != END
    }
    return lexicon._replace(sublexicons=lexicon.sublexicons | undefined)


def _compiled_start(
    loader: Loader, path: StrPath, transducer: Transducer, drop_lines: Sequence[str]
) -> Start:
    lines = LexdLines(loader.source(path), drop_lines) if _is_lexd(path) else None
    return Start(str(path), transducer, lexd=lines)


def _is_lexd(path: StrPath) -> bool:
    return str(path).endswith(".lexd")


class ProjectTracks:
    """The tracks of a project's transducers, which share their lexicons and stages."""

    def __init__(self, chains: Chains) -> None:
        self._chains = chains
        self._starts: dict[object, Start] = {}
        self._stages: dict[object, Stage] = {}
        self.tracks = cache(self._tracks)

    def subject(self, recipe: Recipe) -> Subject:
        lookup = partial(self._chains.lookup_in, recipe)
        tracks = partial(self.tracks, recipe.name)
        return Subject(recipe.name, lookup, tracks, test_files=self._test_files)

    def _test_files(self) -> Iterator[Source]:
        for path in self._chains.config.tests:
            with suppress(TwolcError):  # `twolc test` is the one to complain.
                yield self._quiet.source(path)

    def stage_of(self, transducer: Transducer, place: Span, on_tags: bool) -> Stage:
        return Stage(place.source.name, Cascade(transducer), on_tags, place=place, title=place.text)

    def evaluated(self, place: Span) -> Transducer:
        chains = self._chains
        recipe = next(iter(chains.config.transducers.values()))._replace(expression=place)
        names = origins.names_in(recipe, chains.config)
        named = {name: chains.lazy(chains.config.transducers[name]) for name in names}
        if alias := origins.alias_of(recipe, chains.config):
            return named[alias]
        return origins.evaluated(
            place, named, lambda *file: chains.parts.file_entry(*file).transducer()
        )

    def is_name(self, text: str) -> bool:
        return text in self._chains.config.transducers

    def _tracks(self, name: str) -> list[Track]:
        recipe = self._chains.config.transducers[name]
        rules = [self._stage(each, on_tags=False) for each in recipe.rules]
        tag_rules = [self._stage(each, on_tags=True) for each in recipe.tag_rules]
        if recipe.expression is None:
            start = partial(self._start, recipe, recipe.drop_lines)
            in_full = partial(self._start, recipe, ()) if recipe.drop_lines else None
            tracks = [Track(start, (), (), recipe.drop_lines, in_full)]
        elif alias := origins.alias_of(recipe, self._chains.config):
            tracks = self.tracks(alias)
        else:
            tracks = _Expression(self, recipe.expression).tracks()
        return [track.then(rules, tag_rules) for track in tracks]

    def _stage(self, file: StageFile, on_tags: bool) -> Stage:
        key = file.path, file.resolve, file.skip_flags, on_tags
        if key not in self._stages:
            link, in_full = self._chains.parts.link(file), partial(full_link, self._quiet, file)
            self._stages[key] = Stage(str(file.path), link, on_tags, in_full)
        return self._stages[key]

    def _start(self, recipe: Recipe, drop_lines: tuple[str, ...]) -> Start:
        key = recipe.lexicon, drop_lines, recipe.lexd_options
        if key in self._starts:
            return self._starts[key]
        if _is_lexd(recipe.lexicon[0]):
            entry = self._chains.parts.lexicon_entry(recipe._replace(drop_lines=drop_lines))
            start = _compiled_start(self._quiet, recipe.lexicon[0], entry.transducer(), drop_lines)
        else:
            rules = [self._stage(each, on_tags=False).link for each in recipe.rules[:1]]
            start = _start(self._quiet, recipe.lexicon, rules, drop_lines)
        self._starts[key] = start
        return start

    @cached_property
    def _quiet(self) -> Loader:
        """The project has told the warnings of its files already."""
        loader = copy.copy(self._chains.loader)
        loader.warn = lambda _warnings: None
        return loader


class _Expression:
    """The tracks of a `from` that is more than a name."""

    def __init__(self, project: ProjectTracks, place: Span) -> None:
        self._project = project
        self._place = place

    def tracks(self) -> list[Track]:
        from twolc.notation.xfst.syntax import parse

        return self._of(parse(self._place))

    def _of(self, syntax: Syntax) -> list[Track]:
        tracks = None
        if isinstance(syntax, str):
            if self._names(syntax):
                tracks = self._project.tracks(syntax.replace("%", ""))
        elif syntax.data == "group" and syntax.children:
            tracks = self._of(syntax.children[0])
        elif syntax.data == "sequence":
            tracks = self._of_sequence(syntax)
        elif syntax.data == "expression":
            tracks = self._of_composition(syntax)
        elif syntax.data == "boolean":
            tracks = self._of_boolean(syntax)
        if tracks is not None:
            return tracks
        place = self._span(syntax)
        return [Track(cache(lambda: Start(str(place), self._project.evaluated(place))))]

    def _of_composition(self, syntax: Node) -> list[Track] | None:
        operands, signs = syntax.children[::2], syntax.children[1::2]
        if set(signs) != {".o."}:
            return None
        middle = next((at for at, each in enumerate(operands) if self._names(each)), 0)
        rules = [self._stage(each, on_tags=False) for each in operands[middle + 1 :]]
        tag_rules = [self._stage(each, on_tags=True) for each in reversed(operands[:middle])]
        return [track.then(rules, tag_rules) for track in self._of(operands[middle])]

    def _of_boolean(self, syntax: Node) -> list[Track] | None:
        operands, signs = syntax.children[::2], syntax.children[1::2]
        if set(signs) == {"|"}:
            return [track for operand in operands for track in self._of(operand)]
        if len(signs) > 1 or signs[0] not in (".P.", ".p.", ".-u.", ".-l."):
            return None
        first, second = operands
        is_union, on_tags = signs[0] in (".P.", ".p."), signs[0] in (".P.", ".-u.")
        kept, excluded = (second, first) if is_union else (first, second)
        side = calculus.upper_side if on_tags else calculus.lower_side
        others = calculus.complement(side(self._project.evaluated(self._span(excluded))))
        stage = self._project.stage_of(others, self._span(syntax), on_tags)
        added = ([], [stage]) if on_tags else ([stage], [])
        filtered = [track.then(*added) for track in self._of(kept)]
        return self._of(first) + filtered if is_union else filtered

    def _of_sequence(self, syntax: Node) -> list[Track] | None:
        """One transducer with something put before or after it, as in `loose "<err>":0`."""
        named = [each for each in syntax.children if self._names(each)]
        if len(named) != 1:
            return None
        above, below = [], []
        for each in syntax.children:
            if each is named[0]:
                above.append(calculus.ANY_STRING)
                below.append(calculus.ANY_STRING)
                continue
            added = self._project.evaluated(self._span(each))
            above.append(calculus.cross_product(calculus.upper_side(added), calculus.EMPTY_STRING))
            below.append(calculus.cross_product(calculus.EMPTY_STRING, calculus.lower_side(added)))
        place = self._span(syntax)
        rule = self._project.stage_of(calculus.concatenation(below), place, on_tags=False)
        tag_rule = self._project.stage_of(calculus.concatenation(above), place, on_tags=True)
        return [track.then([rule], [tag_rule]) for track in self._of(named[0])]

    def _stage(self, syntax: Syntax, on_tags: bool) -> Stage:
        place = self._span(syntax)
        return self._project.stage_of(self._project.evaluated(place), place, on_tags)

    def _names(self, syntax: Syntax) -> bool:
        """Whether it names a transducer of the project anywhere."""
        tokens = [syntax] if isinstance(syntax, str) else syntax.tokens()
        return any(
            token.type == "SYMBOL" and self._project.is_name(token.replace("%", ""))
            for token in tokens
        )

    def _span(self, syntax: Syntax) -> Span:
        return self._place.source.span(syntax.start_pos, syntax.end_pos)
