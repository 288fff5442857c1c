"""`twolc init` on plain folders and on repositories laid out as Apertium's and GiellaLT's are."""

from pathlib import Path

import pytest
from support import results, twolc

from twolc.project.config import read_config
from twolc.project.layouts.makefiles import Makefile
from twolc.source import read_source

RULES = 'Alphabet a k t t:d %> %^ %# ;\nRules\n"voice"\nt:d <=> a _ %> a ;\n'
LEXICON = "LEXICON Root\nkat # ;\n"
YAML = "Tests:\n  nouns:\n    kat: kat\n"


@pytest.fixture(autouse=True)
def in_a_repository(tmp_path, monkeypatch):
    (tmp_path / "repository").mkdir()
    monkeypatch.chdir(tmp_path / "repository")


def init(files):
    """The project that is written for these files, and what the command says."""
    for name, text in files.items():
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        Path(name).write_text(text, "utf-8")
    said = twolc("init").stdout
    return read_config(read_source("twolc.toml"), Path()), said


def names(files):
    return [str(getattr(each, "path", each)) for each in files]


def test_a_plain_folder():
    config, said = init({
        "affixes.lexc": "LEXICON Noun\n# ;\n",
        "words.lexc": "Multichar_Symbols +N\n" + LEXICON,
        "stems/it's \"new\".lexc": "LEXICON More\n# ;\n",
        "x-old/words.lexc": LEXICON,
        "x-old/more.lexc": "",
        "draft.twol": RULES,
        "rules.twol": RULES,
        "filters/borders.regex": "! not <- \n%> -> 0 ;",
        "filters/tags.regex": '0 <- "+N" ;',
        "filters/block.regex": "~$a ;",
        "tests/nouns.yaml": YAML,
        "rows.tsv": "_\tkat\tkat\n",
        "counts.tsv": "kat\t3\n",
    })  # fmt: skip
    analyser = config.analyser
    assert names(analyser.lexicon) == ["words.lexc", "affixes.lexc", 'stems/it\'s "new".lexc']
    assert names(analyser.rules) == ["rules.twol", "filters/borders.regex"]
    assert names(analyser.tag_rules) == ["filters/tags.regex"]
    assert names(config.tests) == ["rows.tsv", "tests/nouns.yaml"]
    for name in "x-old/words.lexc", "x-old/more.lexc", "draft.twol", "filters/block.regex":
        assert f"left out {name}: " in said
        assert f"# - {name}: " in config.source.text


def test_nothing_is_overwritten_and_a_lexicon_is_needed():
    assert "no lexicon" in twolc("init", status=1).stderr
    assert list(Path().iterdir()) == []
    init({"words.lexd": ""})
    Path("twolc.toml").write_text("mine")
    assert "already here" in twolc("init", Path.cwd(), status=1).stderr
    assert Path("twolc.toml").read_text() == "mine"


APERTIUM = {
    "apertium-xyz.Cyrl-Arab.lexc": LEXICON,
    "apertium-xyz.xyz.lexc": LEXICON,
    "apertium-xyz.xyz.twol": RULES,
    "apertium-xyz.xyz.twoc": RULES,
    "dev/spellrelax.twol": RULES,
    "tests/nouns.yaml": YAML,
    "test/tests.yaml": "morph: {}\n",
}
APERTIUM_MAKEFILE = """LANG1=xyz
BASENAME=apertium-$(LANG1)
.deps/$(LANG1).twol.hfst: $(BASENAME).$(LANG1).twol
\thfst-twolc -R $< -o $@
.deps/$(LANG1).MT.lexc: $(BASENAME).$(LANG1).lexc
\tgrep -v 'Dir/RL' $< > $@
.deps/$(LANG1).LR.lexc: $(BASENAME).$(LANG1).lexc
\tcat $< | grep -v 'Dir/RL' | \\
\t  grep -v "Use/MT" > $@
.deps/$(LANG1).RL.lexc: $(BASENAME).$(LANG1).lexc
\tgrep -v -E 'Dir/LR|Use/MT' $< > $@
$(LANG1).automorf.hfst: .deps/$(LANG1).LR.lexc .deps/$(LANG1).twol.hfst
$(LANG1).autogen.hfst: .deps/$(LANG1).RL.lexc .deps/$(LANG1).twol.hfst
"""


def test_apertium_by_its_names_alone():
    config, said = init(APERTIUM)
    analyser, generator = config.analyser, config.generator
    assert names(analyser.lexicon) == names(generator.lexicon) == ["apertium-xyz.xyz.lexc"]
    assert (analyser.drop_lines, generator.drop_lines) == (("Dir/RL",), ("Dir/LR",))
    assert names(analyser.rules) == ["apertium-xyz.xyz.twol", "dev/spellrelax.twol"]
    assert names(generator.rules) == ["apertium-xyz.xyz.twol"]
    assert names(analyser.tag_rules) == names(generator.tag_rules) == ["apertium-xyz.xyz.twoc"]
    assert names(config.tests) == ["tests/nouns.yaml"]
    assert "left out apertium-xyz.Cyrl-Arab.lexc: " in said


