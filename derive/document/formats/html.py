"""A web page as Markdown, with the line of the page that each line comes from."""

from __future__ import annotations

import re

from derive.document.formats.pandoc import as_markdown
from derive.document.formats.scanning import DIRECTIVE

_READER = "html+tex_math_dollars+tex_math_single_backslash"
_TAG = r"""<(?:[^<>"']|"[^"<]*+"|'[^'<]*+')*+>"""
_PART = re.compile(
    rf"<!--\s*(?P<directive>{DIRECTIVE}[^\n]*?)\s*-->|<!--.*?(?:-->|\Z)"
    r"|<(?P<raw>script|style|pre|code|svg|title|textarea)\b.*?(?:</(?P=raw)\s*>|\Z)"
    rf"|(?P<math><(?:\w+:)?math\b.*?(?:</(?:\w+:)?math\s*>|\Z))|{_TAG}|(?P<text>[^<\s][^<\n]*)",
    re.S | re.I,
)
# Pandoc would join these two numbers, and it knows a binomial by one spelling alone.
_HIDDEN_PRODUCT = re.compile(
    r"(?<=</mn>)<mo>(?:\u2062|&(?:\#x2062|\#8290|InvisibleTimes|it);)</mo>(?=\s*<(?:mn|mfrac))"
)
_BINOMIAL = re.compile(r"""<mfrac linethickness=["']0[\w.]{0,3}["']>""")
_MARK = re.compile("\ue000(\\d+)\ue001")


def from_html(page: str) -> tuple[str, list[int]]:
    """Pandoc keeps no positions, so a mark goes through it before each piece of text."""
    page = re.sub("[\ue000\ue001]|</?main\\b[^<>]*>", "", page)  # pandoc would read <main> alone
    page = _BINOMIAL.sub(r'<mfrac linethickness="0pt">', _HIDDEN_PRODUCT.sub("<mo>⋅</mo>", page))
    marks: list[tuple[int, str]] = []  # a line of the page, and the directive there
    seen, line = 0, 1

    def marked(part: re.Match[str]) -> str:
        nonlocal seen, line
        seen, line = part.start(), line + page.count("\n", seen, part.start())
        is_new = not marks or marks[-1][0] != line
        is_shown = part["math"] or part["text"] or "math/tex" in part[0][:80]
        if not (part["directive"] or (is_new and is_shown)):
            return part[0]
        marks.append((line, part["directive"] or ""))
        return f"\ue000{len(marks) - 1}\ue001{part[0]}"

    return _unmarked(as_markdown(_PART.sub(marked, page).encode(), _READER), marks)


def _unmarked(markdown: str, marks: list[tuple[int, str]]) -> tuple[str, list[int]]:
    rows, lines, line = list[str](), list[int](), 1
    for row in markdown.split("\n"):
        head, *rest = _MARK.split(row)
        for index, text in zip(rest[::2], rest[1::2], strict=True):
            own, directive = marks[min(int(index), len(marks) - 1)]
            if own != line and re.search(r"[^\s#>*\-\d.|]", head):
                rows.append(head)
                lines.append(line)
                head = ""
            line, head = own, head + (f"<!-- {directive} -->" if directive else "") + text
        rows.append(head)
        lines.append(line)
    return "\n".join(rows), lines
