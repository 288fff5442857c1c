"""Lists of names, as lexc entries for grammars/finnish.

Two kinds of list are read. A plain one has a name on each line, and perhaps its classes after a
tab. Pykko's have ten columns, of which `_PykkoRow` names those that matter.
"""

import re
import unicodedata
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from twolc.diagnostics import Diagnostic, Report, Source, Span, error
from twolc.finnish.kotus.entries import escaped
from twolc.finnish.kotus.inflection import GRADES, NOMINAL, Inflection, singular_of
from twolc.finnish.kotus.roots import Root, roots_of
from twolc.finnish.kotus.words import classes_in
from twolc.finnish.spelling import in_alphabet
from twolc.formats.spreadsheets import Row, find_header, rows_of, with_tabs

_PYKKO_PART = re.compile("(proper|noun)(-pl)?")
_PYKKO_CLASS = re.compile("([0-9]{1,2})(B?)")
"""With B, the name is spelt out and takes its endings after a colon."""
_PYKKO_GRADES = {f"{strong}:{weak}": letter for letter, (strong, weak) in GRADES.items()} | {
    "lk:l": "D",
    "k:g": "G",
}
_NAME_HEADINGS = {"name", "names", "nimi", "nimet"}
_CLASS_HEADINGS = {"class", "classes", "luokka", "taivutustiedot"}
_SPELT_OUT = re.compile("[A-ZÅÄÖ0-9]$")
_CLASSES_BY_SHAPE = [
    ("nen$", [38]),
    (r"([aeiouyäö])\1$", [17, 18]),
    ("(ai|ei|oi|ui|au|ou|ie|uo|yö)$", [18]),
    ("(é|[aeo]y)$", [21, 1]),
    ("[aeiouy][aä]$", [12]),
    ("[aä]$", [9, 10, 13]),
    ("[aeiouy][eo]$", [3]),
    ("[ouyö]$", [2]),
    ("e$", [8, 48]),
    ("i$", [6, 7]),
    ("[aeiouy]s$", [39, 41, 5]),
    ("", [6]),
]
"""The classes that a name may have, if its list does not say. The first shape that fits counts."""
_GRADED_BY_SHAPE = "ABCDEFGHIJK"
_GRADED_CLASSES = range(1, 16)
_UNSURE = 3
"""The weight of any class or gradation but the first that the shape suggests."""


class Name(NamedTuple):
    """`text` may have # before its last part, which decides the harmony."""

    text: str
    inflections: dict[Inflection, int]
    """With their weights."""
    span: Span
    spelt_out: bool = False
    plural: bool = False
    harmonies: tuple[str, ...] = ()
    """Those that its spelling would not show: back, front or both."""
    is_ending: bool = False
    """Whether it is only how names may end, such as -holm."""
    proper: bool = True

    @property
    def lemma(self) -> str:
        return self.text.replace("#", "")


class NameEntries(NamedTuple):
    """The lines of lexc for whole names and for endings, and a warning for each faulty name."""

    words: list[str]
    endings: list[str]
    lemmas: list[str]
    warnings: list[Diagnostic]


class _PykkoRow(NamedTuple):
    prefix: str
    lemma: str
    homonym: str
    part_of_speech: str
    classes: str
    gradation: str
    harmony: str


def read_names(source: Source) -> list[Name]:
    source = Source(source.name, unicodedata.normalize("NFC", source.text))
    report = Report()
    names = []
    width = len(_PykkoRow._fields)
    for cells, span in _rows(source):
        if cells[0].startswith(("!", "#")):
            continue
        with report:
            if len(cells) >= width and _PYKKO_PART.fullmatch(
                _PykkoRow(*cells[:width]).part_of_speech
            ):
                names.append(_pykko_name(_PykkoRow(*cells[:width]), span))
            else:
                names.append(_plain_name(cells, span))
    report.raise_errors()
    return names


def _rows(source: Source) -> Iterator[Row]:
    """If the list has a header, only the rows below it, with the name's cell and the classes'."""
    header = find_header(source, lambda names: not _NAME_HEADINGS.isdisjoint(names))
    if header is None:
        yield from rows_of(with_tabs(source), "\t")
        return
    name = next(at for at, each in enumerate(header.names) if each in _NAME_HEADINGS)
    classes = [at for at, each in enumerate(header.names) if each in _CLASS_HEADINGS]
    for cells, span in rows_of(source, header.separator, header.span.end):
        cells += [""] * (len(header.names) - len(cells))
        unnamed = cells[len(header.names) :]
        yield Row([cells[name], *(cells[at] for at in classes), *unnamed], span)


