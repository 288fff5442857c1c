"""`twolc explain`."""

import json

import click

from twolc.cli.session import (
    FILE,
    Session,
    as_text,
    conflict_options,
    in_session,
    json_option,
    lexicon_option,
)


@click.command("explain")
@click.argument("lexical")
@click.argument("surface", required=False)
@click.option("-r", "--rules", type=FILE, required=True, metavar="RULES", help="The rules.")
@lexicon_option
@json_option
@conflict_options
@in_session()
def explain_command(
    session: Session,
    lexical: str,
    surface: str | None,
    rules: str,
    lexicons: tuple[str, ...],
    as_json: bool,
) -> None:
    """Say why a form comes out, or does not.

    With SURFACE, it names the fewest rules that block that form. Without, it says which rule
    decided each pair, or why there is no form, or why there are several. With -l, LEXICAL is
    an analysis, or a word to be analysed.

    \b
    Examples:
      twolc explain -r rules.twol spy+s spys
      twolc explain -r rules.twol -l lexicon.lexc foxs
    """
    from twolc.inspection.explain.strings import Explainer

    grammar = session.loader.grammar(rules)
    texts = as_text(lexical), surface and as_text(surface)
    if lexicons:
        from twolc.inspection.explain.words import LexiconExplainer

        found = LexiconExplainer(grammar, session.loader.lexicon(lexicons)).explain(*texts)
    else:
        found = Explainer(grammar).explain(*texts)
    session.print(json.dumps(found.as_json(), ensure_ascii=False) if as_json else str(found))
