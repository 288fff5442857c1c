"""The pairs of an analysis and a form that one transducer has and another lacks.

A path that both have, flags and all, gives both the same pair or neither any. So a difference of
paths, which is quick, leaves only *suspects*. Those are narrowed to the truth by obeying the flags
and by letting the other transducer match them in any alignment.
"""

from typing import NamedTuple

from twolc import limits
from twolc.automata.graph import Graph, trim
from twolc.inspection.changes import matching
from twolc.inspection.changes.obeying import Obeying
from twolc.inspection.changes.paths import distances
from twolc.inspection.changes.shapes import is_hidden, with_lemmas
from twolc.runtime.view import Sides, View
from twolc.transducers import calculus
from twolc.transducers.flags import FLAG
from twolc.transducers.symbols import NULL, OTHER, UNKNOWN
from twolc.transducers.transducer import Label, Transducer
from twolc.transducers.whole import expanded, whole

_FOLLOWERS_PER_STATE = 5
"""A search also stops if it needs more of these, as where the two sides drift far apart."""
_LEAST_ROOM = 10_000


class Losses(NamedTuple):
    """Every path of `pairs` is a true loss, and none has a flag. A search that is not complete
    may have missed some.
    """

    pairs: Transducer
    is_complete: bool


def on_common_terms(first: Transducer, second: Transducer) -> tuple[Transducer, Transducer]:
    """Without weights, and with wildcards that stand for the same symbols in both."""
    symbols = first.symbols | second.symbols
    spoken = {symbol for symbol in symbols if not FLAG.fullmatch(symbol)}

    def converted(transducer: Transducer) -> Transducer:
        widened = calculus.widened_to(calculus.unweighted(transducer), spoken)
        return widened._replace(graph=expanded(widened), symbols=symbols)

    return converted(first), converted(second)


def has_flags(transducer: Transducer) -> bool:
    sides = {side for label in transducer.labels for side in (label.upper, label.lower)}
    return any(map(FLAG.fullmatch, sides))


def without_flags(transducer: Transducer, sides: Sides) -> Transducer:
    """The same relation, with the flags obeyed once and for all. It may be many times as large."""
    graph = _obeying(transducer, sides)
    return whole(transducer._replace(graph=graph, labels=_plain_labels(transducer)))


class Suspects:
    """The paths of `own` that `other` lacks. The two must be on common terms."""

    def __init__(self, own: Transducer, other: Transducer) -> None:
        paths = calculus.difference(own, other)
        self._paths = paths._replace(graph=trim(expanded(paths)))
        self.own, self._other = own, other

    def losses(self, several_lemmas: bool, sides: Sides, most_states: int) -> Losses:
        """Flags are obeyed on the side that `sides` reads."""
        paths = with_lemmas(self._paths, several_lemmas)
        graph = trim(expanded(paths))
        paths = paths._replace(graph=graph)
        plain = paths._replace(labels=_plain_labels(paths))
        if _is_empty(graph):
            return Losses(plain, is_complete=True)
        with limits.limited(build_states=max(most_states * _FOLLOWERS_PER_STATE, _LEAST_ROOM)):
            own, other = _obeying(paths, sides), _obeying(self._other, sides)
            lazy = matching.Unmatched(own, _texts(paths), other, _texts(self._other))
        found, is_all = matching.explored(lazy, own.origins, distances(graph), most_states)
        return Losses(plain._replace(graph=found), is_all)


def _is_empty(trimmed: Graph) -> bool:
    is_final, arcs = trimmed.arcs_of(0)
    return not is_final and all(target == 0 for _label, target in arcs)


def _obeying(transducer: Transducer, sides: Sides) -> Obeying:
    view = View(transducer, sides)
    flags = [view.flag_of(label) for label in range(len(transducer.labels))]
    return Obeying(expanded(transducer), flags)


def _plain_labels(transducer: Transducer) -> list[Label]:
    return [Label(_shown(label.upper), _shown(label.lower)) for label in transducer.labels]


def _shown(symbol: str) -> str:
    return NULL if is_hidden(symbol) else symbol


def _texts(transducer: Transducer) -> matching.Texts:
    def text(symbol: str) -> str:
        return matching.FREE if symbol == UNKNOWN else _shown(symbol)

    def texts(label: Label) -> tuple[str, str]:
        if label.upper == OTHER:
            return matching.COPIED, matching.COPIED
        if label.upper == label.lower == UNKNOWN:
            return matching.CHANGED, matching.CHANGED
        return text(label.upper), text(label.lower)

    return list(map(texts, transducer.labels))
