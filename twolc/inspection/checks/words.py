"""The words of a lexicon, those with a surface form and those with none, as automata.

Only the lexical side counts here. So that the entries of a word can be told, it has a mark
wherever it enters a sublexicon. A mark is spelt as a flag diacritic, which no rule sees.
"""

from __future__ import annotations

from array import array
from collections.abc import Iterable, Iterator, Sequence
from functools import cache, cached_property

from twolc import limits
from twolc.automata import paths
from twolc.automata.dfa import Dfa
from twolc.automata.graph import Graph, collect
from twolc.automata.refinement import minimal
from twolc.lexicon.model import END, Entry, Lexicon, Sublexicon
from twolc.rules.alphabet import Alphabet, Pair
from twolc.rules.grammar import Grammar
from twolc.runtime import building
from twolc.runtime.analyser import Analyser
from twolc.runtime.flags import flag_automata
from twolc.runtime.view import View, upper_to_surface
from twolc.transducers.composition import compose
from twolc.transducers.flags import FLAG
from twolc.transducers.symbols import NULL, OTHER
from twolc.transducers.transducer import Label, Transducer

_MARK = "@P.twolc:sublexicon."


class Words:
    """A word is given as its pairs, without its flag diacritics, which it obeys."""

    def __init__(self, grammar: Grammar, lexicon: Lexicon) -> None:
        self.grammar, self.lexicon = grammar, lexicon
        self.trees = building.lexicon_transducer(lexicon, [grammar])
        names = [*lexicon.sublexicons, END]
        self._marks = {name: f"{_MARK}{n}@" for n, name in enumerate(names)}
        with limits.working_on("the words of the lexicon"):
            trees = self._trees(self._marked_lexicon())
            labels = [Label(each.lower, each.lower, apart=each.apart) for each in trees.labels]
            self._all = building.build(_merged(trees, labels), _spelling_out(grammar, labels))
        lexical = dict.fromkeys([NULL, *(label.upper for label in self._all.labels)])
        self._numbers = {symbol: number for number, symbol in enumerate(lexical)}
        self._formed = building.build(self._all, [grammar])
        self._spelt = paths.spelling(_graph(self._formed), self._meanings(self._formed))

    def entries_without_form(self, entries: Iterable[tuple[str, Entry]]) -> list[Entry]:
        """Those of the entries, each given with its sublexicon, that are in no word with a form.

        Such an entry, between its two marks, is no stretch of those words. In the letter tree
        of all entries, the weight of each says which it is.
        """
        marks, tried = self._marks, [each for each in entries if each[1].pattern is None]
        framed = [
            entry._replace(upper="", lower=lower, continuations=(END,), weight=number)
            for number, (name, entry) in enumerate(tried, 1)
            for lower in (marks[name] + entry.lower + marks[each] for each in self._next(entry))
        ]
        root = self.lexicon.sublexicons[self.lexicon.root]
        with limits.working_on("looking for entries with no surface form"):
            trees = self._trees({root.name: root._replace(entries=framed)}, root.name)
            formed = paths.pieces(
                self._spelt, {n for symbol, n in self._numbers.items() if symbol.startswith(_MARK)}
            )
            # A symbol that is in no word is -1, which matches nothing.
            meanings = array("i", [self._numbers.get(label.lower, -1) for label in trees.labels])
            _, arcs, _ = paths.missing(_graph(trees), meanings, formed).to_arrays()
        failures = [0] * (len(tried) + 1)
        for label in arcs[::2]:
            failures[int(trees.labels[label].weight)] += 1
        return [
            entry
            for (_, entry), failed in zip(tried, failures[1:], strict=True)
            if failed >= len(self._next(entry))
        ]

    def rescued_by(self, automata: Sequence[Dfa]) -> list[Pair] | None:
        """A short word that has no surface form, but has one under these automata."""
        found = compose(
            self._formless, building.rule_stage(self.grammar.alphabet, automata), look_ahead=True
        )
        return _shortest(found._replace(graph=minimal(collect(found.graph))))

    def ambiguous(self, symbols: Iterable[str]) -> Iterator[tuple[str, list[Pair]]]:
        """Each of the symbols that some word can realise in two ways, with a short such word."""
        graph, meanings = _graph(self._formed), self._meanings(self._formed)
        wanted = {self._numbers[symbol]: symbol for symbol in symbols if symbol in self._numbers}
        with limits.working_on("looking for words with several surface forms"):
            for number in sorted(paths.forks(graph, meanings, wanted)[1] if wanted else ()):
                forking = self._formed._replace(graph=paths.forks(graph, meanings, {number})[0])
                if word := _shortest(forking):
                    yield wanted[number], word

    def has_stand_in(self, lexical: str) -> bool:
        """Whether each analysis of a lexical string has a surface form through another string."""
        analyses = Analyser(self.trees).analyze(lexical)
        generate = Analyser(building.driver(self.trees, [self.grammar])).generate
        return bool(analyses) and all(generate(each.rpartition("\t")[2]) for each in analyses)

    @cached_property
    def has_formless(self) -> bool:
        return paths.shortest_path(self._formless.graph) is not None

    @cached_property
    def _formless(self) -> Transducer:
        with limits.working_on("looking for words with no surface form"):
            found = paths.missing(_graph(self._all), self._meanings(self._all), self._spelt)
            return self._all._replace(graph=minimal(found))

    def _meanings(self, transducer: Transducer) -> array[int]:
        return array("i", [self._numbers[label.upper] for label in transducer.labels])

    def _next(self, entry: Entry) -> list[str]:
        return [name for name in dict.fromkeys(entry.continuations) if name in self._marks]

    def _marked_lexicon(self) -> dict[str, Sublexicon]:
        """Each sublexicon is entered through one that holds its mark and is named by it."""
        marks = self._marks
        through = cache(lambda names: tuple(marks[name] for name in names if name in marks))
        span = self.lexicon.sublexicons[self.lexicon.root].span
        found = {
            mark: Sublexicon(mark, span, [Entry("", mark, (name,), *span)])
            for name, mark in marks.items()
        }
        for name, _, entries in self.lexicon.sublexicons.values():
            plain = [
                Entry("", e.lower, through(e.continuations), *span, 0.0, e.pattern) for e in entries
            ]
            found[name] = Sublexicon(name, span, plain)
        return found

    def _trees(self, sublexicons: dict[str, Sublexicon], root: str = "") -> Transducer:
        lexicon = self.lexicon._replace(
            sublexicons=sublexicons,
            root=root or self._marks[self.lexicon.root],
            symbols=[*self.lexicon.symbols, *self._marks.values()],
        )
        return building.lexicon_transducer(lexicon, [self.grammar])


