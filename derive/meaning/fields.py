"""grad, div, curl and the Laplacian, written out as partial derivatives."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import partial, reduce

from derive.meaning.coordinates import (
    CARTESIAN,
    POSITION,
    Frame,
    R,
    X,
    Y,
    Z,
    axis_named,
    frame_of,
    in_fixed_basis,
)
from derive.meaning.scope import THETA, TIME
from derive.notation.doubts import Doubt, Doubts
from derive.terms.building import equation, over, summands, times, total, upwards
from derive.terms.operators import Op
from derive.terms.sorts import Undecidable, is_a_vector
from derive.terms.term import (
    ONE,
    ZERO,
    Term,
    conjuncts,
    fn,
    free_symbols,
    function_of,
    is_symbol,
    make,
    sym,
)

_ALWAYS_FIELDS = frozenset(map(sym, "fψΦΨ"))
_USUAL_FIELDS = frozenset(map(sym, "uvφϕVUρpPTh")) | {
    Term(Op.VEC, data=each) for each in "ABDEFGHJjuv"
}
_SOURCES = frozenset({sym("ρ"), *(Term(Op.VEC, data=each) for each in "JjEBDH")})
_DENSITY = sym("ρ")
_SPACE = frozenset(map(sym, "xyzrθφϕρ"))


def with_arrows(relations: Sequence[Term]) -> list[Term]:
    """A plain letter under ∇ is a vector if a given sets it equal to one."""
    nodes = [node for relation in relations for node in relation]
    operands = {s for node in nodes if node.op is Op.NABLA for s in free_symbols(node)}
    formulas = (p for given in relations[:-1] for p in conjuncts(given) if p.op is Op.EQ)
    heads = (
        function_of(left)
        for left, right in (each.args for each in formulas)
        if left.op in (Op.SYM, Op.CALL) and right.op is Op.COLUMN and len(right.args) <= 3
    )
    vectors = {head: Term(Op.VEC, data=head.data) for head in heads if head in operands}
    new = {letter: vector for letter, vector in vectors.items() if vector not in nodes}
    return [each.replace(new) for each in relations] if new else list(relations)


def with_laplacians(relations: Sequence[Term]) -> list[Term]:
    """Δ before a field is its Laplacian, unless the formulas take increments of coordinates."""
    symbols = {symbol for each in relations for symbol in free_symbols(each)}
    increments = {sym(each.data[1:]) for each in symbols if each.data[0] == "Δ" and each.data[1:]}
    if not increments.isdisjoint((X, Y, Z, R, TIME)):
        return list(relations)
    nodes = [node for relation in relations for node in relation]
    operands = {s for node in nodes if node.op is Op.NABLA for s in free_symbols(node)}
    has_rates = any(node.op in (Op.DERIV, Op.PARTIAL) for node in nodes)

    def is_a_field(body: Term) -> bool:
        ties = [n for n in nodes if n.op in (Op.DEPENDS, Op.EQ) and function_of(n.args[0]) in body]
        variables = {s for each in (body, *ties) for s in free_symbols(each)} & _SPACE
        is_declared = any(each.op is Op.DEPENDS or each.args[0].op is Op.CALL for each in ties)
        is_curved = is_declared or any(each.has(Op.POW, Op.FN, Op.ROOT) for each in (body, *ties))
        is_spatial = (is_curved and len(variables & {X, Y, Z}) > 1) or (
            is_declared and len(variables) > 1 - has_rates
        )
        return is_spatial or any(each in body for each in operands)

    def laplacian(node: Term) -> Term | None:
        if node.op is Op.FN and node.data == "Δ":
            body = node.args[0].rewrite(laplacian)
        elif is_symbol(node) and node.data[0] == "Δ" and node.data[1:]:
            body = Term(node.op, data=node.data[1:])
        else:
            return None
        return Term(Op.NABLA, (body,), "laplacian") if is_a_field(body) else None

    return [relation.rewrite(laplacian) for relation in relations]


def by_partials(relations: Sequence[Term], doubts: Doubts) -> tuple[list[Term], list[Term]]:
    """The givens and then the claim, with no ∇ left; and what goes without saying."""
    frame = frame_of(relations, doubts)
    if frame is not CARTESIAN and any(
        _depends_on_the_basis(n, frame) for e in relations for n in e
    ):
        raise Undecidable("components in a basis that is not named")
    placed = [each.args[0] for each in relations[:-1] if each.op is Op.EQ]
    ranges = (each for each in frame.known if not any(s in placed for s in free_symbols(each)))
    tacit = [*ranges, *_about_the_position(relations, frame)]
    timed = [TIME] if any(TIME in each for each in relations) else []
    fields = _fields([*tacit, *relations], frame)
    if _may_be_uniform(_DENSITY, fields, relations) and doubts.other_reading(Doubt.VARIATION):
        fields.remove(_DENSITY)
    _refuse_other_coordinates(relations, frame, fields)
    tacit += [make(Op.DEPENDS, each, *frame.coordinates, *timed) for each in fields]
    relations = [upwards(each, partial(_at_its_point, frame)) for each in relations]
    applied = partial(_applied, frame)
    written = [upwards(each, applied) for each in in_fixed_basis(relations, frame)]
    return written, tacit


def _depends_on_the_basis(node: Term, frame: Frame) -> bool:
    """(r, 0, 0) may be along the fixed axes, or along those of the coordinates."""
    axes = zip(node.args, frame.axes, CARTESIAN.axes, strict=False)
    return node.op is Op.COLUMN and any(part != ZERO and own != fixed for part, own, fixed in axes)


def _about_the_position(relations: Sequence[Term], frame: Frame) -> Iterator[Term]:
    subjects = {each.args[0] for each in relations[:-1] if each.op is Op.EQ}
    if any(POSITION in each for each in relations) and POSITION not in subjects:
        yield equation(POSITION, frame.position)
        if frame is CARTESIAN and R not in subjects and any(R in each for each in relations):
            yield equation(R, fn("norm", frame.position))


def _fields(relations: Sequence[Term], frame: Frame) -> list[Term]:
    """The symbols that vary with position, though nothing declares them."""
    nodes = [node for relation in relations for node in relation]
    declared = {node.args[0] for node in nodes if node.op is Op.DEPENDS}
    declared |= {node.args[0] for node in nodes if node.op is Op.CALL}
    bodies = [node.args[0] for node in nodes if node.op in (Op.NABLA, Op.PARTIAL) and node.args]
    givens = [each for each in relations[:-1] if each.op is Op.EQ]
    found = dict.fromkeys(body for body in map(function_of, bodies) if is_symbol(body))
    for body in bodies:
        found |= dict.fromkeys(_usual_fields(body, frame))
    for given in givens:
        if any(node.op is Op.NABLA and node.args and is_symbol(node.args[0]) for node in given):
            found |= dict.fromkeys(each for each in free_symbols(given) if each in _SOURCES)
    for given in givens * len(givens):
        subject = given.args[0].args[0] if given.args[0].op is Op.POW else given.args[0]
        moving = {*found, *declared, *frame.coordinates}
        if is_symbol(subject) and not moving.isdisjoint(free_symbols(given.args[1])):
            found[subject] = None
        if subject in found and free_symbols(given.args[1]).keys().isdisjoint(
            (*frame.coordinates, POSITION)
        ):
            found |= dict.fromkeys(
                s for s in free_symbols(given.args[1]) if s.op is Op.VEC and "_" not in s.data
            )
    others = {*declared, *frame.coordinates, TIME}
    return [each for each in found if each not in others and not axis_named(each)]


def _usual_fields(body: Term, frame: Frame) -> list[Term]:
    """Beside a coordinate, most letters are parameters."""
    symbols = free_symbols(body)
    is_placed = not symbols.keys().isdisjoint((*frame.coordinates, POSITION))
    usual = _USUAL_FIELDS.intersection(summands(body)) if is_placed else _USUAL_FIELDS
    partner = [sym("g")] if sym("f") in symbols else []
    return [each for each in symbols if each in {*_ALWAYS_FIELDS, *usual, *partner}]


def _may_be_uniform(symbol: Term, fields: Sequence[Term], relations: Sequence[Term]) -> bool:
    """It is a field only by its letter: no formula takes its own derivative."""
    rates = (n for each in relations for n in each if n.op in (Op.NABLA, Op.PARTIAL) and n.args)
    return symbol in fields and all(node.args[0] != symbol for node in rates)


def _refuse_other_coordinates(
    relations: Sequence[Term], frame: Frame, fields: Sequence[Term]
) -> None:
    """What may well vary with position must not be taken as uniform."""
    nodes = [node for relation in relations for node in relation]
    declared = [
        n for n in nodes if n.op is Op.DEPENDS or (n.op is Op.CALL and all(map(is_symbol, n.args)))
    ]
    moving = {*frame.coordinates, TIME, POSITION, *fields, *(each.args[0] for each in declared)}
    formulas = [
        e.args[1] for e in relations[:-1] if e.op is Op.EQ and function_of(e.args[0]) in moving
    ]
    bodies = [node.args[0] for node in nodes if node.op is Op.NABLA and node.args]
    strangers = {R, THETA} if R in moving and frame is CARTESIAN else {R}
    for symbols in (free_symbols(each).keys() for each in (*bodies, *formulas)):
        may_be_uniform = all(each.data.endswith("_0") or axis_named(each) for each in symbols)
        if (moving.isdisjoint(symbols) and not may_be_uniform) or (strangers - moving) & symbols:
            raise Undecidable("a field in coordinates that are not clear")
    if not all(each in moving for node in declared for each in node.args[1:]):
        raise Undecidable("a field in coordinates that are not clear")


def _at_its_point(frame: Frame, node: Term) -> Term:
    """∇f(1, 2) is the gradient of f, taken there."""
    call = node.args[0] if node.op is Op.NABLA and node.args else node
    if (
        call is node
        or call.op is not Op.CALL
        or any(each in call for each in (*frame.coordinates, POSITION))
    ):
        return node
    variables = frame.coordinates[: len(call.args) - 1]
    general = node.with_args((call.with_args((call.args[0], *variables)),))
    return reduce(
        lambda inner, pair: make(Op.AT, inner, *pair),
        zip(variables, call.args[1:], strict=False),
        general,
    )


def _rates(frame: Frame, field: Term) -> Iterator[tuple[Term, Term]]:
    """Each unit vector, with the rate of change of the field along it."""
    for coordinate, direction, scale in frame.axes:
        # The factor keeps a coordinate from being taken for a function of the others.
        yield direction, over(make(Op.PARTIAL, make(Op.MUL, ONE, field), coordinate), scale)


def _along(frame: Frame, velocity: Term, field: Term) -> Term:
    """(v·∇) of the field."""
    return total(times(make(Op.CDOT, velocity, e), rate) for e, rate in _rates(frame, field))


def _laplacian(frame: Frame, field: Term) -> Term:
    """The fixed components of a vector obey the same formula as a number."""
    volume = times(*(axis.scale for axis in frame.axes))
    fluxes = (
        make(Op.PARTIAL, over(times(volume, rate), axis.scale), axis.coordinate)
        for axis, (_, rate) in zip(frame.axes, _rates(frame, field), strict=True)
    )
    return over(total(fluxes), volume)


def _applied(frame: Frame, node: Term) -> Term:
    """The node, whose arguments hold no ∇ except one that waits for a vector before it."""
    last = node.args[-1] if node.args else node
    if node.op is Op.CDOT and last.op is Op.NABLA and last.args:
        return _along(frame, node.args[0], last.args[0])
    if node.op is Op.MUL:
        return _with_convection(frame, node)
    if node.op is not Op.NABLA or not node.args or (node.data == "grad" and is_a_vector(last)):
        return node
    if node.data == "laplacian":
        return _laplacian(frame, last)
    if node.data != "grad" and not is_a_vector(last):
        raise Undecidable("letters that may be vectors")
    product = {"grad": Op.MUL, "div": Op.CDOT, "curl": Op.CROSS}[node.data]
    return total(make(product, direction, rate) for direction, rate in _rates(frame, last))


def _with_convection(frame: Frame, product: Term) -> Term:
    for place, factor in enumerate(product.args[:-1]):
        if factor.op is Op.CDOT and factor.args[1].op is Op.NABLA:
            field = times(*product.args[place + 1 :])
            return times(*product.args[:place], _along(frame, factor.args[0], field))
    return product
