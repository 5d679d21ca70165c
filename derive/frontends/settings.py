"""Settings, from `derive.toml` or from `[tool.derive]` in `pyproject.toml`."""

from __future__ import annotations

import tomllib
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

_LISTS = ("proofs", "documents", "exclude", "assume")
_KEYS = (*_LISTS, "baseline", "language", "macros", "output", "rules")
_TIERS = ("error", "warning", "off")


class Unusable(Exception):
    """Wrong usage or settings, or an input that cannot be read: exit status 2."""


@dataclass(frozen=True)
class Settings:
    root: Path
    found: bool = False
    proofs: tuple[str, ...] = ("proofs",)
    documents: tuple[str, ...] = ()
    exclude: tuple[str, ...] = ()
    assume: tuple[str, ...] = ()
    language: str | None = None
    macros: dict[str, str] = field(default_factory=dict)
    output: str = "output"
    baseline: str | None = None
    rules: dict[str, str] = field(default_factory=dict)

    def paths(self, names: tuple[str, ...]) -> list[Path]:
        """As short as they can be written from the current folder."""
        here = Path.cwd()
        return [
            path.relative_to(here) if (path := self.root / name).is_relative_to(here) else path
            for name in names
        ]


def load_settings(start: Path) -> Settings:
    """The nearest settings at or above a folder, within its repository."""
    for folder in (start, *start.parents):
        for name in ("derive.toml", "pyproject.toml"):
            if (table := _table(folder / name)) is not None:
                return _checked(table, folder / name)
        if (folder / ".git").exists():
            break
    return Settings(start)


def _table(path: Path) -> Any:
    try:
        data = path.read_bytes() if path.is_file() else None
        own = path.name == "derive.toml"
        if data is None or not (own or b"derive" in data):
            return None
        document = tomllib.loads(
            data.decode("utf-16" if data[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig")
        )
    except UnicodeDecodeError as error:
        line = error.object.count(b"\n", 0, error.start) + 1
        raise Unusable(f"{path}: line {line} is not UTF-8: save the file as UTF-8") from None
    except (OSError, tomllib.TOMLDecodeError) as error:
        raise Unusable(f"{path}: {error}") from None
    return document.get("tool", {}).get("derive", document if own else None)


def _fault(key: str, value: Any) -> str:
    """What the value has to be, if it is not."""
    is_a_list = isinstance(value, list) and all(isinstance(each, str) for each in value)
    is_a_table = isinstance(value, dict) and all(isinstance(each, str) for each in value.values())
    if key in _LISTS:
        return "" if is_a_list else "a list of strings"
    is_right, expected = {
        "baseline": (isinstance(value, str), "a string"),
        "language": (value in ("en", "fr"), '"en" or "fr"'),
        "macros": (is_a_table, "a table of strings"),
        "output": (isinstance(value, str), "a string"),
        "rules": (
            is_a_table and set(value.values()) <= set(_TIERS),
            'a table of "error", "warning" or "off"',
        ),
    }[key]
    return "" if is_right else expected


def _checked(table: Any, path: Path) -> Settings:
    if not isinstance(table, dict):
        raise Unusable(f"{path}: tool.derive must be a table")
    for key, value in table.items():
        if key not in _KEYS:
            raise Unusable(f"{path}: unknown key “{key}”; the keys are {', '.join(_KEYS)}")
        if expected := _fault(key, value):
            raise Unusable(f"{path}: “{key}” must be {expected}")
    values: dict[str, Any] = {
        key: tuple(value) if key in _LISTS else value for key, value in table.items()
    }
    return Settings(path.parent, True, **values)
