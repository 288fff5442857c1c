"""The Finnish analyser against a treebank and against Voikko.

    python -m benchmarks.finnish KOTUS.csv TREEBANK.conllu

It runs `make finnish`, and needs `voikkospell` with its Finnish dictionary.
"""

import random
import re
import shlex
import shutil
import subprocess
import sys
import warnings
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from benchmarks.measure import Targets, measure
from twolc import Analyzer, TruncatedWarning
from twolc.finnish.kotus.inflection import NOMINAL, VERBAL
from twolc.finnish.kotus.words import Word, read_words
from twolc.source import read_source

ROOT = Path(__file__).parent.parent
ANALYSER = ROOT / "build" / "finnish.fst"
WORDS_A_CLASS = 20

CASES = ["Nom", "Gen", "Par", "Acc", "Ess", "Tra", "Ine", "Ela", "Ill", "Ade", "Abl", "All"]
FEATURES = {
    **{case: f"Case={case}" for case in [*CASES, "Abe", "Com", "Ins"]},
    **{f"Sg{person}": f"Number=Sing Person={person}" for person in "12"},
    **{f"Pl{person}": f"Number=Plur Person={person}" for person in "123"},
    **dict.fromkeys(["Sg", "InfA", "InfE", "InfMa"], "Number=Sing"),
    "Sg3": "Number=Sing Person=3 Person=0", "Pl": "Number=Plur",
    "Act": "Voice=Act", "Pass": "Voice=Pass", "Prs": "Tense=Pres", "Past": "Tense=Past",
    "Ind": "Mood=Ind", "Cond": "Mood=Cnd", "Pot": "Mood=Pot", "Imp": "Mood=Imp",
}  # fmt: skip
"""The part of the table in docs/finnish.md that is scored."""
OF_NOMINALS = ("Case=", "Number=")
OF_VERBS = ("Mood=", "Tense=", "Person=", "Number=", "Voice=")
NOT_PLAIN = re.compile(r"\+(Px|(Ko|Kin|Kaan|Han|Pa|S|Coll|Hyph)\b)")


class Token(NamedTuple):
    form: str
    lemma: str
    features: set[str]


def tokens(treebank: str) -> Iterator[Token]:
    """Words of letters and hyphens, but no names, foreign words or parts of fused words."""
    for sentence in read_source(treebank).text.split("\n\n"):
        fused = 0
        for line in re.findall(r"^[0-9-]+\t.*", sentence, re.MULTILINE):
            number, form, lemma, part, _, features = line.split("\t")[:6]
            if "-" in number:
                fused = int(number.split("-")[1])
            elif int(number) > fused and form.replace("-", "").isalpha():
                names = OF_NOMINALS if "Case=" in features else OF_VERBS
                scored = {each for each in features.split("|") if each.startswith(names)}
                if part not in ("PROPN", "PUNCT", "SYM", "X"):
                    yield Token(form, lemma_of(lemma), scored)


def lemma_of(analysis: str) -> str:
    """Without the signs between the parts of a compound."""
    return analysis.split("+")[0].replace("#", "").replace("-", "").lower()


def features_of(analysis: str) -> set[str]:
    return {each for tag in analysis.split("+")[1:] for each in FEATURES.get(tag, "").split()}


def score_treebank(analyser: Analyzer, gold: list[Token], targets: Targets) -> None:
    lemmas, found, inflected = [], 0, []
    for token in gold:
        analyses = analyser.analyze(token.form, fold_case=True)
        right = [each for each in analyses if lemma_of(each) == token.lemma]
        if analyses:
            lemmas.append(len(set(map(lemma_of, analyses))))
        found += bool(right)
        if right and token.features:
            inflected.append(any(token.features <= features_of(each) for each in right))
    print(f"{len(gold):,} words, of which {100 * len(lemmas) / len(gold):.2f}% have an analysis")
    targets.at_least("words whose lemma is found, %", 100 * found / len(gold), 92)
    targets.at_most("lemmas a word", sum(lemmas) / len(lemmas), 1.8)
    targets.at_least("of those inflected, with their features, %", percent(inflected), 95)


