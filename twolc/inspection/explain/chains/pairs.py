"""What a stage of two-level rules has against a string, or leaves open in it."""

from collections.abc import Iterator, Sequence
from functools import cached_property

from twolc.inspection.explain.chains.account import Finding
from twolc.inspection.explain.chains.languages import Language, String, is_flag, text_of
from twolc.inspection.explain.chains.stages import Passage, Stage
from twolc.inspection.explain.choices import choices
from twolc.inspection.explain.lattices import Realisations, realisations
from twolc.inspection.explain.model import Case, Citation, Remark
from twolc.inspection.explain.remarks import Place, arrow_of
from twolc.inspection.explain.search import Move, Searcher
from twolc.inspection.explain.strings import Candidate, Explainer
from twolc.rules.alphabet import Alphabet, Pair
from twolc.rules.elementary import Arrow
from twolc.rules.grammar import Grammar
from twolc.transducers.symbols import NULL

_MOST_RULES, _MOST_EDITS, _CANDIDATES, _EFFORT = 3, 3, 4, 6_000

_ONE_RULE, _EACH_FURTHER_RULE = 2.5, 2.0
_EACH_EDIT_OF_A_CONTEXT = 0.8
"""A rule that keeps a pair to other contexts is a suspect if one of them nearly fits."""
_FORBIDS, _REQUIRES_ANOTHER = 0.2, 0.3
"""A sound rule that requires a pair objects to more misspellings than one that forbids a pair."""
_NEW_PAIR, _NEW_PAIR_IN_A_CONTEXT, _NO_PAIR_AT_ALL = 6.0, 4.5, 3.0
_NO_MORPHOPHONEME = 1.0
"""Added for a new pair of a plain letter or a boundary, which may well have no rule."""


class Into:
    """Every string of feasible pairs with a given lexical side, and its surface in a language."""

    def __init__(self, alphabet: Alphabet, lexical: String, wanted: Language) -> None:
        self.start, self.length = (0, wanted.start), len(lexical)
        self._alphabet, self._lexical, self._wanted = alphabet, lexical, wanted

    def moves(self, node: tuple[int, int]) -> Iterator[Move]:
        read, state = node
        for symbol in *self._lexical[read : read + 1], NULL:
            for pair, target in surfaces(self._alphabet, symbol, self._wanted, state):
                yield Move((read + (symbol != NULL), target), pair)

    def is_end(self, node: tuple[int, int]) -> bool:
        read, state = node
        return read == self.length and self._wanted.is_final(state)


def surfaces(
    alphabet: Alphabet, symbol: str, wanted: Language, state: int
) -> Iterator[tuple[Pair | None, int]]:
    """The pairs of a symbol that a language can go on with. A flag passes by with none."""
    is_unseen = is_flag(symbol) and symbol not in alphabet.symbols
    for pair in [None] if is_unseen else realisations(alphabet, symbol):
        surface = pair.surface if pair else symbol
        target = state if surface == NULL else wanted.step(state, surface)
        if target is not None:
            yield pair, target


