"""The public classes: thin, so that what is promised stays apart from how it is done."""

from __future__ import annotations

import warnings
from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any, TypeVar

from twolc.associative import guesser
from twolc.associative.dictionary import Dictionary
from twolc.associative.lowering import read_model
from twolc.automata.graph import Graph
from twolc.diagnostics import Diagnostic, Source, TwolcError, in_order
from twolc.formats import writing
from twolc.lexicon import model
from twolc.lexicon.reading import read_lexicon
from twolc.limits import limited
from twolc.output import write_whole
from twolc.project import inputs
from twolc.rules.alphabet import Pair
from twolc.rules.conflicts import conflict_warnings
from twolc.rules.grammar import Grammar
from twolc.runtime import building, storage
from twolc.runtime.analyser import Analyser, Cut, Result
from twolc.runtime.foreign import foreign_symbols
from twolc.source import StrPath, from_text, read_bytes, read_source

if TYPE_CHECKING:
    import networkx

__all__ = [
    "Analyzer",
    "Diagnostic",
    "Guesser",
    "Lexicon",
    "Result",
    "Rules",
    "TruncatedWarning",
    "TwolcError",
    "limited",
]

_T = TypeVar("_T")


class TruncatedWarning(UserWarning):
    """A word has more results than the limit, and only the first were returned."""


class Rules:
    """A compiled grammar. Make one with `load` or `parse`."""

    def __init__(self, grammar: Grammar) -> None:
        self._grammar = grammar

    @classmethod
    def load(cls, path: StrPath, *, resolve: bool = False, encoding: str | None = None) -> Rules:
        """Compile a rule file of either notation, or read a table file."""
        return cls(inputs.read_grammar(read_source(path, encoding), resolve=resolve))

    @classmethod
    def parse(cls, text: str, *, resolve: bool = False) -> Rules:
        """As `load`, from the text itself."""
        return cls(inputs.read_grammar(from_text(text), resolve=resolve))

    @cached_property
    def warnings(self) -> list[Diagnostic]:
        return in_order([*self._grammar.warnings, *conflict_warnings(self._grammar)])

    @property
    def names(self) -> list[str]:
        """The title of each automaton."""
        return [str(automaton.title) for automaton in self._grammar.automata]

    def generate(self, lexical: str) -> list[str]:
        """The surface forms of a lexical string."""
        return self._generator.generate(lexical)

    def accepts(self, pairs: Iterable[tuple[str, str]]) -> bool:
        """Whether every rule accepts these (lexical, surface) pairs. The null is ""."""
        numbers = [
            self._grammar.alphabet.number_of(Pair(*pair)) for pair in _many(pairs) if any(pair)
        ]
        return None not in numbers and self._grammar.accepts([n or 0 for n in numbers])

    def tables(self) -> str:
        """The state tables, as `twolc compile` prints them."""
        return b"".join(writing.grammar_bytes(self._grammar, "tables")).decode()

    def save(self, path: StrPath, *, format: str | None = None) -> None:
        """Write the format that the extension names, or else state tables."""
        form = format or writing.format_named_by(path, writing.GRAMMAR_FORMATS) or "tables"
        write_whole(path, writing.grammar_bytes(self._grammar, form))

    def to_pyformlang(self) -> list[Any]:
        """A pyformlang DFA for each of `names`, whose symbols are (lexical, surface) tuples."""
        from twolc.rules.verify import to_pyformlang

        names = dict(enumerate(map(tuple, self._grammar.alphabet.pairs)))
        return [to_pyformlang(automaton.dfa, names) for automaton in self._grammar.automata]

    @cached_property
    def _generator(self) -> Analyzer:
        grammars = [self._grammar]
        source = building.lexicon_transducer(None, grammars)
        return Analyzer._of(Analyser(building.driver(source, grammars)))

    def __reduce__(self) -> tuple[Any, ...]:
        return Rules.parse, (self.tables(),)


class Lexicon:
    """A lexicon in lexc or in the format of 1983. Make one with `load` or `parse`."""

    def __init__(self, lexicon: model.Lexicon) -> None:
        self._lexicon = lexicon
        self.warnings: list[Diagnostic] = lexicon.warnings

    @classmethod
    def load(cls, path: StrPath, *more: StrPath, encoding: str | None = None) -> Lexicon:
        """Several files are read in order, as one."""
        return cls(read_lexicon([read_source(each, encoding) for each in (path, *more)]))

    @classmethod
    def parse(cls, text: str) -> Lexicon:
        return cls(read_lexicon([from_text(text)]))

    def to_networkx(self) -> networkx.DiGraph[str]:
        """The sublexicons and "#", with an edge for each continuation."""
        return self._lexicon.to_networkx()


class Analyzer:
    """Analyses and generates words. It can be pickled, and shared between threads.

    `Analyzer(rules, lexicon)` is ready at once and works out what each word needs. `build`
    does all that work ahead, and `load` opens what was saved.
    """

    def __init__(self, rules: Rules | Sequence[Rules], lexicon: Lexicon) -> None:
        if not isinstance(lexicon, Lexicon) or isinstance(rules, str):
            raise TypeError("expected Rules and a Lexicon; their load methods read files")
        self._grammars = [
            each._grammar for each in ([rules] if isinstance(rules, Rules) else rules)
        ]
        self._source = building.lexicon_transducer(lexicon._lexicon, self._grammars)
        self._analyser = Analyser(building.driver(self._source, self._grammars))
        self.warnings = foreign_symbols(lexicon._lexicon, self._source, self._grammars)

    @classmethod
    def load(cls, path: StrPath) -> Analyzer:
        """Open the file that `save` or `twolc build` wrote."""
        return _opened(read_bytes(path), str(path))

    @classmethod
    def _of(cls, analyser: Analyser) -> Analyzer:
        analyzer = cls.__new__(cls)
        analyzer._analyser, analyzer.warnings = analyser, []
        return analyzer

    def build(self) -> Analyzer:
        """The same analyser as one minimal transducer."""
        if isinstance(self._analyser.transducer.graph, Graph):
            return self
        return self._of(Analyser(building.build(self._source, self._grammars)))

    def save(self, path: StrPath, *, format: str | None = None) -> None:
        """Build if need be, and write twolc's own format unless the extension is .hfst or .att."""
        form = format or writing.format_named_by(path, writing.TRANSDUCER_FORMATS)
        write_whole(path, writing.analyser_bytes(self.build()._analyser.transducer, form))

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


def _many(items: Iterable[_T]) -> list[_T]:
    if isinstance(items, str):
        raise TypeError(f"expected a list, not the single string {items!r}")
    return list(items)


def _noting_cut(word: str, results: list[_T]) -> list[_T]:
    if isinstance(results, Cut):
        warnings.warn(f"{word} has more than {len(results)} results", TruncatedWarning, 3)
        return list(results)
    return results
