"""PC-KIMMO's .rul tables, read and written.

They differ from the thesis's in two ways. A pair goes to the matching column that matches the
fewest feasible pairs. And if some table has a column for the boundary pair, that pair is fed to
all the automata before and after each word: reading works that into the start and the final
marks, and writing adds a column for it.
"""

import re
import string
from collections.abc import Iterator
from typing import NamedTuple

from twolc.automata.algebra import members
from twolc.automata.dense import minimize
from twolc.automata.dfa import DEAD, START, Dfa
from twolc.diagnostics import Source, Span, TwolcError, error
from twolc.rules.alphabet import Alphabet, Pair
from twolc.rules.grammar import Automaton, Grammar
from twolc.tables.labels import Label, Matcher
from twolc.tables.reading import TableReader, sections
from twolc.tables.writing import PAIR_LIST, rows
from twolc.transducers.symbols import NULL, OTHER

_KEYWORDS = ("ALPHABET", "NULL", "ANY", "BOUNDARY", "SUBSET", "RULE", "COMMENT", "END")
_MOST_SYMBOLS = 252
_USUAL_COMMENT_SIGN = ";"
_PUNCTUATION = "%!|~&$?*^`=+-/<>,()[]{}\\'"
"""Without the colon and the full stop, which mark rows, and the signs that have a usual job."""
_COMMENT_SIGNS = _USUAL_COMMENT_SIGN + _PUNCTUATION + "#@"
_COLUMN_SIGNS = "0@#" + _PUNCTUATION + string.ascii_letters
"""For the null, the wildcard and the boundary, in order of preference."""
_RULE_NAME = re.compile(r"([^\s\w]).*?\1|\S+")
_CHARACTER = re.compile(r"\S")
_SPACE = re.compile(r"\s*")


class _Signs(NamedTuple):
    """The characters to which a file gives a special meaning. Each must be a single byte."""

    null: str
    wildcard: str
    boundary: str
    comment: str


def read_kimmo(source: Source) -> Grammar:
    items = list(_items(source))
    reader = TableReader(source, lambda item: item.text)
    boundary = None
    for first, *rest in sections(items, lambda index: items[index].text in _KEYWORDS):
        with reader.report:
            if first.text == "END":
                break
            if first.text == "RULE" and rest:
                reader.read_table(rest[0].text[1:-1], rest[0], rest[1:])
            elif first.text == "BOUNDARY" and len(rest) == 1:
                boundary = rest[0].text
                reader.symbols[boundary] = None
            elif first.text != "COMMENT" and not (rest and rest[0].text in reader.special):
                reader.read_header(first, rest)
    grammar = reader.grammar(_sizes)
    return grammar if boundary is None else _without_boundary(grammar, boundary)


def _items(source: Source) -> Iterator[Span]:
    """A rule's name is one item, whatever delimits it. COMMENT changes the comment sign."""
    gap, word = _gap_and_word(_USUAL_COMMENT_SIGN)
    position, previous = 0, ""
    while True:
        if previous == "COMMENT":
            skipped, wanted = _SPACE, _CHARACTER
        elif previous == "RULE":
            skipped, wanted = gap, _RULE_NAME
        else:
            skipped, wanted = gap, word
        if before := skipped.match(source.text, position):
            position = before.end()
        item = wanted.match(source.text, position)
        if not item:
            return
        yield source.span(*item.span())
        if previous == "COMMENT":
            gap, word = _gap_and_word(item[0])
        position, previous = item.end(), item[0]


def _gap_and_word(comment_sign: str) -> tuple[re.Pattern[str], re.Pattern[str]]:
    """Patterns for the space and comments between items, and for an ordinary item."""
    sign = re.escape(comment_sign)
    return re.compile(rf"\s*(?:{sign}.*\s*)*"), re.compile(rf"[^\s{sign}]+")


def _sizes(labels: list[Label], matcher: Matcher) -> list[int]:
    return [matcher.pairs(label).bit_count() for label in labels]


def _without_boundary(grammar: Grammar, boundary: str) -> Grammar:
    """The same grammar over bare words. The boundary pair is fed only if it is feasible."""
    old = grammar.alphabet
    edge = old.numbers.get(Pair(boundary, boundary))
    inside = [number for number in range(len(old)) if number != edge]
    symbols = [symbol for symbol in old.symbols if symbol != boundary]
    alphabet = Alphabet([old.pairs[number] for number in inside], symbols, old.sets)
    if edge is None:
        return grammar._replace(alphabet=alphabet)
    automata = [_unframed(automaton, edge, inside) for automaton in grammar.automata]
    return grammar._replace(alphabet=alphabet, automata=automata)


