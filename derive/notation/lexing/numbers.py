"""One number from its digits: decimal marks, thousands, repeating digits and exponents."""

from __future__ import annotations

import re
from collections.abc import Sequence
from enum import Enum, auto
from fractions import Fraction

from derive.notation.errors import MAX_DIGITS, ReadError
from derive.notation.lexing.tokens import Token, kind_at, refused, tokens_for


class Comma(Enum):
    """What a bare comma between digits is, in the place where a number stands."""

    DECIMAL = auto()
    SEPARATES = auto()
    UNCLEAR = auto()


# A number is matched in a text with one character for each token: see `_shape`.
_SHAPES = {
    ",\\!": "!", "\\dot": "D", "\\bar": "B", "\\overline": "B", "\\underline": "B",
    **{text: text for text in ".,{}()^+-eE…"},
}  # fmt: skip
_GAPS = ("", " ", "~", "\t")
_MARK = r"(?:\.|,|\{,\}|!)"
_DIGITS = re.compile(r"\d*")
_SPACED_THOUSANDS = re.compile(r"[1-9]\d{0,2}(?:[ ~]\d{3}(?!\d))+")
_COMMA_THOUSANDS = re.compile(r"[1-9]\d{0,2}(?:(?:,|\{,\}|!|,~(?=000))\d{3}(?!\d))+(?!,\d)")
_DECIMALS = re.compile(r"\d+(?:~\d{1,3}(?!\d))*")
_MARKED = r" ?(?:\d|\{ ?\d ?\})"
_PERIOD = re.compile(
    rf" ?D{_MARKED}(?:(?: ?D{_MARKED})+|(?: ?\d)+ ?D{_MARKED})?|(?: ?B ?(?:\d|\{{[\d ~]*\d ?\}}))+"
)
_BRACKETED_PERIOD = re.compile(r"\(\d+\)")
_EXPONENT = re.compile(r"[eE][-+]?(\d+)")
_DECIMAL_MARK = re.compile(_MARK)


