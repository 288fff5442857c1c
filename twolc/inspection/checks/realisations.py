"""Pairs that never occur, and morphophonemes with no realisation or with several."""

from collections.abc import Iterator
from functools import partial
from itertools import chain

from twolc import limits
from twolc.automata import algebra
from twolc.automata.dfa import Dfa
from twolc.diagnostics import Diagnostic, Span, listed
from twolc.inspection.checks.findings import finding, together
from twolc.inspection.checks.names import first_mention
from twolc.inspection.checks.places import Place, Places, lexical_side
from twolc.inspection.checks.rules import is_unconditional
from twolc.rules.alphabet import Pair, shown
from twolc.rules.elementary import Arrow

_Culprits = list[tuple[str, Span | None]]


def never(places: Places) -> Iterator[Diagnostic]:
    """What no word at all can have."""
    alphabet = places.alphabet
    for symbol in alphabet.symbols:
        if not alphabet.with_lexical([symbol]) | alphabet.with_surface([symbol]):
            message = f"{shown(symbol)} is in no pair, so a word with it has no surface form"
            place = first_mention(places.grammar, symbol)
            yield finding("no-realisation", message, place, "give it a pair, or remove it")
    by_culprits: dict[tuple[tuple[str, Span | None], ...], list[str]] = {}
    rejected = _rejected_by_one(places)
    for number, pair in enumerate(alphabet.pairs):
        if _is_meant_to_occur(places, number) and (
            culprits := rejected.get(number) or _rejected_by_several(places, number)
        ):
            by_culprits.setdefault(tuple(culprits), []).append(str(pair))
    for group, pairs in by_culprits.items():
        names = listed([f'"{name}"' for name, _ in group], 3)
        leave = "together leave" if len(group) > 1 else "leaves"
        message = f"{listed(pairs)} can never occur: {names} {leave} no place"
        others = tuple((span, f'"{name}" is here') for name, span in group[1:] if span)
        _, first_place = group[0]
        yield finding("impossible-pair", message, first_place)._replace(related=others)


def in_samples(places: Places) -> list[Diagnostic]:
    """Tries each morphophoneme in made-up words, so it finds much but not all."""
    gaps, several = [], []
    for symbol, pairs in places.morphophonemes():
        gap = choice = ""
        for place in chain(_trials(places, symbol, pairs), _plainest(places, pairs)):
            allowed = places.allowed(symbol, place)
            word = [places.alphabet.pairs[pair] for pair in place.filled(pairs[0])]
            if not allowed and not gap and not places.forms(word):
                gap = lexical_side(word)
            elif len(allowed) > 1 and not choice:
                accepted = sum(places.grammar.accepts(place.filled(pair)) for pair in allowed)
                choice = example_of_choice(places, word) if accepted > 1 else ""
        if gap:
            gaps.append((symbol, has_none(places, symbol, gap)))
        if choice:
            several.append((symbol, has_several(places, symbol, choice)))
    return summed_up(gaps, several)


def example_of_choice(places: Places, word: list[Pair]) -> str:
    """A word with its surface forms, or "" if its alignments all spell the same."""
    forms = places.forms(word)
    return f"{lexical_side(word)} gives {listed(forms, 4)}" if len(forms) > 1 else ""


def has_none(places: Places, symbol: str, word: str) -> Diagnostic:
    message = f"{shown(symbol)} has no realisation in {word}"
    advice = "widen a context, or leave one pair unrestricted as the default"
    if places.alphabet.with_lexical([symbol]).bit_count() == 1:
        advice = "it has only one pair: widen its context, or give it another for other places"
    return finding("no-realisation", message, first_mention(places.grammar, symbol), advice)


def has_several(places: Places, symbol: str, example: str) -> Diagnostic:
    message = f"{shown(symbol)} has several realisations: {example}"
    advice = "unless the variation is meant, restrict a pair with <=>"
    return finding("several-realisations", message, first_mention(places.grammar, symbol), advice)


def summed_up(
    gaps: list[tuple[str, Diagnostic]], several: list[tuple[str, Diagnostic]]
) -> list[Diagnostic]:
    return [
        *together(gaps, "morphophonemes have no realisation in some places"),
        *together(several, "morphophonemes have several realisations"),
    ]


