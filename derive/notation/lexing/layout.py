"""Layout goes, and each spelling of a sign becomes the sign. `_RULES` gives the order."""

from __future__ import annotations

from collections.abc import Callable, Iterable

from derive.notation.errors import ReadError
from derive.notation.function_names import FUNCTIONS
from derive.notation.lexing import decoration
from derive.notation.lexing.stream import Stream
from derive.notation.lexing.tokens import QUAD, TIGHT, WIDE, Token, group_end, kind_at, refused
from derive.notation.lexing.upright import upright, with_prefixes_joined
from derive.notation.vocabulary import GREEK, OPERATOR_SIGNS, RELATION_SIGNS, SIGNS, TRANSPOSE_OF

Rule = Callable[[Stream, Token], None]

# Functions that the keyboard calls by name, and that LaTeX writes otherwise.
KEYBOARD_OPERATORS = frozenset("diff int limit sum dot cross vec sqrt abs norm".split())
_SPACES = dict.fromkeys([*",;:> \n", "thinspace", "enspace", "medspace", "thickspace"], WIDE) | {
    "quad": QUAD,
    "qquad": QUAD,
    "hfill": QUAD,
}
_NEGATED = {"=": "≠", "<": "≥", ">": "≤", "≤": ">", "≥": "<"}
_ANGLE_BRACKETS = {"<": "⟨", ">": "⟩"}


def without_layout(tokens: list[Token], latex: bool) -> list[Token]:
    stream = Stream(tokens, latex)
    while stream.position < len(tokens):
        token = tokens[stream.position]
        stream.position += 1
        _RULE_FOR.get(token.text, Stream.emit)(stream, token)
    return with_prefixes_joined(stream.result)


def _sign(stream: Stream, token: Token) -> None:
    stream.emit(token._replace(kind="sign", text=SIGNS.get(token.text, token.text)))


def _circle(stream: Stream, token: Token) -> None:
    """Raised, it is a degree; on the line it composes functions."""
    if stream.emitted() == "^" or (stream.emitted(2), stream.emitted()) == ("^", "{"):
        _sign(stream, token)
    else:
        stream.emit(token)


def _greek_letter(stream: Stream, token: Token) -> None:
    stream.emit(token._replace(kind="letter", text=GREEK[token.text[1:]]))


def _function(stream: Stream, token: Token) -> None:
    stream.emit(token._replace(kind="function", text=FUNCTIONS[token.text[1:]]))


def _tilde(stream: Stream, token: Token) -> None:
    if stream.latex:
        stream.widen(WIDE)
    else:
        stream.emit(token._replace(text="≈"))


def _space(stream: Stream, token: Token) -> None:
    stream.widen(_SPACES[token.text[1:]])


def _negative_space(stream: Stream, _: Token) -> None:
    """In 10,\\!080 it closes a comma up inside a number."""
    digits = kind_at(stream.result, len(stream.result) - 2), kind_at(stream.tokens, stream.position)
    if stream.emitted() == "," and digits == ("digit", "digit"):
        stream.result[-1] = stream.result[-1]._replace(text=",\\!")
        stream.tokens[stream.position] = stream.tokens[stream.position]._replace(gap=TIGHT)


def _silent(stream: Stream, token: Token) -> None:
    stream.widen(token.gap)


def _silent_with_argument(stream: Stream, token: Token) -> None:
    stream.accept("*")
    stream.take_argument()
    stream.widen(QUAD if token.text == "\\hspace" else token.gap)


def _skip(stream: Stream, token: Token) -> None:
    """A length follows, without braces."""
    while stream.peek() in ("-", "+", ".") or kind_at(stream.tokens, stream.position) == "digit":
        stream.position += 1
    if stream.peek() + stream.peek(1) not in ("mu", "pt", "em", "ex", "mm", "cm"):
        raise ReadError("unknown command", token.text, token.start, token.end)
    stream.position += 2
    stream.widen(token.gap)


def _reference(stream: Stream, token: Token) -> None:
    stream.take_argument()
    stream.emit(
        token._replace(kind="word", text=" [ref] ", end=max(token.end, stream.last_taken.end))
    )


