"""What each command does, and its exit status."""

from __future__ import annotations

import os
import sys
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from derive import files
from derive.frontends.output import emit
from derive.frontends.settings import Settings, Unusable, load_settings

if TYPE_CHECKING:
    from derive.script.loader import Loaded


def run(command: str, arguments: dict[str, Any]) -> int:
    commands: dict[str, Callable[..., int]] = {
        "check": check,
        "verify": verify,
        "build": build,
        "init": init,
        "serve": serve,
    }
    try:
        return commands[command](load_settings(Path.cwd()), **arguments)
    except Unusable as error:
        click.echo(f"derive: {error}", err=True)
        return 2
    except BrokenPipeError:  # Click would make this exit status 1, which means a wrong step
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141


def check(settings: Settings, **arguments: Any) -> int:
    from derive.frontends.checking import Check, Request

    return Check(settings, Request(**arguments)).run()


def _load(settings: Settings, paths: Sequence[Path]) -> Loaded:
    from derive.script.loader import load

    paths = paths or settings.paths(settings.proofs)
    if missing := next((path for path in paths if not path.exists()), None):
        raise Unusable(f"{missing}: no such file or folder")
    if other := next((path for path in paths if path.is_file() and path.suffix != ".py"), None):
        raise Unusable(f"{other} is not a proof script: for a document, use derive check")
    loaded = load(files.scripts_under(paths, settings.exclude, settings.root))
    if not loaded.derivations and not loaded.reports:
        raise Unusable(f"no derivation found in {', '.join(map(str, paths))}")
    return loaded


def verify(
    settings: Settings, paths: Sequence[Path], form: str, language: str | None, verbose: bool
) -> int:
    return _report(_load(settings, paths), form, language or settings.language, verbose)


def _report(loaded: Loaded, form: str, language: str | None, verbose: bool) -> int:
    from derive.report import render
    from derive.report.style import Style

    emit(
        render(
            form,
            loaded.reports,
            Style(language, verbose, strict=True, colour="NO_COLOR" not in os.environ),
        ),
        None,
        form == "text",
    )
    return int(not loaded.verified)


def build(
    settings: Settings,
    paths: Sequence[Path],
    output: Path | None,
    forms: Sequence[str],
    languages: Sequence[str],
    worksheet: bool,
) -> int:
    from derive.handout.build import BuildError, handout_files

    loaded = _load(settings, paths)
    if _report(loaded, "text", settings.language, verbose=False):
        return 1
    name = paths[0].stem if len(paths) == 1 and paths[0].is_file() else "course"
    languages = languages or ([settings.language] if settings.language else ["en", "fr"])
    folder = output or settings.paths((settings.output,))[0]
    try:
        contents = handout_files(
            loaded.derivations, name, forms or ["html", "tex"], languages, worksheet
        )
    except BuildError as error:
        click.echo(f"derive: {error}", err=True)
        return error.status
    files.write_all({folder / relative: data for relative, data in contents.items()})
    click.echo("\n".join(str(folder / relative) for relative in contents if "/" not in relative))
    return 0


def init(_: Settings, folder: Path) -> int:
    from derive.frontends.starting import write_starter

    write_starter(folder)
    return 0


def serve(
    settings: Settings, port: int, task: Path | None, language: str | None, hints: bool
) -> int:
    from derive.frontends.options import options_of, task_of
    from derive.frontends.web.server import run_server

    options = options_of(settings, (), language)
    try:
        run_server(port, options, task_of(task, options), hints)
    except OSError as error:
        raise Unusable(f"port {port}: {error.strerror}; choose another with --port") from None
    return 0
