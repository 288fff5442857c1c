"""`twolc guess` and `twolc learn`."""

import sys
from functools import partial
from itertools import chain
from pathlib import Path
from typing import TYPE_CHECKING

import click

from twolc.associative.dictionary import Dictionary, fields_of
from twolc.associative.guesser import Guesser
from twolc.associative.lowering import read_model
from twolc.associative.trace import columns, trace
from twolc.cli.answers import answer_words
from twolc.cli.importing import same_file
from twolc.cli.session import FILE, Session, in_session, json_option
from twolc.diagnostics import Diagnostic, TwolcError, counted, listed
from twolc.runtime.analyser import Analyser
from twolc.source import decode

if TYPE_CHECKING:
    from twolc.associative.learning import Learner

_model_option = click.option(
    "-m", "--model", type=FILE, required=True, metavar="MODEL", help="The associative model."
)
_HOW_TO_ANSWER = """\
Give a number or a base form, then perhaps a part of speech and a gloss.
Enter skips a word, and q quits. Each answer is saved at once."""


def read_guesser(session: Session, model: str, dictionary: str | None = None) -> Guesser:
    compiled, warnings = read_model(session.loader.source(model))
    session.warn(warnings)
    return Guesser(
        compiled, Dictionary(compiled, session.loader.source(dictionary)) if dictionary else None
    )


@click.command("guess")
@click.argument("words", metavar="[WORD]...", nargs=-1)
@_model_option
@click.option(
    "-d", "--dictionary", type=FILE, metavar="DICTIONARY", help="Give only what this confirms."
)
@click.option("--fold-case", is_flag=True, help="Also try each word's lower-case forms.")
@click.option("--trace", "tracing", is_flag=True, help="Show each level of the analysis.")
@json_option
@in_session()
def guess_command(
    session: Session,
    words: tuple[str, ...],
    model: str,
    dictionary: str | None,
    fold_case: bool,
    tracing: bool,
    as_json: bool,
) -> None:
    """Analyse words from the right, with no lexicon or with a plain dictionary.

    Words come from the arguments or, one a line, from standard input. The likeliest analysis
    comes first.

    \b
    Examples:
      twolc guess -m finnish/finnish.assoc vimpuloissa
      twolc guess -m finnish/finnish.assoc -d finnish.dict --trace alusta
    """
    if tracing and as_json:
        raise click.UsageError("give either --trace or --json")
    if model == dictionary == "-" or ("-" in (model, dictionary) and not words):
        raise click.UsageError("standard input can give only one of model, dictionary and words")
    guesser = read_guesser(session, model, dictionary)
    if not tracing:
        answer_words(session, partial(guesser.guess, fold_case=fold_case), words, as_json)
        return
    for word in chain.from_iterable(session.words(words)):
        try:
            session.print(trace(guesser, word, fold_case) + "\n")
        except TwolcError as problem:
            session.fail_and_go_on(problem.diagnostics[0])


@click.command("learn")
@click.argument("texts", metavar="[TEXT]...", type=FILE, nargs=-1)
@_model_option
@click.option("-d", "--dictionary", type=FILE, metavar="DICTIONARY", help="Add to this dictionary.")
@click.option("-l", "--lexicon", type=FILE, metavar="LEXICON", help="Add to this lexc file.")
@click.option(
    "-a", "--analyser", "--analyzer", "built", type=FILE, metavar="ANALYSER",
    help="Pass over the words that this knows.",
)  # fmt: skip
@click.option("--choices", type=FILE, metavar="FILE", help="Take the answers from a file.")
@in_session()
def learn_command(
    session: Session,
    texts: tuple[str, ...],
    model: str,
    dictionary: str | None,
    lexicon: str | None,
    built: str | None,
    choices: str | None,
) -> None:
    """Add the unknown words of a text to a dictionary or a two-level lexicon.

    For each word, commonest first, pick one of the base forms offered. A file of choices has a
    word and its answer on each line; with no TEXT, all of them are taken.

    \b
    Examples:
      twolc learn -m finnish/finnish.assoc -d finnish.dict novel.txt
      twolc learn -m finnish/finnish.assoc -a finnish.fst -l mine.lexc novel.txt
      twolc learn -m finnish/finnish.assoc -d finnish.dict --choices answers.txt
    """
    if not (dictionary or lexicon) or "-" in (dictionary, lexicon):
        raise click.UsageError("name a file to save in: -d DICTIONARY or -l LEXICON")
    if not choices and (not texts or "-" in texts):
        raise click.UsageError("name a TEXT file, as standard input is for the answers")
    if dictionary and lexicon and same_file(dictionary, lexicon):
        raise click.UsageError("the dictionary and the lexicon need a file each")
    inputs = [path for path in (model, built, choices, *texts) if path]
    for target in filter(None, (dictionary, lexicon)):
        if any(same_file(target, path) for path in inputs):
            raise click.UsageError(f"{target} is an input, so words cannot be saved in it")
    if inputs.count("-") > (1 if choices else 0):
        raise click.UsageError("standard input can give only one file, or else the answers")
    if built and not texts:
        session.warn_unused("-a", "with no TEXT every choice is taken")
    exists = dictionary and Path(dictionary).exists()
    guesser = read_guesser(session, model, dictionary if exists else None)
    if dictionary and not exists:
        session.tell(f"twolc: note: there is no {dictionary} yet, so it starts empty")
    analyser = Analyser(session.loader.analyser(built)) if built else None
    from twolc.associative.learning import Learner
    from twolc.finnish.kotus.dictionary import learnt_entries

    encoding = session.loader.encoding
    learner = Learner(guesser, analyser, dictionary, lexicon, encoding, learnt_entries)
    unknown = learner.unknown_words(map(session.loader.source, texts))
    if choices:
        chosen = learner.read_choices(session.loader.source(choices))
        words = dict.fromkeys(word.lower() for word, _ in unknown) if texts else chosen
        if passed := [word for word in chosen if word not in words]:
            message = f"not among the unknown words of the text, so not learnt: {listed(passed)}"
            session.warn([Diagnostic("warning", "unused-choice", message, choices)])
        learner.accept([choice for word in words for choice in chosen.get(word, ())])
        session.tell(f"learnt {counted(len(learner.learnt), 'word')}")
        return
    heading = counted(len(unknown), "unknown word")
    session.tell(f"{heading}. {_HOW_TO_ANSWER}" if unknown else heading)
    try:
        for word, count in unknown:
            if not learner.knows(word) and not _ask(session, learner, word, count):
                break
    finally:
        session.tell(f"\nlearnt {counted(len(learner.learnt), 'word')}")


def _ask(session: Session, learner: "Learner", word: str, count: int) -> bool:
    """Prompt until the word is saved or skipped. Say whether to go on."""
    rows = [
        (offers[0].base, " ".join(offer.kind.category.name for offer in offers), ", ".join(samples))
        for offers, samples in learner.options(word)
    ]
    session.tell("\n".join([f"\n{word} ({counted(count, 'time')})", *columns(rows)]))
    while True:
        print("> ", end="", file=sys.stderr, flush=True)
        line = sys.stdin.buffer.readline()
        if not line or line.strip() == b"q":
            return False
        try:
            if not (answer := fields_of(decode(line, "answer", session.loader.encoding), 0)):
                return True
            choice = learner.read_answer(word, answer)
        except TwolcError as problem:
            session.tell(problem.diagnostics[0]._replace(place=None))
            continue
        learner.accept([choice])
        session.tell(f"saved: {choice.base} {choice.kind} {choice.gloss}".strip())
        return True
