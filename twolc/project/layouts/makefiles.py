"""Reads the variables and rules of a `Makefile.am`, as far as can be without running it."""

import re
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import NamedTuple

from twolc.project import paths
from twolc.project.layouts.drafts import text_of

_ASSIGNMENT = re.compile(r"\s*(?:export\s+)?(?P<name>[\w.-]+)\s*(?P<sign>[+?]?|::?)=(?P<value>.*)")
_CONDITIONAL = re.compile(r" *(?P<word>if|ifn?eq|ifn?def|else|endif)\b\s*(?P<condition>.*)")
_OWN_INCLUDE = re.compile(r"-?include\s+(?!.*am-shared/)(?P<names>.+)")
"""GiellaLT's shared build is passed over: it lists no sources, and only make can follow it."""
_USUALLY_TRUE = re.compile(r"HAVE_\w+|CAN_HFST|WANT_(?:MORPHOLOGY|GENERATION)")
"""The conditions of a build with HFST that has all it needs and asks for nothing special."""
_INNERMOST = re.compile(r"\$[({]([^(){}]*)[)}]")
_SUBSTITUTION = re.compile(r"(?P<name>[\w.-]+):(?P<old>[^=]*)=(?P<new>.*)")
_DEEPEST = 20
"""Levels of variables within variables. More means that one holds itself."""
_MOST_TARGETS = 500
"""A rule such as `%: %.in` leads on for ever."""


class Rule(NamedTuple):
    targets: list[str]
    prerequisites: list[str]
    commands: str


class Makefile:
    """`given` has the values of variables that configure would set."""

    def __init__(self, path: Path, given: Mapping[str, str]) -> None:
        self._variables = dict(given)
        self._rules: list[list[str]] = []
        """For each rule its first line, and then its commands."""
        self.unknown: list[str] = []
        """The variables and functions that were met and could not be expanded."""
        self._folder = path.parent
        self._files_read: set[Path] = set()
        self._read(path)

    def _read(self, path: Path) -> None:
        if not paths.is_file(path) or path.resolve() in self._files_read:
            return
        self._files_read.add(path.resolve())
        in_rule = False
        for line in _active_lines(text_of(path)):
            if in_rule and line.startswith("\t"):
                self._rules[-1].append(line)
                continue
            line = line.partition("#")[0]
            if assignment := _ASSIGNMENT.match(line):
                self._assign(*assignment.groups())
                in_rule = False
            elif included := _OWN_INCLUDE.fullmatch(line):
                for name in self._expanded(included["names"]).split():
                    self._read(self._folder / name)
                in_rule = False
            elif ":" in line:
                self._rules.append([line])
                in_rule = True

    def has(self, variable: str) -> bool:
        return variable in self._variables

    def words(self, variable: str) -> list[str]:
        return self._expanded(self._variables.get(variable, "")).split()

    def rules(self) -> list[Rule]:
        found = []
        for first_line, *commands in self._rules:
            targets, _, prerequisites = self._expanded(first_line).partition(":")
            text = self._expanded("\n".join(commands))
            found.append(Rule(targets.split(), prerequisites.split(), text))
        return found

    def _assign(self, name: str, sign: str, value: str) -> None:
        value = value.strip()
        if sign == "+":
            value = f"{self._variables.get(name, '')} {value}"
        elif sign == "?":
            value = self._variables.get(name, value)
        elif sign:
            value = self._expanded(value)
        self._variables[name] = value

    def _expanded(self, text: str, depth: int = 0) -> str:
        replaced = 1
        while replaced:
            text, replaced = _INNERMOST.subn(lambda match: self._value(match[1], depth + 1), text)
        return text

    def _value(self, reference: str, depth: int) -> str:
        function, _, arguments = reference.partition(" ")
        first, _, rest = arguments.partition(",")
        if depth <= _DEEPEST and reference in self._variables:
            return self._expanded(self._variables[reference], depth)
        if substitution := _SUBSTITUTION.fullmatch(reference):
            name, old, new = substitution.groups()
            words = self._value(name, depth).split()
            if "%" not in old:
                old, new = f"%{old}", f"%{new}"
            return " ".join(_substituted(word, old, new) for word in words)
        if function in ("wildcard", "sort", "strip"):
            return arguments  # A pattern stays one, for the caller to match.
        if function == "addprefix":
            return " ".join(first.strip() + word for word in rest.split())
        if function == "addsuffix":
            return " ".join(word + first.strip() for word in rest.split())
        if function == "patsubst":
            new, _, text = rest.partition(",")
            return " ".join(_substituted(word, first.strip(), new.strip()) for word in text.split())
        self.unknown.append(f"$({reference})")
        return ""


def rules_behind(target: str, rules: list[Rule]) -> list[Rule]:
    """The rules for `target`, those for their prerequisites, and so on, with each % filled in."""
    found: list[Rule] = []
    wanted = [target]
    for name in wanted:
        own = [rule for rule in rules if name in rule.targets]
        if not any(rule.commands for rule in own) and len(wanted) < _MOST_TARGETS:
            own += _pattern_rules(name, rules)
        for rule in own:
            found.append(rule)
            wanted += [each for each in rule.prerequisites if each not in wanted]
    return found


def stem_of(word: str, pattern: str) -> str | None:
    """What % stands for, if the word fits the pattern. That is "" if the pattern has no %."""
    before, sign, after = pattern.partition("%")
    match = re.fullmatch(f"{re.escape(before)}({'.*' if sign else ''}){re.escape(after)}", word)
    return match[1] if match else None


def _pattern_rules(target: str, rules: list[Rule]) -> Iterator[Rule]:
    for rule in rules:
        for pattern in rule.targets:
            if stem := stem_of(target, pattern):
                prerequisites = [name.replace("%", stem, 1) for name in rule.prerequisites]
                yield Rule([target], prerequisites, rule.commands)


def _substituted(word: str, old: str, new: str) -> str:
    stem = stem_of(word, old)
    return word if stem is None else new.replace("%", stem, 1)


def _active_lines(text: str) -> Iterator[str]:
    """Continued lines joined, and without the branches of conditionals that are not taken."""
    text = re.sub(r"(?m)^\s*##.*\n", "", text)  # Automake drops these, even from a continued line.
    taken: list[bool] = []
    for line in re.sub(r"\\[ \t]*\n", " ", text).split("\n"):
        conditional = _CONDITIONAL.match(line.partition("#")[0])
        if not conditional:
            if all(taken):
                yield line
        elif conditional["word"].startswith("if"):
            taken.append(_holds(conditional["word"], conditional["condition"].strip()))
        elif taken and conditional["word"] == "else":
            taken[-1] = not taken[-1]
        elif taken:
            taken.pop()


def _holds(word: str, condition: str) -> bool:
    """Make's own tests are taken to be of something that is not set."""
    if word != "if":
        return word.startswith("ifn")
    if condition.startswith("!"):
        return not _holds(word, condition.removeprefix("!").strip())
    return bool(_USUALLY_TRUE.fullmatch(condition))
