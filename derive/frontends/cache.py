"""Reports kept by the content that they were made from.

They are in the user's own cache folder, so a repository cannot bring a verdict with it.
"""

from __future__ import annotations

import hashlib
import io
import os
import pickle
import sys
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import cached_property
from pathlib import Path
from typing import Any

from platformdirs import user_cache_path

from derive import files
from derive.document.formats.errors import UnreadableFile
from derive.document.formats.pandoc import usable_pandoc
from derive.document.formats.preamble import macros_of
from derive.document.formats.source import CONVERTED, KINDS, from_bytes, read_bytes
from derive.document.options import Options
from derive.kernel.reasons import Reason
from derive.steps import FileReport

DAYS_KEPT = 30
_RECORDS = (
    "derive.steps",
    "derive.terms.term",
    "derive.terms.operators",
    "derive.kernel.judgement",
    "derive.kernel.reasons",
)


class _Reader(pickle.Unpickler):
    def find_class(self, module: str, name: str) -> Any:
        found = super().find_class(module, name) if module in _RECORDS else None
        if not isinstance(found, type) or found.__module__ != module:
            raise pickle.UnpicklingError(name)
        return found


class Cache:
    def __init__(self, options: Options) -> None:
        self._options = options
        self._folder = (
            Path(os.environ.get("DERIVE_CACHE") or user_cache_path("derive", False)) / "reports"
        )

    @cached_property
    def _setting(self) -> str:
        """Any change to derive's own files outdates every report."""
        sources = sorted(Path(files.__file__).parent.rglob("*.py"))
        stamps = [(each.st_size, each.st_mtime_ns) for each in map(os.stat, sources)]
        return repr((sys.version, stamps, self._options))

    def entry(self, path: Path) -> Path | None:
        """Where the report on this content, with the macros that it draws on, belongs."""
        if not path.is_file():
            return None
        try:
            data, suffix = read_bytes(path), path.suffix.lower()
            is_converted = KINDS.get(suffix) in CONVERTED
            outside = usable_pandoc() if is_converted else macros_of(from_bytes(data, suffix, path))
        except (UnreadableFile, MemoryError):
            return None
        content = hashlib.sha256(ascii((self._setting, suffix, outside)).encode() + data)
        return self._folder / content.hexdigest()

    def load(self, entry: Path, path: Path) -> FileReport | None:
        with suppress(Exception):  # damage of any kind is a miss
            data = entry.read_bytes()
            if data[:32] == hashlib.sha256(entry.name.encode() + data[32:]).digest():
                report: FileReport = _Reader(io.BytesIO(data[32:])).load()
                report.path = str(path)
                return report
        return None

    def store(self, entry: Path, report: FileReport) -> None:
        was_hurried = any(step.judgement.reason is Reason.TIME for step in report.steps)
        if report.error or was_hurried or self.entry(Path(report.path)) != entry:
            return
        with suppress(OSError, RecursionError):
            data = pickle.dumps(report)
            files.write_all({entry: hashlib.sha256(entry.name.encode() + data).digest() + data})

    def prune(self) -> None:
        with suppress(OSError):
            for entry in self._folder.glob("?" * 64):
                if time.time() - entry.stat().st_mtime > DAYS_KEPT * 86400:
                    entry.unlink()


def reports_on(
    paths: Sequence[Path], cache: Cache, check: Callable[[list[Path]], Iterator[FileReport]]
) -> Iterator[FileReport]:
    """In the order of the paths. Only those that the cache lacks go to `check`."""
    entries = {path: cache.entry(path) for path in paths}
    missing = {
        path: None for path, entry in entries.items() if not (entry and os.access(entry, os.R_OK))
    }
    fresh = check(list(missing)) if missing else iter(())
    for path, entry in entries.items():
        report = cache.load(entry, path) if entry and path not in missing else None
        if report is None:
            report = next(fresh if path in missing else check([path]))
            if entry:
                cache.store(entry, report)
        yield report
    next(fresh, None)  # lets it stop its workers
    if missing:
        cache.prune()
