"""What the terms of the Xerox dialect mean: first the pairs they declare, then those they match."""

from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

from twolc import limits
from twolc.automata.algebra import members
from twolc.diagnostics import Report, Source, Span, did_you_mean, listed
from twolc.notation.hfst_twolc import escapes
from twolc.notation.hfst_twolc.syntax import (
    REMEMBERED_TERMS,
    Assignment,
    is_symbol,
    sides,
    unescaped,
)
from twolc.notation.parsing import TYPESET
from twolc.notation.trees import Node, Token, span_of
from twolc.rules.alphabet import Alphabet, Pair, shown
from twolc.transducers.symbols import NULL, OTHER

EDGE = "@#@"
"""The word boundary `.#.`, as a symbol."""


class Term(NamedTuple):
    """A pair as written, with its variables replaced. An empty side is a wildcard."""

    lexical: str
    colon: bool
    surface: str

    @staticmethod
    def of(token: Token, assignment: Assignment) -> "Term":
        lexical, colon, surface = sides(token.value)
        lexical = assignment.get(lexical, lexical)
        surface = assignment.get(surface, surface) if colon else lexical
        return _term(lexical, colon, surface)

    @property
    def is_empty_string(self) -> bool:
        return self.lexical == self.surface == "0"

    def __str__(self) -> str:
        return f"{self.lexical}:{self.surface}" if self.colon else self.lexical or "?"


@lru_cache(maxsize=REMEMBERED_TERMS)
def _term(lexical: str, colon: bool, surface: str) -> Term:
    return Term("" if lexical == "?" else lexical, colon, "" if surface == "?" else surface)


