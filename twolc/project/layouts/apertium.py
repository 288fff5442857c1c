"""An Apertium repository: `apertium-XXX.XXX.lexc` or `.lexd`, with its rules beside it.

The Makefile, where there is one, says which files count and which lines `grep -v` drops.
"""

import re
from collections.abc import Iterator, Sequence
from pathlib import Path

from twolc.diagnostics import listed
from twolc.project import paths
from twolc.project.layouts.drafts import Draft, Stage, text_of
from twolc.project.layouts.makefiles import Makefile, Rule, rules_behind, stem_of

_LEXICON = re.compile(r"apertium-(?P<package>[^.]+)\.(?P<language>[^.]+)\.lex[cd]")
_DROPPED = re.compile(r"""\b[ef]?grep\s+(?:-\w+\s+)*-\w*v\w*\s+(?:-\w+\s+)*('[^']*'|"[^"]*"|\S+)""")
_LITERAL = re.compile(r"[\w/<>%!# -]+")
_MARK_IN_COMMENT = re.compile(r"[!#].*?\b((?:Use|Orth|Var|Dial|Err)/\w+)")
_LEXD_OPTIONS = re.compile(r"(?:^|[\s|])lexd((?:\s+--?[a-z-]+)*)(?=\s|$)")
_RESOLVING = re.compile(r"hfst-twolc\b[^|;\n]*\s(?:-R|--resolve\S*)\s")
_ANALYSED_ONLY, _GENERATED_ONLY, _MISSPELT = "Dir/LR", "Dir/RL", "Err/Orth"
_WITH_ERRORS = 'standard | [[loose .o. ~[standard.l]] "<err_orth>":0]'
_SOURCES = ("lexc", "lexd", "twol", "twoc", "spellrelax", "regex", "xfst", "dix", "lsx")


def main_lexicon(folder: Path) -> Path | None:
    """The lexicon that is named for the language itself, and not for a script or a dialect."""
    named = {
        path: name
        for path in paths.matching(folder, "apertium-*.lex[cd]")
        if (name := _LEXICON.fullmatch(path.name))
    }
    own = [path for path, name in named.items() if name["package"] == name["language"]]
    candidates = own or list(named)
    makefile = Makefile(folder / "Makefile.am", {"srcdir": "."})
    in_use = [path for path in candidates if _mention(makefile.rules(), path)]
    return next(iter(in_use or candidates), None)


def describe(draft: Draft, lexicon: Path) -> None:
    draft.layout = "an Apertium repository"
    _Repository(draft, lexicon).describe()


