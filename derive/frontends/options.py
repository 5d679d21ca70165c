"""The options of a check, from the settings and the command line."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from derive.document.formats.errors import UnreadableFile
from derive.document.options import Options
from derive.frontends.settings import Settings, Unusable
from derive.notation.errors import ReadError

if TYPE_CHECKING:
    from derive.document.marking.task import Task


def options_of(settings: Settings, givens: Sequence[str], language: str | None) -> Options:
    options = Options(
        (*settings.assume, *givens), settings.macros, language or settings.language, settings.rules
    )
    if settings.rules:
        _refuse_unknown_rules(settings)
    try:
        options.standing()
    except ReadError as error:
        raise Unusable(f"a given cannot be read: {error}") from None
    return options


def _refuse_unknown_rules(settings: Settings) -> None:
    from derive.document.rules import RULES

    names = [rule.name for rule in RULES]
    if unknown := next((name for name in settings.rules if name not in names), None):
        raise Unusable(f"the settings name a rule “{unknown}”; the rules are {', '.join(names)}")


def task_of(path: Path | None, options: Options) -> Task | None:
    if path is None:
        return None
    from derive.document.marking.task import read_task

    try:
        return read_task(path, options)
    except UnreadableFile as error:
        raise Unusable(f"{path}: {error}") from None
