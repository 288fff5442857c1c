"""Open documents, and the protocol's positions in them.

The protocol counts lines and columns from 0, and columns in the units of an agreed encoding,
which is UTF-16 unless the editor offers another. twolc counts characters, and its sources have
bare line feeds and no byte order mark. pygls has documents of its own, but it also ends a line at
a form feed or at U+2028, which editors do not.
"""

import re
from collections.abc import Iterable, Sequence
from pathlib import Path
from urllib.parse import quote

from lsprotocol import types
from pygls.uris import to_fs_path

from twolc.diagnostics import Source, Span
from twolc.inspection.navigation.files import real

_BYTE_ORDER_MARK = "\ufeff"
_RETURN = re.compile("\r\n?")
_UNITS = {"utf-8": ("utf-8", 1), "utf-16": ("utf-16-le", 2), "utf-32": ("utf-32-le", 4)}
"""For each encoding of positions: its codec, and the bytes in one of its units."""


class Documents:
    def __init__(self) -> None:
        self.encoding = "utf-16"
        self._texts: dict[Path, str] = {}
        """With line feeds, but with any byte order mark, since the editor counts it."""
        self._uris: dict[Path, str] = {}
        self._versions: dict[Path, int] = {}

    def __contains__(self, path: Path) -> bool:
        return path in self._texts

    def text(self, path: Path) -> str:
        return self._texts[path]

    def version(self, path: Path) -> int | None:
        return self._versions.get(path)

    def uri(self, path: Path) -> str:
        """As the editor wrote it, which may lead through a symbolic link."""
        return self._uris.get(path) or path.as_uri()

    def open(self, item: types.TextDocumentItem) -> Path:
        path = path_of(item.uri)
        self._texts[path] = _RETURN.sub("\n", item.text)
        self._uris[path] = item.uri
        self._versions[path] = item.version
        return path

    def change(
        self, path: Path, version: int, changes: Iterable[types.TextDocumentContentChangeEvent]
    ) -> None:
        text = self._texts[path]
        for change in changes:
            start, end = 0, len(text)
            if isinstance(change, types.TextDocumentContentChangePartial):
                start = self._offset(text, change.range.start)
                end = self._offset(text, change.range.end)
            text = text[:start] + _RETURN.sub("\n", change.text) + text[end:]
        self._texts[path] = text
        self._versions[path] = version

    def close(self, path: Path) -> None:
        self._texts.pop(path, None)
        self._versions.pop(path, None)

    def offset(self, path: Path, source: Source, position: types.Position) -> int:
        mark = self._mark_of(path)
        return max(self._offset(mark + source.text, position) - len(mark), 0)

    def range(self, path: Path, span: Span) -> types.Range:
        return types.Range(
            self._position(path, span.source, span.start),
            self._position(path, span.source, span.end),
        )

    def _position(self, path: Path, source: Source, offset: int) -> types.Position:
        place = source.span(offset, offset)
        before = source.text[source.line_starts[place.line - 1] : offset]
        if place.line == 1:
            before = self._mark_of(path) + before
        return types.Position(place.line - 1, self._units(before))

    def _offset(self, text: str, position: types.Position) -> int:
        """A position past the end of a line or of the text means that end."""
        *lines_before, rest = text.split("\n", position.line)
        if len(lines_before) < position.line:
            return len(text)
        offset, units = len(text) - len(rest), 0
        for character in rest:
            if units >= position.character or character == "\n":
                break
            units += self._units(character)
            offset += 1
        return offset

    def _units(self, text: str) -> int:
        codec, size = _UNITS[self.encoding]
        return len(text.encode(codec, "surrogatepass")) // size

    def _mark_of(self, path: Path) -> str:
        return _BYTE_ORDER_MARK if self._texts.get(path, "").startswith(_BYTE_ORDER_MARK) else ""


class LineShift:
    """Where the lines of a text are after an edit."""

    def __init__(self, old: str, new: str) -> None:
        before, after = old.split("\n"), new.split("\n")
        self._first_changed = _common_length(before, after)
        rest_before, rest_after = before[self._first_changed :], after[self._first_changed :]
        self._first_moved = len(before) - _common_length(rest_before[::-1], rest_after[::-1])
        self._distance = len(after) - len(before)

    def moved(self, place: types.Range) -> types.Range | None:
        """None if the edit has touched it."""
        start, end = place.start, place.end
        if end.line < self._first_changed:
            return place
        if start.line < self._first_moved:
            return None
        return types.Range(
            types.Position(start.line + self._distance, start.character),
            types.Position(end.line + self._distance, end.character),
        )


def path_of(uri: str) -> Path:
    """A document that is no file yet is given a name in the current folder."""
    return real(to_fs_path(uri) or quote(uri, safe=""))


def _common_length(first: Sequence[str], second: Sequence[str]) -> int:
    for index, (one, other) in enumerate(zip(first, second, strict=False)):
        if one != other:
            return index
    return min(len(first), len(second))
