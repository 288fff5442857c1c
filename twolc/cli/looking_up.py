"""`twolc analyze`, `twolc generate` and `twolc paradigm`."""

from functools import partial

import click

from twolc.cli.answers import Answers
from twolc.cli.questions import analysing, generating, inflecting
from twolc.cli.session import (
    FILE,
    Session,
    conflict_options,
    in_session,
    json_option,
    options,
)
from twolc.cli.sources import Sources, source_options, with_sources

_lookup_options = options(
    source_options,
    click.option("-w", "--weights", is_flag=True, help="Print each result's weight too."),
    json_option,
    conflict_options,
)
_trace_option = click.option("--trace", is_flag=True, help="First list the steps of the search.")


@click.command("analyze")
@click.argument("words", metavar="[WORD]...", nargs=-1)
@click.option("--fold-case", is_flag=True, help="Also try each word's lower-case forms.")
@click.option("--text", is_flag=True, help="Split running text into words, and report coverage.")
@_trace_option
@click.option(
    "--guess", "model", type=FILE, metavar="MODEL", help="Guess at unknown words with this model."
)
@_lookup_options
@in_session()
@with_sources
def analyze_command(
    session: Session,
    words: tuple[str, ...],
    trace: bool,
    fold_case: bool,
    text: bool,
    model: str | None,
    sources: Sources,
    weights: bool,
    as_json: bool,
) -> None:
    """Give the analyses of surface forms.

    Words come from the arguments or, one a line, from standard input. With no -r, -l or -a, the
    analyser is that of the nearest twolc.toml.

    \b
    Examples:
      twolc analyze -r rules.twol -l lexicon.lexc spies
      twolc analyze -a analyser.fst --text --fold-case < novel.txt
    """
    if trace:
        from twolc.cli.tracing import trace_words

        if not sources.is_rules_and_lexicon or fold_case or text or model or not sources.lexicons:
            raise click.UsageError("--trace goes with -r RULES and -l LEXICON, on plain words")
        trace_words(
            session, sources.rules, sources.lexicons, words, as_json, weights, is_analysis=True
        )
        return
    if weights and model:
        raise click.UsageError("give either --weights or --guess, since a guess has no weight")
    analyser = sources.analyser(session, generating=False)
    question = analysing(analyser, fold_case, weights)
    if model:
        from twolc.cli.guessing import read_guesser

        guesser = read_guesser(session, model)
        question = question.with_fallback(partial(guesser.unless_found, fold_case=fold_case))
    if text:
        Answers(session, question, as_json).give_text(words, analyser.transducer.symbols)
    else:
        Answers(session, question, as_json).give(words)


@click.command("generate")
@click.argument("words", metavar="[WORD]...", nargs=-1)
@_trace_option
@_lookup_options
@in_session()
@with_sources
def generate_command(
    session: Session,
    words: tuple[str, ...],
    trace: bool,
    sources: Sources,
    weights: bool,
    as_json: bool,
) -> None:
    """Give the surface forms of lexical strings or of analyses.

    With -r alone each WORD is a lexical string. With -l or -a, or with none of these in a
    project, it is an analysis.

    \b
    Examples:
      twolc generate -r rules.twol spy+s
      twolc generate -a analyser.fst spy+N+Pl
    """
    if trace:
        from twolc.cli.tracing import trace_words

        if not sources.is_rules_and_lexicon:
            raise click.UsageError("--trace needs the rules, so give just -r RULES and -l LEXICON")
        trace_words(
            session, sources.rules, sources.lexicons, words, as_json, weights, is_analysis=False
        )
        return
    analyser = sources.analyser(session, generating=True, needs_lexicon=False)
    Answers(session, generating(analyser, weights), as_json).give(words)


@click.command("paradigm")
@click.argument("entries", metavar="[ENTRY]...", nargs=-1)
@click.option(
    "-x",
    "--without",
    multiple=True,
    metavar="TAGS",
    help="Leave out the forms that have any of these tags; * stands for any characters.",
)
@_lookup_options
@in_session()
@with_sources
def paradigm_command(
    session: Session,
    entries: tuple[str, ...],
    without: tuple[str, ...],
    sources: Sources,
    weights: bool,
    as_json: bool,
) -> None:
    """List the forms of an entry.

    ENTRY is the beginning of an analysis, such as a lemma, perhaps with some of its tags. Each
    result is an analysis that adds only tags to it, a tab, and the form.

    \b
    Examples:
      twolc paradigm -a analyser.fst spy+N
      twolc paradigm -a finnish.fst --without '+Px* +Ko +Kin +Kaan +Han +Pa +Ka' käsi+N
    """
    analyser = sources.analyser(session, generating=True)
    question = inflecting(analyser, without, weights, session.warn)
    Answers(session, question, as_json).give(entries)
