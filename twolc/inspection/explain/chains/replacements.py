"""What a replace rule or a filter does wrong to a string, or fails to do.

A step may lose the string, make a change that should not be made, write the wrong thing, or have
a replacement that would mend the string if only its match or its context fitted.
"""

from collections.abc import Iterator, Sequence, Set
from functools import cache

from twolc.diagnostics import Span
from twolc.inspection.explain.chains.account import Finding, quoted
from twolc.inspection.explain.chains.differences import (
    Change,
    changes,
    distance,
    kinship,
    likeness,
    written,
)
from twolc.inspection.explain.chains.languages import String, is_flag, without_flags
from twolc.inspection.explain.chains.mappings import MOST_EDITS, Expressions, Fit, Mapping
from twolc.inspection.explain.chains.stages import Passage, Stage
from twolc.notation.trees import span_of
from twolc.notation.xfst.syntax import symbols_in
from twolc.transducers.cascade import Cascade

_LONGEST_MATCH = 5
_MOST_CORRECTIONS = 2

_LOSES_IT, _EACH_FAULT_BESIDES = 1.0, 3.0
_SHOULD_NOT_APPLY = 2.0
_WRITES_WRONGLY, _SHOULD_WRITE_SOMETHING = 3.0, 5.5
_DOES_NOT_APPLY, _EACH_EDIT, _NOTHING_IN_COMMON, _ITS_OWN_OUTPUT = 2.0, 1.5, 1.5, 3.0
_EACH_SYMBOL_THAT_FITS, _MOST_THAT_FIT = 0.4, 3
_NOT_ABOUT_LETTERS = 3.5
"""Added if a replacement of marks or tags would have to match letters."""
_ABOUT_OTHER_TAGS, _LEAST_KINSHIP_OF_TAGS = 4.0, 0.5
"""Added if a sound filter would have to match a tag of another family, as +Sg is to +Sem/Ani."""
_TOO_MUCH_OR_TOO_LITTLE = 0.5
"""What a rule writes too much is surely its own doing. What is lacking may be another's."""
_IS_IDLE = 1.2
"""Taken off for a replacement that changes nothing, or that another one repeats."""
_IN_THE_PROJECT_FILE = 4.0
"""Added for a part of a `from`, which is there to keep its alternatives apart."""
_NEVER_MATCHES = 0.4
"""Taken off for a replacement that looks for a symbol which nothing before it gives."""


