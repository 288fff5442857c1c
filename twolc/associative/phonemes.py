"""The letters of a model: its definitions, archiphonemes, phonemic contexts and keys."""

import re
import unicodedata
from array import array
from collections.abc import Iterable, Mapping
from itertools import product
from math import prod
from typing import NamedTuple

from twolc import limits
from twolc.associative.model import EDGE, UNMENTIONED, Context
from twolc.diagnostics import Source, did_you_mean, error
from twolc.notation.operators import Operators
from twolc.notation.trees import Node, Syntax, Token, span_of
from twolc.rules import expressions as ex
from twolc.rules.expressions import Expr
from twolc.rules.languages import Expressions

Value = tuple[str, Context | None]
"""What an archiphoneme may stand for, and where."""

Choice = Mapping[str, Value]


class Phonemes:
    """Expressions are built back to front, so their automata read from the right."""

    def __init__(self, source: Source, statements: Iterable[Node]) -> None:
        self._source = source
        written = {token for statement in statements for token in statement.tokens()}
        letters = sorted({letter for token in written for letter in text_of(token).lower()})
        self._numbers = {letter: number for number, letter in enumerate(letters, UNMENTIONED + 1)}
        capitals = {a.upper(): n for a, n in self._numbers.items() if len(a.upper()) == 1}
        codes = {ord(letter): number for letter, number in (capitals | self._numbers).items()}
        self._symbols = array("i", [UNMENTIONED]) * (max(codes, default=0) + 1)
        for code, number in codes.items():
            self._symbols[code] = number
        count = len(letters) + UNMENTIONED + 1
        every_symbol = (1 << count) - 1
        self._any_letter = every_symbol & ~(1 << EDGE)
        self._operators = Operators(source, self._any_letter, self._term)
        self._automata = Expressions(count)
        self._definitions: dict[str, Expr] = {}
        self._archiphonemes: dict[str, list[Value]] = {}
        self._contexts: dict[str, Context] = {}
        self._spelt_out = 0

    def define(self, statement: Node) -> None:
        name, *body = statement.children
        place = span_of(self._source, name)
        if name in self._definitions:
            raise error("redefined", f"{name} is already defined", place)
        self._definitions[name.value] = ex.EMPTY  # so that a mistake here is told only once
        if not name[0].isupper():
            raise error("name", "a name begins with a capital letter", place)
        if statement.data == "definition":
            self._definitions[name.value] = self._operators.lower(body[0])
            return
        if len(name) > 1:
            raise error("name", "an archiphoneme is named by a single capital letter", place)
        values = self._archiphonemes[name.value] = []
        values += [(text_of(value.children[-1]), self.context(value)) for value in body]
        self._definitions[name.value] = ex.union(self._letters(text) for text, _ in values)

    def context(self, owner: Node, kind: str = "context") -> Context | None:
        """The context among the children of a node, if it has one."""
        for node in owner.all(kind):
            place = span_of(self._source, node)
            if place.text not in self._contexts:
                with limits.working_on("this context", place):
                    dfa = self._automata.of(self._operators.lower(node.children[-1]))
                negated = len(node.children) > 1  # The first is the word "not".
                self._contexts[place.text] = Context(dfa, self._symbols, negated)
            return self._contexts[place.text]
        return None

    def choices(self, key: Token, made: Choice | None = None) -> list[Choice]:
        """Each way to give values to the archiphonemes of a key, other than those in `made`."""
        capitals = filter(str.isupper, key) if key.type == "NAME" else ()
        names = [name for name in dict.fromkeys(capitals) if name not in (made or ())]
        for name in names:
            if name not in self._archiphonemes:
                advice = "declare it with Archiphoneme, or put the letters in double quotes"
                place = span_of(self._source, key)
                raise error("undefined", f"{name} is not an archiphoneme", place, advice)
        values = [self._archiphonemes[name] for name in names]
        self._spelt_out += prod(map(len, values))
        if self._spelt_out > limits.current().expansions:
            raise limits.refusal("expansions", "the model has", span_of(self._source, key))
        return [dict(zip(names, each, strict=True)) for each in product(*values)]

    def _term(self, syntax: Syntax) -> Expr:
        if isinstance(syntax, Node):
            return ex.sequence(map(self._operators.lower, reversed(syntax.children)))
        if syntax.type in ("EDGE", "ANY"):
            return ex.pairs(1 << EDGE if syntax.type == "EDGE" else self._any_letter)
        if syntax.type == "QUOTED":
            return self._letters(text_of(syntax))
        if syntax in self._definitions:
            return self._definitions[syntax.value]
        capitals = filter(str.isupper, syntax)
        if (syntax[0].isupper() and not syntax.isupper()) or {*capitals} - self._definitions.keys():
            advice = did_you_mean(syntax.value, self._definitions) or "define it before this"
            place = span_of(self._source, syntax)
            raise error("undefined", f"{syntax} is not defined", place, advice)
        letters = reversed(text_of(syntax))
        return ex.sequence(self._definitions.get(a) or self._letters(a) for a in letters)

    def _letters(self, text: str) -> Expr:
        return ex.sequence(ex.pairs(1 << self._numbers[a]) for a in reversed(text.lower()))


def text_of(string: Token) -> str:
    """The letters that a token stands for. A bare 0 is none."""
    if string.type == "QUOTED":
        return unicodedata.normalize("NFC", re.sub(r'\\(["\\])', r"\1", string[1:-1]))
    return "" if string == "0" else unicodedata.normalize("NFC", string.value)


class Spelling(NamedTuple):
    """The letters of a key, and where in them the context of each archiphoneme must hold."""

    text: str
    checks: list[tuple[Context, int]]


def spelt(key: Token, choice: Choice) -> Spelling:
    text = ""
    checks: dict[str, tuple[Context, int]] = {}
    for letter in text_of(key):
        value, context = choice.get(letter, (letter, None))
        if context:
            checks.setdefault(letter, (context, len(text)))
        text += value
    return Spelling(text, list(checks.values()))
