"""Flag diacritics as automata, for questions about all the words of a lexicon at once."""

from twolc.automata.dfa import DEAD, Dfa
from twolc.runtime.lookup import flag_result
from twolc.runtime.view import View


def flag_automata(view: View) -> list[Dfa]:
    """For each feature that some flag tests, the strings of labels in which none fails."""
    tested = {flag.feature for flag in view.flags if flag.operation in "RDU"}
    return [_obeying(view, feature) for feature in sorted(tested)]


def _obeying(view: View, feature: int) -> Dfa:
    """A state is a value of the feature."""
    flags = [flag for flag in view.flags if flag.feature == feature]
    columns = {-1 - view.flags.index(flag): column for column, flag in enumerate(flags, 1)}
    values = dict.fromkeys([0, *(sign * flag.value for flag in flags for sign in (1, -1))])
    states = {value: state for state, value in enumerate(values, 1)}
    rows = [
        [state, *(states.get(flag_result(ord(f.operation), f.value, old), DEAD) for f in flags)]
        for old, state in states.items()
    ]
    return Dfa.from_rows([columns.get(read, 0) for read in view.reads], rows, [1] * len(rows))
