"""Units after a number: in upright type, or as bare letters where they cannot be variables."""

from __future__ import annotations

import re

from derive.notation.context import Context, Hints
from derive.notation.lexing.tokens import SPACED, WIDE, Token
from derive.notation.lexing.unit_text import unit_of
from derive.notation.parsing.cursor import Cursor
from derive.terms.operators import Op
from derive.terms.term import Term


def read_unit(
    cursor: Cursor, context: Context, hints: Hints, latex: bool, measured: bool, outermost: bool
) -> Term | None:
    """The unit at the cursor, which moves past it. `measured` says that a decimal precedes it."""
    start = cursor.position
    first = cursor.peek()
    if first.kind not in ("word", "letter", "name", "upright") and first.text not in ("°", "%"):
        return None
    best: tuple[Term, int] | None = None
    text, end, upright = "", start, False
    while end < len(cursor.tokens) and end - start < 40:
        token = cursor.tokens[end]
        if (
            token.kind not in ("word", "letter", "name", "upright", "number")
            and token.text not in "/·.*^{}()-°%"
        ):
            break
        if token.kind == "number" and not re.search(r"\^[{(]?-?$", text.replace(" ", "")):
            break
        upright |= token.kind in ("word", "upright") or token.text in ("°", "%")
        prefixed = text.endswith("μ") or (text.strip() in ("k", "M", "m") and token.text == "Ω")
        glued = prefixed or (token.kind != "word" and token.gap < SPACED)
        text += ("" if glued else " ") + token.text
        end += 1
        balanced = text.count("(") == text.count(")") and text.count("{") == text.count("}")
        if text.count(")") > text.count("(") or text.count("}") > text.count("{"):
            break
        if balanced and _can_end(
            cursor.tokens[end] if end < len(cursor.tokens) else None, token, upright
        ):
            if (token.kind == "word" or not text.endswith((".", "*", "·"))) and (
                unit := unit_of(text)
            ) is not None:
                best = unit, end
    if best is None:
        return None
    unit, end = best
    used = cursor.tokens[start:end]
    if not any(t.kind == "word" or t.text in ("°", "%") for t in used):
        days = first.kind == "upright" and first.text == "d" and end == len(cursor.tokens)
        if not days and (
            first.kind == "upright"
            or not _are_units(
                unit,
                first,
                context,
                hints,
                latex,
                measured,
                outermost and end == len(cursor.tokens),
            )
        ):
            return None
    if any(len(node.data) > 1 for node in unit if node.op == Op.UNIT):
        hints.features.add("unit")
    cursor.position = end
    return unit


def _can_end(following: Token | None, last: Token, upright: bool) -> bool:
    if following is None:
        return True
    if following.text in ("^", "_", "'") or (following.text == "(" and not following.gap):
        return False
    if following.kind in ("letter", "name", "function", "command", "number"):
        return upright and last.kind != "letter"
    return True


def _are_units(
    unit: Term,
    first: Token,
    context: Context,
    hints: Hints,
    latex: bool,
    measured: bool,
    last: bool,
) -> bool:
    """Whether letters in the type of variables are units: 5.0 m/s², but not 2 g h."""
    names = [node.data for node in unit if node.op == Op.UNIT]
    letters = {letter for name in names for letter in name}
    variables = letters <= context.variables
    long = any(len(name) > 1 for name in names)
    spaced = first.gap >= (WIDE if latex else SPACED)
    speed = len(names) > 1 and names[-1] in ("s", "h", "K") and unit.has(Op.NEG)
    if long:
        plausible = (spaced or measured or speed or not latex) and (
            not variables or (speed and last) or (spaced and (measured or last))
        )
    elif len(names) == 2 and names[0] in ("N", "J", "W", "V") and names[1] in ("m", "C", "K"):
        plausible = spaced and (last or measured) and (unit.has(Op.NEG) or names == ["N", "m"])
    elif speed:
        plausible = not variables or measured or (last and names[-1] == "s")
    else:
        alone = len(names) == 1 and (
            context.units or names[0] not in ("d", "S", "T", "H", "L", "F", "C", "h", "g")
        )
        plausible = spaced and (
            (measured and (len(names) == 1 or not variables))
            or (alone and last and (not latex or not variables))
        )
    # Nobody multiplies a variable by 0.1 and leaves it at that.
    plausible = plausible or (
        latex
        and measured
        and last
        and names[0] in ("J", "N", "W", "V", "K", "s", "m")
        and len(names) == 1
    )
    if plausible:
        hints.ambiguities.add("units")
    return plausible and "units" not in context.choices
