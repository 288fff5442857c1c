"""`twolc draw`."""

import click

from twolc.cli.session import (
    FILE,
    Session,
    as_text,
    conflict_options,
    format_of,
    in_session,
    lexicon_option,
)
from twolc.inspection.describe import drawing
from twolc.transducers.cascade import Cascade
from twolc.transducers.transducer import Transducer


@click.command("draw")
@click.argument("name", required=False)
@click.option("-r", "--rules", type=FILE, metavar="RULES", help="The rules.")
@lexicon_option
@click.option("-o", "--output", type=FILE, metavar="OUT", help="Write here: .dot, .svg or .png.")
@click.option(
    "-f", "--format", "form", type=click.Choice(drawing.FORMATS), help="Whatever the extension."
)
@conflict_options
@in_session()
def draw_command(
    session: Session,
    name: str | None,
    rules: str | None,
    lexicons: tuple[str, ...],
    output: str | None,
    form: str | None,
) -> None:
    """Draw a rule's automaton, or the continuations of a lexicon.

    NAME is a rule's name or a part of it, a definition that a script composes, or with -l a
    sublexicon to start from. Without it, everything is drawn. The output is DOT; SVG and PNG need
    Graphviz.

    \b
    Examples:
      twolc draw -r rules.twol "y becomes i" -o rule.svg
      twolc draw -l lexicon.lexc -o lexicon.png
    """
    if bool(rules) == bool(lexicons):
        raise click.UsageError("give either -r RULES or -l LEXICON")
    form = form or format_of(output, drawing.FORMATS) or "dot"
    name = name and as_text(name)
    if rules:
        link = session.loader.link(rules)
        if isinstance(link, Cascade):
            graph = drawing.cascade_dot(link, name)
        else:
            graph = drawing.rules_dot(link, name)
    else:
        lexicon = session.loader.any_lexicon(lexicons)
        if isinstance(lexicon, Transducer):
            graph = drawing.cascade_dot(Cascade(lexicon), name)
        else:
            graph = drawing.lexicon_dot(lexicon, name)
    session.write(output, [drawing.rendered([graph], form)])
