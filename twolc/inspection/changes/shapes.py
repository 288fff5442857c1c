"""Where the lemma of an analysis lies, and whether another follows it.

The lemma is the first run of letters, so `nipâw` in `PV/e+nipâw+V+AI`. Letters after its tags
begin a further lemma, as in a compound or before a clitic.
"""

import unicodedata
from array import array
from enum import IntEnum

from twolc.automata.graph import from_arrays
from twolc.lexicon.model import NOTE, ROOT_NOTE
from twolc.transducers.flags import FLAG
from twolc.transducers.product import UNSEEN, Product, Single
from twolc.transducers.symbols import NULL, WILDCARDS
from twolc.transducers.transducer import Transducer

_TAG_OPENERS = ("+", "<")
_LONGEST_LETTER = 2
"""Characters besides marks, as in ch."""


class Role(IntEnum):
    """What a symbol is in an analysis. These serve as labels, so none is 0."""

    LETTER = 1
    TAG = 2
    OPENER = 3
    """A sign that begins a tag which is not declared, and so is spelt in letters."""
    ROOT = 4
    """The first word of a root's information, in a lexicon of 1983."""


def role_of(symbol: str) -> Role:
    if symbol.startswith(ROOT_NOTE):
        return Role.ROOT
    if symbol in _TAG_OPENERS:
        return Role.OPENER
    if symbol in WILDCARDS or len(symbol) == 1:
        return Role.LETTER
    bases = "".join(each for each in symbol if unicodedata.category(each)[0] != "M")
    is_letter = len(bases) <= 1 or (len(bases) <= _LONGEST_LETTER and bases.isalpha())
    return Role.LETTER if is_letter and not symbol.startswith(NOTE) else Role.TAG


_BEFORE, _IN_LEMMA, _IN_TAGS, _IN_SPELT_TAGS, _AFTER_ROOT, _FURTHER = range(6)
_NEXT_STATES = [
    # letter, tag, opener, root
    (_IN_LEMMA, _BEFORE, _IN_LEMMA, _AFTER_ROOT),
    (_IN_LEMMA, _IN_TAGS, _IN_SPELT_TAGS, _AFTER_ROOT),
    (_FURTHER, _IN_TAGS, _FURTHER, _AFTER_ROOT),
    (_IN_SPELT_TAGS, _IN_TAGS, _IN_SPELT_TAGS, _AFTER_ROOT),
    (_AFTER_ROOT, _AFTER_ROOT, _AFTER_ROOT, _FURTHER),  # in 1983 the endings are letters too
    (_FURTHER, _FURTHER, _FURTHER, _FURTHER),
]


def with_lemmas(transducer: Transducer, several: bool) -> Transducer:
    """Lazily, the paths whose analysis has several lemmas, or else the others."""
    starts, arcs = array("i", [0]), array("i")
    for row in _NEXT_STATES:
        for role, target in zip(Role, row, strict=True):
            if several or target != _FURTHER:
                arcs.extend([role, target])
        starts.append(len(arcs))
    finals = array("i", [(state == _FURTHER) == several for state in range(len(_NEXT_STATES))])
    shape = from_arrays(starts, arcs, finals, max(Role) + 1)
    moves = [
        [(UNSEEN if is_hidden(label.upper) else role_of(label.upper), number)]
        for number, label in enumerate(transducer.labels)
    ]
    return transducer._replace(graph=Product(transducer.graph, Single(shape), moves))


def is_hidden(symbol: str) -> bool:
    return symbol == NULL or FLAG.fullmatch(symbol) is not None
