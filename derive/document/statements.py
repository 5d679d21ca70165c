"""A document as a list of statements, with the words that lead to each."""

from __future__ import annotations

import re
from dataclasses import dataclass, field, replace

from derive.document import cues
from derive.document.cues import Cue
from derive.document.plain_text import scan_plain
from derive.document.scanning import Item, Scan, scan_latex, scan_markdown
from derive.document.sections import Reading, read_section, sections_of
from derive.document.source import Source
from derive.notation.context import Context
from derive.notation.errors import ReadError
from derive.notation.parsing.clauses import Clause, Side, Sign
from derive.terms.operators import Op
from derive.terms.term import Span, Term, free_symbols, sym

_CONNECTIVE = re.compile(r"[\s,;:()]*(?:and|et|still with|also)?[\s,;:()]*", re.I)
_CASE = re.compile(r"\n[\W\d]*(?:If|Si|[^\n.]{0,8}[Cc]ase?\b[^\n.]{0,25})[\s,:]*$")
_OR = re.compile(r"[\s,]*(?:or|ou(?: bien)?)\s*", re.I)


@dataclass
class Statement:
    """A chain of relations, or several that `or` joins."""

    sides: list[Side]
    signs: list[Sign]
    cue: Cue
    reading: Reading
    section: int
    words: str = ""  # the prose since the statement before
    words_after: str = ""
    link: str = ""  # iff, and, comma, ...
    continues: bool = False  # its first side is the last one of the statement before
    options: list[Statement] = field(default_factory=list)
    serial: int = 0
    case: int = 0  # which of its section's “if” paragraphs it is in, or 0
    is_continued: bool = False
    leads: bool = False  # an arrow follows it
    new_sentence: bool = False
    new_paragraph: bool = False


@dataclass(frozen=True)
class Directive:
    name: str
    argument: str
    span: Span
    context: Context


@dataclass
class Document:
    source: Source
    text: str  # with code, comments and drawings blanked
    french: bool
    entries: list[Statement | Directive]
    damaged: bool  # so much of it is unreadable that the rest cannot be trusted either


def read_document(source: Source, base: Context) -> Document:
    scan = {"latex": scan_latex, "markdown": scan_markdown, "text": scan_plain}[source.kind](
        source.text
    )
    french = base.french if base.french is not None else cues.is_french(scan.text)
    base = replace(base, french=french)
    builder = _Builder(scan, source)
    carried = base
    for items in sections_of(scan.items):
        readings, carried = read_section(scan, items, base, carried)
        builder.add_section(items, readings, carried)
    builder.finish()
    statements = [entry for entry in builder.entries if isinstance(entry, Statement)]
    broken = sum(any(side.error for side in statement.sides) for statement in statements)
    return Document(
        source,
        scan.text,
        bool(french),
        builder.entries,
        broken >= 5 and broken > 0.2 * len(statements),
    )


