"""Files as the user sees them: unsaved text first, and otherwise the disk. And what each holds."""

import os
import re
from collections.abc import Mapping
from enum import Enum, auto
from pathlib import Path

from twolc.diagnostics import Source
from twolc.inspection.testing.pair_tests import is_grammar
from twolc.project import inputs
from twolc.project.config import FILE_NAME, Config
from twolc.source import StrPath, read_bytes

_LEXICON_SUFFIXES = (".lexc", ".lex")
_STAGE_SUFFIXES = (
    ".twol", ".twolc", ".twoc", ".tables", ".rul",
    ".regex", ".spellrelax", ".xfscript", ".xfst", ".foma",
)  # fmt: skip
_UNREAD_SUFFIXES = (".lexd", ".att")
"""A project may name these, but other programs know their syntax."""
_HEADING_OF_LEXICON = re.compile(r"(?m)^(?:LEXICON[ \t]|Multichar_Symbols\b)")


class Role(Enum):
    PROJECT = auto()
    LEXICON = auto()
    STAGE = auto()
    TESTS = auto()
    OTHER = auto()


def real(path: StrPath) -> Path:
    """The one name by which a file is known, however it was reached."""
    return Path(os.path.realpath(path))


def read_unsaved_first(unsaved: Mapping[Path, str], path: StrPath) -> bytes:
    text = unsaved.get(real(path))
    return read_bytes(path) if text is None else text.encode(errors="replace")


def roles_in(config: Config) -> dict[Path, Role]:
    """The files that a project names."""
    roles = dict.fromkeys(config.tests, Role.TESTS)
    for recipe in config.transducers.values():
        roles |= dict.fromkeys(recipe.lexicon, Role.LEXICON)
        roles |= {stage.path: Role.STAGE for stage in (*recipe.rules, *recipe.tag_rules)}
    return {
        real(path): Role.OTHER if path.suffix in _UNREAD_SUFFIXES else role
        for path, role in roles.items()
    }


def apparent_role(source: Source) -> Role:
    """Of a file that no project names. Nearly any text is some expression, so that needs a name."""
    path = Path(source.name)
    if path.name == FILE_NAME:
        return Role.PROJECT
    if path.suffix.lower() in _LEXICON_SUFFIXES:
        return Role.LEXICON
    if path.suffix.lower() in _STAGE_SUFFIXES:
        return Role.STAGE
    if path.suffix or inputs.is_lexd(source):
        return Role.OTHER
    if _HEADING_OF_LEXICON.search(source.text):
        return Role.LEXICON
    return Role.STAGE if is_grammar(source) else Role.OTHER
