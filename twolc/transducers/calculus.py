"""The regular operations on transducers.

Each gives a lazy result, which works out only the states that are asked for; `whole` finishes the
job. Weights add up along a path. Intersection and difference compare pair by pair, as HFST and
foma do, so `a:0 0:b` and `a:b` are different to them.
"""

from array import array
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import zip_longest

from twolc.automata import graph as graphs
from twolc.automata.graph import Graph, Subsets
from twolc.transducers.composition import compose, transducer_stage
from twolc.transducers.flags import FLAG
from twolc.transducers.labels import (
    LabelTable,
    has_wildcard,
    is_copy,
    is_empty,
    narrowed,
    news,
    symbols_of,
    widened,
)
from twolc.transducers.product import UNSEEN, Complement, Move, Product, Single
from twolc.transducers.splicing import Chain, Spliced, call_of
from twolc.transducers.symbols import NULL, OTHER, UNKNOWN
from twolc.transducers.transducer import EMPTY_MOVE, Label, Transducer
from twolc.transducers.whole import distinct_labels, expanded, whole

_PIVOT = "\0"
"""Where the two sides of a cross product meet. No text can hold this symbol."""


def path(labels: Iterable[Label]) -> Transducer:
    """The one string of these labels."""
    steps = [label for label in labels if label != EMPTY_MOVE]
    return Transducer(Chain(len(steps)), [EMPTY_MOVE, *steps], symbols_of(steps))


def string(symbols: Iterable[str]) -> Transducer:
    return path(Label(symbol, symbol) for symbol in symbols)


def _graph(arcs: Sequence[Sequence[tuple[int, int]]], finals: Sequence[int]) -> Graph:
    """The graph whose states have these arcs, each a label and a target."""
    starts, flat = array("i", [0]), array("i")
    for each in arcs:
        flat.extend(number for arc in each for number in arc)
        starts.append(len(flat))
    labels = max(flat[::2], default=0) + 1
    return graphs.from_arrays(starts, flat, array("i", finals), labels)


EMPTY_STRING = string([])
ANY_SYMBOL = string([OTHER])
_LOOP = _graph([[(1, 0)]], finals=[True])
ANY_STRING = Transducer(_LOOP, [EMPTY_MOVE, Label(OTHER, OTHER)], frozenset())


def _choice(count: int) -> Graph:
    """Two states, with an arc between them for each of the labels 1 to `count`."""
    arcs = [(label, 1) for label in range(1, count + 1)]
    return _graph([arcs, []], finals=[False, True])


def one_of(labels: Sequence[Label]) -> Transducer:
    return Transducer(_choice(len(labels)), [EMPTY_MOVE, *labels], symbols_of(labels))


def union(operands: Sequence[Transducer]) -> Transducer:
    if len(operands) == 1:
        return operands[0]
    return _filled(_choice(len(operands)), operands)


def concatenation(operands: Sequence[Transducer]) -> Transducer:
    if all(map(is_literal, operands)):
        return path(label for each in operands for label in each.labels)
    return _filled(Chain(len(operands)), operands)


def star(operand: Transducer) -> Transducer:
    return _filled(_LOOP, [operand])


def repetition(operand: Transducer, least: int, most: int | None) -> Transducer:
    """From `least` to `most` times, or with no end if that is None."""
    length = least if most is None else most
    arcs = [[(1, state + 1)] for state in range(length)]
    arcs.append([(1, length)] if most is None else [])
    return _filled(_graph(arcs, [state >= least for state in range(length + 1)]), [operand])


def containing(operand: Transducer) -> Transducer:
    return concatenation([ANY_STRING, operand, ANY_STRING])


def containing_once(operand: Transducer) -> Transducer:
    """Two occurrences either begin in different places, or one is the beginning of the other."""
    some = repetition(ANY_SYMBOL, 1, None)
    later = intersection(
        concatenation([operand, ANY_STRING]), concatenation([some, operand, ANY_STRING])
    )
    longer = intersection(operand, concatenation([operand, some]))
    return difference(containing(operand), containing(whole(union([later, longer]))))


def containing_at_most_once(operand: Transducer) -> Transducer:
    return union([containing_once(operand), complement(containing(operand))])


def before(first: Transducer, second: Transducer) -> Transducer:
    """The strings in which no string of `first` comes after one of `second`."""
    return complement(containing(concatenation([second, ANY_STRING, first])))


def ignoring(operand: Transducer, noise: Transducer) -> Transducer:
    """The strings of `operand`, with strings of `noise` put in anywhere."""
    any_noise = whole(star(noise))
    operand = widened_to(operand, noise.symbols)
    followed = {
        label: concatenation([path([label])._replace(symbols=operand.symbols), any_noise])
        for label in operand.labels
        if not is_empty(label)
    }
    return concatenation([any_noise, substituted(operand, followed)])


