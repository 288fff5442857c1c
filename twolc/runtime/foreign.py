"""Finds the symbols that a lexicon uses and its rules do not know."""

import unicodedata
from collections.abc import Sequence

from twolc.automata.splitter import Spellings
from twolc.diagnostics import Diagnostic, Report, counted
from twolc.lexicon.model import DIGIT_ZERO, Entry, Lexicon
from twolc.rules.alphabet import shown
from twolc.rules.grammar import Grammar
from twolc.transducers.flags import FLAG
from twolc.transducers.symbols import NULL, OTHER
from twolc.transducers.transducer import Transducer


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
    examples = _examples(
        lexicon, source, [s for s in lowers if s not in known and not FLAG.match(s)]
    )
    passes = bool(alphabet.with_lexical([OTHER]))
    effect = "passes to the surface unchanged" if passes else "has no surface form"
    report, plain = Report(), []
    by_entry: dict[Entry, list[str]] = {}
    for symbol, entry in examples.items():
        if twin := _other_normal_form(symbol, known):
            message = (
                f"the lexicon and the rules write {twin} in different Unicode forms, "
                f"as in {_word(entry)}"
            )
            report.warn("normal-form", message, entry.span, "save both files as NFC")
        elif passes and len(symbol) == 1:
            plain.append(symbol)
        else:
            by_entry.setdefault(entry, []).append(shown(symbol))
    for entry, symbols in by_entry.items():
        message = f"the rules do not know {', '.join(symbols)}, as in {_word(entry)}"
        message += f", so {'each' if symbols[1:] else 'it'} {effect}"
        advice = f"declare {'them' if symbols[1:] else 'it'} in the rules' alphabet"
        report.warn("foreign-symbol", message, entry.span, advice)
    if plain:
        listed = " ".join(map(shown, plain[:60])) + " ..." * (len(plain) > 60)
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


def _examples(lexicon: Lexicon, source: Transducer, symbols: list[str]) -> dict[str, Entry]:
    spellings = Spellings(source.symbols)
    missing, found = set(symbols), {}
    initials = {symbol[0] for symbol in symbols}
    for entry in lexicon.entries() if symbols else ():
        if entry.pattern:
            dfa, labels = entry.pattern
            live = {
                column for state in dfa.states for column, to in enumerate(dfa.row(state)) if to
            }
            present = [label[1] for label, c in zip(labels, dfa.columns, strict=True) if c in live]
        elif initials.isdisjoint(entry.lower) and DIGIT_ZERO not in entry.lower:
            continue
        else:
            present = spellings.split(entry.lower.replace(DIGIT_ZERO, "0"))
        for symbol in present:
            if symbol in missing:
                missing.remove(symbol)
                found[symbol] = entry
                initials = {symbol[0] for symbol in missing}
    return found


def _other_normal_form(symbol: str, known: set[str]) -> str | None:
    """A letter that one side has composed and the other decomposed, if `symbol` shows one."""
    composed, decomposed = (unicodedata.normalize(form, symbol) for form in ("NFC", "NFD"))
    if composed != decomposed and (
        composed in known or decomposed in known or {*decomposed} <= known
    ):
        return composed
    if len(symbol) == 1 and unicodedata.combining(symbol):
        return next((k for k in sorted(known) if symbol in unicodedata.normalize("NFD", k)), None)
    return None
