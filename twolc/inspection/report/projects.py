"""The sections of a page that are on a whole project."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from twolc.diagnostics import Diagnostic, counted
from twolc.inspection.checks.expressions import Text
from twolc.inspection.checks.findings import UNNEEDED, UNTIDY, lines_of
from twolc.inspection.checks.project import Review
from twolc.inspection.report import sections
from twolc.inspection.report.grammars import GrammarSections
from twolc.inspection.report.markup import Content, Html, folded, joined, separated, tag
from twolc.inspection.report.sections import Total, and_more, badge, section
from twolc.inspection.testing import results
from twolc.inspection.testing.results import Result, Status
from twolc.project.config import Recipe, StageFile
from twolc.rules.grammar import Grammar
from twolc.transducers.cascade import Cascade

_FAILURES_OF_A_FILE, _FAILURES_OF_A_PAGE = 20, 600
"""How many are shown."""
_MOST_CHARACTERS = 3_000
"""Of the source of a filter. Some are generated, and run to thousands of lines."""
_OPEN = 8
"""The length up to which a list is shown unfolded."""


class ProjectSections:
    def __init__(self, review: Review) -> None:
        self._review = review
        self._findings = sorted(review.findings, key=lambda each: each.code in UNTIDY)
        self._grammars = {
            grammar.source.name: GrammarSections(grammar, review.findings, (), f"g{number}-")
            for number, grammar in enumerate(review.stages.grammars(), 1)
        }
        self._texts = {text.source.name: text for text in review.stages.texts()}
        self._anchors = {name: f"{parts.key}top" for name, parts in self._grammars.items()}
        self._anchors |= {name: f"filter-{n}" for n, name in enumerate(self._texts, 1)}

    def navigation(self) -> Html:
        headings = ["Transducers", "Findings", "Tests", *(["Filters"] if self._texts else [])]
        return joined(
            tag("p", (tag("a", each, href=f"#{each.lower()}") for each in headings)),
            tag("ol", (tag("li", _link_to(each.name)) for each in self._review.recipes)),
            (
                [tag("h2", self._file(name)), each.rule_list()]
                for name, each in self._grammars.items()
            ),
        )

    def sections(self) -> Iterator[Html]:
        yield self._totals()
        yield section("transducers", "Transducers", map(self._transducer, self._review.recipes))
        yield section("findings", "Findings", sections.finding_list(self._findings))
        yield section("tests", "Tests", self._tests())
        if self._texts:
            yield section("filters", "Filters", map(self._filter, self._texts.values()))
        for name, parts in self._grammars.items():
            yield tag("h1", name, id=self._anchors[name])
            yield from parts.sections_on_rules()

    def _totals(self) -> Html:
        tests, number = results.totals(self._review.results), len(self._review.results)
        passing = "bad" if tests.failed else "good" if 0 < tests.passed == number else "partly"
        known = f", {counted(tests.known, 'known failure')}" if tests.known else ""
        recipes = len(self._review.recipes)
        return sections.totals(
            [
                Total("plain", f"{recipes:,}", "transducer" if recipes == 1 else "transducers"),
                sections.total_of_findings(self._findings),
                Total(passing, f"{tests.passed:,} of {number:,}", f"tests pass{known}"),
            ]
        )

    # Transducers

    def _transducer(self, recipe: Recipe) -> Html:
        """Its chain reads downwards, from the analyses through the lexicon to the forms."""
        built = self._review.built.get(recipe.name)
        notes = [counted(built.graph.count, "state")] if built else []
        notes += [f"written to {output.path}" for output in recipe.outputs]
        chain = [
            self._stages("Tag rules", recipe.tag_rules[::-1]),
            self._start(recipe),
            self._stages("Rules", recipe.rules),
        ]
        return tag(
            "article",
            tag("h3", recipe.name, " ", tag("span.note", "; ".join(notes))),
            tag("dl.chain", chain),
            id=_anchor_of(recipe.name),
        )

    def _start(self, recipe: Recipe) -> Content:
        if recipe.expression:
            origins = list(dict.fromkeys(self._review.chains.needs[recipe.name]))
            links = separated(", ", map(_link_to, origins))
            if origins == [recipe.expression.text.strip()]:
                return _row("From", links)
            return _row("From", tag("code", recipe.expression.text), " ", links)
        files: Content = separated(", ", map(str, recipe.lexicon))
        if len(recipe.lexicon) > _OPEN:
            files = folded(counted(len(recipe.lexicon), "file"), files)
        marks = separated(", ", (tag("code", mark) for mark in recipe.drop_lines))
        dropped = tag("span.note", " without the lines that have ", marks)
        return _row("Lexicon", files, dropped if recipe.drop_lines else None)

    def _stages(self, heading: str, stages: Sequence[StageFile]) -> Content:
        if not stages:
            return None
        items: Content = tag("ul.stages", (tag("li", self._stage(stage)) for stage in stages))
        if len(stages) > _OPEN:
            items = folded(counted(len(stages), "stage"), items)
        return _row(heading, items)

    def _stage(self, stage: StageFile) -> Content:
        name, link = str(stage.path), self._review.stages.full(stage).link
        notes = [_kind_of(link)]
        if stage.resolve:
            notes.append("resolve")
        if stage.skip_flags:
            notes.append("skip-flags")
        return self._file(name), " ", tag("span.note", ", ".join(notes)), self._badges(name)

    def _file(self, name: str) -> Content:
        return tag("a", name, href=f"#{self._anchors[name]}") if name in self._anchors else name

    def _badges(self, name: str) -> Iterator[Html]:
        if name in self._review.idle_files:
            yield badge("untested", "applies to no word")
        if found := self._findings_in(name):
            yield badge("partly", counted(len(found), "finding"))

    def _findings_in(self, name: str) -> list[Diagnostic]:
        return [
            each
            for each in self._findings
            if each.code not in UNNEEDED and any(file == name for file, _ in lines_of(each))
        ]

    # Tests and filters

    def _tests(self) -> Iterator[Html]:
        by_file = results.by_file(self._review.results)
        failing = {name: each for name, each in by_file.items() if _failures(each)}
        if failing:
            most = max(_FAILURES_OF_A_PAGE // len(failing), 1)
            files = [
                _failing_file(*item, min(most, _FAILURES_OF_A_FILE)) for item in failing.items()
            ]
            summary = f"Tests fail in {counted(len(failing), 'file')}"
            yield folded(summary, tag("div.within", files), is_open=len(failing) <= _OPEN)
        if passing := [name for name in by_file if name not in failing]:
            items = (
                tag("li", f"{name}: {counted(len(by_file[name]), 'test')}") for name in passing
            )
            yield folded(f"All tests pass in {counted(len(passing), 'file')}", tag("ul", items))
        if not by_file:
            yield tag("p.note", "The project has no tests.")

    def _filter(self, text: Text) -> Html:
        name, source = text.source.name, text.source.text
        shown = "\n".join(each.text.strip() for each in text.statements) or source
        if len(shown) > _MOST_CHARACTERS:
            shown = f"{shown[:_MOST_CHARACTERS]}\n... and more, in {Path(name).name}"
        findings = (tag("p.finding", each.headline) for each in self._findings_in(name))
        details = folded([name, self._badges(name)], findings, tag("pre.wrap", shown))
        return tag("div", details, id=self._anchors[name])


def _row(heading: str, *contents: Content) -> Content:
    return tag("dt", heading), tag("dd", contents)


def _anchor_of(transducer: str) -> str:
    return f"transducer-{transducer}"


def _link_to(transducer: str) -> Html:
    return tag("a", transducer, href=f"#{_anchor_of(transducer)}")


def _kind_of(link: Grammar | Cascade) -> str:
    if isinstance(link, Cascade):
        size = counted(link.transducer.graph.count, "state")
        return f"{len(link.steps):,} steps, {size}" if len(link.steps) > 1 else size
    if link.rules:
        return counted(len(link.rules.rules), "two-level rule")
    return counted(len(link.automata), "table")


def _failing_file(name: str, its_results: Sequence[Result], most: int) -> Html:
    failures, totals = _failures(its_results), results.totals(its_results)
    return folded(
        [name, badge("bad" if totals.failed else "partly", str(totals))],
        map(_failure, failures[:most]),
        and_more(len(failures) - most, "twolc test --no-known"),
    )


def _failures(of_a_file: Sequence[Result]) -> list[Result]:
    """The new ones come first."""
    failures = [result for result in of_a_file if result.outcome.failure]
    return sorted(failures, key=lambda result: result.status is Status.KNOWN)


def _failure(result: Result) -> Html:
    known = "known: " if result.status is Status.KNOWN else ""
    return tag("pre.wrap", f"{known}{result.outcome.failure}")
