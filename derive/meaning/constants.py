"""When e is Euler's number, i or j the imaginary unit, and a bar the conjugate."""

from __future__ import annotations

from derive.meaning.letters import is_usually_complex
from derive.notation.context import Clue, Hints
from derive.notation.doubts import Doubt, Doubts
from derive.terms.operators import CALCULUS, INEQUALITIES, OF_COMPLEX, Op
from derive.terms.term import EULER, IMAGINARY, TWO, Term, free_symbols, make, number, sym

_E = sym("e")


def e_is_eulers(hints: Hints, sides: list[Term], links: list[Term], doubts: Doubts) -> bool:
    """Beside exponentials, logarithms or limits it is, unless it is also treated as a quantity."""
    if "e" not in hints.variables or not any(_E in side for side in sides):
        return False
    nodes = [node for side in sides for node in side]
    is_quantity = any(_E in link.args and _is_bare_bound(link) for link in links) or any(
        map(_takes_e_for_a_quantity, nodes)
    )
    is_analysis = Clue.EXPONENTIAL in hints.clues or any(
        side.has(Op.LIMIT, Op.SUM) for side in sides
    )
    return (is_analysis and not is_quantity) != doubts.other_reading(Doubt.EULER)


def _is_bare_bound(link: Term) -> bool:
    """e = c/a or e < 1, but not ∫ … = e."""
    return link.args[0] == _E or link.op in INEQUALITIES


def _takes_e_for_a_quantity(node: Term) -> bool:
    """e cos θ, a thickness in r + e, or a charge, as in Ne and exp(eV/kT)."""
    if node.op in (Op.MUL, Op.ADD) and _E in node.args:
        return any(
            arg.data in ("cos", "sin") or (arg.op is Op.SYM and arg.data != "x")
            for arg in node.args
            if arg != _E
        )
    is_exponential = (node.op is Op.POW and node.args[0] == EULER) or (
        node.op is Op.FN and node.data == "exp"
    )
    return is_exponential and _E in node.args[-1]


def imaginary_letters(
    hints: Hints, sides: list[Term], equations: list[tuple[Term, Term]], doubts: Doubts
) -> frozenset[str]:
    present = [
        letter for letter in "ij" if letter in hints.variables or letter in hints.lone_letters
    ]
    if not present and not hints.in_exponent:
        return frozenset()
    nodes = [node for side in sides for node in side]
    possible = [
        name
        for name in present
        if sym(name) in nodes and not _is_a_quantity(sym(name), nodes, equations)
    ]
    found = hints.in_exponent | {name for name in present if _is_defined_so(sym(name), equations)}
    if len(found) > 1:  # there is one imaginary unit
        return frozenset("j" if "i" in hints.indexes else "i")
    if found:
        return frozenset(found)
    shown = frozenset(name for name in possible if _is_shown_imaginary(sym(name), nodes, equations))
    return shown or frozenset(
        possible if len(possible) == 1 and doubts.other_reading(Doubt.IMAGINARY) else ()
    )


def _is_defined_so(letter: Term, equations: list[tuple[Term, Term]]) -> bool:
    minus_one = number(-1)
    is_subject = any(left == letter for left, _ in equations)  # as in j = exp(2iπ/3)
    squared = (make(Op.POW, letter, TWO), minus_one) in equations and not is_subject
    return squared or (letter, make(Op.ROOT, minus_one, TWO)) in equations


def _is_a_quantity(letter: Term, nodes: list[Term], equations: list[tuple[Term, Term]]) -> bool:
    """A current, an angle of incidence or an index."""
    return any(left == letter for left, _ in equations) or any(
        node.op in CALCULUS and letter in node.args[:2] for node in nodes
    )


def _is_shown_imaginary(
    letter: Term, nodes: list[Term], equations: list[tuple[Term, Term]]
) -> bool:
    """Im(3 + 4i), |1 + i|, z = a + ib, a = 1 + 2i, or jω."""

    def is_cartesian(term: Term) -> bool:
        is_multiple = term.op is Op.MUL and term.args[0].op is Op.NUM and letter in term.args
        return is_multiple or any(node.op is Op.ADD and letter in node for node in term)

    def shows_it(node: Term) -> bool:
        if node.op is Op.FN and node.data == "abs":
            return is_cartesian(node.args[0]) and not {sym("i"), sym("j")} <= set(node)
        if node.op is Op.FN:
            return node.data in (*OF_COMPLEX, "mean") and letter in node and node.args[0] != letter
        return letter.data == "j" and node.op is Op.MUL and {letter, sym("ω")} <= set(node.args)

    named = (
        right
        for left, right in equations
        if (is_usually_complex(left) and left.data != "w")
        or (left.op is Op.SYM and right.op is Op.ADD and list(free_symbols(right)) == [letter])
    )
    return (
        any(map(shows_it, nodes))
        or any(map(is_cartesian, named))
        or _is_listed_among_complex_numbers(letter, nodes)
    )


def _is_listed_among_complex_numbers(letter: Term, nodes: list[Term]) -> bool:
    """{i, -i}, beside ℂ."""
    sets = [node for node in nodes if node.op is Op.SET]
    is_listed = any(each.data == "{}" and list(free_symbols(each)) == [letter] for each in sets)
    return is_listed and letter.data == "i" and any(each.data in ("C", "C*") for each in sets)


def has_conjugates(hints: Hints, sides: list[Term]) -> bool:
    if not hints.barred:
        return False
    is_centroid = not hints.barred.isdisjoint("xy")
    if not is_centroid and any(name[:1] in ("z", "Z") for name in hints.barred):
        return True
    return any(
        node == IMAGINARY
        or (node.op is Op.SET and node.data.startswith("C"))
        or (node.op is Op.FN and node.data in OF_COMPLEX)
        for side in sides
        for node in side
    )
