"""Notation that means more than the kernel can be told. Each finding is named for the reader."""

from __future__ import annotations

import re
from collections.abc import Sequence

from derive.meaning import unmarked
from derive.meaning.dimensions import Dimensions, dimension_of
from derive.meaning.scope import Scope
from derive.meaning.tacit import is_unnamed_constant
from derive.notation import units
from derive.notation.function_names import (
    OTHER_FUNCTIONS,
    RANDOM_VARIABLES,
    SPECIAL_LETTERS,
    STATISTICS,
)
from derive.terms.numerals import is_value
from derive.terms.operators import PRODUCTS, TRIGONOMETRIC, Op
from derive.terms.sorts import Sort
from derive.terms.term import (
    PI,
    ZERO,
    Term,
    conjuncts,
    free_symbols,
    function_of,
    is_symbol,
    sym,
)

_DECORATION = re.compile("^[Δδ](?=.)|'+$|\\^\\(.*\\)$|\\^-1$|[\u0304\u0303\u0302]")
_UNIT_VECTOR = re.compile("[eu]_[123]$|.*\u0302")
_ARBITRARY = re.compile(r"(?:[ABCKckλμ])(?:_\d)?$")


def unsupported_in(relations: Sequence[Term], scope: Scope) -> str:
    """What bars any verdict. `relations` are the givens, then the claim."""
    if any(map(is_unnamed_constant, free_symbols(relations[-1]))):
        return "an unnamed constant"
    if Sort.OPERATOR in scope.sorts.values():
        return "operators that may not commute"
    if unmarked.multiplies_unmarked_vectors(relations):
        return "letters that may be vectors"
    divides_matrices = len(relations) > 1 and unmarked.may_hold_the_identity(relations)
    if divides_matrices or any(map(unmarked.conjugates_a_capital, relations)):
        return Op.MATRIX
    if _gives_a_root_two_signs(relations[-1]):
        return "a root with two signs"
    telling = [each for each in relations if each.has(Op.PARTIAL, Op.UNIT)]
    nodes = [node for relation in telling for node in relation]
    if not nodes:
        return ""
    if any(node.op is Op.UNIT and units.unit(node.data).is_logarithmic for node in nodes):
        return "a logarithmic unit"
    if _takes_the_logarithm_of_a_unit(nodes, relations):
        return "the logarithm of a quantity that has a unit"
    if _leaves_the_held_unsaid([node for node in nodes if node.op is Op.PARTIAL], relations):
        return "a partial derivative that does not say what it holds"
    return ""


def _takes_the_logarithm_of_a_unit(nodes: list[Term], relations: Sequence[Term]) -> bool:
    """The author may count it in the unit as written, and the kernel would in SI units."""
    arguments = [
        node.args[0]
        for relation in relations
        if relation.has(Op.FN)
        for node in relation
        if node.op is Op.FN and node.data in ("ln", "log", "log10")
    ]
    scaled = (node for node in nodes if node.op is Op.UNIT and units.unit(node.data).factor != 1)
    if not arguments or not any(scaled):
        return False
    dimensions = Dimensions()
    for relation in relations:
        dimensions.accept(relation)
    found = (dimensions.reduced(dimension_of(each, []) or {}) for each in arguments)
    return any(key.op is Op.UNIT for dimension in found for key in dimension)


def _leaves_the_held_unsaid(partials: list[Term], relations: Sequence[Term]) -> bool:
    """∂r/∂x across a change of coordinates holds y, or θ."""
    pairs = {(function_of(node), node.args[1]) for node in partials if len(node.args) == 2}
    formulas = [
        each.args for each in relations[:-1] if each.op is Op.EQ and is_symbol(each.args[0])
    ]
    for function, variable in pairs:
        defined_from_it = [left for left, right in formulas if function in free_symbols(right)]
        is_inverted = variable in defined_from_it and len(defined_from_it) > 1
        if function != variable and (is_inverted or (variable, function) in pairs):
            return True
    return False


def blind_spot_in(relations: Sequence[Term], scope: Scope) -> str:
    """What bars a refutation: a point could break the claim only by ignoring it."""
    *givens, claim = relations
    if scope.guessed:
        return f"whether {scope.guessed} varies"
    if Sort.SEQUENCE in scope.sorts.values() and any(
        scope.sorts.get(symbol) is Sort.SEQUENCE
        for given in givens
        for symbol in free_symbols(given)
    ):
        return Op.SEQUENCE
    if any(given.has(Op.DIFFERENTIAL) for given in givens) and any(
        r.has(Op.PARTIAL) for r in relations
    ):
        return "differentials that hold along every path"
    if _integrates_along_a_solution(claim, givens):
        return "an integral along the solution of a differential equation"
    if unmarked.may_hold_the_basis(relations):
        return "letters that may be vectors"
    if unmarked.may_hold_the_identity(relations):
        return Op.MATRIX
    if _has_an_element_of_area(claim):
        return "an element of area or of volume"
    if name := _known_function(relations):
        return name
    stating = [given for given in givens if given.op not in (Op.INTEGER, Op.COMPLEX)]
    known = {symbol for given in stating for symbol in free_symbols(given)}
    new = (symbol for symbol in free_symbols(claim) if symbol not in known)
    return next(filter(None, (_of_new(symbol, claim, stating, known, scope) for symbol in new)), "")


def _integrates_along_a_solution(claim: Term, givens: list[Term]) -> bool:
    """∫ dy/y = ∫ x dx, after the variables are separated."""
    if not givens or not claim.has(Op.INTEGRAL, Op.ANTIDERIVATIVE):
        return False
    variables = {node.args[1] for node in claim if node.op in (Op.INTEGRAL, Op.ANTIDERIVATIVE)}
    return not variables.isdisjoint(_differentiated(givens))


