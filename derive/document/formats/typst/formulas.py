"""A Typst formula as LaTeX. A slash takes only its two neighbours, and drops their brackets."""

from __future__ import annotations

import re
from collections.abc import Mapping
from typing import NamedTuple, TypeAlias

from derive.document.formats.translation import Piece
from derive.document.formats.typst.symbols import ENVIRONMENTS, FUNCTIONS, NAMES, SHORTHANDS

Macros: TypeAlias = Mapping[str, str | None]  # in LaTeX; None for what only running could tell
Pieces: TypeAlias = list[Piece]

_SIGNS = "|".join(map(re.escape, sorted(SHORTHANDS, key=len, reverse=True)))
_TOKEN = re.compile(
    r"""(?P<skipped>//.*|/\*(?s:.*?)\*/)|\#h\([^()]*\)|"(?:[^"\\]|\\.)*"|\d+(?:\.\d+)?|'+"""
    r'|delim:\s*(?:"[^"]*"|\#?\w+)\s*,?'
    rf"|\#[\w-]+|[A-Za-z]{{2,}}(?:\.[a-z]+)*|{_SIGNS}|\S"
)
_CLOSING = {"(": ")", "[": "]", "{": "}"}
_ROOTS = {"√": r"\sqrt", "∛": r"\sqrt[3]", "∜": r"\sqrt[4]"}
_ENDS = frozenset(_CLOSING.values())


class Atom(NamedTuple):
    pieces: Pieces
    is_bracketed: bool = False  # in round brackets, which an exponent or a fraction drops

    def braced(self, opening: str = "{") -> Pieces:
        inner = self.pieces[1:-1] if self.is_bracketed else self.pieces
        first, last = self.pieces[0], self.pieces[-1]
        return [Piece(opening, first.start, first.end), *inner, Piece("}", last.start, last.end)]


def _command(latex: str) -> str:
    return latex + " " if re.search(r"\\[A-Za-z]+$", latex) else latex


def _refused(name: str) -> str:
    """A command that no reader knows, so that the formula is refused under this name."""
    return _command("\\Typst" + "".join(map(str.capitalize, re.findall("[A-Za-z]+", name))))


