"""The layout and shorthands of typed work, rewritten in place.

Each rewriting keeps the length of its line, so that offsets stay those of the source.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence

from derive.document.formats.typed_data import with_data_apart, with_powers_of_units
from derive.notation.lexing.unit_text import unit_of

RELATION = re.compile(r"[=<>≤≥≠≈≃⩽⩾⇒⇔⟹⟺∈∝≪≫]|\\(?:le|ge|ne|approx)")
_ESCAPED = re.compile(r"\S*\\[_*^<>|~#\[\].+-]\S*")
_BULLET = re.compile(r"^[ \t]*(?:[•·▪◦‣–]|\*(?=[ \t])|>(?=[ \t])|→|->|-(?=[ \t]+[^\W\d]{3,} ))")
_DASH = re.compile(r"^[ \t]*-(?=[ \t])")
_EMPHASIS = re.compile(r"(?<![\w)*])(\*\*|__)(?=\S)(.+?)(?<=\S)\1(?![\w(*])")
_REFERENCE = r"(?:\(?(?:L|E|R|eq\.? ?)[1-9₁-₉]'?\)?|\([1-9]'?\)|\(i{1,3}\)|\[[1-9]\]|[①-⑨])"
_OWN_LABEL = re.compile(
    rf"(?:(?<=\S)(?:[ \t]{{2,}}|\t|[ \t]*(?:\.{{3,}}|…|-{{2,}})[ \t]*){_REFERENCE}|(?<=[\w²³)]) (?:\((?:L|E)?[1-9]\)|[①-⑨]))[ \t]*$"
)
_CITED = re.compile(rf"(?i)\b(into|in|dans|from|de|using|après) {_REFERENCE}(?= )")
_NAMED = re.compile(r"^[ \t]*\([A-Z]\)(?= +:? *[\w-]+.*=)")
_NOT_WORDS = re.compile(r"(?<!\S)(?![^\W\d]{2})\S+")
_SIDE_NAME = re.compile(r"^[ \t]*[LR]HS ?=|= ?[LR]HS[ \t]*$")
_MULTIPLE = rf"(?:\d+ ?[×x*.]? ?)?{_REFERENCE}(?: ?(?:[×x*/÷]|times|fois) ?\(?-?\d+\)?)?"
_COMBINATION = re.compile(
    rf"^[ \t]*(?:{_REFERENCE} ?(?:←|<-) ?)?{_MULTIPLE}(?: ?(?:[+-]|in|into|dans) ?{_MULTIPLE})*[ \t]*(?::|=>|⇒|→|->|gives|donne)"
)
_ONE_REFERENCE = re.compile(rf"[ \t]*{_REFERENCE}[ \t]*:")
_SHARE = re.compile(r"(?:(?<=%)|(?<=\d/\d)|(?<=[½¼¾⅓⅔])) (?:of|de|des) (?=[£€$]?\d)")
_TIMES = re.compile(r"(?<=[\w)%²³€]) x (?=\(|[£€$]?-?\d|(?:sin|cos|tan|pi|sqrt)\b|[π√])")
_TIMES_BETWEEN_LETTERS = re.compile(r"(?<=[\w)²³½]) x (?=[^\W\d_])")
_X_AS_A_LETTER = re.compile(
    r"(?<![^\W\d])x(?![^\W\d]| [\w(£€$√]| -\d)|(?<![\w)²³%€½] )(?<![^\W\d])x(?![^\W\d])"
)
_BEFORE_A_LONG_NUMBER = re.compile(r"(?<=\d)x(?=\d[.,]?\d)")
_OUT_OF = re.compile(r"(?<=\d) (?:out of|sur) (?=\d[\d.,]*(?: ?=|[ .]*$))")
_SPACED_DOT = re.compile(r"(?<=[\w)²³]) \. (?=[\w(√])")
_DECIMAL_COMMA = re.compile(r"\d,\d+\.10[\^⁻⁰¹²³⁴-⁹]")
_DOT_BEFORE_TEN = re.compile(r"(?<=\d)\.(?=10[\^⁻⁰¹²³⁴-⁹])")
_TIGHT_TIMES = re.compile(r"(?<=[\d)])x(?=\d+x|\(-?\d+\)|\d\d|\d[.,]\d)")
_BETWEEN_NUMBERS = re.compile(r"(?<=[\d)])x(?=\d|\(-?\d+\))")
_NUMBERED_UNKNOWNS = re.compile(r"\dx1 ?[-+] ?\d+x2\b|= ?\d+x[2-9]\s*\Z")  # or pasted powers
_SEQUENCE = re.compile(r"\b([uvwUVW])(?:[01₀₁] ?=|n\+1 ?=|n\))")
_ENDS_ON_WORDS = re.compile(r"[^\W\d]{3}\W*$")
_BOUND = r"(-?[\w√.,]+(?:(?:[-+*^]| ?/ ?)[\w√.,]+)*)"
_BOUNDS = re.compile(
    rf"(?<=[\]∫]) ?(?:entre|between|from|de) {_BOUND} (?:et|and|to|à) {_BOUND}(?: (?:de|of)\b)?(?<![.,])"
)
_COLON = re.compile(
    r"(?<=[\d)])( ?):(\1)(?=[\d(]|-\d)|(?<=[ (×*.][^\W\d]) : (?=\d+ *(?:=|$)|[^\W\d]\d? *$)"
)
_INTRODUCES = re.compile(
    r"(?i)\b(?:pour|for|si|if|avec|with|when|quand|à|at|v[ée]rif\w*|check\w*|ratio|step|[ée]tape)\b"
)
_UNIT_PAIR = re.compile(r"(?<=\d )([A-Za-z]{1,3})-([A-Za-z]{1,3})\b")
_DOLLAR = re.compile(r"\\?\$(?=\d)|(?<=\d)\\?\$|(?<=\d )\\?\$")
_UNDER_BOTH_SIDES = re.compile(r"[ \t]*(\(?[-+×÷/*:x] ?\w+\)?)[ \t]+\1[ \t]*")
_TABLE_ROW = re.compile(r"^[ \t]*\|.*\|.*\|[ \t]*$")


def tidied(text: str) -> str:
    has_unknown_x = bool(
        _X_AS_A_LETTER.search(_BETWEEN_NUMBERS.sub("×", text)) or _NUMBERED_UNKNOWNS.search(text)
    )
    text = with_powers_of_units(text)
    text = _with_indices(text if has_unknown_x else _BETWEEN_NUMBERS.sub("×", text))
    if _DECIMAL_COMMA.search(text):
        text = _DOT_BEFORE_TEN.sub("·", text)
    paragraphs = re.split(r"(\n[ \t]*\n)", text)
    return "".join(
        "\n".join(
            _with_operators(_without_layout(line), has_unknown_x)
            for line in _without_dashes(each.split("\n"))
        )
        for each in paragraphs
    )


def _with_indices(text: str) -> str:
    """Beside u0, the un of a formula is uₙ, and un+1 the next term."""
    for name in set(_SEQUENCE.findall(text)):
        text = re.sub(rf"(?<![^\W\d]){name}n\+1\b", f"{name}ₙ₊₁", text)
        as_an_operand = rf"(?<![^\W\d]){name}n(?= ?[-+=*/×^²)<>])|(?:(?<=[-+=*/×\d])|(?<=[-+=*/×\d] )){name}n\b(?! [^\W\d]{{2}})"
        text = re.sub(as_an_operand, f"{name}ₙ", text)
    return text


def _padded(new: str) -> Callable[[re.Match[str]], str]:
    return lambda match: new.center(len(match[0]))


def _without_dashes(lines: list[str]) -> list[str]:
    """A dash is a bullet if every formula of the paragraph has one, but for a title's; else a minus."""
    formulas = [
        line for line in lines if RELATION.search(line) and not RELATION.match(line.lstrip())
    ]
    dashes = sum(bool(_DASH.match(line)) for line in lines)
    is_a_list = dashes > 1 and all(map(_DASH.match, formulas[dashes > 2 :]))
    return [_DASH.sub(_padded(""), line) for line in lines] if is_a_list else lines


