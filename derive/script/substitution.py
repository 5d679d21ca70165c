"""What `where` may replace in a result, and the names that the result's other symbols get."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from itertools import count

from derive.meaning.reading import is_relation
from derive.meaning.scope import symbols_with_basis
from derive.notation.printing.plain import plain
from derive.script.errors import ScriptError
from derive.script.grounds import Grounds
from derive.script.model import Hypothesis, Kind
from derive.script.situation import Fact, Situation
from derive.script.variation import ANY_CHANGE, defined_symbol, operators_in, oriented, variables_of
from derive.terms.operators import BINDERS, CALCULUS, Op
from derive.terms.term import IMAGINARY, Term, conjuncts, free_symbols, is_symbol, make, sym

Where = Mapping[Term, Term]
_USUAL_INDICES = frozenset("ijn")
_NUMBERS = re.compile(r"[_,]\(\d+\)")


def checked_mapping(result: Fact, where: Where, here: Situation) -> dict[Term, Term]:
    """`where`, and new names for hidden symbols: the orbit of one planet is not that of another."""
    for symbol, image in where.items():
        _refuse_misfit(result.statement, symbol, image)
        _refuse_capture(result, symbol, image)
        _refuse_stale_subscripts(result, symbol, where)
    _refuse_chosen_constants(result, where, here)
    _refuse_other_functions(result, where, here)
    hidden = result.grounds.symbols() - set(symbols_with_basis(result.statement))
    if where:
        hidden -= _variables_in_sight(result)
    else:
        hidden &= _constants_in_dispute(result.grounds, here)
    taken = result.grounds.symbols() | here.grounds.symbols()
    names = ({each: _numbered(each, number) for each in hidden} for number in count(1))
    return {**next(each for each in names if taken.isdisjoint(each.values())), **where}


def points(result: Fact, where: Where, here: Situation) -> Iterator[Hypothesis]:
    """Putting 1 for t in v = g t leaves a v that is the speed at that instant only."""
    functions = {**result.grounds.functions, **here.functions}
    variables = {*variables_of(result.grounds.functions), *variables_of(here.functions)}
    varying = variables | functions.keys()
    for symbol, image in where.items():
        if symbol not in varying or _is_renaming(result, symbol, where, here):
            continue
        kept = [each for each in symbols_with_basis(result.statement) if each not in where]
        followers = [each for each in kept if symbol in functions.get(each, ())]
        moves = not varying.isdisjoint(free_symbols(image))
        if moves and followers:
            raise ScriptError("other point", symbol=followers[0], variable=symbol, image=image)
        if not moves:
            subjects = (where.get(each, each) for each in symbols_with_basis(result.statement))
            point = make(Op.EQ, symbol, image)
            yield from (Hypothesis(Kind.POINT, point, subject=s) for s in subjects if s in varying)


def _is_renaming(result: Fact, symbol: Term, where: Where, here: Situation) -> bool:
    """Whether the image varies in the symbol's place."""
    image = where[symbol]
    shown = symbols_with_basis(result.statement)
    followers = [each for each in shown if symbol in result.grounds.functions.get(each, ())]
    if followers:
        return all(image in here.functions.get(where.get(each, each), ()) for each in followers)
    return image == symbol


def _numbered(symbol: Term, number: int) -> Term:
    return Term(symbol.op, data=f"{symbol.data}{',' if '_' in symbol.data else '_'}({number})")


def unnumbered(term: Term) -> Term:
    """With the hidden symbols under their first names."""
    return term.replace(
        {each: Term(each.op, data=_NUMBERS.sub("", each.data)) for each in free_symbols(term)}
    )


def _variables_in_sight(result: Fact) -> set[Term]:
    functions, shown = result.grounds.functions, symbols_with_basis(result.statement)
    bound = {node.args[1] for node in operators_in([result.statement])}
    bound |= {variable for symbol, variable in result.grounds.constants if symbol in shown}
    return bound | {variable for each in shown for variable in functions.get(each, ())}


