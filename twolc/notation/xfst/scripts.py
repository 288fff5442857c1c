"""Files of one expression, and xfst scripts.

A script is a list of commands that work on a stack of transducers. Its result is the top of the
stack when it ends. It can read files, but it never writes one or runs a program.
"""

import re
from collections.abc import Callable, Sequence
from functools import reduce
from typing import Protocol

from twolc.diagnostics import Source, Span, did_you_mean, error
from twolc.notation.xfst import commands
from twolc.notation.xfst.commands import Command, Cursor
from twolc.notation.xfst.evaluation import Function, Scope
from twolc.notation.xfst.syntax import parse, tokens_of
from twolc.transducers import calculus, substitution
from twolc.transducers.cascade import Cascade, Step
from twolc.transducers.symbols import NULL
from twolc.transducers.transducer import Label, Transducer
from twolc.transducers.whole import whole

_DEEPEST_SOURCE = 20
FUNCTION_HEAD = re.compile(r"([^\s(;]+)\(([^()]*)\)")

_OF_THE_TOP: dict[str, Callable[[Transducer], Transducer]] = {
    "invert": calculus.inverse,
    "reverse": calculus.reversal,
    "upper-side": calculus.upper_side,
    "lower-side": calculus.lower_side,
    "negate": calculus.complement,
    "zero-plus": calculus.star,
    "one-plus": lambda operand: calculus.repetition(operand, 1, None),
    "twosided": calculus.with_two_sided_flags,
}
_OF_THE_TOP_TWO: dict[str, Callable[[Transducer, Transducer], Transducer]] = {
    "minus": calculus.difference,
    "crossproduct": calculus.cross_product,
    "ignore": calculus.ignoring,
}
_OF_THE_WHOLE_STACK: dict[str, Callable[[Sequence[Transducer]], Transducer]] = {
    "union": calculus.union,
    "concatenate": calculus.concatenation,
    "intersect": lambda operands: reduce(calculus.intersection, operands),
}
_KINDS = ("symbol", "label", "defined")
"""Of substitution."""
_NEED_LANGUAGES = ("negate", "crossproduct")


class Files(Protocol):
    """Reads what a script or an expression names at `place`."""

    def source(self, name: str, place: Span) -> Source: ...

    def transducer(self, kind: str, name: str, place: Span) -> Transducer:
        """`kind` is lexc, txt (a list of words), stxt (the same, spaced), or anything else for a
        file that is told by its content.
        """


def read_expression_file(source: Source, files: Files) -> Cascade:
    """One expression, with or without a last semicolon."""
    cursor = Cursor(source)
    place = cursor.expression(needs_semicolon=False)
    rest = [token for token in tokens_of(cursor.rest()) if token != ";"]
    if rest:
        start = rest[0].start_pos
        advice = "a file holds one; join them with .o. or |"
        raise error("syntax", "a second expression begins here", source.span(start, start), advice)
    return _finished(Scope(files.transducer).compile(place))


def run_script(source: Source, files: Files) -> Cascade:
    script = _Script(files)
    script.run(source, depth=0)
    if not script.stack:
        advice = "end it with a line such as: regex Grammar ;"
        raise error("syntax", "the script leaves nothing on its stack", source.name, advice)
    return _finished(script.stack[-1])


def _finished(cascade: Cascade) -> Cascade:
    if calculus.is_literal(cascade.transducer):
        return cascade._replace(transducer=whole(cascade.transducer))
    return cascade


