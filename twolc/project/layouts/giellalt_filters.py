"""The filters of GiellaLT's normative analyser and generator, and stand-ins for absent ones.

Some filters are in `giella-core`, which may not be checked out, and some are made by the build from
the tags that `root.lexc` declares. A stand-in is a small file to the same effect.
"""

import re
from collections.abc import Sequence
from pathlib import Path
from typing import Literal, NamedTuple

from twolc.diagnostics import counted
from twolc.project import paths
from twolc.project.layouts.drafts import Draft, Stage

STAND_INS = "twolc-filters"
"""The folder that they are written to."""


class Filter(NamedTuple):
    """The stand-in is `expression`, or else does `effect` to the tags that `tags` matches."""

    name: str
    effect: Literal["remove", "make optional", "block"] | None = None
    tags: str = ""
    context: str = ""
    expression: str = ""
    skip_flags: bool = False


def _remove(name: str, tags: str, context: str = "") -> Filter:
    return Filter(f"remove-{name}-tags.regex", "remove", tags, context)


def _block(name: str, tags: str) -> Filter:
    return Filter(f"remove-{name}-strings.regex", "block", tags)


def _optional(name: str, tags: str, context: str = "") -> Filter:
    return Filter(f"make-optional-{name}-tags.regex", "make optional", tags, context)


ORDERING = (Filter("reorder-semantic-tags.regex"), Filter("reorder-subpos-tags.regex"))
_COMMON_TAGS = (
    _remove("mwe", "MWE"),
    _block("Use_PMatch", "Use/PMatch"),
    _block("Use_TTS", "Use/TTS"),
    _block("Use_GC", "Use/GC"),
    _block("Orth_IPA", "Orth/IPA"),
    _remove("orthography", "Orth/(Strd|IPA)"),
    _block("error", "Err/.+"),
    _remove("number-string", "String|NumNum"),
    _remove("dialect", "Dial/.+"),
    _remove("area", "Area/.+"),
    _remove("Use_minus_PMatch", "Use/-PMatch"),
    _remove("Use_minusTTS", "Use/-TTS"),
    _remove("Use_minusGC", "Use/-GC"),
    _remove("usage", "Use/.+"),
)
ANALYSER_TAGS = (
    *_COMMON_TAGS,
    _remove("orig_lang", "OLang/.+"),
    _remove("semantic", "Sem/.+", context='\\"+Prop" _'),
    _remove("variant", r"v\d+"),
)
GENERATOR_TAGS = (
    *_COMMON_TAGS,
    _optional("grammatical", "Gram/.+"),
    _optional("orig_lang", "OLang/.+"),
    _optional("adv_comp", "Comp|Superl", context='"+Adv" (?) _'),
    _optional("semantic", "Sem/.+"),
    _optional("variant", r"v\d+"),
    _optional("hyph", "Hyph"),
    _optional("homonymy", r"Hom\d+"),
    _optional("transitivity", "(Ex/|Gram/|ExGram/)?(TV|IV)"),
)
GENERATOR_FORMS = (
    Filter("downcase-derived_proper-strings.xfscript"),
    Filter("remove-hyphenation-marks.regex", expression='"^" -> 0'),
    Filter(
        "remove-infl_deriv-borders.regex",
        expression='["<" | ">" | "«" | "»" | "«|" | "|»"] -> 0,\n'
        '"[<]" -> "<", "[>]" -> ">", "«7" -> "«", "»7" -> "»", "_7" -> "_"',
    ),
    Filter("remove-word-boundary.regex", expression='["#" | "##" | "∑" | "😱"] -> 0, "#7" -> "#"'),
)
ANALYSER_FORMS = (*GENERATOR_FORMS, Filter("inituppercase.regex", skip_flags=True))


class Chooser:
    """Finds each filter in the language's folders, or in giella-core, or writes a stand-in."""

    def __init__(self, draft: Draft, morphology: Path, repository: Path, root_lexc: str) -> None:
        self._draft = draft
        self._own_folders = [
            base / name
            for base in (morphology / "..", morphology)
            for name in ("filters", "orthography")
        ]
        self._core = repository.parent / "giella-core" / "fst-filters"
        self._tags = _declared_tags(root_lexc)
        self._used: list[Path] = []
        self._lacking: dict[str, None] = {}

    def stages(self, filters: Sequence[Filter]) -> list[Stage]:
        stages: list[Stage] = []
        for each in filters:
            if path := self._real(each) or self._stand_in(each):
                self._used.append(path)
                stages.append({"file": path, "skip-flags": True} if each.skip_flags else path)
        return stages

    def tell_the_rest(self) -> None:
        draft = self._draft
        if not self._core.is_dir():
            draft.remarks.append(
                f"there is no {draft.name(self._core.parent)} to take filters from"
            )
        if draft.companions:
            draft.remarks.append(
                f"wrote {counted(len(draft.companions), 'filter')} in {STAND_INS}/, to stand in "
                "for those that are in giella-core or exist only after the repository's own build"
            )
        draft.leave_out(", ".join(self._lacking), "usual filters that were not found")
        own = [
            path
            for folder in self._own_folders
            for path in draft.find("*.regex", "*.xfscript", under=folder)
            if path not in self._used
        ]
        draft.leave_out(
            own, "add those that src/fst/Makefile.am applies to the gt-norm transducers"
        )

    def _real(self, wanted: Filter) -> Path | None:
        for folder in *self._own_folders, self._core, self._draft.folder / STAND_INS:
            if paths.is_file(folder / wanted.name):
                return paths.short(folder / wanted.name)
        return None

    def _stand_in(self, wanted: Filter) -> Path | None:
        if not wanted.effect and not wanted.expression:
            self._lacking[wanted.name] = None
            return None
        expression = wanted.expression or self._on_tags(wanted)
        if not expression:
            return None
        path = paths.short(self._draft.folder / STAND_INS / wanted.name)
        heading = "! Written by twolc init, to stand in for GiellaLT's filter of this name."
        self._draft.companions[path] = f"{heading}\n{expression} ;\n"
        return path

    def _on_tags(self, wanted: Filter) -> str:
        """The expression, or "" if the language has none of the tags."""
        quoted = [f'"+{tag}"' for tag in self._tags if re.fullmatch(wanted.tags, tag)]
        if not quoted:
            return ""
        tags = "[\n  " + " |\n  ".join(quoted) + "\n]"
        if wanted.effect == "block":
            return f"~${tags}"
        arrow = "<-" if wanted.effect == "remove" else "(<-)"
        return f"0 {arrow} {tags} || {wanted.context}" if wanted.context else f"0 {arrow} {tags}"


def _declared_tags(root_lexc: str) -> list[str]:
    """The multicharacter symbols that begin with +, without it."""
    text = re.sub(r"(?<!%)!.*", "", root_lexc)
    declarations = re.split(r"\bLEXICON\b", text, maxsplit=1)[0]
    symbols = {re.sub("%(.)", r"\1", word) for word in declarations.split()}
    return sorted(symbol[1:] for symbol in symbols if re.fullmatch(r'\+[^"\\]+', symbol))
