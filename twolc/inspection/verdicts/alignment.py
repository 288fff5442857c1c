"""Shows a string of pairs as the thesis does, on two aligned lines."""

from collections.abc import Iterable, Sequence

from twolc.diagnostics import display_width
from twolc.rules.alphabet import Pair, shown


def aligned(
    pairs: Sequence[Pair], marked: Iterable[int] = (), indent: str = "  ", numbered: bool = False
) -> str:
    """With carets, or their numbers, under the `marked` positions; one may be the word's end."""
    lexical = [*(shown(pair.lexical) for pair in pairs), ""]
    surface = [*(shown(pair.surface) for pair in pairs), ""]
    marks = [""] * len(lexical)
    for position in marked:
        width = max(1, display_width(lexical[position]), display_width(surface[position]))
        marks[position] = str(position + 1) if numbered else "^" * width
    rows = {"lexical": lexical, "surface": surface, "": marks}
    widths = [max(map(display_width, column)) for column in zip(*rows.values(), strict=True)]
    lines = []
    for heading, row in rows.items():
        padded = (
            cell + " " * (width - display_width(cell))
            for cell, width in zip(row, widths, strict=True)
        )
        lines.append(f"{indent}{heading:7}  {' '.join(padded)}".rstrip())
    return "\n".join(filter(None, lines))
