"""The things to check: files, standard input, and the copies in a learning platform's export."""

from __future__ import annotations

import re
import sys
import zipfile
import zlib
from dataclasses import dataclass
from pathlib import Path, PurePosixPath

from derive.document.formats.errors import UnreadableFile
from derive.document.formats.source import (
    Source,
    decode,
    from_bytes,
    from_file,
    from_text,
    read_stream,
)

MOST_MEMBERS, MOST_UNPACKED = 10_000, 2_000_000_000
_FAILURES = (
    zipfile.BadZipFile,
    zlib.error,
    OSError,
    EOFError,
    RuntimeError,
    NotImplementedError,
    ValueError,
)


@dataclass(frozen=True)
class Input:
    path: Path
    member: str = ""  # of an archive, which is never unpacked to the disk
    error: str = ""  # why it cannot be read, if that is known already

    def __str__(self) -> str:
        return f"{self.path}/{self.member}" if self.member else str(self.path)

    def source(self) -> Source:
        if self.error:
            raise UnreadableFile(self.error)
        if not self.member:
            is_piped = str(self.path) == "-"
            return (
                from_text(decode(read_stream(sys.stdin.buffer)))
                if is_piped
                else from_file(self.path)
            )
        try:
            with zipfile.ZipFile(self.path) as archive, archive.open(self.member) as stream:
                return from_bytes(read_stream(stream), PurePosixPath(self.member).suffix)
        except _FAILURES as error:
            raise UnreadableFile(f"it cannot be unpacked: {error}") from None


def copies_in(path: Path) -> list[Input]:
    """One for each file, and one for each student's folder that holds none."""
    if path.is_dir():
        return [Input(path, error=_NOTHING)]
    if path.suffix.lower() != ".zip":
        return [Input(path)]
    try:
        with zipfile.ZipFile(path) as archive:
            members = archive.infolist()
    except _FAILURES as error:
        return [Input(path, error=f"it is not a zip archive that can be read: {error}")]
    if len(members) > MOST_MEMBERS or sum(each.file_size for each in members) > MOST_UNPACKED:
        limits = f"{MOST_MEMBERS} files or {MOST_UNPACKED // 10**9} GB"
        return [Input(path, error=f"the archive is over the limit of {limits}")]
    names = sorted({each.filename for each in members if not _is_clutter(each.filename)})
    folders = {parent.as_posix() + "/" for name in names for parent in PurePosixPath(name).parents}
    return [Input(path, name, _fault(name)) for name in names if name not in folders] or [
        Input(path, error=_NOTHING)
    ]


_NOTHING = "nothing was handed in"


def _is_clutter(name: str) -> bool:
    parts = PurePosixPath(name).parts
    return any(
        part.startswith((".", "~$", "__MACOSX")) and part != ".." for part in parts
    ) or name.endswith("Thumbs.db")


def _fault(name: str) -> str:
    if re.search(r"^[/\\]|^\w:|(?:^|[/\\])\.\.(?:[/\\]|$)", name):
        return "its path leads out of the archive"
    return _NOTHING if name.endswith("/") else ""
