"""Finds the mistakes of an expression or a script that stands alone."""

from twolc.diagnostics import Diagnostic, Source, in_order
from twolc.inspection.checks import continuations, expressions, surface, tags
from twolc.inspection.checks.filters import Stage, Survey
from twolc.inspection.checks.flow import Flow
from twolc.lexicon.model import Lexicon
from twolc.runtime import building
from twolc.transducers.cascade import Cascade


def check_cascade(
    cascade: Cascade, source: Source, lexicon: Lexicon | None = None
) -> list[Diagnostic]:
    """Without a lexicon, a rule is idle only if the rules before it leave it no string at all."""
    text, survey = expressions.Text(source), Survey()
    start = building.lexicon_transducer(lexicon, [cascade])
    survey.follow(Flow.of(start), [Stage(source.name, cascade)])
    found = list(survey.findings())
    if lexicon is None:
        found += expressions.names(text)
    else:
        found += [*lexicon.warnings, *continuations.findings(lexicon)]
        characters = {each for each in cascade.transducer.symbols if len(each) == 1}
        found += tags.of_entries(tags.uses_in_entries([lexicon], characters))
        found += expressions.unknown_symbols([text], start.symbols, survey)
        rewritten = surface.rewritten_by(cascade) - surface.written_by(cascade)
        for leak in surface.leaks(building.build(start, [cascade], []), rewritten, set()):
            place = text.mentions.get(leak.symbol) or surface.entry_with(lexicon, leak.symbol)
            found.append(leak.finding(place or source.name))
    return in_order(each for each in found if not each.silenced)
