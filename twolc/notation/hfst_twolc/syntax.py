"""Reads the Xerox dialect into its sections, and spells out `where` clauses."""

import re
from bisect import bisect_right
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import product
from math import prod
from pathlib import Path
from typing import NamedTuple, TypeVar

from twolc import limits
from twolc.diagnostics import Report, Source, counted, did_you_mean, error
from twolc.notation.hfst_twolc import escapes
from twolc.notation.parsing import STRAY, Notation
from twolc.notation.trees import Node, Token, span_of

_MODES = ("matched", "mixed", "freely")


def _advice(source: Source, read: Sequence[Token]) -> str:
    """For the last of the tokens that were read of a statement, which was unexpected."""
    if "where" in read[:-1]:
        previous, unexpected = read[-2:]
        if previous == ";" and unexpected in _MODES:
            return f"put {unexpected} before the ; of the where clause"
        if unexpected == ";" and (advice := did_you_mean(previous, _MODES)):
            return advice
    return escapes.advice_for(source, read)


NOTATION = Notation(
    Path(__file__).with_name("hfst_twolc.lark"),
    {
        "TERM": "a symbol",
        "NAME": "a rule's name in quotes",
        "ARROW": "an arrow (<=>, =>, <= or /<=)",
        "LONG_ARROW": "a long arrow (<==>, ==>, <== or /<==)",
        "POWER": "^",
        "_NEVER": "Alphabet",
        STRAY: escapes.ADVICE,
    },
    _advice,
)
SECTIONS = ["ALPHABET", "DIACRITICS", "VARIABLES", "SETS", "DEFINITIONS", "RULES"]
OPENERS = {*SECTIONS, "NAME"}
REMEMBERED_TERMS = 4096
"""A large grammar writes a few hundred different terms, ten thousand times in all."""
_SIDES = re.compile(r"((?:%.|[^%:])*)(:?)(.*)", re.DOTALL)

_T = TypeVar("_T")

Assignment = dict[str, str]


class Sections(NamedTuple):
    alphabet: list[Token]
    diacritics: list[Token]
    sets: list[Node]
    definitions: list[Node]
    rules: list[Node]


def read_sections(source: Source, report: Report) -> Sections:
    tokens = _without_debris(source, NOTATION.tokens(source), report)
    _warn_of_no_break_spaces(source, tokens, report)
    _mark_stray_equals_signs(source, tokens)
    statements = NOTATION.statements(source, tokens, opens_statement, report)
    report.raise_errors()
    found = Sections([], [], [], [], [])
    section = ""
    for statement in statements:
        first, *rest = statement.children
        place = span_of(source, first)
        if first.type in SECTIONS:
            if section and SECTIONS.index(first.type) <= SECTIONS.index(section):
                order = "Alphabet, Diacritics, Rule-variables, Sets, Definitions, Rules"
                report.error("syntax", f"{first} is out of place", place, f"the order is {order}")
            section = first.type
            if section == "ALPHABET":
                found.alphabet.extend(rest)
            elif section == "DIACRITICS":
                found.diacritics.extend(rest)
        elif statement.data == "rule" and section == "RULES":
            found.rules.append(statement)
        elif statement.data == "rule":
            raise error("syntax", "this rule is outside the Rules", place, "put Rules before it")
        elif section == "SETS":
            found.sets.append(statement)
        elif section == "DEFINITIONS":
            found.definitions.append(statement)
        else:
            report.error("syntax", f"{first} is defined outside Sets and Definitions", place)
    if section != "RULES":
        end = span_of(source, tokens[-1]) if tokens else source.name
        report.error("syntax", "the file ends without a Rules section", end)
    report.raise_errors()
    return found


def opens_statement(token: Token, following: Token) -> bool:
    return token.type in OPENERS or following.type == "_EQUALS"


def _mark_stray_equals_signs(source: Source, tokens: list[Token]) -> None:
    """Outside Sets and Definitions, an = in the midst of a statement was meant as a symbol."""
    section = ""
    for index, token in enumerate(tokens):
        if token.type in SECTIONS:
            section = token.type
        elif token.type == "_EQUALS" and section not in ("", "SETS", "DEFINITIONS"):
            name = span_of(source, tokens[index - 1])
            before_name = name.line_text[: name.column - 1].strip()
            opens_line = not before_name or before_name.endswith(";")
            if tokens[index - 1].type != "TERM" or not opens_line:
                token.type = STRAY


