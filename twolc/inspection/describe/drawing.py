"""Draws automata and the continuations of a lexicon as DOT, and has Graphviz render that."""

import shutil
import subprocess
from collections.abc import Iterable, Iterator, Sequence
from functools import reduce
from operator import or_
from textwrap import wrap

from twolc.automata.dfa import DEAD, START
from twolc.diagnostics import did_you_mean, display_width, error, listed, printable
from twolc.inspection.describe.totals import written
from twolc.lexicon.model import END, Lexicon
from twolc.rules.alphabet import shown
from twolc.rules.grammar import Automaton, Grammar
from twolc.tables.choosing import Labeller
from twolc.tables.labels import Matcher
from twolc.tables.writing import Table, lay_out
from twolc.transducers.cascade import Cascade
from twolc.transducers.transducer import Transducer

FORMATS = ("dot", "svg", "png")

_STYLE = """\
  rankdir=LR; nodesep=0.2; ranksep=0.3; fontname="sans-serif";
  node [fontname="sans-serif", fontsize=12];
  edge [fontname="sans-serif", fontsize=11, arrowsize=0.7];
"""
_RED = "firebrick"
_LINE, _LOOP_LINE = 24, 14
"""Characters in a line of an arc's label, and of a loop's."""

_CHARACTER = 0.09
"""Its width in inches. Graphviz keeps no room to the sides for the label of a loop, so the state
is given a margin as wide as that label."""

_LEAST_STATE = 0.35
"""The diameter of a state, in inches."""

_MOST_ARCS, _PATIENCE = 2_000, 120
"""What Graphviz is given at most: arcs in one drawing, and seconds."""


def rules_dot(grammar: Grammar, name: str | None = None) -> str:
    """The automata of a rule, or of all, above a key to the sets that were made up for them."""
    labeller = Labeller(grammar.alphabet)
    tables = [lay_out(str(each.title), each.dfa, labeller) for each in _named(grammar, name)]
    matcher, lines = Matcher(grammar.alphabet, labeller.sets), []
    for number, table in enumerate(tables):
        body = [f"label={_quoted(table.title)}; labelloc=t; color=gray;"]
        body += _states(table, matcher, f"a{number}")
        lines += [f"subgraph cluster{number} {{", *(f"  {line}" for line in body), "}"]
    key = [
        line
        for made_up, symbols in labeller.sets.items()
        if made_up not in grammar.alphabet.sets
        for line in _wrapped([made_up, "=", *map(shown, symbols)], 4 * _LINE)
    ]
    return _digraph([*lines, f"label={_quoted(*key)};"] if key else lines)


def table_dot(table: Table, matcher: Matcher) -> str:
    return _digraph(_states(table, matcher, "a"))


def lexicon_dot(lexicon: Lexicon, start: str | None = None) -> str:
    """The sublexicons, or those that `start` leads to. An arc counts its entries, if several."""
    import networkx

    graph = lexicon.to_networkx()
    if start is not None and start not in lexicon.sublexicons:
        advice = did_you_mean(start, lexicon.sublexicons)
        raise error("name", f"there is no LEXICON {start}", None, advice)
    kept = set(graph) if start is None else {start, *networkx.descendants(graph, start)}
    numbers = {name: number for number, name in enumerate(graph) if name in kept}
    lines = []
    for name, number in numbers.items():
        shape = "doublecircle" if name == END else "box"
        bold = ", style=bold" if name == lexicon.root else ""
        lines.append(f"n{number} [label={_quoted(name)}, shape={shape}{bold}];")
    for source, target in graph.edges(numbers):
        entries = graph.edges[source, target]["entries"]
        label = f' [label="{entries:,}"]' if entries != 1 else ""
        lines.append(f"n{numbers[source]} -> n{numbers[target]}{label};")
    return _digraph(lines)


def cascade_dot(cascade: Cascade, name: str | None = None) -> str:
    """The transducer of an expression or a script, or the steps of it that have this name."""
    if name is None:
        return _digraph(_transducer_states(cascade.transducer, "t"))
    steps = [step for step in cascade.steps if step.name == name]
    if not steps:
        names = list(dict.fromkeys(step.name for step in cascade.steps if step.name))
        advice = did_you_mean(name, names) or f"the named steps are: {listed(names) or 'none'}"
        raise error("name", f"no step of the composition is called {name}", None, advice)
    lines = []
    for number, step in enumerate(steps):
        body = [f"label={_quoted(f'{name}, line {step.span.line}')}; labelloc=t; color=gray;"]
        body += _transducer_states(step.transducer, f"t{number}")
        lines += [f"subgraph cluster{number} {{", *(f"  {line}" for line in body), "}"]
    return _digraph(lines)


def _transducer_states(transducer: Transducer, prefix: str) -> Iterator[str]:
    """States count from 1, as in tables. Arcs between the same two states share one arrow."""
    yield f"{prefix} [shape=point];"
    yield f"{prefix} -> {prefix}s0;"
    for state in range(transducer.graph.count):
        is_final, arcs = transducer.graph.arcs_of(state)
        shape = "doublecircle" if is_final else "circle"
        yield f'{prefix}s{state} [label="{state + 1}", shape={shape}, width={_LEAST_STATE}];'
        leading_to: dict[int, list[str]] = {}
        for label, target in arcs:
            leading_to.setdefault(target, []).append(written(transducer.labels[label]))
        for target, labels in leading_to.items():
            text = _quoted(*_wrapped(labels, _LOOP_LINE if target == state else _LINE))
            yield f"{prefix}s{state} -> {prefix}s{target} [label={text}];"


