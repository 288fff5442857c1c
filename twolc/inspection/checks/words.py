"""The words of a lexicon, those with a surface form and those with none, as automata.

Only the lexical side counts here. So that the entries of a word can be told, it has a mark
wherever it enters a sublexicon. A mark is spelt as a flag diacritic, which no rule sees.
"""

from __future__ import annotations

from array import array
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache, cached_property

from twolc import limits
from twolc.automata import paths
from twolc.automata.dfa import Dfa
from twolc.automata.forks import Forks
from twolc.automata.graph import Graph, Subsets
from twolc.automata.refinement import minimal
from twolc.automata.splitter import Splitter
from twolc.automata.witnesses import NOBODY, Prefixes, Remembered, Within, unowned
from twolc.inspection.checks.pardons import Lenient
from twolc.inspection.checks.shortest import shortest_word, shortest_words
from twolc.inspection.verdicts.lexical import lexical_only
from twolc.lexicon.model import END, Entry, Lexicon, Sublexicon
from twolc.lexicon.trees import entry_spellings
from twolc.rules.alphabet import Alphabet, Pair
from twolc.rules.grammar import Grammar
from twolc.runtime import building
from twolc.runtime.analyser import Analyser
from twolc.transducers.composition import compose
from twolc.transducers.symbols import NULL, OTHER
from twolc.transducers.transducer import Label, Transducer

_MARK = "@P.twolc:sublexicon."


