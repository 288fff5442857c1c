"""`twolc init`."""

import os
from pathlib import Path

import click

from twolc.cli.session import Session, in_session
from twolc.diagnostics import Source, TwolcError, error
from twolc.inspection.testing.reading import looks_like_form_tests
from twolc.project import paths
from twolc.project.config import FILE_NAME
from twolc.project.layouts import draft_project
from twolc.project.layouts.drafts import text_of


@click.command("init")
@click.argument("folder", type=click.Path(exists=True, file_okay=False), default=".")
@in_session()
def init_command(session: Session, folder: str) -> None:
    """Write a twolc.toml for the files in a folder.

    FOLDER, by default the current one, may be an Apertium repository, a GiellaLT repository, or any
    folder with a lexicon in it. What is left out is listed, and no file is ever overwritten.

    \b
    Example:
      twolc init && twolc test
    """
    home = paths.short(Path(folder).resolve())
    target = home / FILE_NAME
    if os.path.lexists(target):
        raise error("file", "this is already here", str(target), "move it away to have a new one")
    draft = draft_project(home, _holds_form_tests)
    for path, text in {**draft.companions, target: draft.text()}.items():
        path.parent.mkdir(exist_ok=True)
        session.write(str(path), [text.encode(errors="backslashreplace")])
    session.print(f"wrote {target}, for {draft.layout}")
    for remark in draft.remarks:
        session.print(f"note: {remark}")
    for each in draft.left_out:
        session.print(f"left out {each}")


def _holds_form_tests(path: Path) -> bool:
    try:
        return looks_like_form_tests(Source(str(path), text_of(path)))
    except TwolcError:  # It is not text, or is out of reach.
        return False
