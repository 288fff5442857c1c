"""The union of the transducers that one file holds."""

from array import array
from collections.abc import Sequence

from twolc.automata.graph import from_arrays
from twolc.transducers.symbols import OTHER, UNKNOWN
from twolc.transducers.transducer import EMPTY_MOVE, Label, Transducer


def joined(parts: Sequence[Transducer]) -> Transducer:
    """A new start, with an empty move into each part."""
    symbols = frozenset().union(*(part.symbols for part in parts))
    numbers = {EMPTY_MOVE: 0}
    starts, arcs, finals = array("i", [0, 2 * len(parts)]), array("i"), array("i", [0])
    offset = 1
    for part in parts:
        arcs.extend((0, offset))
        offset += part.graph.count
    for part in parts:
        new = sorted(symbols - part.symbols)
        meanings = [
            [numbers.setdefault(each, len(numbers)) for each in _widened(label, new)]
            for label in part.labels
        ]
        offset = len(finals)
        for state in range(part.graph.count):
            is_final, moves = part.graph.arcs_of(state)
            for label, target in moves:
                for number in meanings[label]:
                    arcs.extend((number, offset + target))
            starts.append(len(arcs))
            finals.append(is_final)
    return Transducer(from_arrays(starts, arcs, finals, len(numbers)), list(numbers), symbols)


def _widened(label: Label, new: list[str]) -> list[Label]:
    """What a label stands for once the `new` symbols are known."""
    if label.upper == OTHER:
        return [label, *(Label(symbol, symbol, label.weight) for symbol in new)]
    uppers = [UNKNOWN, *new] if label.upper == UNKNOWN else [label.upper]
    lowers = [UNKNOWN, *new] if label.lower == UNKNOWN else [label.lower]
    pairs = [(upper, lower) for upper in uppers for lower in lowers]
    return [Label(a, b, label.weight) for a, b in pairs if not (a == b and a in new)]
