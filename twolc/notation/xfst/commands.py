"""The commands of an xfst script: their spellings, and how far each reaches in the text."""

import re
from typing import NamedTuple

from twolc.diagnostics import Source, Span, did_you_mean, error, visible


def _spelt(name: str, *spellings: str) -> dict[str, str]:
    return dict.fromkeys(spellings, name)


_OF_A_NET = (
    "compose concatenate crossproduct ignore intersect minus union "
    "invert negate reverse upper-side lower-side zero-plus one-plus"
)
_CHANGING_NO_RESULT = "minimize determinize determinise epsilon-remove prune sort cleanup"
_PRINTING_OR_SAVING = (
    "echo print write view show help apropos test inspect name net sigma size words pairs labels "
    "upper-words lower-words random-words random-upper random-lower props wa"
)

_COMMANDS = {
    **_spelt("define", "define", "def"),
    **_spelt("regex", "regex", "read regex", "re"),
    **_spelt("lexc", "read lexc"),
    **_spelt("txt", "read text", "rt"),
    **_spelt("stxt", "read spaced-text", "rs"),
    **_spelt("att", "read att"),
    **_spelt("load", "load stack", "load"),
    **_spelt("save", "save stack", "save", "ss"),
    **_spelt("push", "push defined", "push"),
    **_spelt("twosided", "twosided flag-diacritics", "tfd"),
    **_spelt("apply", "apply up", "apply down", "apply med", "up", "down"),
    **_spelt("quit", "quit", "exit", "bye"),
    **_spelt("pass", "save defined", "compact sigma", *_PRINTING_OR_SAVING.split()),
    **_spelt("pass", *_CHANGING_NO_RESULT.split()),
    **{name: name for name in ("substitute", "source", "set", "undefine")},
    **{name + net: name for name in _OF_A_NET.split() for net in ("", " net")},
    **{name + s: name for name in ("pop", "clear", "turn", "rotate") for s in ("", " stack")},
}
"""Each spelling, with the name that a script goes by. `pass` is any that is passed over."""

_OPENERS = {spelling.split()[0] for spelling in _COMMANDS} - {"re", "rt", "rs", "ss", "wa", "up"}
"""The words that show a line to be a command, and not the beginning of an expression."""

_REFUSED = {
    "system": "a script never runs a program",
    "load defined": "twolc does not read files of definitions; use source",
}

FIXED_SETTINGS = {
    "xerox-composition": True,
    "harmonize-flags": False,
    "recursive-define": False,
    "lexc-align": False,
    "lexc-with-flags": False,
    "lexc-minimize-flags": False,
    "lexc-rename-flags": False,
}
"""Variables that would change a result if they were set the other way."""

_HARMLESS_SETTINGS = (
    "assert char-encoding compose-tristate copyright-owner directory encode-weights hopcroft-min "
    "lookup-cycle-cutoff maximum-weight med-cutoff med-limit minimal name-nets obey-flags "
    "precision print-foma-sigma print-pairs print-sigma print-space print-weight "
    "print-words-cycle-cutoff quit-on-fail quote-special random-seed recode-cp1252 retokenize "
    "show-flags sort-arcs use-timer verbose"
)
SETTINGS = ["flag-is-epsilon", *FIXED_SETTINGS, *_HARMLESS_SETTINGS.split()]

_BLANKS = re.compile(r"(?:[\s;]|[!#].*)*")
_TWO_WORDS = re.compile(r"([a-z][a-z-]*)(?:[ \t]+([a-z][a-z-]*)(?![^\s;\[]))?")
_NAME = re.compile(r"(?:%.|[^\s%;\[({\"=])+")
_SPACES = re.compile(r"[ \t]*")
_END_OF_DEFINITION = re.compile(r"(?:\s|[!#].*\n)*(?:;|\Z)")
_WORD = re.compile(r'"[^"\n]*"(?::\S+)?|(?:%.|[^\s;])+')
_END_OF_WORDS_TO_APPLY = re.compile(r"(?m)^END;?[ \t]*$|\Z")

SIGN = r'[\s!"$%&()*+,\-./:;<>?@\[\\\]^_{|}~]'
"""Matches a character that is no part of a bare symbol."""

_PIECE = re.compile(
    "|".join(
        [
            r'"(?:[^"\\\n]|\\.)*"|\{[^}\n]*\}|\.#\.',  # what may hold a ; or a #
            "[!#].*",  # a comment
            rf"(?:%[\s\S]|(?!{SIGN}).)+",  # a symbol, in which # is a letter
            "[^;]",
        ]
    )
)


