"""Answers a stream of words, in the format of HFST's look-up tools or as JSON Lines."""

import json
from collections import Counter
from collections.abc import Callable, Iterable

from twolc.cli.session import Session
from twolc.diagnostics import TwolcError, counted
from twolc.runtime.analyser import Cut
from twolc.runtime.words import words_of

Find = Callable[[str], list[str]]

_REMEMBERED = 100_000
"""Answers kept for words that come again. Running text is mostly its commonest words."""

_LONGEST_LINE_OF_TEXT = 10_000_000
_UNKNOWN_WORDS_SHOWN = 20


class Answers(dict[str, str]):
    """The printed answer for each word, found when it is first asked for."""

    def __init__(self, session: Session, find: Find, as_json: bool) -> None:
        self._session = session
        self._find = find
        self._as_json = as_json

    def __missing__(self, word: str) -> str:
        try:
            results = self._find(word)
        except TwolcError as problem:
            self._session.fail_and_go_on(problem.diagnostics[0])
            return ""
        if type(results) is Cut:
            note = f"{word} has more than {len(results):,} results; --limit results=N shows more"
            self._session.tell(f"twolc: note: {note}")
        if self._as_json:
            answer = json.dumps({"input": word, "results": results}, ensure_ascii=False) + "\n"
        elif len(results) == 1:
            answer = f"{word}\t{results[0]}\n\n"
        elif results:
            answer = f"{word}\t" + f"\n{word}\t".join(results) + "\n\n"
        else:
            answer = f"{word}\t{word}+?\n\n"
        if len(answer) < 2_000:
            self[word] = answer
        return answer

    def give(self, batch: Iterable[str]) -> None:
        self._session.write(None, ["".join(map(self.__getitem__, batch)).encode()])
        if len(self) > _REMEMBERED:
            self.clear()


def answer_words(session: Session, find: Find, words: tuple[str, ...], as_json: bool) -> None:
    answers = Answers(session, find, as_json)
    for batch in session.words(words):
        answers.give(batch)


def answer_text(session: Session, find: Find, text: tuple[str, ...], as_json: bool) -> None:
    """Answer each word of running text, and then tell how much of it was known."""
    unknown: Counter[str] = Counter()
    total = 0

    def noting(word: str) -> list[str]:
        if not (results := find(word)):
            unknown.setdefault(word, 0)
        return results

    answers = Answers(session, noting, as_json)
    for batch in session.words(text, _LONGEST_LINE_OF_TEXT):
        words = words_of(" ".join(batch))
        answers.give(words)
        total += len(words)
        unknown.update(filter(unknown.__contains__, words))
    known = total - unknown.total()
    session.tell(f"coverage: {known / max(total, 1):.2%} ({known:,} of {counted(total, 'word')})")
    if unknown:
        session.tell("commonest unknown words:")
    for word, count in unknown.most_common(_UNKNOWN_WORDS_SHOWN):
        session.tell(f"{count:7} {word}")
