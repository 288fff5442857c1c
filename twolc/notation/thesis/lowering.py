"""Lowers the notation of the thesis to elementary rules.

Where section 2.3 leaves a choice, this takes the readings that docs/notation.md lists.
"""

from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from twolc import limits
from twolc.automata.algebra import members
from twolc.diagnostics import Report, Source, error
from twolc.notation.operators import Operators
from twolc.notation.parsing import STRAY, Notation
from twolc.notation.thesis.advice import advise
from twolc.notation.thesis.symbols import MEMBER, Symbols, text_of, tokens_of
from twolc.notation.trees import Node, Syntax, Token
from twolc.rules import expressions as ex
from twolc.rules.alphabet import Alphabet, Pair, shown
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
from twolc.rules.expressions import Expr, Op
from twolc.transducers.symbols import NULL

NOTATION = Notation(
    Path(__file__).with_name("thesis.lark"),
    {
        "NAME": "a name",
        "QUOTED": "text in quotes",
        "ARROW": "an arrow (<=>, =>, <= or /<=)",
        "MINUS": "-",
        "_NOT": "-",
        "_DOTS": "..",
        "_NEVER": "Rule",
        STRAY: "a symbol that is not letters or digits goes in double quotes",
    },
    advise,
)
OPENERS = {"SURFACE", "MORPHOPHONEMES", "FEATURES", "BOUNDARY", "SET", "DEFINE", "RULE"}
_ARROWS = {
    **dict.fromkeys(["=>", "⇒", "⟹"], (Arrow.RESTRICT,)),
    **dict.fromkeys(["<=", "⇐", "⟸"], (Arrow.COERCE,)),
    **dict.fromkeys(["<=>", "⇔", "⟺"], (Arrow.RESTRICT, Arrow.COERCE)),
    "/<=": (Arrow.PROHIBIT,),
}


class _Definition(NamedTuple):
    expression: Expr
    mentioned: set[str]
    """The symbols that it names. A rule does not skip the features that it mentions."""


class _Variant(NamedTuple):
    """A rule, with one choice made in all its angle brackets."""

    rule: Rule
    node: Node


def lower_thesis(source: Source) -> RuleSet:
    return _Lowering(source).run()


