"""The first words that go through one entry of a lexicon.

A filter may rename or reorder tags, so the entry's own analyses cannot be looked up in a finished
transducer. Instead each way through the entry becomes a lexicon of one word, and that is put
through the stages.
"""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from heapq import heappop, heappush
from itertools import islice
from typing import NamedTuple

from twolc import limits
from twolc.lexicon.model import END, Entry, Lexicon, Sublexicon
from twolc.runtime import view
from twolc.runtime.direction import Direction
from twolc.runtime.flag_operations import FAILS, UNSET, Flag
from twolc.transducers.flags import FLAG
from twolc.transducers.transducer import Transducer

_MOST_WORDS = 10
_MOST_WAYS = 40
"""So many are tried, since the rules and filters may leave nothing of some."""
_MOST_QUEUED = 200_000
_WORDS_A_WAY = 3
"""A `< >` entry or a loose spelling rule may give one way endless words."""

_Flags = frozenset[tuple[str, int]]
"""The features that are set, with their values."""


class Word(NamedTuple):
    analysis: str
    form: str


class _Way(NamedTuple):
    """From the root to the start of a sublexicon. Ways compare by their first three fields."""

    morphs: int
    """The number of its entries that spell something in the form."""
    steps: int
    """The number of its entries that spell something in the analysis."""
    choices: tuple[tuple[int, int], ...]
    """At each step, the number of the entry and of its continuation."""
    entries: tuple[Entry, ...]
    sublexicon: str
    flags: _Flags
    has_passed: bool


def first_words(
    lexicon: Lexicon, entry: Entry, finish: Callable[[Lexicon], Transducer]
) -> list[Word]:
    """`finish` puts a lexicon through the stages."""
    words: dict[Word, None] = {}
    for entries in islice(_Search(lexicon, entry).ways(), _MOST_WAYS):
        words.update(dict.fromkeys(_words_of(finish(_one_word(lexicon, entries)))))
        if len(words) >= _MOST_WORDS:
            break
    return list(words)[:_MOST_WORDS]


class _Search:
    """Finds the ways through an entry: the shortest first, and those in the order of the text."""

    def __init__(self, lexicon: Lexicon, entry: Entry) -> None:
        self._lexicon = lexicon
        self._entry = entry
        self._values: dict[str, int] = {"": UNSET}
        self._leading_to_entry = _leading_to(lexicon, entry)

    def ways(self) -> Iterator[Sequence[Entry]]:
        queue = [_Way(0, 0, (), (), self._lexicon.root, frozenset(), has_passed=False)]
        visits: Counter[tuple[str, _Flags, bool]] = Counter()
        queued = 0
        while queue and queued < _MOST_QUEUED:
            way = heappop(queue)
            if way.sublexicon == END:
                yield way.entries
                continue
            # One way up to the entry is enough, unless another sets other flags.
            state = way.sublexicon, way.flags, way.has_passed
            visits[state] += 1
            if visits[state] <= (_MOST_WAYS if way.has_passed else 1):
                for longer in self._onward(way):
                    heappush(queue, longer)
                    queued += 1

    def _onward(self, way: _Way) -> Iterator[_Way]:
        sublexicon = self._lexicon.sublexicons.get(way.sublexicon)
        for number, entry in enumerate(sublexicon.entries if sublexicon else ()):
            has_passed = way.has_passed or entry is self._entry
            for position, following in enumerate(entry.continuations):
                if not has_passed and following not in self._leading_to_entry:
                    continue
                if (flags := self._flags_after(entry, way.flags)) is not None:
                    morphs = way.morphs + int(_spells_something(entry.lower))
                    steps = way.steps + int(_spells_something(entry.upper))
                    choices, entries = (*way.choices, (number, position)), (*way.entries, entry)
                    yield _Way(morphs, steps, choices, entries, following, flags, has_passed)

    def _flags_after(self, entry: Entry, flags: _Flags) -> _Flags | None:
        """None if a flag of the entry fails."""
        written = FLAG.findall(entry.upper) or FLAG.findall(entry.lower)
        if not written:
            return flags
        features = dict(flags)
        for operation, feature, value in written:
            flag = Flag(operation, 0, self._values.setdefault(value, len(self._values)))
            features[feature] = flag.applied_to(features.get(feature, UNSET))
            if features[feature] == FAILS:
                return None
        return frozenset((name, value) for name, value in features.items() if value != UNSET)


def _leading_to(lexicon: Lexicon, entry: Entry) -> set[str]:
    """The sublexicons from which some way leads to the entry."""
    before: dict[str, set[str]] = {}
    pending = []
    for name, sublexicon in lexicon.sublexicons.items():
        for each in sublexicon.entries:
            if each is entry:
                pending.append(name)
            for following in each.continuations:
                before.setdefault(following, set()).add(name)
    found = set(pending)
    while pending:
        fresh = before.get(pending.pop(), set()) - found
        found |= fresh
        pending += fresh
    return found


def _spells_something(side: str) -> bool:
    return bool(FLAG.sub("", side).strip("0"))


def _one_word(lexicon: Lexicon, entries: Sequence[Entry]) -> Lexicon:
    """A sublexicon for each of the entries, named by its position."""
    names = [*map(str, range(len(entries))), END]
    sublexicons = {
        name: Sublexicon(name, entry.span, [entry._replace(continuations=(following,))])
        for name, entry, following in zip(names, entries, names[1:], strict=False)
    }
    return lexicon._replace(sublexicons=sublexicons, root=names[0])


def _words_of(transducer: Transducer) -> Iterator[Word]:
    with limits.limited(results=_WORDS_A_WAY):
        direction = Direction(transducer, view.upper_to_surface)
        found = direction.extended("", lambda _label, _begun: True)
    for path in found:
        analysis = FLAG.sub("", path.upper)
        yield Word(view.sort_out_notes(analysis) if transducer.has_notes else analysis, path.text)