class _Builder:
    """Strings clauses together: continuations, alternatives, and the words before each."""

    def __init__(self, scan: Scan, source: Source) -> None:
        self.text, self.source = scan.text, source
        self.entries: list[Statement | Directive] = []
        self.section = self.position = self.case = 0
        self.words = ""  # gathered since the last statement
        self.link = ""
        self.last: Statement | None = None
        self.tail: Side | None = None  # what a leading relation sign continues from

    def add_section(
        self, items: list[Item], readings: dict[Item, Reading], context: Context
    ) -> None:
        self.section, self.case = self.section + 1, 0
        for item in items:
            if item.start >= self.position:
                self.words = (self.words + cues.words_of(self.text[self.position : item.start]))[
                    -1500:
                ]
                self.position = item.end
            if item.kind == "heading":
                self.finish()
                self.words, self.last, self.tail = "\n\n", None, None
            elif item.kind == "directive":
                name, _, argument = self.source.text[item.start : item.end].strip().partition(" ")
                self.entries.append(
                    Directive(name, argument.strip(), (item.start, item.end), context)
                )
                self.words = re.sub(r"(?:#|//|%|<!--)?\s*derive\s*:\s*$", "", self.words)
            else:
                self._add_formula(readings[item])

    def finish(self) -> None:
        if self.last:
            self.last.words_after = self.words + cues.words_of(
                self.text[self.position : self.position + 200]
            )

    def _add_formula(self, reading: Reading) -> None:
        for clause in reading.clauses:
            self.words += f" {clause.words} " if clause.words else ""
            self.link = (
                clause.link if clause.link and self.link not in ("implies", "iff") else self.link
            )
            if clause.signs:
                self._add_statement(clause, reading)
            elif clause.sides:
                self._add_expression(clause.sides[0], reading)
        if self.text[reading.item.start : reading.item.end].rstrip(" \n\\,}]").endswith(
            "."
        ) or re.search(
            r"\.\s*(\\label\{[^}]*\}\s*)?\\end\{\w+\*?\}$",
            self.text[reading.item.start : reading.item.end],
        ):
            self.words += ". "

    def _add_expression(self, side: Side, reading: Reading) -> None:
        last, listed = (
            self.last,
            (self.link in ("or", "comma") and not self.words.strip()) or _OR.fullmatch(self.words),
        )
        if (
            last
            and listed
            and side.term is not None
            and _is_solution(last)
            and not free_symbols(side.term)
        ):
            sign = Sign(Op.EQ, (side.span[0], side.span[0]))  # x = 1 or 2
            last.options.append(
                Statement([last.sides[0], side], [sign], last.cue, reading, self.section)
            )
            self.words = self.link = ""
            return
        if reading.item.display or self.tail is None or (side.term is not None and side.term.args):
            self.tail = side
        self.words += " □ " if not reading.item.display else " □\n"

    def _add_statement(self, clause: Clause, reading: Reading) -> None:
        words, link, last = self.words, self.link, self.last
        self.words = self.link = ""
        sides = list(clause.sides)
        continues = sides[0].term is None and sides[0].error is None
        if continues:
            sides[0] = self.tail or Side(
                sides[0].span, error=ReadError("nothing before", "", *clause.signs[0].span)
            )
        statement = Statement(
            sides,
            clause.signs,
            self._cue(words, link, clause, reading),
            reading,
            self.section,
            words,
            link=link,
        )
        statement.continues = continues and last is not None and self.tail is last.sides[-1]
        if statement.cue is Cue.CONDITION and _CASE.search(words):
            self.case = len(self.entries) + 1
        statement.serial, statement.case = len(self.entries), self.case
        if last and statement.continues:
            last.is_continued = True
        if continues and not statement.continues:
            statement.link = "continued"
        statement.new_sentence = cues.ends_sentence(words) or (
            self.source.kind == "text" and "\n" in words and bool(words.strip())
        )
        statement.new_paragraph = last is None or bool(re.search(r"\n[ \t]*\n\s*[^\W\d]", words))
        if last:
            last.words_after, last.leads = words, statement.cue is Cue.ARROW
        if not clause.aside:
            self.tail = sides[-1]
        if last and not continues and self._is_option(last, statement, words, link):
            last.options.append(statement)
        else:
            self.entries.append(statement)
            self.last = statement if not clause.aside or last is None else last

    def _is_option(self, last: Statement, statement: Statement, words: str, link: str) -> bool:
        """x = 1 or x = 2; and the same said with a comma or “and”."""
        subjects = [
            free_symbols(each.sides[0].term).keys() if each.sides[0].term is not None else None
            for each in (last, statement)
        ]
        if link == "or":
            return last.reading is statement.reading or subjects[0] == subjects[1]
        if (_OR.fullmatch(words) and "\n" not in words.rstrip(" ")[:-1]) or (
            _OR.fullmatch(words) and words.strip().lower() == "ou"
        ):
            # “or” also restates: 2x = 6, or x = 3.
            same = (
                last.sides[0].term == statement.sides[0].term
                or last.sides[-1].term == statement.sides[-1].term
            )
            return same or (
                "," not in words
                and subjects[0] == subjects[1]
                and len(subjects[0] or ()) == 1
                and not _is_solution(statement)
            )
        listed = (
            _CONNECTIVE.fullmatch(words)
            and "\n" not in words
            and link not in ("row", "implies", "iff")
        )
        return (
            bool(listed)
            and _is_solution(last)
            and _is_solution(statement)
            and last.sides[0].term == statement.sides[0].term
        )

    def _cue(self, words: str, link: str, clause: Clause, reading: Reading) -> Cue:
        if clause.aside:
            return Cue.PREMISE
        if link in ("implies", "iff") or (link == "arrow" and self.source.kind == "text"):
            return Cue.ARROW
        last = self.last
        if last and _CONNECTIVE.fullmatch(words.replace(".", "")):
            listed = (
                link in ("comma", "and")
                or words.strip(" \n\t.")
                or (
                    not words.strip()
                    and "\n" not in words
                    and link != "row"
                    and last.reading is not reading
                    and not reading.item.display
                )
            )
            if words.strip() == "," and reading.item.display and not last.reading.item.display:
                return Cue.CONSEQUENCE  # “With a and b,” and then a display
            if listed:
                return last.cue if last.cue is not Cue.RUN else Cue.NONE
            apart = self.source.kind == "text" and re.search(r"\n[ \t]*\n", words)
            return Cue.NONE if apart else Cue.RUN
        return cues.cue_of(words)


def _is_solution(statement: Statement) -> bool:
    left, right = statement.sides[0].term, statement.sides[-1].term
    plain = (
        left is not None and left.op == Op.SYM and all(sign.op == Op.EQ for sign in statement.signs)
    )
    return plain and right is not None and not free_symbols(right).keys() - {sym("i")}


def terms_of(statement: Statement) -> list[Term]:
    sides = (side for each in (statement, *statement.options) for side in each.sides)
    return [side.term for side in sides if side.term is not None]
