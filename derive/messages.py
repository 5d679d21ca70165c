"""Everything that derive says, in English and French."""

from __future__ import annotations

import tomllib
from functools import cache
from pathlib import Path

LANGUAGES = ("en", "fr")


@cache
def catalogue() -> dict[str, list[str]]:
    return tomllib.loads(Path(__file__).with_name("messages.toml").read_text(encoding="utf-8"))


def say(key: str, language: str = "en", **blanks: object) -> str:
    position = LANGUAGES.index(language)
    detail = blanks.get("detail")
    if isinstance(detail, str) and f"detail: {detail}" in catalogue():
        blanks["detail"] = catalogue()[f"detail: {detail}"][position]
    return catalogue()[key][position].format(**blanks)