def _pykko_name(row: _PykkoRow, span: Span) -> Name:
    """`|` parts a compound, and `%` follows a first part that inflects too."""
    first, _, last = row.lemma.replace("%", "|").replace("’", "'").rpartition("|")
    gradations = [_PYKKO_GRADES.get(row.gradation.lstrip("?"), "")]
    if row.gradation.startswith("?"):
        gradations.append("")
    classes = _PYKKO_CLASS.findall(row.classes)
    inflections = {
        Inflection(int(number), gradation): 0
        for number, spelt_out in classes
        for gradation in gradations
        if not spelt_out
    }
    return Name(
        f"{first.replace('|', '')}#{last}" if "|" in row.lemma or first else last,
        inflections if classes else _by_shape(last),
        span,
        spelt_out=any(spelt_out for _, spelt_out in classes),
        plural=row.part_of_speech.endswith("-pl"),
        harmonies=tuple(re.findall("back|front", row.harmony)),
        is_ending=row.prefix != "-",
        proper=row.part_of_speech.startswith("proper"),
    )


def _plain_name(cells: list[str], span: Span) -> Name:
    text = cells[0].replace("’", "'")
    advice = "a line has a name, and perhaps its class after a tab, such as 5*G"
    if not text:
        raise error("names", "this line does not begin with a name", span, advice)
    try:
        classes = classes_in(",".join(cells[1:]))
    except ValueError as problem:
        raise error("names", str(problem), span, advice) from None
    plural = text.endswith("t") and any(_is_plural(text, each) for each in classes)
    text = re.sub("-(?=[^-]+$)", "-#", text)
    spelt_out = bool(_SPELT_OUT.search(text))
    inflections = dict.fromkeys(classes, 0) or _by_shape(text)
    return Name(text, {} if spelt_out else inflections, span, spelt_out, plural)


def _is_plural(text: str, inflection: Inflection) -> bool:
    """Alpit is, and Robert, in the same class, is not."""
    if inflection.number in (5, 6):
        return text.endswith("it")
    return inflection.number not in (22, 43, 44) and singular_of(text, inflection) is not None


def _by_shape(text: str) -> dict[Inflection, int]:
    numbers = next(found for shape, found in _CLASSES_BY_SHAPE if re.search(shape, text))
    inflections = {Inflection(number): _UNSURE for number in numbers}
    inflections[Inflection(numbers[0])] = 0
    for letter in _GRADED_BY_SHAPE:
        strong, _ = GRADES[letter]
        before = "[aeiouyäöhlr]" if len(strong) == 1 else ""
        if re.search(f"{before}{strong}[aeiouyäö]$", text):
            inflections.update(
                {Inflection(n, letter): _UNSURE for n in numbers if n in _GRADED_CLASSES}
            )
    return inflections


def name_entries(names: Iterable[Name]) -> NameEntries:
    report = Report()
    words: dict[str, None] = {}
    endings: dict[str, None] = {}
    lemmas: dict[str, None] = {}
    for name in names:
        spelt = name._replace(text=in_alphabet(name.text))
        if not re.fullmatch(r"[\w#'.&: -]+", spelt.text) or "_" in spelt.text:
            report.warn("name-sign", f"{name.lemma} has a sign that the rules reserve", name.span)
            continue
        entries = list(_entries(spelt))
        if not entries:
            classes = ", ".join(map(str, name.inflections))
            message = f"{name.lemma} does not fit class {classes}, so its shape decides"
            report.warn("name-shape", message, name.span)
            entries = list(_entries(spelt._replace(inflections=_by_shape(spelt.text))))
        if name.is_ending:
            endings.update(dict.fromkeys(entries))
        else:
            words.update(dict.fromkeys(entries))
            lemmas[spelt.lemma] = None
    return NameEntries(list(words), list(endings), list(lemmas), report.warnings)


def _entries(name: Name) -> Iterator[str]:
    tags = "+N+Guess" if name.is_ending else "+N+Prop" if name.proper else "+N"
    upper = escaped(name.text).replace("#", "0") + tags
    for root, weight in _roots(name):
        entry = f"{upper}:{escaped(root.string) or 0} {root.continuation}"
        yield f'{entry} "weight: {weight}" ;' if weight else f"{entry} ;"


def _roots(name: Name) -> Iterator[tuple[Root, int]]:
    if name.spelt_out:
        yield Root(name.text, "SgNom"), 0
        for harmony in "back", "front":
            yield Root(f"{name.text}{{{harmony}}}:", "AnyEnding"), 0
    for inflection, weight in name.inflections.items():
        form = singular_of(name.text, inflection) if name.plural else name.text
        if not form or inflection.number not in NOMINAL:
            continue
        for root in roots_of(form, inflection, "{plural}" if name.plural else ""):
            yield root, weight
            for harmony in name.harmonies if root.string[-1:] not in ":'" else ():
                yield root._replace(string=f"{root.string}{{{harmony}}}"), weight