class _Repository:
    def __init__(self, draft: Draft, lexicon: Path) -> None:
        self._draft = draft
        self._lexicon = lexicon
        self._used = [lexicon]
        self._all_dropped: set[str] = set()
        self._rules = Makefile(draft.folder / "Makefile.am", {"srcdir": "."}).rules()
        if not _mention(self._rules, lexicon):
            self._rules = []  # Whatever the Makefile does, it is not done in a way that was read.
        package, self._language = lexicon.stem.split(".")
        self._phonology = self._stages(f"{lexicon.stem}.twol", is_needed=True)
        self._morphotactics = self._stages(f"{lexicon.stem}.twoc")
        self._errors = self._stages(f"{package}.err.twol")
        self._relaxing = self._stages(
            f"{lexicon.stem}.spellrelax", "dev/spellrelax.twol", "spellrelax.twol"
        )

    def describe(self) -> None:
        draft = self._draft
        draft.set_tests(draft.test_patterns(draft.test_files("tests", "test")))
        self._analyser()
        draft.set("output", ["build/analyser.hfstol", "build/analyser.att.gz"])
        usual = [_ANALYSED_ONLY, _MISSPELT] if self._errors else [_ANALYSED_ONLY]
        draft.heading("generator", "It has no forms that are only to be analysed.")
        self._chain(_in_all(self._dropped("autogen")) or usual, self._phonology)
        draft.set("output", ["build/generator.hfstol", "build/generator.att.gz"])
        self._tell_of_kept_marks()
        sources = draft.find(*(f"*.{suffix}" for suffix in _SOURCES), "dev/spellrelax*")
        others = [path for path in sources if path not in self._used]
        draft.leave_out(
            others, "not part of the analyser or the generator, as far as init can tell"
        )

    def _analyser(self) -> None:
        draft, versions = self._draft, self._dropped("automorf")
        if self._errors:
            strict = [marks for marks in versions if _MISSPELT in marks]
            lenient = [marks for marks in versions if _MISSPELT not in marks]
            draft.heading("standard", "The standard spellings.")
            self._chain(_in_all(strict) or [_MISSPELT], self._phonology)
            draft.heading("loose", "Misspellings too, by the rules of the error model.")
            self._chain(_in_all(lenient) or [_GENERATED_ONLY], self._errors)
            draft.heading("analyser", "A form that is not standard gets the tag <err_orth>.")
            draft.set("from", _WITH_ERRORS)
            draft.set("rules", self._relaxing)
        elif len(versions) > 1:
            names = [f"version{number}" for number, _ in enumerate(versions, 1)]
            for name, marks in zip(names, versions, strict=True):
                draft.heading(name, "One of the versions of the lexicon that the Makefile makes.")
                self._chain(marks, self._phonology)
            draft.heading("analyser", "It takes the forms of every version.")
            draft.set("from", " | ".join(names))
            draft.set("rules", self._relaxing)
        else:
            draft.heading("analyser", "It has no forms that are only to be generated.")
            self._chain(_in_all(versions) or [_GENERATED_ONLY], self._phonology + self._relaxing)

    def _chain(self, dropped: Sequence[str], rules: Sequence[Stage]) -> None:
        self._draft.set("lexicon", [self._lexicon])
        self._draft.set("drop-lines", dropped)
        self._all_dropped.update(dropped)
        if self._lexicon.suffix == ".lexd":
            calls = [_LEXD_OPTIONS.search(rule.commands) for rule in self._behind("automorf")]
            self._draft.set("lexd-options", next((call[1].split() for call in calls if call), []))
        self._draft.set("rules", rules)
        self._draft.set("tag-rules", self._morphotactics)

    def _stages(self, *names: str, is_needed: bool = False) -> list[Stage]:
        """Those of these files that exist, unless the Makefile is known to do without them."""
        stages: list[Stage] = []
        for path in self._draft.find(*names):
            rules = _mention(self._rules, path)
            if is_needed or rules or not self._rules:
                self._used.append(path)
                resolves = any(_RESOLVING.search(f"{rule.commands}\n") for rule in rules)
                stages.append({"file": path, "resolve": True} if resolves else path)
        return stages

    def _behind(self, product: str) -> list[Rule]:
        for ending in "hfst", "att.gz", "bin":
            if rules := rules_behind(f"{self._language}.{product}.{ending}", self._rules):
                return rules
        return []

    def _dropped(self, product: str) -> list[list[str]]:
        """For each version of the lexicon that goes into a product, the marks that it drops."""
        behind = self._behind(product)
        versions = []
        for rule in _mention(behind, self._lexicon):
            marks = sorted(set(self._marks(rule.commands)))
            if marks and marks not in versions:
                versions.append(marks)
        return versions

    def _marks(self, commands: str) -> Iterator[str]:
        for pattern in _DROPPED.findall(commands):
            for mark in re.split(r"\\?\|", pattern.strip("'\"").replace("\\/", "/")):
                if _LITERAL.fullmatch(mark) and mark.strip():
                    yield mark
                else:
                    why = "the Makefile drops such lines, but drop-lines takes only plain text"
                    self._draft.leave_out(f"grep -v {pattern}", why)

    def _tell_of_kept_marks(self) -> None:
        marks = set(_MARK_IN_COMMENT.findall(text_of(self._lexicon))) - self._all_dropped
        if marks and not self._dropped("autogen"):
            self._draft.remarks.append(
                f"lines marked {listed(sorted(marks))} are kept; "
                "if your build leaves some out, add them to drop-lines"
            )


def _mention(rules: Sequence[Rule], path: Path) -> list[Rule]:
    """The rules that name this file, or a pattern such as `%.twol` that it fits."""

    def names_it(rule: Rule) -> bool:
        names = [word.rpartition("/")[2] for word in rule.prerequisites + rule.commands.split()]
        return any(name != "%" and stem_of(path.name, name) is not None for name in names)

    return list(filter(names_it, rules))


def _in_all(versions: Sequence[Sequence[str]]) -> list[str]:
    if not versions:
        return []
    return [mark for mark in versions[0] if all(mark in each for each in versions)]
