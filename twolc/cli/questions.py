"""What the look-up commands ask of an analyser for each word."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, NamedTuple

from twolc.diagnostics import Diagnostic
from twolc.runtime.analyser import Analyser, Cut, Result
from twolc.runtime.lookup import Lookup
from twolc.runtime.view import surface_to_upper, upper_to_surface

Find = Callable[[str], list[Any]]
"""Gives a word's results: strings, or if weights are wanted each a `Result`."""

FindPlain = Callable[[list[str]], list[list[str] | None]]
"""Finds many words faster, giving None for those that it leaves to `Find`."""


class Question(NamedTuple):
    """`plain` and `kernel` are shortcuts to what `find` gives, each faster than the last.

    `in_lexicon` is `find` without any guessing. It decides whether the spaces round a line, or
    the hyphen at the edge of a word, belong to the word.
    """

    find: Find
    in_lexicon: Find | None = None
    plain: FindPlain | None = None
    kernel: Lookup | None = None
    weights: bool = False

    def with_fallback(self, unless_found: Callable[[Find, str], list[str]]) -> Question:
        """The same, but a word with no result gets what `unless_found` makes of it."""
        plain = self.plain

        def plain_if_found(words: list[str]) -> list[list[str] | None]:
            return [found or None for found in plain(words)] if plain else [None] * len(words)

        return Question(partial(unless_found, self.find), self.in_lexicon, plain_if_found)


def analysing(analyser: Analyser, fold_case: bool, weights: bool) -> Question:
    analyze = partial(analyser.analyze, fold_case=fold_case)
    if weights:
        return Question(partial(analyser.analyses, fold_case=fold_case), analyze, weights=True)
    plain = partial(analyser.analyze_plain, fold_case=fold_case)
    return Question(
        analyze, analyze, plain, None if fold_case else analyser.kernel(surface_to_upper)
    )


def generating(analyser: Analyser, weights: bool) -> Question:
    if weights:
        return Question(analyser.forms, analyser.generate, weights=True)
    kernel = analyser.kernel(upper_to_surface)
    return Question(analyser.generate, analyser.generate, analyser.generate_plain, kernel)


def inflecting(
    analyser: Analyser,
    without: Sequence[str],
    weights: bool,
    warn: Callable[[Sequence[Diagnostic]], None],
) -> Question:
    """Each result is an analysis, a tab and a form."""
    analyser.tags_named(without)  # A wrong name is one error, and not one for each entry.

    def find(entry: str) -> list[Any]:
        paths = analyser.paradigm_paths(entry, without)
        if sign := analyser.undeclared_tag_sign(entry):
            message = f"the forms that go on from {entry} with the character {sign} are left out"
            advice = "if it begins a tag, declare the tag in Multichar_Symbols"
            warn([Diagnostic("warning", "undeclared-tag", message, None, advice)])
        results = [Result(f"{path.upper}\t{path.text}", path.weight, ()) for path in paths]
        found = results if weights else [result.text for result in results]
        return Cut(found) if isinstance(paths, Cut) else found

    return Question(find, partial(analyser.paradigm, without=without), weights=weights)
