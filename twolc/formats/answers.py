"""Results as HFST's look-up tools print them. Compiled, since it runs for every word.

Each result is a line `word<TAB>result`, and a blank line ends the word. A word with no result
has the one line `word<TAB>word+?`.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import cython

from twolc import limits
from twolc.automata.store import Ints, Sequences
from twolc.runtime.lookup import Lookup
from twolc.runtime.results import Bytes, Results

_LINE_FEED = cython.declare(cython.int, ord("\n"))
_TAB = cython.declare(cython.int, ord("\t"))
_LAST_SPACE = cython.declare(cython.int, 0x3000)
"""No later code point is white space."""

_OUTPUT_BYTES = cython.declare(cython.int, 1 << 16)
"""Output is written in pieces of about this size, which stay in the processor's cache."""
_REMEMBERED_BYTES = cython.declare(cython.int, 1 << 23)

# Remembering makes running text several times faster, but only slows down a list of words. So
# after a trial in which few words came again, it pauses.
_TRIAL_WORDS = cython.declare(cython.int, 5_000)
_LEAST_REPEATS = cython.declare(cython.int, 250)
_PAUSE_WORDS = cython.declare(cython.int, 100_000)


def hfst_lines(words: list[str], found: list[Any]) -> list[str]:
    """The answer for each word; nothing if its list of results is None."""
    answers = []
    word: str
    for index, word in enumerate(words):
        results = found[index]
        if results is None:
            answers.append("")
        elif not results:
            answers.append(f"{word}\t{word}+?\n\n")
        else:
            lines = f"\n{word}\t".join(results)
            answers.append(f"{word}\t{lines}\n\n")
    return answers


def weighted_lines(word: str, results: list[Any] | None) -> str:
    """The answer for a word with the weights in a third column, as hfst-lookup has them."""
    if results is None:
        return ""
    if not results:
        return f"{word}\t{word}+?\tinf\n\n"
    return "".join([f"{word}\t{each.text}\t{each.weight:z.6f}\n" for each in results]) + "\n"


@cython.final
@cython.cclass
class Printer:
    """Turns lines of input into their answers, from bytes to bytes with no Python object between.

    A line that is not plain goes to `otherwise`, which gives its answer. Answers go to `write`.
    The answer to the line numbered n in `lines` is remembered in `answers`, from `starts[n]` up
    to `starts[n + 1]`.
    """

    lookup: Lookup
    most: cython.int
    otherwise: Any
    write: Any
    is_space: Ints
    no_result: Bytes
    input: Bytes
    output: Bytes
    codes: Ints  # of the line in hand
    lines: Sequences
    answers: Bytes
    starts: Ints
    tried: cython.int  # words of this trial so far; negative during a pause
    repeats: cython.int

    def __init__(
        self,
        lookup: Lookup,
        most: int,
        otherwise: Callable[[str], bytes],
        write: Callable[[bytes], None],
    ) -> None:
        self.lookup, self.most = lookup, most
        self.otherwise, self.write = otherwise, write
        self.is_space = Ints(_LAST_SPACE + 1)
        for code in range(_LAST_SPACE + 1):
            self.is_space.at[code] = chr(code).isspace()
        self.no_result = Bytes(b"+?\n")
        self.output, self.codes = Bytes(), Ints()
        self.tried = self.repeats = 0
        self._forget()

    def answer(self, block: bytes) -> None:
        """`block` is sound UTF-8, and ends with a line feed."""
        self.input = Bytes(block)
        self.codes.reserve(self.input.size)
        start: cython.int = 0
        while start < self.input.size:
            end = self._decode_line(start)
            if self.tried < 0:
                self._print(start, end)
            else:
                self._print_or_recall(start, end)
            self._count_word()
            start = end + 1
            if self.output.size > _OUTPUT_BYTES or start == self.input.size:
                self.write(self.output.between(0, self.output.size))
                self.output.size = 0

    @cython.cfunc
    @cython.exceptval(check=False)
    def _decode_line(self, place: cython.int) -> cython.int:
        """Put the code points of a line in `codes`, and give the place of its line feed.

        In UTF-8 a first byte 110xxxxx, 1110xxxx or 11110xxx is followed by one, two or three
        bytes 10xxxxxx.
        """
        data, codes = self.input.at, self.codes.at
        count: cython.int = 0
        while data[place] != _LINE_FEED:
            code: cython.int = data[place]
            place += 1
            if code >= 0b1100_0000:
                following: cython.int = 1 if code < 0b1110_0000 else 2 if code < 0b1111_0000 else 3
                code &= 0b0011_1111 >> following
                for _ in range(following):
                    code = code << 6 | data[place] & 0b0011_1111
                    place += 1
            codes[count] = code
            count += 1
        self.codes.size = count
        return place

    @cython.cfunc
    def _print(self, start: cython.int, end: cython.int) -> cython.int:
        """Append the answer for the line in `codes`, which is `input` from `start` to `end`."""
        output: Bytes = self.output
        results: Results = self.lookup.results
        if not self._is_plain():
            answer: Bytes = Bytes(self.otherwise(self.input.text(start, end)))
            return output.extend(answer, 0, answer.size)
        if results.order.size == 0:
            output.extend(self.input, start, end)
            _push(output, _TAB)
            output.extend(self.input, start, end)
            output.extend(self.no_result, 0, self.no_result.size)
        for index in range(results.order.size):
            number = results.order.at[index]
            output.extend(self.input, start, end)
            _push(output, _TAB)
            output.extend(results.texts, results.starts.at[number], results.starts.at[number + 1])
            _push(output, _LINE_FEED)
        return _push(output, _LINE_FEED)

    @cython.cfunc
    def _is_plain(self) -> cython.bint:
        """Look the line up, and say whether the kernel's results are the answer to it."""
        try:
            if not self.lookup.answer(self.codes, self.most):
                return False
        except limits.TooLarge:
            return False
        if self.lookup.results.order.size or self.codes.size == 0:
            return True
        return not (self._is_space_at(0) or self._is_space_at(self.codes.size - 1))

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def _is_space_at(self, position: cython.int) -> cython.bint:
        code = self.codes.at[position]
        return code <= _LAST_SPACE and self.is_space.at[code] != 0

    @cython.cfunc
    def _print_or_recall(self, start: cython.int, end: cython.int) -> cython.int:
        number = self.lines.number(self.codes)
        if number < self.starts.size - 1:
            self.repeats += 1
            begin, finish = self.starts.at[number], self.starts.at[number + 1]
            return self.output.extend(self.answers, begin, finish)
        before = self.output.size
        self._print(start, end)
        if self.answers.size + self.output.size - before > _REMEMBERED_BYTES:
            return self._forget()
        self.answers.extend(self.output, before, self.output.size)
        return self.starts.push(self.answers.size)

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def _count_word(self) -> cython.int:
        self.tried += 1
        if self.tried == _TRIAL_WORDS:
            self.tried = 0 if self.repeats >= _LEAST_REPEATS else -_PAUSE_WORDS
            self.repeats = 0
        return 0

    @cython.cfunc
    def _forget(self) -> cython.int:
        self.lines, self.answers, self.starts = Sequences(), Bytes(), Ints(1)
        return 0


@cython.cfunc
@cython.inline
def _push(output: Bytes, byte: cython.int) -> cython.int:
    if output.size == output.capacity:
        output.reserve(output.size + 1)
    output.at[output.size] = byte
    output.size += 1
    return 0
