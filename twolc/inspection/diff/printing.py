"""A comparison as text, and as JSON."""

from collections.abc import Iterator

from twolc.diagnostics import counted
from twolc.inspection.diff.model import Comparison, Difference, Example, Group
from twolc.inspection.verdicts.alignment import aligned

SIDES = "AB"
_ANALYSES_SHOWN = 3


def as_text(comparison: Comparison) -> Iterator[str]:
    """Paragraphs. With a lexicon, they leave out what is proved to show in no word."""
    lexicon = comparison.has_lexicon
    yield "\n".join(f"{SIDES[n]}: {each.source.name}" for n, each in enumerate(comparison.grammars))
    for group in () if lexicon else comparison.groups:
        if not group.differences and group.names(0) != group.names(1):
            yield _heading("equal", group)
    for difference in telling(comparison.pair_differences, lexicon):
        side = difference.accepted_by
        yield f"only in {SIDES[side]}: {' '.join(map(str, comparison.own_pairs[side]))}"
        yield difference_text(difference)
    for group in comparison.groups:
        if differences := telling(group.differences, lexicon):
            yield _heading("unequal", group)
            yield from map(difference_text, differences)
    yield summary(comparison)


def summary(comparison: Comparison) -> str:
    """The verdict, and the count of equal groups."""
    strings = "word of the lexicon" if comparison.has_lexicon else "string of pairs"
    verdict = {
        "same": f"no difference: A and B agree on every {strings}",
        "different": f"different: A and B do not agree on every {strings}",
        "undecided": f"undecided: A and B may or may not agree on every {strings}",
    }[comparison.verdict]
    equal = sum(not group.differences for group in comparison.groups)
    total = counted(len(comparison.groups), "group")
    lines = [f"rule by rule, on all strings: {equal} of {total} equal"]
    if undecided := sum(each.undecided for each in comparison.differences):
        limit = "build-states" if comparison.has_lexicon else "rule-states"
        searches = "1 search" if undecided == 1 else f"{undecided} searches"
        lines.append(f"a limit stopped {searches}; --limit {limit}=N goes further")
    return "\n".join([*lines, verdict])


def telling(differences: tuple[Difference, ...], lexicon: bool) -> list[Difference]:
    return [each for each in differences if each.word or each.undecided or not lexicon]


def _heading(word: str, group: Group) -> str:
    lines = [f"{word}:"]
    for side, letter in enumerate(SIDES):
        names = [f'"{name}"' for name in group.names(side)] or ["nothing"]
        lines += [f"  {letter} {name}" for name in names]
    return "\n".join(lines)


def difference_text(difference: Difference) -> str:
    accepting, rejecting = SIDES[difference.accepted_by], SIDES[1 - difference.accepted_by]
    example = difference.word or difference.example
    pairs, rejection, analyses = example.pairs, example.rejection, example.analyses
    if difference.word:
        lines = [
            f"  {accepting} accepts {example.surface}" if analyses else f"  {accepting} accepts"
        ]
    elif difference.undecided:
        lines = [f"  here {accepting} accepts (whether its other rules ever do is undecided)"]
    else:
        lines = [f"  here {accepting} accepts (but its other rules reject all such strings)"]
    lines.append(aligned(pairs, [rejection.position], "    ") if pairs else "    the empty string")
    lines += [f"    entries  {each.expandtabs(1)}" for each in analyses[:_ANALYSES_SHOWN]]
    names = ", ".join(
        f'"{name}"' + (f" (line {span.line})" if span else "") for name, span in rejection.rules
    )
    lines.append(f"  {rejecting} {f'rejects: {names} ' if names else ''}{rejection.reason}")
    return "\n".join(lines)


def as_json(comparison: Comparison) -> dict[str, object]:
    return {
        "a": comparison.grammars[0].source.name,
        "b": comparison.grammars[1].source.name,
        "verdict": comparison.verdict,
        "pairs": {
            "a": comparison.own_pairs[0],
            "b": comparison.own_pairs[1],
            "differences": list(map(_difference_as_json, comparison.pair_differences)),
        },
        "groups": [
            {
                "a": group.names(0),
                "b": group.names(1),
                "differences": list(map(_difference_as_json, group.differences)),
            }
            for group in comparison.groups
        ],
    }


def _difference_as_json(difference: Difference) -> dict[str, object]:
    return {
        "accepted_by": SIDES[difference.accepted_by].lower(),
        "example": _example_as_json(difference.example),
        "word": difference.word and _example_as_json(difference.word),
        "undecided": difference.undecided,
    }


def _example_as_json(example: Example) -> dict[str, object]:
    rejection = example.rejection
    return {
        "pairs": example.pairs,
        "analyses": example.analyses,
        "position": rejection.position,
        "rules": [{"name": name, "line": span and span.line} for name, span in rejection.rules],
        "reason": rejection.reason,
        "state": rejection.state,
        "column": rejection.column,
    }
