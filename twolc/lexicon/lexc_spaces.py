"""No-break spaces in lexc.

Lexicons use them as letters in numbers and names, but word processors also leave them where a
space was meant. So one is a letter in the form of an entry, or if escaped, quoted or in braces.
Anywhere else it is a space.
"""

import re

from twolc.diagnostics import Report, Source
from twolc.lexicon.lexc_entries import written_entry
from twolc.lexicon.lexc_text import after_gap

_NO_BREAK_SPACE = "\xa0"
_PIECE = re.compile(r'%.|"[^"]*"|\{[^}]*\}|!.*|\xa0')
"""A no-break space, or a stretch of a line in which one stays as it is."""


def with_plain_spaces(source: Source, report: Report) -> Source:
    """The same text with a space for each no-break space that is no letter."""
    if _NO_BREAK_SPACE not in source.text:
        return source
    lines = source.text.split("\n")
    changed = []
    line_start = 0
    for number, line in enumerate(lines):
        if _NO_BREAK_SPACE in line:
            letters = list(line)
            for piece in _PIECE.finditer(line, _end_of_form(line)):
                if piece[0] == _NO_BREAK_SPACE:
                    letters[piece.start()] = " "
                    changed.append(line_start + piece.start())
            lines[number] = "".join(letters)
        line_start += len(line) + len("\n")
    if not changed:
        return source
    message = "this no-break space is read as a space, but hfst-lexc takes it for a letter"
    place = source.span(changed[0], changed[0] + 1)
    report.warn("no-break-space", message, place, "write a plain space, or put % before it")
    return Source(source.name, "\n".join(lines))


def _end_of_form(line: str) -> int:
    """Where the form ends, if the line is an entry as it stands; otherwise 0."""
    source = Source("", line)
    entry = written_entry(source, after_gap(source, 0))
    if not entry or _NO_BREAK_SPACE in entry.ending.continuation.text:
        return 0
    last_side = entry.lower or entry.upper
    return last_side.end if last_side else 0
