"""The single replacements, `a -> b || c _ d`, of which a step of an expression is made."""

from collections.abc import Iterator
from contextlib import suppress
from functools import cache, cached_property
from typing import NamedTuple

from twolc.diagnostics import Source, Span, TwolcError, error
from twolc.inspection.explain.chains.languages import Language, String, strings_of
from twolc.notation.trees import Node, Syntax, span_of
from twolc.notation.xfst.commands import Cursor
from twolc.notation.xfst.evaluation import Scope
from twolc.notation.xfst.syntax import parse
from twolc.project import inputs
from twolc.transducers import calculus
from twolc.transducers.symbols import BOUNDARY
from twolc.transducers.transducer import Transducer

_STRINGS_KEPT = 8
MOST_EDITS = 2
"""A match or a context that is further off than this counts as one edit more."""


class Context(NamedTuple):
    """`left` is read backwards, from the match outwards. `length` is the least that it covers."""

    span: Span
    left: Language
    right: Language
    length: int


class Fit(NamedTuple):
    """How many symbols of a context are wrong at a place, and how many right."""

    edits: int
    matched: int
    span: Span | None


class Mapping:
    """`old` is the side that is nearer to the lexicon, whichever way the arrow points."""

    def __init__(self, expressions: "Expressions", rule: Node, own: Node, on_tags: bool) -> None:
        self._expressions, self._rule = expressions, rule
        self.span = span_of(expressions.source, own)
        upper, arrow, lower = own.children
        self.is_optional = arrow.startswith("(")
        self.has_context = bool(rule.all("context"))
        self._old, self._new = (lower, upper) if on_tags else (upper, lower)
        self.old_span = span_of(expressions.source, self._old)

    @cached_property
    def old(self) -> Language:
        return Language(self._expressions.value(self._old))

    @cached_property
    def olds(self) -> list[String]:
        return strings_of(self._expressions.value(self._old), _STRINGS_KEPT)

    @cached_property
    def news(self) -> list[String]:
        return strings_of(self._expressions.value(self._new), _STRINGS_KEPT)

    def nearest_context(self, before: String, after: String) -> Fit:
        """The context that takes the fewest edits to fit between two strings."""
        outwards = (*reversed(before), BOUNDARY), (*after, BOUNDARY)
        found = []
        for context in self._expressions.contexts(self._rule):
            sides = zip((context.left, context.right), outwards, strict=True)
            fits = [side.nearest(string, MOST_EDITS, or_prefix=True) for side, string in sides]
            edits = sum(fit.edits if fit else MOST_EDITS + 1 for fit in fits)
            found.append(Fit(edits, max(context.length - edits, 0), context.span))
        return min(found, key=lambda fit: (fit.edits, -fit.matched), default=Fit(0, 0, None))


class Expressions:
    """Evaluates parts of one file, with those of its definitions that they name."""

    def __init__(self, source: Source) -> None:
        self.source = source
        self._scope = Scope(_no_file)
        self._bodies = dict(_definitions(source))
        self._begun: set[str] = set()
        self.contexts = cache(self._contexts)

    def mappings(self, place: Span, on_tags: bool) -> list[Mapping]:
        """Those written in `place`. One that marks its match up with ... is left out."""
        return [
            Mapping(self, rule, mapping, on_tags)
            for rule in _rules_in(self.tree(place))
            for mapping in rule.all("mapping")
            if not mapping.all("markup")
        ]

    def tree(self, place: Span) -> Node:
        """An empty one, if the place holds a command or the name of a file."""
        try:
            return parse(place)
        except TwolcError:
            return Node("group", [])

    def value(self, syntax: Syntax) -> Transducer:
        self._define_names_in(syntax)
        try:
            return self._scope.evaluate(self.source, Node("group", [syntax])).transducer
        except TwolcError:
            return calculus.one_of([])

    def _define_names_in(self, syntax: Syntax) -> None:
        for token in syntax.tokens() if isinstance(syntax, Node) else [syntax]:
            if token.type == "SYMBOL" and token.value in self._bodies and token not in self._begun:
                self._begun.add(token.value)
                tree = self.tree(self._bodies[token.value])
                self._define_names_in(tree)
                with suppress(TwolcError):
                    self._scope.definitions[token.value] = self._scope.evaluate(self.source, tree)

    def _contexts(self, rule: Node) -> list[Context]:
        contexts = []
        for context in rule.all("context"):
            sides = {child.data: self.value(child) for child in context.children}
            left = calculus.reversal(sides.get("left", calculus.EMPTY_STRING))
            right = sides.get("right", calculus.EMPTY_STRING)
            length = sum(len(each) for side in (left, right) for each in strings_of(side, 1))
            contexts.append(
                Context(span_of(self.source, context), Language(left), Language(right), length)
            )
        return contexts


def _rules_in(syntax: Syntax) -> Iterator[Node]:
    if isinstance(syntax, Node):
        if syntax.data == "rule":
            yield syntax
        else:
            for child in syntax.children:
                yield from _rules_in(child)


def _definitions(source: Source) -> Iterator[tuple[str, Span]]:
    """Each name that a script defines by an expression, with that expression."""
    if inputs.stage_kind(source) != "script":
        return
    cursor = Cursor(source)
    with suppress(TwolcError):
        while command := cursor.command():
            if command.name == "define":
                name = cursor.name(command).text
                if not cursor.is_at_end_of_definition():
                    yield name, cursor.expression()
            elif command.name == "regex":
                cursor.expression()
            elif command.name == "apply":
                cursor.skip_words_to_apply()
            else:
                cursor.line()


def _no_file(_kind: str, name: str, place: Span) -> Transducer:
    raise error("file", f"{name} is not read again to explain a rule", place)
