"""What a project makes of the results of two-level rules, and so what is no mistake in them."""

from collections.abc import Sequence, Set
from typing import NamedTuple

from twolc.rules.grammar import Grammar
from twolc.runtime import building
from twolc.runtime.building import Link
from twolc.transducers import calculus
from twolc.transducers.transducer import Transducer
from twolc.transducers.whole import whole


class Setting(NamedTuple):
    """The default is that of rules which stand alone."""

    later: Sequence[Link] = ()
    """The stages that follow the rules, on the way to a transducer that the project ships."""
    tag_rules: Sequence[Link] = ()
    """The stages on the side of the analyses, on the same way."""
    generates: bool = True
    """Rules that serve only for analysis are there to allow variation."""
    accounted_for: Set[str] = frozenset()
    """Symbols that the rules need not know."""
    lines_told: Set[tuple[str, int]] = frozenset()
    """The file and line of each entry that is known to have no form under other rules."""

    def keeps_apart(self, grammar: Grammar, lexical: Sequence[str]) -> bool:
        """Whether a lexical string with several forms still has several in the end."""
        if not self.later:
            return True
        forms = building.driver(calculus.string(lexical), [grammar, *self.later])
        return _has_several_strings(calculus.lower_side(forms))


def _has_several_strings(language: Transducer) -> bool:
    graph = whole(calculus.unweighted(language)).graph
    states = map(graph.arcs_of, range(graph.count))
    return any(is_final + len(arcs) > 1 for is_final, arcs in states)