class _Script:
    def __init__(self, files: Files) -> None:
        self.stack: list[Cascade] = []
        self._files = files
        self._scope = Scope(self._file)
        self._saved: dict[str, list[Cascade]] = {}
        self._has_quit = False

    def run(self, source: Source, depth: int) -> None:
        cursor = Cursor(source)
        while not self._has_quit and (command := cursor.command()):
            if command.name == "source":
                self._source(cursor.argument(command), depth)
                continue
            with self._scope.bounded(command.span):
                self._obey(command, cursor)

    def _obey(self, command: Command, cursor: Cursor) -> None:
        match command.name:
            case "define":
                self._define(command, cursor)
            case "regex":
                self.stack.append(self._scope.compile(cursor.expression()))
            case "lexc" | "txt" | "stxt" | "att" | "load":
                self._read(command, cursor.argument(command))
            case "substitute":
                self._substitute(command, cursor.words())
            case "set":
                self._set(command, cursor.words())
            case "undefine":
                for word in cursor.words():
                    self._scope.definitions.pop(word.text, None)
            case "push":
                self.stack.append(self._defined(cursor.argument(command)))
            case "save":
                self._saved[cursor.argument(command).text] = list(self.stack)
            case "apply":
                cursor.skip_words_to_apply()
            case "pass":
                cursor.line()
            case _:
                cursor.end_of_command(command)
                self._work_on_stack(command)

    def _source(self, name: Span, depth: int) -> None:
        if depth >= _DEEPEST_SOURCE:
            raise error("limit", f"{name.text} is read from within itself", name)
        self.run(self._files.source(name.text, name), depth + 1)

    def _file(self, kind: str, name: str, place: Span) -> Transducer:
        """A file that the script has saved holds what was saved, though it was never written."""
        if self._saved.get(name):
            return self._saved[name][-1].transducer
        return self._files.transducer(kind, name, place)

    def _read(self, command: Command, name: Span) -> None:
        self._scope.is_large = True
        if command.name == "load" and name.text in self._saved:
            self.stack += self._saved[name.text]
        else:
            self.stack.append(
                _one_step(name, self._files.transducer(command.name, name.text, name))
            )

    def _define(self, command: Command, cursor: Cursor) -> None:
        if head := cursor.take(FUNCTION_HEAD):
            parameters = tuple(filter(None, re.split(r"[\s,]+", head[2])))
            body = cursor.expression()
            parse(body, {*self._scope.functions, head[1]})
            self._scope.functions[head[1]] = Function(parameters, body)
            return
        name = cursor.name(command).text
        if cursor.is_at_end_of_definition():
            (self._scope.definitions[name],) = self._popped(command, 1)
        else:
            self._scope.definitions[name] = self._scope.compile(cursor.expression(), name)

    def _defined(self, name: Span) -> Cascade:
        definitions = self._scope.definitions
        if name.text not in definitions:
            advice = did_you_mean(name.text, definitions)
            raise error("undefined", f"{name.text} is not defined", name, advice)
        return definitions[name.text]

    def _set(self, command: Command, words: list[Span]) -> None:
        if len(words) != 2:
            raise error("syntax", "this reads: set VARIABLE VALUE", command.span)
        variable, value = words
        is_on = value.text.upper() in ("ON", "1")
        if variable.text == "flag-is-epsilon":
            self._scope.flag_is_epsilon = is_on
        elif commands.FIXED_SETTINGS.get(variable.text, is_on) != is_on:
            message = f"twolc cannot work with {variable.text} {value.text}"
            raise error("syntax", message, variable)
        elif variable.text not in commands.SETTINGS:
            advice = did_you_mean(variable.text, commands.SETTINGS)
            raise error("syntax", f"there is no variable {variable.text}", variable, advice)

    def _substitute(self, command: Command, words: list[Span]) -> None:
        match words:
            case [how, *new, keyword, old] if new and keyword.text == "for" and how.text in _KINDS:
                kind = how.text
            case _:
                advice = "write as in: substitute symbol a b for c; label and defined work alike"
                raise error("syntax", "this is not a substitution", command.span, advice)
        (top,) = self._popped(command, 1)
        if kind == "defined":
            if substitution.is_paired(top.transducer, _symbol(old.text)):
                message = f"{old.text} is on just one side of a pair, where no transducer can stand"
                raise error("cross", message, old)
            united = calculus.union([self._defined(name).transducer for name in new])
            result = substitution.with_transducer_for(top.transducer, _symbol(old.text), united)
        elif kind == "label":
            labels = [_label(each.text) for each in new]
            result = substitution.with_label_replaced(top.transducer, _label(old.text), labels)
        else:
            symbols = [_symbol(each.text) for each in new if each.text != "NOTHING"]
            result = substitution.with_symbol_replaced(top.transducer, _symbol(old.text), symbols)
        first = top.steps[0]
        self.stack.append(_one_step(first.span, whole(result), first.name))

    def _work_on_stack(self, command: Command) -> None:
        name = command.name
        if name == "quit":
            self._has_quit = True
        elif name == "clear":
            self.stack.clear()
        elif name == "pop":
            self._popped(command, 1)
        elif name in ("turn", "rotate"):  # hfst-xfst turns the stack over for both
            self.stack.reverse()
        elif name == "compose":
            self.stack.append(self._composed(self._popped(command, max(len(self.stack), 1))))
        else:
            self.stack.append(_one_step(command.span, whole(self._operated(command))))

    def _composed(self, operands: list[Cascade]) -> Cascade:
        result = operands[0].transducer
        for operand in operands[1:]:
            skip_flags = self._scope.flag_is_epsilon
            result = whole(calculus.composition(result, operand.transducer, skip_flags))
        return Cascade(result, tuple(step for operand in operands for step in operand.steps))

    def _operated(self, command: Command) -> Transducer:
        name = command.name
        if name in _OF_THE_WHOLE_STACK:
            count = max(len(self.stack), 1)
        else:
            count = 2 if name in _OF_THE_TOP_TWO else 1
        operands = [each.transducer for each in self._popped(command, count)]
        if name in _NEED_LANGUAGES and not all(map(calculus.is_language, operands)):
            advice = "take one side first, with upper-side net or lower-side net"
            raise error("cross", f"{name} cannot work on pairs", command.span, advice)
        if name in _OF_THE_WHOLE_STACK:
            return _OF_THE_WHOLE_STACK[name](operands)
        if name in _OF_THE_TOP_TWO:
            return _OF_THE_TOP_TWO[name](*operands)
        return _OF_THE_TOP[name](*operands)

    def _popped(self, command: Command, count: int) -> list[Cascade]:
        """The top of the stack comes first."""
        if len(self.stack) < count:
            message = f"this takes {count} from the stack, which holds {len(self.stack)}"
            raise error("syntax", message, command.span)
        return [self.stack.pop() for _ in range(count)]


def _one_step(place: Span, transducer: Transducer, name: str = "") -> Cascade:
    return Cascade(transducer, (Step(name, place, transducer),))


def _symbol(written: str) -> str:
    if written in ("0", "@0@", "@_EPSILON_SYMBOL_@"):
        return NULL
    if quoted := re.fullmatch('"(.+)"', written):
        return quoted[1]
    return re.sub("%(.)", r"\1", written)


def _label(written: str) -> Label:
    pair = re.fullmatch(r'("[^"]+"|(?:%.|[^%:"])+):(.+)', written)
    upper, lower = pair.groups() if pair else (written, written)
    return Label(_symbol(upper), _symbol(lower))