def substituted(frame: Transducer, substitutes: Mapping[Label, Transducer]) -> Transducer:
    """Each arc that has one of these labels is replaced by a transducer."""
    parts = list(substitutes.values())
    calls = {label: call_of(part) for part, label in enumerate(substitutes, 1)}
    symbols = frame.symbols.union(*(part.symbols for part in parts))
    table = LabelTable()
    new = news(symbols, frame.symbols)
    of_frame = [
        [calls[label]] if label in calls else [table[each] for each in widened(label, new)]
        for label in frame.labels
    ]
    choices = [of_frame, *(_renumbered(part, symbols, table) for part in parts)]
    graph = Spliced([frame.graph, *(part.graph for part in parts)], choices)
    return Transducer(graph, list(table), symbols, frame.has_notes)


def _filled(frame: graphs.Arcs, parts: Sequence[Transducer]) -> Transducer:
    """`frame` with the first part for its label 1, the second for its label 2, and so on."""
    symbols = frozenset[str]().union(*(part.symbols for part in parts))
    table = LabelTable()
    calls = [[0], *([call_of(number)] for number in range(1, len(parts) + 1))]
    choices = [calls, *(_renumbered(part, symbols, table) for part in parts)]
    graph = Spliced([frame, *(part.graph for part in parts)], choices)
    return Transducer(graph, list(table), symbols, any(part.has_notes for part in parts))


def _renumbered(part: Transducer, symbols: frozenset[str], table: LabelTable) -> list[list[int]]:
    """For each label of `part`, the labels of `table` that it stands for among `symbols`."""
    new = news(symbols, part.symbols) if any(map(has_wildcard, part.labels)) else []
    return [[table[each] for each in widened(label, new)] for label in part.labels]


def widened_to(operand: Transducer, symbols: Iterable[str]) -> Transducer:
    """The same relation, in a machine that knows these symbols too."""
    known = operand.symbols.union(symbols)
    if known == operand.symbols or not any(map(has_wildcard, operand.labels)):
        return operand._replace(symbols=known)
    table = LabelTable()
    graph = Spliced([operand.graph], [_renumbered(operand, known, table)])
    return Transducer(graph, list(table), known, operand.has_notes)


def relabelled(operand: Transducer, change: Callable[[Label], Label]) -> Transducer:
    """The same graph. An empty move stays as it is."""
    labels = [label if is_empty(label) else change(label) for label in operand.labels]
    return operand._replace(labels=labels)


def inverse(operand: Transducer) -> Transducer:
    return relabelled(operand, lambda label: Label(label.lower, label.upper, label.weight))


def upper_side(operand: Transducer) -> Transducer:
    return relabelled(operand, lambda label: _copy(label.upper, label.weight))


def lower_side(operand: Transducer) -> Transducer:
    return relabelled(operand, lambda label: _copy(label.lower, label.weight))


def _copy(symbol: str, weight: float) -> Label:
    copied = OTHER if symbol == UNKNOWN else symbol
    return Label(copied, copied, weight)


def unweighted(operand: Transducer) -> Transducer:
    return operand._replace(labels=[label._replace(weight=0.0) for label in operand.labels])


def weighted(operand: Transducer, weight: float) -> Transducer:
    """Every path is so much heavier."""
    if is_literal(operand) and operand.labels[1:]:
        first, *others = operand.labels[1:]
        return path([first._replace(weight=first.weight + weight), *others])
    return concatenation([operand, path([Label(NULL, NULL, weight)])])


def reversal(operand: Transducer) -> Transducer:
    return operand._replace(graph=graphs.reverse(expanded(operand)))


def composition(upper: Transducer, lower: Transducer, skip_flags: bool = False) -> Transducer:
    """Aligned as by HFST and foma: what `upper` deletes comes before what `lower` inserts."""
    return compose(upper, transducer_stage(lower, skip_flags), insertions_first=False)


def cross_product(upper: Transducer, lower: Transducer) -> Transducer:
    """Any string of one language over any of another, paired from the left."""
    if is_literal(upper) and is_literal(lower):
        steps = zip_longest(upper.labels[1:], lower.labels[1:], fillvalue=EMPTY_MOVE)
        return path(Label(a.upper, b.lower, a.weight + b.weight) for a, b in steps)
    crossed = composition(_over_pivots(upper), inverse(_over_pivots(lower)))
    return whole(crossed)._replace(symbols=upper.symbols | lower.symbols)


