"""A second, textbook compilation with pyformlang, which shares no code with the kernel.

It reads the same elementary rules, builds Thompson automata, and leaves determinisation,
complement, intersection and the comparison to the library. It is slow, so it runs over one
pair from each class that the rule's own expressions tell apart.
"""

from collections.abc import Callable, Iterable
from itertools import count
from typing import Any

from pyformlang.finite_automaton import DeterministicFiniteAutomaton, Epsilon, EpsilonNFA, Symbol

from twolc import limits
from twolc.automata.algebra import members
from twolc.automata.dfa import DEAD, START, Dfa
from twolc.diagnostics import Report
from twolc.rules.alphabet import Alphabet
from twolc.rules.elementary import Arrow, Context, Environment
from twolc.rules.expressions import Expr, Op
from twolc.rules.grammar import Automaton, Constraint, Grammar
from twolc.transducers.symbols import NULL

Machine = Any
_MARKER = "marker"


def verify(grammar: Grammar) -> int:
    """How many automata were compared. Each that differs is an error."""
    report = Report()
    for automaton in grammar.automata:
        with limits.working_on(f'verifying "{automaton.title}"', automaton.span):
            if automaton.constraints and not _agrees(automaton, grammar):
                message = f'pyformlang compiles "{automaton.title}" to another language'
                report.error("verify", message, automaton.span, "this is a fault in twolc")
    report.raise_errors()
    return len([automaton for automaton in grammar.automata if automaton.constraints])


def to_pyformlang(dfa: Dfa, names: dict[int, Any]) -> Machine:
    """The automaton over the symbols that have a name."""
    machine = DeterministicFiniteAutomaton()
    machine.add_start_state(START)
    for state in dfa.states:
        if dfa.finals[state]:
            machine.add_final_state(state)
        for symbol, name in names.items():
            if (target := dfa.step(state, symbol)) != DEAD:
                machine.add_transition(state, Symbol(name), target)
    return machine


def _agrees(automaton: Automaton, grammar: Grammar) -> bool:
    alphabet = grammar.alphabet
    classes = [alphabet.all]
    for mask in {m for each in automaton.constraints for m in _masks(each, alphabet)}:
        classes = [part for each in classes for part in (each & mask, each & ~mask) if part]
    # The kernel's own classes are added, so a distinction that only it makes is seen too.
    classes = [a & b for a in classes for b in automaton.dfa.classes() if a & b]
    book = _Textbook([next(members(mask)) for mask in classes], grammar)
    theirs = book.all_of(book.pairs)
    for constraint in automaton.constraints:
        theirs = book.minus(theirs, book.breaking(constraint))
    ours = to_pyformlang(automaton.dfa, {pair: pair for pair in book.pairs})
    return bool(book.minus(ours, theirs).is_empty() and book.minus(theirs, ours).is_empty())


def _masks(constraint: Constraint, alphabet: Alphabet) -> Iterable[int]:
    for part in constraint.parts:
        environment = part.environment
        yield environment.skipped
        expressions = [part.banned]
        for context in environment.contexts + environment.exceptions:
            expressions += [context.left, context.right]
        for expression in expressions:
            for subexpression in expression.walk():
                yield subexpression.mask
                if subexpression.op is Op.SAME_LEXICAL:
                    yield from alphabet.by_lexical().values()
    for other in constraint.overridden:
        yield from _masks(other, alphabet)


