"""The formulas, headings and directives of a Markdown file, MyST and Quarto included."""

from __future__ import annotations

import re
from functools import cache
from itertools import pairwise
from typing import TYPE_CHECKING

from derive.document.formats.plain_text import scan_plain
from derive.document.formats.preamble import definitions_in
from derive.document.formats.scanning import DIRECTIVE, DRAWINGS, LABEL, Canvas, Item, Kind, Scan
from derive.terms.term import Span

if TYPE_CHECKING:
    from markdown_it import MarkdownIt

_MARKDOWN_HEADING = re.compile(
    rf"^[ \t]{{0,3}}(?:#{{1,6}}[ \t]|(?:\*\*|__)?(?:{LABEL})|(?:\*\*|__)(?:ex[ae]mple|exerci[cs]e))",
    re.M | re.I,
)
_CODE_DIRECTIVES = re.compile(
    r"\{(code.*|raw|literalinclude|mermaid|tikz|eval-rst|python|r|julia|ojs|dot|bash|jupyter.*|\..*)\}"
)

_FENCE_OPTIONS = re.compile(r"(?:[ \t]*:[\w-]+:.*\n)*")
_COLON_FENCE = re.compile(
    r"^[ \t]*(:{3,})[ \t]*\{(math|code[\w-]*)\}.*\n((?s:.*?))^[ \t]*\1[ \t]*$", re.M
)
_CODE_SPAN = re.compile(r"(\{math\}|\$)?(?<![`\\])(`+)(?!`)(.{1,500}?)(?<!`)\2(?!`)(\$)?", re.S)
_MARKUP = re.compile(
    r"""[$]|\\[A-Za-z(\[]|</?\w+[^=>]*[=>]|://|\]\(|==|=\s*["']|^\s*[:!#]|\{[.#:%{]|\w{3}=\w"""
)
_SUM_IN_PROSE = re.compile(
    r"(?<=\w: )\d[-+*×^/()\d ]{0,80}(?:=[-+*×^/()\d ]{1,80}){1,6}(?<=[\d)])(?=[.,;](?:\s|$))"
)
_DASHES = re.compile(r"(?m)(?:^[ \t]*- .*(?:\n|\Z)){2,}")
_TYPESET = re.compile(r"\\|\$\$|&")
DEEPEST_DIRECTIVE = 8


@cache
def _parser() -> MarkdownIt:
    """Blocks alone, since inline tokens do not say where they are."""
    from markdown_it import MarkdownIt
    from mdit_py_plugins.front_matter import front_matter_plugin

    return (
        MarkdownIt("commonmark", {"html": False})
        .use(front_matter_plugin)
        .disable(["inline", "reference"])
    )


def scan_markdown(text: str) -> Scan:
    canvas, hidden = Canvas(text), list[Span]()
    if re.search(r"`|~~~|^---|^(?:    |\t)", text, re.M):
        _read_blocks(canvas, 0, len(text), hidden, DEEPEST_DIRECTIVE)
    for match in _COLON_FENCE.finditer(text) if ":::" in text else ():
        _add_fence(canvas, match.span(), match.span(3), match[2] == "math", hidden)
    canvas.blank(sorted(hidden))
    canvas.blank_all(r"^[ \t]*(?:(?:>(?!=)[ \t]?)+|:{3,}[ \t]*\S*)", re.M)
    canvas.directives(rf"<!--\s*{DIRECTIVE}(.*?)\s*-->")
    canvas.directives(rf"^[ \t]*%[ \t]*{DIRECTIVE}(.*)")
    canvas.blank_between("<!--", "-->")
    canvas.blank_between(r"<(script|style|pre|code|svg)\b", "</{0}>")
    canvas.blank_between(r"\[asy\]", "[/asy]")
    canvas.blank_between(rf"\\begin\{{({DRAWINGS})\}}", "\\end{{{0}}}")
    canvas.blank_all(r"^[ \t]*%.*", re.M)
    canvas.blank([span for _, _, span in definitions_in(canvas.text)])
    canvas.items = sorted(
        (each for each in canvas.items if _is_shown(each, canvas)), key=lambda item: item.start
    )
    return _with_typed_lines(canvas.finished(_MARKDOWN_HEADING))


