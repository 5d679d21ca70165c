"""The formulas, headings and directives of a reStructuredText file."""

from __future__ import annotations

import re
from collections.abc import Iterator

from derive.document.formats.preamble import definitions_in
from derive.document.formats.scanning import DIRECTIVE, LABEL, Canvas, Item, Kind, Scan
from derive.terms.term import Span

_HEADING = re.compile(
    rf"^\w.*\n(?P<rule>[-=~^\"'#*+])(?P=rule){{2,}}[ \t]*$|^[ \t]*(?:\*\*)?(?:{LABEL})",
    re.M | re.I,
)
_OPENING = re.compile(
    r"^(?P<indent>[ \t]*(?:(?:[-*+]|[\d#]+\.)[ \t]+)?)"
    r"(?:\.\.(?:[ \t]+(?P<name>[\w:-]+?) ?::|(?![ \t]*[\[_])(?=\s|$))|.*(?P<literal>::)[ \t]*$)",
    re.M,
)
_CODE = re.compile(r"code.*|sourcecode|raw|.*literal.*|doctest|test.*|plot|tikz|i?python|jupyter.*")
_OPTIONS_BEFORE, _OPTIONS_AFTER = (
    re.compile(r"(?:\s*:[\w-]+:.*)*\s*"),
    re.compile(r"\n[ \t]+:[\w-]+:"),
)
_PARAGRAPH = re.compile(r"\S(?:.|\n(?![ \t]*$))*", re.M)
_IN_A_PARAGRAPH = r"(?:.|\n(?![ \t]*\n))"
_INTERPRETED = re.compile(
    rf"``{_IN_A_PARAGRAPH}+?``(?!`)|(?::(?P<role>[\w:-]+):)?`(?P<body>{_IN_A_PARAGRAPH}+?)`"
    r"(?::(?P<after>[\w-]+):|(?P<link>_))?"
)


def scan_restructured_text(text: str) -> Scan:
    canvas = Canvas(text)
    canvas.directives(rf"^[ \t]*\.\.[ \t]+{DIRECTIVE}(.*)")
    canvas.blank(list(_outside_formulas(canvas)))
    roles = {"math", *re.findall(r"^\.\. role::\s*([\w-]+)\(math\)", text, re.M)}
    roles |= {""} if re.search(r"^\.\. default-role::\s*math\b", text, re.M) else set()
    canvas.blank(list(_roles(canvas, roles)))
    canvas.blank([span for _, _, span in definitions_in(canvas.text)])
    return canvas.finished(_HEADING)


def _end_of_block(text: str, opening: re.Match[str]) -> int:
    """The next line that is indented no further."""
    outdented = re.compile(rf"\n {{0,{len(opening['indent'].expandtabs())}}}\S").search(
        text, opening.end()
    )
    return outdented.start() if outdented else len(text)


def _outside_formulas(canvas: Canvas) -> Iterator[Span]:
    """Code and comments. The formulas of the `math` blocks go to the canvas."""
    text, position = canvas.text, 0
    while opening := _OPENING.search(text, position):
        name, end = opening["name"] and opening["name"].lower(), _end_of_block(text, opening)
        if name == "math":
            yield opening.span()
            canvas.items += _equations(text, opening.end(), end)
        elif name is None or _CODE.fullmatch(name):
            yield opening.end() if opening["literal"] else opening.start(), end
        else:  # a note or an exercise, whose content is ordinary text
            end = opening.end()
        position = end + 1


def _equations(text: str, start: int, end: int) -> Iterator[Item]:
    """Blank lines part them, and options may stand before or after the first."""
    for paragraph in _PARAGRAPH.finditer(text, start, end):
        options = _OPTIONS_BEFORE.match(text, *paragraph.span())
        first = options.end() if options else paragraph.start()
        after = _OPTIONS_AFTER.search(text, first, paragraph.end())
        if first < paragraph.end():
            yield Item(
                Kind.FORMULA, first, after.start() if after else paragraph.end(), display=True
            )


def _roles(canvas: Canvas, of_formulas: set[str]) -> Iterator[Span]:
    """The marks around inline formulas, and all other interpreted text but references."""
    for match in _INTERPRETED.finditer(canvas.text):
        role = match["role"] or match["after"] or match["link"] or ""
        if match["body"] and role in of_formulas:
            canvas.items.append(Item(Kind.FORMULA, *match.span("body")))
            yield from [(match.start(), match.start("body")), (match.end("body"), match.end())]
        elif role != "eq":
            yield match.span()
