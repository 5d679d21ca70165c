"""The formulas of each section, read in the notation that the section uses."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace

from derive.document import cues
from derive.document.scanning import Item, Scan
from derive.meaning.names import equations_in, inferred
from derive.notation.context import Clue, Context, Hints
from derive.notation.doubts import Doubt
from derive.notation.errors import ReadError
from derive.notation.parsing.clauses import Clause, Side, Sign, read_clauses
from derive.terms.operators import Op
from derive.terms.term import sym

_RELATION_SIGN = re.compile(
    r"[=<>≤≥≠≈]|\\(?:leq?|geq?|neq?|approx|simeq|equiv|lt|gt|propto|in)(?:slant)?(?![a-zA-Z])"
)


@dataclass(frozen=True)
class Setting:
    """What a section's prose says that its formulas do not."""

    matrices: bool  # its capitals may not commute
    spherical: bool  # its radial vector is not the polar one
    complex: frozenset[str]  # the letters that it calls complex


@dataclass
class Reading:
    """One formula, and how it was read."""

    item: Item
    context: Context
    clauses: list[Clause]
    doubts: set[Doubt]
    setting: Setting

    def again(self, text: str, choice: Doubt) -> list[Clause]:
        return _read(text, self.item, replace(self.context, choices=frozenset({choice})), Hints())


def sections_of(items: list[Item]) -> Iterator[list[Item]]:
    section: list[Item] = []
    for item in items:
        if item.kind == "heading" and section:
            yield section
            section = []
        section.append(item)
    yield section


def _unreadable(item: Item, text: str, error: ReadError) -> list[Clause]:
    sign = _RELATION_SIGN.search(text, item.start, item.end)
    if sign is None and error.key != "limit":
        return []
    place = sign.span() if sign else (item.start, item.start + 1)
    sides = [Side((item.start, place[0]), error=error), Side((place[1], item.end), error=error)]
    return [Clause("", "", sides, [Sign(Op.EQ, place)])]


def _read(text: str, item: Item, context: Context, hints: Hints) -> list[Clause]:
    if item.kind == "broken":
        return _unreadable(item, text, ReadError("broken", "", item.start, item.end))
    body = text[item.start : item.end]
    if len(body) == 1 and body.isascii() and body.isalpha():  # most formulas in prose
        hints.variables.add(body)
        hints.quantities.add(body)
        hints.lone_letters.add(body)
        return [Clause("", sides=[Side((item.start, item.end), sym(body))])]
    if "%" in body and item.latex:
        body = re.sub(r"(?m)(?<![\\\d])(?<!\d )%.*", lambda comment: " " * len(comment[0]), body)
    try:
        clauses = read_clauses(body, context, hints, item.latex, item.start)
    except ReadError as error:
        return _unreadable(item, text, error)
    if not any(clause.signs for clause in clauses):
        errors = [side.error for clause in clauses for side in clause.sides if side.error]
        if errors and (lost := _unreadable(item, text, errors[0])):
            return lost
    return clauses


def _names_points(text: str) -> bool:
    """Whether every capital stands in a pair or a triple, as in AB² = AC² + BC²."""
    plain = re.sub(r"\\text\{[^}]*\}|\\[A-Za-z]+|_\{[^}]*\}", " ", text.replace("'", ""))
    runs = re.findall(r"[A-Za-z]*[A-Z][A-Za-z]*", plain)
    return bool(runs) and all(run.isupper() and len(run) > 1 for run in runs)


def read_section(
    scan: Scan, items: list[Item], base: Context, before: Context
) -> tuple[dict[Item, Reading], Context]:
    formulas = [item for item in items if item.kind in ("formula", "broken")]
    if not formulas:
        return {}, before
    text = scan.text
    prose = text[max(items[0].start - 1500, 0) : items[-1].end + 200]
    hints = Hints()
    start = replace(base, imaginary=before.imaginary, ijk=before.ijk)
    first = [clause for item in formulas for clause in _read(text, item, start, hints)]
    context = inferred(start, hints, first)
    subjects = {left.data for left, _ in equations_in(first) if left.op == Op.SYM}
    imaginary = set(context.imaginary)
    cartesian = any(  # z = 1 + i
        left.data[:1] == "z" and right.op == Op.ADD and sym("i") in right
        for left, right in equations_in(first)
    )
    if not imaginary and (cartesian or cues.COMPLEX.search(prose)):
        imaginary = set(
            next(
                (
                    letter
                    for letter in "ji"
                    if letter in hints.lone_letters and letter not in subjects
                ),
                "",
            )
        )
    imaginary -= {
        letter
        for letter in subjects
        if letter not in hints.in_exponent and letter in before.imaginary
    }
    kept = {
        name: variables
        for name, variables in before.functions.items()
        if name not in hints.variables
    }
    context = replace(
        context,
        functions={**kept, **context.functions},
        derived=context.derived | (before.derived if "t" not in hints.primes else frozenset()),
        words=context.words | before.words,
        imaginary=frozenset(imaginary),
        points=False,
        euler=(Clue.EXPONENTIAL in hints.clues or before.euler)
        and "e" not in subjects
        and not cues.NOT_EULER.search(prose),
    )
    geometric = bool(cues.GEOMETRY.search(prose))
    matrices, spherical = (bool(cue.search(prose)) for cue in (cues.MATRICES, cues.SPHERICAL))
    setting = Setting(matrices, spherical, cues.called_complex(prose))
    readings, variable = {}, before.integration_variable
    for item in formulas:
        points = geometric and _names_points(text[item.start : item.end])
        own = (
            replace(context, points=points, integration_variable=variable)
            if points or variable
            else context
        )
        again = Hints()
        readings[item] = Reading(
            item, own, _read(text, item, own, again), again.doubts.met, setting
        )
        variable = again.integration_variable or variable
    return readings, replace(context, integration_variable=variable)
