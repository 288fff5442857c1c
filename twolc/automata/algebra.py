"""Regular languages as values: every operation takes and gives minimal `Dfa`s.

Sets of symbols are bit masks. The operands of one operation have the same number of symbols.
"""

from array import array
from collections.abc import Callable, Iterable, Iterator, Sequence

from twolc.automata.dense import (
    AND,
    AND_NOT,
    OR,
    columns_of_mask,
    inverted,
    joined,
    minimize,
    product,
    reroute,
)
from twolc.automata.dfa import DEAD, START, Dfa
from twolc.automata.subsets import Nfa

_AFTER_ONE = START + 1
"""The final state of `one_of`."""


def members(mask: int) -> Iterator[int]:
    """The symbols in a mask, lowest first."""
    while mask:
        lowest = mask & -mask
        yield lowest.bit_length() - 1
        mask ^= lowest


def one_of(mask: int, symbols: int) -> Dfa:
    """The strings of one symbol out of `mask`."""
    rows = [[DEAD, _AFTER_ONE], [DEAD, DEAD]]
    return minimize(Dfa.from_rows(columns_of_mask(mask, symbols), rows, finals=[0, 1]))


def any_string(mask: int, symbols: int) -> Dfa:
    """All strings of the symbols in `mask`; for no symbols, the empty string."""
    return minimize(Dfa.from_rows(columns_of_mask(mask, symbols), [[DEAD, START]], finals=[1]))


def everything(symbols: int) -> Dfa:
    return any_string((1 << symbols) - 1, symbols)


def union(a: Dfa, b: Dfa) -> Dfa:
    return minimize(product(a, b, OR))


def intersection(a: Dfa, b: Dfa) -> Dfa:
    return minimize(product(a, b, AND))


def difference(a: Dfa, b: Dfa) -> Dfa:
    return minimize(product(a, b, AND_NOT))


def complement(a: Dfa) -> Dfa:
    return minimize(inverted(a))


def balanced(operation: Callable[[Dfa, Dfa], Dfa], operands: Sequence[Dfa]) -> Dfa:
    """Fold an associative operation as a balanced tree, which keeps the operands small."""
    if len(operands) == 1:
        return operands[0]
    half = len(operands) // 2
    return operation(balanced(operation, operands[:half]), balanced(operation, operands[half:]))


def concatenation(*parts: Dfa) -> Dfa:
    nfa = Nfa(parts, parts[0].symbols)
    last = len(parts) - 1
    for part in range(last):
        nfa.link_finals(part, nfa.state(part + 1, START))
    nfa.accept_finals(last)
    return minimize(nfa.determinize([START]))


def marked(left: Dfa, right: Dfa) -> Dfa:
    """Over one more symbol: a string of `left`, the new symbol, and a string of `right`."""
    return minimize(joined(left, right))


def star(a: Dfa) -> Dfa:
    return ignoring(any_string(0, a.symbols), a)


def ignoring(a: Dfa, noise: Dfa) -> Dfa:
    """The strings of `a` with strings of `noise` put in anywhere, the ends included."""
    nfa = Nfa([a] + [noise] * len(a.states), a.symbols)
    for copy, state in enumerate(a.states, 1):
        nfa.link(state, nfa.state(copy, START))
        nfa.link_finals(copy, state)
    nfa.accept_finals(0)
    return minimize(nfa.determinize([START]))


def skipping(a: Dfa, mask: int) -> Dfa:
    """The strings that are in `a` once the symbols in `mask` are erased from them."""
    return minimize(reroute(a, mask, a.symbols, stay=True)) if mask else a


def widened(a: Dfa) -> Dfa:
    """The same strings, over one more symbol. Fit to be an operand, but not minimised."""
    return reroute(a, 1 << a.symbols, a.symbols + 1, stay=False)


def relabelled(a: Dfa, meanings: Sequence[int | None]) -> Dfa:
    """Over new symbols: symbol i acts as `meanings[i]` did, or is rejected for None.

    States keep their numbers; `minimize` the result to compare it.
    """
    wide = widened(a)
    rejected = a.symbols  # the symbol that `widened` has added
    columns = array("i", [wide.columns[rejected if old is None else old] for old in meanings])
    return Dfa(columns, wide.table, wide.finals)


