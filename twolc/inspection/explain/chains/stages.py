"""The stages on one side of a lexicon, run forwards on one string and backwards on a language.

Both sides are alike here: a stage on the side of the tags is turned round, so that every stage
reads what is nearer to the lexicon.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import cache, cached_property
from typing import NamedTuple

from twolc.diagnostics import Span
from twolc.inspection.explain.chains.languages import Language, String, is_flag, strings_of
from twolc.project.config import FILE_NAME
from twolc.rules.grammar import Grammar
from twolc.runtime.building import Link, symbols_known_to
from twolc.transducers import calculus, composition
from twolc.transducers.cascade import Cascade
from twolc.transducers.symbols import NULL
from twolc.transducers.transducer import Label, Transducer
from twolc.transducers.whole import whole

_OUTPUTS_KEPT = 12
_MOST_EDITS = 2
"""An output that is further than this from what is wanted is no better than any other."""


class Stage:
    """A file of `rules` or `tag-rules`, one step of such a file, or a part of a `from`.

    `name` is the file. `in_full` gives the link with its rules and their places, which takes time.
    """

    def __init__(
        self,
        name: str,
        link: Link,
        on_tags: bool,
        in_full: Callable[[], Link] | None = None,
        place: Span | None = None,
        title: str = "",
    ) -> None:
        self.name = name
        self.link = link
        self.on_tags = on_tags
        self.place = place
        self.title = title
        self.in_full = cache(in_full or (lambda: link))
        self.outputs = cache(self._outputs)

    @property
    def is_in_project_file(self) -> bool:
        return self.name.endswith(FILE_NAME)

    @cached_property
    def symbols(self) -> frozenset[str]:
        return frozenset(symbols_known_to(self.link))

    @cached_property
    def steps(self) -> list[Stage]:
        """The operands of an expression's compositions, in the order in which they apply."""
        link = self.in_full()
        steps = [] if isinstance(link, Grammar) else [
            Stage(
                step.span.source.name,
                Cascade(step.transducer, skip_flags=link.skip_flags),
                self.on_tags,
                place=step.span,
                title=step.name,
            )
            for step in link.steps
        ]  # fmt: skip
        return steps[::-1] if self.on_tags else steps

    def sources(self, language: Transducer) -> Transducer:
        """The strings that this stage can make into one of a language."""
        sources = calculus.lower_side(composition.compose(language, self._backwards))
        seen = self._backwards.seen_flags
        skipped = [] if seen is None else sorted(set(filter(is_flag, language.symbols)) - set(seen))
        if not skipped or self.place:  # For each step of a long script, this takes too long.
            return sources
        # Composing puts a skipped flag on one side of what the stage deletes. It may be on either.
        insertion = calculus.one_of([Label(NULL, flag) for flag in skipped])
        anywhere = whole(calculus.star(calculus.union([calculus.ANY_SYMBOL, insertion])))
        stage = composition.transducer_stage(anywhere)
        return calculus.lower_side(composition.compose(sources, stage))

    def applied_to(self, transducer: Transducer) -> Transducer:
        return composition.compose(transducer, self._forwards)

    def output_in(self, string: String, language: Language) -> String | None:
        both = composition.compose(
            self._applied(string), composition.transducer_stage(language.transducer)
        )
        return next(iter(strings_of(both, 1)), None)

    def _outputs(self, string: String) -> list[String]:
        """The shortest few."""
        return strings_of(self._applied(string), _OUTPUTS_KEPT)

    def _applied(self, string: String) -> Transducer:
        return self.applied_to(calculus.string(string))

    @cached_property
    def _forwards(self) -> composition.Stage:
        return self._machine(is_backwards=False)

    @cached_property
    def _backwards(self) -> composition.Stage:
        return self._machine(is_backwards=True)

    def _machine(self, is_backwards: bool) -> composition.Stage:
        link = self.link
        if isinstance(link, Grammar):
            pairs = [(b, a) if is_backwards else (a, b) for a, b in link.alphabet.pairs]
            automata = [automaton.dfa for automaton in link.automata]
            return composition.pair_stage(pairs, link.alphabet.symbols, automata)
        is_turned = is_backwards != self.on_tags
        transducer = calculus.inverse(link.transducer) if is_turned else link.transducer
        return composition.transducer_stage(transducer, link.skip_flags)


class Passage(NamedTuple):
    """What a stage does to one string. `after` is None if it loses the string.

    `wanted` are the strings that would come out right if the stage gave them.
    """

    stage: Stage
    before: String
    after: String | None
    wanted: Language


class Side:
    """Stages in the order in which they apply, and the `goal` that the last one should meet."""

    def __init__(self, stages: Sequence[Stage], goal: Transducer) -> None:
        self.stages = stages
        self.goal = goal
        self._goals = [goal]
        for stage in reversed(stages):
            self._goals.insert(0, stage.sources(self._goals[0]))
        self.wanted_after = cache(lambda count: Language(self._goals[count]))
        """The strings that lead to the goal, once so many stages have applied."""
        self.derivation = cache(lambda string: list(self._passages(string)))
        """The way of a string through the stages that ends at the goal, or else nearest to it."""

    @property
    def wanted(self) -> Language:
        """What the lexicon should give."""
        return self.wanted_after(0)

    def meets_goal(self, string: String) -> bool:
        """Surer than `wanted`, which lets a flag that one stage skips stand in another's way."""
        if not self.wanted.accepts(string):
            return False
        result = self.result(string)
        return result is not None and self.wanted_after(len(self.stages)).accepts(result)

    def result(self, string: String) -> String | None:
        passages = self.derivation(string)
        return passages[-1].after if passages else string

    def _passages(self, string: String) -> Iterator[Passage]:
        for count, stage in enumerate(self.stages, 1):
            wanted = self.wanted_after(count)
            after = _best_output(stage, string, wanted)
            yield Passage(stage, string, after, wanted)
            if after is None:
                return
            string = after


class Realised:
    """The lower side of a lexicon over all that some stages make of it, worked out lazily."""

    def __init__(self, lexicon: Transducer, stages: Sequence[Stage]) -> None:
        self._chain = calculus.unweighted(calculus.lower_side(lexicon))
        for stage in stages:
            self._chain = stage.applied_to(self._chain)

    def giving(self, goal: Transducer) -> Language:
        """`Side.wanted`, cut down to the lexicon.

        The kernel then follows the many beginnings that lead nowhere, and a walk is spared them.
        """
        chain = calculus.composition(self._chain, goal)
        return Language(whole(calculus.unweighted(calculus.upper_side(chain))))


def _best_output(stage: Stage, string: String, wanted: Language) -> String | None:
    outputs = sorted(stage.outputs(string), key=lambda output: output != string)
    if len(outputs) < 2:
        return next(iter(outputs), None)
    for output in outputs:
        if wanted.accepts(output):
            return output
    if len(outputs) == _OUTPUTS_KEPT:
        if (right := stage.output_in(string, wanted)) is not None:
            return right
        outputs += [] if string in outputs else filter(None, [_unchanged(stage, string)])

    def remoteness(output: String) -> tuple[int, bool]:
        nearest = wanted.nearest(output, _MOST_EDITS)
        return nearest.edits if nearest else _MOST_EDITS + 1, output != string

    return min(outputs, key=remoteness)


def _unchanged(stage: Stage, string: String) -> String | None:
    return stage.output_in(string, Language(calculus.string(string)))
