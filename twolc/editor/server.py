"""The messages of the Language Server Protocol that twolc answers."""

import re
import signal
from collections.abc import Callable, Generator
from functools import partial
from pathlib import Path
from typing import Any

from lsprotocol import types
from pygls.lsp.server import LanguageServer
from pygls.protocol import LanguageServerProtocol, lsp_method

from twolc.diagnostics import Span
from twolc.editor.documents import Documents, path_of
from twolc.editor.problems import Problems
from twolc.editor.scheduling import Scheduler
from twolc.inspection.navigation.index import Declaration, Kind
from twolc.inspection.navigation.workspace import Workspace
from twolc.version import VERSION

_MOST_OFFERS = 300
"""The editor asks again as more is typed."""
_SIGNS_OF_TAGS = ["+", "%", "<", "@", "^", '"']
_SYMBOL_KINDS = {
    Kind.SUBLEXICON: types.SymbolKind.Namespace,
    Kind.CLASS: types.SymbolKind.Class,
    Kind.SET: types.SymbolKind.Enum,
    Kind.DEFINITION: types.SymbolKind.Variable,
    Kind.RULE: types.SymbolKind.Function,
    Kind.TRANSDUCER: types.SymbolKind.Module,
}
_COMPLETION_KINDS = {
    Kind.SUBLEXICON: types.CompletionItemKind.Module,
    Kind.CLASS: types.CompletionItemKind.Class,
    Kind.SET: types.CompletionItemKind.Enum,
    Kind.DEFINITION: types.CompletionItemKind.Variable,
    Kind.SYMBOL: types.CompletionItemKind.Constant,
    Kind.TRANSDUCER: types.CompletionItemKind.Module,
}


class _Protocol(LanguageServerProtocol):
    @lsp_method(types.TEXT_DOCUMENT_DID_CHANGE)
    def lsp_text_document__did_change(
        self, params: types.DidChangeTextDocumentParams
    ) -> Generator[Any, Any, None]:
        """Only hands the change on. `Documents` says why pygls is not to apply it."""
        yield self.fm.features[types.TEXT_DOCUMENT_DID_CHANGE], (params,), None


