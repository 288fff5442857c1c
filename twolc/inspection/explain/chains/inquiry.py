"""Looks for the causes of one word's fate on one track."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from functools import cached_property

from twolc import limits
from twolc.diagnostics import Span
from twolc.inspection.explain.chains.account import Derivation, Finding, at
from twolc.inspection.explain.chains.blame import Blame
from twolc.inspection.explain.chains.continuations import Continuations
from twolc.inspection.explain.chains.differences import changes, distance, written
from twolc.inspection.explain.chains.entries import Entries
from twolc.inspection.explain.chains.languages import (
    Guide,
    Language,
    as_shown,
    is_flag,
    spelling,
    text_of,
    with_one_letter_edited,
    without_flags,
    without_tags,
)
from twolc.inspection.explain.chains.near_words import blocked_by_one_rule, one_letter_off
from twolc.inspection.explain.chains.repairs import Repair
from twolc.inspection.explain.chains.routes import ANYTHING, Route, Walk
from twolc.inspection.explain.chains.stages import Realised, Side, Stage
from twolc.inspection.explain.chains.tracks import Track
from twolc.inspection.explain.chains.weighing import Scales
from twolc.inspection.explain.chains.witnesses import Witnesses
from twolc.inspection.explain.lattices import is_mark
from twolc.inspection.explain.model import legible
from twolc.rules.grammar import Grammar
from twolc.runtime.view import is_note, spell_notes
from twolc.transducers import calculus

CONVINCING = 2.6
"""A finding with no more doubt than this ends the search for others that take long to find."""

_ROUTES_TRIED = 3
_ENTRIES_SHOWN = 4
_NEAR_ROUTES = 200
_DROPPED, _INSERTED_FLAG_FAILS, _ONE_LETTER_OFF, _NO_ENTRY = 0.5, 2.5, 3.3, 5.3
_HAS_ANOTHER_ROUTE = 2.0
"""Added to what is found on a route that lacks the analysis, if another has it."""
_GUESSED_ANALYSIS = 1.0
_FAR_FROM_THE_FORM = 7.5
_MOST_DOUBT_IN_A_GUESS = {"entry": CONVINCING, "two-level rule": 4.4}
_FORM_DIFFERS_TOO = 1.0
"""Added for a continuation that would give the analysis, but with another form."""
_HAS_A_KEPT_TWIN = 4.5
"""Added for a dropped variant of an entry that is kept, if even that gives the analysis no form."""


def _without_marks(symbol: str) -> str:
    return "" if is_mark(symbol) else symbol


def _without_notes(symbol: str) -> str:
    return "" if is_note(symbol) else symbol


def _as_information(symbol: str) -> str:
    return spell_notes(symbol) if is_note(symbol) else ""


class Inquiry:
    """`analysis` or `form` is None if any will do."""

    def __init__(
        self,
        track: Track,
        analysis: str | None,
        form: str | None,
        witnesses: Witnesses | None = None,
    ) -> None:
        self._track, self._analysis, self._form = track, analysis, form
        self._start = track.start()
        self._scales = Scales(witnesses, self._start, track.rules)
        stages = [*track.rules, *track.tag_rules]
        symbols = self._start.transducer.symbols
        self._symbols = symbols.union(*(stage.symbols for stage in stages))
        grammars = [stage.symbols for stage in stages if isinstance(stage.link, Grammar)]
        self._blame = Blame(symbols.union(*grammars))
        self._entries = Entries(self._start)
        self._above = self._side_of_analysis()
        self._below = self._side(track.rules, form)
        self._upper: Guide = (
            self._above.wanted if track.tag_rules or analysis is not None else ANYTHING
        )
        self._lower: Guide = self._below.wanted if form is not None else ANYTHING

    def successes(self) -> list[Route]:
        routes = Walk(self._start, self._upper, self._lower_for_upper).routes()
        return [
            route
            for route in routes[: 1 if self._start.is_any_string else None]
            if self._below.meets_goal(route.lower) and not any(self._on_inserted_flags(route))
        ]

    def derivation(self, route: Route) -> Derivation:
        legs = self._start.legs(route)
        first = "given" if self._start.is_any_string else "lexicon"
        return Derivation(
            [leg.citation for leg in legs],
            [leg.citation for leg in legs if text_of(leg.upper) or text_of(leg.lower)],
            self._blame.rows(self._above, route.upper, first),
            self._blame.rows(self._below, route.lower, first),
        )

    def on_success(self, route: Route, has_other_forms: bool) -> list[Finding]:
        """Where a route parts from those of the other forms or, failing that, its main entry."""
        legs = self._start.legs(route)
        findings = []
        if has_other_forms:
            findings = list(self._blame.on_choices(self._below, route.lower))
            for other in self._analysis_walk.routes():
                if text_of(other.lower) != text_of(route.lower):
                    findings += self._on_parting(route, other)
        if not findings and legs:
            main = max(legs, key=lambda leg: sum(len(symbol) == 1 for symbol in leg.upper))
            message = f"it comes from this entry of {main.name}"
            findings = [Finding(0, "entry", message, main.span)]
        return findings

    def on_failure(self) -> list[tuple[Finding, Route | None]]:
        """Each finding with the route that it is about."""
        found: list[tuple[Finding, Route | None]] = []
        searches = self._for_a_word if self._analysis is None else self._for_an_analysis
        for search in searches():
            fresh = sorted(search, key=lambda each: each[0].doubt)
            weighed = self._scales.weighed([finding for finding, _ in fresh])
            is_settled = False
            for (before, route), after in zip(fresh, weighed, strict=True):
                found.append((after, route))
                # Other causes may mend the tests as well, so the tests alone settle nothing.
                is_settled |= max(before.doubt, after.doubt) <= CONVINCING
            if is_settled:
                break
        return found

    def _for_an_analysis(self) -> Iterator[Iterable[tuple[Finding, Route | None]]]:
        """The searches to make, the quicker first."""
        every_route = self._analysis_walk.routes()
        routes = self._nearest_to_form(every_route[: 1 if self._start.is_any_string else None])
        yield self._on_dropped_lines(has_route=bool(routes))
        yield _on_each(routes, self._on_route)
        if self._start.is_any_string:
            return
        extra = _HAS_ANOTHER_ROUTE if routes else 0
        others = self._with_other_analysis()
        yield [*self._on_flags(), *_on_each(others[:1], self._on_analysis, extra)]
        yield _on_each(others[1:], self._on_analysis, extra)
        if not routes:
            yield self._on_near_lemmas()
        if self._continuations and (self._form is not None or not routes):
            yield self._on_continuations(self._continuations, every_route)
        if routes:
            yield [(self._far_from(routes[0]), routes[0])]
        else:
            yield [self._on_missing_entry()]

    def _for_a_word(self) -> Iterator[Iterable[tuple[Finding, Route | None]]]:
        assert self._form is not None
        yield self._on_dropped_lines(has_route=True)
        blocked = Walk(self._start, lower=self._giving_the_form).routes(_ROUTES_TRIED)
        yield [*_on_each(blocked, self._on_analysis), *self._on_flags()]
        marked = self._realised.giving(spelling(self._form, self._symbols, _without_marks))
        marked_routes = Walk(self._start, self._upper, marked).routes(_ROUTES_TRIED)
        marked_routes = [each for each in marked_routes if each not in blocked]
        yield _on_each(marked_routes, self._on_guess, -_GUESSED_ANALYSIS)
        if not blocked and not marked_routes:
            with suppress(limits.TooLarge):
                start, upper = self._start, self._upper
                near = blocked_by_one_rule(start, upper, self._below, self._blame, self._form)
                yield _on_each(near, self._on_guess, _GUESSED_ANALYSIS)
                misspelt = with_one_letter_edited(self._below.goal, self._letters)
                near = one_letter_off(start, upper, self._realised, misspelt)
                yield _on_each(near, self._on_guess, _GUESSED_ANALYSIS)
            yield [self._on_missing_entry()]

    def _on_route(self, route: Route) -> Iterator[Finding]:
        """On one that has the analysis."""
        if self._below.meets_goal(route.lower):
            yield from self._on_inserted_flags(route)
            return
        yield from self._blame.against(self._below, route.lower)
        if not self._start.is_any_string:
            rules = self._track.rules[:1]
            known = [stage.symbols for stage in rules if isinstance(stage.link, Grammar)]
            wanted = self._below.wanted
            yield from self._entries.misspelt_below(route, wanted, frozenset[str]().union(*known))

    def _on_guess(self, route: Route) -> Iterator[Finding]:
        """On one that nearly gives the word."""
        for finding in self._on_route(route):
            # Any entry would give any word, if it were spelt otherwise or the rules were others.
            if finding.doubt > _MOST_DOUBT_IN_A_GUESS.get(finding.kind, _FAR_FROM_THE_FORM):
                continue
            analysis = written(self._above.result(route.upper) or route.upper)
            yield finding._replace(message=f"it would be {analysis}, but {finding.message}")

    def _on_analysis(self, route: Route) -> Iterator[Finding]:
        """On one that gives the form, if that is asked for, but not the analysis."""
        if self._above.meets_goal(route.upper):
            yield from self._on_inserted_flags(route)
            return
        yield from self._blame.against(self._above, route.upper)
        if self._analysis is not None:
            yield from self._entries.misspelt_above(route, self._analysis, self._above.wanted)

    def _on_inserted_flags(self, route: Route) -> Iterator[Finding]:
        """A flag that fails only once the filters have put theirs among the tags."""
        result = self._above.result(route.upper) or ()
        position = self._start.flags.first_failure(result)
        if position is not None and result != route.upper:
            flag, passages = result[position], self._above.derivation(route.upper)
            writers = [
                p.stage for p in passages if flag in (p.after or ()) and flag not in p.before
            ]
            file = writers[0].name if writers else self._start.name
            message = f"the flag {flag} fails in {''.join(result[: position + 1])}"
            yield Finding(_INSERTED_FLAG_FAILS, "flag", message, file=file)

    def _on_flags(self) -> Iterator[tuple[Finding, Route]]:
        if any(map(is_flag, self._start.transducer.symbols)):
            routes = Walk(self._start, self._upper, self._lower_for_upper, faults=1).routes(
                _ROUTES_TRIED
            )
            is_guess = self._analysis is None
            for finding, route in _on_each(routes, self._entries.failing_flag):
                guess = f"it would be {written(route.upper)}, but " if is_guess else ""
                yield finding._replace(message=guess + finding.message), route

    def _on_continuations(
        self, continuations: Continuations, routes: Sequence[Route]
    ) -> list[tuple[Finding, Route]]:
        upper = self._above.wanted
        found = list(continuations.mistaken(upper, self._lower, routes))
        if found or routes or self._form is None:
            return found
        return [
            (finding._replace(doubt=finding.doubt + _FORM_DIFFERS_TOO), route)
            for finding, route in continuations.mistaken(upper, ANYTHING, routes)
        ]

    def _on_dropped_lines(self, has_route: bool) -> Iterator[tuple[Finding, None]]:
        if self._track.with_all_lines is None:
            return
        start = self._track.with_all_lines()
        lower = self._lower
        if self._analysis is None:
            lower = Realised(start.transducer, self._track.rules).giving(self._below.goal)
        for route in Walk(start, self._upper, lower).routes(1):
            for leg in start.legs(route):
                for mark in self._track.drop_lines:
                    if mark in leg.span.line_text and self._below.wanted.accepts(route.lower):
                        message = f"drop-lines leaves this entry out, since its line has {mark}"
                        doubt = _DROPPED
                        if not has_route and self._entries.has_upper(text_of(leg.upper)):
                            doubt += _HAS_A_KEPT_TWIN
                        yield Finding(doubt, "dropped line", message, leg.span), None

    def _on_near_lemmas(self) -> Iterator[tuple[Finding, Route]]:
        """The entries that are one letter off the analysis."""
        wanted = self._above.wanted
        candidates: list[tuple[float, Repair, Route]] = []
        near = Language(with_one_letter_edited(wanted.transducer, self._letters))
        for route in Walk(self._start, near).routes(_NEAR_ROUTES):
            for _, right in wanted.corrections(route.upper, 1):
                for change in changes(route.upper, right):
                    if all(len(each) == 1 for each in (*change.old, *change.new)):
                        below = self._below.wanted
                        candidates += self._entries.one_letter_off(route, change, below)
        candidates.sort(key=lambda each: each[0])
        by_entry: dict[Span, tuple[float, Repair, Route]] = {}
        for surplus, repair, route in candidates:
            by_entry.setdefault(repair.leg.span, (surplus, repair, route))
        nearest = list(by_entry.values())[:_ENTRIES_SHOWN]
        for surplus, repair, route in nearest:
            leg, meant = repair.leg, text_of(repair.upper or ())
            message = f"no entry has {legible(meant)}; the nearest is this one of {leg.name}"
            if not meant or self._entries.has_upper(meant):
                needed = legible(meant) if meant else "nothing"
                message = f"this entry has {written(leg.upper)}, and the analysis needs {needed}"
            related = [each.leg.citation for _, each, _ in nearest if each is not repair]
            finding = Finding(_ONE_LETTER_OFF + surplus, "missing entry", message, leg.span)
            yield finding._replace(related=related, repair=repair), route

    def _on_missing_entry(self) -> tuple[Finding, Route | None]:
        text = self._form if self._analysis is None else self._analysis
        assert text is not None
        continuations = None if self._analysis is None else self._continuations
        if continuations and (dead_end := continuations.dead_end(text, self._analysis_walk)):
            return dead_end
        near = self._entries.nearest(text, self._analysis is not None, _ENTRIES_SHOWN)
        message = f"the lexicon has no entry for {legible(text)}"
        if near and near[0].span:
            message += f"; the nearest is at {at(near[0].span)}"
        return Finding(_NO_ENTRY, "missing entry", message, related=near), None

    def _far_from(self, route: Route) -> Finding:
        """The last resort, for a route that has the analysis but is nowhere near the form."""
        message = f"the lexicon gives {written(route.lower)}, and no small change makes it the form"
        return Finding(_FAR_FROM_THE_FORM, "entry", message)

    def _on_parting(self, route: Route, other: Route) -> Iterator[Finding]:
        pairs = zip(self._start.legs(route), self._start.legs(other), strict=False)
        for own, rival in pairs:
            if own.span != rival.span:
                message = f"this entry gives it, beside the one at {at(rival.span)}"
                yield Finding(CONVINCING + 1, "entry", message, own.span, related=[rival.citation])
                return

    def _with_other_analysis(self) -> list[Route]:
        """The routes that give the form, or else that have the analysis but for some tags."""
        assert self._analysis is not None
        analysis = self._analysis
        if self._form is not None:
            routes = Walk(self._start, lower=self._giving_the_form).routes(_NEAR_ROUTES)
        elif self._track.tag_rules:
            loose = self._side([], analysis, without_tags).wanted
            routes = Walk(self._start, loose).routes()
        else:
            routes = []
        wanted = self._above.wanted

        def remoteness(route: Route) -> tuple[int, int]:
            unmet = [each for each in without_flags(route.upper) if each not in analysis]
            absent = len(analysis) - sum(map(len, without_flags(route.upper))) + len("".join(unmet))
            return max(absent, 0) + len(unmet), distance(text_of(route.upper), analysis)

        distinct = {
            route.upper: route for route in reversed(routes) if not wanted.accepts(route.upper)
        }
        return sorted(distinct.values(), key=remoteness)[:_ROUTES_TRIED]

    def _nearest_to_form(self, routes: Sequence[Route]) -> list[Route]:
        def remoteness(route: Route) -> int:
            result = self._below.result(route.lower)
            return 1 if result is None else distance(text_of(result), self._form or "")

        distinct = list({route.lower: route for route in reversed(routes)}.values())[::-1]
        return sorted(distinct, key=remoteness)[:_ROUTES_TRIED] if distinct[1:] else distinct

    def _side(
        self, stages: Sequence[Stage], text: str | None, spelt: Callable[[str], str] = as_shown
    ) -> Side:
        goal = calculus.ANY_STRING if text is None else spelling(text, self._symbols, spelt)
        return Side(stages, goal)

    def _side_of_analysis(self) -> Side:
        """An analysis of 1983 is its lexical string, its information, or both with a tab."""
        stages, analysis = self._track.tag_rules, self._analysis
        if analysis is None or not self._start.transducer.has_notes:
            return self._side(stages, analysis)
        notes = {symbol.strip() for symbol in self._symbols if is_note(symbol)}
        if "\t" not in analysis and notes.issuperset(analysis.split()):
            return self._side(stages, spell_notes(analysis), _as_information)
        string, _, _ = analysis.partition("\t")
        return self._side(stages, string, _without_notes)

    @cached_property
    def _giving_the_form(self) -> Language:
        return self._realised.giving(self._below.goal)

    @cached_property
    def _realised(self) -> Realised:
        return Realised(self._start.transducer, self._track.rules)

    @property
    def _lower_for_upper(self) -> Guide:
        """An analysis guides a walk closely enough. A word alone does not."""
        return self._giving_the_form if self._analysis is None else self._lower

    @cached_property
    def _letters(self) -> list[str]:
        return sorted(
            {*(self._analysis or self._form or ""), *(s for s in self._symbols if len(s) == 1)}
        )

    @cached_property
    def _analysis_walk(self) -> Walk:
        return Walk(self._start, self._upper)

    @cached_property
    def _continuations(self) -> Continuations | None:
        lexicon = self._start.lexicon
        return Continuations(self._start, lexicon) if lexicon else None


def _on_each(
    routes: Iterable[Route], findings_on: Callable[[Route], Iterable[Finding]], doubt: float = 0
) -> Iterator[tuple[Finding, Route]]:
    for route in routes:
        for finding in findings_on(route):
            yield finding._replace(doubt=finding.doubt + doubt), route
