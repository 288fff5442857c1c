"""Answers the three questions: of an analysis and a form, of an analysis, and of a word."""

import unicodedata
from collections.abc import Sequence

from twolc import limits
from twolc.inspection.explain.chains.account import Account, Finding, at
from twolc.inspection.explain.chains.inquiry import CONVINCING, Inquiry
from twolc.inspection.explain.chains.routes import Route
from twolc.inspection.explain.chains.tracks import ProjectTracks, Subject
from twolc.inspection.explain.chains.witnesses import Witnesses
from twolc.inspection.explain.model import Citation, legible, series
from twolc.project.chains import Chains
from twolc.project.config import ANALYSER_NAMES, Recipe
from twolc.runtime.cases import DOTLESS_I, lower_cases
from twolc.runtime.paradigms import TAG_OPENERS, tags_of

_FINDINGS_KEPT, _DERIVATIONS_KEPT, _RESULTS_NAMED = 8, 5, 4
_EACH_LATER_TRACK = 0.7
"""The first track is the main one, and later ones tend to be for misspellings."""
_AS_LIKELY = 0.25
"""A difference in doubt that is too small to choose between two places."""
_NO_SINGLE_CAUSE = "no single change of a rule or an entry was found that would mend it"
_GOOD_ENOUGH = CONVINCING + 1.5
"""With such a finding, no further track is tried."""


def explain_in_project(
    chains: Chains,
    text: str,
    form: str | None = None,
    recipe: Recipe | None = None,
    fold_case: bool = False,
) -> Account:
    """`text` is an analysis or, with no `form`, perhaps a word.

    Without a `recipe`, this is about the project's generator and its analyser.
    """
    project, config = ProjectTracks(chains), chains.config
    generator = project.subject(recipe or config.generator)
    is_one = recipe is not None or _has_no_analyser(chains) or config.analyser is config.generator
    analyser = generator if is_one else project.subject(config.analyser)
    return explain(generator, analyser, text, form, fold_case)


def explain(
    generator: Subject, analyser: Subject, text: str, form: str | None, fold_case: bool = False
) -> Account:
    with limits.working_on(f"explaining {text[:20]}"):
        if form is not None:
            return _on_pair(generator, analyser, text, form, fold_case)
        has_lexicon = not analyser.is_rules_alone
        if has_lexicon and analyser.analyser().analyze(text, fold_case):
            return _on_word(analyser, text, fold_case)
        if not has_lexicon or _has_tags(generator, text) or generator.analyser().generate(text):
            return _on_analysis(generator, text)
        return _on_word(analyser, text, fold_case)


def _on_pair(
    generator: Subject, analyser: Subject, analysis: str, form: str, fold_case: bool
) -> Account:
    forms = generator.analyser().generate(analysis)
    spellings = _spellings(generator, form, fold_case)
    form = next((each for each in spellings if each in forms), form)
    given, wanted = legible(analysis), legible(form)
    witnesses = Witnesses(generator.test_files, generator.analyser(), analysis)
    is_analysed = analyser is generator or analysis in analyser.analyser().analyze(form, fold_case)
    if form in forms and (is_analysed or witnesses.is_unwanted(form)):
        others = [each for each in forms if each != form]
        summary = f"{given} gives {wanted}" + (f", and also {_listed(others)}." if others else ".")
        return _success(generator, summary, forms, analysis, form, has_other_forms=bool(others))
    if form in forms:
        analyses = analyser.analyser().analyze(form, fold_case)
        instead = f"it is {_listed(analyses, 'or')}" if analyses else "it has no analysis"
        summary = f"{wanted} is not analysed as {given}, though it is generated: {instead}."
        return _failure([analyser], summary, analyses, analysis, spellings, witnesses)
    instead = f"it gives {_listed(forms)}" if forms else "it has no form"
    subjects, though = [generator], ""
    if analyser is not generator and is_analysed:
        though = ", though the analyser takes it"
    elif analyser is not generator and witnesses.is_for_analysis_only(form):
        summary = f"{wanted} is not analysed as {given}, nor generated: {instead}."
        return _failure([analyser], summary, forms, analysis, spellings, witnesses)
    elif analyser is not generator and _reads_otherwise(generator, analyser):
        subjects.append(analyser)
    summary = f"{given} does not give {wanted}{though}: {instead}."
    return _failure(subjects, summary, forms, analysis, spellings, witnesses)


def _on_analysis(subject: Subject, analysis: str) -> Account:
    if forms := subject.analyser().generate(analysis):
        summary = f"{legible(analysis)} gives {_listed(forms)}."
        return _success(subject, summary, forms, analysis, forms[0], len(forms) > 1)
    return _failure([subject], f"{legible(analysis)} has no form.", [], analysis, [None])


