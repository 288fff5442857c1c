"""`--trace`, of `twolc analyze` and `twolc generate`."""

import json
from collections.abc import Iterator, Sequence

import click

from twolc.cli.answers import Answers
from twolc.cli.questions import analysing, generating
from twolc.cli.session import Session
from twolc.cli.sources import given_chain
from twolc.rules.grammar import Grammar
from twolc.runtime.analyser import Analyser
from twolc.runtime.building import driver
from twolc.runtime.trace import Trace, Tracer


def trace_words(
    session: Session,
    rules: Sequence[str],
    lexicons: Sequence[str],
    words: Sequence[str],
    as_json: bool,
    weights: bool,
    is_analysis: bool,
) -> None:
    """Each word's steps, and then its answer as usual."""
    if len(rules) != 1:
        raise click.UsageError("--trace follows one grammar: give -r RULES once")
    source, (grammar,), _ = given_chain(session, lexicons, rules, ())
    if not isinstance(grammar, Grammar):
        raise click.UsageError(
            "--trace follows two-level rules; for other stages use twolc explain"
        )
    tracer, analyser = Tracer(source, grammar), Analyser(driver(source, [grammar]))
    question = analysing(analyser, False, weights) if is_analysis else generating(analyser, weights)

    def with_trace(word: str, answer: str) -> str:
        trace = tracer.analyze(word) if is_analysis else tracer.generate(word)
        if trace.cut:
            note = f"the trace of {word} stops at step {len(trace.steps):,}"
            session.tell(f"twolc: note: {note}; --limit trace-steps=N shows more")
        if as_json:
            record = {**json.loads(answer), "trace": _as_json(trace)}
            return json.dumps(record, ensure_ascii=False) + "\n"
        return "\n".join([*_as_text(trace), "", answer])

    Answers(session, question, as_json, with_trace).give(words)


def _as_text(trace: Trace) -> Iterator[str]:
    """Under a heading that numbers the automata as `twolc info --alignment` does."""
    automata = range(1, len(trace.steps[0].task.states) + 1)
    rows = [["step", "parent", *map(str, automata), "read", "result"]]
    for step in trace.steps:
        numbers = [step.number, step.parent, *step.task.states]
        rows.append([*map(str, numbers), f"({step.task.position})", step.task.result])
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for *cells, result in rows:
        yield " ".join([*map(str.rjust, cells, widths), result]).rstrip()


def _as_json(trace: Trace) -> list[dict[str, object]]:
    return [
        {
            "step": step.number,
            "parent": step.parent,
            "states": step.task.states,
            "position": step.task.position,
            "result": step.task.result,
            "complete": step.complete,
        }
        for step in trace.steps
    ]
