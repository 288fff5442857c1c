"""Prints elementary rules, with every abbreviation spelt out."""

from collections.abc import Iterator
from functools import cache

from twolc.rules.alphabet import Alphabet
from twolc.rules.elementary import Arrow, Context, Elementary, RuleSet
from twolc.rules.expressions import EMPTY, Expr, Op
from twolc.tables.choosing import Labeller

_LONGEST = 2_000
"""Characters of one expression. Definitions that use each other can double at every step."""


class Printer:
    def __init__(self, alphabet: Alphabet) -> None:
        self._alphabet = alphabet
        self._labeller = Labeller(alphabet)
        self.pairs = cache(self._pairs)
        self.expression = cache(self._expression)

    def rule(self, rule: Elementary) -> str:
        contexts, exceptions, skipped = rule.environment
        centre = self.expression(rule.centre)
        if rule.lexical is None:
            centre = f"<[ {centre} ]>"
        elif not rule.centre.mask:
            centre = f"{self.expression(rule.banned)}"
        arrow = Arrow.PROHIBIT if rule.lexical is not None and not rule.centre.mask else rule.arrow
        lines = [f"{centre} {arrow.value} {self.context(contexts[0])} ;"]
        lines += [f"    {self.context(context)} ;" for context in contexts[1:]]
        lines += [f"    except {self.context(context)} ;" for context in exceptions]
        if skipped & self._alphabet.all:
            lines.append(f"    skip {self.pairs(skipped & self._alphabet.all)} ;")
        return "\n".join(lines)

    def context(self, context: Context) -> str:
        sides = [
            "" if side is EMPTY else self.expression(side) for side in (context.left, context.right)
        ]
        return " _ ".join(sides).strip()

    def _pairs(self, mask: int) -> str:
        alphabet = self._alphabet
        if mask == alphabet.all | alphabet.edge:
            return "=:="
        names = [*map(str, self._labeller.describe(mask & alphabet.all))]
        others = [*map(str, self._labeller.describe(~mask & alphabet.all))]
        if 0 < len(others) < len(names) - 1:
            names = [f"-{_bracketed(others)}"]
        if mask & alphabet.edge:
            names.append(".#.")
        return _bracketed(names) if mask else "{}"

    def _expression(self, expression: Expr) -> str:
        text = self._whole(expression)
        return text if len(text) <= _LONGEST else f"{text[:_LONGEST]} ..."

    def _whole(self, expression: Expr) -> str:
        if expression.op is Op.PAIRS:
            return self.pairs(expression.mask)
        parts = [self.expression(operand) for operand in expression.operands]
        tight = [
            f"[{text}]" if operand.op is Op.SEQUENCE and operand.operands else text
            for operand, text in zip(expression.operands, parts, strict=True)
        ]
        match expression.op:
            case Op.SEQUENCE:
                return " ".join(parts) or "[]"
            case Op.UNION if EMPTY in expression.operands:
                return f"({' | '.join(part for part in parts if part != '[]')})"
            case Op.STAR:
                return f"{tight[0]}*"
            case Op.ABSENT:
                return f"-{tight[0]}"
            case Op.IGNORE:
                return f"[{tight[0]} / {tight[1]}]"
        sign = {Op.UNION: "|", Op.INTERSECTION: "&", Op.DIFFERENCE: "-"}[expression.op]
        return f"[{f' {sign} '.join(parts)}]"


def expanded(rules: RuleSet) -> Iterator[str]:
    printer, last = Printer(rules.alphabet), None
    for each in rules.elementary:
        if each.rule != last:
            yield f'{chr(10) if last else ""}"{each.rule.name}"  ! line {each.rule.span.line}\n'
            last = each.rule
        yield printer.rule(each) + "\n"


def _bracketed(names: list[str]) -> str:
    return names[0] if len(names) == 1 else f"[{' | '.join(names)}]"
