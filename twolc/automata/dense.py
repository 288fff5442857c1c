"""Minimisation and products of dense automata, and other work on whole tables.

The cell of `table` for a state and a column is `table[state * width + column]`.
"""

from __future__ import annotations

from array import array
from collections.abc import Sequence

import cython

from twolc.automata.dfa import DEAD, START, Dfa
from twolc.automata.store import Ints, Pairs

if not cython.compiled:
    from twolc.automata.equivalence import blocks_of
    from twolc.automata.store import pointer

_DEAD = cython.declare(cython.int, DEAD)
_START = cython.declare(cython.int, START)
_UNSEEN = cython.declare(cython.int, -1)

# A Boolean operation is its truth table: a bit for each case in which it accepts a string.
_ONLY_IN_B = 0b0010
_ONLY_IN_A = 0b0100
_IN_BOTH = 0b1000
AND = _IN_BOTH
OR = _ONLY_IN_A | _ONLY_IN_B | _IN_BOTH
AND_NOT = _ONLY_IN_A


def state_weight(width: int) -> int:
    """How many states a row counts as for the limit: one more for every 64 columns."""
    return width // 64 + 1


def joint_columns(parts: Sequence[Dfa], symbols: cython.int) -> tuple[array[int], array[int]]:
    """Class the first `symbols` symbols by all `parts` at once, in order of first occurrence.

    Returns each symbol's class, and each class's first symbol.
    """
    classes: Ints = Ints(symbols)
    count: cython.int = 1
    for part in parts:
        columns: cython.p_int = pointer(part.columns)
        width: cython.int = part.width
        if width == 1:
            continue  # It tells no symbols apart.
        # For each class so far and each column of this part, the class that the two make.
        refined: Ints = Ints(cython.cast(cython.longlong, count) * width, _UNSEEN)
        count = 0
        for symbol in range(symbols):
            both = classes.at[symbol] * width + columns[symbol]
            if refined.at[both] == _UNSEEN:
                refined.at[both] = count
                count += 1
            classes.at[symbol] = refined.at[both]
    firsts: Ints = Ints()
    for symbol in range(symbols):
        if classes.at[symbol] == firsts.size:
            firsts.push(symbol)
    return classes.to_array(), firsts.to_array()


def minimize(dfa: Dfa) -> Dfa:
    """The canonical automaton: states in breadth-first order, columns by their first symbol."""
    classes, firsts = joint_columns([dfa], dfa.symbols)
    used: Ints = _columns_of(dfa, firsts)
    blocks: Ints = blocks_of(dfa, used)
    old_table: cython.p_int = pointer(dfa.table)
    old_finals: cython.p_int = pointer(dfa.finals)
    old_width: cython.int = dfa.width

    numbers: Ints = Ints(blocks.size, _UNSEEN)  # for each block, its state in the result
    numbers.at[blocks.at[_START]] = _START
    numbers.at[blocks.at[_DEAD]] = _DEAD  # Of an empty language, the start is in this block too.
    members: Ints = Ints()  # for each state of the result, an old state of its block
    members.push(_DEAD)
    members.push(_START)
    table: Ints = Ints()
    table.reserve(len(dfa.table))
    finals: Ints = Ints()
    while finals.size < members.size:
        state = members.at[finals.size]
        finals.push(old_finals[state])
        row = _new_row(table, used.size)
        for column in range(used.size):
            target = old_table[state * old_width + used.at[column]]
            block = blocks.at[target]
            if numbers.at[block] == _UNSEEN:
                numbers.at[block] = members.size
                members.push(target)
            table.at[row + column] = numbers.at[block]
    _merge_columns(classes, table, finals.size)
    return Dfa(classes, table.to_array(), finals.to_array())


@cython.cfunc
def _merge_columns(classes: array[int], table: Ints, states: cython.int) -> cython.int:
    """Keep only the first of equal columns in `table`, and point `classes` to those kept."""
    width = table.size // states
    # Reading down a column is slow, so only columns with the same weighted sum are compared.
    sums: Ints = Ints(width)
    low_30_bits: cython.int = 0x3FFFFFFF
    for state in range(states):
        for column in range(width):
            cell: cython.uint = table.at[state * width + column]
            sums.at[column] = (sums.at[column] + cell * state) & low_30_bits

    kept: Ints = Ints()
    merged: Ints = Ints(width)  # for each column, the place of its equal in `kept`
    for column in range(width):
        place: cython.int = 0
        while place < kept.size and not (
            sums.at[kept.at[place]] == sums.at[column]
            and _columns_agree(table, width, kept.at[place], column)
        ):
            place += 1
        if place == kept.size:
            kept.push(column)
        merged.at[column] = place
    if kept.size == width:
        return 0

    for state in range(states):
        for place in range(kept.size):
            table.at[state * kept.size + place] = table.at[state * width + kept.at[place]]
    table.size = states * kept.size
    columns: cython.p_int = pointer(classes)
    for symbol in range(len(classes)):
        columns[symbol] = merged.at[columns[symbol]]
    return 0