def test_apertium_by_its_makefile():
    config, said = init({**APERTIUM, "Makefile.am": APERTIUM_MAKEFILE})
    assert config.analyser.drop_lines == ("Dir/RL", "Use/MT")
    assert config.generator.drop_lines == ("Dir/LR", "Use/MT")
    assert [(str(s.path), s.resolve) for s in config.analyser.rules] == [
        ("apertium-xyz.xyz.twol", True)
    ]
    assert "apertium-xyz.xyz.twoc, dev/spellrelax.twol: not part" in said


def test_apertium_with_lexd_in_two_spellings():
    makefile = """xyz.automorf.hfst: a b
a: apertium-xyz.xyz.lexd apertium-xyz.xyz.spellrelax
\tgrep -v Orth/Old $< | lexd -c > $@
b: $(srcdir)/apertium-xyz.xyz.lexd
\tgrep -v Orth/New $< | lexd -c > $@
"""
    files = {"apertium-xyz.xyz.lexd": "", "apertium-xyz.xyz.spellrelax": "a (->) e"}
    config, _ = init({**files, "Makefile.am": makefile})
    first, second, analyser, generator = config.transducers.values()
    assert (first.drop_lines, second.drop_lines) == (("Orth/Old",), ("Orth/New",))
    assert first.lexd_options == generator.lexd_options == ("-c",)
    assert analyser.expression.text == f"{first.name} | {second.name}"
    assert names(analyser.rules) == ["apertium-xyz.xyz.spellrelax"]


def test_apertium_with_pattern_rules():
    makefile = """%.autogen.hfst: .deps/%.RL.hfst .deps/%.twoc.hfst
\thfst-compose-intersect $^ -o $@
.deps/%.twoc.hfst: apertium-xyz.%.twoc
\thfst-twolc $< -o $@
.deps/%.hfst: .deps/%.lexc
\thfst-lexc $< -o $@
.deps/xyz.RL.lexc: apertium-xyz.xyz.lexc
\tgrep -v 'Dir/LR\\|%<old%>' $< | grep -v '^ *$$' > $@
%: %.in
\tcp $< $@
"""
    config, said = init({**APERTIUM, "Makefile.am": makefile})
    assert config.generator.drop_lines == ("%<old%>", "Dir/LR")
    assert names(config.generator.rules) == ["apertium-xyz.xyz.twol"]
    assert names(config.generator.tag_rules) == ["apertium-xyz.xyz.twoc"]
    assert said.count("left out grep -v '^ *$$'") == 1


def test_marks_that_no_makefile_explains_are_pointed_out():
    _, said = init({"apertium-xyz.xyz.lexc": LEXICON + "at # ; ! Use/MT\nta # ; ! Dir/LR\n"})
    assert "lines marked Use/MT are kept" in said


def test_the_variables_of_a_makefile():
    Path("Makefile.am").write_text(
        "A = one \\\n## a comment of automake's\n\ttwo $(B) # three \\\n four\n"
        "B := ${C}\nC = late\nB ?= never\n"
        "if WANT_EXTRAS\nA += extra\nelse # WANT_EXTRAS\n"
        "if !HAVE_SHARED\nA += lacking\nendif\nA += plain\nendif\n"
        "target: x\n\tA=shell\n"
        "X = a.xml\nA += $(X:.xml=.lexc) $(addprefix s/,$(patsubst %.xml,%,$(X))) $(shell ls)\n"
        "LOOP = $(LOOP)\n"
    )
    makefile = Makefile(Path("Makefile.am"), {})
    assert makefile.words("A") == ["one", "two", "plain", "a.lexc", "s/a"]
    assert makefile.words("LOOP") == []
    assert makefile.unknown[1:] == ["$(shell ls)", "$(LOOP)"]


