"""Makes the tagger's data from the grammar, the word list, names and perhaps a treebank."""

from collections import Counter
from collections.abc import Sequence
from importlib.resources import files
from pathlib import Path
from typing import NamedTuple

from twolc import limits
from twolc.diagnostics import Diagnostic, Source, error
from twolc.finnish import data
from twolc.finnish.data import Data, Knowledge
from twolc.finnish.kotus.entries import convert
from twolc.finnish.kotus.words import Word
from twolc.finnish.names import name_entries, read_names
from twolc.finnish.spelling import learn_letters
from twolc.finnish.tagger import Parts
from twolc.finnish.tagging.conllu import LEMMA, UPOS, Block, read_blocks
from twolc.finnish.tagging.features import Memory
from twolc.finnish.tagging.preferences import read_preferences
from twolc.finnish.tagging.training import learn
from twolc.lexicon.reading import read_lexicon
from twolc.project.inputs import read_grammar
from twolc.rules.grammar import Grammar
from twolc.runtime import building, storage
from twolc.source import decode

WORDS_OF_THE_WHOLE_LIST = 90_000
"""The list as it is published has more than this."""
_ENOUGH_NAMES = 2_000
_NAME_CLASSES = (*range(1, 16), 38, 39)
_LOAN_CLASSES = (5, 6)
_SHORTEST_LOAN = 7


class Built(NamedTuple):
    """`warnings` are about the words and names that could not be used as they were given."""

    data: Data
    words: int
    names: int
    warnings: list[Diagnostic]


def build(word_list: Source, name_lists: Sequence[Source]) -> Built:
    """The data of a tagger that goes by the grammar's preferences alone."""
    with limits.working_on("reading the lists"):
        lists = [_shipped("names.tsv"), *name_lists]
        names = name_entries(name for source in lists for name in read_names(source))
        roots = convert(word_list)
    if not roots.converted:
        raise error("kotus", "the list has no words", word_list.name)
    grammar = read_grammar(_shipped("rules.twol"))
    analyser = _analyser(grammar, Source("roots", roots.lexc), _sublexicon("Words", names.words))
    guesser = _analyser(
        grammar, _shipped("guesses.lexc"), _sublexicon("NameEndings", names.endings)
    )
    preferences = _shipped("preferences.txt")
    simple = [word for word in roots.converted if not word.last_part and word.text.isalpha()]
    knowledge = Knowledge(
        preferences.text,
        read_preferences(preferences).weights,
        Memory(_families(roots.converted), {}, {}),
        names=learn_letters([*names.lemmas, *_like_names(simple, len(names.lemmas))]),
        words=learn_letters(word.text for word in simple),
    )
    warnings = roots.warnings + names.warnings
    packed = data.packed(analyser, guesser, knowledge)
    return Built(packed, len(roots.converted), len(names.lemmas), warnings)


def name_files(path: str) -> list[str]:
    """The file itself, or the lists in a folder. Of Pykko's many lists, those of names."""
    if not Path(path).is_dir():
        return [path]
    found = sorted(
        each
        for each in Path(path).iterdir()
        if each.suffix.lower() in (".tsv", ".csv", ".txt")
        and not each.name.lower().startswith(("license", "licence", "readme", "."))
    )
    if not found:
        raise error("names", "this folder has no .tsv, .csv or .txt file", path)
    return [str(each) for each in [each for each in found if each.match("gaz-*")] or found]


def read_treebank(source: Source) -> list[Block]:
    treebank = [block for block in read_blocks([source.text], source.name) if block.words]
    rows = [row for block in treebank for row in block.words]
    for column, name in (LEMMA, "lemmas"), (UPOS, "parts of speech"):
        if all(row[column] == "_" for row in rows):
            raise error("conllu", f"this treebank has no {name} to learn from", source.name)
    return treebank


def trained(untrained: Data, treebank: list[Block]) -> Data:
    """The same data, with what a treebank teaches."""
    parts = Parts.of(untrained)
    known = parts.knowledge
    with limits.working_on("learning from the treebank"):
        learnt = learn(
            treebank,
            parts.candidates,
            parts.kinds,
            parts.features,
            known.weights,
            known.memory.families,
        )
    knowledge = known._replace(
        weights=learnt.weights, memory=learnt.memory, marks_hyphens=learnt.marks_hyphens
    )
    return data.packed(untrained.analyser, untrained.guesser, knowledge)


def _shipped(name: str) -> Source:
    return decode((files("twolc.grammars") / "finnish" / name).read_bytes(), name)


def _sublexicon(name: str, entries: list[str]) -> Source:
    return Source("names", "\n".join([f"LEXICON {name}", *entries, ""]))


def _analyser(grammar: Grammar, *roots: Source) -> bytes:
    lexicon = read_lexicon([_shipped("lexicon.lexc"), _shipped("closed.lexc"), *roots])
    source = building.lexicon_transducer(lexicon, [grammar])
    del lexicon  # it is larger than all that follows
    return b"".join(storage.dump(building.build(source, [grammar])))


def _families(words: list[Word]) -> dict[str, int]:
    families: Counter[str] = Counter()
    for word in words:
        if word.last_part:
            families.update([word.text[: word.last_part], word.text[word.last_part :]])
    nouns = {word.text for word in words if "N" in word.parts_of_speech}
    return {part: count for part, count in families.items() if part in nouns}


def _like_names(words: list[Word], names: int) -> list[str]:
    """Nouns to stand in for names, where there are too few of those to learn their spelling from.

    A loan without its last i looks like a foreign name: hotell, standard.
    """
    if names >= _ENOUGH_NAMES:
        return []
    found = []
    for word in words:
        number = word.inflections[0].number
        if "N" in word.parts_of_speech and number in _NAME_CLASSES:
            is_loan = number in _LOAN_CLASSES and len(word.text) >= _SHORTEST_LOAN
            found.append(word.text.removesuffix("i") if is_loan else word.text)
    return found
