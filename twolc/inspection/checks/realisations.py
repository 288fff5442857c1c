"""Pairs that never occur, and morphophonemes with no realisation or with several."""

from collections.abc import Iterator

from twolc import limits
from twolc.automata import algebra
from twolc.automata.dfa import Dfa
from twolc.diagnostics import Diagnostic, Span
from twolc.inspection.checks.findings import finding, listed, together
from twolc.inspection.checks.names import first_mention
from twolc.inspection.checks.places import Place, Places
from twolc.inspection.checks.rules import is_unconditional
from twolc.rules.alphabet import shown
from twolc.rules.elementary import Arrow

_Culprits = list[tuple[str, Span | None]]


def never(places: Places) -> Iterator[Diagnostic]:
    """What no word at all can have. A pair that a rule forbids outright is meant to be so."""
    alphabet, grammar = places.alphabet, places.grammar
    for symbol in alphabet.symbols:
        if not alphabet.with_lexical([symbol]) | alphabet.with_surface([symbol]):
            message = f"{shown(symbol)} is in no pair, so a word with it has no surface form"
            place = first_mention(grammar, symbol)
            yield finding("no-realisation", message, place, "give it a pair, or remove it")
    by_culprits: dict[tuple[tuple[str, Span | None], ...], list[int]] = {}
    rejected = _rejected_by_one(places)
    for pair in range(len(alphabet)):
        rules = (constraint.parts[0] for constraint in places.bans[pair])
        if any(rule.arrow is Arrow.PROHIBIT and is_unconditional(rule) for rule in rules):
            continue
        if culprits := rejected.get(pair) or _rejected_by_several(places, pair):
            by_culprits.setdefault(tuple(culprits), []).append(pair)
    for group, pairs in by_culprits.items():
        names = listed([f'"{name}"' for name, _ in group], 3)
        verb = "leaves" if len(group) == 1 else "together leave"
        spelt = listed([str(alphabet.pairs[pair]) for pair in pairs])
        message = f"{spelt} can never occur: {names} {verb} no place for {_it(pairs)}"
        impossible = finding("impossible-pair", message, group[0][1])
        yield impossible._replace(
            related=tuple((span, f'"{name}" is here') for name, span in group[1:] if span)
        )


def in_samples(places: Places) -> list[Diagnostic]:
    """Tries each morphophoneme in made-up words, so it finds much but not all."""
    none, several = [], []
    for symbol, pairs in places.morphophonemes():
        for place in places.samples(pairs):
            allowed = [pair for pair in pairs if places.allows(pair, place)]
            if len(allowed) > 1:
                accepted = [p for p in allowed if places.grammar.accepts(place.filled(p))]
                if len(accepted) > 1:
                    word = places.lexical(place.filled(pairs[0]))
                    several.append((shown(symbol), has_several(places, accepted, word)))
                    break
        if gap := _gap(places, pairs):
            word = places.lexical(gap.filled(pairs[0]))
            none.append((shown(symbol), has_none(places, pairs, word)))
    return [
        *together(none, lambda n: f"{n} morphophonemes have no realisation in some places"),
        *together(several, lambda n: f"{n} morphophonemes have several realisations"),
    ]


def has_several(places: Places, pairs: list[int], word: str) -> Diagnostic:
    symbol = shown(places.alphabet.pairs[pairs[0]].lexical)
    choices = " or ".join(shown(places.alphabet.pairs[pair].surface) for pair in pairs)
    message = f"{symbol} may be {choices} in {word}"
    advice = "unless the variation is meant, restrict a pair with <=>"
    return finding("several-realisations", message, _home(places, pairs), advice)


def has_none(places: Places, pairs: list[int], word: str) -> Diagnostic:
    message = f"{shown(places.alphabet.pairs[pairs[0]].lexical)} has no realisation in {word}"
    advice = "widen a context, or leave one pair unrestricted as the default"
    return finding("no-realisation", message, _home(places, pairs), advice)


def _home(places: Places, pairs: list[int]) -> Span | str:
    """Where the first of some pairs is declared."""
    declared = places.declaration(pairs[0])
    symbol = places.alphabet.pairs[pairs[0]].lexical
    return declared if isinstance(declared, Span) else first_mention(places.grammar, symbol)


def _gap(places: Places, pairs: list[int]) -> Place | None:
    """A place with no realisation that differs by one letter from a place with one.

    That an ending has no vowel to harmonise with after a lone consonant is no news. So the new
    letter comes from the smallest set that holds all the letters that do work there.
    """

    def works(place: Place) -> bool:
        return any(places.allows(pair, place) for pair in pairs)

    if works(Place()) or not (model := next(filter(works, places.samples(pairs)), None)):
        return None
    letters = {places.alphabet.pairs[number].lexical: number for number in places.letters}
    word, at = [*model.before, *model.after], len(model.before)
    for index in (index for index, pair in enumerate(word) if pair in places.letters):
        changed = {s: (*word[:index], n, *word[index + 1 :]) for s, n in letters.items()}
        tried = {s: Place(each[:at], each[at:]) for s, each in changed.items()}
        good = {symbol for symbol, place in tried.items() if works(place)}
        sets = [each for each in places.alphabet.sets.values() if good <= {*each}]
        for symbol in min(sets, key=len, default=tuple(letters)):
            if symbol in tried and symbol not in good:
                return tried[symbol]
    return None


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
    if any(places.allows(pair, place) for place in places.samples([pair])):
        return []
    languages, culprits = places.languages, dict[tuple[str, Span | None], None]()
    left = languages.inside_words
    bans = sorted(places.bans[pair], key=lambda ban: ban.parts[0].arrow is not Arrow.RESTRICT)
    with limits.working_on(f"checking {places.alphabet.pairs[pair]}", places.declaration(pair)):
        while place := algebra.shortest(left):
            if not (ban := next((each for each in bans if each.places.accepts(place)), None)):
                return []
            left = algebra.difference(left, ban.places)
            culprits[ban.parts[0].rule] = None
    return list(culprits)


def _it(pairs: list[int]) -> str:
    return "it" if len(pairs) == 1 else "them"
