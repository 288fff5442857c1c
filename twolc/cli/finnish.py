"""`twolc finnish`."""

import click


@click.group("finnish")
def finnish_command() -> None:
    """Find the lemmas, parts of speech and features of Finnish text.

    \b
    Example:
      twolc finnish --help
    """
