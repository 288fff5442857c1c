"""Explains a lexical string, with the surface form that is expected or without one."""

import unicodedata
from collections.abc import Sequence
from typing import NamedTuple

from twolc import limits
from twolc.automata.algebra import members
from twolc.automata.splitter import Spellings
from twolc.diagnostics import counted
from twolc.inspection.explain.choices import choices
from twolc.inspection.explain.lattices import Alignments, Realisations, realisations
from twolc.inspection.explain.model import Case, Explanation, legible, series
from twolc.inspection.explain.remarks import Critic, arrow_of, cited, fewest_rules
from twolc.inspection.explain.search import Found, Path, Searcher
from twolc.inspection.verdicts.objections import Objection
from twolc.rules.alphabet import Pair, shown
from twolc.rules.conflicts import remedy
from twolc.rules.elementary import Arrow
from twolc.rules.grammar import Grammar
from twolc.transducers.symbols import NULL

_CANDIDATES_SHOWN = 6
_GUESSING_EFFORT, _GUESSES_TRIED, _GUESSES_SHOWN = 3_000, 8, 2
"""Of the search for pairs that the grammar lacks."""

_INFEASIBLE = "it needs a pair that is not feasible"


class Candidate(NamedTuple):
    """A string of feasible pairs, with what the rules have against it."""

    path: Path
    pairs: list[Pair]
    objections: list[Objection]

    @property
    def rules(self) -> int:
        return fewest_rules(self.objections)


