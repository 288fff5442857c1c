"""`twolc check`."""

import json
import time
from collections.abc import Iterator, Sequence
from pathlib import Path

import click

from twolc.cli.session import (
    FILE,
    Session,
    conflict_options,
    in_session,
    json_option,
    lexicon_option,
)
from twolc.diagnostics import Diagnostic, TwolcError, counted

_POLL = 0.2
"""Seconds between looks at the watched files."""


@click.command("check")
@click.argument("rules", type=FILE)
@lexicon_option
@click.option("--watch", is_flag=True, help="Check, and run the pair tests, on every save.")
@json_option
@conflict_options
@in_session()
def check_command(
    session: Session, rules: str, lexicons: tuple[str, ...], watch: bool, as_json: bool
) -> None:
    """Find mistakes that still compile.

    A lexicon is checked too, and only the conflicts that its words meet are reported. A comment
    with `twolc: ignore[CODE]` silences a finding on its own line or the next. With --strict,
    the exit status is 1 if anything is found.

    \b
    Examples:
      twolc check rules.twol
      twolc check --strict rules.twol -l lexicon.lexc
    """
    if not watch:
        _check_once(session, rules, lexicons, as_json, with_tests=False)
        return
    if "-" in (rules, *lexicons):
        raise click.UsageError("--watch needs files, not standard input")
    for _ in _saves([rules, *lexicons]):
        if not as_json:
            click.clear()
        _check_once(session, rules, lexicons, as_json, with_tests=True)
        session.tell(f"twolc: checked at {time.strftime('%X')}; watching, until Ctrl-C")


def _check_once(
    session: Session, rules: str, lexicons: Sequence[str], as_json: bool, with_tests: bool
) -> None:
    from twolc.inspection.checks import check
    from twolc.inspection.checks.findings import laid_out

    try:
        grammar = session.loader.grammar(rules, warn=False)
        found = check(grammar, session.loader.lexicon(lexicons, warn=False) if lexicons else None)
    except TwolcError as problem:
        session.status = 1
        for each in problem.diagnostics:
            if as_json:
                session.print(_as_json(each))
            else:
                session.tell(each)
        return
    session.status = 1 if found and session.strict else 0
    summary = counted(len(found), "finding") if found else "no findings"
    if with_tests:
        from twolc.inspection.testing.pair_tests import marked_tests, run_tests
        from twolc.inspection.verdicts.objections import Judge

        tests = marked_tests(grammar.source, grammar.alphabet)
        failures = [each.failure for each in run_tests(Judge(grammar), tests) if each.failure]
        summary += f"; tests: {len(tests) - len(failures)} passed, {len(failures)} failed"
        found += failures
    if as_json:
        for each in found:
            session.print(_as_json(each))
        return
    if not session.quiet:
        for paragraph in laid_out(found, session.verbose):
            session.print(f"{paragraph}\n")
    session.print(summary)


def _as_json(diagnostic: Diagnostic) -> str:
    return json.dumps(diagnostic.as_json(), ensure_ascii=False)


def _saves(paths: Sequence[str]) -> Iterator[None]:
    """Yields at once, and then whenever the files have changed and come to rest."""
    checked = last = [_version(path) for path in paths]
    yield
    while True:
        time.sleep(_POLL)
        now = [_version(path) for path in paths]
        if now == last and now != checked:
            checked = now
            yield
        last = now


def _version(path: str) -> tuple[int, int, int] | None:
    try:
        status = Path(path).stat()
    except OSError:
        return None
    return status.st_ino, status.st_mtime_ns, status.st_size
