"""A GiellaLT repository: `root.lexc`, the files that a Makefile lists, phonology and filters."""

import re
from pathlib import Path

from twolc.project import paths
from twolc.project.layouts import giellalt_filters as filters
from twolc.project.layouts.drafts import Draft, Stage, text_of
from twolc.project.layouts.makefiles import Makefile

_MORPHOLOGY_FOLDERS = ("src/fst/morphology", "src/fst", "src/morphology", "fst/morphology")
_LISTS = ("GT_LEXC_SRCS", "GENERATED_LEXC_SRCS")
_USUAL_FILES = ("affixes/*.lexc", "stems/*.lexc", "*.lexc", "shared/*.lexc")
_GENERATED = "generated_files"
_SHARED_COPY = re.compile(r"(?P<repository>[a-z]+)-[^-]+-(?P<name>.+\.lexc)")
"""A file that the build copies from `shared-mul` or the like: mul-fkv-symbols.lexc."""
_USE_OF_SHARED = re.compile(r"^\s*gt_USE_SHARED\(\[?(\w+)\]?,\s*\[?([\w-]+)", re.MULTILINE)
_JOINED = ("lexicon.lexc", "lexicon.tmp.lexc")
"""What the build makes by putting all the others together."""
_TEST_FOLDERS = ("src/fst/test", "src/fst/morphology/test", "test", "tests")
_NORMATIVE_TESTS = ("*_gt-norm.yaml", "*_gt-norm.gen.yaml", "*_gt-norm.ana.yaml")


def morphology_folder(folder: Path) -> Path | None:
    """Where `root.lexc` is, if this is laid out as GiellaLT does."""
    for name in _MORPHOLOGY_FOLDERS:
        if paths.is_file(folder / name / "root.lexc"):
            return folder / name
    for each in folder / "morphology", folder:
        has_list = Makefile(each / "Makefile.am", {}).has(_LISTS[0])
        has_filters = each != folder and (folder / "filters").is_dir()
        if paths.is_file(each / "root.lexc") and (has_list or has_filters):
            return each
    return None


def describe(draft: Draft, morphology: Path) -> None:
    draft.layout = "a GiellaLT repository"
    repository = _repository(draft.folder, morphology)
    makefile = Makefile(morphology / "Makefile.am", _configured(repository))
    lexicon = _lexicon(draft, morphology, repository, makefile)
    chooser = filters.Chooser(draft, morphology, repository, text_of(lexicon[0]))

    patterns = [f"{folder}/**/{name}" for folder in _TEST_FOLDERS for name in _NORMATIVE_TESTS]
    tests = draft.set_tests(patterns)
    others = [path for path in draft.test_files(*_TEST_FOLDERS) if path not in tests]
    draft.leave_out(others, "tests of other transducers than the normative ones (gt-norm)")
    draft.leave_out_other_tests(*_TEST_FOLDERS)

    draft.heading("raw", "The lexicon with its phonology. It still has boundaries, and every tag.")
    draft.set("lexicon", lexicon)
    draft.set("rules", _phonology(draft, morphology, makefile))
    draft.set("tag-rules", chooser.stages(filters.ORDERING))
    for name, tag_filters, form_filters in (
        ("analyser", filters.ANALYSER_TAGS, filters.ANALYSER_FORMS),
        ("generator", filters.GENERATOR_TAGS, filters.GENERATOR_FORMS),
    ):
        draft.heading(name, f"The normative {name}, which GiellaLT calls {name}-gt-norm.")
        draft.set("from", "raw")
        draft.set("tag-rules", chooser.stages(tag_filters), "These apply to analyses, in turn.")
        draft.set("rules", chooser.stages(form_filters), "These apply to forms, in turn.")
        draft.set("output", f"build/{name}.hfstol")
    chooser.tell_the_rest()


def _repository(folder: Path, morphology: Path) -> Path:
    """The top of the repository, beside which giella-core and the shared lexicons lie."""
    parents = morphology.resolve().parents
    return next((each.parent for each in parents[:2] if each.name == "src"), folder.resolve())


def _configured(repository: Path) -> dict[str, str]:
    """The variables that configure sets, for a build in the repository itself."""
    variables = {"GLANG": "*", "GTLANG": "*"}
    for name in "srcdir", "builddir":
        variables[name] = variables[f"abs_{name}"] = "."
        variables[f"top_{name}"] = variables[f"abs_top_{name}"] = str(repository)
    configure = repository / "configure.ac"
    if paths.is_file(configure):
        for name, neighbour in _USE_OF_SHARED.findall(text_of(configure)):
            variables[f"gt_SHARED_{name}"] = str(repository.parent / neighbour)
    return variables


def _lexicon(draft: Draft, morphology: Path, repository: Path, makefile: Makefile) -> list[Path]:
    names = [word for variable in _LISTS for word in makefile.words(variable)]
    unknown = ", ".join(dict.fromkeys(makefile.unknown))
    draft.leave_out(unknown, "in Makefile.am's list of lexicons, but known only to make")
    if not makefile.words(_LISTS[0]):
        names = [name for name in _USUAL_FILES if draft.find(name, under=morphology)]
        draft.remarks.append("no Makefile.am lists the lexicons, so the usual folders are taken")
    files = draft.find("root.lexc", under=morphology)
    missing = []
    for name in names:
        found = draft.find(name, under=morphology) or _shared_original(repository, name)
        files += found
        if not found:
            missing.append(morphology / name)
    files = list(paths.each_once(files))
    generated = [path for path in missing if _GENERATED in path.parts]
    draft.leave_out(generated, "made by the repository's own build; add them once they exist")
    absent = [path for path in missing if path not in generated]
    draft.leave_out(absent, "listed in Makefile.am, but not there")
    nearby = draft.find("stems/**/*.lexc", "affixes/**/*.lexc", "*.lexc", under=morphology)
    unlisted = [path for path in nearby if path not in files and path.name not in _JOINED]
    draft.leave_out(unlisted, "not in Makefile.am's list for an ordinary build")
    return files


def _shared_original(repository: Path, name: str) -> list[Path]:
    copy = _SHARED_COPY.fullmatch(Path(name).name)
    if not copy or _GENERATED not in name:
        return []
    shared = repository.parent / f"shared-{copy['repository']}"
    stems = [f"{folder}/stems/{copy['name']}" for folder in _MORPHOLOGY_FOLDERS]
    return [path for each in stems for path in paths.matching(shared, each)][:1]


def _phonology(draft: Draft, morphology: Path, makefile: Makefile) -> list[Stage]:
    named = makefile.words("GT_PHONOLOGY_MAIN")
    usual = ["phonology.twolc", "phonology.xfscript"]
    for folder in ".", "../phonology":
        usual += [f"{folder}/*-phon.twolc", f"{folder}/*-phon.xfscript"]
    found = draft.find(*named, *usual, under=morphology)
    if not found:
        draft.leave_out("the phonology", "there is no phonology.twolc or phonology.xfscript")
        return []
    main, *others = found
    draft.leave_out(others, f"the phonology is {main.name}")
    return [main if main.suffix == ".twolc" else {"file": main, "skip-flags": True}]