def _with_typed_lines(scan: Scan) -> Scan:
    """A line with a relation and no delimiter may be typed mathematics."""
    rest = Canvas(scan.text)
    rest.blank(
        [(item.start, item.end) for item in scan.items if item.kind in (Kind.FORMULA, Kind.BROKEN)]
    )
    typed = [
        line
        for line in re.finditer(r"(?m)^.*(?:[=≈≤≥]|\S [<>] \S).*$", rest.text)
        if _is_typed(line[0], scan.text[slice(*line.span())])
    ]
    lines = {line.start() for line in typed}
    sums = (
        each
        for each in _SUM_IN_PROSE.finditer(rest.text)
        if rest.text.rfind("\n", 0, each.start()) + 1 not in lines
    )
    scan.items += [
        Item(Kind.FORMULA, *each.span(), latex=False)
        for each in sums
        if re.search(r"\d *[-+*×^/] *[\d(]", each[0])
    ]
    scan.items.sort(key=lambda item: item.start)
    if not typed:
        return scan
    others = pairwise([0, *(end for line in typed for end in line.span()), len(scan.text)])
    rest.blank(list(others)[::2])
    lists = (
        re.compile(r"(?m)^[ \t]*-").finditer(scan.text, *each.span())
        for each in _DASHES.finditer(scan.text)
    )
    rest.blank([dash.span() for dashes in lists for dash in dashes])
    plain, pieces, position = scan_plain(rest.text), [], 0
    for line in typed:
        pieces += [scan.text[position : line.start()], plain.text[slice(*line.span())]]
        position = line.end()
    starts = {line.start() for line in typed}
    items = [*(item for item in scan.items if item.start not in starts), *plain.items]
    return Scan(
        "".join([*pieces, scan.text[position:]]), sorted(items, key=lambda item: item.start)
    )


def _is_typed(line: str, written: str) -> bool:
    return line == written and len(line) <= 200 and not _MARKUP.search(line)


def _is_shown(item: Item, canvas: Canvas) -> bool:
    return item.kind is not Kind.FORMULA or bool(canvas.text[item.start : item.end].strip())


def _read_blocks(canvas: Canvas, start: int, end: int, hidden: list[Span], depth: int) -> None:
    text = canvas.text[start:end]
    lines = [start, *(start + match.end() for match in re.finditer("\n", text)), end]
    for token in _parser().parse(text):
        if token.map is None:
            continue
        span = (lines[token.map[0]], lines[token.map[1]])
        if token.type == "inline":
            _read_code_spans(canvas, span, hidden)
        elif token.type == "front_matter" or (
            token.type == "code_block" and not _TYPESET.search(token.content)
        ):
            hidden.append(span)
        elif token.type == "fence":
            first = token.map[0] + 1
            body = (lines[first], lines[min(first + token.content.count("\n"), len(lines) - 1)])
            _read_fence(canvas, "".join(token.info.split()[:1]), span, body, hidden, depth)


def _read_fence(
    canvas: Canvas, name: str, span: Span, body: Span, hidden: list[Span], depth: int
) -> None:
    """Code goes, a maths fence is a formula, and any other directive is transparent."""
    is_math = name in ("{math}", "math")
    if is_math or not name.startswith("{") or _CODE_DIRECTIVES.match(name) or not depth:
        _add_fence(canvas, span, body, is_math, hidden)
    else:
        hidden += [(span[0], canvas.text.index(name, span[0]) + len(name)), (body[1], span[1])]
        _read_blocks(canvas, *body, hidden, depth - 1)


def _add_fence(canvas: Canvas, span: Span, body: Span, is_math: bool, hidden: list[Span]) -> None:
    options = _FENCE_OPTIONS.match(canvas.text, *body)
    start = options.end() if options else body[0]
    hidden += [(span[0], start), (body[1], span[1])] if is_math else [span]
    canvas.items += [Item(Kind.FORMULA, start, body[1], display=True)] if is_math else []


def _read_code_spans(canvas: Canvas, span: Span, hidden: list[Span]) -> None:
    for match in _CODE_SPAN.finditer(canvas.text, *span):
        if match[1] == "{math}" or (match[1] and match[4]):
            canvas.items.append(Item(Kind.FORMULA, *match.span(3)))
            hidden += [(match.start(), match.start(3)), (match.end(3), match.end())]
        else:
            hidden.append((match.start(2), match.end(3) + len(match[2])))
