"""What the pages on grammars and on projects have in common."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from twolc.diagnostics import Diagnostic, Span, counted
from twolc.inspection.checks.findings import by_code
from twolc.inspection.report.markup import Content, Html, folded, tag

_MOST_FINDINGS, _MOST_NOTES = 50, 50
"""Of one code, and of one finding."""


class Total(NamedTuple):
    """A figure at the top of a page. `status` is a class of the style sheet."""

    status: str
    figure: str
    meaning: str


def totals(figures: Iterable[Total]) -> Html:
    items = (tag(f"li.{each.status}", tag("b", each.figure), each.meaning) for each in figures)
    return tag("ul.totals", items)


def total_of_findings(findings: Sequence[Diagnostic]) -> Total:
    return Total("partly" if findings else "good", f"{len(findings):,}", "found by check")


def section(anchor: str, heading: str, contents: Content) -> Html:
    return tag("section", tag("h2", heading), contents, id=anchor)


def badge(status: str, text: str) -> Html:
    return tag(f"span.badge.{status}", text)


def finding_list(findings: Sequence[Diagnostic]) -> Iterator[Html]:
    for code, group in by_code(findings).items():
        shown = group[:_MOST_FINDINGS]
        gist = group[0].message if len(group) == 1 else counted(len(group), "finding")
        more = and_more(len(group) - len(shown), "twolc check -v")
        yield folded([tag("code", code), " ", gist], map(_finding, shown), more)
    if not findings:
        yield tag("p.note", "twolc check finds nothing.")


def and_more(number: int, command: str) -> Content:
    return tag("p.note", f"And {number:,} more, which {command} shows.") if number > 0 else None


def findings_within(findings: Sequence[Diagnostic], span: Span) -> list[Diagnostic]:
    return [
        each
        for each in findings
        if isinstance(place := each.place, Span)
        and place.source.name == span.source.name
        and span.start <= place.start < span.end
    ]


def _finding(finding: Diagnostic) -> Content:
    text = str(finding._replace(related=finding.related[:_MOST_NOTES]))
    return tag("pre.wrap", text), and_more(len(finding.related) - _MOST_NOTES, "twolc check -v")
