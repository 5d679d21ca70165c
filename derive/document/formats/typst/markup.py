"""A Typst file as LaTeX: its formulas, headings, labels and directives."""

from __future__ import annotations

import re
from collections.abc import Iterator

from derive.document.formats.scanning import DIRECTIVE
from derive.document.formats.translation import Piece, Translation
from derive.document.formats.typst.formulas import Formula

_BODY = r"""(?:[^$"\\/]|"[^"\n]*+"|\\(?s:.)|//.*+|["/])*+"""
_MARKUP = re.compile(
    rf"(?<!:)//[ \t]*(?P<directive>{DIRECTIVE}.*)"
    r"|(?P<fence>`{3,})(?s:.*?)(?:(?P=fence)|\Z)|`[^`]*`|(?<!:)//.*|/\*(?s:.*?)(?:\*/|\Z)|\\.|%"
    rf"|\#let\s+(?P<bound>[\w-]+)(?P<parameters>\([^()]*\))?\s*=\s*(?:\$(?P<value>{_BODY})\$|[^\[$;\n]*)"
    r'|(?:(?<=\w\()|(?<=\w: ))"[^"\n]*"|\#set\s+math\.(?P<barred>mat|vec)\([^()]*"\|+"'
    r"|\#(?:import|set|show)\b[^\[;\n]*|(?P<heading>^[ \t]*=+[ \t])|(?P<item>^[ \t]*\+[ \t])"
    rf"|@(?P<cited>[\w:-]+)|\$(?P<body>{_BODY})\$(?:[ \t]*<(?P<label>[\w:.-]+)>)?",
    re.M,
)
LONGEST_MACRO = 2000


def from_typst(text: str) -> Translation:
    return Translation(_pieces(text))


def _pieces(text: str) -> Iterator[Piece]:
    macros: dict[str, str | None] = {}
    position = 0
    for match in _MARKUP.finditer(text):
        yield Piece(text[position : match.start()], position, match.start())
        position = match.end()
        if match["bound"]:
            macros[match["bound"]] = _macro(match, macros)
        if match["barred"]:  # its matrices are determinants, in a scope that is not followed
            macros[match["barred"]] = None
        if match["body"] is None:
            yield Piece(_instead_of(match), *match.span())
        else:
            yield from _formula(match, macros)
    yield Piece(text[position:], position, len(text))


def _macro(match: re.Match[str], macros: dict[str, str | None]) -> str | None:
    if match["value"] is None or match["parameters"]:
        return None
    pieces = Formula(match.string, *match.span("value"), macros).latex()
    latex = "".join(piece.text for piece in pieces)
    return latex if len(latex) < LONGEST_MACRO else None


def _instead_of(match: re.Match[str]) -> str:
    if match["directive"]:
        return f"% {match['directive']}"
    if match["cited"]:
        return rf"\eqref{{{match['cited']}}}"
    return r"\section " if match["heading"] else r"\item " if match["item"] else " "


def _formula(match: re.Match[str], macros: dict[str, str | None]) -> Iterator[Piece]:
    start, end = match.span("body")
    is_displayed = match["body"][:1].isspace() and match["body"][-1:].isspace()
    label = rf"\label{{{match['label']}}}" if match["label"] else ""
    yield Piece(r"\[" if is_displayed else r"\(", start - 1, start)
    yield from Formula(match.string, start, end, macros).latex()
    yield Piece(label + (r"\]" if is_displayed else r"\)"), end, end + 1)
