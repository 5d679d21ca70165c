"""Finding the formulas, headings and directives of Markdown and LaTeX.

What is not prose or mathematics is overwritten with spaces, so that offsets stay true.
"""

from __future__ import annotations

import re
from dataclasses import dataclass

from derive.document.preamble import definitions_in, without_comments


@dataclass(frozen=True, slots=True)
class Item:
    kind: str  # formula, heading, directive, or broken for a formula that cannot be whole
    start: int
    end: int
    display: bool = False
    latex: bool = True


@dataclass
class Scan:
    text: str
    items: list[Item]


DIRECTIVE = r"derive\s*:[ \t]*"
_ENVIRONMENTS = "equation|align|alignat|flalign|eqnarray|gather|multline|displaymath|math|dmath|aligned|split|cases"
_OPENING = re.compile(rf"\\\\|\\\$|\$\$|\$|\\\[|\\\(|\\begin\{{((?:{_ENVIRONMENTS})\*?)\}}")
_CLOSING = {
    "$$": re.compile(r"\\.|\$\$", re.S),
    "\\[": re.compile(r"\\.", re.S),
    "\\(": re.compile(r"\\.", re.S),
}
_INLINE = re.compile(r"\\.|[{}$]|\n[ \t]*\n", re.S)
_DRAWINGS = "tikzpicture|circuitikz|pspicture|picture|verbatim|Verbatim|lstlisting|minted|comment|asy|axis|pycode"
LABEL = (
    r"(?:ex(?:o|er[cs]i[cs]e|[ae]mple)?|probl[eè]me?|question|partie|part|q)\.?[ \t]*(?:n°)?[ \t]*\d+\w?\b[.:)]?"
    r"|\(?(?:[a-h]|i{1,3}|iv|\d{1,2})\)(?=[\s*]|$)|\d{1,2}\.(?=[ \t*]+\S|$)"
)
_MARKDOWN_HEADING = re.compile(
    rf"^[ \t]{{0,3}}(?:#{{1,6}}[ \t]|(?:\*\*|__)?(?:{LABEL})|(?:\*\*|__)(?:ex[ae]mple|exerci[cs]e))",
    re.M | re.I,
)
_LATEX_HEADING = re.compile(
    r"\\(?:chapter|(?:sub)*section|paragraph|question|part|item|example|exercise|exercice)\b"
    r"|\\begin\{(?:ex[ae]mple|exerci[cs]e|exo|problem|question|theorem|frame)\w*\*?\}"
    rf"|^[ \t]*(?:\\noindent\s*)?\\textbf\{{(?:{LABEL})",
    re.M | re.I,
)
_FENCE = re.compile(r"[ \t]*(`{3,}|~{3,}|:{3,})[ \t]*(\{[\w.-]+\}|\S*)")
_CODE_DIRECTIVES = re.compile(
    r"\{(code.*|raw|literalinclude|mermaid|tikz|eval-rst|python|r|julia|ojs|dot|bash|jupyter.*|\..*)\}"
)


class _Canvas:
    def __init__(self, text: str) -> None:
        self.text = text
        self.items: list[Item] = []

    def blank(self, spans: list[tuple[int, int]]) -> None:
        pieces, position = [], 0
        for start, end in spans:
            start = max(start, position)
            if end > start:
                pieces += [self.text[position:start], re.sub(r"[^\n]", " ", self.text[start:end])]
                position = end
        self.text = "".join([*pieces, self.text[position:]])

    def blank_all(self, pattern: str, flags: int = 0) -> None:
        self.blank([match.span() for match in re.finditer(pattern, self.text, flags)])

    def blank_between(self, opening: str, closing: str) -> None:
        """`closing` may hold {0} for the opening's first group. An unclosed block is left alone."""
        spans, position, unclosed = [], 0, set()
        pattern = re.compile(opening)
        while match := pattern.search(self.text, position):
            mark = closing.format(*match.groups())
            end = -1 if mark in unclosed else self.text.find(mark, match.end())
            position = match.end() if end < 0 else end + len(mark)
            spans += [(match.start(), position)] if end >= 0 else []
            unclosed |= {mark} if end < 0 else set()
        self.blank(spans)

    def directives(self, pattern: str) -> None:
        self.items += [
            Item("directive", *match.span(1)) for match in re.finditer(pattern, self.text, re.M)
        ]

    def finished(self, headings: re.Pattern[str]) -> Scan:
        formulas = [item for item in self.items if item.kind == "formula"]
        whole = self.text
        self.blank([(item.start, item.end) for item in formulas])
        formulas += _delimited(self.text)
        self.text = whole
        self.blank(sorted((item.start, item.end) for item in formulas))
        titles = [
            Item("heading", match.start(), match.start()) for match in headings.finditer(self.text)
        ]
        items = [*titles, *formulas, *(item for item in self.items if item.kind != "formula")]
        return Scan(whole, sorted(items, key=lambda item: item.start))


def _inline_end(text: str, start: int) -> int:
    depth = 0
    for match in _INLINE.finditer(text, start):
        depth += (match[0] == "{") - (match[0] == "}")
        if match[0] == "$" and (depth <= 0 or "\\text" not in text[start : match.start()]):
            inside, after = text[start : match.start()], text[match.end() : match.end() + 1]
            price = inside[:1].isdigit() and after.isdigit() and inside[-1].isspace()
            return -1 if price else match.start()
        if match[0][0] == "\n":
            break
    return -1


