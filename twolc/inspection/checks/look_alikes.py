"""Letters of one script that stand among those of another, and look like them."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Iterator
from functools import cache

from twolc.diagnostics import Diagnostic, Span
from twolc.inspection.checks.findings import finding
from twolc.inspection.checks.names import first_mention
from twolc.rules.grammar import Grammar

# Each group has a Latin letter and then the Cyrillic and Greek ones that are printed like it.
_ALIKE = """
    aа cс eе hһ iі jј oоο pр sѕ xх yу AАΑ BВΒ CС EЕΕ HНΗ IІӀΙ JЈ KКΚ MМΜ NΝ OОΟ PРΡ SЅ TТΤ XХΧ
    YҮΥ ZΖ äӓ ÄӒ ăӑ ĂӐ ëё ËЁ ĕӗ ĔӖ ïї ÏЇ öӧ ÖӦ ÿӱ çҫ ÇҪ əә ƏӘ æӕ ÆӔ ɵө ƟӨ èѐ
"""
_ALPHABET = 12
"""So many letters show their script even where the double of a stray one is nowhere."""
_GROUP = {letter: group for group in _ALIKE.split() for letter in group}
_AS_LATIN = str.maketrans({letter: group[0] for letter, group in _GROUP.items()})
_WORD = re.compile(r'!.*|"[^"\n]*"|(?P<word>(?:%.|[^\s%!;:"|()\[\]*+?_=,<>\\/~&$-])+)|(?P<end>;)')


@cache
def script(letter: str) -> str:
    """Latin, Cyrillic or Greek; "" for anything else."""
    name = unicodedata.name(letter, "").partition(" ")[0].title() if letter.isalpha() else ""
    return name if name in ("Latin", "Cyrillic", "Greek") else ""


def usual_script(symbols: Iterable[str]) -> str:
    """The script of most of the letters that have no double, or "" if only one is in use."""
    letters = [symbol for symbol in symbols if len(symbol) == 1 and script(symbol)]
    telling = [letter for letter in letters if letter not in _GROUP] or letters
    mixed = len({*map(script, letters)}) > 1
    return Counter(map(script, telling)).most_common(1)[0][0] if mixed else ""


def strays(letters: Iterable[str], usual: str) -> dict[str, str]:
    """Each letter of a minor script with its double in the main one, if all such have a double.

    The main script is that of the letters with no double, or else the `usual` one.
    """
    known = [letter for letter in letters if script(letter)]
    main, *others = {script(letter) for letter in known if letter not in _GROUP} or {usual}
    minor = [letter for letter in known if script(letter) != main]
    if others or len(minor) == len(known) or (main != usual and 2 * len(minor) > len(known)):
        return {}
    doubles = {one: next((d for d in _GROUP[one] if script(d) == main), "") for one in minor}
    return doubles if all(doubles.values()) else {}


def described(letter: str) -> str:
    return f"{script(letter)} {letter} (U+{ord(letter):04X})"


def with_findings(others: list[Diagnostic], grammar: Grammar) -> list[Diagnostic]:
    """Add the look-alikes of a grammar. One explains, and so replaces, an unknown name."""
    found = [*_stray_letters(grammar), *_doubles(grammar)]
    spans = [each.place for each in found if isinstance(each.place, Span)]
    return found + [
        each
        for each in others
        if each.code != "unknown-name"
        or not isinstance(each.place, Span)
        or not any(each.place.start <= span.start < each.place.end for span in spans)
    ]


def _stray_letters(grammar: Grammar) -> Iterator[Diagnostic]:
    """A statement that has a declared letter in both scripts means to cover both."""
    alphabet, symbols = grammar.alphabet, _written_symbols(grammar)
    if not (usual := usual_script(symbols)):
        return
    pairs = grammar.rules.declared if grammar.rules else alphabet.pairs
    declared = {symbol for pair in pairs for symbol in pair}
    # Rules may turn one script into another, so what is only on the surface tells nothing.
    silent = {s for s in alphabet.symbols if s not in _GROUP and not alphabet.with_lexical([s])}
    for letters in _statements(grammar):
        found = strays((letter for letter in letters if letter not in silent), usual)
        if any(letter in declared and double in letters for letter, double in found.items()):
            continue
        for letter, double in found.items():
            if double in symbols or len(letters) > _ALPHABET:
                message = f"{described(letter)} stands among {script(double)} letters"
                yield finding("look-alike", message, letters[letter], f"write {described(double)}")


def _doubles(grammar: Grammar) -> Iterator[Diagnostic]:
    """Long symbols and names that are printed alike: the later is the suspect."""
    names = [name.name for name in grammar.rules.names] if grammar.rules else []
    first: dict[str, str] = {}
    for name in *names, *_written_symbols(grammar):
        other = first.setdefault(unicodedata.normalize("NFC", name).translate(_AS_LATIN), name)
        if other != name and len(name) > 1:
            ours, theirs = next((a, b) for a, b in zip(name, other, strict=False) if a != b)
            message = f"this {name} has {described(ours)}, and another has {described(theirs)}"
            advice = "they are different symbols; write both alike, or tell them apart"
            yield finding("look-alike", message, first_mention(grammar, name), advice)


def _written_symbols(grammar: Grammar) -> list[str]:
    members = [symbol for each in grammar.alphabet.sets.values() for symbol in each]
    return list(dict.fromkeys([*grammar.alphabet.symbols, *members]))


def _statements(grammar: Grammar) -> Iterator[dict[str, Span]]:
    """The one-letter symbols of each rule, of each statement before them, or of each SUBSET."""
    source, names = grammar.source, {*grammar.alphabet.sets}
    if grammar.rules:
        names.update(name.name for name in grammar.rules.names)
        spans = [rule.span for rule in grammar.rules.rules]
        head = _WORD.finditer(source.text, 0, spans[0].start if spans else len(source.text))
        ends = [match.end() for match in head if match["end"]]
        spans += map(source.span, [0, *ends], ends)
    else:
        lines = re.finditer(r"(?m)^\s*SUBSET\s.*", source.text)
        spans = [source.span(*line.span()) for line in lines]
    symbols = {*_written_symbols(grammar)} - names
    for span in spans:
        letters: dict[str, Span] = {}
        for match in reversed([*_WORD.finditer(source.text, span.start, span.end)]):
            if match["word"] in symbols and len(match["word"]) == 1:
                letters[match["word"]] = source.span(*match.span())  # the first mention wins
        yield letters
