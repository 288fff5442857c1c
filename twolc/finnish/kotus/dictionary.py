"""Between the word list and grammars/finnish/finnish.assoc, whose paradigms are its classes."""

import re
from collections.abc import Iterable, Iterator

from twolc.diagnostics import Span, error
from twolc.finnish.kotus.entries import convert
from twolc.finnish.kotus.inflection import NOMINAL, UNINFLECTED, VERBAL, Inflection
from twolc.finnish.kotus.words import Word, list_of_one

_HEADING = """\
! Written by twolc import kotus.
! A line is a base form, its part of speech and perhaps a gloss: paholainen N devil
! The class after a slash may be left out.
"""
_CLASSES = {"N": NOMINAL, "A": NOMINAL, "Num": NOMINAL, "Pron": NOMINAL, "V": VERBAL}
_ORDINAL = Inflection(45)


def dictionary_text(words: Iterable[Word]) -> str:
    """Phrases are left out, and so are the irregular pronouns, which the model has itself."""
    lines = (
        f"{word.text.strip('-')}\t{kind}\n"
        for word in words
        if " " not in word.text and not word.unknown_part_of_speech
        for kind in _kinds(word)
    )
    return _HEADING + "".join(dict.fromkeys(lines))


def learnt_entries(base: str, part_of_speech: str, inflection: str, place: Span) -> str:
    """The sublexicons of lexc that the word would add to, if it were in the list."""
    done = convert(list_of_one(base, part_of_speech, inflection))
    if not done.converted:
        reason = done.warnings[0].message if done.warnings else f"{base} is of a closed class"
        raise error("choice", f"{reason}, so it cannot go in the lexicon", place)
    sublexicons = re.findall(r"^(LEXICON \S+).*((?:\n.*;)+)", done.lexc, re.MULTILINE)
    return "\n".join(heading + entries for heading, entries in sublexicons)


def _kinds(word: Word) -> Iterator[str]:
    if word.text.endswith("-"):
        yield "Prefix"
        return
    for part in word.parts_of_speech:
        if part not in _CLASSES or not word.inflections:
            yield part
            continue
        for each in word.inflections:
            if each.number in _CLASSES[part] or each.number == UNINFLECTED:
                yield f"{'A' if each == _ORDINAL else part}/{each}"
