"""One step from Python."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from dataclasses import InitVar, dataclass, field
from functools import partial
from itertools import chain
from typing import Any

from derive.kernel.judgement import Status
from derive.kernel.trusted.readings import Reading, judge_readings
from derive.meaning.equivalences import claim_of
from derive.meaning.reading import expression_of, is_relation, read_together, relation_of
from derive.meaning.settling import infer_scope
from derive.notation.context import Context
from derive.notation.doubts import Doubt, Doubts
from derive.notation.errors import ReadError
from derive.notation.parsing.clauses import Clause
from derive.notation.printing.latex import latex
from derive.notation.printing.plain import plain
from derive.steps import counterexample_of, explain, step_markdown
from derive.terms.operators import Op
from derive.terms.term import Term, free_symbols


@dataclass(frozen=True)
class Verdict:
    """The answer of `decide`. It is true only if the claim is proved."""

    status: Status
    reason: str
    conditions: list[str] = field(default_factory=list)
    counterexample: Mapping[str, str] | None = None
    method: str | None = None
    uses: list[int] = field(default_factory=list)  # the places in `given` of what the proof needed
    constants: list[str] = field(
        default_factory=list
    )  # the undeclared symbols that it held constant
    claim: InitVar[Term | None] = None

    def __post_init__(self, claim: Term | None) -> None:
        self.__dict__["_claim"] = claim  # not a field: the fields are plain data

    @property
    def read_as(self) -> str:
        """The claim as understood, in LaTeX."""
        claim = self.__dict__["_claim"]
        return "" if claim is None else latex(claim)

    def _repr_markdown_(self) -> str:
        return step_markdown(self.__dict__["_claim"], self.status, self.reason)

    def __bool__(self) -> bool:
        return self.status is Status.PROVED


def decide(claim: Any, given: Iterable[Any] | str = ()) -> Verdict:
    r"""Prove or refute a claim under givens; each is LaTeX, keyboard text or a SymPy relation.

    >>> decide(r"\frac{k}{2p} = \frac{mC^2}{2p^2}", given=[r"p = \frac{mC^2}{k}"]).status == "refuted"
    False
    >>> decide("v = sqrt(2*g*h)", given=["v^2 = 2*g*h"]).conditions
    ['v ≥ 0']

    Raises `ReadError` for text that cannot be read.
    """
    is_several = isinstance(given, Iterable) and not isinstance(given, str)
    formulas = [*(given if is_several else [given]), claim]
    read = _reader(formulas)
    usual = read(frozenset())
    judgement = judge_readings(lambda choices: read(choices) if choices else usual)
    return Verdict(
        judgement.status,
        explain(judgement, "en"),
        [plain(condition) for condition in judgement.conditions],
        counterexample_of(judgement),
        judgement.method and judgement.method.value,
        [origin for origin in judgement.needs if origin < len(formulas) - 1],
        [plain(symbol) for symbol in judgement.constants],
        usual.formulas[-1],
    )


def _reader(formulas: list[Any]) -> Callable[[frozenset[Doubt]], Reading]:
    """Reads the formulas under some choices. What SymPy's symbols declare follows the givens."""
    texts = [formula for formula in formulas if isinstance(formula, str)]
    objects, declared = _from_sympy([each for each in formulas if not isinstance(each, str)])

    def read(choices: frozenset[Doubt]) -> Reading:
        clauses, doubts = list[list[Clause]](), Doubts(choices)
        if texts:
            clauses, _, hints = read_together(texts, _context(objects, declared, choices))
            doubts = hints.doubts
        as_claim = (
            partial(claim_of, doubts=doubts) if isinstance(formulas[-1], str) else relation_of
        )
        from_text = chain(
            map(relation_of, clauses[:-1], texts), map(as_claim, clauses[-1:], texts[-1:])
        )
        converted = iter(objects)
        *givens, claim = (
            next(from_text if isinstance(each, str) else converted) for each in formulas
        )
        return Reading([*givens, *declared, claim], doubts)

    return read


def _context(objects: list[Term], declared: list[Term], choices: frozenset[Doubt]) -> Context:
    """What the SymPy relations say of the names in the texts."""
    functions = {
        each.args[0].data: tuple(variable.data for variable in each.args[1:])
        for each in declared
        if each.op is Op.DEPENDS
    }
    names = frozenset(symbol.data for term in objects for symbol in free_symbols(term))
    return Context(functions=functions, quantities=names, set_builders=True, choices=choices)


def _from_sympy(formulas: list[Any]) -> tuple[list[Term], list[Term]]:
    if not formulas:
        return [], []
    from derive.notation.sympy_conversion.reading import FromSympy

    convert = FromSympy(ordered=False)
    converted = list(map(convert, formulas))
    for term in converted:
        if not is_relation(term):
            raise ReadError("no relation", "", 0, 0, plain(term))
    return converted, list(convert.declared)


def parse(text: str) -> Any:
    r"""A scalar expression or relation, in LaTeX or keyboard text, as unevaluated SymPy.

    >>> parse(r"\frac12 m \dot x^2").doit()
    m*Derivative(x(t), t)**2/2
    """
    from derive.notation.sympy_conversion.writing import to_sympy

    (clauses,), _, _ = read_together([text], Context())
    term = expression_of(clauses, text)
    try:
        return to_sympy(term, infer_scope([term]).variables)
    except ReadError as error:
        raise ReadError(error.key, error.detail, error.start, error.end, text) from None
