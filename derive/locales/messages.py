"""Everything that derive says, in English and French, from gettext catalogues."""

from __future__ import annotations

from functools import cache
from gettext import GNUTranslations
from pathlib import Path

LANGUAGES = ("en", "fr")


@cache
def _catalogue(language: str) -> GNUTranslations:
    with (Path(__file__).parent / language / "derive.mo").open("rb") as compiled:
        return GNUTranslations(compiled)


def has_wording(key: str) -> bool:
    return any(_catalogue(language).gettext(key) != key for language in LANGUAGES)


def say(key: str, language: str = "en", **blanks: object) -> str:
    words = _catalogue(language).gettext
    if (
        isinstance(detail := blanks.get("detail"), str)
        and words(f"detail: {detail}") != f"detail: {detail}"
    ):
        blanks["detail"] = words(f"detail: {detail}")
    return words(key).format(**blanks)


def say_count(key: str, count: int, language: str = "en", **blanks: object) -> str:
    return _catalogue(language).ngettext(key, key, count).format(count=count, **blanks)
