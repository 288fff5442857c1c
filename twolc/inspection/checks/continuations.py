"""Sublexicons that no word passes through, and cycles of them that consume nothing."""

from collections.abc import Iterator

import networkx

from twolc.diagnostics import Diagnostic
from twolc.inspection.checks.findings import finding, together
from twolc.lexicon.model import END, Entry, Lexicon


def findings(*lexicons: Lexicon) -> list[Diagnostic]:
    """Where lexicons share files, a sublexicon need only be of use in one of them."""
    unreachable: dict[str, tuple[str, Diagnostic]] = {}
    dead_ends: dict[str, tuple[str, Diagnostic]] = {}
    cycles: dict[str, Diagnostic] = {}
    useful: set[str] = set()
    for lexicon in lexicons:
        graph = lexicon.to_networkx()
        reached = networkx.descendants(graph, lexicon.root) | {lexicon.root}
        ending = networkx.ancestors(graph, END)
        for name, span, entries in lexicon.sublexicons.values():
            if name not in reached:
                message = f"no way leads from {lexicon.root} to LEXICON {name}"
                unreachable[str(span)] = name, finding("unreachable-lexicon", message, span)
            elif name not in ending:
                why = f"no way leads from it to {END}" if entries else "it has no entries"
                message = f"LEXICON {name} is a dead end: {why}"
                dead_ends[str(span)] = name, finding("dead-end", message, span)
            else:
                useful.add(str(span))
        cycles |= {each.headline: each for each in _empty_cycles(lexicon, reached & ending)}
    for place in useful:
        dead_ends.pop(place, None)
    for place in *useful, *dead_ends:
        unreachable.pop(place, None)
    return [
        *together(unreachable.values(), "sublexicons cannot be reached"),
        *together(dead_ends.values(), "sublexicons are dead ends"),
        *cycles.values(),
    ]


def _empty_cycles(lexicon: Lexicon, useful: set[str]) -> Iterator[Diagnostic]:
    graph: networkx.DiGraph[str] = networkx.DiGraph()
    for name, _, entries in lexicon.sublexicons.values():
        for entry in filter(_is_empty, entries if name in useful else ()):
            graph.add_edges_from(((name, each) for each in entry.continuations), entry=entry)
    for component in networkx.strongly_connected_components(graph):
        inside = graph.subgraph(component)
        if inside.number_of_edges():
            cycle = networkx.find_cycle(inside, min(component))
            entries = [graph.edges[edge]["entry"] for edge in cycle]
            names = [edge[0] for edge in cycle]
            way = " > ".join([*names, names[0]])
            message = f"the cycle {way} consumes nothing"
            if any(entry.upper.strip("0") for entry in entries):
                message += ", so a word has endless analyses"
            advice = "give one of its entries a lexical form, or break the cycle"
            yield finding("empty-cycle", message, entries[0].span, advice)


def _is_empty(entry: Entry) -> bool:
    """A flag diacritic is not nothing: it is the usual way to bound such a cycle."""
    return entry.pattern is None and not entry.lower.strip("0")
