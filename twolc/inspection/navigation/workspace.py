"""The quick questions: syntax errors, definitions, references and completions.

They are answered from the index of each file, which is kept until the file's text changes.
"""

from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from twolc.diagnostics import Source, Span, TwolcError
from twolc.inspection.navigation.expressions import ExpressionIndex, ScriptIndex
from twolc.inspection.navigation.files import Role, apparent_role, real, roles_in
from twolc.inspection.navigation.index import Declaration, Index, Kind, Offer, tags_among
from twolc.inspection.navigation.lexicons import AppendixIndex, LexcIndex, opens_section
from twolc.inspection.navigation.projects import CasesIndex, ProjectIndex
from twolc.inspection.navigation.rules import DialectIndex, ThesisIndex
from twolc.lexicon.reading import OPENS_WITH_CLASSES
from twolc.project import inputs, paths
from twolc.project.config import FILE_NAME, find_config, read_config
from twolc.source import from_text, read_source


class _Project(NamedTuple):
    """What `twolc.toml` says of its files. `lexicons` has those that are read as one."""

    roles: dict[Path, Role]
    lexicons: list[list[Path]]


class Workspace:
    """Paths are those that `real` gives. A span's source is named by such a path."""

    def __init__(self) -> None:
        self.unsaved: dict[Path, str] = {}
        self._sources: dict[Path, Source] = {}
        self._versions: dict[Path, tuple[int, int]] = {}
        """When each file that was read from the disk was written, and its size."""
        self._indexes: dict[Path, tuple[object, Index]] = {}
        """Each with all that it depends on."""
        self._projects: dict[Path, _Project | None] = {}
        """The last reading that succeeded, which serves while `twolc.toml` is half typed."""
        self._read_from: dict[Path, Source] = {}

    # Files

    def edit(self, path: Path, text: str) -> None:
        self.close(path)
        self.unsaved[path] = text
        self._sources[path] = from_text(text, str(path))

    def close(self, path: Path) -> None:
        self.unsaved.pop(path, None)
        self._versions.pop(path, None)

    def reread_projects(self) -> None:
        """For when files have come or gone, so that a pattern may give others."""
        self._read_from.clear()

    def source(self, path: Path) -> Source:
        """A file that cannot be read as text is empty here. The slow checks tell why."""
        if path in self.unsaved:
            return self._sources[path]
        try:
            status = path.stat()
            if self._versions.get(path) != (status.st_mtime_ns, status.st_size):
                self._sources[path] = read_source(path)
                self._versions[path] = status.st_mtime_ns, status.st_size
        except (OSError, TwolcError):
            return Source(str(path), "")
        return self._sources[path]

    def home(self, path: Path) -> Path:
        """The `twolc.toml` with which a file is checked, or the file itself if it stands alone."""
        if path.name == FILE_NAME:
            return path
        nearest = find_config(path.parent)
        for toml in [*([real(nearest)] if nearest else []), *self._projects]:
            project = self._project(toml)
            if project and path in project.roles:
                return toml
        if nearest and not self._project(real(nearest)):
            # Until the project can be read, a part of its lexicon must not be taken for the whole.
            return real(nearest) if apparent_role(self.source(path)) is Role.LEXICON else path
        return path

    def files_of(self, home: Path) -> list[Path]:
        """Those that a project names."""
        project = self._project_of(home)
        return list(project.roles) if project else []

    def role(self, path: Path) -> Role:
        project = self._project_of(path)
        named = project.roles.get(path) if project else None
        return named or apparent_role(self.source(path))

    def index(self, path: Path) -> Index:
        source, role = self.source(path), self.role(path)
        before = self._index_before(path) if role is Role.LEXICON else None
        basis = source, role, before
        if path not in self._indexes or self._indexes[path][0] != basis:
            self._indexes[path] = basis, _new_index(source, role, before)
        return self._indexes[path][1]

    # Names

    def declarations(self, path: Path, offset: int) -> list[Declaration]:
        """Of the name at an offset. A file's name is declared by the file itself."""
        mention = self.index(path).mention_at(offset)
        if mention is None:
            return []
        if mention.name.kind is Kind.FILE:
            files = self._named_files(path, mention.name.text)
            beginnings = [self.source(file).span(0, 0) for file in files]
            return [Declaration(mention.name, span, span) for span in beginnings]
        return [each for each in self._declared(self._fellows(path)) if each.name == mention.name]

    def uses(self, path: Path, offset: int) -> list[Span]:
        """Of the name at an offset, whether or not it is declared."""
        mention = self.index(path).mention_at(offset)
        if mention is None:
            return []
        return [use for file in self._fellows(path) for use in self.index(file).uses(mention.name)]

    def meaning(self, path: Path, offset: int) -> str:
        """The text that declares the set, definition or class that is named at an offset."""
        mention = self.index(path).mention_at(offset)
        if mention is None or mention.name.kind not in (Kind.SET, Kind.DEFINITION, Kind.CLASS):
            return ""
        return "\n".join(each.extent.text.strip() for each in self.declarations(path, offset))

    def offers(self, path: Path, offset: int) -> list[Offer]:
        index, known = self.index(path), self._declared(self._fellows(path))
        project = self._project_of(path)
        if project and isinstance(index, ExpressionIndex | CasesIndex):
            files = dict.fromkeys(file for lexicon in project.lexicons for file in lexicon)
            known += tags_among(self._declared(list(files)))
        return index.offers(offset, known)

    def _declared(self, files: Sequence[Path]) -> list[Declaration]:
        return [each for file in files for each in self.index(file).declarations]

    def _fellows(self, path: Path) -> list[Path]:
        """The files that share their names with this one, itself among them."""
        if lexicons := self._lexicons_with(path):
            return list(dict.fromkeys(file for lexicon in lexicons for file in lexicon))
        fellows = [path]
        for file in fellows:  # The list grows as scripts take in others.
            index = self.index(file)
            for name in index.sourced if isinstance(index, ExpressionIndex) else ():
                fellows += [each for each in self._named_files(file, name) if each not in fellows]
        return fellows

    def _named_files(self, path: Path, name: str) -> list[Path]:
        """Beside the file that names them, or else in the folder of its project."""
        for folder in path.parent, self.home(path).parent:
            with suppress(ValueError):  # A name with a null character.
                if found := paths.matching(folder, name):
                    return list(map(real, found))
        return []

    # Projects

    def _project_of(self, path: Path) -> _Project | None:
        home = self.home(path)
        return self._project(home) if home.name == FILE_NAME else None

    def _project(self, toml: Path) -> _Project | None:
        source = self.source(toml)
        if self._read_from.get(toml) is not source:
            self._read_from[toml] = source
            self._projects.setdefault(toml, None)
            with suppress(TwolcError):
                config = read_config(source, toml.parent)
                lexicons = [list(map(real, each.lexicon)) for each in config.transducers.values()]
                self._projects[toml] = _Project(roles_in(config), lexicons)
        return self._projects[toml]

    def _lexicons_with(self, path: Path) -> list[list[Path]]:
        project = self._project_of(path)
        return [files for files in project.lexicons if path in files] if project else []

    def _index_before(self, path: Path) -> Index | None:
        """That of the lexicon's previous file, if this one goes on from there."""
        if opens_section(self.source(path)):
            return None
        files = next(iter(self._lexicons_with(path)), [path])
        position = files.index(path)
        return self.index(files[position - 1]) if position else None


def _new_index(source: Source, role: Role, before: Index | None) -> Index:
    if role is Role.PROJECT:
        return ProjectIndex(source)
    if role is Role.TESTS:
        return CasesIndex(source)
    if role is Role.LEXICON:
        if OPENS_WITH_CLASSES.match(source.text) or isinstance(before, AppendixIndex):
            return AppendixIndex(source)
        if isinstance(before, LexcIndex):
            return LexcIndex(source, before.last_section)
        return LexcIndex(source)
    return _stage_index(source) if role is Role.STAGE else Index(source)


def _stage_index(source: Source) -> Index:
    kind = inputs.stage_kind(source)
    if kind != "two-level":
        return ScriptIndex(source) if kind == "script" else ExpressionIndex(source)
    index = Index(source)
    try:
        notation = inputs.notation_of(source)
    except TwolcError as problem:
        index.errors = problem.diagnostics
        return index
    if notation == "thesis":
        return ThesisIndex(source)
    return DialectIndex(source) if notation == "hfst-twolc" else index