class _Handlers:
    def __init__(self, server: LanguageServer) -> None:
        self._server = server
        self._documents = Documents()
        self._workspace = Workspace()
        publish = server.text_document_publish_diagnostics
        self._problems = Problems(self._documents, self._workspace, publish)
        self._scheduler = Scheduler(self._workspace, self._problems, self._tell_fault)
        self._faults_told: set[str] = set()

    # The session

    def initialize(self, _params: types.InitializeParams) -> None:
        self._documents.encoding = self._server.workspace.position_encoding or "utf-16"

    def initialized(self, _params: types.InitializedParams) -> None:
        """Ask to hear of files that other programs write, as git does."""
        workspace = self._server.client_capabilities.workspace
        watching = workspace.did_change_watched_files if workspace else None
        if watching and watching.dynamic_registration:
            method = types.WORKSPACE_DID_CHANGE_WATCHED_FILES
            options = {"watchers": [{"globPattern": "**/*"}]}
            registration = types.Registration(method, method, options)
            self._server.client_register_capability(types.RegistrationParams([registration]))

    def shutdown(self, _params: None) -> None:
        self._scheduler.stop()

    def _tell_fault(self, fault: str) -> None:
        if fault not in self._faults_told:
            self._faults_told.add(fault)
            self._server.window_log_message(types.LogMessageParams(types.MessageType.Error, fault))
            message = f"twolc could not finish its check: {fault.splitlines()[-1]}"
            self._server.window_show_message(
                types.ShowMessageParams(types.MessageType.Warning, message)
            )

    # Documents

    def did_open(self, params: types.DidOpenTextDocumentParams) -> None:
        path = self._documents.open(params.text_document)
        text, saved = self._documents.text(path), self._workspace.source(path).text
        self._workspace.edit(path, text)
        is_edited = self._workspace.source(path).text != saved
        if is_edited:
            self._problems.follow(path, saved, text)
        self._scheduler.opened_or_closed(path, is_edited)

    def did_change(self, params: types.DidChangeTextDocumentParams) -> None:
        path = path_of(params.text_document.uri)
        if path in self._documents:
            old = self._documents.text(path)
            self._documents.change(path, params.text_document.version, params.content_changes)
            self._workspace.edit(path, self._documents.text(path))
            self._problems.follow(path, old, self._documents.text(path))
            self._scheduler.edited(path)

    def did_save(self, params: types.DidSaveTextDocumentParams) -> None:
        """Other files may have changed unseen, so a save is the way to have all checked again."""
        self._scheduler.written([path_of(params.text_document.uri)])

    def did_close(self, params: types.DidCloseTextDocumentParams) -> None:
        path = path_of(params.text_document.uri)
        unsaved = self._workspace.source(path).text
        self._documents.close(path)
        self._workspace.close(path)
        saved = self._workspace.source(path).text
        if saved != unsaved:
            self._problems.follow(path, unsaved, saved)
        self._scheduler.opened_or_closed(path, is_edited=saved != unsaved)

    def did_change_watched_files(self, params: types.DidChangeWatchedFilesParams) -> None:
        paths = [path_of(change.uri) for change in params.changes]
        self._scheduler.written([path for path in paths if path not in self._documents])

    # Questions

    def definition(self, params: types.DefinitionParams) -> list[types.Location]:
        declarations = self._workspace.declarations(*self._cursor(params))
        return [self._location(each.span) for each in declarations]

    def references(self, params: types.ReferenceParams) -> list[types.Location]:
        cursor = self._cursor(params)
        declared = self._workspace.declarations(*cursor)
        spans = [each.span for each in declared] if params.context.include_declaration else []
        return list(map(self._location, [*spans, *self._workspace.uses(*cursor)]))

    def completion(self, params: types.CompletionParams) -> types.CompletionList:
        path, offset = self._cursor(params)
        items = [
            types.CompletionItem(
                label=text,
                kind=_COMPLETION_KINDS[kind],
                detail=kind.value,
                filter_text=lead + text,
                text_edit=types.TextEdit(self._documents.range(path, replaces), lead + text),
            )
            for text, kind, replaces, lead in self._workspace.offers(path, offset)[:_MOST_OFFERS]
        ]
        return types.CompletionList(is_incomplete=True, items=items)

    def document_symbol(
        self, params: types.DocumentSymbolParams
    ) -> list[types.DocumentSymbol] | list[types.SymbolInformation]:
        path = path_of(params.text_document.uri)
        symbols = [self._symbol(path, each) for each in self._workspace.index(path).outline()]
        abilities = self._server.client_capabilities.text_document
        outlines = abilities.document_symbol if abilities else None
        if outlines and outlines.hierarchical_document_symbol_support:
            return symbols
        uri = params.text_document.uri
        return [
            types.SymbolInformation(types.Location(uri, each.range), each.name, each.kind)
            for each in symbols
        ]

    def code_action(self, params: types.CodeActionParams) -> list[types.CodeAction]:
        uri = params.text_document.uri
        return [
            types.CodeAction(
                title=f"Change to {fix.new_text}",
                kind=types.CodeActionKind.QuickFix,
                diagnostics=[diagnostic],
                is_preferred=True,
                edit=types.WorkspaceEdit(changes={uri: [fix]}),
            )
            for diagnostic, fix in self._problems.fixes(path_of(uri), params.range)
            if fix
        ]

    async def hover(self, params: types.HoverParams) -> types.Hover | None:
        path, offset = self._cursor(params)
        text = self._workspace.meaning(path, offset)
        if not text:
            place = self._workspace.source(path).span(offset, offset)
            text = await self._scheduler.hover(path, place.line, place.column)
        return types.Hover(self._as_markup(text)) if text else None

    def _cursor(self, params: Any) -> tuple[Path, int]:
        path = path_of(params.text_document.uri)
        source = self._workspace.source(path)
        return path, self._documents.offset(path, source, params.position)

    def _location(self, span: Span) -> types.Location:
        path = Path(span.source.name)
        return types.Location(self._documents.uri(path), self._documents.range(path, span))

    def _symbol(self, path: Path, declaration: Declaration) -> types.DocumentSymbol:
        name, span, extent = declaration
        return types.DocumentSymbol(
            name=name.text.strip() or span.text,
            kind=_SYMBOL_KINDS[name.kind],
            range=self._documents.range(path, extent),
            selection_range=self._documents.range(path, span),
            detail=name.kind.value,
        )

    def _as_markup(self, text: str) -> types.MarkupContent:
        """A block of code where the editor has them, since columns must line up."""
        abilities = self._server.client_capabilities.text_document
        formats = abilities.hover.content_format if abilities and abilities.hover else None
        if types.MarkupKind.Markdown not in (formats or ()):
            return types.MarkupContent(types.MarkupKind.PlainText, text)
        fence = "```" + max(re.findall("`+", text), key=len, default="")
        return types.MarkupContent(types.MarkupKind.Markdown, f"{fence}text\n{text}\n{fence}")


def serve() -> None:
    """On standard input and output, until the editor ends the session."""
    if hasattr(signal, "SIGPIPE"):
        signal.signal(signal.SIGPIPE, signal.SIG_IGN)  # A worker may end while it is written to.
    # An exception would wait for the thread that reads the input. Workers end by themselves.
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    server = LanguageServer("twolc", VERSION, protocol_cls=_Protocol)
    handlers = _Handlers(server)
    features: dict[str, Callable[..., object]] = {
        types.INITIALIZE: handlers.initialize,
        types.INITIALIZED: handlers.initialized,
        types.SHUTDOWN: handlers.shutdown,
        types.TEXT_DOCUMENT_DID_OPEN: handlers.did_open,
        types.TEXT_DOCUMENT_DID_CHANGE: handlers.did_change,
        types.TEXT_DOCUMENT_DID_SAVE: handlers.did_save,
        types.TEXT_DOCUMENT_DID_CLOSE: handlers.did_close,
        types.WORKSPACE_DID_CHANGE_WATCHED_FILES: handlers.did_change_watched_files,
        types.TEXT_DOCUMENT_DEFINITION: handlers.definition,
        types.TEXT_DOCUMENT_REFERENCES: handlers.references,
        types.TEXT_DOCUMENT_COMPLETION: handlers.completion,
        types.TEXT_DOCUMENT_DOCUMENT_SYMBOL: handlers.document_symbol,
        types.TEXT_DOCUMENT_CODE_ACTION: handlers.code_action,
        types.TEXT_DOCUMENT_HOVER: handlers.hover,
    }
    options = {types.TEXT_DOCUMENT_COMPLETION: types.CompletionOptions(_SIGNS_OF_TAGS)}
    for method, handler in features.items():
        # pygls sets attributes on a handler, which a bound method cannot take.
        server.feature(method, options.get(method))(partial(handler))
    server.start_io()
