"""The command line: arguments in, results out. A command's module loads only when it is run."""

from importlib import import_module

import click

from twolc.cli.process import as_a_program
from twolc.cli.repeats import refuse_repeats
from twolc.version import VERSION

_MODULES = {
    "init": "initialising",
    "compile": "compiling",
    "test": "testing",
    "diff": "comparing",
    "info": "describing",
    "check": "checking",
    "explain": "explaining",
    "draw": "drawing",
    "report": "reporting",
    "generate": "looking_up",
    "analyze": "looking_up",
    "paradigm": "looking_up",
    "build": "building",
    "finnish": "finnish",
    "import": "importing",
    "guess": "guessing",
    "learn": "guessing",
    "example": "examples",
    "lsp": "serving",
}
"""Each command is `<name>_command` in its module. Help lists them in this order."""


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_MODULES)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        name = "analyze" if cmd_name == "analyse" else cmd_name
        if name not in _MODULES:
            return None
        command: click.Command = getattr(
            import_module(f"twolc.cli.{_MODULES[name]}"), f"{name}_command"
        )
        return command

    def resolve_command(
        self, ctx: click.Context, args: list[str]
    ) -> tuple[str | None, click.Command | None, list[str]]:
        name, command, arguments = super().resolve_command(ctx, args)
        if command and not ctx.resilient_parsing:
            refuse_repeats(command, arguments, ctx)
        return name, command, arguments


def print_version(context: click.Context, _option: click.Parameter, wanted: bool) -> None:
    if wanted and not context.resilient_parsing:
        from twolc.automata.store import COMPILED

        click.echo(f"twolc {VERSION} ({'compiled' if COMPILED else 'interpreted'} kernel)")
        context.exit()


version_option = click.option(
    "-V",
    "--version",
    is_flag=True,
    is_eager=True,
    expose_value=False,
    callback=print_version,
    help="Show the version, and which kernel is in use.",
)


@click.group("twolc", cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@version_option
def twolc() -> None:
    """Two-level morphology: compile rules, analyse and generate words, and learn why.

    \b
    Example:
      twolc example english
      twolc generate -r english/rules.twol spy+s
    """


def main() -> None:
    with as_a_program():
        twolc(prog_name="twolc")
