"""`twolc check`."""

from __future__ import annotations

import copy
import json
import time
from collections.abc import Sequence
from functools import cache
from typing import TYPE_CHECKING, NamedTuple

import click

from twolc.cli.session import (
    FILE,
    Session,
    conflict_options,
    in_session,
    json_option,
    lexicon_option,
)
from twolc.cli.sources import nearest_project
from twolc.cli.watching import saves
from twolc.diagnostics import Diagnostic, TwolcError, counted, error

if TYPE_CHECKING:
    from twolc.inspection.checks.project import Review
    from twolc.source import StrPath

_FAILURES_SHOWN = 3
"""Of a project's tests."""


class _Verdict(NamedTuple):
    findings: list[Diagnostic]
    failures: Sequence[Diagnostic] = ()
    tests: str = ""
    """How many tests passed and failed, if any were run."""


@click.command("check")
@click.argument("rules", type=FILE, required=False)
@lexicon_option
@click.option("--watch", is_flag=True, help="Check, and run the tests, on every save.")
@json_option
@conflict_options
@in_session()
def check_command(
    session: Session, rules: str | None, lexicons: tuple[str, ...], watch: bool, as_json: bool
) -> None:
    """Find mistakes that still compile.

    Without RULES it checks the whole of the nearest project, and runs its tests. RULES are
    two-level rules, an expression or a script; with -l, the examples come from real words. A
    comment with `twolc: ignore[CODE]` silences a finding on its own line or the next. With
    --strict, the exit status is 1 if anything is found.

    \b
    Examples:
      twolc check
      twolc check rules.twol
      twolc check --strict rules.twol -l lexicon.lexc
    """
    if lexicons and rules is None:
        raise click.UsageError("-l needs RULES; give neither to check a project")
    if not watch:
        _check_once(session, rules, lexicons, as_json, with_tests=False)
        return
    if "-" in (rules, *lexicons):
        raise click.UsageError("--watch needs files, not standard input")

    def watched() -> list[StrPath]:
        from twolc.cli.targets import files_of_the_project

        named = [rules, *lexicons] if rules else files_of_the_project()
        return [*named, *set(session.loader.paths_read)]

    for _ in saves(watched):
        if not as_json:
            click.clear()
        _check_once(session, rules, lexicons, as_json, with_tests=True)
        session.tell(f"twolc: checked at {time.strftime('%X')}; watching, until Ctrl-C")


def review_of_project(session: Session, warn: bool = False) -> Review:
    """The warnings of its files are among the findings, so they need not be told as well."""
    from twolc.inspection.checks.project import Review

    if not warn:
        session = copy.copy(session)
        session.loader = copy.copy(session.loader)
        session.loader.warn = lambda _warnings: None
    return Review(nearest_project(session, "RULES"))


def _check_once(
    session: Session, rules: str | None, lexicons: Sequence[str], as_json: bool, with_tests: bool
) -> None:
    try:
        verdict = _of_files(session, rules, lexicons, with_tests) if rules else _of_project(session)
    except TwolcError as problem:
        session.status = 1
        for each in problem.diagnostics:
            if as_json:
                session.print(_as_json(each))
            else:
                session.tell(each)
        return
    session.status = 1 if session.strict and (verdict.findings or verdict.failures) else 0
    if as_json:
        for each in *verdict.findings, *verdict.failures:
            session.print(_as_json(each))
        return
    if not session.quiet:
        for paragraph in _paragraphs(verdict, session.verbose, is_project=rules is None):
            session.print(f"{paragraph}\n")
    summary = counted(len(verdict.findings), "finding") if verdict.findings else "no findings"
    session.print(f"{summary}; tests: {verdict.tests}" if verdict.tests else summary)


def _of_project(session: Session) -> _Verdict:
    from twolc.inspection.testing.results import Status, totals

    review = review_of_project(session)
    failed = (outcome.failure for outcome, status in review.results if status is Status.FAILED)
    tests = str(totals(review.results)) if review.results else ""
    return _Verdict(review.findings, list(filter(None, failed)), tests)


def _of_files(session: Session, rules: str, lexicons: Sequence[str], with_tests: bool) -> _Verdict:
    from twolc.inspection.checks import check
    from twolc.transducers.cascade import Cascade

    loader = copy.copy(session.loader)
    loader.read = cache(loader.read)  # A file is wanted twice, and a pipe can be read but once.
    link = loader.link(rules, warn=False)
    if isinstance(link, Cascade) and not link.steps:
        raise error("format", "a compiled transducer has no rules to check", rules)
    lexicon = loader.lexicon(lexicons, warn=False) if lexicons else None
    if isinstance(link, Cascade):
        from twolc.inspection.checks.cascades import check_cascade

        return _Verdict(check_cascade(link, loader.source(rules), lexicon))
    found = check(link, lexicon)
    if not with_tests:
        return _Verdict(found)
    from twolc.inspection.testing.pair_tests import marked_tests, run_tests
    from twolc.inspection.verdicts.objections import Judge

    tests = marked_tests(link.source, link.alphabet)
    failures = [each.failure for each in run_tests(Judge(link), tests) if each.failure]
    return _Verdict(found, failures, f"{len(tests) - len(failures)} passed, {len(failures)} failed")


def _paragraphs(verdict: _Verdict, everything: bool, is_project: bool) -> list[str]:
    from twolc.inspection.checks.findings import UNTIDY, laid_out

    findings, failures, _ = verdict
    if not is_project:
        return list(laid_out([*findings, *failures], everything))
    paragraphs = list(laid_out(findings, everything, UNTIDY))
    if everything:
        paragraphs += map(str, failures)
    elif failures:
        note = f"twolc: note: twolc test shows the {counted(len(failures), 'failure')} in full"
        paragraphs.append("\n".join([*(f.headline for f in failures[:_FAILURES_SHOWN]), note]))
    return paragraphs


def _as_json(diagnostic: Diagnostic) -> str:
    return json.dumps(diagnostic.as_json(), ensure_ascii=False)
