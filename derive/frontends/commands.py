"""What each command does, and its exit status."""

from __future__ import annotations

import os
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from derive import files
from derive.frontends.settings import Settings, SettingsError, load_settings

if TYPE_CHECKING:
    from derive.document.marking.task import Task
    from derive.document.options import Options
    from derive.script.loader import Loaded
    from derive.steps import FileReport

_STARTER = {
    "derive.toml": "derive.toml",
    "fall.py": "proofs/fall.py",
    "notes.md": "notes/example.md",
    "workflow.yml": ".github/workflows/derive.yml",
}


class Unusable(Exception):
    """Wrong usage, or an input that cannot be read: exit status 2."""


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
    except (Unusable, SettingsError) as error:
        click.echo(f"derive: {error}", err=True)
        return 2
    except BrokenPipeError:  # Click would make this exit status 1, which means a wrong step
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141


def _options(settings: Settings, givens: Sequence[str], language: str | None) -> Options:
    from derive.document.options import Options
    from derive.notation.errors import ReadError

    options = Options(
        (*settings.assume, *givens), settings.macros, language or settings.language, settings.rules
    )
    _check_rules(settings)
    try:
        options.standing()
    except ReadError as error:
        raise Unusable(f"a given cannot be read: {error}") from None
    return options


def _check_rules(settings: Settings) -> None:
    from derive.document.rules import RULES

    names = [rule.name for rule in RULES]
    if unknown := next((name for name in settings.rules if name not in names), None):
        raise Unusable(f"the settings name a rule “{unknown}”; the rules are {', '.join(names)}")


def _task(path: Path | None, options: Options) -> Task | None:
    from derive.document.formats.errors import UnreadableFile
    from derive.document.marking.task import read_task

    try:
        return read_task(path, options) if path else None
    except UnreadableFile as error:
        raise Unusable(f"{path}: {error}") from None


def _emit(chunks: Iterable[str], output: Path | None, readable: bool) -> None:
    """Text for people follows the console's encoding; the other formats are always UTF-8."""
    if output:
        files.write_all({output: "".join(chunks).encode("utf-8", "backslashreplace")})
        return
    for chunk in chunks:
        click.echo(chunk if readable else chunk.encode("utf-8", "backslashreplace"), nl=False)


def check(
    settings: Settings,
    paths: Sequence[Path],
    form: str,
    givens: Sequence[str],
    strict: bool,
    task: Path | None,
    jobs: int | None,
    output: Path | None,
    language: str | None,
    verbose: bool,
) -> int:
    from derive.document.formats.source import KINDS
    from derive.frontends import batch
    from derive.report import render
    from derive.report.style import Style

    if form == "html" and output is None:
        raise Unusable("--format html writes a folder of pages: name it with -o")
    if not paths and not settings.documents:
        raise Unusable("name a document or a folder to check")
    options = _options(settings, givens, language)
    goal = _task(task, options)
    found = files.expand(
        paths or settings.paths(settings.documents),
        None
        if task
        else KINDS.keys() - {".html", ".htm"},  # in a course, HTML is what it is built into
        settings.exclude,
        settings.root,
    )
    found = [
        path for path in found if not task or path.resolve() != task.resolve() or path in paths
    ]
    if not found and not any(path.is_file() for path in paths):
        raise Unusable(f"no document found in {', '.join(map(str, paths or settings.documents))}")
    status = 0

    def watched() -> Iterator[FileReport]:
        nonlocal status
        for report in batch.check_all(found, options, goal, jobs):
            if report.error and form != "text":
                click.echo(f"derive: {report.path}: {report.error}", err=True)
            status = max(status, 2 if report.error else int(report.fails(strict)))
            yield report

    if form == "html" and output:
        from derive.report.pages import write_pages

        click.echo(write_pages(watched(), output, options.language))
    else:
        style = Style(
            options.language,
            verbose,
            strict,
            colour=not output and "NO_COLOR" not in os.environ,
            of_documents=True,
        )
        _emit(render(form, watched(), style), output, form == "text")
    return status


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

    _emit(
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
    starter = Path(__file__).with_name("starter")
    contents = {
        folder / target: (starter / f"{source}.txt").read_bytes()
        for source, target in _STARTER.items()
    }
    if taken := [str(path) for path in contents if os.path.lexists(path)]:
        raise Unusable(f"nothing was written, because this exists already: {', '.join(taken)}")
    files.write_all(contents)
    click.echo("\n".join([*map(str, contents), f"Now run “derive build” in {folder}"]))
    return 0


def serve(
    settings: Settings, port: int, task: Path | None, language: str | None, hints: bool
) -> int:
    from derive.frontends.web.server import run_server

    options = _options(settings, (), language)
    try:
        run_server(port, options, _task(task, options), hints)
    except OSError as error:
        raise Unusable(f"port {port}: {error.strerror}; choose another with --port") from None
    return 0
