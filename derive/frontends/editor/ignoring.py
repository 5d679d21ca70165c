"""The edit that adds an `ignore` directive for a step."""

from __future__ import annotations

import re

from derive.document.formats.scanning import Kind
from derive.document.sections import Document
from derive.steps import Edit, Step
from derive.terms.term import Span

_COMMENTS = {
    "latex": "% derive: ignore",
    "markdown": "<!-- derive: ignore -->",
    "rst": ".. derive: ignore\n",
    "text": "# derive: ignore",
    "typst": "// derive: ignore",
}
_OPENING = re.compile(
    r"(?:\$\$|\$(?=\s)|\\\[|(?:```|:::)\W*math.*|\.\. math::)(?:\s*\n\s*:[\w-]+:.*)*\s*\Z"
)


def ignoring(document: Document, step: Step) -> Edit | None:
    """A directive covers the formulas on its own line, or else the next one."""
    source, text = document.source, document.source.as_written.text
    items = [each for each in document.scan.items if each.kind in (Kind.FORMULA, Kind.BROKEN)]
    spans = [source.origin((each.start, each.end)) for each in items]
    own = next((span for span in spans if span[0] <= step.span[0] < span[1]), None)
    if own is None:
        return None
    kind = "typst" if source.made_from else source.kind
    opening = _OPENING.search(text, max(own[0] - 300, 0), own[0])
    is_a_block = bool(opening) or "\n" in text[slice(*own)]
    above = text.rfind("\n", 0, opening.start() if opening else own[0]) + 1
    if is_a_block and not _meets(spans, above, own[0]):
        margin = re.compile(r"[ \t>]*").match(text, above)
        return Edit(above, "", f"{margin[0] if margin else ''}{_COMMENTS[kind]}\n")
    end = (text + "\n").index("\n", own[1])
    return (
        None
        if kind == "rst" or _meets(spans, end, end + 1)
        else Edit(end, "", " " + _COMMENTS[kind])
    )


def _meets(spans: list[Span], start: int, end: int) -> bool:
    return any(first < end and start < last for first, last in spans)
