"""The public classes: thin, so that what is promised stays apart from how it is done."""

from __future__ import annotations

import warnings
from collections.abc import Callable, Iterable, Sequence
from functools import cached_property, partial
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

from twolc.associative import guesser
from twolc.associative.dictionary import Dictionary
from twolc.associative.lowering import read_model
from twolc.diagnostics import Diagnostic, Source, TwolcError, did_you_mean, error, in_order
from twolc.formats import writing
from twolc.formats.names import GRAMMAR_FORMATS, TRANSDUCER_FORMATS, format_named_by
from twolc.lexicon import model
from twolc.lexicon.reading import read_lexicon
from twolc.limits import limited
from twolc.output import make_folder_for, write_whole
from twolc.project.chains import Chains
from twolc.project.config import find_config, read_config
from twolc.project.loading import Loader, unknown_to_rules
from twolc.project.outputs import built_outputs
from twolc.rules.alphabet import Pair
from twolc.rules.conflicts import conflict_warnings
from twolc.rules.grammar import Grammar
from twolc.runtime import building, storage
from twolc.runtime.analyser import Analyser, Cut, Result
from twolc.source import StrPath, from_text, read_bytes, read_source
from twolc.transducers.cascade import Cascade
from twolc.transducers.transducer import Transducer

if TYPE_CHECKING:
    import networkx

__all__ = [
    "Analyzer",
    "Diagnostic",
    "Guesser",
    "Lexicon",
    "Project",
    "Result",
    "Rules",
    "TruncatedWarning",
    "TwolcError",
    "limited",
]

_T = TypeVar("_T")
_Build = Callable[[], Transducer]
_CALLER_OF_SAVE = 4
"""How many frames up from a warning of `writing` the user's own code is."""


class TruncatedWarning(UserWarning):
    """A word has more results than the limit, and only the first were returned."""


class Rules:
    """One stage: two-level rules or tables, a Xerox expression or script, or a compiled
    transducer. Make one with `load` or `parse`.
    """

    def __init__(self, grammar: building.Link) -> None:
        self._link = grammar

    @classmethod
    def load(cls, path: StrPath, *, resolve: bool = False, encoding: str | None = None) -> Rules:
        """Compile or read a file, whose kind is told by its content."""
        return cls(_loader(encoding, resolve).link(path))

    @classmethod
    def parse(cls, text: str, *, resolve: bool = False) -> Rules:
        """As `load`, from the text itself."""
        return cls(_loader(resolve=resolve).link_in(from_text(text)))

    @cached_property
    def warnings(self) -> list[Diagnostic]:
        if not isinstance(self._link, Grammar):
            return []
        return in_order([*self._link.warnings, *conflict_warnings(self._link)])

    @property
    def names(self) -> list[str]:
        """The title of each automaton."""
        return [str(automaton.title) for automaton in self._grammar.automata]

    def generate(self, lexical: str) -> list[str]:
        """The surface forms of a lexical string."""
        return self._generator.generate(lexical)

    def accepts(self, pairs: Iterable[tuple[str, str]]) -> bool:
        """Whether every rule accepts these (lexical, surface) pairs. The null is ""."""
        alphabet = self._grammar.alphabet
        numbers = [alphabet.number_of(Pair(*pair)) for pair in _many(pairs) if any(pair)]
        known = [number for number in numbers if number is not None]
        return len(known) == len(numbers) and self._grammar.accepts(known)

    def tables(self) -> str:
        """The state tables, as `twolc compile` prints them."""
        return b"".join(writing.grammar_bytes(self._grammar, "tables")).decode()

    def save(self, path: StrPath, *, format: str | None = None) -> None:
        """Write the format that the extension names, or else state tables or .hfst."""
        if isinstance(self._link, Grammar):
            form = format or format_named_by(path, GRAMMAR_FORMATS) or "tables"
            write_whole(path, writing.grammar_bytes(self._link, form))
        else:
            form = format or format_named_by(path, TRANSDUCER_FORMATS) or "hfst"
            chunks = writing.analyser_bytes(self._link.transducer, form, True, _warn_in_python)
            write_whole(path, chunks)

    def to_pyformlang(self) -> list[Any]:
        """A pyformlang DFA for each of `names`, whose symbols are (lexical, surface) tuples."""
        from twolc.rules.verify import to_pyformlang

        names = dict(enumerate(map(tuple, self._grammar.alphabet.pairs)))
        return [to_pyformlang(automaton.dfa, names) for automaton in self._grammar.automata]

    @property
    def _grammar(self) -> Grammar:
        if not isinstance(self._link, Grammar):
            raise error("format", "this is for two-level rules, and these are a transducer")
        return self._link

    @cached_property
    def _generator(self) -> Analyzer:
        links = [self._link]
        source = building.lexicon_transducer(None, links)
        return Analyzer._of(Analyser(building.driver(source, links)))

    def __reduce__(self) -> tuple[Any, ...]:
        if isinstance(self._link, Grammar):
            return Rules.parse, (self.tables(),)
        return _opened_rules, (b"".join(storage.dump(self._link.transducer)),)


