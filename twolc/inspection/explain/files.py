"""Explains a word with the files that a command names, in place of a project."""

from collections.abc import Sequence

from twolc.inspection.explain.chains.account import Account
from twolc.inspection.explain.chains.questions import explain
from twolc.inspection.explain.chains.tracks import given_subject
from twolc.inspection.explain.model import Explanation
from twolc.inspection.explain.strings import Explainer
from twolc.inspection.explain.words import LexiconExplainer
from twolc.project.loading import Loader
from twolc.rules.grammar import Grammar
from twolc.source import StrPath


def explain_with_files(
    loader: Loader,
    lexicons: Sequence[StrPath],
    rules: Sequence[StrPath],
    tag_rules: Sequence[StrPath],
    text: str,
    form: str | None,
    fold_case: bool,
) -> Account | Explanation:
    """One file of two-level rules, alone or with entries, is explained pair by pair."""
    subject = given_subject(loader, lexicons, rules, tag_rules)
    (track,) = subject.tracks()
    if len(rules) == 1 and not tag_rules and not fold_case:
        link, lexicon = track.rules[0].link, track.start().lexicon
        if isinstance(link, Grammar) and not lexicons:
            return Explainer(link).explain(text, form)
        if isinstance(link, Grammar) and lexicon:
            return LexiconExplainer(link, lexicon).explain(text, form)
    return explain(subject, subject, text, form, fold_case)
