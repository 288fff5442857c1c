"""What a change does to the words of a list or of a text, by looking each up before and after."""

from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple

from twolc import limits
from twolc.diagnostics import Diagnostic, Source
from twolc.runtime.analyser import Analyser, Cut
from twolc.runtime.words import WordFinder
from twolc.transducers.transducer import Transducer


class WordChange(NamedTuple):
    """A word, how often it occurs, and the analyses that it lost, gained and kept."""

    word: str
    occurrences: int
    lost: list[str]
    gained: list[str]
    kept: list[str]

    @property
    def was_known(self) -> bool:
        return bool(self.lost or self.kept)

    @property
    def is_known(self) -> bool:
        return bool(self.gained or self.kept)


class Effect(NamedTuple):
    """The numbers are of occurrences. `changes` has every affected word, the commonest first.

    The words in `uncompared` have more analyses than the limit on results lets look-up give.
    """

    total: int
    known_before: int
    known_after: int
    changes: list[WordChange]
    uncompared: list[str]


class Corpus(NamedTuple):
    """`lists` have a word on each line, and `texts` are running text."""

    lists: list[Source]
    texts: list[Source]
    fold_case: bool = False

    def warnings(self) -> list[Diagnostic]:
        message = "most lines of this word list have spaces, and each is taken for one word"
        advice = "give running text with --text"
        return [
            Diagnostic("warning", "word-list", message, source.name, advice)
            for source in self.lists
            if 2 * sum(" " in line for line in _lines(source)) > len(_lines(source))
        ]


def effect_on(corpus: Corpus, first: Transducer, second: Transducer) -> Effect:
    before, after = Analyser(first), Analyser(second)

    def analyses(analyser: Analyser, word: str) -> list[str]:
        is_too_long = len(word) > limits.current().word_length
        return [] if is_too_long else analyser.analyze(word, corpus.fold_case)

    finder = WordFinder(
        first.symbols | second.symbols,
        knows=lambda word: bool(analyses(before, word) or analyses(after, word)),
    )
    words = Counter(line for source in corpus.lists for line in _lines(source))
    words.update(word for source in corpus.texts for word in finder.words(source.text))
    known_before = known_after = 0
    changes, uncompared = [], []
    with limits.working_on("looking up the words"):
        for word, occurrences in words.most_common():
            old, new = analyses(before, word), analyses(after, word)
            known_before += occurrences if old else 0
            known_after += occurrences if new else 0
            if old and new and (isinstance(old, Cut) or isinstance(new, Cut)):
                uncompared.append(word)
            elif set(old) != set(new):
                lost, gained = _without(old, new), _without(new, old)
                changes.append(WordChange(word, occurrences, lost, gained, _without(old, lost)))
    return Effect(words.total(), known_before, known_after, changes, uncompared)


def _lines(source: Source) -> list[str]:
    return [word for line in source.text.split("\n") if (word := line.strip())]


def _without(analyses: list[str], others: Iterable[str]) -> list[str]:
    return sorted(set(analyses).difference(others), key=lambda each: (len(each), each))
