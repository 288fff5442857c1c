"""A syntax error reaches the editor within a tenth of the time of a first build.

    python -m benchmarks.editor PROJECT...

Each PROJECT is a folder with a twolc.toml, and is copied first. A client opens the largest file of
each kind, types a stray ] or ; in its middle, and waits for the error. It does so while the slow
checks are running, and the slowest try counts.
"""

import asyncio
import os
import shutil
import sys
import tempfile
import time
from pathlib import Path

from lsprotocol import types
from pygls.lsp.client import LanguageClient

from benchmarks.measure import Targets, measure
from twolc.inspection.navigation.files import Role, roles_in
from twolc.project.config import FILE_NAME, read_config
from twolc.source import read_source

_TRIES = 5
_UNTIL_THE_REVIEW_RUNS = 0.8
_PATIENCE = 60
_SHARE_OF_A_BUILD = 0.1


class _Editor:
    def __init__(self) -> None:
        self.client = LanguageClient("benchmark", "1")
        self._published: asyncio.Queue[types.PublishDiagnosticsParams] = asyncio.Queue()
        self._version = 0

        @self.client.feature(types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS)
        def note(params: types.PublishDiagnosticsParams) -> None:
            self._published.put_nowait(params)

    async def slowest_error(self, path: Path) -> float:
        uri, text = path.as_uri(), read_source(path).text
        item = types.TextDocumentItem(uri, "twolc", self._version, text)
        self.client.text_document_did_open(types.DidOpenTextDocumentParams(item))
        line = text.count("\n") // 2
        start, end = types.Position(line, 0), types.Position(line + 1, 0)
        slip = "; ;\n" if path.suffix == ".lexc" else "] ;\n"
        delays = []
        for _ in range(_TRIES):
            await asyncio.sleep(_UNTIL_THE_REVIEW_RUNS)
            typed_at = time.perf_counter()
            self._type(uri, types.Range(start, start), slip)
            await asyncio.wait_for(self._syntax_error(uri), _PATIENCE)
            delays.append(time.perf_counter() - typed_at)
            self._type(uri, types.Range(start, end), "")
        return max(delays)

    def _type(self, uri: str, place: types.Range, text: str) -> None:
        self._version += 1
        document = types.VersionedTextDocumentIdentifier(self._version, uri)
        change = types.TextDocumentContentChangePartial(place, text)
        self.client.text_document_did_change(types.DidChangeTextDocumentParams(document, [change]))

    async def _syntax_error(self, uri: str) -> None:
        while True:
            told = await self._published.get()
            is_current = (told.uri, told.version) == (uri, self._version)
            if is_current and any(each.code == "syntax" for each in told.diagnostics):
                return


def _largest_files(folder: Path) -> list[Path]:
    roles = roles_in(read_config(read_source(folder / FILE_NAME), folder))
    files = [path for path, role in roles.items() if role in (Role.LEXICON, Role.STAGE)]
    by_suffix = {path.suffix: path for path in sorted(files, key=lambda path: path.stat().st_size)}
    return [*by_suffix.values(), folder / FILE_NAME]


async def _delays(folder: Path) -> dict[Path, float]:
    editor = _Editor()
    client = editor.client
    await client.start_io(sys.executable, "-m", "twolc", "lsp")
    await client.initialize_async(types.InitializeParams(types.ClientCapabilities()))
    client.initialized(types.InitializedParams())
    delays = {path: await editor.slowest_error(path) for path in _largest_files(folder)}
    await client.shutdown_async(None)
    client.exit(None)
    await client.stop()  # type: ignore[no-untyped-call]
    return delays


def main(*projects: str) -> None:
    if not projects:
        sys.exit(__doc__)
    targets = Targets()
    for project in map(Path, projects):
        with tempfile.TemporaryDirectory() as scratch:
            folder = Path(scratch, "project").resolve()
            shutil.copytree(project, folder, copy_function=shutil.copyfile)
            folder.chmod(0o700)
            os.environ["XDG_CACHE_HOME"] = str(Path(scratch, "cache"))
            build = measure("twolc build", folder).seconds
            for path, delay in asyncio.run(_delays(folder)).items():
                name = (
                    f"{project.name}, error in {path.name} ({delay:.3f} s) / build ({build:.1f} s)"
                )
                targets.at_most(name, delay / build, _SHARE_OF_A_BUILD)
    targets.finish()


if __name__ == "__main__":
    main(*sys.argv[1:])