def _unframed(automaton: Automaton, boundary: int, inside: list[int]) -> Automaton:
    """The state after the first boundary changes numbers with state 1, if it is another."""
    dfa = automaton.dfa
    columns = [dfa.columns[number] for number in inside]
    start = dfa.step(START, boundary)
    if start == DEAD:  # every word fails at its first boundary
        table = [[DEAD] * dfa.width for _ in dfa.states]
        return automaton._replace(dfa=Dfa.from_rows(columns, table, [False] * len(table)))
    swap = {START: start, start: START}
    order = [swap.get(state, state) for state in dfa.states]
    table = [[swap.get(target, target) for target in dfa.row(state)] for state in order]
    finals = [bool(dfa.finals[dfa.step(state, boundary)]) for state in order]
    return automaton._replace(dfa=Dfa.from_rows(columns, table, finals))


def write_kimmo(grammar: Grammar) -> Iterator[str]:
    """Every pair outside a table's widest class gets a column, so precedence cannot go wrong.

    PC-KIMMO has no pair for unknown symbols, which therefore stop passing through.
    """
    alphabet = grammar.alphabet
    _check_symbols(grammar)
    signs = _choose_signs(grammar)
    # A pair is feasible only if some table names it, so one that accepts everything names them all.
    listing = Dfa.from_rows(columns=[0] * len(alphabet), rows=[[START]], finals=[True])
    titled = [(str(each.title), minimize(each.dfa)) for each in grammar.automata]
    titled = [(PAIR_LIST, listing), *(each for each in titled if each != (PAIR_LIST, listing))]
    names = [_delimited(title, signs, grammar) for title, _ in titled]

    if signs.comment != _USUAL_COMMENT_SIGN:
        yield f"COMMENT {signs.comment}\n"
    yield f"ALPHABET {' '.join(alphabet.symbols)}\n"
    yield f"NULL {signs.null}\nANY {signs.wildcard}\nBOUNDARY {signs.boundary}\n"
    for name, (_, dfa) in zip(names, titled, strict=True):
        yield from _table(name, dfa, alphabet, signs, names_every_pair=dfa is listing)
    yield "\nEND\n"


def _check_symbols(grammar: Grammar) -> None:
    symbols = grammar.alphabet.symbols
    for symbol in symbols:
        if symbol.split() != [symbol] or symbol in _KEYWORDS:
            raise _refusal(f'cannot have the symbol "{symbol}"', grammar)
    if len(symbols) > _MOST_SYMBOLS:
        cause = f"takes {_MOST_SYMBOLS} symbols, and this grammar has {len(symbols)}"
        raise _refusal(cause, grammar)


def _choose_signs(grammar: Grammar) -> _Signs:
    """None may occur in a symbol. A comment cuts a line even within the name of a rule."""
    in_symbols = set("".join(grammar.alphabet.symbols))
    in_titles = set("".join(str(automaton.title) for automaton in grammar.automata))
    comment = next((sign for sign in _COMMENT_SIGNS if sign not in in_symbols | in_titles), None)
    spare = [sign for sign in _COLUMN_SIGNS if sign not in in_symbols and sign != comment]
    if comment is None or len(spare) < 3:
        cause = "needs four ASCII characters of its own, and this grammar leaves too few unused"
        raise _refusal(cause, grammar)
    null, wildcard, boundary, *_ = spare
    return _Signs(null, wildcard, boundary, comment)


def _delimited(title: str, signs: _Signs, grammar: Grammar) -> str:
    for quote in "\"'" + _PUNCTUATION:
        if quote not in title and quote != signs.comment:
            return f"{quote}{title}{quote}"
    raise _refusal(f"has no character left to put round the name {title}", grammar)


def _table(
    name: str, dfa: Dfa, alphabet: Alphabet, signs: _Signs, names_every_pair: bool
) -> Iterator[str]:
    """The named pairs, then the boundary, which changes no state, then the widest class."""
    known = alphabet.all & ~alphabet.with_lexical([OTHER])
    classes = [mask & known for mask in dfa.classes()] or [0]
    widest = max(range(len(classes)), key=lambda column: classes[column].bit_count())
    named = list(members(known if names_every_pair else known & ~classes[widest]))
    heads = [[signs.null if side == NULL else side for side in alphabet.pairs[n]] for n in named]
    heads += [[signs.boundary, signs.boundary], [signs.wildcard, signs.wildcard]]
    boundary_column = dfa.width
    columns = [*(dfa.columns[number] for number in named), boundary_column, widest]
    table = [[*dfa.row(state), state] for state in dfa.states]
    yield f"\nRULE {name} {len(dfa.states)} {len(heads)}\n"
    yield from rows(Dfa.from_rows(dfa.columns, table, dfa.finals[START:]), columns, heads)


def _refusal(cause: str, grammar: Grammar) -> TwolcError:
    return error("format", f"PC-KIMMO {cause}", grammar.source.name, "write .tables instead")
