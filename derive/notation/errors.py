"""The one error that reading a formula raises, and the limits on what is read."""

from __future__ import annotations

from derive.locales.messages import say

MAX_LENGTH = 50_000  # tokens in one formula, after its macros are expanded
MAX_NESTING = 60
MAX_DIGITS = 1_000
MAX_EXPANSIONS = 5_000
MAX_ORDER = 20  # of a derivative


class ReadError(ValueError):
    """A formula that cannot be read. `start` and `end` are offsets into its text."""

    def __init__(self, key: str, detail: str, start: int, end: int, text: str = "") -> None:
        super().__init__(key, detail, start, end, text)
        self.key, self.detail, self.start, self.end, self.text = key, detail, start, end, text

    def __str__(self) -> str:
        excerpt = (
            self.text
            if len(self.text) < 80
            else self.text[max(self.start - 30, 0) : self.start + 40]
        )
        place = f"column {self.start + 1}" + (f" of “{excerpt}”" if excerpt else "")
        return f"{place}: {say(self.key, detail=self.detail)}"
