"""Running proof scripts. They are Python: only trusted files belong here."""

from __future__ import annotations

import importlib.util
import linecache
import sys
import traceback
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from derive.kernel.judgement import Status
from derive.script.derivation import Derivation
from derive.script.workings import gathering
from derive.steps import FileReport


@dataclass
class Loaded:
    """The derivations of the files that were asked for; others that they import are left out."""

    derivations: list[Derivation] = field(default_factory=list)
    reports: list[FileReport] = field(default_factory=list)

    @property
    def verified(self) -> bool:
        steps = (step for report in self.reports for step in report.steps)
        clean = all(step.status in (Status.PROVED, Status.ASSUMED) for step in steps)
        return clean and not any(report.error for report in self.reports)


def load(paths: Sequence[Path]) -> Loaded:
    """Run the scripts, which may import one another by their file names."""
    gathered: list[Derivation] = []
    reports = {path.resolve(): FileReport(str(path)) for path in paths}
    folders = list(dict.fromkeys(path.parent for path in reports))
    token, bytecode = gathering.set(gathered), sys.dont_write_bytecode
    sys.dont_write_bytecode = True
    linecache.checkcache()
    try:
        for folder in folders:
            _run_folder(
                folder, {path: report for path, report in reports.items() if path.parent == folder}
            )
    finally:
        gathering.reset(token)
        sys.dont_write_bytecode = bytecode
    # A script that raises is run again by each one that imports it.
    latest = {(Path(each._path).resolve(), each._line, each._id): each for each in gathered}
    loaded, seen = Loaded(), set()
    for (path, line, name), derivation in latest.items():
        if report := reports.get(path):
            if name in seen:
                report.error, report.error_line = f"the id {name} is used twice", line
            seen.add(name)
            loaded.derivations.append(derivation)
            report.steps += derivation._steps
            report.lines |= {
                step.line: linecache.getline(derivation._path, step.line).rstrip()
                for step in derivation._steps
            }
    loaded.reports = [report for report in reports.values() if report.steps or report.error]
    return loaded


def _run_folder(folder: Path, reports: dict[Path, FileReport]) -> None:
    before = set(sys.modules)
    sys.path.insert(0, str(folder))
    importlib.invalidate_caches()
    try:
        for path, report in reports.items():
            try:
                _run(path)
            except (Exception, SystemExit) as error:
                frames = [
                    f for f in traceback.extract_tb(error.__traceback__) if Path(f.filename) == path
                ]
                line = (
                    error.lineno
                    if isinstance(error, SyntaxError) and error.filename == str(path)
                    else None
                )
                report.error = f"{type(error).__name__}: {error}"
                report.error_line = line or (frames[-1].lineno if frames else None) or 1
    finally:
        sys.path.remove(str(folder))
        for name in set(sys.modules) - before:
            if Path(getattr(sys.modules[name], "__file__", None) or "").parent == folder:
                del sys.modules[name]


def _run(path: Path) -> None:
    name = path.stem
    if existing := sys.modules.get(name):
        if getattr(existing, "__file__", None) == str(path):
            return
        name = f"derive_script_{name}"
    spec = importlib.util.spec_from_file_location(name, path)
    if spec is None or spec.loader is None:
        raise ImportError("a proof script is a .py file")
    module = sys.modules[name] = importlib.util.module_from_spec(spec)
    try:
        spec.loader.exec_module(module)
    except BaseException:
        del sys.modules[name]
        raise
