"""The sure way through a transducer: exact under cycles and any ambiguity, but slow.

First every (state, position, flags) that the word reaches becomes a node of a lattice. Then the
distance from each node to the end is found, and with that as a perfect guide the results are
listed lightest first, and among equally heavy ones shortest first, until there are enough.
"""

from collections.abc import Callable, Iterator
from heapq import heappop, heappush
from itertools import count
from typing import NamedTuple

from twolc import limits
from twolc.automata.splitter import unknown_character
from twolc.runtime.flag_operations import UNSET
from twolc.runtime.view import READS_NOTHING, READS_UNKNOWN, View
from twolc.transducers.symbols import OTHER
from twolc.transducers.transducer import Label

Extension = Callable[[Label, bool], bool]
"""Whether a label may be read after the word's end, given whether one already was."""

_Node = tuple[int, int, tuple[int, ...]]
"""A state, a position in the word, and the values of the features."""
_Cost = tuple[int, int]
"""Millionths of weight, and characters written."""

WEIGHT_DECIMALS = 6
"""Weights that agree to so many decimals are equal, as they are when printed."""
_MILLION = 10.0**WEIGHT_DECIMALS
_FREE: _Cost = (0, 0)
_START = 0
_FINISHED = -1
"""In the queue, in place of a node: the path has ended."""
_STATES_A_NODE = 50
"""What a node counts for against the limit on states, since it is made of Python objects."""
_MOST_REVISIONS = 20
"""How often an average node's distance may be lowered before a negative cycle is presumed."""


class Path(NamedTuple):
    """`upper` is the upper side, and is kept only if the word was extended."""

    text: str = ""
    weight: float = 0.0
    symbols: tuple[str, ...] = ()
    upper: str = ""


class _Edge(NamedTuple):
    cost: _Cost
    label: int
    written: str
    target: int


def search(view: View, word: list[int], extension: Extension | None = None) -> Iterator[Path]:
    """The lightest path of every distinct result, perhaps endlessly.

    On a cycle of negative weight no path is lightest. Negative weights then count as 0 for
    the order.
    """
    edges, ends = _lattice(view, word, extension)
    distance = _distances(edges, ends)
    if distance is None:
        edges = [[_not_negative(edge) for edge in leaving] for leaving in edges]
        distance = _distances(edges, ends)
    if not distance or _START not in distance:
        return
    tick = count(0, -1)  # of equals, the newest goes first, so that paths get finished
    # An item is the least cost that its path can end with, its tick, its cost so far, and where
    # it has come by which path.
    queue = [(distance[_START], next(tick), _FREE, _START, Path())]
    seen: set[tuple[int, str, str]] = set()
    while queue:
        _, _, cost, node, path = heappop(queue)
        if (key := (node, path.text, path.upper)) in seen:
            continue
        seen.add(key)
        if node == _FINISHED:
            yield path
            continue
        if node in ends:
            heappush(queue, (cost, next(tick), cost, _FINISHED, path))
        for edge in edges[node]:
            if edge.target in distance:
                so_far = _sum(cost, edge.cost)
                at_best = _sum(so_far, distance[edge.target])
                longer = _longer(path, edge, view.labels[edge.label], extension is not None)
                heappush(queue, (at_best, next(tick), so_far, edge.target, longer))


def _longer(path: Path, edge: _Edge, label: Label, keeps_upper: bool) -> Path:
    return Path(
        path.text + edge.written,
        path.weight + label.weight,
        (*path.symbols, edge.written) if edge.written else path.symbols,
        path.upper + label.upper if keeps_upper else "",
    )


def _lattice(
    view: View, word: list[int], extension: Extension | None
) -> tuple[list[list[_Edge]], set[int]]:
    """The edges that leave each node, and the nodes where a path may end.

    An extended path is at the position after the word's end.
    """
    nodes: list[_Node] = [(0, 0, (UNSET,) * view.features)]
    numbers = {nodes[_START]: _START}
    edges: list[list[_Edge]] = []
    ends = set()
    most = limits.current().build_states // _STATES_A_NODE
    for state, position, values in nodes:  # The list grows as the loop goes.
        is_final, arcs = view.graph.arcs_of(state)
        if is_final and position >= len(word):
            ends.add(len(edges))
        leaving = []
        for label, target in arcs:
            read, written = view.reads[label], view.writes[label]
            if read == READS_NOTHING:
                node = target, position, values
            elif read < READS_NOTHING:
                flag = view.flag_of(label)
                if not flag or (obeyed := flag.obeyed(values)) is None:
                    continue
                node = target, position, obeyed
            elif position < len(word):
                if read != max(word[position], READS_UNKNOWN):
                    continue
                node = target, position + 1, values
                if written == OTHER and read == READS_UNKNOWN:
                    written = unknown_character(word[position])
            elif extension and extension(view.labels[label], position > len(word)):
                node = target, len(word) + 1, values
            else:
                continue
            if node not in numbers:
                numbers[node] = len(nodes)
                nodes.append(node)
            length = len(written) + (len(view.labels[label].upper) if extension else 0)
            cost = round(view.weights[label] * _MILLION), length
            leaving.append(_Edge(cost, label, written, numbers[node]))
        edges.append(leaving)
        if len(nodes) > most:
            raise limits.TooLarge("build_states")
    return edges, ends


def _distances(edges: list[list[_Edge]], ends: set[int]) -> dict[int, _Cost] | None:
    """Dijkstra's algorithm, backwards. A node that leads to no end is left out.

    A negative weight may lower a distance that seemed settled. If that goes on and on, the
    answer is None.
    """
    incoming: list[list[tuple[_Cost, int]]] = [[] for _ in edges]
    for source, leaving in enumerate(edges):
        for edge in leaving:
            incoming[edge.target].append((edge.cost, source))
    distance: dict[int, _Cost] = {}
    queue = [(_FREE, node) for node in sorted(ends)]
    patience = _MOST_REVISIONS * len(edges)
    while queue:
        cost, node = heappop(queue)
        if node in distance and distance[node] <= cost:
            continue
        distance[node] = cost
        patience -= 1
        if patience < 0:
            return None
        for step, source in incoming[node]:
            heappush(queue, (_sum(cost, step), source))
    return distance


def _sum(first: _Cost, second: _Cost) -> _Cost:
    (weight, length), (more_weight, more_length) = first, second
    return weight + more_weight, length + more_length


def _not_negative(edge: _Edge) -> _Edge:
    weight, length = edge.cost
    return edge._replace(cost=(max(weight, 0), length))
