"""xfst's three kinds of substitution: for a symbol, for a pair, and of a whole transducer."""

from collections.abc import Iterable, Sequence

from twolc.transducers import calculus
from twolc.transducers.symbols import NULL
from twolc.transducers.transducer import Label, Transducer


def with_symbol_replaced(operand: Transducer, old: str, new: Sequence[str]) -> Transducer:
    """Any of `new` wherever `old` is, on either side. With none, those paths are gone."""

    def substitutes(label: Label) -> list[Label]:
        return [
            Label(
                symbol if label.upper == old else label.upper,
                symbol if label.lower == old else label.lower,
                label.weight,
            )
            for symbol in new
        ]

    if old not in operand.symbols:
        return operand
    operand = _knowing(operand, new)
    changed = {
        label: calculus.one_of(substitutes(label))._replace(symbols=operand.symbols)
        for label in operand.labels[1:]
        if old in (label.upper, label.lower)
    }
    return _forgetting(calculus.substituted(operand, changed), old)


def with_label_replaced(operand: Transducer, old: Label, new: Sequence[Label]) -> Transducer:
    return _spliced_in(operand, old, calculus.one_of(new))


def is_paired(operand: Transducer, symbol: str) -> bool:
    """Whether some arc has `symbol` on one side and something else on the other."""
    return any((label.upper == symbol) != (label.lower == symbol) for label in operand.labels)


def with_transducer_for(operand: Transducer, old: str, new: Transducer) -> Transducer:
    """The whole of `new` for each arc that has `old` on both sides."""
    return _forgetting(_spliced_in(operand, Label(old, old), new), old)


def _spliced_in(operand: Transducer, old: Label, new: Transducer) -> Transducer:
    changed = {
        label: calculus.weighted(new, label.weight)
        for label in operand.labels[1:]
        if (label.upper, label.lower) == (old.upper, old.lower)
    }
    return calculus.substituted(_knowing(operand, new.symbols), changed) if changed else operand


def _knowing(operand: Transducer, symbols: Iterable[str]) -> Transducer:
    """As in HFST, what is put in joins the alphabet, and the wildcards cease to stand for it.

    So a rule that is written with a stand-in for a flag stays obligatory when the flag is put in.
    """
    return operand._replace(symbols=operand.symbols.union(symbols) - {NULL})


def _forgetting(operand: Transducer, symbol: str) -> Transducer:
    """A symbol that no arc has any more becomes one that the wildcards stand for."""
    if any(symbol in (label.upper, label.lower) for label in operand.labels):
        return operand
    return operand._replace(symbols=operand.symbols - {symbol})
