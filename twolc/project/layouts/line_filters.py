"""Reads which lines of a file the shell commands of a Makefile drop, with `grep -v` or `sed`."""

import getopt
import re
import shlex
from collections.abc import Iterator
from typing import NamedTuple

_WORD = r"""(?:'[^']*'|"(?:[^"\\]|\\.)*"|\\.|\$<|[^\s|;&<>()'"\\])+"""
_TOKEN = re.compile(rf"(?P<redirection>[<>]+ *{_WORD})|@?#.*|(?P<word>{_WORD})|[|;&()\n]")
_MAKE_PREFIXES = "@-+"
_BEFORE_A_PROGRAM = re.compile(r"[@+-]*(?:\w+=.*|if|then|else|do|env|\{)?")
_GREP_OPTIONS = "vEFPahse:"
_GREP_LONG_OPTIONS = ["invert-match", "extended-regexp", "fixed-strings", "text", "regexp="]
"""Those that leave a pattern its plain meaning, as -i and -w do not."""
_INVERTING = re.compile(r"-[a-zA-Z]*v[a-zA-Z]*|--invert-match")
_SED_DELETION = re.compile(r"\s*/((?:[^/\\]|\\.)+)/\s*d\s*")
_OTHER_EDITORS = ("awk", "gawk", "perl", "tr")
_PASSING_ON = re.compile(r"cat|cp|mkdir|lexd|hfst-.*")
"""Programs that take a lexicon as it is."""


class _Dialect(NamedTuple):
    """A kind of regular expression."""

    alternative: str
    """A pattern for what stands between alternatives."""
    plain: str
    """A pattern for an alternative that matches only itself."""


_BASIC = _Dialect(r"\\\|", r"(?:[^.*^$\[\\]|\\[.*^$\[\]/!#%-])+")
_EXTENDED = _Dialect(r"(?<!\\)\|", r"(?:[^.*^$\[\\+?(){}]|\\[.*^$\[\]/!#%+?(){}|-])+")


class Dropping(NamedTuple):
    marks: list[str]
    """A line that holds one of these is dropped."""
    unread: list[str]
    """The commands that change the text in some other way."""


def dropping(commands: str) -> Dropping:
    found = Dropping([], [])
    for program, *arguments in _simple_commands(commands):
        marks: list[str] | None = []
        if program in ("grep", "egrep", "fgrep") and any(map(_INVERTING.fullmatch, arguments)):
            marks = _of_grep(program, arguments)
        elif program == "sed":
            marks = _of_sed(arguments)
        elif program in _OTHER_EDITORS:
            marks = None
        if marks is None:
            found.unread.append(shlex.join([program, *arguments]).replace(" '$<'", ""))
        else:
            found.marks.extend(marks)
    return found


def changes_nothing(commands: str) -> bool:
    """Whether there are commands, and all of them take their input as it is."""
    programs = [program for program, *_ in _simple_commands(commands)]
    return bool(programs) and all(map(_PASSING_ON.fullmatch, programs))


def _simple_commands(commands: str) -> Iterator[list[str]]:
    """Each as a program and its arguments, without quotes, redirections or comments."""
    words: list[str] = []
    for token in _TOKEN.finditer(f"{commands}\n"):
        if token["word"]:
            if words or not _BEFORE_A_PROGRAM.fullmatch(token["word"]):
                words += shlex.split(token["word"])
        elif words and not token["redirection"]:
            program = words[0].lstrip(_MAKE_PREFIXES).rpartition("/")[2]
            yield [program, *words[1:]]
            words = []


def _of_grep(program: str, arguments: list[str]) -> list[str] | None:
    try:
        options, operands = getopt.gnu_getopt(arguments, _GREP_OPTIONS, _GREP_LONG_OPTIONS)
    except getopt.GetoptError:
        return None
    names = {name for name, _ in options}
    patterns = [value for name, value in options if name in ("-e", "--regexp")] or operands[:1]
    if program == "fgrep" or names & {"-F", "--fixed-strings"}:
        return patterns if all(map(str.strip, patterns)) else None
    is_extended = program == "egrep" or names & {"-E", "-P", "--extended-regexp"}
    return _marks(patterns, _EXTENDED if is_extended else _BASIC)


def _of_sed(arguments: list[str]) -> list[str] | None:
    try:
        options, operands = getopt.gnu_getopt(arguments, "Ere:")
    except getopt.GetoptError:
        return None
    scripts = [value for name, value in options if name == "-e"] or operands[:1]
    patterns = []
    for step in filter(str.strip, ";".join(scripts).split(";")):
        deletion = _SED_DELETION.fullmatch(step)
        if not deletion:
            return None
        patterns.append(deletion[1])
    is_extended = any(name in ("-E", "-r") for name, _ in options)
    return _marks(patterns, _EXTENDED if is_extended else _BASIC)


def _marks(patterns: list[str], dialect: _Dialect) -> list[str] | None:
    """The strings that the patterns match, or None if they are more than a list of strings."""
    written = [each for pattern in patterns for each in re.split(dialect.alternative, pattern)]
    if not all(each.strip() and re.fullmatch(dialect.plain, each) for each in written):
        return None
    return [re.sub(r"\\(.)", r"\1", each) for each in written]