class Explainer:
    def __init__(self, grammar: Grammar) -> None:
        self.alphabet = grammar.alphabet
        self.critic = Critic(grammar)
        self.searcher = Searcher(grammar)
        self._spellings = Spellings(self.alphabet.symbols)

    def explain(self, lexical: str, surface: str | None = None) -> Explanation:
        """If the two strings are aligned with 0s, as in a pair test, that alignment is meant."""
        with limits.working_on(f"explaining {lexical[:20]}"):
            symbols = self._spellings.split(self.as_known(lexical))
            if surface is None:
                return self.explain_symbols(symbols, None)
            surface = self.as_known(surface)
            pairs = _written_alignment(symbols, self._spellings.split(surface))
            may_be_digit = "0" in self.alphabet.symbols
            if pairs and not (may_be_digit and None in map(self.alphabet.number_of, pairs)):
                return self.explain_pairs(pairs)
            return self.explain_symbols(symbols, surface)

    def as_known(self, text: str) -> str:
        """The text as written, unless the grammar knows more of it in a Unicode normal form."""
        if len(text) > limits.current().word_length:
            raise limits.refusal("word_length", f"{text[:20]}... has", None)
        forms = [text, unicodedata.normalize("NFC", text), unicodedata.normalize("NFD", text)]
        known = self.alphabet.symbols
        return min(forms, key=lambda form: sum(s not in known for s in self._spellings.split(form)))

    def explain_symbols(self, symbols: Sequence[str], surface: str | None) -> Explanation:
        forms, lexical = self._forms(symbols), legible("".join(symbols))
        if surface is None and forms:
            several = "several forms: " if len(_surfaces(forms)) > 1 else ""
            summary = f"{lexical} gives {several}{_listed(forms)}."
            case = Case(pairs=forms[0], remarks=choices(self.critic, forms))
            return Explanation(True, summary, _surfaces(forms), [case])
        if surface is None:
            return self._without_form(symbols)
        found = self.searcher.search(Alignments(self.alphabet, symbols, surface), thorough=True)
        candidates = self.candidates(found)
        if candidates and not candidates[0].objections:
            return self.explain_pairs(candidates[0].pairs)
        cases = self.cases(candidates)
        if not candidates or candidates[0].rules > 1:
            cases += self.with_new_pairs(symbols, surface, candidates)
        cases[1:] = [case._replace(title="Or, aligned another way:") for case in cases[1:]]
        cause = blocked(candidates[0].rules, found) if candidates else _INFEASIBLE
        return _refusal(cases[0].pairs, forms, cause, cases)

    def explain_pairs(self, pairs: Sequence[Pair]) -> Explanation:
        """Explains one alignment."""
        forms = self._forms([pair.lexical for pair in pairs if pair.lexical != NULL])
        if remarks := list(self.critic.on_infeasible(pairs)):
            return _refusal(pairs, forms, _INFEASIBLE, [Case(pairs=pairs, remarks=remarks)])
        if objections := self.critic.objections(pairs):
            remarks = self.critic.on_objections(objections, pairs)
            cause = blocked(fewest_rules(objections))
            return _refusal(pairs, forms, cause, [Case(pairs=pairs, remarks=remarks)])
        lexical, surface = legible(_lexical(pairs)), _surface(pairs)
        others = [form for form in forms if _surface(form) != surface]
        also = f", and also {_listed(others)}" if others else ""
        case = Case(pairs=pairs, remarks=choices(self.critic, [pairs, *forms]))
        results = _surfaces([pairs, *others])
        return Explanation(True, f"{lexical} gives {_listed([pairs])}{also}.", results, [case])

    def candidates(self, found: Found) -> list[Candidate]:
        """Those that the fewest rules block, each with as few objections as its rules allow.

        Twins of the best are kept too: which of two l's drops is for the grammar writer to say.
        """
        distinct = {tuple(path.pairs): path for path in reversed(found.paths)}
        judged = [
            Candidate(path, path.pairs, self.critic.objections(path.pairs))
            for path in found.paths
            if distinct[tuple(path.pairs)] is path
        ]
        judged.sort(key=lambda each: (each.rules, len(each.objections)))
        least: dict[object, int] = {}
        return [
            each
            for each in judged
            if (each.rules == judged[0].rules or _are_twins(each.pairs, judged[0].pairs))
            and least.setdefault(_culprits(each), len(each.objections)) == len(each.objections)
        ]

    def cases(self, candidates: list[Candidate], repeat: bool = False) -> list[Case]:
        """One for each set of rules to blame and then, if `repeat`, others up to a few in all."""
        firsts = {_culprits(each): each for each in reversed(candidates)}
        spare = max(_CANDIDATES_SHOWN - len(firsts), 0) if repeat else 0
        others = [each for each in candidates if firsts[_culprits(each)] is not each][:spare]
        return [
            Case(pairs=each.pairs, remarks=self.critic.on_objections(each.objections, each.pairs))
            for each in candidates
            if firsts[_culprits(each)] is each or each in others
        ]

    def with_new_pairs(
        self, symbols: Sequence[str], surface: str, feasible: list[Candidate]
    ) -> list[Case]:
        """Alignments with pairs that the grammar lacks, if fewer than the rules to change."""
        most = feasible[0].rules - 1 if feasible else None
        alignments = Alignments(self.alphabet, symbols, surface, any_pairs=True)
        found = self.searcher.search(alignments, most, effort=_GUESSING_EFFORT)
        cases: dict[tuple[tuple[int, Pair], ...], Case] = {}
        for path in found.paths[:_GUESSES_TRIED]:
            pairs = path.pairs
            new = tuple(
                (at, pair) for at, pair in enumerate(pairs) if self.alphabet.number_of(pair) is None
            )
            breaks_rules = len({pair for _, pair in new}) < path.broken.bit_count()
            if new not in cases and not (feasible and breaks_rules):
                cases[new] = Case(pairs=pairs, remarks=list(self.critic.on_infeasible(pairs)))
        # Where some rule has a context for the new pair, that is likelier to be what was meant.
        ranked = sorted(cases.values(), key=lambda case: not any(r.rules for r in case.remarks))
        return ranked[:_GUESSES_SHOWN]

    def _without_form(self, symbols: Sequence[str]) -> Explanation:
        summary = f"{legible(''.join(symbols))} has no surface form"
        if not all(realisations(self.alphabet, symbol) for symbol in symbols):
            pairs = [(realisations(self.alphabet, s) or [Pair(s, s)])[0] for s in symbols]
            remarks = list(self.critic.on_infeasible(pairs))
            case = Case(pairs=pairs, remarks=remarks)
            return Explanation(False, f"{summary}: a symbol has no realisation.", [], [case])
        found = self.searcher.search(Realisations(self.alphabet, symbols))
        candidates = self.candidates(found)
        fewest = len(candidates[0].objections)
        cases = self.cases([each for each in candidates if len(each.objections) == fewest], True)
        cases = [case._replace(title=f"Not {_listed([case.pairs])}:") for case in cases]
        rules = counted(candidates[0].rules, "rule")
        summary += f". Every candidate is blocked, the nearest by {rules}{_caveat(found)}."
        return Explanation(False, summary + self._conflict(candidates[0]), [], cases)

    def _conflict(self, candidate: Candidate) -> str:
        """Names two `<=` rules that leave a symbol of the word no realisation, if any do."""
        numbers = self.critic.numbers(candidate.pairs)
        for objection in candidate.objections:
            at, constraint = objection.start, objection.constraint
            if constraint and _coerces(objection) and at < objection.end:
                judge = self.critic.judge
                against = []
                for wanted in members(constraint.parts[0].centre.mask):
                    obeyed = [*numbers[:at], wanted, *numbers[at + 1 :]]
                    against.append(list(filter(_coerces, judge.objections_at(obeyed, at))))
                if against and all(against) and (rival := against[0][0].constraint):
                    first, second = constraint.parts[0], rival.parts[0]
                    rules = cited([first, second])
                    symbol = shown(candidate.pairs[at].lexical)
                    if len(rules) > 1:
                        return f"\n{series(rules)} conflict: both claim {symbol}."
                    advice = remedy(self.critic.grammar, first, second)
                    return f"\n{rules[0]} claims {symbol} twice: {advice}."
        return ""

    def _forms(self, symbols: Sequence[str]) -> list[list[Pair]]:
        """Accepted strings with this lexical side, plainest first. If they are many, some."""
        found = self.searcher.search(Realisations(self.alphabet, symbols), most=0)
        return [path.pairs for path in found.paths]


