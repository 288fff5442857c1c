"""`twolc lsp`."""

from importlib.util import find_spec

import click

from twolc.diagnostics import error


@click.command("lsp")
@click.option("--stdio", is_flag=True, expose_value=False, help="Changes nothing; editors pass it.")
def lsp_command() -> None:
    """Serve an editor as its language server.

    The editor starts this command, and talks to it on standard input and output. It then shows
    mistakes as you type, jumps to definitions, completes names and tags, and shows the forms of
    an entry. It needs the package pygls.

    \b
    Example, as the command in an editor's settings:
      twolc lsp --stdio
    """
    if find_spec("pygls") is None:
        advice = (
            "install it with: pip install 'pygls>=2.0', or install twolc with its extra [editor]"
        )
        click.echo(error("missing", "the language server needs pygls", None, advice), err=True)
        raise SystemExit(1)
    from twolc.editor.server import serve

    serve()