def _over_pivots(language: Transducer) -> Transducer:
    """Each string over as many pivots as it has symbols, or more."""

    def over_pivot(label: Label) -> Label:
        return Label(UNKNOWN if label.upper == OTHER else label.upper, _PIVOT, label.weight)

    paired = relabelled(language, over_pivot)._replace(symbols=language.symbols | {_PIVOT})
    return concatenation([paired, star(path([Label(NULL, _PIVOT)]))])


def intersection(first: Transducer, second: Transducer) -> Transducer:
    return _beside(first, second, complemented=False)


def difference(first: Transducer, second: Transducer) -> Transducer:
    return _beside(first, unweighted(second), complemented=True)


def complement(language: Transducer) -> Transducer:
    copied = [OTHER, *news(language.symbols, frozenset())]
    numbers = {NULL: 0} | {symbol: number for number, symbol in enumerate(copied, 1)}
    never_taken = len(numbers)  # for a pair or a boundary, which no string of the result has
    meanings = [
        numbers.get(label.upper, never_taken) if is_copy(label) else never_taken
        for label in language.labels
    ]
    strings = Subsets(language.graph, array("i", meanings), keep_empty_moves=False)
    labels = [EMPTY_MOVE, *(Label(symbol, symbol) for symbol in copied)]
    return Transducer(Complement(strings, len(copied)), labels, language.symbols)


def _beside(first: Transducer, second: Transducer, complemented: bool) -> Transducer:
    """The paths of `first` whose pairs `second` accepts or, if it is `complemented`, rejects."""
    labels, meanings = distinct_labels(second.labels, keep_empty_moves=False)
    with_sides: dict[tuple[str, str], list[tuple[int, float]]] = defaultdict(list)
    for number, label in enumerate(labels[1:], 1):
        with_sides[label.upper, label.lower].append((number, label.weight))
    # A pair that `second` lacks goes with a label that none of its arcs has.
    unmatched = [(len(labels), 0.0)] if complemented else []
    new = news(second.symbols, first.symbols)
    table = LabelTable()

    def moves(label: Label) -> list[Move]:
        if is_empty(label):
            return [(UNSEEN, table[label])]
        return [
            (number, table[each._replace(weight=each.weight + weight)])
            for each in widened(label, new)
            for number, weight in with_sides.get(narrowed(each, second.symbols), unmatched)
        ]

    # An empty move of `second` that has a weight is taken as an insertion.
    weights = [(n, table[Label(NULL, NULL, weight)]) for n, weight in with_sides[NULL, NULL]]
    partner = Single(Subsets(second.graph, meanings, keep_empty_moves=False), complemented)
    graph = Product(first.graph, partner, list(map(moves, first.labels)), weights)
    return Transducer(graph, list(table), first.symbols | second.symbols, first.has_notes)


def upper_difference(first: Transducer, second: Transducer) -> Transducer:
    """The paths of `first` whose upper side is not one of `second`'s."""
    return composition(complement(upper_side(second)), first)


def lower_difference(first: Transducer, second: Transducer) -> Transducer:
    return composition(first, complement(lower_side(second)))


def upper_priority_union(first: Transducer, second: Transducer) -> Transducer:
    """All of `first`, and `second` for the upper strings that `first` lacks."""
    return union([first, upper_difference(second, first)])


def lower_priority_union(first: Transducer, second: Transducer) -> Transducer:
    return union([first, lower_difference(second, first)])


def with_two_sided_flags(operand: Transducer) -> Transducer:
    """A flag on one side of an arc moves to an arc of its own, on both sides, before the rest."""
    flags = {symbol for symbol in operand.symbols if FLAG.fullmatch(symbol)}
    substitutes = {}
    for label in operand.labels:
        sides = label.upper, label.lower
        if label.upper != label.lower and not flags.isdisjoint(sides):
            own_arcs = [Label(side, side) for side in sides if side in flags]
            upper, lower = (NULL if side in flags else side for side in sides)
            steps = path([*own_arcs, Label(upper, lower, label.weight)])
            substitutes[label] = steps._replace(symbols=operand.symbols)
    return substituted(operand, substitutes) if substitutes else operand


def is_literal(operand: Transducer) -> bool:
    """Whether it is known to be one string of plain pairs, which are then its labels in order.

    Filters list such strings by the thousand, so they are joined and paired with no graph work.
    """
    return isinstance(operand.graph, Chain) and not any(
        has_wildcard(label) or is_empty(label) for label in operand.labels[1:]
    )


def is_language(operand: Transducer) -> bool:
    """Whether every path has the same on both sides."""
    return all(map(is_copy, operand.labels)) or all(map(is_copy, whole(operand).labels))
