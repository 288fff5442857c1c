"""The folder that `twolc finnish setup` fills: two analysers, and a model as plain JSON."""

import json
import zlib
from pathlib import Path
from typing import Any, NamedTuple

from twolc.diagnostics import TwolcError, error
from twolc.finnish.spelling import Letters
from twolc.finnish.tagging.features import Memory
from twolc.output import write_whole
from twolc.source import StrPath, read_bytes

VERSION = 1
_FORMAT = "twolc Finnish tagger"
_ANALYSER, _GUESSER, _MODEL = "finnish.fst", "guesser.fst", "tagger.json"
_SET_UP_AGAIN = "run twolc finnish setup again"


class Knowledge(NamedTuple):
    """All that the tagger knows beside the two analysers."""

    preferences: str
    """The text of preferences.txt, whose lines the weights name."""
    weights: dict[str, float]
    memory: Memory
    names: Letters
    words: Letters
    marks_hyphens: bool = False
    """Whether CoNLL-U is to have EU#maa for EU-maa, as the treebank has."""


class Data(NamedTuple):
    """The contents of the folder's three files. `place` names it in messages."""

    analyser: bytes
    guesser: bytes
    model: bytes
    place: str


def default_folder() -> Path:
    from platformdirs import user_data_path

    return user_data_path("twolc", appauthor=False) / "finnish"


def packed(analyser: bytes, guesser: bytes, knowledge: Knowledge) -> Data:
    fields = {
        name: value._asdict() if isinstance(value, Memory | Letters) else value
        for name, value in knowledge._asdict().items()
    }
    header = {"format": _FORMAT, "version": VERSION, "checksums": _checksums(analyser, guesser)}
    text = json.dumps(header | fields, ensure_ascii=False, indent=0, separators=(",", ":"))
    return Data(analyser, guesser, text.encode(), "<new>")


def knowledge_of(data: Data) -> Knowledge:
    try:
        fields = json.loads(data.model)
        if fields["format"] != _FORMAT:
            raise _damaged(data)
        if fields["version"] != VERSION:
            message = f"this is version {fields['version']} of the data, and twolc reads {VERSION}"
            raise error("finnish-data", message, data.place, _SET_UP_AGAIN)
        if fields["checksums"] != _checksums(data.analyser, data.guesser):
            message = f"{_ANALYSER} or {_GUESSER} is not the one that {_MODEL} was made with"
            raise error("finnish-data", message, data.place, _SET_UP_AGAIN)
        return _knowledge(fields)
    except (ValueError, KeyError, TypeError, RecursionError):
        raise _damaged(data) from None


def _knowledge(fields: dict[str, Any]) -> Knowledge:
    knowledge = Knowledge(
        fields["preferences"],
        fields["weights"],
        Memory(**fields["memory"]),
        Letters(**fields["names"]),
        Letters(**fields["words"]),
        fields["marks_hyphens"],
    )
    tables = knowledge.weights, *knowledge.memory, *knowledge.names, *knowledge.words
    if not isinstance(knowledge.preferences, str) or not all(type(t) is dict for t in tables):
        raise TypeError
    return knowledge


def _damaged(data: Data) -> TwolcError:
    return error("finnish-data", f"{_MODEL} is damaged", data.place, _SET_UP_AGAIN)


def _checksums(*files: bytes) -> list[int]:
    return [zlib.crc32(each) for each in files]


def read_folder(folder: StrPath | None) -> Data:
    path = default_folder() if folder is None else Path(folder)
    if not (path / _MODEL).exists():
        advice = "run twolc finnish setup" + ("" if folder is None else f" --data {folder}")
        raise error("finnish-data", "Finnish has not been set up here", str(path), advice)
    analyser, guesser, model = (read_bytes(path / name) for name in (_ANALYSER, _GUESSER, _MODEL))
    return Data(analyser, guesser, model, str(path))


def make_folder(folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as problem:
        raise error("file", f"cannot make this folder: {problem.strerror}", str(folder)) from None


def write_folder(folder: Path, data: Data) -> None:
    """The model goes last, and its checksums tell if a run was stopped between the files."""
    make_folder(folder)
    for name, content in (_ANALYSER, data.analyser), (_GUESSER, data.guesser), (_MODEL, data.model):
        write_whole(folder / name, [content])
