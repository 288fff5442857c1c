"""Results as HFST's look-up tools print them. Compiled, since it runs for every word."""

from __future__ import annotations

from typing import Any


def hfst_lines(words: list[str], found: list[Any]) -> list[str]:
    """For each word, a line for each result and then a blank one; nothing if its list is None."""
    answers = []
    word: str
    for index, word in enumerate(words):
        results = found[index]
        if results is None:
            answers.append("")
        elif not results:
            answers.append(f"{word}\t{word}+?\n\n")
        elif len(results) == 1:
            answers.append(f"{word}\t{results[0]}\n\n")
        else:
            lines = f"\n{word}\t".join(results)
            answers.append(f"{word}\t{lines}\n\n")
    return answers
