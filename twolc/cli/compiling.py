"""`twolc compile`."""

import sys

import click

from twolc.cli import version_option
from twolc.cli.session import FILE, Session, conflict_options, format_of, in_session
from twolc.diagnostics import in_order
from twolc.formats import writing
from twolc.formats.names import GRAMMAR_FORMATS, TRANSDUCER_FORMATS
from twolc.project import inputs
from twolc.rules.compiler import intersected
from twolc.rules.conflicts import conflict_warnings
from twolc.transducers.cascade import Cascade

HFST_TWOLC_FORMATS = {
    "openfst-tropical": "openfst-tropical",
    "tropical-openfst": "openfst-tropical",
    "openfst": "openfst-tropical",
    "weighted": "openfst-tropical",
    "weight": "openfst-tropical",
    "openfst-log": "openfst-log",
    "log-openfst": "openfst-log",
    "log-weight": "openfst-log",
    "log": "openfst-log",
    "foma": "foma",
    "unweighted": "foma",
    "sfst": "sfst",
}
"""Each name that hfst-twolc takes after -f, and the format that it means."""
_SPELLINGS = {
    **HFST_TWOLC_FORMATS,
    "ofst-tropical": "openfst-tropical",
    "tropical": "openfst-tropical",
    "tropical-weight": "openfst-tropical",
    "ofst-log": "openfst-log",
}
"""With the names that HFST's other programs take."""
_FORMATS = tuple(dict.fromkeys([*GRAMMAR_FORMATS, *TRANSDUCER_FORMATS]))


def _format(_context: click.Context, _option: click.Parameter, name: str | None) -> str | None:
    if name is None:
        return None
    form = _SPELLINGS.get(name.lower(), name.lower())
    if form not in _FORMATS:
        choices = ", ".join(_FORMATS)
        raise click.BadParameter(f"{name} is not one of {choices}; hfst-fst2fst converts to others")
    return form


@click.command("compile")
@click.argument("rules", type=FILE, required=False)
@click.option(
    "-i", "--input", "-d", "--debug_file", "named", type=FILE, metavar="RULES",
    help="RULES, as hfst-twolc takes it.",
)  # fmt: skip
@click.option(
    "-o", "--output", type=FILE, metavar="OUT", help="Write here: .tables, .hfst, .att or .rul."
)
@click.option(
    "-f",
    "--format",
    "form",
    metavar="FORMAT",
    callback=_format,
    help=f"One of {', '.join(_FORMATS)}.",
)
@click.option("--intersect", is_flag=True, help="Give one automaton for the whole grammar.")
@click.option("--verify", is_flag=True, help="Compile again with pyformlang, and compare.")
@click.option("--emit", type=click.Choice(["expanded"]), help="Print the elementary rules instead.")
@conflict_options
@in_session()
@version_option
@click.help_option("-u", "--usage", hidden=True)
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
    A Xerox expression or script gives one transducer: AT&T text, or in OUT .hfst.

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
        if form or intersect or verify:
            raise click.UsageError("--emit makes no automata, so drop -f, --intersect and --verify")
        format_of(output, [])
        _emit_expanded(session, path, output)
        return
    grammar = session.loader.link(path, warn=False)
    if isinstance(grammar, Cascade):
        if intersect or verify:
            raise click.UsageError("--intersect and --verify are for two-level rules")
        _write_transducer(session, grammar, output, form)
        return
    if form and form not in GRAMMAR_FORMATS:
        raise click.UsageError(f"two-level rules cannot be written as {form}")
    form = form or format_of(output, GRAMMAR_FORMATS)
    if session.strict or not session.quiet:
        session.warn(in_order([*grammar.warnings, *conflict_warnings(grammar)]))
    if grammar.rules is None and (session.loader.resolve or not session.loader.pool):
        session.warn_unused("-R" if session.loader.resolve else "-D", "tables are compiled already")
    if verify:
        from twolc.rules.verify import verify as verify_grammar

        session.tell(f"twolc: pyformlang agrees on {verify_grammar(grammar)} automata")
    if form is None:
        called_as_hfst_twolc = output or not (rules or sys.stdout.isatty())
        in_its_dialect = inputs.notation_of(grammar.source) == "hfst-twolc"
        form = "hfst" if called_as_hfst_twolc and in_its_dialect else "tables"
    if intersect:
        grammar = intersected(grammar)
    session.write(output, writing.grammar_bytes(grammar, form))


def _write_transducer(
    session: Session, cascade: Cascade, output: str | None, form: str | None
) -> None:
    """As it is written, so that the file reads its upper side."""
    if form and form not in TRANSDUCER_FORMATS:
        raise click.UsageError(f"only two-level rules can be written as {form}")
    if session.loader.resolve or not session.loader.pool:
        session.warn_unused(
            "-R" if session.loader.resolve else "-D", "these are no two-level rules"
        )
    if output and not form:
        form = format_of(output, TRANSDUCER_FORMATS) or "hfst"
    chunks = writing.analyser_bytes(cascade.transducer, form or "att", True, session.warn)
    session.write(output, chunks)


def _emit_expanded(session: Session, path: str, output: str | None) -> None:
    from twolc.inspection.describe.expanded import expanded

    lowered = inputs.read_rules(session.loader.source(path), session.loader.pool)
    session.warn(lowered.warnings)
    if session.loader.resolve:
        session.warn_unused("-R", "--emit shows the rules before conflicts are resolved")
    session.write(output, map(str.encode, expanded(lowered)))
