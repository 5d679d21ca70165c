"""The two ways in which a proof script fails."""

from __future__ import annotations

import sys

from derive.locales.messages import say
from derive.notation.printing.plain import plain
from derive.steps import Step, explain, step_markdown
from derive.terms.term import Term


class StepError(AssertionError):
    """A step of a proof script that is not proved."""

    def __init__(self, path: str, step: Step) -> None:
        sentence = explain(step.judgement, "en")
        self._markdown = step_markdown(step.claim, step.status, sentence)
        super().__init__(
            f"{path}:{step.line}: {step.status}: {step.read_as() or step.source}\n  {sentence}"
        )

    def _repr_markdown_(self) -> str:
        return self._markdown

    def _render_traceback_(self) -> list[str]:
        """What IPython calls in place of printing a traceback."""
        sys.modules["IPython"].display.display(self)
        return [f"StepError: {self}"]


class ScriptError(ValueError):
    """A use of the API that makes no sense, whatever the mathematics."""

    def __init__(self, key: str, **blanks: object) -> None:
        shown = {name: plain(x) if isinstance(x, Term) else x for name, x in blanks.items()}
        super().__init__(say(f"script: {key}", "en", **shown))
