"""The files that a project names, as paths that print short."""

import glob
import os
from collections.abc import Iterable
from pathlib import Path

from twolc.diagnostics import did_you_mean

TEST_SUFFIXES = (".yaml", ".yml", ".tsv", ".csv")
"""Those of the files that may hold form tests."""


def short(path: Path) -> Path:
    """The same file from the current folder, or from the root if that is the shorter way."""
    whole = path.absolute()
    if ".." in whole.parts:
        # After a symbolic link, .. is not the folder that the path seems to name.
        whole = Path(os.path.realpath(whole.parent), whole.name)
    try:
        return Path(min(os.path.relpath(whole), str(whole), key=len))
    except ValueError:  # It is on another drive.
        return whole


def is_pattern(name: str) -> bool:
    return any(sign in name for sign in "*?[")


def matching(folder: Path, pattern: str) -> list[Path]:
    """The files that a name or a pattern gives, sorted. `*` does not match hidden files."""
    names = [pattern]
    if not is_file(folder / pattern):
        names = glob.glob(pattern, root_dir=folder, recursive=True)  # noqa: PTH207
    return [short(folder / name) for name in sorted(map(Path, names)) if is_file(folder / name)]


def is_file(path: Path) -> bool:
    """Unlike `Path.is_file`, this says no to a name that is too long or out of reach."""
    return os.path.isfile(path)  # noqa: PTH113


def each_once(paths: Iterable[Path]) -> tuple[Path, ...]:
    """Without the files that have already come, under whatever name."""
    first: dict[tuple[int, int], Path] = {}
    for path in paths:
        status = path.stat()
        first.setdefault((status.st_dev, status.st_ino), path)
    return tuple(first.values())


def nearest_name(folder: Path, name: str) -> str:
    """Advice for a name or a pattern that gives no file: one that does, or ""."""
    with_slashes = name.replace("\\", "/")
    if with_slashes != name and matching(folder, with_slashes):
        return f"write {with_slashes}, which works on every system"
    mended = Path()
    for part in Path(name).parts:
        if not is_pattern(str(mended / part)) and not os.path.lexists(folder / mended / part):
            part = _nearest_part(part, _names_in(folder / mended))
        mended /= part
    candidates = [str(mended)]
    if is_pattern(mended.name):
        suffixes = {path.suffix for path in matching(folder, str(mended.parent / "*"))}
        candidates += [str(mended.parent / (mended.stem + suffix)) for suffix in sorted(suffixes)]
    else:
        one_deeper = f"*/{glob.escape(name)}"
        candidates += sorted(glob.glob(one_deeper, root_dir=folder))  # noqa: PTH207
    return did_you_mean(name, [each for each in candidates if matching(folder, each)])


def _nearest_part(part: str, names: list[str]) -> str:
    from difflib import get_close_matches

    folded = {name.casefold(): name for name in names}
    nearest = get_close_matches(part.casefold(), folded, n=1)
    return folded[nearest[0]] if nearest else part


def _names_in(folder: Path) -> list[str]:
    try:
        return [path.name for path in folder.iterdir()]
    except OSError:
        return []
