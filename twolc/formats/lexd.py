"""Lexicons in lexd's notation, which the `lexd` program compiles to AT&T text."""

import re
import shutil
import subprocess
from collections.abc import Callable, Sequence

from twolc import limits
from twolc.diagnostics import Diagnostic, Source, Span, TwolcError, error, printable
from twolc.formats import att
from twolc.formats.binary import Damaged
from twolc.transducers.transducer import Transducer

_OPTION = re.compile(r"-[acfmtU]+|--(align|compress|flags|minimize|tags|no-combine)")
"""Those that shape the transducer. Any other word would change what lexd reads or writes."""

_COMPLAINT = re.compile(r"Error on line ([0-9]+): *(.*)")
_WARNING_LABEL = re.compile(r"^warning: *", re.IGNORECASE)
_LINE_MENTION = re.compile(r" *\(line ([0-9]+)\)")


def run_lexd(
    source: Source,
    options: Sequence[str] = (),
    warn: Callable[[Sequence[Diagnostic]], None] | None = None,
) -> Transducer:
    """The lexicon, with its analyses above. `warn` is told of lexd's warnings."""
    for option in options:
        if not _OPTION.fullmatch(option):
            advice = "it takes -a, -c, -f, -m, -t and -U, or their long names"
            raise error("lexd", f"twolc does not pass {option} to lexd", source.name, advice)
    program = shutil.which("lexd")
    if program is None:
        advice = "install it with apt install lexd, or from https://github.com/apertium/lexd"
        raise error("lexd", "this lexicon needs the lexd program", source.name, advice)
    try:
        with limits.working_on("running lexd", source.name):
            text = f"{source.text}\n".encode()
            done = subprocess.run([program, *options], input=text, capture_output=True)
    except OSError as problem:
        raise error("lexd", f"cannot run lexd: {problem.strerror}", source.name) from None
    messages = done.stderr.decode(errors="replace")
    if done.returncode:
        raise _failure(source, messages, done.returncode)
    if warn:
        lines = [line for line in messages.splitlines() if line.strip()]
        if not done.stdout.strip():
            lines.append("no pattern of this lexicon gives a word")
        warn([_warning(source, line) for line in lines])
    try:
        transducer, *others = att.read(done.stdout, may_be_lttoolbox=False)
    except Damaged as damage:
        raise error("lexd", f"lexd's output cannot be read: {damage}", source.name) from None
    if others:
        raise error("lexd", "lexd's output has several transducers", source.name)
    return transducer


def _failure(source: Source, messages: str, status: int) -> TwolcError:
    if complaint := _COMPLAINT.search(messages):
        line = _line(source, int(complaint[1]))
        return error("lexd", printable(complaint[2]), line or source.name)
    last_words = messages.strip().rpartition("\n")[2] or f"it stopped with status {status}"
    return error("lexd", f"lexd failed: {printable(last_words)}", source.name)


def _warning(source: Source, text: str) -> Diagnostic:
    place = None
    if mention := _LINE_MENTION.search(text):
        place = _line(source, int(mention[1]))
    message = _WARNING_LABEL.sub("", _LINE_MENTION.sub("", text))
    return Diagnostic("warning", "lexd", printable(message), place or source.name)


def _line(source: Source, number: int) -> Span | None:
    if not 1 <= number <= len(source.line_starts):
        return None
    start = source.line_starts[number - 1]
    return source.span(start, start + len(source.span(start, start).line_text))
