"""The lexicon format of the thesis's Appendix B.

    CONTINUATIONS (/S = S1 S2 #) ... END
    LEXICON Root  kaTo /S "Failure of Crops S"; katTo /S "Roof S"
    END

Items are parted by white space alone, since nearly every sign is a letter of some alphabet.
"""

import re
from collections.abc import Sequence
from itertools import groupby, pairwise

from twolc.diagnostics import Report, Source, Span, did_you_mean
from twolc.lexicon.model import END, NOTE, ROOT_NOTE, Entry, Lexicon, Outline, Sublexicon

_COMMENT = r"^[^\S\n]*;.*"
_INFORMATION = r'"[^"\n]*"|[“„][^“”\n]*[“”]'
_ITEM = re.compile(rf'{_COMMENT}|(?P<item>{_INFORMATION}|[^\s";]+|\S)', re.MULTILINE)
_ROOT = "Root"
_ENTRY = 'an entry reads: string class "information" ;'


def scan_appendix_lexicon(sources: Sequence[Source], report: Report) -> tuple[Lexicon, Outline]:
    """All that can be read. The mistakes go to `report`."""
    items = [item for source in sources for item in items_in(source.span(0, len(source.text)))]
    outline = Outline(headings=[], symbols=[], definitions=[])
    heads = [index for index, item in enumerate(items) if item.text == "LEXICON"]
    if not heads:
        report.error("syntax", "there is no LEXICON in this file", sources[0].name)
        return Lexicon({}, _ROOT, [], [], {}), outline
    members = _read_classes(items[: heads[0]], report)
    bodies: dict[str, tuple[Span, list[Span]]] = {}
    for start, end in pairwise([*heads, len(items)]):
        keyword, *rest = items[start:end]
        if not rest:
            report.error("syntax", "this LEXICON has no name", keyword)
            continue
        name, *body = rest
        if body and body[-1].text == "END":
            body.pop()
        if name.text in bodies:
            report.error("lexicon", f"there is already a LEXICON {name.text}", name)
        bodies[name.text] = name, body
        outline.headings.append(name)
    if _ROOT not in bodies:
        report.error(
            "lexicon", f"there is no LEXICON {_ROOT} for words to start in", sources[0].name
        )
    for member in (each for spans in members.values() for each in spans):
        if member.text != END and member.text not in bodies:
            advice = did_you_mean(member.text, bodies)
            report.error("undefined", f"there is no LEXICON {member.text}", member, advice)
    classes = {name: tuple(each.text for each in spans) for name, spans in members.items()}
    notes: dict[str, None] = {}
    sublexicons = {
        name: Sublexicon(name, span, _read_entries(body, classes, name == _ROOT, notes, report))
        for name, (span, body) in bodies.items()
    }
    return Lexicon(sublexicons, _ROOT, list(notes), report.warnings, classes), outline


def class_span(entry: Entry) -> Span:
    """Where an entry names its continuation class."""
    _string, name, *_information = items_in(entry.span)
    return name


def items_in(text: Span) -> list[Span]:
    matches = _ITEM.finditer(text.source.text, text.start, text.end)
    return [text.source.span(*match.span()) for match in matches if match["item"]]


def _read_classes(items: list[Span], report: Report) -> dict[str, list[Span]]:
    """Names may hold brackets themselves, so each `=` marks where a class is."""
    items = [item for item in items if item.text not in ("CONTINUATIONS", "END")]
    starts = []
    for index, item in enumerate(items):
        if item.text == "=" and index:
            bracket_stands_alone = index > 1 and items[index - 2].text == "("
            starts.append(index - 2 if bracket_stands_alone else index - 1)
    classes: dict[str, list[Span]] = {}
    for start, end in pairwise([0, *starts, len(items)]):
        if not (words := items[start:end]):
            continue
        first, last = words[0], words[-1]
        if not (first.text.startswith("(") and last.text.endswith(")") and start in starts):
            report.error("syntax", "a continuation class reads (NAME = LEXICON ...)", first)
            continue
        words[0] = first._replace(start=first.start + len("("))
        words[-1] = last._replace(end=last.end - len(")"))
        names = [word for word in words if word.text not in ("", "=")]
        name, *members = names or [first]
        if name.text in classes:
            report.error("class", f"there is already a class {name.text}", name)
        classes[name.text] = members
    return classes


def _read_entries(
    items: list[Span],
    classes: dict[str, tuple[str, ...]],
    in_root: bool,
    notes: dict[str, None],
    report: Report,
) -> list[Entry]:
    """The words of their information are added to `notes`."""
    entries = []
    for is_semicolon, run in groupby(items, lambda item: item.text == ";"):
        if is_semicolon:
            continue
        fields = list(run)
        quoted = [len(field.text) > 1 and field.text[0] in '"“„' for field in fields]
        if quoted[:3] != [False, False, True]:  # string, class, "information"
            report.error("syntax", "this entry does not have its three parts", fields[0], _ENTRY)
            continue
        string, name, information, *rest = fields
        if rest:
            report.error("syntax", "this entry lacks its semicolon", information, "put ; after it")
        if name.text not in classes and name.text != END:
            advice = did_you_mean(name.text, classes) or "declare it under CONTINUATIONS"
            report.error("undefined", f"there is no continuation class {name.text}", name, advice)
        words = [
            f"{ROOT_NOTE if in_root and index == 0 else NOTE}{word} "
            for index, word in enumerate(information.text[1:-1].split())
        ]
        notes.update(dict.fromkeys(words))
        upper, following = string.text + "".join(words), classes.get(name.text, (END,))
        source, start = string.source, string.start
        entries.append(Entry(upper, string.text, following, source, start, information.end))
    return entries
