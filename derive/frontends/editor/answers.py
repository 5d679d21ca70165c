"""Steps in the words of the protocol: diagnostics, quick fixes and hovers."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

from lsprotocol import types
from pygls.workspace import PositionCodec

from derive.document.rechecking import View
from derive.frontends.editor.ignoring import ignoring
from derive.locales.messages import say
from derive.report.style import full_message, grounds_of, printable
from derive.steps import Edit, Step
from derive.terms.term import Span


@dataclass
class Answers:
    """About one version of a document."""

    uri: str
    version: int | None
    view: View
    steps: list[Step]  # those that get a diagnostic
    codec: PositionCodec

    @cached_property
    def _lines(self) -> list[str]:
        return self.view.document.source.as_written.text.split("\n")

    def _position(self, offset: int) -> types.Position:
        line, column = self.view.document.source.as_written.place(offset)
        before = self._lines[line - 1][: column - 1]
        return types.Position(line - 1, self.codec.client_num_units(before))

    def _range(self, span: Span) -> types.Range:
        return types.Range(*map(self._position, span))

    def _offset(self, position: types.Position) -> int:
        lines = self._lines
        own = self.codec.position_from_client_units([each + "\n" for each in lines], position)
        return sum(map(len, lines[: own.line])) + own.line + own.character

    def _diagnostic(self, step: Step) -> types.Diagnostic:
        return types.Diagnostic(
            self._range(step.blamed),
            full_message(step, self.view.document.language).removesuffix(f" [{step.rule}]"),
            severity=_severity(step),
            code=step.rule or step.status.value,
            source="derive",
        )

    def diagnostics(self) -> types.PublishDiagnosticsParams:
        return types.PublishDiagnosticsParams(
            self.uri, list(map(self._diagnostic, self.steps)), self.version
        )

    def hover(self, position: types.Position) -> types.Hover | None:
        if (step := self.view.at(self._offset(position))) is None:
            return None
        language = self.view.document.language
        text = printable("\n".join([full_message(step, language), *grounds_of(step, language)]))
        return types.Hover(
            types.MarkupContent(types.MarkupKind.PlainText, text), self._range(step.span)
        )

    def actions(self, where: types.Range) -> list[types.CodeAction]:
        """For the steps on these lines."""
        document, found = self.view.document, []
        for step in self.steps:
            own = self._range(step.span)
            if own.end.line < where.start.line or where.end.line < own.start.line:
                continue
            if step.fix and step.fix.edit:
                title = say("editor: correct", document.language, fix=printable(step.fix.text))
                found.append(
                    self._action(title, step, step.fix.edit, is_preferred=not step.is_suspect)
                )
            if edit := ignoring(document, step):
                found.append(self._action(say("editor: ignore", document.language), step, edit))
        return found

    def _action(
        self, title: str, step: Step, edit: Edit, is_preferred: bool = False
    ) -> types.CodeAction:
        return types.CodeAction(
            title,
            types.CodeActionKind.QuickFix,
            [self._diagnostic(step)],
            is_preferred,
            edit=types.WorkspaceEdit(
                {self.uri: [types.TextEdit(self._range(edit.span), edit.new)]}
            ),
        )


def _severity(step: Step) -> types.DiagnosticSeverity:
    levels = types.DiagnosticSeverity
    if step.fails(strict=False):
        return levels.Error
    if step.is_known:
        return levels.Information
    return levels.Warning if step.is_warning else levels.Hint
