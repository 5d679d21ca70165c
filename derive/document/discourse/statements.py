"""The formulas under one heading as statements, with the words that lead to each."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from derive.document.discourse import cues
from derive.document.discourse.cues import Cue
from derive.document.discourse.readings import Reading
from derive.document.formats.scanning import Item, Kind
from derive.notation.errors import ReadError
from derive.notation.parsing.clauses import Clause, Side, Sign
from derive.terms.operators import Op
from derive.terms.term import free_symbols, sym

_CONNECTIVE = re.compile(r"[\s,;:()]*(?:and|et|still with|also)?[\s,;:()]*", re.I)
_CASE = re.compile(r"\n[\W\d]*(?:If|Si|[^\n.]{0,8}[Cc]ase?\b[^\n.]{0,25})[\s,:]*$")
_OR = re.compile(r"[\s,]*(?:or|ou(?: bien)?)\s*", re.I)
_FULL_STOP = re.compile(r"\.(?:[ \n\\,}\]]*|\s*(\\label\{[^}]*\}\s*)?\\end\{\w+\*?\})$")
_BULLET = re.compile(r"(?<!\n)\n[ \t]*[-•][ \t]*$")
_STEP_LABEL = re.compile(
    r"\s*\n[-•\s]*(?:\S+ ){1,6}?\S* ?[:\n]\s*"
)  # a few words on their own line
_COUNT_AND_WORDS = re.compile(r"□ +(?:[^\W\d]+ +){1,3}$")
_ARROWS = ("implies", "iff")


@dataclass(eq=False)
class Statement:
    """A chain of relations, or several that `or` joins."""

    sides: list[Side]
    signs: list[Sign]
    cue: Cue
    reading: Reading
    words: str = ""  # the prose since the statement before
    prose: str = ""  # the same, with the remark that ends the line before
    words_after: str = ""
    connective: str = ""  # iff, and, comma, ...
    continues: bool = False  # its first side is the last one of the statement before
    is_headless: bool = False  # it opens on its relation sign
    options: list[Statement] = field(default_factory=list)
    case: int = 0  # which of the “if” paragraphs it is in, or 0
    leads: bool = False  # an arrow follows it
    is_last: bool = False  # under its heading
    is_in_a_list: bool = False  # a comma joins it to the next
    has_a_rival: bool = False  # another value for the same unknown follows
    new_sentence: bool = False
    new_paragraph: bool = False

    @property
    def may_lack_its_head(self) -> bool:
        """In “2 hours = 100 miles”, words are part of the left side."""
        has_words = any(map(str.isalpha, self.words.rpartition("□")[2]))
        left = self.sides[0].term
        is_a_typed_number = not self.reading.item.latex and left is not None and left.op is Op.NUM
        is_cut = is_a_typed_number and bool(_COUNT_AND_WORDS.search(self.words))
        opens_a_row = self.continues and self.words.rstrip(" ").endswith("\n")
        return is_cut or (
            self.is_headless and has_words and not (self.reading.item.display or opens_a_row)
        )

    @property
    def names_a_base(self) -> bool:
        return bool(re.search(r"\d_\{?\d", self.reading.text))

    @property
    def ends_on_a_number(self) -> bool:
        """cos x = 0.8, in a single link."""
        left, right = self.sides[0].term, self.sides[-1].term
        is_an_equation = [sign.op for sign in self.signs] == [Op.EQ]
        return bool(
            is_an_equation and left and right and free_symbols(left) and not free_symbols(right)
        )

    @property
    def is_solution(self) -> bool:
        left, right = self.sides[0].term, self.sides[-1].term
        is_plain = left is not None and left.op is Op.SYM and all(s.op is Op.EQ for s in self.signs)
        return is_plain and right is not None and not free_symbols(right).keys() - {sym("i")}


class StatementBuilder:
    """Strings clauses together: continuations, alternatives, and the words before each."""

    def __init__(self, text: str, start: int, is_plain: bool) -> None:
        self.text, self.position, self.is_plain = text, start, is_plain
        self.statements: list[Statement] = []
        self.words = "\n\n" if start else ""  # gathered since the last statement
        self.connective, self.case = "", 0
        self.last: Statement | None = None
        self.tail: Side | None = None  # what a leading relation sign continues from
        self._has_a_line_to_go_on_from = False
        self._evaluated: Side | None = None  # the last expression that stood alone
        self.row_tail: Side | None = None  # the same, past the prose between two rows

    def skip(self, item: Item) -> None:
        """Read the prose up to the item, and move past it."""
        if item.start >= self.position:
            self.words = (self.words + cues.words_of(self.text[self.position : item.start]))[-1500:]
            self.position = item.end
        if item.kind is Kind.DIRECTIVE:
            self.words = re.sub(r"(?:#|//|%|<!--)?\s*derive\s*:\s*$", "", self.words)

    def finish(self, end: int) -> None:
        for place, statement in enumerate(self.statements):
            following = self.statements[place + 1 : place + 5] if statement.is_solution else ()
            statement.has_a_rival = any(_are_rivals(statement, each) for each in following)
        if self.last:
            self.last.is_last = True
            rest = self.text[self.position : min(end, self.position + 400)]
            self.last.words_after = self.words + cues.words_of(rest)

    def add(self, reading: Reading) -> None:
        self.skip(reading.item)
        for clause in reading.clauses:
            self.words += f" {clause.words} " if clause.words else ""
            if clause.link and self.connective not in _ARROWS:
                self.connective = clause.link
            if clause.signs:
                self._add_statement(clause, reading)
            elif clause.sides:
                self._add_expression(clause.sides[0], reading)
        if "." in reading.text and _FULL_STOP.search(reading.text[-200:]):
            self.words += ". "
        elif (
            not reading.item.display
            and reading.item.latex
            and reading.text.rstrip().endswith(",")
            and reading.text.rstrip()[-2:] != "\\,"
        ):
            self.words += ", "

    def _add_expression(self, side: Side, reading: Reading) -> None:
        last = self.last
        is_listed = self.connective in ("or", "comma") and not self.words.strip()
        is_a_number = side.term is not None and not free_symbols(side.term)
        is_offered = self.connective == "or" or bool(_OR.fullmatch(self.words))
        takes_options = last and (last.is_solution or (is_offered and last.ends_on_a_number))
        if last and takes_options and is_a_number and (is_listed or _OR.fullmatch(self.words)):
            sign = Sign(Op.EQ, (side.span[0], side.span[0]))  # x = 1 or 2
            last.options.append(Statement([last.sides[0], side], [sign], last.cue, reading))
            self.words = self.connective = ""
            return
        is_compound = side.term is not None and bool(side.term.args)
        is_mentioned = (
            not reading.item.latex
            and (self.last is not None or self._has_a_line_to_go_on_from)
            and not self.words.rstrip().endswith(":")
            and not cues.announces_rewriting(self.words)
        )
        if reading.item.display or self.tail is None or (is_compound and not is_mentioned):
            self.tail = side
        self._evaluated = side if is_compound else self._evaluated
        self._has_a_line_to_go_on_from |= reading.item.display
        self.words += " □ " if not reading.item.display else " □\n"

    def _add_statement(self, clause: Clause, reading: Reading) -> None:
        last, between, statement = self.last, self.words, self._statement(clause, reading)
        self.words = self.connective = ""
        if last:
            last.words_after, last.leads = between, statement.cue is Cue.ARROW
            last.is_in_a_list = statement.connective == "comma" or statement.words.strip() == ","
        if not (clause.aside or self._is_in_another_column(statement)):
            self.tail = statement.sides[-1]
            self.row_tail = self.tail if reading.item.display else self.row_tail
        if last and not statement.is_headless and _is_option(last, statement):
            last.options.append(statement)
        else:
            self.statements.append(statement)
            self.last = statement if not clause.aside or last is None else last

    def _is_in_another_column(self, statement: Statement) -> bool:
        if self.last is None or self.last.reading is not statement.reading or statement.is_headless:
            return False
        between = self.text[self.last.sides[-1].span[1] : statement.sides[0].span[0]]
        return between.strip() == "&"

    def _statement(self, clause: Clause, reading: Reading) -> Statement:
        words, last, sides = self.words, self.last, list(clause.sides)
        is_headless = sides[0].term is None and sides[0].error is None
        if is_headless:
            nothing = ReadError("nothing before", "", *clause.signs[0].span)
            is_a_row = reading.item.display and reading.text.lstrip().startswith("&")
            self.tail = (
                self.row_tail or self.tail
                if is_a_row and last and last.reading is not reading
                else self.tail
            )
            self.tail = self._evaluated if self._gives_its_values(words) else self.tail
            sides[0] = self.tail or Side(sides[0].span, error=nothing)
        cue = self._cue(clause, reading)
        if cue is Cue.RUN and not reading.item.latex:
            words = words[max(words.find("\n"), 0) :]
        if cue is Cue.CONDITION and _CASE.search(words):
            self.case = reading.item.start
        is_a_new_line = self.is_plain and "\n" in words and bool(words.strip())
        return Statement(
            sides,
            clause.signs,
            cue,
            reading,
            words,
            prose=self.words,
            connective=self.connective,
            continues=is_headless and last is not None and self.tail is last.sides[-1],
            is_headless=is_headless,
            case=self.case,
            new_sentence=cues.ends_sentence(words) or is_a_new_line,
            new_paragraph=last is None or bool(re.search(r"\n[ \t]*\n\s*[^\W\d]", words)),
        )

    def _gives_its_values(self, words: str) -> bool:
        """After “b² - 3ab when a = 2, b = -5”, a new line that opens on = is about the expression."""
        last, expression = self.last, self._evaluated
        if not (last and expression and expression.term and last.is_solution and "\n" in words):
            return False
        is_beside = "\n" not in self.text[expression.span[1] : last.sides[0].span[0]]
        return is_beside and last.sides[0].term in free_symbols(expression.term)

    def _cue(self, clause: Clause, reading: Reading) -> Cue:
        words, connective, last = self.words, self.connective, self.last
        if last and not (reading.item.latex and last.reading.item.latex) and "\n" in words:
            words = words[words.index("\n") :]  # a remark belongs to its own line
        if clause.aside:
            return Cue.PREMISE
        if connective in _ARROWS or (connective == "arrow" and self.is_plain):
            return Cue.ARROW
        words = _BULLET.sub("\n", words)
        if not (last and _CONNECTIVE.fullmatch(words.replace(".", ""))):
            is_terse = not reading.item.latex or _STEP_LABEL.fullmatch(words)
            is_told = is_terse and last and cues.is_an_instruction(words)
            cue = Cue.CONSEQUENCE if is_told else cues.cue_of(words)
            is_apart = cue is Cue.NONE or (cue is Cue.PREMISE and words.rstrip(" ").endswith("\n"))
            is_unexplained = is_apart and not (reading.item.latex or cues.NEW_PROBLEM.search(words))
            return (
                Cue.CONSEQUENCE
                if is_unexplained and last and _share_their_symbols(last.sides, clause.sides)
                else cue
            )
        if words.strip() == "," and reading.item.display and not last.reading.item.display:
            return Cue.CONSEQUENCE  # “With a and b,” and then a display
        is_beside = "\n" not in words and connective != "row" and last.reading is not reading
        is_listed = connective in ("comma", "and") or bool(words.strip(" \n\t."))
        if is_listed or (is_beside and not words.strip() and not reading.item.display):
            return last.cue if last.cue is not Cue.RUN else Cue.NONE
        return Cue.RUN


def _share_their_symbols(before: Sequence[Side], after: Sequence[Side]) -> bool:
    first, second = (
        {each for side in sides if side.term for each in free_symbols(side.term)}
        for sides in (before, after)
    )
    is_another_formula = before[0].term == after[0].term and len(first) > 2
    return first == second and len(first) > 1 and not is_another_formula


def _are_rivals(one: Statement, other: Statement) -> bool:
    is_alike = other.is_solution and one.sides[0].term == other.sides[0].term
    return is_alike and bool(_OR.match(other.prose) or _OR.fullmatch(other.connective))


def _is_option(last: Statement, statement: Statement) -> bool:
    """x = 1 or x = 2; and the same said with a comma or “and”."""
    words, lefts = statement.words, (last.sides[0].term, statement.sides[0].term)
    first, second = (free_symbols(left).keys() if left is not None else None for left in lefts)
    if statement.connective == "or":
        return last.reading is statement.reading or first == second
    if _OR.fullmatch(words) and (
        "\n" not in words.rstrip(" ")[:-1] or words.strip().lower() == "ou"
    ):
        # “or” also restates: 2x = 6, or x = 3.
        shares_a_side = lefts[0] == lefts[1] or last.sides[-1].term == statement.sides[-1].term
        has_one_unknown = first == second and len(first or ()) == 1
        return shares_a_side or ("," not in words and has_one_unknown and not statement.is_solution)
    is_listed = bool(_CONNECTIVE.fullmatch(words)) and "\n" not in words
    is_listed = is_listed and statement.connective not in ("row", *_ARROWS)
    return is_listed and last.is_solution and statement.is_solution and lefts[0] == lefts[1]
