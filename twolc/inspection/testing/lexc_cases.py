"""Form tests in the comments of a lexicon, as GiellaLT writes them.

    !!€gt-norm: Name of a group
    !!€ form: analysis    ! a comment
    !!$ form that must not come out: analysis

An analysis with several forms stands on several lines of one group.
"""

import re
from collections.abc import Iterator
from typing import NamedTuple

from twolc.diagnostics import Source
from twolc.inspection.testing.form_tests import (
    BOTH_WAYS,
    ONE_WAY,
    Case,
    Direction,
    FormTest,
    Malformed,
)

_MARKED = re.compile(r"^[^\S\n]*!!([€$])([^\S\n]*)(.*)", re.MULTILINE)
_HEADING = re.compile(r"(?P<flavour>[^\s.:]+)(?:\.(?P<way>[^\s:]+))?:\s*(?P<name>[^#]*)")
_FLAVOUR = re.compile(r"\bgt-|-(?:norm|desc)\b")
_TAG = re.compile(r"\S[+<]\w")
_COMMENT = re.compile(r"\s[#!]")
_COLON = re.compile(r":\s")


class _Group(NamedTuple):
    flavour: str = ""
    name: str = ""
    directions: tuple[Direction, ...] = BOTH_WAYS


def lexc_tests(source: Source) -> list[FormTest | Malformed]:
    tests: list[FormTest | Malformed] = []
    generated: dict[tuple[_Group, str], Case] = {}
    for group, case in _cases(source):
        if isinstance(case, Malformed):
            tests.append(case)
            continue
        if Direction.ANALYSIS in group.directions:
            tests += case.analysis_tests()
        if Direction.GENERATION not in group.directions:
            continue
        if case.forbidden:
            tests.append(case.generation_test())
        else:
            earlier = generated.get((group, case.analysis), case)
            forms = tuple(dict.fromkeys(earlier.forms + case.forms))
            generated[group, case.analysis] = earlier._replace(forms=forms)
    generation = [case.generation_test() for case in generated.values()]
    return sorted([*generation, *tests], key=lambda test: test.span.start)


def _cases(source: Source) -> Iterator[tuple[_Group, Case | Malformed]]:
    group = _Group()
    for match in _MARKED.finditer(source.text):
        sign, space, text = match.groups()
        heading = _HEADING.match(text) if sign == "€" else None
        if heading and _is_heading(heading, bool(space)):
            directions = ONE_WAY.get(heading["way"], BOTH_WAYS)
            group = _Group(heading["flavour"], heading["name"].strip(), directions)
            continue
        span = source.span(*match.span(3))
        form, analysis = _sides(text)
        if not analysis:
            yield group, Malformed(span, "this test has no analysis", "write form: analysis")
        elif not form:
            yield group, Malformed(span, "this test has no form", "write form: analysis")
        elif sign == "€":
            yield group, Case(span, analysis, (form,), flavour=group.flavour)
        else:
            yield group, Case(span, analysis, (), (form,), group.flavour)


def _is_heading(heading: re.Match[str], follows_space: bool) -> bool:
    """A space after the mark makes a case, but real files have cases without it."""
    if _FLAVOUR.search(heading["flavour"]):
        return not (follows_space and _TAG.search(heading["name"]))
    return not follows_space and not _TAG.search(heading["name"])


def _sides(text: str) -> tuple[str, str]:
    """The form and the analysis. Either may itself hold a colon, or begin with # or !."""
    colon = _COLON.search(text) or re.search(":", text)
    if colon is None:
        return text, ""
    form, rest = text[: colon.start()].strip(), text[colon.end() :].strip()
    if rest.startswith(("#", "!")) and not _TAG.search(rest.split()[0]):
        return form, ""
    return form, _COMMENT.split(rest)[0].strip()
