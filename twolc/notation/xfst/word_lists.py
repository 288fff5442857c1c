"""The plain lists of words that xfst reads with `read text` and `read spaced-text`."""

from itertools import zip_longest

from twolc.diagnostics import Source, error
from twolc.transducers import calculus
from twolc.transducers.symbols import NULL
from twolc.transducers.transducer import Label, Transducer
from twolc.transducers.whole import whole

_MOST_SIDES = 2


def read_word_list(source: Source, is_spaced: bool) -> Transducer:
    """One word a line, each character a symbol. If it `is_spaced`, spaces part the symbols and an
    empty line parts the words; a word has one line, or one for each side.
    """
    if is_spaced:
        words = _spaced_words(source)
    else:
        words = [calculus.string(line) for line in source.text.split("\n") if line]
    return whole(calculus.union(words))


def _spaced_words(source: Source) -> list[Transducer]:
    words = []
    sides: list[list[str]] = []
    lines = [*source.text.split("\n"), ""]  # The empty line ends the last word.
    for number, line in enumerate(lines):
        if line.strip():
            sides.append([_symbol(written) for written in line.split()])
        elif sides:
            pairs = zip_longest(sides[0], sides[-1], fillvalue=NULL)
            words.append(calculus.path(Label(upper, lower) for upper, lower in pairs))
            sides = []
        if len(sides) > _MOST_SIDES:
            start = source.line_starts[number]
            place = source.span(start, start + len(line))
            raise error(
                "syntax", "this word has a third side", place, "put an empty line before it"
            )
    return words


def _symbol(written: str) -> str:
    return {"0": NULL, "%0": "0"}.get(written, written)
