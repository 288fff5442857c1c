"""The `< >` entries and the definitions of a lexc file."""

from collections.abc import Iterator, Sequence

from twolc.diagnostics import Report, Source, Span, TwolcError, error
from twolc.notation.trees import Node, Token, span_of
from twolc.notation.xfst.evaluation import Scope
from twolc.notation.xfst.syntax import NOTATION, parse_tokens, tokens_of
from twolc.transducers.calculus import EMPTY_STRING
from twolc.transducers.transducer import Transducer
from twolc.transducers.whole import whole

_BEFORE_AN_OPERAND = ("[", "(", "|", "&", "-")
_AFTER_AN_OPERAND = ("]", ")", "|", "&", "-")


def compile_entries(
    entries: Sequence[Span], definitions: Sequence[tuple[str, Span]], report: Report
) -> list[Transducer]:
    """A whole transducer for each entry. Mistakes go to `report`, and give the empty string."""
    scope = Scope(_refuse_file)
    for name, body in definitions:
        with report:
            scope.definitions[name] = scope.evaluate(body.source, parse_entry(body, report), name)
    compiled: dict[str, Transducer] = {}
    for place in entries:
        if place.text not in compiled:
            with report:
                cascade = scope.evaluate(place.source, parse_entry(place, report))
                compiled[place.text] = whole(cascade.transducer)
    return [compiled.get(place.text) or whole(EMPTY_STRING) for place in entries]


def _refuse_file(_kind: str, name: str, place: Span) -> Transducer:
    advice = "combine the two in a script, or with from in twolc.toml"
    raise error("syntax", f"a lexicon cannot take in the file {name}", place, advice)


def parse_entry(place: Span, report: Report) -> Node:
    """A few things that hfst-lexc refuses are taken with a warning, as lexicons may have them."""
    try:
        tree = parse_tokens(place, tokens_of(place))
    except TwolcError as problem:
        try:
            tree = parse_tokens(place, list(_with_empty_operands(_lenient_tokens(place))))
        except TwolcError:
            raise problem from None
        message = "hfst-lexc would refuse this expression"
        advice = "write 0 for the empty string, and put % before a # or _ that is in a symbol"
        report.warn("not-portable", message, place, advice)
        return tree
    if "#" in place.text:
        last = NOTATION.tokens(*place)[-1]
        if last.type == "HASH_COMMENT" and last.end_pos == place.end:
            message = "# begins a comment here, so the rest of the expression is not read"
            report.warn("hash-comment", message, span_of(place.source, last), "write %#")
    return tree


def _lenient_tokens(place: Span) -> list[Token]:
    """With # and _ as letters of a symbol."""
    as_letters = place.text.replace("#", "x").replace("_", "x")
    stand_in = Source(place.source.name, as_letters)
    tokens = []
    for token in NOTATION.tokens(stand_in):
        start, end = place.start + (token.start_pos), place.start + (token.end_pos)
        tokens.append(Token.of(token.type, place.source.text[start:end], start, end))
    return tokens


def _with_empty_operands(tokens: Sequence[Token]) -> Iterator[Token]:
    """With a 0 wherever an operand is left out, as in `[a | ]`."""
    wants_operand = True
    for token in tokens:
        if wants_operand and token in _AFTER_AN_OPERAND:
            yield Token.of("SYMBOL", "0")
        yield token
        wants_operand = token in _BEFORE_AN_OPERAND
    if wants_operand:
        yield Token.of("SYMBOL", "0")
