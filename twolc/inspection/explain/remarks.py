"""Puts into words what the rules think of one string of pairs."""

from collections.abc import Iterator, Sequence
from functools import cache, cached_property
from itertools import accumulate
from typing import NamedTuple

from twolc.automata.algebra import members
from twolc.automata.dfa import START
from twolc.inspection.explain.lattices import realisations
from twolc.inspection.explain.model import Citation, Remark, series
from twolc.inspection.verdicts.contexts import Fit, Match, Matcher
from twolc.inspection.verdicts.edges import edge_advice, edge_symbols, lacks_boundary_line
from twolc.inspection.verdicts.objections import Judge, Objection
from twolc.project.inputs import notation_of
from twolc.rules.alphabet import Pair, shown
from twolc.rules.elementary import Arrow, Elementary
from twolc.rules.grammar import Grammar
from twolc.tables.choosing import Labeller
from twolc.tables.labels import ANY, Label
from twolc.transducers.symbols import NULL

_BYSTANDERS = 4
"""Rules with another centre that are named for one pair."""


class Place(NamedTuple):
    """The pairs of a word from `start` up to `end`. `numbers` are what the rules take them for."""

    pairs: Sequence[Pair]
    numbers: Sequence[int]
    start: int
    end: int

    @property
    def text(self) -> str:
        return " ".join(map(str, self.pairs[self.start : self.end]))

    @property
    def where(self) -> str:
        if self.start < self.end:
            return "here"
        return f"before {self.pairs[self.start]}" if self.pairs[self.start :] else "at the end"


class Evidence(NamedTuple):
    """The context of `part` that matches or comes nearest, and the `exception` that undoes it."""

    part: Elementary
    match: Match
    exception: Match | None

    @property
    def distance(self) -> tuple[int, bool, int]:
        return self.match.edits, self.exception is not None, -self.match.matched


