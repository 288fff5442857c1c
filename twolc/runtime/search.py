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
from twolc.runtime.lookup import flag_result
from twolc.runtime.view import READS_UNKNOWN, View
from twolc.transducers.symbols import OTHER
from twolc.transducers.transducer import Label

Extension = Callable[[Label, bool], bool]
"""Whether a label may be read after the word's end, given whether one already was."""

_Node = tuple[int, int, tuple[int, ...]]
_Cost = tuple[int, int]
"""Millionths of weight, and characters written."""


class Result(NamedTuple):
    weight: float
    text: str
    upper: str
    """The upper side of the path, if the word was extended."""


class _Edge(NamedTuple):
    cost: _Cost
    label: int
    text: str
    target: int


def search(view: View, word: list[int], extension: Extension | None = None) -> Iterator[Result]:
    """Every distinct result, perhaps endlessly. A negative weight counts as 0 for the order."""
    edges, ends = _lattice(view, word, extension)
    distance = _distances(edges, ends)
    tick = count(0, -1)  # of equals, the newest goes first, so that paths get finished
    queue = [(distance[0], 0, (0, 0), 0, Result(0.0, "", ""))] if 0 in distance else []
    seen: set[tuple[int, str, str]] = set()
    while queue:
        _, _, (weight, length), node, so_far = heappop(queue)
        if (key := (node, so_far.text, so_far.upper)) in seen:
            continue
        seen.add(key)
        if node < 0:
            yield so_far
            continue
        if node in ends:
            heappush(queue, ((weight, length), next(tick), (weight, length), -1, so_far))
        for (heavier, longer), label, text, target in edges[node]:
            if target in distance:
                cost = weight + heavier, length + longer
                total = cost[0] + distance[target][0], cost[1] + distance[target][1]
                upper = so_far.upper + view.labels[label].upper if extension else ""
                result = Result(so_far.weight + view.weights[label], so_far.text + text, upper)
                heappush(queue, (total, next(tick), cost, target, result))


def _lattice(
    view: View, word: list[int], extension: Extension | None
) -> tuple[list[list[_Edge]], set[int]]:
    nodes: list[_Node] = [(0, 0, (0,) * view.features)]
    numbers = {nodes[0]: 0}
    edges: list[list[_Edge]] = []
    ends = set()
    most = limits.current().build_states // 50
    for state, position, values in nodes:
        final, arcs = view.graph.arcs_of(state)
        if final and position >= len(word):
            ends.add(len(edges))
        edges.append([])
        for label, target in arcs:
            read, text = view.reads[label], view.writes[label]
            if read == 0:
                node = target, position, values
            elif read < 0:
                operation, feature, value = view.flags[-1 - read]
                if (new := flag_result(ord(operation), value, values[feature])) == 1 << 30:
                    continue
                node = target, position, (*values[:feature], new, *values[feature + 1 :])
            elif position < len(word) and read == max(word[position], READS_UNKNOWN):
                node = target, position + 1, values
                text = chr(-1 - word[position]) if text == OTHER else text
            elif position >= len(word) and extension:
                if not extension(view.labels[label], position > len(word)):
                    continue
                node = target, len(word) + 1, values
            else:
                continue
            if node not in numbers:
                numbers[node] = len(nodes)
                nodes.append(node)
            length = len(text) + (len(view.labels[label].upper) if extension else 0)
            cost = max(round(view.weights[label] * 1e6), 0), length
            edges[-1].append(_Edge(cost, label, text, numbers[node]))
        if len(nodes) > most:
            raise limits.TooLarge("build_states")
    return edges, ends


def _distances(edges: list[list[_Edge]], ends: set[int]) -> dict[int, _Cost]:
    """Dijkstra's algorithm, backwards. A node that leads to no end is left out."""
    incoming: list[list[tuple[_Cost, int]]] = [[] for _ in edges]
    for source, each in enumerate(edges):
        for edge in each:
            incoming[edge.target].append((edge.cost, source))
    distance: dict[int, _Cost] = {}
    queue = [((0, 0), node) for node in sorted(ends)]
    while queue:
        cost, node = heappop(queue)
        if node not in distance:
            distance[node] = cost
            for (weight, length), source in incoming[node]:
                heappush(queue, ((cost[0] + weight, cost[1] + length), source))
    return distance