MORPHOLOGY = "src/fst/morphology"
GIELLALT = {
    f"{MORPHOLOGY}/Makefile.am": """
GT_LEXC_SRCS_L1_L2=\\
\t\tstems/nouns.lexc \\
\t\taffixes/nouns.lexc
L1=
GT_LEXC_SRCS=$(GT_LEXC_SRCS_L1_L2) $(L1)
if WANT_L2
GT_LEXC_SRCS+=stems/learners.lexc
endif
GENERATED_LEXC_SRCS=generated_files/mul-$(GLANG)-symbols.lexc generated_files/names.lexc
""",
    f"{MORPHOLOGY}/root.lexc": "Multichar_Symbols +N +Pl +Sem/Ani +Use/NG %+Err/Orth ! +Hom1\n"
    "@P.x.y@\nLEXICON Root\nNouns ; Symbols ; Names ;\n",
    f"{MORPHOLOGY}/stems/nouns.lexc": "LEXICON Nouns\nkat+N+Sem/Ani:kat Number ;\n"
    "takat+N+Use/NG:ta#ka^t Number ;\nkat+N+Err/Orth:katt Number ;\n",
    f"{MORPHOLOGY}/stems/learners.lexc": "",
    f"{MORPHOLOGY}/affixes/nouns.lexc": "LEXICON Number\n# ;\n+Pl:@P.x.y@%>a # ;\n",
    f"{MORPHOLOGY}/phonology.xfscript": "read regex t -> d || a _ %> a ;\n",
    "src/fst/orthography/inituppercase.regex": "k (->) K || .#. _ ;\n",
    "src/fst/orthography/spellrelax.regex": "a (->) e ;\n",
    "src/fst/test/gt-norm-yamls/N-kat_gt-norm.yaml": "Tests:\n  N:\n    kat+N+Pl: kada\n"
    "    takat+N: takat\n    kat+N: kat\n",
    "src/fst/test/N-kat_dict-gt-norm.gen.yaml": YAML,
}


def test_giellalt_alone():
    config, said = init(GIELLALT)
    raw = config.transducers["raw"]
    assert names(raw.lexicon) == [
        f"{MORPHOLOGY}/{name}.lexc" for name in ("root", "stems/nouns", "affixes/nouns")
    ]
    assert [stage.skip_flags for stage in raw.rules] == [True]
    assert [stage.path.name for stage in config.generator.tag_rules] == [
        "remove-error-strings.regex",
        "remove-usage-tags.regex",
        "make-optional-semantic-tags.regex",
    ]
    assert names(config.tests) == ["src/fst/test/gt-norm-yamls/N-kat_gt-norm.yaml"]
    for part in "no ../giella-core", "names.lexc", "learners", "spellrelax", "dict-gt-norm":
        assert part in said


def test_giellalt_beside_its_neighbours():
    mine = "twolc-filters/remove-usage-tags.regex"
    config, said = init({
        **GIELLALT,
        "../giella-core/fst-filters/remove-word-boundary.regex": "%# -> 0 ;",
        "../giella-core/fst-filters/remove-hyphenation-marks.regex": "%^ -> 0 ;",
        "src/fst/filters/remove-hyphenation-marks.regex": "%^ -> %- ;",
        "../shared-mul/src/fst/stems/symbols.lexc": "LEXICON Symbols\n",
        f"{MORPHOLOGY}/generated_files/names.lexc": "LEXICON Names\n",
        mine: "mine",
    })  # fmt: skip
    assert names(config.transducers["raw"].lexicon[3:]) == [
        "../shared-mul/src/fst/stems/symbols.lexc",
        f"{MORPHOLOGY}/generated_files/names.lexc",
    ]
    assert names(config.generator.rules) == [
        "src/fst/filters/remove-hyphenation-marks.regex",
        "twolc-filters/remove-infl_deriv-borders.regex",
        "../giella-core/fst-filters/remove-word-boundary.regex",
    ]
    assert Path(mine).read_text() == "mine"
    assert "no ../giella-core" not in said


def test_giellalt_works_at_once_with_the_stand_ins():
    init(GIELLALT)
    assert twolc("test").stdout.endswith("6 passed, 0 failed\n")
    assert results(twolc("analyze", "Kada", "katt").stdout) == {"Kada": ["kat+N+Pl"], "katt": []}
    assert results(twolc("generate", "kat+N+Sem/Ani").stdout) == {"kat+N+Sem/Ani": ["kat"]}


def test_apertium_works_at_once_with_an_error_model():
    init({
        "apertium-xyz.xyz.lexc": "LEXICON Root\nkat%>a # ;\nkat%>a:ka # ; ! Err/Orth\n",
        "apertium-xyz.xyz.twol": RULES,
        "apertium-xyz.err.twol": RULES.replace("<=>", "=>"),
        "apertium-xyz.xyz.spellrelax": "k (->) c",
    })  # fmt: skip
    assert results(twolc("analyze", "cad>a", "kat>a", "ka").stdout) == {
        "cad>a": ["kat>a"],
        "kat>a": ["kat>a<err_orth>"],
        "ka": ["kat>a<err_orth>"],
    }
    assert results(twolc("generate", "kat>a").stdout) == {"kat>a": ["kad>a"]}


def with_recipe(commands, more=""):
    makefile = f"xyz.automorf.hfst: a\na: apertium-xyz.xyz.lexc\n\t{commands}\n{more}"
    return init({**APERTIUM, "Makefile.am": makefile})


