"""The language server, as an editor meets it."""

import asyncio
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
import pytest_lsp
from lsprotocol import types
from pytest_lsp import ClientServerConfig, LanguageClient, client_capabilities
from support import ENGLISH, ENVIRONMENT

pytestmark = pytest.mark.asyncio

PATIENCE = 120
TOML = """\
tests = ["cases.yaml"]
[transducers.analyser]
lexicon = ["lexicon.lexc", "more.lexc"]
rules = ["rules.twol"]
"""
SLOW = "regex [a|b]* a [a|b]^18 ;\n" * 2000
"""A script that takes far longer to compile than any test waits."""


class Editor:
    def __init__(self, client, folder):
        self.client, self.folder, self.version = client, folder, 0

    def id(self, name):
        return types.TextDocumentIdentifier((self.folder / name).as_uri())

    def open(self, name, text=None):
        text = (self.folder / name).read_text("utf-8") if text is None else text
        item = types.TextDocumentItem(self.id(name).uri, "twolc", self.version, text)
        self.client.text_document_did_open(types.DidOpenTextDocumentParams(item))

    def type(self, name, place, text):
        self.version += 1
        document = types.VersionedTextDocumentIdentifier(self.version, self.id(name).uri)
        change = types.TextDocumentContentChangePartial(place, text)
        self.client.text_document_did_change(types.DidChangeTextDocumentParams(document, [change]))

    def close(self, name):
        self.client.text_document_did_close(types.DidCloseTextDocumentParams(self.id(name)))

    async def shown(self, name, code, present=True):
        """Wait until a file has diagnostics with a code, or has none."""
        async with asyncio.timeout(PATIENCE):
            while True:
                everything = self.client.diagnostics.get(self.id(name).uri)
                found = [each for each in everything or () if each.code == code]
                if everything is not None and bool(found) == present:
                    return found
                await asyncio.sleep(0.01)

    async def hover(self, name, line, column):
        params = types.HoverParams(self.id(name), types.Position(line, column))
        found = await self.client.text_document_hover_async(params)
        return found and found.contents.value

    async def outline(self, name):
        params = types.DocumentSymbolParams(self.id(name))
        return [each.name for each in await self.client.text_document_document_symbol_async(params)]


def between(line, start, end):
    return types.Range(types.Position(line, start), types.Position(line, end))


@pytest.fixture(autouse=True)
def own_cache(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))


@pytest.fixture
def folder(tmp_path):
    folder = tmp_path / "my prøject"
    shutil.copytree(ENGLISH, folder)
    (folder / "twolc.toml").write_text(TOML)
    (folder / "more.lexc").write_text("LEXICON Nouns\nfly Noun ;\n")
    (folder / "cases.yaml").write_text("Tests:\n  Nouns:\n    fly+N+Pl: flies\n")
    return folder


@pytest_lsp.fixture(config=ClientServerConfig([sys.executable, "-m", "twolc", "lsp", "--stdio"]))
async def client(lsp_client: LanguageClient):
    lsp_client.feature(types.CLIENT_REGISTER_CAPABILITY)(lambda _params: None)
    yield
    await lsp_client.shutdown_session()
    assert [message.message for message in lsp_client.messages] == []


@pytest.fixture
def start(folder, client):
    async def started(name="visual-studio-code"):
        await client.initialize_session(types.InitializeParams(client_capabilities(name)))
        return Editor(client, folder)

    return started


async def test_a_slip_is_shown_fixed_and_gone_without_a_save(start):
    editor = await start()
    editor.open("more.lexc", "\ufeffLEXICON Nouns\r\nfly Noun ; ! \f\u2028\r\n𐌰𐌱 Noun ;\r\n")
    editor.type("more.lexc", between(2, 5, 11), "Nuon")
    (error,) = await editor.shown("more.lexc", "syntax")
    assert error.message == "this entry lacks its semicolon\nhelp: put ; after it"
    assert error.range == between(2, 0, 9)

    editor.type("more.lexc", between(2, 9, 9), " ;")
    (warning,) = await editor.shown("more.lexc", "undefined-continuation")
    assert warning.range == between(2, 5, 9)

    editor.type("more.lexc", between(1, 0, 0), "oops\r\n;;\r\n")
    await editor.shown("more.lexc", "syntax")
    (moved,) = await editor.shown("more.lexc", "undefined-continuation")
    assert moved.range == between(4, 5, 9)

    context = types.CodeActionContext([])
    params = types.CodeActionParams(editor.id("more.lexc"), between(4, 0, 0), context)
    (action,) = await editor.client.text_document_code_action_async(params)
    (edit,) = action.edit.changes[editor.id("more.lexc").uri]
    assert edit == types.TextEdit(between(4, 5, 9), "Noun")
    editor.type("more.lexc", edit.range, edit.new_text)
    await editor.shown("more.lexc", "undefined-continuation", present=False)


