"""From TeX's tokens to mathematical ones: layout goes, and digits and letters are grouped."""

from __future__ import annotations

import re

from derive.notation.context import Context, Hints
from derive.notation.errors import MAX_DIGITS, ReadError
from derive.notation.function_names import FUNCTIONS
from derive.notation.lexing.letters import read_letters
from derive.notation.lexing.macros import expand
from derive.notation.lexing.tokens import QUAD, SPACED, TIGHT, WIDE, Token, argument, group_end, lex
from derive.notation.vocabulary import (
    GREEK,
    RELATION_OPS,
    SIGNS,
)

_SPACES = dict.fromkeys([*",;:> \n", "thinspace", "enspace", "medspace"], WIDE) | {
    "quad": QUAD,
    "qquad": QUAD,
    "hfill": QUAD,
    "!": TIGHT,
}
_SILENT = frozenset(
    "displaystyle textstyle scriptstyle limits nolimits nonumber notag qedhere allowbreak mathstrut strut "
    "middle hline relax small large Large footnotesize normalsize it mathord mathbin mathrel mathop "
    "checkmark centering noindent nobreak protect negthinspace".split()
)
_SIZES = re.compile(r"\\(?:[bB]igg?[lrm]?|left|right|mleft|mright)$")
_DROPPED_WITH_ARGUMENT = frozenset(
    "label tag phantom hphantom vphantom hspace vspace color eqref ref mspace".split()
)
_WRAPPERS = frozenset(
    "boxed fbox cancel bcancel xcancel underbrace overbrace smash ensuremath mathit mathnormal emph mathclap".split()
)
_LABELLED = frozenset({"overset", "underset", "stackrel", "textcolor", "colorbox", "cancelto"})
_UPRIGHT = frozenset(
    "text textrm mathrm operatorname mbox hbox textit textnormal textup mathsf textsf texttt mathtt intertext shortintertext".split()
)
_OPERATORS = frozenset(
    {"diff", "int", "limit", "sum", "dot", "cross", "vec", "sqrt", "abs", "norm"}
)
_WORD_COMMANDS = {
    "\\Omega": "Ω",
    "\\mu": "μ",
    "\\cdot": "·",
    "\\circ": "°",
    "\\%": "%",
    "\\times": "·",
}


def prepare(text: str, context: Context, hints: Hints, latex: bool, offset: int = 0) -> list[Token]:
    tokens = lex(text, offset, latex)
    if any(token.kind == "command" for token in tokens):
        tokens = expand(tokens, context.macros)
    return _grouped(_without_layout(tokens, latex), context, hints, latex)