class TwoLevel:
    """The rules of a stage are compiled with their places only once there is something to say."""

    def __init__(self, stage: Stage) -> None:
        assert isinstance(stage.link, Grammar)
        self._stage = stage
        self.alphabet = stage.link.alphabet

    @cached_property
    def searcher(self) -> Searcher:
        assert isinstance(self._stage.link, Grammar)
        return Searcher(self._stage.link)

    @cached_property
    def _explainer(self) -> Explainer:
        grammar = self._stage.in_full()
        assert isinstance(grammar, Grammar)
        return Explainer(grammar)

    def against(self, passage: Passage) -> Iterator[Finding]:
        """Why the rules give none of the strings that are wanted."""
        lattice = Into(self.alphabet, passage.before, passage.wanted)
        if self.searcher.search(lattice, None, effort=_EFFORT).paths:
            found = self._explainer.searcher.search(lattice, _MOST_RULES, True, _EFFORT)
            candidates = [each for each in self._explainer.candidates(found) if each.objections]
            for candidate in candidates[:_CANDIDATES]:
                yield self._on_candidate(candidate)
            if candidates and candidates[0].rules == 1:
                return
        yield from self._on_new_pairs(passage)

    def on_choice(self, passage: Passage) -> Iterator[Finding]:
        """Why the rules give this string beside others."""
        assert passage.after is not None
        explainer, lexical = self._explainer, self._seen(passage.before)
        found = explainer.searcher.search(Realisations(self.alphabet, lexical), most=0)
        forms = [path.pairs for path in found.paths]
        surface = text_of(passage.after)
        forms.sort(key=lambda pairs: text_of(pair.surface for pair in pairs) != surface)
        remarks = choices(explainer.critic, forms) if forms else []
        open_places = {each.position for each in remarks if not each.rules}
        remarks = [each for each in remarks if each.position in open_places]
        if remarks:
            position = remarks[0].position
            choice = remarks[0].message
            remarks.sort(key=lambda each: (each.position != position, not each.rules))
            finding = self._finding(_ONE_RULE, forms[0], remarks)
            if remarks[0].rules:
                finding = finding._replace(message=f"{finding.message}, so {choice}")
            yield finding

    def _on_candidate(self, candidate: Candidate) -> Finding:
        critic, pairs = self._explainer.critic, candidate.pairs
        doubt = _ONE_RULE + _EACH_FURTHER_RULE * (candidate.rules - 1)
        edits = 0
        for objection in candidate.objections:
            if objection.constraint and arrow_of(objection) is Arrow.RESTRICT:
                place = Place(pairs, critic.numbers(pairs), objection.start, objection.end)
                edits = max(edits, critic.evidence(objection.constraint.parts, place).match.edits)
        remarks = critic.on_objections(candidate.objections, pairs)
        if edits:
            doubt += _EACH_EDIT_OF_A_CONTEXT * (edits - 1)
        elif arrow_of(candidate.objections[0]) is Arrow.PROHIBIT:
            doubt -= _FORBIDS
        else:
            doubt += _REQUIRES_ANOTHER
        return self._finding(doubt, pairs, remarks)

    def _on_new_pairs(self, passage: Passage) -> Iterator[Finding]:
        lexical = self._seen(passage.before)
        given = passage.before if passage.after is None else passage.after
        if not all(realisations(self.alphabet, symbol) for symbol in lexical):
            pairs = [(realisations(self.alphabet, s) or [Pair(s, s)])[0] for s in lexical]
            remarks = list(self._explainer.critic.on_infeasible(pairs))
            yield self._finding(_NO_PAIR_AT_ALL, pairs, remarks)
        elif nearest := passage.wanted.nearest(given, _MOST_EDITS):
            if nearest.edits > 1 and passage.after is not None:
                return
            for case in self._explainer.with_new_pairs(lexical, text_of(nearest.string), []):
                if case.remarks:
                    fits = any(remark.excerpt for remark in case.remarks)
                    doubt = _NEW_PAIR_IN_A_CONTEXT if fits else _NEW_PAIR
                    if fits and len(case.pairs[case.remarks[0].position].lexical) <= 1:
                        doubt += _NO_MORPHOPHONEME
                    yield self._finding(doubt, case.pairs, case.remarks)

    def _finding(self, doubt: float, pairs: Sequence[Pair], remarks: Sequence[Remark]) -> Finding:
        first = remarks[0]
        rules = [rule for each in remarks if each.position == first.position for rule in each.rules]
        place = rules[0].span if rules else None
        message = first.message
        if first.rules:
            message = message.replace(str(first.rules[0]), f'"{first.rules[0].name}"', 1)
        related: list[Citation] = list(dict.fromkeys(rules))
        case = Case(pairs=pairs, remarks=remarks)
        return Finding(doubt, "two-level rule", message, place, self._stage.name, related, case)

    def _seen(self, string: String) -> String:
        return tuple(each for each in string if each in self.alphabet.symbols or not is_flag(each))