class Command(NamedTuple):
    name: str
    span: Span


def _skip(pattern: re.Pattern[str], text: str, at: int) -> int:
    match = pattern.match(text, at)
    return match.end() if match else at


class Cursor:
    """A place in a script, which moves on over each part that is asked for."""

    def __init__(self, source: Source) -> None:
        self._source = source
        self._text = source.text
        self._at = 0

    def command(self) -> Command | None:
        """The next command, or None at the end."""
        start = self._at = _skip(_BLANKS, self._text, self._at)
        if start == len(self._text):
            return None
        words = _TWO_WORDS.match(self._text, start)
        spellings = (
            [(f"{words[1]} {words[2]}", words.end()), (words[1], words.end(1))] if words else []
        )
        for spelling, end in spellings:
            place = self._source.span(start, end)
            if spelling in _REFUSED:
                raise error("syntax", _REFUSED[spelling], place)
            if spelling in _COMMANDS:
                self._at = end
                return Command(_COMMANDS[spelling], place)
        place = self._source.span(start, words.end() if words else _skip(_WORD, self._text, start))
        advice = (
            did_you_mean(place.text, _COMMANDS) or "if this is an expression, put regex before it"
        )
        raise error(
            "syntax", f"twolc does not have the command {visible(place.text)}", place, advice
        )

    def take(self, pattern: re.Pattern[str]) -> re.Match[str] | None:
        """Move over `pattern` if it is next on this line."""
        match = pattern.match(self._text, _skip(_SPACES, self._text, self._at))
        if match:
            self._at = match.end()
        return match

    def name(self, command: Command) -> Span:
        if not (match := self.take(_NAME)):
            raise error("syntax", "this definition has no name", command.span)
        return self._source.span(*match.span())

    def is_at_end_of_definition(self) -> bool:
        """Whether a name is defined with no expression, and so takes the top of the stack."""
        if _END_OF_DEFINITION.match(self._text, self._at):
            return True
        after = _skip(_BLANKS, self._text, self._at)
        following = _TWO_WORDS.match(self._text, after)
        is_on_later_line = "\n" in self._text[self._at : after]
        return is_on_later_line and following is not None and following[1] in _OPENERS

    def expression(self, needs_semicolon: bool = True) -> Span:
        """Up to the next semicolon that is not escaped, quoted or in a comment."""
        start = self._at
        while piece := _PIECE.match(self._text, self._at):
            self._at = piece.end()
        place = self._source.span(start, self._at)
        if self._at < len(self._text):
            self._at += len(";")
        elif needs_semicolon:
            first = _skip(_SPACES, self._text, start)
            place = self._source.span(first, self._at)
            raise error("syntax", "this expression lacks its semicolon", place, "put ; after it")
        return place

    def line(self) -> Span:
        end = self._text.find("\n", self._at)
        start, self._at = self._at, end if end >= 0 else len(self._text)
        return self._source.span(start, self._at)

    def words(self) -> list[Span]:
        """The rest of the line, up to a semicolon or a comment."""
        found: list[Span] = []
        while match := self.take(_WORD):
            if match[0].startswith(("!", "#")) and not (found and found[-1].text == "for"):
                self.line()
                break
            found.append(self._source.span(*match.span()))
        return found

    def argument(self, command: Command) -> Span:
        """The one word that follows, after a < or > if there is one."""
        words = [word for word in self.words() if word.text not in ("<", ">")]
        if len(words) != 1:
            raise error("syntax", f"{command.span.text} takes one name", command.span)
        (word,) = words
        if word.text.startswith('"'):
            return word._replace(start=word.start + 1, end=word.end - 1)
        return word._replace(start=word.start + 1) if word.text.startswith(("<", ">")) else word

    def end_of_command(self, command: Command) -> None:
        if words := self.words():
            message = f"unexpected {visible(words[0].text)} after {command.span.text}"
            raise error("syntax", message, words[0])

    def skip_words_to_apply(self) -> None:
        """They stand on the same line, or else on the lines up to END."""
        if not self.line().text.strip():
            end = _END_OF_WORDS_TO_APPLY.search(self._text, self._at)
            self._at = end.end() if end else self._at

    def rest(self) -> Span:
        return self._source.span(self._at, len(self._text))
