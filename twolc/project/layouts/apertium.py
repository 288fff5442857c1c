"""An Apertium repository: `apertium-XXX.XXX.lexc` or `.lexd`, with its rules beside it.

The Makefile, where there is one, says which files count and which lines `grep -v` drops.
"""

import re
from collections.abc import Iterator, Sequence
from pathlib import Path

from twolc.diagnostics import listed
from twolc.project import paths
from twolc.project.layouts.drafts import Draft, Stage, text_of
from twolc.project.layouts.line_filters import changes_nothing, dropping
from twolc.project.layouts.makefiles import Makefile, Rule, rules_behind, stem_of

_LEXICON = re.compile(r"apertium-(?P<package>[^.]+)\.(?P<language>[^.]+)\.lex[cd]")
_CONFIGURED = {"srcdir": ".", "GREP": "grep", "EGREP": "egrep", "FGREP": "fgrep", "SED": "sed"}
_MARK_IN_COMMENT = re.compile(r"[!#].*?\b((?:Use|Orth|Var|Dial|Err)/\w+)")
_LEXD_OPTIONS = re.compile(r"(?:^|[\s|])lexd((?:\s+--?[a-z-]+)*)(?=\s|$)")
_COMPILING = re.compile(r"(?:^|[\s|@])(?:hfst-lexc|lexd)\s")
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
    makefile = Makefile(folder / "Makefile.am", _CONFIGURED)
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
        self._rules = Makefile(draft.folder / "Makefile.am", _CONFIGURED).rules()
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
        draft.leave_out_other_tests("tests")
        self._analyser()
        draft.set("output", ["build/analyser.hfstol", "build/analyser.att.gz"])
        usual = [_ANALYSED_ONLY, _MISSPELT] if self._errors else [_ANALYSED_ONLY]
        draft.heading("generator", "The generator, which turns analyses into forms.")
        self._chain(self._dropped_in_all("autogen", usual), self._phonology)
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
            draft.heading("analyser", "The analyser, which turns forms into analyses.")
            dropped = self._dropped_in_all("automorf", [_GENERATED_ONLY])
            self._chain(dropped, self._phonology + self._relaxing)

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
                self._tell_of_edits(path, rules)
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
            for steps in _ways_to_the_compiler([rule], behind):
                marks = sorted(self._marks("\n".join(step.commands for step in steps)))
                if marks and marks not in versions:
                    versions.append(marks)
        return versions

    def _dropped_in_all(self, product: str, usual: list[str]) -> list[str]:
        """The usual marks serve where the Makefile does not show what it does."""
        if marks := _in_all(self._dropped(product)):
            return marks
        rules = _mention(self._behind(product), self._lexicon)
        is_compiled_whole = bool(rules) and all(
            _COMPILING.search(rule.commands) and changes_nothing(rule.commands) for rule in rules
        )
        return [] if is_compiled_whole else usual

    def _marks(self, commands: str) -> set[str]:
        marks, unread = dropping(commands)
        for command in unread:
            why = "the Makefile does this to the lexicon, but drop-lines takes only plain text"
            self._draft.leave_out(command, why)
        return set(marks)

    def _tell_of_edits(self, path: Path, rules: Sequence[Rule]) -> None:
        for rule in rules:
            marks, unread = dropping(rule.commands)
            if (marks or unread) and not _mention([rule], self._lexicon):
                why = "the Makefile edits this file before compiling it, and twolc reads it whole"
                self._draft.leave_out(f"the changes to {self._draft.name(path)}", why)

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


def _ways_to_the_compiler(steps: list[Rule], rules: Sequence[Rule]) -> Iterator[list[Rule]]:
    """Each way of going on from these rules, for as long as what they make is a lexicon's text."""
    last = steps[-1]
    following = [
        rule
        for rule in rules
        if rule not in steps and any(target in rule.prerequisites for target in last.targets)
    ]
    if _COMPILING.search(last.commands) or not following:
        yield steps
        return
    for rule in following:
        yield from _ways_to_the_compiler([*steps, rule], rules)


def _in_all(versions: Sequence[Sequence[str]]) -> list[str]:
    if not versions:
        return []
    return [mark for mark in versions[0] if all(mark in each for each in versions)]