@lru_cache(maxsize=REMEMBERED_TERMS)
def sides(term: str) -> tuple[str, bool, str]:
    """A term's two sides as written, and whether a colon stands between them."""
    if ":" not in term:
        return term, False, ""
    lexical, colon, surface = _SIDES.fullmatch(term).groups()  # type: ignore[union-attr]
    return lexical, bool(colon), surface


def is_symbol(term: str) -> bool:
    """Whether a term is one symbol or name, and neither a pair nor the wildcard."""
    _, has_colon, _ = sides(term)
    return not has_colon and term != "?"


def unescaped(name: str) -> str:
    return re.sub("%(.)", r"\1", name) if "%" in name else name


def assignments(
    source: Source, rule: Node, members: Callable[[str], list[str]], report: Report
) -> list[Assignment]:
    """The values of a rule's variables in each subrule. `members` splices in sets."""
    blocks = [block for where in rule.all("where") for block in where.children]
    counts, choices = [], []
    for block in blocks:
        values = {}
        for binding in block.all("binding"):
            name, *written = binding.children
            for token in binding.children:
                if not is_symbol(token):
                    message = f"a variable and its values are single symbols or sets, not {token}"
                    raise error("where", message, span_of(source, token))
            values[str(name)] = [member for token in written for member in members(token)]
        mode = block.children[-1] if isinstance(block.children[-1], Token) else "freely"
        lengths = [len(each) for each in values.values()]
        if mode == "matched" and len(set(lengths)) > 1:
            sizes = ", ".join(
                f"{name} has {counted(len(v), 'value')}" for name, v in values.items()
            )
            raise error("where", f"matched lists differ: {sizes}", span_of(source, block))
        counts.append(lengths[0] if mode == "matched" else prod(lengths))
        choices.append(_block(values, mode))
    if prod(max(count, 1) for count in counts) > limits.current().expansions:
        raise limits.refusal("expansions", "these variables give", span_of(source, blocks[0]))
    found = [{k: v for part in parts for k, v in part.items()} for parts in _combinations(choices)]
    if not found:
        message = "no assignment of values satisfies this clause, so the rule does nothing"
        advice = "hfst-twolc crashes here, or takes the variables for symbols"
        report.warn("empty-where", message, span_of(source, rule.all("where")[0]), advice)
    return found


def _block(values: dict[str, list[str]], mode: str) -> Iterator[Assignment]:
    lists = list(values.values())
    if mode == "matched":
        rows: Iterator[tuple[str, ...]] = zip(*lists, strict=True)
    else:
        rows = (
            tuple(value for _, value in row)
            for row in _combinations([*map(enumerate, lists)])
            if mode != "mixed" or len({position for position, _ in row}) == len(row)
        )
    for row in rows:
        yield dict(zip(values, row, strict=True))


def _combinations(lists: Sequence[Iterable[_T]]) -> Iterator[tuple[_T, ...]]:
    """The first list varies fastest, as in hfst-twolc: under --resolve the order matters."""
    return (row[::-1] for row in product(*reversed(lists)))


def _without_debris(source: Source, tokens: list[Token], report: Report) -> list[Token]:
    """Drop what hfst-twolc passes over: a last word, and a last quotation mark left open."""
    quotes = [index for index, token in enumerate(tokens) if token.startswith('"')]
    debris = []
    if quotes and tokens[quotes[-1]].type == STRAY:
        quote, *rest = tokens[quotes[-1] :]
        opens_a_rule = "_" in rest and rest[0].start_pos == quote.end_pos
        if not opens_a_rule:
            debris.append(quotes[-1])
    if len(tokens) > 1 and tokens[-1].type == "TERM" and tokens[-2] == ";":
        debris.append(len(tokens) - 1)
    for index in reversed(debris):
        token = tokens.pop(index)
        advice = "remove it: hfst-twolc copies it to standard output, which spoils a piped result"
        report.warn("stray-text", f"{token} is ignored", span_of(source, token), advice)
    return tokens


def _warn_of_no_break_spaces(source: Source, tokens: list[Token], report: Report) -> None:
    text, warned = source.text, set()
    ends = [token.end_pos for token in tokens] if "\xa0" in text else []
    for match in re.finditer("\xa0", text):
        place, index = source.span(*match.span()), bisect_right(ends, match.start())
        in_token = index < len(tokens) and tokens[index].start_pos <= place.start
        gap = max(ends[index - 1] if index else 0, place.start - place.column + 1)
        if not in_token and place.line not in warned and text.find("!", gap, place.start) < 0:
            warned.add(place.line)
            advice = "hfst-twolc takes it for a letter; use a plain space, or put % before it"
            report.warn("no-break-space", "U+00A0 is read as a space", place, advice)
