"""What may be wrong in the lexicon: an entry's spelling, a flag, or an entry that is not there."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cached_property

from twolc.diagnostics import Span
from twolc.inspection.explain.chains.account import Finding, at
from twolc.inspection.explain.chains.differences import (
    Change,
    changes,
    distance,
    shared_beginning,
    written,
)
from twolc.inspection.explain.chains.languages import Language, String, text_of, without_flags
from twolc.inspection.explain.chains.repairs import Repair
from twolc.inspection.explain.chains.routes import Leg, Route, Start, flags_of, parts_of
from twolc.inspection.explain.model import Citation, legible
from twolc.lexicon.model import DIGIT_ZERO, Entry
from twolc.transducers.flags import FLAG

_NO_LETTERS = re.compile(r"@[^@]*@|[+<^].*|[{}>#0]")
_MOST_EDITS = 3
_NEIGHBOURS = 3
"""Entries on each side of one, whose order says where it belongs."""

_SIDES_COME_TO_AGREE, _LIKE_OTHER_ENTRIES, _UNLIKE_ANY, _SIDES_COME_APART = 1.8, 3.4, 4.6, 6.5
_LIKE_SEVERAL_ENTRIES = 2.7
_EACH_FURTHER_EDIT = 1.2
_ODD_SYMBOL = 1.5
"""Taken off where the symbol at fault is one that the rules do not know."""
_BOUNDARY_IS_MEANT = 2.0
_STRAY_LETTERS, _TAG_MISSING, _ANOTHER_TAG = 2.0, 4.0, 5.4
_AMONG_TAGS = 0.8
"""Taken off for stray letters that follow a tag, in an entry that spells no stem."""
_HAS_ITS_OWN_ENTRY, _LONGEST_AFFIX = 2.5, 2
"""Added if a stem would become one that the lexicon has already."""
_FLAG_FAILS = 3.6
_ANOTHER_BRANCH_IS_OPEN = 2.0
"""Added for a flag that only chooses among the entries of a sublexicon, as it is meant to."""


class Entries:
    def __init__(self, start: Start) -> None:
        self._start = start

    def misspelt_below(
        self, route: Route, wanted: Language, known: frozenset[str]
    ) -> Iterator[Finding]:
        """The entries in which a small change of the lower side would give the form.

        `known` are the symbols of the two-level rules that come first, if any do.
        """
        legs = self._start.legs(route)
        for edits, right in wanted.corrections(route.lower, _MOST_EDITS):
            needed = changes(route.lower, right)
            places = _places(route.lower, needed)
            for leg in legs:
                begin, end = leg.lower_offset, leg.lower_offset + len(leg.lower)
                if not any(begin <= first and last <= end for first, last in places):
                    continue
                new = right[begin : end + len(right) - len(route.lower)]
                doubt = self._doubt_below(leg, new) + _EACH_FURTHER_EDIT * (edits - 1)
                if known and not known.issuperset(without_flags(needed[0].old)):
                    doubt -= _ODD_SYMBOL
                if _is_boundary(needed[0].old) and not needed[0].new:
                    doubt += _BOUNDARY_IS_MEANT
                message = f"this entry gives {_spelt(leg.lower)}, and the form needs {_spelt(new)}"
                yield Finding(doubt, "entry", message, leg.span, repair=Repair(leg, lower=new))
            if not legs:
                message = (
                    f"the lexicon has {written(route.lower)}, and the form needs {written(right)}"
                )
                yield Finding(_UNLIKE_ANY + edits, "entry", message, file=self._start.name)

    def misspelt_above(self, route: Route, analysis: str, wanted: Language) -> Iterator[Finding]:
        """The entries in which a small change of the upper side would give the analysis."""
        legs = self._start.legs(route)
        corrections = wanted.corrections(route.upper, _MOST_EDITS)
        for edits, right in corrections:
            needed = changes(route.upper, right)
            places = _places(route.upper, needed)
            doubt = _doubt_above(needed) + 0.4 * (edits - 1)
            for leg in legs if self._start.lexicon else ():
                begin, end = leg.upper_offset, leg.upper_offset + len(leg.upper)
                if not any(begin <= first and last <= end for first, last in places):
                    continue
                new = right[begin : end + len(right) - len(route.upper)]
                usual = self._uppers[text_of(new)] + 1
                rare = max(self._uppers[text_of(leg.upper)], 1)
                own = doubt - 0.6 * min(usual / rare, 2) + 0.6
                if _letters(leg.upper) and not _letters(new) and len(text_of(route.upper[:begin])):
                    own -= _AMONG_TAGS
                own -= 0.5 * (self._forms[text_of(new), text_of(leg.lower)] > 0)
                own += 0.3 * (not text_of(leg.upper) and not text_of(leg.lower))
                if distance(_letters(new), _letters(leg.lower)) < distance(
                    _letters(leg.upper), _letters(leg.lower)
                ) and any(len(symbol) == 1 for symbol in leg.upper):
                    own = min(own, _SIDES_COME_TO_AGREE)
                message = (
                    f"this entry has {_spelt(leg.upper)}, and the analysis needs {_spelt(new)}"
                )
                yield Finding(own, "entry", message, leg.span, repair=Repair(leg, upper=new))
            if not self._start.lexicon:
                message = f"the lexicon has {written(route.upper)} for this form, not {analysis}"
                place = self._lexd_place(route, needed[0])
                yield Finding(doubt, "entry", message, place, self._start.name)

    def failing_flag(self, route: Route) -> Iterator[Finding]:
        position = self._start.flags.first_failure(route.flags)
        if position is None:
            return
        flag = route.flags[position]
        _, feature, _ = parts_of(flag)
        setters = [
            index
            for index, each in enumerate(route.flags[:position])
            if parts_of(each)[1] == feature and parts_of(each)[0] in "PNUC"
        ]
        holder = self._holder(route, position)
        related = []
        if not setters:
            cause = f"nothing before it sets {feature}"
        elif setter := self._holder(route, setters[-1]):
            cause = f"{route.flags[setters[-1]]} comes before it, at {at(setter.span)}"
            related = [setter.citation]
        else:
            cause = f"{route.flags[setters[-1]]} comes before it"
        place, file = holder and holder.span, self._start.name
        doubt = _FLAG_FAILS
        if holder and self._has_open_branch(holder, route.flags[:position]):
            doubt += _ANOTHER_BRANCH_IS_OPEN
        yield Finding(doubt, "flag", f"the flag {flag} fails: {cause}", place, file, related)

    def _has_open_branch(self, leg: Leg, earlier_flags: String) -> bool:
        """Whether a fellow entry spells the same tags, with flags that do not fail here."""
        assert self._start.lexicon
        for entry in self._start.lexicon.sublexicons[leg.name].entries:
            if entry is not leg.entry and plain(entry.upper) == text_of(leg.upper):
                flags = [each[0] for each in FLAG.finditer(entry.upper + entry.lower)]
                if flags and self._start.flags.first_failure([*earlier_flags, *flags]) is None:
                    return True
        return False

    def one_letter_off(
        self, route: Route, change: Change, wanted: Language
    ) -> Iterator[tuple[float, Repair, Route]]:
        """The repair of the entry in which a change of the upper side falls, with its doubt."""
        for leg in self._start.legs(route):
            upper, start = leg.upper, change.start - leg.upper_offset
            if leg.entry is None:
                start = len(text_of(route.upper[: change.start])) - text_of(route.upper).find(
                    "".join(upper)
                )
            if start < 0 or start + len(change.old) > len(upper) or not _letters(upper):
                continue
            new = upper[:start] + change.new + upper[start + len(change.old) :]
            doubt, mended = 0.0, leg.lower
            if not wanted.accepts(route.lower):
                before, after = (
                    route.lower[: leg.lower_offset],
                    route.lower[leg.lower_offset + len(leg.lower) :],
                )
                shared = shared_beginning(leg.lower, upper)
                mended = new[: shared + len(new) - len(upper)] + leg.lower[shared:]
                doubt += 0.0 if wanted.accepts(before + mended + after) else 2.0
                doubt += 0.0 if upper == leg.lower or leg.entry is None else 1.0
            if len(_letters(new)) > _LONGEST_AFFIX and self.has_upper(text_of(new)):
                doubt += _HAS_ITS_OWN_ENTRY
            if not _letters(new) and text_of(route.upper[: leg.upper_offset]):
                doubt -= 2 * _AMONG_TAGS
            doubt -= 0.9 * self.is_out_of_order(leg, text_of(new))
            doubt += 0.3 * (self._uppers[text_of(upper)] > 1) + 0.8 / len(_letters(new) or "x")
            yield doubt, Repair(leg, new, mended), route

    def has_upper(self, text: str) -> bool:
        return self._uppers[text] > 0

    def is_out_of_order(self, leg: Leg, meant: str) -> bool:
        """Whether the entries around one begin more like `meant` than like it."""
        if self._start.lexicon is None or leg.entry is None:
            return False
        entries = self._start.lexicon.sublexicons[leg.name].entries
        index = next(index for index, each in enumerate(entries) if each is leg.entry)
        around = entries[max(index - _NEIGHBOURS, 0) : index + _NEIGHBOURS + 1]
        uppers = [plain(each.upper) for each in around if each is not leg.entry]
        own = sum(shared_beginning(each, text_of(leg.upper)) for each in uppers)
        return sum(shared_beginning(each, meant) for each in uppers) > own

    def nearest(self, text: str, on_tags: bool, most: int) -> list[Citation]:
        """The entries that are most like the beginning of a text."""
        text = text.casefold()
        pairs = {text[at : at + 2] for at in range(len(text) - 1)}
        scored = []
        for name, span, side in self._spellings(on_tags):
            shared = sum(side[at : at + 2] in pairs for at in range(len(side) - 1))
            if side and (2 * shared >= len(side) or side[:2] == text[:2]):
                scored.append((shared + shared_beginning(side, text), side, Citation(name, span)))
        scored.sort(key=lambda each: -each[0])

        def remoteness(side: str) -> float:
            ends = {len(side) - 1, len(side), len(side) + 1}
            edits = min(distance(side, text[:end]) for end in ends)
            return 2.5 * edits - min(len(side), len(text))

        best = sorted(scored[:200], key=lambda each: (remoteness(each[1]), _length(each[2])))
        return list(dict.fromkeys(entry for _, side, entry in best if remoteness(side) < -1))[:most]

    def _spellings(self, on_tags: bool) -> Iterator[tuple[str, Span, str]]:
        lexicon, lexd = self._start.lexicon, self._start.lexd
        for segment in lexd.segments if lexd else ():
            yield segment.name, segment.span, _word(segment.upper if on_tags else segment.lower)
        for name, sublexicon in lexicon.sublexicons.items() if lexicon else ():
            for entry in sublexicon.entries:
                for side in {entry.upper} if on_tags else {entry.upper, entry.lower}:
                    yield name, entry.span, _word(side)

    def _doubt_below(self, leg: Leg, new: String) -> float:
        lemma = () if leg.entry is None and "<" in leg.upper else _letters(leg.upper)
        if lemma:
            gain = distance(lemma, _letters(leg.lower)) - distance(lemma, _letters(new))
            if gain > 0:
                return _UNLIKE_ANY if self._differs_as_others_do(leg) else _SIDES_COME_TO_AGREE
            if gain < 0:
                return _SIDES_COME_APART
            return _UNLIKE_ANY
        upper, old = text_of(leg.upper), text_of(leg.lower)
        doubt = _UNLIKE_ANY + 0.4 * (not old) + 0.4 * (not upper and not old)
        if self._forms[upper, text_of(new)] and (upper or text_of(new)):
            is_usual = upper and self._forms[upper, text_of(new)] > 1
            doubt = _LIKE_SEVERAL_ENTRIES if is_usual else _LIKE_OTHER_ENTRIES
        elif self._lowers[text_of(new)] > self._lowers[old]:
            doubt -= 0.5
        return doubt + 1.0 * (self._forms[upper, old] > 1)

    def _differs_as_others_do(self, leg: Leg) -> bool:
        """Whether other entries of its sublexicon have the same difference between their sides."""
        if leg.entry is None or self._start.lexicon is None:
            return False
        entries = self._start.lexicon.sublexicons[leg.name].entries
        own = _difference(leg.entry)
        return sum(_difference(each) == own for each in entries if each.upper != each.lower) > 1

    def _holder(self, route: Route, position: int) -> Leg | None:
        """The entry that holds the flag with this position among a route's flags."""
        finished = 0
        for move in route.moves:
            position -= len(flags_of(move.label))
            if position < 0:
                break
            finished += move.target < len(self._start.roots)
        return self._start.legs(route)[finished] if self._start.lexicon else None

    def _lexd_place(self, route: Route, change: Change) -> Span | None:
        """The entry whose upper side has a change, preferably one that gives the lower side too."""
        segments = self._start.lexd.segments if self._start.lexd else ()
        upper, lower = text_of(route.upper), text_of(route.lower)
        start, end = (len(text_of(route.upper[:count])) for count in (change.start, change.end))
        lines = {leg.span.line for leg in self._start.legs(route)}

        def covers(side: str) -> bool:
            return side in upper[max(end - len(side), 0) : start + len(side)]

        covering = [each for each in segments if covers(each.upper)]
        best = max(
            covering,
            key=lambda each: (each.span.line in lines, each.lower in lower, len(each.upper)),
            default=None,
        )
        return best.span if best else None

    @cached_property
    def _forms(self) -> Counter[tuple[str, str]]:
        """How many entries have each pair of sides."""
        if self._start.lexd:
            return Counter((each.upper, each.lower) for each in self._start.lexd.segments)
        entries = self._start.lexicon.entries() if self._start.lexicon else ()
        return Counter((plain(each.upper), plain(each.lower)) for each in entries)

    @cached_property
    def _uppers(self) -> Counter[str]:
        return Counter(upper for upper, _ in self._forms.elements())

    @cached_property
    def _lowers(self) -> Counter[str]:
        return Counter(lower for _, lower in self._forms.elements())


