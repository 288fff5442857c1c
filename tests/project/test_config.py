"""twolc.toml: what it says, and where each mistake in it stands."""

import tomllib
from pathlib import Path

import pytest

from twolc.diagnostics import TwolcError
from twolc.project.config import find_config, read_config
from twolc.project.toml_places import read_toml
from twolc.source import from_text

FILES = (
    "root.lexc stems/b.lexc stems/a.lexc stems/.#a.lexc words.lexd old.hfst rules.twol "
    "filters/borders.regex tests/nouns.yaml tests/verbs/go.yaml"
)
HEAD = '[transducers.analyser]\nlexicon = "root.lexc"\n'


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in FILES.split():
        Path(name).parent.mkdir(exist_ok=True)
        Path(name).touch()


def read(text, folder="."):
    return read_config(from_text(text, "twolc.toml"), Path(folder))


def mistakes(text):
    with pytest.raises(TwolcError) as raised:
        read(text)
    return raised.value.diagnostics


def test_every_key():
    config = read("""
        tests = ["tests/**/*.yaml"]
        known-failures = "tests/known.tsv"
        [transducers.standard]
        lexicon = ["root.lexc", "stems/*.lexc", "./stems/a.lexc", "*.lexc"]
        drop-lines = ["Dir/RL"]
        rules = [{ file = "rules.twol", resolve = true }]
        tag-rules = "filters/borders.regex"
        [transducers.other]
        lexicon = "words.lexd"
        lexd-options = ["-c"]
        [transducers.analyzer]
        from = 'standard | other'
        rules = [{ file = "filters/borders.regex", skip-flags = true }]
        output = ["build/a.hfstol", "a.att.gz"]
    """)
    standard, other, analyser = config.transducers.values()
    assert config.tests == (Path("tests/nouns.yaml"), Path("tests/verbs/go.yaml"))
    assert config.known_failures == Path("tests/known.tsv")
    assert standard.lexicon == (Path("root.lexc"), Path("stems/a.lexc"), Path("stems/b.lexc"))
    assert (standard.drop_lines, other.lexd_options) == (("Dir/RL",), ("-c",))
    stages = [*standard.rules, *standard.tag_rules, *analyser.rules]
    assert [(s.path.name, s.span.line, s.resolve, s.skip_flags) for s in stages] == [
        ("rules.twol", 7, True, False),
        ("borders.regex", 8, False, False),
        ("borders.regex", 14, False, True),
    ]
    assert (standard.expression, analyser.expression.text) == (None, "standard | other")
    assert [str(output.path) for output in analyser.outputs] == ["build/a.hfstol", "a.att.gz"]
    assert config.analyser is config.generator is analyser


def test_the_nearest_file_is_found_and_paths_lead_from_here(monkeypatch):
    assert find_config(Path()) is None
    Path("twolc.toml").touch()
    monkeypatch.chdir("tests")
    assert find_config(Path("verbs")) == Path("../twolc.toml")
    config = read('tests = "tests/*.yaml"\n' + HEAD, "..")
    assert config.tests == (Path("nouns.yaml"),)
    assert config.analyser.lexicon == (Path("../root.lexc"),)


def test_the_folder_above_a_link_is_the_real_one():
    Path("link").symlink_to("tests/verbs")
    config = read('tests = "link/../nouns.yaml"\n' + HEAD)
    assert config.tests == (Path("tests/nouns.yaml"),)


def test_which_transducer_serves():
    def project(*names):
        return read("".join(HEAD.replace("analyser", name) for name in names))

    assert project("only").analyser.name == project("only").generator.name == "only"
    assert project("analyser", "generator").generator.name == "generator"
    with pytest.raises(TwolcError, match=r"(?s)twolc.toml:3:14.*did you mean analyser\?"):
        _ = project("generator", "analiser").analyser
    with pytest.raises(TwolcError, match="give that name to one of a, b"):
        _ = project("a", "b").generator


@pytest.mark.parametrize(
    ("written", "line", "column", "is_the_file"),
    [
        ("'a \"b\" \\c'", 2, 9, True),
        ('"a | b"', 2, 9, True),
        ("'''\na |\n b''''", 3, 1, True),
        ('"""a "b" """', 2, 11, True),
        ('"a \\"b\\""', 2, 9, False),
    ],
)
def test_an_expression_stands_where_it_is_written(written, line, column, is_the_file):
    text = f"[transducers.analyser]\nfrom = {written}\n"
    config = read(text)
    span = config.analyser.expression
    assert span.text == tomllib.loads(text)["transducers"]["analyser"]["from"]
    assert (str(span), span.source is config.source) == (f"twolc.toml:{line}:{column}", is_the_file)