class Replacements:
    """`symbols` are all that the lexicon and the two-level rules of a track know."""

    def __init__(self, symbols: Set[str]) -> None:
        self._symbols = symbols
        self._expressions = cache(Expressions)
        self._mappings = cache(self._mappings_of)
        self._kinship = cache(self._kinship_of)

    def against(self, passage: Passage) -> Iterator[Finding]:
        """`passage` is through one step."""
        step, before, after, wanted = passage
        if after is None:
            nearest = wanted.nearest(before, MOST_EDITS)
            doubt = _LOSES_IT + _EACH_FAULT_BESIDES * (nearest.edits if nearest else MOST_EDITS + 1)
            place = self._mention(step, before)
            yield _finding(doubt, step, place, f"lets nothing of {written(before)} through")
            return
        if after != before:
            yield from self._on_changes(passage, after)
        yield from self._on_omissions(passage, after)

    def on_choice(self, passage: Passage) -> Iterator[Finding]:
        """Why a step gives this string beside others."""
        step, before, after, _ = passage
        assert after is not None
        others = [each for each in step.outputs(before) if each != after]
        if others:
            rival = min(others, key=lambda each: distance(each, after))
            own, its = changes(before, after), changes(before, rival)
            made = {(each.start, each.old, each.new) for each in own}
            missed = [each for each in its if (each.start, each.old, each.new) not in made]
            change = (missed or own)[0]
            mapping = self._maker(step, before, change)
            message = f"gives {written(after)} as well as {written(rival)}"
            if mapping and mapping.is_optional:
                message = f"is optional, so it {message}"
            yield _finding(_SHOULD_NOT_APPLY, step, mapping.span if mapping else None, message)

    def _on_changes(self, passage: Passage, after: String) -> Iterator[Finding]:
        step, before, _, wanted = passage
        made = changes(before, after)
        needless = [each for each in made if wanted.accepts(each.undone_in(after))]
        if needless or wanted.accepts(before):
            change = (needless or made)[0]
            mapping = self._maker(step, before, change)
            message = f"{change.done} in {written(before)}, and should not"
            yield _finding(_SHOULD_NOT_APPLY, step, mapping.span if mapping else None, message)
            return
        for edits, right in wanted.corrections(after, _MOST_CORRECTIONS):
            needed = changes(after, right)
            for change in made:
                if all(any(_touches(each, own) for own in made if _is_like(own, change))
                       for each in needed) and _touches(needed[0], change):  # fmt: skip
                    is_deletion = not change.new
                    doubt = _SHOULD_WRITE_SOMETHING if is_deletion else _WRITES_WRONGLY
                    doubt += 0.5 * (edits / len(needed) - 1)
                    if not is_deletion and not any(each.old for each in needed):
                        doubt += _TOO_MUCH_OR_TOO_LITTLE
                    elif not any(each.new for each in needed):
                        doubt -= _TOO_MUCH_OR_TOO_LITTLE
                    mapping = self._maker(step, before, change)
                    message = f"{change.done}, and gives {written(after)} for {written(right)}"
                    yield _finding(doubt, step, mapping.span if mapping else None, message)

    def _on_omissions(self, passage: Passage, after: String) -> Iterator[Finding]:
        """Tries what each replacement writes in place of each short stretch of the string."""
        step, _, _, wanted = passage
        by_output: dict[String, list[Mapping]] = {}
        for mapping in self._mappings(step):
            for new in mapping.news:
                by_output.setdefault(new, []).append(mapping)
        for start in range(len(after) + 1):
            state = wanted.run(after[:start])
            if state is None:
                break
            for end in range(start, len(after) + 1):
                old = after[start:end]
                if len(_seen(step, old)) > _LONGEST_MATCH:
                    break
                if without_flags(old) and (is_flag(old[0]) or is_flag(old[-1])):
                    continue
                for new, mappings in by_output.items():
                    rest = after[end:]
                    if wanted.accepts(new + rest, state) or (
                        old and wanted.accepts(new + _replaced(rest, old, new), state)
                    ):
                        change = Change(start, old, start, new)
                        yield from (self._omission(passage, after, change, m) for m in mappings)

    def _omission(
        self, passage: Passage, after: String, change: Change, mapping: Mapping
    ) -> Finding:
        step = passage.stage
        olds, seen = mapping.olds or [()], _seen(step, change.old)
        matched = (
            seen if _matches(mapping, seen) else min(olds, key=lambda each: distance(each, seen))
        )
        edits = distance(matched, seen)
        fit = self._context_fit(passage, after, change, mapping)
        doubt = _DOES_NOT_APPLY + _EACH_EDIT * max(edits + fit.edits, 1)
        shared = len(set(matched) & set(change.old))
        doubt -= _EACH_SYMBOL_THAT_FITS * min(shared + fit.matched, _MOST_THAT_FIT)
        message = f"does not {change.to_do} in {written(after)}"
        if edits:
            oddness = self._oddness(step, mapping, matched, change.old)
            if not shared:
                closeness = self._kinship(step, change.old)
                doubt += _NOTHING_IN_COMMON * (1 - closeness)
                if step.on_tags and closeness < _LEAST_KINSHIP_OF_TAGS and not oddness:
                    doubt += _ABOUT_OTHER_TAGS
                if _are_letters(change.old) and not (_are_letters(matched) or fit.matched):
                    doubt += _NOT_ABOUT_LETTERS
            doubt -= oddness
            message += f": it looks for {quoted(mapping.old_span)}"
        elif fit.edits and fit.span:
            message += f": the context {quoted(fit.span)} does not fit"
            bare = without_flags(after[: change.start]), without_flags(after[change.end :])
            if mapping.nearest_context(*bare).edits == 0:
                message += ", since a flag is in the way; skip-flags would pass over it"
        if any(_touches(change, made) for made in changes(passage.before, after)):
            if not edits and not fit.edits:
                message += ", which it has just written"
            if change.old or not (edits or fit.edits):
                doubt += _ITS_OWN_OUTPUT
        return _finding(doubt, step, mapping.span, message)

    def _kinship_of(self, step: Stage, old: String) -> float:
        """From 0 to 1, how much a step deals in marks or tags like these."""
        if _are_letters(old):
            return 0
        known = {
            symbol for each in self._mappings(step) for string in each.olds for symbol in string
        }
        return max((kinship(a, b) for a in known & self._symbols for b in old), default=0)

    def _oddness(self, step: Stage, mapping: Mapping, matched: String, old: String) -> float:
        """Signs that a slip has put `matched` in the place of `old`."""
        twins = sum(each.olds == mapping.olds for each in self._mappings(step))
        is_idle = matched in mapping.news or (twins > 1 and not mapping.has_context)
        oddness = _IS_IDLE * is_idle
        if not set(matched) <= self._symbols:
            oddness += _NEVER_MATCHES * (1 + likeness("".join(matched), "".join(old)))
        return oddness

    def _context_fit(
        self, passage: Passage, after: String, change: Change, mapping: Mapping
    ) -> Fit:
        """Contexts are looked for in what the step reads, where its changes are not yet made."""
        left, right = after[: change.start], after[change.end :]
        for made in reversed(changes(passage.before, after)):
            if made.new_start >= change.end:
                shifted = made._replace(new_start=made.new_start - change.end)
                right = shifted.undone_in(right)
            elif made.new_end <= change.start:
                left = made.undone_in(left)
        return mapping.nearest_context(_seen(passage.stage, left), _seen(passage.stage, right))

    def _maker(self, step: Stage, before: String, change: Change) -> Mapping | None:
        """The replacement that accounts best for a change."""
        stretches = [
            (start, end)
            for start in range(max(change.start - _LONGEST_MATCH, 0), change.end + 1)
            for end in range(max(start, change.start), change.end + _LONGEST_MATCH + 1)
            if end <= len(before)
            if not change.old or (change.start < end and start < change.end)
        ]

        def misfit(mapping: Mapping) -> tuple[int, int]:
            found = [(MOST_EDITS * 2 + 3, 0)]
            for start, end in stretches:
                if _matches(mapping, _seen(step, before[start:end])):
                    sides = _seen(step, before[:start]), _seen(step, before[end:])
                    edits = mapping.nearest_context(*sides).edits
                    new = before[start : change.start] + change.new + before[change.end : end]
                    off = min((distance(each, new) for each in mapping.news), default=0)
                    found.append((edits, off))
            return min(found)

        return min(self._mappings(step), key=misfit, default=None)

    def _mention(self, step: Stage, string: String) -> Span | None:
        """The symbol of a step without which it would let the string through, or else its first."""
        if step.place is None or not step.place.source.text:
            return step.place
        source = step.place.source
        mentions = [
            (symbol, span_of(source, token))
            for token in self._expressions(source).tree(step.place).tokens()
            if token.type in ("SYMBOL", "QUOTED")
            for symbol in symbols_in(source, token)
            if symbol in string
        ]
        for symbol, place in mentions:
            if step.outputs(tuple(each for each in string if each != symbol)):
                return place
        return step.place

    def _mappings_of(self, step: Stage) -> Sequence[Mapping]:
        if step.place is None:
            return []
        return self._expressions(step.place.source).mappings(step.place, step.on_tags)


