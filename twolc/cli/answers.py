"""Answers a stream of words, in the format of HFST's look-up tools or as JSON Lines."""

import json
import os
from collections import Counter
from collections.abc import Callable
from itertools import filterfalse

from twolc.cli.session import Session
from twolc.diagnostics import TwolcError, counted
from twolc.formats.answers import hfst_lines
from twolc.runtime.analyser import Cut
from twolc.runtime.words import words_of

Find = Callable[[str], list[str]]

FindPlain = Callable[[list[str]], list[list[str] | None]]
"""Finds many words faster, giving None for those that it leaves to `Find`."""

_REMEMBERED = 5_000_000
"""Characters of answers kept for words that come again. Text is mostly its commonest words."""

_TRIAL, _SAMPLE = 10_000, 200
"""Past the trial, a batch whose first words are all new is not kept: it is a list, not text."""

_LONGEST_LINE_OF_TEXT = 10_000_000
_UNKNOWN_WORDS_SHOWN = 20


class Answers:
    """Prints the answer for each word of a batch, and notes the `unknown` ones if asked to."""

    def __init__(
        self, session: Session, find: Find, plain: FindPlain | None, as_json: bool
    ) -> None:
        self.unknown: Counter[str] | None = None
        self._session = session
        self._find = find
        self._plain = plain or (lambda words: [None] * len(words))
        self._as_json = as_json
        self._printed: dict[str, str] = {}
        self._size = 0

    def give(self, batch: list[str]) -> None:
        self._session.write(None, [self.text(batch).encode()])

    def text(self, batch: list[str]) -> str:
        printed = self._printed
        sample = batch[:_SAMPLE]
        is_list = len(printed) > _TRIAL and len(set(sample).difference(printed)) == _SAMPLE
        new = batch if is_list else list(filterfalse(printed.__contains__, dict.fromkeys(batch)))
        found = self._plain(new)
        if None in found:
            found = [
                self._one(w) if each is None else each for w, each in zip(new, found, strict=True)
            ]
        answers = (_json_lines if self._as_json else hfst_lines)(new, found)
        if self.unknown is not None:
            self.unknown.update(
                {word: 0 for word, each in zip(new, found, strict=True) if not each}
            )
            self.unknown.update(filter(self.unknown.__contains__, batch))
        if is_list:
            return "".join(answers)
        printed.update(zip(new, answers, strict=True))
        self._size += sum(map(len, answers))
        if self._size > _REMEMBERED:
            self._printed, self._size = {}, 0
        return "".join(map(printed.__getitem__, batch))

    def _one(self, word: str) -> list[str] | None:
        try:
            results = self._find(word)
        except TwolcError as problem:
            self._session.fail_and_go_on(problem.diagnostics[0])
            return None
        if type(results) is Cut:
            note = f"{word} has more than {len(results):,} results; --limit results=N shows more"
            self._session.tell(f"twolc: note: {note}")
        return results


def _json_lines(words: list[str], found: list[list[str] | None]) -> list[str]:
    return [
        ""
        if each is None
        else json.dumps({"input": word, "results": each}, ensure_ascii=False) + "\n"
        for word, each in zip(words, found, strict=True)
    ]


def answer_words(
    session: Session,
    find: Find,
    words: tuple[str, ...],
    as_json: bool,
    plain: FindPlain | None = None,
) -> None:
    answers = Answers(session, find, plain, as_json)
    for batch in session.words(words):
        answers.give(batch)


def answer_text(
    session: Session,
    find: Find,
    text: tuple[str, ...],
    as_json: bool,
    plain: FindPlain | None = None,
) -> None:
    """Answer each word of running text, and then tell how much of it was known."""
    answers = Answers(session, find, plain, as_json)
    if len(text) == 1 and os.path.isfile(text[0]):  # noqa: PTH113 (Path raises for long text)
        session.tell(
            f"twolc: note: the arguments are the text; to read the file, write < {text[0]}"
        )
    answers.unknown = unknown = Counter[str]()
    total = 0
    for batch in session.words(text, _LONGEST_LINE_OF_TEXT):
        words = words_of(" ".join(batch))
        answers.give(words)
        total += len(words)
    known = total - unknown.total()
    session.tell(f"coverage: {known / max(total, 1):.2%} ({known:,} of {counted(total, 'word')})")
    if unknown:
        session.tell("commonest unknown words:")
    for word, count in unknown.most_common(_UNKNOWN_WORDS_SHOWN):
        session.tell(f"{count:7} {word}")
