"""A reading is one way to take a word: a lemma, and a kind that many readings share."""

from typing import NamedTuple

from twolc.finnish.tagging import ud
from twolc.finnish.tagging.preferences import Preferences

PLAIN = "plain"
"""The origin of a reading that the analyser gives for the word as it is written."""
LOWERED = "lowered"
"""For Talo in lower case."""
SHOUTED = "shouted"
"""For TALO in lower case, or OULU as Oulu."""
RAISED = "raised"
"""For oulu with a capital."""
RESPELT = "respelt"
"""For the standard spelling of a spoken form."""
NAMED = "named"
"""A common word as a name: Kivi."""
JOINED = "joined"
"""An unknown beginning and a known end."""
GUESSED = "guessed"
"""By the shape of the word alone."""
VERBATIM = "verbatim"
"""The word itself as its lemma."""
FOREIGN = "foreign"
"""The same, for an unknown word in lower case."""
REMEMBERED = "remembered"
"""From the treebank, where the grammar has no such reading."""
GUESSES = frozenset({RESPELT, NAMED, JOINED, GUESSED, VERBATIM, FOREIGN})

_CLOSED = frozenset({"PRON", "AUX", "ADP", "CCONJ", "SCONJ"})


class Kind:
    """All that the context can see of a reading.

    Its `facts` are what preferences ask for. `lemma` is "" but for the few words that steer their
    neighbours. `role` is the part of speech or, for a verb, its form, and `label` adds the case.
    """

    def __init__(
        self, annotation: ud.Annotation, origin: str, lemma: str, classes: frozenset[str]
    ) -> None:
        self.upos = annotation.upos
        self.features = annotation.features
        self.columns = f"{self.upos}\t_\t{self.features}\t_\t_\t_"
        """Of CoNLL-U, from UPOS to DEPS."""
        self.origin = origin
        self.lemma = lemma
        self.classes = sorted(classes)
        values = ud.parse_features(annotation.features)
        self.case = values.get("Case", "")
        self.number = values.get("Number", "")
        self.person = values.get("Person", "")
        self.role = "Conneg" if "Connegative" in values else values.get("VerbForm", self.upos)
        self.label = f"{self.role}{values.get('InfForm', '')}{self.case}"
        own = {self.upos, self.role, origin, f'"{lemma}"', *annotation.features.split("|")}
        self.facts = frozenset({*own, *values, *classes})


class Reading(NamedTuple):
    """In `lemma`, # parts a compound that is in no list."""

    lemma: str
    kind: Kind
    weight: float
    """The grammar's."""
    spelling: float = 0.0
    """For a guess, how much less likely it is than the best, by its spelling and its endings."""


class Kinds:
    """Makes each kind once, so that kinds compare by identity and scores can be kept for them."""

    def __init__(self, preferences: Preferences) -> None:
        self._classes = preferences.classes
        self._steering = preferences.lemmas | ud.LEMMAS_THAT_MATTER
        self._special = self._steering.union(self._classes)
        self._made: dict[tuple[object, ...], Kind] = {}
        self._by_tags: dict[tuple[str, str, str], list[Kind]] = {}

    def of_analysis(self, lemma: str, tags: str, origin: str) -> list[Kind]:
        if lemma not in self._special and not tags.startswith(("Pron", "Adp", "CConj", "SConj")):
            lemma = ""
        key = lemma, tags, origin
        kinds = self._by_tags.get(key)
        if kinds is None:
            annotations = ud.annotations(lemma if lemma in ud.LEMMAS_THAT_MATTER else "", tags)
            kinds = [self.of(lemma, each, origin) for each in annotations]
            self._by_tags[key] = kinds
        return kinds

    def of(self, lemma: str, annotation: ud.Annotation, origin: str) -> Kind:
        classes = self._classes.get(lemma, frozenset())
        if lemma not in self._steering and annotation.upos not in _CLOSED:
            lemma = ""
        key = annotation, origin, lemma, classes
        kind = self._made.get(key)
        if kind is None:
            kind = self._made[key] = Kind(annotation, origin, lemma, classes)
        return kind
