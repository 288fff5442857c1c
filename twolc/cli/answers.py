"""Answers a stream of words, in the format of HFST's look-up tools or as JSON Lines."""

import json
import os
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import filterfalse
from typing import Any

from twolc.cli.questions import Find, Question
from twolc.cli.session import Session, as_text
from twolc.diagnostics import TwolcError, counted
from twolc.formats.answers import Printer, hfst_lines, weighted_lines
from twolc.runtime.direction import Cut, kernel_limits
from twolc.source import BadLine, lines_of, read_blocks

_REMEMBERED = 5_000_000
"""Characters of answers kept for words that come again. Text is mostly its commonest words."""

_TRIAL, _SAMPLE = 10_000, 200
"""Past the trial, a batch whose first words are all new is not kept: it is a list, not text."""

_LONGEST_LINE_OF_TEXT = 10_000_000
_UNKNOWN_WORDS_SHOWN = 20


def answer_words(session: Session, find: Find, words: Sequence[str], as_json: bool) -> None:
    Answers(session, Question(find), as_json).give(words)


class Answers:
    """Prints the answer to a question for each word. `amend` may add to each answer."""

    def __init__(
        self,
        session: Session,
        question: Question,
        as_json: bool,
        amend: Callable[[str, str], str] | None = None,
    ) -> None:
        self._session = session
        self._question = question
        self._as_json = as_json
        self._amend = amend
        self._unknown: Counter[str] | None = None
        self._printed: dict[str, str] = {}
        self._size = 0

    def give(self, arguments: Sequence[str]) -> None:
        """Answer the arguments or, if there are none, every line of standard input."""
        if arguments:
            self._note_file_names(arguments)
            self._write("".join(self._answers(list(map(as_text, arguments)))).encode())
            return
        kernel, printer = self._question.kernel, None
        if kernel and not (self._as_json or self._amend):
            most, _ = kernel_limits()
            printer = Printer(kernel, most, lambda line: self._to_lines([line]), self._write)
        for block in self._standard_input():
            if isinstance(block, BadLine):
                self._session.fail_and_go_on(block.problem)
                self._write(self._refusal(block.text).encode())
            elif printer:
                printer.answer(block)
            else:
                self._write(self._to_lines(lines_of(block)))

    def give_text(self, arguments: Sequence[str], symbols: Iterable[str]) -> None:
        """Answer each word of running text, and then tell how much of it was known."""
        from twolc.runtime.words import WordFinder

        tell = self._session.tell
        if len(arguments) == 1 and os.path.isfile(arguments[0]):  # noqa: PTH113 (Path may raise)
            tell(
                f"twolc: note: the arguments are the text; to read the file, write < {arguments[0]}"
            )
        finder = WordFinder(symbols, self._is_in_lexicon)
        self._unknown = unknown = Counter[str]()
        total = 0
        for batch in self._session.words(arguments, _LONGEST_LINE_OF_TEXT):
            words = finder.words(" ".join(batch))
            self._write("".join(self._answers(words)).encode())
            total += len(words)
        known = total - unknown.total()
        tell(f"coverage: {known / max(total, 1):.2%} ({known:,} of {counted(total, 'word')})")
        if unknown:
            tell("commonest unknown words:")
        for word, count in unknown.most_common(_UNKNOWN_WORDS_SHOWN):
            tell(f"{count:7} {word}")

    def _note_file_names(self, arguments: Sequence[str]) -> None:
        """A word with a full stop that also names a file was probably meant for an option."""
        for word in arguments:
            if "." in word and os.path.isfile(word):  # noqa: PTH113 (Path may raise)
                advice = f"give rules with -r, a lexicon with -l, and a list of words with < {word}"
                self._session.tell(f"twolc: note: {word} is looked up as a word; {advice}")

    def _standard_input(self) -> Iterator[bytes | BadLine]:
        return read_blocks(self._session.standard_input(), self._session.loader.encoding)

    def _write(self, data: bytes) -> None:
        self._session.write(None, [data])

    def _to_lines(self, lines: list[str]) -> bytes:
        """The answers to lines of input. A line loses its outer spaces unless it needs them."""
        words = list(map(str.strip, lines))
        if words != lines:
            words = [
                line if line != word and self._is_in_lexicon(line) else word
                for line, word in zip(lines, words, strict=True)
            ]
        answers = self._answers(words)
        if "" in answers:
            answers = [
                answer or self._refusal(word) for word, answer in zip(words, answers, strict=True)
            ]
        return "".join(answers).encode()

    def _refusal(self, line: str) -> str:
        """What stands for a line that met an error, so that a reader of the output keeps step."""
        if self._as_json:
            return _json_line({"input": line, "results": [], "refused": True})
        return "\n"

    def _is_in_lexicon(self, word: str) -> bool:
        find = self._question.in_lexicon
        try:
            return bool(find and find(word))
        except TwolcError:
            return False

    def _answers(self, batch: list[str]) -> list[str]:
        """The answer for each word, which is empty if the word met an error."""
        printed = self._printed
        is_list = len(printed) > _TRIAL and len(set(batch[:_SAMPLE]).difference(printed)) == _SAMPLE
        new = batch if is_list else list(filterfalse(printed.__contains__, dict.fromkeys(batch)))
        found = self._find_all(new)
        answers = self._formatted(new, found)
        if self._unknown is not None:
            self._unknown.update({w: 0 for w, each in zip(new, found, strict=True) if not each})
            self._unknown.update(filter(self._unknown.__contains__, batch))
        if is_list:
            return answers
        printed.update(zip(new, answers, strict=True))
        self._size += sum(map(len, answers))
        if self._size > _REMEMBERED:
            self._printed, self._size = {}, 0
        return list(map(printed.__getitem__, batch))

    def _find_all(self, words: list[str]) -> list[list[Any] | None]:
        if not self._question.plain:
            return list(map(self._find, words))
        found = self._question.plain(words)
        if None not in found:
            return found
        return [
            self._find(word) if results is None else results
            for word, results in zip(words, found, strict=True)
        ]

    def _find(self, word: str) -> list[Any] | None:
        try:
            results = self._question.find(word)
        except TwolcError as problem:
            self._session.fail_and_go_on(problem.diagnostics[0])
            return None
        if isinstance(results, Cut):
            note = f"{word} has more than {len(results):,} results; --limit results=N shows more"
            self._session.tell(f"twolc: note: {note}")
        return results

    def _formatted(self, words: list[str], found: list[list[Any] | None]) -> list[str]:
        if self._as_json:
            answers = list(map(self._as_record, words, found))
        elif self._question.weights:
            answers = list(map(weighted_lines, words, found))
        else:
            answers = hfst_lines(words, found)
        if self._amend:
            pairs = zip(words, answers, strict=True)
            return [answer and self._amend(word, answer) for word, answer in pairs]
        return answers

    def _as_record(self, word: str, results: list[Any] | None) -> str:
        if results is None:
            return ""
        if not self._question.weights:
            return _json_line({"input": word, "results": results})
        texts = [result.text for result in results]
        weights = [round(result.weight, 6) for result in results]
        return _json_line({"input": word, "results": texts, "weights": weights})


def _json_line(record: dict[str, object]) -> str:
    return json.dumps(record, ensure_ascii=False) + "\n"
