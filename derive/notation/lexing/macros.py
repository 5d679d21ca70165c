"""Macros: the author's own, and those of the physics, siunitx and esvect packages."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import lru_cache

from derive.notation.errors import MAX_EXPANSIONS, MAX_LENGTH, ReadError
from derive.notation.lexing import siunitx
from derive.notation.lexing.tokens import (
    SPACED,
    TIGHT,
    Token,
    argument,
    group_end,
    lex,
    spelling,
    text_at,
)


@dataclass(frozen=True)
class Macro:
    body: str
    arguments: int = 0
    default: str | None = None  # of an optional first argument


Macros = Mapping[str, Macro]

_STANDARD: dict[str, Macro] = {
    "dfrac": Macro(r"\frac"), "tfrac": Macro(r"\frac"), "cfrac": Macro(r"\frac"), "nicefrac": Macro(r"\frac"),
    "sfrac": Macro(r"\frac"), "flatfrac": Macro(r"\frac"), "dbinom": Macro(r"\binom"), "tbinom": Macro(r"\binom"),
    "d": Macro(r"\mathrm{d}"), "differential": Macro(r"\dd"), "derivative": Macro(r"\dv"),
    "partialderivative": Macro(r"\pdv"), "abs": Macro(r"\lvert #1\rvert", 1), "norm": Macro(r"\lVert #1\rVert", 1),
    "vu": Macro(r"\hat{#1}", 1), "pqty": Macro("(#1)", 1), "bqty": Macro("[#1]", 1), "Bqty": Macro("(#1)", 1),
    "vqty": Macro(r"\lvert #1\rvert", 1), "eval": Macro("[#1]", 1), "expval": Macro(r"\langle #1\rangle", 1),
    "qq": Macro(r"\quad\text{ #1 }", 1), "qand": Macro(r"\text{ and }"), "qor": Macro(r"\text{ or }"),
    "numprint": Macro(r"\num"), "np": Macro(r"\num"), "unit": Macro(r"\si"),
    "imath": Macro("i"), "jmath": Macro("j"), "ohm": Macro("Ω"), "textdegree": Macro("°"), "AA": Macro("Å"),
    "textmu": Macro("μ"), "upmu": Macro("μ"), "micro": Macro("μ"), "textohm": Macro("Ω"), "upOmega": Macro("Ω"),
    "permil": Macro("‰"), "textperthousand": Macro("‰"), "textcelsius": Macro(r"\celsius"), "degres": Macro("°"),
    "euro": Macro("€"), "texteuro": Macro("€"), "pounds": Macro("£"), "celsius": Macro(r"\mathrm{°C}"),
}  # fmt: skip


@lru_cache(maxsize=4096)
def _template(body: str) -> list[Token]:
    return lex(body)


def _filled(body: str, arguments: list[list[Token]], call: Token, end: int) -> list[Token]:
    """The body with its arguments. What the macro itself adds is located at its call."""
    result: list[Token] = []
    template, position = _template(body), 0
    while position < len(template):
        token = template[position]
        following = template[position + 1].text if position + 1 < len(template) else ""
        if token.text == "#" and following.isdigit() and 0 < int(following) <= len(arguments):
            result += arguments[int(following) - 1]
            position += 2
        else:
            result.append(token._replace(start=call.start, end=end))
            position += 1
    return [result[0]._replace(gap=call.gap or SPACED), *result[1:]] if result else result


class _Call:
    """Reads the arguments that follow one command."""

    def __init__(self, tokens: list[Token], position: int) -> None:
        self.tokens, self.position = tokens, position + 1
        self.arguments: list[list[Token]] = []

    def sees(self, text: str) -> bool:
        return self.position < len(self.tokens) and self.tokens[self.position].text == text

    def star(self) -> None:
        self.position += self.sees("*")

    def optional(self) -> list[Token] | None:
        if not self.sees("["):
            return None
        start, self.position = self.position, group_end(self.tokens, self.position, "[", "]")
        return self.tokens[start + 1 : self.position - 1]

    def take(self) -> str:
        found, self.position = argument(self.tokens, self.position)
        self.arguments.append(found)
        return f"#{len(self.arguments)}"

    def text(self) -> str:
        self.take()
        return spelling(self.arguments.pop())


def _derivative(sign: str) -> Callable[[_Call], str]:
    def read(call: _Call) -> str:
        call.star()
        order = call.optional()
        power = f"^{{{spelling(order)}}}" if order else ""
        parts = [call.take()]
        while call.sees("{") and len(parts) < (3 if "partial" in sign else 2):
            parts.append(call.take())
        if len(parts) == 3:
            return rf"\frac{{{sign}^2 {{#1}}}}{{{sign} #2 {sign} #3}}"
        top = "{#1}" if len(parts) == 2 else ""
        return rf"\frac{{{sign}{power} {top}}}{{{sign} {parts[-1]}{power}}}"

    return read


def _differential(call: _Call) -> str:
    order = call.optional()
    return r"\,\mathrm{d}" + (f"^{{{spelling(order)}}}" if order else "")


def _number(call: _Call) -> str:
    call.optional()
    text = call.text()
    if "(" in text:  # an uncertainty, not a factor
        last = call.tokens[call.position - 1]
        raise ReadError("no reading", text.strip(), last.start, last.end)
    return siunitx.number_text(text)


def _angle(call: _Call) -> str:
    call.optional()
    return siunitx.angle_text(call.text())


def _unit(call: _Call) -> str:
    call.optional()
    call.take()
    return rf"\,\mathrm{{{siunitx.unit_text(call.arguments.pop())}}}"


def _quantity(call: _Call) -> str:
    """siunitx's number with a unit, or the physics package's brackets."""
    start = call.position
    if call.sees("[") and text_at(call.tokens, group_end(call.tokens, start, "[", "]")) == "{":
        start = group_end(call.tokens, start, "[", "]")
    if text_at(call.tokens, start) != "{":
        return ""
    if text_at(call.tokens, group_end(call.tokens, start)) == "{":
        return _number(call) + _unit(call)
    return f"({call.take()})" if call.sees("{") else ""


def _starred_vector(call: _Call) -> str:
    if not call.sees("*"):
        return r"\vec"
    call.star()
    return rf"\vec{{{call.take()}}}_{{{call.take()}}}"


_READERS: dict[str, Callable[[_Call], str]] = {
    "dv": _derivative(r"\mathrm{d}"),
    "odv": _derivative(r"\mathrm{d}"),
    "pdv": _derivative(r"\partial"),
    "dd": _differential,
    "num": _number,
    "ang": _angle,
    "si": _unit,
    "SI": lambda call: _number(call) + _unit(call),
    "qty": _quantity,
    "vv": _starred_vector,
}


def expand(tokens: list[Token], macros: Macros) -> list[Token]:
    tokens, position, expansions = list(tokens), 0, 0
    while position < len(tokens):
        token = tokens[position]
        name = token.text[1:] if token.kind == "command" else ""
        macro = macros.get(name) or _STANDARD.get(name)
        if not name or (macro is None and name not in _READERS):
            position += 1
            continue
        expansions += 1
        if expansions > MAX_EXPANSIONS:
            raise ReadError(
                "limit", f"{MAX_EXPANSIONS} macro expansions ({token.text})", token.start, token.end
            )
        call = _Call(tokens, position)
        if macro is None:
            body = _READERS[name](call)
        else:
            body = macro.body
            if macro.arguments:
                call.star()
            if macro.default is not None:
                given = call.optional()
                default = _filled(macro.default, [], token._replace(gap=TIGHT), token.end)
                call.arguments.append(default if given is None else given)
            while len(call.arguments) < macro.arguments:
                call.take()
        end = max(token.end, tokens[call.position - 1].end)
        tokens[position : call.position] = _filled(body, call.arguments, token, end)
        if len(tokens) > MAX_LENGTH:
            raise ReadError("limit", f"{MAX_LENGTH} symbols in a formula", token.start, token.end)
    return tokens