def _finding(doubt: float, step: Stage, place: Span | None, predicate: str) -> Finding:
    place = place or step.place
    subject = " ".join(step.title.split()) or ("this filter" if step.on_tags else "this rule")
    if place is None:
        subject = "this transducer"
    if step.is_in_project_file:
        doubt += _IN_THE_PROJECT_FILE
    kind = "filter" if step.on_tags else "replace rule"
    return Finding(doubt, kind, f"{subject} {predicate}", place, step.name)


def _are_letters(symbols: String) -> bool:
    return any(symbol[:1].isalnum() for symbol in symbols)


def _matches(mapping: Mapping, stretch: String) -> bool:
    return stretch in mapping.olds or (len(mapping.olds) > 1 and mapping.old.accepts(stretch))


def _seen(step: Stage, string: String) -> String:
    skips_flags = isinstance(step.link, Cascade) and step.link.skip_flags
    return without_flags(string) if skips_flags else string


def _touches(needed: Change, made: Change) -> bool:
    """Whether a correction of a step's output is at a place where the step has written."""
    if needed.old:
        return needed.start < made.new_end and made.new_start < needed.end
    return made.new_start <= needed.start <= made.new_end


def _is_like(first: Change, second: Change) -> bool:
    return (first.old, first.new) == (second.old, second.new)


def _replaced(string: String, old: String, new: String) -> String:
    result: list[str] = []
    at = 0
    while at < len(string):
        is_match = string[at : at + len(old)] == old
        result += new if is_match else string[at : at + 1]
        at += len(old) if is_match else 1
    return tuple(result)
