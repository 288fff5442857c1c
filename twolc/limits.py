"""The sizes past which twolc refuses a job, and the hooks that keep long work answerable."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import NamedTuple

from twolc.diagnostics import Span, TwolcError, error

NESTING = 150
"""Levels of brackets, operators and definitions. Fixed, since Python's own stack sets it."""


class Limits(NamedTuple):
    file_size: int = 200_000_000
    repetition: int = 1_000
    expansions: int = 20_000
    rule_states: int = 500_000
    build_states: int = 20_000_000
    word_length: int = 1_000
    results: int = 1_000
    trace_steps: int = 10_000


_UNITS = {
    "file_size": "bytes",
    "repetition": "repetitions",
    "expansions": "values",
    "rule_states": "states",
    "build_states": "states",
    "word_length": "characters",
    "results": "results",
    "trace_steps": "steps",
}
_DEFAULTS = Limits()
_LIMITS = ContextVar("limits", default=_DEFAULTS)

on_progress: ContextVar[Callable[[str], None] | None] = ContextVar("on_progress", default=None)
"""Who is told what the work in hand is."""


def current() -> Limits:
    return _LIMITS.get()


@contextmanager
def limited(**changes: int) -> Iterator[None]:
    """Change some limits for the length of a `with` block."""
    token = _LIMITS.set(current()._replace(**changes))
    try:
        yield
    finally:
        _LIMITS.reset(token)


def refusal(limit: str, subject: str, place: Span | str | None) -> TwolcError:
    """The error for going past a limit. `subject` reads on into "more than 10 states"."""
    message = f"{subject} more than {getattr(current(), limit):,} {_UNITS[limit]}"
    flag = limit.replace("_", "-")
    return error("limit", message, place, f"if that is meant, raise it with --limit {flag}=N")


def too_deep(place: Span) -> TwolcError:
    return error("limit", f"this is nested more than {NESTING} deep", place, "write it flatter")


class TooLarge(TwolcError):
    """The kernel went past the named limit. `working_on` gives the error a subject and a place."""

    def __init__(self, limit: str) -> None:
        super().__init__(*refusal(limit, "this needs", None).diagnostics)
        self.limit = limit

    def __reduce__(self) -> tuple[type[TwolcError], tuple[object, ...]]:
        return TwolcError, self.diagnostics


@contextmanager
def working_on(task: str, place: Span | str | None = None) -> Iterator[None]:
    """Name the work in hand, for the progress line and for a refusal."""
    if tell := on_progress.get():
        tell(task)
    try:
        yield
    except TooLarge as excess:
        raise refusal(excess.limit, f"{task} needs", place) from None


def checkpoint() -> None:
    """Compiled loops call this now and then: entering Python code lets Ctrl-C and threads in."""
