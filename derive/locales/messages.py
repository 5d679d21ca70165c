"""Everything that derive says, in English and French."""

from __future__ import annotations

import tomllib
from functools import cache
from pathlib import Path

LANGUAGES = ("en", "fr")


@cache
def catalogue() -> dict[str, list[str]]:
    texts = (path.read_text("utf-8") for path in sorted(Path(__file__).parent.glob("*.toml")))
    return tomllib.loads("\n".join(texts))


def say(key: str, language: str = "en", **blanks: object) -> str:
    position = LANGUAGES.index(language)
    detail = blanks.get("detail")
    if isinstance(detail, str) and f"detail: {detail}" in catalogue():
        blanks["detail"] = catalogue()[f"detail: {detail}"][position]
    return catalogue()[key][position].format(**blanks)