class Terms:
    """Use: `define_set` and `declare` everything, `close`, and then ask for each `mask`."""

    def __init__(self, source: Source, diacritics: list[Token], report: Report) -> None:
        self._source = source
        self._report = report
        self.sets: dict[str, list[str]] = {}
        self.used: set[str] = set()
        self.diacritics = {_symbol(token): token for token in diacritics}
        self.places = {Pair(d, NULL): self._span(token) for d, token in self.diacritics.items()}
        self.declared = set(self.places)
        self._in_centres: set[Pair] = set()
        self.alphabet = Alphabet([])
        self._doubled: set[str] = set()

    def define_set(self, assignment: Node) -> None:
        name, body = assignment.children
        written = body.children if isinstance(body, Node) and body.data == "sequence" else [body]
        spliced = []
        for member in written:
            if isinstance(member, Node) or not is_symbol(member):
                advice = "put pairs and expressions under Definitions"
                text = self._span(member).text
                if isinstance(member, Node) or member == "?":
                    advice += f"; {escapes.ADVICE}: {escapes.escaped(' '.join(text.split()))}"
                self._report.error("set", "a set holds symbols only", self._span(member), advice)
            else:
                if member == "#":
                    self._warn_of_hash(member, "a set", "lets it match nothing")
                spliced += self.members(member.value)
            if len(spliced) > limits.current().expansions:
                raise limits.refusal("expansions", "this set has", self._span(name))
        self.sets[name.value] = spliced

    def members(self, name: str) -> list[str]:
        """The names in a set, or the name itself."""
        if name not in self.sets:
            return [name]
        self.used.add(name)
        return self.sets[name]

    def declare(self, term: Term, token: Token, where: str) -> None:
        """Note the pair, if any, that a term makes feasible. `where` is the kind of place."""
        if where == "alphabet" and not (term.lexical and term.surface):
            message = "the Alphabet lists symbols and pairs, not wildcards"
            advice = "leave no space at a colon; for a colon as a symbol, write %:"
            if "?" in sides(token.value):
                advice = f"{escapes.ADVICE}: {escapes.escaped(token)}"
            self._report.error("alphabet", message, self._span(token), advice)
        if term.is_empty_string:
            message = "0 alone is the empty string, and declares no pair"
            advice = "hfst-twolc makes a pair 0:0 of it, which disarms other rules; [] is safe"
            self._report.warn("bare-zero", message, self._span(token), advice)
        if token == ".#." and self._source.text.startswith(":", token.end_pos):
            message = "the boundary is not a side of a pair: this is .#. and then another pair"
            self._report.warn("boundary-pair", message, self._span(token), "drop the colon")
        if token.startswith(":") and where != "alphabet":
            self._warn_of_operator_before(token)
        if where == "centre" and term.lexical == "#":
            self._warn_of_hash(token, "a centre", "drops the rule")
        if any(s in ("", ".#.") or s in self.sets for s in (term.lexical, term.surface)):
            return
        pair = Pair(_symbol(term.lexical), _symbol(term.surface))
        if pair.lexical in self.diacritics and pair.lexical == pair.surface:
            self._doubled.update([pair.lexical] if where == "definition" else [])
            return
        if not term.is_empty_string:
            self.places.setdefault(pair, self._span(token))
            if where not in ("context", "definition"):
                (self.declared if where == "alphabet" else self._in_centres).add(pair)

    def close(self, names: list[str]) -> Alphabet:
        """Fix the feasible pairs. `names` are the definitions, which a typo may have meant."""
        sets = {unescaped(name): tuple(map(_symbol, each)) for name, each in self.sets.items()}
        self.alphabet = Alphabet([*self.places, Pair(OTHER, OTHER)], (), sets)
        known = {symbol for pair in self.declared | self._in_centres for symbol in pair}
        known.update(symbol for each in sets.values() for symbol in each)
        for pair, place in self.places.items():
            self._warn_of_pair(pair, place)
        self._warn_of_undeclared(known, [*self.sets, *names])
        return self.alphabet

    def mask(self, term: Term, in_centre: bool = False) -> int:
        """The pairs that a term matches, the edge included."""
        alphabet = self.alphabet
        lexical, surface = self._symbols(term.lexical), self._symbols(term.surface)
        mask = alphabet.all | alphabet.edge
        if lexical is not None:
            mask &= alphabet.with_lexical(lexical) | (alphabet.edge if EDGE in lexical else 0)
        if surface is not None:
            mask &= alphabet.with_surface(surface) | (alphabet.edge if EDGE in surface else 0)
        if term.lexical or term.surface:
            mask = mask & ~self._diacritic_mask(self.diacritics) | self.mentions(term)
        if term.lexical == "#" and not in_centre:
            mask |= alphabet.edge
        return mask

    def mentions(self, term: Term) -> int:
        """The diacritics that a term names, as pairs. Only these, and `?`, match a diacritic.

        One is named by itself over anything but a symbol, and by a bare set. Once it has stood
        bare in a definition, hfst-twolc also takes it for D:D wherever that would match.
        """
        if not self.diacritics:
            return 0
        lexical, surface = self._symbols(term.lexical), self._symbols(term.surface)
        named = {d for d in self._doubled if all(s is None or d in s for s in (lexical, surface))}
        itself = term.lexical not in self.sets and term.surface in ("", "0", *self.sets)
        if lexical and (itself or term.lexical == term.surface):
            named.update(self.diacritics.keys() & lexical)
        return self._diacritic_mask(named)

    def in_order(self, term: Term, mask: int) -> list[int]:
        """The pairs of a centre as hfst-twolc takes them, which matters under --resolve: in the
        order of their sets or else of their spelling, but with the last first.
        """
        numbers = list(members(mask))
        if len(numbers) > 1:
            orders = [self._symbols(side) or [] for side in (term.lexical, term.surface)]
            pairs = [*self.alphabet.pairs, Pair(EDGE, EDGE)]
            numbers.sort(
                key=lambda n: [
                    (order.index(symbol) if symbol in order else 0, symbol)
                    for order, symbol in zip(orders, pairs[n], strict=True)
                ]
            )
        return numbers[-1:] + numbers[:-1]

    def _diacritic_mask(self, diacritics: Iterable[str]) -> int:
        return sum(1 << self.alphabet.numbers[Pair(each, NULL)] for each in diacritics)

    def why_empty(self, term: Term) -> str:
        for side in term.lexical, term.surface:
            known = not side or side in self.sets or _symbol(side) in self.alphabet.symbols
            if not known and (advice := did_you_mean(side, self.sets)):
                return advice
        return "declare such a pair in the Alphabet"

    def _symbols(self, side: str) -> list[str] | None:
        return [_symbol(name) for name in self.members(side)] if side else None

    def _warn_of_pair(self, pair: Pair, place: Span) -> None:
        warn = self._report.warn
        if pair.lexical in self.diacritics and pair.surface != NULL:
            message = f"the diacritic {shown(pair.lexical)} keeps its pair with 0 beside {pair}"
            warn("diacritic-pair", message, place, "hfst-twolc drops the pair with 0")
        if any((len(symbol) > 1 and " " in symbol) or "\t" in symbol for symbol in pair):
            advice = "hfst-twolc loses such a symbol, and any rule centred on it"
            warn("space-in-symbol", f"{pair} has a space in a symbol", place, advice)
        if pair.surface == "∅" != pair.lexical:
            warn("typeset-sign", "∅ is an ordinary symbol here", place, "write 0 for the null")

    def _warn_of_undeclared(self, known: set[str], names: list[str]) -> None:
        """A term with a variable may bring in many pairs, and gets one warning for them all."""
        by_place: dict[Span, list[Pair]] = {}
        for pair, place in self.places.items():
            if pair in self.declared or pair in self._in_centres or pair == ("#", "#"):
                continue
            unknown = [symbol for symbol in pair if symbol not in known and symbol != NULL]
            if unknown and (pair.lexical == pair.surface or len(unknown[0]) > 1):
                name = unknown[0]
                advice = f"write {TYPESET[name]}" if name in TYPESET else did_you_mean(name, names)
                if (braced := f"{{{name}}}") in known:
                    advice = f"{escapes.ADVICE}: {escapes.escaped(braced)}"
                message = f"{shown(name)} is neither a set nor a declared symbol"
                self._report.warn(
                    "unknown-name", message, place, advice or "add it to the Alphabet"
                )
            else:
                by_place.setdefault(place, []).append(pair)
        for place, pairs in by_place.items():
            verb, them = ("are", "them") if len(pairs) > 1 else ("is", "it")
            missing = f"{listed([*map(str, pairs)])} {verb} missing from the Alphabet"
            message = f"{missing}; this context makes {them} feasible anywhere"
            advice = f"declare {them}, or write {sides(place.text)[0]}: for any realisation"
            self._report.warn("undeclared-pair", message, place, advice)

    def _warn_of_operator_before(self, token: Token) -> None:
        """`a +:0` is well formed, as `a+` and then `:0`, but is hardly ever meant so."""
        word = escapes.word_at(self._source, token.start_pos)
        operator = word.removesuffix(token)
        if operator in ("+", "*", "-") and any(pair.lexical == operator for pair in self.declared):
            message = f"{word} is the operator {operator} and then {token}, not one pair"
            advice = f"{escapes.ADVICE}: {escapes.escaped(word)}"
            self._report.warn("unescaped-symbol", message, self._span(token), advice)

    def _warn_of_hash(self, token: Token, where: str, theirs: str) -> None:
        message = f"# in {where} is the ordinary symbol"
        advice = f"hfst-twolc {theirs}; write %# for the symbol or .#. for the boundary"
        self._report.warn("bare-hash", message, self._span(token), advice)

    def _span(self, syntax: Node | Token) -> Span:
        return span_of(self._source, syntax)


def _symbol(name: str) -> str:
    if name == "0":
        return NULL
    return EDGE if name == ".#." else str(unescaped(name))
