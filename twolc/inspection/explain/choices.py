"""Which rules decided each pair of an accepted string, and where they left a choice open.

A pair is decided by whatever objects when a rival takes its place and the rest stays.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from twolc.inspection.explain.lattices import realisations
from twolc.inspection.explain.model import Citation, Remark, series
from twolc.inspection.explain.remarks import Critic, Place, arrow_of, cited
from twolc.inspection.verdicts.objections import Objection
from twolc.rules.alphabet import Pair, shown
from twolc.rules.elementary import Arrow, Elementary
from twolc.transducers.symbols import NULL

_NOTHING = Pair(NULL, NULL)
"""The rival of an insertion."""


def choices(critic: Critic, forms: Sequence[Sequence[Pair]]) -> list[Remark]:
    """Remarks on the first of the accepted strings `forms`, which have one lexical side.

    Those on the symbols that merely stay as they are come last.
    """
    found = _Choices(critic, forms)
    remarks = sorted(found.remarks(), key=lambda remark: remark.position)
    return remarks + found.uneventful


class _Choices:
    def __init__(self, critic: Critic, forms: Sequence[Sequence[Pair]]) -> None:
        self.critic, self.pairs = critic, forms[0]
        self.numbers = critic.numbers(self.pairs)
        self.slots = _slots(self.pairs)
        self.attested = {each for form in forms for each in zip(_slots(form), form, strict=False)}
        self.parts: dict[str | None, list[Elementary]] = defaultdict(list)
        for part in critic.grammar.rules.elementary if critic.grammar.rules else ():
            self.parts[part.lexical].append(part)
        self.uneventful: list[Remark] = []

    def remarks(self) -> Iterator[Remark]:
        for position, pair in enumerate(self.pairs):
            rivals = realisations(self.critic.alphabet, pair.lexical)
            rivals = [_NOTHING] if pair.lexical == NULL else [r for r in rivals if r != pair]
            if rivals:
                yield from self._on_pair(self._place(position, position + 1), pair, rivals)
            if forbidding := cited(self._rules_on(pair, Arrow.PROHIBIT)):
                message = f"{pair} is forbidden only elsewhere, by {series(forbidding, most=4)}"
                self.uneventful.append(Remark(position, message, forbidding, Arrow.PROHIBIT.value))
        yield from self._on_gaps()

    def _on_pair(self, place: Place, pair: Pair, rivals: list[Pair]) -> Iterator[Remark]:
        against = {rival: self._objections(place, rival) for rival in rivals}
        if free := [rival for rival in rivals if not against[rival]]:
            yield from self._on_open_choice(place, [pair, *free])
            return
        if tied := [r for r in rivals if (self.slots[place.start], r) in self.attested]:
            message = f"other forms have {series(tied, 'or')}, which goes with a change elsewhere"
            yield Remark(place.start, message)
        for rival, objections in against.items():
            for each in objections:
                if each.constraint and self._demands(part := each.constraint.parts[0], place):
                    empty = Place(*self._with(place, rival), place.start, place.start)
                    seen = empty if rival == _NOTHING else place
                    yield self.critic.on_rule([part], seen, f"requires {pair} here")
                    return
        if allowing := self._rules_on(pair, Arrow.RESTRICT):
            yield self.critic.on_rule(allowing, place, f"allows {pair} here")
        if pair.lexical == pair.surface:
            self.uneventful.append(self._ruled_out(place.start, f"{pair} stays", against))
        else:
            yield self._ruled_out(place.start, f"{pair} is all that is left", against)

    def _on_gaps(self) -> Iterator[Remark]:
        """The insertions that could have been made, and those that could be made nowhere."""
        gaps = [self._place(position, position) for position in range(len(self.pairs) + 1)]
        unused: dict[Pair, list[Objection]] = {}
        for pair in realisations(self.critic.alphabet, NULL):
            against = [self._objections(gap, pair) for gap in gaps]
            for gap, objections in zip(gaps, against, strict=True):
                if not objections:
                    yield from self._on_open_choice(gap, [_NOTHING, pair])
                    break
            if all(against) and pair not in self.pairs:
                unused[pair] = [each for objections in against for each in objections]
        if unused:
            self.uneventful.append(
                self._ruled_out(len(self.pairs), "nothing more is inserted", unused)
            )

    def _on_open_choice(self, place: Place, options: list[Pair]) -> Iterator[Remark]:
        symbol = options[0].lexical
        pairs = [pair for pair in options if pair != _NOTHING]
        if symbol == NULL:
            message = f"{pairs[0]} may be inserted {place.where} or left out"
        else:
            message = f"{shown(symbol)} may be {series([shown(p.surface) for p in pairs], 'or')}"
        free = [
            p for p in pairs if p.lexical != p.surface and not self._rules_on(p, Arrow.RESTRICT)
        ]
        if self.critic.grammar.rules is None:
            yield Remark(place.start, f"{message}: no table decides")
            return
        lacking = f"no => rule restricts {series(free, 'or')}, and " if free else ""
        yield Remark(place.start, f"{message}: {lacking}no <= rule decides")
        for pair in pairs:
            if allowing := self._rules_on(pair, Arrow.RESTRICT):
                yield self.critic.on_rule(allowing, place, f"allows {pair} here")
            for arrow, verb in (Arrow.COERCE, "requires"), (Arrow.PROHIBIT, "forbids"):
                if parts := self._rules_on(pair, arrow):
                    yield self.critic.on_rule(parts, place, f"{verb} {pair} only elsewhere")

    def _ruled_out(
        self, position: int, verdict: str, against: dict[Pair, list[Objection]]
    ) -> Remark:
        """Names the rivals together that the same rules are against."""
        groups: dict[tuple[tuple[Citation, ...], Arrow | None], list[Pair]] = {}
        for rival, objections in against.items():
            first = min(objections, key=lambda each: arrow_of(each) is not Arrow.RESTRICT)
            rules = tuple(Citation(*rule) for rule in first.rules)
            groups.setdefault((rules, arrow_of(first)), []).append(rival)
        reasons = []
        for (rules, arrow), rivals in groups.items():
            names = series(["leaving it out" if r == _NOTHING else r for r in rivals])
            verb = "kept to other contexts" if arrow is Arrow.RESTRICT else "ruled out"
            are = "are" if len(rivals) > 1 else "is"
            reasons.append(f"{names} {are} {verb} by {series(rules, most=2)}")
        named = list(dict.fromkeys(rule for rules, _ in groups for rule in rules))
        if len(reasons) == 1:
            return Remark(position, f"{verdict}: {reasons[0]}", named)
        return Remark(position, f"{verdict}:", named, note="\n".join(reasons))

    def _objections(self, place: Place, rival: Pair) -> list[Objection]:
        """Those to `rival` itself if there are any, or else those that it causes elsewhere."""
        _, numbers = self._with(place, rival)
        judge = self.critic.judge
        own = judge.objections_at(numbers, place.start) if rival != _NOTHING else []
        return own or judge.objections(numbers)

    def _with(self, place: Place, rival: Pair) -> tuple[list[Pair], list[int]]:
        middle = [rival] if rival != _NOTHING else []
        pairs, numbers = list(self.pairs), self.numbers[:]
        pairs[place.start : place.end] = middle
        numbers[place.start : place.end] = self.critic.numbers(middle)
        return pairs, numbers

    def _demands(self, part: Elementary, place: Place) -> bool:
        own = 1 << self.numbers[place.start]
        return part.arrow is Arrow.COERCE and part.centre.mask == own

    def _rules_on(self, pair: Pair, arrow: Arrow) -> list[Elementary]:
        own = 1 << self.critic.numbers([pair])[0]
        return [p for p in self.parts[pair.lexical] if p.arrow is arrow and p.centre.mask & own]

    def _place(self, start: int, end: int) -> Place:
        return Place(self.pairs, self.numbers, start, end)


def _slots(pairs: Sequence[Pair]) -> list[int]:
    """For each position, the end too, the number of lexical symbols before it."""
    slots = [0]
    for pair in pairs:
        slots.append(slots[-1] + (pair.lexical != NULL))
    return slots
