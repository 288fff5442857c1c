"""Files are written whole or not at all."""

import os
from collections.abc import Iterable
from pathlib import Path

from twolc.diagnostics import error
from twolc.source import StrPath


def write_whole(path: StrPath, content: str | Iterable[bytes]) -> None:
    """Write text as UTF-8, or chunks of bytes, beside `path`, then move the result into place."""
    chunks = [content.encode()] if isinstance(content, str) else content
    try:
        if Path(path).exists() and not Path(path).is_file():
            with Path(path).open("wb") as device:
                device.writelines(chunks)
        else:
            _replace(Path(os.path.realpath(path)), chunks)
    except BrokenPipeError:
        raise
    except OSError as problem:
        raise error("file", f"cannot write it: {problem.strerror}", str(path)) from None


def _replace(target: Path, chunks: Iterable[bytes]) -> None:
    draft = target.with_name(f".{target.name[:100]}.{os.urandom(4).hex()}.part")
    try:
        with draft.open("xb") as file:
            file.writelines(chunks)
        if target.exists():
            draft.chmod(target.stat().st_mode)
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)