def _delimited(text: str) -> list[Item]:
    found, position, unclosed = [], 0, set()
    while match := _OPENING.search(text, position):
        opening, position = match[0], match.end()
        if opening in ("\\\\", "\\$") or opening in unclosed:
            continue
        if opening == "$":
            closing, end = "$", _inline_end(text, position)
        elif match[1]:
            closing = f"\\end{{{match[1]}}}"
            end = text.find(closing, position)
        else:
            closing = {"$$": "$$", "\\[": "\\]", "\\(": "\\)"}[opening]
            end = next(
                (
                    each.start()
                    for each in _CLOSING[opening].finditer(text, position)
                    if each[0] == closing
                ),
                -1,
            )
        if end < 0:
            unclosed |= {opening} - {"$"}
            line_end = text.find("\n", position)
            rest = text[position : line_end if line_end >= 0 else None][:500]
            if opening != "$" or ("=" in rest and "\\" in rest and "$" not in rest):
                found.append(Item("broken", match.start(), position + len(rest)))
                position += len(rest)
            continue
        span = (match.start(), end + len(closing)) if match[1] else (position, end)
        found.append(Item("formula", *span, display=opening not in ("$", "\\(")))
        position = end + len(closing)
    return found


def scan_latex(text: str) -> Scan:
    canvas = _Canvas(text)
    canvas.blank_between(rf"\\begin\{{((?:{_DRAWINGS})\*?)\}}", "\\end{{{0}}}")
    canvas.blank_all(r"\\(?:verb|lstinline)\*?([^\w\s{])(?:(?!\1).){0,500}\1")
    canvas.directives(rf"(?<!\\)%+[ \t]*{DIRECTIVE}(.*)")
    canvas.text = without_comments(canvas.text)
    canvas.blank_between(r"\\iffalse\b", "\\fi")
    canvas.blank([span for _, _, span in definitions_in(canvas.text)])
    begin, end = canvas.text.find("\\begin{document}"), canvas.text.find("\\end{document}")
    canvas.blank([(0, max(begin, 0)), (end if end >= 0 else len(text), len(text))])
    return canvas.finished(_LATEX_HEADING)


def scan_markdown(text: str) -> Scan:
    canvas = _Canvas(text)
    if text.startswith("---\n") and (end := text.find("\n---", 3)) > 0:
        canvas.blank([(0, end + 4)])
    canvas.blank_all(r"^[ \t]*(?:>(?!=)[ \t]?)+", re.M)
    _fences(canvas)
    canvas.directives(rf"<!--\s*{DIRECTIVE}(.*?)\s*-->")
    canvas.directives(rf"^[ \t]*%[ \t]*{DIRECTIVE}(.*)")
    canvas.blank_between("<!--", "-->")
    canvas.blank_between(r"<(script|style|pre|code|svg)\b", "</{0}>")
    canvas.blank_between(r"\[asy\]", "[/asy]")
    canvas.blank_between(rf"\\begin\{{({_DRAWINGS})\}}", "\\end{{{0}}}")
    roles = list(re.finditer(r"\{math\}`([^`\n]+)`|\$`([^`\n]+)`\$", canvas.text))
    canvas.items += [Item("formula", *match.span(match.lastindex or 1)) for match in roles]
    canvas.blank(
        [
            span
            for m in roles
            for span in ((m.start(), m.start(m.lastindex or 1)), (m.end(m.lastindex or 1), m.end()))
        ]
    )
    canvas.blank_all(r"(?<!`)`[^`\n]{1,500}`(?!`)|^[ \t]*%.*", re.M)
    canvas.blank([span for _, _, span in definitions_in(canvas.text)])
    canvas.items.sort(key=lambda item: item.start)
    return canvas.finished(_MARKDOWN_HEADING)


def _fences(canvas: _Canvas) -> None:
    """Code goes, a maths fence is a formula, and any other directive is transparent."""
    spans: list[tuple[int, int]] = []
    fence, kind, start, options = "", "", 0, False
    indented, previous = False, ""
    for line in re.finditer(r".*\n?", canvas.text):
        text, match = line[0], _FENCE.match(line[0])
        if fence:
            if text.strip().startswith(fence) and not text.strip().strip(fence[0]):
                if kind == "math":
                    canvas.items.append(Item("formula", start, line.start(), display=True))
                fence = ""
                spans.append(line.span())
            elif kind == "code" or (options and re.match(r"\s*:[\w-]+:", text)):
                spans.append(line.span())
            else:
                options = False
        elif match and not (match[1][0] == "`" and "`" in text[match.end(1) :]):
            name = match[2]
            kind = "math" if name in ("{math}", "math") else "code"
            transparent = kind != "math" and (
                (match[1][0] == ":" and "code" not in name)
                or (name.startswith("{") and not _CODE_DIRECTIVES.match(name))
            )
            fence, start, options = "" if transparent else match[1], line.end(), True
            spans.append((line.start(), line.start() + match.end()) if transparent else line.span())
        elif text.strip():
            # An indented block is code if it does not continue a list, and holds no display.
            opens = canvas.text[max(line.start() - 2, 0) : line.start()] == "\n\n" and not re.match(
                r"\s|[-*+]\s|\d+[.)]", previous
            )
            indented = (
                text.startswith(("    ", "\t"))
                and (indented or opens)
                and not re.search(r"\\|\$\$|&", text)
                and previous.count("$$") % 2 == 0
            )
            spans += [line.span()] if indented else []
            previous = text
    canvas.blank(spans)
