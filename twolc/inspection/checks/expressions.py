"""The names and the long symbols in Xerox expressions and scripts.

A name that nothing defines is silently a symbol, and a symbol that no word has matches nothing.
"""

import re
from collections.abc import Collection, Iterator, Mapping, Sequence, Set
from functools import cached_property

from twolc.diagnostics import Diagnostic, Source, Span, did_you_mean
from twolc.inspection.checks.filters import Survey
from twolc.inspection.checks.findings import finding, together
from twolc.inspection.checks.names import first_mention
from twolc.inspection.checks.tags import is_slip
from twolc.inspection.navigation.expressions import ScriptIndex
from twolc.inspection.navigation.index import Declaration
from twolc.notation.trees import Token, span_of
from twolc.notation.xfst.syntax import symbols_in, tokens_of
from twolc.project.inputs import stage_kind
from twolc.rules.grammar import Grammar
from twolc.transducers.symbols import WILDCARDS

_SHORTEST_NAME = 4
"""Shorter names and tags are all near to one another."""

_PARAMETERS = re.compile(r"\(([^()]*)\)")
_SUBSTITUTED = re.compile(r"(?m)^\s*substitute\s.*\sfor\s+([^\s;]+)")


class Text:
    """The file of an expression or a script."""

    def __init__(self, source: Source) -> None:
        self.source = source
        self.script = ScriptIndex(source) if stage_kind(source) == "script" else None
        self._whole = source.span(0, len(source.text))

    @property
    def start(self) -> Span:
        """The expression, without the comments before it."""
        return self._whole._replace(start=self._tokens[0].start_pos)

    @property
    def statements(self) -> list[Span]:
        """The definitions and the expressions, without the comments between them."""
        if self.script is None:
            return [self.start]
        definitions = {each.extent.end: each.extent for each in self.definitions}
        return [definitions.get(each.end + len(";"), each) for each in self.script.expressions]

    @cached_property
    def mentions(self) -> dict[str, Span]:
        """Where each symbol is first written. A name that is defined by then is no symbol."""
        defined = {each.name.text: each.extent.end for each in reversed(self.definitions)}
        found: dict[str, Span] = {}
        for token in self._tokens:
            if token.type not in ("SYMBOL", "QUOTED"):
                continue
            place = span_of(self.source, token)
            if token.value not in self._other_names and place.start < defined.get(token, place.end):
                for symbol in symbols_in(self.source, token):
                    found.setdefault(symbol, place)
        return found

    @property
    def long_symbols(self) -> dict[str, Span]:
        mentions = self.mentions.items()
        return {each: place for each, place in mentions if len(each) > 1 and each not in WILDCARDS}

    @property
    def definitions(self) -> list[Declaration]:
        return self.script.declarations if self.script else []

    @cached_property
    def _tokens(self) -> list[Token]:
        expressions = self.script.expressions if self.script else [self._whole]
        return [token for each in expressions for token in tokens_of(each)]

    @cached_property
    def _other_names(self) -> set[str]:
        """Those that may stand for something other than a symbol: the parameters of functions,
        what a command such as substitute names, and any word if the script takes in another.
        """
        if self.script is None:
            return set()
        if self.script.sourced:
            return {token.value for token in self._tokens if token.isalnum()}
        text = self.source.text
        heads = (_PARAMETERS.match(text, each.span.end) for each in self.definitions)
        found = {name for head in heads if head for name in re.split(r"[\s,]+", head[1])}
        return found | set(_SUBSTITUTED.findall(text))


def names(text: Text, known: Collection[str] = ()) -> list[Diagnostic]:
    """Misspelt and unused definitions. `known` are the symbols that words may have."""
    if text.script is None:
        return []
    defined = {each.name.text: each.span for each in reversed(text.definitions)}
    used = {mention.name.text for mention in text.script.mentions()}
    unused = [name for name in reversed(defined) if name not in used]
    found = []
    for symbol, place in text.long_symbols.items():
        if symbol in known or place.text != symbol:  # In quotes, it is meant as a symbol.
            continue
        if symbol in defined and place.start < defined[symbol].start:
            message = f"{symbol} is not defined yet, so here it is a symbol"
            advice = f"move its definition up from line {defined[symbol].line}"
            found.append(finding("unknown-name", message, place, advice))
        elif meant := _name_meant(symbol, defined, unused):
            message = f"{symbol} is not defined, so it is taken for a symbol"
            found.append(finding("unknown-name", message, place, f"did you mean {meant}?"))
            unused = [name for name in unused if name != meant]
    members = [
        (name, finding("unused-name", f"the definition {name} is never used", defined[name]))
        for name in unused
    ]
    return found + together(members, "definitions are never used")


def _name_meant(symbol: str, defined: Mapping[str, Span], unused: Sequence[str]) -> str:
    """A definition that nothing uses may be further from the symbol than one in use."""
    for name in *unused, *defined:
        if max(len(symbol), len(name)) >= _SHORTEST_NAME and is_slip(symbol, name):
            return name
    return next((name for name in unused if name != symbol and did_you_mean(symbol, [name])), "")


def unknown_symbols(
    texts: Sequence[Text], declared: Set[str], survey: Survey
) -> Iterator[Diagnostic]:
    """Filters are shared between languages, so a symbol that no lexicon has is a mistake only if
    it is near to one that words do have. The rest are told together, unless their file is idle.
    """
    others: dict[str, Diagnostic] = {}
    known, idle_files = declared | survey.symbols, survey.idle_files()
    for text in texts:
        of_names = names(text, known)
        yield from of_names
        explained = {each.place for each in of_names}
        for symbol, place in text.long_symbols.items():
            if symbol in known or place in explained:
                continue
            if misspelt := _misspelt(symbol, place, survey):
                yield misspelt
            elif text.script and place.text == symbol and symbol.isalpha():
                message = f"{symbol} is neither defined nor a symbol of any lexicon"
                advice = f"define it, or write {{{symbol}}} for a string of letters"
                yield finding("unknown-name", message, place, advice)
            elif text.source.name not in idle_files:
                others.setdefault(symbol, finding("unneeded-tag", _in_no_lexicon(symbol), place))
    yield from together(others.items(), "symbols of filters are in no lexicon")


def misspelt_in_tag_rules(
    grammar: Grammar, declared: Set[str], survey: Survey
) -> Iterator[Diagnostic]:
    """Two-level rules that read analyses are filters too."""
    for symbol in grammar.alphabet.by_lexical():
        is_unknown = symbol not in declared and symbol not in survey.symbols
        if is_unknown and (found := _misspelt(symbol, first_mention(grammar, symbol), survey)):
            yield found


def _misspelt(symbol: str, place: Span | str, survey: Survey) -> Diagnostic | None:
    for meant in sorted(survey.symbols):
        if max(len(symbol), len(meant)) >= _SHORTEST_NAME and is_slip(symbol, meant):
            return finding(
                "undeclared-tag", _in_no_lexicon(symbol), place, f"did you mean {meant}?"
            )
    return None


def _in_no_lexicon(symbol: str) -> str:
    return f"no lexicon has {symbol}, so it matches nothing"
