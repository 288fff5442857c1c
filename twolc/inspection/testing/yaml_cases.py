"""Form tests in YAML, as GiellaLT and Apertium write them for morph-test.

    Tests:
      Name of a group:
        analysis: form
        analysis: [form, form, ~form that must not come out]

The file is read as the parser's events, since loading it would lose the lines, keep only the last
of two cases with one analysis, and make `no` and `010` something other than text.
"""

import re
from collections.abc import Iterator
from typing import Any, NamedTuple

import yaml

from twolc import limits
from twolc.diagnostics import Source, Span, did_you_mean
from twolc.inspection.testing.form_tests import (
    BOTH_WAYS,
    FORBIDDEN,
    ONE_WAY,
    Case,
    Direction,
    FormTest,
    Malformed,
)

_LOADER = getattr(yaml, "CBaseLoader", yaml.BaseLoader)
_ONE_WAY_NAME = re.compile(r"\.(gen|ana)\.ya?ml$")
_FLAVOURED_NAME = re.compile(r"_((?:[a-z]+-)*gt-[\w-]+)(?:\.gen|\.ana)?\.ya?ml$")
_MOST_FAULTY_LINES = 20
"""So many lines that are not YAML are set aside one by one, before the file is given up."""
_QUOTE_IT = "put a form or an analysis with signs in it between 'single quotes'"
_ADVICE_BY_PROBLEM = {
    "expected key": "indent it exactly as far as the other lines of its group",
    "expected <block end>": "indent it exactly as far as the other lines of its group",
    "',' or ']'": f"close the list with ], and {_QUOTE_IT}",
}
"""By words in the parser's message."""
_NO_SPACE = re.compile(
    r"""^ +[^\s#'"\[:-][^\s:+<]*[+<][^\s:]*(?P<colon>:)[^\s:]+ *$""", re.MULTILINE
)
"""A case with no space after its colon. YAML would join it to the lines around it."""
_OPEN_CASE = re.compile(r"(?:[\[,]|\S[+<]\S*\s*:)(?:\s+#.*)?$")


class _Node(NamedTuple):
    """A text, a list of `items`, or a mapping with `entries`. The other two fields are None."""

    start: int
    end: int
    text: str | None = None
    items: list["_Node"] | None = None
    entries: list[tuple["_Node", "_Node"]] | None = None


class _FaultError(Exception):
    def __init__(self, at: int, problem: str) -> None:
        self.at = at
        self.problem = problem


def yaml_tests(source: Source) -> list[FormTest | Malformed]:
    documents, faults = _documents(source)
    if documents is None:
        return [*faults]
    tests = [*faults, *_Reader(source).tests(documents)]
    return sorted(tests, key=lambda test: test.span.start)


class _Reader:
    def __init__(self, source: Source) -> None:
        self._source = source
        one_way, flavoured = _ONE_WAY_NAME.search(source.name), _FLAVOURED_NAME.search(source.name)
        self._directions = ONE_WAY[one_way[1]] if one_way else BOTH_WAYS
        self._flavour = flavoured[1] if flavoured else ""

    def tests(self, documents: list[_Node]) -> Iterator[FormTest | Malformed]:
        sections = [entry for document in documents for entry in document.entries or ()]
        if not any(name.text == "Tests" for name, _ in sections):
            advice = "cases stand under a line Tests: and the name of a group"
            for name, _ in sections:
                if name.text and did_you_mean(name.text, ["Tests"]):
                    advice = f"write Tests: in place of {name.text}:"
            yield Malformed(self._source.span(0, 0), "this file has no Tests: section", advice)
            return
        for name, content in sections:
            if name.text == "Tests":
                yield from self._group(name, content)
            elif not _is_configuration(name, content):
                advice = "indent it, so that it stands under Tests:"
                yield Malformed(self._span(name), "this is outside Tests:, and is not run", advice)

    def _group(self, name: _Node, content: _Node) -> Iterator[FormTest | Malformed]:
        if content.entries is None:
            if content.text != "":
                advice = "write each case as analysis: form, with a space after the colon"
                yield Malformed(self._span(name), "there are no cases in what follows this", advice)
            return
        first_places: dict[str, Span] = {}
        for key, value in content.entries:
            is_empty_group = name.text == "Tests" and value.text == ""
            if value.entries is not None or is_empty_group:
                yield from self._group(key, value)
                continue
            case = self._case(key, value)
            if isinstance(case, Malformed):
                yield case
                continue
            first = first_places.setdefault(case.analysis, case.span)
            if Direction.GENERATION in self._directions:
                advice = ""
                if first != case.span:
                    advice = f"line {first.line} has this analysis too; list all forms in one [ ]"
                yield case.generation_test(advice=advice)
            elif not case.forms and not case.forbidden:
                yield Malformed(case.span, "this case has no form to analyse")
            if Direction.ANALYSIS in self._directions:
                yield from case.analysis_tests()

    def _case(self, key: _Node, value: _Node) -> Case | Malformed:
        span = self._span(key)
        if not key.text:
            return Malformed(span, "this is not an analysis", _QUOTE_IT)
        written = [value.text] if value.items is None else [leaf.text for leaf in _leaves(value)]
        forms: dict[str, None] = {}
        forbidden: dict[str, None] = {}
        for form in written:
            if form is None:
                return Malformed(span, "one of these forms is not text", _QUOTE_IT)
            if form in ("", FORBIDDEN):
                advice = "write [] if the analysis is to have no form"
                return Malformed(span, "a form is missing here", advice)
            if form.startswith(FORBIDDEN) or key.text.startswith(FORBIDDEN):
                forbidden[form.removeprefix(FORBIDDEN)] = None
            else:
                forms[form] = None
        analysis = key.text.removeprefix(FORBIDDEN)
        return Case(span, analysis, tuple(forms), tuple(forbidden), self._flavour)

    def _span(self, node: _Node) -> Span:
        return Span(self._source, node.start, node.end)


