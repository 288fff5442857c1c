"""What there is to say of a word in a chain, as a value, and as text or JSON."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from twolc.diagnostics import Span, counted, display_width, printable
from twolc.inspection.explain.chains.languages import String, text_of
from twolc.inspection.explain.chains.repairs import Repair
from twolc.inspection.explain.model import Case, Citation
from twolc.inspection.verdicts.alignment import aligned

_ALTERNATIVES_SHOWN = 2
_PLAUSIBLE = 2.0
"""How much more doubt than the first finding another may have, and still be shown by default."""
_ROWS_SHOWN = 6
_LONGEST_QUOTATION = 100


class Row(NamedTuple):
    """The string after a stage, or None if the stage loses it."""

    stage: str
    string: String | None
    is_changed: bool = True

    def text(self, with_flags: bool) -> str:
        if self.string is None:
            return "(lost)"
        return "".join(self.string) if with_flags else text_of(self.string)

    def as_json(self) -> dict[str, object]:
        return {
            "stage": self.stage,
            "string": None if self.string is None else text_of(self.string),
            "symbols": self.string,
            "changed": self.is_changed,
        }


class Derivation(NamedTuple):
    """A way through the lexicon, and then through the stages on each side of it.

    `spelling_entries` leaves out those that only lead on, or only hold flags.
    """

    entries: Sequence[Citation] = ()
    spelling_entries: Sequence[Citation] = ()
    analysis: Sequence[Row] = ()
    form: Sequence[Row] = ()

    def paragraphs(self, verbose: bool) -> Iterator[str]:
        entries = self.entries if verbose else self.spelling_entries or self.entries
        yield _table("Entries", [_cited(each) for each in entries], verbose)
        for heading, rows in ("Analysis", self.analysis), ("Form", self.form):
            cells = [[row.stage, row.text(verbose)] for row in rows if verbose or row.is_changed]
            if verbose or heading == "Form" or cells[1:]:
                yield _table(heading, cells, verbose)

    def as_json(self) -> dict[str, object]:
        return {
            "entries": [each.as_json() for each in self.entries],
            "analysis": [row.as_json() for row in self.analysis],
            "form": [row.as_json() for row in self.form],
        }


class Finding(NamedTuple):
    """One cause that would account for what happens, at a `place` or else in a whole `file`.

    `doubt` ranks the findings: each unit is about one more slip that has to be supposed.
    `related` are other places that the message speaks of, and `case` shows two-level pairs.
    `repair` is the change of an entry that the message proposes.
    """

    doubt: float
    kind: str
    message: str
    place: Span | None = None
    file: str = ""
    related: Sequence[Citation] = ()
    case: Case | None = None
    derivation: Derivation = Derivation()
    repair: Repair | None = None

    @property
    def headline(self) -> str:
        where = at(self.place) if self.place else self.file
        return f"{where}: {self.message}" if where else self.message

    def paragraphs(self, verbose: bool) -> Iterator[str]:
        """The first is to stand right under the headline."""
        if self.case:
            first, *others = self.case.remarks
            _, *evidence = first.lines()
            yield "\n".join(evidence)
            positions = [remark.position for remark in self.case.remarks]
            yield aligned(self.case.pairs, positions, numbered=True)
            for remark in others if verbose else others[:_ALTERNATIVES_SHOWN]:
                lines = list(remark.lines())
                yield "\n".join(lines) if verbose else lines[0]
        else:
            rows = [_cited(each) for each in self.related if each.span]
            quoted = [self.place.underlined()] if self.place else []
            yield "\n".join([*quoted, *_in_columns(rows)])

    def as_json(self) -> dict[str, object]:
        return {
            "kind": self.kind,
            "message": self.message,
            "file": self.place.source.name if self.place else self.file or None,
            "line": self.place.line if self.place else None,
            "column": self.place.column if self.place else None,
            "related": [each.as_json() for each in self.related],
            "case": self.case.as_json() if self.case else None,
            "derivation": self.derivation.as_json(),
        }


class Account(NamedTuple):
    """`results` are what does come out: the forms of an analysis, or the analyses of a word.

    The `findings` come likeliest first, and `derivations` are of what succeeds.
    """

    succeeds: bool
    summary: str
    transducer: str = ""
    results: Sequence[str] = ()
    findings: Sequence[Finding] = ()
    derivations: Sequence[Derivation] = ()

    def __str__(self) -> str:
        return self.text()

    def text(self, verbose: bool = False) -> str:
        paragraphs = list(self._paragraphs(verbose))
        lines = "\n\n".join(filter(None, paragraphs)).split("\n")
        return "\n".join(map(printable, lines))

    def as_json(self) -> dict[str, object]:
        return {
            "succeeds": self.succeeds,
            "summary": self.summary,
            "transducer": self.transducer or None,
            "results": self.results,
            "findings": [finding.as_json() for finding in self.findings],
            "derivations": [derivation.as_json() for derivation in self.derivations],
        }

    def _paragraphs(self, verbose: bool) -> Iterator[str]:
        derivations = list(self.derivations if verbose else self.derivations[:1])
        if self.findings:
            first = self.findings[0]
            yield from _told(f"{self.summary}\n{first.headline}", first, verbose)
            derivations = derivations or [first.derivation]
        else:
            yield self.summary
        for derivation in derivations:
            yield from derivation.paragraphs(verbose)
        others = self.findings[1:]
        if verbose:
            for finding in others:
                yield from _told(f"Or {finding.headline}", finding, verbose)
        elif others:
            close = [each for each in others if each.doubt <= first.doubt + _PLAUSIBLE]
            yield "\n".join(f"Or {each.headline}" for each in close[:_ALTERNATIVES_SHOWN])


def at(place: Span) -> str:
    return f"{place.source.name}:{place.line}"


def quoted(place: Span) -> str:
    """On one line, and not too long for it."""
    text = " ".join(place.text.split())
    return text if len(text) <= _LONGEST_QUOTATION else f"{text[:_LONGEST_QUOTATION]}..."


def _told(headline: str, finding: Finding, verbose: bool) -> Iterator[str]:
    first, *others = finding.paragraphs(verbose)
    yield f"{headline}\n{first}".rstrip()
    yield from others


def _cited(entry: Citation) -> list[str]:
    return [at(entry.span), entry.name, quoted(entry.span)] if entry.span else []


def _table(heading: str, rows: list[list[str]], verbose: bool) -> str:
    if not rows:
        return ""
    lines = _in_columns(rows)
    if not verbose and len(lines) > _ROWS_SHOWN:
        left_out = counted(len(lines) - _ROWS_SHOWN + 1, "more line")
        lines[_ROWS_SHOWN // 2 : -(_ROWS_SHOWN // 2 - 1)] = [f"  ({left_out} with -v)"]
    return "\n".join([f"{heading}:", *lines])


def _in_columns(rows: list[list[str]]) -> list[str]:
    widths = [max(map(display_width, column)) for column in zip(*rows, strict=True)]
    padded = (
        (
            cell + " " * (width - display_width(cell))
            for cell, width in zip(row, widths, strict=True)
        )
        for row in rows
    )
    return ["  " + "  ".join(cells).rstrip() for cells in padded]