def _graph(transducer: Transducer) -> Graph:
    assert isinstance(transducer.graph, Graph)
    return transducer.graph


def _spelling_out(grammar: Grammar, labels: list[Label]) -> list[Grammar]:
    """If a pattern has `?`, a grammar of no rules, to give it an arc for each known symbol."""
    copies = Alphabet(Pair(symbol, symbol) for symbol in (*grammar.alphabet.symbols, OTHER))
    return [Grammar(grammar.source, copies, [])] if Label(OTHER, OTHER) in labels else []


def _merged(transducer: Transducer, labels: list[Label]) -> Transducer:
    """With new labels, of which some may be equal."""
    numbers = {label: number for number, label in enumerate(dict.fromkeys(labels))}
    _graph(transducer).relabel(array("i", [numbers[label] for label in labels]))
    return transducer._replace(labels=list(numbers))


def _shortest(words: Transducer) -> list[Pair] | None:
    """A shortest word that obeys its flags: each feature is an automaton, run like a rule."""
    view = View(words, upper_to_surface)
    numbered = [Label(f"{n}", f"{n}" if read < 0 else NULL) for n, read in enumerate(view.reads)]
    alphabet = Alphabet(Pair(label.upper, label.upper) for label in numbered)
    obeying = compose(
        words._replace(labels=numbered), building.rule_stage(alphabet, flag_automata(view))
    )
    if (path := paths.shortest_path(obeying.graph)) is None:
        return None
    labels = (words.labels[int(obeying.labels[label].upper)] for label in path)
    pairs = (Pair(label.upper, label.lower) for label in labels)
    return [pair for pair in pairs if any(pair) and not FLAG.fullmatch(pair.lexical)]