def blocked(rules: int, found: Found | None = None) -> str:
    return f"{counted(rules, 'rule blocks', 'rules block')} it{_caveat(found) if found else ''}"


def _caveat(found: Found) -> str:
    return "" if found.is_least else " (or fewer: there were too many candidates to try)"


def _refusal(
    pairs: Sequence[Pair], forms: list[list[Pair]], cause: str, cases: list[Case]
) -> Explanation:
    lexical, surface = legible(_lexical(pairs)), _surface(pairs)
    how = " aligned so" if surface in _surfaces(forms) else ""
    instead = f"It gives {_listed(forms)}." if forms else "It has no surface form."
    summary = f"{lexical} does not give {_listed([pairs])}{how}: {cause}. {instead}"
    return Explanation(False, summary, _surfaces(forms), cases)


def _written_alignment(lexical: list[str], surface: list[str]) -> list[Pair]:
    """The pairs, if the sides are equally long and somewhere one has a 0 and the other not."""
    columns = list(zip(lexical, surface, strict=False))
    if len(lexical) != len(surface) or not any(each.count("0") == 1 for each in columns):
        return []
    return [
        Pair(*(NULL if side == "0" else side for side in each))
        for each in columns
        if each != ("0", "0")
    ]


def _are_twins(a: list[Pair], b: list[Pair]) -> bool:
    """Whether they differ only in which of some like symbols is dropped or inserted."""
    same_lexical = [pair.lexical for pair in a] == [pair.lexical for pair in b]
    same_surface = [pair.surface for pair in a] == [pair.surface for pair in b]
    return sorted(a) == sorted(b) and (same_lexical or same_surface)


def _coerces(objection: Objection) -> bool:
    return arrow_of(objection) is Arrow.COERCE


def _culprits(candidate: Candidate) -> object:
    return frozenset(rule for each in candidate.objections for rule in each.rules)


def _lexical(pairs: Sequence[Pair]) -> str:
    return "".join(pair.lexical for pair in pairs)


def _surface(pairs: Sequence[Pair]) -> str:
    return "".join(pair.surface for pair in pairs)


def _surfaces(forms: Sequence[Sequence[Pair]]) -> list[str]:
    return list(dict.fromkeys(_surface(form) for form in forms))


def _listed(forms: Sequence[Sequence[Pair]]) -> str:
    texts = [legible(form) for form in _surfaces(forms)]
    return series(texts if len(texts) <= 4 else [*texts[:3], "more"])
