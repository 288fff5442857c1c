# cython: boundscheck=False, wraparound=False
"""The levels of an analysis, each made from the one before (section 6 of the 1986 paper).

    word form ──morphotactic rules──▶ segmentations ──stem rules──▶ hypotheses ──▶ readings

A reading is a hypothesis with a part of speech, which the dictionary gives or the model guesses.
A word makes hundreds of these small objects, so they are made with `__new__` and filled in by the
functions at the end, which saves a Python call for each.
"""

from __future__ import annotations

from typing import Any

import cython

from twolc import limits
from twolc.associative import model as models
from twolc.associative.dictionary import Dictionary
from twolc.associative.model import (
    Basic,
    Category,
    Context,
    Ending,
    Fit,
    Gradation,
    Model,
    Slot,
    Stem,
    Stems,
    Tree,
)

if not cython.compiled:
    from twolc.associative.model import code_of

LISTED = cython.declare(cython.int, models.LISTED)
NEUTRAL = cython.declare(cython.int, models.NEUTRAL)
STRONG = cython.declare(cython.int, models.STRONG)
_GRADE_COUNT = cython.declare(cython.int, len(models.GRADES))
_NO_FIT = cython.declare(cython.int, -1)
"""In the place of a cost, for what is impossible."""
_ANY_COST = cython.declare(cython.int, 4 * models.LISTED)
"""More than any reading costs: its root, paradigm and category may each be LISTED."""

DERIVATIONS = 2
"""How many derivational suffixes may stand between a word and its dictionary entry."""


class Segmentation:
    """The word from `at` on is one ending, followed by the `rest`. `slots` are to its left."""

    at: int
    slots: list[Slot]
    own_tags: str
    all_tags: str | None
    cost: int
    rest: Segmentation | None

    def tags(self) -> str:
        if self.all_tags is None:
            self.all_tags = "" if self.rest is None else self.own_tags + self.rest.tags()
        return self.all_tags


class Root:
    """A root in the grade of the base form. `gradation` is "" if that changed nothing."""

    text: str
    code: int
    gradation: str
    cost: int


class Hypothesis:
    """A base form, which the rule `stem` in `slot` makes of what `segmentation` leaves."""

    base: str
    root: Root
    stem: Stem
    slot: Slot
    segmentation: Segmentation
    cost: int


class Reading:
    """`tags` leaves out the part of speech."""

    base: str
    category: Category
    tags: str
    cost: int
    hypothesis: Hypothesis