@cython.cfunc
@cython.exceptval(check=False)
def _columns_agree(table: Ints, width: cython.int, a: cython.int, b: cython.int) -> cython.bint:
    row: cython.int = 0
    while row < table.size and table.at[row + a] == table.at[row + b]:
        row += width
    return row == table.size


@cython.cfunc
def _columns_of(dfa: Dfa, symbols: array[int]) -> Ints:
    """The column of each of `symbols`."""
    columns: cython.p_int = pointer(dfa.columns)
    wanted: cython.p_int = pointer(symbols)
    found: Ints = Ints(len(symbols))
    for index in range(found.size):
        found.at[index] = columns[wanted[index]]
    return found


@cython.cfunc
@cython.inline
def _new_row(table: Ints, width: cython.int) -> cython.int:
    """Add a row, whose every cell the caller must fill, and say where it begins."""
    row = table.size
    table.reserve(cython.cast(cython.longlong, row) + width)
    table.size += width
    return row


def product(a: Dfa, b: Dfa, operation: cython.int, until_final: cython.bint = False) -> Dfa:
    """Run two automata side by side. Not minimised; states are in breadth-first order.

    With `until_final`, stop at the first final state: enough for a shortest string.
    """
    classes, firsts = joint_columns([a, b], a.symbols)
    a_columns: Ints = _columns_of(a, firsts)
    b_columns: Ints = _columns_of(b, firsts)
    a_table: cython.p_int = pointer(a.table)
    b_table: cython.p_int = pointer(b.table)
    a_finals: cython.p_int = pointer(a.finals)
    b_finals: cython.p_int = pointer(b.finals)
    a_width: cython.int = a.width
    b_width: cython.int = b.width
    needs_a: cython.bint = not operation & _ONLY_IN_B
    needs_b: cython.bint = not operation & _ONLY_IN_A
    width = a_columns.size

    states: _StatePairs = _StatePairs(a, b, width)
    table: Ints = Ints(width, _DEAD)
    finals: Ints = Ints(1)
    while finals.size < states.pairs.count:
        a_state = states.pairs.left(finals.size)
        b_state = states.pairs.right(finals.size)
        case = 2 * a_finals[a_state] + b_finals[b_state]  # its bit in the truth table
        is_final = (operation >> case) & 1
        finals.push(is_final)
        if until_final and is_final:
            finals.pad(states.pairs.count, 0)
            table.pad(states.pairs.count * width, _DEAD)
            break
        row = _new_row(table, width)
        for column in range(width):
            a_target = a_table[a_state * a_width + a_columns.at[column]]
            b_target = b_table[b_state * b_width + b_columns.at[column]]
            if (needs_a and a_target == _DEAD) or (needs_b and b_target == _DEAD):
                table.at[row + column] = _DEAD
            else:
                table.at[row + column] = states.number(a_target, b_target)
    return Dfa(classes, table.to_array(), finals.to_array())


@cython.final
@cython.cclass
class _StatePairs:
    """Numbers the states of a product.

    A state of the larger automaton mostly meets the same partner as the last time. Remembering
    that one spares most searches of the hash table.
    """

    pairs: Pairs
    a_is_larger: cython.bint
    last_partner: Ints  # for each state of the larger automaton
    last_number: Ints

    def __init__(self, a: Dfa, b: Dfa, width: int) -> None:
        self.pairs = Pairs("rule_states", state_weight(width))
        self.pairs.number(_DEAD, _DEAD)
        self.pairs.number(_START, _START)
        self.a_is_larger = len(a.finals) > len(b.finals)
        self.last_partner = Ints(max(len(a.finals), len(b.finals)), _UNSEEN)
        self.last_number = Ints(self.last_partner.size)

    @cython.cfunc
    @cython.inline
    @cython.exceptval(-1, check=False)
    def number(self, a_state: cython.int, b_state: cython.int) -> cython.int:
        own = a_state if self.a_is_larger else b_state
        partner = b_state if self.a_is_larger else a_state
        if self.last_partner.at[own] != partner:
            self.last_partner.at[own] = partner
            self.last_number.at[own] = self.pairs.number(a_state, b_state)
        return self.last_number.at[own]