def _is_configuration(name: _Node, content: _Node) -> bool:
    """Whether this is `Config:`, which names other tools' files, under whatever name."""
    tools = {key.text for key, _ in content.entries or ()}
    return name.text == "Config" or bool(tools & {"hfst", "xerox", "foma"})


def _leaves(node: _Node) -> Iterator[_Node]:
    """Real files have lists within lists, which mean no more than one list."""
    if node.items is None:
        yield node
    for item in node.items or ():
        yield from _leaves(item)


def _documents(source: Source) -> tuple[list[_Node] | None, list[Malformed]]:
    """What can be read, if anything can, and the faults.

    A line that is not YAML is blanked out, so that the other cases are still run.
    """
    text, unspaced = _without_unspaced_cases(source)
    faults: list[Malformed] = []
    while True:
        try:
            return _Parser(source, text).documents(), [*unspaced, *faults]
        except _FaultError as fault:
            at = min(fault.at, len(text.rstrip()) - 1)
            place, problem = source.span(at, at + 1), fault.problem
        start = source.line_starts[place.line - 1]
        end = start + len(place.line_text)
        advice = _advice(place, problem)
        faults.append(Malformed(place, f"this line is not YAML: {problem}", advice))
        if len(faults) > _MOST_FAULTY_LINES or not text[start:end].strip():
            first = faults[0]
            return None, [first._replace(message=f"{first.message}; no case in the file is run")]
        text = text[:start] + " " * (end - start) + text[end:]


def _without_unspaced_cases(source: Source) -> tuple[str, list[Malformed]]:
    text, faults = source.text, []
    for line in _NO_SPACE.finditer(source.text):
        start, end = line.span()
        if not _is_a_value(source.text[:start]):
            place = source.span(*line.span("colon"))
            advice = "write each case as analysis: form"
            faults.append(Malformed(place, "there is no space after this colon", advice))
            text = text[:start] + " " * (end - start) + text[end:]
    return text, faults


def _is_a_value(text_before: str) -> bool:
    """Whether the line after this text holds a form of a case that has been begun."""
    last_line = text_before.rstrip().rpartition("\n")[2]
    return bool(_OPEN_CASE.search(last_line))


def _advice(place: Span, problem: str) -> str:
    if place.text == "\t":
        return "indent with spaces, not tabs"
    fitting = (advice for words, advice in _ADVICE_BY_PROBLEM.items() if words in problem)
    return next(fitting, _QUOTE_IT)


class _Parser:
    def __init__(self, source: Source, text: str) -> None:
        self._source = source
        self._text = text
        self._anchors: dict[str, _Node] = {}

    def documents(self) -> list[_Node]:
        try:
            self._next_event: Any = _LOADER(self._text).get_event
            found = []
            while event := self._next_event():
                if isinstance(event, yaml.NodeEvent):
                    found.append(self._node(event, 0))
            return found
        except yaml.reader.ReaderError as problem:
            at = self._text.index(chr(problem.character))
            raise _FaultError(at, "it has a control character") from None
        except yaml.MarkedYAMLError as problem:
            # What is never closed is noticed only on some later line.
            is_unclosed = re.search("flow|quoted|simple key", problem.context or "")
            mark = problem.context_mark if is_unclosed else problem.problem_mark
            raise _FaultError(mark.index if mark else 0, problem.problem or "") from None

    def _node(self, event: Any, depth: int) -> _Node:
        start, end = event.start_mark.index, event.end_mark.index
        if isinstance(event, yaml.AliasEvent):
            if event.anchor not in self._anchors:
                raise _FaultError(start, "* begins the name of something marked with &")
            return self._anchors[event.anchor]
        if event.tag and not event.tag.startswith("tag:yaml.org"):
            raise _FaultError(start, "! begins a type, and it is # that begins a comment")
        if isinstance(event, yaml.ScalarEvent):
            node = _Node(start, end, event.value)
        elif depth > limits.NESTING:
            raise limits.too_deep(self._source.span(start, end))
        else:
            members = []
            while not isinstance(inner := self._next_event(), yaml.CollectionEndEvent):
                members.append(self._node(inner, depth + 1))
            if isinstance(event, yaml.SequenceStartEvent):
                node = _Node(start, end, items=members)
            else:
                keys, values = members[0::2], members[1::2]
                node = _Node(start, end, entries=list(zip(keys, values, strict=True)))
        if event.anchor:
            self._anchors[event.anchor] = node
        return node
