"""The transducer of a Xerox regular expression."""

import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from itertools import groupby
from typing import NamedTuple

from twolc import limits
from twolc.diagnostics import Source, Span, error
from twolc.notation.trees import Node, Syntax, Token, span_of
from twolc.notation.xfst.replace_rules import ReplaceRules
from twolc.notation.xfst.syntax import named_file, parse, symbols_in
from twolc.transducers import calculus
from twolc.transducers.cascade import Cascade, Step
from twolc.transducers.substitution import with_label_replaced, with_symbol_replaced
from twolc.transducers.symbols import BOUNDARY
from twolc.transducers.transducer import EMPTY_MOVE, Label, Transducer
from twolc.transducers.whole import whole

_TURNS: dict[str, Callable[[Transducer], Transducer]] = {
    ".i": calculus.inverse,
    ".r": calculus.reversal,
    ".u": calculus.upper_side,
    ".1": calculus.upper_side,
    ".l": calculus.lower_side,
    ".2": calculus.lower_side,
}
_BINARY: dict[str, Callable[[Transducer, Transducer], Transducer]] = {
    "&": calculus.intersection,
    "-": calculus.difference,
    "/": calculus.ignoring,
    ".P.": calculus.upper_priority_union,
    ".p.": calculus.lower_priority_union,
    ".-u.": calculus.upper_difference,
    ".-l.": calculus.lower_difference,
    ":": calculus.cross_product,
    ".x.": calculus.cross_product,
    "<": calculus.before,
    ">": lambda first, second: calculus.before(second, first),
}
_NEED_LANGUAGES = (":", ".x.", "<", ">")
_DEEPEST_CALL = 20


class Function(NamedTuple):
    parameters: tuple[str, ...]
    body: Span


ReadFile = Callable[[str, str, Span], Transducer]
"""Gives the transducer of `@kind"name"`, from the kind (or ""), the name and the place."""


class Scope:
    """The names that expressions can use, and the settings that they are compiled with.

    `finish` finishes the result of each operation. `is_large` says that an operand may be a whole
    lexicon, so that the limit on a build applies, and not the limit on one rule.
    """

    def __init__(
        self, read_file: ReadFile, finish: Callable[[Transducer], Transducer] = whole
    ) -> None:
        self.read_file = read_file
        self.finish = finish
        self.definitions: dict[str, Cascade] = {}
        self.functions: dict[str, Function] = {}
        self.flag_is_epsilon = False
        self.is_large = False

    def compile(self, place: Span, name: str = "") -> Cascade:
        return self.evaluate(place.source, parse(place, self.functions), name)

    def evaluate(self, source: Source, tree: Node, name: str = "") -> Cascade:
        return _Evaluation(self, source, name, {}, 0).cascade(tree)

    @contextmanager
    def bounded(self, place: Span, name: str = "") -> Iterator[None]:
        """Work on one operation, and name it if it grows too large."""
        try:
            if self.is_large:
                yield
            else:
                with limits.limited(build_states=limits.current().rule_states):
                    yield
        except limits.TooLarge as excess:
            limit = excess.limit if self.is_large else "rule_states"
            subject = f"this part of {name}" if name else "this expression"
            raise limits.refusal(limit, f"{subject} needs", place) from None


class _Operation(NamedTuple):
    """An operator of a chain, with the operand to its right."""

    sign: str
    syntax: Syntax
    operand: Transducer


def _operands_of(chain: Node) -> list[Syntax]:
    """The children of a chain are its operands and its signs by turns."""
    return chain.children[::2]


def _signs_of(chain: Node) -> list[str]:
    return [token.value for token in chain.children[1::2]]


