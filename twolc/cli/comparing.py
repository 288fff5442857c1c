"""`twolc diff`."""

from __future__ import annotations

import copy
import json
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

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

if TYPE_CHECKING:
    from twolc.inspection.changes.sides import Side
    from twolc.project.loading import Loader
    from twolc.rules.grammar import Grammar

_STATUS = {"same": 0, "different": 1, "undecided": 2}


class _Options(NamedTuple):
    lexicons: tuple[str, ...]
    transducer: str | None
    lemmas: tuple[str, ...]
    word_lists: tuple[str, ...]
    texts: tuple[str, ...]
    fold_case: bool
    as_json: bool


@click.command("diff")
@click.argument("a", type=FILE, required=False)
@click.argument("b", type=FILE, required=False)
@click.option("--since", metavar="REV", help="Compare with this git revision.")
@click.option(
    "-w", "--words", "word_lists", type=FILE, multiple=True, metavar="FILE",
    help="Show the effect on these words, one on each line.",
)  # fmt: skip
@click.option(
    "--text", "texts", type=FILE, multiple=True, metavar="FILE",
    help="Show the effect on this running text.",
)  # fmt: skip
@click.option("--fold-case", is_flag=True, help="Try those words in lower case too.")
@click.option(
    "--lemma", "lemmas", multiple=True, metavar="NAME", help="List what differs for this lemma."
)
@click.option("-t", "--transducer", metavar="NAME", help="In a project: compare only this one.")
@lexicon_option
@json_option
@conflict_options
@in_session(trouble=2)
def diff_command(
    session: Session, a: str | None, b: str | None, since: str | None, **given: Any
) -> None:
    """Show exactly what an edit has changed.

    A and B are projects (folders or twolc.toml files) or built analysers: the analyses that lost,
    gained or changed a form are listed by lemma, all of them with -v. With --since, the nearest
    project, or else A, is compared with what it was in a git revision.

    A and B may also be two rule files or table files. They are compared rule by rule and as wholes:
    on all strings of pairs, or with -l on the words of a lexicon.

    The exit status is 0 if the two agree, 1 if they differ, and 2 if there is trouble or a limit
    leaves it undecided.

    \b
    Examples:
      twolc diff --since HEAD --text corpus.txt
      twolc diff released.hfstol build/analyser.hfstol
      twolc diff rules.twol appendix-a.tables -l lexicon.lex
    """
    from twolc.rules.grammar import Grammar

    options = _Options(**given)
    if options.fold_case and not (options.word_lists or options.texts):
        raise click.UsageError("--fold-case needs words, so give --words or --text")
    if since is not None:
        if b is not None:
            raise click.UsageError("--since compares one project or file with its past, not two")
        first, second = _then_and_now(session, since, a, options)
    elif a is None or b is None:
        raise click.UsageError("give two projects, analysers or rule files, or else --since REV")
    else:
        first, second = _both(session, a, b, options)
    if isinstance(first, Grammar) and isinstance(second, Grammar):
        _compare_rules(session, first, second, options)
    elif isinstance(first, Grammar) or isinstance(second, Grammar):
        raise click.UsageError("two-level rules can be compared only with other rules or tables")
    else:
        _compare_analysers(session, first, second, options)


def _both(session: Session, a: str, b: str, options: _Options) -> list[Side | Grammar]:
    from twolc.inspection.changes import sides

    configs = sides.config_at(a), sides.config_at(b)
    only = options.transducer
    if only is None and not all(configs):
        only = sides.ANALYSER
    return [
        _project(session, path, config, only)
        if config
        else _file(session.loader, session.loader.data(path), path)
        for path, config in zip((a, b), configs, strict=True)
    ]


def _then_and_now(
    session: Session, since: str, path: str | None, options: _Options
) -> list[Side | Grammar]:
    from twolc.inspection.changes import sides
    from twolc.project.config import find_config
    from twolc.project.revisions import Revision

    config = find_config(Path.cwd()) if path is None else sides.config_at(path)
    if config:
        revision = Revision(since, config)
        now = _project(session, "the working tree", config, options.transducer)
        with revision.project(session.loader) as chains:
            then = sides.project_side(str(revision), chains, options.transducer)
        session.warn(revision.notes)
        return [then, now]
    if path is None or path == "-":
        raise click.UsageError("give a project or a file, or make a twolc.toml with twolc init")
    current = _file(session.loader, session.loader.data(path), path)
    old_contents = Revision(since, Path(path)).contents()
    return [_file(_quiet(session.loader), old_contents, f"{since}:{path}"), current]


def _project(session: Session, title: str, config: Path, only: str | None) -> Side:
    """A project's standing warnings would push the answer off the screen, so they wait for -v."""
    from twolc.inspection.changes import sides
    from twolc.project.chains import open_project

    loader = session.loader if session.verbose or session.strict else _quiet(session.loader)
    return sides.project_side(title, open_project(config, loader), only)


def _file(loader: Loader, data: bytes, path: str) -> Side | Grammar:
    from twolc.inspection.changes import sides
    from twolc.rules.grammar import Grammar

    read = sides.read_file(data, path, loader)
    return read if isinstance(read, Grammar) else sides.file_side(path, read)


def _quiet(loader: Loader) -> Loader:
    quiet = copy.copy(loader)
    quiet.warn = lambda _warnings: None
    return quiet


def _compare_rules(session: Session, a: Grammar, b: Grammar, options: _Options) -> None:
    from twolc.inspection.diff import printing
    from twolc.inspection.diff.comparing import compare

    if options.word_lists or options.texts or options.lemmas or options.transducer is not None:
        message = "--words, --text, --lemma and -t are for projects and analysers, not rule files"
        raise click.UsageError(message)
    lexicon = session.loader.lexicon(options.lexicons) if options.lexicons else None
    comparison = compare(a, b, lexicon)
    if options.as_json:
        session.print(json.dumps(printing.as_json(comparison), ensure_ascii=False))
    else:
        session.print("\n\n".join(printing.as_text(comparison)))
    session.status = _STATUS[comparison.verdict]


def _compare_analysers(session: Session, a: Side, b: Side, options: _Options) -> None:
    from twolc.inspection.changes import printing
    from twolc.inspection.changes.review import review
    from twolc.inspection.changes.words import Corpus

    if options.lexicons:
        raise click.UsageError("-l is for rule files; a project or an analyser has its lexicon")
    if options.transducer is not None and not (a.is_project or b.is_project):
        raise click.UsageError("-t names a transducer of a project, and neither side is one")
    corpus = None
    if options.word_lists or options.texts:
        lists = [session.loader.source(path) for path in options.word_lists]
        texts = [session.loader.source(path) for path in options.texts]
        corpus = Corpus(lists, texts, options.fold_case)
        session.warn(corpus.warnings())
    found = review(a, b, corpus)
    detail = printing.Detail(session.verbose, list(map(as_text, options.lemmas)))
    if options.as_json:
        session.print(json.dumps(printing.as_json(found, detail), ensure_ascii=False))
    else:
        session.print("\n\n".join(printing.as_text(found, detail)))
    session.status = _STATUS[found.verdict]