def analyses_to_itself(analyser: Analyzer, word: Word) -> bool:
    """Whether the analyser knows the word by its own name. Bound parts keep their hyphen."""
    lemmas = {lemma_of(each) for each in analyser.analyze(word.text)}
    return word.text.replace("-", "").lower() in lemmas


def sample(words: list[Word]) -> dict[int, list[Word]]:
    """Words that Voikko has as base forms, from each class that inflects."""
    readings = voikko((word.text for word in words if word.classed), "-m")
    known = set(re.findall(r"^A\((\w+)\):[0-9]+:BASEFORM=\1$", readings, re.MULTILINE))
    classes = defaultdict(list)
    for word in words:
        if word.text in known and word.classed and word.inflections:
            number = word.inflections[0].number
            if number in NOMINAL or number in VERBAL:
                classes[51 if word.agrees else number].append(word)
    chance = random.Random(1983)
    return {n: chance.sample(each, min(len(each), WORDS_A_CLASS)) for n, each in classes.items()}


def plain_forms(analyser: Analyzer, word: Word) -> set[str]:
    """Forms with clitics and possessives are heavier, so the limit on results cuts only those."""
    with warnings.catch_warnings(action="ignore", category=TruncatedWarning):
        found = analyser.paradigm(f"{word.text}+{(*word.parts_of_speech, 'N')[0]}")
    return {form for analysis, form in found if not NOT_PLAIN.search(analysis)}


def score_forms(analyser: Analyzer, words: list[Word], targets: Targets) -> set[str]:
    forms = {
        form: number
        for number, each in sample(words).items()
        for word in each
        for form in plain_forms(analyser, word)
    }
    good = accepted(forms)
    bad = Counter(number for form, number in forms.items() if form not in good)
    worst = ", ".join(f"{count} in class {number}" for number, count in bad.most_common(5))
    print(f"{len(forms):,} forms of {len(set(forms.values()))} classes; most refused: {worst}")
    targets.at_least("forms that Voikko accepts, %", 100 * len(good) / len(forms), 97)
    return set(forms)


def accepted(words: Iterable[str]) -> set[str]:
    return set(re.findall("^C: (.*)", voikko(words), re.MULTILINE))


def voikko(words: Iterable[str], *options: str) -> str:
    command = ["env", "LC_ALL=C.UTF-8", "voikkospell", *options]
    text = "".join(f"{word}\n" for word in words)
    return subprocess.check_output(command, input=text, encoding="utf-8")


def race(words: set[str], targets: Targets) -> None:
    """Both commands analyse the same distinct words, start-up included."""
    with TemporaryDirectory() as folder:
        shuffled = random.Random(1983).sample(sorted(words), len(words))
        Path(folder, "words").write_text("\n".join(shuffled) + "\n", encoding="utf-8")
        ours = measure(f"twolc analyze -a {shlex.quote(str(ANALYSER))} < words", Path(folder), 3)
        theirs = measure("LC_ALL=C.UTF-8 voikkospell -m < words", Path(folder), 3)
    speeds = f"{len(words) / ours.seconds:,.0f}, Voikko {len(words) / theirs.seconds:,.0f}"
    print(f"words a second: twolc {speeds}")
    targets.at_least("speed, in times Voikko's", theirs.seconds / ours.seconds, 3)


def percent(outcomes: list[bool]) -> float:
    return 100 * sum(outcomes) / len(outcomes)


def main(kotus: str, treebank: str) -> None:
    targets = Targets()
    words, gold = read_words(read_source(kotus)), list(tokens(treebank))
    usage = measure(f"make finnish KOTUS={shlex.quote(str(Path(kotus).resolve()))}", ROOT)
    targets.at_most("make finnish, seconds", usage.seconds, 60)
    targets.at_most("make finnish, MB", usage.megabytes, 2048)
    analyser = Analyzer.load(ANALYSER)
    converted = [analyses_to_itself(analyser, word) for word in words if word.classed]
    targets.at_least("classed words that analyse to themselves, %", percent(converted), 98)
    score_treebank(analyser, gold, targets)
    forms = score_forms(analyser, words, targets)
    race(forms | {token.form for token in gold}, targets)
    targets.finish()


if __name__ == "__main__":
    if len(sys.argv) != 3 or not shutil.which("voikkospell"):
        sys.exit(__doc__)
    main(*sys.argv[1:])
