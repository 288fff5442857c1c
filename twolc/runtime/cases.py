"""The other spellings of a word that has capitals."""

from itertools import takewhile

DOTLESS_I = "ı"

_DOTTED_CAPITAL = "İ"
_DOTTED_CAPITAL_DECOMPOSED = "I\u0307"


def lower_cases(word: str, turkic: bool = False) -> list[str]:
    """The forms that `--fold-case` tries: Talo gives talo, and OULU gives oulu and Oulu.

    İ becomes i. With `turkic`, I becomes ı, as in Turkish and Azeri; the forms with i follow.
    """
    composed = word.replace(_DOTTED_CAPITAL_DECOMPOSED, _DOTTED_CAPITAL)
    spellings = [composed.replace(_DOTTED_CAPITAL, "i")]
    if turkic and "I" in composed:
        spellings.insert(0, spellings[0].replace("I", DOTLESS_I))
    forms = []
    for small in map(str.lower, spellings):
        only_initial_small = small[:1] + composed[1:]
        only_initial_kept = composed[:1] + small[1:]
        if not _begins_with_acronym(composed):
            forms.append(only_initial_small)
        forms += [small, only_initial_kept]
    return [form for form in dict.fromkeys(forms) if form not in (word, composed)]


def _begins_with_acronym(word: str) -> bool:
    """As USA:ssa does, whose first capital is not there because a sentence begins."""
    return word[1:2].isupper() and "".join(takewhile(str.isalpha, word)).isupper()
