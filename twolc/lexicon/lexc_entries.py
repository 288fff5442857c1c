"""The entries of lexc: `upper:lower Continuation "gloss" ;` or `< expression > Continuation ;`.

`ORDINARY_ENTRY` is the fast path, a single match for nearly every entry of a real lexicon.
`written_entry` reads any entry step by step, and is what defines them.
"""

import re
from collections.abc import Iterator
from typing import NamedTuple

from twolc.diagnostics import Report, Source, Span
from twolc.lexicon.lexc_text import (
    GAP,
    Refusal,
    after_gap,
    bare_signs,
    begins_line,
    bracketed_body,
    expression_refusals,
    word_refusals,
    word_without,
)

_PLAIN_WORD = word_without('<>;:"')
ORDINARY_ENTRY = re.compile(
    rf"""
    {GAP}
    (?P<entry>
        (?! LEXICON | Lexicon | END )
        (?: (?P<upper> {_PLAIN_WORD} ) (?: : (?P<lower> {_PLAIN_WORD} ) )? [ \t]++ )?
        (?= [^;"] ) (?P<name> {_PLAIN_WORD} ) [ \t]*+
        (?: " (?P<gloss> [^"\t\n]*+ ) " [ \t]*+ )?
        ;
    )
    """,
    re.VERBOSE,
)
"""An entry on one line, with no expression, no space beside its colon and nothing to warn of."""

_SIDE = re.compile(word_without(";:"))
_NAME = re.compile(word_without(';:"'))
_GLOSS = re.compile(rf'"(?P<gloss>(?:%"|[^"\n])*?)"(?={GAP};)')
_WEIGHT = re.compile(
    r"""
    weight: (?P<skipped> [^-.0-9]* )
    (?P<number> -? (?: [0-9]+ \.? [0-9]* | \. [0-9]+ ) (?: [eE] [-+]? [0-9]+ )? )?
    (?P<joined> [.,]? \w+ )?
    """,
    re.VERBOSE,
)
_HEAVIEST = 1e30
"""Sums of such weights still fit the 32-bit floats of other tools' files."""


class Ending(NamedTuple):
    """What follows the form of an entry. `end` is just after the semicolon."""

    continuation: Span
    gloss: Span | None
    end: int


class WrittenEntry(NamedTuple):
    """The parts that an entry has. `lower` is there, perhaps empty, if it has a colon."""

    ending: Ending
    upper: Span | None = None
    lower: Span | None = None
    expression: Span | None = None


def written_entry(source: Source, start: int) -> WrittenEntry | None:
    if source.text.startswith("<", start):
        return _expression_entry(source, start)
    if ending := _ending(source, start):
        return WrittenEntry(ending)
    if source.text.startswith('"', start):
        return None
    return _form_entry(source, start)


def _expression_entry(source: Source, start: int) -> WrittenEntry | None:
    def ends_entry(at: int) -> bool:
        ending = _ending(source, at)
        return ending is not None and not bare_signs(ending.continuation.text, "<>")

    body = bracketed_body(source, start + len("<"), ends_entry)
    if body and (ending := _ending(source, body.end + len(">"))):
        return WrittenEntry(ending, expression=body)
    return None


def _form_entry(source: Source, start: int) -> WrittenEntry | None:
    upper = _word(_SIDE, source, start)
    colon = after_gap(source, upper.end)
    if not source.text.startswith(":", colon):
        ending = _ending(source, upper.end)
        return WrittenEntry(ending, upper) if ending else None
    after_colon = colon + len(":")
    if ending := _ending(source, after_colon):
        return WrittenEntry(ending, upper, source.span(after_colon, after_colon))
    lower = _word(_SIDE, source, after_gap(source, after_colon))
    ending = _ending(source, lower.end)
    return WrittenEntry(ending, upper, lower) if ending else None


def _ending(source: Source, at: int) -> Ending | None:
    continuation = _word(_NAME, source, after_gap(source, at))
    if not continuation.text:
        return None
    at = after_gap(source, continuation.end)
    gloss = None
    if quoted := _GLOSS.match(source.text, at):
        gloss = source.span(*quoted.span("gloss"))
        at = after_gap(source, quoted.end())
    if not source.text.startswith(";", at):
        return None
    return Ending(continuation, gloss, at + len(";"))


def _word(pattern: re.Pattern[str], source: Source, start: int) -> Span:
    match = pattern.match(source.text, start)
    return Span(source, start, match.end() if match else start)


def entry_refusals(entry: WrittenEntry) -> Iterator[Refusal]:
    continuation, gloss, end = entry.ending
    for word in entry.upper, entry.lower, continuation:
        if word:
            yield from word_refusals(word)
    if entry.expression:
        yield from expression_refusals(entry.expression)
    if "\n" in continuation.source.text[continuation.end : gloss.start if gloss else end]:
        advice = "put the gloss or the semicolon on this line"
        yield Refusal("a line break after a continuation", continuation, advice)
    is_indented = continuation.column > 1
    suspects = [entry.lower, continuation] if is_indented else [entry.lower]
    for word in suspects:
        if word and word.text == "END" and begins_line(word):
            advice = "it takes this for the end of the file; begin the line otherwise"
            yield Refusal("END at this place in an entry", word, advice)
    if gloss and ('"' in gloss.text or "\t" in gloss.text):
        yield Refusal("a quote or a tab inside a gloss", gloss, "leave it out")


def gloss_weight(gloss: Span, report: Report) -> float:
    """The first number after `weight:`, whatever stands around it, as in hfst-lexc."""
    found = _WEIGHT.search(gloss.source.text, gloss.start, gloss.end)
    if not found:
        return 0.0
    advice = "write as in weight: 1.5"
    written = gloss.source.text[found.start("skipped") : gloss.end].split()
    if not written:
        report.warn("weight", "no number follows weight:", gloss, advice)
        return 0.0
    if not found["number"] or abs(float(found["number"])) >= _HEAVIEST:
        report.error("weight", f"{written[0]} is not a weight", gloss, advice)
        return 0.0
    if found["joined"] or found["skipped"].strip() not in ("", "+"):
        report.warn("weight", f"this weight is read as {found['number']}", gloss, advice)
    return float(found["number"])