def _without_layout(line: str) -> str:
    if _UNDER_BOTH_SIDES.fullmatch(line):
        return " " * len(line)
    if _TABLE_ROW.match(line) and not RELATION.match(
        line.partition("|")[2].partition("|")[2].lstrip()
    ):
        line = _as_cells(line)
    line = _EMPHASIS.sub(r"  \2  ", line)
    if not re.search(r"\\[A-Za-z]", line):
        line = _ESCAPED.sub(lambda match: match[0].replace("\\", "").rjust(len(match[0])), line)
        line = re.sub(r"\\$", " ", line)
    line = _SIDE_NAME.sub(_padded(""), _NAMED.sub(_padded(""), line))
    line = _without_brace(_BULLET.sub(_padded(""), line))
    if RELATION.search(line):
        line = _CITED.sub(lambda match: match[1].ljust(len(match[0])), line)
        line = _OWN_LABEL.sub(_padded(""), line)
    if (match := _COMBINATION.match(line)) and RELATION.search(line, match.end()):
        line = ("" if _ONE_REFERENCE.fullmatch(match[0]) else "so").ljust(match.end()) + line[
            match.end() :
        ]
    return line


def _as_cells(row: str) -> str:
    """A table's row keeps the cells that hold a relation, and the words of the others."""
    return " ".join(
        cell if RELATION.search(cell) else _NOT_WORDS.sub(_padded(""), cell)
        for cell in row.split("|")
    )