def has_graphviz() -> bool:
    return shutil.which("dot") is not None


def rendered(graphs: Sequence[str], form: str) -> bytes:
    """DOT graphs in one of `FORMATS`, one after another."""
    text = "".join(graphs).encode(errors="replace")
    if form == "dot":
        return text
    if not has_graphviz():
        message = f"{form.upper()} needs the program dot, of Graphviz"
        raise error("graphviz", message, None, "install Graphviz, or write a .dot file")
    advice = "draw one rule or sublexicon, or write a .dot file and lay it out with sfdp"
    if (arcs := max(map(count_arcs, graphs))) > _MOST_ARCS:
        raise error("graphviz", f"{arcs:,} arcs are too many to lay out", None, advice)
    try:
        done = subprocess.run(
            ["dot", f"-T{form}"], input=text, capture_output=True, timeout=_PATIENCE
        )
    except subprocess.TimeoutExpired:
        raise error("graphviz", f"dot did not finish in {_PATIENCE} s", None, advice) from None
    if done.returncode:
        complaint = done.stderr.decode(errors="replace").strip()[:200]
        raise error("graphviz", f"dot failed: {complaint}", None, advice)
    return done.stdout


def count_arcs(graph: str) -> int:
    return sum(line.split()[1:2] == ["->"] for line in graph.splitlines())


def _named(grammar: Grammar, name: str | None) -> list[Automaton]:
    """All, or those of the rule that has this name, or the only one that has it in its name."""
    if name is None:
        return grammar.automata
    rules = grammar.rules.rules if grammar.rules else []
    titles = {str(automaton.title) for automaton in grammar.automata}
    names = list(dict.fromkeys(each.name for each in rules or (a.title for a in grammar.automata)))
    fitting = [each for each in names if name.casefold() in each.casefold()]
    if name not in titles and name not in names:
        if len(fitting) != 1:
            some = ", ".join(f'"{each}"' for each in (fitting or names)[:10])
            advice = did_you_mean(name, () if fitting else names) or f"there are {some}"
            message = f"{'several rules have' if fitting else 'no rule has'} {name} in the name"
            raise error("name", message, grammar.source.name, advice)
        name = fitting[0]
    own = [each for each in grammar.automata if name in (str(each.title), each.title.name)]
    return own or [
        each
        for each in grammar.automata
        if any(part.rule.name == name for c in each.constraints for part in c.parts)
    ]


def _states(table: Table, matcher: Matcher, prefix: str) -> Iterator[str]:
    """The table as a graph. Columns that go the way of `=:=` are just "other", unless they are
    exceptions to a label on another arc. A rejected "other" is left out.
    """
    dfa, pairs = table.dfa, {label: matcher.pairs(label) for label in table.labels}
    yield f"{prefix} [shape=point];"
    yield f"{prefix} -> {prefix}s{START};"
    for state in dfa.states:
        node, shape = f"{prefix}s{state}", "doublecircle" if dfa.finals[state] else "circle"
        row = dfa.row(state)
        targets = [row[column] for column in table.columns]
        other = targets.pop()  # of the last column, `=:=`
        moves = list(zip(table.labels, targets, strict=False))
        claimed = reduce(or_, (pairs[label] for label, target in moves if target != other), 0)
        arcs: dict[int, list[str]] = {}
        for label, target in moves:
            if target != other or pairs[label] & claimed:
                arcs.setdefault(target, []).append(str(label))
        if other != DEAD:
            arcs.setdefault(other, []).append("other" if claimed else "any")
        loop = _wrapped(arcs.get(state, ()), _LOOP_LINE)
        margin = max(map(display_width, loop), default=0) * _CHARACTER / 2
        width = max(_LEAST_STATE, (len(str(state)) + 1.5) * _CHARACTER)
        size = f'width={width:.2f}, fixedsize=shape, margin="{margin:.2f},0"'
        yield f'{node} [label="{state}", shape={shape}, {size}];'
        for target, names in arcs.items():
            label_text = _quoted(*(loop if target == state else _wrapped(names, _LINE)))
            if target == DEAD:
                yield f'{node}x [label="×", shape=plain, fontsize=18, fontcolor={_RED}];'
                yield f"{node} -> {node}x [label={label_text}, color={_RED}, fontcolor={_RED}];"
            else:
                faint = ", color=gray50, fontcolor=gray40" if target == other else ""
                yield f"{node} -> {prefix}s{target} [label={label_text}{faint}];"


def _wrapped(words: Iterable[str], width: int) -> list[str]:
    return wrap("  ".join(words), width, break_long_words=False, break_on_hyphens=False)


def _digraph(lines: Iterable[str]) -> str:
    return "digraph {\n" + _STYLE + "".join(f"  {line}\n" for line in lines) + "}\n"


def _quoted(*lines: str) -> str:
    """Text as text: Graphviz gives a meaning to backslashes and to HTML entities."""
    escapes = str.maketrans({"\\": "\\\\", '"': '\\"', "&": "&amp;"})
    return '"' + "\\n".join(printable(line).translate(escapes) for line in lines) + '"'
