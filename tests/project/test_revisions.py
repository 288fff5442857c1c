"""`twolc diff` of projects, and of a project with its past in git."""

import json
import shutil
import subprocess
from pathlib import Path

import pytest
from support import needs, twolc

pytestmark = needs("git")

CONFIG = '[transducers.analyser]\nlexicon = ["root.lexc", "stems/*.lexc"]\nrules = ["s.regex"]\n'
FILES = {
    "twolc.toml": CONFIG,
    "root.lexc": "Multichar_Symbols +Pl\nLEXICON Noun\n+Pl:S # ;\nLEXICON Root\n",
    "stems/a.lexc": "cat Noun ;\n",
    "s.regex": "S -> s",
}


def git(*arguments):
    identity = "-c", "user.name=test", "-c", "user.email=test@example.org"
    subprocess.run(["git", *identity, *arguments], check=True, capture_output=True)


def put(files, folder="."):
    for name, text in files.items():
        Path(folder, name).parent.mkdir(parents=True, exist_ok=True)
        Path(folder, name).write_text(text)


def commit():
    git("add", "--all")
    git("commit", "--message", "Edit")


def changes(*arguments):
    """The analysis, and the lost and gained forms, of each example."""
    found = json.loads(twolc("diff", "--json", *arguments, status=1).stdout)
    lemmas = found["transducers"][-1]["simple"]["lemmas"]
    examples = [example for lemma in lemmas for example in lemma["examples"]]
    return [(each["analysis"], each["lost"], each["gained"]) for each in examples]


CATZ = [("cat+Pl", ["cats"], ["catz"])]
DOGS = [("dog+Pl", [], ["dogs"])]