class Formula:
    def __init__(self, text: str, start: int, end: int, macros: Macros) -> None:
        found = (each for each in _TOKEN.finditer(text, start, end) if not each["skipped"])
        self._tokens = [Piece(each[0], *each.span()) for each in found]
        self._tokens.append(Piece("", end, end))
        self._at, self._depth, self._macros = 0, 0, macros

    def latex(self) -> Pieces:
        try:
            return self._row(frozenset())
        except RecursionError:
            return [Piece(_refused("nesting") + "=", self._tokens[0].start, self._tokens[-1].end)]

    @property
    def _next(self) -> Piece:
        return self._tokens[self._at]

    def _take(self) -> Piece:
        token = self._next
        self._at += bool(token.text)
        return token

    def _touches(self, text: str) -> bool:
        return self._next.text == text and self._next.start == self._tokens[self._at - 1].end

    def _row(self, ends: frozenset[str]) -> Pieces:
        pieces: Pieces = []
        self._depth += 1
        while self._next.text and self._next.text not in ends:
            if pieces and self._next.start > pieces[-1].end:
                pieces.append(Piece(" ", pieces[-1].end, self._next.start))
            pieces += self._fraction().pieces
        self._depth -= 1
        return pieces

    def _has_a_decimal_comma(self) -> bool:
        """Within brackets, it parts two arguments."""
        if self._depth > 1 or not self._touches(","):
            return False
        after = self._tokens[self._at + 1]
        return after.text.isdigit() and after.start == self._next.end

    def _fraction(self) -> Atom:
        atom = self._attached()
        while self._next.text == "/":
            self._take()
            atom = Atom([*atom.braced(r"\frac{"), *self._attached().braced()])
        return atom

    def _attached(self) -> Atom:
        atom = self._primary(takes_a_bracket=True)
        while True:
            if self._next.text in ("^", "_"):
                atom = Atom([*atom.pieces, self._take(), *self._script()])
            elif self._touches("!") or self._next.text.startswith("'"):
                atom = Atom([*atom.pieces, self._take()])
            elif atom.pieces[-1].text.startswith("'") and self._touches("("):
                atom = Atom([*atom.pieces, *self._primary().pieces])
            else:
                return atom

    def _script(self) -> Pieces:
        """a^b^c is a^(b^c)."""
        sign, atom = self._tokens[self._at - 1].text, self._primary()
        if self._touches("!"):
            atom = Atom([*atom.pieces, self._take()])
        if self._next.text == sign:
            atom = Atom([*atom.pieces, self._take(), *self._script()])
        is_a_bare_sign = (
            sign == "^" and atom.pieces[0].text == "-" and self._next.start == atom.pieces[0].end
        )
        if is_a_bare_sign and self._next.text.isalnum():  # x^-1 is printed as x⁻ 1
            return [atom.pieces[0]._replace(text=_refused("exponent"))]
        return atom.braced()

    def _primary(self, takes_a_bracket: bool = False) -> Atom:
        token = self._take()
        if token.text in _CLOSING:
            return self._group(token)
        if token.text in _ROOTS:
            return Atom([token._replace(text=_ROOTS[token.text]), *self._attached().braced()])
        if token.text.isdigit() and self._has_a_decimal_comma():
            return Atom([token, self._take(), self._take()])
        is_known = token.text in FUNCTIONS or token.text in ENVIRONMENTS
        if is_known and token.text not in self._macros and self._touches("("):
            return Atom(self._call(token))
        pieces = [token._replace(text=self._spelling(token.text))]
        is_applied = token.text[:1].isalpha() and (takes_a_bracket or len(token.text) > 1)
        return Atom(
            pieces + self._primary().pieces if is_applied and self._touches("(") else pieces
        )

    def _group(self, opening: Piece) -> Atom:
        inner = self._row(_ENDS)
        marks = [each._replace(text=self._spelling(each.text)) for each in (opening, self._take())]
        return Atom([marks[0], *inner, marks[1]], (marks[0].text, marks[1].text) == ("(", ")"))

    def _spelling(self, text: str) -> str:
        name = text.removeprefix("#")
        if name in self._macros and len(text) > 1:
            return self._macros[name] or _refused(name)
        if text.startswith("#h("):
            return r"\, " if re.match(r"#h\((?:-|0?\.|[0-4]pt)", text) else r"\quad "
        if text == '","':
            return "{,}"
        if text.startswith('"'):
            return r"\text{" + re.sub(r"[\\{}$]", "", text[1:-1]).replace("%", r"\%") + "}"
        if latex := SHORTHANDS.get(text) or NAMES.get(text):
            return _command(latex)
        if re.fullmatch("[A-Za-z]{2,}", text):
            return _command("\\" + text)
        return _refused(text) if re.match(r"#|[A-Za-z]{2}", text) else text

    def _call(self, name: Piece) -> Pieces:
        self._take()
        delimiter = ""
        arguments, marks = list[Pieces](), list[Piece]()
        while not marks or marks[-1].text in (",", ";"):
            if self._next.text.startswith("delim:"):
                delimiter = self._take().text
            arguments.append(self._row(frozenset(",;)")))
            marks.append(self._take())
        if len(arguments) > 1 and not arguments[-1]:
            del arguments[-1], marks[-2]
        glue = _glue(name.text, [mark.text for mark in marks], delimiter)
        pieces = [name._replace(text=_command(glue[0]))]
        for argument, mark, text in zip(arguments, marks, glue[1:], strict=True):
            pieces += [*argument, mark._replace(text=_command(text))]
        return pieces


def _glue(name: str, marks: list[str], delimiter: str) -> list[str]:
    """What stands before, between and after the arguments of a function."""
    if "||" in delimiter or "‖" in delimiter:  # a norm
        return [_refused(name) + "(", *marks]
    if name in ENVIRONMENTS:
        environment = "vmatrix" if "|" in delimiter else ENVIRONMENTS[name]
        between = [" & " if (name, mark) == ("mat", ",") else r" \\ " for mark in marks[:-1]]
        return [rf"\begin{{{environment}}}", *between, rf"\end{{{environment}}}"]
    if name == "lr":
        return ["", *marks[:-1], ""]
    glue = FUNCTIONS[name].split("#")
    return glue if len(glue) == len(marks) + 1 else [_refused(name) + "(", *marks]
