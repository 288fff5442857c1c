"""Finnish text in, one lemma a word out."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple

from twolc.diagnostics import Source
from twolc.finnish.data import Data, Knowledge, knowledge_of, read_folder
from twolc.finnish.tagging import conllu, tokens
from twolc.finnish.tagging.candidates import Candidates
from twolc.finnish.tagging.context import Word
from twolc.finnish.tagging.features import Features
from twolc.finnish.tagging.guesses import Guesser
from twolc.finnish.tagging.lexicon import Lexicon
from twolc.finnish.tagging.preferences import read_preferences
from twolc.finnish.tagging.readings import GUESSES, Kinds, Reading
from twolc.finnish.tagging.search import Search
from twolc.finnish.tagging.ud import parse_features
from twolc.finnish.tagging.vocabulary import Vocabulary, passages
from twolc.runtime import storage
from twolc.source import StrPath

_MAY_BE_FUSED = re.compile("(?:ett|jott|joll|ell|kosk|vaikk|mutt|miks|ehk)e", re.IGNORECASE)
_NO_ANNOTATION = "\t_" * 7 + "\t"


class Candidate(NamedTuple):
    """A reading that a word could have had."""

    lemma: str
    upos: str
    features: dict[str, str]


class Token(NamedTuple):
    """A word or a sign, which is `text[start:end]` of the text that was tagged."""

    text: str
    start: int
    end: int
    lemma: str
    upos: str
    features: dict[str, str]
    candidates: list[Candidate]
    """The readings that were not chosen, likeliest first."""
    guessed: bool
    """Whether the lemma is a guess, since no list has the word."""


class Parts(NamedTuple):
    """The data, opened."""

    knowledge: Knowledge
    kinds: Kinds
    candidates: Candidates
    features: Features

    @classmethod
    def of(cls, data: Data) -> Parts:
        knowledge = knowledge_of(data)
        preferences = read_preferences(Source(data.place, knowledge.preferences))
        kinds = Kinds(preferences)
        listed = Lexicon(storage.load(data.analyser, data.place))
        shapes = Lexicon(storage.load(data.guesser, data.place))
        families = knowledge.memory.families
        guesser = Guesser(listed, shapes, knowledge.names, knowledge.words, families, kinds)
        candidates = Candidates(listed, guesser, kinds)
        return cls(knowledge, kinds, candidates, Features(preferences))


class _Cut(NamedTuple):
    """A sentence, and its words: a token such as ettei has two."""

    sentence: tokens.Sentence
    forms: list[str]
    fused: dict[int, int]
    """For the index of each such token, where in it the second word begins."""


class _Tagged(NamedTuple):
    words: list[Word]
    chosen: list[Reading]


class Tagger:
    """Gives each word of Finnish text its lemma, part of speech and features.

    Make one with `load`. It can be pickled, and shared between threads.
    """

    def __init__(self, data: Data) -> None:
        self._data = data
        knowledge, kinds, self._candidates, features = Parts.of(data)
        self._vocabulary = Vocabulary(self._candidates.of, kinds, knowledge.memory)
        self._search = Search(features, knowledge.weights, knowledge.memory)
        self._marks_hyphens = knowledge.marks_hyphens

    @classmethod
    def load(cls, folder: StrPath | None = None) -> Tagger:
        """Open what `twolc finnish setup` built, by default in the user's data folder."""
        return cls(read_folder(folder))

    def tag(self, text: str) -> list[Token]:
        """The tokens of a document."""
        if not isinstance(text, str):
            raise TypeError(f"expected a string, not {type(text).__name__}")
        return [token for sentence in self.sentences(text) for token in sentence]

    def sentences(self, text: str | Iterable[str]) -> Iterator[list[Token]]:
        """The tokens of each sentence in turn. The text may come in pieces, as from a file."""
        at = 0
        for cut, tagged in self._tag_text(_blocks(text)):
            at += len(cut.sentence.before)
            found: list[Token] = []
            for index, (token, blanks) in enumerate(cut.sentence.pieces):
                joint = cut.fused.get(index)
                for part in (token[:joint], token[joint:]) if joint else (token,):
                    word, reading = tagged.words[len(found)], tagged.chosen[len(found)]
                    found.append(_token(part, at, word, reading))
                    at += len(part)
                at += len(blanks)
            yield found

    def conllu(self, text: str | Iterable[str]) -> Iterator[str]:
        """Each sentence of plain text as CoNLL-U."""
        tagged_text = self._tag_text(_blocks(text))
        for number, (cut, tagged) in enumerate(tagged_text, 1):
            yield self._written(number, cut, tagged.chosen)

    def retag(self, text: str | Iterable[str], name: str = "<string>") -> Iterator[str]:
        """Each sentence of CoNLL-U, with LEMMA, UPOS and FEATS filled in and the rest kept."""
        blocks = conllu.read_blocks(_blocks(text), name)
        for passage in passages(blocks, lambda b: len(b.rows), lambda b: b.opens_document):
            forms = [[row[conllu.FORM] for row in block.words] for block in passage]
            for block, tagged in zip(passage, self._tag(forms), strict=True):
                for row, reading in zip(block.words, tagged.chosen, strict=True):
                    row[conllu.LEMMA] = self._lemma_column(reading.lemma, row[conllu.FORM])
                    row[conllu.UPOS] = reading.kind.upos
                    row[conllu.FEATS] = reading.kind.features
                yield block.text()

    def _tag_text(self, blocks: Iterable[str]) -> Iterator[tuple[_Cut, _Tagged]]:
        cuts = map(self._cut, tokens.sentences(blocks, self._candidates))
        for passage in passages(cuts, lambda cut: len(cut.forms), lambda _: False):
            yield from zip(passage, self._tag([cut.forms for cut in passage]), strict=True)

    def _tag(self, passage: list[list[str]]) -> Iterator[_Tagged]:
        for lattice in self._vocabulary.lattices(passage):
            yield _Tagged(lattice.words, self._search.choose(lattice))

    def _cut(self, sentence: tokens.Sentence) -> _Cut:
        forms = [token for token, _ in sentence.pieces]
        if not any(map(_MAY_BE_FUSED.match, forms)):
            return _Cut(sentence, forms, {})
        cut = _Cut(sentence, [], {})
        for index, token in enumerate(forms):
            if fusion := _MAY_BE_FUSED.match(token) and self._candidates.fusion(token):
                first, joint = fusion
                cut.fused[index] = joint
                cut.forms.append(first.capitalize() if token[0].isupper() else first)
                cut.forms.append(token[joint:])
            else:
                cut.forms.append(token)
        return cut

    def _written(self, number: int, cut: _Cut, chosen: list[Reading]) -> str:
        pieces, before = cut.sentence
        text = "".join([f"{token} " if blanks else token for token, blanks in pieces]).rstrip(" ")
        lines = [f"# sent_id = {number}\n# text = {text}\n"]
        misc = ["_" if blanks == " " else conllu.spacing(blanks) for _, blanks in pieces]
        misc[0] = conllu.spacing(pieces[0][1], before)
        headings = {}
        for extra, index in enumerate(cut.fused):
            first = index + extra
            headings[first] = (
                f"{first + 1}-{first + 2}\t{pieces[index][0]}{_NO_ANNOTATION}{misc[first]}\n"
            )
            misc[first : first + 1] = "_", "_"
        for at, (lemma, kind, _, _) in enumerate(chosen):
            if at in headings:
                lines.append(headings[at])
            if "#" in lemma:
                lemma = self._lemma_column(lemma, cut.forms[at])
            lines.append(f"{at + 1}\t{cut.forms[at]}\t{lemma}\t{kind.columns}\t{misc[at]}\n")
        return "".join(lines) + "\n"

    def _lemma_column(self, lemma: str, form: str) -> str:
        if self._marks_hyphens and "#" not in form:
            return re.sub("[-–]#", "#", lemma)
        return _plain(lemma, form)

    def __reduce__(self) -> tuple[Any, ...]:
        return _unpickled, tuple(self._data)


