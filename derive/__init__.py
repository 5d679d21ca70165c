"""Verify derivations in physics and mathematics, step by step."""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from derive.api import Verdict, decide, parse
    from derive.kernel.judgement import Status
    from derive.notation.errors import ReadError
    from derive.script.course import Chapter, Course
    from derive.script.derivation import Derivation
    from derive.script.errors import StepError
    from derive.script.model import Text
    from derive.script.result import Result

__version__ = "0.1.0"
__all__ = [
    "Chapter",
    "Course",
    "Derivation",
    "ReadError",
    "Result",
    "Status",
    "StepError",
    "Text",
    "Verdict",
    "decide",
    "parse",
]

# Loaded on first use, so that `derive --help` and the pytest plugin start at once.
_HOMES = {
    "Chapter": "script.course",
    "Course": "script.course",
    "Derivation": "script.derivation",
    "ReadError": "notation.errors",
    "Result": "script.result",
    "Status": "kernel.judgement",
    "StepError": "script.errors",
    "Text": "script.model",
    "Verdict": "api",
    "decide": "api",
    "parse": "api",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'derive' has no attribute {name!r}")
    value = globals()[name] = getattr(import_module(f"derive.{_HOMES[name]}"), name)
    return value
