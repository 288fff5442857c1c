"""What every command shares: common options, output, and the telling of trouble."""

from __future__ import annotations

import errno
import sys
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import ExitStack
from functools import wraps
from typing import Any, TypeVar

import click

from twolc import limits, parallel
from twolc.cli.overwriting import InputGuard
from twolc.cli.process import INTERRUPTED, STANDARD_OUTPUT, discard_output
from twolc.diagnostics import Diagnostic, TwolcError, counted, error
from twolc.output import descriptor_named_by, write_whole
from twolc.project.loading import Loader
from twolc.source import read_lines

_F = TypeVar("_F", bound=Callable[..., Any])
_SHOWN_OF_A_KIND = 5
_DIGITS_OF_A_LIMIT = 18
"""So many always fit the kernel's 64-bit integers."""


class _FileName(click.Path):
    """Gives shell completion. Whether the file can be read is found out by reading it."""

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        if value == "":  # as from an unset variable; it must not pass for no file at all
            self.fail("the file name is empty", param, ctx)
        return super().convert(value, param, ctx)


FILE = _FileName(readable=False, allow_dash=True)
"""The type of every argument that names a file, to be read or to be written."""


class Session:
    """One run of a command. `status` is its exit status, unless an error ends it."""

    def __init__(self, options: dict[str, Any], files: Sequence[str] = ()) -> None:
        """Takes the common options out of `options`. `files` are all that the call names."""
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
        self._guard = InputGuard(files, self.loader)

    def words(self, arguments: Sequence[str], longest: int | None = None) -> Iterator[list[str]]:
        """Batches of the arguments or, if there are none, of the lines of standard input."""
        if arguments:
            return iter([[as_text(word) for word in arguments]])
        stream = self.standard_input()
        return read_lines(stream, self.fail_and_go_on, self.loader.encoding, longest=longest)

    def standard_input(self) -> Any:
        """The stream of words, as bytes."""
        if self.loader.has_read("-"):
            raise click.UsageError("standard input was read as a file, so give words as arguments")
        self.clear_progress()
        return sys.stdin.buffer

    def write(self, path: str | None, chunks: Iterable[bytes]) -> None:
        """To a file, whole or not at all, or else to standard output."""
        if path is None or path == "-" or descriptor_named_by(path) == STANDARD_OUTPUT:
            self._write_to_standard_output(chunks)
        else:
            self._guard.check_file(path)
            write_whole(path, chunks)

    def _write_to_standard_output(self, chunks: Iterable[bytes]) -> None:
        self._guard.check_standard_output()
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
        if self.quiet:
            return
        seen: Counter[str] = Counter()
        for warning in warnings:
            seen[warning.code] += 1
            if self.verbose or seen[warning.code] <= _SHOWN_OF_A_KIND:
                self.tell(warning)
        for code, number in seen.items():
            if number > _SHOWN_OF_A_KIND and not self.verbose:
                more = counted(number - _SHOWN_OF_A_KIND, f"more [{code}] warning")
                self.tell(f"twolc: note: {more}; -v shows them all")

    def warn_unused(self, option: str, reason: str) -> None:
        """For an option that does no harm in this call, but no good either."""
        self.warn([Diagnostic("warning", "unused-option", f"{option} has no effect, as {reason}")])

    def fail_and_go_on(self, diagnostic: Diagnostic) -> None:
        self.tell(diagnostic)
        self.status = 1


def as_text(argument: str) -> str:
    """An argument that the locale could not decode is taken for UTF-8."""
    return argument.encode(errors="surrogateescape").decode(errors="replace")


def format_of(output: str | None, formats: Sequence[str]) -> str | None:
    """Which of `formats` the name of the output asks for. To ask for another is a faulty call."""
    from twolc.formats.names import format_named_by

    try:
        return format_named_by(output or "", formats)
    except TwolcError as problem:
        (diagnostic,) = problem.diagnostics
        raise click.UsageError(f"{diagnostic.message}; {diagnostic.advice}") from None


