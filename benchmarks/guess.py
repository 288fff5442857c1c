"""The associative model of Finnish: its lemmas against a treebank, and its speed.

    python -m benchmarks.guess TREEBANK.conllu

It reads what `make finnish KOTUS=FILE` has written to build/.
"""

import random
import shlex
import sys
from collections.abc import Callable
from functools import cache, partial
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.finnish import ANALYSER, ROOT, Token, features_of, lemma_of, percent, tokens
from benchmarks.measure import Targets, measure
from twolc import Analyzer, Guesser

MODEL = ROOT / "grammars" / "finnish" / "finnish.assoc"
DICTIONARY = ROOT / "build" / "finnish.dict"
WORDS = 100_000
TAGS = {
    "N": ["Sg+Gen", "Sg+Par", "Sg+Ill", "Sg+Ade+PxSg1", "Pl+Nom", "Pl+Gen", "Pl+Par", "Pl+Ine+Kin"],
    "A": ["Sg+Gen", "Sg+Ess", "Pl+Par", "Cmp+Sg+Nom", "Sup+Pl+Ela"],
    "V": ["Act+Ind+Prs+Sg3", "Act+Ind+Past+Pl1", "Pass+Cond+Ko", "Act+PrfPrc+Pl+Nom"],
}


def score(
    name: str, find: Callable[[str], list[str]], gold: list[Token], targets: Targets, recall: int
) -> float:
    """Holds the recall against its target, and gives the lemmas a word."""
    find = cache(find)
    lemmas = [list(dict.fromkeys(map(lemma_of, find(token.form)))) for token in gold]
    pairs = list(zip(gold, lemmas, strict=True))
    inflected = [
        any(t.features <= features_of(each) for each in find(t.form) if lemma_of(each) == t.lemma)
        for t, found in pairs
        if t.features and t.lemma in found
    ]
    first = percent([found[:1] == [token.lemma] for token, found in pairs])
    print(f"{name}: lemma first {first:.2f}%, features found with it {percent(inflected):.2f}%")
    targets.at_least("  recall, %", percent([t.lemma in found for t, found in pairs]), recall)
    return sum(map(len, lemmas)) / sum(map(bool, lemmas))


def distinct_words(analyser: Analyzer, entries: list[list[str]], gold: list[Token]) -> list[str]:
    """The treebank's words, and forms of listed ones. Of these a tenth are made compounds that
    the dictionary lacks, and a twentieth are spoilt so that it cannot confirm them.
    """
    chance = random.Random(1986)
    inflecting = [
        (base, kind.split("/")[0]) for base, kind in entries if kind[:2] in ("N/", "A/", "V/")
    ]
    nouns = [base for base, part in inflecting if part == "N" and len(base) < 9]
    words = dict.fromkeys(token.form for token in gold)
    while len(words) < WORDS:
        base, part = chance.choice(inflecting)
        for form in analyser.generate(f"{base}+{part}+{chance.choice(TAGS[part])}")[:1]:
            luck = chance.random()
            spoilt = form[2::-1] + form[1:]
            words[
                chance.choice(nouns) + form if luck < 0.1 else spoilt if luck < 0.15 else form
            ] = None
    return chance.sample(list(words), len(words))


def race(words: list[str], entries: list[list[str]], targets: Targets) -> None:
    """Whole runs of the command, start-up included. The large dictionary has made-up prefixes."""
    prefixes = ["", "ba", "de", "fi", "go", "bu", "dy", "fä", "gö", "za"]
    larger = "".join(f"{prefix}{base} {kind}\n" for prefix in prefixes for base, kind in entries)
    with TemporaryDirectory() as folder:
        Path(folder, "words").write_text("\n".join(words) + "\n", encoding="utf-8")
        Path(folder, "larger").write_text(larger, encoding="utf-8")

        def speed(*arguments: object) -> float:
            command = shlex.join(map(str, ["twolc", "guess", "-m", MODEL, *arguments]))
            return len(words) / measure(f"{command} < words", Path(folder), 3).seconds

        targets.at_least("words a second, no dictionary", speed(), 20_000)
        usual = speed("-d", DICTIONARY)
        targets.at_least(f"words a second, {len(entries):,} entries", usual, 20_000)
        targets.at_least("of that, with ten times the entries", speed("-d", "larger") / usual, 0.5)


def main(treebank: str) -> None:
    targets, gold = Targets(), list(tokens(treebank))
    analyser = Analyzer.load(ANALYSER)
    alone = partial(Guesser.load(MODEL).guess, fold_case=True)
    confirmed = partial(Guesser.load(MODEL, DICTIONARY).guess, fold_case=True)
    targets.at_most("  lemmas a word", score("no dictionary", alone, gold, targets, 93), 8)
    targets.at_most("  lemmas a word", score("dictionary", confirmed, gold, targets, 90), 2)

    def falling_back(word: str) -> list[str]:
        return analyser.analyze(word, fold_case=True) or alone(word)

    print(
        f"         lemmas a word: {score('analyze --guess', falling_back, gold, targets, 96):.2f}"
    )
    lines = DICTIONARY.read_text(encoding="utf-8").splitlines()
    entries = [line.split()[:2] for line in lines if line[:1].isalnum()]
    race(distinct_words(analyser, entries, gold), entries, targets)
    targets.finish()


if __name__ == "__main__":
    if len(sys.argv) != 2 or not DICTIONARY.exists():
        sys.exit(__doc__)
    main(sys.argv[1])
