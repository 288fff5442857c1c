"""A project or a file as it stood in a git revision. Nothing in the repository is written to.

A project finds its files by name and by pattern, so it needs folders to look in. The revision gets
a *mirror* in a scratch folder: each of its files is there but empty, and the loader asks git for
the contents of the few that it reads. All around the repository, the mirror has links to what is
really there, so a path that leads out of the repository still leads to its file. Seen from the
mirror of the current folder, files have their usual names, and so share the cache.
"""

import copy
import os
import subprocess
import tempfile
import tomllib
from collections.abc import Iterator
from contextlib import chdir, contextmanager, suppress
from pathlib import Path
from typing import NamedTuple

from twolc import limits
from twolc.diagnostics import Diagnostic, TwolcError, error, listed, printable
from twolc.project import paths
from twolc.project.chains import Chains, open_project
from twolc.project.loading import Loader
from twolc.source import read_bytes

_LINK_MODE, _SUBMODULE_MODE = "120000", "160000"
_SHORT_NAME = 7
"""The digits of a commit that are shown."""
_READ_ONLY = {"GIT_OPTIONAL_LOCKS": "0", "GIT_NO_LAZY_FETCH": "1"}
"""Otherwise git may refresh the index, or fetch what a partial clone lacks."""
_OF_ONE_REPOSITORY = ("GIT_DIR", "GIT_WORK_TREE", "GIT_INDEX_FILE", "GIT_PREFIX")
"""Git sets these for a hook. They may be relative, and would mislead it in another folder."""


class _Blob(NamedTuple):
    repository: Path
    name: str
    is_link: bool

    def contents(self) -> bytes:
        return _git(self.repository, "cat-file", "blob", self.name)


class Revision:
    """A commit of the repository that holds `path`. `notes` tell what it could not supply."""

    def __init__(self, name: str, path: Path) -> None:
        folder = path.parent.resolve()
        try:
            top = _git(folder, "rev-parse", "--show-toplevel")
        except _GitError as problem:
            message = "--since needs a git repository"
            raise error("git", message, str(path), problem.complaint) from None
        self.root = Path(os.fsdecode(top.removesuffix(b"\n"))).resolve()
        self.name = name
        self.commit = _commit_named(name, self.root)
        self.notes: list[Diagnostic] = []
        self._path = folder / path.name
        self._blobs = dict(_blobs_of(self.root, self.commit))

    def __str__(self) -> str:
        if self.commit.startswith(self.name):
            return self.name
        return f"{self.name} ({self.commit[:_SHORT_NAME]})"

    def contents(self) -> bytes:
        """Of the file at `path`, under its old name if it has been renamed."""
        with self._mirror() as mirror:
            path = self._renamings().get(self._path, self._path)
            if not paths.is_file(mirror.of(path)):
                raise error("git", f"{paths.short(path)} is not in {self}")
            return mirror.read(str(mirror.of(path)))

    @contextmanager
    def project(self, loader: Loader) -> Iterator[Chains]:
        """The project at `path`. It must be used within the block, where the current folder is
        another. Its warnings are not told, and its errors are said to be the revision's.
        """
        with self._mirror() as mirror:
            config = self._old_config(mirror)
            self._borrow_untracked(mirror, config)
            current = mirror.of(Path.cwd())
            mirror.make_folder(current)
            old = copy.copy(loader)
            old.read, old.warn, old.paths_read = mirror.read, lambda _warnings: None, []
            with chdir(current):
                try:
                    chains = open_project(paths.short(mirror.of(config)), old)
                    yield chains
                except TwolcError as problem:
                    heading = Diagnostic(
                        "error", "git", f"the project cannot be built as of {self}"
                    )
                    raise TwolcError(heading, *problem.diagnostics) from None
                read = {
                    name for each in chains.parts.entries.values() for name in each.note["files"]
                }
                borrowed = {real for name in read if (real := mirror.borrowed(name))}
        if borrowed:
            names = listed(sorted(str(paths.short(path)) for path in borrowed), most=3)
            self._note(f"{self} does not hold {names}, so both sides read what is there today")

    @contextmanager
    def _mirror(self) -> Iterator["_Mirror"]:
        with tempfile.TemporaryDirectory(prefix="twolc-") as scratch:
            with limits.working_on(f"reading {self}"):
                mirror = _Mirror(Path(scratch).resolve(), self.root, self._blobs)
            yield mirror

    def _old_config(self, mirror: "_Mirror") -> Path:
        """Where the revision has the project's file. If it has none, it is lent today's."""
        renamings = {} if self._path in self._blobs else self._renamings()
        config = renamings.get(self._path, self._path)
        if config not in self._blobs:
            for new, old in renamings.items():  # Today's file knows them by their new names.
                mirror.link(new, mirror.of(old))
            mirror.lend(config)
            self._note(f"{self} has no {paths.short(config)}, so today's is used with its files")
        return config

    def _borrow_untracked(self, mirror: "_Mirror", config: Path) -> None:
        """What git ignores, such as generated lexicons, is taken as it is today. Any other file
        that it does not track counts as new, unless the old project names it outright.
        """
        for path in self._untracked("--ignored", "--directory"):
            mirror.lend(path)
        try:
            document = tomllib.loads(mirror.read(str(mirror.of(config))).decode("utf-8-sig"))
        except ValueError:
            return  # Reading the project will say what is wrong.
        named = {Path(os.path.normpath(config.parent / text)) for text in _strings_in(document)}
        for path in named.intersection(self._untracked()):
            mirror.lend(path)

    def _untracked(self, *options: str) -> list[Path]:
        listing = _git(self.root, "ls-files", "-z", "--others", "--exclude-standard", *options)
        return [self.root / name for name in _fields(listing)]

    def _renamings(self) -> dict[Path, Path]:
        """The old path of each file that git sees as renamed since."""
        options = "-z", "--find-renames", "--diff-filter=R", "--name-status"
        fields = _fields(_git(self.root, "diff-index", *options, self.commit, "--"))
        old_names, new_names = fields[1::3], fields[2::3]  # each pair follows its status
        pairs = zip(new_names, old_names, strict=True)
        return {self.root / new: self.root / old for new, old in pairs}

    def _note(self, message: str) -> None:
        self.notes.append(Diagnostic("warning", "revision", message))


