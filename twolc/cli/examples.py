"""`twolc example`."""

from importlib.resources import files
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
    target = Path(folder or name)
    copies = {target / each.name: each for each in shipped[name].iterdir() if each.is_file()}
    for path, original in copies.items():
        if path.exists() and path.read_bytes() != original.read_bytes():
            raise error(
                "file", "this is already here, with changes", str(path), "name another folder"
            )
    target.mkdir(parents=True, exist_ok=True)
    for path, original in sorted(copies.items()):
        write_whole(path, [original.read_bytes()])
        session.print(str(path))
