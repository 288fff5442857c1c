"""Two-level rules as HFST holds them: a transducer for each, that reads a word between two
boundary pairs. A string of pairs must satisfy them all.
"""

import re
from array import array

from twolc import limits
from twolc.automata.dense import minimize
from twolc.automata.dfa import Dfa
from twolc.automata.store import Ints
from twolc.diagnostics import Source, error
from twolc.formats.arcs import Framed, unframed
from twolc.formats.binary import Export, Named
from twolc.rules.alphabet import Alphabet, Pair
from twolc.rules.elementary import Title
from twolc.rules.grammar import Automaton, Grammar
from twolc.transducers.settling import settled
from twolc.transducers.symbols import NULL, OTHER, UNKNOWN
from twolc.transducers.transducer import EMPTY_MOVE, Label, Transducer

BOUNDARY = Label("@#@", NULL)
_OWN_MARKERS = "__HFST_TWOLC_"  # which hfst-twolc leaves behind in its symbol tables
_NULL_IN_NAMES = "__HFST_TWOLC_0"
_NAME_WITH_CENTRE = re.compile(r'"(.*)" CENTER=(.+?):(.+)', re.DOTALL)


def rule_exports(grammar: Grammar) -> list[Export]:
    """One for each automaton, named and ordered as hfst-twolc does."""
    alphabet = grammar.alphabet
    labels = [EMPTY_MOVE, *(Label(*pair) for pair in alphabet.pairs), BOUNDARY]
    symbols = frozenset(alphabet.symbols)
    exports = []
    for automaton in grammar.automata:
        graph = Framed(automaton.dfa)
        transducer = Transducer(graph, labels, symbols)
        exports.append(Export(_name(automaton.title), transducer, Ints(graph.count)))
    return sorted(exports, key=lambda export: export.name.replace(" ", "_").encode())


def grammar_of(rules: list[Named], name: str) -> Grammar:
    """The grammar of the transducers in the file called `name`."""
    titles = [_title(rule.name or f"rule {number}") for number, rule in enumerate(rules, 1)]
    pairs: dict[Pair, None] = {}
    symbols: set[str] = set()
    for title, (_, rule) in zip(titles, rules, strict=True):
        _refuse_what_no_rule_has(rule, title, name)
        pairs.update(dict.fromkeys(Pair(label.upper, label.lower) for label in rule.labels))
        symbols |= rule.symbols
    known = [symbol for symbol in symbols - {BOUNDARY.upper} if not symbol.startswith(_OWN_MARKERS)]
    feasible = sorted(pair for pair in pairs if any(pair) and BOUNDARY.upper not in pair)
    alphabet = Alphabet(feasible, sorted(known))
    automata = []
    for title, (_, rule) in zip(titles, rules, strict=True):
        with limits.working_on(f'reading the rule "{title}"', name):
            automata.append(Automaton(title, _automaton(rule, alphabet)))
    return Grammar(Source(name, ""), alphabet, automata)


def _refuse_what_no_rule_has(rule: Transducer, title: Title, name: str) -> None:
    for label in rule.labels:
        if label.weight:
            raise error("format", f'the two-level rule "{title}" has weights', name)
        if UNKNOWN in (label.upper, label.lower):
            raise error("format", f'the two-level rule "{title}" changes unknown symbols', name)


def _automaton(rule: Transducer, alphabet: Alphabet) -> Dfa:
    """Each label is a column. The last column is the boundary's, and rejects any other pair.

    A symbol that only other rules know is "any other symbol" to this one.
    """
    rule, _ = settled(rule)
    boundary = len(rule.labels)
    column_of_label = array("i", range(boundary))
    column_of_pair = {}
    for column, label in enumerate(rule.labels):
        column_of_pair[Pair(label.upper, label.lower)] = column
        if label == BOUNDARY:
            column_of_label[column] = boundary
    columns = array("i")
    for pair in alphabet.pairs:
        is_foreign = pair.lexical == pair.surface and pair.lexical not in rule.symbols
        columns.append(column_of_pair.get(Pair(OTHER, OTHER) if is_foreign else pair, boundary))
    return minimize(unframed(rule.graph, column_of_label, columns, boundary + 1))


def _name(title: Title) -> str:
    if title.has_variables:
        return f'"{title.name} '
    if title.centre is None:
        return f'"{title.name}"'
    return f'"{title.name}" CENTER=' + ":".join(side or _NULL_IN_NAMES for side in title.centre)


def _title(name: str) -> Title:
    """The reverse of `_name`."""
    if parts := _NAME_WITH_CENTRE.fullmatch(name):
        lexical, surface = (side.replace(_NULL_IN_NAMES, NULL) for side in parts.group(2, 3))
        return Title(parts[1], Pair(lexical, surface))
    if name.startswith('"') and name.endswith(" "):
        return Title(name[1:-1], has_variables=True)
    return Title(name.strip('"'))
