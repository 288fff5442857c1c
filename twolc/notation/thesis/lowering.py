"""Lowers the notation of the thesis to elementary rules.

Where section 2.3 leaves a choice, this takes the readings that docs/notation.md lists.
"""

from collections.abc import Iterator
from pathlib import Path

from lark import Token

from twolc import limits
from twolc.automata.algebra import members
from twolc.diagnostics import Report, Source, error
from twolc.notation.operators import Operators
from twolc.notation.parsing import STRAY, Node, Notation, Syntax
from twolc.notation.thesis.symbols import Symbols, text_of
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

_NOTATION = Notation(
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
)
_OPENERS = {"SURFACE", "MORPHOPHONEMES", "FEATURES", "BOUNDARY", "SET", "DEFINE", "RULE"}
_ARROWS = {
    **dict.fromkeys(["=>", "⇒", "⟹"], (Arrow.RESTRICT,)),
    **dict.fromkeys(["<=", "⇐", "⟸"], (Arrow.COERCE,)),
    **dict.fromkeys(["<=>", "⇔", "⟺"], (Arrow.RESTRICT, Arrow.COERCE)),
    "/<=": (Arrow.PROHIBIT,),
}


def lower_thesis(source: Source) -> RuleSet:
    return _Lowering(source).run()


class _Lowering:
    def __init__(self, source: Source) -> None:
        self.source = source
        self.report = Report()
        self.symbols = Symbols(source, self.report)
        self.definitions: dict[str, tuple[Expr, set[str]]] = {}
        self.mentioned: set[str] = set()

    def run(self) -> RuleSet:
        source, symbols, report = self.source, self.symbols, self.report
        tokens = _NOTATION.tokens(source)
        statements = _NOTATION.statements(source, tokens, lambda t, _: t.type in _OPENERS, report)
        report.raise_errors()
        for statement in statements:
            if statement.data == "declaration":
                symbols.declare(statement)
        declared = set(symbols.places)
        named = [statement for statement in statements if statement.data in ("set", "definition")]
        for statement in named:
            with report:
                symbols.define(statement)
        variants: list[tuple[Rule, Node]] = []
        rules = []
        for node in statements:
            if node.data == "rule":
                start = symbols.span(node.children[1]).start
                rules.append(Rule(text_of(node.children[1]), source.span(start, node.end_pos)))
                with report:
                    variants += [(rules[-1], variant) for variant in symbols.variants(node)]
        for _, variant in variants:
            for centres in _centre_lists(variant):
                declared.update(self._declare_pairs(centres))
        for syntax in *symbols.definitions.values(), *(variant for _, variant in variants):
            self._declare_pairs(syntax)
        elementary = self._lower_all(variants)
        names = [
            Name(each.data, name.value, symbols.span(name), name.value in symbols.used)
            for each in named
            for name in each.children[1:2]
        ]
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
            if lexical is not None and surface is not None and (lexical or surface):
                self.symbols.places.setdefault(Pair(lexical, surface), place)
                return [Pair(lexical, surface)]
        return []

    def _lower_all(self, variants: list[tuple[Rule, Node]]) -> list[Elementary]:
        symbols = self.symbols
        sets = {**symbols.sets, "Features": tuple(symbols.features)}
        self.alphabet = Alphabet(symbols.places, symbols.kinds, sets)
        self.boundary = self.alphabet.with_lexical(symbols.boundaries)
        self.boundary &= self.alphabet.with_surface([NULL])
        self.operators = Operators(self.source, self._with_edge(self.alphabet.all), self._term)
        for name in self._in_order_of_use():
            self.mentioned = set()
            self.definitions[name] = ex.EMPTY, self.mentioned
            with self.report:
                body = self.operators.lower(symbols.definitions[name])
                self.definitions[name] = body, self.mentioned
        elementary: list[Elementary] = []
        for rule, variant in variants:
            with self.report:
                elementary += self._rule(rule, variant)
        self.report.raise_errors()
        return elementary

    def _in_order_of_use(self) -> list[str]:
        """The definitions, each after those that it uses."""
        definitions = self.symbols.definitions
        uses = {
            name: [t.value for t in Node("uses", [body]).tokens() if self._is_definition(t)]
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
            return list(networkx.topological_sort(graph))[::-1]
        cycle = [edge[0] for edge in networkx.find_cycle(graph)]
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
            if (arrows := context.children[2:3]) and (
                context in excepted or _ARROWS[arrows[0]] != (Arrow.RESTRICT,)
            ):
                message = "only => can follow a context, and nothing can follow an exception"
                raise error("syntax", message, self.symbols.span(arrows[0]))
        for centres in _centre_lists(node):
            self.mentioned.update(self.symbols.named(centres))
        environment = Environment(tuple(contexts.values()), exceptions, self._skipped(node))
        for centre in node.children[2].children:
            for arrow in _ARROWS[node.children[3]]:
                yield from self._elementary(rule, centre, arrow, environment)
        for syntax, lowered in contexts.items():
            for centre in (each for centres in syntax.all("centres") for each in centres.children):
                own = environment._replace(contexts=(lowered,))
                yield from self._elementary(rule, centre, Arrow.COERCE, own)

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
        for lexical in self.symbols.of(_sides(centre)[0]):
            choices = alphabet.with_lexical([lexical])
            own = ex.pairs(mask & choices)
            if choices and (
                lexical != NULL or own.mask or self.symbols.single(_sides(centre)[0]) == NULL
            ):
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
        filled = [Context(*sides, span) for e in beside for sides in ((e, ex.EMPTY), (ex.EMPTY, e))]
        return environment._replace(exceptions=(*environment.exceptions, *filled))

    def _context(self, node: Node) -> Context:
        left, right = map(self._side, node.children[:2])
        return Context(left, right, self.symbols.span(node))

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
            expression, mentioned = self.definitions[syntax.value]
            self.mentioned |= mentioned
            if expression.depth >= limits.NESTING:
                raise limits.too_deep(self.symbols.span(syntax))
            return expression
        if isinstance(syntax, Node) and syntax.data == "negation":
            operand = self.operators.lower(syntax.children[0])
            anything = self.operators.anything
            return ex.difference(
                anything.operands[0] if operand.op is Op.PAIRS else anything, operand
            )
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
        from_angle = any(t.type == "MEMBER" for t in Node("term", [syntax]).tokens())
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


def _sides(term: Syntax) -> list[Syntax]:
    return term.children if isinstance(term, Node) and term.data == "pair" else [term, term]


def _centre_lists(rule: Node) -> list[Node]:
    """The centres before the arrow, and those after any double arrow."""
    return [each for node in (rule, *rule.all("context")) for each in node.all("centres")]
