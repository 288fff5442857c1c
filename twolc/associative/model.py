# cython: boundscheck=False, wraparound=False, initializedcheck=False
"""A compiled model: rules in letter trees, and contexts as automata, all read from the right.

A *slot* is a place in a word form, such as that of the case ending or of the weak plural stem.
It holds the morphotactic rules and the stem rules that can stand there, and each morphotactic
rule names the slots to its left, which is the precedence relation of section 4.3. The paper
keeps all keys in one tree and cuts fruitless walks with a lock and a key (6.1). Here each slot
has trees of its own, which is the same cut made once, when the model is compiled.
"""

from __future__ import annotations

from array import array
from typing import Any, NamedTuple

import cython

from twolc.automata.dfa import Dfa
from twolc.diagnostics import Span

LISTED = 1_000_000
"""The cost of what is never guessed: only a dictionary entry that names its paradigm has it."""

NEUTRAL, STRONG, WEAK = GRADES = range(3)
"""The grade of a stem. NEUTRAL is for one that does not alternate."""

EDGE, UNMENTIONED = range(2)
"""The symbols of a context that come before the model's letters: the beginning of the word, and
any letter that the model does not mention."""

_EDGE = cython.declare(cython.int, EDGE)
_UNMENTIONED = cython.declare(cython.int, UNMENTIONED)
_DEAD_STATE = cython.declare(cython.int, 0)
_START_STATE = cython.declare(cython.int, 1)
"""As every `Dfa` numbers them."""

CODE_BITS = 31
"""A string's *code* is a polynomial hash of so many bits, which fit a C int without its sign."""
_CODE_MASK = cython.declare(cython.ulonglong, (1 << CODE_BITS) - 1)
_RADIX = cython.declare(cython.ulonglong, 0x01000193)
"""The prime of the FNV hash."""


class Context:
    """A condition on the letters to the left of a place.

    `symbols` gives the symbol of each code point below `known`, and `columns` the column of each
    symbol. `table` has a row of `width` next states for each state.
    """

    def __init__(self, backwards: Dfa, symbols: array[int], negated: bool) -> None:
        self.symbols = symbols
        self.columns = backwards.columns
        self.table = backwards.table
        self.finals = backwards.finals
        self.width = backwards.width
        self.known = len(symbols)
        self.negated = negated

    def holds(self, text: str, at: cython.int) -> cython.bint:
        """Read leftwards from `at` until the automaton accepts or dies, or the word begins."""
        state: cython.int = _START_STATE
        while state != _DEAD_STATE and not self.finals[state] and at >= 0:
            at -= 1
            symbol: cython.int = _EDGE
            if at >= 0:
                letter: cython.int = ord(text[at])
                symbol = self.symbols[letter] if letter < self.known else _UNMENTIONED
            state = self.table[state * self.width + self.columns[symbol]]
        accepts: cython.bint = self.finals[state] != 0
        return not accepts if self.negated else accepts


class Tree:
    """Rules by their keys, last letter first. `branches` has a subtree for each of `letters`.

    `lock` has the `bit_of` each of those letters. Most walks end at a letter that has no branch,
    and the lock tells so without a search.
    """

    def __init__(self) -> None:
        self.letters = ""
        self.branches: list[Any] = []
        self.lock = 0
        self.rules: list[Any] = []

    def add(self, key: str, rule: object) -> None:
        node: Tree = self
        for letter in reversed(key):
            if letter not in node.letters:
                node.letters += letter
                node.lock |= bit_of(ord(letter))
                node.branches.append(Tree())
            node = node.branches[node.letters.index(letter)]
        node.rules.append(rule)

    def branch(self, text: str, at: cython.int) -> Any:
        """The subtree for the letter before `at`, or None."""
        if at > 0 and self.lock & bit_of(ord(text[at - 1])):
            letter: cython.Py_UCS4 = text[at - 1]
            for index in range(len(self.letters)):
                if self.letters[index] == letter:
                    return self.branches[index]
        return None

    def every_rule(self) -> list[Any]:
        nodes = [self]
        for node in nodes:
            nodes.extend(node.branches)
        return [rule for node in nodes for rule in node.rules]


class Slot:
    """`categories` are the parts of speech whose stems stand here."""

    def __init__(self, name: str) -> None:
        self.name = name
        self.endings = Tree()
        self.stems = Tree()
        self.categories: list[Category] = []


class Ending:
    """A morphotactic rule, its archiphonemes spelt out. A check is a context and its offset."""

    def __init__(
        self, key: str, checks: list[tuple[Context, int]], tags: str, after: list[Slot], cost: int
    ) -> None:
        self.key = key
        self.checks = checks
        self.tags = tags
        self.after = after
        self.cost = cost


class Fit:
    """One of a list of choices, of which the first whose context holds gives the cost."""

    def __init__(self, context: Context | None, cost: int) -> None:
        self.context = context
        self.cost = cost