class _Textbook:
    def __init__(self, pairs: list[int], grammar: Grammar) -> None:
        self.pairs = pairs
        self.alphabet = grammar.alphabet
        self.skips_late = grammar.rules is not None and grammar.rules.skips_late
        self.edge = len(self.alphabet)
        self.symbols = [*pairs, self.edge]
        self.fresh = count()
        self.done: dict[object, Machine] = {}

    def breaking(self, constraint: Constraint) -> Machine:
        """The words that break a constraint."""
        first = constraint.parts[0]
        filler = self.expression(first.banned)
        if first.lexical is None:
            filler = self.skipping(filler, first.environment.skipped)
        edge = self.one_of([self.edge])
        framed = self.both(
            self.substituted(self.places(constraint), lambda s: filler if s == _MARKER else None),
            self.sequence([edge, self.all_of(self.pairs), edge]),
        )
        return self.substituted(framed, lambda s: self.sequence([]) if s == self.edge else None)

    def places(self, constraint: Constraint) -> Machine:
        places = self.either([self.environment(part.environment) for part in constraint.parts])
        if constraint.parts[0].arrow is Arrow.RESTRICT:
            anything = self.all_of(self.symbols)
            places = self.minus(self.sequence([anything, self.one_of([_MARKER]), anything]), places)
        skipped = constraint.parts[0].environment.skipped if self.skips_late else 0
        for other in constraint.overridden:
            places = self.minus(places, self.skipping(self.places(other), skipped))
        return places

    def environment(self, environment: Environment) -> Machine:
        if environment not in self.done:
            inside = self.any_of(environment.contexts, environment.skipped)
            outside = self.any_of(environment.exceptions, environment.skipped)
            self.done[environment] = self.minus(inside, outside)
        return self.done[environment]

    def any_of(self, contexts: Iterable[Context], skipped: int) -> Machine:
        return self.either([self.context(context, skipped) for context in contexts])

    def context(self, context: Context, skipped: int) -> Machine:
        left = self.side(context.left, skipped, is_left=True)
        right = self.side(context.right, skipped, is_left=False)
        return self.sequence([left, self.one_of([_MARKER]), right])

    def side(self, side: Expr, skipped: int, is_left: bool) -> Machine:
        anything = self.all_of(self.symbols)
        if side.op is Op.ABSENT:
            return self.minus(anything, self.side(side.operands[0], skipped, is_left))
        own = self.expression(side)
        parts = [anything, own] if is_left else [own, anything]
        return self.skipping(self.sequence(parts), skipped)

    def skipping(self, machine: Machine, skipped: int) -> Machine:
        without = self.both(machine, self.all_of([*self.within(~skipped), _MARKER]))
        return self.ignoring(without, self.one_of(self.within(skipped)))

    def expression(self, expression: Expr) -> Machine:
        if expression not in self.done:
            self.done[expression] = self._expression(expression)
        return self.done[expression]

    def _expression(self, expression: Expr) -> Machine:
        parts = [self.expression(operand) for operand in expression.operands]
        match expression.op:
            case Op.PAIRS:
                return self.one_of(self.within(expression.mask))
            case Op.SEQUENCE:
                return self.sequence(parts)
            case Op.UNION:
                return self.either(parts)
            case Op.INTERSECTION:
                return self.both(*parts)
            case Op.DIFFERENCE:
                return self.minus(*parts)
            case Op.STAR:
                return self.ignoring(self.sequence([]), parts[0])
            case Op.IGNORE:
                return self.ignoring(*parts)
            case Op.SAME_LEXICAL:
                return self.same_lexical(*parts)
        raise AssertionError(f"{expression.op} outside a context")

    def same_lexical(self, machine: Machine) -> Machine:
        alike = {}
        for group in self.alphabet.by_lexical().values():
            for pair in self.within(group):
                alike[pair] = self.one_of(self.within(group))
        for insertion in self.within(self.alphabet.with_lexical([NULL])):
            alike[insertion] = self.either([alike[insertion], self.sequence([])])
        return self.substituted(machine, alike.get)

    def within(self, mask: int) -> list[int]:
        return [symbol for symbol in self.symbols if mask & (1 << symbol)]

    def one_of(self, symbols: Iterable[Any]) -> Machine:
        machine = _machine(0, 1)
        machine.add_transitions([(0, symbol, 1) for symbol in symbols])
        return machine

    def all_of(self, symbols: Iterable[Any]) -> Machine:
        machine = _machine(0, 0)
        machine.add_transitions([(0, symbol, 0) for symbol in symbols])
        return machine

    def sequence(self, parts: list[Machine]) -> Machine:
        machine = _machine(("joint", 0), ("joint", len(parts)))
        for index, part in enumerate(parts):
            self.insert(machine, part, ("joint", index), ("joint", index + 1))
        return _minimal(machine)

    def either(self, parts: list[Machine]) -> Machine:
        machine = _machine("start", "end")
        for part in parts:
            self.insert(machine, part, "start", "end")
        return _minimal(machine)

    def both(self, a: Machine, b: Machine) -> Machine:
        return _minimal(a.get_intersection(b))

    def minus(self, a: Machine, b: Machine) -> Machine:
        # The library complements over a machine's own symbols, so give it all of them.
        b = _minimal(b)
        for symbol in *self.symbols, _MARKER:
            b.add_symbol(Symbol(symbol))
        return self.both(a, b.get_complement())

    def ignoring(self, a: Machine, noise: Machine) -> Machine:
        machine = _minimal(a)
        for state in list(machine.states):
            self.insert(machine, noise, state, state)
        return _minimal(machine)

    def substituted(self, a: Machine, meaning: Callable[[Any], Machine | None]) -> Machine:
        machine = EpsilonNFA(start_state=set(a.start_states), final_states=set(a.final_states))
        for source, symbol, target in a:
            if (part := meaning(symbol.value)) is None:
                machine.add_transition(source, symbol, target)
            else:
                self.insert(machine, part, source, target)
        return _minimal(machine)

    def insert(self, machine: Machine, part: Machine, source: Any, target: Any) -> None:
        """Put a copy of `part` between two states."""
        copy = next(self.fresh)
        for before, symbol, after in part:
            machine.add_transition((copy, before.value), symbol, (copy, after.value))
        for state in part.start_states:
            machine.add_transition(source, Epsilon(), (copy, state.value))
        for state in part.final_states:
            machine.add_transition((copy, state.value), Epsilon(), target)


def _machine(start: Any, final: Any) -> Machine:
    machine = EpsilonNFA()
    machine.add_start_state(start)
    machine.add_final_state(final)
    return machine


def _minimal(machine: Machine) -> Machine:
    """Minimal, and with short state names: the library's grow at every step."""
    minimal = machine.to_deterministic().minimize()
    numbers = {state: number for number, state in enumerate(minimal.states)}
    result = EpsilonNFA()
    result.add_start_state(next((numbers[state] for state in minimal.start_states), 0))
    for state in minimal.final_states:
        result.add_final_state(numbers[state])
    result.add_transitions([(numbers[a], symbol, numbers[b]) for a, symbol, b in minimal])
    return result
