"""The syntax of associative models. `twolc.associative.lowering` gives it its meaning."""

from pathlib import Path

from twolc.diagnostics import Report, Source
from twolc.notation.parsing import STRAY, Notation
from twolc.notation.trees import Node

_NOTATION = Notation(
    Path(__file__).with_name("associative.lark"),
    {
        "NAME": "a name or letters",
        "QUOTED": "text in quotes",
        "TAG": "a tag",
        "_NEVER": "Endings",
        STRAY: "a sign that is not a letter or a digit goes in double quotes",
    },
)
_OPENERS = {
    "Define", "Archiphoneme", "Slots", "Final", "Beam", "Endings", "Gradation", "Paradigm",
    "Word", "Words", "Category", "Compound", "Entries",
}  # fmt: skip


def model_statements(source: Source) -> list[Node]:
    report = Report()
    tokens = _NOTATION.tokens(source)
    statements = _NOTATION.statements(source, tokens, lambda token, _: token in _OPENERS, report)
    report.raise_errors()
    return statements
