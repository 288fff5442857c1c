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
    """Count the parts of a grammar or a transducer, and of its lexicon.

    \b
    Examples:
      twolc info rules.twol -l lexicon.lexc
      twolc info appendix-a.tables --alignment
    """
    from twolc.inspection.describe import totals as counting
    from twolc.runtime.building import symbols_known_to
    from twolc.transducers.cascade import Cascade
    from twolc.transducers.transducer import Transducer

    link = session.loader.link(rules)
    record: dict[str, object] = {}
    more_lines: list[str] = []
    if isinstance(link, Cascade):
        if alignment:
            raise click.UsageError("--alignment is for two-level rules and tables")
        totals = counting.transducer_totals(link.transducer)
        if link.steps:
            totals["composed steps"] = len(link.steps)
        if pairs:
            labels = link.transducer.labels[1:]
            record["pairs"] = [(label.upper, label.lower) for label in labels]
            more_lines += ["", " ".join(map(counting.written, labels))]
    else:
        tables = counting.layouts(link)
        totals = counting.grammar_totals(link, tables)
        if pairs or alignment:
            record["pairs"] = link.alphabet.pairs
        if pairs:
            more_lines += ["", " ".join(map(str, link.alphabet.pairs))]
        if alignment:
            record["automata"] = [table._asdict() for table in tables]
            more_lines += ["", *counting.alignment_lines(link, tables)]

    lexicon = session.loader.any_lexicon(lexicons) if lexicons else None
    if isinstance(lexicon, Transducer):
        counts = counting.transducer_totals(lexicon)
        totals |= {f"{name} in the lexicon": number for name, number in counts.items()}
    elif lexicon:
        totals |= counting.lexicon_totals(lexicon, symbols_known_to(link))
    if as_json:
        session.print(json.dumps({"totals": totals, **record}, ensure_ascii=False))
    else:
        lines = [f"{number:7} {name}" for name, number in totals.items()]
        session.print("\n".join([*lines, *more_lines]))