async def test_names_across_the_files_of_a_project(start):
    editor = await start("neovim")
    client, more, at = editor.client, editor.id("more.lexc"), types.Position(1, 6)
    editor.open("more.lexc")
    found = await client.text_document_definition_async(types.DefinitionParams(more, at))
    assert list(found) == [types.Location(editor.id("lexicon.lexc").uri, between(22, 8, 12))]

    params = types.ReferenceParams(types.ReferenceContext(include_declaration=False), more, at)
    found = await client.text_document_references_async(params)
    assert [Path(each.uri).name for each in found] == [*["lexicon.lexc"] * 5, "more.lexc"]

    editor.type("more.lexc", between(1, 0, 10), "ä+P")
    params = types.CompletionParams(more, types.Position(1, 99))
    offers = (await client.text_document_completion_async(params)).items
    assert [each.label for each in offers] == ["+Pl", "+Past", "+Prog"]
    assert offers[0].text_edit == types.TextEdit(between(1, 0, 4), "ä+Pl")  # Neovim counts bytes.
    assert await editor.outline("more.lexc") == ["Nouns"]


@pytest.mark.slow
async def test_an_unsaved_rule_fails_tests_elsewhere_until_it_is_discarded(start):
    editor = await start()
    editor.open("cases.yaml")
    editor.open("rules.twol")
    assert "passes" in await editor.hover("cases.yaml", 2, 5)
    editor.type("rules.twol", between(11, 12, 13), "V")
    failures = await editor.shown("cases.yaml", "test")
    assert {each.range.start.line for each in failures} == {2}
    assert "y becomes i" in await editor.hover("cases.yaml", 2, 5)
    assert "Set V = {a, e, i, o, u}" in await editor.hover("rules.twol", 11, 12)
    assert "line 14 FAILS" in await editor.hover("rules.twol", 11, 5)
    editor.close("rules.twol")
    await editor.shown("cases.yaml", "test", present=False)


@pytest.mark.slow
async def test_a_file_that_another_program_writes_is_checked_again(start, folder):
    editor = await start("emacs")
    editor.open("more.lexc")
    assert "flies  fly+N+Pl" in await editor.hover("more.lexc", 1, 1)
    (folder / "lexicon.lexc").write_text("LEXICON Root\nNouns ;\nLEXICON Noun\n:ing # ;\n")
    event = types.FileEvent(editor.id("lexicon.lexc").uri, types.FileChangeType.Changed)
    editor.client.workspace_did_change_watched_files(types.DidChangeWatchedFilesParams([event]))
    assert "flying  fly" in await editor.hover("more.lexc", 1, 1)
    await editor.shown("cases.yaml", "test")


@pytest.mark.slow
@pytest.mark.skipif(sys.platform != "linux", reason="it finds the workers in /proc")
async def test_slow_work_holds_nothing_up_and_is_abandoned(start):
    editor = await start()
    server = editor.client._server.pid
    children = Path(f"/proc/{server}/task/{server}/children")
    editor.open("slow.xfscript", f"define Vowel a ;\n{SLOW}")
    async with asyncio.timeout(PATIENCE):
        while not children.read_text():
            await asyncio.sleep(0.01)
        assert await editor.outline("slow.xfscript") == ["Vowel"]
        editor.type("slow.xfscript", between(0, 13, 13), "[")
        await editor.shown("slow.xfscript", "syntax")
        while children.read_text():
            await asyncio.sleep(0.01)


async def test_without_pygls_the_command_says_how_to_get_it():
    program = "import sys; sys.modules['pygls'] = None; from twolc.cli import main; main()"
    command = [sys.executable, "-c", program, "lsp"]
    done = subprocess.run(command, env=ENVIRONMENT, capture_output=True, text=True, input="")
    assert (done.returncode, done.stdout) == (1, "")
    assert "pip install 'pygls" in done.stderr