class _Evaluation:
    """One walk over a tree. `arguments` are those of the function whose body it is."""

    def __init__(
        self, scope: Scope, source: Source, name: str, arguments: dict[str, Cascade], calls: int
    ) -> None:
        self._scope = scope
        self._source = source
        self._name = name
        self._arguments = arguments
        self._calls = calls

    def cascade(self, syntax: Syntax) -> Cascade:
        if isinstance(syntax, Token):
            if defined := self._defined(syntax):
                return defined
        elif syntax.data == "group" and syntax.children:
            return self.cascade(syntax.children[0])
        elif syntax.data == "expression" and set(_signs_of(syntax)) == {".o."}:
            parts = [self.cascade(operand) for operand in _operands_of(syntax)]
            composed = self._folded(syntax, [part.transducer for part in parts])
            return Cascade(composed, tuple(step for part in parts for step in part.steps))
        transducer = self.transducer(syntax)
        return Cascade(transducer, (Step(self._name, self._span(syntax), transducer),))

    def transducer(self, syntax: Syntax) -> Transducer:
        if isinstance(syntax, Token):
            return self._term(syntax)
        children = syntax.children
        match syntax.data:
            case "group" | "dotted" | "left" | "right":
                return self.transducer(children[0]) if children else calculus.EMPTY_STRING
            case "expression" | "boolean" | "chain":
                return self._folded(syntax, list(map(self.transducer, _operands_of(syntax))))
            case "sequence":
                operands = [self.transducer(child) for child in children]
                return self._result(syntax, calculus.concatenation, operands)
            case "optional":
                return self._result(syntax, calculus.repetition, self.transducer(*children), 0, 1)
            case "prefix":
                return self._prefixed(syntax, *children)
            case "suffix":
                return self._suffixed(syntax, *children)
            case "call":
                return self._called(*children)
            case "substitution":
                return self._substituted(syntax, *children)
        rules = ReplaceRules(self._source, self.language)
        with self._scope.bounded(self._span(syntax), self._name):
            return (
                rules.replacement(syntax) if syntax.data == "replace" else rules.restriction(syntax)
            )

    def language(self, syntax: Syntax, role: str) -> Transducer:
        return self._checked(self.transducer(syntax), syntax, role)

    def _checked(self, operand: Transducer, syntax: Syntax, role: str) -> Transducer:
        if not calculus.is_language(operand):
            advice = "take one of its sides, with .u or .l"
            raise error("cross", f"{role} cannot hold pairs", self._span(syntax), advice)
        return operand

    def _defined(self, token: Token) -> Cascade | None:
        if token.type != "SYMBOL":
            return None
        return self._arguments.get(token.value) or self._scope.definitions.get(token.value)

    def _term(self, token: Token) -> Transducer:
        if defined := self._defined(token):
            return defined.transducer
        if token.type == "ANY":
            return calculus.ANY_SYMBOL
        if token.type == "BOUNDARY":
            return calculus.string([BOUNDARY])
        if token.type == "FILE":
            self._scope.is_large = True
            return self._scope.read_file(*named_file(self._source, token))
        return calculus.string(symbols_in(self._source, token))

    def _folded(self, chain: Node, operands: list[Transducer]) -> Transducer:
        """Operators of equal strength, from the left. A run of | is one union."""
        result, *later = operands
        first_syntax, *later_syntax = _operands_of(chain)
        steps = map(_Operation, _signs_of(chain), later_syntax, later)
        for sign, run in groupby(steps, key=lambda step: step.sign):
            if sign == "|":
                alternatives = [result, *(step.operand for step in run)]
                result = self._result(chain, calculus.union, alternatives)
                continue
            for step in run:
                if sign in _NEED_LANGUAGES:
                    self._checked(result, first_syntax, f"a side of {sign}")
                    self._checked(step.operand, step.syntax, f"a side of {sign}")
                blamed = step.syntax if sign == ".o." else chain
                result = self._result(blamed, self._combined, sign, result, step.operand)
        return result

    def _combined(self, sign: str, first: Transducer, second: Transducer) -> Transducer:
        if sign in _BINARY:
            return _BINARY[sign](first, second)
        composed = calculus.composition(first, second, self._scope.flag_is_epsilon)
        if sign == ".o.":
            return composed
        assert sign == ".O.", "lenient composition is the only operator left"
        return calculus.upper_priority_union(self._scope.finish(composed), first)

    def _prefixed(self, syntax: Node, sign: Token, inner: Syntax) -> Transducer:
        if sign == "~":
            return self._result(syntax, calculus.complement, self.language(inner, "what ~ negates"))
        if sign == "\\":
            excluded = self.language(inner, "what \\ leaves out")
            return self._result(syntax, calculus.difference, calculus.ANY_SYMBOL, excluded)
        operation = {
            "$": calculus.containing,
            "$.": calculus.containing_once,
            "$?": calculus.containing_at_most_once,
        }[sign.value]
        return self._result(syntax, operation, self.transducer(inner))

    def _suffixed(self, syntax: Node, inner: Syntax, sign: Token) -> Transducer:
        operand = self.transducer(inner)
        if sign.type == "TURN":
            return self._result(syntax, _TURNS[sign.value], operand)
        if sign.type == "WEIGHT":
            return self._result(syntax, calculus.weighted, operand, float(sign.removeprefix("::")))
        return self._result(syntax, calculus.repetition, operand, *self._counts(sign))

    def _counts(self, sign: Token) -> tuple[int, int | None]:
        """The least and the most times that *, + or a power repeats."""
        if sign.type != "POWER":
            return (0 if sign == "*" else 1), None
        most = limits.current().repetition
        # As floats, since int() refuses thousands of digits before they can be held to the limit.
        numbers = [float(digits) for digits in re.findall("[0-9]+", sign)]
        if max(numbers) > most:
            raise limits.refusal("repetition", "this has", self._span(sign))
        first, last = int(numbers[0]), int(numbers[-1])
        if ">" in sign:
            return first + 1, None
        if "<" in sign:
            first, last = 0, last - 1
        if first > last:
            raise error("syntax", f"no number of repetitions fits {sign}", self._span(sign))
        return first, last

    def _called(self, name: Token, *given: Syntax) -> Transducer:
        parameters, body = self._scope.functions[name.value]
        if len(given) != len(parameters):
            message = f"{name} takes ({', '.join(parameters)}), and is given {len(given)}"
            raise error("syntax", message, self._span(name))
        if self._calls >= _DEEPEST_CALL:
            message = f"{name} calls itself, or functions are nested more than {_DEEPEST_CALL} deep"
            raise error("limit", message, self._span(name))
        arguments = dict(zip(parameters, map(self.cascade, given), strict=True))
        inner = _Evaluation(self._scope, body.source, self._name, arguments, self._calls + 1)
        try:
            return inner.transducer(parse(body, self._scope.functions))
        except RecursionError:
            raise limits.too_deep(self._span(name)) from None

    def _substituted(self, syntax: Node, inner: Syntax, old: Syntax, new: Node) -> Transducer:
        """`[A, a, b c] has b or c for each a, and `[A, a:b, c:d] has one pair for another."""
        operand, label = self.transducer(inner), self._label(old)
        labels = [self._label(each) for each in new.children]
        if isinstance(old, Node):
            return self._result(syntax, with_label_replaced, operand, label, labels)
        for each, substitute in zip(new.children, labels, strict=True):
            if substitute.upper != substitute.lower:
                raise error("syntax", "a symbol cannot become a pair", self._span(each))
        symbols = [substitute.upper for substitute in labels]
        return self._result(syntax, with_symbol_replaced, operand, label.upper, symbols)

    def _label(self, syntax: Syntax) -> Label:
        transducer = self.transducer(syntax)
        _, *steps = transducer.labels
        if not calculus.is_literal(transducer) or len(steps) > 1:
            raise error("syntax", "this must be one symbol or one pair", self._span(syntax))
        return steps[0] if steps else EMPTY_MOVE

    def _result(
        self, syntax: Syntax, operation: Callable[..., Transducer], *operands: object
    ) -> Transducer:
        with self._scope.bounded(self._span(syntax), self._name):
            result = operation(*operands)
            return result if calculus.is_literal(result) else self._scope.finish(result)

    def _span(self, syntax: Syntax) -> Span:
        return span_of(self._source, syntax)
