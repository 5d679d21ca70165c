"""The labels of equations, and the references to them."""

from __future__ import annotations

import re

from derive.document.formats.scanning import Item

_LABEL = re.compile(r"\\(?:label|tag)\*?\{([^{}]+)\}")
_LABEL_BEFORE = re.compile(r":(?:label|name):[ \t]*(\S+)\s*$")
_LABEL_AFTER = re.compile(r"(?:\$\$|\\\])?[ \t]*(?:\(([\w:.-]+)\)[ \t]*(?:\n|$)|\{#([\w:.-]+)\})")
_REFERENCE = re.compile(
    r"\\\w*ref\*?\{([^{}]+)\}|(?:\{eq\}|:eq:)`([^`]+)`|\]\(#([\w:.-]+)\)|@(eq-[\w-]+)|(?<![\w)}])\((\d[\d.]*)\)"
)


def label_of(text: str, item: Item, offset: int) -> str:
    """Of the row of the formula in which the offset lies, or else of the formula."""
    labels = list(_LABEL.finditer(text, item.start, item.end))
    own = [
        each
        for each in labels
        if "\\\\" not in text[min(each.end(), offset) : max(each.start(), offset)]
    ]
    if own or len(labels) == 1:
        return (own or labels)[0][1]
    outside = _LABEL_AFTER.match(text, item.end) or (
        item.display and _LABEL_BEFORE.search(text, max(item.start - 100, 0), item.start)
    )
    return outside[outside.lastindex or 1] if outside else ""


def cited_in(prose: str) -> frozenset[str]:
    return frozenset(map("".join, _REFERENCE.findall(prose)))
