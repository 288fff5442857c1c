"""`twolc finnish`: its accuracy by cross-validation, its tokens, and its speed beside spacy-fi.

    python -m benchmarks.tagging KOTUS.csv NAMES TREEBANK.conllu [--spacy PYTHON] [--text FILE]

PYTHON is an interpreter that has PyPI's spacy-fi-experimental-web-md. The race is on FILE, or
else on the treebank's text, repeated up to 200,000 words.
"""

import argparse
import math
import shlex
from collections.abc import Iterator
from itertools import accumulate
from pathlib import Path
from tempfile import TemporaryDirectory

import conllu as reference

from benchmarks.measure import Targets, measure
from twolc.finnish import building
from twolc.finnish.data import Data, read_folder
from twolc.finnish.tagger import Tagger
from twolc.finnish.tagging.conllu import FEATS, FORM, LEMMA, UPOS, Block, read_blocks
from twolc.finnish.tagging.ud import inflection_of
from twolc.source import read_source

FOLDS = 5
WORDS = 200_000
SPACY = """
import sys, spacy
nlp = spacy.load("spacy_fi_experimental_web_md", exclude=["ner"])
for document in nlp.pipe(open(sys.argv[1], encoding="utf-8"), batch_size=32):
    for token in document:
        print(token.text, token.lemma_, token.pos_, token.morph, sep="\\t")
"""
SENTENCES_A_PARAGRAPH = 10

Pair = tuple[list[str], list[str]]
"""The treebank's row for a word, and the tagger's."""


def comment(block: Block, name: str) -> str:
    lines = (row[0] for row in block.rows if row[0].startswith(f"# {name} = "))
    return next(lines).partition(" = ")[2]


def documents(treebank: list[Block]) -> list[list[Block]]:
    """A sentence's id is its document's, a full stop and a number."""
    found: dict[str, list[Block]] = {}
    for block in treebank:
        found.setdefault(comment(block, "sent_id").rpartition(".")[0], []).append(block)
    return list(found.values())


def tagged(data: Data, gold: list[Block]) -> Iterator[Pair]:
    """The tagger sees nothing but the forms."""
    rows = [[[*row[:LEMMA], *["_"] * 8] for row in block.words] for block in gold]
    output = Tagger(data).retag(Block(each, each).text() for each in rows)
    for right, given in zip(gold, read_blocks(output, "output"), strict=True):
        yield from zip(right.words, given.words, strict=True)


def cross_validated(data: Data, treebank: list[Block]) -> Iterator[Pair]:
    every = documents(treebank)
    for fold in range(FOLDS):
        seen = [block for n, each in enumerate(every) if n % FOLDS != fold for block in each]
        unseen = [block for each in every[fold::FOLDS] for block in each]
        yield from tagged(building.trained(data, seen), unseen)


def score(name: str, pairs: list[Pair], lemma_target: float, targets: Targets) -> None:
    lemmas = sum(a[LEMMA].replace("#", "") == b[LEMMA].replace("#", "") for a, b in pairs)
    parts = sum(a[UPOS] == b[UPOS] for a, b in pairs)
    features = sum(inflection_of(a[FEATS]) == inflection_of(b[FEATS]) for a, b in pairs)
    targets.at_least(f"{name}: lemma, %", 100 * lemmas / len(pairs), lemma_target)
    targets.at_least(f"{name}: UPOS, %", 100 * parts / len(pairs), 94)
    targets.at_least(f"{name}: features, %", 100 * features / len(pairs), 93)


def spans(sentences: list[list[str]]) -> tuple[set[tuple[int, int]], set[tuple[int, int]]]:
    """Of the tokens and of the sentences, in characters that are not blank."""

    def of(texts: list[str]) -> set[tuple[int, int]]:
        ends = list(accumulate(len("".join(text.split())) for text in texts))
        return set(zip([0, *ends], ends, strict=False))

    return of([token for each in sentences for token in each]), of(list(map("".join, sentences)))


def surface_tokens(block: Block) -> list[str]:
    tokens, last_inside = [], 0
    for row in block.rows:
        first, _, last = row[0].partition("-")
        if len(row) > 1 and first.isdecimal() and int(first) > last_inside:
            tokens.append(row[FORM])
            last_inside = int(last or 0)
    return tokens


def score_tokens(data: Data, treebank: list[Block], targets: Targets) -> None:
    """Each document is one line, so only stops show where its sentences end."""
    lines = (" ".join(comment(block, "text") for block in each) for each in documents(treebank))
    output = "".join(Tagger(data).conllu("\n\n".join(lines)))
    print(f"conllu parses {len(reference.parse(output)):,} sentences")
    right = spans(list(map(surface_tokens, treebank)))
    given = spans(list(map(surface_tokens, read_blocks([output], "output"))))
    tokens, sentences = (
        200 * len(a & b) / (len(a) + len(b)) for a, b in zip(right, given, strict=True)
    )
    targets.at_least("token boundaries, F1", tokens, 99)
    print(f"       sentence boundaries, F1: {sentences:.2f}")


def repeated_text(treebank: list[Block]) -> str:
    texts = [comment(block, "text") for block in treebank]
    starts = range(0, len(texts), SENTENCES_A_PARAGRAPH)
    text = "".join(" ".join(texts[at : at + SENTENCES_A_PARAGRAPH]) + "\n" for at in starts)
    return text * math.ceil(WORDS / sum(len(block.words) for block in treebank))


def race(folder: str, text: str, python: str | None, targets: Targets) -> None:
    ours = measure(shlex.join(["twolc", "finnish", "tag", "--data", folder, text]), runs=3)
    print(f"twolc   {ours}")
    targets.at_most("tagging, MB", ours.megabytes, 300)
    if python:
        theirs = measure(shlex.join([python, "-c", SPACY, text]))
        print(f"spacy-fi{theirs}")
        targets.at_least("speed, in times spacy-fi's", theirs.seconds / ours.seconds, 20)


def main() -> None:
    parser = argparse.ArgumentParser(usage=__doc__)
    for name in "kotus", "names", "treebank", "--spacy", "--text":
        parser.add_argument(name)
    given = parser.parse_args()
    targets = Targets()
    treebank = building.read_treebank(read_source(given.treebank))
    with TemporaryDirectory() as folder:
        setup = ["twolc", "finnish", "setup", "--kotus", given.kotus, "--names", given.names]
        usage = measure(shlex.join([*setup, "--treebank", given.treebank, "--data", folder]))
        targets.at_most("setup, seconds", usage.seconds, 60)
        repeated = Path(folder, "text")
        repeated.write_text(repeated_text(treebank), encoding="utf-8")
        race(folder, given.text or str(repeated), given.spacy, targets)
        measure(shlex.join([*setup, "--data", folder]))
        untrained = read_folder(folder)
    score("no treebank", list(tagged(untrained, treebank)), 93, targets)
    score("cross-validated", list(cross_validated(untrained, treebank)), 94.7, targets)
    score_tokens(untrained, treebank, targets)
    targets.finish()


if __name__ == "__main__":
    main()
