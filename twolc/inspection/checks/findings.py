"""Makes findings, puts those of one cause together, and lays them out for a terminal."""

from collections.abc import Iterable, Iterator, Sequence

from twolc.diagnostics import Diagnostic, Span, counted, listed

_IN_FULL, _IN_BRIEF, _NOTES = 2, 10, 3
"""How many findings of a code are shown with their source, and at all; and notes of one."""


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


def laid_out(findings: Sequence[Diagnostic], everything: bool = False) -> Iterator[str]:
    """A paragraph for each code: its first findings in full, and the next on a line each."""
    by_code: dict[str, list[Diagnostic]] = {}
    for each in findings:
        by_code.setdefault(each.code, []).append(each)
    for code, group in by_code.items():
        shown = group if everything else group[:_IN_BRIEF]
        lines = [
            _in_full(each, everything) if everything or index < _IN_FULL else each.headline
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
