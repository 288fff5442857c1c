"""Whole projects: their stages, `from`, and the cache, which must never change a result."""

import os
import pickle
import random
import shutil
import subprocess
from pathlib import Path

import pytest
from random_lexicon import RULES, WORDS, random_lexicon
from support import ENVIRONMENT, results, twolc

from twolc import Analyzer, Project, TwolcError
from twolc.project.loading import Loader
from twolc.transducers import composition

LEXICON = """Multichar_Symbols +N +Pl +Rare +Use/NG @U.x.on@
LEXICON Root
kat N ;
sut+Rare:sut N ; ! Dir/LR
LEXICON N
+N: # ;
+N+Pl:%>a # ;
+N+Pl+Use/NG:%>e # ;
"""
PROJECT = """
[transducers.plain]
lexicon = ["words.lexc"]
rules = ["voicing.twol", "borders.regex"]

[transducers.analyser]
from = "plain"
tag-rules = ["usage.regex"]
output = ["build/analyser.fst", "build/analyser.hfstol"]

[transducers.generator]
lexicon = ["words.lexc"]
drop-lines = ["Dir/LR"]
rules = ["voicing.twol", "borders.regex"]
output = "build/generator.hfstol"
"""


@pytest.fixture
def project(write, tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    write("words.lexc", LEXICON)
    write("voicing.twol", 'Alphabet a e k s u t %> t:d ;\nRules\n"Voicing"\nt:d <=> _ %> ;')
    write("borders.regex", "%> -> 0 ;")
    write("usage.regex", '0 <- "+Use/NG" ;')
    write("twolc.toml", PROJECT)
    return tmp_path


def analyses(*words):
    return results(twolc("analyze", *words).stdout)


def with_analyser(write, lines):
    write(
        "twolc.toml", f"{PROJECT.split('[transducers.analyser]')[0]}[transducers.analyser]\n{lines}"
    )


EXPECTED = {"kade": ["kat+N+Pl"], "suda": ["sut+Rare+N+Pl"], "kata": []}


def test_look_up_needs_no_build(project, monkeypatch):
    (project / "below").mkdir()
    monkeypatch.chdir(project / "below")
    assert analyses(*EXPECTED) == EXPECTED
    assert results(twolc("generate", "kat+N+Pl", "sut+Rare+N").stdout) == {
        "kat+N+Pl": ["kada"],
        "sut+Rare+N": [],
    }
    assert "kat+N+Pl\tkada" in twolc("paradigm", "kat").stdout
    assert analyses("-t", "plain", "kade") == {"kade": ["kat+N+Pl+Use/NG"]}
    assert "did you mean plain?" in twolc("analyze", "-t", "plan", "x", status=2).stderr
    assert not (project / "build").exists()


def test_a_file_among_the_words_is_pointed_out(project):
    assert "voicing.twol is looked up as a word" in twolc("generate", "voicing.twol", "kat").stderr
    assert twolc("generate", "kat.").stderr == ""


def test_build_writes_every_output(project):
    twolc("build")
    for name in "analyser.fst", "analyser.hfstol":
        assert analyses("-a", f"build/{name}", *EXPECTED) == EXPECTED
    forms = twolc("generate", "-l", "build/generator.hfstol", "kat+N+Pl").stdout
    assert results(forms) == {"kat+N+Pl": ["kada"]}


def test_a_mistake_leaves_every_output_as_it_was(project, write):
    twolc("build")
    before = {path: path.read_bytes() for path in (project / "build").iterdir()}
    write("words.lexc", LEXICON + "uk N ;\n")
    write("usage.regex", "0 <- [ ;")
    assert "usage.regex:1:6: error" in twolc("build", status=1).stderr
    assert {path: path.read_bytes() for path in (project / "build").iterdir()} == before


def test_an_output_never_replaces_an_input(project, write):
    write("more.xfscript", 'regex @"old.att" ;')
    write("old.att", "0\t0\ta\ta\n0\n")
    with_analyser(write, 'from = "plain"\nrules = ["more.xfscript"]\noutput = "old.att"')
    for _cold_and_then_warm in range(2):
        assert "would be lost" in twolc("build", status=1).stderr


@pytest.mark.parametrize(
    ("origin", "word", "expected"),
    [
        ('plain | [plain "<x>":s]', "kats", ["kat+N<x>"]),
        ("plain .o. k -> g", "gat", ["kat+N"]),
        ("[plain .o. k (->) s] .o. ~[plain.l]", "kat", []),
        ("[plain .o. k (->) s] .o. ~[plain.l]", "sat", ["kat+N"]),
        ('plain .o. @"borders.regex"', "kat", ["kat+N"]),
    ],
)
def test_from(origin, word, expected, project, write):
    with_analyser(write, f"from = '{origin}'\noutput = 'out.fst'")
    assert analyses(word) == {word: expected}
    twolc("build")
    assert analyses("-a", "out.fst", word) == {word: expected}


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        ('from = "plian"', "twolc.toml:7:9: error: there is no transducer plian"),
        ('from = "plain | plian"', "did you mean plain?"),
        ('from = "plain | [a"', "twolc.toml:7:17: error: this [ is never closed"),
        ('from = "analyser | plain"', "analyser is made from itself: analyser from analyser"),
        ('from = "other"\n[transducers.other]\nfrom = "analyser"', "is made from itself"),
    ],
)
def test_mistakes_in_from(lines, message, project, write):
    with_analyser(write, lines)
    assert message in twolc("analyze", "kat", status=1).stderr


