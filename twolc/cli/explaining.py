"""`twolc explain`."""

from __future__ import annotations

import json
from typing import TYPE_CHECKING

import click

from twolc.cli.session import Session, as_text, conflict_options, in_session, json_option
from twolc.cli.sources import Sources, nearest_project, source_options, with_sources

if TYPE_CHECKING:
    from twolc.inspection.explain.chains.account import Account
    from twolc.inspection.explain.model import Explanation


@click.command("explain")
@click.argument("text", metavar="ANALYSIS|WORD")
@click.argument("form", required=False)
@source_options
@click.option("--fold-case", is_flag=True, help="Also try the word's lower-case forms.")
@json_option
@conflict_options
@in_session()
@with_sources
def explain_command(
    session: Session,
    text: str,
    form: str | None,
    sources: Sources,
    fold_case: bool,
    as_json: bool,
) -> None:
    """Say why a form comes out, or does not.

    It names the rule, the filter, the flag or the entry that loses or spoils the word, and shows
    the string after each stage that changes it. One word alone is a form or an analysis. With
    rules and no lexicon, give a lexical string in place of the analysis. -v shows every entry,
    stage and possible cause.

    \b
    Examples:
      twolc explain spy+N+Pl spies
      twolc explain -r rules.twol spy+s spys
      twolc explain -r rules.twol -l lexicon.lexc foxs
    """
    found = _explained(session, sources, as_text(text), form and as_text(form), fold_case)
    if as_json:
        session.print(json.dumps(found.as_json(), ensure_ascii=False))
    else:
        session.print(found.text(session.verbose))


def _explained(
    session: Session, sources: Sources, text: str, form: str | None, fold_case: bool
) -> Account | Explanation:
    from twolc.inspection.explain.chains.questions import explain, explain_in_project
    from twolc.inspection.explain.chains.tracks import built_subject

    if sources.is_project:
        chains = nearest_project(session, "-r RULES, with or without -l LEXICON")
        recipe = sources.recipe(chains, generating=True) if sources.transducer else None
        return explain_in_project(chains, text, form, recipe, fold_case)
    if sources.built:
        subject = built_subject(session.loader, sources.built)
        return explain(subject, subject, text, form, fold_case)
    from twolc.inspection.explain.files import explain_with_files

    rules = sources.rules
    if len(rules) > 1 and len(set(rules)) == 1:
        session.warn_unused("the second -r", "it names the same file")
        rules = rules[:1]
    files = sources.lexicons, rules, sources.tag_rules
    return explain_with_files(session.loader, *files, text, form, fold_case)