class _Lowering:
    def __init__(self, source: Source) -> None:
        self.source = source
        self.report = Report()
        self.symbols = Symbols(source, self.report)
        self.definitions: dict[str, _Definition] = {}
        self.mentioned: set[str] = set()

    def run(self) -> RuleSet:
        source, symbols, report = self.source, self.symbols, self.report
        statements = NOTATION.statements(source, NOTATION.tokens(source), _opens, report)
        report.raise_errors()
        for statement in statements:
            if statement.data == "declaration":
                symbols.declare(statement)
        declared = set(symbols.places)
        named = [statement for statement in statements if statement.data in ("set", "definition")]
        for statement in named:
            with report:
                symbols.define(statement)

        rules: list[Rule] = []
        variants: list[_Variant] = []
        for node in statements:
            if node.data == "rule":
                _keyword, name, *_ = node.children
                rule = Rule(text_of(name), source.span(symbols.span(name).start, node.end_pos))
                rules.append(rule)
                with report:
                    variants += [_Variant(rule, each) for each in symbols.variants(node)]

        for variant in variants:
            for centres in _centre_lists(variant.node):
                declared.update(self._declare_pairs(centres))
        for body in symbols.definitions.values():
            self._declare_pairs(body)
        for variant in variants:
            self._declare_pairs(variant.node)
        elementary = self._lower_all(variants)
        names = [self._name(statement) for statement in named]
        return RuleSet(
            source,
            self.alphabet,
            rules,
            elementary,
            names,
            frozenset(declared),
            symbols.places,
            report.warnings,
        )

    def _name(self, statement: Node) -> Name:
        _keyword, name, _body = statement.children
        is_used = name.value in self.symbols.used
        return Name(statement.data, name.value, self.symbols.span(name), is_used)

    def _declare_pairs(self, syntax: Syntax) -> list[Pair]:
        """Make feasible every concrete pair in a tree."""
        if not isinstance(syntax, Node):
            return []
        if syntax.data != "pair":
            return [pair for child in syntax.children for pair in self._declare_pairs(child)]
        with self.report:
            lexical, surface = map(self.symbols.single, syntax.children)
            place = self.symbols.span(syntax)
            if surface and self.symbols.kinds[surface] != "Surface":
                raise error("pair", f"{shown(surface)} is not a Surface symbol", place)
            is_empty_string = lexical == NULL and surface == NULL
            if lexical is not None and surface is not None and not is_empty_string:
                self.symbols.places.setdefault(Pair(lexical, surface), place)
                return [Pair(lexical, surface)]
        return []

    def _lower_all(self, variants: list[_Variant]) -> list[Elementary]:
        symbols = self.symbols
        sets = {**symbols.sets, "Features": tuple(symbols.features)}
        self.alphabet = Alphabet(symbols.places, symbols.kinds, sets)
        self.boundary = self.alphabet.with_lexical(symbols.boundaries)
        self.boundary &= self.alphabet.with_surface([NULL])
        self.operators = Operators(self.source, self._with_edge(self.alphabet.all), self._term)
        for name in self._in_order_of_use():
            self.mentioned = set()
            # If its body is faulty, its uses raise no errors of their own.
            self.definitions[name] = _Definition(ex.EMPTY, self.mentioned)
            with self.report:
                body = self.operators.lower(symbols.definitions[name])
                self.definitions[name] = _Definition(body, self.mentioned)
        elementary: list[Elementary] = []
        for variant in variants:
            with self.report:
                elementary += self._rule(variant.rule, variant.node)
        self.report.raise_errors()
        return elementary

    def _in_order_of_use(self) -> list[str]:
        """The definitions, each after those that it uses."""
        definitions = self.symbols.definitions
        uses = {
            name: [token.value for token in tokens_of(body) if self._is_definition(token)]
            for name, body in definitions.items()
        }
        position = {name: index for index, name in enumerate(definitions)}
        if all(position[used] < position[name] for name in uses for used in uses[name]):
            return list(definitions)
        import networkx

        graph: networkx.DiGraph[str] = networkx.DiGraph()
        graph.add_nodes_from(uses)
        graph.add_edges_from((name, used) for name in uses for used in uses[name])
        if networkx.is_directed_acyclic_graph(graph):
            users_first = list(networkx.topological_sort(graph))
            return list(reversed(users_first))
        cycle = [user for user, *_ in networkx.find_cycle(graph)]
        message = f"{cycle[0]} is defined by itself: {' uses '.join([*cycle, cycle[0]])}"
        self.report.error("circular", message, self.symbols.span(definitions[cycle[0]]))
        self.report.raise_errors()
        return []

    def _rule(self, rule: Rule, node: Node) -> Iterator[Elementary]:
        self.mentioned = set()
        contexts = {each: self._context(each) for each in node.all("context")}
        excepted = [each for part in node.all("exceptions") for each in part.children]
        exceptions = tuple(map(self._context, excepted))
        for context in *contexts, *excepted:
            _left, _right, *tail = context.children
            if tail:
                self._check_second_arrow(tail[0], is_exception=context in excepted)
        for centres in _centre_lists(node):
            self.mentioned.update(self.symbols.named(centres))
        environment = Environment(tuple(contexts.values()), exceptions, self._skipped(node))

        _keyword, _name, centres, written_arrow, *_ = node.children
        for centre in centres.children:
            for arrow in _ARROWS[written_arrow]:
                yield from self._elementary(rule, centre, arrow, environment)
        # In `LC _ RC => centres`, that one context requires the centres.
        for syntax, lowered in contexts.items():
            own = environment._replace(contexts=(lowered,))
            for required in syntax.all("centres"):
                for centre in required.children:
                    yield from self._elementary(rule, centre, Arrow.COERCE, own)

    def _check_second_arrow(self, arrow: Token, is_exception: bool) -> None:
        if is_exception or _ARROWS[arrow] != (Arrow.RESTRICT,):
            message = "only => can follow a context, and nothing can follow an exception"
            raise error("syntax", message, self.symbols.span(arrow))

    def _skipped(self, rule: Node) -> int:
        """The rule's own `skip` set, or else the features that it does not mention."""
        alphabet = self.alphabet
        mask = alphabet.with_lexical(set(self.symbols.features) - self.mentioned)
        mask &= alphabet.with_surface([NULL])
        for clause in rule.all("skip"):
            skipped = self.operators.lower(clause.children[0])
            if skipped.op is not Op.PAIRS:
                advice = "write skip {} ; to skip nothing"
                raise error("skip", "skip takes a set of pairs", self.symbols.span(clause), advice)
            mask = skipped.mask
        return self._with_edge(mask) if self.boundary else mask | alphabet.edge

    def _elementary(
        self, rule: Rule, centre: Syntax, arrow: Arrow, environment: Environment
    ) -> Iterator[Elementary]:
        alphabet, title = self.alphabet, Title(rule.name)
        mask = self._pairs(centre, may_be_empty=arrow is Arrow.COERCE) & alphabet.all
        if arrow is not Arrow.COERCE:
            for number in members(mask):
                pair, lexical = ex.pairs(1 << number), alphabet.pairs[number].lexical
                yield Elementary(rule, title, arrow, pair, pair, environment, lexical)
            return
        lexical_side, _ = _sides(centre)
        for lexical in self.symbols.of(lexical_side):
            choices = alphabet.with_lexical([lexical])
            own = ex.pairs(mask & choices)
            # A set that merely holds the null, as = does, bans no insertions.
            is_incidental = (
                lexical == NULL and not own.mask and self.symbols.single(lexical_side) != NULL
            )
            if choices and not is_incidental:
                rivals = ex.pairs(choices & ~mask)
                yield Elementary(rule, title, arrow, own, rivals, environment, lexical)
            if lexical == NULL and own.mask:
                gaps = self._unfilled(environment, own)
                yield Elementary(rule, title, arrow, own, ex.EMPTY, gaps, lexical)

    def _unfilled(self, environment: Environment, insertion: Expr) -> Environment:
        """The gaps inside the word that are in the environment and have no `insertion` at hand."""
        beside = [insertion]
        if not environment.skipped & self.alphabet.edge:
            beside.append(ex.absent(ex.pairs(self.alphabet.all | self.alphabet.edge)))
        span = environment.contexts[0].span
        filled = []
        for neighbour in beside:
            filled += [Context(neighbour, ex.EMPTY, span), Context(ex.EMPTY, neighbour, span)]
        return environment._replace(exceptions=(*environment.exceptions, *filled))

    def _context(self, node: Node) -> Context:
        left, right, *_ = node.children
        return Context(self._side(left), self._side(right), self.symbols.span(node))

    def _side(self, syntax: Syntax) -> Expr:
        """The complement of a longer expression, as a whole side, says that it does not match."""
        inner = syntax
        while isinstance(inner, Node) and inner.data == "group":
            inner = inner.children[0]
        if isinstance(inner, Node) and inner.data == "negation":
            operand = self.operators.lower(inner.children[0])
            if operand.op is not Op.PAIRS:
                return ex.absent(operand)
        return self.operators.lower(syntax)

    def _term(self, syntax: Syntax) -> Expr:
        if isinstance(syntax, Token) and self._is_definition(syntax):
            self.symbols.used.add(syntax.value)
            definition = self.definitions[syntax.value]
            self.mentioned |= definition.mentioned
            if definition.expression.depth >= limits.NESTING:
                raise limits.too_deep(self.symbols.span(syntax))
            return definition.expression
        if isinstance(syntax, Node) and syntax.data == "negation":
            operand = self.operators.lower(syntax.children[0])
            whole = self.operators.any_pair if operand.op is Op.PAIRS else self.operators.anything
            return ex.difference(whole, operand)
        if all(self.symbols.single(side) == NULL for side in _sides(syntax)):
            return ex.EMPTY
        self.mentioned.update(self.symbols.named(syntax))
        return ex.pairs(self._with_edge(self._pairs(syntax)))

    def _pairs(self, syntax: Syntax, may_be_empty: bool = False) -> int:
        alphabet = self.alphabet
        lexical, surface = map(self.symbols.of, _sides(syntax))
        mask = alphabet.with_lexical(lexical) & alphabet.with_surface(surface)
        if not (isinstance(syntax, Node) and syntax.data == "pair"):
            features = alphabet.with_lexical(set(lexical) & set(self.symbols.features))
            mask |= features & alphabet.with_surface([NULL])
        from_angle = any(token.type == MEMBER for token in tokens_of(syntax))
        if not mask and surface and not (may_be_empty or from_angle):
            place = self.symbols.span(syntax)
            advice = "a pair is feasible only if some rule has it with two concrete sides"
            if isinstance(syntax, Token):
                advice = f"write {place.text}:= for any realisation"
            raise error("no-pair", f"{place.text} matches no feasible pair", place, advice)
        return mask

    def _with_edge(self, mask: int) -> int:
        """An edge of the word counts as the boundary feature."""
        return mask | self.alphabet.edge if mask & self.boundary else mask

    def _is_definition(self, token: Token) -> bool:
        return token.type == "NAME" and token.value in self.symbols.definitions


def _opens(token: Token, _next: Token) -> bool:
    return token.type in OPENERS


def _sides(term: Syntax) -> list[Syntax]:
    """The lexical and the surface side. A bare symbol or set is both."""
    return term.children if isinstance(term, Node) and term.data == "pair" else [term, term]


def _centre_lists(rule: Node) -> list[Node]:
    """The centres before the arrow, and those after any double arrow."""
    return [each for node in (rule, *rule.all("context")) for each in node.all("centres")]
