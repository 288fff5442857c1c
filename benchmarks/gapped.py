"""Makes up a morphology of the kind that is hardest for `twolc check -l`.

    python -m benchmarks.gapped FOLDER [STEMS [MORPHOPHONEMES]]

It has many morphophonemes all of whose pairs are restricted, rules in conflict, flag diacritics
and free compounding. Words fall into some of the gaps, never meet others, and meet yet others
only where a flag forbids the word. The last two kinds cost most, as no example ends the search.
"""

import random
import sys
from pathlib import Path

_BACK, _FRONT, _NEUTRAL, _CONSONANTS = "aou", "äöy", "ei", "ptkslmnrvhj"
_KINDS = ("met", "never met", "behind a flag", "ambiguous")
"""What the words do with the gap of a morphophoneme. The morphophonemes take these in turn."""

_PARADIGMS = 40
_CONFLICTS = 8


def rules(morphophonemes: int) -> str:
    pairs, lines = [], []
    for number in range(morphophonemes):
        symbol = _symbol(number)
        strong, weak = random.Random(number).sample(_CONSONANTS, 2)
        pairs += [f"{symbol}:{strong}", f"{symbol}:{weak}"]
        arrow = "=>" if _kind(number) == "ambiguous" else "<=>"
        also = " _ Vow %^W: ;" if _kind(number) == "ambiguous" else ""
        lines += [
            f'"strong {number}" {symbol}:{strong} {arrow} _ Vow %^S: ;{also}',
            f'"weak {number}" {symbol}:{weak} {arrow} _ Vow %^W: ;',
        ]
    for number, letter in enumerate(_CONSONANTS[:_CONFLICTS]):
        lines += [
            f'"drop {letter}" {letter}:0 <=> %>: _ {_NEUTRAL[number % 2]} ;',
            f'"voice {letter}" {letter}:d <=> _ [ e | i ] %^V: ;',
        ]
    letters = " ".join(_BACK + _FRONT + _NEUTRAL + _CONSONANTS)
    return "\n".join(
        [
            f"Alphabet {letters} %>:0 %#:0 %^S:0 %^W:0 %^V:0 %{{A%}}:a %{{A%}}:ä",
            f"{' '.join(pairs)} ;",
            f"Sets Back = {' '.join(_BACK)} ; Vow = {' '.join(_BACK + _FRONT + _NEUTRAL)} ;",
            "Rules",
            '"harmony" %{A%}:a <=> :Back [ ? - %#: ]* _ ;',
            *lines,
            "",
        ]
    )


def lexicon(stems: int, morphophonemes: int) -> str:
    rng = random.Random(0)
    symbols = " ".join(map(_symbol, range(morphophonemes)))
    lines = [
        f"Multichar_Symbols %^S %^W %^V %{{A%}} {symbols}",
        "+N +Cmp +Nom +Gen +Ine +Ess +Odd @P.Cmp.on@ @D.Cmp@ @R.Cmp@ @P.Case.on@ @R.Case@",
        "@U.Class.a@ @U.Class.b@",
        "LEXICON Root",
        "Stems ;",
        "LEXICON Stems",
    ]
    for _ in range(stems):
        vowels = rng.choice([_BACK, _FRONT]) + _NEUTRAL
        length = rng.randint(2, 4)
        stem = "".join(rng.choice(_CONSONANTS) + rng.choice(vowels) for _ in range(length))
        number, vowel = rng.randrange(morphophonemes), rng.choice(vowels)
        paradigm = f"N{rng.randrange(_PARADIGMS)}-{_KINDS.index(_kind(number))}"
        lines.append(f"{stem}t{vowel}+N:{stem}{_symbol(number)}{vowel} {paradigm} ;")
    for number in range(_PARADIGMS):
        for index, kind in enumerate(_KINDS):
            lines += [f"LEXICON N{number}-{index}", *_endings(rng, kind)]
    lines += ["LEXICON Compound", "@P.Cmp.on@+Cmp:@P.Cmp.on@%# Stems ;", ""]
    return "\n".join(lines)


def _endings(rng: random.Random, kind: str) -> list[str]:
    flag, letter = rng.choice(["@U.Class.a@", "@U.Class.b@"]), rng.choice(_CONSONANTS)
    endings = [
        "+Nom:%^S # ;",
        "+Gen:%^W%>n # ;",
        f"+Ine:%^W%>{letter}%{{A%}} # ;",
        f"@D.Cmp@+Ess:@D.Cmp@%^S%>{letter}e{rng.choice(['', '%^V'])} # ;",
        f"{flag}:{flag}%^S Compound ;",
    ]
    if kind == "met":
        endings.append("@R.Cmp@+Odd:@R.Cmp@%>n # ;")
    elif kind == "behind a flag":
        endings.append("@R.Case@+Odd:@R.Case@%>n # ;")
    return endings


def _symbol(number: int) -> str:
    """The digit 0 needs an escape, so the numbers are written with letters."""
    return "%{C" + "".join(chr(ord("a") + int(digit)) for digit in str(number)) + "%}"


def _kind(number: int) -> str:
    return _KINDS[number % len(_KINDS)]


def write(folder: Path, stems: int = 40_000, morphophonemes: int = 80) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "rules.twol").write_text(rules(morphophonemes), "utf-8")
    (folder / "lexicon.lexc").write_text(lexicon(stems, morphophonemes), "utf-8")


if __name__ == "__main__":
    write(Path(sys.argv[1]), *map(int, sys.argv[2:]))
