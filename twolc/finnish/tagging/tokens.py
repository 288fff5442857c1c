"""Cuts Finnish text into sentences and tokens, as the UD treebanks do, and keeps every blank."""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple, Protocol

_LETTER = r"[^\W\d_]"
_INNER = r"[\w\u0300-\u036f\u00ad]"
_ADDRESS_OR_EMOTICON = r"""
    (?i:https?://|www\.)
    (?: [^\s<>"”()]* \( [\w%,-]+ \) (?! [.?]? [\w/\#] )         # /wiki/Turku_(kaupunki)
      | [^\s<>"”]* [^\s<>"”.,;:!?)\]'] )
  | [\w.+-]{1,64} @ [\w-]+ (?:\.[\w-]+)+
  | [\w-]{1,64} (?:\.[\w-]{1,64}){0,3} \. (?:fi|com|net|org|eu) (?:/[^\s<>"”]*\w)? (?![\w:-])
  | [\#@] [^\W\d] \w*
  | [:;] -? (?:\)+|\(+|D+|[Pp]) (?!\w) | <3 (?!\w) | \^_?\^
  | [\d\#*] \ufe0f? \u20e3                                      # a key of a telephone
  | [\U0001f1e6-\U0001f1ff]{2}                                  # the flag of a country
"""
ADDRESS_OR_EMOTICON = re.compile(_ADDRESS_OR_EMOTICON, re.VERBOSE)
_MODIFIER = r"[\ufe0f\u0300-\u036f\U0001f3fb-\U0001f3ff\U000e0020-\U000e007f]"
"""Part of the sign before it: an emoji's style, an accent, a skin tone, or a flag's region."""
_ENDING = r"(?::[a-zäö]+)"
_TOKEN = re.compile(
    rf"""(
    {_LETTER}+ (?=[,;!?)]?\s|\.\s)                              # most words, found at once
  | {_ADDRESS_OR_EMOTICON}
  | \d{{1,3}} (?:[ \u00a0\u202f]\d{{3}})+ (?:,\d+)? {_ENDING}? (?![\w]|[.,]\d)       # 10 000
  | \d\d? \. \d\d? \. (?=,|[ ]?[-–]|[ ][a-zäö])                 # 6.12. klo
  | \d{{1,3}} \. (?=[ ][a-zäö]|[-–]\d)                          # 6. joulukuuta
  | (?:{_LETTER}\.){{2,}} (?!\w)                                # o.s.
  | (?:(?<![\w.,!?)])[-–](?={_LETTER}{{2}}) | (?<![\w.,%)])[-−](?=\d))?              # -niminen, -5
    {_INNER}+
    (?: (?: [-‐‑'’&] | -/ | (?<=\d)[.,:/–](?=\d) | (?<=\d)/ | (?<={_LETTER})–(?={_LETTER})
          | :(?=[a-zäö]) | (?<=\bja)/(?=tai) ) {_INNER}+ )*
    (?: (?<={_LETTER}) - (?=[\s,]) )?                           # talo- ja
  | [%€§$] {_ENDING}
  | \.{{2,}} | [!?]+ | -{{2,}}
  | \S {_MODIFIER}* (?:\u200d \S {_MODIFIER}*)*                 # one sign
    ) (\s*)""",
    re.VERBOSE,
)
_STOPS = frozenset(".!?…")
_CLOSERS = frozenset("\"”’'»)]")
_CLOSING_ABBREVIATIONS = frozenset({"jne", "ym", "yms", "tms", "jms", "etc", "eaa", "eKr", "jKr"})
"""These often end a sentence, and then the full stop is the sentence's."""

_LOOKAHEAD = 6
"""Tokens at the end of a block that are cut again with the next, since they may go on there."""
_LONGEST_CARRY = 10_000
LONGEST_SENTENCE = 500
_LONGEST_ABBREVIATION = 5
_LONGEST_LIST_NUMBER = 2
_WRAPPED_LINES = range(55, 121)
"""A line of such a length was probably broken to fit a page, and not because a sentence ended."""

