"""A course's French, from a gettext catalogue whose keys are the English text."""

from __future__ import annotations

import io
import re
from pathlib import Path

from derive.script.errors import ScriptError
from derive.script.model import Prose, Text

_WORDS = re.compile(r"[^\W\d_]{2}")
_FORMULA = re.compile(r"\$[^$]*\$")


class Catalogue:
    """With no file, English stands for French, and nothing is missing."""

    def __init__(self, path: Path | None = None) -> None:
        self.path = path
        self._french = _read(path) if path else {}
        self.asked: dict[str, None] = {}

    @property
    def missing(self) -> list[str]:
        return [english for english in self.asked if english not in self._french]

    def text(self, prose: Prose) -> Text:
        if not isinstance(prose, str | Text):
            raise ScriptError("not prose", kind=type(prose).__name__)
        english, french = prose if isinstance(prose, Text) else (prose, "")
        if french or not self.path or not _WORDS.search(_FORMULA.sub("", english)):
            return Text(english, french)
        self.asked[english] = None
        return Text(english, self._french.get(english, ""))

    def entries_to_add(self) -> str:
        from babel.messages.pofile import escape

        return "\n\n".join(f'msgid {escape(english)}\nmsgstr ""' for english in self.missing)


def _read(path: Path) -> dict[str, str]:
    from babel.messages.pofile import PoFileError, read_po

    try:
        messages = read_po(io.StringIO(path.read_text("utf-8-sig")), abort_invalid=True)
    except (OSError, ValueError, LookupError, PoFileError) as error:
        raise ScriptError("bad catalogue", path=path, cause=error) from None
    return {
        each.id: each.string
        for each in messages
        if isinstance(each.id, str)
        and isinstance(each.string, str)
        and each.string
        and not each.fuzzy
    }
