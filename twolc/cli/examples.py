"""`twolc example`."""

from collections.abc import Iterator
from importlib.resources import files
from importlib.resources.abc import Traversable
from pathlib import Path

import click

from twolc.cli.session import Session, in_session
from twolc.diagnostics import did_you_mean, error
from twolc.output import write_whole


@click.command("example")
@click.argument("name", required=False)
@click.argument("folder", type=click.Path(file_okay=False), required=False)
@in_session()
def example_command(session: Session, name: str | None, folder: str | None) -> None:
    """Copy out one of the grammars that come with twolc.

    It goes to FOLDER, by default one called NAME. With no NAME, the grammars are listed.

    \b
    Example:
      twolc example english
    """
    shipped = {
        each.name: each
        for each in files("twolc.grammars").iterdir()
        if each.is_dir() and not each.name.startswith("_")
    }
    if name is None:
        session.print("\n".join(sorted(shipped)))
        return
    if name not in shipped:
        choices = did_you_mean(name, shipped) or f"there are {', '.join(sorted(shipped))}"
        raise click.UsageError(f"there is no example called {name}; {choices}")
    copies = dict(_contents(shipped[name], Path(folder or name)))
    for path, content in copies.items():
        if path.exists() and path.read_bytes() != content:
            raise error(
                "file", "this is already here, with changes", str(path), "name another folder"
            )
    for path, content in sorted(copies.items()):
        if not path.exists():
            path.parent.mkdir(parents=True, exist_ok=True)
            write_whole(path, [content])
        session.print(str(path))


def _contents(folder: Traversable, target: Path) -> Iterator[tuple[Path, bytes]]:
    """Each file in the folder or below it, with the path that its copy has under `target`."""
    for each in folder.iterdir():
        if each.is_file():
            yield target / each.name, each.read_bytes()
        elif each.name != "__pycache__":
            yield from _contents(each, target / each.name)