@pytest.fixture(autouse=True)
def repository(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    monkeypatch.setenv("GIT_CEILING_DIRECTORIES", str(tmp_path))
    monkeypatch.setenv("GIT_CONFIG_GLOBAL", str(tmp_path / "no-settings"))
    (tmp_path / "repository").mkdir()
    monkeypatch.chdir(tmp_path / "repository")
    git("init")
    put(FILES)


def test_an_edit_shows_and_nothing_is_touched():
    def snapshot():
        paths = Path().rglob("*")
        return {
            each: (each.stat().st_mtime_ns, each.is_dir() or each.read_bytes()) for each in paths
        }

    commit()
    assert "the same forms" in twolc("diff", "--since", "HEAD").stdout
    put({"s.regex": "S -> z", "root.lexc": FILES["root.lexc"]})
    before, folder = snapshot(), Path.cwd()
    assert changes("--since", "HEAD") == CATZ
    assert (snapshot(), Path.cwd()) == (before, folder)


def test_a_project_in_a_subfolder_is_found_from_anywhere(monkeypatch):
    put(FILES, "languages/x")
    commit()
    put({"s.regex": "S -> z"}, "languages/x")
    assert changes("--since", "HEAD", "languages/x") == CATZ
    Path("languages/x/new").mkdir()
    monkeypatch.chdir("languages/x/new")
    assert changes("--since", "HEAD") == CATZ
    monkeypatch.chdir("../../../..")
    assert changes("--since", "HEAD", "repository/languages/x/twolc.toml") == CATZ


def test_a_file_that_a_pattern_finds_is_new_if_untracked_and_lost_if_deleted():
    commit()
    put({"stems/b.lexc": "dog Noun ;\n"})
    assert changes("--since", "HEAD") == DOGS
    commit()
    Path("stems/b.lexc").unlink()
    assert changes("--since", "HEAD") == [("dog+Pl", ["dogs"], [])]


def test_the_old_project_file_names_the_old_files():
    put({"s.regex": '@re"inner.regex"', "inner.regex": "S -> s"})
    commit()
    git("rm", "s.regex", "inner.regex")
    put({"z.regex": "S -> z", "twolc.toml": CONFIG.replace("s.regex", "z.regex")})
    assert changes("--since", "HEAD") == CATZ


def test_a_project_that_has_moved_is_followed():
    commit()
    Path("moved").mkdir()
    git("mv", "twolc.toml", "root.lexc", "stems", "s.regex", "moved")
    put({"s.regex": "S -> z"}, "moved")
    assert changes("--since", "HEAD", "moved") == CATZ


def test_a_project_file_that_did_not_exist_is_lent_to_the_revision():
    Path("twolc.toml").unlink()
    commit()
    git("mv", "root.lexc", "start.lexc")
    put({"twolc.toml": CONFIG.replace("root.", "start."), "s.regex": "S -> z"})
    assert changes("--since", "HEAD") == CATZ
    assert "has no twolc.toml" in twolc("diff", "--since", "HEAD", status=1).stderr


@pytest.mark.parametrize("name", ["../core/s.regex", "generated/s.regex", "untracked.regex"])
def test_what_git_does_not_hold_is_read_as_it_is_today(name):
    put({"twolc.toml": CONFIG.replace("s.regex", name), ".gitignore": "generated/\n"})
    commit()
    put({name: "S -> s", "stems/b.lexc": "dog Noun ;\n"})
    assert changes("--since", "HEAD") == DOGS
    assert f"does not hold {name}" in twolc("diff", "--since", "HEAD", status=1).stderr


@pytest.mark.parametrize("way", ["link", "absolute link", "linked folder", "absolute", "outside"])
def test_every_way_to_a_tracked_file_leads_to_its_old_text(way):
    put({"core/s.regex": "S -> s"})
    target = Path("core/s.regex")
    name = "linked"
    if way == "linked folder":
        Path(name).symlink_to("core")
        name = "linked/s.regex"
    elif way == "absolute":
        name = str(target.absolute())
    elif way == "outside":
        name = "../linked"
        Path(name).symlink_to(target.absolute())
    else:
        Path(name).symlink_to(target if way == "link" else target.absolute())
    put({"twolc.toml": CONFIG.replace("s.regex", name)})
    commit()
    target.write_text("S -> z")
    assert changes("--since", "HEAD") == CATZ


def test_a_submodule_is_read_at_its_old_commit(monkeypatch):
    put({"core/s.regex": "S -> s", "twolc.toml": CONFIG.replace("s.regex", "core/s.regex")})
    with monkeypatch.context() as inside:
        inside.chdir("core")
        git("init")
        commit()
    commit()
    put({"core/s.regex": "S -> z"})
    assert changes("--since", "HEAD") == CATZ


def test_one_file_is_compared_with_its_past():
    put({"r.twol": 'Alphabet a b ;\nRules\n"r" a:b => _ a ;\n'})
    commit()
    put({"r.twol": 'Alphabet a b ;\nRules\n"r" a:b => _ b ;\n'})
    assert "A: HEAD:r.twol" in twolc("diff", "--since", "HEAD", "r.twol", status=1).stdout
    put({"new.regex": "a"})
    assert "is not in HEAD" in twolc("diff", "--since", "HEAD", "new.regex", status=2).stderr


@pytest.mark.parametrize("name", ["nowhere", "HEAD~9", "HEAD:s.regex", "HEAD..HEAD", "--all", ""])
def test_a_revision_that_does_not_exist_is_trouble(name):
    commit()
    assert "there is no revision" in twolc("diff", f"--since={name}", status=2).stderr


def test_a_revision_that_cannot_be_built_is_named():
    put({"s.regex": "S -> ["})
    commit()
    put(FILES)
    message = twolc("diff", "--since", "HEAD", status=2).stderr
    assert "cannot be built as of HEAD" in message
    assert "\ns.regex:1:" in message


def test_a_folder_outside_git_is_trouble():
    shutil.rmtree(".git")
    assert "needs a git repository" in twolc("diff", "--since", "HEAD", status=2).stderr


def test_two_projects_and_a_project_with_an_analyser():
    put(FILES | {"s.regex": "S -> z"}, "other")
    assert changes(".", "other/twolc.toml") == CATZ
    twolc("build", "-l", "root.lexc", "-l", "stems/a.lexc", "-r", "s.regex", "-o", "old.hfstol")
    assert changes("old.hfstol", "other") == CATZ
    twolc("diff", ".", "old.hfstol")


def test_the_generator_and_every_other_output_are_compared_too():
    generator = '[transducers.generator]\nfrom = "analyser"\nrules = ["g.regex"]\n'
    put({"twolc.toml": CONFIG + generator, "g.regex": "s -> s"})
    commit()
    put({"g.regex": "s -> z"})
    printed = twolc("diff", "--since", "HEAD", status=1).stdout
    assert "generator: 1 analysis of 1 lemma changed a form" in printed
    assert "analyser: every analysis has the same forms" in printed
    twolc("diff", "--since", "HEAD", "-t", "analyser")
    speller = '[transducers.speller]\nfrom = "analyser"\noutput = "speller.hfstol"\n'
    put({"twolc.toml": CONFIG + generator + speller, "g.regex": "s -> s"})
    assert "only in B: speller" in twolc("diff", "--since", "HEAD", status=1).stdout
