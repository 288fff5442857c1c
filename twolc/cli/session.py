"""What every command shares: common options, output, and the telling of trouble."""

from __future__ import annotations

import os
import sys
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import ExitStack
from functools import wraps
from pathlib import Path
from typing import Any, TypeVar

import click

from twolc import limits
from twolc.diagnostics import Diagnostic, TwolcError, counted, error
from twolc.output import write_whole
from twolc.project.loading import Loader
from twolc.source import read_lines

_F = TypeVar("_F", bound=Callable[..., Any])
_SHOWN_OF_A_KIND = 5

FILE = click.Path(readable=False, allow_dash=True)
"""Gives shell completion. Whether the file can be read is found out by reading it."""


class Session:
    """One run of a command. `status` is its exit status, unless an error ends it."""

    def __init__(self, options: dict[str, Any]) -> None:
        self.quiet: bool = options.pop("quiet")
        self.verbose: bool = options.pop("verbose")
        self.strict: bool = options.pop("strict")
        self.loader = Loader(
            self.warn,
            encoding=options.pop("encoding"),
            resolve=options.pop("resolve", False),
            pool=not options.pop("dont_resolve_right", False),
        )
        self.status = 0
        self.clear_progress: Callable[[], None] = lambda: None

    def words(self, arguments: Sequence[str], longest: int | None = None) -> Iterator[list[str]]:
        """Batches of the arguments or, if there are none, of the lines of standard input."""
        if arguments:
            return iter([[as_text(word) for word in arguments]])
        self.clear_progress()
        stream: Any = sys.stdin.buffer
        return read_lines(stream, self.fail_and_go_on, self.loader.encoding, longest=longest)

    def write(self, path: str | None, chunks: Iterable[bytes]) -> None:
        """To a file, whole or not at all, or else to standard output."""
        if path not in (None, "-"):
            if self.loader.has_read(str(path)) and Path(str(path)).is_file():
                raise error(
                    "file", "this is an input, and would be lost", path, "name another file"
                )
            write_whole(str(path), chunks)
            return
        self.clear_progress()
        sys.stdout.flush()
        sys.stdout.buffer.writelines(chunks)
        sys.stdout.buffer.flush()

    def print(self, text: str) -> None:
        """A line of results."""
        self.write(None, [f"{text}\n".encode(errors="backslashreplace")])

    def tell(self, message: object) -> None:
        """A line for the person, on standard error."""
        self.clear_progress()
        print(message, file=sys.stderr, flush=True)

    def warn(self, warnings: Sequence[Diagnostic]) -> None:
        """Show a few of each kind. Under --strict they are errors."""
        if warnings and self.strict:
            raise TwolcError(*(warning._replace(severity="error") for warning in warnings))
        seen: Counter[str] = Counter()
        for warning in () if self.quiet else warnings:
            seen[warning.code] += 1
            if self.verbose or seen[warning.code] <= _SHOWN_OF_A_KIND:
                self.tell(warning)
        for code, number in () if self.verbose else seen.items():
            if number > _SHOWN_OF_A_KIND:
                more = counted(number - _SHOWN_OF_A_KIND, f"more [{code}] warning")
                self.tell(f"twolc: note: {more}; -v shows them all")

    def fail_and_go_on(self, diagnostic: Diagnostic) -> None:
        self.tell(diagnostic)
        self.status = 1


def as_text(argument: str) -> str:
    """An argument that the locale could not decode is taken for UTF-8."""
    return argument.encode(errors="surrogateescape").decode(errors="replace")


def options(*decorators: Callable[[_F], _F]) -> Callable[[_F], _F]:
    """Several options as one decorator, listed in the order given."""

    def decorate(function: _F) -> _F:
        for decorator in reversed(decorators):
            function = decorator(function)
        return function

    return decorate


conflict_options = options(
    click.option("-R", "--resolve", is_flag=True, help="Let the narrower of two <= rules win."),
    click.option("-D", "--dont-resolve-right", is_flag=True, help="Do not pool => rules."),
)
cascade_option = click.option(
    "-r", "--rules", type=FILE, multiple=True, metavar="RULES",
    help="The rules; several apply one after another.",
)  # fmt: skip
lexicon_option = click.option(
    "-l", "--lexicon", "lexicons", type=FILE, multiple=True, metavar="LEXICON",
    help="The lexicon; repeat for several files.",
)  # fmt: skip
json_option = click.option("--json", "as_json", is_flag=True, help="Print JSON Lines.")


def _encoding(_context: click.Context, _option: click.Parameter, name: str | None) -> str | None:
    try:
        return name and "a".encode(name).decode(name) and name
    except (LookupError, TypeError, ValueError):
        raise click.BadParameter(f"there is no text encoding called {name}") from None


def _limits(
    _context: click.Context, _option: click.Parameter, given: Sequence[str]
) -> dict[str, int]:
    changes = {}
    for name, _, value in (each.partition("=") for each in given):
        field = name.replace("-", "_")
        if field not in limits.Limits._fields or not (
            value.isdecimal() and 0 < len(value.lstrip("0")) < 19
        ):
            names = ", ".join(limits.Limits._fields).replace("_", "-")
            raise click.BadParameter(f"write NAME=N, with N above 0 and NAME one of {names}")
        changes[field] = int(value)
    return changes


def in_session(trouble: int = 1) -> Callable[[Callable[..., None]], Callable[..., None]]:
    """Give a command the common options and a `Session` first. Faulty input exits `trouble`."""

    def decorate(command: Callable[..., None]) -> Callable[..., None]:
        @options(
            click.option("--strict", is_flag=True, help="Make warnings fatal."),
            click.option(
                "-q", "-s", "--quiet", "--silent", "quiet", is_flag=True, help="Hide warnings."
            ),
            click.option("-v", "--verbose", is_flag=True, help="Show every warning and each step."),
            click.option(
                "--encoding",
                metavar="NAME",
                callback=_encoding,
                help="The code page of input that is not Unicode.",
            ),
            click.option(
                "--limit", metavar="NAME=N", multiple=True, callback=_limits, help="Change a limit."
            ),
        )
        @wraps(command)
        def run(limit: dict[str, int], **given: Any) -> None:
            session = Session(given)
            try:
                with limits.limited(**limit), _progress(session):
                    command(session, **given)
                    sys.stdout.flush()
            except KeyboardInterrupt:
                sys.exit(130)
            except (TwolcError, MemoryError, OSError) as problem:
                session.tell(_as_error(problem))
                sys.exit(trouble)
            sys.exit(session.status)

        return run

    return decorate


def _as_error(problem: Exception) -> TwolcError:
    if isinstance(problem, TwolcError):
        return problem
    if isinstance(problem, OSError):
        # What is still buffered would fail again, with a traceback, as Python ends.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.__stdout__.fileno() if sys.__stdout__ else 1)
        return error("file", problem.strerror or str(problem), problem.filename)
    return error("memory", "out of memory")


def _progress(session: Session) -> ExitStack:
    stack = ExitStack()
    listener: Callable[[str], None] | None = None
    if session.verbose:
        listener = _each_once(session.tell)
    elif sys.stderr.isatty() and not session.quiet:
        from twolc.cli.progress import ProgressLine

        line = stack.enter_context(ProgressLine())
        listener, session.clear_progress = line.show, line.clear
    stack.callback(limits.on_progress.reset, limits.on_progress.set(listener))
    return stack


def _each_once(tell: Callable[[str], None]) -> Callable[[str], None]:
    told = set()

    def listener(task: str) -> None:
        if task not in told:
            told.add(task)
            tell(f"twolc: {task}")

    return listener