class Category:
    """A part of speech. `derived` are the slots of the suffixes that make new words of it."""

    def __init__(self, name: str, fits: list[Fit], derived: list[Slot], samples: list[str]) -> None:
        self.name = name
        self.tag = f"+{name}"
        self.fits = fits
        self.derived = derived
        self.samples = samples


class Paradigm:
    """What some stem rules share. One with a `category` is a single word that the model knows.

    `inherent` are tags that such a word has in every form, and that are not shown.
    """

    def __init__(
        self, name: str, grade: int, fits: list[Fit], category: Category | None, inherent: str
    ) -> None:
        self.name = name
        self.grade = grade
        self.fits = fits
        self.category = category
        self.inherent = inherent


class Basic:
    """A basic ending, and the contexts of those archiphonemes in it that the alternant lacks.

    The last four fields let a base form be ruled out before its string is made. `code` and `scale`
    give its code from that of its root. `suffixes` is where the ending leads in the model's tree
    of derivational suffixes, or None, and `suffixed` is whether the ending holds a whole one.
    """

    def __init__(self, text: str, contexts: list[Context], suffixes: Tree) -> None:
        self.text = text
        self.contexts = contexts
        self.code = code_of(text, 0, len(text))
        self.scale = pow(int(_RADIX), len(text), 1 << CODE_BITS)
        self.suffixes: Tree | None = suffixes
        self.suffixed = len(suffixes.rules) > 0
        for at in range(len(text), 0, -1):
            if self.suffixes is not None:
                self.suffixes = self.suffixes.branch(text, at)
                self.suffixed |= self.suffixes is not None and len(self.suffixes.rules) > 0

    def code_after(self, root_code: cython.ulonglong) -> cython.ulonglong:
        """The code of a root followed by this ending."""
        return (root_code * self.scale + self.code) & _CODE_MASK


class Stem:
    """A stem rule, its archiphonemes spelt out.

    Of the `basic` endings the first is taken whose contexts all hold, both after the alternant
    and at the end of the word form. It is `graded` if its grade is the opposite of the base form's.
    """

    def __init__(
        self,
        paradigm: Paradigm,
        context: Context | None,
        alternant: str,
        basic: list[Basic],
        tags: str,
        grade: int,
        cost: int,
        place: Span,
    ) -> None:
        self.paradigm = paradigm
        self.context = context
        self.alternant = alternant
        self.basic = basic
        self.tags = tags
        self.grade = grade
        self.graded = grade != paradigm.grade and NEUTRAL not in (grade, paradigm.grade)
        self.cost = cost
        self.place = place


class Stems:
    """The rules of a slot that make the same base forms of a stem, and so are sifted as one.

    `grade` is that of the stem, or NEUTRAL if it is no different in the base form.
    """

    def __init__(self, first: Stem) -> None:
        self.grade = first.grade if first.graded else NEUTRAL
        self.basic = first.basic
        self.whole_word = first.paradigm.category is not None
        self.rules: list[Stem] = []

    @property
    def likeness(self) -> tuple[object, ...]:
        return self.grade, self.whole_word, *[basic.text for basic in self.basic]


class Gradation:
    """An alternation at the end of a root. `following` is a condition on the next letter.

    `unchanged` is the cost of a root that ends in the strong side and yet does not alternate.
    """

    def __init__(
        self,
        name: str,
        context: Context | None,
        strong: str,
        weak: str,
        following: Context | None,
        cost: int,
        unchanged: int,
    ) -> None:
        self.name = name
        self.context = context
        self.strong = strong
        self.weak = weak
        self.following = following
        self.cost = cost
        self.unchanged = unchanged


class Compound(NamedTuple):
    """A way to be the first part of a compound. With no `slots`, any letters and `joiner`."""

    context: Context | None
    categories: list[Category]
    slots: list[Slot]
    agreeing: bool
    joiner: str
    heads: list[Category]
    cost: int


class Model:
    """`by_strong` and `by_weak` hold the gradations, and `suffixes` the keys of all derivation.

    A guess may cost `beam` more than the best.
    """

    def __init__(self) -> None:
        self.final: list[Slot] = []
        self.by_strong = Tree()
        self.by_weak = Tree()
        self.suffixes = Tree()
        self.categories: dict[str, Category] = {}
        self.paradigms: set[str] = set()
        self.compounds: list[Compound] = []
        self.entries: dict[Category, tuple[str, str]] = {}
        """The sublexicon and the template for a learnt word."""
        self.beam = LISTED


def bit_of(number: cython.ulonglong) -> cython.int:
    """One of the 31 bits of a C int below its sign. As a literal, the divisor costs no division."""
    return 1 << number % 31


def code_of(text: str, start: cython.int, end: cython.int) -> cython.ulonglong:
    """The code of `text[start:end]`."""
    code: cython.ulonglong = 0
    for at in range(start, end):
        code = (code * _RADIX + ord(text[at])) & _CODE_MASK
    return code