def _differentiated(givens: list[Term]) -> set[Term]:
    nodes = [node for given in givens for node in given]
    functions = {function_of(node) for node in nodes if node.op in (Op.DERIV, Op.PARTIAL)}
    return functions | {node.args[0] for node in nodes if node.op is Op.DIFFERENTIAL}


def _gives_a_root_two_signs(claim: Term) -> bool:
    """√25 = ±5 says either that one sign is right, or that both are."""
    is_closed = claim.op is Op.EQ and claim.has(Op.PM) and not free_symbols(claim)
    return is_closed and claim.args[0].op is Op.ROOT and claim.args[1].op is Op.PM


def _has_an_element_of_area(claim: Term) -> bool:
    """dx dy, on both sides: a change of variables is no product of differentials."""

    def has_one(side: Term) -> bool:
        factors = side.args if side.op is Op.MUL else ()
        return len({each for each in factors if each.op is Op.DIFFERENTIAL}) > 1

    return claim.op is Op.EQ and all(map(has_one, claim.args))


def _of_new(symbol: Term, claim: Term, givens: list[Term], known: set[Term], scope: Scope) -> str:
    """What a symbol that no given mentions may stand for."""
    if symbol in scope.variables and _ARBITRARY.match(symbol.data) and ZERO in claim.args:
        return f"whether {symbol.data} varies"
    if givens and any(link.op is Op.EQ and link.args[0] == symbol for link in conjuncts(claim)):
        return "what a symbol that no given mentions stands for"
    if symbol.op is Op.VEC and _UNIT_VECTOR.match(symbol.data):
        return "letters that may be vectors"
    if symbol.data in OTHER_FUNCTIONS:
        return symbol.data
    if _may_be_a_unit(symbol, [*givens, claim]):
        return "letters that may be a unit"
    if _is_made_from_a_known_symbol(symbol, givens, known):
        return "how a symbol is tied to the one that it is named after"
    return "a constant that is only said to exist" if _may_only_exist(symbol, claim, givens) else ""


def _known_function(relations: Sequence[Term]) -> str:
    """Γ, Var or C(n, k): the author knows them, and no given says what they are."""
    *givens, claim = relations
    if givens and not any(relation.has(Op.CALL) for relation in relations):
        return ""
    defined = {function_of(each.args[0]) for each in givens if each.op in (Op.EQ, Op.DEPENDS)}
    mentioned = {symbol for given in givens for symbol in free_symbols(given)}
    for call in (
        node for each in relations if each.has(Op.CALL) for node in each if node.op is Op.CALL
    ):
        function = function_of(call)
        stem = function.data.partition("_")[0]
        is_named = stem in SPECIAL_LETTERS or (len(stem) > 2 and stem.isalpha())
        is_sampled = function not in mentioned and (stem.isupper() or not call.args[1].has(Op.SYM))
        is_statistic = stem[0] in STATISTICS and any(node.data in RANDOM_VARIABLES for node in call)
        if is_statistic or (function not in defined and (is_named or is_sampled)):
            return stem
    counts = (node.args[1] for node in claim if node.op is Op.MUL and node.args[0].op is Op.NUM)
    named = (each.data[0] for each in counts if re.fullmatch(r"[CPx]_\d+", each.data))
    return "" if givens else next(named, "")


def _is_made_from_a_known_symbol(symbol: Term, givens: list[Term], known: set[Term]) -> bool:
    """ΔE, y′ or x̄ beside a formula for E, y or x; or uₓ beside a formula for u in x."""
    if len(symbol.data) == 1:
        return False
    if (plain := _DECORATION.sub("", symbol.data)) != symbol.data:
        return Term(symbol.op, data=plain) in known
    stem, _, subscript = symbol.data.partition("_")
    if subscript.isdigit():  # a root of an equation in x, or a term of u_r
        is_general = (
            each.data[:-1] == f"{stem}_" and sym(each.data[-1]) in known for each in known
        )
        return any(is_general) or any(list(free_symbols(each)) == [sym(stem)] for each in givens)
    return subscript.isalpha() and any(
        function_of(given.args[0]) == sym(stem)
        and all(sym(letter) in given for letter in subscript)
        for given in givens
    )


def _may_be_a_unit(symbol: Term, relations: Sequence[Term]) -> bool:
    """The N of T = 3g N, or the δ of V = 20 δ among formulas with units."""
    sides = (side for link in conjuncts(relations[-1]) for side in link.args)
    products = [side.args for side in sides if side.op is Op.MUL]
    if symbol.data in ("N", "J", "W") and len(relations) > 1:
        return any(factors[-1] == symbol for factors in products)
    amounts = [
        factors[1].data for factors in products if len(factors) == 2 and is_value(factors[0])
    ]
    if len(relations) == 1 and len(set(amounts)) == 2 and "t" in amounts:
        return set(amounts).isdisjoint("xyz")  # tonnes, against a unit that we lack
    return any(each.has(Op.UNIT) for each in relations) and any(
        is_value(factors[0]) and symbol in factors for factors in products
    )


def _may_only_exist(symbol: Term, claim: Term, givens: list[Term]) -> bool:
    """The k of 2kπ after an equation in an angle, or a constant of integration."""
    nodes = [node for given in givens for node in given]
    if any(node.op is Op.FN and node.data in TRIGONOMETRIC for node in nodes) and any(
        node.op in PRODUCTS and symbol in node and (PI in node or node.has(Op.UNIT))
        for node in claim
    ):
        return symbol.data in ("k", "n", "m", "p")
    differentiated = _differentiated(givens)
    return bool(_ARBITRARY.match(symbol.data)) and not differentiated.isdisjoint(
        free_symbols(claim)
    )
