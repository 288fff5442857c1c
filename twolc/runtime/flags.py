"""Flag diacritics as automata, for questions about all the words of a lexicon at once."""

from twolc.automata.dfa import DEAD, START, Dfa
from twolc.runtime.flag_operations import FAILS, UNSET
from twolc.runtime.view import View

_OTHER_LABELS = 0
"""The column of the labels that leave a feature alone."""


def flag_automata(view: View) -> list[Dfa]:
    """For each feature that some flag tests, the strings of labels in which none fails."""
    tested = {flag.feature for flag in view.flags if flag.can_fail}
    return [_obeying(view, feature) for feature in sorted(tested)]


def _obeying(view: View, feature: int) -> Dfa:
    """A state is a value of the feature, and each of its flags has a column."""
    flags = list(dict.fromkeys(flag for flag in view.flags if flag.feature == feature))
    column_of = {flag: column for column, flag in enumerate(flags, _OTHER_LABELS + 1)}
    named = (value for flag in flags for value in (flag.value, -flag.value))
    values = dict.fromkeys([UNSET, *named])
    state_of = {value: state for state, value in enumerate(values, START)} | {FAILS: DEAD}
    rows = [[state_of[old], *(state_of[flag.applied_to(old)] for flag in flags)] for old in values]
    columns = [
        column_of.get(flag, _OTHER_LABELS) if flag else _OTHER_LABELS
        for flag in map(view.flag_of, range(len(view.labels)))
    ]
    return Dfa.from_rows(columns, rows, finals=[True] * len(rows))
