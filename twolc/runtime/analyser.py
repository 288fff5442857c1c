"""Analysis and generation with a transducer, whether built or lazy."""

import threading
import unicodedata
from collections.abc import Callable, Iterable
from itertools import islice
from typing import Any, Literal

from twolc import limits
from twolc.lexicon.model import ROOT_NOTE
from twolc.runtime import view as views
from twolc.runtime.lookup import Lookup
from twolc.runtime.view import View
from twolc.transducers.flags import FLAG
from twolc.transducers.transducer import Label, Transducer

_Sides = Callable[[Label], tuple[str, str]]
_NORMAL_FORMS: tuple[Literal["NFC", "NFD"], ...] = ("NFC", "NFD")


class Cut(list[Any]):
    """Results that stop at the limit on results, though there are more."""


class Analyser:
    """Safe to share between threads, which take turns."""

    def __init__(self, transducer: Transducer) -> None:
        self.transducer = transducer
        self._lock = threading.Lock()
        self._directions: dict[_Sides, tuple[View, Lookup]] = {}

    def analyze(self, word: str, fold_case: bool = False) -> list[str]:
        found = self._find(views.surface_to_upper, word)
        if fold_case and not word.islower():
            others = (self._find(views.surface_to_upper, form) for form in lower_cases(word))
            found = _merged([found, *others])
        if self.transducer.has_notes:
            return type(found)(dict.fromkeys(map(views.sort_out_notes, found)))
        return found

    def analyze_plain(self, words: list[str], fold_case: bool = False) -> list[list[str] | None]:
        """Many words in one call of the kernel, with None for each that needs `analyze`."""
        found = self._find_all(views.surface_to_upper, words)
        if fold_case:
            return [
                each if word.islower() else None for word, each in zip(words, found, strict=True)
            ]
        return found

    def generate_plain(self, analyses: list[str]) -> list[list[str] | None]:
        return self._find_all(views.upper_to_surface, analyses)

    def generate(self, analysis: str) -> list[str]:
        """A 1983 analysis may be its lexical string, its information, or both with a tab."""
        if not self.transducer.has_notes:
            return self._find(views.upper_to_surface, analysis)
        string, tab, _ = analysis.partition("\t")
        forms = self._find(views.string_to_surface, string)
        if tab:
            return [form for form in forms if analysis in self.analyze(form)]
        return forms or self._find(views.notes_to_surface, views.spell_notes(analysis))

    def paradigm(self, entry: str) -> list[tuple[str, str]]:
        """The analyses that go on from `entry` with tags alone, each with a form."""
        if not self.transducer.has_notes:
            return self._extended(views.upper_to_surface, entry, _is_tag)
        by_notes = views.notes_to_surface, views.spell_notes(entry)
        found = self._extended(views.upper_to_surface, entry, _is_ending)
        found = found or self._extended(*by_notes, _is_no_root)
        return type(found)((views.sort_out_notes(upper), form) for upper, form in found)

    def _find_all(self, sides: _Sides, words: list[str]) -> list[list[str] | None]:
        if self.transducer.has_notes:
            return [None] * len(words)
        bounds = limits.current()
        with self._lock:
            _, lookup = self._directions.get(sides) or self._direction(sides)
            return lookup.find_all(
                words, min(bounds.results, 1 << 30), min(bounds.word_length, 1 << 30)
            )

    def _find(self, sides: _Sides, text: str) -> list[str]:
        bounds = limits.current()
        if len(text) > bounds.word_length:
            raise limits.refusal("word_length", f"{text[:20]}... has", None)
        with self._lock:
            view, lookup = self._directions.get(sides) or self._direction(sides)
            try:
                found: list[str] | None = lookup.find(text, min(bounds.results, 1 << 30))
                if lookup.unknown and not text.isascii():
                    text, original = _best_form(text, lookup), text
                    if text != original:
                        found = lookup.find(text, min(bounds.results, 1 << 30))
                if found is None:
                    return _cut([r.text for r in _searched(view, lookup, text)])
            except limits.TooLarge as excess:
                raise limits.refusal(excess.limit, f"{text[:20]} needs", None) from None
        return found

    def _extended(
        self, sides: _Sides, text: str, extension: Callable[[Label, bool], bool]
    ) -> list[tuple[str, str]]:
        with self._lock, limits.working_on(f"the paradigm of {text}"):
            view, lookup = self._directions.get(sides) or self._direction(sides)
            results = _searched(view, lookup, _best_form(text, lookup), extension)
        return _cut([(FLAG.sub("", result.upper), result.text) for result in results])

    def _direction(self, sides: _Sides) -> tuple[View, Lookup]:
        view = View(self.transducer, sides)
        return self._directions.setdefault(sides, (view, Lookup(view)))


def lower_cases(word: str) -> list[str]:
    """The other forms that `--fold-case` tries: Talo gives talo, and OULU gives oulu and Oulu."""
    forms = dict.fromkeys([word[:1].lower() + word[1:], word.lower(), word[:1] + word[1:].lower()])
    return [form for form in forms if form != word]


def _searched(
    view: View, lookup: Lookup, text: str, extension: Callable[[Label, bool], bool] | None = None
) -> list[Any]:
    """One result more than the limit, if there are so many."""
    from twolc.runtime.search import search

    results = islice(search(view, lookup.symbols(text), extension), limits.current().results + 1)
    return sorted(results, key=lambda result: round(result.weight, 6))


def _cut(results: list[Any]) -> list[Any]:
    most = limits.current().results
    return Cut(results[:most]) if len(results) > most else list(dict.fromkeys(results))


def _merged(results: Iterable[list[str]]) -> list[str]:
    each = list(results)
    merged = list(dict.fromkeys(result for found in each for result in found))
    return Cut(merged) if any(isinstance(found, Cut) for found in each) else merged


def _best_form(text: str, lookup: Lookup) -> str:
    """The word as written, unless the transducer knows more of it in a Unicode normal form."""
    forms = [text, *(unicodedata.normalize(form, text) for form in _NORMAL_FORMS)]
    return min(dict.fromkeys(forms), key=lambda form: sum(n < 0 for n in lookup.symbols(form)))


def _is_tag(label: Label, _begun: bool) -> bool:
    return len(label.upper) > 1


def _is_ending(label: Label, begun: bool) -> bool:
    return _is_no_root(label, begun) if begun else views.is_note(label.upper)


def _is_no_root(label: Label, _begun: bool) -> bool:
    return not label.upper.startswith(ROOT_NOTE)