def inverted(dfa: Dfa) -> Dfa:
    """The automaton of the strings that `dfa` rejects. Not minimised.

    The old dead state accepts everything, so it moves to a new last row.
    """
    old_table: cython.p_int = pointer(dfa.table)
    old_finals: cython.p_int = pointer(dfa.finals)
    width: cython.int = dfa.width
    last: cython.int = len(dfa.finals)
    table: Ints = Ints(len(dfa.table) + width, last)
    finals: Ints = Ints(last + 1, 1)
    finals.at[_DEAD] = 0
    for column in range(width):
        table.at[_DEAD * width + column] = _DEAD
    for state in range(_START, last):
        finals.at[state] = 0 if old_finals[state] else 1
        for cell in range(state * width, (state + 1) * width):
            if old_table[cell] != _DEAD:
                table.at[cell] = old_table[cell]
    return Dfa(dfa.columns, table.to_array(), finals.to_array())


def joined(left: Dfa, right: Dfa) -> Dfa:
    """A string of `left`, one new symbol, and a string of `right`. Not minimised.

    The new symbol shows where `left` ends, so the rows of `right` need only be put under its own.
    """
    classes, firsts = joint_columns([left, right], left.symbols)
    new_column: cython.int = len(firsts)
    classes.append(new_column)
    width = new_column + 1
    offset: cython.int = len(left.finals)  # of the states of `right`
    table: Ints = Ints(cython.cast(cython.longlong, offset + len(right.finals)) * width, _DEAD)
    copy_rows(left, firsts, table, width, 0)
    copy_rows(right, firsts, table, width, offset)
    left_finals: cython.p_int = pointer(left.finals)
    for state in range(offset):
        if left_finals[state]:
            table.at[state * width + new_column] = offset + _START
    return Dfa(classes, table.to_array(), array("i", [0]) * offset + right.finals)


def copy_rows(
    dfa: Dfa, symbols: array[int], table: Ints, width: cython.int, offset: cython.int
) -> cython.int:
    """Write the columns of `symbols` into `table`, with `offset` added to each live state."""
    columns: Ints = _columns_of(dfa, symbols)
    own_table: cython.p_int = pointer(dfa.table)
    own_width: cython.int = dfa.width
    states: cython.int = len(dfa.finals)
    for state in range(_START, states):
        for column in range(columns.size):
            target = own_table[state * own_width + columns.at[column]]
            if target != _DEAD:
                table.at[(offset + state) * width + column] = offset + target
    return 0


def columns_of_mask(mask: int, symbols: cython.int) -> array[int]:
    """Column 1 for the symbols in a bit mask, column 0 for the rest."""
    mask_bytes: bytes = mask.to_bytes(symbols // 8 + 1, "little")
    columns: Ints = Ints(symbols)
    for symbol in range(symbols):
        byte: cython.int = mask_bytes[symbol // 8]
        columns.at[symbol] = (byte >> (symbol % 8)) & 1
    return columns.to_array()


def reroute(dfa: Dfa, mask: int, symbols: cython.int, stay: cython.bint) -> Dfa:
    """Over `symbols` symbols, with those in `mask` changing no state (`stay`) or rejected.

    They get a new last column. The mask must hold every symbol that is new. Not minimised.
    """
    old_table: cython.p_int = pointer(dfa.table)
    old_columns: cython.p_int = pointer(dfa.columns)
    old_width: cython.int = dfa.width
    new_column = old_width
    classes = columns_of_mask(mask, symbols)
    columns: cython.p_int = pointer(classes)
    for symbol in range(symbols):
        in_mask = columns[symbol]
        columns[symbol] = new_column if in_mask else old_columns[symbol]
    table: Ints = Ints()
    for state in range(len(dfa.finals)):
        row = _new_row(table, old_width + 1)
        for column in range(old_width):
            table.at[row + column] = old_table[state * old_width + column]
        table.at[row + new_column] = state if stay else _DEAD
    return Dfa(classes, table.to_array(), dfa.finals)
