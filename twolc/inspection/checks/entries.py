"""Entries that are in no word with a surface form, that mix scripts, or that split a symbol."""

import re
import shlex
from collections.abc import Iterator

import networkx

from twolc.automata.splitter import Spellings
from twolc.diagnostics import Diagnostic, Span
from twolc.inspection.checks import look_alikes
from twolc.inspection.checks.findings import finding, together
from twolc.inspection.checks.setting import Setting
from twolc.inspection.checks.words import Words
from twolc.lexicon.model import DIGIT_ZERO, END, Entry, Lexicon
from twolc.runtime.foreign import SPLIT_ADVICE
from twolc.transducers.flags import FLAG
from twolc.transducers.symbols import OTHER
from twolc.transducers.transducer import Transducer

_ANY_PATTERN = "?????????"
"""Stands for an entry that is a regular expression. It is long, so that examples avoid it."""


def without_form(words: Words, setting: Setting) -> Iterator[Diagnostic]:
    """One finding for each sublexicon. What lies only behind such entries is not told again."""
    lexicon = words.lexicon
    graph = lexicon.to_networkx()
    reached = networkx.descendants(graph, lexicon.root) | {lexicon.root}
    ending = networkx.ancestors(graph, END) | {END}
    formless = {
        name: [
            entry
            for entry in words.entries_without_form(name, lexicon.sublexicons[name].entries)
            if _spelt(entry) and not ending.isdisjoint(entry.continuations)
        ]
        for name in reached - {END}
    }
    closed = {entry.span for entries in formless.values() for entry in entries}
    if not closed:
        return
    ways = _Ways(lexicon)
    for name in _reached(lexicon, closed):
        found = []
        for entry in formless.get(name, ()):
            if (entry.source.name, entry.span.line) in setting.lines_told:
                continue
            word = ways.word(name, entry)
            message = f"no word with this entry has a surface form, such as {word}"
            rules = shlex.quote(words.grammar.source.name)
            advice = f"twolc explain -r {rules} {shlex.quote(word)} says why"
            found.append((_spelt(entry), finding("no-surface-form", message, entry.span, advice)))
        yield from together(found, f"entries of LEXICON {name} have no surface form")


def mixing_scripts(lexicon: Lexicon, trees: Transducer) -> list[Diagnostic]:
    """A run of letters in one script, but for some that only look so."""
    if not (usual := look_alikes.usual_script(trees.symbols)):
        return []
    spellings, found = Spellings(trees.symbols), []
    characters = set("".join(trees.symbols))
    unusual = {each for each in characters if look_alikes.script(each) not in ("", usual)}
    for entry in lexicon.entries():
        if (
            unusual.isdisjoint(entry.lower)
            or len({*map(look_alikes.script, entry.lower)} - {""}) < 2
        ):
            continue
        letters = "".join(s if len(s) == 1 else " " for s in spellings.split(entry.lower))
        for run in re.findall(r"[^\W\d_]{3,}", letters):
            if strays := look_alikes.strays(run, usual):
                letter, double = next(iter(strays.items()))
                message = f"{run} has {look_alikes.described(letter)}"
                advice = f"write {look_alikes.described(double)}"
                found.append((run, finding("look-alike", message, entry.span, advice)))
                break
    return together(found, "entries have a look-alike from another script")


def splitting_symbols(words: Words) -> list[Diagnostic]:
    """Long symbols of the rules that entries spell, but that the lexicon cuts into letters."""
    own = words.trees.symbols
    lacking = {s for s in words.grammar.alphabet.by_lexical() if len(s) > 1} - own - {OTHER}
    spellings, found = Spellings(own | lacking), {}
    anywhere = re.compile("|".join(map(re.escape, lacking)))
    for entry in words.lexicon.entries() if lacking else ():
        for symbol in spellings.split(entry.lower) if anywhere.search(entry.lower) else ():
            if symbol in lacking and symbol not in found:
                message = f"{symbol} is one symbol to the rules, but several in {_spelt(entry)}"
                found[symbol] = finding("split-symbol", message, entry.span, SPLIT_ADVICE)
    return together(found.items(), "symbols of the rules are several to the lexicon")


class _Ways:
    """The shortest lexical string `before` each sublexicon, and from its start to the end."""

    def __init__(self, lexicon: Lexicon) -> None:
        graph: networkx.DiGraph[str] = networkx.DiGraph()
        graph.add_nodes_from([lexicon.root, END])
        shortest: dict[tuple[str, str], str] = {}
        for name, _, entries in lexicon.sublexicons.values():
            for entry in entries:
                text = _ANY_PATTERN if entry.pattern else _spelt(entry)
                for following in entry.continuations:
                    known = shortest.get((name, following))
                    if known is None or len(text) < len(known):
                        shortest[name, following] = text
        graph.add_weighted_edges_from((*edge, len(text)) for edge, text in shortest.items())

        def spelt(way: list[str]) -> str:
            return "".join(shortest[edge] for edge in networkx.utils.pairwise(way))

        ways_in = networkx.single_source_dijkstra_path(graph, lexicon.root)
        ways_out = networkx.single_source_dijkstra_path(graph.reverse(copy=False), END)
        self.before = {name: spelt(way) for name, way in ways_in.items()}
        self.after = {name: spelt(way[::-1]) for name, way in ways_out.items()}

    def word(self, name: str, entry: Entry) -> str:
        endings = (self.after[each] for each in entry.continuations if each in self.after)
        return self.before[name] + _spelt(entry) + min(endings, key=len)


def _reached(lexicon: Lexicon, closed: set[Span]) -> list[str]:
    """The sublexicons that the root leads to without passing the `closed` entries."""
    starts = {span.start for span in closed}  # spares making a span for each entry
    reached = [lexicon.root]
    seen = {lexicon.root}
    for name in reached:
        following: set[str] = set()
        for entry in lexicon.sublexicons[name].entries:
            if entry.start not in starts or entry.span not in closed:
                following.update(entry.continuations)
        fresh = sorted(each for each in following - seen if each in lexicon.sublexicons)
        reached += fresh
        seen.update(fresh)
    return reached


def _spelt(entry: Entry) -> str:
    text = FLAG.sub("", entry.lower) if "@" in entry.lower else entry.lower
    return text.replace("0", "").replace(DIGIT_ZERO, "0")
