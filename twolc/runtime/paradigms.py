"""What counts as a tag in a paradigm, which lists the analyses that add only tags to an entry."""

import re
from collections.abc import Iterable

from twolc.diagnostics import did_you_mean, error
from twolc.lexicon.model import ROOT_NOTE
from twolc.runtime.view import is_note
from twolc.transducers.flags import FLAG
from twolc.transducers.symbols import WILDCARDS
from twolc.transducers.transducer import Label, Transducer

TAG_OPENERS = frozenset("+<[")
"""The signs with which tags usually begin."""


def tags_of(transducer: Transducer) -> set[str]:
    """The symbols of several characters on the upper side, or the notes of a 1983 lexicon."""
    uppers = {label.upper for label in transducer.labels} | transducer.symbols
    if transducer.has_notes:
        return set(filter(is_note, uppers))
    return {each for each in uppers - WILDCARDS if len(each) > 1 and not FLAG.fullmatch(each)}


def tags_named(names: Iterable[str], tags: set[str]) -> set[str]:
    """The tags that some name fits. In a name, * stands for any characters.

    What is not itself a tag may be several names, with spaces or commas between them.
    """
    spellings = {tag.strip() for tag in tags}
    named: set[str] = set()
    for given in names:
        several = [] if given in spellings else re.findall(r"[^\s,]+", given)
        for name in several or [given]:
            pattern = re.compile(".*".join(map(re.escape, name.split("*"))))
            fitting = {name} if name in spellings else set(filter(pattern.fullmatch, spellings))
            if not fitting:
                advice = did_you_mean(name, sorted(spellings)) or "write it as the analyses do"
                raise error("unknown-tag", f"there is no tag {name}", None, advice)
            named |= fitting
    return {tag for tag in tags if tag.strip() in named}


def is_ending(label: Label, begun: bool) -> bool:
    """In a 1983 lexicon: the entry's own information comes first, and no other root follows."""
    return is_no_root(label, begun) if begun else is_note(label.upper)


def is_no_root(label: Label, _begun: bool) -> bool:
    return not label.upper.startswith(ROOT_NOTE)