Piece = tuple[str, str]
"""A token, and the blanks after it."""


class Vocabulary(Protocol):
    def is_abbreviation(self, word: str) -> bool: ...

    def is_word(self, word: str) -> bool: ...


class Sentence(NamedTuple):
    """`before` is the blanks at the very beginning of the text."""

    pieces: list[Piece]
    before: str


def sentences(blocks: Iterable[str], vocabulary: Vocabulary) -> Iterator[Sentence]:
    """The text may come in blocks that are cut anywhere."""
    blocks = iter(blocks)
    before, rest = _leading_blanks(blocks)
    stream = (piece for pieces in _pieces(rest, blocks) for piece in pieces)
    sentence: list[Piece] = []
    line = 0
    stopped = False
    current = next(stream, None)
    while current:
        following = next(stream, None)
        token, blanks = current
        after = following[0] if following else ""
        line += len(token) + len(blanks)
        if token == "." and sentence and _takes_stop(sentence, after, vocabulary):
            sentence[-1] = f"{sentence[-1][0]}.", blanks
        else:
            sentence.append(current)
            stopped = token[0] in _STOPS or _is_face(token) or (stopped and token in _CLOSERS)
        ends = not following or len(sentence) >= LONGEST_SENTENCE
        if stopped and blanks:
            ends = ends or _follows_a_stop(token, after)
        if "\n" in blanks:
            ends = ends or _follows_a_line(token, blanks, after, line)
            line = 0
        if ends:
            yield Sentence(sentence, before)
            sentence, before, stopped = [], "", False
        current = following


def _leading_blanks(blocks: Iterator[str]) -> tuple[str, str]:
    """Those, and the rest of the block in which they end."""
    blanks = ""
    for block in blocks:
        rest = block.lstrip()
        blanks += block[: len(block) - len(rest)]
        if rest:
            return blanks, rest
    return blanks, ""


def _pieces(text: str, blocks: Iterator[str]) -> Iterator[list[Piece]]:
    for block in blocks:
        pieces: list[Piece] = _TOKEN.findall(text)
        sure = max(len(pieces) - _LOOKAHEAD, 0)
        while sure and not pieces[sure - 1][1]:
            sure -= 1
        if not sure and len(text) > _LONGEST_CARRY:
            sure = max(len(pieces) - 1, 0)
        yield pieces[:sure]
        text = "".join(token + blanks for token, blanks in pieces[sure:]) + block
    yield _TOKEN.findall(text)


def _is_face(token: str) -> bool:
    return len(token) > 1 and token[0] in ":;"


def _takes_stop(sentence: list[Piece], after: str, vocabulary: Vocabulary) -> bool:
    """Whether a full stop is part of the token before it."""
    word, blanks = sentence[-1]
    if word.isdecimal() and len(word) <= _LONGEST_LIST_NUMBER and after and not blanks:
        return len(sentence) == 1 or sentence[-2][0] == ":"
    if blanks or not after or len(word) > _LONGEST_ABBREVIATION + 1 or not word.isalpha():
        return False
    goes_on = after[0].islower() or after in (",", ")", ":", ";")
    if len(word) == 1 and word.isupper():  # an initial
        return True
    if vocabulary.is_abbreviation(word):
        return goes_on or after[0].isdigit() or word not in _CLOSING_ABBREVIATIONS
    return goes_on and len(word) <= _LONGEST_ABBREVIATION and not vocabulary.is_word(word)


def _follows_a_stop(stop: str, after: str) -> bool:
    """Whether `after` begins a sentence. One in lower case does only after a plain full stop."""
    if after[:1].islower():
        return stop == "."
    return after not in (",", ";", ")") and not _is_face(after)


def _follows_a_line(token: str, blanks: str, after: str, length: int) -> bool:
    """Whether a line break ends a sentence that has no stop, as it does a heading."""
    if blanks.count("\n") > 1:
        return True
    return length not in _WRAPPED_LINES and token != "," and not after[:1].islower()
