"""`twolc compile`."""

import sys

import click

from twolc.cli import version_option
from twolc.cli.session import FILE, Session, conflict_options, in_session
from twolc.diagnostics import in_order
from twolc.formats import writing
from twolc.project import inputs
from twolc.rules.compiler import intersected
from twolc.rules.conflicts import conflict_warnings

_HFST_SPELLINGS = {
    **dict.fromkeys(["openfst", "ofst-tropical", "tropical", "tropical-weight"], "hfst"),
    **dict.fromkeys(["ofst-log", "log", "log-weight"], "openfst-log"),
}


def _format(_context: click.Context, _option: click.Parameter, name: str | None) -> str | None:
    form = name and _HFST_SPELLINGS.get(name.lower(), name.lower())
    if form and form not in writing.GRAMMAR_FORMATS:
        choices = ", ".join(writing.GRAMMAR_FORMATS)
        raise click.BadParameter(f"{name} is not one of {choices}; hfst-fst2fst converts to others")
    return form


@click.command("compile")
@click.argument("rules", type=FILE, required=False)
@click.option(
    "-i", "--input", "named", type=FILE, metavar="RULES", help="RULES, as hfst-twolc takes it."
)
@click.option(
    "-o", "--output", type=FILE, metavar="OUT", help="Write here: .tables, .hfst, .att or .rul."
)
@click.option(
    "-f",
    "--format",
    "form",
    metavar="FORMAT",
    callback=_format,
    help=f"One of {', '.join(writing.GRAMMAR_FORMATS)}.",
)
@click.option("--intersect", is_flag=True, help="Give one automaton for the whole grammar.")
@click.option("--verify", is_flag=True, help="Compile again with pyformlang, and compare.")
@click.option("--emit", type=click.Choice(["expanded"]), help="Print the elementary rules instead.")
@conflict_options
@in_session()
@version_option
def compile_command(
    session: Session,
    rules: str | None,
    named: str | None,
    output: str | None,
    form: str | None,
    intersect: bool,
    verify: bool,
    emit: str | None,
) -> None:
    """Compile rules to state tables or transducers.

    The output is state tables, unless -f or the extension of OUT says otherwise. Called as
    hfst-twolc is, with rules in its dialect and either OUT, -i or standard input, it is .hfst.

    \b
    Examples:
      twolc compile rules.twol
      twolc compile -R -f foma -i rules.twol -o rules.hfst
    """
    if rules and named:
        raise click.UsageError("give RULES or -i, not both")
    if not (rules or named) and sys.stdin.isatty():
        raise click.UsageError("give RULES, or send them to standard input")
    path = rules or named or "-"
    if emit:
        from twolc.inspection.describe.expanded import expanded

        lowered = inputs.read_rules(session.loader.source(path), session.loader.pool)
        session.warn(lowered.warnings)
        session.write(output, map(str.encode, expanded(lowered)))
        return
    grammar = session.loader.grammar(path, warn=False)
    if session.strict or not session.quiet:
        session.warn(in_order([*grammar.warnings, *conflict_warnings(grammar)]))
    if verify:
        from twolc.rules.verify import verify as verify_grammar

        session.tell(f"twolc: pyformlang agrees on {verify_grammar(grammar)} automata")
    as_hfst_twolc = output or not (rules or sys.stdout.isatty())
    default = (
        "hfst" if as_hfst_twolc and inputs.notation_of(grammar.source) == "hfst-twolc" else "tables"
    )
    form = form or writing.format_named_by(output or "", writing.GRAMMAR_FORMATS) or default
    session.write(
        output, writing.grammar_bytes(intersected(grammar) if intersect else grammar, form)
    )
