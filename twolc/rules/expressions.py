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
        if self.operands:
            return f"{self.op.name}{self.operands}"
        return f"{self.op.name}({self.mask:#b})"

    def walk(self) -> Iterator[Expr]:
        """Each distinct subexpression once."""
        seen = {self}
        pending = [self]
        while pending:
            expression = pending.pop()
            yield expression
            for operand in expression.operands:
                if operand not in seen:
                    seen.add(operand)
                    pending.append(operand)


EMPTY = Expr(Op.SEQUENCE)
"""The empty string."""


def pairs(mask: int) -> Expr:
    return Expr(Op.PAIRS, mask=mask)


def sequence(operands: Iterable[Expr]) -> Expr:
    kept = [operand for operand in operands if operand is not EMPTY]
    if not kept:
        return EMPTY
    return kept[0] if len(kept) == 1 else Expr(Op.SEQUENCE, tuple(kept))


def union(operands: Iterable[Expr]) -> Expr:
    """Inner unions are flattened, repeats are dropped, and all single pairs become one mask."""
    flat: list[Expr] = []
    for operand in operands:
        flat += operand.operands if operand.op is Op.UNION else [operand]
    masks = [operand.mask for operand in flat if operand.op is Op.PAIRS]
    kept = list(dict.fromkeys(operand for operand in flat if operand.op is not Op.PAIRS))
    if masks or not kept:
        kept.insert(0, pairs(reduce(or_, masks, 0)))
    return kept[0] if len(kept) == 1 else Expr(Op.UNION, tuple(kept))


def intersection(a: Expr, b: Expr) -> Expr:
    if a.op is Op.PAIRS and b.op is Op.PAIRS:
        return pairs(a.mask & b.mask)
    return Expr(Op.INTERSECTION, (a, b))


def difference(a: Expr, b: Expr) -> Expr:
    if a.op is Op.PAIRS and b.op is Op.PAIRS:
        return pairs(a.mask & ~b.mask)
    if a.op is Op.DIFFERENCE:
        # A long run of differences stays one level deep.
        whole, taken = a.operands
        return Expr(Op.DIFFERENCE, (whole, union([taken, b])))
    return Expr(Op.DIFFERENCE, (a, b))


def star(a: Expr) -> Expr:
    return a if a.op is Op.STAR else Expr(Op.STAR, (a,))


def optional(a: Expr) -> Expr:
    return union([a, EMPTY])


def repeat(a: Expr, least: int, most: int) -> Expr:
    return sequence([a] * least + [optional(a)] * (most - least))


def ignore(a: Expr, noise: Expr) -> Expr:
    if noise.op is Op.STAR:  # Noise may repeat anyway.
        (noise,) = noise.operands
    return Expr(Op.IGNORE, (a, noise))


def same_lexical(a: Expr) -> Expr:
    return Expr(Op.SAME_LEXICAL, (a,))


def absent(a: Expr) -> Expr:
    return Expr(Op.ABSENT, (a,))