class Numbers:
    """Reads the numbers of one formula."""

    def __init__(self, tokens: Sequence[Token], french: bool | None, latex: bool) -> None:
        self.tokens, self.latex = tokens, latex
        shapes = [_GAPS[token.gap] + _shape(token) for token in tokens]
        self.text = "".join(shapes)
        self.token_at = [index for index, shape in enumerate(shapes) for _ in shape]
        self.place_of = {index: place for place, index in enumerate(self.token_at)}
        self.french = self._shown_language() if french is None else french

    def _shown_language(self) -> bool | None:
        """What the formula's other numbers say of its commas."""
        english = re.search(r"\d\.(?!10\^)\d|(?:(?:,|\{,\}|!)\d{3}){2}", self.text)
        french = re.search(r"\d\{,\}(?!\d{3}(?!\d))\d", self.text)
        may_be_french = re.search(r"\d,(?!\d{3}(?!\d))\d", self.text)
        if english:
            return None if french or may_be_french else False
        return True if french else None

    def read(self, position: int, comma: Comma, script: str) -> tuple[list[Token], int]:
        """The tokens for the number at a position, and the position after it."""
        start = self.place_of[position]
        found, end = self._number(start, comma, script)
        first, last = self.tokens[position], self.tokens[self.token_at[end - 1]]
        if end - start > MAX_DIGITS:
            raise ReadError("limit", f"{MAX_DIGITS} digits", first.start, last.end)
        after = self.token_at[end - 1] + 1
        if isinstance(found, list):
            if len(found) > 1 and kind_at(self.tokens, position - 1) == "function":
                found = [
                    "\\frac",
                    "{",
                    found[1],
                    "}",
                    "{",
                    found[3],
                    "}",
                ]  # not the function's bracket
            return tokens_for(found, first, last), after
        if found == "exponent":
            raise ReadError("limit", "exponents of ten up to 999", first.start, last.end)
        written = "".join(each.text for each in self.tokens[position:after])
        return [refused(found, written.replace("{,}", ","), first, last)], after

    def _number(self, start: int, comma: Comma, script: str) -> tuple[list[str] | str, int]:
        """The texts of a number's tokens, or the key of a refusal; and where the number ends."""
        end = self._whole_part_end(start, comma, script)
        whole = _digits_of(self.text[start:end])
        if script == "_":
            return [whole or "."], max(end, start + 1)
        if self._may_be_decimal(start, end):
            return "comma", end
        mark = _DECIMAL_MARK.match(self.text, end)
        if mark and self._opens_decimals(start, mark, comma, script):
            if doubt := self._doubt(mark, comma, whole):
                return doubt, _end_of(_DIGITS, self.text, mark.end())
            return self._with_decimals(whole or "0", mark.end())
        return self._with_exponent(whole or ".", max(end, start + 1))

    def _whole_part_end(self, start: int, comma: Comma, script: str) -> int:
        patterns = [] if script else [_SPACED_THOUSANDS]
        grouped = _COMMA_THOUSANDS.match(self.text, start)
        if grouped and not (script or self.french):
            bare = re.search(r"\d,", grouped[0]) is not None
            patterns += [] if bare and comma == Comma.SEPARATES else [_COMMA_THOUSANDS]
        return max(_end_of(pattern, self.text, start) for pattern in (_DIGITS, *patterns))

    def _may_be_decimal(self, start: int, end: int) -> bool:
        """9,807 is about ten in French, and ten thousand in English."""
        written = self.text[start:end]
        padded = written.endswith("}000") or "~" in written
        return self.french is None and written.count(",") == 1 and not padded

    def _opens_decimals(self, start: int, mark: re.Match[str], comma: Comma, script: str) -> bool:
        after = mark.end()
        if not any(
            each.match(self.text, after) for each in (_DECIMALS, _PERIOD, _BRACKETED_PERIOD)
        ):
            return False
        if mark[0] == ".":
            return not (self.french and self.text.startswith("10^", after))
        if script or mark[0] != ",":
            return not script
        in_a_list = re.search(r"\d,$", self.text[max(start - 2, 0) : start]) or re.match(
            r",[\d…]", self.text[_end_of(_DIGITS, self.text, after) :][:2]
        )
        spaced = self.text[after] == " "
        return comma != Comma.SEPARATES and self.french is not False and not (in_a_list or spaced)

    def _doubt(self, mark: re.Match[str], comma: Comma, whole: str) -> str | None:
        if mark[0] == "," and comma == Comma.UNCLEAR and self.french is not False:
            return "comma in brackets"
        if self.french is not None:
            return None
        if mark[0] == "." and whole and self.text.startswith("10^", mark.end()):
            return "point before ten"
        return None

    def _with_decimals(self, whole: str, start: int) -> tuple[list[str] | str, int]:
        end = _end_of(_DECIMALS, self.text, start)
        decimals = _digits_of(self.text[start:end])
        period = _PERIOD.match(self.text, end)
        if not decimals:
            period = period or _BRACKETED_PERIOD.match(self.text, end)
        if period:
            return self._repeating(whole, decimals, period)
        if cut := re.compile(" ?…").match(self.text, end):
            return "unfinished decimal", cut.end()
        if again := re.compile(r"(?:\.(?!10\^)\d+)+").match(self.text, end):
            times = self.french and "." not in self.text[start - 1]  # 2,5.4 is a French product
            if not times:
                return "two points", again.end()
        return self._with_exponent(f"{whole}.{decimals}", end)

    def _repeating(
        self, whole: str, decimals: str, period: re.Match[str]
    ) -> tuple[list[str] | str, int]:
        digits = _digits_of(period[0])
        end = _end_of(_DIGITS, self.text, period.end())
        if end > period.end() or len(whole + decimals + digits) > MAX_DIGITS:
            return "period", end
        repeated = Fraction(int(digits), 10 ** len(digits) - 1)
        value = (int(whole + decimals) + repeated) / 10 ** len(decimals)
        return ["(", str(value.numerator), "/", str(value.denominator), ")"], end

    def _with_exponent(self, digits: str, end: int) -> tuple[list[str] | str, int]:
        exponent = _EXPONENT.match(self.text, end)
        if not exponent or digits == "." or (self.latex and "." not in digits):
            return [digits], end
        if len(exponent[1]) > 3:
            return "exponent", exponent.end()
        return [digits + exponent[0].lower()], exponent.end()


def _shape(token: Token) -> str:
    if token.kind == "digit":
        return token.text
    return "?" if token.kind in ("word", "upright") else _SHAPES.get(token.text, "?")


def _digits_of(text: str) -> str:
    return "".join(filter(str.isdigit, text))


def _end_of(pattern: re.Pattern[str], text: str, start: int) -> int:
    match = pattern.match(text, start)
    return match.end() if match else start
