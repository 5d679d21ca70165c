"""Finding input files, and writing output so that a failure leaves the earlier output whole."""

from __future__ import annotations

import os
import tempfile
from collections.abc import Collection, Iterable, Mapping, Sequence
from fnmatch import fnmatch
from functools import partial
from pathlib import Path

_SKIPPED_FOLDERS = frozenset({"node_modules", "_build", "__pycache__", "venv", "site-packages"})


def relative_to(path: Path, folder: Path) -> Path:
    try:
        return Path(os.path.relpath(path, folder))
    except ValueError:  # on another Windows drive
        return path


def is_excluded(path: Path, patterns: Sequence[str], root: Path | None) -> bool:
    relative = relative_to(path, root or Path.cwd())
    names = [*(each.as_posix() for each in (relative, *relative.parents)), relative.name]
    return any(fnmatch(name, pattern.rstrip("/")) for pattern in patterns for name in names)


def expand(
    paths: Iterable[Path],
    suffixes: Collection[str] | None,
    exclude: Sequence[str] = (),
    root: Path | None = None,
) -> list[Path]:
    """The files named, and those with these suffixes under the folders named, in a stable order.

    Without suffixes: every file, and every folder that is empty.
    """
    excluded = partial(is_excluded, patterns=exclude, root=root)
    found: list[Path] = []
    for path in paths:
        if not path.is_dir():
            found += [] if excluded(path) else [path]
            continue
        for folder, folders, names in os.walk(path):
            folders[:] = sorted(
                name for name in folders if name[0] != "." and name not in _SKIPPED_FOLDERS
            )
            inside = (
                Path(folder, name) for name in sorted(names) if not name.startswith((".", "~$"))
            )
            wanted = [
                each for each in inside if suffixes is None or each.suffix.lower() in suffixes
            ]
            is_empty = suffixes is None and not (wanted or folders) and Path(folder) != path
            found += [
                each for each in ([Path(folder)] if is_empty else wanted) if not excluded(each)
            ]
    return list(dict.fromkeys(found))


def scripts_under(
    paths: Iterable[Path], exclude: Sequence[str] = (), root: Path | None = None
) -> list[Path]:
    return [
        path
        for path in expand(paths, {".py"}, exclude, root)
        if path.name not in ("conftest.py", "__init__.py")
    ]


def write_all(contents: Mapping[Path, bytes]) -> None:
    """Every file is first written in full beside its place, and only then are they all moved in."""
    staged: dict[Path, Path] = {}
    mask = os.umask(0)
    os.umask(mask)
    try:
        for path, data in contents.items():
            path.parent.mkdir(parents=True, exist_ok=True)
            if path.is_dir():
                raise IsADirectoryError(21, "Is a directory", str(path))
            handle, name = tempfile.mkstemp(dir=path.parent, prefix=".derive-")
            staged[path] = Path(name)
            with os.fdopen(handle, "wb") as stream:
                stream.write(data)
                stream.flush()
                os.fsync(handle)
            staged[path].chmod(path.stat().st_mode & 0o777 if path.is_file() else 0o666 & ~mask)
        for path, temporary in staged.items():
            temporary.replace(path)
    finally:
        for temporary in staged.values():
            temporary.unlink(missing_ok=True)