class Lexicon:
    """A lexicon in lexc, in the format of 1983, in lexd, or compiled. Make one with `load` or
    `parse`.
    """

    def __init__(self, lexicon: model.Lexicon | Transducer) -> None:
        self._lexicon = lexicon
        self.warnings: list[Diagnostic] = []
        if isinstance(lexicon, model.Lexicon):
            self.warnings = lexicon.warnings

    @classmethod
    def load(cls, path: StrPath, *more: StrPath, encoding: str | None = None) -> Lexicon:
        """Several files are read in order, as one."""
        return cls(_loader(encoding).any_lexicon([path, *more]))

    @classmethod
    def parse(cls, text: str) -> Lexicon:
        return cls(read_lexicon([from_text(text)]))

    def to_networkx(self) -> networkx.DiGraph[str]:
        """The sublexicons and "#", with an edge for each continuation."""
        if not isinstance(self._lexicon, model.Lexicon):
            raise error("format", "a lexd or compiled lexicon has no sublexicons")
        return self._lexicon.to_networkx()


class Analyzer:
    """Analyses and generates words. It can be pickled, and shared between threads.

    `Analyzer(rules, lexicon)` is ready at once and works out what each word needs. `build`
    does all that work ahead, and `load` opens what was saved.
    """

    def __init__(
        self,
        rules: Rules | Sequence[Rules],
        lexicon: Lexicon,
        *,
        tag_rules: Rules | Sequence[Rules] = (),
    ) -> None:
        if not isinstance(lexicon, Lexicon) or isinstance(rules, str) or isinstance(tag_rules, str):
            raise TypeError("expected Rules and a Lexicon; their load methods read files")
        links, tag_links = _links(rules), _links(tag_rules)
        source = building.lexicon_transducer(lexicon._lexicon, links)
        self._analyser = Analyser(building.driver(source, links, tag_links))
        self._build: _Build | None = partial(building.build, source, links, tag_links)
        self.warnings = unknown_to_rules(lexicon._lexicon, source, links)

    @classmethod
    def load(cls, path: StrPath) -> Analyzer:
        """Open the file that `save` or `twolc build` wrote, or another tool's analyser."""
        return cls._of(Analyser(_loader().analyser(path)))

    @classmethod
    def _of(cls, analyser: Analyser, build: _Build | None = None) -> Analyzer:
        analyzer = cls.__new__(cls)
        analyzer._analyser, analyzer._build, analyzer.warnings = analyser, build, []
        return analyzer

    def build(self) -> Analyzer:
        """The same analyser as one minimal transducer."""
        return self if self._build is None else self._of(Analyser(self._build()))

    def save(self, path: StrPath, *, format: str | None = None, generator: bool = False) -> None:
        """Build if need be, and write the format that the extension names, or else twolc's own.

        For other tools the file reads forms, or if it is a `generator` analyses.
        """
        form = format or format_named_by(path, TRANSDUCER_FORMATS)
        transducer = self.build()._analyser.transducer
        write_whole(path, writing.analyser_bytes(transducer, form, generator, _warn_in_python))

    def analyze(self, word: str, *, fold_case: bool = False) -> list[str]:
        """The analyses of a word, lighter ones first."""
        return _noting_cut(word, self._analyser.analyze(word, fold_case))

    def generate(self, analysis: str) -> list[str]:
        return _noting_cut(analysis, self._analyser.generate(analysis))

    def analyze_many(self, words: Iterable[str], *, fold_case: bool = False) -> list[list[str]]:
        """The analyses of each word, in order."""
        words = _many(words)
        plain = zip(words, self._analyser.analyze_plain(words, fold_case), strict=True)
        return [
            self.analyze(w, fold_case=fold_case) if found is None else found for w, found in plain
        ]

    def generate_many(self, analyses: Iterable[str]) -> list[list[str]]:
        analyses = _many(analyses)
        plain = zip(analyses, self._analyser.generate_plain(analyses), strict=True)
        return [self.generate(analysis) if found is None else found for analysis, found in plain]

    def lookup(self, text: str, *, generate: bool = False, fold_case: bool = False) -> list[Result]:
        """What `analyze` gives, or else `generate`, with each result's weight and symbols."""
        if not generate:
            return _noting_cut(text, self._analyser.analyses(text, fold_case))
        if fold_case:
            raise ValueError("fold_case is for analysis, not for generation")
        return _noting_cut(text, self._analyser.forms(text))

    def paradigm(self, entry: str, *, without: Iterable[str] = ()) -> list[tuple[str, str]]:
        """Each (analysis, form) that adds only tags to `entry`, and none of those in `without`."""
        return _noting_cut(entry, self._analyser.paradigm(entry, _many(without)))

    def __reduce__(self) -> tuple[Any, ...]:
        return _opened, (b"".join(storage.dump(self.build()._analyser.transducer)), "<pickle>")


