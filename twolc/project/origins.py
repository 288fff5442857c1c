"""The `from` of a transducer: which others it names, and the order in which all can be made."""

from __future__ import annotations

import re
from collections.abc import Mapping
from graphlib import CycleError, TopologicalSorter
from typing import TYPE_CHECKING

from twolc.diagnostics import Report, Span, did_you_mean, error, listed
from twolc.project.config import Config, Recipe

if TYPE_CHECKING:
    from twolc.notation.xfst.evaluation import ReadFile
    from twolc.transducers.transducer import Transducer

_PLAIN_NAME = re.compile(r"[\w-]{2,}")


def alias_of(recipe: Recipe, config: Config) -> str | None:
    """The name of another transducer, if that is all that `from` says."""
    name = recipe.expression.text.strip() if recipe.expression else None
    return name if name in config.transducers else None


def names_in(recipe: Recipe, config: Config) -> list[str]:
    """The transducers that `from` names, once for each mention.

    A bare word that names none is refused, since it is far likelier a slip than a symbol.
    """
    if recipe.expression is None:
        return []
    if alias := alias_of(recipe, config):
        return [alias]
    if _PLAIN_NAME.fullmatch(recipe.expression.text.strip()):
        raise _unknown(recipe.expression, config)
    from twolc.notation.trees import span_of
    from twolc.notation.xfst.syntax import parse

    names = []
    for token in parse(recipe.expression).tokens():
        if token.type == "SYMBOL" and _unescaped(token) in config.transducers:
            names.append(_unescaped(token))
        elif token.type == "SYMBOL" and _PLAIN_NAME.fullmatch(token):
            raise _unknown(span_of(recipe.expression.source, token), config)
    return names


def _unescaped(written: str) -> str:
    return written.replace("%", "")


def _unknown(name: Span, config: Config) -> Exception:
    text = name.text.strip()
    advice = did_you_mean(text, config.transducers)
    advice = advice or f"there are {listed(list(config.transducers))}; a symbol goes in quotes"
    return error("project", f"there is no transducer {text}", name, advice)


def dependencies(config: Config) -> dict[str, list[str]]:
    """What each transducer is made from, with every transducer after all that it needs."""
    report = Report()
    needs: dict[str, list[str]] = {}
    for name, recipe in config.transducers.items():
        with report:
            needs[name] = names_in(recipe, config)
    report.raise_errors()
    try:
        return {name: needs[name] for name in TopologicalSorter(needs).static_order()}
    except CycleError as cycle:
        _, each_before_its_user = cycle.args
        circle = list(reversed(each_before_its_user))
        message = f"{circle[0]} is made from itself: {' from '.join(circle)}"
        place = config.transducers[circle[0]].expression
        raise error("project", message, place, "one of these must have a lexicon") from None


def files_in(recipe: Recipe) -> list[tuple[str, str, Span]]:
    """The kind, the name and the place of each `@kind"name"` in `from`."""
    if recipe.expression is None or "@" not in recipe.expression.text:
        return []
    from twolc.notation.xfst.syntax import named_file, tokens_of

    source, tokens = recipe.expression.source, tokens_of(recipe.expression)
    return [named_file(source, token) for token in tokens if token.type == "FILE"]


def evaluated(expression: Span, named: Mapping[str, Transducer], read_file: ReadFile) -> Transducer:
    """Lazily: what is in between, such as the complement of a whole lexicon, is never made."""
    from twolc.notation.xfst.evaluation import Scope
    from twolc.notation.xfst.syntax import parse
    from twolc.transducers.cascade import Cascade

    scope = Scope(read_file, finish=lambda lazy: lazy)
    scope.is_large = True
    tree = parse(expression)
    for token in tree.tokens():
        if _unescaped(token) in named:
            scope.definitions[token.value] = Cascade(named[_unescaped(token)])
    return scope.evaluate(expression.source, tree).transducer
