"""The levels of an analysis as text, after figure 8 of the 1986 paper."""

from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from itertools import zip_longest

from twolc.associative.dictionary import inflection_name
from twolc.associative.guesser import Guesser
from twolc.associative.levels import DERIVATIONS, Hypothesis, Reading, Search, Segmentation
from twolc.associative.model import LISTED, STRONG, WEAK
from twolc.diagnostics import display_width

_GRADES = {STRONG: "strong", WEAK: "weak"}


def trace(guesser: Guesser, word: str, fold_case: bool) -> str:
    """Each level numbers its lines, and says from which line of the last level they come."""
    forms = guesser.forms(word, fold_case)
    return "\n".join(guesser.searching(form, partial(_levels, guesser)) for form in forms)


def columns(rows: Iterable[Sequence[str]]) -> Iterator[str]:
    """Numbered rows, in line with each other."""
    table = [[f"{number:3}", *row] for number, row in enumerate(rows, 1)]
    widths = [max(map(display_width, column)) for column in zip_longest(*table, fillvalue="")]
    for row in table:
        cells = zip(row, widths, strict=False)
        yield "  ".join(
            cell + " " * (width - display_width(cell)) for cell, width in cells
        ).rstrip()


def _levels(guesser: Guesser, search: Search, word: str) -> str:
    model, dictionary = guesser.model, guesser.dictionary
    paths = search.segmentations(word, model.final)
    hypotheses = search.hypotheses(word, paths, dictionary is not None)
    if dictionary:
        readings = search.confirmed(hypotheses, dictionary, DERIVATIONS)
    else:
        readings = search.guessed(hypotheses)
    borne_out = {reading.hypothesis for reading in readings}
    hypotheses = [each for each in hypotheses if each.cost < LISTED or each in borne_out]
    fruitful = {each.segmentation for each in hypotheses}
    cuts = {
        path: (_cut(word, path), path.tags())
        for path in paths
        if path in fruitful or (path.tags() and any(slot.categories for slot in path.slots))
    }
    cut_numbers = _numbered(cuts.values())
    stems = {each: _stem(each, cut_numbers[cuts[each.segmentation]]) for each in hypotheses}
    stem_numbers = _numbered(stems.values())

    def row(reading: Reading) -> tuple[str, ...]:
        return (
            f"{reading.base}{reading.category.tag}{reading.tags}",
            f"from {stem_numbers[stems[reading.hypothesis]]}",
            f"cost {reading.cost}",
            dictionary.gloss(reading.base, reading.category) if dictionary else "",
        )

    ranked = map(row, sorted(readings, key=lambda reading: reading.cost))
    levels: dict[str, Iterable[Sequence[str]]] = {
        "morphotactics": cut_numbers,
        "stems": stem_numbers,
        "dictionary" if dictionary else "guesses": _numbered(ranked),
    }
    if dictionary and not readings:
        levels["compounds"] = [(analysis,) for analysis in guesser.guess(word)]
    lines = [f"word: {word}"]
    for name, rows in levels.items():
        lines += [f"{name}:", *(list(columns(rows)) or ["  none"])]
    return "\n".join(lines)


def _numbered(rows: Iterable[tuple[str, ...]]) -> dict[tuple[str, ...], int]:
    return {row: number for number, row in enumerate(dict.fromkeys(rows), 1)}


def _cut(word: str, path: Segmentation) -> str:
    morphs = [word[: path.at]]
    while rest := path.rest:
        morphs.append(word[path.at : rest.at])
        path = rest
    return "=".join(filter(None, morphs))


def _stem(each: Hypothesis, origin: int) -> tuple[str, ...]:
    root, stem = each.root, each.stem
    return (
        f"{root.text} {each.base[len(root.text) :]}".strip(),
        inflection_name(stem.paradigm.name, root.gradation),
        _GRADES.get(stem.grade, ""),
        f"from {origin}",
        f"line {stem.place.line}",
    )
