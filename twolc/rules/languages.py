"""The automata of expressions and of environments, each made once.

An environment is a set of places in words. As a language, a place is a whole word with a
marker ◊ put where the centre goes, so the context `LC _ RC` is

    .. LC ◊ RC ..

and uniting contexts, taking away exceptions and negating are plain operations on languages.
Each string marks one place only, which makes this exact when contexts overlap or hold the centre.
"""

from collections.abc import Iterable
from functools import cache

from twolc.automata import algebra
from twolc.automata.dfa import Dfa
from twolc.rules.alphabet import Alphabet
from twolc.rules.elementary import Context, Elementary, Environment
from twolc.rules.expressions import Expr, Op
from twolc.transducers.symbols import NULL


class Expressions:
    """Compiles expressions over `symbols` symbols.

    `groups` are the masks of the pairs with one lexical symbol, and `insertions` is one of them.
    """

    def __init__(self, symbols: int, groups: Iterable[int] = (), insertions: int = 0) -> None:
        self.symbols = symbols
        self._groups = list(groups)
        self._insertions = insertions
        self._done: dict[Expr, Dfa] = {}
        self.union = cache(algebra.union)
        self.concatenation = cache(algebra.concatenation)

    def of(self, expression: Expr) -> Dfa:
        if expression not in self._done:
            self._done[expression] = self._compile(expression)
        return self._done[expression]

    def _compile(self, expression: Expr) -> Dfa:
        op, operands = expression.op, expression.operands
        if op is Op.PAIRS:
            return algebra.one_of(expression.mask, self.symbols)
        if not operands:
            return algebra.any_string(0, self.symbols)
        if op is Op.STAR and operands[0].op is Op.PAIRS:
            return algebra.any_string(operands[0].mask, self.symbols)
        parts = [self.of(operand) for operand in operands]
        match op:
            case Op.SEQUENCE:
                return self.concatenation(*parts)
            case Op.UNION:
                return algebra.balanced(self.union, parts)
            case Op.INTERSECTION:
                return algebra.intersection(*parts)
            case Op.DIFFERENCE:
                return algebra.difference(*parts)
            case Op.STAR:
                return algebra.star(*parts)
            case Op.IGNORE:
                return algebra.ignoring(*parts)
            case Op.SAME_LEXICAL:
                return algebra.blurred(parts[0], self._groups, self._insertions)
        raise AssertionError(f"{op} outside a context")


class Languages(Expressions):
    """Expressions are over the pairs and the edge; places have the marker too, as the last."""

    def __init__(self, alphabet: Alphabet) -> None:
        groups = [*alphabet.by_lexical().values(), alphabet.edge]
        super().__init__(len(alphabet) + 1, groups, alphabet.with_lexical([NULL]))
        self.marker = self.symbols
        self._anything = algebra.everything(self.symbols)
        self.side = cache(self._side)
        self.environment = cache(self._environment)
        self.in_words = cache(self._in_words)
        self._place = cache(algebra.marked)
        self.everywhere = self._place(self._anything, self._anything)
        edge = algebra.one_of(alphabet.edge, self.symbols)
        inside = algebra.any_string(alphabet.all, self.symbols)
        self.inside_words = algebra.marked(
            algebra.concatenation(edge, inside), algebra.concatenation(inside, edge)
        )

    def banned(self, rule: Elementary) -> Dfa:
        """What a rule bans. Skipped pairs may stand inside an expression centre."""
        skipped = rule.environment.skipped if rule.lexical is None else 0
        return algebra.skipping(self.of(rule.banned), skipped)

    def context(self, context: Context, skipped: int) -> Dfa:
        left = self.side(context.left, is_left=True, skipped=skipped)
        return self._place(left, self.side(context.right, is_left=False, skipped=skipped))

    def _side(self, side: Expr, is_left: bool, skipped: int) -> Dfa:
        """All that may stand before a place (`is_left`) or after it."""
        if side.op is Op.ABSENT:
            return algebra.complement(self.side(side.operands[0], is_left, skipped))
        if is_left:
            strings = self.concatenation(self._anything, self.of(side))
        else:
            strings = self.concatenation(self.of(side), self._anything)
        return algebra.skipping(strings, skipped)

    def _in_words(self, places: Dfa) -> Dfa:
        """Those of the places that lie between the two edges of a word."""
        return algebra.intersection(places, self.inside_words)

    def _environment(self, environment: Environment) -> Dfa:
        places = self._any_of(environment.contexts, environment.skipped)
        if not environment.exceptions:
            return places
        return algebra.difference(places, self._any_of(environment.exceptions, environment.skipped))

    def _any_of(self, contexts: Iterable[Context], skipped: int) -> Dfa:
        """Contexts with the same right side are united before the marker is put in."""
        lefts: dict[Dfa, list[Dfa]] = {}
        for context in contexts:
            after = self.side(context.right, is_left=False, skipped=skipped)
            lefts.setdefault(after, []).append(
                self.side(context.left, is_left=True, skipped=skipped)
            )
        places = [
            self._place(algebra.balanced(self.union, befores), after)
            for after, befores in lefts.items()
        ]
        return algebra.balanced(self.union, places)
