"""Units after a number: in upright type, or as bare letters where they cannot be variables."""

from __future__ import annotations

import re
from collections.abc import Iterator
from decimal import Decimal
from typing import NamedTuple

from derive.notation import units
from derive.notation.context import Clue, Context
from derive.notation.doubts import Doubt
from derive.notation.errors import ReadError
from derive.notation.lexing.tokens import SPACED, WIDE, Token
from derive.notation.lexing.unit_text import unit_of
from derive.notation.parsing.base import BaseParser
from derive.notation.unit_names import COMMON_UNITS
from derive.terms.numerals import has_decimal, is_power_of_ten, is_value
from derive.terms.operators import PRODUCTS, Op
from derive.terms.term import Term, free_symbols, joined, make, rational_value

LONGEST_UNIT = 40  # tokens
_SIGNS = ("°", "%", "‰")
_LETTERS = ("word", "letter", "name", "upright")
_OPEN_EXPONENT = re.compile(r"\^([{(]-?(\d/)?|-?)$")
_RAISED_AFTER_A_LETTER = re.compile(r"^\s*[A-Z]\s*\^[\s{]*$")  # the P of 2 P°
MOSTLY_VARIABLES = frozenset("dSTHLFChg")
_AFTER_ANY_DECIMAL = frozenset("JNWVKsm")  # nobody multiplies these by 0.1 and leaves it at that
_NEXT_SMALLER = {"h": "min", "min": "s"}


class _Letters(NamedTuple):
    """Letters in the type of variables that spell a unit, and how they stand."""

    names: tuple[str, ...]
    divides: bool  # it has a negative power
    spaced: bool  # from the number
    measured: bool  # the number is a decimal, or has a power of ten
    last: bool  # it ends a side
    taken: bool  # all its letters name quantities too

    @property
    def is_rate(self) -> bool:
        return len(self.names) > 1 and self.names[-1] in ("s", "h", "K") and self.divides

    @property
    def is_long(self) -> bool:
        return any(len(name) > 1 for name in self.names)


def sees_unit(parser: BaseParser, factors: list[Term]) -> bool:
    if free_symbols(factors[-1]):
        return False
    position = parser.position
    found = unit_after(parser, joined(Op.MUL, factors))
    parser.position = position
    return found is not None


def unit_after(parser: BaseParser, value: Term) -> Term | None:
    """The unit here, if the value is a number that can have one. The parser moves past it."""
    first = parser.peek()
    if first.kind not in _LETTERS and first.text not in _SIGNS:
        return None
    if value.op is Op.QUANTITY or value.has(Op.BASIS) or free_symbols(value):
        return None
    for text, end in reversed(list(_spellings(parser))):
        used = parser.tokens[parser.position : end]
        is_upright = any(token.kind == "word" or token.text in _SIGNS for token in used)
        unit = unit_of(text, rare=is_upright or _may_be_rare(parser, text))
        if unit is not None:
            if is_upright:
                parser.hints.clues.add(Clue.UNIT)
            elif not _are_units(parser, unit, value, end):
                return None
            parser.position = end
            return unit
    return None


def _spellings(parser: BaseParser) -> Iterator[tuple[str, int]]:
    """Each text here that may be a whole unit, and the position after it."""
    text, upright = "", False
    for ahead in range(LONGEST_UNIT):
        token = parser.peek(ahead)
        is_bare_power = bool(parser.peek().gap) and _is_bare_power(text, token)
        is_a_label = token.text == "°" and not upright and _RAISED_AFTER_A_LETTER.search(text)
        if is_a_label or not (is_bare_power or _may_continue(text, token)):
            return
        upright |= token.kind in ("word", "upright") or token.text in _SIGNS
        prefixed = text.endswith("μ") or (len(text.strip()) == 1 and token.text == "Ω")
        glued = prefixed or (token.kind != "word" and token.gap < SPACED)
        text += ("" if glued else " ") + _as_typed(parser, token)
        unclosed = [text.count(left) - text.count(right) for left, right in ("()", "{}")]
        if min(unclosed) < 0:
            return
        dangling = token.kind != "word" and text.endswith((".", "*", "·"))
        if not any(unclosed) and not dangling and _can_end(token, parser.peek(ahead + 1), upright):
            yield text, parser.position + ahead + 1


