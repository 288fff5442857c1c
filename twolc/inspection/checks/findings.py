"""Makes findings, puts those of one cause together, and lays them out for a terminal."""

from collections.abc import Container, Iterable, Iterator, Sequence

from twolc.diagnostics import Diagnostic, Span, counted, listed

_IN_FULL, _IN_BRIEF, _NOTES = 2, 10, 3
"""How many findings of a code are shown with their source, and at all; and notes of one."""

UNNEEDED = ("unneeded-filter", "unneeded-tag")
UNTIDY = ("unused-name", "unreachable-lexicon", "undeclared-member", "no-break-space", *UNNEEDED)
"""The codes of what seldom spoils a word."""


def finding(code: str, message: str, place: Span | str | None, advice: str = "") -> Diagnostic:
    return Diagnostic("warning", code, message, place, advice)


def together(members: Iterable[tuple[str, Diagnostic]], are: str) -> list[Diagnostic]:
    """One finding for several, each given with a short name. `are` follows their number.

    Those that are silenced are left out first, so that a comment hides only its own.
    """
    kept = [(name, member) for name, member in members if not member.silenced]
    if len(kept) < 2:
        return [member for _, member in kept]
    message = f"{len(kept):,} {are}: {listed([name for name, _ in kept])}"
    notes = tuple((m.place, m.message) for _, m in kept if isinstance(m.place, Span))
    _, first = kept[0]
    return [first._replace(message=message, related=notes)]


def lines_of(found: Diagnostic) -> list[tuple[str, int]]:
    """The file and the line of each of its places."""
    places = dict.fromkeys([found.place, *(span for span, _ in found.related)])
    return [(each.source.name, each.line) for each in places if isinstance(each, Span)]


def each_once(runs: Iterable[Sequence[Diagnostic]]) -> Iterator[Diagnostic]:
    """The findings of several runs of the checks, less those that an earlier run has told.

    They are compared by their places, since each run may have examples of its own.
    """
    told: set[tuple[str, ...]] = set()
    for run in runs:
        yield from (each for each in run if not told.issuperset(_identities(each)))
        told.update(identity for each in run for identity in _identities(each))


def _identities(found: Diagnostic) -> list[tuple[str, ...]]:
    """One for each of the findings that were put `together` in it."""
    others = [str(span) for span, _ in found.related]
    if str(found.place) in others:
        return [(found.code, place) for place in others]
    if isinstance(found.place, Span):
        return [(found.code, str(found.place), *others)]
    return [(found.headline,)]


def by_code(findings: Iterable[Diagnostic]) -> dict[str, list[Diagnostic]]:
    groups: dict[str, list[Diagnostic]] = {}
    for each in findings:
        groups.setdefault(each.code, []).append(each)
    return groups


def laid_out(
    findings: Sequence[Diagnostic], everything: bool = False, minor: Container[str] = UNNEEDED
) -> Iterator[str]:
    """A paragraph for each code: its first findings in full, and the next on a line each.

    The `minor` codes come last, and get only lines.
    """
    for code, group in sorted(by_code(findings).items(), key=lambda item: item[0] in minor):
        shown = group if everything else group[:_IN_BRIEF]
        in_full = 0 if code in minor else _IN_FULL
        lines = [
            _in_full(each, everything) if everything or index < in_full else each.headline
            for index, each in enumerate(shown)
        ]
        if len(group) > len(shown):
            more = counted(len(group) - len(shown), f"more [{code}] finding")
            lines.append(f"twolc: note: {more}; -v shows them all")
        yield "\n".join(lines)


def _in_full(each: Diagnostic, everything: bool) -> str:
    if len(each.related) < 2:
        return str(each)
    notes = [f"{span}: note: {note}" for span, note in each.related]
    if not everything and len(notes) > _NOTES + 1:
        notes[_NOTES:] = [f"  and {len(notes) - _NOTES:,} more; -v shows them all"]
    return str(each._replace(related=(), detail="\n".join(notes)))