class Critic:
    def __init__(self, grammar: Grammar) -> None:
        self.grammar = grammar
        self.alphabet = grammar.alphabet
        self.judge = Judge(grammar)
        self._matcher = Matcher(self.judge.languages)
        self._described = cache(self._describe)

    def numbers(self, pairs: Sequence[Pair]) -> list[int]:
        """A pair that is not feasible gets the number of one with its lexical side, if it can."""
        number_of = self.alphabet.number_of
        each = (
            map(number_of, [pair, *realisations(self.alphabet, pair.lexical)]) for pair in pairs
        )
        return [next((n for n in numbers if n is not None), 0) for numbers in each]

    def objections(self, pairs: Sequence[Pair]) -> list[Objection]:
        """The judge's, with each rule heard once on a place."""
        found: dict[object, Objection] = {}
        for each in self.judge.objections(self.numbers(pairs)):
            found.setdefault((each.start, each.end, arrow_of(each), *each.rules), each)
        return list(found.values())

    def on_objections(self, objections: Sequence[Objection], pairs: Sequence[Pair]) -> list[Remark]:
        numbers = self.numbers(pairs)
        return [
            remark
            for each in objections
            for remark in self._on_objection(each, Place(pairs, numbers, each.start, each.end))
        ]

    def _on_objection(self, objection: Objection, place: Place) -> Iterator[Remark]:
        automaton, constraint = objection.automaton, objection.constraint
        start, end = objection.start, objection.end
        if constraint is None:
            table = Citation(*objection.rules[0])
            states = accumulate(place.numbers[:end], automaton.dfa.step, initial=START)
            message = f"{table} {self.judge.reason(objection, place.numbers)}"
            yield Remark(start, message, [table], note=f"States: {' '.join(map(str, states))}")
        elif (part := constraint.parts[0]).arrow is Arrow.RESTRICT:
            yield self.on_rule(constraint.parts, place, f"allows {place.text} only elsewhere")
            if part.lexical is not None and start < len(place.pairs):
                yield from self._on_bystanders(place, constraint.parts)
        elif part.arrow is Arrow.PROHIBIT or not (wanted := self.centre(part)):
            yield self.on_rule([part], place, f"forbids {place.text or 'this'} {place.where}")
        else:
            instead = f", not {place.text}" if place.text else ""
            yield self.on_rule([part], place, f"requires {wanted} {place.where}{instead}")

    def _on_bystanders(self, place: Place, pool: Sequence[Elementary] = ()) -> Iterator[Remark]:
        """The rules that may have been meant to allow a pair, since their context is right.

        One may require the pair and lack the `=>` half. Others have another centre, and are
        worth naming if they match more of the word than the pair's own `pool` does.
        """
        pair = place.pairs[place.start]
        fitting = [
            self.evidence(parts, place)
            for parts in self.judge.in_force(place.numbers, place.start)
            if parts[0].lexical is not None and parts[0].arrow is not Arrow.PROHIBIT
        ]
        own = 1 << place.numbers[place.start] if pool else 0
        if requiring := [each.part for each in fitting if each.part.centre.mask == own]:
            yield self.on_rule(requiring, place, f"requires {pair} here, but has no => half")
            return
        least = self.evidence(pool, place).match.matched if pool else 0
        fitting = [each for each in fitting if each.match.matched >= max(least, 1)]
        fitting.sort(key=lambda each: (each.part.lexical != pair.lexical, -each.match.matched))
        rules = cited([each.part for each in fitting])[:_BYSTANDERS]
        if rules and (not pool or fitting[0].part.lexical == pair.lexical):
            parts = [each.part for each in fitting if each.part.rule == fitting[0].part.rule]
            centres = series(list(dict.fromkeys(filter(None, map(self.centre, parts)))), most=4)
            yield self.on_rule(parts, place, f"has a context for this place, but for {centres}")
            del rules[0]
        if rules:
            yield Remark(place.start, f"contexts for other pairs match in {series(rules)}", rules)

    def on_rule(self, parts: Sequence[Elementary], place: Place, predicate: str) -> Remark:
        """Says `predicate` of the one of `parts` whose context fits best, and shows how it fits."""
        part, match, exception = self.evidence(parts, place)
        rules = cited([part, *parts])
        if exception:
            note = f"A context matches, but so does this exception: {self._span(exception, place)}"
        elif match.holds:
            note = f"This context matches: {self._span(match, place)}"
        else:
            sides = ("left", match.left), ("right", match.right)
            misses = [self._miss(side, fit, place) for side, fit in sides if fit.edits]
            spans = {context.span for each in parts for context in each.environment.contexts}
            nearest = "This context" if len(spans) == 1 else "This context comes nearest, but it"
            note = f"{nearest} fails: {'; '.join(misses)}."
            note += self._on_edges([match.left, match.right], place)
        message = f"{rules[0]} {predicate} ({part.arrow.value})"
        if len(rules) > 1 and (exception or not match.holds):
            joint = ", pooled with" if part.arrow is Arrow.RESTRICT else ", like"
            message += f"{joint} {series(rules[1:], most=2)}"
        excerpt = (exception or match).context.span
        return Remark(place.start, message, rules, part.arrow.value, excerpt, note)

    def on_infeasible(self, pairs: Sequence[Pair]) -> Iterator[Remark]:
        """For each pair that is not feasible, what its lexical symbol can be instead."""
        numbers = self.numbers(pairs)
        for position, pair in enumerate(pairs):
            if self.alphabet.number_of(pair) is None:
                if others := realisations(self.alphabet, pair.lexical):
                    note = f"The grammar has only {series(others)}."
                elif pair.lexical == NULL:
                    note = "The grammar inserts nothing."
                else:
                    note = f"The grammar has no pair for a lexical {shown(pair.lexical)}."
                yield Remark(position, f"{pair} is not a feasible pair", note=note)
                if others or pair.lexical == NULL:
                    yield from self._on_bystanders(Place(pairs, numbers, position, position + 1))

    def evidence(self, parts: Sequence[Elementary], place: Place) -> Evidence:
        found = (each for part in parts for each in self._evidence(part, place))
        return min(found, key=lambda each: each.distance)

    def centre(self, part: Elementary) -> str:
        if part.lexical is None:
            return "its centre"
        return series([self.alphabet.spell([each]) for each in members(part.centre.mask)], "or")

    def _evidence(self, part: Elementary, place: Place) -> Iterator[Evidence]:
        contexts, exceptions, skipped = part.environment
        edge = len(self.alphabet)
        around = skipped, (edge, *place.numbers, edge), place.start + 1, place.end + 1
        for context in contexts:
            match = self._matcher.match(context, *around)
            undoing = (self._matcher.match(each, *around) for each in exceptions if match.holds)
            yield Evidence(part, match, next((each for each in undoing if each.holds), None))

    def _span(self, match: Match, place: Place) -> str:
        """The pairs that a context covers, around an underscore."""
        names = [".#.", *map(str, place.pairs), ".#."]
        left = [] if match.left.at is None else names[match.left.at : place.start + 1]
        right = [] if match.right.at is None else names[place.end + 1 : match.right.at + 1]
        return " ".join([*left, "_", *right])

    def _miss(self, side: str, fit: Fit, place: Place) -> str:
        if fit.is_negated:
            return f"the {side} side is what it must not be"
        if not fit.wanted:
            return f"on the {side}, nothing comes near it"
        needs = f"on the {side}, it needs {self._described(fit.wanted)}"
        if fit.at is None or not 0 < fit.at <= len(place.pairs):
            return f"{needs} but the word {'begins' if side == 'left' else 'ends'}"
        found = place.pairs[fit.at - 1]
        hint = ""
        if fit.is_in_the_way and found.surface == NULL:
            hint = ", which is in the way"
        for symbol in reversed(found):
            number = self.alphabet.numbers.get(Pair(symbol, symbol))
            if number is not None and fit.wanted >> number & 1:
                hint = f" ({shown(symbol)}:{shown(symbol)} would do)"
        return f"{needs} but finds {found} at {fit.at}{hint}"

    def _on_edges(self, fits: list[Fit], place: Place) -> str:
        """A further line of a note, if what was wanted at an edge seems meant for one."""
        for fit in fits:
            at_edge = fit.at is None or not 0 < fit.at <= len(place.pairs)
            if not fit.edits or fit.is_negated or not at_edge or fit.wanted & self.alphabet.edge:
                continue
            if symbol := self._meant_for_an_edge(fit.wanted):
                return f"\nIf {symbol} is meant for an edge, {edge_advice(self.grammar, symbol)}."
        return ""

    def _meant_for_an_edge(self, wanted: int) -> str | None:
        """A symbol among the wanted pairs that is named like an edge, or a lone feature."""
        own = self.alphabet.with_lexical
        # A class as wide as `=` holds a symbol without meaning it.
        is_narrow = wanted.bit_count() <= max(len(self.alphabet) // 2, 1)
        meant = [each for each in edge_symbols(self.grammar) if is_narrow and wanted & own([each])]
        if lacks_boundary_line(self.grammar):
            meant += [each for each in self.alphabet.sets["Features"] if wanted == own([each])]
        return meant[0] if meant else None

    def _describe(self, mask: int) -> str:
        """A set of pairs, by the grammar's own sets, and by what it lacks if that is shorter."""
        inside, outside = (self._labeller.describe(m & self.alphabet.all) for m in (mask, ~mask))
        if mask & self.alphabet.all and len(outside) < len(inside) - 1:
            names = [f"anything but {series(list(map(self._label, outside)), 'or')}"]
        else:
            names = list(map(self._label, inside)) if outside else ["any pair"]
            names = names if mask & self.alphabet.all else []
        if mask & self.alphabet.edge:
            names.append("the edge of the word")
        return series(names, "or")

    def _label(self, label: Label) -> str:
        if ANY in label and notation_of(self.grammar.source) == "hfst-twolc":
            return ":".join("" if side == ANY else str(side) for side in label)
        return str(label)

    @cached_property
    def _labeller(self) -> Labeller:
        return Labeller(self.alphabet)


def cited(parts: Sequence[Elementary]) -> list[Citation]:
    return [Citation(*rule) for rule in dict.fromkeys(part.rule for part in parts)]


def arrow_of(objection: Objection) -> Arrow | None:
    return objection.constraint.parts[0].arrow if objection.constraint else None


def fewest_rules(objections: Sequence[Objection]) -> int:
    """How many rules must change to meet them all. Any one of a pool will do for the pool."""
    groups = [set(each.rules) for each in objections]
    changed = 0
    while groups:
        smallest = min(groups, key=len)
        rule = max(smallest, key=lambda rule: sum(rule in group for group in groups))
        groups = [group for group in groups if rule not in group]
        changed += 1
    return changed
