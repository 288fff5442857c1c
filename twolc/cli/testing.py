"""`twolc test`."""

import json
import time
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

import click

from twolc.cli import version_option
from twolc.cli.piping import Input, standard_input
from twolc.cli.session import FILE, Session, conflict_options, in_session, json_option
from twolc.cli.sources import Sources, source_options, with_sources
from twolc.cli.targets import Target, Targets
from twolc.cli.watching import saves
from twolc.diagnostics import Diagnostic, Source, TwolcError, counted, error
from twolc.inspection.testing.known import KnownFailures
from twolc.inspection.testing.pair_tests import is_grammar
from twolc.inspection.testing.reading import format_of
from twolc.inspection.testing.results import Result, Status, TestOutcome, totals, totals_by_file
from twolc.inspection.testing.suites import Plain, without_tests
from twolc.output import make_folder_for


class _Options(NamedTuple):
    negative: bool
    xerox_mode: bool
    known: str | None
    no_known: bool
    record: bool
    as_json: bool
    output: str | None
    junit: str | None
    watch: bool

    @property
    def plain(self) -> Plain:
        if self.xerox_mode:
            return Plain.NO_TESTS
        return Plain.TO_REJECT if self.negative else Plain.TO_ACCEPT


@click.command("test")
@click.argument("paths", metavar="[RULES] [FILE]...", type=FILE, nargs=-1)
@source_options
@click.option("--record", is_flag=True, help="Record the failures, so that only new ones fail.")
@click.option("--known", type=FILE, metavar="FILE", help="Where the failures are recorded.")
@click.option("--no-known", is_flag=True, help="Let the recorded failures fail too.")
@click.option("--watch", is_flag=True, help="Run again on every save.")
@json_option
@click.option("--junit", type=FILE, metavar="FILE", help="Also write the results as JUnit XML.")
@click.option("-o", "--output", type=FILE, metavar="FILE", help="Write the results here.")
@click.option(
    "-N", "--negative", "--negative-test", "negative", is_flag=True,
    help="The plain lines of pairs in each FILE are to be rejected.",
)  # fmt: skip
@click.option("-X", "--xerox-mode", is_flag=True, help="Take only the marked pair tests of a FILE.")
@click.option("-i", "--input", "named_rules", type=FILE, metavar="RULES", help="The same as RULES.")
@click.option(
    "-I", "--input-strings", "named_files", type=FILE, multiple=True, metavar="FILE",
    help="The same as FILE.",
)  # fmt: skip
@version_option
@conflict_options
@in_session()
@with_sources
def test_command(
    session: Session,
    paths: tuple[str, ...],
    sources: Sources,
    named_rules: str | None,
    named_files: tuple[str, ...],
    **given: Any,
) -> None:
    """Run form tests and pair tests.

    Form tests list analyses with their forms, in YAML, in TSV or in a lexicon's comments. They are
    tried on the nearest twolc.toml, or on -r and -l, or on -a. With no FILE, the tests of the
    project are run, with those in the comments of its lexicons and rules. A folder stands for the
    YAML and TSV files in it.

    With RULES first, only pair tests are run. One is two lines that begin !!€, the lexical side
    and the surface side, or one line of pairs that begins !€ or !@. With $ for € it is to be
    rejected. In a FILE, or piped in, a line of pairs needs no mark.

    The exit status is 1 if a test fails that is not recorded as failing.

    \b
    Examples:
      twolc test
      twolc test tests/nouns.yaml --watch
      twolc test -r rules.twol -l lexicon.lexc nouns.yaml
      twolc test -N rules.twol wrong-forms.txt
    """
    options = _Options(**given)
    _refuse_conflicts(options)
    if named_rules and (sources.transducer or not sources.is_project):
        raise click.UsageError("-i is for pair tests alone, and does not go with -r, -l, -a or -t")
    if named_rules:
        sources = sources._replace(rules=[named_rules])
    targets = Targets(session, sources, [*paths, *named_files])
    if not options.watch:
        _run_once(session, targets.load(), options)
        return
    if "-" in targets.named:
        raise click.UsageError("--watch needs files, not standard input")
    for _ in saves(lambda: [*targets.watched(), *filter(None, [options.known])]):
        if not options.as_json:
            click.clear()
        try:
            _run_once(session, targets.load(), options)
        except TwolcError as problem:
            session.tell(problem)
        session.tell(f"twolc: tested at {time.strftime('%X')}; watching, until Ctrl-C")