@pytest.mark.parametrize(
    "commands",
    [
        "grep -v -e 'Dir/RL' -e Use/MT $< > $@",
        "@grep --invert-match --regexp=Dir/RL <$< | $(GREP) Use/MT -v >$@",
        "$(AM_V_GEN)egrep -v 'Dir/RL|Use/MT' $< | hfst-lexc -o $@",
        "@ LC_ALL=C grep -v Dir/RL $< | (grep -v Use/MT) > $@ # | grep -v Old",
        "hfst-lexc <(grep -v Dir/RL $< | grep -v Use/MT)\n\t# cat $< | grep -v Old",
        "grep -vF Dir/RL $<|grep -ve Use/MT>$@",
        "sed '/Dir\\/RL/d; /Use\\/MT/d' $< > $@",
        "sed -e '/Dir\\/RL/d' -e \"/Use\\/MT/d\" $< > $@",
    ],
)
def test_the_ways_to_drop_lines(commands):
    config, said = with_recipe(commands)
    assert config.analyser.drop_lines == ("Dir/RL", "Use/MT")
    assert "plain text" not in said


@pytest.mark.parametrize("command", ["grep -vi use/mt", "grep -v Use.MT", "sed s/a/b/", "awk 1"])
def test_other_edits_of_the_lexicon_are_told(command):
    config, said = with_recipe(f"grep -v Err/Orth $< | {command} > $@")
    assert config.analyser.drop_lines == ("Err/Orth",)
    assert f"left out {command}: " in said


def test_lines_are_dropped_in_several_steps():
    more = "xyz.automorf.hfst: b\nb: a\n\tgrep -v Dir/RL $< | hfst-lexc -o $@\n"
    makefile = f"a: apertium-xyz.xyz.lexc\n\tgrep -v Use/MT $< > $@\n{more}"
    config, _ = init({**APERTIUM, "Makefile.am": makefile})
    assert config.analyser.drop_lines == ("Dir/RL", "Use/MT")


def test_a_lexicon_that_is_compiled_whole_drops_nothing():
    config, _ = with_recipe("hfst-lexc $< -o $@")
    assert config.analyser.drop_lines == ()


def test_an_edit_of_the_rules_is_told():
    more = "b: apertium-xyz.xyz.twol\n\tgrep -v Dir/RL $< | hfst-twolc -o $@\n"
    _, said = with_recipe("hfst-lexc $< -o $@", more)
    assert "left out the changes to apertium-xyz.xyz.twol: " in said


def test_a_file_of_tests_is_taken_or_told_of():
    config, said = init({
        "apertium-xyz.xyz.lexc": LEXICON,
        "tests/a.tsv": "_;kat;kat\r\n",
        "tests/b.csv": "_,kat,kat\n",
        "tests/c.yaml": YAML.replace("Tests", '"Tests"'),
        "tests/d.yaml": YAML.lower(),
    })  # fmt: skip
    assert sorted(names(config.tests)) == ["tests/a.tsv", "tests/b.csv", "tests/c.yaml"]
    assert "left out tests/d.yaml: " in said
    assert twolc("test").stdout.endswith("6 passed, 0 failed\n")


def test_giellalt_with_an_included_list_and_the_variables_of_configure():
    config, said = init({
        "configure.ac": "gt_USE_SHARED([common], [shared-mul], [giella-shared-mul])\n",
        "../shared-mul/symbols.lexc": "",
        f"{MORPHOLOGY}/Makefile.am": "GT_LEXC_SRCS=$(gt_SHARED_common)/symbols.lexc\n"
        "include $(srcdir)/more.am\n"
        "include $(top_srcdir)/../giella-core/am-shared/src-morphology-dir-include.am\n",
        f"{MORPHOLOGY}/more.am": f"GT_LEXC_SRCS+=$(top_builddir)/{MORPHOLOGY}/clitics.lexc\n"
        "include more.am\n",
        f"{MORPHOLOGY}/root.lexc": LEXICON,
        f"{MORPHOLOGY}/clitics.lexc": "",
        f"{MORPHOLOGY}/compounding.lexc": "",
        f"{MORPHOLOGY}/lexicon.lexc": "",
        f"{MORPHOLOGY}/xyz-phon.twolc": RULES,
    })  # fmt: skip
    raw = config.transducers["raw"]
    assert names(raw.lexicon[1:]) == ["../shared-mul/symbols.lexc", f"{MORPHOLOGY}/clitics.lexc"]
    assert names(raw.rules) == [f"{MORPHOLOGY}/xyz-phon.twolc"]
    assert f"left out {MORPHOLOGY}/compounding.lexc: " in said