class Search:
    """The work on one word and its parts, which is refused if it takes too many steps."""

    def __init__(self, model: Model, steps: int) -> None:
        self.model = model
        self.steps = steps

    def spend(self, steps: cython.int) -> cython.int:
        self.steps -= steps
        if self.steps < 0:
            raise limits.TooLarge("build_states")
        return 0

    def segmentations(self, word: str, slots: list[Any]) -> list[Any]:
        """Each coherent path that begins at the end of the word, in one of `slots`.

        `found` is its own queue: each path in it is extended by one more ending.
        """
        found: list[Any] = [_segmentation(len(word), slots, "", 0, None)] if word else []
        path: Segmentation
        slot: Slot
        ending: Ending
        for path in found:
            for slot in path.slots:
                node: Tree | None = slot.endings
                at: cython.int = path.at
                while node is not None and at > 0:
                    self.spend(1 + len(node.rules))
                    for ending in node.rules:
                        if not ending.checks or _checked(ending.checks, word, at):
                            cost: cython.int = ending.cost + path.cost
                            found.append(_segmentation(at, ending.after, ending.tags, cost, path))
                    node = node.branch(word, at)
                    at -= 1
        return found

    def hypotheses(
        self,
        word: str,
        paths: list[Any],
        listed: cython.bint,
        sieve: Dictionary | None = None,
        derived: cython.bint = False,
    ) -> list[Any]:
        """The base forms that the stem rules propose. `listed` adds those never guessed.

        A `sieve` drops, before they are made, those that it lacks and that are not `derived`.
        Many rules leave the same root, so `known_roots` keeps those of each length and grade.
        """
        found: list[Any] = []
        known_roots: list[Any] = [None] * (_GRADE_COUNT * (len(word) + 1))
        path: Segmentation
        slot: Slot
        stems: Stems
        root: Root
        for path in paths:
            for slot in path.slots:
                node: Tree | None = slot.stems
                at: cython.int = path.at
                while node is not None:
                    for stems in node.rules:
                        if stems.whole_word and at > 0:
                            continue
                        index: cython.int = _GRADE_COUNT * at + stems.grade
                        if known_roots[index] is None:
                            known_roots[index] = self.roots(word, at, stems.grade)
                        roots: list[Any] = known_roots[index]
                        self.spend(len(roots) * len(stems.rules))
                        for root in roots:
                            if sieve is None or _passes(sieve, derived, stems, root):
                                for stem in stems.rules:
                                    _propose(found, word, path, slot, stem, root, listed)
                    node = node.branch(word, at)
                    at -= 1
        return found

    def roots(self, word: str, end: cython.int, grade: cython.int) -> list[Any]:
        """What the root `word[:end]`, which is in `grade`, may be in the other grade."""
        same: Root = _root(word[:end], "", 0)
        found: list[Any] = [same]
        if grade == NEUTRAL:
            return found
        gradation: Gradation
        for gradation in self.gradations(self.model.by_strong, word, end):
            same.cost = max(same.cost, gradation.unchanged)
            if grade == STRONG:
                text = word[: end - len(gradation.strong)] + gradation.weak
                found.append(_root(text, gradation.name, gradation.cost))
        if grade != STRONG:
            for gradation in self.gradations(self.model.by_weak, word, end):
                text = word[: end - len(gradation.weak)] + gradation.strong
                found.append(_root(text, gradation.name, gradation.cost))
        return found

    def gradations(self, side: Tree, word: str, end: cython.int) -> list[Any]:
        found = []
        node: Tree | None = side
        at: cython.int = end
        gradation: Gradation
        while node is not None:
            self.spend(len(node.rules))
            for gradation in node.rules:
                if (gradation.context is None or gradation.context.holds(word, at)) and (
                    gradation.following is None
                    or (end < len(word) and gradation.following.holds(word, end + 1))
                ):
                    found.append(gradation)
            node = node.branch(word, at)
            at -= 1
        return found

    def guessed(self, hypotheses: list[Any], listed: cython.bint = False) -> list[Any]:
        """A reading for each part of speech that a hypothesis could have.

        Unless what is `listed` is wanted too, only those within the model's beam are kept.
        `most` is the highest cost that is still of use, and falls as cheaper readings are found.
        """
        found: list[Any] = []
        most: cython.int = _ANY_COST if listed else LISTED - 1
        beam: cython.int = most if listed else self.model.beam
        each: Hypothesis
        category: Category
        for each in hypotheses:
            before: cython.Py_ssize_t = len(found)
            if each.stem.paradigm.category is not None:
                _read(found, each, each.stem.paradigm.category, each.cost)
            elif each.cost <= most:
                self.spend(len(each.slot.categories))
                for category in each.slot.categories:
                    cost: cython.int = _fit(category.fits, each.base)
                    if cost != _NO_FIT and each.cost + cost <= most:
                        _read(found, each, category, each.cost + cost)
            for index in range(before, len(found)):
                most = min(most, cython.cast(Reading, found[index]).cost + beam)
        return [one for one in found if cython.cast(Reading, one).cost <= most]

    def confirmed(
        self, hypotheses: list[Any], dictionary: Dictionary, derivations: cython.int
    ) -> list[Any]:
        """A reading for each entry that bears a hypothesis out.

        Derivation is tried for the other hypotheses, if they are as likely as those readings.
        """
        found: list[Any] = []
        others: list[Any] = []
        each: Hypothesis
        category: Category
        cost: cython.int
        for each in hypotheses:
            if each.stem.paradigm.category is not None:
                _read(found, each, each.stem.paradigm.category, each.cost)
            elif entries := dictionary.entries(each.base):
                self.spend(len(entries))
                for (category, paradigm, gradation), _ in entries:
                    if category in each.slot.categories and _admits(each, paradigm, gradation):
                        # The shape of the root is not a guess here, so it costs nothing.
                        _read(found, each, category, each.segmentation.cost + each.stem.cost)
            elif derivations:
                others.append(each)
        least: cython.int = _least(found)
        for each in others:
            if each.cost < LISTED and each.cost <= least:
                for category in each.slot.categories:
                    cost = self.derived(each.base, category.derived, dictionary, derivations)
                    if cost != _NO_FIT:
                        _read(found, each, category, each.cost + cost)
        return found

    def derived(
        self, base: str, slots: list[Any], dictionary: Dictionary, derivations: cython.int
    ) -> cython.int:
        """What it costs to make `base` from an entry with a suffix in `slots`, or _NO_FIT."""
        paths = self.segmentations(base, slots) if slots else []
        if len(paths) <= 1:  # The first path is the one that takes nothing off.
            return _NO_FIT
        hypotheses = self.hypotheses(base, paths, True, dictionary, derivations > 1)
        sources = self.confirmed(hypotheses, dictionary, derivations - 1)
        return _least(sources) if sources else _NO_FIT

    def known(
        self,
        word: str,
        slots: list[Any],
        dictionary: Dictionary,
        derivations: cython.int = DERIVATIONS,
    ) -> list[Any]:
        """All three levels at once."""
        paths = self.segmentations(word, slots)
        hypotheses = self.hypotheses(word, paths, True, dictionary, derivations > 0)
        return self.confirmed(hypotheses, dictionary, derivations)


