"""The `< >` entries of lexc: regular expressions over pairs of an upper and a lower symbol."""

import re
from collections.abc import Callable, Sequence
from functools import cache
from pathlib import Path

from lark import Token

from twolc import limits
from twolc.automata.algebra import members
from twolc.diagnostics import Report, Span, error
from twolc.lexicon.model import DIGIT_ZERO, Lexicon, Pattern
from twolc.notation.operators import Operators
from twolc.notation.parsing import STRAY, Node, Notation, Syntax, span_of
from twolc.rules import expressions as ex
from twolc.rules.expressions import Expr, Op
from twolc.rules.languages import Expressions
from twolc.transducers.symbols import NULL, OTHER

_NOTATION = Notation(
    Path(__file__).with_name("patterns.lark"),
    {
        **dict.fromkeys(["SYMBOL", "QUOTED", "STRING", "_NEVER"], "a symbol"),
        "POWER": "^",
        "TURN": ".i",
        "WEIGHT": "::",
        STRAY: "put % before a reserved character; replacement and composition are not supported",
    },
)
_ESCAPE = re.compile(r'\\u(?![dD][89a-fA-F]|00[01])([0-9a-fA-F]{4})|\\(["\\t])')


def compile_patterns(
    entries: Sequence[Span],
    definitions: Sequence[tuple[str, Span]],
    lexicon: Lexicon,
    report: Report,
) -> list[Pattern | None]:
    """A pattern for each entry, or None where it has a mistake."""
    trees: dict[Span, Node] = {}
    for place in *(body for _, body in definitions), *entries:
        with report:
            tokens = _NOTATION.tokens(*place)
            trees[place] = _NOTATION.parse(place.source, tokens) if tokens else Node("group", [])
    lowering = _Lowering(lexicon, list(trees.values()))
    for name, body in definitions:
        with report:
            lowering.definitions[name] = lowering.lower(trees.get(body), body)
    lowered = dict.fromkeys(entries, ex.EMPTY)
    for place in entries:
        with report:
            lowered[place] = lowering.lower(trees.get(place), place)
    labels = tuple(lowering.labels)
    compiler = Expressions(len(labels))
    patterns: list[Pattern | None] = []
    for place in entries:
        with limits.working_on("this expression", place):
            patterns.append(Pattern(compiler.of(lowered[place]), labels))
    return patterns


class _Lowering:
    """Labels are numbered as they are met, and a set of them is a mask."""

    def __init__(self, lexicon: Lexicon, trees: list[Node]) -> None:
        self.labels: dict[tuple[str, str, float], int] = {(OTHER, OTHER, 0.0): 0}
        self.definitions: dict[str, Expr] = {}
        self.any_symbol = cache(lambda: self._any_symbol(lexicon, trees))

    def lower(self, tree: Syntax | None, place: Span) -> Expr:
        if tree is None:
            return ex.EMPTY
        self.source = place.source
        open_ended = re.search(r"[~$\\]", place.text)
        self.operators = Operators(place.source, self.any_symbol() if open_ended else 0, self._term)
        return self.operators.lower(tree)

    def _term(self, syntax: Syntax) -> Expr:
        if isinstance(syntax, Token):
            if syntax.type == "SYMBOL" and syntax.value in self.definitions:
                return self.definitions[syntax.value]
            if syntax.type == "ANY":
                return ex.pairs(self.any_symbol())
            return ex.sequence(ex.pairs(self._label(s, s)) for s in _symbols(syntax))
        first, second = syntax.children
        if syntax.data == "turned":
            return self._turned(self.operators.lower(first), second[1])
        if syntax.data == "weighted":
            weight = ex.pairs(self._label(NULL, NULL, float(second[2:])))
            return ex.sequence([self.operators.lower(first), weight])
        return self._cross(self.operators.lower(first), self.operators.lower(second), syntax)

    def _turned(self, expression: Expr, how: str) -> Expr:
        """Reversed, inverted, or with its upper or lower side on both sides."""
        if how == "r":
            return _mapped(expression, lambda mask: mask, backwards=True)
        labels = list(self.labels)
        upper, lower = {"i": (1, 0), "u": (0, 0), "1": (0, 0)}.get(how, (1, 1))

        def turn(mask: int) -> int:
            sides = [(labels[number][:2], labels[number][2]) for number in members(mask)]
            return sum({self._label(pair[upper], pair[lower], weight) for pair, weight in sides})

        return _mapped(expression, turn)

    def _cross(self, upper: Expr, lower: Expr, syntax: Node) -> Expr:
        """Any string of `upper` over any of `lower`: symbol by symbol if both are single."""
        labels = list(self.labels)

        def symbols(mask: int) -> list[str]:
            found = [labels[number] for number in members(mask)]
            if any(above != below or weight for above, below, weight in found):
                place = span_of(self.source, syntax)
                raise error("cross", "a side of : or .x. cannot hold pairs or weights", place)
            return [symbol for symbol, _, _ in found]

        def pairs(above: list[str], below: list[str]) -> int:
            return sum(
                self._label(a, b) for a in above for b in below if (a == OTHER) == (b == OTHER)
            )

        if upper.op is lower.op is Op.PAIRS:
            return ex.pairs(pairs(symbols(upper.mask), symbols(lower.mask)))
        above = _mapped(upper, lambda mask: pairs(symbols(mask), [NULL]))
        return ex.sequence([above, _mapped(lower, lambda mask: pairs([NULL], symbols(mask)))])

    def _label(self, upper: str, lower: str, weight: float = 0.0) -> int:
        return 1 << self.labels.setdefault((upper, lower, weight), len(self.labels))

    def _any_symbol(self, lexicon: Lexicon, trees: list[Node]) -> int:
        known = {symbol.replace(DIGIT_ZERO, "0") for symbol in lexicon.symbols}
        letters = {letter for entry in lexicon.entries() for letter in entry.upper + entry.lower}
        known |= {letter.replace(DIGIT_ZERO, "0") for letter in letters}
        for token in Node("all", trees).tokens():
            if token.type in ("SYMBOL", "QUOTED", "STRING") and token.value not in self.definitions:
                known.update(_symbols(token))
        plain = sorted(symbol for symbol in known if not re.fullmatch(r"@[A-Z]\..*@", symbol))
        return sum(self._label(symbol, symbol) for symbol in [OTHER, *plain])


def _symbols(token: Token) -> list[str]:
    if token.type == "QUOTED":
        return [_ESCAPE.sub(_escaped, token[1:-1])] if len(token) > 2 else []
    if token.type == "STRING":
        return list(re.sub("%(.)", r"\1", token[1:-1]))
    return [] if token == "0" else [re.sub("%(.)", r"\1", token.value)]


def _escaped(match: re.Match[str]) -> str:
    return chr(int(match[1], 16)) if match[1] else {"t": "\t"}.get(match[2], match[2])


def _mapped(expression: Expr, change: Callable[[int], int], backwards: bool = False) -> Expr:
    @cache
    def mapped(each: Expr) -> Expr:
        if each.op is Op.PAIRS:
            return ex.pairs(change(each.mask))
        step = -1 if backwards and each.op is Op.SEQUENCE else 1
        return Expr(each.op, tuple(map(mapped, each.operands[::step]))) if each.operands else each

    return mapped(expression)