def _constants_in_dispute(theirs: Grounds, here: Situation) -> set[Term]:
    """Constants of integration whose letters already mean something else."""
    known = dict.fromkeys(here.symbols) | {s: x.relation for s, x in here.grounds.solutions.items()}
    solutions = theirs.solutions.items()
    return {s for s, each in solutions if known.get(s, each.relation) != each.relation}


def _refuse_misfit(statement: Term, symbol: Term, image: Term) -> None:
    if symbol not in free_symbols(statement):
        raise ScriptError("not in the result", symbol=symbol)
    is_complex = IMAGINARY in image or (IMAGINARY in statement and sym("i") in image)
    if is_relation(image) or image.has(Op.PM, Op.MP) or is_complex:
        raise ScriptError("not a real value", symbol=symbol, image=image)
    if is_symbol(image) and image.op != symbol.op:
        raise ScriptError("other sort", symbol=symbol, image=image)


def _refuse_capture(result: Fact, symbol: Term, image: Term) -> None:
    statement = result.statement
    dummies = {node.args[1] for node in statement if node.op in BINDERS}
    if captured := dummies & {symbol, *free_symbols(image)}:
        raise ScriptError("dummy", symbol=min(captured, key=repr))
    is_angle_of_basis = symbol in symbols_with_basis(statement.replace({symbol: IMAGINARY}))
    if is_angle_of_basis:
        raise ScriptError("angle of the basis", symbol=symbol)
    functions = result.grounds.functions
    varying = {*functions, *variables_of(functions)}
    varying |= {node.args[1] for node in operators_in([statement])}
    if statement.has(*CALCULUS) and symbol in varying and not is_symbol(image):
        raise ScriptError("only renamed", symbol=symbol)


def _refuse_stale_subscripts(result: Fact, index: Term, where: Where) -> None:
    """A subscript is part of a name, so n + 1 in the place of n would leave uₙ as it is."""
    for symbol in free_symbols(result.statement):
        if where[index] != index and symbol not in where and _is_indexed(symbol, index, result):
            raise ScriptError("subscript", symbol=symbol, index=index)


def _is_indexed(symbol: Term, index: Term, result: Fact) -> bool:
    """Whether its subscript stands for the index, and is no mere label as the T of R_T is."""
    subscript = symbol.data.partition("_")[2]
    if index.data not in re.findall(r"[^\W\d_]+", subscript):
        return False
    if subscript != index.data or subscript in _USUAL_INDICES or index in result.grounds.wholes:
        return True
    terms = [result.statement, *(each.term for each in result.grounds.hypotheses)]
    parts = [oriented(part) for term in terms for part in conjuncts(term)]
    is_formula = any(defined_symbol(part) == symbol and index in part for part in parts)
    return make(Op.INTEGER, index) in parts or (is_formula and subscript.islower())


def _refuse_chosen_constants(result: Fact, where: Where, here: Situation) -> None:
    """A constant of integration exists: it can get a new name, but no value."""
    constants = result.grounds.solutions.keys() & free_symbols(result.statement).keys()
    for constant in sorted(constants, key=repr):
        image = where.get(constant, constant)
        others = (
            where.get(each, each) for each in free_symbols(result.statement) if each != constant
        )
        is_taken = image in here.functions or (
            image in here.symbols and image not in here.grounds.solutions
        )
        is_shared = any(image in free_symbols(other) for other in others)
        if is_shared or (image != constant and (is_taken or not is_symbol(image))):
            raise ScriptError("chosen constant", symbol=constant)


def _refuse_other_functions(result: Fact, where: Where, here: Situation) -> None:
    """What a result differentiates must vary as it did."""
    for symbol in symbols_with_basis(result.statement) if result.statement.has(*CALCULUS) else ():
        image = where.get(symbol, symbol)
        variables = tuple(
            where.get(each, each) for each in result.grounds.functions.get(symbol, ())
        )
        is_differentiated = any(
            node.op in CALCULUS and symbol in symbols_with_basis(node) for node in result.statement
        )
        is_function = variables and ANY_CHANGE not in variables and is_differentiated
        if is_function and here.functions.get(image) != variables:
            example = f"{plain(image)}({', '.join(map(plain, variables))})"
            raise ScriptError("needs functions", example=example)
