"""What a comparison finds. Side 0 is the first grammar, and side 1 the second."""

from typing import Literal, NamedTuple

from twolc.diagnostics import Span
from twolc.rules.alphabet import Pair
from twolc.rules.grammar import Automaton, Grammar


class Rejection(NamedTuple):
    """Why a string fails, at the pair in `position` or at its end.

    `rules` has the name and place of the table, or of each rule that is pooled there; it is
    empty for a pair that is not feasible. Only a table has a `state` and a `column`, from 1.
    """

    position: int
    reason: str
    rules: tuple[tuple[str, Span | None], ...] = ()
    state: int | None = None
    column: int | None = None


class Example(NamedTuple):
    """A string of pairs that one side accepts. A word of the lexicon has `analyses`."""

    pairs: tuple[Pair, ...]
    rejection: Rejection
    analyses: tuple[str, ...] = ()

    @property
    def surface(self) -> str:
        return "".join(pair.surface for pair in self.pairs)


class Difference(NamedTuple):
    """One automaton rejects strings that side `accepted_by` of its group accepts.

    `example` is a shortest of them. `word` is a shortest that the whole of that side accepts,
    and the lexicon too if there is one. Where there is no `word`, the difference is proved to
    have no effect, unless a limit left that `undecided`.
    """

    accepted_by: int
    example: Example
    word: Example | None
    undecided: bool = False


class Group(NamedTuple):
    """Automata of the two sides that do the same job, compared on the pairs that both have."""

    sides: tuple[tuple[Automaton, ...], tuple[Automaton, ...]]
    differences: tuple[Difference, ...] = ()

    def names(self, side: int) -> list[str]:
        return list(dict.fromkeys(str(automaton.title) for automaton in self.sides[side]))


class Comparison(NamedTuple):
    """`own_pairs` are feasible on one side only; each side that has any has a `pair_difference`.

    Every automaton that rejects something is in one of the `groups`.
    """

    grammars: tuple[Grammar, Grammar]
    has_lexicon: bool
    own_pairs: tuple[tuple[Pair, ...], tuple[Pair, ...]]
    pair_differences: tuple[Difference, ...]
    groups: tuple[Group, ...]

    @property
    def differences(self) -> list[Difference]:
        return [*self.pair_differences, *(each for g in self.groups for each in g.differences)]

    @property
    def verdict(self) -> Literal["same", "different", "undecided"]:
        """Of the grammars as wholes."""
        if any(each.word for each in self.differences):
            return "different"
        return "undecided" if any(each.undecided for each in self.differences) else "same"
