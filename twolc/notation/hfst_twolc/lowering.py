"""Lowers the Xerox dialect, as hfst-twolc reads it, to elementary rules.

Any concrete pair anywhere in the file is feasible everywhere, so there are two passes: the
first collects the pairs, and the second builds expressions over them.
"""

import re
from collections.abc import Iterator
from typing import NamedTuple

from twolc.diagnostics import Report, Source, Span
from twolc.notation.hfst_twolc.syntax import (
    Assignment,
    assignments,
    read_sections,
    sides,
    unescaped,
)
from twolc.notation.hfst_twolc.terms import EDGE, Term, Terms
from twolc.notation.operators import Operators
from twolc.notation.trees import Node, Syntax, Token, span_of
from twolc.rules import expressions as ex
from twolc.rules.alphabet import Pair
from twolc.rules.elementary import (
    Arrow,
    Context,
    Elementary,
    Environment,
    Name,
    Rule,
    RuleSet,
    Title,
)
from twolc.rules.expressions import Expr
from twolc.transducers.symbols import NULL

_ARROWS = {
    "=>": [Arrow.RESTRICT],
    "<=": [Arrow.COERCE],
    "<=>": [Arrow.RESTRICT, Arrow.COERCE],
    "/<=": [Arrow.PROHIBIT],
}


class _Lowered(NamedTuple):
    """Anything lowered, with the diacritics that its text mentions."""

    expression: Expr
    mentions: int


def _rule_name(quoted: str) -> str:
    """Without its quotes and % signs. A no-break space is a plain one, unless it is escaped."""
    return re.sub("(?<!%)\xa0", " ", quoted[1:-1]).replace("%", "")


def lower_hfst_twolc(source: Source, pool: bool = True) -> RuleSet:
    """`pool` says whether `=>` rules will be pooled, which bears on where diacritics are seen."""
    return _Lowering(source).run(pool)


