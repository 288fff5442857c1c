"""Reads a lexicon in either format, told apart by content."""

import re
from collections.abc import Sequence

from twolc.diagnostics import Source
from twolc.lexicon.appendix import read_appendix_lexicon
from twolc.lexicon.lexc import read_lexc
from twolc.lexicon.model import Lexicon

_OPENS_WITH_CLASSES = re.compile(r"(?:\s*+;.*)*+\s*+CONTINUATIONS\b", re.IGNORECASE)


def read_lexicon(sources: Sequence[Source]) -> Lexicon:
    if _OPENS_WITH_CLASSES.match(sources[0].text):
        return read_appendix_lexicon(sources)
    return read_lexc(sources)
