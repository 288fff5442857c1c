"""A lexicon as a transducer: a letter tree for each sublexicon, joined by empty moves."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

import cython

from twolc import limits
from twolc.automata.dfa import START
from twolc.automata.splitter import Splitter
from twolc.automata.store import Ints, Pairs
from twolc.lexicon.model import DIGIT_ZERO, END, Lexicon, Pattern
from twolc.transducers.symbols import NULL, OTHER
from twolc.transducers.transducer import APART, EMPTY_MOVE, Label, Transducer

if not cython.compiled:
    from twolc.automata.graph import from_triples


def tree_roots(lexicon: Lexicon) -> list[str]:
    """The sublexicon that starts in each of the first states of `letter_trees`; END is last."""
    return [*dict.fromkeys([lexicon.root, *lexicon.sublexicons]), END]


def letter_trees(lexicon: Lexicon, rule_symbols: Iterable[str] = ()) -> Transducer:
    """A 1983 lexicon declares no symbols of its own, so it is cut into `rule_symbols`."""
    trees: _Trees = _Trees([*lexicon.symbols, *(rule_symbols if lexicon.has_notes else ())])
    roots = {name: trees.fresh() for name in tree_roots(lexicon)}
    with limits.working_on("the lexicon"):
        for name, sublexicon in lexicon.sublexicons.items():
            root: cython.int = roots[name]
            for upper, lower, continuations, _, _, _, weight, pattern in sublexicon.entries:
                node = (
                    trees.grow(root, upper, lower)
                    if pattern is None
                    else trees.graft(root, pattern)
                )
                label = trees.label(Label(NULL, NULL, weight)) if weight else 0
                for continuation in continuations:
                    if continuation in roots:
                        trees.join(node, label, roots[continuation])
    finals: Ints = Ints(trees.nodes.count)
    finals.at[roots[END]] = 1
    symbols = frozenset(trees.symbols) - {NULL, OTHER}
    return Transducer(from_triples(trees.arcs, finals), trees.labels, symbols, lexicon.has_notes)


@cython.final
@cython.cclass
class _Trees:
    symbols: list[str]
    numbers: dict[str, int]
    splitter: Splitter
    labels: list[Any]
    label_numbers: dict[Any, int]
    pairs: Pairs  # of symbols, with the label of each in `pair_labels`
    pair_labels: Ints
    nodes: Pairs  # parent and label; a node without a parent has label 0
    arcs: Ints
    upper: Ints
    lower: Ints

    def __init__(self, spellings: list[str]) -> None:
        self.symbols, self.numbers = [NULL], {NULL: 0}
        self.splitter = Splitter({})
        for spelling in DIGIT_ZERO, *spellings:
            symbol = spelling.replace(DIGIT_ZERO, "0")
            for variant in spelling, symbol, symbol.replace("0", DIGIT_ZERO):
                self.splitter.add(variant, self.symbol(symbol))
        for null in "0", "@0@", "@_EPSILON_SYMBOL_@":
            self.splitter.add(null, 0)
        self.labels, self.label_numbers = [EMPTY_MOVE], {EMPTY_MOVE: 0}
        self.pairs, self.nodes = Pairs(), Pairs("build_states")
        self.pair_labels, self.arcs, self.upper, self.lower = Ints(), Ints(), Ints(), Ints()

    @cython.cfunc
    def symbol(self, symbol: str) -> cython.int:
        if symbol not in self.numbers:
            self.numbers[symbol] = len(self.symbols)
            self.symbols.append(symbol)
        return self.numbers[symbol]

    @cython.cfunc
    def label(self, label: Any) -> cython.int:
        if label not in self.label_numbers:
            self.label_numbers[label] = len(self.labels)
            self.labels.append(label)
        return self.label_numbers[label]

    @cython.ccall
    def fresh(self) -> cython.int:
        return self.nodes.number(self.nodes.count, 0)

    @cython.cfunc
    def join(self, source: cython.int, label: cython.int, target: cython.int) -> cython.int:
        self.arcs.push(source)
        self.arcs.push(label)
        return self.arcs.push(target)

    @cython.cfunc
    def split(self, text: str, found: Ints) -> cython.int:
        if self.splitter.split(text, found):
            for index in range(found.size):
                if found.at[index] < 0:
                    letter = chr(-1 - found.at[index])
                    found.at[index] = self.symbol(letter)
                    self.splitter.add(letter, found.at[index])
        return found.size

    @cython.cfunc
    def grow(self, node: cython.int, upper: str, lower: str) -> cython.int:
        """Follow or add the branches for an entry, its sides paired from the left."""
        length = max(self.split(upper, self.upper), self.split(lower, self.lower))
        self.upper.pad(length, 0)
        self.lower.pad(length, 0)
        for index in range(length):
            above, below = self.upper.at[index], self.lower.at[index]
            pair = self.pairs.number(above, below)
            if pair == self.pair_labels.size:
                self.pair_labels.push(self.label(Label(self.symbols[above], self.symbols[below])))
            label = self.pair_labels.at[pair]
            if label:
                known = self.nodes.count
                child = self.nodes.number(node, label)
                if child == known:
                    self.join(node, label, child)
                node = child
        return node

    @cython.cfunc
    def graft(self, root: cython.int, pattern: Pattern) -> cython.int:
        """Add the automaton of a pattern, and give the node where it ends."""
        dfa = pattern.dfa
        nodes = [self.fresh() for _ in dfa.finals]  # the dead state's node is the end
        self.join(root, self.label(APART), nodes[START])
        for state in dfa.states:
            if dfa.finals[state]:
                self.join(nodes[state], 0, nodes[0])
            row = dfa.row(state)
            for column, label in zip(dfa.columns, pattern.labels, strict=True):
                if row[column]:
                    self.symbol(label[0])
                    self.symbol(label[1])
                    self.join(nodes[state], self.label(Label(*label)), nodes[row[column]])
        return nodes[0]