def _without_layout(tokens: list[Token], latex: bool) -> list[Token]:
    result: list[Token] = []
    position, gap = 0, TIGHT
    opened: list[str] = []

    def emit(token: Token) -> None:
        nonlocal gap
        result.append(token._replace(gap=gap) if gap > token.gap else token)
        gap = TIGHT

    while position < len(tokens):
        token = tokens[position]
        position += 1
        name = token.text[1:] if token.kind == "command" else ""
        if token.text in SIGNS:
            if token.text == "\\circ" and not any(each.text == "^" for each in result[-2:]):
                emit(token)
            else:
                emit(token._replace(kind="sign", text=SIGNS[token.text]))
        elif not name:
            if token.text == "~":
                gap = WIDE if latex else gap
                if not latex:
                    emit(token._replace(text="≈"))
            elif (
                token.text == "{"
                and position < len(tokens)
                and tokens[position].text in ("\\rm", "\\bf")
            ):
                style = "\\mathrm" if tokens[position].text == "\\rm" else "\\mathbf"
                tokens[position - 1 : position + 1] = [
                    token._replace(kind="command", text=style),
                    token,
                ]
                position -= 1
            elif token.text == "{" and [t.text for t in tokens[position : position + 1]] == ["}"]:
                position += 1
                if position < len(tokens) and tokens[position].text == "_":
                    emit(token._replace(text="{}"))
            else:
                emit(token)
        elif name in GREEK:
            emit(token._replace(kind="letter", text=GREEK[name]))
        elif name in _SPACES:
            gap = max(gap, _SPACES[name])
            if name == "!" and result and result[-1].text == ",":
                result.pop()  # 10,\!080
        elif name in _SILENT:
            gap = max(gap, token.gap)
        elif _SIZES.match(token.text):
            gap = max(gap, token.gap)
            if position < len(tokens):
                sign = SIGNS.get(tokens[position].text, tokens[position].text)
                left, right = name.endswith(("left", "gl")), name.endswith(("right", "gr"))
                partner = opened.pop() if right and opened else ""
                opened += [sign] if left else []
                if sign in ("|", "‖") and (left or partner == sign):
                    sign = "(" + sign if left else sign + ")"
                if sign != ".":
                    emit(Token("sign", sign, token.start, tokens[position].end))
                elif partner == "\\{":
                    emit(Token("sign", "\\}", token.start, token.end))
                position += 1
        elif name in _DROPPED_WITH_ARGUMENT:
            position += position < len(tokens) and tokens[position].text == "*"
            position = argument(tokens, position)[1]
            gap = max(gap, QUAD if name == "hspace" else TIGHT)
        elif name in _LABELLED or name in _WRAPPERS:
            start = argument(tokens, position)[1] if name in _LABELLED else position
            inside, end = argument(tokens, start)
            if name.endswith("brace") and end < len(tokens) and tokens[end].text in "_^":
                end = argument(tokens, end + 1)[1]
            inside = [each for each in inside if each.text != "$"]
            if not any(
                SIGNS.get(each.text, each.text) in (*RELATION_OPS, "⇒", "⇔", "→") for each in inside
            ) and name not in ("boxed", "fbox"):
                inside = (
                    _braced(inside, token, tokens[end - 1])
                    if not name.endswith(("brace", "cancel"))
                    else inside
                )
            tokens[position:end] = inside
            gap = max(gap, token.gap, SPACED)
        elif name in _UPRIGHT or name == "rm":
            position += (
                name == "operatorname" and position < len(tokens) and tokens[position].text == "*"
            )
            if name == "rm" and position < len(tokens) and tokens[position].text != "{":
                end = position
                while end < len(tokens) and tokens[end].text not in ("}", "&", "\\\\", "="):
                    end += 1
                inside = tokens[position:end]
            else:
                inside, end = argument(tokens, position)
            trailing = " " if tokens[end - 1].gap and tokens[end - 1].text == "}" else ""
            for each in _upright(inside, token._replace(end=tokens[end - 1].end), trailing, name):
                emit(each)
            position = end
        elif name in ("begin", "end"):
            inside, position = argument(tokens, position)
            environment = "".join(each.text for each in inside).rstrip("*")
            if name == "begin" and environment in ("array", "alignat", "alignedat"):
                position = argument(tokens, position)[1]
            emit(Token(name, environment, token.start, tokens[position - 1].end, token.gap))
        elif name == "\\":
            if position < len(tokens) and tokens[position].text == "[" and not tokens[position].gap:
                position = group_end(tokens, position, "[", "]")
            emit(token._replace(kind="sign"))
        elif name in FUNCTIONS and FUNCTIONS[name] not in _OPERATORS:
            emit(token._replace(kind="function", text=FUNCTIONS[name]))
        elif name == "not" and position < len(tokens) and tokens[position].text == "=":
            tokens[position] = tokens[position]._replace(text="≠")
        else:
            emit(token._replace(kind="sign") if name in "{}" else token)
    return result


def _braced(tokens: list[Token], first: Token, last: Token) -> list[Token]:
    return [
        first._replace(kind="sign", text="{"),
        *tokens,
        last._replace(kind="sign", text="}", gap=TIGHT),
    ]


def _upright(inside: list[Token], whole: Token, trailing: str, style: str) -> list[Token]:
    """Upright type: a differential, a constant, a function, or words."""
    text = "".join(
        " " * bool(each.gap and previous.text != "\\mu")
        + _WORD_COMMANDS.get(
            each.text, " " if each.text[1:] in _SPACES or each.text == "~" else each.text
        )
        for previous, each in zip([whole, *inside], inside, strict=False)
    )
    word = text.strip()
    if not word:
        return []
    if word in ("d", "e", "i", "j") and (word == "d" or not text.startswith(" ")):
        return [whole._replace(kind="upright", text=word)]
    if (word in FUNCTIONS and word not in ("min", "max", "sec", "int", "th")) or (
        style == "operatorname" and word in FUNCTIONS
    ):
        return [whole._replace(kind="function", text=FUNCTIONS[word])]
    if style == "operatorname":
        return [whole._replace(kind="function", text=word)]
    if inside[0].text == "d" and len(inside) == 2 and word not in ("dm", "dL", "dB", "de", "du"):
        second = inside[1]
        letter = second._replace(kind="letter", text=GREEK.get(second.text[1:], second.text))
        return [whole._replace(kind="upright", text="d"), letter]
    return [whole._replace(kind="word", text=text + trailing)]


