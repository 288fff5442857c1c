"""The symbols of the thesis notation: their declarations, their sets, and angle brackets."""

import re
from collections.abc import Iterable, Iterator

from twolc import limits
from twolc.diagnostics import Report, Source, Span, counted, did_you_mean, error
from twolc.notation.trees import Node, Syntax, Token, span_of
from twolc.rules.alphabet import Pair, shown
from twolc.transducers.symbols import NULL

MEMBER = "MEMBER"
"""The type of the tokens made for the symbols of a set that stands in angle brackets."""

_LIKE_THE_NULL = ("Ø", "ø", "ε")


class Symbols:
    """Sets keep the order in which they were written, since angle brackets vary in step."""

    def __init__(self, source: Source, report: Report) -> None:
        self._source = source
        self._report = report
        self.kinds: dict[str, str] = {}
        self.places: dict[Pair, Span] = {}
        self.boundaries: list[str] = []
        self.sets: dict[str, tuple[str, ...]] = {}
        self.definitions: dict[str, Syntax] = {}
        self.used: set[str] = set()

    def declare(self, declaration: Node) -> None:
        keyword, *tokens = declaration.children
        for token in tokens:
            symbol, place = text_of(token), self.span(token)
            if symbol == NULL:
                self._report.error("declaration", "the null cannot be declared", place)
            elif keyword == "Boundary":
                if self.kinds.get(symbol) != "Features":
                    message = f"the boundary {shown(symbol)} is not among the Features"
                    self._report.error("declaration", message, place)
                self.boundaries.append(symbol)
            elif self.kinds.setdefault(symbol, str(keyword)) != keyword:
                message = f"{shown(symbol)} is already under {self.kinds[symbol]}"
                self._report.error("declaration", message, place)
            elif keyword != "Morphophonemes":
                self.places.setdefault(self.doubled(symbol), place)

    def define(self, statement: Node) -> None:
        keyword, name, body = statement.children
        is_symbol = name in self.kinds or text_of(name) == NULL
        if is_symbol or name in self.sets or name in self.definitions:
            kind = "a symbol" if is_symbol else "defined"
            raise error("name", f"{name} is already {kind}", self.span(name), "pick another name")
        if keyword == "Define":
            self.definitions[name.value] = body
            return
        self.sets[name.value] = ()  # If its body is faulty, its uses raise no errors of their own.
        self.sets[name.value] = tuple(self.of(body))

    @property
    def features(self) -> list[str]:
        return [symbol for symbol, kind in self.kinds.items() if kind == "Features"]

    def doubled(self, symbol: str) -> Pair:
        """What a bare symbol stands for."""
        return Pair(symbol, NULL if self.kinds.get(symbol) == "Features" else symbol)

    def single(self, side: Syntax) -> str | None:
        """The symbol that a side is, or None if it is a set."""
        if isinstance(side, Node) or self._is_set(side):
            return None
        (symbol,) = self.of(side)
        return symbol

    def of(self, side: Syntax) -> list[str]:
        """The symbols that a side of a pair stands for."""
        if isinstance(side, Token):
            return self._of_token(side)
        parts = [self.of(child) for child in side.children if _is_side(child)]
        everything = [*self.kinds, NULL]
        match side.data:
            case "any":
                return everything
            case "listed":
                return list(dict.fromkeys(symbol for part in parts for symbol in part))
            case "negation":
                (taken,) = parts
                return [symbol for symbol in everything if symbol not in taken]
            case "without":
                whole, taken = parts
                return [symbol for symbol in whole if symbol not in taken]
            case "angle":
                raise error("angle", "angle brackets can stand only in a rule", self.span(side))
        raise error("side", "a side of a pair is a symbol or a set", self.span(side))

    def named(self, side: Syntax) -> Iterator[str]:
        """The symbols that a side names, for or against; `=` names none."""
        for token in tokens_of(side):
            if _is_side(token):
                yield from self._of_token(token)

    def _is_set(self, token: Token) -> bool:
        return token.type == "NAME" and token.value in self.sets

    def _of_token(self, token: Token) -> list[str]:
        if self._is_set(token):
            self.used.add(token.value)
            return list(self.sets[token.value])
        symbol = text_of(token)
        if symbol in self.kinds or symbol == NULL:
            return [symbol]
        if token.value in self.definitions:
            message = f"{token} is a definition, and only a symbol or a set can stand here"
            raise error("side", message, self.span(token))
        advice = self._advice_on_unknown(symbol)
        raise error("unknown-name", f"{token} is not declared", self.span(token), advice)

    def _advice_on_unknown(self, symbol: str) -> str:
        nearest = did_you_mean(symbol, [*self.kinds, *self.sets, *self.definitions])
        if symbol in _LIKE_THE_NULL:
            return "write 0 for the null, or declare this letter under Surface"
        if len(symbol) == 1 and symbol.isupper():
            # A capital is seldom a slip for its small letter.
            return "declare it under Morphophonemes or Surface, or define it with Set"
        if nearest:
            return nearest
        if len(symbol) > 1 and all(letter in self.kinds for letter in symbol):
            return f"put spaces between symbols: {' '.join(symbol)}"
        return "declare it under Surface, Morphophonemes or Features"

    def variants(self, rule: Node) -> list[Node]:
        """A rule without its angle brackets, once for each of their positions."""
        choices = {angle: self._choices(angle) for angle in _angles(rule)}
        if not choices:
            return [rule]
        first = next(iter(choices.values()))
        for angle, each in choices.items():
            if len(each) != len(first):
                self._check_names(choices)
                sizes = f"{counted(len(each), 'item')}, and the first has {len(first)}"
                advice = "the angle brackets of a rule vary in step, and commas part their items"
                raise error("angle", f"this list has {sizes}", self.span(angle), advice)
        if len(first) > limits.current().expansions:
            raise limits.refusal("expansions", "the angle brackets give", self.span(rule))
        return [_substituted(rule, choices, position) for position in range(len(first))]

    def _check_names(self, angles: Iterable[Node]) -> None:
        """A misspelt set counts as one item, and is then the real cause of unequal lengths."""
        for angle in angles:
            for item in angle.children:
                if isinstance(item, Token) and item.value not in self.definitions:
                    self.of(item)

    def _choices(self, angle: Node) -> list[Syntax]:
        choices: list[Syntax] = []
        for item in angle.children:
            if isinstance(item, Token) and self._is_set(item):
                place = item.start_pos, item.end_pos
                choices += [Token.of(MEMBER, symbol, *place) for symbol in self.of(item)]
            else:
                choices.append(item)
        return choices

    def span(self, syntax: Syntax) -> Span:
        return span_of(self._source, syntax)


def text_of(token: Token) -> str:
    """The symbol or title that a token spells."""
    if token.type == "QUOTED":
        return re.sub(r'\\(["\\])', r"\1", token.value[1:-1])
    return NULL if token.type == "NAME" and token in ("0", "∅") else str(token.value)


def tokens_of(syntax: Syntax) -> Iterable[Token]:
    return syntax.tokens() if isinstance(syntax, Node) else [syntax]


def _is_side(syntax: Syntax) -> bool:
    return isinstance(syntax, Node) or syntax.type != "MINUS"


def _angles(node: Node) -> Iterator[Node]:
    for child in node.children:
        if isinstance(child, Node) and child.data == "angle":
            yield child
        elif isinstance(child, Node):
            yield from _angles(child)


def _substituted(node: Node, choices: dict[Node, list[Syntax]], position: int) -> Node:
    copy = Node(node.data, [])
    copy.start_pos, copy.end_pos = node.start_pos, node.end_pos
    for child in node.children:
        if not isinstance(child, Node):
            copy.children.append(child)
        elif child in choices:
            copy.children.append(choices[child][position])
        else:
            copy.children.append(_substituted(child, choices, position))
    return copy
