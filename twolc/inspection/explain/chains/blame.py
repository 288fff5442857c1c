"""Asks each stage on one side of a lexicon what it has to do with a string's fate."""

from collections.abc import Iterator, Set
from functools import cache, cached_property
from typing import TYPE_CHECKING

from twolc.inspection.explain.chains.account import Finding, Row
from twolc.inspection.explain.chains.differences import Change, changes, kinship, written
from twolc.inspection.explain.chains.languages import String, text_of
from twolc.inspection.explain.chains.pairs import TwoLevel
from twolc.inspection.explain.chains.stages import Passage, Side, Stage
from twolc.rules.grammar import Grammar

if TYPE_CHECKING:
    from twolc.inspection.explain.chains.replacements import Replacements

_FILES_OPENED = 4
"""Of those that leave a string as it is. To look into one, it must be compiled afresh."""
_MOST_EDITS = 4
_NOTHING_REMOVES_IT = 5.2
_LIKE_CHARACTERS = 2
"""Tags of one family share so many at one end, as +Sem/Ani and +Sem/Food, or +TV and +Ex/TV."""


class Blame:
    """`symbols` are all that the lexicon and the two-level rules of a track know."""

    def __init__(self, symbols: Set[str]) -> None:
        self._symbols = symbols
        self.two_level = cache(TwoLevel)
        self._steps = cache(lambda stage, wanted: Side(stage.steps, wanted.transducer))

    @cached_property
    def _replacements(self) -> "Replacements":
        from twolc.inspection.explain.chains.replacements import Replacements

        return Replacements(self._symbols)

    def against(self, side: Side, string: String) -> Iterator[Finding]:
        """Why a string from the lexicon does not meet the goal of a side."""
        idle, needed = [], _needed(side, string)
        symbols = {symbol for change in needed for symbol in (*change.old, *change.new)}
        for passage in side.derivation(string):
            if isinstance(passage.stage.link, Grammar):
                yield from self.two_level(passage.stage).against(passage)
            elif passage.after == passage.before:
                idle.append(passage)
            else:
                yield from self._in_steps(passage)
        idle.sort(key=lambda passage: -_concern(passage.stage, symbols))
        for passage in idle[:_FILES_OPENED]:
            yield from self._in_steps(passage)
        yield from _on_leftovers(side.result(string), needed)

    def on_choices(self, side: Side, string: String) -> Iterator[Finding]:
        """Where the stages could have gone another way than to the goal."""
        for passage in side.derivation(string):
            stage = passage.stage
            if len({text_of(each) for each in stage.outputs(passage.before)}) < 2:
                continue
            if isinstance(stage.link, Grammar):
                yield from self.two_level(stage).on_choice(passage)
            else:
                for step in self._through_steps(passage):
                    yield from self._replacements.on_choice(step)

    def rows(self, side: Side, string: String, first: str) -> list[Row]:
        """The string after each stage, and after each named step of a stage that changes it."""
        rows = [Row(first, string)]
        for passage in side.derivation(string):
            stage, is_changed = passage.stage, _is_changed(passage)
            if is_changed and not isinstance(stage.link, Grammar) and len(stage.steps) > 1:
                steps = self._through_steps(passage)
                rows += [Row(_name(each.stage), each.after, _is_changed(each)) for each in steps]
            else:
                rows.append(Row(_name(stage), passage.after, is_changed))
        return rows

    def _in_steps(self, passage: Passage) -> Iterator[Finding]:
        for step in self._through_steps(passage):
            yield from self._replacements.against(step)

    def _through_steps(self, passage: Passage) -> list[Passage]:
        steps = passage.stage.steps
        if len(steps) < 2:
            return [passage._replace(stage=steps[0])] if steps else [passage]
        return self._steps(passage.stage, passage.wanted).derivation(passage.before)


def _needed(side: Side, string: String) -> list[Change]:
    """What would have to change in the result for it to be the goal, if that is little."""
    result, goal = side.result(string), side.wanted_after(len(side.stages))
    nearest = None if result is None else goal.nearest(result, _MOST_EDITS)
    return changes(result, nearest.string) if result and nearest else []


def _on_leftovers(result: String | None, needed: list[Change]) -> Iterator[Finding]:
    """A mark or a tag that is all that stands between the result and the goal."""
    left = list(dict.fromkeys(symbol for change in needed for symbol in change.old))
    if result and left and not any(each.new for each in needed) and not any(map(str.isalnum, left)):
        names = " and ".join(written((symbol,)) for symbol in left)
        message = f"no stage removes {names}, so it comes out as {written(result)}"
        yield Finding(_NOTHING_REMOVES_IT, "filter", message)


def _concern(stage: Stage, symbols: Set[str]) -> float:
    """How much the symbols of a stage resemble those that have to change."""
    if shared := symbols & stage.symbols:
        return 1 + len(shared)
    pairs = [(a, b) for a in symbols for b in stage.symbols if _may_be_akin(a, b)]
    return max((kinship(a, b) for a, b in pairs), default=0)


def _may_be_akin(needed: str, known: str) -> bool:
    """A quick test, since a stage may know thousands of symbols."""
    begins_alike = needed[:_LIKE_CHARACTERS] == known[:_LIKE_CHARACTERS]
    ends_alike = needed[-_LIKE_CHARACTERS:] == known[-_LIKE_CHARACTERS:]
    return len(known) == 1 or begins_alike or ends_alike


def _is_changed(passage: Passage) -> bool:
    return passage.after is None or text_of(passage.after) != text_of(passage.before)


def _name(stage: Stage) -> str:
    if stage.place is None:
        return stage.name
    return f"{stage.name}:{stage.place.line} {' '.join(stage.title.split())}".rstrip()
