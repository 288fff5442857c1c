"""`twolc diff`."""

import json

import click

from twolc.cli.session import (
    FILE,
    Session,
    conflict_options,
    in_session,
    json_option,
    lexicon_option,
)

_STATUS = {"same": 0, "different": 1, "undecided": 2}


@click.command("diff")
@click.argument("a", type=FILE)
@click.argument("b", type=FILE)
@lexicon_option
@json_option
@conflict_options
@in_session(trouble=2)
def diff_command(
    session: Session, a: str, b: str, lexicons: tuple[str, ...], as_json: bool
) -> None:
    """Compare two grammars exactly, and show how they differ.

    A and B are rule files or table files. They are compared rule by rule and as wholes: on all
    strings of pairs, or with -l on the words of a lexicon. The exit status is 0 if the wholes
    agree, 1 if they differ, and 2 if there is trouble or a limit leaves it undecided.

    \b
    Examples:
      twolc diff rules.twol appendix-a.tables -l lexicon.lex
      git show HEAD:rules.twol | twolc diff - rules.twol
    """
    from twolc.inspection.diff import printing
    from twolc.inspection.diff.comparing import compare

    grammars = session.loader.grammar(a), session.loader.grammar(b)
    comparison = compare(*grammars, session.loader.lexicon(lexicons) if lexicons else None)
    if as_json:
        session.print(json.dumps(printing.as_json(comparison), ensure_ascii=False))
    else:
        session.print("\n\n".join(printing.as_text(comparison)))
    session.status = _STATUS[comparison.verdict]
