"""`twolc import`."""

import os

import click

from twolc.cli.session import FILE, Session, in_session
from twolc.diagnostics import counted


def same_file(one: str, other: str) -> bool:
    return os.path.realpath(one) == os.path.realpath(other)


@click.group("import")
def import_command() -> None:
    """Turn a dictionary into lexicon entries.

    \b
    Example:
      twolc import kotus finnish/sample.tsv -o roots.lexc
    """


@import_command.command("kotus")
@click.argument("file", type=FILE)
@click.option("-o", "--output", type=FILE, metavar="LEXICON", help="Write here.")
@click.option(
    "-d", "--dictionary", type=FILE, metavar="DICTIONARY", help="Also write one for twolc guess."
)
@in_session()
def kotus_command(session: Session, file: str, output: str | None, dictionary: str | None) -> None:
    """Turn the Kotus word list into roots for the Finnish grammar.

    Each word that cannot be converted gets a warning that says why; -v shows them all.

    \b
    Example:
      twolc example finnish
      twolc import kotus finnish/sample.tsv -o roots.lexc
    """
    if dictionary and same_file(dictionary, output or "-"):
        raise click.UsageError("the lexicon and the dictionary need a file each: give -o and -d")
    if dictionary and dictionary != "-" and same_file(dictionary, file):
        raise click.UsageError(f"{dictionary} is the word list, and would be lost")
    from twolc.finnish.kotus.dictionary import dictionary_text
    from twolc.finnish.kotus.entries import convert

    done = convert(session.loader.source(file))
    session.warn(done.warnings)
    session.write(output, [done.lexc.encode()])
    if dictionary:
        words = sorted(done.converted + done.closed + done.refused, key=lambda w: w.span.start)
        session.write(dictionary, [dictionary_text(words).encode()])
    if not session.quiet:
        session.tell(
            f"twolc: {counted(len(done.converted), 'word')} converted, {len(done.refused):,} not, "
            f"and {len(done.closed):,} left to the grammar's closed classes"
        )
