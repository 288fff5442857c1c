"""Look-up as section 4.4 of the thesis gives it: a queue of tasks, worked breadth first.

It is slow and plain, and keeps every task. That makes it a trace for people to read, and a twin
for the tests to hold `lookup.py` against.
"""

from functools import cache, partial
from typing import NamedTuple

from twolc import limits
from twolc.automata.dfa import DEAD, START
from twolc.rules.grammar import Grammar
from twolc.runtime import view as views
from twolc.runtime.building import driver
from twolc.runtime.direction import Direction
from twolc.runtime.flag_operations import UNSET
from twolc.transducers.flags import FLAG
from twolc.transducers.symbols import NULL, OTHER
from twolc.transducers.transducer import Label, Transducer


class Task(NamedTuple):
    """Where a step has come to. `position` counts the input symbols that have been read."""

    states: tuple[int, ...]
    position: int = 0
    result: str = ""
    node: int = 0
    flags: tuple[int, ...] = ()


class Step(NamedTuple):
    """Steps are numbered from 1, and the first has parent 0."""

    number: int
    parent: int
    task: Task
    complete: bool


class Trace(NamedTuple):
    """`cut` says that the limit on steps left tasks undone."""

    steps: list[Step]
    cut: bool

    @property
    def results(self) -> list[str]:
        return list(dict.fromkeys(step.task.result for step in self.steps if step.complete))


class _Move(NamedTuple):
    """A pair, or None where the rules see nothing, and the move's upper and surface side."""

    pair: int | None
    label: Label


class Tracer:
    """`source` is a lexicon, or any string at all."""

    def __init__(self, source: Transducer, grammar: Grammar) -> None:
        self.source = source
        self.alphabet = grammar.alphabet
        self.automata = [automaton.dfa for automaton in grammar.automata]
        self.moves: list[_Move] = []
        self.choices = [self._choices(label) for label in source.labels]
        self.insertions = self._realisations(Label(NULL, NULL))
        self._direction = cache(partial(Direction, driver(source, [grammar])))

    def analyze(self, word: str) -> Trace:
        trace = self._run(views.surface_to_upper, word)
        if not self.source.has_notes:
            return trace
        tasks = (s.task._replace(result=views.sort_out_notes(s.task.result)) for s in trace.steps)
        steps = [step._replace(task=task) for step, task in zip(trace.steps, tasks, strict=True)]
        return trace._replace(steps=steps)

    def generate(self, analysis: str) -> Trace:
        """A 1983 analysis is followed by its lexical string, unless it is information alone."""
        if not self.source.has_notes:
            return self._run(views.upper_to_surface, analysis)
        by_string = self._run(views.string_to_surface, analysis.partition("\t")[0])
        by_notes = self._run(views.notes_to_surface, views.spell_notes(analysis))
        return by_notes if by_notes.results and not by_string.results else by_string

    def _choices(self, label: Label) -> list[int]:
        """The moves along a branch of the lexicon."""
        known = self.alphabet.symbols
        if label.lower == OTHER:
            symbols = [OTHER, *(each for each in known if each not in self.source.symbols)]
            return [move for each in symbols for move in self._realisations(Label(each, each))]
        if label.lower == NULL or (FLAG.fullmatch(label.lower) and label.lower not in known):
            self.moves.append(_Move(None, label))
            return [len(self.moves) - 1]
        return self._realisations(label)

    def _realisations(self, label: Label) -> list[int]:
        """In the order of Appendix C: a deletion first, and then by the surface symbol."""
        is_known = label.lower == NULL or label.lower in self.alphabet.symbols
        found = sorted(
            (surface if is_known else label.lower, number)
            for number, (lexical, surface) in enumerate(self.alphabet.pairs)
            if lexical == (label.lower if is_known else OTHER)
        )
        self.moves += [_Move(number, Label(label.upper, surface)) for surface, number in found]
        return list(range(len(self.moves) - len(found), len(self.moves)))

    def _run(self, sides: views.Sides, text: str) -> Trace:
        labels = [move.label for move in self.moves]
        symbols = self.source.symbols | set(self.alphabet.symbols)
        view = views.View(Transducer(self.source.graph, labels, symbols), sides)
        word = self._direction(sides).symbols(text)  # cut as look-up cuts it
        first = Task((START,) * len(self.automata), flags=(UNSET,) * view.features)
        # An item of the queue is the number of its parent step, a task, and whether that is a step.
        # A task that is already in the queue is not put there again, which ends an idle cycle.
        queue, queued = [(0, first, True)], {first}
        steps: list[Step] = []
        for parent, task, is_step in queue:
            may_end, branches = self.source.graph.arcs_of(task.node)
            if is_step:
                if len(steps) == limits.current().trace_steps:
                    return Trace(steps, cut=True)
                complete = may_end and task.position == len(word) and self._accepts(task.states)
                steps.append(Step(len(steps) + 1, parent, task, complete))
                parent = len(steps)
            moves = [(move, node) for label, node in branches for move in self.choices[label]]
            moves += [(move, task.node) for move in self.insertions if is_step]
            for move, node in moves:
                following = self._after(task, move, node, view, word)
                if following and following not in queued:
                    queued.add(following)
                    # The words of a 1983 entry's information are no steps of their own.
                    queue.append((parent, following, not views.is_note(labels[move].upper)))
        return Trace(steps, cut=False)

    def _accepts(self, states: tuple[int, ...]) -> bool:
        return all(dfa.finals[state] for dfa, state in zip(self.automata, states, strict=True))

    def _after(
        self, task: Task, move: int, node: int, view: views.View, word: list[str]
    ) -> Task | None:
        """The task after a move to `node`, if it fits the input, the flags and every automaton."""
        states, position, flags = task.states, task.position, task.flags
        read, written = view.reads[move], view.writes[move]
        if flag := view.flag_of(move):
            if (obeyed := flag.obeyed(flags)) is None:
                return None
            flags = obeyed
        elif read != views.READS_NOTHING:
            if position == len(word):
                return None
            if read != view.spellings.get(word[position], views.READS_UNKNOWN):
                return None
            written = word[position] if written == OTHER else written
            position += 1
        if (pair := self.moves[move].pair) is not None:
            states = tuple(dfa.step(s, pair) for dfa, s in zip(self.automata, states, strict=True))
        if DEAD in states:
            return None
        return Task(states, position, task.result + written, node, flags)