class _Mirror:
    """Each real path has its counterpart under `scratch`. Nothing is written through a link."""

    def __init__(self, scratch: Path, root: Path, blobs: dict[Path, _Blob]) -> None:
        self._scratch, self._root, self._blobs = scratch, root, blobs
        self.of(root).mkdir(parents=True, exist_ok=True)
        for folder in {path.parent for path in blobs}:
            self.of(folder).mkdir(parents=True, exist_ok=True)
        for path, blob in blobs.items():
            if not blob.is_link:
                self.of(path).touch()
        for path, blob in blobs.items():
            if blob.is_link:
                target = Path(os.fsdecode(blob.contents()))
                self.link(path, self.of(target) if target.is_absolute() else target)
        for folder in root.parents:
            with suppress(OSError):
                for neighbour in folder.iterdir():
                    self.link(neighbour, neighbour)

    def of(self, path: Path) -> Path:
        return self._scratch / path.relative_to(path.anchor)

    def make_folder(self, folder: Path) -> bool:
        """Says whether it is the mirror's own, and not one that a link leads to."""
        is_own = Path(os.path.realpath(folder)).is_relative_to(self._scratch)
        if is_own:
            folder.mkdir(parents=True, exist_ok=True)
        return is_own

    def link(self, path: Path, target: Path) -> None:
        """Unless the mirror has something in that place."""
        with suppress(FileExistsError, NotADirectoryError):
            if self.make_folder(self.of(path).parent):
                self.of(path).symlink_to(target)

    def lend(self, path: Path) -> None:
        """Let the mirror have a file or a folder of the working tree, as far as it lacks it."""
        if path.is_dir() and self.of(path).is_dir() and not self.of(path).is_symlink():
            for member in path.iterdir():
                self.lend(member)
        else:
            self.link(path, path)

    def read(self, name: str) -> bytes:
        blob = self._blobs.get(self._real(name))
        if blob is None:
            return read_bytes(name)
        data = blob.contents()
        if len(data) > limits.current().file_size:
            raise limits.refusal("file_size", "the file has", name)
        return data

    def borrowed(self, name: str) -> Path | None:
        """The real path of a file, if it is not the revision's."""
        real = self._real(name)
        return None if real in self._blobs else real

    def _real(self, name: str) -> Path:
        """A path may come back into the working tree, if it is absolute or goes by a link."""
        path = Path(os.path.realpath(name))
        if path.is_relative_to(self._scratch):
            return Path(self._root.anchor, path.relative_to(self._scratch))
        return path


class _GitError(TwolcError):
    def __init__(self, complaint: str) -> None:
        super().__init__(Diagnostic("error", "git", f"git failed: {complaint}"))
        self.complaint = complaint

    def __reduce__(self) -> tuple[type[TwolcError], tuple[object, ...]]:
        return TwolcError, self.diagnostics


def _git(folder: Path, *arguments: str) -> bytes:
    inherited = {name: text for name, text in os.environ.items() if name not in _OF_ONE_REPOSITORY}
    try:
        done = subprocess.run(
            ["git", "-C", folder, *arguments],
            env=inherited | _READ_ONLY,
            stdin=subprocess.DEVNULL,
            capture_output=True,
        )
    except OSError as problem:
        raise error("git", f"--since needs git, which cannot be run: {problem.strerror}") from None
    if done.returncode:
        first_line = done.stderr.decode(errors="replace").strip().partition("\n")[0]
        raise _GitError(printable(first_line.removeprefix("fatal: ")))
    return done.stdout


def _commit_named(name: str, root: Path) -> str:
    """In two steps, since a name such as :/text would take in any ending."""
    verify = "rev-parse", "--verify", "--quiet", "--end-of-options"
    try:
        found = _git(root, *verify, name).decode().strip()
        if not found.startswith("^"):  # which would exclude a commit
            return _git(root, *verify, f"{found}^{{commit}}").decode().strip()
    except _GitError:
        pass
    advice = "name a commit, a branch or a tag, such as HEAD; git log lists the commits"
    raise error("git", f"there is no revision {printable(name)}", None, advice)


def _blobs_of(repository: Path, commit: str) -> Iterator[tuple[Path, _Blob]]:
    """With those of each submodule that is checked out."""
    for line in _fields(_git(repository, "ls-tree", "-r", "-z", "--full-tree", commit)):
        details, _, name = line.partition("\t")
        mode, _kind, object_name = details.split()
        path = repository / name
        if ".." in path.parts or not path.is_relative_to(repository):
            raise error("git", f"the revision has a file outside the repository: {printable(name)}")
        if mode != _SUBMODULE_MODE:
            yield path, _Blob(repository, object_name, is_link=mode == _LINK_MODE)
        elif (path / ".git").exists():
            with suppress(_GitError):  # Its files are then missed, but only if they are needed.
                yield from _blobs_of(path, object_name)


def _fields(listing: bytes) -> list[str]:
    return [os.fsdecode(field) for field in listing.split(b"\0") if field]


def _strings_in(value: object) -> Iterator[str]:
    if isinstance(value, str):
        yield value
    elif isinstance(value, dict | list):
        for member in value.values() if isinstance(value, dict) else value:
            yield from _strings_in(member)