class Words:
    """A word is given as its pairs, without its flag diacritics, which it obeys.

    `trees` are the letter trees of the lexical side, with the marks. They are composed once, with
    the `lenient` rules: the words with a form are the paths that take no pardoned copy of a pair.
    """

    def __init__(self, grammar: Grammar, lexicon: Lexicon, lenient: Lenient) -> None:
        self.grammar, self.lexicon = grammar, lexicon
        names = [*lexicon.sublexicons, END]
        self._marks = {name: f"{_MARK}{n}@" for n, name in enumerate(names)}
        marked = lexicon._replace(
            sublexicons=self._marked_lexicon(),
            root=self._marks[lexicon.root],
            symbols=[*lexicon.symbols, *self._marks.values()],
        )
        with limits.working_on("the words of the lexicon"):
            self.trees = lexical_only(building.lexicon_transducer(marked, [grammar]))
            self._all = building.build(self.trees, _spelling_out(grammar, self.trees.labels))
        uppers = (label.upper for label in self._all.labels)
        lexical = dict.fromkeys(
            [NULL, OTHER, *uppers, *sorted(self.trees.symbols), *grammar.alphabet.symbols]
        )
        self._numbers = {symbol: number for number, symbol in enumerate(lexical)}
        task, place = "composing the lexicon with the rules", grammar.source.name
        with limits.working_on(task, place):
            self._pardoned, self._owners = _composed(self._all, lenient)
            graph = unowned(self._pardoned.graph, self._owners)
        self._formed = building.finished(self._pardoned._replace(graph=graph), task, place)
        self._spelt = paths.spelling(_graph(self._formed), self._meanings(self._formed))

    def entries_without_form(self, name: str, entries: Iterable[Entry]) -> list[Entry]:
        """Those entries of a sublexicon that are in no word with a form.

        Such an entry, between its two marks, is no stretch of those words.
        """
        has, exits = self._stretches.has, self._exits
        entrance = self._numbers[self._marks[name]]
        with limits.working_on("looking for entries with no surface form"):
            return [
                entry
                for entry in entries
                if entry.pattern is None
                and not has(entrance, entry.lower, exits(entry.continuations))
            ]

    def pardoned(self) -> dict[int, list[Pair]]:
        """For each pardon, a short word with no surface form that has one with its copies."""
        words, formless = self._pardoned, self._formless
        strings = Subsets(paths.spelling(_graph(formless), self._meanings(formless)))
        graph = Remembered(Within(words.graph, self._meanings(words), strings))
        pardons = sorted({*self._owners} - {NOBODY})
        return shortest_words(words._replace(graph=graph), self._owners, pardons)

    def rescued_by(self, automata: Sequence[Dfa]) -> list[Pair] | None:
        """A short word that has no surface form, but has one under these automata."""
        stage = building.rule_stage(self.grammar.alphabet, automata)
        return shortest_word(compose(self._formless, stage, look_ahead=True))

    def ambiguous(self, symbols: Iterable[str]) -> Iterator[tuple[str, list[Pair]]]:
        """Each of the symbols that some word can realise in two ways, with a short such word."""
        meanings, labels = self._meanings(self._formed), self._formed.labels
        wanted = {self._numbers[symbol]: symbol for symbol in symbols if symbol in self._numbers}
        if not wanted:
            return
        with limits.working_on("looking for words with several surface forms"):
            graph = Remembered(Forks(self._formed.graph, meanings, wanted))
            forking = self._formed._replace(graph=graph, labels=[*labels, *labels])
            owners = [*(NOBODY for _ in labels), *meanings]
            found = shortest_words(forking, owners, sorted(wanted))
        for number in sorted(found):
            yield wanted[number], found[number]

    def is_missed(self, lexical: str, tag_rules: Sequence[building.Link]) -> bool:
        """Whether a lexical string with no form leaves an analysis with none.

        The analysis may have a form through another string, or the `tag_rules` may reject it.
        """
        lexicon, whole = self._analysers
        analyses = lexicon.analyze(lexical)
        if analyses and tag_rules:
            kept = Analyser(building.driver(self._unmarked, [], tag_rules))
            if not kept.analyze(lexical):
                return False
        return not analyses or not all(whole.generate(a.rpartition("\t")[2]) for a in analyses)

    @cached_property
    def _unmarked(self) -> Transducer:
        return building.lexicon_transducer(self.lexicon, [self.grammar])

    @cached_property
    def has_formless(self) -> bool:
        return paths.shortest_path(self._formless.graph) is not None

    @cached_property
    def _analysers(self) -> tuple[Analyser, Analyser]:
        """Of the lexicon alone, and of the lexicon with the rules."""
        trees = self._unmarked
        return Analyser(trees), Analyser(building.driver(trees, [self.grammar]))

    @cached_property
    def _formless(self) -> Transducer:
        with limits.working_on("looking for words with no surface form"):
            found = paths.missing(_graph(self._all), self._meanings(self._all), self._spelt)
            return self._all._replace(graph=minimal(found))

    @cached_property
    def _stretches(self) -> Prefixes:
        """What follows a mark in the words that have a form."""
        splitter = Splitter({})
        declared = [*self.lexicon.symbols, *self.trees.symbols]
        for spelling, symbol in entry_spellings(declared).items():
            if symbol in self._numbers:
                splitter.add(spelling, self._numbers[symbol])
        marks = {self._numbers[mark] for mark in self._marks.values()}
        return Prefixes(Subsets(paths.pieces(self._spelt, marks)), splitter)

    @cached_property
    def _exits(self) -> Callable[[tuple[str, ...]], list[int]]:
        """Gives the numbers of the marks of an entry's continuations."""
        numbers = {name: self._numbers[mark] for name, mark in self._marks.items()}
        return cache(lambda names: [numbers[name] for name in names if name in numbers])

    def _meanings(self, transducer: Transducer) -> array[int]:
        return array("i", [self._numbers[label.upper] for label in transducer.labels])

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


def _graph(transducer: Transducer) -> Graph:
    assert isinstance(transducer.graph, Graph)
    return transducer.graph


def _spelling_out(grammar: Grammar, labels: list[Label]) -> list[Grammar]:
    """If a pattern has `?`, a grammar of no rules, to give it an arc for each known symbol."""
    copies = Alphabet(Pair(symbol, symbol) for symbol in (*grammar.alphabet.symbols, OTHER))
    return [Grammar(grammar.source, copies, [])] if Label(OTHER, OTHER) in labels else []


def _composed(source: Transducer, lenient: Lenient) -> tuple[Transducer, list[int]]:
    """The lazy composition, with each copy spelt as its original, and the owner of each label."""
    stage = building.rule_stage(lenient.alphabet, lenient.automata)
    found = compose(source, stage, look_ahead=True)
    labels, owners = [], []
    for label in found.labels:
        if copy := lenient.copies.get(Pair(label.upper, label.lower)):
            original = lenient.alphabet.pairs[copy.original]
            labels.append(Label(original.lexical, original.surface))
            owners.append(copy.pardon)
        else:
            labels.append(label)
            owners.append(NOBODY)
    return found._replace(graph=Remembered(found.graph), labels=labels), owners