def _without_brace(line: str) -> str:
    """That of a system, which has no partner on its line."""
    line = re.sub(r"[⎧⎨⎩⎪⎰⎱]", " ", line)
    excess = line.count("{") - line.count("}")
    if excess > 0:
        return re.sub(r"(?<!\S)\{", " ", line, count=1)
    return re.sub(r"\}(?=[ \t]*$)", " ", line) if excess else line


def _with_operators(line: str, has_unknown_x: bool) -> str:
    if not RELATION.search(line) and _ENDS_ON_WORDS.search(line):
        return line
    line = _SHARE.sub(_padded("×"), _DOLLAR.sub(_padded("€"), line))
    line = with_data_apart(line)
    if not re.search(r"(?<![\d)])x|x(?![\d(])", line):
        line = _TIGHT_TIMES.sub("×", line)
    line = _BEFORE_A_LONG_NUMBER.sub("×", _OUT_OF.sub(_padded("÷"), line))
    line = _BOUNDS.sub(lambda match: f"_({match[1]})^({match[2]})".ljust(len(match[0])), line)
    line = _SPACED_DOT.sub(" · ", line)
    if has_unknown_x:
        line = "=".join(map(_with_times_between_numbers, line.split("=")))
    else:
        line = _TIMES_BETWEEN_LETTERS.sub(" × ", _TIMES.sub(" × ", line))
    if not _INTRODUCES.search(line):
        line = _COLON.sub(
            lambda match: match[0].replace(":", "÷") if _divides(line, match) else match[0], line
        )
    return _UNIT_PAIR.sub(
        lambda match: match[0].replace("-", "·") if _are_units(match.groups()) else match[0], line
    )


def _with_times_between_numbers(side: str) -> str:
    """If the side has no other x."""
    rewritten = re.sub(r"(?<=\d) x (?=\d)", " × ", side)
    return side if "x" in rewritten else rewritten


def _divides(line: str, colon: re.Match[str]) -> bool:
    """Not in “Exercise 2 : 3x = 6”, where a title comes before."""
    if colon[1] is None:
        return "=" in line[: colon.start()]
    return not re.search(r"[^\W\d]{2,}\.? ?\d+\w?$", line[: colon.start()])


def _are_units(names: Sequence[str]) -> bool:
    return all(len(name) > 1 and unit_of(name) is not None for name in names)
