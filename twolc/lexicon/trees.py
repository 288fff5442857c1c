"""A lexicon as a transducer: a letter tree for each sublexicon, joined by empty moves.

Entries that begin alike share the first branches of their tree. From the node where an entry
ends, an empty move with the entry's weight leads to the root of each continuation. The
transducer of a `< >` entry is copied in beside the tree.
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, NamedTuple

import cython

from twolc import limits
from twolc.automata.splitter import Splitter
from twolc.automata.store import Ints, Pairs
from twolc.lexicon.model import DIGIT_ZERO, END, Lexicon
from twolc.transducers.flags import FLAG
from twolc.transducers.labels import LabelTable, has_wildcard, news, widened
from twolc.transducers.symbols import NULL, WILDCARDS
from twolc.transducers.transducer import APART, Label, Transducer

if not cython.compiled:
    from twolc.automata.graph import from_triples

_NULL = cython.declare(cython.int, 0)
"""The number of the null among the symbols."""

_EMPTY_MOVE = cython.declare(cython.int, 0)
"""The number of the empty move among the labels."""

_SPELLINGS_OF_NULL = ("0", "@0@", "@_EPSILON_SYMBOL_@")


def tree_roots(lexicon: Lexicon) -> list[str]:
    """The sublexicon that starts in each of the first states of `letter_trees`; END is last."""
    return [*dict.fromkeys([lexicon.root, *lexicon.sublexicons]), END]


def letter_trees(lexicon: Lexicon, rule_symbols: Iterable[str] = ()) -> Transducer:
    """A 1983 lexicon declares no symbols of its own, so it is cut into `rule_symbols`."""
    trees: _Trees = _Trees([*lexicon.symbols, *(rule_symbols if lexicon.has_notes else ())])
    roots = {name: trees.new_node() for name in tree_roots(lexicon)}
    with limits.working_on("the lexicon"):
        for name, sublexicon in lexicon.sublexicons.items():
            root: cython.int = roots[name]
            for entry in sublexicon.entries:
                if entry.pattern is None:
                    end = trees.grow(root, entry.upper, entry.lower)
                else:
                    end = trees.graft(root, entry.pattern)
                label: cython.int = _EMPTY_MOVE
                if entry.weight:
                    label = trees.labels[Label(NULL, NULL, entry.weight)]
                for continuation in entry.continuations:
                    if continuation in roots:
                        trees.add_arc(end, label, roots[continuation])
        symbols = frozenset(trees.symbols) - WILDCARDS - {NULL}
        trees.widen_wildcards(symbols)
    finals: Ints = Ints(trees.nodes.count)
    finals.at[roots[END]] = True
    graph = from_triples(trees.arcs, finals)
    return Transducer(graph, list(trees.labels), symbols, lexicon.has_notes)


def entry_spellings(declared: Iterable[str]) -> dict[str, str]:
    """How entries may write each of these symbols, the digit 0 and the null.

    An entry is cut by the longest match among these, and otherwise into single characters.
    """
    spellings = {DIGIT_ZERO: "0"}
    for spelling in declared:
        # Within a declared symbol, a 0 is the digit whether or not it is escaped.
        symbol = spelling.replace(DIGIT_ZERO, "0")
        for variant in spelling, symbol, symbol.replace("0", DIGIT_ZERO):
            spellings[variant] = symbol
    return spellings | dict.fromkeys(_SPELLINGS_OF_NULL, NULL)


class _WildcardArc(NamedTuple):
    """An arc of a `< >` entry that stands for every symbol but those that the entry `knows`."""

    source: int
    label: Label
    target: int
    knows: frozenset[str]


@cython.final
@cython.cclass
class _Trees:
    """Symbols, labels and nodes are numbered as they are met."""

    symbols: list[str]
    symbol_numbers: dict[str, int]
    splitter: Splitter
    labels: Any  # a LabelTable; Cython would take that for a plain dict
    pairs: Pairs  # of symbols; with `pair_labels`, it spares making a Label for every letter
    pair_labels: Ints
    nodes: Pairs  # parent and label; a node with no parent has itself and the empty move
    arcs: Ints  # source, label, target, source...
    wildcard_arcs: list[_WildcardArc]
    upper: Ints  # the symbols of the entry at hand
    lower: Ints

    def __init__(self, declared: list[str]) -> None:
        self.symbols, self.symbol_numbers = [NULL], {NULL: _NULL}
        self.splitter = Splitter({})
        for spelling, symbol in entry_spellings(declared).items():
            self.splitter.add(spelling, self.symbol_number(symbol))
        self.labels = LabelTable()
        self.pairs, self.pair_labels = Pairs(), Ints()
        self.nodes, self.arcs = Pairs("build_states"), Ints()
        self.wildcard_arcs = []
        self.upper, self.lower = Ints(), Ints()

    @cython.ccall
    def new_node(self) -> cython.int:
        return self.nodes.number(self.nodes.count, _EMPTY_MOVE)

    @cython.cfunc
    def add_arc(self, source: cython.int, label: cython.int, target: cython.int) -> cython.int:
        self.arcs.push(source)
        self.arcs.push(label)
        return self.arcs.push(target)

    @cython.cfunc
    def grow(self, node: cython.int, upper: str, lower: str) -> cython.int:
        """Follow or add the branches for an entry, and give the node where it ends.

        The two sides are paired from the left, and the shorter is filled up with nulls.
        """
        length = max(self.split(upper, self.upper), self.split(lower, self.lower))
        self.upper.pad(length, _NULL)
        self.lower.pad(length, _NULL)
        for index in range(length):
            label = self.pair_label(self.upper.at[index], self.lower.at[index])
            if label == _EMPTY_MOVE:
                continue
            next_number = self.nodes.count
            child = self.nodes.number(node, label)
            if child == next_number:
                self.add_arc(node, label, child)
            node = child
        return node

    def graft(self, root: cython.int, pattern: Transducer) -> int:
        """Copy in the transducer of an expression, and give the node where it ends."""
        for symbol in sorted(pattern.symbols):
            self.symbol_number(symbol)
        nodes = [self.new_node() for _ in range(pattern.graph.count)]
        end = self.new_node()
        self.add_arc(root, self.labels[APART], nodes[0])
        numbers = [self.labels[label] for label in pattern.labels]
        wildcards = {n: label for n, label in enumerate(pattern.labels) if has_wildcard(label)}
        for state, node in enumerate(nodes):
            is_final, arcs = pattern.graph.arcs_of(state)
            if is_final:
                self.add_arc(node, _EMPTY_MOVE, end)
            for number, target in arcs:
                self.add_arc(node, numbers[number], nodes[target])
                if number in wildcards:
                    arc = _WildcardArc(node, wildcards[number], nodes[target], pattern.symbols)
                    self.wildcard_arcs.append(arc)
        return end

    def widen_wildcards(self, symbols: frozenset[str]) -> None:
        """Let `?` stand for the symbols of the other entries too, but never for a flag."""
        if not self.wildcard_arcs:
            return
        letters = {symbol for symbol in symbols if not FLAG.fullmatch(symbol)}
        more_labels: dict[tuple[Label, frozenset[str]], list[int]] = {}
        for source, label, target, knows in self.wildcard_arcs:
            if (label, knows) not in more_labels:
                meant = widened(label, news(letters, knows))
                more_labels[label, knows] = [self.labels[each] for each in meant if each != label]
            for number in more_labels[label, knows]:
                self.add_arc(source, number, target)

    @cython.cfunc
    def split(self, text: str, found: Ints) -> cython.int:
        """Put the symbols of `text` in `found`, and say how many they are."""
        has_new_letters = self.splitter.split(text, found)
        if has_new_letters:
            for index in range(found.size):
                if found.at[index] < 0:
                    letter = chr(-1 - found.at[index])  # as the splitter gives what it lacks
                    found.at[index] = self.symbol_number(letter)
                    self.splitter.add(letter, found.at[index])
        return found.size

    @cython.cfunc
    def symbol_number(self, symbol: str) -> cython.int:
        if symbol not in self.symbol_numbers:
            self.symbol_numbers[symbol] = len(self.symbols)
            self.symbols.append(symbol)
        return self.symbol_numbers[symbol]

    @cython.cfunc
    def pair_label(self, upper: cython.int, lower: cython.int) -> cython.int:
        pair = self.pairs.number(upper, lower)
        if pair == self.pair_labels.size:
            self.pair_labels.push(self.labels[Label(self.symbols[upper], self.symbols[lower])])
        return self.pair_labels.at[pair]
