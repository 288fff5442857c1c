"""Explains an analysis or a surface word, by way of the lexicon."""

from collections.abc import Iterator, Sequence
from itertools import takewhile
from operator import eq
from typing import NamedTuple

from twolc import limits
from twolc.automata.splitter import Spellings
from twolc.inspection.explain.chains.entries import Entries
from twolc.inspection.explain.chains.routes import Start
from twolc.inspection.explain.choices import choices
from twolc.inspection.explain.lattices import (
    NO_LABEL,
    AnalysisWalk,
    MarkedWordWalk,
    WordWalk,
    is_mark,
)
from twolc.inspection.explain.model import Case, Citation, Explanation, Remark, legible, series
from twolc.inspection.explain.search import Found, Path, Searcher
from twolc.inspection.explain.strings import Explainer, blocked
from twolc.lexicon.model import DIGIT_ZERO, END, Entry, Lexicon
from twolc.lexicon.trees import letter_trees, tree_roots
from twolc.rules.alphabet import Pair, shown
from twolc.rules.grammar import Grammar
from twolc.runtime import view
from twolc.transducers.flags import FLAG
from twolc.transducers.symbols import NULL, OTHER
from twolc.transducers.transducer import Label

_SHOWN = 3
"""Ways through the lexicon that are shown of each kind."""

_ENTRIES_SHOWN = 6

_MOST_STEMS = 1
"""A compound of short stems comes near any word."""

_MOST_BROKEN = 2
"""Past this many objections, a word has no more to do with an entry than any other word has."""


class Route(NamedTuple):
    """A path as the `entries` that it went through. `rest` is what it read of one in `last`."""

    labels: list[Label]
    entries: list[Citation]
    last: str
    rest: list[Label]

    @property
    def lexical(self) -> list[str]:
        return [label.lower for label in self.labels if _is_seen(label.lower)]


