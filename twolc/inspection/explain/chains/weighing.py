"""Puts the findings on entries to a project's tests. That takes time, so only the likeliest are."""

from collections import Counter
from collections.abc import Sequence

from twolc.diagnostics import Span
from twolc.inspection.explain.chains.account import Finding
from twolc.inspection.explain.chains.routes import Start
from twolc.inspection.explain.chains.stages import Stage
from twolc.inspection.explain.chains.witnesses import Witnesses

_ON_ENTRIES = ("entry", "continuation", "flag", "missing entry")
_ENTRIES_HEARD, _REPAIRS_OF_AN_ENTRY = 10, 3
_WITHIN_REACH = 3.2
"""How much more doubt than the best so far a finding may have, and yet be put first by tests."""
_UNHEARD = 1.0


class Scales:
    """For the findings on one track."""

    def __init__(self, witnesses: Witnesses | None, start: Start, rules: Sequence[Stage]) -> None:
        self._witnesses, self._start, self._rules = witnesses, start, rules
        self._least_doubt = float("inf")

    def weighed(self, findings: Sequence[Finding]) -> list[Finding]:
        """`findings` are those of one search, likeliest first."""
        hearings: Counter[Span] = Counter()
        weighed = []
        for finding in findings:
            doubt = finding.doubt + self._added(finding, hearings)
            self._least_doubt = min(self._least_doubt, doubt)
            weighed.append(finding._replace(doubt=doubt))
        return weighed

    def _added(self, finding: Finding, hearings: Counter[Span]) -> float:
        place, repair = finding.place, finding.repair
        if not (self._witnesses and place and finding.kind in _ON_ENTRIES):
            return 0
        has_room = place in hearings or len(hearings) < _ENTRIES_HEARD
        is_within_reach = finding.doubt <= self._least_doubt + _WITHIN_REACH
        if not (has_room and is_within_reach and hearings[place] < _REPAIRS_OF_AN_ENTRY):
            return _UNHEARD
        hearings[place] += 1
        if repair and repair.leg.last_arc:
            return self._witnesses.doubt_of_repair(self._start, self._rules, repair)
        return self._witnesses.doubt(self._start, place)
