"""`twolc finnish setup` and `twolc finnish tag`."""

import re
import sys
from collections.abc import Iterator
from contextlib import AbstractContextManager, nullcontext
from itertools import chain, islice
from pathlib import Path
from typing import Any

import click

from twolc.cli.session import FILE, Session, in_session
from twolc.diagnostics import Diagnostic, Source, counted, error
from twolc.source import STANDARD_INPUT

_data_option = click.option(
    "--data", "folder", type=click.Path(file_okay=False), metavar="FOLDER",
    help="Where the data is kept; by default in your own data folder.",
)  # fmt: skip
_LIKE_CONLLU = re.compile(r"(#.*\n)*1(-2)?(\t[^\t\n]+){9}\n")
_PROGRESS_STEPS = 4


@click.group("finnish")
def finnish_command() -> None:
    """Find the lemmas, parts of speech and features of Finnish text.

    \b
    Example:
      twolc finnish setup
      twolc finnish tag novel.txt
    """


@finnish_command.command("setup")
@click.option("--kotus", type=FILE, metavar="FILE", help="The word list; by default it is fetched.")
@click.option(
    "--names", type=FILE, multiple=True, metavar="PATH",
    help="A list of names, or a folder of them; may be repeated.",
)  # fmt: skip
@click.option(
    "--treebank", "treebanks", type=FILE, multiple=True, metavar="FILE",
    help="Learn from this CoNLL-U file; may be repeated.",
)  # fmt: skip
@_data_option
@in_session()
def setup_command(
    session: Session,
    kotus: str | None,
    names: tuple[str, ...],
    treebanks: tuple[str, ...],
    folder: str | None,
) -> None:
    """Build all that tagging needs.

    \b
    Examples:
      twolc finnish setup
      twolc finnish setup --names pykko/lists --treebank fi_tdt-ud-train.conllu
    """
    from twolc.finnish import building, data

    if [kotus, *names, *treebanks].count("-") > 1:
        raise click.UsageError("standard input can give only one file")
    source = session.loader.source
    name_lists = [source(path) for given in names for path in building.name_files(given)]
    treebank = [block for path in treebanks for block in building.read_treebank(source(path))]
    target = Path(folder) if folder else data.default_folder()
    word_list = source(kotus) if kotus else _fetched(session)
    built = building.build(word_list, name_lists)
    if not kotus and built.words < building.WORDS_OF_THE_WHOLE_LIST:
        message = f"this list has only {counted(built.words, 'word')}, far fewer than Kotus's"
        session.warn([Diagnostic("warning", "kotus-short", message, word_list.name)])
    if session.verbose or session.strict:
        session.warn(built.warnings)
    elif built.warnings:
        faulty = counted(len(built.warnings), "entry", "entries")
        _note(session, f"note: {faulty} could not be used as given; -v shows them")
    data.write_folder(target, building.trained(built.data, treebank) if treebank else built.data)
    contents = f"{counted(built.words, 'word')} and {counted(built.names, 'name')}"
    if treebank:
        contents += f", trained on {counted(len(treebank), 'sentence')},"
    _note(session, f"set up {contents} in {target}")


def _note(session: Session, message: str) -> None:
    if not session.quiet:
        session.tell(f"twolc: {message}")


def _fetched(session: Session) -> Source:
    from twolc.finnish import fetching

    url = fetching.address()
    _note(session, f"fetching {url}")
    _note(session, f"the list is {fetching.CREDIT}")
    told = 0

    def progress(done: int, promised: int | None) -> None:
        nonlocal told
        step = done * _PROGRESS_STEPS // promised if promised else done // 1_000_000
        if step > told:
            told = step
            share = f" ({done / promised:.0%})" if promised else ""
            _note(session, f"fetched {done / 1_000_000:.1f} MB{share}")

    return fetching.fetch_list(url, progress)


@finnish_command.command("tag")
@click.argument("file", type=FILE, default="-")
@_data_option
@click.option(
    "--input", "form", type=click.Choice(["text", "conllu"]),
    help="Plain text (the default), or CoNLL-U whose words are kept.",
)  # fmt: skip
@in_session()
def tag_command(session: Session, file: str, folder: str | None, form: str | None) -> None:
    """Give each word its lemma, part of speech and features, as CoNLL-U.

    The text comes from FILE or from standard input.

    \b
    Examples:
      twolc finnish tag novel.txt
      twolc finnish tag --input conllu treebank.conllu
    """
    from twolc.finnish.tagger import Tagger
    from twolc.finnish.tagging.streams import read_text

    name = STANDARD_INPUT if file == "-" else file
    with _opened(file) as stream:
        tagger = Tagger.load(folder)
        text = read_text(stream, name, session.loader.encoding)
        if form == "conllu":
            sentences = tagger.retag(text, name)
        else:
            sentences = tagger.conllu(text if form else _noting_conllu(session, text, name))
        session.write(None, (sentence.encode() for sentence in sentences))


def _opened(file: str) -> AbstractContextManager[Any]:
    try:
        return nullcontext(sys.stdin.buffer) if file == "-" else Path(file).open("rb")
    except OSError as problem:
        raise error("file", f"cannot read it: {problem.strerror}", file) from None


def _noting_conllu(session: Session, text: Iterator[str], name: str) -> Iterator[str]:
    beginning = "".join(islice(text, 2))
    if _LIKE_CONLLU.match(beginning):
        message = "this looks like CoNLL-U, and is being tagged as plain text"
        session.warn([Diagnostic("warning", "conllu-as-text", message, name, "say --input conllu")])
    return chain([beginning], text)
