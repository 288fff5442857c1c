"""Shows a string of pairs as the thesis does, on two aligned lines."""

from collections.abc import Iterable, Sequence

from twolc.diagnostics import display_width
from twolc.rules.alphabet import Pair, shown


def aligned(
    pairs: Sequence[Pair], marked: Iterable[int] = (), indent: str = "  ", numbered: bool = False
) -> str:
    """With carets, or their numbers, under the `marked` positions; one may be the word's end."""
    cells = [[shown(pair.lexical), shown(pair.surface), ""] for pair in pairs] + [["", "", ""]]
    for position in marked:
        carets = "^" * max(1, *map(display_width, cells[position][:2]))
        cells[position][2] = str(position + 1) if numbered else carets
    widths = [max(map(display_width, cell)) for cell in cells]
    lines = []
    for level, heading in enumerate(["lexical", "surface", ""]):
        padded = (
            c[level] + " " * (w - display_width(c[level]))
            for c, w in zip(cells, widths, strict=True)
        )
        lines.append(f"{indent}{heading:7}  {' '.join(padded)}".rstrip())
    return "\n".join(filter(None, lines))
