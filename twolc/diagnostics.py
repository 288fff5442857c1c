"""Errors and warnings as values: a code, a place, a cause and a remedy."""

import re
import unicodedata
from bisect import bisect_right
from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import Literal, NamedTuple

_SILENCER = re.compile(r"twolc: *ignore(-file)?\[([^\]\n]*)\]")
_EXCERPT = 100
"""Characters of a long line to show on either side of a mistake."""


class Source:
    """A named text whose lines end in a bare line feed."""

    def __init__(self, name: str, text: str) -> None:
        self.name = name
        self.text = text

    def span(self, start: int, end: int) -> "Span":
        return Span(self, start, end)

    @cached_property
    def line_starts(self) -> list[int]:
        return [0, *(match.end() for match in re.finditer("\n", self.text))]

    @cached_property
    def silenced(self) -> set[tuple[str, int | None]]:
        """The codes that `twolc: ignore[...]` comments name, with their line (None for all)."""
        found: set[tuple[str, int | None]] = set()
        for match in _SILENCER.finditer(self.text):
            span = self.span(*match.span())
            alone = span.line_text.lstrip().startswith(("!", ";", "#"))
            line = None if match[1] else span.line + alone
            found.update((code.strip(), line) for code in match[2].split(","))
        return found


class Span(NamedTuple):
    """The characters of a source from `start` up to `end`."""

    source: Source
    start: int
    end: int

    @property
    def text(self) -> str:
        return self.source.text[self.start : self.end]

    @property
    def line(self) -> int:
        return bisect_right(self.source.line_starts, self.start)

    @property
    def column(self) -> int:
        return self.start - self.source.line_starts[self.line - 1] + 1

    @property
    def line_text(self) -> str:
        text = self.source.text
        end = text.find("\n", self.start)
        return text[self.start - self.column + 1 : end if end >= 0 else None]

    def __str__(self) -> str:
        return f"{self.source.name}:{self.line}:{self.column}"

    def underlined(self) -> str:
        """The span's first line, with carets under the span."""
        line, at = self.line_text, self.column - 1
        before = printable(line[max(at - _EXCERPT, 0) : at])
        rest = printable(line[at : at + _EXCERPT])
        carets = "^" * max(display_width(rest[: self.end - self.start]), 1)
        return f"  {before}{rest}".rstrip() + f"\n  {' ' * display_width(before)}{carets}"


class Diagnostic(NamedTuple):
    """One thing wrong. `place` is a span, the name of a whole file, or None."""

    severity: Literal["error", "warning"]
    code: str
    message: str
    place: Span | str | None = None
    advice: str = ""
    related: tuple[tuple[Span, str], ...] = ()
    detail: str = ""
    """Lines to show in place of the underlined source."""

    @property
    def silenced(self) -> bool:
        """Whether a comment at one of its places asks not to hear of this warning."""
        places = [self.place, *(span for span, _ in self.related)]
        return self.severity == "warning" and any(
            (self.code, line) in place.source.silenced
            for place in places
            if isinstance(place, Span)
            for line in (None, place.line)
        )

    @property
    def headline(self) -> str:
        code = f" [{self.code}]" if self.severity == "warning" else ""
        return f"{self.place or 'twolc'}: {self.severity}: {self.message}{code}"

    def __str__(self) -> str:
        lines = [self.headline]
        if self.detail:
            lines.append(self.detail)
        elif isinstance(self.place, Span):
            lines.append(self.place.underlined())
        for span, note in self.related:
            lines += [f"{span}: note: {note}", span.underlined()]
        if self.advice:
            lines.append(f"  help: {self.advice}")
        return "\n".join(lines)

    def as_json(self) -> dict[str, object]:
        return {
            "severity": self.severity,
            "code": self.code,
            "message": self.message,
            **_place_as_json(self.place),
            "detail": self.detail,
            "advice": self.advice,
            "related": [{**_place_as_json(span), "message": note} for span, note in self.related],
        }


