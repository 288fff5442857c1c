"""Tells the formats of test files apart, and hands each to its reader."""

import re
from pathlib import PurePath
from typing import Literal

from twolc.diagnostics import Source
from twolc.inspection.testing.form_tests import FormTest, Malformed
from twolc.inspection.testing.lexc_cases import lexc_tests
from twolc.inspection.testing.pair_tests import is_grammar
from twolc.inspection.testing.tsv_cases import SPREADSHEET_ROW, tsv_tests

Format = Literal["yaml", "tsv", "lexc", "pairs"]
"""A grammar counts as a file of pair tests."""

_BY_SUFFIX: dict[str, Format] = {".yaml": "yaml", ".yml": "yaml", ".lexc": "lexc", ".csv": "tsv"}
_BY_CONTENT: dict[Format, str] = {
    "yaml": r"""^["']?Tests["']? *:""",
    "lexc": r"^ *LEXICON\s",
    "tsv": r'^"?[_<>]"?\t[^\t\n:]{2}[^\t\n]*\t',
}
"""A row needs an analysis of some length, as a line of pairs may have tabs for its spaces."""
_ROW = r'^"?[_<>]"? *\t.+\t'


def format_of(source: Source) -> Format:
    suffix = PurePath(source.name).suffix.lower()
    if suffix in _BY_SUFFIX:
        return _BY_SUFFIX[suffix]
    if is_grammar(source):
        return "pairs"
    if suffix == ".tsv":
        return "tsv"
    for name, sign in _BY_CONTENT.items():
        if re.search(sign, source.text, re.MULTILINE):
            return name
    return "pairs"


def looks_like_form_tests(source: Source) -> bool:
    """Whether a YAML or TSV file has any, since such files are kept for many other ends."""
    signs = _BY_CONTENT["yaml"], _ROW, SPREADSHEET_ROW.pattern
    return any(re.search(sign, source.text, re.MULTILINE) for sign in signs)


def form_tests_in(source: Source) -> list[FormTest | Malformed]:
    """The form tests of a YAML file, a file of rows, or a lexicon."""
    form = format_of(source)
    if form == "yaml":
        from twolc.inspection.testing.yaml_cases import yaml_tests

        return yaml_tests(source)
    if form == "tsv":
        return list(tsv_tests(source))
    return lexc_tests(source) if form == "lexc" else []
