"""A folder of no known layout: a lexicon, perhaps rules, filters and tests, near the top."""

import re
from collections.abc import Sequence
from pathlib import Path

from twolc.diagnostics import error
from twolc.project.layouts.drafts import Draft, text_of
from twolc.project.paths import TEST_SUFFIXES

_DEPTHS = ("", "*/", "*/*/")
_NOT_SOURCES = ("build", "node_modules", "venv")
_USUAL_NAMES = ("rules", "phonology")
_ROOT = re.compile(r"^\s*LEXICON\s+Root\b", re.MULTILINE)
_DECLARATIONS = re.compile(r"^\s*Multichar_Symbols\b", re.MULTILINE | re.IGNORECASE)
_COMMENT = re.compile(r"(?<![%\"])!.*|(?:^|(?<=\s))#.*", re.MULTILINE)


def describe(draft: Draft) -> None:
    lexicon = _lexicon(draft)
    rules = _rules(draft, lexicon[0])
    form_filters, tag_filters = _filters(draft, _files(draft, ".regex", ".spellrelax"))
    draft.set_tests(draft.test_patterns(_files(draft, *TEST_SUFFIXES)))
    draft.leave_out_other_tests("tests", "test")
    draft.heading("analyser", "Analyses are on its upper side, and forms on its lower side.")
    draft.set("lexicon", lexicon)
    draft.set("rules", [*rules, *form_filters], "These apply to the forms, one after another.")
    tag_rules = [*_files(draft, ".twoc"), *tag_filters]
    draft.set("tag-rules", tag_rules, "These apply to the analyses, one after another.")
    draft.set("output", "build/analyser.hfstol")
    draft.heading("generator", "The same transducer. Its file reads analyses, and not forms.")
    draft.set("from", "analyser")
    draft.set("output", "build/generator.hfstol")


def _files(draft: Draft, *suffixes: str) -> list[Path]:
    found = draft.find(*(f"{depth}*{suffix}" for depth in _DEPTHS for suffix in suffixes))
    return [path for path in found if draft.name(path).split("/")[0] not in _NOT_SOURCES]


def _lexicon(draft: Draft) -> list[Path]:
    """The lexc file with `Root` and those that continue it, or else a lexicon of another format."""
    texts = {path: text_of(path) for path in _files(draft, ".lexc")}
    roots = [path for path, text in texts.items() if _ROOT.search(text)]
    others = _files(draft, ".lexd", ".lex")
    candidates = roots or list(texts)[:1] or others
    if not candidates:
        advice = "a project needs a .lexc, .lexd or .lex file; twolc example shows some"
        raise error("project", "there is no lexicon in this folder", str(draft.folder), advice)
    main, *rivals = candidates
    draft.leave_out(rivals, f"a lexicon apart from {draft.name(main)}")
    if main not in texts:
        return [main]
    draft.leave_out(others, "a lexicon in another format")
    parts = [path for path in texts if path not in candidates]
    own = [path for path in parts if not any(_is_with(path, rival, main) for rival in rivals)]
    draft.leave_out([path for path in parts if path not in own], "part of another lexicon")
    return sorted([main, *own], key=lambda path: not _DECLARATIONS.search(texts[path]))


def _is_with(path: Path, rival: Path, main: Path) -> bool:
    """Whether a file lies in the folder of another lexicon than the main one."""
    folder = rival.resolve().parent
    return folder in path.resolve().parents and folder not in main.resolve().parents


def _rules(draft: Draft, lexicon: Path) -> list[Path]:
    """One file, since the names of several do not say whether they are versions or stages."""
    scripts = _files(draft, ".xfscript", ".xfst")
    builders = [path for path in scripts if re.search(r"\bread\s+lexc\b", text_of(path))]
    draft.leave_out(builders, "a script that reads a lexicon itself")
    candidates = [
        *_files(draft, ".twol", ".twolc"),
        *(path for path in scripts if path not in builders),
        *_files(draft, ".tables", ".rul"),
    ]
    likeliest = [path for path in candidates if path.stem in (lexicon.stem, *_USUAL_NAMES)]
    chosen = (likeliest or candidates)[:1]
    others = [path for path in candidates if path not in chosen]
    draft.leave_out(others, "more rules; if they apply too, add them to rules in their order")
    return chosen


def _filters(draft: Draft, files: Sequence[Path]) -> tuple[list[Path], list[Path]]:
    """Those for forms and those for tags. An arrow points to the side that a filter changes."""
    for_forms, for_tags, unclear = [], [], []
    for path in files:
        text = _COMMENT.sub("", text_of(path))
        if "->" in text and "<-" not in text:
            for_forms.append(path)
        elif "<-" in text and "->" not in text:
            for_tags.append(path)
        else:
            unclear.append(path)
    draft.leave_out(unclear, "a filter for one side or the other; add it to rules or to tag-rules")
    if for_forms or for_tags:
        draft.remarks.append("filters are placed by their arrows and their names; check the order")
    return for_forms, for_tags
