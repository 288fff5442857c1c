"""What the arrows and the context signs of replace rules mean."""

from collections.abc import Callable, Iterator, Sequence
from itertools import groupby

from twolc.diagnostics import Source, error
from twolc.notation.trees import Node, Syntax, span_of
from twolc.transducers import calculus
from twolc.transducers.replacement import Arrow, Context, Rule, replacement, restriction
from twolc.transducers.transducer import Transducer
from twolc.transducers.whole import whole

_ARROWS = {
    "->": Arrow("upper"),
    "<-": Arrow("lower"),
    "@->": Arrow("upper", prefers="longest"),
    "@>": Arrow("upper", prefers="shortest"),
    "->@": Arrow("upper", prefers="longest", from_right=True),
    ">@": Arrow("upper", prefers="shortest", from_right=True),
    "<-@": Arrow("lower", prefers="longest"),
    "@<-": Arrow("lower", prefers="longest", from_right=True),
}
_BOTH_WAYS = "<->"

_ON_OUTPUT = {"||": (False, False), "//": (True, False), "\\\\": (False, True), "\\/": (True, True)}
"""Whether the left context, and the right one, is looked for in what the rule writes."""

Language = Callable[[Syntax, str], Transducer]
"""Evaluates an operand that may hold no pairs. The text names its role, for the message."""


class ReplaceRules:
    def __init__(self, source: Source, language: Language) -> None:
        self._source = source
        self._language = language

    def restriction(self, syntax: Node) -> Transducer:
        restricted = self._language(syntax.children[0], "what => restricts")
        return restriction(restricted, self._contexts(syntax))

    def replacement(self, syntax: Node) -> Transducer:
        """`A <-> B` holds where both `A -> B` and `A <- B` do."""
        downwards = self._one_way(syntax, "->")
        if any(_BOTH_WAYS in token for token in syntax.tokens() if token.type == "ARROW"):
            return whole(calculus.intersection(downwards, self._one_way(syntax, "<-")))
        return downwards

    def _one_way(self, syntax: Node, for_both_ways: str) -> Transducer:
        return replacement(
            [r for each in syntax.children for r in self._rules(each, for_both_ways)]
        )

    def _rules(self, syntax: Node, for_both_ways: str) -> Iterator[Rule]:
        """The mappings that share their contexts and their arrow are one rule."""
        contexts = self._contexts(syntax)
        signs = [child.value for child in syntax.children if not isinstance(child, Node)]
        on_output = _ON_OUTPUT[signs[0] if signs else "||"]
        for written, mappings in groupby(
            syntax.all("mapping"), lambda each: each.children[1].value
        ):
            bare = written.strip("()").replace(_BOTH_WAYS, for_both_ways)
            arrow = _ARROWS[bare]._replace(optional=written.startswith("("))
            matches, centres = zip(*(self._mapping(each, arrow) for each in mappings), strict=True)
            yield Rule(arrow, _united(matches), _united(centres), contexts, on_output)

    def _mapping(self, syntax: Node, arrow: Arrow) -> tuple[Transducer, Transducer]:
        """What is matched, and its pairing with what it becomes."""
        first, _, second = syntax.children
        upper = self._language(first, "a side of a replacement")
        if not isinstance(second, Node) or second.data != "markup":
            lower = self._language(second, "a side of a replacement")
            return upper if arrow.reads == "upper" else lower, calculus.cross_product(upper, lower)
        if arrow.reads == "lower":
            advice = "write the rule with ->, and turn it with .i"
            place = span_of(self._source, second)
            raise error("syntax", "... goes with an arrow that points right", place, advice)
        before, after = (
            calculus.cross_product(calculus.EMPTY_STRING, mark or calculus.EMPTY_STRING)
            for mark in self._sides(second, "what stands beside ...")
        )
        return upper, calculus.concatenation([before, upper, after])

    def _contexts(self, syntax: Node) -> list[Context]:
        return [Context(*self._sides(each, "a context")) for each in syntax.all("context")]

    def _sides(self, syntax: Node, role: str) -> tuple[Transducer | None, Transducer | None]:
        sides = {child.data: self._language(child, role) for child in syntax.children}
        return sides.get("left"), sides.get("right")


def _united(operands: Sequence[Transducer]) -> Transducer:
    return whole(calculus.union(operands))
