"""The formulas of each section, read in the notation that the section uses."""

from __future__ import annotations

import re
from dataclasses import dataclass, replace

from derive.document.discourse import cues
from derive.document.discourse.final_units import final_units
from derive.document.formats.scanning import Item, Kind
from derive.meaning.names import equations_in, inferred
from derive.notation.context import Clue, Context, Hints
from derive.notation.doubts import Doubt
from derive.notation.errors import ReadError
from derive.notation.parsing.clauses import Clause, Side, Sign, read_clauses
from derive.terms.operators import Op
from derive.terms.term import Term, sym

PROSE_BEFORE, PROSE_AFTER = 1500, 200  # the characters around a part that may set its notation
_SOLUTIONS = re.compile(r"(?:(?<=\bS )|(?<=\bS))=(?= ?(?:\\left ?)?[\[\]][^=]*;[^=]*[\[\]])")
_RELATION_SIGN = re.compile(
    r"[=<>≤≥≠≈]|\\(?:leq?|geq?|neq?|approx|simeq|equiv|lt|gt|propto|in)(?:slant)?(?![a-zA-Z])"
)


@dataclass(frozen=True)
class Setting:
    """What a section's prose says that its formulas do not."""

    matrices: bool  # its capitals may not commute
    spherical: bool  # its radial vector is not the polar one
    geometry: bool
    complex: frozenset[str]  # the letters that it calls complex


def _names_points(text: str) -> bool:
    """Whether every capital stands in a pair or a triple, as in AB² = AC² + BC²."""
    plain = re.sub(r"\\text\{[^}]*\}|\\[A-Za-z]+|_\{[^}]*\}", " ", text.replace("'", ""))
    runs = re.findall(r"[A-Za-z]*[A-Z][A-Za-z]*", plain)
    return bool(runs) and all(run.isupper() and len(run) > 1 for run in runs)


@dataclass
class Reading:
    """One formula, and how it was read."""

    item: Item
    text: str
    context: Context
    clauses: list[Clause]
    doubts: set[Doubt]
    setting: Setting

    def again(self, choice: Doubt) -> list[Clause]:
        context = replace(self.context, choices=frozenset({choice}))
        return _read(self.text, self.item, context, Hints())

    def with_text(self, text: str) -> list[Clause]:
        item = replace(self.item, end=self.item.start + len(text))
        return _read(text, item, self.context, Hints())


def _unreadable(item: Item, body: str, error: ReadError) -> list[Clause]:
    sign = _RELATION_SIGN.search(body)
    if sign is None and error.key != "limit":
        return []
    start, end = (item.start + offset for offset in (sign.span() if sign else (0, 1)))
    sides = [Side((item.start, start), error=error), Side((end, item.end), error=error)]
    return [Clause("", "", sides, [Sign(Op.EQ, (start, end))])]


def _read(body: str, item: Item, context: Context, hints: Hints) -> list[Clause]:
    if item.kind is Kind.BROKEN:
        return _unreadable(item, body, ReadError("broken", "", item.start, item.end))
    if len(body) == 1 and body.isascii() and body.isalpha():  # most formulas in prose
        hints.variables.add(body)
        hints.quantities.add(body)
        hints.lone_letters.add(body)
        return [Clause("", sides=[Side((item.start, item.end), sym(body))])]
    body = _SOLUTIONS.sub("∈", body) if ";" in body else body
    if "%" in body and item.latex:
        body = re.sub(r"(?m)(?<![\\\d])(?<!\d )%.*", lambda comment: " " * len(comment[0]), body)
    try:
        clauses = read_clauses(body, context, hints, item.latex, item.start)
    except ReadError as error:
        return _unreadable(item, body, error)
    if not any(clause.signs for clause in clauses):
        errors = [side.error for clause in clauses for side in clause.sides if side.error]
        if errors and (lost := _unreadable(item, body, errors[0])):
            return lost
    return clauses


def read_part(
    text: str, items: list[Item], base: Context, before: Context
) -> tuple[dict[Item, Reading], Context]:
    """The formulas under one heading, and the notation that they leave in force."""
    bodies = {
        item: text[item.start : item.end]
        for item in items
        if item.kind in (Kind.FORMULA, Kind.BROKEN)
    }
    if not bodies:
        return {}, before
    prose = text[max(items[0].start - PROSE_BEFORE, 0) : items[-1].end + PROSE_AFTER]
    context = _notation(bodies, prose, base, before)
    is_geometry = bool(cues.GEOMETRY.search(prose))
    matrices, spherical = (bool(cue.search(prose)) for cue in (cues.MATRICES, cues.SPHERICAL))
    setting = Setting(matrices, spherical, is_geometry, cues.called_complex(prose))
    readings, variable = {}, before.integration_variable
    for item, body in bodies.items():
        points = is_geometry and _names_points(body)
        own = (
            replace(context, points=points, integration_variable=variable)
            if points or variable
            else context
        )
        hints = Hints()
        readings[item] = Reading(
            item, body, own, _read(body, item, own, hints), hints.doubts.met, setting
        )
        variable = hints.integration_variable or variable
    return readings, replace(context, integration_variable=variable)


def _notation(bodies: dict[Item, str], prose: str, base: Context, before: Context) -> Context:
    """What a first reading of all the formulas tells of each."""
    hints = Hints()
    typed = "\n".join(body for item, body in bodies.items() if not item.latex)
    start = replace(
        base, imaginary=before.imaginary, ijk=before.ijk, final_units=final_units(typed)
    )
    first = [clause for item, body in bodies.items() for clause in _read(body, item, start, hints)]
    context, equations = inferred(start, hints, first), list(equations_in(first))
    subjects = {left.data for left, _ in equations if left.op == Op.SYM}
    imaginary = set(context.imaginary)
    if not imaginary and (_has_cartesian_form(equations) or cues.COMPLEX.search(prose)):
        imaginary = set(next((each for each in "ji" if each in hints.lone_letters - subjects), ""))
    imaginary -= (subjects & before.imaginary) - hints.in_exponent
    kept = {name: own for name, own in before.functions.items() if name not in hints.variables}
    has_exponentials = Clue.EXPONENTIAL in hints.clues or before.euler
    return replace(
        context,
        functions={**kept, **context.functions},
        derived=context.derived | (before.derived if "t" not in hints.primes else frozenset()),
        words=context.words | before.words | _names(bodies, hints),
        imaginary=frozenset(imaginary),
        points=False,
        euler=has_exponentials and "e" not in subjects and not cues.NOT_EULER.search(prose),
    )


def _names(bodies: dict[Item, str], hints: Hints) -> set[str]:
    """The typed left sides that are no products: a word, or Ec or KE if a letter stands nowhere else."""
    typed = " ".join(body for item, body in bodies.items() if not item.latex)
    subjects = {run for run in hints.subjects if run in typed}
    rest = " ".join(
        run
        for run in re.findall(r"[^\W\d]+", typed)
        if run not in subjects and not (len(run) > 2 and run.islower())
    )

    def is_a_name(run: str) -> bool:
        if len(run) > 3 and run[1:].islower():
            return not hints.lone_letters.issuperset(run)
        return run[0].isupper() and not set(run[1:] if run.istitle() else run) & set(rest)

    coordinates = set(re.findall(r"\b[xyz][A-Z]\b", typed))
    return set(filter(is_a_name, subjects)) | (coordinates if len(coordinates) > 1 else set())


def _has_cartesian_form(equations: list[tuple[Term, Term]]) -> bool:
    """z = 1 + i"""
    return any(
        left.data[:1] == "z" and right.op == Op.ADD and sym("i") in right
        for left, right in equations
    )
