"""The command line. The work is imported only once a command needs it."""

from __future__ import annotations

import gc
import io
import os
import sys
from pathlib import Path
from typing import Any

import click

from derive import __version__

FORMATS = ["text", "json", "junit", "github", "sarif"]
_paths = click.argument("paths", nargs=-1, type=click.Path(path_type=Path, allow_dash=True))
_language = click.option(
    "--language", "--lang", type=click.Choice(["en", "fr"]), help="Language of the messages."
)
_verbose = click.option(
    "-v", "--verbose", is_flag=True, help="Show every step, how it was read and what it rests on."
)
_task = click.option(
    "--task",
    type=click.Path(path_type=Path),
    help="A document with the givens and a goal to reach.",
)


@click.group(context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="derive")
def cli() -> None:
    """Verify derivations in physics and mathematics, step by step."""


def _run(command: str, arguments: dict[str, Any]) -> None:
    from derive.frontends import commands

    sys.exit(commands.run(command, arguments))


@cli.command()
@_paths
@click.option("--format", "form", type=click.Choice([*FORMATS, "csv", "html"]), default="text")
@click.option(
    "--given",
    "givens",
    multiple=True,
    metavar="FORMULA",
    help="A fact that holds throughout; repeatable.",
)
@click.option(
    "--strict",
    is_flag=True,
    help="Also fail on conditional, undecided, unreadable and suspect steps.",
)
@_task
@click.option(
    "-j", "--jobs", type=click.IntRange(min=1), help="Processes to use.  [default: every core]"
)
@click.option(
    "-o",
    "--output",
    type=click.Path(path_type=Path),
    help="Where to write the report; a folder for html.",
)
@click.option(
    "--baseline",
    type=click.Path(path_type=Path),
    help="Fail only on findings that this file lacks.",
)
@click.option(
    "--write-baseline",
    type=click.Path(path_type=Path),
    help="Record today's findings in this file.",
)
@click.option("--fix", is_flag=True, help="Show each proved correction, and make it if you agree.")
@click.option("--diff", is_flag=True, help="Print the proved corrections as a patch.")
@click.option("--no-cache", is_flag=True, help="Check again what has not changed.")
@_language
@_verbose
def check(**arguments: Any) -> None:
    """Check documents, or folders of them; - is standard input. Never executes its input."""
    _run("check", arguments)


@cli.command()
@_paths
@click.option("--format", "form", type=click.Choice(FORMATS), default="text")
@_language
@_verbose
def verify(**arguments: Any) -> None:
    """Run proof scripts (default: proofs/) and report each step. For trusted files only."""
    _run("verify", arguments)


@cli.command()
@_paths
@click.option(
    "-o",
    "--output",
    type=click.Path(path_type=Path),
    help="The folder to write to.  [default: output]",
)
@click.option(
    "--format",
    "forms",
    type=click.Choice(["html", "tex", "md", "pdf"]),
    multiple=True,
    help="Repeatable.  [default: html and tex]",
)
@click.option(
    "--language",
    "--lang",
    "languages",
    type=click.Choice(["en", "fr"]),
    multiple=True,
    help="Repeatable.  [default: both]",
)
@click.option(
    "--worksheet",
    is_flag=True,
    help="Write the exercise version, its answer key and its task files.",
)
def build(**arguments: Any) -> None:
    """Verify proof scripts, then write their handouts."""
    _run("build", arguments)


@cli.command()
@click.argument("folder", type=click.Path(path_type=Path))
def init(**arguments: Any) -> None:
    """Write a starter course. Overwrites nothing."""
    _run("init", arguments)


@cli.command()
@click.option(
    "--port",
    type=click.IntRange(0, 65535),
    default=8000,
    show_default=True,
    help="0 picks a free one.",
)
@click.option("--hints", is_flag=True, help="Show the wrong line and a hint, but no correction.")
@_task
@_language
def serve(**arguments: Any) -> None:
    """Start a page on this computer for checking one's algebra."""
    _run("serve", arguments)


@cli.command()
@click.option("--stdio", is_flag=True, hidden=True, expose_value=False)  # clients add it
@_language
def lsp(language: str | None) -> None:
    """Start a language server on standard input and output."""
    from derive.frontends.editor.server import run_server

    run_server(language)


def main() -> None:
    gc.set_threshold(50_000, 20, 20)  # terms form no cycles, and are made by the million
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # a Windows console has no θ
    try:
        try:
            cli.main(prog_name="derive", standalone_mode=False)
        finally:
            if not sys.stdout.closed:  # the language server closes it
                sys.stdout.flush()
    except click.ClickException as error:
        error.show()
        sys.exit(2)
    except (click.Abort, KeyboardInterrupt):
        click.echo("derive: interrupted", err=True)
        sys.exit(130)
    except OSError as error:
        os.dup2(
            os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno()
        )  # or Python fails again at exit
        if isinstance(error, BrokenPipeError):
            sys.exit(141)
        click.echo(f"derive: {error.filename or 'output'}: {error.strerror or error}", err=True)
        sys.exit(2)