class _Lowering:
    def __init__(self, source: Source) -> None:
        self.source = source
        self.report = Report()
        self.sections = read_sections(source, self.report)
        self.terms = Terms(source, self.sections.diacritics, self.report)
        self.definitions: dict[str, _Lowered] = {}
        self.known_terms: dict[Term, _Lowered] = {}
        self.known_contexts: dict[tuple[object, ...], tuple[Context, int]] = {}
        self.variables: dict[Node, list[str]] = {}
        self.assignment: Assignment = {}
        self.mentions = 0

    def run(self, pool: bool) -> RuleSet:
        subrules = self._collect_pairs()
        self.report.raise_errors()
        self.alphabet = self.terms.close([d.children[0] for d in self.sections.definitions])
        self.operators = Operators(self.source, self.alphabet.all | self.alphabet.edge, self._term)
        for definition in self.sections.definitions:
            name, body = definition.children
            self.mentions = 0
            self.definitions[name.value] = _Lowered(self.operators.lower(body), self.mentions)
        rules, lowered = [], []
        for node, each in subrules:
            rules.append(Rule(_rule_name(node.children[0]), self._span(node)))
            for self.assignment in each:
                with self.report:
                    lowered += self._subrule(node, rules[-1])
        self.report.raise_errors()
        return RuleSet(
            self.source,
            self.alphabet,
            rules,
            self._skipping_diacritics(lowered, pool),
            self._names(),
            frozenset(self.terms.declared),
            self.terms.places,
            self.report.warnings,
            skips_late=bool(self.terms.diacritics),
        )

    def _collect_pairs(self) -> list[tuple[Node, list[Assignment]]]:
        terms, defined = self.terms, set()

        def declare(syntax: Syntax, each: list[Assignment], where: str) -> None:
            tokens = syntax.tokens() if isinstance(syntax, Node) else [syntax]
            distinct = {token.value: token for token in reversed([*tokens]) if token.type == "TERM"}
            for token in reversed(distinct.values()):
                varies = each and not each[0].keys().isdisjoint(sides(token.value))
                for assignment in each if varies else each[:1]:
                    term = Term.of(token, assignment)
                    if term.lexical not in defined and term.surface not in defined:
                        terms.declare(term, token, where)
                    elif term.colon or where == "centre":
                        message = f"a definition cannot be a centre or a side of a pair: {term}"
                        advice = "use a set, or write a centre as <[ ... ]> with a long arrow"
                        self.report.error("definition", message, self._span(token), advice)

        for token in self.sections.alphabet:
            declare(token, [{}], "alphabet")
        for statement in self.sections.sets:
            terms.define_set(statement)
        for statement in self.sections.definitions:
            declare(statement.children[1], [{}], "definition")
            defined.add(statement.children[0].value)
        subrules = []
        for rule in self.sections.rules:
            with self.report:
                each = assignments(self.source, rule, terms.members, self.report)
                _, centre, _, *rest = rule.children
                declare(centre, each, "centre" if centre.data == "pairs" else "expression")
                for part in rest:
                    if part.data != "where":
                        declare(part, each, "context")
                subrules.append((rule, each))
        return subrules

    def _subrule(self, node: Node, rule: Rule) -> list[tuple[Elementary, int]]:
        """The elementary rules for one assignment, each with the diacritics that it mentions."""
        _, centre, arrow, *_ = node.children
        self.mentions = 0
        environment = Environment(
            tuple(map(self._context, node.all("context"))),
            tuple(self._context(each) for part in node.all("exceptions") for each in part.children),
        )
        title = Title(rule.name, has_variables=bool(node.all("where")))
        arrows = _ARROWS[arrow.replace("==", "=")]
        if centre.data == "pairs":
            found = list(self._pair_rules(centre, rule, title, arrows, environment))
        else:
            strings = self.operators.lower(centre.children[0])
            rivals = ex.difference(ex.same_lexical(strings), strings)
            found = [
                Elementary(
                    rule,
                    title,
                    a,
                    strings,
                    rivals if a is Arrow.COERCE else strings,
                    environment,
                    None,
                )
                for a in arrows
            ]
        return [(elementary, self.mentions) for elementary in found]

    def _pair_rules(
        self, centre: Node, rule: Rule, title: Title, arrows: list[Arrow], environment: Environment
    ) -> Iterator[Elementary]:
        alphabet, numbers = self.alphabet, dict[int, None]()
        written = [token for token in centre.children if token.type == "TERM"]
        for index, token in enumerate(written):
            term = Term.of(token, self.assignment)
            mask = self.terms.mask(term, in_centre=True)
            self.mentions |= mask & self.alphabet.with_lexical(self.terms.diacritics)
            numbers.update(dict.fromkeys(self.terms.in_order(term, mask)))
            if not mask:
                message = f"the centre {term} matches no feasible pair, so it does nothing"
                advice = f"{self.terms.why_empty(term)} (hfst-twolc drops it without a word)"
                self.report.warn("empty-centre", message, self._span(token), advice)
            elif index and mask.bit_count() > 1:
                message = f"every pair that {term} matches is a centre"
                advice = "after the first item of a list, hfst-twolc keeps only one of them"
                self.report.warn("centre-list", message, self._span(token), advice)
        for number in numbers:
            pair = alphabet.pairs[number] if number < len(alphabet) else Pair(EDGE, NULL)
            if len(numbers) > 1 and not title.has_variables:
                title = title._replace(centre=pair)
            own = ex.pairs(1 << number)
            rivals = ex.pairs(alphabet.with_lexical([pair.lexical]) & ~own.mask)
            if pair.lexical == NULL:
                rivals = ex.optional(rivals)
            for arrow in arrows:
                banned = rivals if arrow is Arrow.COERCE else own
                yield Elementary(rule, title, arrow, own, banned, environment, pair.lexical)

    def _context(self, node: Node) -> Context:
        """A context is lowered once for each set of values of the variables in it."""
        if self.assignment and node not in self.variables:
            written = {side for token in node.tokens() for side in sides(token.value)}
            self.variables[node] = [name for name in self.assignment if name in written]
        key = (node, *(self.assignment[name] for name in self.variables.get(node, ())))
        if key not in self.known_contexts:
            outer, self.mentions = self.mentions, 0
            left, right = map(self.operators.lower, node.children)
            self.known_contexts[key] = Context(left, right, self._span(node)), self.mentions
            self.mentions = outer
        context, mentions = self.known_contexts[key]
        self.mentions |= mentions
        return context

    def _term(self, token: Syntax) -> Expr:
        assert isinstance(token, Token)
        term = Term.of(token, self.assignment)
        if term.lexical in self.definitions:
            self.terms.used.add(term.lexical)
            lowered = self.definitions[term.lexical]
        elif term.is_empty_string:
            return ex.EMPTY
        elif term in self.known_terms:
            lowered = self.known_terms[term]
        else:
            mask = self.terms.mask(term)
            lowered = _Lowered(ex.pairs(mask), self.terms.mentions(term))
            if mask:
                self.known_terms[term] = lowered
            else:
                message = f"{term} matches no feasible pair"
                self.report.error("no-pair", message, self._span(token), self.terms.why_empty(term))
        self.mentions |= lowered.mentions
        return lowered.expression

    def _skipping_diacritics(
        self, lowered: list[tuple[Elementary, int]], pool: bool
    ) -> list[Elementary]:
        """An automaton skips the diacritics that nothing in it mentions."""
        diacritics = self.alphabet.with_lexical(self.terms.diacritics)
        if not diacritics:
            return [rule for rule, _ in lowered]
        first: dict[Expr, Title] = {}
        homes = [
            first.setdefault(rule.centre, rule.title)
            if pool and rule.arrow is Arrow.RESTRICT and rule.lexical is not None
            else rule.title
            for rule, _ in lowered
        ]
        seen = dict.fromkeys(homes, 0)
        for home, (_, mentions) in zip(homes, lowered, strict=True):
            seen[home] |= mentions
        return [
            rule._replace(environment=rule.environment._replace(skipped=diacritics & ~seen[home]))
            for home, (rule, _) in zip(homes, lowered, strict=True)
        ]

    def _names(self) -> list[Name]:
        kinds = {"set": self.sections.sets, "definition": self.sections.definitions}
        return [
            Name(kind, unescaped(name.value), self._span(name), name.value in self.terms.used)
            for kind, statements in kinds.items()
            for name, _ in (statement.children for statement in statements)
        ]

    def _span(self, syntax: Syntax) -> Span:
        return span_of(self.source, syntax)
