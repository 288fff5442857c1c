"""Regular pair expressions: the few operators that every notation is lowered to."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from enum import Enum, auto
from functools import reduce
from operator import or_


class Op(Enum):
    PAIRS = auto()
    """One pair out of `mask`."""
    SEQUENCE = auto()
    UNION = auto()
    INTERSECTION = auto()
    DIFFERENCE = auto()
    STAR = auto()
    IGNORE = auto()
    """The first operand, with strings of the second put in anywhere."""
    SAME_LEXICAL = auto()
    """The strings that have, pair by pair, the lexical side of a string of the operand. Its
    insertions may also be missing."""
    ABSENT = auto()
    """Only as a whole side of a context: the side does not match the operand."""


class Expr:
    """An immutable tree that knows its hash, so that equal subexpressions compile once."""

    __slots__ = ("_hash", "depth", "mask", "op", "operands")

    def __init__(self, op: Op, operands: tuple[Expr, ...] = (), mask: int = 0) -> None:
        self.op = op
        self.operands = operands
        self.mask = mask
        self.depth: int = 1 + max([operand.depth for operand in operands]) if operands else 0
        self._hash = hash((id(op), operands, mask))

    def __hash__(self) -> int:
        return self._hash

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Expr) or self._hash != other._hash:
            return False
        if self.op is not other.op or self.mask != other.mask or self.operands != other.operands:
            return False
        # Sharing the operands from now on keeps deep definitions from being compared twice.
        self.operands = other.operands
        return True

    def __repr__(self) -> str:
        return f"{self.op.name}{self.operands or f'({self.mask:#b})'}"

    def walk(self) -> Iterator[Expr]:
        """Each distinct subexpression once."""
        seen, pending = {self}, [self]
        while pending:
            yield (expression := pending.pop())
            fresh = [each for each in dict.fromkeys(expression.operands) if each not in seen]
            seen.update(fresh)
            pending += fresh


EMPTY = Expr(Op.SEQUENCE)
"""The empty string."""


def pairs(mask: int) -> Expr:
    return Expr(Op.PAIRS, mask=mask)


def sequence(operands: Iterable[Expr]) -> Expr:
    kept = tuple(operand for operand in operands if operand is not EMPTY)
    return Expr(Op.SEQUENCE, kept) if len(kept) > 1 else kept[0] if kept else EMPTY


def union(operands: Iterable[Expr]) -> Expr:
    flat = [each for e in operands for each in (e.operands if e.op is Op.UNION else [e])]
    masks = [operand.mask for operand in flat if operand.op is Op.PAIRS]
    kept = list(dict.fromkeys(operand for operand in flat if operand.op is not Op.PAIRS))
    if masks or not kept:
        kept.insert(0, pairs(reduce(or_, masks, 0)))
    return Expr(Op.UNION, tuple(kept)) if len(kept) > 1 else kept[0]


def intersection(a: Expr, b: Expr) -> Expr:
    if a.op is b.op is Op.PAIRS:
        return pairs(a.mask & b.mask)
    return Expr(Op.INTERSECTION, (a, b))


def difference(a: Expr, b: Expr) -> Expr:
    if a.op is b.op is Op.PAIRS:
        return pairs(a.mask & ~b.mask)
    if a.op is Op.DIFFERENCE:
        return Expr(Op.DIFFERENCE, (a.operands[0], union([a.operands[1], b])))
    return Expr(Op.DIFFERENCE, (a, b))


def star(a: Expr) -> Expr:
    return a if a.op is Op.STAR else Expr(Op.STAR, (a,))


def optional(a: Expr) -> Expr:
    return union([a, EMPTY])


def repeat(a: Expr, least: int, most: int) -> Expr:
    return sequence([a] * least + [optional(a)] * (most - least))


def ignore(a: Expr, noise: Expr) -> Expr:
    return Expr(Op.IGNORE, (a, noise.operands[0] if noise.op is Op.STAR else noise))


def same_lexical(a: Expr) -> Expr:
    return Expr(Op.SAME_LEXICAL, (a,))


def absent(a: Expr) -> Expr:
    return Expr(Op.ABSENT, (a,))
