"""A review as text, which by default fits one screen, and as JSON."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from twolc import limits
from twolc.diagnostics import counted, display_width, listed, printable
from twolc.inspection.changes.analyses import Lemma
from twolc.inspection.changes.counts import INFINITE, Count, Counts
from twolc.inspection.changes.relations import Change, Changes, Difference
from twolc.inspection.changes.review import Compared, Review
from twolc.inspection.changes.words import Effect, WordChange
from twolc.runtime.analyser import Cut

_ROWS_ON_SCREEN = 16
"""Of lemmas and of words, shared among the tables."""
_LEAST_ROWS = 3
_ALTERNATIVES_SHOWN = 2
_EXAMPLES_IN_JSON = 3
_LEMMAS_WITH_EXAMPLES = 200
"""In JSON, which lists every lemma: examples for thousands would take longer than all else."""
_WIDEST_ALIGNED = 44
"""A wider cell pushes its own row aside, and not the whole column."""
_LARGEST_SPELT_OUT = 10**15


class Detail(NamedTuple):
    """How much to show: everything, or all the analyses of some lemmas alone."""

    is_full: bool = False
    lemmas: Sequence[str] = ()


def as_text(review: Review, detail: Detail) -> list[str]:
    """The paragraphs."""
    tables = sum(each.verdict == "different" for each in review.compared)
    tables += bool(review.effect and review.effect.changes)
    rows = None if detail.is_full else max(_ROWS_ON_SCREEN // max(tables, 1), _LEAST_ROWS)
    paragraphs = [[f"A: {review.a}", f"B: {review.b}"]]
    paragraphs += [list(_transducer(each, rows, detail)) for each in review.compared]
    for side, names in ("A", review.only_in_a), ("B", review.only_in_b):
        if names:
            paragraphs.append([f"only in {side}: {listed(names)}"])
    if review.effect:
        paragraphs.append(list(_effect(review.effect, rows)))
    return ["\n".join(map(printable, lines)) for lines in paragraphs]


def _transducer(compared: Compared, rows: int | None, detail: Detail) -> Iterator[str]:
    name, difference = " and ".join(compared.names), compared.difference
    if difference is None or difference.verdict == "same":
        unweighed = "; weights are not compared" if difference and difference.has_weights else ""
        yield f"{name}: every analysis has the same forms{unweighed}"
    elif difference.verdict == "undecided":
        yield f"{name}: undecided; no difference was found, but the search could not be finished"
        yield "  a higher --limit build-states may decide it"
    else:
        yield from _difference(name, difference, rows, detail)


def _difference(
    name: str, difference: Difference, rows: int | None, detail: Detail
) -> Iterator[str]:
    simple, compound = difference.simple, difference.compound
    compounds = "  with a further lemma, as in compounds:"
    if simple.counts.total:
        yield f"{name}: {_summary(simple)}"
        yield from _lemmas(simple, rows, detail)
    else:
        yield f"{name}: no analysis with one lemma {_nothing_differs(simple)}"
    if not compound.counts.total:
        if not compound.is_complete:
            yield f"{compounds} none {_nothing_differs(compound)}"
    elif simple.counts.total and not (detail.is_full or detail.lemmas):
        yield f"{compounds} {_number(compound.counts.total, compound.is_complete)} more, such as"
        yield from _aligned([["  ", *_change_cells(compound.shortest())]])
    else:
        yield f"{compounds} {_summary(compound)}"
        yield from _lemmas(compound, rows, detail)


def _nothing_differs(changes: Changes) -> str:
    if changes.is_complete:
        return "differs"
    return "was found to differ, but the search could not be finished"


def _summary(changes: Changes) -> str:
    grouping = changes.analyses.grouping
    lemmas = counted(len(grouping.lemmas), "lemma")
    if grouping.unlisted.total:
        lemmas = f"more than {lemmas}"
    elif not changes.is_complete:
        lemmas = f"at least {lemmas}"
    total = changes.counts.total
    analyses = f"{_number(total, changes.is_complete)} {'analysis' if total == 1 else 'analyses'}"
    if not changes.is_complete:
        return f"{analyses} of {lemmas} lost, gained or changed a form"
    kinds = {kind: count for kind, count in changes.counts._asdict().items() if count}
    if len(kinds) == 1:
        return f"{analyses} of {lemmas} {next(iter(kinds))} a form"
    parts = ", ".join(f"{_number(count)} {kind}" for kind, count in kinds.items())
    return f"{analyses} of {lemmas} differ: {parts} a form"


def _lemmas(changes: Changes, rows: int | None, detail: Detail) -> Iterator[str]:
    if detail.lemmas:
        for text in detail.lemmas:
            yield from _one_lemma(changes, text)
        return
    grouping = changes.analyses.grouping
    shown = grouping.lemmas[:rows]
    table = [
        [
            lemma.text,
            _number(lemma.counts.total, changes.is_complete, is_brief=True),
            *_change_cells(changes.of_lemma(lemma, 1)[0]),
        ]
        for lemma in shown
    ]
    yield from _aligned(table, number_column=1)
    if hidden := len(grouping.lemmas) - len(shown):
        yield f"  and {counted(hidden, 'more lemma')}; -v lists them, and --lemma NAME shows one"
    elif grouping.unlisted.total:
        analyses = _number(grouping.unlisted.total, changes.is_complete)
        yield f"  and {analyses} analyses of further lemmas, as of numbers or guessed words"


def _one_lemma(changes: Changes, text: str) -> Iterator[str]:
    lemma = changes.analyses.lemma_named(text)
    if lemma is None:
        yield f"  {text}: none {_nothing_differs(changes)}"
        return
    examples = changes.of_lemma(lemma, limits.current().results)
    cut = f"; {len(examples):,} are shown" if len(examples) < lemma.counts.total else ""
    yield f"  {text}: {_number(lemma.counts.total, changes.is_complete)}{cut}"
    yield from _aligned([["", *_change_cells(change)] for change in examples])


def _change_cells(change: Change) -> list[str]:
    return [change.analysis, _lost_and_gained(change.lost, change.gained)]


def _lost_and_gained(lost: list[str], gained: list[str]) -> str:
    if lost and gained:
        return f"{_some(lost)} -> {_some(gained)}"
    return f"lost {_some(lost)}" if lost else f"gained {_some(gained)}"


def _some(texts: list[str]) -> str:
    shown = [text or '""' for text in texts]
    if isinstance(texts, Cut):
        return f"{', '.join(shown[:_ALTERNATIVES_SHOWN])} and many more"
    return listed(shown, _ALTERNATIVES_SHOWN)


def _effect(effect: Effect, rows: int | None) -> Iterator[str]:
    before, after = (
        f"{known / max(effect.total, 1):.2%}" for known in (effect.known_before, effect.known_after)
    )
    known = f"{effect.known_before:,} -> {effect.known_after:,} of {counted(effect.total, 'word')}"
    yield f"coverage: {before} -> {after} ({known})"
    changes = effect.changes
    if changes:
        unknown = sum(not change.is_known for change in changes)
        new = sum(not change.was_known for change in changes)
        kinds = {
            "newly unknown": unknown,
            "newly known": new,
            "with other analyses": len(changes) - unknown - new,
        }
        parts = ", ".join(f"{count:,} {kind}" for kind, count in kinds.items() if count)
        yield f"{counted(len(changes), 'distinct word')} affected: {parts}"
        shown = changes[:rows]
        yield from _aligned(list(map(_word_cells, shown)), number_column=1)
        if hidden := len(changes) - len(shown):
            yield f"  and {counted(hidden, 'more word')}; -v lists them"
    else:
        yield f"no {'other ' if effect.uncompared else ''}word is affected"
    if effect.uncompared:
        yield f"with too many analyses to compare (--limit results): {listed(effect.uncompared, 3)}"


def _word_cells(change: WordChange) -> list[str]:
    note = "" if change.kept or (change.lost and change.gained) else "  (newly known)"
    if not change.is_known:
        note = "  (newly unknown)"
    analyses = _lost_and_gained(change.lost, change.gained)
    return [change.word, f"{change.occurrences:,}", analyses + note]


def _number(count: Count, is_exact: bool = True, is_brief: bool = False) -> str:
    if count == INFINITE:
        return "infinite" if is_brief else "infinitely many"
    if count > _LARGEST_SPELT_OUT:
        return f"over {_LARGEST_SPELT_OUT:,}"
    if is_exact:
        return f"{count:,}"
    return f"{count:,}+" if is_brief else f"at least {count:,}"


def _aligned(rows: list[list[str]], number_column: int | None = None) -> Iterator[str]:
    widths = [
        max((width for width in map(display_width, column) if width <= _WIDEST_ALIGNED), default=0)
        for column in zip(*rows, strict=True)
    ]
    for row in rows:
        cells = []
        for column, (cell, width) in enumerate(zip(row, widths, strict=True)):
            padding = " " * (width - display_width(cell))
            cells.append(padding + cell if column == number_column else cell + padding)
        yield f"  {'  '.join(cells)}".rstrip()


# ---- JSON


def as_json(review: Review, detail: Detail) -> dict[str, object]:
    return {
        "a": review.a,
        "b": review.b,
        "verdict": review.verdict,
        "transducers": [_transducer_as_json(each, detail) for each in review.compared],
        "only_in_a": review.only_in_a,
        "only_in_b": review.only_in_b,
        "words": _effect_as_json(review.effect) if review.effect else None,
    }


def _transducer_as_json(compared: Compared, detail: Detail) -> dict[str, object]:
    difference = compared.difference if compared.verdict != "same" else None
    return {
        "names": compared.names,
        "verdict": compared.verdict,
        "simple": _changes_as_json(difference.simple, detail) if difference else None,
        "compound": _changes_as_json(difference.compound, detail) if difference else None,
    }


def _changes_as_json(changes: Changes, detail: Detail) -> dict[str, object]:
    grouping = changes.analyses.grouping
    lemmas, most = grouping.lemmas, _EXAMPLES_IN_JSON
    if detail.lemmas:
        lemmas = list(filter(None, map(changes.analyses.lemma_named, detail.lemmas)))
        most = limits.current().results
    with_examples = len(lemmas) if detail.is_full else _LEMMAS_WITH_EXAMPLES
    return {
        "complete": changes.is_complete,
        "analyses": _counts_as_json(changes.counts),
        "lemmas": [
            _lemma_as_json(lemma, changes.of_lemma(lemma, most) if rank < with_examples else [])
            for rank, lemma in enumerate(lemmas)
        ],
        "unlisted": _counts_as_json(grouping.unlisted),
    }


def _lemma_as_json(lemma: Lemma, examples: list[Change]) -> dict[str, object]:
    return {
        "lemma": lemma.text,
        "analyses": _counts_as_json(lemma.counts),
        "examples": [
            change._asdict()
            | {"cut": isinstance(change.lost, Cut) or isinstance(change.gained, Cut)}
            for change in examples
        ],
    }


def _counts_as_json(counts: Counts) -> dict[str, object]:
    return {kind: "infinite" if n == INFINITE else n for kind, n in counts._asdict().items()}


def _effect_as_json(effect: Effect) -> dict[str, object]:
    return effect._asdict() | {"changes": [change._asdict() for change in effect.changes]}