def options(*decorators: Callable[[_F], _F]) -> Callable[[_F], _F]:
    """Several options as one decorator, listed in the order given."""

    def decorate(function: _F) -> _F:
        for decorator in reversed(decorators):
            function = decorator(function)
        return function

    return decorate


conflict_options = options(
    click.option(
        "-R", "--resolve", "--resolve-left", "resolve", is_flag=True,
        help="Let the narrower of two <= rules win.",
    ),
    click.option("-D", "--dont-resolve-right", is_flag=True, help="Do not pool => rules."),
)  # fmt: skip
cascade_option = click.option(
    "-r", "--rules", type=FILE, multiple=True, metavar="RULES",
    help="The rules; several apply one after another.",
)  # fmt: skip
lexicon_option = click.option(
    "-l", "--lexicon", "lexicons", type=FILE, multiple=True, metavar="LEXICON",
    help="The lexicon; repeat for several files.",
)  # fmt: skip
tag_rules_option = click.option(
    "--tag-rules", type=FILE, multiple=True, metavar="RULES",
    help="Rules for the analysis side; the nearest come first.",
)  # fmt: skip
json_option = click.option("--json", "as_json", is_flag=True, help="Print JSON Lines.")


def _encoding(_context: click.Context, _option: click.Parameter, name: str | None) -> str | None:
    if name is not None:
        try:
            "a".encode(name).decode(name)
        except (LookupError, TypeError, ValueError):
            raise click.BadParameter(f"there is no text encoding called {name}") from None
    return name


def _limits(
    _context: click.Context, _option: click.Parameter, given: Sequence[str]
) -> dict[str, int]:
    changes: dict[str, int] = {}
    for each in given:
        name, _, value = each.partition("=")
        field, digits = name.replace("-", "_"), value.lstrip("0")
        is_number = digits.isdecimal() and len(digits) <= _DIGITS_OF_A_LIMIT
        if field not in limits.Limits._fields or not is_number:
            names = ", ".join(limits.Limits._fields).replace("_", "-")
            raise click.BadParameter(f"write NAME=N, with N above 0 and NAME one of {names}")
        if changes.setdefault(field, int(digits)) != int(digits):
            raise click.BadParameter(f"{name} has two values, {changes[field]} and {digits}")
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
            session = Session(given, _files_named(given))
            try:
                with limits.limited(**limit), parallel.using_cores(), _progress(session):
                    _warn_of_unused_conflict_options(session, given)
                    command(session, **given)
                    sys.stdout.flush()
            except KeyboardInterrupt:
                sys.exit(INTERRUPTED)
            except (TwolcError, MemoryError, OSError) as problem:
                session.tell(_as_error(problem))
                sys.exit(trouble)
            sys.exit(session.status)

        return run

    return decorate


def _files_named(given: dict[str, Any]) -> list[str]:
    files: list[str] = []
    for parameter in click.get_current_context().command.params:
        value = given.get(parameter.name or "")
        if parameter.type is FILE and value:
            files += [value] if isinstance(value, str) else value
    return files


def _warn_of_unused_conflict_options(session: Session, given: dict[str, Any]) -> None:
    """-R and -D bear on the compiling of rules, and -l or -a alone compiles none."""
    is_without_rules = "rules" in given and not given["rules"]
    if is_without_rules and (given.get("lexicons") or given.get("built")):
        if session.loader.resolve:
            session.warn_unused("-R", "no rules are compiled")
        if not session.loader.pool:
            session.warn_unused("-D", "no rules are compiled")


def _as_error(problem: Exception) -> TwolcError:
    if isinstance(problem, TwolcError):
        return problem
    if isinstance(problem, OSError):
        discard_output()
        if problem.errno == errno.EBADF:
            return error("file", "standard input or output is closed")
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
