"""Boundaries and morphophonemes that reach the surface.

No file says which symbols are meant to vanish, so they are told by their shape. A boundary such
as > may also be a word, or part of one; then the analysis has it too.
"""

import re
import shlex
import unicodedata
from array import array
from collections.abc import Iterator, Set
from enum import IntFlag
from typing import NamedTuple

from twolc import limits
from twolc.automata.graph import Graph, from_arrays
from twolc.automata.splitter import Spellings
from twolc.automata.witnesses import Within
from twolc.diagnostics import Diagnostic, Span, listed
from twolc.inspection.checks.findings import finding
from twolc.inspection.checks.flow import is_optional
from twolc.inspection.checks.shortest import shortest_word
from twolc.lexicon.model import Lexicon
from twolc.runtime.view import sort_out_notes
from twolc.transducers.cascade import Cascade
from twolc.transducers.flags import FLAG
from twolc.transducers.symbols import NULL, WILDCARDS
from twolc.transducers.transducer import Label, Transducer

BOUNDARIES = frozenset("#<>^«»+{")
_MARKED = re.compile(r"[+^{}<>\[\]@]|[^\W\d_]\d|^\W\d$")
"""What a long symbol has if it is no letter: {A}, ^WG, +Pl, i2 or »7, but not ng or t'."""


class Leak(NamedTuple):
    """Where an entry lacks its colon, more `tags` come with the `symbol` that was sought."""

    symbol: str
    tags: list[str]
    analysis: str
    form: str

    @property
    def symbols(self) -> list[str]:
        return list(dict.fromkeys([self.symbol, *self.tags]))

    def finding(self, place: Span | str, transducer: str = "") -> Diagnostic:
        """`transducer` is the name of the one in a project that has this word."""
        verb = "reach" if len(self.symbols) > 1 else "reaches"
        message = f"{listed(self.symbols)} {verb} the surface: {self.analysis} gives {self.form}"
        advice = "no rule removes it from this word"
        if transducer:
            call = shlex.join(["twolc", "explain", "-t", transducer, self.analysis])
            advice += f"; {call} shows each stage"
        return finding("reaches-surface", message, place, advice)


class _Has(IntFlag):
    """What a label has, with respect to the symbol that is sought; or what a path has had."""

    TAG = 1
    LETTER = 2
    ON_SURFACE = 4
    IN_ANALYSIS = 8


_ALL_LABELS = range(1, 2 ** len(_Has))


def leaks(words: Transducer, rewritten: Set[str], skip: Set[str]) -> Iterator[Leak]:
    """A short word for each symbol. `rewritten` are those that a stage is there to take away."""
    in_analyses = {label.upper for label in words.labels}
    told = {*skip, *WILDCARDS}
    for symbol in sorted({label.lower for label in words.labels}):
        is_only_rewritten = symbol in rewritten and symbol not in in_analyses
        if symbol not in told and _is_abstract(symbol, is_only_rewritten):
            with limits.working_on(f"looking for a form with {symbol}"):
                leak = _example(words, symbol)
            if leak:
                told.update(leak.symbols)
                yield leak


def rewritten_by(cascade: Cascade) -> set[str]:
    """The symbols that its steps change or delete, other than the steps that are optional."""
    return {
        label.upper
        for step in cascade.steps
        if not is_optional(step.transducer)
        for label in step.transducer.labels
        if label.upper not in (label.lower, NULL)
    }


def written_by(cascade: Cascade) -> set[str]:
    """The characters that it puts into forms on purpose, such as capitals."""
    labels = cascade.transducer.labels
    return {label.lower for label in labels if len(label.lower) == 1 and label.lower != label.upper}


def entry_with(lexicon: Lexicon, symbol: str) -> Span | None:
    """The first entry that has a symbol in its form. One character must not be in its lemma."""
    split = Spellings(lexicon.symbols).split
    for entry in lexicon.entries():
        is_in_form = symbol in entry.lower and symbol in split(entry.lower)
        if is_in_form and (len(symbol) > 1 or symbol not in split(entry.upper)):
            return entry.span
    return None


def _is_abstract(symbol: str, is_only_rewritten: bool) -> bool:
    if len(symbol) == 1:
        is_odd = symbol.isupper() or not (symbol.isalnum() or symbol in "-'’ʼ. ")
        return symbol in BOUNDARIES or (is_only_rewritten and is_odd and not _is_accent(symbol))
    if FLAG.fullmatch(symbol):
        return False
    is_name = any(each.isalnum() for each in symbol)
    return bool(is_name and _MARKED.search(symbol)) or (is_only_rewritten and not symbol.islower())


def _is_accent(character: str) -> bool:
    return unicodedata.category(character).startswith("M")


def _example(words: Transducer, symbol: str) -> Leak | None:
    meanings = array("i", [_traits(label, symbol) for label in words.labels])
    word = shortest_word(words._replace(graph=Within(words.graph, meanings, _leaking(symbol))))
    if word is None:
        return None
    analysis = "".join(pair.lexical for pair in word)
    if words.has_notes:
        analysis = sort_out_notes(analysis).replace("\t", " ")
    copied = [pair.surface for pair in word if pair.surface == pair.lexical]
    tags = [each for each in copied if len(each) > 1 and _is_abstract(each, False)]
    return Leak(
        symbol, tags if symbol in tags else [], analysis, "".join(pair.surface for pair in word)
    )


def _traits(label: Label, symbol: str) -> _Has:
    traits = _Has(0)
    if len(label.upper) > 1 and not FLAG.fullmatch(label.upper):
        traits |= _Has.TAG
    if label.lower.isalpha():
        traits |= _Has.LETTER
    if label.lower == symbol:
        traits |= _Has.ON_SURFACE
    if label.upper == symbol:
        traits |= _Has.IN_ANALYSIS
    return traits


def _leaking(symbol: str) -> Graph:
    """Accepts the traits of the words whose form should not have the symbol, and does.

    One character is in its right place in a form with no letters, or if the analysis has it too.
    But # joins the parts of a compound in analyses as well, so it is excused only before the first
    tag, or where no letter comes before it, as in a hashtag.
    """
    is_character, is_hash = len(symbol) == 1, symbol == "#"
    wanted = _Has.ON_SURFACE | _Has.LETTER if is_character else _Has.ON_SURFACE
    remembered = wanted | _Has.TAG if is_hash else wanted
    starts, arcs, finals = array("i", [0]), array("i"), array("i")
    for state in map(_Has, range(_Has.IN_ANALYSIS)):
        kept = remembered & ~_Has.ON_SURFACE if is_hash and _Has.LETTER not in state else remembered
        for label in map(_Has, _ALL_LABELS):
            if not (is_character and _Has.IN_ANALYSIS in label and _Has.TAG not in state):
                arcs.extend([label, (state | label) & kept])
        starts.append(len(arcs))
        finals.append(wanted in state)
    return from_arrays(starts, arcs, finals, _ALL_LABELS.stop)
