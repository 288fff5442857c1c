"""Replace rules and restrictions (Karttunen 1995 and 1996, Kempe and Karttunen 1996).

Start from every tape whose brackets each hold a replacement that some rule offers. Then forbid:

    a bracket            where its rule's context is missing
    a match outside      where the context is there, if the rule is obligatory
    a better match       that starts sooner, or is longer or shorter, if the rule is directed

This is Hulden's way (2009), and needs no cascade of transducers that add and remove brackets.
The empty string is matched once between any two steps of the tape, as xfst's `[..]` is.
"""

from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple

from twolc.automata import algebra
from twolc.automata.dense import minimize
from twolc.automata.dfa import Dfa
from twolc.transducers import calculus
from twolc.transducers.tape import Side, Tape, named
from twolc.transducers.transducer import EMPTY_MOVE, Label, Transducer
from twolc.transducers.whole import whole


class Arrow(NamedTuple):
    """`reads` is the side that is matched. `prefers` makes a rule directed."""

    reads: Side = "upper"
    optional: bool = False
    prefers: Literal["longest", "shortest"] | None = None
    from_right: bool = False


class Context(NamedTuple):
    """Two languages, of which None is any. They may hold the `BOUNDARY`."""

    left: Transducer | None
    right: Transducer | None


class Rule(NamedTuple):
    """`matches` is the language that is looked for, and `centre` pairs each match with what it
    becomes. `on_output` says of the left and of the right contexts whether they are
    looked for on the side that is written.
    """

    arrow: Arrow
    matches: Transducer
    centre: Transducer
    contexts: Sequence[Context] = ()
    on_output: tuple[bool, bool] = (False, False)


def restriction(language: Transducer, contexts: Sequence[Context]) -> Transducer:
    """The strings in which every string of `language` stands in one of the contexts."""
    tape = Tape(_symbols([language], contexts), inside=[], openers=0)
    elsewhere = algebra.difference(tape.everywhere, _places(tape, contexts, "upper", "upper"))
    demand = algebra.avoiding(elsewhere, tape.spelling(language, "upper"))
    return tape.transducer(whole(calculus.star(_copies(tape))), demand)


def replacement(rules: Sequence[Rule]) -> Transducer:
    """All the rules at once: none of them sees what another has put in, but through a context."""
    languages = [each for rule in rules for each in (rule.matches, rule.centre)]
    symbols = _symbols(languages, [context for rule in rules for context in rule.contexts])
    brackets = [bracket for rule in rules for bracket in _brackets(rule, symbols)]
    pairs = [label for bracket in brackets for label in bracket.content.labels[1:]]
    tape = Tape(symbols, list(dict.fromkeys(pairs)), len(brackets))
    demands = _Demands(tape, brackets)
    allowed = demands.well_formed()
    for rule in rules:
        for places, forbidden in demands.of(rule):
            allowed = algebra.intersection(allowed, algebra.avoiding(places, forbidden))
    return tape.transducer(_offered(tape, brackets), allowed)


class _Bracket(NamedTuple):
    """A rule has one kind of bracket for matches that are empty, and one for all others."""

    rule: Rule
    is_empty: bool
    content: Transducer


def _brackets(rule: Rule, symbols: frozenset[str]) -> Iterator[_Bracket]:
    centre = calculus.widened_to(rule.centre, symbols)
    if rule.arrow.reads == "upper":
        others = calculus.upper_difference(centre, calculus.EMPTY_STRING)
        empty = calculus.composition(calculus.EMPTY_STRING, centre)
    else:
        others = calculus.lower_difference(centre, calculus.EMPTY_STRING)
        empty = calculus.composition(centre, calculus.EMPTY_STRING)
    for is_empty, content in (False, whole(others)), (True, whole(empty)):
        final, arcs = content.graph.arcs_of(0)
        if final or arcs:
            yield _Bracket(rule, is_empty, content)


def _offered(tape: Tape, brackets: Sequence[_Bracket]) -> Transducer:
    """Every tape whose brackets hold what their rules offer."""
    inside = range(tape.first_inside, tape.first_opener)
    names: dict[Label, Label] = {tape.labels[number]: named(number) for number in inside}
    steps = [_copies(tape)]
    for opener, bracket in enumerate(brackets, tape.first_opener):
        labels = [names.get(label, EMPTY_MOVE) for label in bracket.content.labels]
        content = Transducer(bracket.content.graph, labels, frozenset())
        opening, closing = calculus.path([named(opener)]), calculus.path([named(tape.closer)])
        steps.append(calculus.concatenation([opening, content, closing]))
    return whole(calculus.star(calculus.union(steps)))


def _copies(tape: Tape) -> Transducer:
    return calculus.one_of([named(number) for number in range(tape.first_inside)])