def _unpickled(analyser: bytes, guesser: bytes, model: bytes, place: str) -> Tagger:
    """Pickles name this function, so it must keep its name and place."""
    return Tagger(Data(analyser, guesser, model, place))


def _blocks(text: str | Iterable[str]) -> Iterator[str]:
    for block in [text] if isinstance(text, str | bytes) else text:
        if not isinstance(block, str):
            raise TypeError(f"expected a string, not {type(block).__name__}")
        yield block


def _plain(lemma: str, form: str) -> str:
    """Without the # that parts a compound. In a form such as C#, the sign is its own."""
    return lemma if "#" in form else lemma.replace("#", "")


def _token(text: str, start: int, word: Word, chosen: Reading) -> Token:
    scores: Sequence[float] = word.scores or [0.0]
    ranked = sorted(zip(scores, word.readings, strict=True), key=lambda each: -each[0])
    others = [_candidate(reading, text) for _, reading in ranked if reading is not chosen]
    lemma, upos, features = _candidate(chosen, text)
    guessed = chosen.kind.origin in GUESSES
    return Token(text, start, start + len(text), lemma, upos, features, others, guessed)


def _candidate(reading: Reading, form: str) -> Candidate:
    return Candidate(
        _plain(reading.lemma, form), reading.kind.upos, parse_features(reading.kind.features)
    )