class Project:
    """The transducers that a `twolc.toml` describes. Make one with `load`.

    Files are read when they are first needed. Load the project again to see later edits.
    """

    def __init__(self, path: Path, encoding: str | None = None) -> None:
        self._path = path
        self._encoding = encoding
        self._folder = Path.cwd()
        self.warnings: list[Diagnostic] = []
        self._config = read_config(_loader(encoding).source(path), path.parent)
        self._chains()  # for the mistakes in `from`

    @classmethod
    def load(cls, path: StrPath = ".", *, encoding: str | None = None) -> Project:
        """`path` is the file, or a folder that has it or lies below one that does."""
        found = find_config(Path(path)) if Path(path).is_dir() else Path(path)
        if found is None:
            message = "there is no twolc.toml in this folder or above it"
            raise error("project", message, str(path), "twolc init writes one")
        return cls(found, encoding)

    @property
    def names(self) -> list[str]:
        """The name of each transducer."""
        return list(self._config.transducers)

    @cached_property
    def analyzer(self) -> Analyzer:
        return self.transducer(self._config.analyser.name)

    @cached_property
    def generator(self) -> Analyzer:
        """The transducer named generator, or else the analyser."""
        return self.transducer(self._config.generator.name)

    def transducer(self, name: str) -> Analyzer:
        """Any of the project's transducers. It is ready with no build."""
        if name not in self._config.transducers:
            advice = did_you_mean(name, self.names)
            raise error("project", f"there is no transducer {name}", str(self._path), advice)
        # Each has chains of its own, so that no lazy graph is shared between two locks.
        recipe, chains = self._config.transducers[name], self._chains()
        return Analyzer._of(chains.lookup_in(recipe), partial(chains.built, recipe))

    def analyze(self, word: str, *, fold_case: bool = False) -> list[str]:
        return self.analyzer.analyze(word, fold_case=fold_case)

    def generate(self, analysis: str) -> list[str]:
        return self.generator.generate(analysis)

    def build(self) -> list[Path]:
        """Write every output, and give their paths."""
        written = []
        for path, chunks in built_outputs(self._chains()):
            target = self._folder / path
            make_folder_for(target)
            write_whole(target, chunks)
            written.append(target)
        return written

    def _chains(self) -> Chains:
        def note(found: Sequence[Diagnostic]) -> None:
            self.warnings += [each for each in found if each not in self.warnings]

        def read(path: str) -> bytes:
            return read_bytes(self._folder / path)

        return Chains(self._config, Loader(note, self._encoding, read=read))


class Guesser:
    """An associative model, perhaps with a dictionary. Make one with `load` or `parse`.

    It can be pickled, and shared between threads.
    """

    def __init__(self, model: Source, dictionary: Source | None) -> None:
        self._sources = model, dictionary
        compiled, self.warnings = read_model(model)
        words = Dictionary(compiled, dictionary) if dictionary else None
        self._guesser = guesser.Guesser(compiled, words)

    @classmethod
    def load(
        cls, model: StrPath, dictionary: StrPath | None = None, *, encoding: str | None = None
    ) -> Guesser:
        words = None if dictionary is None else read_source(dictionary, encoding)
        return cls(read_source(model, encoding), words)

    @classmethod
    def parse(cls, model: str, dictionary: str | None = None) -> Guesser:
        """As `load`, from the texts themselves."""
        return cls(from_text(model), None if dictionary is None else from_text(dictionary))

    def guess(self, word: str, *, fold_case: bool = False) -> list[str]:
        """The analyses of a word, likeliest first."""
        return _noting_cut(word, self._guesser.guess(word, fold_case))

    def guess_many(self, words: Iterable[str], *, fold_case: bool = False) -> list[list[str]]:
        """The analyses of each word, in order."""
        return [self.guess(word, fold_case=fold_case) for word in _many(words)]

    def __reduce__(self) -> tuple[Any, ...]:
        return Guesser.parse, tuple(source and source.text for source in self._sources)


def _opened(data: bytes, name: str) -> Analyzer:
    """Pickles name this function, so it must keep its name and place."""
    return Analyzer._of(Analyser(storage.load(data, name)))


def _opened_rules(data: bytes) -> Rules:
    """Pickles name this function too."""
    return Rules(Cascade(storage.load(data, "<pickle>")))


def _loader(encoding: str | None = None, resolve: bool = False) -> Loader:
    """Each object keeps its own warnings, so the loader tells nobody."""
    return Loader(lambda _warnings: None, encoding, resolve)


def _links(rules: Rules | Sequence[Rules]) -> list[building.Link]:
    return [rules._link] if isinstance(rules, Rules) else [each._link for each in rules]


def _warn_in_python(found: Sequence[Diagnostic]) -> None:
    for diagnostic in found:
        warnings.warn(diagnostic.message, stacklevel=_CALLER_OF_SAVE)


def _many(items: Iterable[_T]) -> list[_T]:
    if isinstance(items, str):
        raise TypeError(f"expected a list, not the single string {items!r}")
    return list(items)


def _noting_cut(word: str, results: list[_T]) -> list[_T]:
    if isinstance(results, Cut):
        warnings.warn(f"{word} has more than {len(results)} results", TruncatedWarning, 3)
        return list(results)
    return results
