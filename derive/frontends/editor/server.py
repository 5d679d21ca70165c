"""`derive lsp`: the open documents, and the messages about them."""

from __future__ import annotations

import asyncio
import re
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

from lsprotocol import types
from pygls.lsp.server import LanguageServer
from pygls.uris import to_fs_path

from derive import __version__, files
from derive.document.formats.source import EDITABLE, KINDS, from_text
from derive.document.rechecking import Rechecker, View
from derive.frontends.baseline import Baseline, baseline_of
from derive.frontends.editor.answers import Answers
from derive.frontends.editor.background import Background
from derive.frontends.options import options_of
from derive.frontends.settings import Settings, Unusable, load_settings

_LANGUAGES = {
    "tex": "latex",
    "latex": "latex",
    "markdown": "markdown",
    "rst": "rst",
    "typst": "typst",
}


class OpenDocument:
    """Its settings are read when it is opened, and whenever a document is saved."""

    def __init__(self, uri: str, language_id: str) -> None:
        name = to_fs_path(uri) if uri.startswith("file:") else None
        self.path = Path(name) if name else None
        kind = KINDS.get(self.path.suffix.lower()) if self.path else None
        self.kind = kind if kind in EDITABLE else _LANGUAGES.get(language_id)
        self.rechecker = Rechecker()
        self.answers: Answers | None = None
        self._obey(Settings(Path.cwd()))

    def read_settings(self, language: str | None) -> None:
        self._obey(load_settings(self.path.parent if self.path else Path.cwd()), language)

    def _obey(self, settings: Settings, language: str | None = None) -> None:
        self.options = options_of(settings, (), language)
        self.baseline: Baseline | None = baseline_of(settings)
        self.is_excluded = self.path is not None and files.is_excluded(
            self.path, settings.exclude, settings.root
        )

    def views(self, text: str, is_stale: Callable[[], bool]) -> Iterator[View]:
        text = "" if self.is_excluded else re.sub("\r\n?", "\n", text)
        source = from_text(text, self.kind, self.path)
        yield from self.rechecker.views(source, self.options, is_stale)


class Editor:
    def __init__(self, server: LanguageServer, language: str | None) -> None:
        self._server, self._language = server, language
        self._documents: dict[str, OpenDocument] = {}
        self._background = Background()

    def opened(self, params: types.DidOpenTextDocumentParams) -> None:
        item = params.text_document
        self._documents[item.uri] = OpenDocument(item.uri, item.language_id)
        self._reload(item.uri)

    def changed(self, params: types.DidChangeTextDocumentParams) -> None:
        if params.text_document.uri in self._documents:
            self._check(params.text_document.uri)

    def saved(self, params: types.DidSaveTextDocumentParams) -> None:
        """The others may take their macros from it."""
        for uri in sorted(self._documents, key=lambda each: each == params.text_document.uri):
            self._reload(uri)

    def closed(self, params: types.DidCloseTextDocumentParams) -> None:
        uri = params.text_document.uri
        self._background.cancel(uri)
        self._documents.pop(uri, None)
        self._server.text_document_publish_diagnostics(types.PublishDiagnosticsParams(uri, []))

    def hover(self, params: types.HoverParams) -> types.Hover | None:
        answers = self._answers(params.text_document.uri)
        return answers.hover(params.position) if answers else None

    def actions(self, params: types.CodeActionParams) -> list[types.CodeAction]:
        answers = self._answers(params.text_document.uri)
        return answers.actions(params.range) if answers else []

    def _answers(self, uri: str) -> Answers | None:
        return self._documents[uri].answers if uri in self._documents else None

    def _reload(self, uri: str) -> None:
        try:
            self._documents[uri].read_settings(self._language)
        except Unusable as error:
            message = types.ShowMessageParams(types.MessageType.Error, f"derive: {error}")
            self._server.window_show_message(message)
        self._check(uri)

    def _check(self, uri: str) -> None:
        document, current = self._documents[uri], self._server.workspace.get_text_document(uri)
        text, version, loop = current.source, current.version, asyncio.get_running_loop()
        document.answers = None  # its places are those of the last version

        def publish(answers: Answers) -> None:
            if self._documents.get(uri) is document and current.version == version:
                document.answers = answers
                self._server.text_document_publish_diagnostics(answers.diagnostics())

        def show(view: View) -> None:
            steps = view.flagged()
            if document.baseline and document.path:
                steps = document.baseline.marked(document.path, steps)
            loop.call_soon_threadsafe(
                publish, Answers(uri, version, view, steps, current.position_codec)
            )

        self._background.start(uri, lambda is_stale: document.views(text, is_stale), show)


def run_server(language: str | None) -> None:
    server = LanguageServer(
        "derive", __version__, text_document_sync_kind=types.TextDocumentSyncKind.Full
    )
    editor = Editor(server, language)
    quick_fixes = types.CodeActionOptions([types.CodeActionKind.QuickFix])
    for method, handler, options in (
        (types.TEXT_DOCUMENT_DID_OPEN, editor.opened, None),
        (types.TEXT_DOCUMENT_DID_CHANGE, editor.changed, None),
        (types.TEXT_DOCUMENT_DID_SAVE, editor.saved, None),
        (types.TEXT_DOCUMENT_DID_CLOSE, editor.closed, None),
        (types.TEXT_DOCUMENT_HOVER, editor.hover, None),
        (types.TEXT_DOCUMENT_CODE_ACTION, editor.actions, quick_fixes),
    ):
        server.feature(method, options)(partial(handler))  # pygls sets attributes on it
    server.start_io()
