"""The regular operators, which all notations share, from syntax to expressions."""

import re
from collections.abc import Callable

from twolc import limits
from twolc.diagnostics import Source, error
from twolc.notation.parsing import Node, Syntax, span_of
from twolc.rules import expressions as ex
from twolc.rules.expressions import Expr


class Operators:
    """Lowers the nodes that it knows, and hands every other node and token to `term`.

    `any_pair` is the set that complements are taken within.
    """

    def __init__(self, source: Source, any_pair: int, term: Callable[[Syntax], Expr]) -> None:
        self._source = source
        self._any = ex.pairs(any_pair)
        self.anything = ex.star(self._any)
        self._term = term

    def lower(self, syntax: Syntax) -> Expr:
        if not isinstance(syntax, Node):
            return self._term(syntax)
        expression = self._node(syntax)
        if expression.depth > limits.NESTING:
            raise limits.too_deep(span_of(self._source, syntax))
        return expression

    def _node(self, node: Node) -> Expr:
        lower, children = self.lower, node.children
        match node.data:
            case "sequence" | "group":
                return ex.sequence([lower(child) for child in children])
            case "chain":
                return self._chain(children)
            case "optional":
                return ex.optional(lower(children[0]))
            case "star":
                return ex.star(lower(children[0]))
            case "plus":
                once = lower(children[0])
                return ex.sequence([once, ex.star(once)])
            case "power":
                return self._power(lower(children[0]), children[1])
            case "ignore":
                return ex.ignore(lower(children[0]), lower(children[1]))
            case "anything":
                return self.anything
            case "complement":
                return ex.difference(self.anything, lower(children[0]))
            case "other_pair":
                return ex.difference(self._any, lower(children[0]))
            case "contains":
                return self._around(lower(children[0]))
            case "contains_once":
                once = lower(children[0])
                return ex.difference(self._around(once), self._around(once, once))
        return self._term(node)

    def _chain(self, children: list[Syntax]) -> Expr:
        """Operands with |, & or - between them: one level, read from the left."""
        alternatives = [self.lower(children[0])]
        for operator, child in zip(children[1::2], children[2::2], strict=True):
            operand = self.lower(child)
            if operator == "|":
                alternatives.append(operand)
            else:
                combine = ex.intersection if operator == "&" else ex.difference
                alternatives = [combine(ex.union(alternatives), operand)]
        return ex.union(alternatives)

    def _around(self, *parts: Expr) -> Expr:
        return ex.sequence([self.anything, *(e for part in parts for e in (part, self.anything))])

    def _power(self, once: Expr, power: Syntax) -> Expr:
        """^n and ^n,m; in lexc also ^{n,m}, ^<n and ^>n."""
        place, written = span_of(self._source, power), str(power)
        counts = [int(count[:18]) for count in re.findall("[0-9]+", written)]
        least, most = (0, counts[0] - 1) if "<" in written else (counts[0], counts[-1])
        if most > limits.current().repetition:
            raise limits.refusal("repetition", "this asks for", place)
        if least > most:
            raise error("repetition", f"at least {least} but at most {most} repetitions", place)
        repeated = ex.repeat(once, least, most)
        return ex.sequence([repeated, once, ex.star(once)]) if ">" in written else repeated
