"""Where a report goes."""

from __future__ import annotations

from collections.abc import Iterable
from pathlib import Path

import click

from derive import files


def _encoded(chunk: str | bytes) -> bytes:
    return chunk if isinstance(chunk, bytes) else chunk.encode("utf-8", "backslashreplace")


def emit(chunks: Iterable[str | bytes], output: Path | None, is_for_people: bool = False) -> None:
    """Text for people follows the console's encoding; the other formats are always UTF-8."""
    if output:
        files.write_all({output: b"".join(map(_encoded, chunks))})
        return
    for chunk in chunks:
        click.echo(chunk if is_for_people else _encoded(chunk), nl=False)