def _as_typed(parser: BaseParser, token: Token) -> str:
    """Where units are in use, psi is one."""
    is_spelled = token.text == "ψ" and token.end - token.start == len("psi")
    return "psi" if is_spelled and parser.context.units else token.text


def _is_bare_power(text: str, token: Token) -> bool:
    """The 1 of m.s-1"""
    is_after_a_dash = text.endswith("-") and text[-2:-1].isalpha() and not token.gap
    return is_after_a_dash and token.text in ("1", "2", "3")


def _may_continue(text: str, token: Token) -> bool:
    if token.kind == "number":
        return bool(_OPEN_EXPONENT.search(text.replace(" ", "")))
    return token.kind in _LETTERS or token.text in (*"/·.*^{}()-", *_SIGNS)


def _can_end(last: Token, following: Token, upright: bool) -> bool:
    if following.text in ("^", "_", "'") or (following.text == "(" and not following.gap):
        return False
    if following.kind == "number":  # 2 h 30
        return True
    if following.kind in ("letter", "name", "function", "command"):
        return upright and last.kind != "letter"
    return True


def _may_be_rare(parser: BaseParser, text: str) -> bool:
    """Pint knows so many units that most short products spell one."""
    if text.strip() in parser.context.final_units:
        return True
    word = re.match(r"\s*([^\W\d_]*)", text)
    is_word = word is not None and len(word[1]) > 2 and bool(re.search("[aeiou]", word[1]))
    return bool(parser.peek().gap) and (is_word or parser.context.units)


def _are_units(parser: BaseParser, unit: Term, value: Term, end: int) -> bool:
    first, context = parser.peek(), parser.context
    if first.kind == "upright":
        return first.text == "d" and end == len(parser.tokens)  # days
    letters = _letters(parser, unit, value, end)
    is_final = letters.last and not parser.latex and context.final_units.issuperset(letters.names)
    if is_final and len(letters.names) == 1 and is_value(value):
        parser.hints.clues.add(Clue.UNIT)
        return True
    if letters.taken and value.has(Op.CONST):  # 2π N
        return False
    usual = _is_usually_a_unit(letters, context, parser.latex) or _is_first_part(
        parser, letters, end
    )
    is_in_doubt = (bool(first.gap) or letters.measured) and (letters.taken or not letters.is_long)
    is_settled = usual and not letters.taken and (context.units or letters.is_rate)
    if is_in_doubt and not is_settled and parser.other_reading(Doubt.UNITS):
        return not usual
    if usual:
        parser.hints.italic_units.add(letters.names)
    return usual


def _letters(parser: BaseParser, unit: Term, value: Term, end: int) -> _Letters:
    names = tuple(node.data for node in unit if node.op is Op.UNIT)
    taken = parser.context.quantities.issuperset("".join(names))
    last = parser.is_outermost and end == len(parser.tokens)
    # TeX drops a plain space, but whoever typed one before a final kg meant it.
    is_meant = last and not taken and (parser.context.units or len(names[0]) > 1)
    return _Letters(
        names,
        unit.has(Op.NEG),
        parser.peek().gap >= (WIDE if parser.latex and not is_meant else SPACED),
        has_decimal(value) or is_power_of_ten(value.args[-1] if value.args else value),
        last,
        taken,
    )


def _is_first_part(parser: BaseParser, letters: _Letters, end: int) -> bool:
    """The h of 2h30 and of 2 h 30 min."""
    following = parser.peek(end - parser.position)
    return letters.names[0] in _NEXT_SMALLER and following.kind == "number"