def blurred(a: Dfa, groups: Sequence[int], optional: int) -> Dfa:
    """The strings of `a` with any symbol swapped for another of its group (a mask), and any
    symbols of `optional` left out.
    """
    arcs = _arcs(a)
    swaps = [
        (source, sum(group for group in groups if group & mask), target)
        for source, mask, target in arcs
    ]
    skips = [(source, target) for source, mask, target in arcs if mask & optional]
    finals = [state for state in a.states if a.finals[state]]
    return from_arcs(len(a.finals), swaps, [START], finals, a.symbols, skips)


def from_arcs(
    states: int,
    arcs: Iterable[tuple[int, int, int]],
    starts: Sequence[int],
    finals: Iterable[int],
    symbols: int,
    links: Iterable[tuple[int, int]] = (),
) -> Dfa:
    """Determinise arcs (source, mask, target) and empty moves on the states 1 to `states` - 1.

    The states are a part with no arcs of its own, and each arc is a `one_of` linked in between.
    """
    masks: dict[tuple[int, int], int] = {}
    for source, mask, target in arcs:
        if mask:
            masks[source, target] = masks.get((source, target), 0) | mask
    steps = {mask: one_of(mask, symbols) for mask in set(masks.values())}
    bare_states = Dfa.from_rows([0] * symbols, [[DEAD]] * (states - 1), [0] * (states - 1))
    nfa = Nfa([bare_states, *(steps[mask] for mask in masks.values())], symbols)
    for part, (source, target) in enumerate(masks, 1):
        nfa.link(source, nfa.state(part, START))
        nfa.link(nfa.state(part, _AFTER_ONE), target)
    for source, target in links:
        nfa.link(source, target)
    for final in finals:
        nfa.accept(final)
    return minimize(nfa.determinize(starts))


def avoiding(places: Dfa, filler: Dfa) -> Dfa:
    """The strings w such that #w# has no string of `filler` in any of `places`.

    With n symbols in the result, symbol n is the frame # and symbol n + 1 the marker ◊.
    `places` holds strings with one ◊, and `filler` strings with none. The formula is

        not { w : #w# is in places, with a string of filler put for ◊ }

    One copy of `filler` stands for the ◊ arcs into each state. The two frame symbols are read
    here, before determinising, so that no subset is built for a frame inside a string.
    """
    frame, marker = places.symbols - 2, places.symbols - 1
    after_frame, after_marker = places.targets(frame), places.targets(marker)
    copies = {target: part for part, target in enumerate(set(after_marker) - {DEAD}, 1)}
    nfa = Nfa([places] + [filler] * len(copies), symbols=frame)
    for state, target in enumerate(after_marker):
        if target != DEAD:
            nfa.link(state, nfa.state(copies[target], START))
    for target, part in copies.items():
        nfa.link_finals(part, target)

    # The closing # is read by `places`, perhaps before a ◊ that stands for nothing, or by `filler`.
    may_be_empty = filler.finals[START]
    for state, end in enumerate(after_frame):
        if places.finals[end] or (may_be_empty and places.finals[after_marker[end]]):
            nfa.accept(state)
    closing = [state for state, end in enumerate(filler.targets(frame)) if filler.finals[end]]
    for target, part in copies.items():
        if places.finals[target]:
            for state in closing:
                nfa.accept(nfa.state(part, state))

    # Likewise the opening #.
    starts = [after_frame[START]]
    if (target := after_marker[START]) != DEAD:
        starts.append(nfa.state(copies[target], filler.step(START, frame)))
        if may_be_empty:
            starts.append(after_frame[target])
    return complement(nfa.determinize(starts))


def shortest(a: Dfa, b: Dfa | None = None, operation: int = AND) -> list[int] | None:
    """A shortest string of `a`, or of its product with `b`; None if there is none."""
    found = product(a, b or a, operation, until_final=True)
    if found.is_empty:
        return None
    # In breadth-first order, the first cell that names a state is on a shortest way to it.
    path = []
    state = found.finals.index(1)
    while state != START:
        state, column = divmod(found.table.index(state), found.width)
        path.append(found.columns.index(column))
    path.reverse()
    return path


def _arcs(a: Dfa) -> list[tuple[int, int, int]]:
    classes = a.classes()
    return [
        (state, classes[column], target)
        for state in a.states
        for column, target in enumerate(a.row(state))
        if target != DEAD
    ]