class TwolcError(Exception):
    """Input that cannot be used. `diagnostics` holds every mistake that was found in it."""

    def __init__(self, *diagnostics: Diagnostic) -> None:
        super().__init__(*diagnostics)
        self.diagnostics = diagnostics

    def __str__(self) -> str:
        return "\n".join(map(str, self.diagnostics))


def error(code: str, message: str, place: Span | str | None = None, advice: str = "") -> TwolcError:
    """An exception for a single mistake."""
    return TwolcError(Diagnostic("error", code, message, place, advice))


class Report:
    """Collects the diagnostics of one run, so that a mistake does not hide the next.

    `with report:` notes the TwolcError that its block raises, and goes on after the block.
    """

    MOST_ERRORS = 50

    def __init__(self) -> None:
        self._errors: dict[Diagnostic, None] = {}
        self._warnings: dict[Diagnostic, None] = {}

    def error(self, code: str, message: str, place: Span | str | None, advice: str = "") -> None:
        self.add(Diagnostic("error", code, message, place, advice))

    def warn(self, code: str, message: str, place: Span | str | None, advice: str = "") -> None:
        self.add(Diagnostic("warning", code, message, place, advice))

    def add(self, diagnostic: Diagnostic) -> None:
        if diagnostic.severity == "error":
            self._errors[diagnostic] = None
            if len(self._errors) >= self.MOST_ERRORS or diagnostic.code == "limit":
                self.raise_errors()
        elif not diagnostic.silenced:
            self._warnings[diagnostic] = None

    @property
    def warnings(self) -> list[Diagnostic]:
        return in_order(self._warnings)

    def raise_errors(self) -> None:
        if self._errors:
            raise TwolcError(*in_order(self._errors))

    def __enter__(self) -> None:
        pass

    def __exit__(self, _type: object, raised: BaseException | None, _traceback: object) -> bool:
        if not isinstance(raised, TwolcError):
            return False
        for diagnostic in raised.diagnostics:
            self.add(diagnostic)
        return True


def in_order(diagnostics: Iterable[Diagnostic]) -> list[Diagnostic]:
    """Sorted by file and place."""
    return sorted(
        diagnostics,
        key=lambda d: (
            (d.place.source.name, d.place.start) if isinstance(d.place, Span) else ("", 0)
        ),
    )


def did_you_mean(name: str, candidates: Iterable[str]) -> str:
    """Advice that names the candidate nearest to `name`, or "" if none is near."""
    from difflib import get_close_matches

    folded = {candidate.casefold(): candidate for candidate in candidates if candidate != name}
    nearest = get_close_matches(name.casefold(), folded, 1, 0.7)
    return f"did you mean {folded[nearest[0]]}?" if nearest else ""


def counted(number: int, noun: str, plural: str = "") -> str:
    """`1 rule`, `2 rules`."""
    return f"{number:,} {noun if number == 1 else plural or noun + 's'}"


def listed(names: Sequence[str], most: int = 12) -> str:
    """`a, b, c and 4 more`."""
    more = f" and {len(names) - most:,} more" if len(names) > most else ""
    return ", ".join(names[:most]) + more


def visible(text: str) -> str:
    """The beginning of unexpected text, with what cannot be seen given by its number."""
    return "".join(c if c.isprintable() else f"<U+{ord(c):04X}>" for c in text[:40])


def display_width(text: str) -> int:
    """The terminal cells that `text` takes."""
    if text.isascii():
        return len(text)
    return sum(
        1 + (unicodedata.east_asian_width(character) in "WF")
        for character in text
        if unicodedata.category(character) not in ("Mn", "Me", "Cf")
    )


def printable(text: str) -> str:
    """One line of a file, made safe for a terminal."""
    return re.sub("[\x00-\x1f\x7f-\x9f\ud800-\udfff]", "\ufffd", text.replace("\t", " "))


def _place_as_json(place: Span | str | None) -> dict[str, object]:
    if isinstance(place, Span):
        return {"file": place.source.name, "line": place.line, "column": place.column}
    return {"file": place, "line": None, "column": None}