def _group(stream: Stream, token: Token) -> None:
    if stream.peek() in ("\\rm", "\\bf"):
        style = "\\mathrm" if stream.peek() == "\\rm" else "\\mathbf"
        stream.position += 1
        stream.put_back([token._replace(kind="command", text=style), token])
    elif stream.peek() == "}":
        _empty_group(stream, token)
    elif _only_spaces_a_sign(stream):
        stream.position -= 1
        stream.put_back(stream.take_argument())
        stream.widen(token.gap)
    else:
        stream.emit(token)


def _only_spaces_a_sign(stream: Stream) -> bool:
    """a{-}b, a{-b} and a{\\color{red} + b} print as sums, whatever their braces."""
    first = SIGNS.get(stream.peek(), stream.peek())
    lone = stream.peek(1) == "}" and (first in OPERATOR_SIGNS or first in RELATION_SIGNS)
    last = kind_at(stream.result, len(stream.result) - 1)
    after_operand = last in ("letter", "digit") or stream.emitted() == ")"
    adds = first in ("+", "-", "±", "∓") and after_operand and stream.emitted(2) not in ("^", "_")
    colours = first == "\\color" and last not in ("function", "upright")
    return (lone or adds or colours) and not stream.awaits_argument()


def _empty_group(stream: Stream, token: Token) -> None:
    stream.position += 1
    raises_a_mark = not {"\\circ", "°", "\\prime", "o"}.isdisjoint([stream.peek(1), stream.peek(2)])
    if stream.emitted() in ("^", "_"):
        stream.result.pop()
    elif stream.awaits_argument():
        stream.emit(refused("empty group", "", token, stream.last_taken))
    elif stream.peek() == "^" and (length := _length_of_a_transpose(stream)):
        stream.position += length
        stream.emit(token._replace(kind="command", text=TRANSPOSE_OF))
    elif stream.peek() == "_" or (
        stream.peek() == "^" and _starts_anew(stream) and not raises_a_mark
    ):
        stream.emit(token._replace(text="{}"))  # the script belongs to what follows


def _length_of_a_transpose(stream: Stream) -> int:
    """In tokens, of the raised t that stands before a matrix in French."""
    ahead = [stream.peek(place) for place in range(1, 7)]
    forms = (["t"], ["{", "t", "}"], ["{", "t", "\\!", "}"], ["{", "\\mathrm", "{", "t", "}", "}"])
    return next((1 + len(form) for form in forms if ahead[: len(form)] == form), 0)


def _starts_anew(stream: Stream) -> bool:
    """x_0{}^2 and x'{}^2 are squares; in 2\\,{}^{14}C nothing is raised."""
    return kind_at(stream.result, len(stream.result) - 1) == "digit" and stream.emitted(2) != "_"


def _sized_bracket(stream: Stream, token: Token) -> None:
    stream.widen(token.gap)
    if not stream.peek():
        return
    sign = SIGNS.get(stream.peek(), stream.peek())
    sign = _ANGLE_BRACKETS.get(sign, sign)
    stream.position += 1
    whole = Token("sign", sign, token.start, max(token.end, stream.last_taken.end))
    if token.text.endswith(("left", "gl")):
        stream.opened.append((sign, len(stream.result)))
        whole = whole._replace(text="(" + sign) if sign in ("|", "‖") else whole
    elif token.text.endswith(("right", "gr")) and stream.opened:
        whole = _closing(stream, whole)
    if whole.text != ".":
        stream.emit(whole)


def _closing(stream: Stream, token: Token) -> Token:
    partner, start = stream.opened.pop()
    if token.text in ("|", "‖") and partner == token.text:
        return token._replace(text=token.text + ")")
    if (partner, token.text) == ("\\{", "."):
        return token._replace(text="\\}")
    inside = stream.result[start:]
    if (partner, token.text) == (".", "|") and inside:  # all of it is evaluated at the bar
        if not any(each.text in RELATION_SIGNS for each in inside):
            stream.result[start:] = decoration.braced(inside, inside[0], inside[-1])
    return token


