"""A lexicon as written: sublexicons of entries, each naming what may follow it."""

from collections import Counter
from collections.abc import Iterator
from typing import TYPE_CHECKING, NamedTuple

from twolc.diagnostics import Diagnostic, Source, Span
from twolc.transducers.transducer import Transducer

if TYPE_CHECKING:
    import networkx

END = "#"
"""The continuation that ends a word."""

DIGIT_ZERO = "\0"
"""How an entry spells the digit, since 0 is the null."""

NOTE, ROOT_NOTE = "\t", "\v"
"""Each word of a 1983 entry's information is a symbol on the upper side: one of these, the word
and a space. ROOT_NOTE is for the first word of a root, so that compounds can be told apart."""


class Entry(NamedTuple):
    """`upper` is the analysis side and `lower` is what the rules read, not yet cut into symbols.

    Both are empty in a `< >` entry, which has the whole transducer of its expression as `pattern`.
    """

    upper: str
    lower: str
    continuations: tuple[str, ...]
    source: Source
    start: int
    end: int
    weight: float = 0.0
    pattern: Transducer | None = None

    @property
    def span(self) -> Span:
        return Span(self.source, self.start, self.end)


class Sublexicon(NamedTuple):
    name: str
    span: Span
    entries: list[Entry]


class Definition(NamedTuple):
    """`name = body ;` in the Definitions of lexc."""

    name: Span
    body: Span


class Outline(NamedTuple):
    """Where a lexicon's text declares things: every heading's name, symbol and definition."""

    headings: list[Span]
    symbols: list[Span]
    definitions: list[Definition]


class Lexicon(NamedTuple):
    """`symbols` are the multi-character symbols; `classes` the 1983 continuation classes."""

    sublexicons: dict[str, Sublexicon]
    root: str
    symbols: list[str]
    warnings: list[Diagnostic]
    classes: dict[str, tuple[str, ...]] | None = None

    @property
    def has_notes(self) -> bool:
        """Whether this is a 1983 lexicon, whose analyses are a lexical string and information."""
        return self.classes is not None

    def entries(self) -> Iterator[Entry]:
        return (entry for each in self.sublexicons.values() for entry in each.entries)

    def to_networkx(self) -> "networkx.DiGraph[str]":
        """Sublexicons and END, with an edge for each continuation that counts its `entries`."""
        import networkx

        graph: networkx.DiGraph[str] = networkx.DiGraph(root=self.root)
        graph.add_nodes_from([*self.sublexicons, END])
        for name, sublexicon in self.sublexicons.items():
            targets = Counter(each for entry in sublexicon.entries for each in entry.continuations)
            graph.add_edges_from(
                (name, target, {"entries": n}) for target, n in targets.items() if target in graph
            )
        return graph
