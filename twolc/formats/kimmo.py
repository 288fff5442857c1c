"""PC-KIMMO's .rul tables, read and written.

They differ from the thesis's in two ways. A pair goes to the matching column that matches the
fewest feasible pairs. And a boundary pair is fed to the automata before and after each word:
reading works that into the start and the final marks, and writing adds a column for it.
"""

import re
from collections.abc import Iterator

from twolc.automata.algebra import members
from twolc.automata.dense import minimize
from twolc.automata.dfa import START, Dfa
from twolc.diagnostics import Source, Span, error
from twolc.rules.alphabet import Alphabet, Pair
from twolc.rules.grammar import Automaton, Grammar
from twolc.tables.labels import DEFAULT, Label, Matcher, Side
from twolc.tables.reading import TableReader, WrittenTable, sections
from twolc.tables.writing import PAIR_LIST, rows
from twolc.transducers.symbols import NULL, OTHER

_KEYWORDS = ("ALPHABET", "NULL", "ANY", "BOUNDARY", "SUBSET", "RULE", "COMMENT", "END")
_SPARE_CHARACTERS = "0@#;=~%&$?*!|^`¤§¬°±µ¶"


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
    if boundary is None:
        return reader.grammar(_sizes)
    edge = Label(Side(boundary), Side(boundary))
    reader.tables.append(WrittenTable("", items[0], [edge, DEFAULT], [[1, 1]], [True]))
    grammar = reader.grammar(_sizes)
    number = grammar.alphabet.numbers[Pair(boundary, boundary)]
    inside = [n for n in range(len(grammar.alphabet)) if n != number]
    symbols = [symbol for symbol in grammar.alphabet.symbols if symbol != boundary]
    alphabet = Alphabet([grammar.alphabet.pairs[n] for n in inside], symbols, grammar.alphabet.sets)
    automata = [_unframed(each, number, inside) for each in grammar.automata[:-1]]
    return grammar._replace(alphabet=alphabet, automata=automata)


def _items(source: Source) -> Iterator[Span]:
    """A rule's name is one item, whatever delimits it. COMMENT changes the comment sign."""
    text, at, comment, last = source.text, 0, ";", ""
    while True:
        item = r"([^\s\w]).*?\2|\S+" if last == "RULE" else rf"[^\s{re.escape(comment)}]+"
        gap = r"\s*+" if last == "COMMENT" else rf"(?:\s++|{re.escape(comment)}.*)*+"
        match = re.compile(rf"{gap}({'.' if last == 'COMMENT' else item})").match(text, at)
        if not match:
            return
        yield source.span(*match.span(1))
        comment = match[1] if last == "COMMENT" else comment
        at, last = match.end(), match[1]


def _sizes(labels: list[Label], matcher: Matcher) -> list[int]:
    return [matcher.pairs(label).bit_count() for label in labels]


def _unframed(automaton: Automaton, boundary: int, inside: list[int]) -> Automaton:
    """The state after the first boundary changes numbers with state 1, if it is another."""
    dfa = automaton.dfa
    start = dfa.step(START, boundary)
    swap = {START: start, start: START} if start else {}
    order = [swap.get(state, state) for state in dfa.states]
    table = [[swap.get(target, target) if start else 0 for target in dfa.row(s)] for s in order]
    finals = [bool(start and dfa.finals[dfa.step(state, boundary)]) for state in order]
    return automaton._replace(dfa=Dfa.from_rows([dfa.columns[n] for n in inside], table, finals))


def write_kimmo(grammar: Grammar) -> Iterator[str]:
    """Every pair outside a table's widest class gets a column, so precedence cannot go wrong.

    PC-KIMMO has no pair for unknown symbols, which therefore stop passing through.
    """
    alphabet = grammar.alphabet
    for symbol in alphabet.symbols:
        if symbol.split() != [symbol] or symbol in _KEYWORDS:
            message = f'PC-KIMMO cannot have the symbol "{symbol}"'
            raise error("format", message, grammar.source.name, "write .tables instead")
    if len(alphabet.symbols) > 255:
        message = f"PC-KIMMO takes 255 symbols, and this grammar has {len(alphabet.symbols)}"
        raise error("format", message, grammar.source.name, "write .tables instead")
    letters = "".join(alphabet.symbols)
    spare = [c for c in (*_SPARE_CHARACTERS, *map(chr, range(0x2460, 0x2660))) if c not in letters]
    null, wildcard, boundary = [c for c in spare if c != ";"][:3]
    comment = next(c for c in (";", *spare) if c in spare and c not in (null, wildcard, boundary))
    if comment != ";":
        yield f"COMMENT {comment}\n"
    yield f"ALPHABET {' '.join(alphabet.symbols)}\n"
    yield f"NULL {null}\nANY {wildcard}\nBOUNDARY {boundary}\n"

    real = alphabet.all & ~alphabet.with_lexical([OTHER])
    listing = Dfa.from_rows([0] * len(alphabet), [[1]], [1])
    titled = [(str(each.title), minimize(each.dfa)) for each in grammar.automata]
    titled = [each for each in titled if each != (PAIR_LIST, listing)]
    for title, dfa in (PAIR_LIST, listing), *titled:
        classes = [mask & real for mask in dfa.classes()] or [0]
        widest = max(range(len(classes)), key=lambda column: classes[column].bit_count())
        named = [*members(real if dfa is listing else real & ~classes[widest])]
        heads = [[side if side != NULL else null for side in alphabet.pairs[n]] for n in named]
        heads += [[boundary, boundary], [wildcard, wildcard]]
        columns = [*(dfa.columns[n] for n in named), dfa.width, widest]
        stay = [[*dfa.row(state), state] for state in dfa.states]
        framed = Dfa.from_rows(dfa.columns, stay, dfa.finals[START:])
        quote = next(c for c in "\"'|/+" + "".join(spare) if c not in title and c != comment)
        yield f"\nRULE {quote}{title}{quote} {len(dfa.states)} {len(heads)}\n"
        yield from rows(framed, columns, heads)
    yield "\nEND\n"
