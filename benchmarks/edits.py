"""Seeded edits of a project, each one slip that a maintainer might make.

    editor = Editor(config)
    edit = editor.edit("entry", random.Random(1), analyses=["spy+N+Pl"])
    edit.path.write_text(edit.edited_text)

An edit need not compile, nor change any word: that is for the caller to try.
"""

import re
from collections.abc import Iterator, Sequence
from functools import cached_property
from pathlib import Path
from random import Random
from typing import NamedTuple

from twolc.diagnostics import Source, Span
from twolc.lexicon.model import END, Entry, Lexicon
from twolc.project import inputs
from twolc.project.config import Config
from twolc.project.loading import Loader
from twolc.rules.elementary import Rule, RuleSet
from twolc.source import read_source

KINDS = ("two-level", "replace", "filter", "entry", "continuation")
"""A replace rule stands in a script or an expression, and a filter in a .regex file."""

_TWO_LEVEL_TOKEN = re.compile(
    r"!.*|(?P<arrow><=>|/?<=|=>)"
    r'|(?P<term>(?:%.|"[^"\n]*"|\.#\.|[^\s!%"()\[\]{}<>|;*+/_,\\~$-])+)'
)
_TWO_LEVEL_ARROWS = ["<=>", "<=", "=>", "/<="]
_XEROX_TOKEN = re.compile(
    r"[!#].*|\b(?:define\s+\S+|read|regex|substitute.*|set\s.*)|\.[ox]\.|(?P<end>;)"
    r"|(?P<arrow>\(->\)|\(<-\)|->|<-)"
    r'|(?P<term>"[^"\n]*"|\.#\.|(?:%.|[^\s!%"()\[\]{}<>|;*+/_,\\~$&?:.^@=-])+)'
)
_OTHER_ARROW = {"->": "(->)", "(->)": "->", "<-": "(<-)", "(<-)": "<-"}
_ENTRY = re.compile(r'(?P<form>(?:%.|[^\s;])*?)\s*(?P<next>[^\s;"]+)\s*(?:"[^"]*"\s*)?;')
_PIECE = re.compile(r"@[^@]*@|(?:\+|%\^|\^)[\w/-]+|%?[<{][^\s:<{]*?[>}]|%.|.")
"""One symbol of an entry as it is written: a flag, a tag, a morphophoneme or a character."""
_LEXD_ENTRY = re.compile(r"(?m)^(?:(?P<heading>LEXICON|PATTERN)|(?P<form>[^\s#]+))")
_ROUTES_TRIED = 20_000


class Edit(NamedTuple):
    """`text` takes the place of `old`, which lies within the rule or the entry at `place`."""

    kind: str
    place: Span
    old: Span
    text: str

    @property
    def path(self) -> Path:
        return Path(self.old.source.name)

    @property
    def edited_text(self) -> str:
        """The whole file. Every line keeps its number."""
        whole, breaks = self.old.source.text, "\n" * self.old.text.count("\n")
        return whole[: self.old.start] + self.text + breaks + whole[self.old.end :]

    @property
    def lines(self) -> range:
        return range(self.place.line, self.place.line + self.place.text.rstrip().count("\n") + 1)

    def __str__(self) -> str:
        return f"{self.kind} {self.old}: {self.old.text!r} to {self.text!r}"


def edit_rule(rules: RuleSet, chance: Random) -> tuple[Rule, Span, str]:
    """Change an arrow, drop a context, or drop, change or add a term anywhere in a rule."""

    def terms_of(rule: Rule) -> list[Span]:
        _name, *terms = _tokens(_TWO_LEVEL_TOKEN, rule.span, "term")
        return terms

    rule = chance.choice(rules.rules)
    contexts = [
        context.span
        for part in rules.elementary
        if part.rule == rule
        for context in part.environment.contexts
    ]
    other = chance.choice(terms_of(chance.choice(rules.rules))).text
    edits = _changes(chance.choice(terms_of(rule)), other, " ")
    for arrow in _tokens(_TWO_LEVEL_TOKEN, rule.span, "arrow")[:1]:
        edits.append((arrow, chance.choice(_TWO_LEVEL_ARROWS)))
    if len(set(contexts)) > 1:
        edits.append((chance.choice(contexts), ""))
    return rule, *chance.choice(edits)


