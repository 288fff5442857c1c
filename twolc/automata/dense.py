"""Minimisation and products of dense automata."""

from __future__ import annotations

from array import array
from collections.abc import Sequence

import cython

from twolc.automata.dfa import Dfa
from twolc.automata.graph import Graph
from twolc.automata.partition import equivalent_states
from twolc.automata.store import Ints, Pairs, Sequences, ints_of

if not cython.compiled:
    from twolc.automata.store import pointer

# A Boolean operation is its truth table: bit 2a + b says whether finality (a, b) is final.
AND, OR, AND_NOT = 0b1000, 0b1110, 0b0100


def joint_columns(parts: Sequence[Dfa], symbols: cython.int) -> tuple[array[int], array[int]]:
    """Class the first `symbols` symbols by all `parts` at once, in order of first occurrence.

    Returns each symbol's class, and each class's first symbol.
    """
    classes: Ints = Ints(symbols)
    count: cython.int = 1
    for part in parts:
        columns: cython.p_int = pointer(part.columns)
        width: cython.int = part.width
        refined: Ints = Ints(cython.cast(cython.longlong, count) * width, -1)
        count = 0
        for symbol in range(symbols):
            key = classes.at[symbol] * width + columns[symbol]
            if refined.at[key] < 0:
                refined.at[key] = count
                count += 1
            classes.at[symbol] = refined.at[key]
    firsts: Ints = Ints()
    for symbol in range(symbols):
        if classes.at[symbol] == firsts.size:
            firsts.push(symbol)
    return classes.to_array(), firsts.to_array()


def minimize(dfa: Dfa) -> Dfa:
    """The canonical automaton: states in breadth-first order, columns by their first symbol."""
    classes, firsts = joint_columns([dfa], dfa.symbols)
    used: Ints = _columns_of(dfa, firsts)
    block: Ints = equivalent_states(_incoming(dfa, used))
    old: cython.p_int = pointer(dfa.table)
    old_finals: cython.p_int = pointer(dfa.finals)
    width: cython.int = dfa.width

    renumbered: Ints = Ints(block.size, -1)
    renumbered.at[block.at[1]] = 1
    renumbered.at[block.at[0]] = 0
    order: Ints = Ints(1)
    order.push(1)
    table: Ints = Ints()
    finals: Ints = Ints()
    while finals.size < order.size:
        state = order.at[finals.size]
        finals.push(old_finals[state])
        row = table.size
        table.pad(row + used.size, 0)
        for column in range(used.size):
            target = old[state * width + used.at[column]]
            if renumbered.at[block.at[target]] < 0:
                renumbered.at[block.at[target]] = order.size
                order.push(target)
            table.at[row + column] = renumbered.at[block.at[target]]
    return _merge_columns(classes, table, finals)


@cython.cfunc
def _incoming(dfa: Dfa, used: Ints) -> Graph:
    """The arcs into each state but the dead one, labelled by their place in `used`."""
    table: cython.p_int = pointer(dfa.table)
    width: cython.int = dfa.width
    states: cython.int = len(dfa.finals)
    starts: Ints = Ints(states + 2)
    for state in range(1, states):
        for column in range(used.size):
            starts.at[table[state * width + used.at[column]] + 2] += 2
    starts.at[2] = 0
    for state in range(2, starts.size):
        starts.at[state] += starts.at[state - 1]
    arcs: Ints = Ints(starts.at[states + 1])
    for state in range(1, states):
        for column in range(used.size):
            target = table[state * width + used.at[column]]
            if target:
                place = starts.at[target + 1]
                arcs.at[place], arcs.at[place + 1] = column, state
                starts.at[target + 1] = place + 2
    starts.size -= 1
    return Graph(starts, arcs, ints_of(dfa.finals))


@cython.cfunc
def _merge_columns(classes: array[int], table: Ints, finals: Ints) -> Dfa:
    states = finals.size
    width = table.size // states
    distinct: Sequences = Sequences()
    merged: Ints = Ints(width)
    kept: Ints = Ints()
    cells: Ints = Ints(states)
    for column in range(width):
        for state in range(states):
            cells.at[state] = table.at[state * width + column]
        merged.at[column] = distinct.number(cells)
        if merged.at[column] == kept.size:
            kept.push(column)
    for state in range(states):
        for column in range(kept.size):
            table.at[state * kept.size + column] = table.at[state * width + kept.at[column]]
    table.size = states * kept.size
    columns: cython.p_int = pointer(classes)
    for symbol in range(len(classes)):
        columns[symbol] = merged.at[columns[symbol]]
    return Dfa(classes, table.to_array(), finals.to_array())


@cython.cfunc
def _columns_of(dfa: Dfa, symbols: array[int]) -> Ints:
    columns: cython.p_int = pointer(dfa.columns)
    wanted: cython.p_int = pointer(symbols)
    found: Ints = Ints(len(symbols))
    for index in range(found.size):
        found.at[index] = columns[wanted[index]]
    return found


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
    needs_a: cython.bint = not operation & 0b0010
    needs_b: cython.bint = not operation & 0b0100
    width = a_columns.size

    states: Pairs = Pairs("rule_states", width // 64 + 1)
    states.number(0, 0)
    states.number(1, 1)
    table: Ints = Ints(width)
    finals: Ints = Ints(1)
    while finals.size < states.count:
        p = states.left(finals.size)
        q = states.right(finals.size)
        finals.push(operation >> (2 * a_finals[p] + b_finals[q]) & 1)
        if until_final and finals.at[finals.size - 1]:
            finals.pad(states.count, 0)
            table.pad(states.count * width, 0)
            break
        row = table.size
        table.pad(row + width, 0)
        for column in range(width):
            next_p = a_table[p * a_width + a_columns.at[column]]
            next_q = b_table[q * b_width + b_columns.at[column]]
            if (next_p or not needs_a) and (next_q or not needs_b):
                table.at[row + column] = states.number(next_p, next_q)
    return Dfa(classes, table.to_array(), finals.to_array())


def columns_of_mask(mask: int, symbols: cython.int) -> array[int]:
    """Column 1 for the symbols in a bit mask, column 0 for the rest."""
    bits: bytes = mask.to_bytes(symbols // 8 + 1, "little")
    columns: Ints = Ints(symbols)
    for symbol in range(symbols):
        byte: cython.int = bits[symbol >> 3]
        columns.at[symbol] = byte >> (symbol & 7) & 1
    return columns.to_array()


def reroute(dfa: Dfa, mask: int, symbols: cython.int, stay: cython.bint) -> Dfa:
    """Over `symbols` symbols, with those in `mask` changing no state (`stay`) or rejected.

    The mask must hold every symbol that is new. Not minimised.
    """
    old: cython.p_int = pointer(dfa.table)
    old_columns: cython.p_int = pointer(dfa.columns)
    width: cython.int = dfa.width
    classes = columns_of_mask(mask, symbols)
    columns: cython.p_int = pointer(classes)
    for symbol in range(symbols):
        columns[symbol] = width if columns[symbol] else old_columns[symbol]
    table: Ints = Ints()
    for state in range(len(dfa.finals)):
        for column in range(width):
            table.push(old[state * width + column])
        table.push(state if stay else 0)
    return Dfa(classes, table.to_array(), dfa.finals)