def _is_usually_a_unit(letters: _Letters, context: Context, latex: bool) -> bool:
    """5.0 m/s² is, and 2 g h is not."""
    names, _, spaced, measured, last, taken = letters
    if not COMMON_UNITS.issuperset(names):
        return letters.is_long and spaced and not taken
    if letters.is_rate:
        return not taken or measured or (last and (names[-1] == "s" or letters.is_long))
    if taken and not context.units:  # m + m = 2 m
        return False
    if letters.is_long:
        return (spaced or measured or not latex) and (not taken or (spaced and (measured or last)))
    if len(names) > 1:
        is_known_pair = names == ("N", "m") or (letters.divides and names[0] in "NJWV")
        return spaced and (
            (is_known_pair and (last or measured)) or (not taken and (measured or context.units))
        )
    if latex and measured and last and names[0] in _AFTER_ANY_DECIMAL:
        return True
    is_likely = context.units or names[0] not in MOSTLY_VARIABLES
    ends_a_value = is_likely and last and not (latex and taken)
    return spaced and (measured or ends_a_value or (context.units and not taken))


def with_unit(parser: BaseParser, start: int, value: Term, unit: Term) -> Term:
    """In 3 m × 2 m the last unit is that of the last number alone."""
    has_units = value.has(Op.UNIT) and value.op in (*PRODUCTS, Op.DIV)
    if has_units or _goes_below_the_slash(parser, start, value):
        last = Term(Op.QUANTITY, (value.args[-1], unit), span=value.args[-1].span)
        return parser.node(start, value.op, *value.args[:-1], _with_smaller_parts(parser, last))
    return parser.spanning(
        start, _with_smaller_parts(parser, parser.node(start, Op.QUANTITY, value, unit))
    )


def _goes_below_the_slash(parser: BaseParser, start: int, value: Term) -> bool:
    """1/2 kg is half a kilogram; 1 / 50 Hz is a period."""
    end = value.span[1] if value.op is Op.DIV and value.span else 0
    slash = next((t for t in parser.tokens[start:] if t.text == "/" and t.start < end), None)
    return slash is not None and bool(slash.gap) != parser.other_reading(Doubt.SLASH)


def _with_smaller_parts(parser: BaseParser, quantity: Term) -> Term:
    """2 h 30 min is one quantity, in the smallest of its units."""
    value, unit = quantity.args
    if parser.peek().kind != "number" or unit.op is not Op.UNIT:
        return quantity
    part = parser.primary()
    smaller = _smaller_unit(parser, unit)
    ratio = units.unit(unit.data).factor / units.unit(smaller.data).factor
    whole = rational_value(value)
    is_alike = units.unit(unit.data).dimension == units.unit(smaller.data).dimension
    if (
        whole is None
        or whole.denominator != 1
        or ratio.denominator != 1
        or ratio <= 1
        or not is_alike
    ):
        raise ReadError("two numbers", "", *(part.span or (0, 0)))
    total = Term(Op.NUM, data=str(int(abs(whole) * ratio) + Decimal(part.data)), span=value.span)
    signed = make(Op.NEG, total) if whole < 0 else total
    # The last part is kept: only its zeros can be padding.
    merged = Term(Op.QUANTITY, (signed, smaller), part.data, quantity.span)
    return _with_smaller_parts(parser, merged)


def _smaller_unit(parser: BaseParser, unit: Term) -> Term:
    if unit.data in ("°", "arcmin") and parser.accept("'"):
        return Term(Op.UNIT, data="arcsec" if parser.accept("'") else "arcmin")
    for text, end in _spellings(parser):
        if (smaller := unit_of(text)) is not None and smaller.op is Op.UNIT:
            parser.position = end
            return smaller
    return Term(Op.UNIT, data=_NEXT_SMALLER.get(unit.data, unit.data))


def in_degrees(parser: BaseParser, start: int, value: Term) -> Term | None:
    """30°, 45°30′ or 20 °C."""
    position = parser.position
    is_raised = parser.accept("^")
    if not parser.accept_script("°") or (not is_raised and free_symbols(value)):
        parser.position = position
        return None
    if parser.peek().text.strip() not in ("C", "F", "K"):
        angle = parser.node(start, Op.QUANTITY, value, Term(Op.UNIT, data="°"))
        return parser.spanning(start, _with_smaller_parts(parser, angle))
    if not is_raised:  # it may go on, as in °C/s
        parser.position = position
        return None
    scale = parser.next().text.strip()
    return parser.node(
        start, Op.QUANTITY, value, Term(Op.UNIT, data=f"°{scale}".replace("°K", "K"))
    )
