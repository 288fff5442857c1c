"""The sections of a page that are on one grammar."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from twolc.diagnostics import Diagnostic, Source, Span, counted
from twolc.inspection.explain.strings import Explainer
from twolc.inspection.report import sections
from twolc.inspection.report.automata import Figures
from twolc.inspection.report.markup import Content, Html, folded, joined, separated, tag
from twolc.inspection.report.sections import Total, badge
from twolc.inspection.testing.coverage import coverage
from twolc.inspection.testing.pair_tests import Outcome, marked_tests, run_tests, tests_in_file
from twolc.rules.alphabet import shown
from twolc.rules.grammar import Automaton, Grammar

_EXPLAINED = 100
"""Failing tests that are given a full explanation."""

_OPEN = 5
"""The length up to which a list is shown unfolded."""


class _Rule(NamedTuple):
    """A rule or a table, with the automata under its name and those that it is pooled into."""

    name: str
    span: Span
    contexts: dict[Span, None]
    automata: list[Automaton]
    pools: dict[Span, None]


class GrammarSections:
    """`key` sets this grammar's anchors apart from another's on the same page."""

    def __init__(
        self,
        grammar: Grammar,
        findings: Sequence[Diagnostic],
        test_files: Sequence[Source],
        key: str,
    ) -> None:
        self.grammar, self.key = grammar, key
        self._explainer = Explainer(grammar)
        judge = self._explainer.critic.judge
        tests = marked_tests(grammar.source, grammar.alphabet)
        tests += [test for file in test_files for test in tests_in_file(file, grammar.alphabet)]
        self._outcomes = list(run_tests(judge, tests))
        self._failed = [outcome for outcome in self._outcomes if outcome.failure]
        self._covered = coverage(judge, self._outcomes)
        self._findings = findings
        self._figures = Figures(grammar)
        self._rules = _rules(grammar)
        self._noun = "rule" if grammar.rules else "table"

    def link(self, span: Span | None) -> Content:
        rule = self._rules.get(span) if span else None
        return rule and tag("a", rule.name, href=f"#{self._anchor(rule)}", title=rule.name)

    def navigation(self) -> Html:
        names = ["Findings", "Tests", "Untested", f"{self._noun.title()}s"]
        anchors = ["findings", "tests", "untested", "rules"]
        parts = (tag("a", n, href=f"#{self.key}{a}") for n, a in zip(names, anchors, strict=True))
        return joined(tag("p", parts), self.rule_list())

    def rule_list(self) -> Html:
        rules = self._rules.values()
        return tag("ol", (tag(f"li.{self._status(rule)}", self.link(rule.span)) for rule in rules))

    def sections(self) -> Iterator[Html]:
        yield self._totals()
        yield self._section("findings", "Findings", sections.finding_list(self._findings))
        yield self._section("tests", "Tests", self._test_results())
        yield self._section("untested", "What no test exercises", self._untested())
        yield from self._sets_and_rules()

    def sections_on_rules(self) -> Iterator[Html]:
        """For a page that has the findings and the results of the tests elsewhere."""
        if self._outcomes:
            yield self._section("untested", "What no pair test exercises", self._untested())
        yield from self._sets_and_rules()

    def _sets_and_rules(self) -> Iterator[Html]:
        yield self._section("sets", "Pairs and sets", self._sets())
        cards = map(self._card, self._rules.values())
        yield self._section("rules", f"{self._noun.title()}s", cards)

    def _totals(self) -> Html:
        tested = sum(span in self._covered.rules for span in self._rules)
        rules, tests = len(self._rules), len(self._outcomes)
        states = sum(len(automaton.dfa.states) for automaton in self.grammar.automata)
        noun = self._noun if rules == 1 else f"{self._noun}s"
        passing = "bad" if self._failed else "good" if tests else "partly"
        exercised = "good" if tested == rules else "partly"
        return sections.totals(
            [
                Total("plain", f"{rules:,}", f"{noun}, {counted(states, 'state')}"),
                sections.total_of_findings(self._findings),
                Total(passing, f"{tests - len(self._failed):,} of {tests:,}", "tests pass"),
                Total(exercised, f"{tested:,} of {rules:,}", "exercised"),
            ]
        )

    def _section(self, anchor: str, heading: str, contents: Content) -> Html:
        return sections.section(f"{self.key}{anchor}", heading, contents)

    def _test_results(self) -> Iterator[Html]:
        for number, outcome in enumerate(self._failed):
            assert outcome.failure
            text = str(outcome.failure)
            if number < _EXPLAINED and not outcome.test.problem:
                text = str(self._explainer.explain_pairs(outcome.test.pairs))
            summary = [badge("bad", "fails"), _test_line(outcome)]
            yield folded(summary, tag("pre.wrap", text), is_open=len(self._failed) <= _OPEN)
        if passed := [outcome for outcome in self._outcomes if not outcome.failure]:
            lines = tag("ul.tests", (tag("li", _test_line(outcome)) for outcome in passed))
            yield folded(counted(len(passed), "test passes", "tests pass"), lines)
        if not self._outcomes:
            yield tag("p.note", "There are no pair tests.")

    def _untested(self) -> Iterator[Html]:
        rules = [rule for span, rule in self._rules.items() if span not in self._covered.rules]
        contexts = [
            tag("li", self.link(rule.span), f", line {span.line}: ", tag("code", span.text))
            for rule in self._rules.values()
            for span in self._unmet(rule)
            if rule.span in self._covered.rules
        ]
        if rules:
            links = tag("ul.columns", (tag("li", self.link(rule.span)) for rule in rules))
            yield folded(counted(len(rules), self._noun), links, is_open=len(rules) <= _OPEN)
        if contexts:
            summary = f"{counted(len(contexts), 'context')} of rules that are exercised"
            yield folded(summary, tag("ul", contexts), is_open=len(contexts) <= _OPEN)
        if not (rules or contexts):
            yield tag("p.note", "The tests exercise everything.")

    def _sets(self) -> Iterator[Html]:
        pairs = self.grammar.alphabet.pairs
        yield folded(
            counted(len(pairs), "feasible pair"), tag("pre.wrap", " ".join(map(str, pairs)))
        )
        sets = [f"{name} = {' '.join(map(shown, s))}" for name, s in self._figures.sets.items()]
        if sets:
            summary = f"{counted(len(sets), 'set')}, with those made up for the tables"
            yield folded(summary, tag("pre.wrap", "\n".join(sets)))

    def _card(self, rule: _Rule) -> Html:
        findings = self._findings_in(rule)
        blames = self._blames(rule)
        badges = [badge("bad", f"rejects {counted(blames, 'test')}")] if blames else []
        badges += [badge("partly", code) for code in dict.fromkeys(each.code for each in findings)]
        if rule.span not in self._covered.rules:
            badges.append(badge("untested", "untested"))
        elif unmet := self._unmet(rule):
            badges.append(badge("untested", f"{counted(len(unmet), 'context')} untested"))
        pools = separated(", ", map(self.link, rule.pools))
        return tag(
            f"article.{self._status(rule)}",
            tag("h3", rule.name, badges),
            tag("p.note", f"line {rule.span.line}", pools and ["; compiled in part with ", pools]),
            self._source(rule) if self.grammar.rules else None,
            (tag("p.finding", each.message) for each in findings),
            (self._figures.of(each, len(rule.automata) == 1) for each in rule.automata),
            id=self._anchor(rule),
        )

    def _source(self, rule: _Rule) -> Html:
        """From the start of its line, with the contexts marked that no test exercises."""
        text, parts = rule.span.source.text, []
        at = rule.span.start - rule.span.column + 1
        for span in self._unmet(rule) if rule.span in self._covered.rules else ():
            parts += [text[at : span.start], tag("mark", span.text, title="untested")]
            at = span.end
        return tag("pre.wrap", parts, text[at : rule.span.end])

    def _status(self, rule: _Rule) -> str:
        if self._blames(rule):
            return "bad"
        if rule.span not in self._covered.rules:
            return "untested"
        return "partly" if self._unmet(rule) or self._findings_in(rule) else "good"

    def _blames(self, rule: _Rule) -> int:
        """The failing tests that a rule objects to."""
        return sum(
            any(span == rule.span for each in outcome.objections for _, span in each.rules)
            for outcome in self._failed
        )

    def _findings_in(self, rule: _Rule) -> list[Diagnostic]:
        return sections.findings_within(self._findings, rule.span)

    def _unmet(self, rule: _Rule) -> list[Span]:
        unmet = (span for span in rule.contexts if span not in self._covered.contexts)
        return sorted(unmet, key=lambda span: span.start)

    def _anchor(self, rule: _Rule) -> str:
        return f"{self.key}rule-{rule.span.line}-{rule.span.column}"


def _rules(grammar: Grammar) -> dict[Span, _Rule]:
    written = grammar.rules.rules if grammar.rules else []
    tables = [(each.title.name, each.span) for each in grammar.automata if each.span]
    rules = {span: _Rule(name, span, {}, [], {}) for name, span in written or tables}
    for automaton in grammar.automata:
        assert automaton.span
        rules[automaton.span].automata.append(automaton)
        for part in (part for constraint in automaton.constraints for part in constraint.parts):
            contexts = *part.environment.contexts, *part.environment.exceptions
            rule = rules[part.rule.span]
            rule.contexts.update(dict.fromkeys(each.span for each in contexts))
            if rule.span != automaton.span:
                rule.pools[automaton.span] = None
    return rules


def _test_line(outcome: Outcome) -> Content:
    test = outcome.test
    place = tag("span.note", f"{test.span.source.name}:{test.span.line}")
    pairs = " ".join(map(str, test.pairs)) or test.span.text
    return [
        f" should {'accept' if test.should_accept else 'reject'} ",
        tag("code", pairs),
        " ",
        place,
    ]
