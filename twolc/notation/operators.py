"""The regular operators, which all notations share, from syntax to expressions."""

import re
from collections.abc import Callable

from twolc import limits
from twolc.diagnostics import Source, error
from twolc.notation.trees import Node, Syntax, span_of
from twolc.rules import expressions as ex
from twolc.rules.expressions import Expr

_MOST_DIGITS = 18
"""A longer count is past any limit already, and Python refuses to read thousands of digits."""


class Operators:
    """Lowers the nodes that it knows, and hands every other node and token to `term`.

    `any_pair` is the set that complements are taken within.
    """

    def __init__(self, source: Source, any_pair: int, term: Callable[[Syntax], Expr]) -> None:
        self._source = source
        self.any_pair = ex.pairs(any_pair)
        self.anything = ex.star(self.any_pair)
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
                operand, power = children
                return self._power(lower(operand), power)
            case "ignore":
                operand, noise = children
                return ex.ignore(lower(operand), lower(noise))
            case "anything":
                return self.anything
            case "complement":
                return ex.difference(self.anything, lower(children[0]))
            case "other_pair":
                return ex.difference(self.any_pair, lower(children[0]))
            case "contains":
                return self._around(lower(children[0]))
            case "contains_once":
                once = lower(children[0])
                return ex.difference(self._around(once), self._around(once, once))
        return self._term(node)

    def _chain(self, children: list[Syntax]) -> Expr:
        """Operands with |, & or - between them: one level, read from the left."""
        operands, operators = children[::2], children[1::2]
        alternatives = [self.lower(operands[0])]
        for operator, syntax in zip(operators, operands[1:], strict=True):
            operand = self.lower(syntax)
            if operator == "|":
                alternatives.append(operand)
            elif operator == "&":
                alternatives = [ex.intersection(ex.union(alternatives), operand)]
            else:
                alternatives = [ex.difference(ex.union(alternatives), operand)]
        return ex.union(alternatives)

    def _around(self, *parts: Expr) -> Expr:
        """The parts in order, with anything before, between and after them."""
        items = [self.anything]
        for part in parts:
            items += [part, self.anything]
        return ex.sequence(items)

    def _power(self, once: Expr, power: Syntax) -> Expr:
        """^n and ^n,m; in lexc also ^{n,m}, ^<n and ^>n."""
        place, written = span_of(self._source, power), str(power)
        counts = [int(count[:_MOST_DIGITS]) for count in re.findall("[0-9]+", written)]
        least, most = counts[0], counts[-1]
        if "<" in written:
            least, most = 0, least - 1
        if most > limits.current().repetition:
            raise limits.refusal("repetition", "this asks for", place)
        if least > most:
            raise error("repetition", f"at least {least} but at most {most} repetitions", place)
        repeated = ex.repeat(once, least, most)
        if ">" in written:
            return ex.sequence([repeated, once, ex.star(once)])
        return repeated
