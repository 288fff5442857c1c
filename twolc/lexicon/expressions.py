"""The transducers of a lexicon's `< >` entries, kept in the cache between runs.

A few hundred expressions take several times as long to compile as megabytes of other entries take
to read, and an edit seldom touches them.
"""

import json
from array import array
from collections.abc import Sequence
from typing import Any

from twolc import limits
from twolc.automata.graph import from_arrays
from twolc.cache import Cache
from twolc.diagnostics import Diagnostic, Report, Span
from twolc.lexicon.model import Definition
from twolc.transducers.transducer import Label, Transducer
from twolc.transducers.whole import expanded

_WORTH_KEEPING = 1000
"""Characters of expressions. Fewer compile about as fast as the cache is opened."""


class _Pattern(Transducer):
    """A whole transducer that can be hashed and pickled, as the entry that holds it can."""

    __slots__ = ()

    def __hash__(self) -> int:
        return id(self.graph)

    def __reduce_ex__(self, _protocol: object) -> tuple[Any, ...]:
        return _from_plain, (_as_plain(self),)


class _Relay(Report):
    """Hands diagnostics on, and notes whether there were any, silenced ones included."""

    def __init__(self, report: Report) -> None:
        super().__init__()
        self.report = report
        self.is_clean = True

    def add(self, diagnostic: Diagnostic) -> None:
        self.is_clean = False
        self.report.add(diagnostic)


def patterns(
    entries: Sequence[Span], definitions: Sequence[Definition], report: Report
) -> list[Transducer]:
    """A transducer for the expression of each entry. Mistakes go to `report`."""
    texts = json.dumps(
        [[e.text for e in entries], [(d.name.text, d.body.text) for d in definitions]]
    )
    if len(texts) < _WORTH_KEEPING:
        return _compiled(entries, definitions, report)
    cache = Cache()
    key = cache.key("lexc expressions", texts, repr(limits.current()))
    if stored := cache.get(key):
        return [_from_plain(each) for each in json.loads(stored)]
    relay = _Relay(report)
    compiled = _compiled(entries, definitions, relay)
    if relay.is_clean:
        cache.put(key, [json.dumps([_as_plain(each) for each in compiled]).encode()])
    return compiled


def _compiled(
    entries: Sequence[Span], definitions: Sequence[Definition], report: Report
) -> list[Transducer]:
    from twolc.notation.xfst.lexc import compile_entries

    bodies = [(name.text, body) for name, body in definitions]
    return [_Pattern(*each) for each in compile_entries(entries, bodies, report)]


def _as_plain(transducer: Transducer) -> dict[str, Any]:
    return {
        "graph": [list(numbers) for numbers in expanded(transducer).to_arrays()],
        "labels": transducer.labels,
        "symbols": sorted(transducer.symbols),
    }


def _from_plain(plain: dict[str, Any]) -> Transducer:
    labels = [Label(*label) for label in plain["labels"]]
    starts, arcs, finals = (array("i", numbers) for numbers in plain["graph"])
    graph = from_arrays(starts, arcs, finals, len(labels))
    return _Pattern(graph, labels, frozenset(plain["symbols"]))