def analyses(readings: list[Any]) -> dict[str, int]:
    """Each reading as `lemma+Tag+Tag`, with its least cost."""
    costs: dict[str, int] = {}
    reading: Reading
    for reading in readings:
        analysis = f"{reading.base}{reading.category.tag}{reading.tags}"
        if costs.setdefault(analysis, reading.cost) > reading.cost:
            costs[analysis] = reading.cost
    return costs


@cython.cfunc
def _least(readings: list[Any]) -> cython.int:
    reading: Reading
    least: cython.int = LISTED
    for reading in readings:
        least = min(least, reading.cost)
    return least


@cython.cfunc
def _passes(sieve: Dictionary, derived: cython.bint, stems: Stems, root: Root) -> cython.bint:
    """Whether a base form may be in the dictionary, or ends as a derived word does."""
    basic: Basic
    for basic in stems.basic:
        if sieve.may_have(basic.code_after(root.code)):
            return True
        if derived and basic.suffixed:
            return True
        node: Tree | None = basic.suffixes if derived else None
        at: cython.int = len(root.text)
        while node is not None:
            node = node.branch(root.text, at)
            at -= 1
            if node is not None and node.rules:
                return True
    return stems.whole_word


@cython.cfunc
def _propose(
    found: list[Any],
    word: str,
    path: Segmentation,
    slot: Slot,
    stem: Stem,
    root: Root,
    listed: cython.bint,
) -> cython.int:
    """Add the hypothesis that a stem rule makes of a root, if its conditions hold."""
    if stem.context is not None and not stem.context.holds(word, path.at - len(stem.alternant)):
        return 0
    cost: cython.int = _fit(stem.paradigm.fits, root.text)
    if cost == _NO_FIT or (cost + root.cost >= LISTED and not listed):
        return 0
    basic: Basic
    context: Context
    for basic in stem.basic:
        for context in basic.contexts:
            if not (context.holds(word, path.at) and context.holds(word, len(word))):
                break
        else:
            made: Hypothesis = Hypothesis.__new__(Hypothesis)
            made.base = root.text + basic.text
            made.cost = path.cost + stem.cost + root.cost + cost
            made.root = root
            made.stem = stem
            made.segmentation = path
            made.slot = slot
            found.append(made)
            break
    return 0


@cython.cfunc
def _admits(hypothesis: Hypothesis, paradigm: str, gradation: str) -> cython.bint:
    """Whether a word of this paradigm ("" for any) and gradation can have the form."""
    if not paradigm:
        return hypothesis.cost < LISTED
    return paradigm == hypothesis.stem.paradigm.name and (
        not hypothesis.stem.graded or gradation == hypothesis.root.gradation
    )


@cython.cfunc
def _read(found: list[Any], each: Hypothesis, category: Category, cost: cython.int) -> cython.int:
    """Add a reading. A word's inherent tags must be among its tags, and are taken out."""
    tags: str = each.stem.tags + each.segmentation.tags()
    if inherent := each.stem.paradigm.inherent:
        before, present, after = f"{tags}+".partition(f"{inherent}+")
        if not present:
            return 0
        tags = f"{before}+{after}".removesuffix("+")
    made: Reading = Reading.__new__(Reading)
    made.base = each.base
    made.category = category
    made.tags = tags
    made.cost = cost
    made.hypothesis = each
    found.append(made)
    return 0


@cython.cfunc
def _checked(checks: list[Any], word: str, at: cython.int) -> cython.bint:
    context: Context
    offset: cython.int
    for context, offset in checks:  # noqa: SIM110
        if not context.holds(word, at + offset):
            return False
    return True


@cython.cfunc
def _fit(fits: list[Fit], text: str) -> cython.int:
    """The cost of the first fit that holds at the end of `text`, or _NO_FIT."""
    fit: Fit
    for fit in fits:
        if fit.context is None or fit.context.holds(text, len(text)):
            return fit.cost
    return _NO_FIT


@cython.cfunc
def _segmentation(
    at: cython.int, slots: list[Any], tags: str, cost: cython.int, rest: Segmentation | None
) -> Segmentation:
    made: Segmentation = Segmentation.__new__(Segmentation)
    made.at = at
    made.slots = slots
    made.own_tags = tags
    made.cost = cost
    made.rest = rest
    made.all_tags = None
    return made


@cython.cfunc
def _root(text: str, gradation: str, cost: cython.int) -> Root:
    made: Root = Root.__new__(Root)
    made.text = text
    made.gradation = gradation
    made.cost = cost
    made.code = code_of(text, 0, len(text))
    return made
