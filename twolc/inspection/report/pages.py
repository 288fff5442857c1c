"""Whole pages."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from twolc.diagnostics import Source
from twolc.inspection.checks import check
from twolc.inspection.checks.project import Review
from twolc.inspection.describe.drawing import has_graphviz
from twolc.inspection.diff import printing
from twolc.inspection.diff.comparing import compare
from twolc.inspection.diff.model import Comparison
from twolc.inspection.report.grammars import GrammarSections
from twolc.inspection.report.markup import Content, Html, folded, tag
from twolc.inspection.report.projects import ProjectSections
from twolc.lexicon.model import Lexicon
from twolc.rules.grammar import Grammar
from twolc.version import VERSION

_HEAD = Html("""\
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
""")


def project_page(review: Review) -> str:
    parts = ProjectSections(review)
    title = review.chains.config.folder.resolve().name
    return _page(title, parts.navigation(), [tag("h1", title), parts.sections()])


def grammar_page(grammar: Grammar, lexicon: Lexicon | None, tests: Sequence[Source]) -> str:
    parts = GrammarSections(grammar, check(grammar, lexicon), tests, "")
    title = grammar.source.name
    return _page(title, parts.navigation(), [tag("h1", title), parts.sections()])


def diff_page(a: Grammar, b: Grammar, lexicon: Lexicon | None, tests: Sequence[Source]) -> str:
    """The differences, and then all that is on the page of each grammar."""
    sides = [
        GrammarSections(a, check(a, lexicon), tests, "a-"),
        GrammarSections(b, check(b, lexicon), tests, "b-"),
    ]
    title = f"{a.source.name} and {b.source.name}"
    navigation: list[Content] = [tag("p", tag("a", "Differences", href="#differences"))]
    body: list[Content] = [tag("h1", title, id="differences")]
    body += _differences(compare(a, b, lexicon), sides)
    for letter, side in zip(printing.SIDES, sides, strict=True):
        name = f"{letter}: {side.grammar.source.name}"
        navigation += [tag("h2", name), side.navigation()]
        body += [tag("h1", name), side.sections()]
    return _page(title, navigation, body)


def _differences(comparison: Comparison, sides: list[GrammarSections]) -> Iterator[Html]:
    kind = {"same": "good", "different": "bad", "undecided": "partly"}[comparison.verdict]
    *counts, verdict = printing.summary(comparison).split("\n")
    yield tag("ul.totals", tag(f"li.{kind}", tag("b", verdict), "; ".join(counts)))
    for difference in printing.telling(comparison.pair_differences, comparison.has_lexicon):
        side = difference.accepted_by
        pairs = " ".join(map(str, comparison.own_pairs[side]))
        heading = tag("h3", f"Feasible only in {printing.SIDES[side]}: {pairs}")
        status = "bad" if difference.word else "partly"
        yield tag(
            f"article.{status}", heading, tag("pre.wrap", printing.difference_text(difference))
        )
    equal = []
    for group in comparison.groups:
        members = [
            tag("p", tag("b", letter), [[" ", side.link(span)] for span in spans] or " nothing")
            for letter, side, automata in zip(printing.SIDES, sides, group.sides, strict=True)
            for spans in [dict.fromkeys(automaton.span for automaton in automata)]
        ]
        differences = printing.telling(group.differences, comparison.has_lexicon)
        if not differences:
            equal.append(tag("li", members))
            continue
        status = "bad" if any(each.word for each in differences) else "partly"
        texts = (tag("pre.wrap", printing.difference_text(each)) for each in differences)
        yield tag(f"article.group.{status}", members, texts)
    if equal:
        yield folded(f"Groups that agree: {len(equal):,}", tag("ul.group", equal))


def _page(title: str, navigation: Content, body: Content) -> str:
    style = Html(Path(__file__).with_name("page.css").read_text(encoding="utf-8"))
    lacking = tag("p.note", "There are no diagrams, since Graphviz is not installed.")
    footer = tag("footer.note", f"twolc {VERSION}")
    main = tag("main", body, None if has_graphviz() else lacking, footer)
    head = tag("head", _HEAD, tag("title", title), tag("style", style))
    page = tag("html", head, tag("body", tag("nav", navigation), main), lang="en")
    return f"<!DOCTYPE html>\n{page}\n"
