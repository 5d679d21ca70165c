"""From TeX's tokens to mathematical ones: layout goes, and digits and letters are grouped."""

from __future__ import annotations

from functools import cached_property

from derive.notation.context import Context, Hints
from derive.notation.doubts import Doubt
from derive.notation.function_names import FUNCTIONS, OF_ANGLES
from derive.notation.lexing.layout import KEYBOARD_OPERATORS, without_layout
from derive.notation.lexing.letters import read_letters
from derive.notation.lexing.macros import expand
from derive.notation.lexing.number_phrases import with_number_phrases
from derive.notation.lexing.numbers import Comma, Numbers
from derive.notation.lexing.tokens import TIGHT, Token, kind_at, lex, text_at

_SEVERAL_ARGUMENTS = KEYBOARD_OPERATORS - {"sqrt", "abs"} | {
    "max",
    "min",
    "gcd",
    "lcm",
    "binomial",
    "diag",
}
_OPENING, _CLOSING = ("(", "[", "\\{", "⟨"), (")", "]", "\\}", "⟩")


def prepare(text: str, context: Context, hints: Hints, latex: bool, offset: int = 0) -> list[Token]:
    tokens = lex(text, offset, latex)
    if latex and ("$" in text or "\\)" in text):
        tokens = _with_prose_upright(tokens)
    if any(token.kind == "command" for token in tokens):
        tokens = expand(tokens, context.macros)
    grouping = _Grouping(without_layout(tokens, latex), context, hints, latex)
    return with_number_phrases(grouping.grouped())


def _with_prose_upright(tokens: list[Token]) -> list[Token]:
    """What follows the closing delimiter is text, as the unit of `$v = 72$ km/h` is."""
    marks = [place for place, token in enumerate(tokens) if token.text in ("$", "\\)", "\\(")]
    if len(marks) % 2 == 0 or not 0 < marks[-1] < len(tokens) - 1:
        return tokens
    mark, prose = tokens[marks[-1]], tokens[marks[-1] + 1 :]
    opening = [mark._replace(kind="command", text="\\text"), mark._replace(kind="sign", text="{")]
    closing = prose[-1]._replace(kind="sign", text="}", gap=TIGHT)
    return [*tokens[: marks[-1]], *opening, *prose, closing]


