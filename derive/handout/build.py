"""All the files of a handout, made in memory so that a failure writes none."""

from __future__ import annotations

import os
import shutil
import subprocess
import tempfile
from collections.abc import Iterator, Sequence
from pathlib import Path

from jinja2 import Environment, PackageLoader, StrictUndefined

from derive.handout.drawing import drawn
from derive.handout.narration import is_left_blank, narrated
from derive.handout.outline import Outline
from derive.handout.writers import HtmlWriter, MarkdownWriter, TexWriter
from derive.locales.messages import say
from derive.notation.printing.latex import latex
from derive.script.derivation import Derivation
from derive.script.model import Display
from derive.terms.term import conjuncts

_WRITERS = {"html": HtmlWriter, "tex": TexWriter, "md": MarkdownWriter}
_ENGINES = ("pdflatex", "lualatex", "xelatex")
# The writers escape all prose, each for its own format; these marks leave LaTeX's braces alone.
_templates = Environment(
    loader=PackageLoader("derive.handout"),
    block_start_string="((*", block_end_string="*))", variable_start_string="(((", variable_end_string=")))",
    comment_start_string="((=", comment_end_string="=))",
    trim_blocks=True, lstrip_blocks=True, keep_trailing_newline=True, undefined=StrictUndefined,
)  # fmt: skip


class BuildError(Exception):
    def __init__(self, message: str, status: int) -> None:
        super().__init__(message)
        self.status = status


def render(outline: Outline, form: str, language: str, edition: str = "") -> str:
    """`edition` is empty, "worksheet" or "key"."""
    writer = _WRITERS[form](outline, language, blanks=edition == "worksheet")
    return _templates.get_template(f"handout.{form}").render(
        outline=outline, w=writer, narrated=narrated, language=language, edition=edition
    )


def handout_files(
    derivations: Sequence[Derivation],
    name: str,
    forms: Sequence[str],
    languages: Sequence[str],
    worksheet: bool,
) -> dict[str, bytes]:
    engine = next(filter(shutil.which, _ENGINES), None)
    if "pdf" in forms and engine is None:
        raise BuildError(
            "a PDF needs pdflatex: install TeX Live (on Debian: texlive-latex-recommended, texlive-lang-french and lmodern) or MiKTeX",
            2,
        )
    outline, files = Outline(derivations), dict[str, bytes]()
    if "fr" in languages:
        _require_translations(outline)
    suffixes = {"pdf" if form in ("tex", "pdf") else "svg" for form in forms}
    for language in languages:
        for figure in outline.figures:
            try:
                files |= drawn(figure, language, suffixes)
            except Exception as error:  # the drawing is the script's own code
                raise BuildError(
                    f"the figure {figure.id} raised {type(error).__name__}: {error}", 1
                ) from None
        for edition in ("worksheet", "key") if worksheet else ("",):
            stem = "-".join(filter(None, (name, edition, language)))
            for form in forms:
                text = render(outline, "tex" if form == "pdf" else form, language, edition).encode()
                files[f"{stem}.{form}"] = (
                    _compiled(text, files, engine) if form == "pdf" and engine else text
                )
        if worksheet:
            files |= dict(_tasks(outline, language))
    return files


def _require_translations(outline: Outline) -> None:
    for catalogue in dict.fromkeys(part.chapter._catalogue for part in outline.parts):
        if catalogue.missing:
            raise BuildError(
                f"{catalogue.path} lacks the French for these entries; add them, or build with --language en\n\n{catalogue.entries_to_add()}",
                1,
            )


def _tasks(outline: Outline, language: str) -> Iterator[tuple[str, bytes]]:
    """For each section with a blank, the task of reaching its last result."""
    for section in outline.sections:
        displays = [block for block in section.derivation._blocks if isinstance(block, Display)]
        results = [each for each in displays if each.kind == "result"] or [
            each for each in displays if each.kind == "step"
        ]
        if results and any(map(is_left_blank, displays)):
            writer = MarkdownWriter(outline, language, blanks=False)
            goal = results[-1].statement
            lines = [
                f"# {writer.text(section.derivation._title(language))}",
                "",
                say("task givens", language),
                "",
            ]
            lines += [
                f"<!-- derive: assume ${latex(given)}$ -->\n- {writer.formula(given)}\n"
                for given in results[-1].givens
            ]
            lines += [f"{say('task goal', language)} {writer.formula(goal)}.", ""]
            lines += [f"<!-- derive: goal ${latex(part)}$ -->" for part in conjuncts(goal)[:1]]
            yield (
                f"tasks/{section.derivation._id}-{language}.md",
                ("\n".join(lines) + "\n").encode(),
            )


def _compiled(source: bytes, files: dict[str, bytes], engine: str) -> bytes:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "figures").mkdir()
        for path, data in {
            "handout.tex": source,
            **{p: d for p, d in files.items() if p.startswith("figures/")},
        }.items():
            (folder / path).write_bytes(data)
        command = [
            engine,
            "-interaction=nonstopmode",
            "-halt-on-error",
            "-no-shell-escape",
            "handout.tex",
        ]
        for _ in range(3):  # the contents, then the page numbers that they shift
            run = subprocess.run(
                command,
                cwd=folder,
                capture_output=True,
                stdin=subprocess.DEVNULL,
                env=os.environ | {"SOURCE_DATE_EPOCH": "0", "FORCE_SOURCE_DATE": "1"},
                check=False,
            )
            if run.returncode:
                log = run.stdout.decode(errors="replace")
                raise BuildError(
                    f"{engine} failed: {log[log.find(chr(10) + '!') :].strip()[:500]}", 2
                )
        return (folder / "handout.pdf").read_bytes()
