"""`twolc test`."""

import json

import click

from twolc.cli.session import FILE, Session, conflict_options, in_session, json_option
from twolc.inspection.testing.pair_tests import marked_tests, run_tests, tests_in_file
from twolc.inspection.verdicts.objections import Judge


@click.command("test")
@click.argument("rules", type=FILE)
@click.argument("paths", metavar="[FILE]...", type=FILE, nargs=-1)
@click.option(
    "-N", "--negative", is_flag=True, help="The plain lines of each FILE are to be rejected."
)
@json_option
@conflict_options
@in_session()
def test_command(
    session: Session, rules: str, paths: tuple[str, ...], negative: bool, as_json: bool
) -> None:
    """Run pair tests, from the grammar's comments or from files.

    A test is two lines that begin !!€, the lexical side and the surface side, or one line of
    pairs that begins !€ or !@. With $ for € it is to be rejected. In a FILE, a line of pairs
    needs no mark. The exit status is 1 if a test fails.

    \b
    Examples:
      twolc test rules.twol
      twolc test -N rules.twol wrong-forms.txt
    """
    grammar = session.loader.grammar(rules)
    tests = [] if paths else marked_tests(grammar.source, grammar.alphabet)
    for path in paths:
        tests += tests_in_file(session.loader.source(path), grammar.alphabet, negative)
    if not tests:
        session.tell("twolc: note: no tests were found; twolc test --help shows how to write one")
    failed = 0
    for test, _, _, failure in run_tests(Judge(grammar), tests):
        failed += failure is not None
        if as_json:
            record = {
                "file": test.span.source.name,
                "line": test.span.line,
                "pairs": test.pairs,
                "expected": "accept" if test.should_accept else "reject",
                "passed": failure is None,
                "failure": failure and failure.as_json(),
            }
            session.print(json.dumps(record, ensure_ascii=False))
        elif failure:
            session.print(f"{failure}\n")
    if not as_json:
        session.print(f"{len(tests) - failed} passed, {failed} failed")
    session.status = 1 if failed else 0