class _Grouping:
    def __init__(self, tokens: list[Token], context: Context, hints: Hints, latex: bool) -> None:
        self.tokens, self.context, self.hints, self.latex = tokens, context, hints, latex
        self.result: list[Token] = []
        self.commas: list[Comma] = []  # for each open bracket

    @cached_property
    def numbers(self) -> Numbers:
        return Numbers(self.tokens, self.context.french, self.latex)

    @property
    def before(self) -> str:
        return self.result[-1].text if self.result else ""

    def grouped(self) -> list[Token]:
        position = 0
        while position < len(self.tokens):
            token = self.tokens[position]
            if token.kind == "digit" or (token.text == "." and self._opens_number(position)):
                found, position = self._number(position)
            elif token.kind == "letter" and token.text.isascii():
                found, position = self._letters(position)
            else:
                self._follow_brackets(position)
                found = [token._replace(text=",") if token.text == ",\\!" else token]
                position += 1
            self.result += found
        return self.result

    def _opens_number(self, position: int) -> bool:
        """Whether a point starts a number, as in .5"""
        ends_operand = self.before in (")", "}") or (
            bool(self.result) and self.result[-1].kind in ("letter", "number")
        )
        digit = position + 1
        if text_at(self.tokens, digit) in ("\\overline", "\\bar", "\\dot"):
            digit += 1 + (text_at(self.tokens, digit + 1) == "{")
        if kind_at(self.tokens, digit) != "digit" or self.tokens[position + 1].gap:
            return False
        return bool(self.tokens[position].gap) or not ends_operand

    def _number(self, position: int) -> tuple[list[Token], int]:
        token = self.tokens[position]
        if token.kind == "digit" and (
            self._is_lone_digit(position)
            or (self.latex and self._takes_one_token())
            or self._multiplies_e(position)
        ):
            return [token._replace(kind="number")], position + 1
        comma = self.commas[-1] if self.commas else Comma.DECIMAL
        return self.numbers.read(position, comma, self.before if self.before in ("_", "^") else "")

    def _is_lone_digit(self, position: int) -> bool:
        """Most numbers are one digit, and need no closer look."""
        following = text_at(self.tokens, position + 1)
        return not following.isdigit() and following not in (".", ",", ",\\!", "{", "e", "E")

    def _multiplies_e(self, position: int) -> bool:
        """3e+1 and 2e-1 may hold Euler's number."""
        texts = [text_at(self.tokens, position + ahead) for ahead in range(1, 5)]
        is_possible = texts[0] == "e" and texts[1] in ("+", "-") and texts[2].isdigit()
        if not is_possible or texts[3].isdigit():
            return False
        self.hints.doubts.note(Doubt.SCIENTIFIC)
        return Doubt.SCIENTIFIC in self.context.choices

    def _takes_one_token(self) -> bool:
        """After \\frac, _ or ^, TeX takes one digit."""
        earlier = text_at(self.result, len(self.result) - 2)
        if self.before == "^":
            return earlier != "10"
        if self.before in ("_", "\\frac", "\\sqrt", "\\binom"):
            return True
        return earlier in ("\\frac", "\\binom") and self.before != "{"

    def _letters(self, position: int) -> tuple[list[Token], int]:
        tokens, end = self.tokens, position + 1
        is_argument = (
            self.before in ("_", "^") or kind_at(self.result, len(self.result) - 1) == "command"
        )
        if not (self.latex and is_argument):
            while kind_at(tokens, end) == "letter" and _continues_a_word(tokens[end]):
                end += 1
        run = tokens[position:end]
        word = "".join(token.text for token in run)
        if word == "mod" and (run[0].gap or self.before == "(") and self.before != "_":
            return [run[0]._replace(kind="word", text=" mod ", end=run[-1].end)], end
        if word in ("oC", "oF") and self.before == "^":  # 20^oC
            return run, end
        if self.before != "_" and (function := self._function(run, word, end)):
            return [function], end
        following = text_at(tokens, end)
        return read_letters(run, self.before, following, self.context, self.hints, self.latex), end

    def _function(self, run: list[Token], word: str, end: int) -> Token | None:
        """cosec² x or ch x: the name of a function of an angle, before an operand."""
        if word not in OF_ANGLES or set(word) <= self.context.variables:
            return None
        if text_at(self.tokens, end) == "^":
            is_braced = text_at(self.tokens, end + 1) == "{"
            end += 4 if is_braced else 2
        is_spaced = kind_at(self.tokens, end) in ("letter", "digit") and self.tokens[end].gap
        if not (is_spaced or text_at(self.tokens, end) == "("):
            return None
        return run[0]._replace(kind="function", text=FUNCTIONS[word], end=run[-1].end)

    def _follow_brackets(self, position: int) -> None:
        text = self.tokens[position].text
        if text in _OPENING or (text == "]" and self.before in ("∈", "∪")):
            self.commas.append(self._comma_in_bracket(position))
        elif text in _CLOSING and self.commas:
            self.commas.pop()

    def _comma_in_bracket(self, position: int) -> Comma:
        called = kind_at(self.result, len(self.result) - 1) == "function"
        if self._has_semicolon(position):
            return Comma.DECIMAL
        if self.before in ("∈", "∪") or (called and self.before in _SEVERAL_ARGUMENTS):
            return Comma.SEPARATES
        if self.context.french:
            return Comma.UNCLEAR if self._lists_with_commas(position) else Comma.DECIMAL
        if called:
            return Comma.DECIMAL if self.latex or self.before != "log" else Comma.UNCLEAR
        is_applied = self.before.isalpha() and len(self.before) == 1
        is_listed = self.latex and (self.context.french is False or self._is_plain_pair(position))
        if is_applied or is_listed or self._is_a_close_tuple(position):
            return Comma.SEPARATES
        return Comma.UNCLEAR if self.latex or self._is_plain_pair(position) else Comma.DECIMAL

    def _is_plain_pair(self, position: int) -> bool:
        """(1,2) may be a point; 3(1,2 + x) and (1,2)² are hardly one."""
        end = position + 1
        while kind_at(self.tokens, end) == "digit" or text_at(self.tokens, end) in (",", "-"):
            end += 1
        is_closed = text_at(self.tokens, end) in _CLOSING and text_at(self.tokens, end + 1) != "^"
        return is_closed and not self.before.isdigit()

    def _is_a_close_tuple(self, position: int) -> bool:
        """In (0,0,a) the second comma separates, and the first is written just like it."""
        end = position + 1
        while text_at(self.tokens, end) not in ("", *_OPENING, *_CLOSING):
            end += 1
        commas = [at for at in range(position, end) if self.tokens[at].text == ","]
        if self.tokens[position].text != "(" or not commas or commas[-1] + 1 == len(self.tokens):
            return False
        neighbours = [self.tokens[at + side].kind for at in commas for side in (-1, 1)]
        is_close = not any(self.tokens[at + 1].gap for at in commas)
        return is_close and "letter" in neighbours

    def _lists_with_commas(self, position: int) -> bool:
        """In {-1,1 + a, 1 - a} one comma is no decimal mark, so the other may not be either."""
        end = position + 1
        while text_at(self.tokens, end) not in ("", *_OPENING, *_CLOSING):
            if text_at(self.tokens, end) == "," and kind_at(self.tokens, end - 1) != "digit":
                return text_at(self.tokens, end - 1) != "{"
            end += 1
        return False

    def _has_semicolon(self, position: int) -> bool:
        """Whether semicolons part the items of this bracket, which leaves commas to its numbers."""
        end = position + 1
        while text_at(self.tokens, end) not in ("", ";", *_OPENING, *_CLOSING):
            end += 1
        return text_at(self.tokens, end) == ";"


def _continues_a_word(token: Token) -> bool:
    return not token.gap and (token.text.isascii() or token.text in "éèêàùçô")
