"""Puts a lexicon and its stages together: lazily for a few words, or in full for a file.

A *filter* is a stage that is a transducer, and not two-level rules.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import reduce
from itertools import groupby
from typing import TYPE_CHECKING, NamedTuple

from twolc import limits
from twolc.automata.graph import Graph
from twolc.rules.grammar import Grammar
from twolc.transducers import calculus
from twolc.transducers.cascade import Cascade
from twolc.transducers.composition import Stage, compose, pair_stage, transducer_stage
from twolc.transducers.symbols import BOUNDARY
from twolc.transducers.transducer import Transducer
from twolc.transducers.whole import whole

if TYPE_CHECKING:
    from twolc.automata.dfa import Dfa
    from twolc.lexicon.model import Lexicon
    from twolc.rules.alphabet import Alphabet

Link = Grammar | Cascade
"""What one file of `rules` or `tag-rules` holds."""


class Chain(NamedTuple):
    """`rules` apply in turn to the lower side of `source`, and `tag_rules` to its upper side."""

    source: Transducer
    rules: Sequence[Link] = ()
    tag_rules: Sequence[Link] = ()


def lexicon_transducer(lexicon: Lexicon | Transducer | None, rules: Sequence[Link]) -> Transducer:
    """The lexicon's letter trees, or for no lexicon any string at all."""
    if lexicon is None and rules and BOUNDARY in symbols_known_to(rules[0]):
        # Outside a context it is a symbol, though none that a wildcard stands for.
        return calculus.star(calculus.union([calculus.ANY_SYMBOL, calculus.string([BOUNDARY])]))
    if lexicon is None:
        return calculus.ANY_STRING
    if isinstance(lexicon, Transducer):
        return lexicon
    from twolc.lexicon.trees import letter_trees

    return letter_trees(lexicon, symbols_known_to(rules[0]) if rules else ())


def symbols_known_to(link: Link) -> list[str]:
    if isinstance(link, Grammar):
        return list(link.alphabet.symbols)
    return sorted(link.transducer.symbols)


def rule_stage(alphabet: Alphabet, automata: Sequence[Dfa]) -> Stage:
    return pair_stage(alphabet.pairs, alphabet.symbols, automata)


def driver(source: Transducer, rules: Sequence[Link], tag_rules: Sequence[Link] = ()) -> Transducer:
    """The chain, with no work done until a word needs it."""
    return _applied(Chain(source, rules, tag_rules), ahead=False)


def build(source: Transducer, rules: Sequence[Link], tag_rules: Sequence[Link] = ()) -> Transducer:
    """The chain worked out to the end, trimmed and minimised."""
    result = prepared(finished(source, "minimising the lexicon"), rules, tag_rules)
    return finished_if_lazy(result, "composing the filters")


def prepared(source: Transducer, rules: Sequence[Link], tag_rules: Sequence[Link]) -> Transducer:
    """The chain built as far as its last two-level rules, which gain from knowing all that they
    will be given. The filters after those stay lazy, to be minimised once with whatever follows.
    """
    return _applied(Chain(source, rules, tag_rules), ahead=True)


def finished(transducer: Transducer, task: str, place: str | None = None) -> Transducer:
    with limits.working_on(task, place):
        return whole(transducer, keep_empty_moves=True)


def finished_if_lazy(transducer: Transducer, task: str, place: str | None = None) -> Transducer:
    """For one that is either lazy or minimal already, as all that `prepared` gives is."""
    is_lazy = not isinstance(transducer.graph, Graph)
    return finished(transducer, task, place) if is_lazy else transducer


def _applied(chain: Chain, ahead: bool) -> Transducer:
    """`ahead` is the difference between `prepared` and `driver`."""
    result = _below(chain.source, chain.rules, ahead, insertions_first=False)
    if not chain.tag_rules:
        return result
    # Stages apply only below, so the result is turned over for those that apply above it.
    turned = [_turned(link) for link in chain.tag_rules]
    result = _below(calculus.inverse(result), turned, ahead, insertions_first=True)
    return calculus.with_two_sided_flags(calculus.inverse(result))


def _turned(link: Link) -> Link:
    """Two-level rules read the analysis as their lexical side, but a filter F gives F .o. T."""
    if isinstance(link, Grammar):
        return link
    return link._replace(transducer=calculus.inverse(link.transducer))


def _below(
    source: Transducer, links: Sequence[Link], ahead: bool, insertions_first: bool
) -> Transducer:
    for link in _with_filters_joined(links, insertions_first):
        if isinstance(link, Cascade):
            stage = transducer_stage(link.transducer, link.skip_flags)
            source = compose(source, stage, insertions_first=insertions_first)
            continue
        stage = rule_stage(link.alphabet, [each.dfa for each in link.automata])
        if ahead:
            source = compose(
                finished_if_lazy(source, "composing the filters"), stage, look_ahead=True
            )
            source = finished(source, "composing the lexicon with the rules", link.source.name)
        else:
            source = compose(source, stage)
    return source


def _with_filters_joined(links: Sequence[Link], insertions_first: bool) -> Iterator[Link]:
    """Filters in a row become one lazy product. It has few states, each worked out once, so the
    lexicon's million arcs pass one stage in place of forty.
    """

    def can_join(link: Link) -> bool:
        return isinstance(link, Cascade) and not link.skip_flags

    def joined(first: Transducer, second: Transducer) -> Transducer:
        return compose(first, transducer_stage(second), insertions_first=insertions_first)

    for are_filters, run in groupby(links, can_join):
        if are_filters:
            yield Cascade(
                reduce(joined, [each.transducer for each in run if isinstance(each, Cascade)])
            )
        else:
            yield from run
