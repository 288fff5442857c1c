"""What goes wrong in the words of a lexicon.

A word with no surface form is no mistake in itself, since rules may be there to filter. It is
laid at the door of a conflict or a gap only if it gets a form once that alone is mended. And a
gap that only chooses between two strings for one analysis is a filter too.
"""

from twolc import limits
from twolc.automata import algebra
from twolc.automata.dfa import Dfa
from twolc.diagnostics import Diagnostic
from twolc.inspection.checks import realisations
from twolc.inspection.checks.pardons import Lenient, Pardon
from twolc.inspection.checks.places import Place, Places, lexical_side
from twolc.inspection.checks.setting import Setting
from twolc.inspection.checks.words import Words
from twolc.rules.alphabet import Pair
from twolc.rules.compiler import automaton_maker
from twolc.rules.conflicts import Conflict, conflicts, remedy, rivals
from twolc.rules.elementary import Arrow, Rule
from twolc.rules.grammar import Constraint
from twolc.transducers.symbols import NULL

_Rivalries = list[tuple[Constraint, Constraint]]
"""The constraints of two rules that leave a symbol no common realisation."""


class Suspects:
    """The conflicts and the gaps that may leave a word with no form.

    `pardons` has one for each of the `disputes`, and then for each of the `restricted` symbols.
    """

    def __init__(self, places: Places) -> None:
        self.disputes = _disputes(places)
        self.restricted = [s for s, pairs in places.morphophonemes() if _may_gape(places, pairs)]
        self.pardons = [Pardon(Arrow.COERCE, _overlaps(places, each)) for each in self.disputes]
        self.pardons += [Pardon(Arrow.RESTRICT, {symbol: None}) for symbol in self.restricted]
        # A rule on an insertion also bans the lack of a pair, of which there can be no copy.
        copied = {n: each for n, each in enumerate(self.pardons) if NULL not in each.places}
        with limits.working_on("lifting the conflicts and the gaps", places.grammar.source.name):
            self.lenient = Lenient(places.grammar, places.languages, copied)


def findings(
    places: Places, suspects: Suspects, words: Words, setting: Setting
) -> list[Diagnostic]:
    varying = dict(places.morphophonemes()) if setting.generates else {}
    several = [
        (symbol, realisations.has_several(places, symbol, example))
        for symbol, word in words.ambiguous(varying)
        if (example := realisations.example_of_choice(places, word))
        and setting.keeps_apart(places.grammar, [pair.lexical for pair in word])
    ]
    rescued = _rescued(places, words, suspects.pardons)
    clashes = [
        _clash(places, met, word)
        for number, rivalries in enumerate(suspects.disputes)
        if (word := rescued.get(number)) and (met := _located(places, rivalries, word))
    ]
    gaps = [
        (symbol, realisations.has_none(places, symbol, lexical_side(word)))
        for number, symbol in enumerate(suspects.restricted, len(suspects.disputes))
        if (word := rescued.get(number)) and words.is_missed(lexical_side(word), setting.tag_rules)
    ]
    return [*clashes, *realisations.summed_up(gaps, several)]


def _disputes(places: Places) -> list[_Rivalries]:
    """The rivalries of each two rules whose conflict is not silenced."""
    grammar = places.grammar
    by_rules: dict[tuple[Rule, Rule], _Rivalries] = {}
    for first, second in rivals(grammar):
        by_rules.setdefault((first.parts[0].rule, second.parts[0].rule), []).append((first, second))
    return [
        by_rules[each.first.parts[0].rule, each.second.parts[0].rule]
        for each in conflicts(grammar)
        if not each.diagnostic(grammar).silenced
    ]


def _may_gape(places: Places, pairs: list[int]) -> bool:
    """Whether a `=>` rule restricts each of a morphophoneme's pairs."""
    return all(
        any(ban.parts[0].arrow is Arrow.RESTRICT for ban in places.bans[pair]) for pair in pairs
    )


def _overlaps(places: Places, rivalries: _Rivalries) -> dict[str, Dfa | None]:
    """For each symbol, the places where it is claimed twice."""
    found: dict[str, dict[Dfa, None]] = {}
    _, later = rivalries[0]
    rule = later.parts[0].rule
    with limits.working_on(f'the conflicts of "{rule.name}"', rule.span):
        for first, second in rivalries:
            if overlap := places.overlap(first.places, second.places):
                found.setdefault(first.parts[0].lexical or NULL, {})[overlap] = None
        union = places.languages.union
        return {symbol: algebra.balanced(union, list(each)) for symbol, each in found.items()}


def _rescued(places: Places, words: Words, pardons: list[Pardon]) -> dict[int, list[Pair]]:
    """By the number of each pardon, a short word that owes its form to that alone."""
    if not pardons or not words.has_formless:
        return {}
    with limits.working_on("looking for the words that conflicts and gaps leave with no form"):
        found = words.pardoned()
        for number, pardon in enumerate(pardons):
            if NULL in pardon.places and (word := words.rescued_by(_without(places, pardon))):
                found[number] = word
    return found


def _without(places: Places, pardon: Pardon) -> list[Dfa]:
    """The grammar's automata, with the places of a pardon taken out of its constraints."""

    def narrowed(constraint: Constraint) -> Constraint:
        rule = constraint.parts[0]
        lifted = None if rule.lexical is None else pardon.places.get(rule.lexical)
        if lifted is None or rule.arrow is not pardon.arrow:
            return constraint
        return constraint._replace(places=algebra.difference(constraint.places, lifted))

    make, automata = automaton_maker(places.languages), []
    for automaton in places.grammar.automata:
        mended = tuple(map(narrowed, automaton.constraints))
        automata.append(automaton.dfa if mended == automaton.constraints else make(mended))
    return automata


def _located(places: Places, rivalries: _Rivalries, word: list[Pair]) -> Conflict | None:
    """Where in a word two constraints clash: at a pair, or for an insertion at a gap too."""
    numbers = [places.alphabet.number_of(pair) or 0 for pair in word]
    for first, second in rivalries:
        symbol = first.parts[0].lexical
        spots = [(at, at + 1) for at, pair in enumerate(word) if pair.lexical == symbol]
        if symbol == NULL:
            spots += [(at, at) for at in range(len(word) + 1)]
        for start, end in spots:
            place = Place(tuple(numbers[:start]), tuple(numbers[end:]))
            if places.holds(first.places, place) and places.holds(second.places, place):
                return Conflict(first, second, numbers[:start], numbers[end:])
    return None


def _clash(places: Places, conflict: Conflict, word: list[Pair]) -> Diagnostic:
    found = conflict.diagnostic(places.grammar)
    return found._replace(
        message=f"{found.message}, so {lexical_side(word)} has no surface form",
        advice=remedy(places.grammar, conflict.first.parts[0], conflict.second.parts[0]),
    )
