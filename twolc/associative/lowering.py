"""Compiles the statements of a model."""

from collections.abc import Mapping
from graphlib import CycleError, TopologicalSorter
from typing import TypeVar

from twolc import limits
from twolc.associative.entries import FIELD, FIELDS
from twolc.associative.model import (
    LISTED,
    NEUTRAL,
    STRONG,
    WEAK,
    Basic,
    Category,
    Compound,
    Ending,
    Fit,
    Gradation,
    Model,
    Paradigm,
    Slot,
    Stem,
    Stems,
)
from twolc.associative.phonemes import Choice, Phonemes, spelt, text_of
from twolc.associative.syntax import model_statements
from twolc.diagnostics import Diagnostic, Report, Source, Span, did_you_mean, error
from twolc.notation.trees import Node, Syntax, Token, span_of

_T = TypeVar("_T")
_HIGHEST_COST = 999


def read_model(source: Source) -> tuple[Model, list[Diagnostic]]:
    """A model and its warnings."""
    lowering = _Lowering(source)
    return lowering.run(), lowering.report.warnings


class _Lowering:
    def __init__(self, source: Source) -> None:
        self.source = source
        self.report = Report()
        self.statements = model_statements(source)
        self.phonemes = Phonemes(source, self.statements)
        self.model = Model()
        self.groups: dict[str, list[Slot]] = {}
        """What each name in square brackets stands for."""
        self.basic: dict[object, list[Basic]] = {}
        self.alike: dict[tuple[object, ...], Stems] = {}
        self.filled: dict[Slot, Span] = {}
        self.with_stems: dict[Slot, Span] = {}
        self.precedence: dict[Slot, dict[Slot, Span]] = {}

    def run(self) -> Model:
        """Statements of one kind may use those of an earlier kind, wherever they stand."""
        for kinds in (
            {"definition": self.phonemes.define, "archiphoneme": self.phonemes.define},
            {"slots": self._group},
            dict.fromkeys(["endings", "paradigm", "word", "words"], self._declare),
            {"category": self._category},
            {"endings": self._endings},
            {"category": self._suffixes},
            {
                "final": self._final,
                "beam": self._beam,
                "gradation": self._gradation,
                "paradigm": self._paradigm,
                "word": self._word,
                "words": self._words,
                "compound": self._compound,
                "entries": self._entries,
            },
        ):
            for statement in self.statements:
                if statement.data in kinds:
                    with self.report:
                        kinds[statement.data](statement)
            self.report.raise_errors()
        self._check()
        return self.model

    def _group(self, statement: Node) -> None:
        name, members = statement.children
        slots = self._new_slots(members)
        if name in self.groups:
            raise error("redefined", f"{name} is already in use", self._span(name))
        self.groups[name.value] = slots

    def _declare(self, statement: Node) -> None:
        """A slot exists because some rule stands in it."""
        for owner in statement, *statement.all("stem"):
            for names in owner.all("names"):
                self._new_slots(names)

    def _new_slots(self, names: Node) -> list[Slot]:
        for name in names.children:
            if name not in self.groups:
                self.groups[name.value] = [Slot(name.value)]
        return self._slots(names)

    def _slots(self, names: Node) -> list[Slot]:
        groups = [self._named(name, self.groups, "slot") for name in names.children]
        return list(dict.fromkeys(slot for group in groups for slot in group))

    def _named(self, name: Token, known: Mapping[str, _T], kind: str) -> _T:
        if name not in known:
            advice = did_you_mean(name.value, known)
            raise error("undefined", f"there is no {kind} called {name}", self._span(name), advice)
        return known[name]

    def _category(self, statement: Node) -> None:
        name, names, *_ = statement.children
        if name in self.model.categories:
            raise error("redefined", f"{name} is already a category", self._span(name))
        derived = [s for node in statement.all("derived") for s in self._slots(node.children[0])]
        samples = [tags for node in statement.all("samples") for tags in node.children]
        category = Category(
            name.value, self._fits(statement), derived, ["".join(s.children) for s in samples]
        )
        self.model.categories[name.value] = category
        for slot in self._slots(names):
            slot.categories.append(category)

    def _suffixes(self, statement: Node) -> None:
        for slot in self.model.categories[statement.children[0]].derived:
            for ending in slot.endings.every_rule():
                self.model.suffixes.add(ending.key, ending)

    def _final(self, statement: Node) -> None:
        self.model.final = list(
            dict.fromkeys(self.model.final + self._slots(statement.children[0]))
        )

    def _beam(self, statement: Node) -> None:
        self.model.beam = self._number(statement.children[0])

    def _endings(self, statement: Node) -> None:
        slots = self._slots(statement.children[0])
        for slot in slots:
            self.filled.setdefault(slot, self._span(statement.children[0]))
        for rule in statement.all("ending"):
            with self.report:
                self._ending(rule, slots)

    def _ending(self, rule: Node, slots: list[Slot]) -> None:
        context, (names,) = self.phonemes.context(rule), rule.all("names")
        after, tags, cost = self._slots(names), _tags(rule), self._cost(rule)
        for slot in slots:
            self.precedence.setdefault(slot, {}).update(dict.fromkeys(after, self._span(names)))
        for key in rule.all("keys")[0].children:
            for choice in self.phonemes.choices(key):
                text, checks = spelt(key, choice)
                ending = Ending(
                    text, [(context, 0), *checks] if context else checks, tags, after, cost
                )
                for slot in slots:
                    slot.endings.add(text, ending)

    def _gradation(self, statement: Node) -> None:
        name, strong, weak = (child for child in statement.children if isinstance(child, Token))
        unchanged = statement.all("unchanged")
        gradation = Gradation(
            name.value,
            self.phonemes.context(statement),
            text_of(strong),
            text_of(weak),
            self.phonemes.context(statement, "next"),
            self._cost(statement),
            self._cost(unchanged[0]) if unchanged else LISTED,
        )
        self.model.by_strong.add(gradation.strong, gradation)
        self.model.by_weak.add(gradation.weak, gradation)

    def _paradigm(self, statement: Node) -> None:
        name, basic, *_ = statement.children
        self.model.paradigms.add(name.value)
        paradigm = Paradigm(name.value, _grade(statement), self._fits(statement), None, "")
        self._stems(statement, paradigm, basic)

    def _word(self, statement: Node) -> None:
        base, name, *_ = statement.children
        category = self._named(name, self.model.categories, "category")
        self._stems(
            statement, Paradigm("", NEUTRAL, [Fit(None, 0)], category, _tags(statement)), base
        )

    def _words(self, statement: Node) -> None:
        name, names, *words = statement.children
        paradigm = Paradigm(
            "", NEUTRAL, [Fit(None, 0)], self._named(name, self.model.categories, "category"), ""
        )
        for word in words:
            text = text_of(word)
            basic = Basic(text, [], self.model.suffixes)
            stem = Stem(paradigm, None, text, [basic], "", NEUTRAL, 0, self._span(word))
            self._place(stem, self._slots(names))

    def _stems(self, statement: Node, paradigm: Paradigm, basic: Token) -> None:
        for rule in statement.all("stem"):
            with self.report:
                self._stem(rule, paradigm, basic)

    def _stem(self, rule: Node, paradigm: Paradigm, basic: Token) -> None:
        context, slots = self.phonemes.context(rule), self._slots(rule.all("names")[0])
        tags, grade, cost, place = _tags(rule), _grade(rule), self._cost(rule), self._span(rule)
        for key in rule.all("keys")[0].children:
            for choice in self.phonemes.choices(key):
                alternant = spelt(key, choice).text
                endings = self._basic(basic, choice)
                stem = Stem(paradigm, context, alternant, endings, tags, grade, cost, place)
                self._place(stem, slots)

    def _basic(self, key: Token, choice: Choice) -> list[Basic]:
        """Equal endings are shared, which keeps the model within the processor's cache."""
        endings = tuple(
            (
                spelt(key, {**choice, **more}).text,
                tuple(where for _, where in more.values() if where),
            )
            for more in self.phonemes.choices(key, choice)
        )
        if endings not in self.basic:
            self.basic[endings] = [
                Basic(text, list(contexts), self.model.suffixes) for text, contexts in endings
            ]
        return self.basic[endings]

    def _place(self, stem: Stem, slots: list[Slot]) -> None:
        for slot in slots:
            fresh = Stems(stem)
            alike = self.alike.setdefault((slot, stem.alternant, *fresh.likeness), fresh)
            alike.rules.append(stem)
            if alike is fresh:
                slot.stems.add(stem.alternant, alike)
            self.filled.setdefault(slot, stem.place)
            if stem.paradigm.category is None:
                self.with_stems.setdefault(slot, stem.place)

    def _compound(self, statement: Node) -> None:
        *first, heads = statement.all("names")
        (sign,) = (child for child in statement.children if isinstance(child, Token))
        if first:
            category_names, slot_names = first
            categories, slots, joiner = (
                self._categories(category_names),
                self._slots(slot_names),
                "",
            )
        else:
            categories, slots, joiner = [], [], text_of(sign)
        compound = Compound(
            context=self.phonemes.context(statement),
            categories=categories,
            slots=slots,
            agreeing=sign.type == "AGREEING",
            joiner=joiner,
            heads=self._categories(heads),
            cost=self._cost(statement),
        )
        self.model.compounds.append(compound)

    def _entries(self, statement: Node) -> None:
        names, *given = statement.children
        sublexicon, template = map(text_of, given) if given else ("", "")
        for field in FIELD.findall(template):
            if field not in FIELDS:
                advice = f"there are ${', $'.join(FIELDS)}"
                raise error("undefined", f"there is no ${field}", self._span(given[1]), advice)
        self.model.entries.update(dict.fromkeys(self._categories(names), (sublexicon, template)))

    def _categories(self, names: Node) -> list[Category]:
        return [self._named(name, self.model.categories, "category") for name in names.children]

    def _fits(self, statement: Node) -> list[Fit]:
        return [
            Fit(self.phonemes.context(fit), LISTED if "listed" in fit.children else self._cost(fit))
            for fit in statement.all("fits")[0].children
        ]

    def _cost(self, owner: Node) -> int:
        return sum(self._number(cost.children[0]) for cost in owner.all("cost"))

    def _number(self, token: Token) -> int:
        if not token.isdecimal() or len(token) > len(str(_HIGHEST_COST)):
            message = f"{token} is not a whole number from 0 to {_HIGHEST_COST}"
            raise error("number", message, self._span(token))
        return int(token)

    def _order(self) -> list[Slot]:
        """The slots from left to right. That there is such an order bounds every path."""
        try:
            order = list(TopologicalSorter(self.precedence).static_order())
        except CycleError as problem:
            _, from_the_left = problem.args
            circle = list(reversed(from_the_left))
            message = f"the slots go round in a circle: {' after '.join(s.name for s in circle)}"
            advice = "give each repetition a slot of its own"
            raise error("circle", message, self.precedence[circle[0]][circle[1]], advice) from None
        depths: dict[Slot, int] = {}
        for slot in order:
            depths[slot] = 1 + max([0, *(depths[left] for left in self.precedence.get(slot, ()))])
            if depths[slot] > limits.NESTING:
                raise limits.too_deep(self.filled[slot])
        return order

    def _check(self) -> None:
        model = self.model
        if not model.final:
            advice = "name the slots in which a word may end, as in Final [Case] ;"
            raise error("final", "the model has no Final statement", self.source.name, advice)
        reached = {
            *model.final,
            *(slot for category in model.categories.values() for slot in category.derived),
            *(slot for compound in model.compounds for slot in compound.slots),
        }
        for slot in reversed(self._order()):
            if slot in reached:
                reached.update(self.precedence.get(slot, ()))
        for slot, place in self.filled.items():
            if slot not in reached:
                message = f"no path from the end of a word reaches the slot {slot.name}"
                advice = "name it in Final, or as what a rule comes after"
                self.report.warn("unreachable", message, place, advice)
            elif slot in self.with_stems and not slot.categories:
                message = f"no category has stems in the slot {slot.name}"
                advice = "name it in a Category statement"
                self.report.warn("no-category", message, self.with_stems[slot], advice)

    def _span(self, syntax: Syntax) -> Span:
        return span_of(self.source, syntax)


def _tags(owner: Node) -> str:
    return "".join(tag for tags in owner.all("tags") for tag in tags.children)


def _grade(owner: Node) -> int:
    grades = [grade.children[0] for grade in owner.all("grade")]
    if not grades:
        return NEUTRAL
    return STRONG if "strong" in grades else WEAK
