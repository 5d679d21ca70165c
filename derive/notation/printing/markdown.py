"""Text and formulas for Markdown, where neither may turn into markup."""

from __future__ import annotations

import re


def markdown_text(text: str) -> str:
    return re.sub(r"([\\`*_\[\]<>#$|&{}])", r"\\\1", text)


def markdown_math(source: str) -> str:
    return "$" + source.strip().replace("\\|", r"\Vert ").replace("|", r"\vert ").strip() + "$"
