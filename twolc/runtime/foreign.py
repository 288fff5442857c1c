"""Finds the symbols that a lexicon uses and its rules do not know."""

import unicodedata
from collections.abc import Sequence

from twolc.automata.splitter import Spellings
from twolc.diagnostics import Diagnostic, Report, counted
from twolc.lexicon.model import DIGIT_ZERO, Entry, Lexicon
from twolc.rules.alphabet import shown
from twolc.rules.grammar import Grammar
from twolc.transducers.flags import FLAG
from twolc.transducers.symbols import NULL, OTHER, UNKNOWN
from twolc.transducers.transducer import Transducer

SPLIT_ADVICE = "declare it under Multichar_Symbols, or else no rule on it applies"

_MOST_LISTED = 60


def foreign_symbols(
    lexicon: Lexicon, source: Transducer, grammars: Sequence[Grammar]
) -> list[Diagnostic]:
    """Warnings of the lexicon's symbols that the first grammar does not know, each with an entry.

    Plain characters that pass through unchanged are many and mostly meant, so they share one.
    """
    if not grammars:
        return []
    alphabet = grammars[0].alphabet
    lowers = dict.fromkeys(label.lower for label in source.labels)
    known = {NULL, OTHER, *alphabet.symbols}
    foreign = [s for s in lowers if s not in known and not FLAG.match(s)]
    # The rules' own symbols, in any Unicode form, that the lexicon may have cut into foreign ones.
    cut_up = [
        spelling
        for symbol in alphabet.symbols
        for spelling in (symbol, *_normal_forms(symbol))
        if spelling not in source.symbols and not set(spelling).isdisjoint(foreign)
    ]
    examples = _examples(lexicon, source, foreign, cut_up)
    passes = bool(alphabet.with_lexical([OTHER]))
    effect = "passes to the surface unchanged" if passes else "has no surface form"
    report, plain = Report(), []
    by_entry: dict[Entry, list[str]] = {}
    for symbol, entry in examples.items():
        if symbol in known:
            message = f"{symbol} is one symbol to the rules, but several in {_word(entry)}"
            report.warn("split-symbol", message, entry.span, SPLIT_ADVICE)
        elif advice := _unicode_advice(symbol, known):
            letter = unicodedata.normalize("NFC", symbol)
            message = (
                f"the lexicon and the rules write {letter} in different Unicode forms, "
                f"as in {_word(entry)}"
            )
            report.warn("normal-form", message, entry.span, advice)
        elif passes and len(symbol) == 1:
            plain.append(symbol)
        else:
            by_entry.setdefault(entry, []).append(shown(symbol))
    for entry, symbols in by_entry.items():
        message = f"the rules do not know {', '.join(symbols)}, as in {_word(entry)}"
        each, them = ("each", "them") if len(symbols) > 1 else ("it", "it")
        message += f", so {each} {effect}"
        advice = f"declare {them} in the rules' alphabet"
        report.warn("foreign-symbol", message, entry.span, advice)
    if plain:
        listed = " ".join(map(shown, plain[:_MOST_LISTED]))
        if len(plain) > _MOST_LISTED:
            listed += " ..."
        entry = examples[plain[0]]
        word = _word(entry)
        message = (
            f"the rules do not know {counted(len(plain), 'character')}, as in {word}: {listed}"
        )
        advice = "they pass unchanged and match no set; declare them in the rules' alphabet"
        report.warn("foreign-symbol", message, entry.span, advice)
    return report.warnings


def _word(entry: Entry) -> str:
    return entry.lower.replace(DIGIT_ZERO, "0") or entry.span.text


def _examples(
    lexicon: Lexicon, source: Transducer, symbols: list[str], wholes: list[str]
) -> dict[str, Entry]:
    """The first entry with each of the symbols, and with each of the `wholes` that hold them."""
    spellings = Spellings({*source.symbols, *wholes})
    missing, found = {*symbols, *wholes}, {}
    # An entry is cut into symbols only if it has a character that gives a missing one away.
    clues = {whole: next(each for each in whole if each in symbols) for whole in wholes}
    clues |= {symbol: symbol[0] for symbol in symbols}
    initials = set(clues.values())
    for entry in lexicon.entries() if symbols else ():
        if entry.pattern:
            present = [label.lower for label in entry.pattern.labels if label.lower != UNKNOWN]
        elif initials.isdisjoint(entry.lower) and DIGIT_ZERO not in entry.lower:
            continue
        else:
            present = spellings.split(entry.lower.replace(DIGIT_ZERO, "0"))
        for symbol in present:
            if symbol in missing:
                missing.remove(symbol)
                found[symbol] = entry
                initials = {clues[each] for each in missing}
    return found


def _normal_forms(symbol: str) -> tuple[str, str]:
    return unicodedata.normalize("NFC", symbol), unicodedata.normalize("NFD", symbol)


def _unicode_advice(symbol: str, known: set[str]) -> str:
    """What to do if the rules know an unknown symbol in another Unicode form; otherwise ""."""
    composed, decomposed = _normal_forms(symbol)
    if composed in known or decomposed in known:
        return "save both files as NFC"
    if symbol != decomposed and set(decomposed) <= known:
        return "the rules have its accent as a symbol of its own, so save the lexicon as NFD"
    return ""