def _trials(places: Places, symbol: str, pairs: list[int]) -> Iterator[Place]:
    """The sample of each context, and the places that differ by one letter from a sound one.

    That an ending has nothing to harmonise with after a lone consonant is no news. So where
    the letters that work there decide between the pairs, the new one comes from the smallest
    set that holds the most of them.
    """
    chosen = partial(places.allowed, symbol)
    samples = list(places.samples(pairs))
    model = next((place for place in samples if len(chosen(place)) == 1), None)
    yield from filter(chosen, samples or [Place()])
    if model is None or len(chosen(Place())) == 1:
        return
    word, at = [*model.before, *model.after], len(model.before)
    slots = [index for index, pair in enumerate(word) if pair in places.letters.values()]
    if not slots and chosen(Place()):
        yield Place()
    for index in slots:
        words = {s: (*word[:index], n, *word[index + 1 :]) for s, n in places.letters.items()}
        tried = {letter: Place(each[:at], each[at:]) for letter, each in words.items()}
        choices = {letter: chosen(place) for letter, place in tried.items()}
        sound = {letter for letter, each in choices.items() if len(each) == 1}
        decide = len({choices[letter] for letter in sound}) > 1 or not chosen(Place())
        sets = [each for each in places.alphabet.sets.values() if decide and sound & {*each}]
        letters = min(sets, key=lambda s: (len(sound - {*s}), len(s)), default=tuple(tried))
        unsound = [letter for letter in letters if letter in tried and letter not in sound]
        yield from (tried[letter] for letter in sorted(unsound, key=str.isupper)[:3])


def _plainest(places: Places, pairs: list[int]) -> Iterator[Place]:
    """A symbol with only one pair fails in any other context, so a letter beside it shows that."""
    if len(pairs) == 1:
        for letter in places.letters.values():
            yield from (Place(before=(letter,)), Place(after=(letter,)))
        yield Place()


def _is_meant_to_occur(places: Places, number: int) -> bool:
    """Not so a pair that is ruled out in so many words, or one that a variable gives by
    putting a morphophoneme on the surface side.
    """
    pair = places.alphabet.pairs[number]
    rules = [constraint.parts[0] for constraint in places.bans[number]]
    outright = {rule.arrow for rule in rules if is_unconditional(rule)}
    if Arrow.PROHIBIT in outright or (Arrow.COERCE in outright and pair.lexical == pair.surface):
        return False
    by_variable = any(rule.title.has_variables and rule.centre.mask >> number & 1 for rule in rules)
    stays = Pair(pair.surface, pair.surface) in places.alphabet.numbers
    return not (by_variable and pair.surface and not stays)


def _rejected_by_one(places: Places) -> dict[int, _Culprits]:
    """The pairs that a single automaton accepts in no word."""
    found: dict[int, _Culprits] = {}
    for automaton in places.grammar.automata:
        dfa = automaton.dfa
        for mask in _dead_columns(dfa, minimal=bool(automaton.constraints)):
            for pair in algebra.members(mask):
                found.setdefault(pair, [(automaton.title.name, automaton.span)])
    return found


def _dead_columns(dfa: Dfa, minimal: bool) -> list[int]:
    if not minimal:
        dfa = algebra.intersection(dfa, dfa)
    dead = [column for column in range(dfa.width) if not any(dfa.table[column :: dfa.width])]
    return [dfa.classes()[column] for column in dead]


def _rejected_by_several(places: Places, pair: int) -> _Culprits:
    """The rules that between them ban a pair in every place, if any do.

    Each round takes a place that is still left, and takes away a ban that holds there.
    """
    symbol, bans = places.alphabet.pairs[pair].lexical, places.bans[pair]
    if any(pair in places.allowed(symbol, p) for p in chain([Place()], places.samples([pair]))):
        return []
    languages, culprits = places.languages, dict[tuple[str, Span | None], None]()
    left = languages.inside_words
    with limits.working_on(f"checking {places.alphabet.pairs[pair]}", places.grammar.source.name):
        while place := algebra.shortest(left):
            if not (ban := next((each for each in bans if each.places.accepts(place)), None)):
                return []
            left = algebra.difference(left, ban.places)
            culprits[ban.parts[0].rule] = None
    return list(culprits)
