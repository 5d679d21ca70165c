"""The formulas, headings and directives of a LaTeX file."""

from __future__ import annotations

import re

from derive.document.formats.preamble import definitions_in, without_comments
from derive.document.formats.scanning import DIRECTIVE, DRAWINGS, LABEL, Canvas, Scan

_LATEX_HEADING = re.compile(
    r"\\(?:chapter|(?:sub)*section|paragraph|question|part|item|example|exercise|exercice)\b"
    r"|\\begin\{(?:ex[ae]mple|exerci[cs]e|exo|problem|question|theorem|frame)\w*\*?\}"
    rf"|^[ \t]*(?:\\noindent\s*)?\\textbf\{{(?:{LABEL})",
    re.M | re.I,
)


def scan_latex(text: str) -> Scan:
    canvas = Canvas(text)
    canvas.blank_between(rf"\\begin\{{((?:{DRAWINGS})\*?)\}}", "\\end{{{0}}}")
    canvas.blank_all(r"\\(?:verb|lstinline)\*?([^\w\s{])(?:(?!\1).){0,500}\1")
    canvas.directives(rf"(?<!\\)%+[ \t]*{DIRECTIVE}(.*)")
    canvas.text = without_comments(canvas.text)
    canvas.blank_between(r"\\iffalse\b", "\\fi")
    canvas.blank([span for _, _, span in definitions_in(canvas.text)])
    begin, end = canvas.text.find("\\begin{document}"), canvas.text.find("\\end{document}")
    canvas.blank([(0, max(begin, 0)), (end if end >= 0 else len(text), len(text))])
    return canvas.finished(_LATEX_HEADING)
