"""Short sample places for the contexts of a grammar, and what its rules say of a place."""

from collections.abc import Iterable, Iterator
from functools import cache, cached_property
from typing import NamedTuple

from twolc import limits
from twolc.automata import algebra
from twolc.automata.dfa import Dfa
from twolc.inspection.verdicts.edges import is_thesis
from twolc.rules.alphabet import Pair
from twolc.rules.elementary import Arrow, Context, Elementary
from twolc.rules.expressions import Expr, Op
from twolc.rules.grammar import Constraint, Grammar
from twolc.rules.languages import Languages
from twolc.runtime.analyser import Analyser
from twolc.runtime.building import driver, lexicon_transducer
from twolc.transducers.symbols import NULL, OTHER


class Place(NamedTuple):
    """The pairs of a whole word, before and after one position."""

    before: tuple[int, ...] = ()
    after: tuple[int, ...] = ()

    def filled(self, pair: int) -> list[int]:
        return [*self.before, pair, *self.after]


class Places:
    """`bans[pair]` are the constraints that may forbid a pair, `<=` last. Tables have none."""

    def __init__(self, grammar: Grammar) -> None:
        self.grammar = grammar
        self.alphabet = alphabet = grammar.alphabet
        self.languages = Languages(alphabet)
        self.constraints = [each for a in grammar.automata for each in a.constraints]
        self.bans: list[list[Constraint]] = [[] for _ in alphabet.pairs]
        self._banned: dict[str, dict[Dfa, int]] = {}
        for constraint in sorted(self.constraints, key=lambda c: c.parts[0].arrow is Arrow.COERCE):
            if (symbol := constraint.parts[0].lexical) is not None:
                mask = _single_pairs(constraint.parts[0].banned) & alphabet.all
                own = self._banned.setdefault(symbol, {})
                own[constraint.places] = own.get(constraint.places, 0) | mask
                for pair in algebra.members(mask):
                    self.bans[pair].append(constraint)
        self.letters = {
            lexical: number
            for number, (lexical, surface) in enumerate(alphabet.pairs)
            if lexical == surface and len(lexical) == 1 and lexical.isalpha()
        }
        small = sum(1 << number for letter, number in self.letters.items() if not letter.isupper())
        free = sum(1 << number for number, bans in enumerate(self.bans) if not bans)
        capitals = sum(1 << number for number in self.letters.values()) & ~small
        self._choices = small, small | free & ~capitals, alphabet.all & ~capitals, alphabet.all
        self.allowed = cache(self._allowed)
        self.overlap = cache(self._overlap)
        self._side = cache(self._shortest_side)
        self._frame = cache(self._to_the_edge)

    def morphophonemes(self) -> Iterator[tuple[str, list[int]]]:
        """The symbols that the rules must realise, other than letters that may stay as they are."""
        for symbol, mask in self.alphabet.by_lexical().items():
            abstract = len(symbol) > 1 or not mask & self.alphabet.with_surface([symbol])
            if abstract and symbol not in (NULL, OTHER):
                pairs = list(algebra.members(mask))
                if len(pairs) > 1 or self._lacks_a_default(pairs[0]):
                    yield symbol, pairs

    def _lacks_a_default(self, number: int) -> bool:
        """Whether a symbol's only pair is restricted, other than to filter words as selectors do.

        A selector is a feature, or in a notation without features a deletion with no `<=` rule.
        """
        pair = self.alphabet.pairs[number]
        arrows = {
            c.parts[0].arrow for c in self.constraints if c.parts[0].centre.mask == 1 << number
        }
        if pair.lexical == pair.surface or Arrow.RESTRICT not in arrows:
            return False
        if is_thesis(self.grammar):
            return pair.lexical not in self.alphabet.sets["Features"]
        return pair.surface != NULL or Arrow.COERCE in arrows

    def sample(self, rule: Elementary, context: Context) -> Place | None:
        """A short place that a context matches, of plain letters where they will do."""
        skipped = rule.environment.skipped
        with limits.working_on(f'checking "{rule.rule.name}"', context.span):
            before = self._side(context.left, True, skipped)
            after = self._side(context.right, False, skipped)
        return None if before is None or after is None else Place(before, after)

    def samples(self, pairs: list[int]) -> Iterator[Place]:
        """A place for each context of each rule on these pairs."""
        seen = set()
        for rule in dict.fromkeys(r for p in pairs for ban in self.bans[p] for r in ban.parts):
            for context in rule.environment.contexts:
                if (place := self.sample(rule, context)) and place not in seen:
                    seen.add(place)
                    yield place

    def holds(self, places: Dfa, place: Place) -> bool:
        edge = len(self.alphabet)
        return places.accepts([edge, *place.filled(self.languages.marker), edge])

    def _allowed(self, symbol: str, place: Place) -> tuple[int, ...]:
        """The pairs of a symbol that the rules centred on it let stand in a place."""
        left = self.alphabet.with_lexical([symbol])
        for places, mask in self._banned.get(symbol, {}).items():
            if left & mask and self.holds(places, place):
                left &= ~mask
        return tuple(algebra.members(left))

    def has_any(self, places: Dfa) -> bool:
        return algebra.shortest(places, self.languages.inside_words) is not None

    def _overlap(self, first: Dfa, second: Dfa) -> Dfa | None:
        """The places that two sets have in common, unless none of them is inside a word."""
        common = algebra.intersection(first, second)
        return common if self.has_any(common) else None

    def forms(self, word: Iterable[Pair]) -> list[str]:
        """The surface forms of the lexical side of a word."""
        return [form or "0" for form in self._generator.generate(lexical_side(word))]

    @cached_property
    def _generator(self) -> Analyser:
        return Analyser(driver(lexicon_transducer(None, [self.grammar]), [self.grammar]))

    def _shortest_side(self, side: Expr, is_left: bool, skipped: int) -> tuple[int, ...] | None:
        whole = self.languages.side(side, is_left, skipped)
        for mask in self._choices:
            if found := algebra.shortest(whole, self._frame(mask, is_left)):
                return tuple(found[1:] if is_left else found[:-1])
        return None

    def _to_the_edge(self, mask: int, is_left: bool) -> Dfa:
        symbols = self.languages.symbols
        edge, text = algebra.one_of(self.alphabet.edge, symbols), algebra.any_string(mask, symbols)
        return algebra.concatenation(edge, text) if is_left else algebra.concatenation(text, edge)


def lexical_side(word: Iterable[Pair]) -> str:
    return "".join(pair.lexical for pair in word)


def _single_pairs(banned: Expr) -> int:
    """A `<=` on an insertion also bans the empty string."""
    return banned.operands[0].mask if banned.op is Op.UNION else banned.mask