def _on_word(subject: Subject, word: str, fold_case: bool) -> Account:
    lookup = subject.analyser()
    spellings = _spellings(subject, word, fold_case)
    if analyses := lookup.analyze(word, fold_case):
        summary = f"{legible(word)} is {_listed(analyses, 'or')}."
        spelling = next(filter(lookup.analyze, spellings), word)
        return _success(subject, summary, analyses, None, spelling, has_other_forms=False)
    summary = f"{legible(word)} has no analysis."
    if analyses := lookup.analyze(word, fold_case=True):
        message = f"its capitals are in the way: with --fold-case it is {_listed(analyses, 'or')}"
        return Account(False, summary, subject.name, [], [Finding(0, "case", message)])
    return _failure([subject], summary, [], None, spellings)


def _success(
    subject: Subject,
    summary: str,
    results: Sequence[str],
    analysis: str | None,
    form: str,
    has_other_forms: bool,
) -> Account:
    for track in subject.tracks():
        inquiry = Inquiry(track, analysis and _as_known(subject, analysis), form)
        if routes := inquiry.successes():
            distinct = list({each.upper: each for each in reversed(routes)}.values())[::-1]
            derivations = [inquiry.derivation(each) for each in distinct[:_DERIVATIONS_KEPT]]
            findings = _ranked(
                [(each, None, inquiry) for each in inquiry.on_success(routes[0], has_other_forms)]
            )
            return Account(True, summary, subject.name, list(results), findings, derivations)
    return Account(True, summary, subject.name, list(results))


def _failure(
    subjects: Sequence[Subject],
    summary: str,
    results: Sequence[str],
    analysis: str | None,
    forms: Sequence[str | None],
    witnesses: Witnesses | None = None,
) -> Account:
    found: list[tuple[Finding, Route | None, Inquiry]] = []
    analysis = analysis and _as_known(subjects[0], analysis)
    tracks = (track for subject in subjects for track in subject.tracks())
    for number, track in enumerate(tracks):
        for form in forms[:2]:
            inquiry = Inquiry(track, analysis, form, witnesses)
            for finding, route in inquiry.on_failure():
                doubt = finding.doubt + _EACH_LATER_TRACK * number
                found.append((finding._replace(doubt=doubt), route, inquiry))
        if any(finding.doubt <= _GOOD_ENOUGH for finding, _, _ in found):
            break
    findings = _with_tie_told(_ranked(found)) or [Finding(0, "unknown", _NO_SINGLE_CAUSE)]
    return Account(False, summary, subjects[0].name, list(results), findings)


def _ranked(found: list[tuple[Finding, Route | None, Inquiry]]) -> list[Finding]:
    """The likeliest finding for each place, with the derivation that it is about."""
    best: dict[str, tuple[Finding, Route | None, Inquiry]] = {}
    for each in sorted(found, key=lambda each: each[0].doubt):
        finding = each[0]
        best.setdefault(str(finding.place or finding.file or finding.kind), each)
    return [
        finding._replace(derivation=inquiry.derivation(route)) if route else finding
        for finding, route, inquiry in list(best.values())[:_FINDINGS_KEPT]
    ]


def _with_tie_told(findings: list[Finding]) -> list[Finding]:
    """The first finding also names the place of the second, if nothing tells the two apart."""
    if len(findings) < 2:
        return findings
    first, second, *others = findings
    if not first.place or not second.place or second.doubt - first.doubt > _AS_LIKELY:
        return findings
    if at(first.place) == at(second.place):
        return findings
    message = f"{first.message} (as likely: {at(second.place)})"
    related = list(first.related)
    if all(each.span != second.place for each in related):
        related.append(Citation(second.kind, second.place))
    return [first._replace(message=message, related=related), second, *others]


def _reads_otherwise(generator: Subject, analyser: Subject) -> bool:
    """Whether the analyser is made of more than the generator's lexicon."""
    starts = [track.start() for track in generator.tracks()]
    return len(analyser.tracks()) > 1 or analyser.tracks()[0].start() not in starts


def _spellings(subject: Subject, word: str, fold_case: bool) -> list[str]:
    word = _as_known(subject, word)
    return (
        [word, *lower_cases(word, DOTLESS_I in subject.analyser().transducer.symbols)]
        if fold_case
        else [word]
    )


def _as_known(subject: Subject, text: str) -> str:
    """As written, unless the transducer knows more of its characters in a normal form."""
    known = set("".join(subject.analyser().transducer.symbols))
    forms = [text, unicodedata.normalize("NFC", text), unicodedata.normalize("NFD", text)]
    return min(forms, key=lambda form: sum(character not in known for character in form))


def _has_tags(subject: Subject, text: str) -> bool:
    tags = [tag for tag in tags_of(subject.analyser().transducer) if not tag.isalpha()]
    openers = TAG_OPENERS.intersection(tag[0] for tag in tags)
    return any(tag in text for tag in tags) or not openers.isdisjoint(text[1:-1])


def _has_no_analyser(chains: Chains) -> bool:
    return not any(name in chains.config.transducers for name in ANALYSER_NAMES)


def _listed(texts: Sequence[str], word: str = "and") -> str:
    return series([legible(text) for text in texts], word, _RESULTS_NAMED)
