"""The other spellings of a word that has capitals."""

DOTLESS_I = "ı"

_DOTTED_CAPITAL = "İ"
_DOTTED_CAPITAL_DECOMPOSED = "I\u0307"


def lower_cases(word: str, turkic: bool = False) -> list[str]:
    """The forms that `--fold-case` tries: Talo gives talo, and OULU gives oulu and Oulu.

    İ becomes i. With `turkic`, I becomes ı, as in Turkish and Azeri; the forms with i follow.
    """
    word_as_written = word
    word = word.replace(_DOTTED_CAPITAL_DECOMPOSED, _DOTTED_CAPITAL)
    plain = word.replace(_DOTTED_CAPITAL, "i")
    forms = []
    for letters in [plain.replace("I", DOTLESS_I), plain] if turkic else [plain]:
        small = letters.lower()
        if not _begins_with_acronym(word):
            forms.append(small[:1] + word[1:])
        forms += [small, word[:1] + small[1:]]
    return [form for form in dict.fromkeys(forms) if form not in (word, word_as_written)]


def _begins_with_acronym(word: str) -> bool:
    """As USA:ssa does, whose first capital is not there because a sentence begins."""
    length = next((index for index, each in enumerate(word) if not each.isalpha()), len(word))
    return length > 1 and word[:length].isupper()