def _symbols(languages: Sequence[Transducer], contexts: Sequence[Context]) -> frozenset[str]:
    sides = [side for context in contexts for side in context if side is not None]
    return frozenset[str]().union(*(each.symbols for each in (*languages, *sides)))


def _places(tape: Tape, contexts: Sequence[Context], left_on: Side, right_on: Side) -> Dfa:
    each = [
        tape.places(
            None if left is None else tape.spelling(left, left_on),
            None if right is None else tape.spelling(right, right_on),
        )
        for left, right in contexts
    ]
    return algebra.balanced(algebra.union, each or [tape.places(None, None)])


class _Demands:
    """The prohibitions that rules make, each a set of places and what may not stand in them."""

    def __init__(self, tape: Tape, brackets: Sequence[_Bracket]) -> None:
        self._tape = tape
        self._openers = [(1 << n, each) for n, each in enumerate(brackets, tape.first_opener)]
        self._empty = sum(mask for mask, bracket in self._openers if bracket.is_empty)
        self._nonempty = tape.opening & ~self._empty
        self._nothing = tape.any(0)  # the empty string alone

    def well_formed(self) -> Dfa:
        """The tapes on which brackets are paired, and no two empty matches touch.

        `_offered` pairs them too. Starting from this keeps the automata small along the way.
        """
        tape = self._tape
        step = algebra.union(tape.one(tape.outside), self._bracketed(self._nonempty))
        gap = algebra.union(self._nothing, self._bracketed(self._empty))
        tapes = algebra.concatenation(gap, algebra.star(algebra.concatenation(step, gap)))
        return minimize(algebra.relabelled(tapes, range(len(tape.labels))))

    def of(self, rule: Rule) -> Iterator[tuple[Dfa, Dfa]]:
        """In the order in which this module's opening lists them."""
        tape, arrow = self._tape, rule.arrow
        own = sum(mask for mask, bracket in self._openers if bracket.rule is rule)
        output: Side = "lower" if arrow.reads == "upper" else "upper"
        left_is_output, right_is_output = rule.on_output
        left_on = output if left_is_output else arrow.reads
        right_on = output if right_is_output else arrow.reads
        places = _places(tape, rule.contexts, left_on, right_on)
        if rule.contexts:
            yield algebra.difference(tape.everywhere, places), self._bracketed(own)
        matches = tape.spelling(rule.matches, arrow.reads)
        if not arrow.optional:
            outside = algebra.concatenation(tape.one(tape.outside), tape.any(tape.outside))
            yield places, algebra.intersection(matches, outside)
            if matches.accepts([]):
                yield algebra.intersection(places, self._unused_gaps()), self._nothing
        if arrow.prefers:
            for where, stretches in self._better_matches(arrow, places):
                yield where, algebra.intersection(matches, stretches)

    def _bracketed(self, openers: int) -> Dfa:
        tape = self._tape
        return algebra.concatenation(
            tape.one(openers), tape.any(tape.inside), tape.one(tape.closing)
        )

    def _unused_gaps(self) -> Dfa:
        """The places between two steps, where no empty match has been replaced."""
        tape = self._tape
        taken = [
            tape.places(tape.one(tape.opening | tape.inside), None),
            tape.places(self._bracketed(self._empty), None),
            tape.places(None, tape.one(self._empty)),
        ]
        return algebra.difference(tape.everywhere, algebra.balanced(algebra.union, taken))

    def _better_matches(self, arrow: Arrow, places: Dfa) -> Iterator[tuple[Dfa, Dfa]]:
        """The stretches that a directed rule would have taken first if they were matches, each
        kind with its places. The comments speak of a rule that works from the left.
        """
        tape = self._tape
        rest, inside = tape.any(tape.word), tape.any(tape.inside)
        symbol = tape.one(tape.reading(arrow.reads))
        opener, closer = tape.one(self._nonempty), tape.one(tape.closing)
        near, far = (closer, opener) if arrow.from_right else (opener, closer)

        def in_order(*parts: Dfa) -> Dfa:
            return algebra.concatenation(*(reversed(parts) if arrow.from_right else parts))

        # One that starts outside, and reaches into a bracket.
        yield places, in_order(tape.one(tape.outside), rest, near, rest, symbol)
        if arrow.prefers == "longest":
            # One that starts with a bracket, and goes on after it.
            yield places, in_order(near, inside, far, rest, symbol)
        else:
            # One that starts with a bracket, and leaves some of it over.
            more = in_order(inside, symbol, inside, far)
            midway = tape.places(more, None) if arrow.from_right else tape.places(None, more)
            yield algebra.intersection(places, midway), in_order(near, inside, symbol)