def _grouped(tokens: list[Token], context: Context, hints: Hints, latex: bool) -> list[Token]:
    result: list[Token] = []
    position = 0
    brackets: list[bool] = []  # for each open bracket, whether commas in it separate arguments
    while position < len(tokens):
        token = tokens[position]
        before = result[-1].text if result else ""
        if token.kind == "digit" or (
            token.text == "." and _digits(tokens, position + 1) and not _ends_operand(result, token)
        ):
            # After \frac, _ or ^, TeX takes one digit.
            if latex and _takes_one_token(result) and token.kind == "digit":
                result.append(token._replace(kind="number"))
                position += 1
            else:
                position = _number(
                    tokens, position, result, context, latex, bool(brackets and brackets[-1])
                )
        elif token.kind == "letter" and token.text.isascii():
            end = position + 1
            if not (latex and (before in ("_", "^") or (result and result[-1].kind == "command"))):
                while (
                    end < len(tokens)
                    and tokens[end].kind == "letter"
                    and not tokens[end].gap
                    and _is_latin(tokens[end].text)
                ):
                    end += 1
            following = tokens[end].text if end < len(tokens) else ""
            result += read_letters(tokens[position:end], before, following, context, hints, latex)
            position = end
        else:
            if token.text in ("(", "[", "\\{"):
                called = (
                    bool(result)
                    and result[-1].kind == "function"
                    and result[-1].text
                    in (*_OPERATORS - {"sqrt", "abs"}, "max", "min", "gcd", "lcm", "binomial")
                )
                brackets.append(
                    called
                    or (not context.french and (latex or (before.isalpha() and len(before) == 1)))
                )
            elif token.text in (")", "]", "\\}") and brackets:
                brackets.pop()
            result.append(token)
            position += 1
    return result


def _is_latin(letter: str) -> bool:
    return letter.isascii() or letter in "éèêàùçô"


def _ends_operand(result: list[Token], token: Token) -> bool:
    return (
        bool(result)
        and not token.gap
        and (result[-1].kind in ("letter", "number") or result[-1].text in (")", "}"))
    )


def _takes_one_token(result: list[Token]) -> bool:
    texts = [token.text for token in result[-2:]]
    if texts[-1:] == ["^"]:
        return texts[0] != "10"
    if texts[-1:] in (["_"], ["\\frac"], ["\\sqrt"], ["\\binom"]):
        return True
    return len(texts) == 2 and texts[0] in ("\\frac", "\\binom") and texts[1] != "{"


def _digits(tokens: list[Token], position: int, first_gap: int = TIGHT) -> str:
    end = position
    while (
        end < len(tokens)
        and tokens[end].kind == "digit"
        and tokens[end].gap <= (first_gap if end == position else TIGHT)
    ):
        end += 1
    return "".join(token.text for token in tokens[position:end])


def _number(
    tokens: list[Token],
    start: int,
    result: list[Token],
    context: Context,
    latex: bool,
    listed: bool,
) -> int:
    def texts(count: int) -> str:
        return "".join(token.text for token in tokens[position : position + count])

    position = start
    text = _digits(tokens, position, QUAD)
    position += len(text)
    in_script = bool(result) and result[-1].text in ("_", "^")
    while position < len(tokens):
        token = tokens[position]
        width = (
            3
            if texts(3) == "{,}"
            else int(token.text in (",", ".") and (not token.gap or not text))
        )
        more = _digits(tokens, position + width, TIGHT if width else WIDE)
        if not more or (in_script and token.text != ".") or (result and result[-1].text == "_"):
            break
        thousands = len(more) == 3 and "." not in text and text not in ("", "0")
        if not width:
            if not (thousands or (len(more) <= 3 and token.gap == WIDE and "." in text)):
                break
        elif token.text == ".":
            power = (
                more == "10" and "".join(t.text for t in tokens[position + 3 : position + 4]) == "^"
            )
            if "." in text or (power and context.french):
                break
            more = "." + more
        elif "." in text or (listed and width == 1):
            break
        elif thousands and not context.french:
            if context.french is None and width == 1:
                raise ReadError("comma", f"{text},{more}", tokens[start].start, token.end)
        elif width == 1 and context.french is False:
            break
        else:
            more = "." + more
        text += more
        position += width + len(more.lstrip("."))
    if texts(1) in ("e", "E") and not tokens[position].gap and (not latex or "." in text):
        sign = texts(2)[1:] if texts(2)[1:] in ("-", "+") and not tokens[position + 1].gap else ""
        if exponent := _digits(tokens, position + 1 + len(sign)):
            if len(exponent) > 3:
                raise ReadError(
                    "limit", "exponents of ten up to 999", tokens[start].start, tokens[position].end
                )
            text += f"e{sign}{exponent}"
            position += 1 + len(sign) + len(exponent)
    if len(text) > MAX_DIGITS:
        raise ReadError(
            "limit", f"{MAX_DIGITS} digits", tokens[start].start, tokens[position - 1].end
        )
    if position == start:  # a full stop before a digit that no rule took
        result.append(tokens[start])
        return start + 1
    first = tokens[start]
    result.append(
        Token(
            "number",
            "0" + text if text.startswith(".") else text,
            first.start,
            tokens[position - 1].end,
            first.gap,
        )
    )
    return position