@pytest.mark.parametrize(("option", "form"), [("true", "Kat"), ("false", "kat")])
def test_skip_flags(option, form, project, write):
    write("words.lexc", LEXICON.replace("kat N", "@U.x.on@kat N"))
    write("capital.regex", "k -> K || .#. _")
    with_analyser(
        write, f'from = "plain"\nrules = [{{file = "capital.regex", skip-flags = {option}}}]'
    )
    assert results(twolc("generate", "kat+N").stdout) == {"kat+N": [form]}


def test_a_flag_that_a_filter_puts_among_the_tags_is_obeyed(project, write):
    write("flags.regex", '"@P.r.on@" <- "+Rare", "@D.r@" "+Pl" <- "+Pl"')
    with_analyser(write, 'from = "plain"\ntag-rules = ["flags.regex"]')
    assert analyses("sut", "suda", "kada") == {"sut": ["sut+N"], "suda": [], "kada": ["kat+N+Pl"]}


def test_two_level_rules_read_the_analysis(project, write):
    write("tags.twol", 'Alphabet %+Rare %+Pl ;\nRules\n"Rare"\n%+Pl /<= %+Rare ?* _ ;')
    with_analyser(write, 'from = "plain"\ntag-rules = ["tags.twol"]')
    assert analyses("-q", "sut", "suda") == {"sut": ["sut+Rare+N"], "suda": []}


def test_dropped_lines_keep_their_numbers(project, write):
    write("words.lexc", LEXICON + "a b c d ;\n")
    assert "words.lexc:9:" in twolc("generate", "x", status=1).stderr


def test_a_mark_in_the_wrong_case_is_pointed_out(project, write):
    write("twolc.toml", PROJECT.replace("Dir/LR", "Dir/Lr"))
    told = twolc("generate", "x").stderr
    assert "words.lexc:4:20: warning: this line is kept, since drop-lines has Dir/Lr" in told