@pytest.mark.parametrize(
    ("text", "line", "marked", "said"),
    [
        (HEAD + 'tag_rules = "rules.twol"', 3, "tag_rules", "did you mean tag-rules?"),
        (HEAD + 'tests = "tests/*.yaml"', 3, "tests", "at the top of the file"),
        (HEAD + "resolve = true", 3, "resolve", "in a stage"),
        (HEAD + "colour = 1", 3, "colour", "the keys here are lexicon, "),
        (HEAD.replace("lexicon", "lexikon"), 2, "lexikon", "did you mean lexicon?"),
        (HEAD.replace("transducers", "transducer"), 1, "transducer", "did you mean transducers?"),
        (HEAD.replace("transducers.", ""), 1, "analyser", "[transducers.analyser]?"),
        (HEAD.replace(".analyser", ""), 2, '"root.lexc"', "under a heading such as"),
        (HEAD + 'rules = [\n"rules.twol",\n 3]', 5, "3", "not a number"),
        (HEAD + 'rules = [{fiel = "rules.twol"}]', 3, "fiel", "did you mean file?"),
        (HEAD + "rules = [{resolve = true}]", 3, "{resolve = true}", "names no file"),
        (HEAD + 'rules = {file = "rules.twol", resolve = "yes"}', 3, '"yes"', "true or false"),
        (HEAD + 'rules = "rule.twolc"', 3, '"rule.twolc"', "did you mean rules.twol?"),
        (HEAD + 'rules = "filter/border.regex"', 3, None, "mean filters/borders.regex?"),
        (HEAD + 'rules = "borders.regex"', 3, None, "mean filters/borders.regex?"),
        (HEAD + 'rules = "filters/*.regex"', 3, None, "cannot be a pattern"),
        (HEAD + f'rules = "{"x" * 300}"', 3, None, "there is no file"),
        (HEAD + 'output = "a\\u0000"', 3, None, "null character"),
        ('tests = "test/*.yaml"\n' + HEAD, 1, None, "did you mean tests/*.yaml?"),
        ('tests = "tests/*.yml"\n' + HEAD, 1, None, "did you mean tests/*.yaml?"),
        ('tests = "tests"\n' + HEAD, 1, None, "is a folder"),
        (HEAD + 'from = "a"', 3, "from", "both lexicon and from"),
        ("\n[transducers.analyser]", 2, "analyser", "neither lexicon nor from"),
        ("[transducers.a]\nlexicon = []", 2, "[]", "no files"),
        ('[transducers.a]\nfrom = "b"\ndrop-lines = "x"', 3, "drop-lines", "needs a lexicon"),
        ('[transducers.a]\nlexicon = "old.hfst"\ndrop-lines = "x"', 3, None, "is compiled"),
        ('[transducers.a]\nlexicon = "*.lex?"', 2, None, "words.lexd cannot be read as one"),
        (HEAD + 'drop-lines = [""]', 3, '""', "empty string"),
        (HEAD + 'lexd-options = "-c"', 3, "lexd-options", "needs a .lexd file"),
        (HEAD + 'rules = {file = "rules.twol", skip-flags = true}', 3, "skip-flags", "not for"),
        (HEAD + 'rules = {file = "old.hfst", resolve = true}', 3, "resolve", "is for two-level"),
        (HEAD + 'output = "a"\n[transducers.b]\nfrom = "a"\noutput = "./a"', 6, None, "twice"),
        (HEAD + 'output = "root.lexc"', 3, None, "would be lost"),
        (HEAD + HEAD.replace("yser", "yzer"), 3, "analyzer", "both an analyser and"),
        (HEAD + "rules = rules.twol", 3, "r", 'put text in "quotes"'),
        (HEAD + 'rules = ["a"\n\n', 3, None, "unclosed array"),
    ],
)
def test_a_mistake_is_told_once_at_its_place(text, line, marked, said):
    (mistake,) = mistakes(text)
    assert mistake.place.line == line
    assert marked in (None, mistake.place.text)
    assert said in f"{mistake.message} {mistake.advice}"


def test_all_mistakes_are_told_at_once():
    found = mistakes('test = 1\n[transducers.a]\nlexicon = "x"\nrules = ["y", 2]\noutput = true')
    assert [mistake.place.line for mistake in found] == [1, 3, 4, 4, 5]


def test_a_project_needs_a_transducer():
    assert "no transducer" in mistakes("# nothing\n")[0].message


def test_places_in_every_spelling_of_toml():
    text = '''
        # a = "comment" [x]
        a . "b.\\u0063" . 'd' = [ # ]
          1979-05-27 07:32:00Z, [ "]", '#', ], { e.f = -1.5e3, "" = {} }, true,
        ]
        text = """
        [not.a.table] \\""" = ""
        """""
        raw = \'\'\'it's \\\'\'\'
        [ x . y ]
        z = ""
        [[x.list]]
        n = 1
        [[ x.list ]]
        [x.list.inner]
        n = 2
        [[x.list.deep]]
        n = 3
        [x]
        n = 0x4#comment'''

    def plain(value):
        if isinstance(value.content, dict):
            for name, member in value.content.items():
                assert tomllib.loads(f"{member.key.text} = 0") == {name: 0}
            return {name: plain(member) for name, member in value.content.items()}
        if isinstance(value.content, list):
            return [plain(member) for member in value.content]
        return tomllib.loads(f"v = {value.span.text}")["v"]

    assert plain(read_toml(from_text(text))) == tomllib.loads(text)
