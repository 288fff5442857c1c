"""The grammar's tags as the Finnish treebanks of Universal Dependencies (UD) write them."""

from collections.abc import Iterator
from functools import cache, lru_cache
from typing import NamedTuple

Features = dict[str, str]

_PARTS_OF_SPEECH = {
    "N": "NOUN", "A": "ADJ", "V": "VERB", "Adv": "ADV", "Pron": "PRON", "Num": "NUM",
    "Adp": "ADP", "CConj": "CCONJ", "SConj": "SCONJ", "Interj": "INTJ", "Sym": "SYM",
    "Punct": "PUNCT", "X": "X",
}  # fmt: skip
_CASES = "Nom Gen Par Acc Ess Tra Ine Ela Ill Ade Abl All Abe Com Ins"
_CLITICS = frozenset({"Ko", "Kin", "Kaan", "Han", "Pa", "S", "Ka"})
_INFLECTION = frozenset(
    {
        "Case",
        "Number",
        "Mood",
        "Tense",
        "Person",
        "Voice",
        "VerbForm",
        "Number[psor]",
        "Person[psor]",
    }
)
_NUMBERS = {"Sg": "Sing", "Pl": "Plur"}
_FEATURES = {
    **{case: f"Case={case}" for case in _CASES.split()},
    **{tag: f"Number={number}" for tag, number in _NUMBERS.items()},
    **{
        f"{tag}{person}": f"Number={number}|Person={person}|VerbForm=Fin"
        for tag, number in _NUMBERS.items()
        for person in "123"
    },
    **{
        f"Px{tag}{person}": f"Number[psor]={number}|Person[psor]={person}"
        for tag, number in _NUMBERS.items()
        for person in "12"
    },
    "Px3": "Person[psor]=3",
    "Cmp": "Degree=Cmp", "Sup": "Degree=Sup", "Ord": "NumType=Ord",
    "Act": "Voice=Act", "Pass": "Voice=Pass", "Prs": "Tense=Pres", "Past": "Tense=Past",
    "Ind": "Mood=Ind|VerbForm=Fin", "Cond": "Mood=Cnd|VerbForm=Fin",
    "Pot": "Mood=Pot|VerbForm=Fin", "Imp": "Mood=Imp|VerbForm=Fin",
    "Neg": "Polarity=Neg", "ConNeg": "Connegative=Yes",
    "InfA": "InfForm=1|VerbForm=Inf", "InfE": "InfForm=2|VerbForm=Inf",
    "InfMa": "InfForm=3|VerbForm=Inf",
    "PrsPrc": "PartForm=Pres|VerbForm=Part", "PrfPrc": "PartForm=Past|VerbForm=Part",
    "AgPrc": "PartForm=Agt|VerbForm=Part", "NegPrc": "PartForm=Neg|VerbForm=Part",
    "Coll": "Style=Coll", "Abbr": "Abbr=Yes", "Foreign": "Foreign=Yes",
}  # fmt: skip

_PRONOUNS = {
    "minä": ["Person=1|PronType=Prs"], "sinä": ["Person=2|PronType=Prs"],
    "hän": ["Person=3|PronType=Prs"], "itse": ["Reflex=Yes"], "toinen": ["PronType=Rcp"],
    "se": ["PronType=Dem"], "tämä": ["PronType=Dem"], "tuo": ["PronType=Dem"],
    "joka": ["PronType=Rel"], "kuka": ["PronType=Int"], "mikä": ["PronType=Int", "PronType=Rel"],
    "kumpi": ["PronType=Int"],
}  # fmt: skip
_AUXILIARIES = frozenset(
    {
        "olla",
        "voida",
        "pitää",
        "saattaa",
        "täytyä",
        "joutua",
        "aikoa",
        "taitaa",
        "tarvita",
        "mahtaa",
    }
)
_OFTEN_WITHOUT_SUBJECT = frozenset(
    {"voida", "pitää", "täytyä", "saattaa", "tarvita", "kannattaa", "saada", "tulla"}
)
"""Verbs whose third person is often UD's Person=0: täällä voi uida."""
_PREPOSITIONS = frozenset(
    {"ennen", "ilman", "paitsi", "vastoin", "keskellä", "keskelle", "lähellä", "kohti", "per"}
)
LEMMAS_THAT_MATTER = frozenset(
    {"ei", *_PRONOUNS, *_AUXILIARIES, *_OFTEN_WITHOUT_SUBJECT, *_PREPOSITIONS}
)
"""For any other lemma, `annotations` depend on the tags alone."""


class Annotation(NamedTuple):
    """The columns UPOS and FEATS."""

    upos: str
    features: str


@cache
def annotations(lemma: str, tags: str) -> list[Annotation]:
    """Each way to write an analysis, since UD draws some lines that the grammar does not.

    `tags` is such as N+Sg+Nom.
    """
    part, *rest = tags.split("+")
    upos = "PROPN" if "Prop" in rest else _PARTS_OF_SPEECH[part]
    if upos != "VERB" and "Neg" in rest:  # a fused word that was not cut in two
        rest = ["Neg"]
    features: Features = {}
    for tag in rest:
        features |= parse_features(_FEATURES.get(tag, ""))
    if clitics := sorted(_CLITICS.intersection(rest)):
        features["Clitic"] = ",".join(clitics)
    if features.get("Case") == "Com":
        del features["Number"]
    return [Annotation(each, _written(own)) for each, own in _variants(lemma, upos, features)]


def parse_features(column: str) -> Features:
    pairs = (feature.partition("=") for feature in column.split("|"))
    return {name: value for name, _, value in pairs if value}


@lru_cache(maxsize=10_000)
def inflection_of(column: str) -> Features:
    """The features that a word's endings decide, and on which all treebanks agree."""
    return {name: value for name, value in parse_features(column).items() if name in _INFLECTION}


def _written(features: Features) -> str:
    return "|".join(f"{name}={features[name]}" for name in sorted(features, key=str.lower)) or "_"


def _variants(lemma: str, upos: str, features: Features) -> Iterator[tuple[str, Features]]:
    if upos == "VERB":
        yield from _verb_variants(lemma, features)
    elif upos == "PRON":
        for own in _PRONOUNS.get(lemma, ["PronType=Ind"]):
            yield upos, features | parse_features(own)
    elif upos == "ADP":
        yield upos, features | {"AdpType": "Prep" if lemma in _PREPOSITIONS else "Post"}
        yield "ADV", features
    elif upos == "NUM":
        yield upos, features | {"NumType": "Card"}
    elif upos == "ADJ" and "Case" in features and "NumType" not in features:
        yield upos, {"Degree": "Pos"} | features
    elif upos == "NOUN" and "Abbr" in features and "Case" not in features:
        for case in "Nom", "Par", "Gen":  # km is read as its place in the sentence demands
            yield upos, features | {"Case": case, "Number": "Sing"}
    else:
        yield upos, features


def _verb_variants(lemma: str, features: Features) -> Iterator[tuple[str, Features]]:
    if features.get("Voice") == "Act" and "Connegative" in features:
        del features["Voice"]
    if features.get("Voice") == "Act" and "InfForm" in features:
        features["Number"] = "Sing"
    if lemma == "ei":
        yield "AUX", features
        return
    persons = [features]
    is_third = features.get("Person") == "3" and features.get("Number") == "Sing"
    if is_third and lemma in _OFTEN_WITHOUT_SUBJECT:
        persons.append(features | {"Person": "0"})
    for each in persons:
        if lemma in _AUXILIARIES:
            yield "AUX", each
        yield "VERB", each
