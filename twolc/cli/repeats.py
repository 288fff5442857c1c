"""An option that takes one value refuses a second, in every command.

Left to itself, click keeps the last value and drops the others without a word.
"""

from collections.abc import Sequence
from copy import copy

import click


def refuse_repeats(command: click.Command, arguments: Sequence[str], parent: click.Context) -> None:
    """Read the arguments once beforehand, as if each option of `command` could be repeated."""
    context = click.Context(command, parent, info_name=command.name)
    single = [each for each in command.params if _takes_one_value(each)]
    tolerant = copy(command)
    tolerant.params = [_repeatable(each) if each in single else each for each in command.params]
    # Other mistakes are passed over here, and are reported when the arguments are read in earnest.
    lenient = click.Context(tolerant, parent, resilient_parsing=True)
    given, rest, _ = tolerant.make_parser(lenient).parse_args(list(arguments))
    for option in single:
        values = given.get(option.name or "")
        if isinstance(values, list) and len(set(values)) > 1:
            names = "/".join(option.opts)
            listing = " and ".join(map(str, dict.fromkeys(values)))
            raise click.UsageError(f"{names} takes one value here, but has {listing}", context)
    if isinstance(command, click.Group) and rest:
        name, *inner_arguments = rest
        if inner := command.get_command(context, name):
            refuse_repeats(inner, inner_arguments, context)


def _takes_one_value(parameter: click.Parameter) -> bool:
    if not isinstance(parameter, click.Option):
        return False
    return not (parameter.multiple or parameter.is_flag or parameter.count)


def _repeatable(option: click.Parameter) -> click.Parameter:
    twin = copy(option)
    twin.multiple = True
    return twin