def _environment(stream: Stream, token: Token) -> None:
    name = "".join(each.text for each in stream.take_argument()).rstrip("*")
    if token.text == "\\begin" and name in ("array", "alignat", "alignedat"):
        if stream.peek() == "[":
            stream.position = group_end(stream.tokens, stream.position, "[", "]")
        stream.take_argument()
    stream.emit(Token(token.text[1:], name, token.start, stream.last_taken.end, token.gap))


def _row_break(stream: Stream, token: Token) -> None:
    if stream.peek() == "[" and not stream.tokens[stream.position].gap:
        stream.position = group_end(stream.tokens, stream.position, "[", "]")
    _sign(stream, token)


def _negation(stream: Stream, token: Token) -> None:
    sign = SIGNS.get(stream.peek(), stream.peek())
    if sign not in _NEGATED:
        raise ReadError("no reading", token.text + stream.peek(), token.start, token.end)
    stream.position += 1
    end = max(token.end, stream.last_taken.end)
    stream.emit(token._replace(kind="sign", text=_NEGATED[sign], end=end))


def _unread_logic(_: Stream, token: Token) -> None:
    raise ReadError("no reading", token.text, token.start, token.end)


def _currency(stream: Stream, token: Token) -> None:
    """Sums in one currency compare as their numbers do."""
    if stream.currency not in ("", token.text):
        raise ReadError("currencies", "", token.start, token.end)
    stream.currency = token.text
    stream.widen(token.gap)


def _per_mille(stream: Stream, token: Token) -> None:
    stream.emit(token._replace(kind="word"))


def _commands(names: str | Iterable[str]) -> list[str]:
    return ["\\" + name for name in (names.split() if isinstance(names, str) else names)]


_SIZES = [size + side for size in ("big", "Big", "bigg", "Bigg") for side in ("", "l", "r", "m")]
# Each rule with the spellings that call it. The first rule that lists a spelling takes it.
_RULES: list[tuple[Rule, Iterable[str]]] = [
    (_circle, ["\\circ"]),
    (_sign, [*SIGNS, "\\{", "\\}"]),
    (_greek_letter, _commands(GREEK)),
    (_tilde, ["~"]),
    (_group, ["{"]),
    (_space, _commands(_SPACES)),
    (_negative_space, ["\\!"]),
    (_silent, _commands(
        "displaystyle textstyle scriptstyle limits nolimits nonumber notag qedhere allowbreak "
        "mathstrut strut middle hline relax small large Large footnotesize normalsize it mathord "
        "mathbin mathrel mathop checkmark centering noindent nobreak protect negthinspace"
    )),
    (_silent_with_argument, _commands("label tag phantom hphantom vphantom hspace vspace color mspace footnote")),
    (_skip, _commands("kern mkern hskip mskip")),
    (_reference, _commands("eqref ref")),
    (_sized_bracket, _commands([*_SIZES, "left", "right", "mleft", "mright"])),
    (decoration.wrapper, _commands("boxed Aboxed fbox smash ensuremath mathit mathnormal emph mathclap")),
    (decoration.coloured, _commands("textcolor colorbox")),
    (decoration.labelled_brace, _commands("underbrace overbrace")),
    (decoration.cancelled, _commands("cancel bcancel xcancel")),
    (decoration.replaced, ["\\cancelto"]),
    (decoration.stacked, _commands("overset underset stackrel")),
    (upright, _commands(
        "text textrm mathrm rm operatorname mbox hbox textit textnormal textup mathsf textsf "
        "texttt mathtt intertext shortintertext"
    )),
    (_environment, _commands("begin end")),
    (_row_break, ["\\\\"]),
    (_negation, ["\\not"]),
    (_unread_logic, _commands("Leftarrow Longleftarrow impliedby because nexists neg lnot")),
    (_currency, ["€", "£", "\\$"]),
    (_per_mille, ["‰"]),
    (_function, _commands(name for name in FUNCTIONS if FUNCTIONS[name] not in KEYBOARD_OPERATORS)),
]  # fmt: skip
_RULE_FOR = {text: rule for rule, spellings in reversed(_RULES) for text in spellings}
