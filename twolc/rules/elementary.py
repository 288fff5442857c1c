"""Elementary rules: what is left of any notation when its abbreviations are spelt out."""

from enum import Enum
from typing import NamedTuple

from twolc.diagnostics import Diagnostic, Source, Span
from twolc.rules.alphabet import Alphabet, Pair
from twolc.rules.expressions import Expr


class Arrow(Enum):
    RESTRICT = "=>"
    COERCE = "<="
    PROHIBIT = "/<="


class Rule(NamedTuple):
    """A rule as written. `span` covers all of it and starts at its name."""

    name: str
    span: Span


class Title(NamedTuple):
    """Names one automaton. Elementary rules of one title are compiled together."""

    name: str
    centre: Pair | None = None
    """Set where a rule gives one automaton for each pair of its centre."""
    has_variables: bool = False

    def __str__(self) -> str:
        return self.name if self.centre is None else f"{self.name} [{self.centre}]"


class Context(NamedTuple):
    """The text before a place ends with `left`, and the text after it begins with `right`."""

    left: Expr
    right: Expr
    span: Span


class Environment(NamedTuple):
    """The places where a context fits and no exception does, once `skipped` pairs are erased."""

    contexts: tuple[Context, ...]
    exceptions: tuple[Context, ...] = ()
    skipped: int = 0


class Elementary(NamedTuple):
    """One arrow, one centre and one environment.

    RESTRICT forbids `banned` outside the environment, and the other arrows forbid it inside.
    For COERCE, `banned` is the centre's rivals; otherwise it is the centre. `lexical` is the
    lexical symbol of a centre made of single pairs. An expression centre has none, and takes
    no part in pooling or conflicts.
    """

    rule: Rule
    title: Title
    arrow: Arrow
    centre: Expr
    banned: Expr
    environment: Environment
    lexical: str | None


class Name(NamedTuple):
    """A set or a definition as written."""

    kind: str
    name: str
    span: Span
    used: bool


class RuleSet(NamedTuple):
    """A rule file, lowered. `places` has where each pair is declared, or else first written."""

    source: Source
    alphabet: Alphabet
    rules: list[Rule]
    elementary: list[Elementary]
    names: list[Name]
    declared: frozenset[Pair]
    places: dict[Pair, Span]
    warnings: list[Diagnostic]
    skips_late: bool = False
    """Whether pairs are skipped only after conflicts are resolved, as diacritics are."""
