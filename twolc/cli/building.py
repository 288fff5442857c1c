"""`twolc build`."""

import click

from twolc.cli.session import (
    FILE,
    Session,
    cascade_option,
    conflict_options,
    format_of,
    in_session,
    lexicon_option,
    tag_rules_option,
)
from twolc.cli.sources import given_chain, nearest_project
from twolc.formats import writing
from twolc.formats.names import TRANSDUCER_FORMATS
from twolc.output import make_folder_for


@click.command("build")
@cascade_option
@lexicon_option
@tag_rules_option
@click.option(
    "-o", "--output", type=FILE, metavar="ANALYSER",
    help="Write here; .hfstol, .hfst, .att and .att.gz are for other tools.",
)  # fmt: skip
@click.option(
    "-f", "--format", "form", type=click.Choice(TRANSDUCER_FORMATS),
    help="Write for other tools, whatever the extension.",
)  # fmt: skip
@click.option("--generator", is_flag=True, help="For other tools: read analyses, not forms.")
@conflict_options
@in_session()
def build_command(
    session: Session,
    rules: tuple[str, ...],
    lexicons: tuple[str, ...],
    tag_rules: tuple[str, ...],
    output: str | None,
    form: str | None,
    generator: bool,
) -> None:
    """Build transducers, for fast look-up and for other tools.

    With no options it writes every output that the nearest twolc.toml names.

    \b
    Examples:
      twolc build
      twolc build -r rules.twol -l lexicon.lexc -o analyser.fst
    """
    if not (rules or lexicons or tag_rules or output or form or generator):
        _build_project(session)
        return
    if not (lexicons and output):
        raise click.UsageError("give both -l LEXICON and -o ANALYSER, or no options for a project")
    from twolc.runtime import building

    form = form or format_of(output, TRANSDUCER_FORMATS)
    if generator and form is None:
        session.warn_unused("--generator", "twolc's own format works in both directions")
    transducer = building.build(*given_chain(session, lexicons, rules, tag_rules))
    session.write(output, writing.analyser_bytes(transducer, form, generator, session.warn))


def _build_project(session: Session) -> None:
    from twolc.project.config import doubtful_outputs
    from twolc.project.outputs import built_outputs

    chains = nearest_project(session, "-l LEXICON and -o ANALYSER")
    session.warn(doubtful_outputs(chains.config))
    for path, chunks in built_outputs(chains):
        make_folder_for(path)
        session.write(str(path), chunks)
        if not session.quiet:
            session.tell(f"wrote {path}")
