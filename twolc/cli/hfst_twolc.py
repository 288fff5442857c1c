"""`twolc-compile`: hfst-twolc's command line, turned into a call of `twolc compile`.

The arguments are read with getopt, as hfst-twolc reads them, so a long option may be cut to any
beginning that is its alone. Every failure exits 1, and help and the version go to standard error.
"""

import sys
from collections.abc import Sequence
from getopt import GetoptError, gnu_getopt

import click

from twolc.cli.compiling import HFST_TWOLC_FORMATS, compile_command
from twolc.cli.process import as_a_program
from twolc.version import VERSION

_LONG_NAMES = {
    "-h": "--help",
    "-V": "--version",
    "-u": "--usage",
    "-v": "--verbose",
    "-q": "--quiet",
    "-s": "--silent",
    "-R": "--resolve-left",
    "-D": "--dont-resolve-right",
    "-i": "--input",
    "-o": "--output",
    "-f": "--format",
    "-d": "--debug_file",
}
_SHORT_OPTIONS = "hVuvqsRDi:o:f:d:"
_LONG_OPTIONS = [
    *("help", "version", "usage", "verbose", "quiet", "silent"),
    *("resolve-left", "dont-resolve-right", "input=", "output=", "format=", "debug_file="),
    *("encoding=", "limit="),  # twolc's own, since its messages advise them
]
_USAGE = "Usage: twolc-compile [OPTION]... [[-i] RULES]"
_HELP = f"""\
{_USAGE}

Compile two-level rules to HFST transducers, in the place of hfst-twolc.

  -i, --input=RULES         Read this file. The default is standard input.
  -o, --output=OUT          Write this file. The default is standard output.
  -f, --format=FORMAT       openfst-tropical (the default), openfst-log, foma or sfst.
  -R, --resolve             Let the narrower of two <= rules win.
  -D, --dont-resolve-right  Do not pool => rules.
  -q, --quiet, -s, --silent Hide warnings.
  -v, --verbose             Show every warning and each step.
      --encoding=NAME       The code page of input that is not Unicode.
      --limit=NAME=N        Change a limit.
  -V, --version             Show the version.
  -u, --usage               Show how the command is called.
  -h, --help                Show this message.

Example:
  make HFST_TWOLC=twolc-compile"""
_ANSWERS = {"--help": _HELP, "--usage": _USAGE, "--version": f"twolc-compile (twolc {VERSION})"}
_LAST_ONE_COUNTS = ("--input", "--output", "--format", "--debug_file", "--encoding")

_Option = tuple[str, str]
"""A long name and its value, which is empty for a flag."""


def main() -> None:
    with as_a_program():
        try:
            _run(sys.argv[1:])
        except (GetoptError, click.UsageError) as mistake:
            cause = mistake.msg if isinstance(mistake, GetoptError) else mistake.format_message()
            sys.exit(f"twolc-compile: error: {cause}\n  help: --help lists the options")


def _run(arguments: Sequence[str]) -> None:
    written, files = gnu_getopt(list(arguments), _SHORT_OPTIONS, _LONG_OPTIONS)
    options = [(_LONG_NAMES.get(name, name), value) for name, value in written]
    for name, _ in options:
        if name in _ANSWERS:
            print(_ANSWERS[name], file=sys.stderr)
            return
    compile_command.main(_as_twolc_compile(options, files), "twolc-compile", standalone_mode=False)


def _as_twolc_compile(options: Sequence[_Option], files: Sequence[str]) -> list[str]:
    """The arguments with which `twolc compile` does the same."""
    last = dict(options)
    if len(files) > 1 or (files and "--input" in last):
        raise click.UsageError("give no more than one file of rules")
    form = last.get("--format", "openfst-tropical")
    if form not in HFST_TWOLC_FORMATS:
        raise click.UsageError(f"there is no format called {form}")
    sources = [*files, *(last[name] for name in ("--input", "--debug_file") if name in last)]
    rules = sources.pop() if sources else "-"
    if "--quiet" not in last and "--silent" not in last:
        overridden = [f"{name}={value}" for name, value in options if _loses(name, value, last)]
        for argument in [*overridden, *(source for source in sources if source != rules)]:
            print(f"twolc-compile: warning: another argument overrides {argument}", file=sys.stderr)

    arguments = ["--input", rules, "--format", HFST_TWOLC_FORMATS[form]]
    for name, value in options:
        if name in ("--output", "--encoding", "--limit"):
            arguments += [name, value]
        elif name not in _LAST_ONE_COUNTS:
            arguments.append(name)
    return arguments


def _loses(name: str, value: str, last: dict[str, str]) -> bool:
    return name in _LAST_ONE_COUNTS and value != last[name]


if __name__ == "__main__":
    main()
