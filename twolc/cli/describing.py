"""`twolc info`."""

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


@click.command("info")
@click.argument("rules", type=FILE)
@lexicon_option
@click.option("--pairs", is_flag=True, help="Also list the feasible pairs.")
@click.option("--alignment", is_flag=True, help="Also give each pair's column in each automaton.")
@json_option
@conflict_options
@in_session()
def info_command(
    session: Session,
    rules: str,
    lexicons: tuple[str, ...],
    pairs: bool,
    alignment: bool,
    as_json: bool,
) -> None:
    """Count the parts of a grammar, and of its lexicon.

    \b
    Examples:
      twolc info rules.twol -l lexicon.lexc
      twolc info appendix-a.tables --alignment
    """
    from twolc.inspection.describe.totals import (
        alignment_lines,
        grammar_totals,
        layouts,
        lexicon_totals,
    )

    grammar = session.loader.grammar(rules)
    tables = layouts(grammar)
    totals = grammar_totals(grammar, tables)
    if lexicons:
        totals |= lexicon_totals(session.loader.lexicon(lexicons), grammar.alphabet.symbols)
    if as_json:
        record: dict[str, object] = {"totals": totals}
        if pairs or alignment:
            record["pairs"] = grammar.alphabet.pairs
        if alignment:
            record["automata"] = [table._asdict() for table in tables]
        session.print(json.dumps(record, ensure_ascii=False))
        return
    lines = [f"{number:7} {name}" for name, number in totals.items()]
    if pairs:
        lines += ["", " ".join(map(str, grammar.alphabet.pairs))]
    if alignment:
        lines += ["", *alignment_lines(grammar, tables)]
    session.print("\n".join(lines))
