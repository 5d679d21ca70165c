"""Word, ODT, HTML and other containers as Markdown, through pandoc."""

from __future__ import annotations

import re
import shutil
import subprocess
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from itertools import accumulate
from pathlib import Path

from derive.document.formats.errors import UnreadableFile

OLDEST = (2, 19)  # earlier ones lack --sandbox, or drop parts of Word's sums
SECONDS = 60
_MATHEMATICS = re.compile(r"((?<!\\)\$\$?.+?(?<!\\)\$\$?)", re.S)
_CELL = re.compile(r"((?:^|&|\$) *)\{([^&\n$]*)\}(?= *(?:&|\\\\|\$|$))", re.M)
_WRITER = "markdown-smart-simple_tables-multiline_tables-grid_tables-raw_html-native_divs-native_spans-fenced_divs-bracketed_spans-header_attributes"


def _candidates() -> Iterator[str]:
    with suppress(ImportError):
        import pypandoc

        yield from map(str, (Path(pypandoc.__file__).parent / "files").glob("pandoc*"))
    yield from filter(None, [shutil.which("pandoc")])


@cache
def usable_pandoc() -> str | None:
    for program in _candidates():
        with suppress(OSError, subprocess.SubprocessError):
            banner = subprocess.run(
                [program, "--version"], capture_output=True, timeout=SECONDS, check=True
            ).stdout
            if tuple(map(int, re.findall(rb"\d+", banner)[:2])) >= OLDEST:
                return program
    return None


def as_markdown(data: bytes, reader: str) -> str:
    if (program := usable_pandoc()) is None:
        raise UnreadableFile(
            "this kind of file needs pandoc 2.19 or later: install it, or derive's “word” extra"
        )
    command = [
        program,
        "+RTS",
        "-M1g",
        "-RTS",
        "--sandbox",
        f"--from={reader}",
        f"--to={_WRITER}",
        "--wrap=none",
        f"--lua-filter={Path(__file__).with_name('tables.lua')}",
    ]
    try:
        run = subprocess.run(command, input=data, capture_output=True, timeout=SECONDS, check=False)
    except (OSError, subprocess.TimeoutExpired) as error:
        raise UnreadableFile(f"pandoc failed: {error}") from None
    if run.returncode:
        raise UnreadableFile(
            f"pandoc cannot read it: {run.stderr.decode(errors='replace').strip()[:200]}"
        )
    pieces = _MATHEMATICS.split(run.stdout.decode("utf-8", errors="replace"))
    return "".join(
        (_with_bare_cells if place % 2 else _as_typed)(piece) for place, piece in enumerate(pieces)
    )


def _with_bare_cells(formula: str) -> str:
    """A row of MathML comes in braces, which would hide its relation sign."""

    def bare(cell: re.Match[str]) -> str:
        depths = accumulate(
            (each == "{") - (each == "}") for each in re.findall(r"\\.|[{}]", cell[2])
        )
        return cell[0] if -1 in depths else cell[1] + cell[2]

    return _CELL.sub(bare, formula)


def _as_typed(prose: str) -> str:
    """Raised and lowered text as exponents and subscripts, without pandoc's emphasis and escapes."""
    prose = re.sub(r"(?<!\\)\*+", "", prose)
    prose = re.sub(
        r"(?<!\\)\^([^\s^]+)\^",
        lambda raised: f"^{raised[1]}" if raised[1].isdigit() else f"^({raised[1]})",
        prose,
    )
    prose = re.sub(r"(?<!\\)~(\w+)~", r"_\1", prose)
    return re.sub(r"\\([^\w\s$`]|_)|\\$", r"\1", prose, flags=re.M)