class TestTheCache:
    @pytest.fixture
    def compiled(self, monkeypatch):
        """The files that have been compiled, as opposed to found in the cache."""
        names = []

        def noting(method):
            def noted(loader, path, *more, **named):
                names.append(Path(path[0] if isinstance(path, tuple) else path).name)
                return method(loader, path, *more, **named)

            return noted

        monkeypatch.setattr(Loader, "link", noting(Loader.link))
        monkeypatch.setattr(Loader, "any_lexicon", noting(Loader.any_lexicon))
        return names

    def test_only_what_changed_is_read_again(self, project, write, compiled):
        assert Project.load().analyze("kade") == ["kat+N+Pl"]
        assert sorted(compiled) == ["borders.regex", "usage.regex", "voicing.twol", "words.lexc"]
        Project.load().build()
        compiled.clear()
        stamp = (project / "borders.regex").stat()
        write("borders.regex", "%> -> k ;")
        os.utime(project / "borders.regex", ns=(stamp.st_atime_ns, stamp.st_mtime_ns))
        assert Project.load().analyze("kadke") == ["kat+N+Pl"]
        assert compiled == ["borders.regex"]

    @pytest.mark.parametrize(
        "lines",
        ['from = "plain"\nrules = ["outer.xfscript"]', "from = 'plain .o. @\"inner.regex\"'"],
    )
    def test_a_file_that_another_takes_in_counts(self, lines, project, write):
        write("outer.xfscript", 'regex @"inner.regex" ;')
        with_analyser(
            write, f'{lines}\n[transducers.generator]\nfrom = "analyser"\noutput = "g.fst"'
        )
        for letter in "gh":
            write("inner.regex", f"k -> {letter}")
            twolc("build")
            assert results(twolc("generate", "kat+N").stdout) == {"kat+N": [f"{letter}at"]}

    def test_warnings_are_told_again(self, project, write):
        write("words.lexc", LEXICON + "uk Missing ;\n")
        first = twolc("analyze", "kat").stderr
        assert "words.lexc:9:4: warning: there is no LEXICON Missing" in first
        assert twolc("analyze", "kat").stderr == first
        twolc("analyze", "--strict", "kat", status=1)

    @pytest.mark.parametrize("harm", ["cut", "flip", "delete", "not a folder"])
    def test_harm_changes_nothing(self, harm, project):
        twolc("build")
        cache = project / "cache" / "twolc"
        for entry in (cache / "entries").iterdir():
            data = entry.read_bytes()
            entry.write_bytes(data[:-9] if harm == "cut" else data[:-1] + bytes([data[-1] ^ 1]))
        if harm in ("delete", "not a folder"):
            shutil.rmtree(cache)
        if harm == "not a folder":
            cache.write_text("")
        assert analyses(*EXPECTED) == EXPECTED

    @pytest.mark.slow
    def test_runs_at_once(self, project):
        environment = {**ENVIRONMENT, "XDG_CACHE_HOME": str(project / "cache")}
        calls = [["build", "-q"], ["analyze", *EXPECTED], ["analyze", *EXPECTED]]
        runs = [
            subprocess.Popen(["twolc", *call], env=environment, stdout=subprocess.PIPE, text=True)
            for call in calls
        ]
        assert [results(run.communicate()[0]) for run in runs] == [{}, EXPECTED, EXPECTED]
        assert analyses("-a", "build/analyser.hfstol", *EXPECTED) == EXPECTED


FILTERS = [
    "a -> b || _ a",
    "b (->) 0",
    "[..] -> a || b _ b",
    "~$[a a a]",
    "a b @-> b a",
    "?* (0:b)",
]


@pytest.mark.parametrize("seed", range(10))
@pytest.mark.filterwarnings("ignore::twolc.TruncatedWarning")
def test_lazy_cached_and_built_agree(seed, project, write, monkeypatch):
    monkeypatch.setattr(composition, "_LEAST_PATIENCE", seed)  # to look ahead from half way
    monkeypatch.setattr(composition, "_STEPS_PER_PLACE", 0)
    rng = random.Random(seed)
    write("words.lexc", random_lexicon(seed))
    write("rules.twol", RULES)
    stages = []
    for number in range(4):
        name = write(f"{number}.regex", rng.choice(FILTERS))
        stages.append(f'{{ file = "{name}", skip-flags = {rng.choice(["true", "false"])} }}')
    origin = rng.choice(["plain", "plain | [plain 0:a]", "[plain .o. a -> b] .P. plain"])
    write(
        "twolc.toml",
        f"""[transducers.plain]
        lexicon = "words.lexc"
        rules = ["rules.twol", {stages[0]}]
        [transducers.analyser]
        from = "{origin}"
        rules = [{stages[1]}, {stages[2]}]
        tag-rules = [{stages[3]}]
        output = ["out.fst", "out.hfstol"]""",
    )

    def found(analyzer):
        return [sorted(each) for each in analyzer.analyze_many(WORDS[:120])]

    lazy, cached = found(Project.load().analyzer), found(Project.load().analyzer)
    Project.load().build()
    assert lazy == cached == found(Project.load().analyzer)
    assert lazy == found(Analyzer.load("out.fst")) == found(Analyzer.load("out.hfstol"))


def test_the_public_class(project, monkeypatch, tmp_path_factory):
    loaded = Project.load(project)
    monkeypatch.chdir(tmp_path_factory.mktemp("elsewhere"))
    assert loaded.names == ["plain", "analyser", "generator"]
    assert (loaded.analyze("Kade", fold_case=True), loaded.generate("kat+N")) == (
        ["kat+N+Pl"],
        ["kat"],
    )
    assert pickle.loads(pickle.dumps(loaded.transducer("plain"))).analyze("kat") == ["kat+N"]
    assert loaded.build()[0] == project / "build" / "analyser.fst"
    with pytest.raises(TwolcError, match="did you mean plain"):
        loaded.transducer("plan")
    with pytest.raises(TwolcError, match=r"there is no twolc\.toml"):
        Project.load()