def _refuse_conflicts(options: _Options) -> None:
    conflicts = {
        "-N and -X": options.negative and options.xerox_mode,
        "--record and --watch": options.record and options.watch,
        "--record and --no-known": options.record and options.no_known,
        "--known and --no-known": options.known and options.no_known,
    }
    for names, are_given in conflicts.items():
        if are_given:
            raise click.UsageError(f"{names} do not go together")
    if options.known == "-":
        raise click.UsageError("--known needs a file, not standard input")
    if options.junit == "-" and options.output in (None, "-"):
        raise click.UsageError("with --junit -, name a file for the other results with -o")


def _run_once(session: Session, target: Target, options: _Options) -> None:
    record_path = _record_path(target, options)
    known = KnownFailures(record_path)
    files, outcomes = _outcomes(session, target, options)
    if options.record and record_path:
        text = known.updated(outcomes, [source.name for source in files])
        if not options.known:
            make_folder_for(record_path)
        session.write(str(record_path), [text.encode(errors="backslashreplace")])
        known = KnownFailures(record_path)
    results = known.judge(outcomes)
    if options.junit:
        from twolc.inspection.testing.junit import junit_xml

        session.write(options.junit, [junit_xml(results)])
    if options.as_json:
        lines = [json.dumps(result.as_json(), ensure_ascii=False) for result in results]
    else:
        lines = _for_people(results, by_file=target.suite.subject is not None)
    text = "".join(f"{line}\n" for line in lines)
    session.write(options.output, [text.encode(errors="backslashreplace")])
    if options.record:
        session.tell(f"twolc: {record_path} records {counted(totals(results).known, 'failure')}")
    elif any(result.status is Status.MENDED for result in results):
        session.tell(f"twolc: note: with --record, what is mended leaves {record_path}")
    session.status = 1 if totals(results).failed else 0


def _record_path(target: Target, options: _Options) -> Path | None:
    if options.known:
        if not options.record and not Path(options.known).exists():
            raise error("file", "there is no such file", options.known, "--record makes it")
        return Path(options.known)
    if options.record and not target.known_failures:
        raise click.UsageError("outside a project, or with -t, --record needs --known FILE")
    return None if options.no_known else target.known_failures


def _outcomes(
    session: Session, target: Target, options: _Options
) -> tuple[list[Source], list[TestOutcome]]:
    """The files that were run, and what came of their tests."""
    suite = target.suite
    meant_as_tests = list(target.files or suite.test_files())
    files = target.files or [*suite.commented_files(), *meant_as_tests]
    outcomes = suite.run(files, options.plain)
    if not target.files and not options.watch:
        piped = _piped_tests(session, target, may_wait=not outcomes and suite.subject is None)
        outcomes += suite.run(piped, options.plain)
        files = [*files, *piped]
        meant_as_tests += piped
    session.warn(without_tests(meant_as_tests, outcomes))
    if not session.quiet:
        for remark in suite.remarks(outcomes):
            session.tell(f"twolc: note: {remark}")
    if not outcomes:
        message = "no tests were found; twolc test --help shows how to write one"
        if session.strict:
            raise TwolcError(Diagnostic("error", "no-tests", message))
        session.tell(f"twolc: note: {message}")
    if options.negative and not any(format_of(f) == "pairs" and not is_grammar(f) for f in files):
        session.warn_unused("-N", "no file of pair tests is run")
    return files, outcomes


def _piped_tests(session: Session, target: Target, may_wait: bool) -> list[Source]:
    """An inherited pipe may stay open and silent for ever, so it is waited for only at need."""
    if session.loader.has_read("-"):
        return []
    state = standard_input()
    if state is Input.NONE:
        return []
    if state is Input.SILENT and not may_wait:
        if target.suite.subject is None and not session.quiet:
            session.tell("twolc: note: standard input is silent; give - as a FILE to wait for it")
        return []
    source = session.loader.source("-")
    if target.known_failures and format_of(source) == "pairs" and source.text.strip():
        # Git's hooks, for one, pipe in text of their own.
        message = "what is piped in holds no form tests, and is not run"
        advice = "give - as a FILE to run it as pair tests"
        session.warn([Diagnostic("warning", "no-tests", message, None, advice)])
        return []
    return [source] if source.text.strip() else []


def _for_people(results: Sequence[Result], by_file: bool) -> list[str]:
    lines = [f"{outcome.failure}\n" for outcome, status in results if status is Status.FAILED]
    mended = [outcome for outcome, status in results if status is Status.MENDED]
    if mended:
        lines += [*(f"{outcome.span}: mended: {outcome.title}" for outcome in mended), ""]
    if by_file and results:
        lines.append(totals_by_file(results))
    return [*lines, str(totals(results))]
