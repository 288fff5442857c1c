"""From the forms of a passage to its lattices: each word with its readings and their cues."""

from collections.abc import Callable, Iterable, Iterator
from typing import TypeVar

from twolc.finnish.tagging import ud
from twolc.finnish.tagging.context import Lattice, Names, Signs, Word, initials
from twolc.finnish.tagging.features import Memory
from twolc.finnish.tagging.lexicon import LONGEST_WORD
from twolc.finnish.tagging.readings import REMEMBERED, Kinds, Reading

_T = TypeVar("_T")
_PASSAGE = 1_500
"""Words that are tagged together, so that each name is seen in its other forms."""
_MOST_KEPT = 80_000
"""Words whose readings are kept. Past that the store starts afresh, which bounds the memory."""


def passages(
    sentences: Iterable[_T], size: Callable[[_T], int], opens_document: Callable[[_T], bool]
) -> Iterator[list[_T]]:
    passage: list[_T] = []
    words = 0
    for sentence in sentences:
        if passage and (words >= _PASSAGE or opens_document(sentence)):
            yield passage
            passage, words = [], 0
        passage.append(sentence)
        words += size(sentence)
    if passage:
        yield passage


class Vocabulary:
    """The words met so far. A capitalised one is kept apart where it opens a sentence."""

    def __init__(
        self, readings_of: Callable[[str, bool], list[Reading]], kinds: Kinds, memory: Memory
    ) -> None:
        self._readings_of = readings_of
        self._kinds = kinds
        self._remembered = memory.readings
        self._signs = Signs()
        self._inside: dict[str, Word] = {}
        self._initial: dict[str, Word] = {}

    def lattices(self, passage: list[list[str]]) -> list[Lattice]:
        """One for each sentence."""
        openings = list(map(initials, passage))
        sentences = list(map(self._words, passage, openings))
        names = Names()
        for words, initial in zip(sentences, openings, strict=True):
            names.add(words, initial)
        return [Lattice(*each, names) for each in zip(sentences, openings, strict=True)]

    def _words(self, forms: list[str], initial: list[bool]) -> list[Word]:
        return [
            self._initial.get(form) or self._add(self._initial, form, True)
            if is_initial and not form.islower()
            else self._inside.get(form) or self._add(self._inside, form, False)
            for form, is_initial in zip(forms, initial, strict=True)
        ]

    def _add(self, store: dict[str, Word], form: str, initial: bool) -> Word:
        readings = self._readings_of(form, initial)
        for lemma, upos, features in self._remembered.get(form.lower() if initial else form, ()):
            kind = self._kinds.of(lemma, ud.Annotation(upos, features), REMEMBERED)
            readings = [*readings, Reading(lemma, kind, 0.0)]
        word = Word(form, readings, self._signs)
        if len(store) >= _MOST_KEPT:
            store.clear()
        if len(form) <= LONGEST_WORD:
            store[form] = word
        return word
