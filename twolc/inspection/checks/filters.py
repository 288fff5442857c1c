"""Filters, and replace rules within a cascade, that never apply to a word."""

from collections.abc import Iterator, Sequence
from pathlib import PurePath
from typing import NamedTuple

from twolc import limits
from twolc.diagnostics import Diagnostic, Span, listed
from twolc.inspection.checks.findings import finding, together
from twolc.inspection.checks.flow import Filter, Flow
from twolc.rules.grammar import Grammar
from twolc.runtime.building import Link
from twolc.transducers import calculus
from twolc.transducers.cascade import Cascade, Step


class Stage(NamedTuple):
    """A file of `rules` or `tag-rules`. `mention` is where a project names it."""

    name: str
    link: Link
    mention: Span | None = None


class _Idle(NamedTuple):
    """A step that touched no word where it stood, among strings of these `symbols`."""

    stage: Stage
    step: Step
    on_tags: bool
    symbols: frozenset[str]
    lacks_symbols: bool


class Survey:
    """Follows the words through each chain. A step need only apply in one of them."""

    def __init__(self) -> None:
        self.symbols: set[str] = set()
        """All that a word may have at some stage."""
        self._applying: set[tuple[str, str]] = set()
        self._idle: dict[tuple[str, str], _Idle] = {}

    def follow(self, flow: Flow, stages: Sequence[Stage], on_tags: bool = False) -> Flow:
        """Gives what leaves the last stage. `on_tags` says that the strings are analyses."""
        self.symbols |= flow.symbols
        for stage in stages:
            if isinstance(stage.link, Grammar):
                flow = flow.after_rules(stage.link)
                self.symbols |= flow.symbols
                continue
            steps = stage.link.steps
            for step in reversed(steps) if on_tags else steps:
                with limits.working_on(f"looking for a word that {stage.name} applies to"):
                    flow = self._through(flow, stage, step, on_tags)
                self.symbols |= flow.symbols
        return flow

    def _through(self, flow: Flow, stage: Stage, step: Step, on_tags: bool) -> Flow:
        acting = _filter(stage, step, on_tags, flow.symbols)
        key = _key(stage, step)
        if key in self._applying or flow.is_touched_by(acting):
            self._applying.add(key)
            self._idle.pop(key, None)
            return flow.after_filter(acting)
        self._idle.setdefault(key, _Idle(stage, step, on_tags, flow.symbols, not acting.touched))
        return flow

    def idle_files(self) -> set[str]:
        return {name for name, _ in self._idle} - {name for name, _ in self._applying}

    def findings(self, tags: frozenset[str] = frozenset()) -> Iterator[Diagnostic]:
        """`tags` are the symbols that the analyses of the lexicons have."""
        idle_files, unneeded = self.idle_files(), dict[str, tuple[str, Diagnostic]]()
        for idle in self._idle.values():
            stage, place = idle.stage, _opening(idle.step.span)
            file, misplaced = PurePath(stage.name), _misplaced(idle, tags)
            if stage.name not in idle_files:
                if idle.on_tags and idle.lacks_symbols and not misplaced:
                    message = f"this part of {file.name} applies to no word"
                    found = finding("unneeded-filter", message, place)
                    unneeded[str(place)] = f"{file.stem}:{place.line}", found
                else:
                    yield from self._of_a_rule(idle)
            elif misplaced or not (idle.lacks_symbols or idle.on_tags):
                advice = misplaced or _why(idle)
                yield finding("never-applies", f"{file.name} never applies", place, advice)
            else:
                message = f"{file.name} applies to no word"
                found = finding("unneeded-filter", message, stage.mention or place)
                notes = ((place, "the filter is here"),) if stage.mention else ()
                unneeded.setdefault(stage.name, (file.stem, found._replace(related=notes)))
        yield from together(unneeded.values(), "filters apply to no word")

    def _of_a_rule(self, idle: _Idle) -> Iterator[Diagnostic]:
        """A definition of several steps is told once, if none of them applies."""
        stage, step = idle.stage, idle.step
        assert isinstance(stage.link, Cascade)
        parts = [each for each in stage.link.steps if each.name == step.name]
        if not step.name:
            rule = "this rule"
        elif any(_key(stage, each) in self._applying for each in parts):
            rule = f"this part of {step.name}"
        elif step.span == parts[0].span:
            rule = f"the rule {step.name}"
        else:
            return
        yield finding("never-applies", f"{rule} never applies", _opening(step.span), _why(idle))


def _key(stage: Stage, step: Step) -> tuple[str, str]:
    return stage.name, str(step.span)


def _filter(stage: Stage, step: Step, on_tags: bool, symbols: frozenset[str]) -> Filter:
    assert isinstance(stage.link, Cascade)
    transducer = calculus.inverse(step.transducer) if on_tags else step.transducer
    return Filter(transducer, stage.link.skip_flags, symbols)


def _why(idle: _Idle) -> str:
    transducer = idle.step.transducer
    reading = calculus.inverse(transducer) if idle.on_tags else transducer
    written = {label.lower for label in reading.labels if label.lower != label.upper}
    absent = sorted(transducer.symbols - written - idle.symbols)
    if idle.lacks_symbols and absent:
        return f"no word that reaches it has {listed(absent, 6)}"
    return "no word that reaches it matches; look at its context, and at the rules before it"


def _misplaced(idle: _Idle, tags: frozenset[str]) -> str:
    """Advice for a filter that is idle only because the tags which it names do not reach it."""
    missed = {each for each in idle.step.transducer.symbols & tags - idle.symbols if len(each) > 1}
    if not (missed and idle.lacks_symbols):
        return ""
    if not _filter(idle.stage, idle.step, True, tags).touched:
        return ""
    names = listed(sorted(missed), 6)
    if idle.on_tags:
        return f"an earlier stage leaves no word with {names}"
    return f"only analyses have {names}; a filter on those belongs in tag-rules"


def _opening(span: Span) -> Span:
    """The first line of a span."""
    end = span.source.text.find("\n", span.start, span.end)
    return span if end < 0 else span._replace(end=end)