def plain(side: str) -> str:
    """A side of an entry as look-up shows it, near enough: a 0 inside a tag is lost."""
    side = FLAG.sub("", side) if "@" in side else side
    return side.replace("0", "").replace(DIGIT_ZERO, "0")


def _places(string: String, needed: Sequence[Change]) -> list[tuple[int, int]]:
    """The stretches in which the changes can be made: either of two like symbols may go."""
    first, last = needed[0].start, needed[-1].end
    places = [(first, last)]
    change = needed[0]
    if len(needed) == 1 and len(change.old) + len(change.new) == 1:
        (symbol,) = change.old + change.new
        while string[last : last + 1] == (symbol,):
            first, last = first + 1, last + 1
            places.append((first, last))
    return places


def _doubt_above(needed: Sequence[Change]) -> float:
    old = [symbol for change in needed for symbol in change.old]
    new = [symbol for change in needed for symbol in change.new]
    if old and all(len(symbol) == 1 for symbol in old) and not any(len(s) == 1 for s in new):
        return _STRAY_LETTERS
    return _ANOTHER_TAG if old else _TAG_MISSING


def _difference(entry: Entry) -> tuple[str, str]:
    """What is left of the letters of its two sides after the beginning that they share."""
    upper, lower = _word(entry.upper), _word(entry.lower)
    shared = shared_beginning(upper, lower)
    return upper[shared:], lower[shared:]


def _length(entry: Citation) -> int:
    return len(entry.span.text.split()[0]) if entry.span else 0


def _is_boundary(symbols: String) -> bool:
    text = "".join(symbols)
    return len(text) == 1 and not text.isalnum()


def _letters(symbols: String) -> String:
    return tuple(symbol for symbol in symbols if len(symbol) == 1 and symbol.isalpha())


def _word(side: str) -> str:
    """The letters of a side, as far as its first tag."""
    return _NO_LETTERS.sub("", side).casefold() if not side.isalpha() else side.casefold()


def _spelt(symbols: String) -> str:
    return legible(text_of(symbols)) if text_of(symbols) else "nothing"
