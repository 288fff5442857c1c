"""A learnt word as lexc, to be added to a two-level lexicon."""

import re
from collections.abc import Callable

from twolc.associative.dictionary import inflection_name
from twolc.associative.model import Model
from twolc.associative.offers import Offer
from twolc.diagnostics import Span, error

FIELDS = "base", "root", "category", "paradigm", "gradation"
FIELD = re.compile(r"\$([a-z]+)")

ListedEntries = Callable[[str, str, str, Span], str]
"""Gives the lexc for a base form, its category and its class in a word list."""


def lexc_entry(model: Model, offer: Offer, gloss: str, place: Span, listed: ListedEntries) -> str:
    """It opens its own LEXICON, so that it can stand at the end of any file."""
    category, paradigm, gradation = offer.kind
    if category not in model.entries:
        advice = "an Entries statement in the model says how"
        raise error("choice", f"{category.name} words cannot go in a lexicon", place, advice)
    sublexicon, template = model.entries[category]
    heading = f"! {offer.base} {offer.kind} {gloss}".rstrip()
    if not sublexicon:  # the paradigms are classes of the list that `twolc import` converts
        inflection = inflection_name(paradigm, gradation)
        return f"{heading}\n{listed(offer.base, category.name, inflection, place)}"
    words = [re.sub(r"[^\w]|0", r"%\g<0>", each) for each in (offer.base, offer.root)]
    values = dict(zip(FIELDS, [*words, category.name, paradigm, gradation], strict=True))
    return f"{heading}\nLEXICON {sublexicon}\n{FIELD.sub(lambda f: values[f[1]], template)} ;"
