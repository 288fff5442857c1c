"""Mistakes that only a state table can have."""

from collections.abc import Iterator

from twolc.automata import algebra
from twolc.automata.dfa import START
from twolc.diagnostics import Diagnostic, listed
from twolc.inspection.checks.findings import finding
from twolc.rules.grammar import Automaton, Grammar


def findings(grammar: Grammar) -> Iterator[Diagnostic]:
    for automaton in grammar.automata:
        title, dfa, span = automaton.title, automaton.dfa, automaton.span
        # A table of one state is how a file lists its feasible pairs.
        if len(dfa.states) > 1 and algebra.complement(dfa).is_empty:
            yield finding("idle-rule", f'table "{title}" forbids nothing', span)
        used = set(dfa.columns)
        if columns := [
            f"{number + 1} ({':'.join(label)})"
            for number, label in enumerate(automaton.labels)
            if number not in used and label != ("=", "=")
        ]:
            message = f'no pair falls in column {listed(columns)} of "{title}"'
            advice = "no feasible pair has that label, or other columns take them all"
            yield finding("unused-column", message, span, advice)
        if states := _unreachable(automaton):
            message = f'nothing leads to state {listed(list(map(str, states)))} of "{title}"'
            yield finding("unreachable-state", message, span)


def _unreachable(automaton: Automaton) -> list[int]:
    dfa, reached = automaton.dfa, [START]
    seen, columns = {START}, set(dfa.columns)
    for state in reached:
        row = dfa.row(state)
        fresh = {row[column] for column in columns} - seen
        seen |= fresh
        reached += fresh
    return [state for state in dfa.states if state not in seen]
