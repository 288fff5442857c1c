"""`twolc build`, and the putting together of rules and a lexicon for other commands."""

from collections.abc import Sequence

import click

from twolc.cli.session import (
    FILE,
    Session,
    cascade_option,
    conflict_options,
    in_session,
    lexicon_option,
)
from twolc.formats import writing
from twolc.rules.grammar import Grammar
from twolc.runtime import building
from twolc.runtime.foreign import foreign_symbols
from twolc.transducers.transducer import Transducer


def read_parts(
    session: Session, rules: Sequence[str], lexicons: Sequence[str]
) -> tuple[Transducer, list[Grammar]]:
    grammars = [session.loader.grammar(path) for path in rules]
    lexicon = session.loader.lexicon(lexicons) if lexicons else None
    source = building.lexicon_transducer(lexicon, grammars)
    if lexicon and (session.strict or not session.quiet):
        session.warn(foreign_symbols(lexicon, source, grammars))
    return source, grammars


@click.command("build")
@cascade_option
@lexicon_option
@click.option(
    "-o",
    "--output",
    type=FILE,
    required=True,
    metavar="ANALYSER",
    help="Write here; .hfst and .att are for other tools.",
)
@click.option(
    "-f",
    "--format",
    "form",
    type=click.Choice(writing.TRANSDUCER_FORMATS),
    help="Write for other tools, whatever the extension.",
)
@conflict_options
@in_session()
def build_command(
    session: Session,
    rules: tuple[str, ...],
    lexicons: tuple[str, ...],
    output: str,
    form: str | None,
) -> None:
    """Build one transducer from rules and a lexicon, for fast look-up.

    \b
    Example:
      twolc build -r rules.twol -l lexicon.lexc -o analyser.fst
    """
    if not lexicons:
        raise click.UsageError("give a lexicon with -l")
    if output.endswith((".hfstol", ".ol")) and not form:
        raise click.UsageError(
            "write NAME.hfst, and make HFST's look-up format with hfst-fst2fst -w"
        )
    transducer = building.build(*read_parts(session, rules, lexicons))
    form = form or writing.format_named_by(output, writing.TRANSDUCER_FORMATS)
    session.write(output, writing.analyser_bytes(transducer, form))