class Editor:
    """Reads a project's files once, so every edit starts from the sound project."""

    def __init__(self, config: Config) -> None:
        recipes = config.transducers.values()
        stages = {each.path for recipe in recipes for each in (*recipe.rules, *recipe.tag_rules)}
        self._stages: dict[str, list[Source]] = {}
        for path in sorted(stages):
            source = read_source(path)
            kind = "filter" if path.suffix == ".regex" else "replace"
            if inputs.stage_kind(source) == "two-level":
                kind = "two-level"
            self._stages.setdefault(kind, []).append(source)
        self._lexicon_paths = next(recipe.lexicon for recipe in recipes if recipe.lexicon)
        self._is_lexd = self._lexicon_paths[0].suffix == ".lexd"

    @property
    def kinds(self) -> list[str]:
        """Those that this project has anything for."""
        in_lexicon = ["entry"] if self._is_lexd else ["entry", "continuation"]
        return [kind for kind in KINDS if kind in self._stages or kind in in_lexicon]

    def edit(self, kind: str, chance: Random, analyses: Sequence[str] = ()) -> Edit:
        """An entry is picked among those that one of `analyses` may pass, if any are given."""
        if kind == "two-level":
            sizes = [len(each.rules) for each in self._rule_sets]
            rule, old, text = edit_rule(chance.choices(self._rule_sets, sizes)[0], chance)
            return Edit(kind, rule.span, old, text)
        if kind in self._stages:
            return _edit_expression(kind, chance.choice(self._stages[kind]), chance)
        analysis = chance.choice(analyses) if analyses else ""
        if self._is_lexd:
            return self._edit_lexd(analysis, chance)
        entries = self._entries_for(analysis) or list(self._lexicon.entries())
        parsed = [
            (entry.span, match)
            for entry in entries
            if (match := _ENTRY.match(entry.source.text, entry.start, entry.end + 1))
            and (match["form"].strip(":0") or kind == "continuation")
        ]
        if not parsed:
            return self.edit(kind, chance)
        place, match = chance.choice(parsed)
        if kind == "entry":
            return _edit_form(place, place.source.span(*match.span("form")), chance)
        beside = [
            name
            for name, sublexicon in self._lexicon.sublexicons.items()
            if sublexicon.span.source is place.source
        ]
        target = chance.choice(chance.choice([beside, list(self._lexicon.sublexicons)]) or [END])
        return Edit(kind, place, place.source.span(*match.span("next")), target)

    @cached_property
    def _rule_sets(self) -> list[RuleSet]:
        return [inputs.read_rules(source) for source in self._stages["two-level"]]

    @cached_property
    def _lexicon(self) -> Lexicon:
        return Loader(lambda _warnings: None).lexicon(self._lexicon_paths)

    @cached_property
    def _long_symbols(self) -> re.Pattern[str]:
        symbols = sorted(self._lexicon.symbols, key=len, reverse=True)
        return re.compile("|".join([*map(re.escape, symbols), "0"]))

    def _entries_for(self, analysis: str) -> list[Entry]:
        """Those of a way through the lexicon that spells it, but for tags that it lacks."""

        def if_wanted(symbol: re.Match[str]) -> str:
            return symbol[0] if symbol[0] in analysis else ""

        pending: list[tuple[str, str, list[Entry]]] = [(self._lexicon.root, analysis, [])]
        seen: set[tuple[str, str]] = set()
        while analysis and pending and len(seen) < _ROUTES_TRIED:
            name, rest, route = pending.pop()
            if name == END and not rest:
                return route
            if (name, rest) in seen or name not in self._lexicon.sublexicons:
                continue
            seen.add((name, rest))
            for entry in reversed(self._lexicon.sublexicons[name].entries):
                if entry.pattern or (entry.upper[:1].isalpha() and entry.upper[0] != rest[:1]):
                    continue
                upper = self._long_symbols.sub(if_wanted, entry.upper)
                if rest.startswith(upper):
                    for following in entry.continuations:
                        pending.append((following, rest[len(upper) :], [*route, entry]))
        return []

    def _edit_lexd(self, analysis: str, chance: Random) -> Edit:
        source = read_source(self._lexicon_paths[0])
        forms, heading = [], ""
        for match in _LEXD_ENTRY.finditer(source.text):
            heading = match["heading"] or heading
            if match["form"] and heading == "LEXICON":
                forms.append(source.span(*match.span()))
        used = [form for form in forms if (form.text.split(":")[0] or "\n") in analysis]
        form = chance.choice(used or forms)
        return _edit_form(form, form, chance)


def _edit_expression(kind: str, source: Source, chance: Random) -> Edit:
    """The place is the line of the edit, in a statement that has an arrow if any has."""
    statements = list(_statements(source))
    with_arrows = [each for each in statements if _tokens(_XEROX_TOKEN, each, "arrow")]
    statement = chance.choice(with_arrows or statements)
    terms = _tokens(_XEROX_TOKEN, source.span(0, len(source.text)), "term")
    term = chance.choice(_tokens(_XEROX_TOKEN, statement, "term"))
    edits = _changes(term, chance.choice(terms).text, " ")
    if arrows := _tokens(_XEROX_TOKEN, statement, "arrow"):
        arrow = chance.choice(arrows)
        edits.append((arrow, _OTHER_ARROW[arrow.text]))
    old, text = chance.choice(edits)
    return Edit(kind, old, old, text)


def _statements(source: Source) -> Iterator[Span]:
    everything = source.span(0, len(source.text))
    start = 0
    for end in *(each.end for each in _tokens(_XEROX_TOKEN, everything, "end")), everything.end:
        if _tokens(_XEROX_TOKEN, source.span(start, end), "term"):
            yield source.span(start, end)
        start = end


def _edit_form(place: Span, form: Span, chance: Random) -> Edit:
    """Drop or change one symbol on either side, or put a letter before it."""
    pieces = [each for each in _tokens(_PIECE, form, 0) if each.text != ":"]
    nearby = form.source.text[max(form.start - 200, 0) : form.end + 200]
    letters = [each for each in nearby if each.islower()] or ["x"]
    old, text = chance.choice(_changes(chance.choice(pieces), chance.choice(letters), ""))
    return Edit("entry", place, old, text)


def _changes(term: Span, other: str, space: str) -> list[tuple[Span, str]]:
    return [(term, ""), (term, other), (term, f"{other}{space}{term.text}")]


def _tokens(pattern: re.Pattern[str], span: Span, group: str | int) -> list[Span]:
    matches = pattern.finditer(span.source.text, span.start, span.end)
    return [span.source.span(*match.span()) for match in matches if match[group]]
