"""The tables and diagrams of a page. Large automata are cut short, so that the page stays light."""

import re

from twolc import limits
from twolc.diagnostics import counted
from twolc.inspection.describe import drawing
from twolc.inspection.report.markup import Html, folded, tag
from twolc.rules.grammar import Automaton, Grammar
from twolc.tables.choosing import Labeller
from twolc.tables.labels import Matcher
from twolc.tables.writing import lay_out, rows

_MOST_ROWS = 40
_MOST_STATES, _MOST_ARCS = 12, 60
"""Of a diagram."""


class Figures:
    """Those of each automaton of a grammar. `sets` are the sets that their labels may name."""

    def __init__(self, grammar: Grammar) -> None:
        labeller = Labeller(grammar.alphabet)
        self._tables = {id(each): lay_out("", each.dfa, labeller) for each in grammar.automata}
        self.sets = labeller.sets
        matcher = Matcher(grammar.alphabet, self.sets)
        self._diagrams = self._draw(matcher) if drawing.has_graphviz() else {}

    def of(self, automaton: Automaton, is_open: bool) -> Html:
        states = len(automaton.dfa.states)
        centre = f" for {automaton.title.centre}" if automaton.title.centre else ""
        diagram = self._diagrams.get(id(automaton))
        hint = tag("p.note", "twolc draw gives the diagram.")
        return folded(
            f"Table{' and diagram' if diagram else ''}{centre}: {counted(states, 'state')}",
            tag("div.figures", self._table(automaton), tag("figure", diagram or hint)),
            is_open=is_open and states <= _MOST_STATES,
        )

    def _table(self, automaton: Automaton) -> Html:
        dfa, heads = automaton.dfa, list(automaton.labels)
        columns = list(range(len(heads)))
        if not heads:
            table = self._tables[id(automaton)]
            columns = table.columns
            heads = [(str(label.lexical), str(label.surface)) for label in table.labels]
        lines = rows(dfa, columns, heads)
        head = tag("b", next(lines), next(lines))
        body = [line for _, line in zip(range(_MOST_ROWS), lines, strict=False)]
        if more := len(dfa.states) - len(body):
            body.append(tag("i", f"and {counted(more, 'more row')}: twolc compile prints them"))
        return tag("pre.table", head, body)

    def _draw(self, matcher: Matcher) -> dict[int, Html]:
        """Graphviz is run once for them all. It escapes the text that it puts in SVG."""
        small = {key: t for key, t in self._tables.items() if len(t.dfa.states) <= _MOST_STATES}
        graphs = {key: drawing.table_dot(table, matcher) for key, table in small.items()}
        graphs = {key: dot for key, dot in graphs.items() if drawing.count_arcs(dot) <= _MOST_ARCS}
        if not graphs:
            return {}
        with limits.working_on("drawing the diagrams"):
            svg = drawing.rendered(list(graphs.values()), "svg").decode()
        svg = re.sub(r'<!--.*?-->\n|<title>[^<]*</title>\n| id="[^"]*"', "", svg, flags=re.DOTALL)
        pictures = re.findall(r"<svg\b.*?</svg>", svg, re.DOTALL)
        return {key: Html(picture) for key, picture in zip(graphs, pictures, strict=True)}
