"""Finds the words of running text."""

import re
import unicodedata
from functools import lru_cache

_JOINERS = "-‐‑'’:"
"""Signs that belong to a word when they stand between letters: linja-auto, vaa'an, EU:n."""


def words_of(text: str) -> list[str]:
    """Runs of letters, marks and digits. Bare numbers are not words."""
    return [w for chunk in text.split() for w in ((chunk,) if chunk.isalpha() else _split(chunk))]


@lru_cache(maxsize=10_000)
def _split(chunk: str) -> tuple[str, ...]:
    kinds = "".join("j" if c in _JOINERS else unicodedata.category(c)[0] for c in chunk)
    runs = re.finditer("[LMN]+(?:j[LMN]+)*", kinds)
    return tuple(chunk[run.start() : run.end()] for run in runs if "L" in run[0])
