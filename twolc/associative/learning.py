"""Lexical acquisition: the unknown words of a text, the answers to them, and saving those."""

import codecs
import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from twolc.associative.dictionary import COMMENT, Dictionary, Kind, fields_of, read_kind
from twolc.associative.entries import ListedEntries, lexc_entry
from twolc.associative.guesser import Guesser
from twolc.associative.offers import Offer, Option, offers, options
from twolc.diagnostics import Report, Source, Span, TwolcError, did_you_mean, error
from twolc.formats.spreadsheets import with_tabs
from twolc.lexicon.lexc import read_lexc
from twolc.output import write_whole
from twolc.runtime.analyser import Analyser, lower_cases
from twolc.runtime.words import words_of
from twolc.source import decode, from_text, read_bytes, read_source


class Choice(NamedTuple):
    """`kind` names a paradigm only if the user picked one. `entry` is for the lexicon."""

    base: str
    kind: Kind
    gloss: str
    entry: str


class Learner:
    """Saves to the files `dictionary` and `lexicon`, where they are given."""

    def __init__(
        self,
        guesser: Guesser,
        analyser: Analyser | None,
        dictionary: str | None,
        lexicon: str | None,
        encoding: str | None,
        listed: ListedEntries,
    ) -> None:
        self._listed = listed
        self._model = guesser.model
        self._words = guesser.dictionary or Dictionary(self._model, from_text(""))
        self._guesser = Guesser(self._model, self._words)
        self._analyser = analyser
        self._dictionary, self._lexicon, self._encoding = dictionary, lexicon, encoding
        self.learnt: set[str] = set()
        if lexicon and Path(lexicon).exists():
            source = read_source(lexicon, encoding)
            if end := re.search(r"^[ \t]*END\b", source.text, re.MULTILINE):
                message = "nothing after END is read"
                advice = "keep learnt words in a lexc file of their own"
                raise error("choice", message, source.span(*end.span()), advice)
            if re.search(r"^[ \t]*[^!\s]", source.text, re.MULTILINE):
                read_lexc([source])  # so that nothing is added to a file of another kind

    def knows(self, word: str) -> bool:
        """A word that is past the limits cannot be learnt either, so it counts as known."""
        with suppress(TwolcError):
            if not (self._analyser and self._analyser.analyze(word, fold_case=True)):
                return bool(self._guesser.guess(word, fold_case=True))
        return True

    def unknown_words(self, texts: Iterable[Source]) -> list[tuple[str, int]]:
        """Commonest first. A capitalised word counts for its lower case, if the text has that."""
        composed = (unicodedata.normalize("NFC", text.text) for text in texts)
        written = Counter(word for text in composed for word in words_of(text))
        counts: Counter[str] = Counter()
        for word, count in written.items():
            counts[word.lower() if word.lower() in written else word] += count
        return [(word, count) for word, count in counts.most_common() if not self.knows(word)]

    def options(self, word: str) -> list[Option]:
        return self._guesser.searching(word.lower(), options)

    def read_answer(self, word: str, fields: Sequence[Span]) -> Choice:
        """A number or a base form, then perhaps a part of speech, and after that a gloss."""
        picked, *rest = fields
        base = unicodedata.normalize("NFC", picked.text)
        kind = read_kind(self._model, picked, rest[0]) if rest else None
        if base.isdecimal():
            numbered = self._numbered(word, picked)
            base = numbered.base
            if kind is None:
                kind = numbered.kind
            elif not kind.paradigm:
                kind = numbered.kind._replace(category=kind.category)
        offer = self._offer(word, base, kind, picked)
        gloss = " ".join(field.text for field in rest[1:])
        entry = lexc_entry(self._model, offer, gloss, picked, self._listed) if self._lexicon else ""
        return Choice(base, kind or Kind(offer.kind.category), gloss, entry)

    def read_choices(self, source: Source) -> dict[str, list[Choice]]:
        """Lines of a word and its answer. The words come back in lower case."""
        source = with_tabs(Source(source.name, unicodedata.normalize("NFC", source.text)))
        report = Report()
        choices: dict[str, list[Choice]] = {}
        for number in range(len(source.line_starts)):
            fields = fields_of(source, number)
            if not fields or (word := fields[0].text)[0] in COMMENT:
                continue
            with report:
                if len(fields) == 1:
                    advice = "after it write a base form, or the number that the prompt gives it"
                    raise error("choice", f"nothing is chosen for {word}", fields[0], advice)
                choices.setdefault(word.lower(), []).append(self.read_answer(word, fields[1:]))
        report.raise_errors()
        return choices

    def accept(self, choices: Sequence[Choice]) -> None:
        """Save the words, and know them from now on."""
        lines = [f"{each.base}\t{each.kind}\t{each.gloss}".rstrip() for each in choices]
        if self._dictionary:
            _append(self._dictionary, lines, self._encoding)
        if self._lexicon:
            _append(self._lexicon, [choice.entry for choice in choices], self._encoding)
        self.learnt.update(lines)
        self._words = Dictionary(self._model, from_text(self._words.text + "\n".join(lines)))
        self._guesser = Guesser(self._model, self._words)

    def _numbered(self, word: str, number: Span) -> Offer:
        offered = {str(count): option for count, option in enumerate(self.options(word), 1)}
        if number.text not in offered:
            message = f"there is no choice {number.text}; the last is {len(offered)}"
            raise error("choice", message, number)
        return offered[number.text].offers[0]

    def _offer(self, word: str, base: str, kind: Kind | None, place: Span) -> Offer:
        """The likeliest way in which an entry accounts for the word."""
        forms = word, *lower_cases(word)
        possible = [each for form in forms for each in self._guesser.searching(form, offers)]
        for offer in possible:
            plain = offer.plausible and kind in (None, Kind(offer.kind.category))
            if offer.base == base and (plain or kind == offer.kind):
                return offer
        entry = f"{base} {kind or ''}".strip()
        advice = did_you_mean(base, {offer.base for offer in possible if offer.plausible})
        raise error("choice", f"by this model, {word} is not a form of {entry}", place, advice)


def _append(path: str, passages: Iterable[str], encoding: str | None) -> None:
    """Add to a file, which need not exist, those passages of whole lines that it lacks.

    The file is read afresh, so that what an editor saved meanwhile is kept. A UTF-8 file keeps
    its bytes, and one in any other encoding becomes UTF-8.
    """
    data = read_bytes(path) if Path(path).exists() else b""
    text = decode(data, path, encoding).text
    framed = f"\n{text}\n"
    fresh = [each for each in dict.fromkeys(passages) if f"\n{each}\n" not in framed]
    if not fresh:
        return
    is_utf8 = re.sub(b"\r\n?", b"\n", data.removeprefix(codecs.BOM_UTF8)) == text.encode()
    if not is_utf8:
        data = text.encode()
    added = "".join(f"{each}\n" for each in fresh)
    if text and not text.endswith("\n"):
        added = f"\n{added}"
    write_whole(path, [data, added.replace("\n", "\r\n" if b"\r\n" in data else "\n").encode()])
