"""A `twolc.toml` in the making, with the files that go with it and a list of what it leaves out."""

import json
import os
import textwrap
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path

from twolc.diagnostics import listed, printable
from twolc.project import paths
from twolc.source import decode, read_bytes

_WIDTH = 100
_OPENING = """\
How this language's transducers are made, and where its tests are. Paths lead from this file.
Try `twolc test`, `twolc analyze WORD` and `twolc build`."""

Stage = Path | dict[str, Path | bool]
Member = str | Stage


class Draft:
    """Text is added in the order of the file. Paths are taken to lead from the current folder."""

    def __init__(self, folder: Path, holds_tests: Callable[[Path], bool]) -> None:
        self.folder = folder
        self.layout = "a plain folder"
        self.companions: dict[Path, str] = {}
        """Other files that must be written, with their text."""
        self.remarks: list[str] = []
        self.left_out: list[str] = []
        self._holds_tests = holds_tests
        self._lines = _commented(_OPENING)

    def name(self, path: Path) -> str:
        """What the project calls a file."""
        return Path(os.path.relpath(path, self.folder)).as_posix()

    def find(self, *patterns: str, under: Path | None = None) -> list[Path]:
        base = under or self.folder
        found = (path for pattern in patterns for path in paths.matching(base, pattern))
        return list(paths.each_once(found))

    def heading(self, transducer: str, comment: str) -> None:
        self._lines += ["", *_commented(comment), f"[transducers.{transducer}]"]

    def set(self, key: str, value: str | Sequence[Member], comment: str = "") -> None:
        """An empty list sets nothing."""
        if not value:
            return
        self._lines += _commented(comment)
        if isinstance(value, str):
            self._lines.append(f"{key} = {_quoted(value)}")
            return
        members = list(map(self._written, value))
        line = f"{key} = [{', '.join(members)}]"
        if len(line) <= _WIDTH:
            self._lines.append(line)
        else:
            self._lines += [f"{key} = [", *(f"    {member}," for member in members), "]"]

    def set_tests(self, patterns: Iterable[str]) -> list[Path]:
        """Name the form tests that the patterns match: by the pattern, if it has nothing else."""
        names: list[Member] = []
        taken: list[Path] = []
        for pattern in patterns:
            matched = self.find(pattern)
            tests = [path for path in matched if path not in taken and self._holds_tests(path)]
            names += [pattern] if tests and tests == matched else tests
            taken += tests
        self._lines.append("")
        if names:
            self.set("tests", names, "Form tests. Those in comments of the sources are run too.")
        else:
            self._lines += ['# Name form tests here, as in: tests = ["tests/*.yaml"]']
        return taken

    def test_files(self, *folders: str) -> list[Path]:
        """The files of form tests anywhere in these folders."""
        return list(filter(self._holds_tests, self._named_like_tests(folders)))

    def leave_out_other_tests(self, *folders: str) -> None:
        """Tell of the files in these folders that are named like form tests, but hold none."""
        others = [path for path in self._named_like_tests(folders) if not self._holds_tests(path)]
        self.leave_out(others, "no form tests were recognised there; twolc test FILE says why")

    def _named_like_tests(self, folders: Sequence[str]) -> list[Path]:
        patterns = [
            f"{folder}/**/*{suffix}" for folder in folders for suffix in paths.TEST_SUFFIXES
        ]
        return self.find(*patterns)

    def test_patterns(self, files: Iterable[Path]) -> list[str]:
        """A pattern for each folder and suffix among these files."""
        return list(dict.fromkeys(self.name(path.with_name(f"*{path.suffix}")) for path in files))

    def leave_out(self, what: str | Sequence[Path], why: str) -> None:
        if what:
            names = what if isinstance(what, str) else listed(list(map(self.name, what)), most=8)
            if f"{names}: {why}" not in self.left_out:
                self.left_out.append(f"{names}: {why}")

    def text(self) -> str:
        lines = list(self._lines)
        if self.left_out:
            lines += ["", "# Left out:"]
            for each in self.left_out:
                lines += _commented(f"- {each}", indent="  ")
        return "\n".join([*lines, ""])

    def _written(self, member: Member | bool) -> str:
        if isinstance(member, dict):
            entries = (f"{key} = {self._written(value)}" for key, value in member.items())
            return f"{{ {', '.join(entries)} }}"
        if isinstance(member, bool):
            return json.dumps(member)
        return _quoted(self.name(member) if isinstance(member, Path) else member)


def text_of(path: Path) -> str:
    """Enough of a file's text to tell what it is, whatever its code page."""
    return decode(read_bytes(path), str(path), "latin-1").text


def _quoted(text: str) -> str:
    if '"' in text and "'" not in text:
        return f"'{text}'"
    return json.dumps(text, ensure_ascii=False)


def _commented(text: str, indent: str = "") -> list[str]:
    wrapper = textwrap.TextWrapper(
        _WIDTH,
        initial_indent="# ",
        subsequent_indent=f"# {indent}",
        break_long_words=False,
        break_on_hyphens=False,
    )
    return [line for paragraph in text.split("\n") for line in wrapper.wrap(printable(paragraph))]