class LexiconExplainer:
    def __init__(self, grammar: Grammar, lexicon: Lexicon) -> None:
        self._explainer = Explainer(grammar)
        self._walker = Searcher(grammar._replace(automata=[]))
        self._lexicon = lexicon
        self._trees = letter_trees(lexicon, grammar.alphabet.symbols)
        self._roots = tree_roots(lexicon)

    def explain(self, text: str, surface: str | None = None) -> Explanation:
        """Alone, `text` is a word, unless it fits only as an analysis or holds a tag."""
        text = self._explainer.as_known(text)
        surface = surface and self._explainer.as_known(surface)
        with limits.working_on(f"explaining {text[:20]}"):
            read, found = self._read_analysis(text)
            if surface is None and self._may_be_word(text):
                as_word = self._on_word(text)
                if as_word.succeeds or not found.paths:
                    return as_word
            if found.paths and not found.paths[0].broken:
                return self._on_analysis(text, found.paths, surface)
            cases = self._flag_cases(found) or self._dead_end(found, read, is_word=False)
            return Explanation(False, f"The lexicon does not have {legible(text)}.", [], cases)

    def _read_analysis(self, text: str) -> tuple[str, Found]:
        """A 1983 analysis is its lexical string or its information, whichever goes further."""
        readings = [(view.upper_to_surface, text)]
        if self._lexicon.has_notes:
            readings = [
                (view.string_to_surface, text.partition("\t")[0]),
                (view.notes_to_surface, view.spell_notes(text)),
            ]
        walks = [
            (read, self._walker.search(AnalysisWalk(self._trees, sides, read), most=1))
            for sides, read in readings
        ]

        def progress(walk: tuple[str, Found]) -> tuple[bool, int]:
            _, found = walk
            return bool(found.paths), found.furthest[0].read

        return max(walks, key=progress)

    def _may_be_word(self, text: str) -> bool:
        alphabet = self._explainer.alphabet
        lower = {label.lower for label in self._trees.labels}
        hidden = {s for s in self._trees.symbols - lower if len(s) > 1} | set(alphabet.symbols)
        hidden -= {pair.surface for pair in alphabet.pairs}
        has_notes = self._lexicon.has_notes and " " in text
        return not has_notes and hidden.isdisjoint(Spellings(hidden).split(text))

    def _on_analysis(self, analysis: str, paths: list[Path], surface: str | None) -> Explanation:
        routes: dict[tuple[str, ...], Route] = {}
        for path in paths:
            route = self._route(path, analysis)
            routes.setdefault(tuple(route.lexical), route)
        each = [(r, self._explainer.explain_symbols(r.lexical, surface)) for r in routes.values()]
        succeeds = any(explanation.succeeds for _, explanation in each)
        results = list(dict.fromkeys(form for _, found in each for form in found.results))
        strings = series([legible("".join(route.lexical)) for route, _ in each])
        cases = []
        if surface is not None:
            each = [(route, found) for route, found in each if found.succeeds == succeeds]
        for route, explanation in each[:_SHOWN]:
            cases += [Case(entries=route.entries), Case(explanation.summary), *explanation.cases]
        summary = f"The lexicon has {legible(analysis)} as {strings}."
        return Explanation(succeeds, summary, results, cases)

    def _on_word(self, word: str) -> Explanation:
        explainer = self._explainer
        walk = WordWalk(self._trees, explainer.alphabet, word)
        found = explainer.searcher.search(walk, most=_MOST_BROKEN)
        if found.paths and not found.paths[0].broken:
            analyses: dict[str, Path] = {}
            for path in found.paths:
                analyses.setdefault(self._analysis(path, word), path)
            cases: list[Case] = []
            for analysis, path in list(analyses.items())[:_SHOWN]:
                case = Case(f"As {legible(analysis)}:", self._route(path, word).entries)
                if all(each.pairs != path.pairs for each in cases):
                    remarks = choices(explainer.critic, [path.pairs])
                    case = case._replace(pairs=path.pairs, remarks=remarks)
                cases.append(case)
            summary = f"{legible(word)} is {series([*map(legible, analyses)], 'or')}."
            return Explanation(True, summary, [*analyses], cases)
        cases = self._flag_cases(found, word)
        sound = [path for path in found.paths if not any(move.fault for move in path.moves)]
        candidates = explainer.candidates(found._replace(paths=sound))
        fewest = min([_MOST_BROKEN, *(len(each.objections) for each in candidates)])
        far_fetched: list[Case] = []
        for candidate in [each for each in candidates if len(each.objections) == fewest][:_SHOWN]:
            analysis = self._analysis(candidate.path, word)
            title = f"It would be {legible(analysis)}, but {blocked(candidate.rules)}:"
            route = self._route(candidate.path, word)
            case = explainer.cases([candidate])[0]._replace(title=title, entries=route.entries)
            is_near = candidate.rules == 1 and _count_stems(route.entries) <= _MOST_STEMS
            (cases if is_near or self._lexicon.has_notes else far_fetched).append(case)
        # A form that has nothing wrong but a mark is nearer than one that a rule blocks.
        marked = self._cases_with_marks(word, most_broken=0 if cases or far_fetched else 1)
        cases = [*marked, *cases]
        if not cases:
            cases.append(self._no_entry(word))
        if not marked:
            cases += self._dead_end(found, word, is_word=True, is_explained=bool(candidates))
        return Explanation(False, f"{legible(word)} has no analysis.", [], cases, far_fetched)

    def _no_entry(self, word: str) -> Case:
        entries = Entries(Start("", self._trees, self._lexicon))
        near = entries.nearest(word, on_tags=False, most=_SHOWN)
        offer = " The nearest:" if near else ""
        return Case(f"The lexicon has no entry for it.{offer}", near)

    def _cases_with_marks(self, word: str, most_broken: int) -> list[Case]:
        """The forms that would be the word, if the rules did not leave marks in them."""
        explainer = self._explainer
        walk = MarkedWordWalk(self._trees, explainer.alphabet, word)
        cases: dict[str, Case] = {}
        for path in explainer.searcher.search(walk, most=most_broken).paths:
            remarks = list(_on_marks(path, word))
            if not remarks or any(move.fault for move in path.moves):
                continue
            analysis = legible(self._analysis(path, word))
            if objections := explainer.critic.objections(path.pairs):
                title = f"It would be {analysis}, but a mark stays in it and a rule blocks it:"
                remarks += explainer.critic.on_objections(objections, path.pairs)
            else:
                form = "".join(pair.surface for pair in path.pairs)
                title = f"It would be {analysis}, but that comes out as {legible(form)}:"
                if form == analysis:
                    title = f"The nearest form is {form}:"
            cases.setdefault(
                title, Case(title, self._route(path, word).entries, path.pairs, remarks)
            )
        return list(cases.values())[:_SHOWN]

    def _flag_cases(self, found: Found, word: str = "") -> list[Case]:
        """The whole paths that have nothing against them but one flag diacritic."""
        cases = {}
        for path in found.paths:
            faults = [move.fault for move in path.moves if isinstance(move.fault, Label)]
            if faults and path.broken.bit_count() == 1:
                flag = next(filter(FLAG.fullmatch, (faults[0].upper, faults[0].lower)))
                subject = f"It would be {self._analysis(path, word)}" if word else "It has a path"
                title = f"{subject}, but the flag {flag} fails:"
                cases[title] = Case(title, self._route(path, word).entries)
        return list(cases.values())[:_SHOWN]

    def _dead_end(
        self, found: Found, text: str, is_word: bool, is_explained: bool = False
    ) -> list[Case]:
        """Where the paths that read most of the text stop: after whole entries, if any does."""
        end = len(self._roots) - 1

        def preference(path: Path) -> tuple[bool, bool]:
            _, state, _ = path.move.target
            inside_an_entry, at_the_end = state > end, state == end
            return inside_an_entry, at_the_end

        path = min(found.furthest, key=preference)
        read, route = path.read, self._route(path, text)
        done, rest = text[:read], text[read:]
        if self._lexicon.has_notes and not is_word:
            done, rest = done.strip(), rest.strip()
        title = (
            f"The lexicon{' and the rules get' if is_word else ' gets'} as far as {legible(done)}"
        )
        if not done:
            beginning = f"begins with {legible(text[:1])}" if text else "is empty"
            return [Case(f"No path through the lexicon {beginning}.")]
        if route.last == END and rest:
            title += f", where the word ends, with {legible(rest)} left over."
            return [Case(title, route.entries)]
        if route.last == END:
            critic = self._explainer.critic
            remarks = critic.on_objections(critic.objections(path.pairs), path.pairs)
            title += ", but the rules do not let the word end there:"
            return [] if is_explained else [Case(title, route.entries, path.pairs, remarks)]
        pairs = path.pairs if any(pair.lexical != pair.surface for pair in path.pairs) else []
        near = self._next_entries(route, rest, is_word)
        trouble = f"Nothing goes on with {legible(rest)}" if rest else "It cannot end there"
        some = f"The nearest of {len(near):,}" if len(near) > _ENTRIES_SHOWN else "The"
        offer = f" {some} entries that can come next:" if near else ""
        return [
            Case(f"{title}{':' if route.entries or pairs else '.'}", route.entries, pairs),
            Case(f"{trouble}.{offer}", near[:_ENTRIES_SHOWN]),
        ]

    def _next_entries(self, route: Route, rest: str, is_word: bool) -> list[Citation]:
        """Those that would add to one side of a route, the most like `rest` first."""
        read = (label.lower if is_word else label.upper for label in route.rest)
        pending = [(route.last, _bare("".join(filter(_is_seen, read))))]
        found: dict[Citation, int] = {}
        for name, begun in pending:
            sublexicon = self._lexicon.sublexicons.get(name)
            for entry in sublexicon.entries if sublexicon else ():
                text = FLAG.sub("", _bare(entry.lower if is_word else entry.upper))
                if text == begun and not entry.pattern:
                    pending += [(n, "") for n in entry.continuations if (n, "") not in pending]
                elif text.startswith(begun):
                    found[Citation(name, entry.span)] = _likeness(text[len(begun) :], rest)
        return sorted(found, key=lambda entry: -found[entry])

    def _analysis(self, path: Path, word: str) -> str:
        uppers = (label.upper for label in self._route(path, word).labels)
        upper = "".join(filter(_is_seen, uppers))
        return view.sort_out_notes(upper) if self._lexicon.has_notes else upper

    def _route(self, path: Path, text: str) -> Route:
        route = Route([], [], self._roots[0], [])
        for move in path.moves:
            if move.label == NO_LABEL:
                continue
            read, state, _ = move.target
            label = self._trees.labels[move.label]
            if label.lower == OTHER:
                label = Label(text[read - 1], text[read - 1])
            route.labels.append(label)
            route.rest.append(label)
            if state < len(self._roots):
                entry = next(self._entries(route.last, route.rest, self._roots[state]))
                route.entries.append(Citation(route.last, entry.span))
                route = route._replace(last=self._roots[state], rest=[])
        return route

    def _entries(self, name: str, labels: Sequence[Label], following: str) -> Iterator[Entry]:
        """The entries of a sublexicon that these labels may have come from, likeliest first."""
        upper = _bare("".join(label.upper for label in labels))
        lower = _bare("".join(label.lower for label in labels))
        entries = self._lexicon.sublexicons[name].entries
        entries = [entry for entry in entries if following in entry.continuations]
        if not labels[0].apart:
            yield from (e for e in entries if _bare(e.lower) == lower and _bare(e.upper) == upper)
        yield from (entry for entry in entries if entry.pattern)


def _count_stems(entries: Sequence[Citation]) -> int:
    """The entries that have a side, and begin it with a letter."""
    texts = [entry.span.text.split() for entry in entries if entry.span]
    return sum(len(words) > 2 and words[0][0].isalpha() for words in texts)


def _on_marks(path: Path, word: str) -> Iterator[Remark]:
    """A remark on each mark that a path has where the word has something else."""
    read = position = 0
    for move in path.moves:
        start, read = read, move.read
        if move.pair is None:
            continue
        mark, wanted = move.pair.surface, word[start:read]
        if is_mark(mark) and wanted != mark:
            needed = Pair(move.pair.lexical, wanted)
            yield Remark(position, f"{shown(mark)} stays on the surface; the word needs {needed}")
        position += 1


def _likeness(a: str, b: str) -> int:
    """How many letters two texts begin with alike. Boundaries and brackets do not count."""
    return sum(takewhile(bool, map(eq, filter(str.isalnum, a), filter(str.isalnum, b))))


def _is_seen(symbol: str) -> bool:
    return symbol != NULL and not FLAG.fullmatch(symbol)


def _bare(side: str) -> str:
    """Without the zeros, which an entry and its labels spell differently."""
    return side.replace("0", "").replace(DIGIT_ZERO, "")
