"""`twolc report`."""

import click

from twolc.cli.checking import review_of_project
from twolc.cli.session import FILE, Session, conflict_options, format_of, in_session, lexicon_option


@click.command("report")
@click.argument("rules", type=FILE, required=False)
@click.argument("other", type=FILE, required=False)
@lexicon_option
@click.option(
    "-t", "--tests", type=FILE, multiple=True, metavar="FILE", help="More pair tests to run."
)
@click.option("-o", "--output", type=FILE, metavar="OUT", help="Write the page here.")
@conflict_options
@in_session()
def report_command(
    session: Session,
    rules: str | None,
    other: str | None,
    lexicons: tuple[str, ...],
    tests: tuple[str, ...],
    output: str | None,
) -> None:
    """Write one HTML page on a project or a grammar.

    It has each rule with its source, table and diagram, the findings of `check`, the results of
    the tests, and the rules and contexts that no test exercises. Without RULES it is on the nearest
    project, and has the chain of each transducer too. With OTHER it shows how two grammars differ.
    Diagrams need Graphviz.

    \b
    Examples:
      twolc report -o report.html
      twolc report rules.twol -l lexicon.lexc -o report.html
      twolc report old.twol new.twol -o changes.html
    """
    from twolc.inspection.report.pages import diff_page, grammar_page, project_page

    format_of(output, ["html"])
    if rules is None:
        if lexicons or tests:
            raise click.UsageError("-l and -t need RULES; give neither for a report on a project")
        review = review_of_project(session, warn=session.strict)
        session.write(output, [project_page(review).encode(errors="replace")])
        return
    # The page has the warnings, so they are told here only to be fatal.
    grammar = session.loader.grammar(rules, warn=session.strict)
    lexicon = session.loader.lexicon(lexicons, warn=session.strict) if lexicons else None
    files = [session.loader.source(path) for path in tests]
    if other:
        page = diff_page(
            grammar, session.loader.grammar(other, warn=session.strict), lexicon, files
        )
    else:
        page = grammar_page(grammar, lexicon, files)
    session.write(output, [page.encode(errors="replace")])
